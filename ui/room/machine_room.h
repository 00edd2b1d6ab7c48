/* The units of a machine, as cards under three headings. It follows units as they are attached and detached. */
#pragma once

#include "common/machine_link.h"
#include "room/volumes.h"

G_DECLARE_FINAL_TYPE(MachineRoom, machine_room, UI, MACHINE_ROOM, GtkBox)

GtkWidget *machine_room_new(MachineLink *link);
/* Asks which of the units that fit should take a disk, tape or deck; or, if there is none, whether to add one. */
void machine_room_offer(MachineRoom *room, const char *path, const Recognition *file);
