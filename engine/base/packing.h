/* Whole buffers in zlib's format. */
#pragma once

#include <glib.h>

/* Packs quickly rather than tightly, and remembers: a piece that one save shares with the next is packed once. */
typedef struct Packer Packer;

Packer *packer_new(void);
void packer_free(Packer *packer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Packer, packer_free)
/* In Base64. The text is the packer's. */
const char *packer_pack(Packer *packer, GBytes *bytes);
/* Forgets the pieces that have not been asked for since the round before. */
void packer_end_round(Packer *packer);

/* Gives the expanded length, or 0 if the data is damaged or does not fit. */
size_t zlib_expand(const void *packed, size_t length, void *to, size_t room);
