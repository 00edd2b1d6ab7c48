/* A few registers and the addresses that they hold. Knowing a program's base registers, the compiler knows where its
 * branches go and where its constants lie. */
#pragma once

#include "cpu/storage.h"

/* The address, above eight bits that hold the register's number. 0 is none, since register 0 is never a base. */
typedef uint32_t Base;

enum { BASE_SHIFT = 8, MOST_BASES = 3 };

typedef struct {
    Base each[MOST_BASES];
} Bases;

static inline Base base_make(unsigned reg, uint32_t address)
{
    return address << BASE_SHIFT | reg;
}

static inline unsigned base_register(Base base)
{
    return base & UINT8_MAX;
}

static inline Base bases_find(const Bases *bases, unsigned reg)
{
    for (int i = 0; i < MOST_BASES; i++)
        if (base_register(bases->each[i]) == reg)
            return bases->each[i];
    return 0;
}

static inline bool bases_are_none(const Bases *bases)
{
    return memcmp(bases, &(Bases){0}, sizeof *bases) == 0;
}

/* What is there already stays, and there may be no room. */
static inline void bases_add(Bases *bases, Base base)
{
    if (!base || bases_find(bases, base_register(base)))
        return;
    for (int i = 0; i < MOST_BASES; i++) {
        if (!bases->each[i]) {
            bases->each[i] = base;
            return;
        }
    }
}

/* Register n is the bit of value 2 to the n. */
static inline void bases_forget(Bases *bases, unsigned registers)
{
    for (int i = 0; i < MOST_BASES; i++)
        if (registers >> base_register(bases->each[i]) & 1)
            bases->each[i] = 0;
}

static inline bool bases_include(const Bases *all, const Bases *some)
{
    for (int i = 0; i < MOST_BASES; i++)
        if (some->each[i] && bases_find(all, base_register(some->each[i])) != some->each[i])
            return false;
    return true;
}
