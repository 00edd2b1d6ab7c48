/* How instructions are written: the operands of each format, and the extended mnemonics. The assembler reads this
 * one way and the disassembler the other. */
#pragma once

#include "asm/instructions.h"

enum { LONGEST_INSTRUCTION = 6, MOST_OPERANDS = 3, LARGEST_DISPLACEMENT = 0xFFF };

typedef enum {
    OPERAND_NONE,
    OPERAND_REGISTER,
    OPERAND_MASK,         /* or any other four-bit number */
    OPERAND_BYTE,         /* immediate */
    OPERAND_ADDRESS,      /* D(B) */
    OPERAND_INDEXED,      /* D(X,B) */
    OPERAND_LONG_LENGTH,  /* D(L,B), to 256 */
    OPERAND_SHORT_LENGTH, /* D(L,B), to 16 */
} OperandKind;

/* Places are counted in hexadecimal digits from the start of the instruction. */
typedef struct {
    OperandKind kind;
    uint8_t digit;      /* of the register, mask, byte, index or length */
    uint8_t base_digit; /* of the base and displacement; 0 if it has none */
} OperandLayout;

/* Ends with OPERAND_NONE. */
const OperandLayout *operand_layouts(InstructionFormat format);

typedef struct {
    const char *mnemonic; /* for BC; with R after it, for BCR */
    uint8_t mask;
} ExtendedMnemonic;

/* The usual name of a mask comes before its others. Ends with a NULL mnemonic. */
extern const ExtendedMnemonic extended_mnemonics[];
