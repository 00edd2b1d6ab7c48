/* An 1130 whose program is the operator: it speaks the processor-to-processor protocol, takes commands from its
 * console keyboard or a script, and types what happens. */
#pragma once

#include "stations/station.h"

extern const StationClass station_1130;
