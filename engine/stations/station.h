/* A station at the far end of a communication line: what its class provides, and what the line does for it.
 *
 * Every station on a line hears each character that the line attachment sends, when its last bit has gone, and decides
 * for itself whether it is addressed. What a station sends is queued, and goes down the line one character at a time
 * at the line's speed. Two stations that send at once garble each other. */
#pragma once

#include "base/port.h"
#include "base/terminal.h"
#include "channel/installation.h"

/* The line control procedures, and how each one's characters look to a station. */
typedef enum {
    PROCEDURE_BSC,         /* the whole line image, with pads, SYNs and block checks: see bsc.h */
    PROCEDURE_IBM_1,       /* the bits B A 8 4 2 1 C, with odd parity */
    PROCEDURE_IBM_2,       /* the same */
    PROCEDURE_TELEGRAPH_1, /* five-level code, first bit in 10 hex */
    PROCEDURE_TELEGRAPH_2, /* ASCII with its bits reversed, and the parity bit in 01 hex */
    PROCEDURE_WORLD_TRADE, /* five-level code, first bit in 10 hex */
    PROCEDURE_2848,        /* ASCII with even parity in 80 hex; an LRC of what follows STX comes after ETX */
    PROCEDURE_COUNT,
} Procedure;

enum { STATION_MOST_UNITS = 32, STATION_MOST_QUEUED = 1 << 18 };

typedef struct Station Station;
typedef struct Circuit Circuit;

typedef struct {
    const char *type;  /* as machine files name it */
    const char *title; /* "3271 cluster" */
    Procedure procedure;
    bool multipoint;     /* it has an address, so it can share a line */
    size_t size;         /* of the station's structure, which starts with a Station and is zero-filled */
    const void *figures; /* for stations that share their code */
    const Field *fields;

    /* Reads the station's own keys; "type" and "unit" have been read. */
    void (*init)(Station *station, Settings *settings);
    /* Frees what the station owns and cancels its events. */
    void (*clear)(Station *station);
    void (*receive)(Station *station, uint8_t character);

    /* The rest may be NULL. */

    /* The line attachment has stopped sending, whether or not its message was complete. */
    void (*line_idle)(Station *station);
    /* The line attachment has held the line at space for a character time. */
    void (*line_break)(Station *station);
    /* The line has been enabled or a call put through (true); or it has been disabled, hung up or dropped (false). */
    void (*connection)(Station *station, bool up);
    /* The program has begun a command that receives. */
    void (*line_listens)(Station *station);
    /* The program has dialled it, and it has answered. This comes after `connection`. */
    void (*dialled)(Station *station);
    /* The last character queued has gone. */
    void (*sent)(Station *station);
    /* What it sends next is up to a person, so a time-out must also wait for the host's clock. */
    bool (*awaits_person)(const Station *station);
    /* After the fields have been loaded: check that they agree with each other. */
    bool (*restored)(Station *station, GError **error);
    /* `unit LINE station UNIT WORD...` in a script. There is at least one word. */
    bool (*control)(Station *station, const char *const *words, GError **error);
    /* `mount`, `unmount` and `export` on the line go to the first station that has them, as in DeviceClass. */
    bool (*mount)(Station *station, const char *path, const char *const *options, GError **error);
    void (*unmount)(Station *station);
    bool (*export)(Station *station, const char *path, GError **error);
    /* The station's terminals and ports by index, and NULL after the last. */
    Terminal *(*terminal)(Station *station, unsigned index);
    Port *(*port)(Station *station, unsigned index);
} StationClass;

struct Station {
    const StationClass *class;
    Installation *installation;
    uint16_t line; /* the line's device address */
    int unit;      /* "unit" in the machine file, by default its place in the list; no two on a line are the same */

    /* The line's own. */
    Circuit *circuit;
    char *description; /* its settings, as text */
    GByteArray *queue;
    unsigned queue_next;
    unsigned break_left;
};

/* Every type of station that a machine file can name. Ends with NULL. */
extern const StationClass *const station_types[];
/* In either case. The error lists the types. */
const StationClass *station_type_find(const char *type, GError **error);

/* Writes a name such as "030.0.1", for a terminal or its port. */
void station_name_device(const Station *station, int device, char name[static 16]);

/* Queues characters. They are lost if the line is not connected, or beyond STATION_MOST_QUEUED. */
void station_send(Station *station, const void *characters, size_t length);
/* Holds the line at space for a fifth of a second, as a break or attention key does. */
void station_send_break(Station *station);
/* How many characters have yet to go. */
size_t station_sending(const Station *station);
void station_stop_sending(Station *station);

/* The line attachment is enabled and, on a switched line, a call is up. */
bool station_connected(const Station *station);
/* The program is waiting to receive, so what is sent now will not be lost. */
bool station_heeded(const Station *station);
/* The program is enabling the line or dialling, or is connected. */
bool station_wanted(const Station *station);
bool station_switched(const Station *station);
/* Rings a switched line until the program answers it with 'enable'. Does nothing on a leased line. */
void station_call(Station *station);
/* Ends the call on a switched line. */
void station_hang_up(Station *station);

static inline uint8_t with_even_parity(uint8_t ascii)
{
    return (ascii & 0x7F) | (__builtin_parity(ascii & 0x7F) ? 0x80 : 0);
}

static inline uint8_t with_odd_parity(uint8_t ascii)
{
    return with_even_parity(ascii) ^ 0x80;
}
