#include "base/port.h"

#include "base/text.h"

const Field port_fields[] = {
    FIELD_BOOL(Port, connected),
    FIELD_TIME(Port, timer),
    FIELD_TIME(Port, timer_serial),
    FIELD_END,
};

void port_init(Port *port, const PortClass *class, void *owner, const char *name, Settings *settings)
{
    *port = (Port){.class = class, .owner = owner, .outgoing = g_byte_array_new()};
    g_strlcpy(port->name, name, sizeof port->name);
    if (!settings)
        return;
    port->calls = settings_has(settings, "connect");
    if (settings_has(settings, "listen") && port->calls)
        settings_refuse(settings, "connect", "give either \"listen\" or \"connect\", not both");

    const char *key = port->calls ? "connect" : "listen";
    const char *place = settings_string(settings, key, NULL);
    const char *colon = place ? strrchr(place, ':') : NULL;
    port->host = colon && colon > place ? g_strndup(place, colon - place) : g_strdup("127.0.0.1");
    int64_t number = 0;
    if (place && !text_to_number(colon ? colon + 1 : place, 1, UINT16_MAX, &number, NULL))
        settings_refuse(settings, key, "\"%s\" is not PORT or HOST:PORT, with a port from 1 to 65535", place);
    port->number = (int)number;
}

void port_clear(Port *port)
{
    g_clear_pointer(&port->host, g_free);
    g_clear_pointer(&port->outgoing, g_byte_array_unref);
}

void port_send(Port *port, const void *bytes, size_t length)
{
    if (port->connected)
        g_byte_array_append(port->outgoing, bytes, length);
}

void port_hang_up(Port *port)
{
    port->hang_up |= port->connected;
    port->connected = false;
}

void port_set_timer(Port *port, MachineTime delay)
{
    port->timer = delay;
    port->timer_serial++;
}

bool port_input(Port *port, const char *const *words, GError **error)
{
    enum { OPEN, DATA, CLOSE, TIMEOUT };
    static const char *const verbs[] = {"open", "data", "close", "timeout", NULL};
    int verb = 0;
    if (!text_to_choice(words[0] ? words[0] : "", verbs, &verb, error))
        return false;
    if (verb == OPEN && !port->connected && port->class->opened) {
        port->connected = true;
        port->class->opened(port);
    } else if (verb == DATA && port->connected && words[1]) {
        g_autoptr(GBytes) bytes = text_to_bytes(words[1], error);
        if (!bytes)
            return false;
        port->class->received(port, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    } else if (verb == CLOSE && port->connected) {
        port->connected = false;
        port->class->closed(port);
    } else if (verb == TIMEOUT && port->timer && port->class->timed_out) {
        port->timer = 0;
        port->class->timed_out(port);
    }
    return true;
}
