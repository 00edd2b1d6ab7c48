#include "stations/circuit.h"

#include "base/state.h"

#define BREAK_TIME MILLISECONDS(200)
enum { MARK = 0xFF, LEAST_BREAK_CHARACTERS = 3, MOST_BREAK_CHARACTERS = 1 << 16 };

static Station *station_at(const Circuit *circuit, unsigned index)
{
    return g_ptr_array_index(circuit->stations, index);
}

static const Field queue_fields[] = {
    FIELD_BUFFER(Station, queue, STATION_MOST_QUEUED),
    FIELD_NUMBER(Station, queue_next, 0, STATION_MOST_QUEUED),
    FIELD_NUMBER(Station, break_left, 0, MOST_BREAK_CHARACTERS),
    FIELD_END,
};

static GVariant *save_stations(const void *owner)
{
    const Circuit *circuit = owner;
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(STATE_LIST);
    for (unsigned each = 0; each < circuit->stations->len; each++) {
        Station *station = station_at(circuit, each);
        GVariantBuilder group = G_VARIANT_BUILDER_INIT(STATE_GROUP);
        state_add(&group, "sending", fields_save(queue_fields, station));
        state_add(&group, "station", fields_save(station->class->fields, station));
        state_append(&list, g_variant_builder_end(&group));
    }
    return g_variant_builder_end(&list);
}

static bool load_part(Station *station, GVariant *group, const char *name, const Field *fields, GError **error)
{
    g_autoptr(GVariant) part = state_member(group, name, NULL, error);
    return part && fields_load(fields, station, part, error);
}

static bool load_station(Station *station, GVariant *group, GError **error)
{
    if (!load_part(station, group, "sending", queue_fields, error) ||
        !load_part(station, group, "station", station->class->fields, error))
        return false;
    if (station->queue_next > station->queue->len)
        return fail(error, "has sent more than it had to send");
    return !station->class->restored || station->class->restored(station, error);
}

static bool load_stations(void *owner, GVariant *list, GError **error)
{
    Circuit *circuit = owner;
    if (!state_expect(list, STATE_LIST, error))
        return false;
    if (g_variant_n_children(list) != circuit->stations->len)
        return fail(error, "has %zu items instead of %u", g_variant_n_children(list), circuit->stations->len);
    for (unsigned i = 0; i < circuit->stations->len; i++) {
        g_autoptr(GVariant) group = state_item(list, i);
        if (!load_station(station_at(circuit, i), group, error))
            return fail_within(error, "item %u: ", i);
    }
    return true;
}

const Field circuit_fields[] = {
    FIELD_BOOL(Circuit, connected),
    FIELD_BOOL(Circuit, calling),
    FIELD_BOOL(Circuit, answering),
    FIELD_BOOL(Circuit, listening),
    FIELD_EVENT(Circuit, next_character),
    FIELD_CUSTOM("stations", save_stations, load_stations),
    FIELD_END,
};

static bool anyone_sending(const Circuit *circuit)
{
    for (unsigned each = 0; each < circuit->stations->len; each++) {
        Station *station = station_at(circuit, each);
        if (station->break_left || station_sending(station))
            return true;
    }
    return false;
}

/* Space prevails over mark, so characters sent together arrive ANDed. */
static int take_signal(Circuit *circuit)
{
    int character = MARK;
    bool space = false;
    for (unsigned each = 0; each < circuit->stations->len; each++) {
        Station *station = station_at(circuit, each);
        if (station->break_left) {
            station->break_left--;
            space = true;
        } else if (station_sending(station)) {
            character &= station->queue->data[station->queue_next++];
        }
    }
    return space ? SIGNAL_BREAK : character;
}

static void report_emptied_queues(Circuit *circuit)
{
    for (unsigned each = 0; each < circuit->stations->len; each++) {
        Station *station = station_at(circuit, each);
        if (!station->queue->len || station_sending(station))
            continue;
        station_stop_sending(station);
        if (station->class->sent)
            station->class->sent(station);
    }
}

