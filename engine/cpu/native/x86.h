/* Writes x86-64 instructions: only the few encodings that the compiler needs. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum { RAX, RCX, RDX, RSI = 6, RDI, R8, R9, R10, R11, XMM0 = 0, XMM1, NO_INDEX = -1 } HostRegister;

/* A register, or memory at base + (index << scale) + displacement. */
typedef struct {
    int32_t displacement;
    int8_t base, index, scale;
    bool memory;
} Place;

#define IN(host_register) ((Place){0, (host_register), NO_INDEX})
#define AT_INDEX(base, index, scale, displacement) ((Place){(int32_t)(displacement), (base), (index), (scale), true})
#define AT(base, displacement) AT_INDEX(base, NO_INDEX, 0, displacement)

/* Where the next instruction goes. The few bytes after it may be written too. */
typedef struct {
    uint8_t *end;
} Code;

/* Operation codes for operands wider than a byte. The code for bytes, where there is one, is one less. */
typedef enum {
    X86_ADD = 0x03,
    X86_OR = 0x0B,
    X86_AND = 0x23,
    X86_SUB = 0x2B,
    X86_XOR = 0x33,
    X86_CMP = 0x3B,
    X86_LOAD_SIGNED_WORD = 0x63,
    X86_TEST = 0x85,
    X86_STORE = 0x89,
    X86_LOAD = 0x8B,
    X86_LEA = 0x8D,
    X86_MULTIPLY = 0x0FAF,
    X86_LOWEST_BIT = 0x0FBC,
    X86_LOAD_BYTE = 0x0FB6,
    X86_LOAD_HALFWORD = 0x0FB7,
} X86Operation;

/* On 16 bytes. Each is the prefix, if any, above the operation code. */
typedef enum {
    X86_VECTOR_LOAD = 0x0F10,
    X86_VECTOR_STORE = 0x0F11,
    X86_VECTOR_OR = 0x0F56,
    X86_VECTOR_XOR = 0x0F57,
    X86_VECTOR_FROM_WORD = 0x660F6E,
    X86_VECTOR_SIGNS = 0x660FD7,
    X86_VECTOR_SHUFFLE = 0x660F38,
} X86Vector;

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
    IF_EVEN_PARITY = 0xA,
    IF_LESS = 0xC,
    IF_NOT_GREATER = 0xE,
    IF_GREATER = 0xF,
    ALWAYS,
    NEVER,
} X86Condition;

static inline X86Condition x86_opposite(X86Condition condition)
{
    return condition ^ 1;
}

/* Sizes are in bytes. A byte operand may not be in RSI or RDI. */
void x86_operate(Code *code, X86Operation operation, int size, HostRegister reg, Place place);
/* For the six arithmetic operations, with the place as the first operand. */
void x86_update(Code *code, X86Operation operation, int size, Place place, HostRegister reg);
/* For those, X86_TEST and X86_STORE. */
void x86_immediate(Code *code, X86Operation operation, int size, Place place, int32_t value);
/* Fills the register from 1, 2, 4 or 8 bytes, with zeros above them. */
void x86_load(Code *code, int size, HostRegister reg, Place place);
void x86_load_pointer(Code *code, HostRegister reg, uintptr_t value);
void x86_multiply(Code *code, HostRegister reg, Place place, int32_t factor);
/* By CL if the amount is negative. */
void x86_shift(Code *code, X86Shift shift, int size, Place place, int amount);
void x86_swap_bytes(Code *code, int size, HostRegister reg);
void x86_set(Code *code, X86Condition condition, Place place);
void x86_vector(Code *code, X86Vector operation, HostRegister reg, Place place);
void x86_set_bit(Code *code, int size, HostRegister reg, int bit);
void x86_move_if(Code *code, X86Condition condition, HostRegister to, HostRegister from);
void x86_call(Code *code, const uint8_t *target);
void x86_call_to(Code *code, Place place);
void x86_push(Code *code, HostRegister reg);
void x86_pop(Code *code, HostRegister reg);
void x86_prefetch(Code *code, Place place);
void x86_set_carry(Code *code);
void x86_return(Code *code);
void x86_jump_to(Code *code, Place place);
/* Gives the jump's end, for x86_aim. */
uint8_t *x86_jump(Code *code, X86Condition condition);
void x86_aim(uint8_t *jump, const uint8_t *target);
