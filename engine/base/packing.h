/* Whole buffers in zlib's format. */
#pragma once

#include <glib.h>

/* Packs quickly rather than tightly. One serves for many pieces, and takes as long to make as a piece to pack. */
typedef struct libdeflate_compressor Packer;

Packer *packer_new(void);
void packer_free(Packer *packer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Packer, packer_free)
GBytes *packer_pack(Packer *packer, const void *bytes, size_t length);

/* Gives the expanded length, or 0 if the data is damaged or does not fit. */
size_t zlib_expand(const void *packed, size_t length, void *to, size_t room);
