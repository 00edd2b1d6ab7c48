/* What the panels are shown at each refresh, and how they tell what the last step changed. */
#pragma once

#include "host/stepping.h"

enum { REGISTER_KINDS = REGISTER_CPU_TIMER + 1, REGISTERS_OF_A_KIND = 16 };

/* The machine as it stood at one halt. */
typedef struct {
    int64_t instructions;
    uint64_t registers[REGISTER_KINDS][REGISTERS_OF_A_KIND];
    GByteArray *storage; /* NULL until the machine has first come to rest */
} Moment;

typedef struct {
    Moment before, latest;
} Moments;

/* Good only during the refresh. */
typedef struct {
    Workstation *workstation;
    Space space; /* the program's */
    bool at_rest;
    const Moment *before; /* the halt before this one; NULL if there was none, or while it runs */
} Sight;

Sight sight_take(Moments *moments, Workstation *workstation);
void moments_clear(Moments *moments);

uint64_t sight_register(const Sight *sight, RegisterKind kind, unsigned number);
/* Its value at the halt before, or now if there was none. */
uint64_t sight_former_register(const Sight *sight, RegisterKind kind, unsigned number);
bool sight_byte_changed(const Sight *sight, uint32_t real_address);
