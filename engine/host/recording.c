/* A recording: a self-contained session, and every input after it. */
#include "host/workstation_private.h"

#include "base/files.h"
#include "devices/disk/disk.h"

enum {
    REPLAY_EFFORT = 250000, /* between chances of a checkpoint */
    USUAL_PATIENCE = 300,   /* seconds */
};

struct Recording {
    char *path;
    FileTable *files;
    GVariant *start; /* a session, but for its files */
    GPtrArray *inputs;
    GError *fault;
};

void recording_free(Recording *recording)
{
    g_free(recording->path);
    file_table_free(recording->files);
    g_clear_pointer(&recording->start, g_variant_unref);
    g_ptr_array_unref(recording->inputs);
    g_clear_error(&recording->fault);
    g_free(recording);
}

void recording_add(Recording *recording, MachineTime time, const char *const *words)
{
    g_auto(GStrv) copy = g_strdupv((char **)words);
    for (size_t i = 0; machine_input_uses_files(words) && copy[i]; i++) {
        if (!g_path_is_absolute(copy[i]))
            continue;
        g_autofree char *path = copy[i];
        char *name = g_file_test(path, G_FILE_TEST_IS_REGULAR)
                         ? file_table_add(recording->files, path, recording->fault ? NULL : &recording->fault)
                         : g_path_get_basename(path);
        copy[i] = g_strconcat("/", name ? name : "", NULL);
        g_free(name);
    }
    GVariantBuilder input = G_VARIANT_BUILDER_INIT(STATE_GROUP);
    state_add(&input, "time", g_variant_new_int64(time));
    state_add(&input, "words", session_save_words((const char *const *)copy));
    g_ptr_array_add(recording->inputs, g_variant_ref_sink(g_variant_builder_end(&input)));
}

/* A disk may be several files. Those carried lie side by side, so its options must not name their old folders. */
void recording_complete(Recording *recording, Machine *machine, const char *const *words)
{
    Device *device =
        words[0] && g_ascii_strcasecmp(words[0], "mount") == 0 ? machine_find_device(machine, words[1], NULL) : NULL;
    if (!device || device->class->kind != DEVICE_DISK)
        return;
    g_autoptr(GVariant) state = g_variant_ref_sink(fields_save(device->class->fields, device));
    g_autoptr(GVariant) packed = file_table_pack(recording->files, state, recording->fault ? NULL : &recording->fault);
    GVariant **input = (GVariant **)&recording->inputs->pdata[recording->inputs->len - 1];
    g_autoptr(GVariant) given = *input;
    g_auto(GStrv) recorded = session_load_words(given, "words", NULL);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (size_t i = 0; recorded[i]; i++)
        if (i <= 2 || !strchr(recorded[i], '='))
            g_strv_builder_add(builder, recorded[i]);
    disk_add_mount_options(device, builder);
    g_auto(GStrv) completed = g_strv_builder_end(builder);
    *input = state_with_member(given, "words", session_save_words((const char *const *)completed));
}

void recording_retract(Recording *recording)
{
    g_ptr_array_set_size(recording->inputs, (int)recording->inputs->len - 1);
}

static bool write_recording(const Recording *recording, const Machine *machine, GError **error)
{
    if (recording->fault)
        return fail(error, "%s: the recording is not whole: %s", recording->path, recording->fault->message);
    GVariantBuilder inputs = G_VARIANT_BUILDER_INIT(STATE_LIST);
    for (unsigned i = 0; i < recording->inputs->len; i++)
        state_append(&inputs, recording->inputs->pdata[i]);
    GVariantBuilder run = G_VARIANT_BUILDER_INIT(STATE_GROUP);
    state_add(&run, "inputs", g_variant_builder_end(&inputs));
    state_add(&run, "time", g_variant_new_int64(machine_time(machine)));
    state_add(&run, "digest", g_variant_new_take_string(machine_digest(machine)));
    g_autoptr(GVariant) body = state_with_member(recording->start, "run", g_variant_builder_end(&run));
    return session_write_recording(recording->path, body, recording->files, error);
}

bool workstation_start_recording(Workstation *workstation, const char *path, GError **error)
{
    if (!session_may_replace(path, error) || !workstation_stop_recording(workstation, error))
        return false;
    Recording *recording = g_new0(Recording, 1);
    recording->path = file_resolve(NULL, path);
    recording->files = file_table_new(recording->path, true, NULL);
    recording->inputs = g_ptr_array_new_with_free_func((GDestroyNotify)g_variant_unref);
    recording->start = session_describe(workstation, recording->path, recording->files, error);
    if (!recording->start || !write_recording(recording, workstation->machine, error)) {
        recording_free(recording);
        return false;
    }
    workstation->recording = recording;
    return true;
}

