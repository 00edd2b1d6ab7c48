/* One unit in the machine room: what it is doing, a button for what is most often wanted of it, and a menu with its
 * own keys, its media and its windows. It takes dropped files. Its widget name is the unit's address. */
#pragma once

#include "common/machine_link.h"
#include "room/unit.h"

G_DECLARE_FINAL_TYPE(DeviceCard, device_card, UI, DEVICE_CARD, GtkBox)

GtkWidget *device_card_new(MachineLink *link, Machine *machine, Device *device);
void device_card_refresh(DeviceCard *card, Machine *machine, const Device *device);
/* Asks first if that would discard changes. */
void device_card_mount(DeviceCard *card, const char *path);
const Unit *device_card_unit(DeviceCard *card);
