/* One punched card, and the card code that gives each of the 256 EBCDIC bytes a pattern of holes. */
#pragma once

#include "base/code_page.h"
#include "base/fields.h"

enum { CARD_COLUMNS = 80, SMALL_CARD_COLUMNS = 96, CARD_ROWS = 12, CARD_MOST_PRINTED = 384 };

/* A column's holes, from the top row down. Rows 1 to 7 lie between ROW_0 and ROW_8. */
enum { ROW_12 = 0x800, ROW_11 = 0x400, ROW_0 = 0x200, ROW_8 = 0x002, ROW_9 = 0x001, ALL_ROWS = 0xFFF };

/* All zeros is a blank card. A 96-column card holds its bytes in the same code as an 80-column one. */
typedef struct {
    uint16_t holes[SMALL_CARD_COLUMNS];
    uint8_t printed[CARD_MOST_PRINTED]; /* what a 2560 or 5425 has printed on it, line after line; 0 for nothing */
} Card;

extern const Field card_fields[];

uint16_t card_holes(uint8_t code);
/* -1 if the column has more than one hole in rows 1 to 7. */
int card_code(uint16_t holes);

/* The 96-column card's own code: a bit for each of the rows D, C, B, A, 8, 4, 2 and 1. */
uint8_t small_card_holes(uint8_t code);
uint8_t small_card_code(uint8_t holes);

/* Adds holes to those that the card has already. */
void card_punch_codes(Card *card, const uint8_t *codes, size_t columns);
/* False if a column has no code; it then reads as its lowest digit alone would. */
bool card_read_codes(const Card *card, uint8_t *codes, size_t columns);
/* Column binary, as the channel moves it: rows 12 to 3 and rows 4 to 9, in the low six bits of two bytes. */
void card_punch_image(Card *card, const uint8_t *bytes, size_t length);
void card_read_image(const Card *card, uint8_t *bytes, size_t columns);

/* Appends the card without its trailing blanks. False if a column has no graphic, and so shows as `otherwise`. */
bool card_append_text(const Card *card, size_t columns, const CodePage *page, gunichar otherwise, GString *text);
