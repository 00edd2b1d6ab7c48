/* What the operator does to a printer: its settings, files, keys, tapes and trains. */
#include "base/text.h"
#include "devices/printer/printer_private.h"
#include "media/carriage_library.h"

const char *const printer_keys[] = {"start", "stop", "space", "restore", NULL};
static const char *const paper_names[] = {"green-bar", "plain", NULL};

TapeMisfit printer_tape_misfit(const PrinterFigures *figures, const CarriageTape *tape, int *line)
{
    *line = 0;
    if (!carriage_tape_distance(tape, 1, 1))
        return TAPE_NO_CHANNEL_1;
    if (!figures->buffer_lines)
        return TAPE_FITS;
    if (tape->lines > figures->buffer_lines)
        return TAPE_TOO_LONG;
    for (*line = 1; *line < tape->lines; ++*line)
        if (__builtin_popcount(tape->holes[*line - 1]) > 1)
            return TAPE_SHARED_LINE;
    if (tape->holes[*line - 1])
        return TAPE_HOLE_AT_END;
    *line = 0;
    return TAPE_FITS;
}

bool printer_takes_tape(const PrinterFigures *figures, const CarriageTape *tape, GError **error)
{
    int line = 0;
    switch (printer_tape_misfit(figures, tape, &line)) {
    case TAPE_NO_CHANNEL_1:
        return fail(error, "the tape has no hole in channel 1, which marks the top of the form");
    case TAPE_TOO_LONG:
        return fail(error, "the form has %d lines, and the forms control buffer holds %d", tape->lines,
                    figures->buffer_lines);
    case TAPE_SHARED_LINE:
        return fail(error, "line %d has more than one hole, and a forms control buffer holds one to a line", line);
    case TAPE_HOLE_AT_END:
        return fail(error, "line %d has a hole, and a forms control buffer needs that line for its end-of-sheet code",
                    line);
    default:
        return true;
    }
}

/* A tape is given in words, or by its name on the diskette. */
static bool find_tape(const Printer *printer, const char *text, CarriageTape *tape, GError **error)
{
    if (g_utf8_strlen(text, -1) > CARRIAGE_NAME_LENGTH)
        return carriage_tape_parse(tape, text, error);
    return carriage_library_find(&printer->record.device.installation->diskette, text, tape, error);
}

/* Settings */

/* The diskette may not have been opened yet, so a name has to wait for IMPL. */
static void check_first_tape(const Printer *printer, Settings *settings)
{
    g_autoptr(GError) error = NULL;
    CarriageTape tape;
    if (g_utf8_strlen(printer->first_tape, -1) > CARRIAGE_NAME_LENGTH &&
        (!carriage_tape_parse(&tape, printer->first_tape, &error) ||
         !printer_takes_tape(&printer->figures, &tape, &error)))
        settings_refuse(settings, "tape", "%s", error->message);
}

static void read_settings(Printer *printer, Settings *settings)
{
    static const char *const widths[] = {"96", "120", "132", NULL};
    static const int columns[] = {96, 120, PAPER_COLUMNS};
    bool strict = printer->record.device.installation->strict;
    printer->columns = PAPER_COLUMNS;
    printer->has_ucs = true;
    if (printer->figures.identifies) {
        printer->figures.lines_per_minute = 600 * (int)settings_number(settings, "model", 1, 2, 2);
    } else {
        printer->columns = columns[settings_choice(settings, "columns", widths, 2)];
        printer->has_ucs = settings_bool(settings, "ucs", true);
    }
    printer->train =
        settings_choice(settings, "train", train_names, strict && printer->figures.buffer_lines ? TRAIN_AN : TRAIN_ANY);
    printer->sheets_left = (int)settings_number(settings, "sheets", 1, G_MAXINT, -1);
    printer->paper.plain = settings_choice(settings, "paper", paper_names, 0);
    printer->first_tape = g_strdup(settings_string(settings, "tape", NULL));
    if (printer->first_tape)
        check_first_tape(printer, settings);
}

void printer_init(Device *device, Settings *settings)
{
    Printer *printer = (Printer *)device;
    printer->figures = *(const PrinterFigures *)device->class->figures;
    printer->commands = g_byte_array_new();
    printer->earlier_commands = g_byte_array_new();
    printer->settled = true;
    record_unit_init(&printer->record);
    append_file_init(&printer->output);
    printer->record.outputs[0] = &printer->output;
    diskette_init(&printer->other_diskette);
    carriage_tape_standard(&printer->setup.tape, 0);
    paper_init(&printer->paper, printer->setup.tape.lines, printer->setup.tape.lines_per_inch);
    read_settings(printer, settings);
    printer_find_graphics(printer);
}

