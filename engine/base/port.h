/* Where a byte stream from outside meets the machine. The host owns the socket. Whatever comes from it arrives as an
 * input stamped with machine time, so a run with sockets still replays exactly. */
#pragma once

#include "base/fields.h"
#include "base/settings.h"

typedef struct Port Port;

typedef struct {
    void (*opened)(Port *port);
    void (*received)(Port *port, const uint8_t *bytes, size_t length);
    void (*closed)(Port *port);
    /* Optional: the time asked for with port_set_timer has passed on the host's clock. */
    void (*timed_out)(Port *port);
    /* Optional: false makes the host wait before it reads more from the connection or, if there is none, calls out. */
    bool (*ready)(const Port *port);
} PortClass;

/* Lives inside its owner, whose field table lists it with port_fields. One connection at a time; ports that listen
 * on the same number share a socket, and a caller gets the first that is free. */
struct Port {
    const PortClass *class;
    void *owner;
    char name[16]; /* that of its line or terminal */
    char *host;
    int number; /* 0: no socket */
    bool calls; /* connects out instead of listening */

    bool connected;
    MachineTime timer;    /* the host time asked for, or 0 */
    int64_t timer_serial; /* changes whenever the timer is set, so that the host starts counting again */

    /* For the host to act on and clear. Not machine state. */
    GByteArray *outgoing;
    bool hang_up;
};

extern const Field port_fields[];

/* Reads "listen" or "connect", each PORT or HOST:PORT. The host is 127.0.0.1 unless it is given. A port
 * without settings has no socket, and serves only for its timer. */
void port_init(Port *port, const PortClass *class, void *owner, const char *name, Settings *settings);
void port_clear(Port *port);
/* Dropped when nothing is connected. */
void port_send(Port *port, const void *bytes, size_t length);
/* Ends the connection after what has been sent. `closed` is not called. */
void port_hang_up(Port *port);
/* 0 cancels. */
void port_set_timer(Port *port, MachineTime delay);
/* The host's side: "open", "data" HEX, "close" or "timeout". */
bool port_input(Port *port, const char *const *words, GError **error);
