/* libdeflate expands tracks and tape blocks in half of zlib's time. */
#include "base/packing.h"

#include <libdeflate.h>

enum { FASTEST = 1 };

Packer *packer_new(void)
{
    Packer *packer = libdeflate_alloc_compressor(FASTEST);
    if (!packer)
        g_error("no memory for compression");
    return packer;
}

void packer_free(Packer *packer)
{
    libdeflate_free_compressor(packer);
}

GBytes *packer_pack(Packer *packer, const void *bytes, size_t length)
{
    size_t room = libdeflate_zlib_compress_bound(packer, length);
    void *packed = g_malloc(room);
    return g_bytes_new_take(packed, libdeflate_zlib_compress(packer, bytes, length, packed, room));
}

size_t zlib_expand(const void *packed, size_t length, void *to, size_t room)
{
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    if (!decompressor)
        g_error("no memory for decompression");
    size_t expanded = 0;
    enum libdeflate_result result = libdeflate_zlib_decompress(decompressor, packed, length, to, room, &expanded);
    libdeflate_free_decompressor(decompressor);
    return result == LIBDEFLATE_SUCCESS ? expanded : 0;
}
