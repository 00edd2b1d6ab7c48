#include "stations/peer.h"

#include "stations/bsc.h"

typedef enum { FRAMING_HERCULES, FRAMING_LINE_IMAGE } Framing;
static const char *const framing_names[] = {"hercules", "line-image", NULL};

/* The host stops reading at the first figure; the second bounds a message that never ends. */
enum { ENOUGH_WAITING = BSC_MOST_TEXT * 2 + 16, MOST_WAITING = ENOUGH_WAITING + 8192 };
#define PATIENCE_FOR_ADDRESS MILLISECONDS(200)
#define PATIENCE_FOR_TEXT SECONDS(3)

typedef struct {
    Station station;
    Port port;
    Framing framing;
    GByteArray *waiting; /* from the socket, and not yet on the line */
    BscCoder outbound;
} Peer;

/* How far the first message in what is waiting goes. */
typedef struct {
    size_t length;
    bool complete;
    bool in_text;
    bool has_content;
} Extent;

static const Field peer_fields[] = {
    FIELD_STRUCT(Peer, port, port_fields),
    FIELD_BUFFER(Peer, waiting, MOST_WAITING),
    FIELD_STRUCT(Peer, outbound, bsc_coder_fields),
    FIELD_END,
};

static bool is_synchronous(const Peer *peer)
{
    return peer->station.class->procedure == PROCEDURE_BSC;
}

static BscEnding follow(const Peer *peer, BscCoder *coder, uint8_t byte, Extent *extent)
{
    BscFormat format = bsc_format(&peer->station);
    const BscControls *controls = bsc_controls(format);
    if (peer->framing == FRAMING_LINE_IMAGE) {
        BscStep step = bsc_decode(coder, format, byte);
        extent->has_content |= step.length > 0;
        return step.ending;
    }
    uint8_t line[BSC_MOST_ENCODED];
    BscEnding ending = BSC_GOES_ON;
    extent->has_content |= byte != controls->syn && byte != BSC_PAD && byte != BSC_CLOCK_PAD;
    bsc_encode(coder, format, byte, byte == controls->dle, line, &ending);
    return ending;
}

static Extent first_message(const Peer *peer)
{
    Extent extent = {0};
    BscCoder coder = {.state = peer->framing == FRAMING_HERCULES ? BSC_CONTROL : BSC_HUNTING};
    while (extent.length < peer->waiting->len && !extent.complete) {
        BscEnding ending = follow(peer, &coder, peer->waiting->data[extent.length++], &extent);
        extent.complete = ending != BSC_GOES_ON && ending != BSC_ENDS_INTERMEDIATE;
    }
    extent.in_text = bsc_in_text(&coder);
    return extent;
}

static void put_on_line(Peer *peer, size_t length)
{
    if (peer->framing == FRAMING_HERCULES)
        bsc_send_unchecked(&peer->station, peer->waiting->data, length);
    else
        station_send(&peer->station, peer->waiting->data, length);
    g_byte_array_remove_range(peer->waiting, 0, length);
}

/* TCP may cut a message anywhere, and a synchronous line has no gaps, so only whole messages go on it. They wait for a
 * command that receives, because the two machines do not share a clock. */
static void release(Station *station)
{
    Peer *peer = (Peer *)station;
    if (!peer->waiting->len || station_sending(station) || !station_connected(station))
        return;
    if (!is_synchronous(peer)) {
        put_on_line(peer, peer->waiting->len);
        return;
    }
    if (!station_heeded(station))
        return;
    Extent extent = first_message(peer);
    bool due = extent.complete || extent.length >= ENOUGH_WAITING;
    if (due)
        put_on_line(peer, extent.length);
    port_set_timer(&peer->port, due || !extent.has_content ? 0
                                : extent.in_text           ? PATIENCE_FOR_TEXT
                                                           : PATIENCE_FOR_ADDRESS);
}

/* Hercules leaves the ENQ out of a poll. Anything else that stops short goes as it is, and times the read out. */
static void message_stopped_short(Port *port)
{
    Peer *peer = port->owner;
    Extent extent = first_message(peer);
    if (!is_synchronous(peer) || extent.complete || !extent.has_content)
        return;
    if (peer->framing == FRAMING_HERCULES && !extent.in_text)
        g_byte_array_append(peer->waiting, &bsc_controls(bsc_format(&peer->station))->enq, 1);
    put_on_line(peer, peer->waiting->len);
}

