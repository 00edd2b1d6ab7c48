/* Card machines: the 2501 and 2540, and the 2560 and 5425 with their two feeds. This is what a view may read. */
#pragma once

#include "devices/record_unit.h"
#include "media/hopper.h"

enum { CARD_MOST_FEEDS = 2, CARD_MOST_STACKERS = 5, CARD_MOST_STATIONS = 5 };

typedef struct {
    int columns;
    int feeds; /* 0 for a punch, which never runs out of blank cards */
    int stackers;
    bool punches;
    int print_lines, print_columns;
    bool buffered; /* it holds a card's data, so channel end comes early in the cycle */
    int cards_per_minute;
    const char *stations[CARD_MOST_STATIONS]; /* where a card can rest between hopper and stacker, in order */
} CardFigures;

typedef struct {
    bool occupied;
    int feed;   /* that the card came from */
    int pocket; /* that it is going to */
    Card card;
} CardStation;

typedef struct {
    Hopper hopper;
    bool end_of_file; /* the END OF FILE key is down: a read that finds no card gets unit exception, once */
    bool exhausted;   /* the 2560 has signalled the last card, and takes dummy reads */
    bool under_way;   /* the 2560 has fed a card since run-in */
} CardFeed;

typedef struct {
    Stacker stacker;
    AppendFile output;
    DeckFormat format; /* of the file; unknown until a card is added to it */
    int code_page;

    /* What the file turns out to be like is the host's affair, and not machine state. */
    DeckFormat format_found;
    bool warned;
    CodePage page;
} CardPocket;

typedef struct {
    char *path;
    int feed;
    int pocket; /* -1 for a deck to be read */
} FurtherFile;

typedef struct {
    RecordUnit record;
    const CardFigures *figures;
    CardFeed feeds[CARD_MOST_FEEDS];
    CardStation path[CARD_MOST_STATIONS];
    CardPocket pockets[CARD_MOST_STACKERS];
    Port port;
    ByteLog incoming; /* what the socket's caller has sent so far */
    int64_t changes;  /* counts what has happened to hoppers and stackers, so that a view knows when to look again */

    /* From the machine file. */
    CodePage page;
    DeckFormat format;
    char *format_file;     /* the file that the format is for; NULL for every file */
    GArray *further_files; /* of FurtherFile: those that are mounted with it */
    bool end_of_file;
    bool fit;
} CardUnit;

extern const DeviceClass reader_2501_class, reader_2540_class, punch_2540_class, mfcm_2560_class, mfcu_5425_class;

/* NULL for any other kind of unit. */
CardUnit *card_unit_of(Device *device);
/* Takes over a deck made in memory, puts it behind the others in the feed (counted from 0), and makes the unit ready.
 * Like any change to a machine, it must come from an input. */
bool card_unit_load_deck(CardUnit *unit, int feed, Deck *deck, GError **error);
