#include "media/card.h"

#include <string.h>

const Field card_fields[] = {
    FIELD_NUMBERS(Card, holes, 0, ALL_ROWS),
    FIELD_BYTES(Card, printed),
    FIELD_END,
};

enum { DIGIT_ROWS = 0x1FC, HALF_ROWS = 6, HALF_COLUMN = 0x3F };

/* For each choice of rows 12, 11, 0, 8 and 9: the code with no other hole, and with one in row 1, 2 or 3. The codes
 * for rows 4 to 7 follow on from that for row 3. */
/* clang-format off */
#define CARD_CODE(X) \
    X(0,0,0,0,0, 0x40,0xF1,0xF2,0xF3) X(0,0,0,1,0, 0xF8,0x79,0x7A,0x7B) \
    X(0,0,0,0,1, 0xF9,0x31,0x32,0x33) X(0,0,0,1,1, 0x38,0x39,0x3A,0x3B) \
    X(0,0,1,0,0, 0xF0,0x61,0xE2,0xE3) X(0,0,1,1,0, 0xE8,0x69,0xE0,0x6B) \
    X(0,0,1,0,1, 0xE9,0x21,0x22,0x23) X(0,0,1,1,1, 0x28,0x29,0x2A,0x2B) \
    X(0,1,0,0,0, 0x60,0xD1,0xD2,0xD3) X(0,1,0,1,0, 0xD8,0x59,0x5A,0x5B) \
    X(0,1,0,0,1, 0xD9,0x11,0x12,0x13) X(0,1,0,1,1, 0x18,0x19,0x1A,0x1B) \
    X(0,1,1,0,0, 0xD0,0xA1,0xA2,0xA3) X(0,1,1,1,0, 0xA8,0xA0,0xAA,0xAB) \
    X(0,1,1,0,1, 0xA9,0xE1,0x62,0x63) X(0,1,1,1,1, 0x68,0x20,0xEA,0xEB) \
    X(1,0,0,0,0, 0x50,0xC1,0xC2,0xC3) X(1,0,0,1,0, 0xC8,0x49,0x4A,0x4B) \
    X(1,0,0,0,1, 0xC9,0x01,0x02,0x03) X(1,0,0,1,1, 0x08,0x09,0x0A,0x0B) \
    X(1,0,1,0,0, 0xC0,0x81,0x82,0x83) X(1,0,1,1,0, 0x88,0x80,0x8A,0x8B) \
    X(1,0,1,0,1, 0x89,0x41,0x42,0x43) X(1,0,1,1,1, 0x48,0x00,0xCA,0xCB) \
    X(1,1,0,0,0, 0x6A,0x91,0x92,0x93) X(1,1,0,1,0, 0x98,0x90,0x9A,0x9B) \
    X(1,1,0,0,1, 0x99,0x51,0x52,0x53) X(1,1,0,1,1, 0x58,0x10,0xDA,0xDB) \
    X(1,1,1,0,0, 0x70,0xB1,0xB2,0xB3) X(1,1,1,1,0, 0xB8,0xB0,0xBA,0xBB) \
    X(1,1,1,0,1, 0xB9,0x71,0x72,0x73) X(1,1,1,1,1, 0x78,0x30,0xFA,0xFB)

#define ZONES(r12, r11, r0, r8, r9) (r12 * ROW_12 | r11 * ROW_11 | r0 * ROW_0 | r8 * ROW_8 | r9 * ROW_9)
#define HOLES(zones, none, one, two, three) \
    [none] = zones, [one] = zones | 0x100, [two] = zones | 0x80, \
    [three] = zones | 0x40, zones | 0x20, zones | 0x10, zones | 0x08, zones | 0x04,
#define HOLES_OF_CODES(r12, r11, r0, r8, r9, ...) HOLES(ZONES(r12, r11, r0, r8, r9), __VA_ARGS__)
#define CODES_OF_HOLES(r12, r11, r0, r8, r9, none, one, two, three) \
    [r12][r11][r0][r8][r9] = {none, one, two, three, three + 1, three + 2, three + 3, three + 4},
