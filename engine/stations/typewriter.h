/* The stations that have a keyboard and print on paper. Each is one terminal, named like "028.0.0". */
#pragma once

#include "stations/station.h"

extern const StationClass station_2741, station_2740, station_1050, station_1060, station_1030;
extern const StationClass station_tty33, station_twx, station_83b3, station_115a, station_world_trade;
