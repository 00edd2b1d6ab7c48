/* Every type of unit that a machine file can name. */
#pragma once

#include "channel/device.h"

/* Ends with NULL. */
extern const DeviceClass *const catalogue[];

/* In either case. The error lists the types. */
const DeviceClass *catalogue_find(const char *type, GError **error);
