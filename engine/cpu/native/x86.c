#include "cpu/native/x86.h"

#include "base/bytes.h"

enum { REX = 0x40, REX_WIDE = 8, HALFWORD_PREFIX = 0x66, ESCAPE = 0x0F, USE_SIB = 4 };

typedef struct {
    uint8_t bytes[24];
    unsigned length;
} Encoding;

static void put(Encoding *encoding, uint64_t value, int size)
{
    store_le64(encoding->bytes + encoding->length, value);
    encoding->length += size;
}

static void append(GByteArray *code, const Encoding *encoding)
{
    g_byte_array_append(code, encoding->bytes, encoding->length);
}

static bool fits_a_byte(int32_t value)
{
    return value >= INT8_MIN && value <= INT8_MAX;
}

static Encoding opening(unsigned operation, int size, int reg, Place place)
{
    Encoding encoding = {0};
    int rex = (size == 8 ? REX_WIDE : 0) | (reg >= R8) << 2 | (place.index >= R8) << 1 | (place.base >= R8);
    if (size == 2)
        put(&encoding, HALFWORD_PREFIX, 1);
    if (rex)
        put(&encoding, REX | rex, 1);
    if (operation > UINT8_MAX)
        put(&encoding, ESCAPE, 1);
    put(&encoding, operation, 1);
    return encoding;
}

/* None of our registers is one of those that have special meanings as a base. */
static Encoding encode(unsigned operation, int size, int reg, Place place)
{
    Encoding encoding = opening(operation, size, reg, place);
    int mode = !place.memory ? 3 : place.displacement == 0 ? 0 : fits_a_byte(place.displacement) ? 1 : 2;
    put(&encoding, mode << 6 | (reg & 7) << 3 | (place.index == NO_INDEX ? place.base & 7 : USE_SIB), 1);
    if (place.index != NO_INDEX)
        put(&encoding, place.scale << 6 | (place.index & 7) << 3 | (place.base & 7), 1);
    put(&encoding, place.displacement, mode == 1 ? 1 : mode == 2 ? 4 : 0);
    return encoding;
}

static void emit(GByteArray *code, Encoding encoding, int64_t immediate, int immediate_size)
{
    put(&encoding, immediate, immediate_size);
    append(code, &encoding);
}

void x86_operate(GByteArray *code, X86Operation operation, int size, HostRegister reg, Place place)
{
    emit(code, encode(operation - (size == 1), size, reg, place), 0, 0);
}

void x86_immediate(GByteArray *code, X86Operation operation, int size, Place place, int32_t value)
{
    if (operation == X86_STORE)
        emit(code, encode(size == 1 ? 0xC6 : 0xC7, size, 0, place), value, MIN(size, 4));
    else if (size == 1 || fits_a_byte(value))
        emit(code, encode(size == 1 ? 0x80 : 0x83, size, operation >> 3, place), value, 1);
    else
        emit(code, encode(0x81, size, operation >> 3, place), value, MIN(size, 4));
}

void x86_multiply(GByteArray *code, HostRegister reg, int32_t factor)
{
    emit(code, encode(X86_MULTIPLY_BY, 4, reg, IN(reg)), factor, 4);
}

void x86_load_pointer(GByteArray *code, HostRegister reg, uintptr_t value)
{
    emit(code, opening(0xB8 + (reg & 7), 8, 0, IN(reg)), (int64_t)value, 8);
}

void x86_shift(GByteArray *code, X86Shift shift, int size, HostRegister reg, int amount)
{
    emit(code, encode(amount < 0 ? 0xD3 : 0xC1, size, shift, IN(reg)), amount, amount >= 0);
}

void x86_swap_bytes(GByteArray *code, int size, HostRegister reg)
{
    if (size == 2)
        x86_shift(code, X86_ROL, 2, reg, 8);
    else if (size > 2)
        emit(code, opening(0x0FC8 + (reg & 7), size, 0, IN(reg)), 0, 0);
}

void x86_set(GByteArray *code, X86Condition condition, Place place)
{
    emit(code, encode(0x0F90 + condition, 4, 0, place), 0, 0);
}

void x86_return(GByteArray *code)
{
    emit(code, opening(0xC3, 4, 0, IN(RAX)), 0, 0);
}

void x86_jump_to(GByteArray *code, Place place)
{
    emit(code, encode(0xFF, 4, 4, place), 0, 0);
}

unsigned x86_jump(GByteArray *code, X86Condition condition)
{
    emit(code, opening(condition == ALWAYS ? 0xE9 : 0x0F80 + condition, 4, 0, IN(RAX)), 0, 4);
    return code->len;
}

void x86_aim(GByteArray *code, unsigned jump, unsigned target)
{
    store_le32(code->data + jump - 4, target - jump);
}
