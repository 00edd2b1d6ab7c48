/* One instruction as text, in the form that the assembler takes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t base, index;
    uint16_t displacement;
} StorageOperand;

typedef struct {
    unsigned length; /* bytes taken: never more than were available */
    bool valid;      /* if not, it reads DC X'...' */
    char mnemonic[8];
    char operands[40];
    unsigned storage_operand_count; /* a shift's amount is not one */
    StorageOperand storage_operands[2];
} Disassembly;

Disassembly disassemble(const uint8_t *bytes, size_t available);
/* The address that the operand has with these sixteen general registers. */
uint32_t storage_operand_address(StorageOperand operand, const uint32_t *registers);
