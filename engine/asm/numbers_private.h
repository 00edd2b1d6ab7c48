/* Decimal numbers, as written in constants, converted exactly to fixed and floating point. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { MOST_DIGITS = 100 };

/* digits x 10^exponent */
typedef struct {
    bool negative;
    unsigned count;
    uint8_t digits[MOST_DIGITS];
    int exponent;
} Decimal;

/* Times 2^scale, rounded. False if it does not fit in that many bits. */
bool decimal_to_fixed(const Decimal *decimal, int scale, unsigned bits, int64_t *value);
/* Rounded to `bits`, with the fraction moved right by `scale` digits. False if it is out of range. */
bool decimal_to_float(const Decimal *decimal, unsigned scale, unsigned bits, uint8_t result[16]);
