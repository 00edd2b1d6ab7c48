/* A pile of cards as a list of GtkStringObject, each a card's number and text. Items are made only when asked for. */
#pragma once

#include "forms/pile.h"

#include <gtk/gtk.h>

enum { CARD_LIST_INDENT = 8 };

G_DECLARE_FINAL_TYPE(CardList, card_list, UI, CARD_LIST, GObject)

/* Takes a copy. Cards that it has already keep their items, and so their selection. */
void card_list_show(CardList *list, const Pile *pile, int columns, const CodePage *page);
const Pile *card_list_pile(CardList *list);
