/* The printers' commands (Figures 73 to 76 and 88 to 91). */
#include "devices/printer/printer_private.h"

enum {
    OPERATION_BITS = 0x07,
    OPERATION_WRITE = 0x01,
    OPERATION_CONTROL = 0x03,
    MOTION_SHIFT = 3,
    MOTION_MOST_SPACES = 3,
    MOTION_END_OF_SHEET = 0x0B,
    MOTION_SKIP = 0x10, /* plus the channel */
};

enum {
    COMMAND_LOAD_CARRIAGE_BUFFER = 0x63,
    COMMAND_BLOCK_DATA_CHECK = 0x73,
    COMMAND_ALLOW_DATA_CHECK = 0x7B,
    COMMAND_SENSE_IO = 0xE4,
    COMMAND_GATE_LOAD = 0xEB,
    COMMAND_LOAD_UCS_FOLDING = 0xF3,
    COMMAND_LOAD_UCS = 0xFB,
};

enum { SENSE_NO_CHANNEL_FOUND = 0x02, SENSE_CHANNEL_9 = 0x01 };
enum { SENSE2_FORMS_CHECK = 0x40, SENSE3_STACKER_FULL = 0x20, SENSE_BYTES = 6 };

enum { RUNAWAY_SHEETS = 5, MOST_COMMAND_BYTES = 32768, MOST_LINE_BYTES = PAPER_COLUMNS * 4 + 2 };

#define BYTE_TIME MICROSECONDS(12)
#define DISKETTE_TIME MILLISECONDS(400)

static const Field setup_fields[] = {
    FIELD_STRUCT(PrinterSetup, tape, carriage_tape_fields),
    FIELD_BOOL(PrinterSetup, from_operator),
    FIELD_STRUCT(PrinterSetup, ucs, ucs_buffer_fields),
    FIELD_END,
};

static const Field printer_fields[] = {
    FIELD_STRUCT(Printer, record, record_unit_fields),
    FIELD_STRUCT(Printer, paper, paper_fields),
    FIELD_STRUCT(Printer, output, append_file_fields),
    FIELD_STRUCT(Printer, setup, setup_fields),
    FIELD_ENUM(Printer, train, train_names),
    FIELD_BOOL(Printer, data_checks_blocked),
    FIELD_BOOL(Printer, settled),
    FIELD_BOOL(Printer, after_reset),
    FIELD_NUMBER(Printer, sheets_left, -1, G_MAXINT),
    FIELD_BOOL(Printer, ran_away),
    FIELD_BUFFER(Printer, commands, MOST_COMMAND_BYTES + MOST_LINE_BYTES),
    FIELD_BUFFER(Printer, earlier_commands, MOST_COMMAND_BYTES + MOST_LINE_BYTES),
    FIELD_STRUCT(Printer, other_diskette, diskette_fields),
    FIELD_END,
};

Printer *printer_of(Device *device)
{
    return device && device->class->kind == DEVICE_PRINTER ? (Printer *)device : NULL;
}

static bool feature_active(const Printer *printer)
{
    return printer->figures.identifies && printer->setup.from_operator;
}

static bool stacker_full(const Printer *printer)
{
    return byte_log_length(&printer->paper.text) + byte_log_length(&printer->paper.sheets) >= PAPER_MOST_BYTES;
}

const char *printer_hindrance(const Printer *printer)
{
    if (append_file_behind(&printer->output))
        return "its file cannot be written; make room and press start";
    if (stacker_full(printer))
        return "the stacker is full; tear off the paper";
    if (printer->sheets_left == 0)
        return "end of forms; load more paper";
    if (printer->ran_away)
        return "the carriage ran away, as the tape lacks a channel; press start";
    return printer->record.stopped ? "stopped; press start" : NULL;
}

/* The diskette */

static char *record_name(const Printer *printer)
{
    return g_strdup_printf("%s %03X", printer->record.device.class->type, printer->record.device.address);
}

void printer_record_setup(Printer *printer)
{
    Installation *installation = printer->record.device.installation;
    g_autofree char *name = record_name(printer);
    PrinterSetup setup = printer->setup;
    /* The 1403's buffer is in its control unit, and is lost with the power. */
    if (!printer->figures.buffer_lines)
        setup.ucs = (UcsBuffer){0};
    diskette_write(&installation->diskette, DISKETTE_SETTINGS, name, setup_fields, &setup);
    installation_flush_diskette(installation);
}

