/* What an operator or a script can do to a line: `unit ADDRESS WORD...`. */
#include "base/files.h"
#include "base/text.h"
#include "ica/line_private.h"

const char *const line_fault_names[] = {
    "none",      "dropped",       "no-clear-to-send", "no-carrier", "stuck-modem",
    "open-line", "call-unit-off", "equipment",        "overrun",    NULL,
};

typedef const char *const *Words;

static bool store(Line *line, Words words, GError **error)
{
    Installation *installation = line->device.installation;
    LineMode mode = line_view(&line->device).stored;
    if (!line_mode_from_words(&mode, line->procedure, words, error))
        return false;
    line_mode_store(&installation->diskette, line->device.address, line->procedure == PROCEDURE_WORLD_TRADE, &mode);
    installation_flush_diskette(installation);
    return true;
}

static bool forget(Line *line, G_GNUC_UNUSED Words words, G_GNUC_UNUSED GError **error)
{
    line_mode_erase(&line->device.installation->diskette, line->device.address);
    installation_flush_diskette(line->device.installation);
    return true;
}

static bool apply(Line *line, G_GNUC_UNUSED Words words, G_GNUC_UNUSED GError **error)
{
    line_load_mode(line);
    return true;
}

static bool set_calling(Line *line, bool calling, GError **error)
{
    if (!line_option(line, OPTION_SWITCHED))
        return fail(error, "line %03X is leased, so it has no calls", line->device.address);
    line->circuit.calling = calling;
    modem_update(line);
    return true;
}

static bool call(Line *line, G_GNUC_UNUSED Words words, GError **error)
{
    return set_calling(line, true, error);
}

static bool hang_up(Line *line, G_GNUC_UNUSED Words words, GError **error)
{
    return set_calling(line, false, error);
}

static bool fault(Line *line, Words words, GError **error)
{
    int choice = 0;
    if (!text_to_choice(words[0], line_fault_names, &choice, error))
        return false;
    bool was_open = line->fault == FAULT_OPEN_LINE;
    line->fault = choice;
    line_trace_note(&line->trace, &line->circuit, "Fault set: %s", line_fault_names[choice]);
    modem_update(line);
    if (line->fault == FAULT_OPEN_LINE && line->circuit.connected && line->procedure != PROCEDURE_BSC)
        line->class->received(line, SIGNAL_BREAK);
    else if (was_open)
        line->class->quiet(line);
    if (line->operation != OPERATION_NONE && line_fault_strikes(line, FAULT_EQUIPMENT))
        line_end_with_sense(line, SENSE_EQUIPMENT_CHECK);
    else if (line_transmitting(line) && line->class->has_modem && line->fault == FAULT_NO_CLEAR_TO_SEND)
        line_end_with_sense(line, SENSE_INTERVENTION_REQUIRED);
    return true;
}

static bool spoil(Line *line, Words words, GError **error)
{
    enum { BOTH = 2, NONE };
    static const char *const ways[] = {"out", "in", "both", "none", NULL};
    int way = 0;
    int64_t every = 0;
    if (!text_to_choice(words[0], ways, &way, error) ||
        (words[1] && !text_to_number(words[1], 1, MOST_BLOCKS_BETWEEN_FAULTS, &every, error)))
        return false;
    for (int direction = LINE_OUT; direction <= LINE_IN; direction++) {
        Spoiler *spoiler = &line->spoilers[direction];
        if (way == NONE)
            *spoiler = (Spoiler){.spoiled = spoiler->spoiled};
        else if (way == direction || way == BOTH)
            *spoiler = (Spoiler){(int)every, (int)MAX(every, 1), spoiler->spoiled};
    }
    return true;
}

static bool test(Line *line, Words words, GError **error)
{
    return inline_test_request(line, words[0], error);
}

static bool station(Line *line, Words words, GError **error)
{
    int64_t unit = 0;
    if (!text_to_number(words[0], 0, STATION_MOST_UNITS - 1, &unit, error))
        return false;
    Station *found = circuit_station(&line->circuit, (int)unit);
    if (!found)
        return fail(error, "line %03X has no unit %d", line->device.address, (int)unit);
    if (!found->class->control)
        return fail(error, "a %s takes no commands; use its terminal", found->class->title);
    return found->class->control(found, words + 1, error);
}

static const struct {
    const char *name;
    const char *usage;
    unsigned least, most;
    bool (*perform)(Line *line, Words words, GError **error);
} verbs[] = {
    {"store", " KEY=VALUE...", 1, UINT_MAX, store},
    {"forget", "", 0, 0, forget},
    {"apply", "", 0, 0, apply},
    {"call", "", 0, 0, call},
    {"hang-up", "", 0, 0, hang_up},
    {"fault", " NAME", 1, 1, fault},
    {"spoil", " in|out|both|none [EVERY]", 1, 2, spoil},
    {"test", " attachment|modem|line", 1, 1, test},
    {"station", " UNIT WORD...", 2, UINT_MAX, station},
};

bool line_control(Device *device, const char *const *words, GError **error)
{
    unsigned count = g_strv_length((char **)words) - 1;
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(verbs); i++) {
        g_string_append_printf(names, "%s%s", i ? ", " : "", verbs[i].name);
        if (g_ascii_strcasecmp(words[0], verbs[i].name) != 0)
            continue;
        if (count < verbs[i].least || count > verbs[i].most)
            return fail(error, "expected: %s%s", verbs[i].name, verbs[i].usage);
        return verbs[i].perform((Line *)device, words + 1, error);
    }
    return fail(error, "\"%s\" is not one of: %s", words[0], names->str);
}

static Station *station_with_media(const Device *device)
{
    const GPtrArray *stations = ((const Line *)device)->circuit.stations;
    for (unsigned i = 0; i < stations->len; i++) {
        Station *each = g_ptr_array_index(stations, i);
        if (each->class->mount)
            return each;
    }
    return NULL;
}

bool line_mount(Device *device, const char *path, MediaMode mode, const char *const *options, GError **error)
{
    Station *found = station_with_media(device);
    if (!found)
        return fail(error, "line %03X has no station with a card reader", device->address);
    return found->class->mount(found, path, options, error);
}

void line_unmount(Device *device)
{
    Station *found = station_with_media(device);
    if (found)
        found->class->unmount(found);
}

bool line_export(Device *device, const char *path, GError **error)
{
    Line *line = (Line *)device;
    Station *found = station_with_media(device);
    if (found && !g_str_has_suffix(path, ".trace"))
        return found->class->export(found, path, error);
    g_autofree char *listing = line_trace_listing(&line->trace, line->procedure, &device->installation->code_page);
    return file_replace(path, listing, strlen(listing), error);
}
