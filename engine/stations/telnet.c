#include "stations/telnet.h"

static const char *const place_names[] = {"data", "command", "option", "subnegotiation", "subcommand", NULL};

const Field telnet_reader_fields[] = {
    FIELD_ENUM(TelnetReader, place, place_names),
    FIELD_HEX(TelnetReader, verb),
    FIELD_END,
};

static TelnetToken read_command(TelnetReader *reader, uint8_t command)
{
    if (command >= WILL && command != IAC) {
        reader->verb = command;
        reader->place = TELNET_IN_OPTION;
        return TELNET_NOTHING;
    }
    reader->place = command == SB ? TELNET_IN_SUB : TELNET_IN_DATA;
    return command == IAC ? TELNET_DATA : TELNET_COMMAND;
}

TelnetToken telnet_read(TelnetReader *reader, uint8_t byte)
{
    switch (reader->place) {
    case TELNET_IN_DATA:
        reader->place = byte == IAC ? TELNET_IN_COMMAND : TELNET_IN_DATA;
        return byte == IAC ? TELNET_NOTHING : TELNET_DATA;
    case TELNET_IN_COMMAND:
        return read_command(reader, byte);
    case TELNET_IN_OPTION:
        reader->place = TELNET_IN_DATA;
        return TELNET_OPTION;
    case TELNET_IN_SUB:
        reader->place = byte == IAC ? TELNET_IN_SUB_COMMAND : TELNET_IN_SUB;
        return byte == IAC ? TELNET_NOTHING : TELNET_SUB_DATA;
    default:
        reader->place = byte == IAC ? TELNET_IN_SUB : TELNET_IN_DATA;
        return byte == SE ? TELNET_SUB_END : TELNET_NOTHING;
    }
}
