/* Looking at the rig's terminals, and sending them data streams. The strings last as long as the rig. */
#pragma once

#include "support/rig.h"

Screen rig_screen_at(Rig *rig, const char *terminal);
/* Without its trailing blanks. */
const char *rig_row(Rig *rig, const char *terminal, int row);
const char *rig_transcript_at(Rig *rig, const char *terminal);

/* A stream is hexadecimal, with text between < and >: "C3 1D60 <NAME>". These give it as plain hexadecimal, and store
 * it and give its length. */
const char *rig_stream(Rig *rig, const char *stream);
uint16_t rig_store_stream(Rig *rig, uint32_t address, const char *stream);
/* One command that sends a stream, and one that reads as much as there is and gives it in hexadecimal. */
Csw rig_send(Rig *rig, uint16_t device, uint8_t command, const char *stream);
const char *rig_receive(Rig *rig, uint16_t device, uint8_t command);
#define assert_stream(rig, hex, stream) assert_string_equal((hex), rig_stream((rig), (stream)))
