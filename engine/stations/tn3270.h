/* The server's side of TN3270 (RFC 1576) on a port: the telnet options, and records in both directions. */
#pragma once

#include "base/port.h"
#include "stations/telnet.h"

typedef struct {
    /* A client has agreed to 3270 mode (true), or such a client has gone (false). */
    void (*connection)(void *owner, bool up);
    void (*record)(void *owner, const uint8_t *bytes, size_t length);
} Tn3270Class;

/* Lives inside a display, whose field table lists it with tn3270_fields. */
typedef struct {
    const Tn3270Class *class;
    void *owner;
    Port port;

    TelnetReader reader;
    uint8_t asked, agreed; /* a bit for each of the option states that 3270 mode needs */
    int types_refused;
    bool ready;
    GByteArray *record, *subnegotiation;
} Tn3270;

extern const Field tn3270_fields[];

/* Without settings it has no port, and is never ready. */
void tn3270_init(Tn3270 *client, const Tn3270Class *class, void *owner, const char *name, Settings *settings);
void tn3270_clear(Tn3270 *client);
/* Dropped unless a client is ready. */
void tn3270_send(Tn3270 *client, const GByteArray *record);
