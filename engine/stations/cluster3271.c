/* The 3271 cluster and the 3275 display station, as tributaries on a multipoint BSC line. */
#include "stations/bsc.h"
#include "stations/clusters.h"
#include "stations/display_ascii.h"
#include "stations/unit3270.h"

enum {
    MOST_DEVICES = 32,
    SELECTION = 0x20, /* added to the unit's address */
    GENERAL_POLL = 0x7F,
    ADDRESSING_LENGTH = 4,
    MOST_BLOCK = 256, /* with its framing characters */
    MOST_MESSAGE = 8192,
    MOST_ENQUIRIES = 15,
    REPLY_SECONDS = 3,
    CODE_ITB = 0x1F, /* the same in both codes */
    CODE_PERCENT = 0x6C,
    CODE_SLASH = 0x61,
    CODE_R = 0xD9,
};

/* The two status and sense bytes. */
enum {
    DEVICE_BUSY = 0x0800,
    UNIT_SPECIFY = 0x0400,
    DEVICE_END = 0x0200,
    TRANSMISSION_CHECK = 0x0100,
    COMMAND_REJECT = 0x20,
    INTERVENTION_REQUIRED = 0x10,
    OPERATION_CHECK = 0x01,
};

typedef enum { MODE_CONTROL, MODE_SLAVE, MODE_MASTER } Mode;
typedef enum { MESSAGE_STATUS, MESSAGE_ENTERED, MESSAGE_TEST_REQUEST, MESSAGE_READ } MessageKind;

typedef struct {
    Station station;
    int count;       /* of units, which for a 3275 include a printer that has no address */
    Unit3270 *units; /* by device address */
    uint16_t status[MOST_DEVICES];
    BscReceiver receiver;

    Mode mode;
    int device;
    bool general_poll;
    bool odd;         /* the last block of this transmission was an odd one */
    bool chained;     /* a read or write has gone before in this selection */
    BscMessage reply; /* what ENQ has a slave repeat */

    MessageKind kind;
    GByteArray *message;
    unsigned acknowledged; /* how much of it */
    int enquiries;
    Event reply_overdue;
} Cluster;

static bool is_3275(const Cluster *cluster)
{
    return cluster->station.class == &station_3275;
}

/* NULL unless it is there and switched on. */
static Unit3270 *available(const Cluster *cluster, int device)
{
    int addressable = is_3275(cluster) ? 1 : cluster->count;
    return device >= 0 && device < addressable && cluster->units[device].powered ? &cluster->units[device] : NULL;
}

/* A 3275 prints from its display's buffer. */
static Unit3270 *printer_for(const Cluster *cluster, int device)
{
    return &cluster->units[is_3275(cluster) ? cluster->count - 1 : device];
}

static bool busy(const Cluster *cluster, int device)
{
    return available(cluster, device) && printout_busy(&printer_for(cluster, device)->printout);
}

static int device_for(uint8_t code)
{
    return code == graphic_for_bits(code) && (code & 0x3F) < MOST_DEVICES ? code & 0x3F : -1;
}

static void enter_control_mode(Cluster *cluster)
{
    cluster->mode = MODE_CONTROL;
    event_cancel(&cluster->reply_overdue);
}

static void end_transmission(Cluster *cluster)
{
    bsc_send_control(&cluster->station, BSC_EOT);
    enter_control_mode(cluster);
}

static void respond(Cluster *cluster, BscMessage reply)
{
    cluster->reply = reply;
    bsc_send_control(&cluster->station, reply);
}

/* Sending */

static bool has_heading(const Cluster *cluster)
{
    return !cluster->acknowledged && (cluster->kind == MESSAGE_STATUS || cluster->kind == MESSAGE_TEST_REQUEST);
}

/* A block does not part 'set buffer address' from its address. */
static size_t block_length(const Cluster *cluster)
{
    const uint8_t *text = cluster->message->data + cluster->acknowledged;
    size_t left = cluster->message->len - cluster->acknowledged;
    size_t room = MOST_BLOCK - (has_heading(cluster) ? 5 : 2);
    if (left <= room)
        return left;
    for (size_t end = room - 2; end < room; end++)
        if (text[end] == ORDER_SET_BUFFER_ADDRESS)
            return end;
    return room;
}

