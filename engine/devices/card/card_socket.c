/* A socket reader: whatever one caller sends, up to hanging up, goes into the hopper as a deck. */
#include "devices/card/card_unit_private.h"

static void opened(Port *port)
{
    byte_log_clear(&((CardUnit *)port->owner)->incoming);
}

static void received(Port *port, const uint8_t *bytes, size_t length)
{
    CardUnit *unit = port->owner;
    if (byte_log_length(&unit->incoming) + length <= DECK_MOST_BYTES) {
        byte_log_append(&unit->incoming, bytes, length);
        return;
    }
    installation_notify(unit->record.device.installation, "%s: a deck from the socket passed the limit of %zu MB",
                        port->name, DECK_MOST_BYTES >> 20);
    byte_log_clear(&unit->incoming);
    port_hang_up(port);
}

static void closed(Port *port)
{
    CardUnit *unit = port->owner;
    size_t length = byte_log_length(&unit->incoming);
    g_autoptr(GBytes) bytes = g_bytes_new_take(byte_log_text_from(&unit->incoming, 0), length);
    DeckOptions options = {unit->format, unit->figures->columns, &unit->page, unit->fit};
    g_autoptr(GError) error = NULL;
    g_auto(Deck) deck = {0};
    byte_log_clear(&unit->incoming);
    if (length &&
        !(deck_init_bytes(&deck, "socket", bytes, &options, &error) && card_unit_load_deck(unit, 0, &deck, &error)))
        installation_notify(unit->record.device.installation, "%s: %s", port->name, error->message);
}

void card_socket_init(CardUnit *unit, Settings *settings)
{
    static const PortClass class = {opened, received, closed};
    char name[8];
    g_snprintf(name, sizeof name, "%03X", unit->record.device.address);
    port_init(&unit->port, &class, unit, name, unit->figures->feeds ? settings : NULL);
}

Port *card_socket_port(Device *device, unsigned index)
{
    CardUnit *unit = (CardUnit *)device;
    return index == 0 && unit->port.number ? &unit->port : NULL;
}
