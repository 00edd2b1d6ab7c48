/* Writes x86-64 instructions: only the few encodings that the compiler needs. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum { RAX, RCX, RDX, RSI = 6, RDI, R8, R9, R10, R11, NO_INDEX = -1 } HostRegister;

/* A register, or memory at base + (index << scale) + displacement. */
typedef struct {
    bool memory;
    HostRegister base, index;
    int scale;
    int32_t displacement;
} Place;

#define IN(host_register) ((Place){.base = (host_register), .index = NO_INDEX})
#define AT(base, displacement) ((Place){true, (base), NO_INDEX, 0, (int32_t)(displacement)})
#define AT_INDEX(base, index, scale, displacement) ((Place){true, (base), (index), (scale), (int32_t)(displacement)})

/* Operation codes for operands wider than a byte. The code for bytes, where there is one, is one less. */
typedef enum {
    X86_ADD = 0x03,
    X86_OR = 0x0B,
    X86_AND = 0x23,
    X86_SUB = 0x2B,
    X86_XOR = 0x33,
    X86_CMP = 0x3B,
    X86_MULTIPLY_BY = 0x69,
    X86_TEST = 0x85,
    X86_STORE = 0x89,
    X86_LOAD = 0x8B,
    X86_LEA = 0x8D,
    X86_BIT_TEST = 0x0FA3,
    X86_LOAD_BYTE = 0x0FB6,
    X86_LOAD_HALFWORD = 0x0FB7,
} X86Operation;

typedef enum { X86_ROL = 0, X86_SHL = 4, X86_SHR = 5, X86_SAR = 7 } X86Shift;

/* Each is the opposite of the one that differs from it in the last bit. */
typedef enum {
    IF_OVERFLOW = 0x0,
    IF_CARRY = 0x2,
    IF_NO_CARRY = 0x3,
    IF_ZERO = 0x4,
    IF_NOT_ZERO = 0x5,
    IF_ABOVE = 0x7,
    IF_NEGATIVE = 0x8,
    IF_NOT_GREATER = 0xE,
    IF_GREATER = 0xF,
    ALWAYS,
} X86Condition;

/* Sizes are in bytes. A byte operand may not be in RSI or RDI. */
void x86_operate(GByteArray *code, X86Operation operation, int size, HostRegister reg, Place place);
/* For the six arithmetic operations, and X86_STORE. */
void x86_immediate(GByteArray *code, X86Operation operation, int size, Place place, int32_t value);
void x86_multiply(GByteArray *code, HostRegister reg, int32_t factor);
void x86_load_pointer(GByteArray *code, HostRegister reg, uintptr_t value);
/* By CL if the amount is negative. */
void x86_shift(GByteArray *code, X86Shift shift, int size, HostRegister reg, int amount);
void x86_swap_bytes(GByteArray *code, int size, HostRegister reg);
void x86_set(GByteArray *code, X86Condition condition, Place place);
void x86_return(GByteArray *code);
void x86_jump_to(GByteArray *code, Place place);
/* Gives the jump's end, with which x86_aim makes it go to an offset in the code. */
unsigned x86_jump(GByteArray *code, X86Condition condition);
void x86_aim(GByteArray *code, unsigned jump, unsigned target);
