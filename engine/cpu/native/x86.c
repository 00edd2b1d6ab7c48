#include "cpu/native/x86.h"

#include "base/bytes.h"

enum { REX = 0x40, REX_WIDE = 8, HALFWORD_PREFIX = 0x66, ESCAPE = 0x0F, USE_SIB = 4, TO_PLACE = -2 };

static inline uint8_t *put(uint8_t *at, uint64_t value, int size)
{
    store_le64(at, value);
    return at + size;
}

static inline bool fits_a_byte(int32_t value)
{
    return value == (int8_t)value;
}

/* Each prefix is written in any case, and passed only if it is wanted. */
static inline uint8_t *opening(uint8_t *at, unsigned operation, int size, int reg, Place place)
{
    int rex = (size == 8 ? REX_WIDE : 0) | (reg >= R8) << 2 | (place.index >= R8) << 1 | (place.base >= R8);
    at = put(at, HALFWORD_PREFIX, size == 2);
    at = put(at, REX | rex, rex != 0);
    at = put(at, ESCAPE, operation > UINT8_MAX);
    return put(at, operation, 1);
}

/* None of our registers is one of those that have special meanings as a base. */
static inline uint8_t *operands(uint8_t *at, int reg, Place place)
{
    bool indexed = place.index != NO_INDEX;
    int width = (place.displacement != 0) + 3 * !fits_a_byte(place.displacement);
    int mode = place.memory ? MIN(width, 2) : 3;
    at = put(at, mode << 6 | (reg & 7) << 3 | (indexed ? USE_SIB : place.base & 7), 1);
    at = put(at, place.scale << 6 | (place.index & 7) << 3 | (place.base & 7), indexed);
    return put(at, place.displacement, width);
}

static inline uint8_t *encode(uint8_t *at, unsigned operation, int size, int reg, Place place)
{
    return operands(opening(at, operation, size, reg, place), reg, place);
}

void x86_operate(Code *code, X86Operation operation, int size, HostRegister reg, Place place)
{
    code->end = encode(code->end, operation - (size == 1), size, reg, place);
}

void x86_update(Code *code, X86Operation operation, int size, Place place, HostRegister reg)
{
    code->end = encode(code->end, operation + TO_PLACE - (size == 1), size, reg, place);
}

void x86_immediate(Code *code, X86Operation operation, int size, Place place, int32_t value)
{
    uint8_t *at = code->end;
    int width = MIN(size, 4);
    bool wide = size > 1;
    if (operation == X86_STORE && size == 4 && !place.memory) {
        at = opening(at, 0xB8 + (place.base & 7), size, 0, place);
    } else if (operation == X86_STORE || operation == X86_TEST) {
        at = encode(at, (operation == X86_STORE ? 0xC6 : 0xF6) + wide, size, 0, place);
    } else if (wide && fits_a_byte(value)) {
        at = encode(at, 0x83, size, operation >> 3, place);
        width = 1;
    } else if (!place.memory && place.base == RAX) {
        at = opening(at, operation + 1 + wide, size, 0, place);
    } else {
        at = encode(at, 0x80 + wide, size, operation >> 3, place);
    }
    code->end = put(at, value, width);
}

void x86_load(Code *code, int size, HostRegister reg, Place place)
{
    x86_operate(code, size == 1 ? X86_LOAD_BYTE : size == 2 ? X86_LOAD_HALFWORD : X86_LOAD, MAX(size, 4), reg, place);
}

void x86_load_pointer(Code *code, HostRegister reg, uintptr_t value)
{
    code->end = put(opening(code->end, 0xB8 + (reg & 7), 8, 0, IN(reg)), value, 8);
}

void x86_multiply(Code *code, HostRegister reg, Place place, int32_t factor)
{
    code->end = put(encode(code->end, 0x69, 4, reg, place), factor, 4);
}

void x86_shift(Code *code, X86Shift shift, int size, Place place, int amount)
{
    code->end = put(encode(code->end, amount < 0 ? 0xD3 : 0xC1, size, shift, place), amount, amount >= 0);
}

void x86_swap_bytes(Code *code, int size, HostRegister reg)
{
    if (size == 2)
        x86_shift(code, X86_ROL, 2, IN(reg), 8);
    else if (size > 2)
        code->end = opening(code->end, 0x0FC8 + (reg & 7), size, 0, IN(reg));
}

void x86_set(Code *code, X86Condition condition, Place place)
{
    code->end = encode(code->end, 0x0F90 + condition, 4, 0, place);
}

void x86_vector(Code *code, X86Vector operation, HostRegister reg, Place place)
{
    uint8_t *at = opening(code->end, operation & UINT16_MAX, operation > UINT16_MAX ? 2 : 4, reg, place);
    code->end = operands(put(at, 0, operation == X86_VECTOR_SHUFFLE), reg, place);
}

void x86_set_bit(Code *code, int size, HostRegister reg, int bit)
{
    code->end = put(encode(code->end, 0x0FBA, size, 5, IN(reg)), bit, 1);
}

void x86_move_if(Code *code, X86Condition condition, HostRegister to, HostRegister from)
{
    code->end = encode(code->end, 0x0F40 + condition, 8, to, IN(from));
}

void x86_call(Code *code, const uint8_t *target)
{
    code->end = put(code->end, 0xE8, 5);
    x86_aim(code->end, target);
}

void x86_call_to(Code *code, Place place)
{
    code->end = encode(code->end, 0xFF, 4, 2, place);
}

void x86_push(Code *code, HostRegister reg)
{
    code->end = opening(code->end, 0x50 + (reg & 7), 4, 0, IN(reg));
}

void x86_pop(Code *code, HostRegister reg)
{
    code->end = opening(code->end, 0x58 + (reg & 7), 4, 0, IN(reg));
}

void x86_prefetch(Code *code, Place place)
{
    code->end = encode(code->end, 0x0F18, 4, 1, place);
}

void x86_set_carry(Code *code)
{
    code->end = put(code->end, 0xF9, 1);
}

void x86_return(Code *code)
{
    code->end = put(code->end, 0xC3, 1);
}

void x86_jump_to(Code *code, Place place)
{
    code->end = encode(code->end, 0xFF, 4, 4, place);
}

uint8_t *x86_jump(Code *code, X86Condition condition)
{
    return code->end =
               condition == ALWAYS ? put(code->end, 0xE9, 5) : put(code->end, (0x80 + condition) << 8 | ESCAPE, 6);
}

void x86_aim(uint8_t *jump, const uint8_t *target)
{
    store_le32(jump - 4, target - jump);
}
