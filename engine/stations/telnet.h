/* Takes a telnet byte stream (RFC 854) apart, for the 3270 and typewriter ports. */
#pragma once

#include "base/fields.h"

#include <arpa/telnet.h>
#include <stdint.h>

typedef enum { TELNET_IN_DATA, TELNET_IN_COMMAND, TELNET_IN_OPTION, TELNET_IN_SUB, TELNET_IN_SUB_COMMAND } TelnetPlace;

/* All zeros is the start of a stream. */
typedef struct {
    TelnetPlace place;
    uint8_t verb; /* WILL, WONT, DO or DONT, before an option */
} TelnetReader;

/* What a byte turns out to be. */
typedef enum {
    TELNET_NOTHING,
    TELNET_DATA,
    TELNET_COMMAND, /* SB among them */
    TELNET_OPTION,
    TELNET_SUB_DATA,
    TELNET_SUB_END,
} TelnetToken;

extern const Field telnet_reader_fields[];

TelnetToken telnet_read(TelnetReader *reader, uint8_t byte);
