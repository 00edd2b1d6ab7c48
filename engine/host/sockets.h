/* The host's sockets for a machine's ports. Nothing here blocks. */
#pragma once

#include "machine/machine.h"

typedef struct Sockets Sockets;

/* How what happens on a socket gets to the machine: as a `port` input. */
typedef void (*SocketsInput)(const char *const *words, void *data);

Sockets *sockets_new(SocketsInput input, void *data);
void sockets_free(Sockets *sockets);
/* Brings the sockets into line with the machine's ports as they now are, sends what is waiting, and delivers callers,
 * bytes, hang-ups and host time-outs. Trouble, such as a number in use, becomes a notice. Called between slices. */
void sockets_exchange(Sockets *sockets, Machine *machine);
/* Something outside is connected or being waited for, so idle time must not be skipped. */
bool sockets_in_use(const Sockets *sockets);
/* Adds to an array of GPollFD. */
void sockets_add_polls(Sockets *sockets, GArray *polls);
/* Microseconds until a host time-out or a new attempt to connect is due, or -1. */
int64_t sockets_rest(const Sockets *sockets);
