/* The instruction set as data: the rows of instructions.def, without their timings. */
#pragma once

#include <stdint.h>

typedef enum {
    FORMAT_RR,       /* R1,R2 */
    FORMAT_RR_MASK,  /* M1,R2 */
    FORMAT_R,        /* R1 */
    FORMAT_I,        /* a byte */
    FORMAT_RX,       /* R1,D2(X2,B2) */
    FORMAT_RX_MASK,  /* M1,D2(X2,B2) */
    FORMAT_RS,       /* R1,R3,D2(B2) */
    FORMAT_RS_MASK,  /* R1,M3,D2(B2) */
    FORMAT_SHIFT,    /* R1,D2(B2) */
    FORMAT_SI,       /* D1(B1),I2 */
    FORMAT_S,        /* D2(B2) */
    FORMAT_NONE,     /* four bytes, no operand */
    FORMAT_RRE,      /* R1,R2 in the fourth byte */
    FORMAT_SS,       /* D1(L,B1),D2(B2) */
    FORMAT_SS_TWO,   /* D1(L1,B1),D2(L2,B2) */
    FORMAT_SS_ROUND, /* D1(L1,B1),D2(B2),I3 */
    FORMAT_SSE,      /* D1(B1),D2(B2) */
    FORMAT_RRS,      /* R1,R2,D3(B3), with the registers in the fourth byte */
} InstructionFormat;

/* clang-format off */
enum {
    PRIVILEGED = 1 << 0,
    LATER = 1 << 1,       /* of later models: an operation exception under `strict` */
    FLOAT = 1 << 2,       /* its registers are 0, 2, 4 or 6 */
    EXTENDED_R1 = 1 << 3, /* 0 or 4 */
    EXTENDED_R2 = 1 << 4,
    EVEN_R1 = 1 << 5,
    EVEN_R2 = 1 << 6,     /* or R3 */
    /* Which general registers it alters, for program event recording. */
    SETS_R1 = 1 << 7, SETS_PAIR = 1 << 8, SETS_BOTH_PAIRS = 1 << 9, SETS_RANGE = 1 << 10,
    SETS_SOMETIMES = 1 << 11, /* it says so itself when it does */
};

typedef enum {
#define I(mnemonic, ...) INSTRUCTION_##mnemonic,
#include "asm/instructions.def"
#undef I
    INSTRUCTION_COUNT
} InstructionIndex;
/* clang-format on */

typedef struct {
    const char *mnemonic;
    uint16_t code; /* one byte, or two when above 0xFF */
    InstructionFormat format;
    unsigned traits;
} Instruction;

extern const Instruction instructions[INSTRUCTION_COUNT];

/* The instruction that starts with these two bytes, or NULL. */
const Instruction *instruction_find(uint8_t first, uint8_t second);

/* In bytes, from the first byte. */
static inline unsigned instruction_length(uint8_t first)
{
    return first < 0x40 ? 2 : first < 0xC0 ? 4 : 6;
}
