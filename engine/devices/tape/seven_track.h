/* The tape control's translator and data converter. An image holds one six-bit character in each byte. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* A mode is the code of the set mode 1 command that chose it (Figure 84). */
enum { SEVEN_TRACK_RESET_MODE = 0x93 };

typedef struct {
    bool parity_check, converter_check;
} SevenTrackChecks;

bool seven_track_is_mode(uint8_t command);
/* Characters to the inch. */
unsigned seven_track_density(uint8_t mode);
/* These change a block in place, from storage's form to the tape's and back. */
void seven_track_encode(uint8_t mode, GByteArray *block);
SevenTrackChecks seven_track_decode(uint8_t mode, bool backward, GByteArray *block);
