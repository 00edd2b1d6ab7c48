#include "support/rig.h"

#include "base/bytes.h"
#include "base/state.h"
#include "base/text.h"
#include "support/folders.h"

#include <stdio.h>
#include <sys/wait.h>

#define PATIENCE SECONDS(600)

static const char *keep(Rig *rig, char *text)
{
    const char *kept = g_string_chunk_insert(rig->strings, text);
    g_free(text);
    return kept;
}

static void expect_success(bool succeeded, GError *const *error)
{
    if (!succeeded)
        fail_msg("%s", *error ? (*error)->message : "failed without an error");
}

int rig_setup(void **state)
{
    Rig *rig = g_new0(Rig, 1);
    rig->folder = g_dir_make_tmp("model115-test-XXXXXX", NULL);
    rig->strings = g_string_chunk_new(1024);
    *state = rig;
    return rig->folder ? 0 : -1;
}

int rig_teardown(void **state)
{
    Rig *rig = *state;
    g_clear_pointer(&rig->machine, machine_free);
    int result = remove_folder(rig->folder) ? 0 : -1;
    g_string_chunk_free(rig->strings);
    g_free(rig->folder);
    g_free(rig);
    return result;
}

const char *rig_path(Rig *rig, const char *name)
{
    return keep(rig, g_build_filename(rig->folder, name, NULL));
}

const char *rig_write(Rig *rig, const char *name, const void *bytes, size_t length)
{
    const char *path = rig_path(rig, name);
    g_autoptr(GError) error = NULL;
    expect_success(g_file_set_contents_full(path, bytes, (gssize)length, G_FILE_SET_CONTENTS_CONSISTENT, 0666, &error),
                   &error);
    assert_int_equal(truncate(path, (off_t)length), 0); /* GLib 2.74 leaves the tail of a longer file */
    return path;
}

const char *rig_write_text(Rig *rig, const char *name, const char *text)
{
    return rig_write(rig, name, text, strlen(text));
}

const char *rig_read_text(Rig *rig, const char *name)
{
    char *text = NULL;
    g_autoptr(GError) error = NULL;
    expect_success(g_file_get_contents(rig_path(rig, name), &text, NULL, &error), &error);
    return keep(rig, text);
}

const char *rig_shared(Rig *rig, const char *name)
{
    const char *shared = g_getenv("MODEL115_SHARED");
    g_autofree char *folder = g_canonicalize_filename(shared ? shared : "../shared", NULL);
    const char *path = keep(rig, g_build_filename(folder, name, NULL));
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_clear_pointer(&folder, g_free);
        print_message("skipped: needs ../shared/%s\n", name);
        skip();
    }
    return path;
}

static Machine *build(Rig *rig, const char *members, GError **error)
{
    g_autofree char *text =
        g_strdup_printf("{'format': 'model115-machine', 'version': 1%s%s}", *members ? ", " : "", members);
    MachineSource source = {.text = g_strdelimit(text, "'", '"'), .name = "machine.json", .folder = rig->folder};
    g_clear_pointer(&rig->machine, machine_free);
    return machine_new(&source, error);
}

void rig_build(Rig *rig, const char *members)
{
    g_autoptr(GError) error = NULL;
    rig->machine = build(rig, members, &error);
    expect_success(rig->machine != NULL, &error);
}

static const char *keep_message(Rig *rig, const GError *error)
{
    assert_non_null(error);
    return g_string_chunk_insert(rig->strings, error ? error->message : "");
}

const char *rig_refusal(Rig *rig, const char *members)
{
    g_autoptr(GError) error = NULL;
    rig->machine = build(rig, members, &error);
    assert_null(rig->machine);
    return keep_message(rig, error);
}

void rig_input_words(Rig *rig, const char *const *words)
{
    g_autoptr(GError) error = NULL;
    expect_success(machine_input(rig->machine, words, &error), &error);
}

const char *rig_input_refusal(Rig *rig, const char *const *words)
{
    g_autoptr(GError) error = NULL;
    assert_false(machine_input(rig->machine, words, &error));
    return keep_message(rig, error);
}

void rig_run_for(Rig *rig, MachineTime time)
{
    machine_run(rig->machine, &(RunLimits){.time = machine_time(rig->machine) + time});
}

static Storage *storage_of(Rig *rig, uint32_t address, size_t length)
{
    Storage *storage = &machine_installation(rig->machine)->storage;
    assert_true(storage_holds(storage, address, length));
    return storage;
}

static void store(Rig *rig, uint32_t address, const void *bytes, size_t length)
{
    storage_write(storage_of(rig, address, length), address, bytes, length);
}

