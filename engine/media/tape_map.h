/* What is on a tape: its files and its IBM standard labels. */
#pragma once

#include "base/code_page.h"
#include "media/tape_image.h"

/* The serial number in the VOL1 label, or NULL for an unlabelled tape. */
char *tape_volume_serial(TapeImage *image, const CodePage *page);
/* Writes what IBM's initialisation program does: VOL1, a dummy HDR1 and a tape mark. The owner may be NULL. */
bool tape_write_labels(TapeImage *image, const CodePage *page, const char *serial, const char *owner, GError **error);
/* Lines of text: the format, each file's blocks and labels, the totals, and any damage. */
char *tape_map(TapeImage *image, const CodePage *page);
