#include "support/rig_starter.h"

#include "asm/object_deck.h"
#include "host/starter.h"

typedef struct {
    Terminal *terminal;
    const char *text;
    size_t searched;
} Expected;

static bool has_text(Machine *machine, void *data)
{
    Expected *expected = data;
    Terminal *terminal = expected->terminal;
    if (byte_log_length(&terminal->transcript) == expected->searched)
        return false;
    expected->searched = byte_log_length(&terminal->transcript);
    g_autofree char *text = byte_log_text_from(&terminal->transcript, terminal->matched);
    const char *found = strstr(text, expected->text);
    if (found)
        terminal->matched += found - text + strlen(expected->text);
    return found;
}

void rig_expect(Rig *rig, const char *terminal, const char *text)
{
    Expected expected = {machine_find_terminal(rig->machine, terminal, NULL), text, 0};
    assert_non_null(expected.terminal);
    RunLimits limits = {.time = machine_time(rig->machine) + SECONDS(600), .condition = has_text, .data = &expected};
    if (machine_run(rig->machine, &limits) != RUN_CONDITION)
        fail_msg("%s never showed \"%s\", but:\n%s\nThe console has:\n%s", terminal, text,
                 rig_transcript_at(rig, terminal), rig_transcript_at(rig, "console"));
}

void rig_enter_at(Rig *rig, const char *terminal, const char *text)
{
    rig_input(rig, "type", terminal, text);
    rig_input(rig, "key", terminal, "ENTER");
}

void rig_load_starter(Rig *rig, const char *devices)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *starter = starter_machine_file(&error);
    if (!starter)
        fail_msg("%s", error->message);
    g_autofree char *folder = g_path_get_dirname(starter);
    g_autofree char *members = g_strdup_printf(
        "'devices': [{'address': '160', 'type': '3340', 'file': '%s/starter.cckd'}, %s]", folder, devices);
    rig_build(rig, members);
    rig_input(rig, "load", "160");
    rig_expect(rig, "console", "READY");
    rig_run_for(rig, SECONDS(1));
}

Program *rig_run_program(Rig *rig, const char *devices, const char *source)
{
    g_autoptr(GError) error = NULL;
    Program *program = assemble(source, "source", NULL);
    g_autoptr(GBytes) deck = program_check(program, &error) ? object_deck(program, &error) : NULL;
    if (!deck)
        fail_msg("%s", error->message);
    rig_write(rig, "program.deck", g_bytes_get_data(deck, NULL), g_bytes_get_size(deck));
    g_autofree char *all = g_strconcat("{'address': '00C', 'type': '2540R', 'file': 'program.deck'}, ", devices, NULL);
    rig_load_starter(rig, all);
    rig_enter_at(rig, "console", "run");
    return program;
}
