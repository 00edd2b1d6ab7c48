#include "forms/card_list.h"

#define NO_GRAPHIC 0xB7 /* a middle dot */

struct _CardList {
    GObject parent;
    Pile pile;
    int columns;
    CodePage page;
};

static void implement_list(GListModelInterface *interface);
G_DEFINE_FINAL_TYPE_WITH_CODE(CardList, card_list, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, implement_list))

static GType get_item_type(GListModel *model)
{
    return GTK_TYPE_STRING_OBJECT;
}

static unsigned get_n_items(GListModel *model)
{
    return pile_count(&UI_CARD_LIST(model)->pile);
}

static void *get_item(GListModel *model, unsigned position)
{
    CardList *list = UI_CARD_LIST(model);
    if (position >= get_n_items(model))
        return NULL;
    Card card;
    pile_card(&list->pile, (int)position, &card);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%*u  ", CARD_LIST_INDENT - 2, list->pile.deck.taken + position + 1);
    card_append_text(&card, list->columns, &list->page, NO_GRAPHIC, text);
    return gtk_string_object_new(text->str);
}

static void implement_list(GListModelInterface *interface)
{
    interface->get_item_type = get_item_type;
    interface->get_n_items = get_n_items;
    interface->get_item = get_item;
}

static bool same_card(const Pile *a, const Pile *b, int index)
{
    Card cards[2];
    pile_card(a, index, &cards[0]);
    pile_card(b, index, &cards[1]);
    return memcmp(&cards[0], &cards[1], sizeof *cards) == 0;
}

/* A stacker that was emptied and has filled again between two looks shows by its cards. */
static bool has_grown(const Pile *old, const Pile *new)
{
    int count = pile_count(old);
    return old->kind != PILE_DECK && new->kind == old->kind &&new->index == old->index &&count > 0 &&
           pile_count(new) >= count &&same_card(old, new, 0) && same_card(old, new, count - 1);
}

void card_list_show(CardList *list, const Pile *pile, int columns, const CodePage *page)
{
    Pile old = list->pile;
    int before = pile_count(&old);
    int after = pile_count(pile);
    pile_copy(&list->pile, pile);
    list->columns = columns;
    list->page = *page;
    if (old.deck.cards && old.deck.cards == pile->deck.cards && after <= before)
        g_list_model_items_changed(G_LIST_MODEL(list), 0, before - after, 0);
    else if (has_grown(&old, pile))
        g_list_model_items_changed(G_LIST_MODEL(list), before, 0, after - before);
    else
        g_list_model_items_changed(G_LIST_MODEL(list), 0, before, after);
    pile_clear(&old);
}

const Pile *card_list_pile(CardList *list)
{
    return &list->pile;
}

static void finalize(GObject *object)
{
    pile_clear(&UI_CARD_LIST(object)->pile);
    G_OBJECT_CLASS(card_list_parent_class)->finalize(object);
}

static void card_list_class_init(CardListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void card_list_init(CardList *list)
{
}
