/* Command set 2: the console as a 1052 (Figure 100). The screen copies the printer: messages roll up through the
 * first nine lines, and the operator keys into the three below. Each line starts with an attribute position. */
#include "console/console_private.h"

enum {
    MESSAGE_ROWS = 9,
    LINE_WIDTH = CONSOLE_COLUMNS - 1,
    ENTRY_START = MESSAGE_ROWS * CONSOLE_COLUMNS,
    TRANSIENT_AREA_SIZE = 128,
    EBCDIC_LINE_FEED = 0x25,
    EBCDIC_ASTERISK = 0x5C,
};

static int entry_cell(int position)
{
    return surface_cell(MESSAGE_ROWS + position / LINE_WIDTH, 1 + position % LINE_WIDTH);
}

static void clear_entry_area(Console *console)
{
    memset(console->surface.codes + ENTRY_START, 0, SURFACE_CELLS - ENTRY_START);
    console->surface.cursor = entry_cell(0);
}

static void erase(Console *console)
{
    console->surface = (Surface){.cursor = entry_cell(0)};
    for (int position = 0; position < PRINT_LINE_WIDTH; position++)
        console->surface.roles[entry_cell(position)] = ROLE_INPUT;
    console->message_column = LINE_WIDTH;
}

static void roll_up(Console *console)
{
    uint8_t *codes = console->surface.codes;
    memmove(codes, codes + CONSOLE_COLUMNS, ENTRY_START - CONSOLE_COLUMNS);
    memset(codes + ENTRY_START - CONSOLE_COLUMNS, 0, CONSOLE_COLUMNS);
    console->message_column = 0;
}

/* A new line only closes the last one, so that no line of the screen is spent before there is text for it. */
static void show(Console *console, uint8_t code)
{
    if (code == EBCDIC_NEW_LINE) {
        console->message_column = LINE_WIDTH;
        return;
    }
    if (console->message_column == LINE_WIDTH) {
        if (code == EBCDIC_BLANK && console->surface.codes[ENTRY_START - 1] == EBCDIC_BLANK)
            return; /* padding at the end of a message would roll the others away */
        roll_up(console);
    }
    console->surface.codes[surface_cell(MESSAGE_ROWS - 1, 1 + console->message_column++)] = code;
}

static void put_out(Console *console, const uint8_t *codes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        show(console, codes[i]);
    characters_transcribe(console, codes, length);
    console_printer_add(console, codes, length);
}

static void put_out_code(Console *console, uint8_t code)
{
    put_out(console, &code, 1);
}

static bool printer_ready(Console *console)
{
    if (console->printer.cover_open)
        console->sense = SENSE_INTERVENTION_REQUIRED;
    return !console->printer.cover_open;
}

static uint8_t write_text(Console *console, bool carrier_return)
{
    if (!printer_ready(console))
        return STATUS_UNIT_CHECK;
    bool strict = console->device.installation->strict;
    size_t most = strict ? TRANSIENT_AREA_SIZE : LONGEST_PRINT - 1;
    g_autofree uint8_t *codes = g_malloc(most);
    size_t length = device_get_up_to(&console->device, codes, most);
    for (size_t i = 0; i < length; i++)
        if (codes[i] == EBCDIC_NEW_LINE || codes[i] == EBCDIC_LINE_FEED)
            codes[i] = strict ? EBCDIC_BLANK : EBCDIC_NEW_LINE;
    put_out(console, codes, length);
    if (carrier_return)
        put_out_code(console, EBCDIC_NEW_LINE);
    console_end_command(console, 0);
    return 0;
}

static uint8_t write_inhibit_carrier_return(Console *console)
{
    return write_text(console, false);
}

static uint8_t write_auto_carrier_return(Console *console)
{
    return write_text(console, true);
}

static uint8_t read_inquiry(Console *console)
{
    if (!printer_ready(console))
        return STATUS_UNIT_CHECK;
    clear_entry_area(console);
    console->operation = OPERATION_INQUIRY;
    console->locked = console->requested = false;
    return 0;
}

static uint8_t control_alarm(Console *console)
{
    console->alarms++;
    return STATUS_DONE;
}

/* Positions that the cursor passed over count as blanks, as far as the last one keyed. */
static size_t take_entry(Console *console, uint8_t entry[PRINT_LINE_WIDTH])
{
    size_t length = 0;
    for (int position = 0; position < PRINT_LINE_WIDTH; position++) {
        uint8_t code = console->surface.codes[entry_cell(position)];
        entry[position] = code ? code : EBCDIC_BLANK;
        if (code)
            length = (size_t)position + 1;
    }
    clear_entry_area(console);
    return length;
}

static void end_inquiry(Console *console, bool cancelled)
{
    uint8_t entry[PRINT_LINE_WIDTH];
    size_t length = take_entry(console, entry);
    console->locked = true;
    device_put(&console->device, entry, length);
    put_out(console, entry, length);
    if (cancelled)
        put_out_code(console, EBCDIC_ASTERISK);
    put_out_code(console, EBCDIC_NEW_LINE);
    console_end_command(console, cancelled ? STATUS_UNIT_EXCEPTION : 0);
}

static void attend(Console *console, Aid aid)
{
    if (aid == AID_REQUEST) {
        console->requested = true;
        console_signal(console, STATUS_ATTENTION);
    } else if (console->operation == OPERATION_INQUIRY) {
        end_inquiry(console, aid == AID_CANCEL);
    }
}

static const ConsoleCommand commands[] = {
    {0x01, write_inhibit_carrier_return},
    {0x09, write_auto_carrier_return},
    {0x0A, read_inquiry},
    {0x0B, control_alarm},
    {0},
};

const CommandSet command_set_2 = {.commands = commands, .erase = erase, .attend = attend};
