#include "stations/display_buffer.h"

#include "base/bytes.h"
#include "base/state.h"

enum { SIX_BITS = 0x3F };

/* Cells are kept as two bytes each: a list of 1,920 numbers would make every checkpoint slow. */
static GVariant *save_cells(const void *owner)
{
    const DisplayBuffer *buffer = owner;
    uint8_t bytes[2 * SCREEN_MOST_CELLS];
    for (int i = 0; i < buffer_size(buffer); i++)
        store_be16(bytes + 2 * i, buffer->cells[i]);
    return state_copy_bytes(bytes, 2 * buffer_size(buffer));
}

static bool load_cells(void *owner, GVariant *value, GError **error)
{
    DisplayBuffer *buffer = owner;
    if (!state_expect(value, STATE_BYTES, error))
        return false;
    if (g_variant_get_size(value) != 2 * (size_t)buffer_size(buffer))
        return fail(error, "has %zu bytes instead of %d", g_variant_get_size(value), 2 * buffer_size(buffer));
    const uint8_t *bytes = g_variant_get_data(value);
    for (int i = 0; i < buffer_size(buffer); i++) {
        buffer->cells[i] = load_be16(bytes + 2 * i);
        if (buffer->cells[i] > (CELL_HOLDS_ATTRIBUTE | SIX_BITS))
            return fail(error, "cell %d is neither a character nor an attribute", i);
    }
    return true;
}

const Field display_buffer_fields[] = {
    FIELD_CUSTOM("cells", save_cells, load_cells),
    FIELD_NUMBER(DisplayBuffer, cursor, 0, SCREEN_MOST_CELLS - 1),
    FIELD_NUMBER(DisplayBuffer, address, 0, SCREEN_MOST_CELLS - 1),
    FIELD_END,
};

bool buffer_check(const DisplayBuffer *buffer, GError **error)
{
    if (MAX(buffer->cursor, buffer->address) >= buffer_size(buffer))
        return fail(error, "an address lies outside a buffer of %d cells", buffer_size(buffer));
    return true;
}

uint8_t graphic_for_bits(unsigned bits)
{
    unsigned zone = bits >> 4 & 3, digit = bits & 0x0F;
    bool letter_or_digit = digit <= 9 && digit >= (const unsigned[]){1, 1, 2, 0}[zone];
    return (letter_or_digit ? 0xC0 : 0x40) | (bits & SIX_BITS);
}

/* No graphic starts with two zero bits, so such an address is the plain binary form of later control units. */
int decode_buffer_address(const uint8_t bytes[static 2])
{
    return bytes[0] <= SIX_BITS ? load_be16(bytes) : (bytes[0] & SIX_BITS) << 6 | (bytes[1] & SIX_BITS);
}

void append_buffer_address(GByteArray *stream, int address)
{
    append_byte(stream, graphic_for_bits(address >> 6));
    append_byte(stream, graphic_for_bits(address));
}

void buffer_store(DisplayBuffer *buffer, int address, uint16_t cell)
{
    buffer->cells[address] = cell;
    buffer->touched[address] = true;
}

void buffer_place_cursor(DisplayBuffer *buffer, int address)
{
    buffer->cursor = address;
    buffer->cursor_placed = true;
}

void buffer_settle(DisplayBuffer *buffer)
{
    memset(buffer->touched, false, sizeof buffer->touched);
    buffer->cursor_placed = false;
}

void buffer_erase(DisplayBuffer *buffer)
{
    for (int i = 0; i < buffer_size(buffer); i++)
        buffer_store(buffer, i, CODE_NULL);
    buffer_place_cursor(buffer, 0);
    buffer->address = 0;
}

void buffer_erase_unprotected(DisplayBuffer *buffer, int from, int to)
{
    uint8_t attribute = buffer_attribute(buffer, from);
    int at = from;
    do {
        if (buffer_holds_attribute(buffer, at))
            attribute = buffer->cells[at];
        else if (!(attribute & ATTRIBUTE_PROTECTED))
            buffer_store(buffer, at, CODE_NULL);
        at = buffer_step(buffer, at, 1);
    } while (at != to);
}

