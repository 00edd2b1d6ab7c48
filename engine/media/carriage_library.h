/* The console diskette's library of carriage tapes, which mode F and the editor share. */
#pragma once

#include "media/carriage_tape.h"
#include "media/diskette.h"

/* An image is 36 bytes: a line and a channel take a byte and a half. */
enum { CARRIAGE_LIBRARY_TAPES = 50, CARRIAGE_LIBRARY_HOLES = 24 };

/* A new array of CarriageTape. A diskette on which none has ever been stored has the standard ones. */
GArray *carriage_library_tapes(const Diskette *diskette);
bool carriage_library_find(const Diskette *diskette, const char *name, CarriageTape *tape, GError **error);
/* Whether a diskette can hold the tape at all. */
bool carriage_library_takes(const CarriageTape *tape, GError **error);
/* Takes the place of a tape of the same name. The caller flushes the diskette. */
bool carriage_library_store(Diskette *diskette, const CarriageTape *tape, GError **error);
bool carriage_library_delete(Diskette *diskette, const char *name, GError **error);
