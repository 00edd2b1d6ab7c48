#include "asm/numbers_private.h"

#include <glib.h>

enum {
    /* Wide enough for any digits, exponent and scale that could still give a number in range. */
    WIDE_DIGITS = 768,
    POINT = 384,
    LARGEST_EXPONENT = 250,
    EXCESS = 64,
    LONG_FRACTION = 14, /* hexadecimal digits */
    SIGN_BIT = 0x80,
};

/* A fixed-point number in hexadecimal digits, the highest first; those from POINT on are its fraction. */
typedef struct {
    uint8_t digits[WIDE_DIGITS];
} Wide;

/* The addend goes in at the given digit. */
static void multiply_add(Wide *wide, unsigned factor, unsigned addend, int place)
{
    unsigned carry = 0;
    for (int i = WIDE_DIGITS - 1; i >= 0; i--) {
        carry += wide->digits[i] * factor + (i == place ? addend : 0);
        wide->digits[i] = carry % 16;
        carry /= 16;
    }
}

static void divide(Wide *wide, unsigned divisor)
{
    unsigned remainder = 0;
    for (int i = 0; i < WIDE_DIGITS; i++) {
        remainder = remainder * 16 + wide->digits[i];
        wide->digits[i] = remainder / divisor;
        remainder %= divisor;
    }
}

static Wide widen(const Decimal *decimal, int scale)
{
    Wide wide = {0};
    int exponent = CLAMP(decimal->exponent, -LARGEST_EXPONENT, LARGEST_EXPONENT);
    for (unsigned i = 0; i < decimal->count; i++)
        multiply_add(&wide, 10, decimal->digits[i], POINT - 1);
    /* Dividing last loses nothing that a later step would need. */
    for (int i = 0; i < exponent; i++)
        multiply_add(&wide, 10, 0, 0);
    for (int i = 0; i < scale; i++)
        multiply_add(&wide, 2, 0, 0);
    for (int i = 0; i > exponent; i--)
        divide(&wide, 10);
    for (int i = 0; i > scale; i--)
        divide(&wide, 2);
    return wide;
}

static int first_digit(const Wide *wide)
{
    int first = 0;
    while (first < WIDE_DIGITS && !wide->digits[first])
        first++;
    return first;
}

bool decimal_to_fixed(const Decimal *decimal, int scale, unsigned bits, int64_t *value)
{
    Wide wide = widen(decimal, scale);
    multiply_add(&wide, 1, 8, POINT);
    uint64_t magnitude = 0;
    for (int i = POINT - 16; i < POINT; i++)
        magnitude = magnitude << 4 | wide.digits[i];
    *value = (int64_t)(decimal->negative ? -magnitude : magnitude);
    return first_digit(&wide) >= POINT - 16 && magnitude <= (UINT64_C(1) << (bits - 1)) - !decimal->negative;
}

/* The second half of an extended number has a sign and characteristic of its own, which take no fraction bits. */
static unsigned fraction_bits(unsigned bits)
{
    return bits > 72 ? bits - 16 : bits > 8 ? MIN(bits, 64) - 8 : 0;
}

bool decimal_to_float(const Decimal *decimal, unsigned scale, unsigned bits, uint8_t result[16])
{
    Wide wide = widen(decimal, 0);
    int first = first_digit(&wide);
    for (int i = 0; i < 16; i++)
        result[i] = 0;
    result[0] = decimal->negative ? SIGN_BIT : 0;
    if (first == WIDE_DIGITS) {
        result[8] = result[0];
        return true;
    }
    if (ABS(first - POINT) > 2 * EXCESS)
        return false;

    unsigned kept = fraction_bits(bits);
    multiply_add(&wide, 1, 8 >> kept % 4, first - (int)scale + (int)kept / 4);
    first = first_digit(&wide) - (int)scale;
    int characteristic = POINT - first + EXCESS;
    result[8] = result[0] | ((characteristic - LONG_FRACTION) & ~SIGN_BIT);
    result[0] |= characteristic & ~SIGN_BIT;
    for (int i = 0; i < 2 * LONG_FRACTION; i++)
        result[1 + i / 2 + i / LONG_FRACTION] |= wide.digits[first + i] << (i % 2 ? 0 : 4);
    return characteristic >= 0 && characteristic < SIGN_BIT;
}
