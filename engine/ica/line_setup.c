/* A line as it is installed: its keys in the machine file, its mode, and its views. */
#include "ica/line_private.h"
#include "stations/peer.h"

#define MODEM_TURNAROUND MILLISECONDS(25)
#define NEW_SYNC_TURNAROUND MILLISECONDS(8.5)

enum {
    FIRST_START_STOP_ADDRESS = 0x20,
    FIRST_BSC_ADDRESS = 0x30,
    HIGH_SPEED_ADDRESS = 0x34,
    HIGH_SPEED = 50000,
    INTERNAL_CLOCK_SPEED = 1200,
    LOWEST_SPEED = 45,
    HIGHEST_SPEED = 230400,
};

const char *const line_procedure_names[] = {
    "bsc", "ibm-1", "ibm-2", "telegraph-1", "telegraph-2", "world-trade", "2848", NULL,
};

static const LineProcedure *const procedures[PROCEDURE_COUNT] = {
    &bsc_procedure,         &ibm_1_procedure,       &ibm_2_procedure,   &telegraph_1_procedure,
    &telegraph_2_procedure, &world_trade_procedure, &display_procedure,
};

bool line_address_is_standard(uint16_t address, bool start_stop)
{
    if (start_stop)
        return address >= FIRST_START_STOP_ADDRESS && address < FIRST_BSC_ADDRESS;
    return (address >= FIRST_BSC_ADDRESS && address <= HIGH_SPEED_ADDRESS) || address == 0x36;
}

static bool is_start_stop(const Line *line)
{
    return line->device.class == &start_stop_line_class;
}

static const StationClass *read_station_type(Settings *settings)
{
    g_autoptr(GError) error = NULL;
    const StationClass *class = station_type_find(settings_string(settings, "type", ""), &error);
    if (!class)
        settings_refuse(settings, "type", "%s", error->message);
    return class;
}

/* A start/stop line that does not name its procedure has that of its first station. */
static Procedure read_procedure(const Line *line, Settings *settings, GPtrArray *stations)
{
    if (!is_start_stop(line))
        return PROCEDURE_BSC;
    const StationClass *first = stations->len ? read_station_type(g_ptr_array_index(stations, 0)) : NULL;
    Procedure usual = first && first->procedure != PROCEDURE_BSC ? first->procedure : PROCEDURE_IBM_1;
    return 1 + settings_choice(settings, "procedure", line_procedure_names + 1, (int)usual - 1);
}

static void add_station(Line *line, Settings *settings, unsigned place, bool alone)
{
    const StationClass *class = read_station_type(settings);
    int unit = (int)settings_number(settings, "unit", 0, STATION_MOST_UNITS - 1, MIN(place, STATION_MOST_UNITS - 1));
    if (!class)
        return;
    if (class->procedure != line->procedure)
        settings_refuse(settings, "type", "a %s needs a line with %s, and this has %s", class->title,
                        procedures[class->procedure]->title, line->class->title);
    else if (circuit_station(&line->circuit, unit))
        settings_refuse(settings, "unit", "the line already has a unit %d; give this station another", unit);
    else if (!class->multipoint && !alone)
        settings_refuse(settings, "type", "a %s has no address, so it needs a line to itself", class->title);
    else
        circuit_add_station(&line->circuit, class, unit, settings);
}

static void check_strictly(const Line *line, Settings *settings)
{
    double highest = line->device.address == HIGH_SPEED_ADDRESS ? HIGH_SPEED : line->class->highest_speed;
    if (line->modem_speed < line->class->lowest_speed || line->modem_speed > highest)
        settings_refuse(settings, "speed", "on a strict machine this line runs at %g to %g bits a second",
                        line->class->lowest_speed, highest);
}

/* Unless the machine is strict, a line starts as programs written for a 2703 expect to find it. */
static LineMode usual_mode(const Line *line)
{
    LineMode mode = line_mode_default();
    if (line->device.installation->strict)
        return mode;
    const GPtrArray *stations = line->circuit.stations;
    const Station *only = stations->len == 1 ? g_ptr_array_index(stations, 0) : NULL;
    const Port *port = circuit_port(&line->circuit, 0);
    bool point_to_point = only && (only->unit == PEER_UNIT || !only->class->multipoint);
    mode.options[OPTION_SWITCHED] = point_to_point && port && port->number;
    mode.options[OPTION_SUPPRESS_UNIT_EXCEPTION] = only && g_str_equal(only->class->type, "2741");
    mode.options[OPTION_READ_INTERRUPT] = true;
    mode.options[OPTION_WRITE_INTERRUPT] = true;
    mode.options[OPTION_TRANSPARENT] = true;
    for (LineOption option = 0; option < OPTION_COUNT; option++)
        mode.options[option] &= line_option_applies(option, line->procedure);
    return mode;
}

static void read_call_unit(Line *line, Settings *settings)
{
    if (!(line->class->operations & 1 << OPERATION_DIAL))
        return;
    line->auto_call = settings_bool(settings, "auto-call", !line->device.installation->strict);
    line->number = g_strdup(settings_string(settings, "number", NULL));
    const char *number = line->number;
    if (number && (!*number || strlen(number) > LINE_MOST_DIGITS || strspn(number, "0123456789") != strlen(number)))
        settings_refuse(settings, "number", "expected from 1 to %d decimal digits", LINE_MOST_DIGITS);
}

