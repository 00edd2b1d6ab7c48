/* Opening a workstation, and its inputs. */
#include "host/workstation_private.h"

#include "base/files.h"
#include "base/text.h"
#include "machine/hercules.h"

/* A self-contained session is as large as its media. */
#define LARGEST_FILE MEBIBYTES(1024)

static void input_from_socket(const char *const *words, void *workstation)
{
    workstation_input(workstation, words, NULL);
}

Workstation *workstation_adopt(Machine *machine, const char *path)
{
    Workstation *workstation = g_new0(Workstation, 1);
    workstation->machine = machine;
    workstation->path = g_strdup(path);
    workstation->windows = g_new0(char *, 1);
    workstation->sockets = sockets_new(input_from_socket, workstation);
    workstation->speed = machine_speed(machine);
    workstation->watches = g_array_new(false, true, sizeof(Watch));
    workstation->watch_hit = -1;
    workstation->packer = packer_new();
    workstation->checksums = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    workstation_anchor(workstation);
    return workstation;
}

static int64_t local_time(void)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    return g_get_real_time() + g_date_time_get_utc_offset(now);
}

static char *diskette_beside(const char *path)
{
    const char *dot = strrchr(path, '.');
    int stem = dot && !strchr(dot, '/') ? (int)(dot - path) : (int)strlen(path);
    return g_strdup_printf("%.*s.diskette", stem, path);
}

Workstation *workstation_new(const char *text, const char *path, GError **error)
{
    g_autofree char *absolute = file_resolve(NULL, path);
    g_autofree char *folder = g_path_get_dirname(absolute);
    g_autofree char *diskette = diskette_beside(absolute);
    Machine *machine = machine_new(&(MachineSource){text, path, folder, diskette, local_time()}, error);
    return machine ? workstation_adopt(machine, absolute) : NULL;
}

/* What is not honoured comes as one notice, however long the list. */
static Workstation *open_hercules(const char *path, GError **error)
{
    g_autofree char *absolute = file_resolve(NULL, path);
    g_autofree char *folder = g_path_get_dirname(absolute);
    g_auto(GStrv) environment = g_get_environ();
    g_autoptr(GPtrArray) notes = g_ptr_array_new_null_terminated(1, g_free, true);
    g_autofree char *text = hercules_convert(&(HerculesSource){path, folder, environment}, notes, error);
    g_autofree char *name = g_strdup_printf("%s, as converted", path);
    g_autofree char *diskette = diskette_beside(absolute);
    Machine *machine = text ? machine_new(&(MachineSource){text, name, folder, diskette, local_time()}, error) : NULL;
    if (!machine)
        return NULL;
    g_autofree char *list = g_strjoinv("\n", (char **)notes->pdata);
    if (notes->len)
        installation_notify(machine_installation(machine),
                            "Not everything in this Hercules configuration is honoured:\n%s", list);
    return workstation_adopt(machine, absolute);
}

Workstation *workstation_open_with(const char *path, SessionOptions *options, GError **error)
{
    g_autofree char *text = text_read(path, LARGEST_FILE, error);
    bool json = text && text[strspn(text, " \t\n")] == '{';
    if (text && !json && hercules_recognise(text))
        return open_hercules(path, error);
    if (text && !json)
        return fail_null(
            error, "%s: it is not a machine file or a session, which start with {, nor a Hercules configuration", path);
    g_autoptr(JsonNode) root = text ? json_parse(text, path, error) : NULL;
    if (!root)
        return NULL;
    return session_recognise(root) ? session_open(root, path, options, error) : workstation_new(text, path, error);
}

Workstation *workstation_open(const char *path, GError **error)
{
    SessionOptions options = {0};
    Workstation *workstation = workstation_open_with(path, &options, error);
    g_free(options.image);
    return workstation;
}

void workstation_free(Workstation *workstation)
{
    workstation_stop_recording(workstation, NULL);
    g_clear_pointer(&workstation->history, history_free);
    sockets_free(workstation->sockets);
    machine_free(workstation->machine);
    g_array_unref(workstation->watches);
    g_hash_table_unref(workstation->checksums);
    packer_free(workstation->packer);
    g_strfreev(workstation->windows);
    g_free(workstation->path);
    g_free(workstation);
}

Machine *workstation_machine(Workstation *workstation)
{
    return workstation->machine;
}

const char *workstation_path(const Workstation *workstation)
{
    return workstation->path;
}

bool workstation_input(Workstation *workstation, const char *const *words, GError **error)
{
    if (workstation->recording && machine_input_configures(words))
        return fail(error,
                    "a device cannot be added or refitted while the run is being recorded; stop the recording first");
    if (workstation->recording)
        recording_add(workstation->recording, machine_time(workstation->machine), words);
    bool succeeded = machine_input(workstation->machine, words, error);
    if (!succeeded && machine_input_uses_files(words)) {
        /* It changed nothing, and might succeed if it were given again. */
        if (workstation->recording)
            recording_retract(workstation->recording);
        return false;
    }
    if (workstation->recording)
        recording_complete(workstation->recording, workstation->machine, words);
    workstation->changes++;
    if (workstation->history)
        history_add_input(workstation->history, workstation->machine, words);
    return succeeded;
}

GArray *workstation_watches(Workstation *workstation)
{
    return workstation->watches;
}

void workstation_watches_changed(Workstation *workstation)
{
    workstation->watch_hit = -1;
    cpu_set_watches(machine_installation(workstation->machine)->cpu, (const Watch *)(void *)workstation->watches->data,
                    workstation->watches->len);
}

int workstation_watch_hit(const Workstation *workstation)
{
    return workstation->watch_hit;
}

uint64_t workstation_change_count(const Workstation *workstation)
{
    return workstation->changes;
}

bool workstation_changed(const Workstation *workstation)
{
    return workstation->changes != workstation->changes_saved;
}

char *workstation_unsaved_media(Workstation *workstation)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    GPtrArray *devices = device_list(machine_installation(workstation->machine));
    for (unsigned i = 0; i < devices->len && workstation->changes != workstation->changes_kept; i++) {
        const Device *device = devices->pdata[i];
        DeviceView view = {.progress = -1};
        device->class->view(device, &view);
        if (view.unexported)
            g_string_append_printf(lines, "%s%03X: %s", lines->len ? "\n" : "", device->address, view.detail);
    }
    return lines->len ? g_string_free(g_steal_pointer(&lines), false) : NULL;
}
