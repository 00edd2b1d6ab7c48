#include "media/hopper.h"

#include <string.h>

const Field hopper_fields[] = {FIELD_LIST(Hopper, decks, deck_fields, HOPPER_MOST_DECKS), FIELD_END};
const Field stacker_fields[] = {FIELD_LOG(Stacker, cards), FIELD_END};

void hopper_init(Hopper *hopper)
{
    hopper->decks = g_array_new(false, true, sizeof(Deck));
    g_array_set_clear_func(hopper->decks, (GDestroyNotify)deck_clear);
}

void hopper_clear(Hopper *hopper)
{
    g_clear_pointer(&hopper->decks, g_array_unref);
}

bool hopper_check(const Hopper *hopper, int columns, GError **error)
{
    for (unsigned i = 0; i < hopper->decks->len; i++) {
        const Deck *deck = hopper_deck(hopper, i);
        if (!deck->name || deck->columns != columns || deck->taken >= deck_count(deck) ||
            deck_count(deck) > DECK_MOST_CARDS)
            return fail(error, "deck %u in the hopper is damaged", i + 1);
    }
    return true;
}

bool hopper_insert(Hopper *hopper, unsigned place, Deck *deck, GError **error)
{
    if (hopper->decks->len == HOPPER_MOST_DECKS)
        return fail(error, "%s: the hopper already has %d decks, which is all it holds", deck->name, HOPPER_MOST_DECKS);
    if (deck->taken < deck_count(deck))
        g_array_insert_vals(hopper->decks, place, deck, 1);
    else
        deck_clear(deck);
    *deck = (Deck){0};
    return true;
}

void hopper_move(Hopper *hopper, unsigned from, unsigned to)
{
    Deck deck;
    deck_copy(&deck, hopper_deck(hopper, from));
    g_array_remove_index(hopper->decks, from);
    g_array_insert_val(hopper->decks, to, deck);
}

bool hopper_peek(const Hopper *hopper, Card *card)
{
    if (hopper_empty(hopper))
        return false;
    deck_card(hopper_deck(hopper, 0), hopper_deck(hopper, 0)->taken, card);
    return true;
}

bool hopper_take(Hopper *hopper, Card *card)
{
    if (!hopper_peek(hopper, card))
        return false;
    Deck *deck = hopper_deck(hopper, 0);
    if (++deck->taken == deck_count(deck))
        g_array_remove_index(hopper->decks, 0);
    return true;
}

int hopper_cards_left(const Hopper *hopper)
{
    int cards = 0;
    for (unsigned i = 0; i < hopper->decks->len; i++)
        cards += deck_count(hopper_deck(hopper, i)) - hopper_deck(hopper, i)->taken;
    return cards;
}

static size_t image_size(const Stacker *stacker)
{
    return 2 * (size_t)stacker->columns;
}

void stacker_empty(Stacker *stacker)
{
    byte_log_clear(&stacker->cards);
}

void stacker_add(Stacker *stacker, const Card *card)
{
    uint8_t image[2 * SMALL_CARD_COLUMNS];
    card_read_image(card, image, stacker->columns);
    byte_log_append(&stacker->cards, image, image_size(stacker));
    byte_log_append(&stacker->cards, card->printed, stacker->printed);
}

int stacker_count(const Stacker *stacker)
{
    return (int)(byte_log_length(&stacker->cards) / (image_size(stacker) + stacker->printed));
}

void stacker_card(const Stacker *stacker, int index, Card *card)
{
    uint8_t image[2 * SMALL_CARD_COLUMNS];
    size_t offset = index * (image_size(stacker) + stacker->printed);
    *card = (Card){0};
    card_punch_image(card, image, byte_log_read(&stacker->cards, offset, image, image_size(stacker)));
    byte_log_read(&stacker->cards, offset + image_size(stacker), card->printed, stacker->printed);
}

void stacker_to_deck(const Stacker *stacker, const char *name, const CodePage *page, Deck *deck)
{
    size_t size = image_size(stacker);
    size_t count = stacker_count(stacker);
    uint8_t *images = g_malloc(count * size);
    for (size_t i = 0; i < count; i++)
        byte_log_read(&stacker->cards, i * (size + stacker->printed), images + i * size, size);
    g_autoptr(GBytes) records = g_bytes_new_take(images, count * size);
    deck_init(deck, name, records, stacker->columns, page);
    deck->binary = true;
}
