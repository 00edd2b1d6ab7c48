/* A telnet client at a typewriter's keyboard. It sees the paper, so the typewriter does the echoing. */
#include "stations/typewriter_private.h"

enum { CONTROL_C = 0x03 };

static void press(Typewriter *typewriter, const char *key)
{
    typewriter->terminal.class->press(&typewriter->terminal, key, NULL);
}

static void opened(Port *port)
{
    static const uint8_t character_at_a_time[] = {IAC, WILL, TELOPT_ECHO, IAC, WILL, TELOPT_SGA};
    Typewriter *typewriter = port->owner;
    typewriter->telnet = (TelnetReader){0};
    typewriter->after_return = false;
    port_send(port, character_at_a_time, sizeof character_at_a_time);
    station_call(&typewriter->station);
}

/* A key that the typewriter lacks does nothing, as at its own keyboard. */
static void take_key(Typewriter *typewriter, uint8_t byte)
{
    bool ends_return = typewriter->after_return && (byte == '\n' || byte == '\0');
    typewriter->after_return = byte == '\r';
    if (ends_return || byte > CONTROL_DELETE)
        return;
    if (byte == '\r' || byte == '\n')
        press(typewriter, "ENTER");
    else if (byte == '\b' || byte == CONTROL_DELETE)
        press(typewriter, "BACKSPACE");
    else if (byte == CONTROL_C)
        press(typewriter, "ATTN");
    else
        typewriter->terminal.class->type(&typewriter->terminal, byte, NULL);
}

static void refuse_option(Port *port, uint8_t verb, uint8_t option)
{
    bool offered = option == TELOPT_ECHO || option == TELOPT_SGA;
    if (verb == WILL || (verb == DO && !offered))
        port_send(port, (uint8_t[]){IAC, verb == WILL ? DONT : WONT, option}, 3);
}

static void received(Port *port, const uint8_t *bytes, size_t length)
{
    Typewriter *typewriter = port->owner;
    for (size_t i = 0; i < length && port->connected; i++) {
        TelnetToken token = telnet_read(&typewriter->telnet, bytes[i]);
        if (token == TELNET_DATA)
            take_key(typewriter, bytes[i]);
        else if (token == TELNET_OPTION)
            refuse_option(port, typewriter->telnet.verb, bytes[i]);
        else if (token == TELNET_COMMAND && (bytes[i] == BREAK || bytes[i] == IP))
            press(typewriter, "ATTN");
    }
}

static void closed(Port *port)
{
    Typewriter *typewriter = port->owner;
    g_clear_pointer(&typewriter->typed, g_free);
    station_hang_up(&typewriter->station);
}

const PortClass typewriter_port_class = {.opened = opened, .received = received, .closed = closed};