void line_read_settings(Line *line, Settings *settings)
{
    GPtrArray *stations = settings_list(settings, "stations");
    line->procedure = read_procedure(line, settings, stations);
    line->class = procedures[line->procedure];
    line->modem_speed = settings_real(settings, "speed", LOWEST_SPEED, HIGHEST_SPEED, line->class->speed);
    line_mode_changed(line);
    read_call_unit(line, settings);
    bool has_peer = peer_attach(&line->circuit, line->procedure, settings);
    for (unsigned i = 0; i < stations->len; i++)
        add_station(line, g_ptr_array_index(stations, i), i, stations->len == 1 && !has_peer);
    line->installed = usual_mode(line);
    line_mode_from_settings(&line->installed, line->procedure, settings_object(settings, "modes"));
    if (line->device.installation->strict)
        check_strictly(line, settings);
}

bool line_has_internal_clock(const Line *line)
{
    return line->modem_speed <= INTERNAL_CLOCK_SPEED || line->mode.clock >= CLOCK_600;
}

/* Only the modems from 2,400 to 9,600 bits a second have a second speed. */
static double speed_in_effect(const Line *line)
{
    LineClock clock = line->procedure == PROCEDURE_BSC ? line->mode.clock : CLOCK_MODEM;
    if (clock >= CLOCK_600)
        return clock == CLOCK_600 ? INTERNAL_CLOCK_SPEED / 2 : INTERNAL_CLOCK_SPEED;
    bool halved = clock == CLOCK_HALF_SPEED && line->modem_speed >= 2400 && line->modem_speed <= 9600;
    return halved ? line->modem_speed / 2 : line->modem_speed;
}

void line_mode_changed(Line *line)
{
    Circuit *circuit = &line->circuit;
    circuit->character_time = SECONDS(line->class->bits / speed_in_effect(line));
    circuit->turnaround = line_option(line, OPTION_NEW_SYNC) ? NEW_SYNC_TURNAROUND : MODEM_TURNAROUND;
    circuit->switched = line_option(line, OPTION_SWITCHED);
    circuit->format = (BscFormat){line_option(line, OPTION_ASCII), line_option(line, OPTION_TRANSPARENT)};
}

void line_load_mode(Line *line)
{
    Installation *installation = line->device.installation;
    g_autoptr(GError) error = NULL;
    line->mode = line->installed;
    if (!line_mode_load(&installation->diskette, line->device.address, &line->mode, &error))
        installation_notify(installation, "Line %03X has its usual modes, because those stored are damaged: %s",
                            line->device.address, error->message);
    line_mode_changed(line);
    modem_update(line);
}

bool line_refit(Device *device, Device *model, GError **error)
{
    Line *line = (Line *)device, *wanted = (Line *)model;
    if (wanted->procedure != line->procedure)
        return fail(error, "line %03X cannot change its procedure; detach it and attach another", device->address);
    bool modes_differ = line_mode_differences(&line->installed, &wanted->installed, line->procedure);
    line->modem_speed = wanted->modem_speed;
    line->auto_call = wanted->auto_call;
    line->installed = wanted->installed;
    g_free(line->number);
    line->number = g_steal_pointer(&wanted->number);
    circuit_take_stations(&line->circuit, &wanted->circuit);
    if (modes_differ && !line->enabled)
        line_load_mode(line);
    line_mode_changed(line);
    circuit_listen(&line->circuit, line->circuit.listening);
    return true;
}

LineView line_view(const Device *device)
{
    const Line *line = (const Line *)device;
    LineView view = {
        .procedure = line->procedure,
        .title = line->class->title,
        .modem_speed = line->modem_speed,
        .speed = speed_in_effect(line),
        .installed = line->installed,
        .stored = line->installed,
        .in_effect = line->mode,
        .circuit = &line->circuit,
        .trace = &line->trace,
        .fault = line->fault,
        .spoilers = {line->spoilers[LINE_OUT], line->spoilers[LINE_IN]},
        .test_state = line->test_state,
        .test_title = inline_test_title(line),
    };
    line_mode_load(&device->installation->diskette, device->address, &view.stored, NULL);
    return view;
}

static const char *activity(const Line *line)
{
    if (line->test_state == INLINE_RUNNING)
        return "inline test running";
    if (line->fault == FAULT_DROPPED)
        return "line dropped";
    if (line->operation == OPERATION_DIAL || line->operation == OPERATION_DIAL_ANSWER)
        return "dialling";
    if (line->circuit.connected)
        return "connected";
    if (line->operation == OPERATION_ENABLE)
        return "waiting for a call";
    if (line->circuit.calling && line_option(line, OPTION_SWITCHED))
        return "ringing";
    return line->enabled ? "hung up" : "not enabled by the program";
}

void line_describe(const Device *device, DeviceView *view)
{
    const Line *line = (const Line *)device;
    const GPtrArray *stations = line->circuit.stations;
    g_autofree char *far_end = stations->len == 1 ? g_strdup(((const Station *)stations->pdata[0])->class->title)
                                                  : g_strdup_printf("%u stations", stations->len);
    g_snprintf(view->detail, sizeof view->detail, "%s · %g bit/s · %s", far_end, speed_in_effect(line), activity(line));
    view->ready = line->circuit.connected;
    view->needs_operator = line->enabled && line->fault == FAULT_DROPPED;
}