static void opened(Port *port)
{
    Peer *peer = port->owner;
    g_byte_array_set_size(peer->waiting, 0);
    station_call(&peer->station);
}

static void received(Port *port, const uint8_t *bytes, size_t length)
{
    Peer *peer = port->owner;
    g_byte_array_append(peer->waiting, bytes, MIN(length, MOST_WAITING - peer->waiting->len));
    release(&peer->station);
}

/* What the peer said before it hung up is still delivered, if the program is there to read it. */
static void hang_up_if_gone(Station *station)
{
    Peer *peer = (Peer *)station;
    if (peer->port.connected || station_sending(station))
        return;
    g_byte_array_set_size(peer->waiting, 0);
    port_set_timer(&peer->port, 0);
    station_hang_up(station);
}

static void closed(Port *port)
{
    hang_up_if_gone(port->owner);
}

static void sent(Station *station)
{
    release(station);
    hang_up_if_gone(station);
}

static bool ready(const Port *port)
{
    const Peer *peer = port->owner;
    return port->connected ? peer->waiting->len < ENOUGH_WAITING : station_wanted(&peer->station);
}

static void init(Station *station, Settings *settings)
{
    static const PortClass port_class = {opened, received, closed, message_stopped_short, ready};
    Peer *peer = (Peer *)station;
    char name[16];
    g_snprintf(name, sizeof name, "%03X.peer", station->line);
    port_init(&peer->port, &port_class, peer, name, settings);
    peer->waiting = g_byte_array_new();
    peer->framing = is_synchronous(peer)
                        ? (Framing)settings_choice(settings, "framing", framing_names, FRAMING_HERCULES)
                        : FRAMING_LINE_IMAGE;
}

static void clear(Station *station)
{
    Peer *peer = (Peer *)station;
    port_clear(&peer->port);
    g_byte_array_unref(peer->waiting);
}

static void receive(Station *station, uint8_t character)
{
    Peer *peer = (Peer *)station;
    if (peer->framing == FRAMING_LINE_IMAGE) {
        port_send(&peer->port, &character, 1);
        return;
    }
    BscState before = peer->outbound.state;
    BscStep step = bsc_decode(&peer->outbound, bsc_format(station), character);
    if (before == BSC_TRANSPARENT_DLE && step.length == 1)
        port_send(&peer->port, step.bytes, 1); /* a data DLE stays doubled */
    port_send(&peer->port, step.bytes, step.length);
}

static void line_idle(Station *station)
{
    ((Peer *)station)->outbound = (BscCoder){0};
}

static void connection(Station *station, bool up)
{
    Peer *peer = (Peer *)station;
    line_idle(station);
    if (up) {
        release(station);
    } else {
        g_byte_array_set_size(peer->waiting, 0);
        port_hang_up(&peer->port);
    }
}

static bool awaits_person(const Station *station)
{
    return ((const Peer *)station)->port.connected || station->circuit->answering;
}

static Port *port_at(Station *station, unsigned index)
{
    return index == 0 ? &((Peer *)station)->port : NULL;
}

#define PEER_CLASS(kind)                                                                                  \
    {                                                                                                     \
        .type = "peer", .title = "socket", .procedure = (kind), .multipoint = true, .size = sizeof(Peer), \
        .fields = peer_fields, .init = init, .clear = clear, .receive = receive, .line_idle = line_idle,  \
        .connection = connection, .line_listens = release, .sent = sent, .awaits_person = awaits_person,  \
        .port = port_at,                                                                                  \
    }

Station *peer_attach(Circuit *circuit, Procedure procedure, Settings *settings)
{
    static const StationClass synchronous = PEER_CLASS(PROCEDURE_BSC);
    static const StationClass start_stop = PEER_CLASS(PROCEDURE_IBM_1);
    if (!settings_has(settings, "listen") && !settings_has(settings, "connect"))
        return NULL;
    return circuit_add_station(circuit, procedure == PROCEDURE_BSC ? &synchronous : &start_stop, PEER_UNIT, settings);
}
