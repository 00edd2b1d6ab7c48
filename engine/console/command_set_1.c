/* Command set 1: the video display with its fields and orders, and the 5213 as its slave (Figure 98). */
#include "console/console_private.h"

enum { LONGEST_STREAM = 2048, TRANSFER_BLOCK = 128, SENSE_OPERATION_CHECK = 0x01 };
enum { ORDER_SET_BUFFER_ADDRESS = 0x11, ORDER_INSERT_CURSOR = 0x13, ORDER_START_FIELD = 0x1D };
enum { WCC_START_PRINTER = 0x08, WCC_SOUND_ALARM = 0x04, WCC_RESTORE_KEYBOARD = 0x02, WCC_RESET_MODIFIED = 0x01 };
enum { ATTRIBUTE_PRINT = 0x80, ATTRIBUTE_ALWAYS = 0x40, ATTRIBUTE_PROTECTED = 0x20, ATTRIBUTE_MODIFIED = 0x01 };

static bool has_attribute(const Surface *surface, int cell, uint8_t bits)
{
    return surface->roles[cell] == ROLE_ATTRIBUTE && (surface->codes[cell] & bits) == bits;
}

/* The cell after the last of the field that has its attribute here. */
static int field_end(const Surface *surface, int attribute)
{
    int cell = attribute + 1;
    while (cell < SURFACE_CELLS && surface->roles[cell] != ROLE_ATTRIBUTE)
        cell++;
    return cell;
}

static void assign_roles(Surface *surface)
{
    Role role = ROLE_PROTECTED;
    for (int cell = 0; cell < SURFACE_CELLS; cell++) {
        if (surface->roles[cell] == ROLE_ATTRIBUTE)
            role = surface->codes[cell] & ATTRIBUTE_PROTECTED ? ROLE_PROTECTED : ROLE_INPUT;
        else
            surface->roles[cell] = role;
    }
}

static void erase(Console *console)
{
    console->surface = (Surface){.codes = {ATTRIBUTE_ALWAYS | ATTRIBUTE_PROTECTED}, .roles = {ROLE_ATTRIBUTE}};
}

static void restore_keyboard(Console *console)
{
    console->locked = console->inhibited = console->requested = false;
    console->aid = AID_NONE;
}

static bool is_blank(uint8_t code)
{
    return code <= EBCDIC_BLANK;
}

/* Narrows a range of cells to its text. False if it has none. */
static bool trim(const Surface *surface, int *start, int *end)
{
    while (*start < *end && (surface->roles[*start] == ROLE_ATTRIBUTE || is_blank(surface->codes[*start])))
        ++*start;
    while (*start < *end && (surface->roles[*end - 1] == ROLE_ATTRIBUTE || is_blank(surface->codes[*end - 1])))
        --*end;
    return *start < *end;
}

/* Copies cells as a line of text, and gives its length. */
static size_t make_line(const Surface *surface, int start, int end, uint8_t line[SURFACE_CELLS + 1])
{
    size_t length = 0;
    for (int cell = start; cell < end; cell++) {
        bool shows = surface->roles[cell] != ROLE_ATTRIBUTE && !is_blank(surface->codes[cell]);
        line[length++] = shows ? surface->codes[cell] : EBCDIC_BLANK;
    }
    line[length++] = EBCDIC_NEW_LINE;
    return length;
}

/* Whether a line of the screen carries on a message from the one above, rather than starting another. */
static bool continues(const Surface *surface, int row_start)
{
    const uint8_t *codes = surface->codes + row_start;
    return surface->roles[row_start] != ROLE_ATTRIBUTE && surface->roles[row_start - 1] != ROLE_ATTRIBUTE &&
           codes[0] != 0 && codes[-1] != 0 && !(is_blank(codes[-1]) && is_blank(codes[-2]));
}