void buffer_erase_input(DisplayBuffer *buffer)
{
    buffer_erase_unprotected(buffer, 0, 0);
    int home = -1;
    for (int i = 0; i < buffer_size(buffer); i++) {
        if (!buffer_holds_attribute(buffer, i) || buffer->cells[i] & ATTRIBUTE_PROTECTED)
            continue;
        buffer_mark_modified(buffer, i, false);
        if (home < 0)
            home = buffer_step(buffer, i, 1);
    }
    buffer_place_cursor(buffer, MAX(home, 0));
}

int buffer_field(const DisplayBuffer *buffer, int address)
{
    for (int back = 0; back < buffer_size(buffer); back++) {
        int at = back <= address ? address - back : address - back + buffer_size(buffer);
        if (buffer_holds_attribute(buffer, at))
            return at;
    }
    return NO_FIELD;
}

uint8_t buffer_attribute(const DisplayBuffer *buffer, int address)
{
    int field = buffer_field(buffer, address);
    return field == NO_FIELD ? 0 : buffer->cells[field] & SIX_BITS;
}

void buffer_mark_modified(DisplayBuffer *buffer, int address, bool modified)
{
    int field = buffer_field(buffer, address);
    if (field != NO_FIELD)
        buffer_store(buffer, field, (buffer->cells[field] & ~ATTRIBUTE_MODIFIED) | (modified ? ATTRIBUTE_MODIFIED : 0));
}

int buffer_next_input(const DisplayBuffer *buffer, int address)
{
    for (int i = 0; i < buffer_size(buffer); i++) {
        int at = buffer_step(buffer, address, i), first = buffer_step(buffer, at, 1);
        if (buffer_holds_attribute(buffer, at) && !(buffer->cells[at] & ATTRIBUTE_PROTECTED) &&
            !buffer_holds_attribute(buffer, first))
            return first;
    }
    return 0;
}

void buffer_view(const DisplayBuffer *buffer, const CodePage *page, Glyph glyph, Screen *screen)
{
    screen_init(screen, buffer->rows, buffer->columns);
    screen->cursor = buffer->cursor;
    uint8_t attribute = buffer_attribute(buffer, 0);
    for (int i = 0; i < buffer_size(buffer); i++) {
        if (buffer_holds_attribute(buffer, i)) {
            attribute = buffer->cells[i];
            screen->flags[i] = CELL_PROTECTED;
            continue;
        }
        uint8_t display = attribute & ATTRIBUTE_DISPLAY;
        if (display != ATTRIBUTE_HIDDEN)
            screen->cells[i] = glyph(page, buffer->cells[i]);
        screen->flags[i] =
            (display == ATTRIBUTE_BRIGHT ? CELL_BRIGHT : 0) | (attribute & ATTRIBUTE_PROTECTED ? CELL_PROTECTED : 0);
    }
}

void buffer_transcribe(const DisplayBuffer *buffer, Terminal *terminal)
{
    Screen screen;
    terminal->class->view(terminal, &screen);
    g_autoptr(GString) line = g_string_new(NULL);
    for (int start = 0, end = 0; start < buffer_size(buffer); start = end) {
        end = start + buffer->columns;
        if (!memchr(buffer->touched + start, true, buffer->columns))
            continue;
        for (int i = start; i < end; i++)
            g_string_append_unichar(line, screen.cells[i]);
        bool runs_on = end < buffer_size(buffer) && buffer->touched[end] && screen.cells[end - 1] != ' ' &&
                       screen.cells[end] != ' ';
        if (runs_on)
            continue;
        if (*g_strchomp(line->str)) {
            terminal_write(terminal, line->str);
            terminal_write(terminal, "\n");
        }
        g_string_truncate(line, 0);
    }
}