bool printer_recall_setup(const Printer *printer, PrinterSetup *setup, GError **error)
{
    g_autofree char *name = record_name(printer);
    return diskette_read(&printer->record.device.installation->diskette, DISKETTE_SETTINGS, name, setup_fields, setup,
                         error);
}

void printer_find_graphics(Printer *printer)
{
    train_graphics(printer->train, &printer->setup.ucs, printer->has_ucs,
                   &printer->record.device.installation->code_page, printer->graphics);
}

/* The paper */

static bool has_print(const GByteArray *commands)
{
    for (unsigned i = 1; i < commands->len; i += 2)
        if (commands->data[i])
            return true;
    return false;
}

static void remember_command(Printer *printer, uint8_t command, const char *text)
{
    if (printer->commands->len >= MOST_COMMAND_BYTES)
        return;
    g_byte_array_append(printer->commands, &command, 1);
    g_byte_array_append(printer->commands, (const uint8_t *)text, strlen(text) + 1);
}

static void leave_page(Printer *printer, unsigned sheets)
{
    if (has_print(printer->commands))
        g_byte_array_append(g_byte_array_set_size(printer->earlier_commands, 0), printer->commands->data,
                            printer->commands->len);
    g_byte_array_set_size(printer->commands, 0);
    if (printer->sheets_left > 0)
        printer->sheets_left -= MIN(printer->sheets_left, (int)sheets);
}

GBytes *printer_last_page(const Printer *printer)
{
    const GByteArray *commands = has_print(printer->commands) ? printer->commands : printer->earlier_commands;
    return g_bytes_new(commands->data, commands->len);
}

/* A page that is come to by a skip is remembered as starting with that skip. */
void printer_advance(Printer *printer, int lines, bool skip)
{
    Paper *paper = &printer->paper;
    unsigned pages = paper_page_count(paper);
    paper_advance(paper, lines, skip);
    printer->settled |= lines > 0;
    if (paper_page_count(paper) == pages)
        return;
    leave_page(printer, paper_page_count(paper) - pages);
    uint16_t holes = printer->setup.tape.holes[paper->line - 1];
    if (skip && holes)
        remember_command(printer, (MOTION_SKIP + __builtin_ffs(holes)) << MOTION_SHIFT | OPERATION_CONTROL, "");
}

void printer_change_forms(Printer *printer, const CarriageTape *tape, bool from_operator)
{
    size_t length = byte_log_length(&printer->paper.text);
    unsigned pages = paper_page_count(&printer->paper);
    printer->setup.tape = *tape;
    printer->setup.from_operator = from_operator;
    printer->settled = true;
    paper_change_forms(&printer->paper, tape->lines, tape->lines_per_inch);
    leave_page(printer, paper_page_count(&printer->paper) - pages);
    printer_write_file(printer, length);
}

static bool file_ends_in_mid_line(const Printer *printer)
{
    g_autoptr(GBytes) end = append_file_sample(&printer->output, 1, true);
    return g_bytes_get_size(end) && !strchr("\n\f", *(const char *)g_bytes_get_data(end, NULL));
}

/* Paper that is all in a file is torn off before it fills the stacker. */
void printer_write_file(Printer *printer, size_t since)
{
    if (!printer->output.file.file_path || since == byte_log_length(&printer->paper.text))
        return;
    if (printer->new_file && file_ends_in_mid_line(printer))
        record_unit_write(&printer->record, &printer->output, "\n", 1);
    printer->new_file = false;
    g_autofree char *text = byte_log_text_from(&printer->paper.text, since);
    record_unit_write(&printer->record, &printer->output, text, strlen(text));
    if (stacker_full(printer))
        paper_tear_off(&printer->paper);
}

/* The carriage */

/* How far a command moves the forms, or -1 if it skips to a channel that the tape lacks. */
static int motion_lines(const CarriageTape *tape, int line, int motion, bool settled)
{
    if (motion <= MOTION_MOST_SPACES)
        return motion;
    if (motion == MOTION_END_OF_SHEET)
        return tape->lines - line;
    int channel = motion - MOTION_SKIP;
    if (settled && tape->holes[line - 1] & carriage_hole(channel))
        return 0;
    int distance = carriage_tape_distance(tape, line, channel);
    return distance ? distance : -1;
}

static bool moves_carriage(uint8_t command)
{
    int motion = command >> MOTION_SHIFT;
    int operation = command & OPERATION_BITS;
    if (operation != OPERATION_WRITE && operation != OPERATION_CONTROL)
        return false;
    return motion <= MOTION_MOST_SPACES || (motion > MOTION_SKIP && motion <= MOTION_SKIP + CARRIAGE_CHANNELS) ||
           (motion == MOTION_END_OF_SHEET && operation == OPERATION_CONTROL);
}

