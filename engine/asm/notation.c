#include "asm/notation.h"

#include <stddef.h>

static const OperandLayout layouts[][MOST_OPERANDS + 1] = {
    [FORMAT_RR] = {{OPERAND_REGISTER, 2}, {OPERAND_REGISTER, 3}},
    [FORMAT_RR_MASK] = {{OPERAND_MASK, 2}, {OPERAND_REGISTER, 3}},
    [FORMAT_R] = {{OPERAND_REGISTER, 2}},
    [FORMAT_I] = {{OPERAND_BYTE, 2}},
    [FORMAT_RX] = {{OPERAND_REGISTER, 2}, {OPERAND_INDEXED, 3, 4}},
    [FORMAT_RX_MASK] = {{OPERAND_MASK, 2}, {OPERAND_INDEXED, 3, 4}},
    [FORMAT_RS] = {{OPERAND_REGISTER, 2}, {OPERAND_REGISTER, 3}, {OPERAND_ADDRESS, 0, 4}},
    [FORMAT_RS_MASK] = {{OPERAND_REGISTER, 2}, {OPERAND_MASK, 3}, {OPERAND_ADDRESS, 0, 4}},
    [FORMAT_SHIFT] = {{OPERAND_REGISTER, 2}, {OPERAND_ADDRESS, 0, 4}},
    [FORMAT_SI] = {{OPERAND_ADDRESS, 0, 4}, {OPERAND_BYTE, 2}},
    [FORMAT_S] = {{OPERAND_ADDRESS, 0, 4}},
    [FORMAT_NONE] = {{OPERAND_NONE}},
    [FORMAT_RRE] = {{OPERAND_REGISTER, 6}, {OPERAND_REGISTER, 7}},
    [FORMAT_SS] = {{OPERAND_LONG_LENGTH, 2, 4}, {OPERAND_ADDRESS, 0, 8}},
    [FORMAT_SS_TWO] = {{OPERAND_SHORT_LENGTH, 2, 4}, {OPERAND_SHORT_LENGTH, 3, 8}},
    [FORMAT_SS_ROUND] = {{OPERAND_SHORT_LENGTH, 2, 4}, {OPERAND_ADDRESS, 0, 8}, {OPERAND_MASK, 3}},
    [FORMAT_SSE] = {{OPERAND_ADDRESS, 0, 4}, {OPERAND_ADDRESS, 0, 8}},
    [FORMAT_RRS] = {{OPERAND_REGISTER, 6}, {OPERAND_REGISTER, 7}, {OPERAND_ADDRESS, 0, 8}},
};

const OperandLayout *operand_layouts(InstructionFormat format)
{
    return layouts[format];
}

const ExtendedMnemonic extended_mnemonics[] = {
    {"NOP", 0}, {"BO", 1},   {"BH", 2},   {"BP", 2},   {"BL", 4},   {"BM", 4},   {"BNE", 7}, {"BNZ", 7}, {"BE", 8},
    {"BZ", 8},  {"BNL", 11}, {"BNM", 11}, {"BNH", 13}, {"BNP", 13}, {"BNO", 14}, {"B", 15},  {NULL},
};