/* Control codes in a buffer must not act on the line. */
static uint8_t line_code(const Cluster *cluster, uint8_t code)
{
    if (bsc_format(&cluster->station).ascii)
        return display_to_ascii(code);
    const BscControls *link = bsc_controls(bsc_format(&cluster->station));
    const uint8_t controls[] = {link->soh, link->stx, link->etx, link->etb, link->itb,
                                link->eot, link->enq, link->nak, link->syn, link->dle};
    return memchr(controls, code, sizeof controls) ? EBCDIC_BLANK : code;
}

static void send_block(Cluster *cluster)
{
    uint8_t text[MOST_BLOCK];
    size_t length = block_length(cluster);
    for (size_t i = 0; i < length; i++)
        text[i] = line_code(cluster, cluster->message->data[cluster->acknowledged + i]);
    const uint8_t heading[] = {line_code(cluster, CODE_PERCENT),
                               line_code(cluster, cluster->kind == MESSAGE_STATUS ? CODE_R : CODE_SLASH)};
    bsc_send_block(&cluster->station, &(BscBlock){
                                          .heading = has_heading(cluster) ? heading : NULL,
                                          .heading_length = sizeof heading,
                                          .text = text,
                                          .length = length,
                                          .last = cluster->acknowledged + length == cluster->message->len,
                                      });
    cluster->reply = BSC_BLOCK;
}

static void send_next_block(Cluster *cluster)
{
    cluster->mode = MODE_MASTER;
    cluster->odd = !cluster->odd;
    cluster->enquiries = 0;
    send_block(cluster);
}

static void begin_message(Cluster *cluster, MessageKind kind)
{
    cluster->kind = kind;
    cluster->acknowledged = 0;
    g_byte_array_set_size(cluster->message, 0);
    append_byte(cluster->message, graphic_for_bits(cluster->station.unit));
    append_byte(cluster->message, graphic_for_bits(cluster->device));
}

static void send_status(Cluster *cluster, uint16_t status)
{
    begin_message(cluster, MESSAGE_STATUS);
    append_byte(cluster->message, graphic_for_bits(status >> 8));
    append_byte(cluster->message, graphic_for_bits(status));
    send_next_block(cluster);
}

static void send_buffer(Cluster *cluster, MessageKind kind, bool modified)
{
    Unit3270 *unit = &cluster->units[cluster->device];
    bool test_request = modified && unit->aid == AID_TEST_REQUEST;
    begin_message(cluster, test_request ? MESSAGE_TEST_REQUEST : kind);
    size_t address_length = cluster->message->len;
    unit3270_read(unit, modified, cluster->chained, cluster->message);
    if (test_request)
        g_byte_array_remove_range(cluster->message, 0, address_length + TEST_REQUEST_HEADING);
    send_next_block(cluster);
}

/* Sends what the device has to say, if anything. */
static bool poll_device(Cluster *cluster)
{
    const Unit3270 *unit = available(cluster, cluster->device);
    uint16_t status = cluster->status[cluster->device];
    if (!cluster->general_poll)
        status |= (unit ? 0 : INTERVENTION_REQUIRED) | (busy(cluster, cluster->device) ? DEVICE_BUSY : 0);
    if (status)
        send_status(cluster, status);
    else if (unit && unit->attention)
        send_buffer(cluster, MESSAGE_ENTERED, true);
    return status || (unit && unit->attention);
}

static void poll_from(Cluster *cluster, int device)
{
    for (; device < MOST_DEVICES; device++) {
        cluster->device = device;
        if (poll_device(cluster))
            return;
        if (!cluster->general_poll)
            break;
    }
    end_transmission(cluster);
}

