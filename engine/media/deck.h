/* A deck of cards, and the three forms that it takes in a file. */
#pragma once

#include "base/files.h"
#include "media/card.h"

enum { DECK_MOST_CARDS = 1000000 };
#define DECK_MOST_BYTES MEBIBYTES(192)

typedef enum {
    DECK_TEXT,   /* a line to a card */
    DECK_EBCDIC, /* a byte to a column */
    DECK_BINARY, /* two bytes to a column */
    DECK_UNKNOWN,
} DeckFormat;

/* The known formats, in the enum's order; ends with NULL. */
extern const char *const deck_format_names[];

/* The cards never change, so copies and checkpoints share them. */
typedef struct {
    char *name;
    GBytes *cards; /* EBCDIC records, or column binary as the channel moves it */
    bool binary;
    int columns;
    int code_page; /* index in code_page_names: that in which its text is shown and edited */
    int taken;     /* cards that have left the hopper */
} Deck;

extern const Field deck_fields[];

/* How a file is to be taken. */
typedef struct {
    DeckFormat format; /* DECK_UNKNOWN to go by its content */
    int columns;
    const CodePage *page;
    bool fit; /* cut a long line, and fill out a short last record, instead of refusing them */
} DeckOptions;

void deck_clear(Deck *deck);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Deck, deck_clear)
void deck_copy(Deck *to, const Deck *from);

/* From EBCDIC records in memory, of which it takes a reference. */
void deck_init(Deck *deck, const char *name, GBytes *records, int columns, const CodePage *page);
/* From UTF-8 with LF line ends. An error starts with "LINE:COLUMN: ". */
bool deck_init_text(Deck *deck, const char *name, const char *text, int columns, const CodePage *page, GError **error);
/* From a file's contents. The path goes into errors, and its last part names the deck. */
bool deck_init_bytes(Deck *deck, const char *path, GBytes *bytes, const DeckOptions *options, GError **error);
bool deck_read(Deck *deck, const char *path, const DeckOptions *options, GError **error);
DeckFormat deck_recognise(const uint8_t *bytes, size_t length, int columns);

/* All its cards, those that have been taken too. */
int deck_count(const Deck *deck);
void deck_card(const Deck *deck, int index, Card *card);

/* Appends a card as a file has it. False if the format cannot hold it exactly. */
bool deck_encode_card(const Card *card, const DeckOptions *options, GString *file);
/* The cards that have not been taken, likewise. Gives the index of the first that it cannot hold, or -1. */
int deck_encode(const Deck *deck, const DeckOptions *options, GString *file);
/* Writes decks as one file, in the format that its extension names, or else the plainest that loses nothing. */
bool deck_write(const Deck *decks, size_t count, const char *path, const CodePage *page, GError **error);
