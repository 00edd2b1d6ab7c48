#include "base/bulk.h"

#include "base/pages.h"

#include <stdint.h>

enum { GRAIN = 512, MOST_GRAINS = 40, SLAB_SIZE = 16 << 20, STEP = 256 << 10 };

typedef struct Piece {
    struct Piece *next; /* while it is free */
    size_t grains;
    uint8_t bytes[];
} Piece;

static struct {
    GMutex lock;
    Piece *free[MOST_GRAINS + 1];
    uint8_t *slab;
    size_t left, unprepared; /* of the slab */
} store;

/* The host is asked for each step of a slab two steps before it is used. */
static Piece *cut(size_t size)
{
    if (store.left < size) {
        store.slab = pages_new(SLAB_SIZE);
        store.left = store.unprepared = SLAB_SIZE;
    }
    Piece *piece = (Piece *)(store.slab + SLAB_SIZE - store.left);
    store.left -= size;
    if (store.unprepared && store.unprepared + 2 * STEP > store.left) {
        pages_prepare(store.slab + SLAB_SIZE - store.unprepared, STEP);
        store.unprepared -= STEP;
    }
    return piece;
}

static Piece *take(size_t grains)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&store.lock);
    Piece *piece = store.free[grains];
    if (piece) {
        store.free[grains] = piece->next;
        return piece;
    }
    piece = cut(grains * GRAIN);
    piece->grains = grains;
    return piece;
}

static void give_back(void *data)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&store.lock);
    Piece *piece = data;
    piece->next = store.free[piece->grains];
    store.free[piece->grains] = piece;
}

GBytes *bulk_copy(const void *bytes, size_t length)
{
    size_t grains = (sizeof(Piece) + length + GRAIN - 1) / GRAIN;
    if (length < GRAIN || grains > MOST_GRAINS)
        return g_bytes_new(bytes, length);
    Piece *piece = take(grains);
    return g_bytes_new_with_free_func(memcpy(piece->bytes, bytes, length), length, give_back, piece);
}
