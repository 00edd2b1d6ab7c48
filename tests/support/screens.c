#include "support/screens.h"

enum { INPUT_AREA = 0x8000, INPUT_SIZE = 0x2000 };

static Terminal *terminal_of(Rig *rig, const char *name)
{
    Terminal *terminal = machine_find_terminal(rig->machine, name, NULL);
    if (!terminal)
        fail_msg("there is no terminal %s", name);
    return terminal;
}

Screen rig_screen_at(Rig *rig, const char *terminal)
{
    Screen screen;
    const Terminal *found = terminal_of(rig, terminal);
    found->class->view(found, &screen);
    return screen;
}

const char *rig_row(Rig *rig, const char *terminal, int row)
{
    Screen screen = rig_screen_at(rig, terminal);
    g_autofree char *text = g_ucs4_to_utf8(screen.cells + row * screen.columns, screen.columns, NULL, NULL, NULL);
    return g_string_chunk_insert(rig->strings, g_strchomp(text));
}

const char *rig_transcript_at(Rig *rig, const char *terminal)
{
    g_autofree char *text = byte_log_text_from(&terminal_of(rig, terminal)->transcript, 0);
    return g_string_chunk_insert(rig->strings, text);
}

const char *rig_stream(Rig *rig, const char *stream)
{
    const CodePage *page = &machine_installation(rig->machine)->code_page;
    g_autoptr(GString) hex = g_string_new(NULL);
    for (bool in_text = false; *stream; stream++) {
        if (*stream == (in_text ? '>' : '<'))
            in_text = !in_text;
        else if (in_text)
            g_string_append_printf(hex, "%02X", code_page_encode(page, *stream));
        else if (*stream != ' ')
            g_string_append_c(hex, *stream);
    }
    return g_string_chunk_insert(rig->strings, hex->str);
}

uint16_t rig_store_stream(Rig *rig, uint32_t address, const char *stream)
{
    const char *hex = rig_stream(rig, stream);
    rig_store(rig, address, hex);
    return strlen(hex) / 2;
}

Csw rig_send(Rig *rig, uint16_t device, uint8_t command, const char *stream)
{
    uint16_t length = rig_store_stream(rig, RIG_DATA, stream);
    return rig_execute(rig, device, CCWS({command, RIG_DATA, 0, length}));
}

const char *rig_receive(Rig *rig, uint16_t device, uint8_t command)
{
    Csw csw = rig_execute(rig, device, CCWS({command, INPUT_AREA, CCW_SUPPRESS_LENGTH, INPUT_SIZE}));
    assert_int_equal(csw.unit, STATUS_DONE);
    return rig_fetch(rig, INPUT_AREA, INPUT_SIZE - csw.count);
}
