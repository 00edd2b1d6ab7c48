/* A 2260 display station, and the 1053 printer's text, as the 2848 sees them. Data is EBCDIC. */
#pragma once

#include "channel/installation.h"
#include "stations/mirror.h"
#include "stations/printout.h"

enum {
    SYMBOL_START = 0x4A, /* start of manual input */
    SYMBOL_END = 0x6A,
    SYMBOL_CHECK = 0x7F, /* stands for a character that came with bad parity */
    FIRST_LINE_ADDRESS = 0xF0,
    PRINTER_BUFFER = 1223, /* the most that a 1053 takes at once */
};

typedef struct Display2260 Display2260;

typedef struct {
    /* ENTER has been pressed. May be NULL. */
    void (*entered)(void *owner);
    /* The control unit's 1053, for the PRINT key, or NULL. */
    Printout *(*printer)(void *owner);
} Display2260Class;

/* Lives inside its control unit, whose field table lists it with display2260_fields. */
struct Display2260 {
    const Display2260Class *class;
    void *owner;
    Installation *installation;
    Terminal terminal;
    DisplayBuffer buffer;
    Tn3270 client;
    bool entered; /* the keyboard is locked until the message is read */
};

extern const Field display2260_fields[];

/* Reads "model", which is the 2848's (1, 2 or 3, for 240, 480 or 960 characters), and the keys of its port. */
void display2260_init(Display2260 *display, const Display2260Class *class, void *owner, Installation *installation,
                      const char *name, Settings *settings);
void display2260_clear(Display2260 *display);

void display2260_erase(Display2260 *display);
/* At the cursor, and restores the keyboard. */
void display2260_write(Display2260 *display, const uint8_t *text, size_t length);
/* Puts the cursor at the start of a line. False for an address that this size of screen lacks. */
bool display2260_address_line(Display2260 *display, uint8_t address);
/* From the start symbol to the cursor, without what lies to the right of a new-line symbol. */
void display2260_read_message(const Display2260 *display, GByteArray *text);
void display2260_read_buffer(const Display2260 *display, GByteArray *text);
/* Restores the keyboard after a read, and unless that was a short read takes the start symbol off the screen. */
void display2260_release(Display2260 *display, bool keep_start);

/* Has a 1053 print the text, up to an end symbol. */
void print1053(Printout *printout, const CodePage *page, const uint8_t *text, size_t length);