uint16_t printer_preview(GBytes *commands, const CarriageTape *tape, Paper *paper)
{
    size_t length = 0;
    const char *bytes = g_bytes_get_data(commands, &length);
    uint16_t missing = 0;
    bool settled = true;
    paper_init(paper, tape->lines, tape->lines_per_inch);
    for (size_t at = 0; at + 1 < length && moves_carriage(bytes[at]);) {
        g_autofree char *text = g_strndup(bytes + at + 1, length - at - 1);
        int motion = (uint8_t)bytes[at] >> MOTION_SHIFT;
        settled &= (bytes[at] & OPERATION_BITS) != OPERATION_WRITE;
        paper_print(paper, text);
        int lines = motion_lines(tape, paper->line, motion, settled);
        if (lines < 0)
            missing |= carriage_hole(motion - MOTION_SKIP);
        paper_advance(paper, lines < 0 ? 1 : lines, motion > MOTION_MOST_SPACES);
        settled |= lines != 0;
        at += strlen(text) + 2;
    }
    return missing;
}

/* Channels 9 and 12 are sensed in spacing, and not in skipping. */
static uint8_t sense_channels(Printer *printer, int lines)
{
    const CarriageTape *tape = &printer->setup.tape;
    uint16_t passed = 0;
    for (int i = 0; i < lines; i++)
        passed |= tape->holes[(printer->paper.line + i) % tape->lines];
    return (passed & carriage_hole(9) ? record_unit_check(&printer->record, SENSE_CHANNEL_9) : 0) |
           (passed & carriage_hole(12) ? STATUS_UNIT_EXCEPTION : 0);
}

/* A real 1403 throws paper until someone stops it. */
static uint8_t miss_channel(Printer *printer, int channel, int *lines)
{
    RecordUnit *record = &printer->record;
    *lines = 0;
    if (printer->figures.buffer_lines)
        return record_unit_check(record, feature_active(printer) ? SENSE_COMMAND_REJECT : SENSE_NO_CHANNEL_FOUND);
    *lines = RUNAWAY_SHEETS * printer->paper.lines - printer->paper.line + 1;
    printer->ran_away = true;
    installation_notify(record->device.installation,
                        "The carriage of %03X ran away: the program skipped to channel %d, in which the tape has no "
                        "hole. Punch one and load the tape, or press the printer's start key",
                        record->device.address, channel);
    return record_unit_check(record, SENSE_INTERVENTION_REQUIRED);
}

/* Gives the status for device end, and adds to the time that it all takes. */
static uint8_t move_carriage(Printer *printer, int motion, MachineTime *time)
{
    bool skip = motion > MOTION_MOST_SPACES;
    int lines = motion_lines(&printer->setup.tape, printer->paper.line, motion, printer->settled);
    uint8_t ending = skip ? 0 : sense_channels(printer, lines);
    if (lines < 0)
        ending = miss_channel(printer, motion - MOTION_SKIP, &lines);
    printer_advance(printer, lines, skip);
    if (lines)
        *time += printer->figures.first_line + (lines - 1) * printer->figures.further_line;
    return ending;
}

/* Commands */

static uint8_t print_line(Printer *printer, uint8_t command, const uint8_t *codes, size_t length)
{
    char text[MOST_LINE_BYTES];
    size_t end = 0;
    size_t inked = 0;
    bool unmatched = false;
    for (size_t i = 0; i < length; i++) {
        gunichar graphic = printer->graphics[codes[i]];
        unmatched |= !graphic;
        end += g_unichar_to_utf8(graphic ? graphic : ' ', text + end);
        inked = graphic > ' ' ? end : inked;
    }
    text[inked] = '\0';
    paper_print(&printer->paper, text);
    remember_command(printer, command, text);
    printer->settled = false;
    if (inked) {
        printer->paper.begins_run |= printer->after_reset;
        printer->after_reset = false;
    }
    bool checked = printer->has_ucs && !printer->data_checks_blocked;
    return unmatched && checked ? record_unit_check(&printer->record, SENSE_DATA_CHECK) : 0;
}

