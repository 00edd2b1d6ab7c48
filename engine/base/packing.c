/* libdeflate takes less than half of zlib's time over the short pieces that tracks and tape blocks are. */
#include "base/packing.h"

#include <libdeflate.h>

enum { FASTEST = 1 };

GBytes *zlib_pack(const void *bytes, size_t length)
{
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(FASTEST);
    if (!compressor)
        g_error("no memory for compression");
    size_t room = libdeflate_zlib_compress_bound(compressor, length);
    void *packed = g_malloc(room);
    size_t packed_length = libdeflate_zlib_compress(compressor, bytes, length, packed, room);
    libdeflate_free_compressor(compressor);
    return g_bytes_new_take(packed, packed_length);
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