static void transcribe(Console *console, const Surface *text)
{
    int start = 0;
    for (int next = CONSOLE_COLUMNS; next <= SURFACE_CELLS; next += CONSOLE_COLUMNS) {
        if (next < SURFACE_CELLS && continues(text, next))
            continue;
        uint8_t line[SURFACE_CELLS + 1];
        int end = next;
        if (trim(text, &start, &end))
            characters_transcribe(console, line, make_line(text, start, end, line));
        start = next;
    }
}

static void print_fields(Console *console)
{
    const Surface *surface = &console->surface;
    for (int cell = 0; cell < SURFACE_CELLS; cell++) {
        if (!has_attribute(surface, cell, ATTRIBUTE_PRINT))
            continue;
        uint8_t line[SURFACE_CELLS + 1];
        int first_text = cell + 1, end = field_end(surface, cell);
        if (trim(surface, &first_text, &end))
            console_printer_add(console, line, make_line(surface, cell + 1, end, line));
    }
}

typedef struct {
    Surface *surface;
    Surface written; /* only what this command put there */
    int address;
} Writing;

static bool store(Writing *writing, uint8_t code, Role role)
{
    if (writing->address >= SURFACE_CELLS)
        return false;
    writing->surface->codes[writing->address] = writing->written.codes[writing->address] = code;
    writing->surface->roles[writing->address] = writing->written.roles[writing->address] = role;
    writing->address++;
    return true;
}

/* Acts on the order or character at the start of the stream. Gives its length, or 0 for an operation check. */
static size_t obey(Writing *writing, const uint8_t *stream, size_t length)
{
    switch (stream[0]) {
    case ORDER_SET_BUFFER_ADDRESS:
        if (length < 3)
            return 0;
        writing->address = (stream[1] & 0x1F) << 6 | (stream[2] & 0x3F);
        return writing->address <= SURFACE_CELLS ? 3 : 0;
    case ORDER_START_FIELD:
        return length >= 2 && store(writing, stream[1], ROLE_ATTRIBUTE) ? 2 : 0;
    case ORDER_INSERT_CURSOR:
        writing->surface->cursor = writing->address % SURFACE_CELLS;
        return 1;
    default:
        return store(writing, stream[0], ROLE_PROTECTED) ? 1 : 0;
    }
}

/* Takes the stream a block at a time, so that an operation check leaves the count of the blocks after it. */
static bool take_orders(Console *console, Writing *writing, uint8_t *stream, size_t length)
{
    for (size_t at = 1;;) {
        if (length - at < 3 && length < LONGEST_STREAM)
            length += device_get_up_to(&console->device, stream + length, MIN(TRANSFER_BLOCK, LONGEST_STREAM - length));
        if (at == length)
            return true;
        size_t taken = obey(writing, stream + at, length - at);
        if (taken == 0)
            return false;
        at += taken;
    }
}

static void obey_write_control(Console *console, uint8_t control)
{
    if (control & WCC_SOUND_ALARM)
        console->alarms++;
    if (control & WCC_RESTORE_KEYBOARD)
        restore_keyboard(console);
    if (!(control & WCC_START_PRINTER))
        return;
    if (console->printer.cover_open)
        console->sense = SENSE_INTERVENTION_REQUIRED;
    else
        print_fields(console);
}

static uint8_t write_display(Console *console)
{
    Surface *surface = &console->surface;
    uint8_t stream[LONGEST_STREAM] = {0};
    size_t length = device_get_up_to(&console->device, stream, TRANSFER_BLOCK);
    for (int cell = 0; cell < SURFACE_CELLS; cell++)
        if (stream[0] & WCC_RESET_MODIFIED && surface->roles[cell] == ROLE_ATTRIBUTE)
            surface->codes[cell] &= ~ATTRIBUTE_MODIFIED;

    Writing writing = {.surface = surface, .address = surface->cursor};
    bool valid = take_orders(console, &writing, stream, MAX(length, 1));
    assign_roles(surface);
    transcribe(console, &writing.written);
    if (valid && surface->roles[0] == ROLE_ATTRIBUTE)
        obey_write_control(console, stream[0]);
    else
        console->sense = SENSE_OPERATION_CHECK;
    console_end_command(console, console->sense ? STATUS_UNIT_CHECK : 0);
    return 0;
}