static void carry_character(void *owner)
{
    Circuit *circuit = owner;
    if (!anyone_sending(circuit)) {
        circuit->class->quiet(circuit->owner);
        return;
    }
    /* Scheduled first, so that what a station adds from here on follows without a gap. */
    event_schedule(&circuit->next_character, circuit->character_time);
    circuit->class->received(circuit->owner, take_signal(circuit));
    report_emptied_queues(circuit);
    if (!anyone_sending(circuit)) {
        event_cancel(&circuit->next_character);
        circuit->class->quiet(circuit->owner);
    }
}

static void free_station(void *data)
{
    Station *station = data;
    station->class->clear(station);
    g_byte_array_unref(station->queue);
    g_free(station->description);
    g_free(station);
}

void circuit_init(Circuit *circuit, const CircuitClass *class, void *owner, Installation *installation,
                  uint16_t address)
{
    *circuit = (Circuit){
        .class = class,
        .owner = owner,
        .installation = installation,
        .address = address,
        .stations = g_ptr_array_new_with_free_func(free_station),
    };
    event_init(&circuit->next_character, &installation->scheduler, carry_character, circuit);
}

void circuit_clear(Circuit *circuit)
{
    g_clear_pointer(&circuit->stations, g_ptr_array_unref);
    event_cancel(&circuit->next_character);
}

/* The peer has no settings of its own, only some of the line's. */
static char *describe(Settings *settings, bool is_peer)
{
    GString *text = g_string_new(NULL);
    JsonObjectIter members;
    const char *name = NULL;
    JsonNode *value = NULL;
    json_object_iter_init_ordered(&members, settings_json(settings));
    while (json_object_iter_next_ordered(&members, &name, &value)) {
        g_autofree char *key = g_ascii_strdown(name, -1);
        g_autofree char *json = json_to_string(value, false);
        bool of_socket = g_str_equal(key, "listen") || g_str_equal(key, "connect") || g_str_equal(key, "framing");
        if (is_peer ? of_socket : !g_str_equal(key, "unit"))
            g_string_append_printf(text, "%s=%s ", key, json);
    }
    return g_string_free(text, false);
}

Station *circuit_add_station(Circuit *circuit, const StationClass *class, int unit, Settings *settings)
{
    Station *station = g_malloc0(class->size);
    *station = (Station){
        .class = class,
        .installation = circuit->installation,
        .line = circuit->address,
        .unit = unit,
        .circuit = circuit,
        .description = describe(settings, unit == PEER_UNIT),
        .queue = g_byte_array_new(),
    };
    class->init(station, settings);
    g_ptr_array_add(circuit->stations, station);
    return station;
}

Station *circuit_station(const Circuit *circuit, int unit)
{
    for (unsigned each = 0; each < circuit->stations->len; each++) {
        Station *station = station_at(circuit, each);
        if (station->unit == unit)
            return station;
    }
    return NULL;
}

void circuit_take_stations(Circuit *circuit, Circuit *from)
{
    GPtrArray *old = circuit->stations;
    circuit->stations = from->stations;
    from->stations = old;
    for (unsigned each = 0; each < circuit->stations->len; each++) {
        Station *station = station_at(circuit, each);
        Station *before = circuit_station(from, station->unit);
        unsigned place = 0;
        if (before && g_str_equal(before->description, station->description) && g_ptr_array_find(old, before, &place)) {
            circuit->stations->pdata[each] = before;
            old->pdata[place] = station;
            continue;
        }
        station->circuit = circuit;
        if (circuit->connected && station->class->connection)
            station->class->connection(station, true);
    }
}

void circuit_send(Circuit *circuit, int signal)
{
    for (unsigned each = 0; each < circuit->stations->len; each++) {
        Station *station = station_at(circuit, each);
        if (!circuit->connected)
            return;
        if (signal != SIGNAL_BREAK)
            station->class->receive(station, (uint8_t)signal);
        else if (station->class->line_break)
            station->class->line_break(station);
    }
}

void circuit_end_transmission(Circuit *circuit)
{
    for (unsigned each = 0; each < circuit->stations->len; each++) {
        Station *station = station_at(circuit, each);
        if (circuit->connected && station->class->line_idle)
            station->class->line_idle(station);
    }
}

