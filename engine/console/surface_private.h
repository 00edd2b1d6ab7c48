/* The upper 12 lines of the screen, with the cursor and the keys that move it. The program has one, and manual
 * operations have another. A field is a run of input positions. */
#pragma once

#include "base/fields.h"
#include "console/console.h"

enum { SURFACE_CELLS = CONSOLE_PROGRAM_ROWS * CONSOLE_COLUMNS };

typedef enum { ROLE_PROTECTED, ROLE_INPUT, ROLE_ATTRIBUTE } Role;

typedef struct {
    uint8_t codes[SURFACE_CELLS]; /* EBCDIC; zero where nothing has been put */
    uint8_t roles[SURFACE_CELLS];
    int cursor;
} Surface;

extern const Field surface_fields[];

static inline int surface_cell(int row, int column)
{
    return row * CONSOLE_COLUMNS + column;
}

static inline bool surface_is_input(const Surface *surface, int cell)
{
    return cell >= 0 && cell < SURFACE_CELLS && surface->roles[cell] == ROLE_INPUT;
}

/* The first cell of the field with that number, counted from 0, or -1. */
int surface_field_start(const Surface *surface, int field);
int surface_field_length(const Surface *surface, int start);
/* Puts a code at the cursor and moves on to the next input position. False at a protected position. */
bool surface_type(Surface *surface, uint8_t code);
/* Acts on a cursor, tabulator or backspace key. False if the name is none of those. */
bool surface_move(Surface *surface, const char *key);