/* Until this, a message is sent again at the next poll. */
static void message_accepted(Cluster *cluster)
{
    if (cluster->kind == MESSAGE_STATUS)
        cluster->status[cluster->device] = 0;
    else if (available(cluster, cluster->device))
        cluster->units[cluster->device].attention = false;
}

static bool at_last_block(const Cluster *cluster)
{
    return cluster->acknowledged + block_length(cluster) == cluster->message->len;
}

static void block_acknowledged(Cluster *cluster)
{
    if (!at_last_block(cluster)) {
        cluster->acknowledged += block_length(cluster);
        send_next_block(cluster);
        return;
    }
    message_accepted(cluster);
    poll_from(cluster, cluster->general_poll ? cluster->device + 1 : MOST_DEVICES);
}

static void enquire(void *owner)
{
    Cluster *cluster = owner;
    if (cluster->enquiries == MOST_ENQUIRIES) {
        end_transmission(cluster);
        return;
    }
    cluster->enquiries++;
    respond(cluster, BSC_ENQ);
}

/* Commands. Each returns the status that stopped it, or 0. */

static uint16_t write_buffer(Cluster *cluster, Unit3270 *unit, const uint8_t *data, size_t length, bool erase)
{
    if (!unit3270_write(unit, data, length, erase, cluster->chained))
        return OPERATION_CHECK;
    cluster->chained = true;
    if (!is_3275(cluster) || !length || !(data[0] & WCC_START_PRINTER))
        return 0;
    Unit3270 *printer = printer_for(cluster, cluster->device);
    if (!printer->is_printer)
        return INTERVENTION_REQUIRED;
    unit3270_copy(printer, unit, data[0] | CCC_PROTECTED | CCC_UNPROTECTED);
    return 0;
}

static uint16_t copy_buffer(Cluster *cluster, Unit3270 *unit, const uint8_t *data, size_t length)
{
    if (is_3275(cluster))
        return COMMAND_REJECT;
    if (length < 2)
        return OPERATION_CHECK;
    const Unit3270 *from = available(cluster, device_for(data[1]));
    if (!from)
        return OPERATION_CHECK | INTERVENTION_REQUIRED;
    if (printout_busy(&from->printout))
        return OPERATION_CHECK | DEVICE_BUSY | UNIT_SPECIFY;
    if (stream_copy_is_locked(&from->buffer) || buffer_size(&from->buffer) > buffer_size(&unit->buffer))
        return OPERATION_CHECK | UNIT_SPECIFY;
    unit3270_copy(unit, from, data[0]);
    cluster->chained = false;
    return 0;
}

static uint16_t run_command(Cluster *cluster, const uint8_t *text, size_t length)
{
    Unit3270 *unit = available(cluster, cluster->device);
    if (!unit)
        return INTERVENTION_REQUIRED;
    if (length < 2 || text[0] != REMOTE_ESCAPE)
        return OPERATION_CHECK;
    if (busy(cluster, cluster->device))
        return DEVICE_BUSY | UNIT_SPECIFY;
    if (text[1] == REMOTE_ERASE_WRITE_ALTERNATE && cluster->station.installation->strict)
        return COMMAND_REJECT;
    switch (text[1]) {
    case REMOTE_WRITE:
    case REMOTE_ERASE_WRITE:
    case REMOTE_ERASE_WRITE_ALTERNATE:
        return write_buffer(cluster, unit, text + 2, length - 2, text[1] != REMOTE_WRITE);
    case REMOTE_ERASE_UNPROTECTED:
        unit3270_erase_unprotected(unit);
        cluster->chained = false;
        return 0;
    case REMOTE_COPY:
        return copy_buffer(cluster, unit, text + 2, length - 2);
    case REMOTE_READ_BUFFER:
    case REMOTE_READ_MODIFIED:
        cluster->odd = false;
        send_buffer(cluster, MESSAGE_READ, text[1] == REMOTE_READ_MODIFIED);
        return 0;
    default:
        return COMMAND_REJECT;
    }
}

/* Receiving */