static uint8_t write_line(Printer *printer, uint8_t command)
{
    uint8_t codes[PAPER_COLUMNS];
    size_t length = device_get(&printer->record.device, codes, printer->columns);
    size_t before = byte_log_length(&printer->paper.text);
    MachineTime transfer = (MachineTime)(length + 1) * BYTE_TIME;
    MachineTime time = SECONDS(60) / printer->figures.lines_per_minute - printer->figures.first_line - transfer;
    uint8_t ending = print_line(printer, command, codes, length);
    ending |= move_carriage(printer, command >> MOTION_SHIFT, &time);
    printer_write_file(printer, before);
    return record_unit_cycle(&printer->record, transfer, time, ending);
}

bool printer_ready(const Printer *printer)
{
    return !printer_hindrance(printer);
}

MachineTime printer_print_text(Printer *printer, const char *text)
{
    size_t before = byte_log_length(&printer->paper.text);
    MachineTime time = SECONDS(60) / printer->figures.lines_per_minute - printer->figures.first_line;
    const CarriageTape *tape = &printer->setup.tape;
    bool overflow = tape->holes[printer->paper.line - 1] & carriage_hole(12) && carriage_tape_distance(tape, 1, 1);
    paper_print(&printer->paper, text);
    printer->settled = false;
    move_carriage(printer, overflow ? MOTION_SKIP + 1 : 1, &time);
    printer_write_file(printer, before);
    return time;
}

static uint8_t space_or_skip(Printer *printer, uint8_t command)
{
    size_t before = byte_log_length(&printer->paper.text);
    MachineTime time = 0;
    remember_command(printer, command, "");
    uint8_t ending = move_carriage(printer, command >> MOTION_SHIFT, &time);
    printer_write_file(printer, before);
    return time || ending ? record_unit_move(&printer->record, MAX(time, BYTE_TIME), ending) : STATUS_DONE;
}

/* The 3203 stops at the end-of-sheet code; the 5203 wants a count that fills its buffer. */
static size_t get_carriage_buffer(Printer *printer, uint8_t *codes)
{
    Device *device = &printer->record.device;
    size_t size = printer->figures.buffer_lines;
    if (!printer->figures.identifies)
        return device_get(device, codes, size);
    size_t length = 0;
    while (length < size && device_get_up_to(device, codes + length, 1) && codes[length++] <= CARRIAGE_CHANNELS)
        continue;
    device_excuse_length(device);
    return length;
}

static uint8_t load_carriage_buffer(Printer *printer)
{
    uint8_t codes[CARRIAGE_MOST_LINES];
    size_t length = get_carriage_buffer(printer, codes);
    MachineTime transfer = (MachineTime)(length + 1) * BYTE_TIME;
    CarriageTape tape = {.lines_per_inch = printer->setup.tape.lines_per_inch};
    for (size_t i = 0; i < length && !tape.lines; i++) {
        if (codes[i] > CARRIAGE_CHANNELS)
            tape.lines = (int)i + 1;
        else if (codes[i])
            tape.holes[i] = carriage_hole(codes[i]);
    }
    if (!carriage_tape_distance(&tape, 1, 1))
        return record_unit_cycle(&printer->record, transfer, 0,
                                 record_unit_check(&printer->record, SENSE_NO_CHANNEL_FOUND));
    bool same = !printer->setup.from_operator && memcmp(&tape, &printer->setup.tape, sizeof tape) == 0;
    printer_change_forms(printer, &tape, false);
    printer->settled = printer->figures.identifies;
    if (!same)
        printer_record_setup(printer);
    return record_unit_cycle(&printer->record, transfer, DISKETTE_TIME, 0);
}

static uint8_t load_ucs_buffer(Printer *printer, bool folding)
{
    UcsBuffer buffer = {.loaded = true, .folding = folding};
    device_get(&printer->record.device, buffer.codes, UCS_LENGTH);
    bool same = memcmp(&buffer, &printer->setup.ucs, sizeof buffer) == 0;
    bool on_diskette = printer->figures.buffer_lines > 0;
    printer->setup.ucs = buffer;
    printer_find_graphics(printer);
    if (on_diskette && !same)
        printer_record_setup(printer);
    return record_unit_cycle(&printer->record, UCS_LENGTH * BYTE_TIME, on_diskette ? DISKETTE_TIME : 0, 0);
}

static uint8_t sense(Printer *printer)
{
    uint8_t bytes[SENSE_BYTES] = {printer->record.sense[0]};
    if (printer_hindrance(printer))
        bytes[0] |= SENSE_INTERVENTION_REQUIRED;
    /* The 5203 has no bit for either. */
    if (printer->figures.identifies && printer->sheets_left == 0)
        bytes[2] = SENSE2_FORMS_CHECK;
    if (printer->figures.identifies && (stacker_full(printer) || append_file_behind(&printer->output)))
        bytes[3] = SENSE3_STACKER_FULL;
    bool one_byte = !printer->figures.buffer_lines || feature_active(printer);
    return device_sense(&printer->record.device, bytes, one_byte ? 1 : SENSE_BYTES);
}

