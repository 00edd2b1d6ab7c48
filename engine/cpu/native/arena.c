#include "cpu/native/arena.h"

#include "base/pages.h"

#include <sys/mman.h>
#include <unistd.h>

/* Each piece has pages of its own, so that no core can have fetched from them before they were written. Pieces start at
 * different places in them, or the small ones would all fall in the same sets of a cache. */
static size_t next_offset(const Arena *arena)
{
    enum { STAGGER = 5 * 64, MOST_STAGGER = 4096 };
    return arena->used + arena->pieces * STAGGER % MOST_STAGGER;
}

static bool map_file(Arena *arena)
{
    int file = memfd_create("model115-code", MFD_CLOEXEC);
    if (file < 0)
        return false;
    void *bytes = mmap(NULL, ARENA_SIZE, PROT_READ | PROT_EXEC, MAP_SHARED, file, 0);
    if (bytes == MAP_FAILED) {
        close(file);
        return false;
    }
    *arena = (Arena){pages_new(MOST_CODE), bytes, file};
    return true;
}

const uint8_t *arena_open(Arena *arena)
{
    return arena->bytes || map_file(arena) ? arena->bytes + next_offset(arena) : NULL;
}

bool arena_add(Arena *arena, size_t length)
{
    size_t offset = next_offset(arena), page = getpagesize(), end = (offset + length + page - 1) / page * page;
    if (pwrite(arena->file, arena->draft, length, (off_t)offset) != (ssize_t)length)
        return false;
    /* Fetching from a page maps it, which the machine would otherwise stop to do. */
    for (; arena->used < end; arena->used += page)
        (void)*(const volatile uint8_t *)(arena->bytes + arena->used);
    arena->pieces++;
    return true;
}

void arena_clear(Arena *arena)
{
    if (!arena->bytes)
        return;
    munmap(arena->bytes, ARENA_SIZE);
    close(arena->file);
    pages_free(arena->draft, MOST_CODE);
    *arena = (Arena){0};
}
