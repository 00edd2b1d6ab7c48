/* The 1401's storage and address registers, as its compatibility feature keeps them. */
#pragma once

#include "cpu/feature_private.h"

/* A position is a byte: a word mark and six bits of BCD. */
enum { WORD_MARK = 0x40, CHARACTER = 0x3F, ZONE = 0x30, B_BIT = 0x20, A_BIT = 0x10, NUMERIC = 0x0F, ZONE_SHIFT = 4 };
enum { BCD_BLANK = 0x00, BCD_ZERO = 0x0A, LARGEST_1401 = 16000, ADDRESS_LENGTH = 3 };

enum { REGISTER_IAR = 9, REGISTER_AAR = 10, REGISTER_BAR = 11, REGISTER_REGION = 12 };

enum {
    REGION_OPERATION = 14,
    REGION_D_CHARACTER = 15,
    REGION_CURRENT = 16,
    REGION_LENGTH = 20,
    REGION_A_CHARACTERS = 21,
    REGION_INDICATORS = 24, /* a byte for each d-character */
    REGION_1401_LENGTH = REGION_INDICATORS + 64,
};

enum { CAUSE_NO_WORD_MARK = 1, CAUSE_OPERATION, CAUSE_LENGTH, CAUSE_ADDRESS, CAUSE_WRAP };

/* An address register holds a System/370 address, which is valid if it lies in emulated storage. */
static inline bool core_holds(const Emulation *emulation, uint32_t address)
{
    return address - emulation->origin < emulation->size;
}

static inline uint8_t core_fetch(Emulation *emulation, uint32_t address)
{
    emulation->cycles++;
    return fetch_byte(emulation->cpu, address) & (WORD_MARK | CHARACTER);
}

/* Replaces the bits that the mask selects. */
static inline void core_store(Emulation *emulation, uint32_t address, uint8_t mask, uint8_t bits)
{
    uint8_t *position = span(emulation->cpu, address, 1, ACCESS_STORE).bytes;
    *position = (*position & ~mask) | (bits & mask);
}

/* The adder takes a blank as zero, and drops the 8-bit of what is above ten. */
static inline unsigned bcd_value(uint8_t character)
{
    unsigned numeric = character & NUMERIC;
    return numeric < BCD_ZERO ? numeric : numeric == BCD_ZERO ? 0 : numeric - 8;
}

static inline uint8_t bcd_digit(unsigned value)
{
    return value ? value : BCD_ZERO;
}

/* The number in the three characters that end at a position. */
unsigned core_fetch_address(Emulation *emulation, uint32_t units);
/* Keeps the word marks, and the bits of the tens position that `tens_mask` leaves out. */
void core_store_address(Emulation *emulation, uint32_t units, unsigned number, uint8_t tens_mask);
