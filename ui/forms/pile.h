/* A view's own copy of some cards in a card machine: a deck in a hopper, the card at a station, or a stacker. */
#pragma once

#include "devices/card/card_unit.h"

typedef enum { PILE_DECK, PILE_STATION, PILE_STACKER } PileKind;

typedef struct {
    PileKind kind;
    int index;      /* of its hopper, station or stacker */
    int place;      /* of a deck in its hopper */
    int neighbours; /* decks in that hopper; 0 for the pile that stands for an empty one */
    Deck deck;
    Stacker stacker; /* a station's card is kept in one too */
} Pile;

/* A new array of Pile, from hoppers to stackers. It shares the cards, so it is cheap. */
GArray *piles_of(const CardUnit *unit);
void pile_clear(Pile *pile);
void pile_copy(Pile *to, const Pile *from);
int pile_count(const Pile *pile);
void pile_card(const Pile *pile, int index, Card *card);
/* A new deck with its cards. */
void pile_to_deck(const Pile *pile, const CodePage *page, Deck *deck);
/* A scale for that many columns: "....+....1....+....2". */
char *column_ruler(int columns);