void printer_clear(Device *device)
{
    Printer *printer = (Printer *)device;
    record_unit_clear(&printer->record);
    paper_clear(&printer->paper);
    append_file_clear(&printer->output);
    g_byte_array_unref(printer->commands);
    g_byte_array_unref(printer->earlier_commands);
    diskette_clear(&printer->other_diskette);
    g_free(printer->first_tape);
}

/* A tape that the machine file names goes before the one that the diskette remembers. */
static bool find_setup(const Printer *printer, PrinterSetup *setup, GError **error)
{
    if (!printer_recall_setup(printer, setup, error))
        return false;
    if (printer->first_tape && !find_tape(printer, printer->first_tape, &setup->tape, error))
        return false;
    return printer_takes_tape(&printer->figures, &setup->tape, error);
}

void printer_microprogram_loaded(Device *device)
{
    Printer *printer = (Printer *)device;
    g_autoptr(GError) error = NULL;
    PrinterSetup setup = {.tape = printer->setup.tape};
    printer->data_checks_blocked = false;
    if (!find_setup(printer, &setup, &error)) {
        installation_notify(device->installation, "%03X keeps its carriage tape: %s", device->address, error->message);
        return;
    }
    if (memcmp(&setup.tape, &printer->setup.tape, sizeof setup.tape) != 0)
        printer_change_forms(printer, &setup.tape, setup.from_operator);
    printer->setup = setup;
    printer_find_graphics(printer);
}

void printer_view(const Device *device, DeviceView *view)
{
    const Printer *printer = (const Printer *)device;
    const char *hindrance = printer_hindrance(printer);
    const char *file = media_file_name(&printer->output.file);
    g_autofree char *shown = g_utf8_make_valid(file, MIN(strlen(file), sizeof view->detail / 2));
    view->ready = !hindrance;
    view->needs_operator = hindrance && printer->record.wanted;
    view->loaded = *file;
    if (hindrance)
        g_snprintf(view->detail, sizeof view->detail, "Not ready: %s", hindrance);
    else
        g_snprintf(view->detail, sizeof view->detail, "%s%spage %u, line %d", shown, *file ? " · " : "",
                   paper_page_count(&printer->paper), printer->paper.line);
}

/* Files */

static void announce_if_ready(Printer *printer, bool was_ready)
{
    if (!was_ready && !printer_hindrance(printer))
        record_unit_became_ready(&printer->record);
}

static void restart(Printer *printer, bool was_ready)
{
    printer->record.stopped = false;
    printer->ran_away = false;
    announce_if_ready(printer, was_ready);
}

static bool mount_output(Printer *printer, const char *path, MediaMode mode, GError **error)
{
    bool was_ready = !printer_hindrance(printer);
    if (!record_unit_open_output(&printer->record, &printer->output, path, mode, error))
        return false;
    printer->new_file = !printer->paper.struck;
    restart(printer, was_ready);
    return true;
}

static bool mount_tape(Printer *printer, const char *path, MediaMode mode, GError **error)
{
    CarriageTape tape;
    return carriage_tape_read(&tape, path, error) &&
           (printer_load_tape(printer, &tape, error) || fail_within(error, "%s: ", path));
}

static bool mount_diskette(Printer *printer, const char *path, MediaMode mode, GError **error)
{
    if (g_strcmp0(path, printer->record.device.installation->diskette.file.file_path) == 0)
        return fail(error, "%s: it is the console's own diskette", path);
    Diskette diskette;
    diskette_init(&diskette);
    bool opened = diskette_open(&diskette, path, error);
    diskette_clear(opened ? &printer->other_diskette : &diskette);
    if (opened)
        printer->other_diskette = diskette;
    return opened;
}

bool printer_mount(Device *device, const char *path, MediaMode mode, const char *const *options, GError **error)
{
    static const char *const uses[] = {"as=output", "as=tape", "as=diskette", NULL};
    static bool (*const mounts[])(Printer *, const char *, MediaMode, GError **) = {mount_output, mount_tape,
                                                                                    mount_diskette};
    int use = 0;
    for (; options && *options; options++)
        if (!text_to_choice(*options, uses, &use, error))
            return false;
    return mounts[use]((Printer *)device, path, mode, error);
}

void printer_unmount(Device *device)
{
    Printer *printer = (Printer *)device;
    bool was_ready = !printer_hindrance(printer);
    append_file_close(&printer->output);
    announce_if_ready(printer, was_ready);
}

bool printer_export(Device *device, const char *path, GError **error)
{
    return record_units_spare(device->installation, path, error) &&
           paper_write(&((Printer *)device)->paper, path, error);
}

/* Keys */

