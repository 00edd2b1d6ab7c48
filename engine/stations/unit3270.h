/* A 3277 or 3275 display, or a 3284 or 3286 printer, as its control unit sees it. */
#pragma once

#include "channel/installation.h"
#include "stations/keyboard3270.h"
#include "stations/mirror.h"
#include "stations/printout.h"

typedef struct Unit3270 Unit3270;

typedef enum {
    UNIT_ATTENTION, /* an attention key has been pressed */
    UNIT_READY,     /* it has been switched on */
    UNIT_PRINTED,
} UnitSignal;

typedef void (*UnitSignalHandler)(void *owner, Unit3270 *unit, UnitSignal signal);

/* Lives inside its control unit, whose field table lists it with unit3270_fields. */
struct Unit3270 {
    Installation *installation;
    UnitSignalHandler signal;
    void *owner;
    bool is_printer;
    bool follows_client; /* it is switched on only while a TN3270 client is there */

    bool powered;
    DisplayBuffer buffer;
    Printout printout;

    Terminal display;
    Keyboard3270 keyboard;
    Tn3270 client;
    uint8_t aid;
    bool attention; /* the control unit has yet to pass it on */
    unsigned alarms;
};

extern const Field unit3270_fields[];

/* The type is "3277", "3275", "3284" or "3286". Reads "model"; for a display also "power", "numeric_lock" and the
 * keys of its port. */
void unit3270_init(Unit3270 *unit, Installation *installation, const char *name, const char *type, Settings *settings,
                   UnitSignalHandler signal, void *owner);
void unit3270_clear(Unit3270 *unit);
Terminal *unit3270_terminal(Unit3270 *unit);
/* NULL for a printer. */
Port *unit3270_port(Unit3270 *unit);
void unit3270_switch(Unit3270 *unit, bool on);
void unit3270_restore_keyboard(Unit3270 *unit);

/* The commands. One that is `chained` from a read or write goes on from the address where that left off. */

/* The data starts with the write control character. False for an operation check. */
bool unit3270_write(Unit3270 *unit, const uint8_t *data, size_t length, bool erase, bool chained);
void unit3270_erase_unprotected(Unit3270 *unit);
void unit3270_read(Unit3270 *unit, bool modified, bool chained, GByteArray *stream);
void unit3270_copy(Unit3270 *unit, const Unit3270 *from, uint8_t ccc);
