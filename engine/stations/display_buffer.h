/* The buffer of a display or its printer: cells, the fields that 3270 attributes make of them, and addresses. A 2260
 * has no attributes. */
#pragma once

#include "base/code_page.h"
#include "base/fields.h"
#include "base/terminal.h"

enum {
    ATTRIBUTE_PROTECTED = 0x20,
    ATTRIBUTE_NUMERIC = 0x10,
    ATTRIBUTE_SKIP = ATTRIBUTE_PROTECTED | ATTRIBUTE_NUMERIC,
    ATTRIBUTE_DISPLAY = 0x0C, /* two bits: one of the three values below, or normal */
    ATTRIBUTE_DETECTABLE = 0x04,
    ATTRIBUTE_BRIGHT = 0x08,
    ATTRIBUTE_HIDDEN = 0x0C,
    ATTRIBUTE_MODIFIED = 0x01,

    /* A cell is a character code, or this with an attribute's six bits. */
    CELL_HOLDS_ATTRIBUTE = 0x100,
    NO_FIELD = -1,
};

enum {
    CODE_NULL = 0x00,
    CODE_FORM_FEED = 0x0C,
    CODE_CARRIER_RETURN = 0x0D,
    CODE_NEW_LINE = 0x15,
    CODE_END_OF_MESSAGE = 0x19,
    CODE_DUPLICATE = 0x1C,
    CODE_FIELD_MARK = 0x1E,
};

typedef struct {
    int rows, columns;
    uint16_t cells[SCREEN_MOST_CELLS];
    int cursor;
    int address; /* where the last command left off */

    /* What has been stored since the last buffer_settle. Not machine state: its owner settles it within a command. */
    bool touched[SCREEN_MOST_CELLS];
    bool cursor_placed;
} DisplayBuffer;

extern const Field display_buffer_fields[];

/* Six bits with the two before them that make an EBCDIC graphic: how addresses, attributes and status are sent. */
uint8_t graphic_for_bits(unsigned bits);
int decode_buffer_address(const uint8_t bytes[static 2]);
void append_buffer_address(GByteArray *stream, int address);

static inline void append_byte(GByteArray *stream, uint8_t byte)
{
    g_byte_array_append(stream, &byte, 1);
}

static inline int buffer_size(const DisplayBuffer *buffer)
{
    return buffer->rows * buffer->columns;
}

/* The address that many cells on, or back, wrapping at the ends. */
static inline int buffer_step(const DisplayBuffer *buffer, int address, int cells)
{
    return (address + cells + buffer_size(buffer)) % buffer_size(buffer);
}

static inline bool buffer_holds_attribute(const DisplayBuffer *buffer, int address)
{
    return buffer->cells[address] & CELL_HOLDS_ATTRIBUTE;
}

/* After loading: the addresses lie inside this size of buffer. */
bool buffer_check(const DisplayBuffer *buffer, GError **error);
void buffer_store(DisplayBuffer *buffer, int address, uint16_t cell);
void buffer_place_cursor(DisplayBuffer *buffer, int address);
void buffer_settle(DisplayBuffer *buffer);
/* Nulls everywhere, and both addresses at 0. */
void buffer_erase(DisplayBuffer *buffer);
/* Nulls in the unprotected cells from one address up to another; in all of them if the two are equal. */
void buffer_erase_unprotected(DisplayBuffer *buffer, int from, int to);
/* The 'erase all unprotected' command and the ERASE INPUT key. */
void buffer_erase_input(DisplayBuffer *buffer);

/* The address of the attribute that governs a cell, or NO_FIELD in an unformatted buffer. */
int buffer_field(const DisplayBuffer *buffer, int address);
/* That attribute. An unformatted buffer is unprotected and of normal brightness. */
uint8_t buffer_attribute(const DisplayBuffer *buffer, int address);
void buffer_mark_modified(DisplayBuffer *buffer, int address, bool modified);
/* The first cell of the first unprotected field whose attribute is at or after the address, or 0 if there is none. */
int buffer_next_input(const DisplayBuffer *buffer, int address);

/* What a character code looks like. */
typedef gunichar (*Glyph)(const CodePage *page, uint8_t code);
/* Fills in the screen's size, cells and cursor. */
void buffer_view(const DisplayBuffer *buffer, const CodePage *page, Glyph glyph, Screen *screen);
/* Adds the lines that have been touched, and are not blank, to the terminal's transcript. */
void buffer_transcribe(const DisplayBuffer *buffer, Terminal *terminal);
