/* Remote display control units. */
#pragma once

#include "stations/station.h"

/* On a BSC line. Unit U is polled with the graphic for U, twice, and selected with that for U + 32. The graphic for
 * the device follows, twice, or 7F 7F for a general poll. */
extern const StationClass station_3271, station_3275;

/* Unit U answers to ASCII 40 + U (hexadecimal), and its device D to 40 + D, or 7F for a general poll. A command
 * follows the two. Text is ASCII, with these symbols. */
extern const StationClass station_2848;

enum {
    COMMAND_2848_POLL = 0x20,
    COMMAND_2848_READ_BUFFER = 0x30,
    COMMAND_2848_WRITE = 0x40,
    COMMAND_2848_WRITE_LINE = 0x50, /* the text starts with the line's address, 30 to 3B */
    COMMAND_2848_ERASE_WRITE = 0x60,

    ASCII_2848_NEW_LINE = 0x0A,
    ASCII_2848_END = 0x21,
    ASCII_2848_CHECK = 0x22,
    ASCII_2848_START = 0x5D,
};
