/* libdeflate expands tracks and tape blocks in half of zlib's time. */
#include "base/packing.h"

#include <libdeflate.h>

enum { FASTEST = 1 };

struct Packer {
    struct libdeflate_compressor *compressor;
    GHashTable *earlier, *recent; /* of each piece, its text */
};

/* A piece is known by where it lies. The table's reference keeps others from lying there. */
static guint hash_place(const void *bytes)
{
    return g_direct_hash(g_bytes_get_data((GBytes *)bytes, NULL));
}

static gboolean same_place(const void *first, const void *second)
{
    size_t sizes[2];
    return g_bytes_get_data((GBytes *)first, &sizes[0]) == g_bytes_get_data((GBytes *)second, &sizes[1]) &&
           sizes[0] == sizes[1];
}

static GHashTable *new_memory(void)
{
    return g_hash_table_new_full(hash_place, same_place, (GDestroyNotify)g_bytes_unref, g_free);
}

Packer *packer_new(void)
{
    Packer *packer = g_new(Packer, 1);
    *packer = (Packer){libdeflate_alloc_compressor(FASTEST), new_memory(), new_memory()};
    if (!packer->compressor)
        g_error("no memory for compression");
    return packer;
}

void packer_free(Packer *packer)
{
    libdeflate_free_compressor(packer->compressor);
    g_hash_table_unref(packer->earlier);
    g_hash_table_unref(packer->recent);
    g_free(packer);
}

static char *pack_anew(Packer *packer, GBytes *bytes)
{
    size_t length = 0;
    const void *data = g_bytes_get_data(bytes, &length);
    size_t room = libdeflate_zlib_compress_bound(packer->compressor, length);
    g_autofree guchar *packed = g_malloc(room);
    return g_base64_encode(packed, libdeflate_zlib_compress(packer->compressor, data, length, packed, room));
}

const char *packer_pack(Packer *packer, GBytes *bytes)
{
    void *piece = NULL, *text = g_hash_table_lookup(packer->recent, bytes);
    if (text)
        return text;
    if (!g_hash_table_steal_extended(packer->earlier, bytes, &piece, &text)) {
        piece = g_bytes_ref(bytes);
        text = pack_anew(packer, bytes);
    }
    g_hash_table_insert(packer->recent, piece, text);
    return text;
}

void packer_end_round(Packer *packer)
{
    g_hash_table_unref(packer->earlier);
    packer->earlier = packer->recent;
    packer->recent = new_memory();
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
