#include "cpu/storage.h"

#include "base/pages.h"
#include "base/state.h"

enum {
    CHUNK_SIZE = 16 * 1024,
    SURELY_USED = 256 * 1024,
    /* The bytes, the code marks, and slack for wide loads at the end of either. Untouched pages cost nothing. */
    MAPPING_SIZE = 2 * ADDRESS_SPACE + 2 * BLOCK_SIZE,
};

void storage_init(Storage *storage, uint32_t size)
{
    *storage = (Storage){.installed = size, .size = size, .bytes = pages_new(MAPPING_SIZE)};
    pages_prepare(storage->bytes, MIN(size, SURELY_USED));
    pages_prepare(storage_code_marks(storage->bytes), MIN(size, SURELY_USED));
    storage->saved = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
}

void storage_clear(Storage *storage)
{
    pages_free(storage->bytes, MAPPING_SIZE);
    g_clear_pointer(&storage->saved, g_ptr_array_unref);
}

static bool is_zero(const uint8_t *bytes, size_t length)
{
    return length == 0 || (bytes[0] == 0 && memcmp(bytes, bytes + 1, length - 1) == 0);
}

static void announce(Storage *storage, uint32_t address, size_t length)
{
    if (!is_zero(storage_code_marks(storage->bytes) + address, length))
        storage->code_changing(storage->observer, address, length);
}

void storage_erase(Storage *storage)
{
    announce(storage, 0, storage->installed);
    for (uint32_t address = 0; address < storage->installed; address += BLOCK_SIZE)
        if (!is_zero(storage->bytes + address, BLOCK_SIZE))
            memset(storage->bytes + address, 0, BLOCK_SIZE);
    memset(storage->keys, 0, sizeof storage->keys);
}

void storage_write(Storage *storage, uint32_t address, const void *from, size_t length)
{
    storage_record(storage, address, length, KEY_REFERENCED | KEY_CHANGED);
    announce(storage, address, length);
    if (length)
        memmove(storage->bytes + address, from, length);
}

void storage_read_assigned(Storage *storage, uint32_t location, void *to, size_t length)
{
    storage_read(storage, storage->prefix + location, to, length);
}

void storage_write_assigned(Storage *storage, uint32_t location, const void *from, size_t length)
{
    storage_write(storage, storage->prefix + location, from, length);
}

static size_t chunk_count(const Storage *storage)
{
    return (storage->installed + CHUNK_SIZE - 1) / CHUNK_SIZE;
}

static size_t chunk_length(const Storage *storage, size_t index)
{
    return MIN(CHUNK_SIZE, storage->installed - index * CHUNK_SIZE);
}

static bool chunk_is(const Storage *storage, size_t index, GBytes *bytes)
{
    return g_bytes_get_size(bytes) == chunk_length(storage, index) &&
           memcmp(g_bytes_get_data(bytes, NULL), storage->bytes + index * CHUNK_SIZE, g_bytes_get_size(bytes)) == 0;
}

/* A chunk of zeros is saved as nothing. */
static GVariant *save_bytes(const void *owner)
{
    const Storage *storage = owner;
    GPtrArray *saved = storage->saved;
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(STATE_LIST);
    for (size_t i = 0; i < chunk_count(storage); i++) {
        const uint8_t *bytes = storage->bytes + i * CHUNK_SIZE;
        if (i == saved->len)
            g_ptr_array_add(saved, g_bytes_new(NULL, 0));
        bool zero = is_zero(bytes, chunk_length(storage, i));
        if (!zero && !chunk_is(storage, i, saved->pdata[i])) {
            g_bytes_unref(saved->pdata[i]);
            saved->pdata[i] = g_bytes_new(bytes, chunk_length(storage, i));
        }
        state_append(&list, zero ? state_nothing() : state_share_bytes(saved->pdata[i]));
    }
    return g_variant_builder_end(&list);
}

/* A block that is as it was keeps its decoded and compiled code, which makes a step back quick. */
static void load_chunk(Storage *storage, size_t index, const uint8_t *from)
{
    static const uint8_t zeros[BLOCK_SIZE];
    for (size_t done = 0; done < chunk_length(storage, index); done += BLOCK_SIZE) {
        size_t address = index * CHUNK_SIZE + done;
        const uint8_t *block = from ? from + done : zeros;
        if (memcmp(storage->bytes + address, block, BLOCK_SIZE) != 0) {
            announce(storage, address, BLOCK_SIZE);
            memcpy(storage->bytes + address, block, BLOCK_SIZE);
        }
    }
}

static bool load_bytes(void *owner, GVariant *list, GError **error)
{
    Storage *storage = owner;
    if (!state_expect(list, STATE_LIST, error))
        return false;
    if (g_variant_n_children(list) != chunk_count(storage) || storage->size > storage->installed ||
        storage->size % BLOCK_SIZE)
        return fail(error, "does not fit the %uK that the machine has", storage->installed / 1024);
    if (storage->prefix % (2 * BLOCK_SIZE) || !storage_holds(storage, storage->prefix, 2 * BLOCK_SIZE))
        return fail(error, "the prefix %X is not that of a page in storage", storage->prefix);
    for (size_t i = 0; i < chunk_count(storage); i++) {
        g_autoptr(GVariant) chunk = state_item(list, i);
        size_t length = chunk_length(storage, i);
        bool has_bytes = g_variant_is_of_type(chunk, STATE_BYTES) && g_variant_get_size(chunk) == length;
        if (!has_bytes && !state_is_nothing(chunk))
            return fail(error, "item %zu: is not %zu bytes", i, length);
        load_chunk(storage, i, has_bytes ? g_variant_get_data(chunk) : NULL);
    }
    return true;
}

const Field storage_fields[] = {
    FIELD_NUMBER(Storage, size, 2 * BLOCK_SIZE, ADDRESS_SPACE),
    FIELD_HEX(Storage, prefix),
    FIELD_BYTES(Storage, keys),
    FIELD_CUSTOM("bytes", save_bytes, load_bytes),
    FIELD_END,
};
