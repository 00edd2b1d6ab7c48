/* What all typewriter stations share: the keyboard, the paper and the telnet port. Their line procedures differ. */
#pragma once

#include "stations/line_code.h"
#include "stations/telnet.h"
#include "stations/typewriter.h"

enum { TYPEWRITER_MOST_TYPED = 4096, TYPEWRITER_MOST_HEARD = 4, TYPEWRITER_MOST_ANSWERBACK = 20 };

/* What is typed waits as text. These keys are characters in it. */
enum { KEY_ENTER = CONTROL_NEW_LINE, KEY_END = CONTROL_EOT };

typedef enum {
    PHASE_CONTROL,   /* listening for its address; a 2741 is locked, between messages */
    PHASE_SELECTED,  /* it has agreed to receive */
    PHASE_RECEIVING, /* it prints what comes */
    PHASE_CHECKING,  /* the next character is the longitudinal check */
    PHASE_REPLYING,  /* it owes an answer to a block */
    PHASE_DEAF,      /* the text is for another station */
    PHASE_BIDDING,   /* it owes an end of address */
    PHASE_SENDING,   /* it has the line */
    PHASE_ANSWERED,  /* its block has been accepted or refused */
} Phase;

typedef struct Typewriter Typewriter;

typedef struct {
    const char *name;
    gunichar character;
} TypewriterKey;

typedef struct {
    const char *model;
    LineCode code;
    bool capitals;             /* it has no small letters */
    const TypewriterKey *keys; /* besides ENTER, BACKSPACE, ATTN, DIAL and HANGUP; ends with a NULL name */
    /* Sends what has been typed, if this is the moment. */
    void (*offer)(Typewriter *typewriter);
    /* Unless it is buffered: whether a key struck now would go out without waiting for the program. */
    bool (*keyboard_free)(const Typewriter *typewriter);
    bool buffered; /* it holds whole messages until it is polled, and prints them as they are typed */

    /* IBM terminals. After the address letter, one of these characters makes a poll or a selection. */
    const char *poll_endings, *select_endings;
    bool selects_with_circle_s;
} TypewriterFigures;

struct Typewriter {
    Station station;
    Terminal terminal;
    const TypewriterFigures *figures;
    char address[3], poll[3]; /* empty on a station that has none */
    char answerback[TYPEWRITER_MOST_ANSWERBACK + 1];
    bool checking;    /* blocks end with EOB, and are answered */
    bool mark_parity; /* a Teletype's eighth bit is always on */

    char *typed; /* and not yet sent, or not yet accepted */
    int column;
    bool returned; /* the carriage has come back without a line feed */

    Phase phase;
    bool upper;
    uint8_t check;
    bool bad;
    bool eot_begun;
    uint8_t heard[TYPEWRITER_MOST_HEARD]; /* in control mode, of this transmission */
    int heard_count;

    Port port;
    TelnetReader telnet;
    bool after_return;
};

/* typewriter.c */

extern const Field typewriter_fields[];
void typewriter_init(Station *station, Settings *settings);
void typewriter_clear(Station *station);
void typewriter_connection(Station *station, bool up);
void typewriter_offer(Station *station);
bool typewriter_awaits_person(const Station *station);
Terminal *typewriter_terminal(Station *station, unsigned index);
Port *typewriter_port(Station *station, unsigned index);

#define TYPEWRITER_CLASS(name, words, line_procedure, typewriter_figures)                                  \
    .type = (name), .title = (words), .procedure = (line_procedure), .size = sizeof(Typewriter),           \
    .figures = (typewriter_figures), .fields = typewriter_fields, .clear = typewriter_clear,               \
    .line_listens = typewriter_offer, .sent = typewriter_offer, .awaits_person = typewriter_awaits_person, \
    .terminal = typewriter_terminal, .port = typewriter_port

/* Reads a key of one or two capital letters. */
void typewriter_read_letters(Settings *settings, const char *key, const char *fallback, char letters[static 3]);
/* Prints a character, or moves the paper. */
void typewriter_print(Typewriter *typewriter, gunichar character);
/* Follows the shifts, and gives what a line character means. */
gunichar typewriter_decode(Typewriter *typewriter, uint8_t character);
/* Sends a line character, and adds it to the check. */
void typewriter_send(Typewriter *typewriter, uint8_t character);
/* Sends a character in the station's code, after a shift if it needs one. */
void typewriter_send_text(Typewriter *typewriter, gunichar character);
/* Removes the first key typed and gives it, or 0. */
gunichar typewriter_take_key(Typewriter *typewriter);
bool typewriter_has_message(const Typewriter *typewriter);
/* Sends the first message up to and with its ENTER, and keeps it. */
void typewriter_send_message(Typewriter *typewriter);
void typewriter_drop_message(Typewriter *typewriter);
void typewriter_hear(Typewriter *typewriter, uint8_t character);

/* typewriter_telnet.c */

extern const PortClass typewriter_port_class;
