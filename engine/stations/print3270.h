/* How a 3270 buffer looks: its characters, and its lines on paper. */
#pragma once

#include "stations/stream3270.h"

gunichar glyph3270(const CodePage *page, uint8_t code);
/* The printout, in the format that the write or copy control character gives. */
char *print3270_text(const DisplayBuffer *buffer, const CodePage *page, uint8_t wcc);