/* In EBCDIC, and without ITBs. */
static GByteArray *received_text(const Cluster *cluster)
{
    const GByteArray *raw = cluster->receiver.text;
    bool ascii = bsc_format(&cluster->station).ascii;
    GByteArray *text = g_byte_array_sized_new(raw->len);
    for (unsigned i = 0; i < raw->len; i++)
        if (raw->data[i] != CODE_ITB || cluster->receiver.transparent)
            append_byte(text, ascii ? display_from_ascii(raw->data[i]) : raw->data[i]);
    return text;
}

static void take_block(Cluster *cluster)
{
    g_autoptr(GByteArray) text = received_text(cluster);
    uint16_t status = run_command(cluster, text->data, text->len);
    if (status) {
        cluster->status[cluster->device] |= status;
        end_transmission(cluster);
    } else if (cluster->mode == MODE_SLAVE) {
        cluster->odd = !cluster->odd;
        respond(cluster, busy(cluster, cluster->device) ? BSC_WACK : cluster->odd ? BSC_ACK1 : BSC_ACK0);
    }
}

/* A 3275 has written its only buffer by the time that it finds the error. */
static void refuse_block(Cluster *cluster, bool ended_by_enquiry)
{
    if (is_3275(cluster) && !ended_by_enquiry) {
        cluster->status[cluster->device] |= TRANSMISSION_CHECK;
        end_transmission(cluster);
    } else {
        respond(cluster, BSC_NAK);
    }
}

static void select_device(Cluster *cluster)
{
    if (!available(cluster, cluster->device))
        cluster->status[cluster->device] |= INTERVENTION_REQUIRED;
    cluster->mode = MODE_SLAVE;
    if (cluster->status[cluster->device])
        respond(cluster, BSC_RVI);
    else
        respond(cluster, busy(cluster, cluster->device) ? BSC_WACK : BSC_ACK0);
}

static void take_addressing(Cluster *cluster)
{
    g_autoptr(GByteArray) text = received_text(cluster);
    enter_control_mode(cluster);
    if (text->len < ADDRESSING_LENGTH)
        return;
    const uint8_t *address = text->data + text->len - ADDRESSING_LENGTH;
    bool polls = address[0] == graphic_for_bits(cluster->station.unit);
    bool selects = address[0] == graphic_for_bits(cluster->station.unit | SELECTION);
    cluster->general_poll = polls && address[2] == GENERAL_POLL;
    int device = cluster->general_poll ? 0 : device_for(address[2]);
    if (!(polls || selects) || address[0] != address[1] || address[2] != address[3] || device < 0)
        return;
    cluster->device = device;
    cluster->odd = cluster->chained = false;
    if (polls)
        poll_from(cluster, device);
    else
        select_device(cluster);
}

/* A command in answer to the last block of a message acknowledges it. */
static void take_conversational_reply(Cluster *cluster)
{
    if (at_last_block(cluster))
        message_accepted(cluster);
    cluster->mode = MODE_SLAVE;
    cluster->general_poll = cluster->odd = cluster->chained = false;
    take_block(cluster);
}

/* The earlier acknowledgement, in answer to our ENQ, means that the block never arrived. */
static bool asks_for_block_again(const Cluster *cluster, BscMessage message)
{
    BscMessage earlier = cluster->odd ? BSC_ACK0 : BSC_ACK1;
    return message == BSC_NAK || message == (cluster->reply == BSC_ENQ ? earlier : BSC_ENQ);
}

static void take_as_master(Cluster *cluster, BscMessage message)
{
    event_cancel(&cluster->reply_overdue);
    if (message == (cluster->odd ? BSC_ACK1 : BSC_ACK0)) {
        block_acknowledged(cluster);
    } else if (message == BSC_RVI) {
        message_accepted(cluster);
        end_transmission(cluster);
    } else if (message == BSC_BLOCK) {
        take_conversational_reply(cluster);
    } else if (asks_for_block_again(cluster, message)) {
        send_block(cluster);
    } else {
        cluster->enquiries = message == BSC_WACK ? 0 : cluster->enquiries;
        enquire(cluster);
    }
}

