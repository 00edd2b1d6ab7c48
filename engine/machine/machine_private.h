/* What the files of the machine share. */
#pragma once

#include "machine/machine.h"

struct Machine {
    Installation installation;
    Console *console;
    JsonObject *configuration;
    char *name, *folder;
    Speed speed;
};

/* configuration.c: makes the unit that an entry of "devices" describes, or refuses through the settings. */
Device *machine_attach(Machine *machine, Settings *entry);
/* Mounts the entry's "file", if it has one. */
void machine_mount_configured(Device *device, Settings *entry);
