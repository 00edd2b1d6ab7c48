/* Main storage and its keys. */
#pragma once

#include "base/fields.h"

enum {
    ADDRESS_MASK = 0xFFFFFF,
    ADDRESS_SPACE = 1 << 24,
    BLOCK_SHIFT = 11, /* a block is the 2K that one key protects */
    BLOCK_SIZE = 1 << BLOCK_SHIFT,
    BLOCK_MASK = BLOCK_SIZE - 1,
    BLOCK_COUNT = ADDRESS_SPACE / BLOCK_SIZE,
};

enum { KEY_ACCESS = 0xF0, KEY_FETCH_PROTECTED = 0x08, KEY_REFERENCED = 0x04, KEY_CHANGED = 0x02 };

typedef struct Storage Storage;

struct Storage {
    uint32_t installed;
    uint32_t size;   /* what programs can address: the disk compatibility features take buffers from the top */
    uint8_t *bytes;  /* anyone may read these; only the processor writes them directly */
    uint32_t prefix; /* where the assigned locations lie: 0 unless a program for a later model has moved them */
    uint8_t keys[BLOCK_COUNT];

    /* Told before a store that hits decoded instructions, so that they are decoded again. */
    void (*code_changing)(void *observer, uint32_t address, uint32_t length);
    void *observer;
    GPtrArray *saved; /* the chunks of the last save, which the next one shares where nothing has changed */
};

extern const Field storage_fields[];

void storage_init(Storage *storage, uint32_t size);
void storage_clear(Storage *storage);
/* Zeroes the bytes and the keys. */
void storage_erase(Storage *storage);

static inline bool storage_holds(const Storage *storage, uint32_t address, size_t length)
{
    return address <= storage->size && length <= storage->size - address;
}

/* Whether a program or channel with this key (0 to 15) may make the access. */
static inline bool storage_permits(const Storage *storage, uint32_t address, unsigned key, bool store)
{
    uint8_t lock = storage->keys[address >> BLOCK_SHIFT];
    return key == 0 || key == lock >> 4 || (!store && !(lock & KEY_FETCH_PROTECTED));
}

static inline void storage_record(Storage *storage, uint32_t address, size_t length, uint8_t bits)
{
    if (length)
        storage->keys[address >> BLOCK_SHIFT] |= bits;
    for (size_t edge = (address | BLOCK_MASK) + 1; edge < address + length; edge += BLOCK_SIZE)
        storage->keys[edge >> BLOCK_SHIFT] |= bits;
}

/* Accesses by the machine itself: no protection, but reference and change are recorded. The range must be held. */
void storage_write(Storage *storage, uint32_t address, const void *from, size_t length);

static inline void storage_read(Storage *storage, uint32_t address, void *to, size_t length)
{
    storage_record(storage, address, length, KEY_REFERENCED);
    memmove(to, storage->bytes + address, length); /* GCC would make a slow string instruction of memcpy */
}

/* The same for an assigned location, such as the CSW. */
void storage_read_assigned(Storage *storage, uint32_t location, void *to, size_t length);
void storage_write_assigned(Storage *storage, uint32_t location, const void *from, size_t length);

/* The odd part keeps a host from taking a mark for the byte that it has just stored. */
enum { CODE_MARK_DISTANCE = ADDRESS_SPACE + 0x6C0 };

/* Beside each byte of storage, at a fixed distance, is one that says whether it is part of a decoded instruction. */
static inline uint8_t *storage_code_marks(uint8_t *bytes)
{
    return bytes + CODE_MARK_DISTANCE;
}
