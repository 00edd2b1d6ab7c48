/* Mode D: a storage dump on the line printer, with no help from any program. */
#include "base/bytes.h"
#include "console/console_private.h"
#include "devices/printer/printer.h"

#define RETRY_TIME MILLISECONDS(10)

enum { FIELD_FIRST, FIELD_LAST };
enum { NOTE_START = 0, NOTE_NEXT = 4, NOTE_END = 8, NOTE_STATE = 12 };
enum { DUMP_NONE, DUMP_PRINTING, DUMP_AWAITING_STOP };
enum { WIDE_PRINTER_COLUMNS = 120 };

static uint32_t note(const Console *console, int offset)
{
    return load_be32(manual_notes(console) + offset);
}

static void set_note(Console *console, int offset, uint32_t value)
{
    store_be32(manual_notes(console) + offset, value);
}

/* The printer on the integrated attachment. Outside `strict` a 1403 will do, and so will a 3203 on which the carriage
 * control feature is active. */
static Printer *dump_printer(const Console *console)
{
    const Installation *installation = console_installation(console);
    GPtrArray *devices = device_list(installation);
    Printer *other = NULL;
    for (unsigned i = 0; i < devices->len; i++) {
        Printer *printer = printer_of(devices->pdata[i]);
        if (printer && printer->figures.buffer_lines && !(printer->figures.identifies && printer->setup.from_operator))
            return printer;
        other = other ? other : printer;
    }
    return installation->strict ? NULL : other;
}

static bool installed(const Console *console)
{
    return dump_printer(console) != NULL;
}

static char *dump_line(const Installation *installation, uint32_t address, unsigned length)
{
    const uint8_t *bytes = installation->storage.bytes + address;
    GString *line = g_string_new(NULL);
    g_string_printf(line, "%06X ", address);
    for (unsigned i = 0; i < length; i += 4)
        g_string_append_printf(line, " %08X", load_be32(bytes + i));
    g_string_append(line, "  *");
    for (unsigned i = 0; i < length; i++) {
        gunichar character = code_page_graphic(&installation->code_page, bytes[i], '.');
        bool on_every_train =
            character < 0x80 && (g_ascii_isupper(character) || g_ascii_isdigit(character) || character == ' ');
        g_string_append_c(line, on_every_train ? (char)character : '.');
    }
    return g_string_free(g_string_append_c(line, '*'), false);
}

static void finish(Console *console, const char *message)
{
    set_note(console, NOTE_STATE, DUMP_AWAITING_STOP);
    manual_set_timer(console, 0);
    manual_message(console, "%s", message);
}

static void print_next_line(Console *console)
{
    const Installation *installation = console_installation(console);
    Printer *printer = dump_printer(console);
    uint32_t address = note(console, NOTE_NEXT);
    unsigned length = printer && printer->columns >= WIDE_PRINTER_COLUMNS ? 32 : 16;
    if (address > note(console, NOTE_END)) {
        finish(console, "DUMP COMPLETE");
    } else if (address > installation->storage.installed - length) {
        finish(console, "STORAGE END");
    } else if (!printer) {
        finish(console, "COMMUNICATION ERROR");
    } else if (device_busy(&printer->record.device)) {
        manual_set_timer(console, RETRY_TIME);
    } else if (!printer_ready(printer)) {
        finish(console, "PRINTER NOT READY");
    } else {
        g_autofree char *line = dump_line(installation, address, length);
        set_note(console, NOTE_NEXT, address + length);
        manual_set_timer(console, printer_print_text(printer, line));
    }
}

static void begin(Console *console)
{
    Printer *printer = dump_printer(console);
    if (printer && !printer_ready(printer)) {
        finish(console, "PRINTER NOT READY");
        return;
    }
    cpu_stop(console_installation(console)->cpu);
    manual_message(console, "%s", "");
    set_note(console, NOTE_NEXT, note(console, NOTE_START));
    set_note(console, NOTE_STATE, DUMP_PRINTING);
    print_next_line(console);
}

static void enter(Console *console)
{
    uint32_t start = 0, end = 0;
    if (!manual_hex(console, FIELD_FIRST, &start) || !manual_hex(console, FIELD_LAST, &end))
        return;
    start <<= 8;
    end = (start & 0xFF0000) | end << 8 | 0xFF;
    manual_put_cursor(console, FIELD_FIRST, 0);
    if (start >= console_installation(console)->storage.installed) {
        manual_refuse(console, FIELD_FIRST, 0, "STORAGE END");
    } else if (end < start) {
        manual_refuse(console, FIELD_LAST, 0, INVALID_ADDRESS);
    } else if (console->log_waiting) {
        manual_message(console, "PRESS CANCEL");
    } else {
        set_note(console, NOTE_START, start);
        set_note(console, NOTE_END, end);
        begin(console);
    }
}

/* An address compare stop starts the dump again, as STOP does. */
static void await_compare_stop(Console *console)
{
    const Cpu *cpu = console_installation(console)->cpu;
    if (cpu_state(cpu) == CPU_STOPPED && cpu_stop_reason(cpu) == STOP_ADDRESS_COMPARE)
        begin(console);
    else if (cpu_switches(cpu).compare != COMPARE_OFF && cpu_switches(cpu).compare_stops && !cpu_halted(cpu))
        manual_set_timer(console, RETRY_TIME);
}

static void timed_out(Console *console)
{
    if (note(console, NOTE_STATE) == DUMP_PRINTING)
        print_next_line(console);
    else
        await_compare_stop(console);
}

static void started(Console *console, bool running)
{
    uint32_t state = note(console, NOTE_STATE);
    if (state == DUMP_PRINTING && running)
        finish(console, "DUMP CANCELLED");
    if (state != DUMP_NONE && running)
        await_compare_stop(console);
    else if (state == DUMP_AWAITING_STOP)
        begin(console);
}

static const Picture picture = {
    .name = "storage-dump",
    .lines = {"                  *MAIN STORAGE DUMP*", "", "  START ADDRESS: ____00", "    END ADDRESS: **__FF"},
    .advice =
        "Type four digits of the first address and two of the last, and press ENTER. The program stops for the dump.",
    .enter = enter,
    .started = started,
    .timed_out = timed_out,
};

const Mode dump_mode = {'D', "STORAGE DUMP", PICTURES(&picture), .installed = installed};
