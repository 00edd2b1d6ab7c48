/* The wire between a line attachment and its stations, as the attachment sees it. Stations see it through station.h. */
#pragma once

#include "stations/bsc_code.h"
#include "stations/station.h"

/* A signal is a character, or one of these. */
enum {
    SIGNAL_NO_STOP_BIT = 0x100, /* added to a character whose stop bit came as a space */
    SIGNAL_BREAK = 0x200,       /* a whole character time of space */
};

enum { PEER_UNIT = -1 };

typedef struct {
    void (*received)(void *owner, int signal);
    /* The stations have stopped sending. */
    void (*quiet)(void *owner);
    /* A station has begun or ceased to call. */
    void (*calling_changed)(void *owner);
} CircuitClass;

struct Circuit {
    const CircuitClass *class;
    void *owner;
    Installation *installation;
    uint16_t address;
    GPtrArray *stations;

    /* Kept by the attachment to agree with its line mode. */
    MachineTime character_time;
    MachineTime turnaround; /* before a station's first character */
    BscFormat format;
    bool switched;

    bool connected;
    bool calling;   /* a station is off hook */
    bool answering; /* the attachment is waiting for a connection */
    bool listening; /* it is executing a command that receives */
    Event next_character;
};

/* Covers the stations too. */
extern const Field circuit_fields[];

void circuit_init(Circuit *circuit, const CircuitClass *class, void *owner, Installation *installation,
                  uint16_t address);
void circuit_clear(Circuit *circuit);
Station *circuit_add_station(Circuit *circuit, const StationClass *class, int unit, Settings *settings);
/* Changes to the other circuit's stations, but keeps, as they are, those of its own that have the same settings. */
void circuit_take_stations(Circuit *circuit, Circuit *from);
/* NULL if there is none. */
Station *circuit_station(const Circuit *circuit, int unit);

/* Gives every station a signal that has just been sent. */
void circuit_send(Circuit *circuit, int signal);
void circuit_end_transmission(Circuit *circuit);
void circuit_listen(Circuit *circuit, bool listening);
/* Breaking the connection discards what the stations had yet to send. */
void circuit_connect(Circuit *circuit, bool up);
void circuit_announce_call(Circuit *circuit);
bool circuit_awaits_person(const Circuit *circuit);

/* The terminals and ports of all the stations by index, and NULL after the last. */
Terminal *circuit_terminal(const Circuit *circuit, unsigned index);
Port *circuit_port(const Circuit *circuit, unsigned index);