static uint8_t erase_write(Console *console)
{
    console->surface = (Surface){0};
    return write_display(console);
}

static uint8_t erase_all_unprotected(Console *console)
{
    Surface *surface = &console->surface;
    for (int cell = 0; cell < SURFACE_CELLS; cell++) {
        if (surface->roles[cell] == ROLE_INPUT)
            surface->codes[cell] = 0;
        else if (surface->roles[cell] == ROLE_ATTRIBUTE && !(surface->codes[cell] & ATTRIBUTE_PROTECTED))
            surface->codes[cell] &= ~ATTRIBUTE_MODIFIED;
    }
    surface->cursor = MAX(surface_field_start(surface, 0), 0);
    restore_keyboard(console);
    return STATUS_DONE;
}

/* The bits that an address leaves unused are those of a 3270, which make each byte a graphic. */
static void append_address(GByteArray *stream, int address)
{
    for (int shift = 6; shift >= 0; shift -= 6) {
        uint8_t bits = address >> shift & 0x3F, digit = bits & 0xF;
        bool alphameric = (digit >= 1 && digit <= 9 && bits != 0x21) || bits == 0x30;
        g_byte_array_append(stream, &(uint8_t){bits | (alphameric ? 0xC0 : 0x40)}, 1);
    }
}

static void append_modified_fields(GByteArray *stream, const Surface *surface)
{
    for (int attribute = 0; attribute < SURFACE_CELLS; attribute++) {
        if (!has_attribute(surface, attribute, ATTRIBUTE_MODIFIED))
            continue;
        g_byte_array_append(stream, &(uint8_t){ORDER_SET_BUFFER_ADDRESS}, 1);
        append_address(stream, attribute + 1);
        for (int cell = attribute + 1, end = field_end(surface, attribute); cell < end; cell++)
            if (surface->codes[cell])
                g_byte_array_append(stream, &surface->codes[cell], 1);
    }
}

static uint8_t read_modified(Console *console)
{
    g_autoptr(GByteArray) stream = g_byte_array_new();
    g_byte_array_append(stream, &console->aid, 1);
    if (console->aid != AID_REQUEST && console->aid != AID_CANCEL) {
        append_address(stream, console->surface.cursor);
        append_modified_fields(stream, &console->surface);
    }
    console->requested = false;
    device_put(&console->device, stream->data, stream->len);
    console_end_command(console, 0);
    return 0;
}

/* What the operator has keyed: the unprotected fields that are marked as modified. */
static Surface keyed_text(const Surface *surface)
{
    Surface text = {0};
    bool modified = false;
    for (int cell = 0; cell < SURFACE_CELLS; cell++) {
        if (surface->roles[cell] == ROLE_ATTRIBUTE)
            modified = surface->codes[cell] & ATTRIBUTE_MODIFIED;
        else if (modified && surface->roles[cell] == ROLE_INPUT)
            text.codes[cell] = surface->codes[cell];
    }
    return text;
}

static void attend(Console *console, Aid aid)
{
    Surface keyed = keyed_text(&console->surface);
    if (aid == AID_ENTER)
        transcribe(console, &keyed);
    for (int cell = 0; cell < SURFACE_CELLS && aid == AID_CANCEL; cell++)
        if (keyed.codes[cell])
            console->surface.codes[cell] = 0;
    console->aid = aid;
    console->locked = true;
    console->requested = aid == AID_REQUEST;
    console_signal(console, STATUS_ATTENTION);
}

static void typed(Console *console, int cell)
{
    while (cell > 0 && console->surface.roles[cell] != ROLE_ATTRIBUTE)
        cell--;
    console->surface.codes[cell] |= ATTRIBUTE_MODIFIED;
}

static const ConsoleCommand commands[] = {
    {0x01, write_display}, {0x05, erase_write}, {0x06, read_modified}, {0x0F, erase_all_unprotected}, {0},
};

const CommandSet command_set_1 = {.commands = commands, .erase = erase, .attend = attend, .typed = typed};
