/* Magnetic tape units, each with its control: the 2400 series and 2803, the 3410 and 3411, the 3420 and 3803. */
#pragma once

#include "channel/device.h"

extern const DeviceClass tape_2400_class, tape_3410_class, tape_3420_class;
