/* The memory that holds host code. Code is drafted elsewhere and comes in through a file, so no mapping of it is ever
 * writable, and none changes its protection, which would interrupt the core that is running the machine. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { ARENA_SIZE = 32 << 20, MOST_CODE = 2 << 20 };

typedef struct {
    uint8_t *draft; /* MOST_CODE bytes */
    uint8_t *bytes;
    int file;
    size_t used;
    unsigned pieces;
} Arena;

/* Where the next piece of code is to run. NULL if the host will not run code that we write. */
const uint8_t *arena_open(Arena *arena);
/* Puts the draft there. */
bool arena_add(Arena *arena, size_t length);
/* Leaves it empty. */
void arena_clear(Arena *arena);

static inline bool arena_is_full(const Arena *arena)
{
    return arena->used > ARENA_SIZE - MOST_CODE;
}
