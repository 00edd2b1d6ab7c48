/* Keeps a TN3270 client's screen the same as a buffer. The buffer is what the program reads, so a client can come, go
 * or stall without the program waiting for it.
 *
 * A client has 24 lines of 80 columns. A smaller buffer lies in its top left corner, fenced off by attributes. */
#pragma once

#include "stations/stream3270.h"
#include "stations/tn3270.h"

/* The whole buffer. */
void mirror_paint(Tn3270 *client, const DisplayBuffer *buffer, uint8_t wcc);
/* Only the cells that have been touched, so that what the client's user is typing elsewhere stays. */
void mirror_update(Tn3270 *client, const DisplayBuffer *buffer, uint8_t wcc);
/* Takes the cursor and the modified fields of a client's record into the buffer. False, with nothing changed, if the
 * record is not what an attention key sends. */
bool mirror_absorb(DisplayBuffer *buffer, const uint8_t *record, size_t length, uint8_t *aid);