static void receive(Station *station, uint8_t character)
{
    Cluster *cluster = (Cluster *)station;
    bool in_text = cluster->receiver.coder.state < BSC_FIRST_CHECK;
    BscMessage message = bsc_receive(station, &cluster->receiver, character);
    if (event_pending(&cluster->reply_overdue))
        event_schedule(&cluster->reply_overdue, SECONDS(REPLY_SECONDS));
    if (message == BSC_NOTHING)
        return;
    if (message == BSC_EOT || message == BSC_DISCONNECT)
        enter_control_mode(cluster);
    else if (message == BSC_ENQ && cluster->receiver.text->len)
        take_addressing(cluster);
    else if (cluster->mode == MODE_MASTER)
        take_as_master(cluster, message);
    else if (cluster->mode == MODE_SLAVE && message == BSC_BLOCK)
        take_block(cluster);
    else if (cluster->mode == MODE_SLAVE && message == BSC_BAD_BLOCK)
        refuse_block(cluster, in_text);
    else if (cluster->mode == MODE_SLAVE && message == BSC_ENQ)
        respond(cluster, cluster->reply == BSC_BLOCK ? BSC_NAK : cluster->reply);
}

static void line_idle(Station *station)
{
    Cluster *cluster = (Cluster *)station;
    if (cluster->mode == MODE_SLAVE && bsc_in_text(&cluster->receiver.coder))
        refuse_block(cluster, false);
    bsc_receiver_reset(&cluster->receiver);
}

static void connection(Station *station, bool up)
{
    Cluster *cluster = (Cluster *)station;
    enter_control_mode(cluster);
    bsc_receiver_reset(&cluster->receiver);
}

static void sent(Station *station)
{
    Cluster *cluster = (Cluster *)station;
    if (cluster->mode == MODE_MASTER)
        event_schedule(&cluster->reply_overdue, SECONDS(REPLY_SECONDS));
}

/* Assembly and state */

static void unit_signal(void *owner, Unit3270 *unit, UnitSignal signal)
{
    Cluster *cluster = owner;
    uint16_t *status = &cluster->status[is_3275(cluster) ? 0 : unit - cluster->units];
    if (signal != UNIT_ATTENTION)
        *status = (*status & ~(INTERVENTION_REQUIRED | DEVICE_BUSY)) | DEVICE_END;
}

static void add_unit(Cluster *cluster, const char *type, Settings *settings)
{
    char name[16];
    station_name_device(&cluster->station, cluster->count, name);
    unit3270_init(&cluster->units[cluster->count++], cluster->station.installation, name, type, settings, unit_signal,
                  cluster);
}

static void add_listed_units(Cluster *cluster, Settings *settings)
{
    static const char *const types[] = {"3277", "3284", "3286", NULL};
    GPtrArray *list = settings_list(settings, "devices");
    if (list->len < 1 || list->len > MOST_DEVICES)
        settings_refuse(settings, "devices", "a 3271 has from 1 to %d devices", MOST_DEVICES);
    cluster->units = g_new0(Unit3270, MIN(list->len, MOST_DEVICES));
    for (unsigned i = 0; i < MIN(list->len, MOST_DEVICES); i++)
        add_unit(cluster, types[settings_choice(list->pdata[i], "type", types, 0)], list->pdata[i]);
}

static void add_counted_units(Cluster *cluster, Settings *settings)
{
    bool single = is_3275(cluster);
    int displays = (int)settings_number(settings, "displays", 1, single ? 1 : MOST_DEVICES, 1);
    int printers = (int)settings_number(settings, "printers", 0, single ? 1 : MOST_DEVICES - displays, 0);
    cluster->units = g_new0(Unit3270, displays + printers);
    while (cluster->count < displays)
        add_unit(cluster, single ? "3275" : "3277", settings);
    while (cluster->count < displays + printers)
        add_unit(cluster, single ? "3284" : "3286", settings);
}

