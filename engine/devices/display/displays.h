/* Displays and their printers on a channel: the 3270 units through a 3272, and the 2260 and 1053 through a 2848. */
#pragma once

#include "channel/device.h"

extern const DeviceClass display_3277_class, printer_3284_class, printer_3286_class, display_2260_class,
    printer_1053_class;

/* A card's line for a display: its size, its TN3270 port and whether a client is there. */
void display_describe(const Terminal *terminal, const Port *port, DeviceView *view);
/* Writes all that a terminal has shown or printed to a text file. */
bool display_export(Device *device, const char *path, GError **error);
