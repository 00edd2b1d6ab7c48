/* What the window knows of a unit, copied from the machine so that it can be used without the lock. */
#pragma once

#include "machine/machine.h"

typedef struct {
    const DeviceClass *class;
    uint16_t address;
    char name[4]; /* the address, as inputs have it */
    DeviceView view;
} Unit;

Unit unit_of(const Device *device);
/* Its file is one that it adds to: a printer's or a punch's. */
bool unit_writes_only(const DeviceClass *class);
/* It has a hopper for decks. */
bool unit_reads_cards(const DeviceClass *class);
/* It takes a reel or a pack. */
bool unit_takes_volumes(const DeviceClass *class);
/* "the 3410 at 280" */
char *unit_describe(const Unit *unit);
/* UNITS() of every kind that the machine has. */
unsigned units_present(Machine *machine);