void rig_store(Rig *rig, uint32_t address, const char *hex)
{
    g_autoptr(GString) digits = g_string_new(hex);
    g_string_replace(digits, " ", "", 0);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = text_to_bytes(digits->str, &error);
    expect_success(bytes != NULL, &error);
    store(rig, address, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

const char *rig_fetch(Rig *rig, uint32_t address, size_t length)
{
    return keep(rig, text_from_bytes(storage_of(rig, address, length)->bytes + address, length));
}

void rig_store_text(Rig *rig, uint32_t address, const char *text)
{
    for (; *text; text = g_utf8_next_char(text)) {
        int code = code_page_encode(&machine_installation(rig->machine)->code_page, g_utf8_get_char(text));
        assert_true(code >= 0);
        store(rig, address++, &(uint8_t){code}, 1);
    }
}

const char *rig_fetch_text(Rig *rig, uint32_t address, size_t length)
{
    const CodePage *page = &machine_installation(rig->machine)->code_page;
    return keep(rig, code_page_text(page, storage_of(rig, address, length)->bytes + address, length, '.'));
}

int rig_io(Rig *rig, IoInstruction instruction, uint16_t device)
{
    return channels_perform(machine_installation(rig->machine)->channels, instruction, device);
}

int rig_start(Rig *rig, uint16_t device, const Ccw *ccws, size_t count)
{
    uint8_t word[8];
    for (size_t i = 0; i < count; i++) {
        store_be32(word, (uint32_t)ccws[i].command << 24 | ccws[i].address);
        store_be32(word + 4, (uint32_t)ccws[i].flags << 24 | ccws[i].count);
        store(rig, RIG_CCWS + 8 * i, word, 8);
    }
    store_be32(word, RIG_CCWS);
    store(rig, LOW_CAW, word, 4);
    rig_store(rig, LOW_CSW, "00000000 00000000");
    return rig_io(rig, IO_START, device);
}

Csw rig_csw(Rig *rig)
{
    const uint8_t *csw = storage_of(rig, LOW_CSW, 8)->bytes + LOW_CSW;
    return (Csw){0, load_be32(csw) & ADDRESS_MASK, csw[4], csw[5], load_be16(csw + 6)};
}

static Device *device_of(Rig *rig, uint16_t address)
{
    Device *device = device_at(machine_installation(rig->machine), address);
    assert_non_null(device);
    return device;
}

static bool has_status(Machine *machine, void *device)
{
    return device_can_interrupt(device);
}

Csw rig_await(Rig *rig, uint16_t device)
{
    RunLimits limits = {
        .time = machine_time(rig->machine) + PATIENCE, .condition = has_status, .data = device_of(rig, device)};
    if (machine_run(rig->machine, &limits) != RUN_CONDITION)
        fail_msg("%03X presented no status", device);
    channels_take_interruption(limits.data);
    return rig_csw(rig);
}

Csw rig_execute(Rig *rig, uint16_t device, const Ccw *ccws, size_t count)
{
    while (device_can_interrupt(device_of(rig, device)))
        rig_await(rig, device);
    int condition = rig_start(rig, device, ccws, count);
    Csw result = rig_csw(rig);
    for (bool going = condition == 0; going;) {
        Csw next = rig_await(rig, device);
        going = next.unit == 0 && next.channel == CHANNEL_PCI;
        next.channel |= result.channel;
        result = next;
    }
    while ((result.unit & (STATUS_DONE | STATUS_BUSY)) == STATUS_CHANNEL_END)
        result.unit |= rig_await(rig, device).unit;
    result.condition = condition;
    return result;
}

const char *rig_sense(Rig *rig, uint16_t device, size_t length)
{
    enum { SENSE_AREA = RIG_CCWS - 0x40 };
    Csw csw = rig_execute(rig, device, CCWS({COMMAND_SENSE, SENSE_AREA, CCW_SUPPRESS_LENGTH, length}));
    assert_int_equal(csw.unit & STATUS_DONE, STATUS_DONE);
    return rig_fetch(rig, SENSE_AREA, length);
}

void rig_save_and_restore(Rig *rig)
{
    g_autoptr(GVariant) saved = machine_save(rig->machine);
    g_autofree char *before = state_digest(saved);
    g_autoptr(JsonNode) json = state_to_json(saved);
    g_autofree char *text = machine_configuration_text(rig->machine);
    g_clear_pointer(&rig->machine, machine_free); /* first, for the sake of locks on files */

    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) state = state_from_json(json, &error);
    expect_success(state != NULL, &error);
    rig->machine = machine_new(
        &(MachineSource){.text = text, .name = "session", .folder = rig->folder, .without_media = true}, &error);
    expect_success(rig->machine && machine_load(rig->machine, state, &error), &error);
    g_autofree char *after = machine_digest(rig->machine);
    assert_string_equal(before, after);
}

void assert_contains(const char *text, const char *part)
{
    if (!text || !strstr(text, part))
        fail_msg("\"%s\" is not in:\n%s", part, text ? text : "(nothing)");
}

const char *rig_cli(Rig *rig, int status, const char *const *words)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autofree char *program = g_build_filename(g_getenv("MODEL115_BUILD"), "app", "model115-cli", NULL);
    g_strv_builder_add(builder, program);
    g_strv_builder_addv(builder, (const char **)words);
    g_auto(GStrv) arguments = g_strv_builder_end(builder);
    g_autofree char *output = NULL;
    g_autofree char *errors = NULL;
    int outcome = 0;
    assert_true(g_spawn_sync(rig->folder, arguments, NULL, 0, NULL, NULL, &output, &errors, &outcome, NULL));
    if (!WIFEXITED(outcome) || WEXITSTATUS(outcome) != status)
        fail_msg("wait status %d: %s%s", outcome, output, errors);
    g_autofree char *both = g_strconcat(output, errors, NULL);
    return g_string_chunk_insert(rig->strings, both);
}
