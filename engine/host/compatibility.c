#include "host/compatibility.h"

#include "asm/assembler.h"
#include "asm/object_deck.h"
#include "base/files.h"

#define SOURCES "compatibility/"
#define CONTROL_UNIT "280"
#define READER "00C"

enum { SLICE = 1000000, CARD_LENGTH = 80 };

static const struct {
    const char *folder, *machine_file, *control_program, *sample_source, *sample;
} kinds[] = {
    [COMPATIBILITY_1401] = {"1401", SOURCES "1401.json", SOURCES "1401.asm", SOURCES "interest.cd", "interest.cd"},
    [COMPATIBILITY_MODEL_20] = {"model20", SOURCES "model20.json", SOURCES "model20.asm", SOURCES "powers.asm",
                                "powers.deck"},
};

static Program *assemble_built_in(const char *path, GError **error)
{
    g_autoptr(Program) program = assemble(built_in_source(path), path, NULL);
    return program_check(program, error) ? g_steal_pointer(&program) : NULL;
}

static bool write_control_tape(Compatibility kind, const char *folder, GError **error)
{
    g_autoptr(Program) program = assemble_built_in(kinds[kind].control_program, error);
    g_autofree char *path = g_build_filename(folder, "control.aws", NULL);
    return program && self_loading_tape_write(program, path, error);
}

static bool write_source(const char *source, const char *path, GError **error)
{
    return file_replace(path, built_in_source(source), strlen(built_in_source(source)), error);
}

/* A Model 20 program's text is its own cards, end to end. */
static bool write_sample(Compatibility kind, const char *path, GError **error)
{
    if (kind == COMPATIBILITY_1401)
        return write_source(kinds[kind].sample_source, path, error);
    g_autoptr(Program) program = assemble_built_in(kinds[kind].sample_source, error);
    if (!program)
        return false;
    g_autoptr(GByteArray) cards = g_bytes_unref_to_array(program_image(program));
    while (cards->len % CARD_LENGTH)
        g_byte_array_append(cards, &(uint8_t){EBCDIC_BLANK}, 1);
    return file_replace(path, cards->data, cards->len, error);
}

char *compatibility_prepare(Compatibility kind, const char *folder, GError **error)
{
    g_autofree char *machine_file = g_build_filename(folder, "machine.json", NULL);
    g_autofree char *sample = g_build_filename(folder, kinds[kind].sample, NULL);
    bool made =
        (g_mkdir_with_parents(folder, 0777) == 0 || file_fail(folder, error)) &&
        write_control_tape(kind, folder, error) &&
        (g_file_test(sample, G_FILE_TEST_EXISTS) || write_sample(kind, sample, error)) &&
        (g_file_test(machine_file, G_FILE_TEST_EXISTS) || write_source(kinds[kind].machine_file, machine_file, error));
    return made ? g_steal_pointer(&machine_file) : NULL;
}

char *compatibility_machine_file(Compatibility kind, GError **error)
{
    g_autofree char *folder = g_build_filename(g_get_user_data_dir(), "model115", kinds[kind].folder, NULL);
    return compatibility_prepare(kind, folder, error);
}

Workstation *compatibility_open(Compatibility kind, GError **error)
{
    g_autofree char *sample =
        g_build_filename(g_get_user_data_dir(), "model115", kinds[kind].folder, kinds[kind].sample, NULL);
    g_autofree char *machine_file = compatibility_machine_file(kind, error);
    g_autoptr(Workstation) workstation = machine_file ? workstation_open(machine_file, error) : NULL;
    bool loading = workstation && workstation_input(workstation, WORDS("mount", READER, sample), error) &&
                   workstation_input(workstation, WORDS("load", CONTROL_UNIT), error);
    return loading ? g_steal_pointer(&workstation) : NULL;
}

bool compatibility_advance(Machine *machine)
{
    return machine_run(machine, &(RunLimits){TIME_NEVER, .stop_when_quiet = true, .effort = SLICE}) != RUN_EFFORT;
}

Machine *compatibility_start(Compatibility kind, const char *folder, GError **error)
{
    g_autofree char *path = compatibility_prepare(kind, folder, error);
    MachineSource source = {built_in_source(kinds[kind].machine_file), path, folder};
    g_autoptr(Machine) machine = path ? machine_new(&source, error) : NULL;
    if (!machine || !machine_input(machine, WORDS("load", CONTROL_UNIT), error))
        return NULL;
    while (!compatibility_advance(machine))
        continue;
    return g_steal_pointer(&machine);
}

static bool keyboard_is_free(Machine *machine, void *data)
{
    Terminal *terminal = console_terminal(machine_console(machine));
    return terminal->class->proceeds(terminal);
}

bool compatibility_enter(Machine *machine, const char *command, GError **error)
{
    if (!keyboard_is_free(machine, NULL) && !machine_input(machine, WORDS("key", "console", "REQ"), error))
        return false;
    machine_run(machine, &(RunLimits){machine_time(machine) + SECONDS(600), .condition = keyboard_is_free});
    return machine_input(machine, WORDS("type", "console", command), error) &&
           machine_input(machine, WORDS("key", "console", "ENTER"), error);
}
