/* The transmission codes of start/stop terminals, from the manual's Appendix A. */
#pragma once

#include "stations/station.h"

typedef enum {
    CODE_PTTC,           /* PTTC/EBCD, with shift: 1050, 2740, 2741 */
    CODE_PTTC_UNSHIFTED, /* 1030, 1060 */
    CODE_BAUDOT,         /* 83B3, 115A */
    CODE_ITA2,           /* World Trade */
    CODE_TWX,
    CODE_ASCII, /* 2848 */
} LineCode;

enum {
    CIRCLE_B = 0x3D, /* end of block */
    CIRCLE_C = 0x1F, /* end of transmission */
    CIRCLE_D = 0x16, /* end of address */
    CIRCLE_N = 0x40,
    CIRCLE_S = 0x37, /* start of address */
    CIRCLE_Y = 0x76,
    PTTC_UPSHIFT = 0x1C,
    PTTC_DOWNSHIFT = 0x7C,
    PTTC_IDLE = 0x5E,
    PTTC_DELETE = 0x7F,
};

enum {
    BAUDOT_FIGS = 0x1B,
    BAUDOT_LTRS = 0x1F,
    BAUDOT_SPACE = 0x04,
    BAUDOT_G = 0x0B,
    BAUDOT_H = 0x05,
    BAUDOT_M = 0x07,
    BAUDOT_N = 0x06,
    BAUDOT_V = 0x0F,
};

enum {
    CONTROL_STX = 0x02,
    CONTROL_ETX = 0x03,
    CONTROL_EOT = 0x04,
    CONTROL_WRU = 0x05,
    CONTROL_ACK = 0x06,
    CONTROL_XON = 0x11,
    CONTROL_XOFF = 0x13,
    CONTROL_NAK = 0x15,
    CONTROL_DELETE = 0x7F,
    CONTROL_NEW_LINE = 0x85,
};

/* The code that a procedure's terminals mostly use. */
LineCode line_code_of(Procedure procedure);
/* The character that changes to upper case (figures) or lower case (letters), or -1 in a code without shifts. */
int line_code_shift(LineCode code, bool upper);
/* What a line character prints or does, as Unicode has it; 0 for nothing. Parity is ignored. */
gunichar line_code_decode(LineCode code, uint8_t character, bool upper);
/* The line character, or -1 if the code lacks it. `upper` is the present shift, and is changed if need be. */
int line_code_encode(LineCode code, gunichar character, bool *upper);

/* Makes the check bit right. */
static inline uint8_t pttc_with_parity(uint8_t character)
{
    return (character & 0x7E) | !__builtin_parity(character & 0x7E);
}
