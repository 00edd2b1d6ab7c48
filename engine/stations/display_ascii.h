/* ASCII as the 3270 has it. It is the same in every country, since addresses and commands are sent as graphics. */
#pragma once

#include <stdint.h>

/* What the other code lacks becomes a blank. */
uint8_t display_from_ascii(uint8_t ascii);
uint8_t display_to_ascii(uint8_t ebcdic);
