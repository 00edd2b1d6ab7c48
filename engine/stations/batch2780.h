/* The 2780 data transmission terminal: a card reader and a printer on a point-to-point BSC line. */
#pragma once

#include "stations/station.h"

extern const StationClass station_2780;