static bool press_start(Device *device, const char *const *operands, GError **error)
{
    Printer *printer = (Printer *)device;
    bool was_ready = !printer_hindrance(printer);
    if (!record_unit_catch_up(&printer->record, &printer->output, error))
        return false;
    restart(printer, was_ready);
    return true;
}

static bool press_stop(Device *device, const char *const *operands, GError **error)
{
    ((RecordUnit *)device)->stopped = true;
    return true;
}

static bool move_by_hand(Printer *printer, int lines, bool skip)
{
    size_t before = byte_log_length(&printer->paper.text);
    printer_advance(printer, lines, skip);
    printer_write_file(printer, before);
    return true;
}

static bool press_space(Device *device, const char *const *operands, GError **error)
{
    return move_by_hand((Printer *)device, 1, false);
}

static bool press_restore(Device *device, const char *const *operands, GError **error)
{
    Printer *printer = (Printer *)device;
    return move_by_hand(printer, carriage_tape_distance(&printer->setup.tape, printer->paper.line, 1), true);
}

/* Paper, trains and tapes */

static bool tear_off(Device *device, const char *const *operands, GError **error)
{
    Printer *printer = (Printer *)device;
    bool was_ready = !printer_hindrance(printer);
    if (paper_printed_pages(&printer->paper) == paper_page_count(&printer->paper))
        move_by_hand(printer, printer->paper.lines - printer->paper.line + 1, true);
    paper_tear_off(&printer->paper);
    announce_if_ready(printer, was_ready);
    return true;
}

static bool load_forms(Device *device, const char *const *operands, GError **error)
{
    Printer *printer = (Printer *)device;
    bool was_ready = !printer_hindrance(printer);
    int64_t sheets = -1;
    if (operands[0] && !text_to_number(operands[0], 1, G_MAXINT, &sheets, error))
        return false;
    printer->sheets_left = (int)sheets;
    restart(printer, was_ready);
    return true;
}

static bool change_paper(Device *device, const char *const *operands, GError **error)
{
    int plain = 0;
    if (!text_to_choice(operands[0], paper_names, &plain, error))
        return false;
    ((Printer *)device)->paper.plain = plain;
    return true;
}

static bool change_train(Device *device, const char *const *operands, GError **error)
{
    Printer *printer = (Printer *)device;
    if (!text_to_choice(operands[0], train_names, (int *)&printer->train, error))
        return false;
    printer_find_graphics(printer);
    return true;
}

bool printer_load_tape(Printer *printer, const CarriageTape *tape, GError **error)
{
    bool was_ready = !printer_hindrance(printer);
    if (!printer_takes_tape(&printer->figures, tape, error))
        return false;
    printer_change_forms(printer, tape, true);
    printer_record_setup(printer);
    printer->ran_away = false;
    announce_if_ready(printer, was_ready);
    return true;
}

/* A script's words have lost their quotes, but one word may also be the whole tape, quotes and all. */
static bool operands_to_tape(const Printer *printer, const char *const *operands, CarriageTape *tape, GError **error)
{
    if (!operands[1])
        return find_tape(printer, operands[0], tape, error);
    g_autoptr(GString) text = g_string_new(NULL);
    for (; *operands; operands++) {
        g_autofree char *quoted = g_shell_quote(*operands);
        g_string_append_printf(text, "%s ", quoted);
    }
    return carriage_tape_parse(tape, text->str, error);
}

static bool load_tape(Device *device, const char *const *operands, GError **error)
{
    Printer *printer = (Printer *)device;
    CarriageTape tape;
    return operands_to_tape(printer, operands, &tape, error) && printer_load_tape(printer, &tape, error);
}

static bool store_tape(Device *device, const char *const *operands, GError **error)
{
    CarriageTape tape;
    if (!operands_to_tape((Printer *)device, operands, &tape, error) ||
        !carriage_library_store(&device->installation->diskette, &tape, error))
        return false;
    installation_flush_diskette(device->installation);
    return true;
}

static bool delete_tape(Device *device, const char *const *operands, GError **error)
{
    if (!carriage_library_delete(&device->installation->diskette, operands[0], error))
        return false;
    installation_flush_diskette(device->installation);
    return true;
}

bool printer_control(Device *device, const char *const *words, GError **error)
{
    static const UnitCommand commands[] = {
        {"start", "", press_start},           {"stop", "", press_stop},
        {"space", "", press_space},           {"restore", "", press_restore},
        {"tear-off", "", tear_off},           {"forms", "[SHEETS]", load_forms},
        {"paper", "KIND", change_paper},      {"train", "NAME", change_train},
        {"tape", "TAPE...", load_tape},       {"store-tape", "TAPE...", store_tape},
        {"delete-tape", "NAME", delete_tape}, {NULL},
    };
    return record_unit_control(device, commands, words, error);
}
