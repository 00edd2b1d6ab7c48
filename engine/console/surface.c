#include "console/surface_private.h"

const Field surface_fields[] = {
    FIELD_BYTES(Surface, codes),
    FIELD_BYTES(Surface, roles),
    FIELD_NUMBER(Surface, cursor, 0, SURFACE_CELLS - 1),
    FIELD_END,
};

typedef bool (*CellTest)(const Surface *surface, int cell);

static bool starts_field(const Surface *surface, int cell)
{
    return surface_is_input(surface, cell) && !surface_is_input(surface, cell - 1);
}

static bool is_any(const Surface *surface, int cell)
{
    return true;
}

/* Steps from a cell, wrapping round the screen, and leaves the cursor at the first cell that passes the test. */
static void seek(Surface *surface, int cell, int step, CellTest test)
{
    for (int tried = 0; tried < SURFACE_CELLS; tried++) {
        cell = (cell + step + SURFACE_CELLS) % SURFACE_CELLS;
        if (test(surface, cell)) {
            surface->cursor = cell;
            return;
        }
    }
}

int surface_field_start(const Surface *surface, int field)
{
    for (int cell = 0; cell < SURFACE_CELLS; cell++)
        if (starts_field(surface, cell) && field-- == 0)
            return cell;
    return -1;
}

int surface_field_length(const Surface *surface, int start)
{
    int length = 0;
    while (surface_is_input(surface, start + length))
        length++;
    return length;
}

bool surface_type(Surface *surface, uint8_t code)
{
    if (!surface_is_input(surface, surface->cursor))
        return false;
    surface->codes[surface->cursor] = code;
    seek(surface, surface->cursor, 1, surface_is_input);
    return true;
}

/* Figures 40 and 41. */
static const struct {
    const char *key;
    int step;
    CellTest stops_at;
    bool from_line_end;
} moves[] = {
    {"UP", -CONSOLE_COLUMNS, is_any},
    {"DOWN", CONSOLE_COLUMNS, is_any},
    {"LEFT", -1, is_any},
    {"RIGHT", 1, is_any},
    {"BACKSPACE", -1, is_any},
    {"TAB", 1, starts_field},
    {"BACKTAB", -1, starts_field},
    {"NEWLINE", 1, surface_is_input, true},
};

bool surface_move(Surface *surface, const char *key)
{
    int line_end = surface_cell(surface->cursor / CONSOLE_COLUMNS, CONSOLE_COLUMNS - 1);
    for (size_t i = 0; i < G_N_ELEMENTS(moves); i++) {
        if (g_str_equal(key, moves[i].key)) {
            seek(surface, moves[i].from_line_end ? line_end : surface->cursor, moves[i].step, moves[i].stops_at);
            return true;
        }
    }
    return false;
}