static uint8_t identify(Printer *printer)
{
    uint8_t bytes[] = {0xFF, 0x31, 0x15, 0x00, 0x32, 0x03, printer->figures.lines_per_minute / 600};
    printer->record.sense[0] = 0;
    return device_sense(&printer->record.device, bytes, sizeof bytes);
}

static bool is_assigned(const Printer *printer, uint8_t command)
{
    switch (command) {
    case COMMAND_LOAD_CARRIAGE_BUFFER:
    case MOTION_END_OF_SHEET << MOTION_SHIFT | OPERATION_CONTROL:
        return printer->figures.buffer_lines > 0;
    case COMMAND_LOAD_UCS:
    case COMMAND_LOAD_UCS_FOLDING:
    case COMMAND_BLOCK_DATA_CHECK:
    case COMMAND_ALLOW_DATA_CHECK:
    case COMMAND_GATE_LOAD:
        return printer->has_ucs;
    default:
        return moves_carriage(command);
    }
}

static uint8_t execute(Printer *printer, uint8_t command)
{
    switch (command) {
    case COMMAND_LOAD_CARRIAGE_BUFFER:
        return load_carriage_buffer(printer);
    case COMMAND_LOAD_UCS:
    case COMMAND_LOAD_UCS_FOLDING:
        return load_ucs_buffer(printer, command == COMMAND_LOAD_UCS_FOLDING);
    case COMMAND_BLOCK_DATA_CHECK:
    case COMMAND_ALLOW_DATA_CHECK:
        printer->data_checks_blocked = command == COMMAND_BLOCK_DATA_CHECK;
        return STATUS_DONE;
    default:
        return ((command & OPERATION_BITS) == OPERATION_WRITE ? write_line : space_or_skip)(printer, command);
    }
}

static uint8_t start(Device *device, uint8_t command)
{
    Printer *printer = (Printer *)device;
    if (command == COMMAND_SENSE)
        return sense(printer);
    if (command == COMMAND_SENSE_IO && printer->figures.identifies)
        return identify(printer);
    if (!is_assigned(printer, command))
        return record_unit_reject(&printer->record, SENSE_COMMAND_REJECT);
    if (printer_hindrance(printer))
        return record_unit_reject(&printer->record, SENSE_INTERVENTION_REQUIRED);
    if (command == COMMAND_NO_OPERATION || command == COMMAND_GATE_LOAD)
        return STATUS_DONE;
    printer->record.sense[0] = 0;
    return execute(printer, command);
}

static uint8_t test(Device *device)
{
    Printer *printer = (Printer *)device;
    return printer_hindrance(printer) ? record_unit_check(&printer->record, SENSE_INTERVENTION_REQUIRED) : 0;
}

static void reset(Device *device)
{
    record_unit_reset(device);
    ((Printer *)device)->after_reset = true;
}

static bool restored(Device *device, GError **error)
{
    Printer *printer = (Printer *)device;
    if (printer->paper.lines != printer->setup.tape.lines || printer->paper.line > printer->paper.lines)
        return fail(error, "the paper does not agree with the carriage tape");
    printer->new_file = false;
    printer_find_graphics(printer);
    return true;
}

#define PRINTER_CLASS(name, ...)                                                                                  \
    {                                                                                                             \
        .type = name, .title = name " printer", .kind = DEVICE_PRINTER, .size = sizeof(Printer),                  \
        .figures = &(const PrinterFigures){__VA_ARGS__}, .fields = printer_fields, .keys = printer_keys,          \
        .init = printer_init, .clear = printer_clear, .start = start, .test = test, .reset = reset,               \
        .view = printer_view, .microprogram_loaded = printer_microprogram_loaded, .restored = restored,           \
        .mount = printer_mount, .unmount = printer_unmount, .export = printer_export, .control = printer_control, \
    }

const DeviceClass printer_1403_class = PRINTER_CLASS("1403", 0, 1100, MILLISECONDS(20), MILLISECONDS(3));
const DeviceClass printer_3203_class = PRINTER_CLASS("3203", 192, 1200, MILLISECONDS(16), MILLISECONDS(4), true);
const DeviceClass printer_5203_class = PRINTER_CLASS("5203", 112, 300, MILLISECONDS(30), MILLISECONDS(10));
