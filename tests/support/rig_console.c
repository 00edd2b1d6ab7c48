#include "support/rig_console.h"

static const char *keep(Rig *rig, char *text)
{
    const char *kept = g_string_chunk_insert(rig->strings, text);
    g_free(text);
    return kept;
}

void rig_keys(Rig *rig, const char *names)
{
    g_auto(GStrv) keys = g_strsplit(names, " ", -1);
    for (char **key = keys; *key; key++)
        rig_input(rig, "key", "console", *key);
}

void rig_type(Rig *rig, const char *text)
{
    rig_input(rig, "type", "console", text);
}

void rig_enter(Rig *rig, const char *text)
{
    rig_type(rig, text);
    rig_keys(rig, "ENTER");
}

void rig_select(Rig *rig, const char *text)
{
    rig_keys(rig, "MODESEL MODESEL");
    rig_enter(rig, text);
}

Screen rig_view(Rig *rig)
{
    Screen screen;
    const Terminal *terminal = console_terminal(machine_console(rig->machine));
    terminal->class->view(terminal, &screen);
    return screen;
}

const char *rig_screen(Rig *rig)
{
    Screen screen = rig_view(rig);
    return keep(rig, screen_text(&screen));
}

const char *rig_line(Rig *rig, int number)
{
    g_auto(GStrv) lines = g_strsplit(rig_screen(rig), "\n", -1);
    g_autoptr(GRegex) blanks = g_regex_new(" +", 0, 0, NULL);
    return keep(rig, g_regex_replace_literal(blanks, g_strstrip(lines[number - 1]), -1, 0, " ", 0, NULL));
}

gunichar rig_at_cursor(Rig *rig)
{
    Screen screen = rig_view(rig);
    assert_in_range(screen.cursor, 0, CONSOLE_PROGRAM_ROWS * CONSOLE_COLUMNS - 1);
    return screen.cells[screen.cursor];
}

const char *rig_transcript(Rig *rig)
{
    return keep(rig, byte_log_text_from(&console_terminal(machine_console(rig->machine))->transcript, 0));
}

const char *rig_roll(Rig *rig)
{
    return keep(rig, byte_log_text_from(console_roll(machine_console(rig->machine)), 0));
}

Cpu *rig_cpu(Rig *rig)
{
    return machine_installation(rig->machine)->cpu;
}
