/* Whole buffers in zlib's format. */
#pragma once

#include <glib.h>

/* Quickly rather than tightly. */
GBytes *zlib_pack(const void *bytes, size_t length);
/* Gives the expanded length, or 0 if the data is damaged or does not fit. */
size_t zlib_expand(const void *packed, size_t length, void *to, size_t room);
