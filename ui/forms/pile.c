#include "forms/pile.h"

#include <glib/gi18n.h>

void pile_clear(Pile *pile)
{
    deck_clear(&pile->deck);
    stacker_empty(&pile->stacker);
}

void pile_copy(Pile *to, const Pile *from)
{
    *to = *from;
    if (from->deck.cards)
        deck_copy(&to->deck, &from->deck);
    to->stacker.cards = byte_log_share(&from->stacker.cards);
}

static void add_pile(GArray *piles, const Pile *pile)
{
    g_array_set_size(piles, piles->len + 1);
    pile_copy(&g_array_index(piles, Pile, piles->len - 1), pile);
}

static void add_hopper(GArray *piles, const Hopper *hopper, int feed)
{
    int count = (int)hopper->decks->len;
    if (count == 0)
        add_pile(piles, &(Pile){PILE_DECK, feed});
    for (int place = 0; place < count; place++)
        add_pile(piles, &(Pile){PILE_DECK, feed, place, count, *hopper_deck(hopper, place)});
}

static void add_station(GArray *piles, const CardUnit *unit, int index)
{
    const Stacker *pattern = &unit->pockets[0].stacker;
    Pile pile = {PILE_STATION, index, .stacker = {pattern->columns, pattern->printed}};
    if (unit->path[index].occupied)
        stacker_add(&pile.stacker, &unit->path[index].card);
    g_array_append_val(piles, pile);
}

GArray *piles_of(const CardUnit *unit)
{
    GArray *piles = g_array_new(false, true, sizeof(Pile));
    g_array_set_clear_func(piles, (GDestroyNotify)pile_clear);
    for (int i = 0; i < unit->figures->feeds; i++)
        add_hopper(piles, &unit->feeds[i].hopper, i);
    for (int i = 0; i < CARD_MOST_STATIONS && unit->figures->stations[i]; i++)
        add_station(piles, unit, i);
    for (int i = 0; i < unit->figures->stackers; i++)
        add_pile(piles, &(Pile){PILE_STACKER, i, .stacker = unit->pockets[i].stacker});
    return piles;
}

int pile_count(const Pile *pile)
{
    return pile->kind == PILE_DECK ? deck_count(&pile->deck) - pile->deck.taken : stacker_count(&pile->stacker);
}

void pile_card(const Pile *pile, int index, Card *card)
{
    if (pile->kind == PILE_DECK)
        deck_card(&pile->deck, pile->deck.taken + index, card);
    else
        stacker_card(&pile->stacker, index, card);
}

void pile_to_deck(const Pile *pile, const CodePage *page, Deck *deck)
{
    if (pile->kind == PILE_DECK)
        deck_copy(deck, &pile->deck);
    else
        stacker_to_deck(&pile->stacker, _("the stacker"), page, deck);
}

char *column_ruler(int columns)
{
    char *ruler = g_strnfill(columns, '.');
    for (int column = 5; column <= columns; column += 5)
        ruler[column - 1] = (char)(column % 10 ? '+' : '0' + column / 10);
    return ruler;
}