void circuit_listen(Circuit *circuit, bool listening)
{
    circuit->listening = listening;
    for (unsigned each = 0; each < circuit->stations->len; each++) {
        Station *station = station_at(circuit, each);
        if (station_heeded(station) && station->class->line_listens)
            station->class->line_listens(station);
    }
}

void circuit_connect(Circuit *circuit, bool up)
{
    if (circuit->connected == up)
        return;
    circuit->connected = up;
    circuit->calling = up;
    event_cancel(&circuit->next_character);
    for (unsigned each = 0; each < circuit->stations->len; each++) {
        Station *station = station_at(circuit, each);
        station_stop_sending(station);
        station->break_left = 0;
        if (station->class->connection)
            station->class->connection(station, up);
    }
}

void circuit_announce_call(Circuit *circuit)
{
    for (unsigned each = 0; each < circuit->stations->len; each++) {
        Station *station = station_at(circuit, each);
        if (station->class->dialled)
            station->class->dialled(station);
    }
}

bool circuit_awaits_person(const Circuit *circuit)
{
    for (unsigned each = 0; each < circuit->stations->len; each++) {
        Station *station = station_at(circuit, each);
        if (station->class->awaits_person && station->class->awaits_person(station))
            return true;
    }
    return false;
}

Terminal *circuit_terminal(const Circuit *circuit, unsigned index)
{
    for (unsigned each = 0; each < circuit->stations->len; each++) {
        Station *station = station_at(circuit, each);
        Terminal *terminal = NULL;
        for (unsigned i = 0; station->class->terminal && (terminal = station->class->terminal(station, i)); i++) {
            if (index-- == 0)
                return terminal;
        }
    }
    return NULL;
}

Port *circuit_port(const Circuit *circuit, unsigned index)
{
    for (unsigned each = 0; each < circuit->stations->len; each++) {
        Station *station = station_at(circuit, each);
        Port *port = NULL;
        for (unsigned i = 0; station->class->port && (port = station->class->port(station, i)); i++) {
            if (index-- == 0)
                return port;
        }
    }
    return NULL;
}

void station_name_device(const Station *station, int device, char name[static 16])
{
    g_snprintf(name, 16, "%03X.%d.%d", station->line, station->unit, device);
}

static void start_carrying(Circuit *circuit)
{
    if (!event_pending(&circuit->next_character))
        event_schedule(&circuit->next_character, circuit->turnaround + circuit->character_time);
}

void station_send(Station *station, const void *characters, size_t length)
{
    if (!station_connected(station) || !length)
        return;
    if (station->queue->len + length > STATION_MOST_QUEUED) {
        g_byte_array_remove_range(station->queue, 0, station->queue_next);
        station->queue_next = 0;
    }
    g_byte_array_append(station->queue, characters, MIN(length, STATION_MOST_QUEUED - station->queue->len));
    start_carrying(station->circuit);
}

void station_send_break(Station *station)
{
    if (!station_connected(station))
        return;
    station->break_left = MAX(BREAK_TIME / station->circuit->character_time, LEAST_BREAK_CHARACTERS);
    start_carrying(station->circuit);
}

size_t station_sending(const Station *station)
{
    return station->queue->len - station->queue_next;
}

void station_stop_sending(Station *station)
{
    g_byte_array_set_size(station->queue, 0);
    station->queue_next = 0;
}

bool station_connected(const Station *station)
{
    return station->circuit->connected;
}

bool station_heeded(const Station *station)
{
    return station->circuit->connected && station->circuit->listening;
}

bool station_wanted(const Station *station)
{
    return station->circuit->connected || station->circuit->answering;
}

bool station_switched(const Station *station)
{
    return station->circuit->switched;
}

static void set_calling(Circuit *circuit, bool calling)
{
    circuit->calling = calling;
    circuit->class->calling_changed(circuit->owner);
}

void station_call(Station *station)
{
    set_calling(station->circuit, true);
}

void station_hang_up(Station *station)
{
    set_calling(station->circuit, false);
}
