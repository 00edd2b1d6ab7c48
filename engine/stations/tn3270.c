#include "stations/tn3270.h"

enum { MOST_RECORD = 8192, MOST_SUBNEGOTIATION = 128, MOST_TYPES = 8, NEGOTIATION_SECONDS = 5 };

/* What we ask for, in order. The terminal type comes first, and the rest once it is known to be a 3270's. */
static const struct {
    uint8_t option, request, consent, refusal;
} needs[] = {
    {TELOPT_TTYPE, DO, WILL, WONT},  {TELOPT_EOR, DO, WILL, WONT},    {TELOPT_EOR, WILL, DO, DONT},
    {TELOPT_BINARY, DO, WILL, WONT}, {TELOPT_BINARY, WILL, DO, DONT},
};
enum { NEED_TYPE = 0, ALL_NEEDS = (1 << G_N_ELEMENTS(needs)) - 1, TYPE_KNOWN = ALL_NEEDS + 1 };

const Field tn3270_fields[] = {
    FIELD_STRUCT(Tn3270, port, port_fields),
    FIELD_STRUCT(Tn3270, reader, telnet_reader_fields),
    FIELD_HEX(Tn3270, asked),
    FIELD_HEX(Tn3270, agreed),
    FIELD_NUMBER(Tn3270, types_refused, 0, MOST_TYPES),
    FIELD_BOOL(Tn3270, ready),
    FIELD_BUFFER(Tn3270, record, MOST_RECORD),
    FIELD_BUFFER(Tn3270, subnegotiation, MOST_SUBNEGOTIATION),
    FIELD_END,
};

static void forget_client(Tn3270 *client)
{
    bool was_ready = client->ready;
    client->reader = (TelnetReader){0};
    client->asked = client->agreed = 0;
    client->types_refused = 0;
    client->ready = false;
    g_byte_array_set_size(client->record, 0);
    g_byte_array_set_size(client->subnegotiation, 0);
    port_set_timer(&client->port, 0);
    if (was_ready)
        client->class->connection(client->owner, false);
}

static void dismiss(Tn3270 *client)
{
    static const char reason[] = "This is an IBM 3270 display. Connect with a TN3270 client, such as x3270.\r\n";
    if (!client->ready)
        port_send(&client->port, reason, strlen(reason));
    port_hang_up(&client->port);
    forget_client(client);
}

static void ask(Tn3270 *client, unsigned need)
{
    if (!(client->asked & 1 << need))
        port_send(&client->port, (uint8_t[]){IAC, needs[need].request, needs[need].option}, 3);
    client->asked |= 1 << need;
}

static void ask_for_type(Tn3270 *client)
{
    port_send(&client->port, (uint8_t[]){IAC, SB, TELOPT_TTYPE, TELQUAL_SEND, IAC, SE}, 6);
}

static void agree(Tn3270 *client, uint8_t bit)
{
    client->agreed |= bit;
    if (client->ready || client->agreed != (ALL_NEEDS | TYPE_KNOWN))
        return;
    client->ready = true;
    port_set_timer(&client->port, 0);
    client->class->connection(client->owner, true);
}

static void negotiate(Tn3270 *client, uint8_t verb, uint8_t option)
{
    for (unsigned need = 0; need < G_N_ELEMENTS(needs); need++) {
        if (option != needs[need].option || (verb != needs[need].consent && verb != needs[need].refusal))
            continue;
        if (verb == needs[need].refusal) {
            dismiss(client);
        } else if (!(client->agreed & 1 << need)) {
            ask(client, need);
            if (need == NEED_TYPE)
                ask_for_type(client);
            agree(client, 1 << need);
        }
        return;
    }
    if (verb == WILL || verb == DO)
        port_send(&client->port, (uint8_t[]){IAC, verb == WILL ? DONT : WONT, option}, 3);
}

/* Every model shows 24 lines of 80 columns after a plain 'erase/write'. */
static bool is_display_type(const char *type)
{
    return g_ascii_strncasecmp(type, "IBM-327", 7) == 0 || g_ascii_strncasecmp(type, "IBM-317", 7) == 0 ||
           g_ascii_strncasecmp(type, "IBM-DYNAMIC", 11) == 0;
}

static void end_subnegotiation(Tn3270 *client)
{
    const GByteArray *sub = client->subnegotiation;
    if (sub->len < 2 || sub->data[0] != TELOPT_TTYPE || sub->data[1] != TELQUAL_IS || client->agreed & TYPE_KNOWN)
        return;
    g_autofree char *type = g_strndup((const char *)sub->data + 2, sub->len - 2);
    if (is_display_type(type)) {
        for (unsigned need = 0; need < G_N_ELEMENTS(needs); need++)
            ask(client, need);
        agree(client, TYPE_KNOWN);
    } else if (++client->types_refused < MOST_TYPES) {
        ask_for_type(client); /* a client that has a list offers the next */
    } else {
        dismiss(client);
    }
}

static void collect(Tn3270 *client, GByteArray *bytes, size_t most, uint8_t byte)
{
    if (bytes->len < most)
        g_byte_array_append(bytes, &byte, 1);
    else
        dismiss(client);
}

/* Text before 3270 mode means some other kind of client. */
static void take_data(Tn3270 *client, uint8_t byte)
{
    collect(client, client->record, client->ready ? MOST_RECORD : 0, byte);
}

static void take_command(Tn3270 *client, uint8_t command)
{
    if (command == SB) {
        g_byte_array_set_size(client->subnegotiation, 0);
    } else if (command == EOR && client->record->len) {
        client->class->record(client->owner, client->record->data, client->record->len);
        g_byte_array_set_size(client->record, 0);
    }
}

static void take(Tn3270 *client, uint8_t byte)
{
    TelnetToken token = telnet_read(&client->reader, byte);
    if (token == TELNET_DATA)
        take_data(client, byte);
    else if (token == TELNET_COMMAND)
        take_command(client, byte);
    else if (token == TELNET_OPTION)
        negotiate(client, client->reader.verb, byte);
    else if (token == TELNET_SUB_DATA)
        collect(client, client->subnegotiation, MOST_SUBNEGOTIATION, byte);
    else if (token == TELNET_SUB_END)
        end_subnegotiation(client);
}

static void opened(Port *port)
{
    ask(port->owner, NEED_TYPE);
    port_set_timer(port, SECONDS(NEGOTIATION_SECONDS));
}

static void received(Port *port, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length && port->connected; i++)
        take(port->owner, bytes[i]);
}

static void closed(Port *port)
{
    forget_client(port->owner);
}

static void timed_out(Port *port)
{
    dismiss(port->owner);
}

void tn3270_init(Tn3270 *client, const Tn3270Class *class, void *owner, const char *name, Settings *settings)
{
    static const PortClass port_class = {opened, received, closed, timed_out};
    *client = (Tn3270){
        .class = class,
        .owner = owner,
        .record = g_byte_array_new(),
        .subnegotiation = g_byte_array_new(),
    };
    if (settings)
        port_init(&client->port, &port_class, client, name, settings);
}

void tn3270_clear(Tn3270 *client)
{
    port_clear(&client->port);
    g_clear_pointer(&client->record, g_byte_array_unref);
    g_clear_pointer(&client->subnegotiation, g_byte_array_unref);
}

void tn3270_send(Tn3270 *client, const GByteArray *record)
{
    if (!client->ready)
        return;
    for (unsigned i = 0; i < record->len; i++)
        port_send(&client->port, (uint8_t[]){record->data[i], IAC}, record->data[i] == IAC ? 2 : 1);
    port_send(&client->port, (uint8_t[]){IAC, EOR}, 2);
}