/* clang-format on */

static const uint16_t holes_of_code[256] = {CARD_CODE(HOLES_OF_CODES)};
static const uint8_t code_of_holes[2][2][2][2][2][8] = {CARD_CODE(CODES_OF_HOLES)};

uint16_t card_holes(uint8_t code)
{
    return holes_of_code[code];
}

static uint8_t nearest_code(uint16_t holes)
{
    int digit = holes & DIGIT_ROWS ? 10 - (int)g_bit_storage(holes & DIGIT_ROWS) : 0;
    return code_of_holes[!!(holes & ROW_12)][!!(holes & ROW_11)][!!(holes & ROW_0)][!!(holes & ROW_8)]
                        [!!(holes & ROW_9)][digit];
}

int card_code(uint16_t holes)
{
    uint8_t code = nearest_code(holes);
    return holes_of_code[code] == holes ? code : -1;
}

/* Figure 94. The digit rows are the low half of the byte, and the zone rows its high half inverted, but for row D
 * with the digits above 9, and for these. */
static const uint8_t small_card_exceptions[][2] = {
    {0x00, 0x40}, {0x10, 0x5A}, {0x20, 0x60}, {0x30, 0xD0}, {0x40, 0x00}, {0x50, 0x1A}, {0x60, 0x20}, {0x70, 0x90},
    {0x80, 0xC0}, {0x90, 0x70}, {0xA0, 0xE0}, {0xB0, 0x50}, {0xC0, 0x80}, {0xD0, 0x30}, {0xE0, 0xA0}, {0xF0, 0x10},
    {0x21, 0x51}, {0x61, 0x11}, {0xA1, 0xD1}, {0xE1, 0x91}, {0x2A, 0xF0}, {0x6A, 0xB0},
};

static uint8_t small_card_translate(uint8_t byte, int from)
{
    for (size_t i = 0; i < G_N_ELEMENTS(small_card_exceptions); i++)
        if (small_card_exceptions[i][from] == byte)
            return small_card_exceptions[i][!from];
    return byte ^ ((byte & 0x0F) > 9 ? 0x70 : 0xF0);
}

uint8_t small_card_holes(uint8_t code)
{
    return small_card_translate(code, 0);
}

uint8_t small_card_code(uint8_t holes)
{
    return small_card_translate(holes, 1);
}

void card_punch_codes(Card *card, const uint8_t *codes, size_t columns)
{
    for (size_t i = 0; i < columns; i++)
        card->holes[i] |= holes_of_code[codes[i]];
}

bool card_read_codes(const Card *card, uint8_t *codes, size_t columns)
{
    bool valid = true;
    for (size_t i = 0; i < columns; i++) {
        codes[i] = nearest_code(card->holes[i]);
        valid &= holes_of_code[codes[i]] == card->holes[i];
    }
    return valid;
}

void card_punch_image(Card *card, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        card->holes[i / 2] |= (bytes[i] & HALF_COLUMN) << (i % 2 ? 0 : HALF_ROWS);
}

void card_read_image(const Card *card, uint8_t *bytes, size_t columns)
{
    for (size_t i = 0; i < columns; i++) {
        bytes[2 * i] = card->holes[i] >> HALF_ROWS;
        bytes[2 * i + 1] = card->holes[i] & HALF_COLUMN;
    }
}

bool card_append_text(const Card *card, size_t columns, const CodePage *page, gunichar otherwise, GString *text)
{
    while (columns && !card->holes[columns - 1])
        columns--;
    bool legible = true;
    for (size_t i = 0; i < columns; i++) {
        int code = card_code(card->holes[i]);
        gunichar graphic = code < 0 ? 0 : code_page_graphic(page, code, 0);
        legible &= graphic != 0;
        g_string_append_unichar(text, graphic ? graphic : otherwise);
    }
    return legible;
}
