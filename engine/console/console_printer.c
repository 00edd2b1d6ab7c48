/* The 5213 console printer. What it is given reaches the paper when the time to print it has passed. */
#include "console/console_private.h"

#define CHARACTER_TIME (SECONDS(1) / 85)
#define CARRIER_RETURN_TIME MILLISECONDS(200)

const Field console_printer_fields[] = {
    FIELD_BOOL(ConsolePrinter, cover_open), FIELD_BUFFER(ConsolePrinter, pending, LONGEST_PRINT),
    FIELD_TIME(ConsolePrinter, started),    FIELD_NUMBER(ConsolePrinter, column, 0, PRINT_LINE_WIDTH),
    FIELD_LOG(ConsolePrinter, roll),        FIELD_END,
};

static MachineTime time_to_print(uint8_t code)
{
    return code == EBCDIC_NEW_LINE ? CARRIER_RETURN_TIME : CHARACTER_TIME;
}

static void strike(ConsolePrinter *printer, gunichar character)
{
    if (character == '\n' || printer->column == PRINT_LINE_WIDTH) {
        byte_log_append(&printer->roll, "\n", 1);
        printer->column = 0;
    }
    if (character != '\n') {
        char bytes[6];
        byte_log_append(&printer->roll, bytes, (size_t)g_unichar_to_utf8(character, bytes));
        printer->column++;
    }
}

static void print_for(Console *console, MachineTime time)
{
    GByteArray *pending = console->printer.pending;
    for (guint i = 0; i < pending->len; i++) {
        uint8_t code = pending->data[i];
        time -= time_to_print(code);
        if (time < 0)
            break;
        strike(&console->printer, code == EBCDIC_NEW_LINE ? '\n' : characters_graphic(console, code));
    }
    g_byte_array_set_size(pending, 0);
}

void console_printer_add(Console *console, const uint8_t *codes, size_t length)
{
    GByteArray *pending = console->printer.pending;
    if (console->printer.installed)
        g_byte_array_append(pending, codes, (guint)MIN(length, LONGEST_PRINT - pending->len));
}

void console_printer_add_new_line(Console *console)
{
    console_printer_add(console, &(uint8_t){EBCDIC_NEW_LINE}, 1);
}

MachineTime console_printer_start(Console *console)
{
    console->printer.started = console->device.installation->scheduler.now;
    MachineTime time = 0;
    for (guint i = 0; i < console->printer.pending->len; i++)
        time += time_to_print(console->printer.pending->data[i]);
    return time;
}

void console_printer_finish(Console *console)
{
    print_for(console, TIME_NEVER);
}

void console_printer_break_off(Console *console)
{
    if (console->printer.pending->len == 0)
        return;
    print_for(console, console->device.installation->scheduler.now - console->printer.started);
    strike(&console->printer, '*');
    strike(&console->printer, '\n');
}
