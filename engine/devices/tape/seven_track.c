#include "devices/tape/seven_track.h"

enum { MODE_CONVERTER_OFF = 0x20, MODE_ODD_PARITY = 0x10, MODE_TRANSLATOR = 0x08, MODE_MODIFIERS = 0x38 };
enum { BCD_BITS = 0x3F, BCD_CHECK_BIT = 0x40, BCD_SUBSTITUTE_BLANK = 0x10 };

static const uint8_t bcd_to_ebcdic[64] = {
    0x40, 0xF1, 0xF2, 0xF3, 0xF4, 0xF5, 0xF6, 0xF7, 0xF8, 0xF9, 0xF0, 0x7B, 0x7C, 0x7D, 0x7E, 0x7F,
    0x7A, 0x61, 0xE2, 0xE3, 0xE4, 0xE5, 0xE6, 0xE7, 0xE8, 0xE9, 0xE0, 0x6B, 0x6C, 0x6D, 0x6E, 0x6F,
    0x60, 0xD1, 0xD2, 0xD3, 0xD4, 0xD5, 0xD6, 0xD7, 0xD8, 0xD9, 0xD0, 0x5B, 0x5C, 0x5D, 0x5E, 0x5F,
    0x50, 0xC1, 0xC2, 0xC3, 0xC4, 0xC5, 0xC6, 0xC7, 0xC8, 0xC9, 0xC0, 0x4B, 0x4C, 0x4D, 0x4E, 0x4F,
};

bool seven_track_is_mode(uint8_t command)
{
    unsigned modifiers = command & MODE_MODIFIERS;
    return (command & 0x07) == 0x03 && command < 0xC0 &&
           (modifiers & MODE_CONVERTER_OFF || modifiers == MODE_ODD_PARITY);
}

unsigned seven_track_density(uint8_t mode)
{
    static const unsigned densities[] = {200, 556, 800, 800};
    return densities[mode >> 6];
}

/* The translator sees only bits 2 to 7 of a byte, except where two of its own characters share them. */
static void make_translator(uint8_t to_bcd[256])
{
    for (unsigned byte = 0; byte < 256; byte++)
        to_bcd[byte] = (byte & 0x0F) | (~byte & 0x30);
    for (unsigned bcd = 0; bcd < G_N_ELEMENTS(bcd_to_ebcdic); bcd++)
        to_bcd[bcd_to_ebcdic[bcd] & BCD_BITS] = to_bcd[bcd_to_ebcdic[bcd]] = bcd;
}

/* Regroups the bits, and fills out the last group with zeros. Gives how many bits that group had, or 0 if full. */
static unsigned regroup(GByteArray *block, unsigned from, unsigned to)
{
    size_t length = block->len;
    g_autofree uint8_t *groups = g_memdup2(block->data, length);
    g_byte_array_set_size(block, (length * from + to - 1) / to);
    unsigned bits = 0;
    unsigned held = 0;
    size_t done = 0;
    for (size_t i = 0; i < length; i++) {
        bits = bits << from | groups[i];
        for (held += from; held >= to; held -= to)
            block->data[done++] = bits >> (held - to) & ((1U << to) - 1);
    }
    if (held)
        block->data[done] = bits << (to - held) & ((1U << to) - 1);
    return held;
}

void seven_track_encode(uint8_t mode, GByteArray *block)
{
    if (!(mode & MODE_CONVERTER_OFF)) {
        regroup(block, 8, 6);
        return;
    }
    uint8_t to_bcd[256];
    make_translator(to_bcd);
    for (size_t i = 0; i < block->len; i++) {
        uint8_t character = mode & MODE_TRANSLATOR ? to_bcd[block->data[i]] : block->data[i] & BCD_BITS;
        /* In even parity a character with no bits would leave nothing on the tape. */
        block->data[i] = character || mode & MODE_ODD_PARITY ? character : BCD_SUBSTITUTE_BLANK;
    }
}

/* Most images leave out the check bit. Those that have it can show a block to be in the other parity. */
static bool strip_parity(uint8_t mode, GByteArray *block)
{
    bool recorded = false;
    bool wrong = false;
    for (size_t i = 0; i < block->len; i++) {
        recorded |= block->data[i] >= BCD_CHECK_BIT;
        wrong |= __builtin_parity(block->data[i]) != !!(mode & MODE_ODD_PARITY);
        block->data[i] &= BCD_BITS;
    }
    return recorded && wrong;
}

/* Figure 85: left-over bits make a byte of their own, and a check, unless they are the zeros that writing adds. */
static bool convert_to_bytes(GByteArray *block)
{
    unsigned left_over = regroup(block, 6, 8);
    if (left_over == 0)
        return false;
    if (left_over == 6 || block->data[block->len - 1] != 0)
        return true;
    g_byte_array_set_size(block, block->len - 1);
    return false;
}

SevenTrackChecks seven_track_decode(uint8_t mode, bool backward, GByteArray *block)
{
    SevenTrackChecks checks = {.parity_check = strip_parity(mode, block)};
    if (!(mode & MODE_CONVERTER_OFF)) {
        checks.converter_check = !backward && convert_to_bytes(block);
        return checks;
    }
    for (size_t i = 0; mode & MODE_TRANSLATOR && i < block->len; i++) {
        bool blank = block->data[i] == BCD_SUBSTITUTE_BLANK && !(mode & MODE_ODD_PARITY);
        block->data[i] = bcd_to_ebcdic[blank ? 0 : block->data[i]];
    }
    return checks;
}