bool workstation_stop_recording(Workstation *workstation, GError **error)
{
    bool written = !workstation->recording || write_recording(workstation->recording, workstation->machine, error);
    g_clear_pointer(&workstation->recording, recording_free);
    return written;
}

bool workstation_recording(const Workstation *workstation)
{
    return workstation->recording != NULL;
}

/* A file can name any time at all, so a replay has a deadline on the host's clock. */
static bool run_to(Workstation *workstation, GVariant *entry, int64_t deadline, GError **error)
{
    g_autoptr(GVariant) time = state_member(entry, "time", G_VARIANT_TYPE_INT64, error);
    if (!time)
        return false;
    RunLimits limits = {.time = g_variant_get_int64(time), .effort = REPLAY_EFFORT};
    if (limits.time < machine_time(workstation->machine) || limits.time > INT64_MAX / 2)
        return fail(error, "time: is out of order");
    for (RunEnd end = RUN_EFFORT; end == RUN_EFFORT;) {
        int64_t start = g_get_monotonic_time();
        if (start > deadline)
            return fail(error,
                        "it is still replaying, at %" G_GINT64_FORMAT
                        " s of machine time on the way to %" G_GINT64_FORMAT " s",
                        machine_time(workstation->machine) / SECONDS(1), limits.time / SECONDS(1));
        end = machine_run(workstation->machine, &limits);
        workstation_note_running(workstation, g_get_monotonic_time() - start);
    }
    return true;
}

/* A word that was a path now starts with a slash, and stands for a file in the folder beside the recording. */
static bool give_recorded(Workstation *workstation, GVariant *input, FileTable *files, GError **error)
{
    g_auto(GStrv) words = session_load_words(input, "words", error);
    if (!words)
        return false;
    bool uses_files = machine_input_uses_files((const char *const *)words);
    if (machine_input_configures((const char *const *)words))
        return fail(error, "a recording cannot add or refit a device");
    for (size_t i = 2; uses_files && words[1] && words[i]; i++) {
        if (words[i][0] != '/' && (i > 2 || g_ascii_strcasecmp(words[0], "mount") != 0))
            continue;
        char *path = file_table_place(files, words[i] + (words[i][0] == '/'), error);
        if (!path)
            return false;
        g_free(words[i]);
        words[i] = path;
    }
    return workstation_input(workstation, (const char *const *)words, uses_files ? error : NULL) || !uses_files;
}

static bool replay(Workstation *workstation, GVariant *body, FileTable *files, int64_t deadline, GError **error)
{
    g_autoptr(GVariant) run = state_member(body, "run", STATE_GROUP, error);
    g_autoptr(GVariant) inputs = run ? state_member(run, "inputs", STATE_LIST, error) : NULL;
    g_autoptr(GVariant) expected = inputs ? state_member(run, "digest", G_VARIANT_TYPE_STRING, error) : NULL;
    if (!expected)
        return false;
    workstation_keep_history(workstation, DEFAULT_HISTORY_BUDGET);
    for (size_t i = 0; i < g_variant_n_children(inputs); i++) {
        g_autoptr(GVariant) input = state_item(inputs, i);
        if (!run_to(workstation, input, deadline, error) || !give_recorded(workstation, input, files, error))
            return fail_within(error, "run: input %zu: ", i);
    }
    if (!run_to(workstation, run, deadline, error))
        return false;
    g_autofree char *digest = machine_digest(workstation->machine);
    if (!g_str_equal(digest, g_variant_get_string(expected, NULL)))
        installation_notify(
            machine_installation(workstation->machine),
            "The replay did not end as the recorded run did; it may have been made by another release.");
    workstation_hold(workstation, true);
    return true;
}

bool recording_replay(Workstation *workstation, GVariant *body, FileTable *files, SessionOptions *options,
                      GError **error)
{
    double seconds = options->patience > 0 ? options->patience : USUAL_PATIENCE;
    int64_t deadline = options->agreed ? INT64_MAX : g_get_monotonic_time() + (int64_t)(seconds * G_USEC_PER_SEC);
    bool replayed = replay(workstation, body, files, deadline, error);
    if (!replayed && g_get_monotonic_time() > deadline)
        options->obstacle = SESSION_TAKES_LONG;
    return replayed;
}
