/* Where cards wait to be fed, and where they end up. */
#pragma once

#include "base/byte_log.h"
#include "media/deck.h"

enum { HOPPER_MOST_DECKS = 1000, STACKER_MOST_CARDS = 100000 };

typedef struct {
    GArray *decks; /* of Deck, each with a card left, the next to be fed first */
} Hopper;

extern const Field hopper_fields[];

void hopper_init(Hopper *hopper);
void hopper_clear(Hopper *hopper);
/* For a hopper that has been loaded from saved state. */
bool hopper_check(const Hopper *hopper, int columns, GError **error);
/* Takes the deck over, and puts it at that place in the queue. A failure leaves the deck as it is. */
bool hopper_insert(Hopper *hopper, unsigned place, Deck *deck, GError **error);
void hopper_move(Hopper *hopper, unsigned from, unsigned to);
/* The next card, left where it is. False if there is none. */
bool hopper_peek(const Hopper *hopper, Card *card);
bool hopper_take(Hopper *hopper, Card *card);
int hopper_cards_left(const Hopper *hopper);

static inline Deck *hopper_deck(const Hopper *hopper, unsigned place)
{
    return &g_array_index(hopper->decks, Deck, place);
}

static inline bool hopper_empty(const Hopper *hopper)
{
    return hopper->decks->len == 0;
}

typedef struct {
    int columns, printed; /* how much of a Card it keeps; fixed by the unit */
    ByteLog cards;
} Stacker;

extern const Field stacker_fields[];

void stacker_empty(Stacker *stacker);
void stacker_add(Stacker *stacker, const Card *card);
int stacker_count(const Stacker *stacker);
void stacker_card(const Stacker *stacker, int index, Card *card);
/* A new deck with the same holes. */
void stacker_to_deck(const Stacker *stacker, const char *name, const CodePage *page, Deck *deck);