static void init(Station *station, Settings *settings)
{
    Cluster *cluster = (Cluster *)station;
    cluster->message = g_byte_array_new();
    cluster->reply = BSC_NAK;
    bsc_receiver_init(&cluster->receiver);
    event_init(&cluster->reply_overdue, &station->installation->scheduler, enquire, cluster);
    if (!is_3275(cluster) && settings_has(settings, "devices"))
        add_listed_units(cluster, settings);
    else
        add_counted_units(cluster, settings);
}

static void clear(Station *station)
{
    Cluster *cluster = (Cluster *)station;
    for (int i = 0; i < cluster->count; i++)
        unit3270_clear(&cluster->units[i]);
    g_free(cluster->units);
    g_byte_array_unref(cluster->message);
    bsc_receiver_clear(&cluster->receiver);
    event_cancel(&cluster->reply_overdue);
}

static Terminal *terminal(Station *station, unsigned index)
{
    Cluster *cluster = (Cluster *)station;
    return index < (unsigned)cluster->count ? unit3270_terminal(&cluster->units[index]) : NULL;
}

static Port *port(Station *station, unsigned index)
{
    Cluster *cluster = (Cluster *)station;
    for (int i = 0; i < cluster->count; i++)
        if (unit3270_port(&cluster->units[i]) && index-- == 0)
            return unit3270_port(&cluster->units[i]);
    return NULL;
}

static GVariant *save_units(const void *owner)
{
    const Cluster *cluster = owner;
    return fields_save_each(unit3270_fields, cluster->units, sizeof *cluster->units, cluster->count);
}

static bool load_units(void *owner, GVariant *list, GError **error)
{
    Cluster *cluster = owner;
    return fields_load_each(unit3270_fields, cluster->units, sizeof *cluster->units, cluster->count, list, error);
}

static bool restored(Station *station, GError **error)
{
    Cluster *cluster = (Cluster *)station;
    for (int i = 0; i < cluster->count; i++)
        if (!buffer_check(&cluster->units[i].buffer, error))
            return false;
    return cluster->acknowledged <= cluster->message->len || fail(error, "has sent more than its message");
}

static const char *const mode_names[] = {"control", "slave", "master", NULL};
static const char *const kind_names[] = {"status", "entered", "test-request", "read", NULL};

static const Field cluster_fields[] = {
    FIELD_CUSTOM("units", save_units, load_units),
    FIELD_HEXES(Cluster, status),
    FIELD_STRUCT(Cluster, receiver, bsc_receiver_fields),
    FIELD_ENUM(Cluster, mode, mode_names),
    FIELD_NUMBER(Cluster, device, 0, MOST_DEVICES - 1),
    FIELD_BOOL(Cluster, general_poll),
    FIELD_BOOL(Cluster, odd),
    FIELD_BOOL(Cluster, chained),
    FIELD_NUMBER(Cluster, reply, BSC_EOT, BSC_BLOCK),
    FIELD_ENUM(Cluster, kind, kind_names),
    FIELD_BUFFER(Cluster, message, MOST_MESSAGE),
    FIELD_NUMBER(Cluster, acknowledged, 0, MOST_MESSAGE),
    FIELD_NUMBER(Cluster, enquiries, 0, MOST_ENQUIRIES),
    FIELD_EVENT(Cluster, reply_overdue),
    FIELD_END,
};

#define CLUSTER_CLASS(type_name, its_title)                                                                         \
    {                                                                                                               \
        .type = (type_name), .title = (its_title), .procedure = PROCEDURE_BSC, .multipoint = true,                  \
        .size = sizeof(Cluster), .fields = cluster_fields, .init = init, .clear = clear, .receive = receive,        \
        .line_idle = line_idle, .connection = connection, .sent = sent, .restored = restored, .terminal = terminal, \
        .port = port,                                                                                               \
    }

const StationClass station_3271 = CLUSTER_CLASS("3271", "3271 cluster");
const StationClass station_3275 = CLUSTER_CLASS("3275", "3275 display station");
