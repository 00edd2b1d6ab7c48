/* Manual operations: the modes that MODE SEL offers, and their displays, which the manual also calls pictures.
 *
 * A mode is a Mode in a file of its own and a row of the table in mode_selection.c. Whatever it must remember between
 * two presses of ENTER stays on the screen or in manual_notes, so it needs no field table. */
#pragma once

#include "console/console.h"

#define INVALID_CHARACTER "INVALID CHARACTER"
#define INCOMPLETE_ENTRY "INCOMPLETE ENTRY"
#define INVALID_ADDRESS "INVALID ADDRESS"
#define NOT_INSTALLED "NOT INSTALLED"

enum { MANUAL_NOTES_SIZE = 1024 };

typedef struct Picture Picture;

struct Picture {
    const char *name; /* as sessions store it */
    /* Each run of '_' is an input field. Fields are numbered from 0 in reading order. Messages appear at the right of
     * the last line. */
    const char *lines[CONSOLE_PROGRAM_ROWS];
    const char *advice; /* what to do here, in plain words */
    void (*enter)(Console *console);

    /* The rest is optional. */

    /* It has just come up, with empty fields and the cursor in the first. */
    void (*shown)(Console *console);
    /* Adds what is not kept on the screen but read afresh at each look. */
    void (*paint)(const Console *console, Screen *screen);
    /* The processor has been started or stopped by its key. */
    void (*started)(Console *console, bool running);
    /* The time asked for with manual_set_timer has passed. */
    void (*timed_out)(Console *console);
    const Picture *parent; /* where MODE SEL leads, if not to mode selection */
    bool menu;             /* a click on "X NAME" keys X into the first field and presses ENTER */
    bool maintenance;      /* it has no status area, and COPY passes it over */
};

typedef struct {
    char selector;
    const char *title;
    /* All of its pictures, ending with NULL. The first comes up when the mode is selected. */
    const Picture *const *pictures;
    /* Fast selection: what follows the selector is keyed into the first picture, and entered. */
    bool fast;
    /* Optional: called in place of showing the first picture. */
    void (*select)(Console *console);
    /* Optional: false gives NOT INSTALLED. */
    bool (*installed)(const Console *console);
} Mode;

#define PICTURES(...) ((const Picture *const[]){__VA_ARGS__, NULL})

extern const Mode alter_mode, check_control_mode, compare_mode, dump_mode, forms_mode, line_modes_mode, load_mode,
    maintenance_mode, reset_mode, restart_mode, step_mode, store_status_mode, timer_mode, usage_mode;
extern const Picture selection_picture, load_picture, inline_tests_picture;

/* A picture of any mode, or NULL. */
const Picture *picture_named(const char *name);

Installation *console_installation(const Console *console);

/* Takes the screen from the program, if it has it, and draws the picture. */
void manual_show(Console *console, const Picture *picture);
/* Gives the screen back to the program. */
void manual_leave(Console *console);
/* It stays until the next ENTER or picture. */
void manual_message(Console *console, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Adds to the picture. Here too '_' makes an input position, which renumbers the fields after it. */
void manual_print(Console *console, int row, int column, const char *format, ...) G_GNUC_PRINTF(4, 5);
/* For `paint`. What does not fit on the line is dropped. */
void screen_print(Screen *screen, int row, int column, const char *format, ...) G_GNUC_PRINTF(4, 5);
/* MANUAL_NOTES_SIZE bytes, zeroed when a mode is selected. A session may have put anything there. */
uint8_t *manual_notes(const Console *console);
/* 0 cancels, as does a change of picture. */
void manual_set_timer(Console *console, MachineTime delay);

/* A field's text in capitals, a byte to a position ('?' for one outside ASCII), without its trailing blanks. */
char *manual_field(const Console *console, int field);
bool manual_field_empty(const Console *console, int field);
void manual_set_field(Console *console, int field, const char *text);
void manual_put_cursor(Console *console, int field, int offset);
/* Empties the fields that the text reaches, keys it into them from the first on, and presses ENTER. */
void manual_key_in(Console *console, const char *text);

/* Shows the message and puts the cursor on the error. Always false. */
bool manual_refuse(Console *console, int field, int offset, const char *message);
/* These refuse with INCOMPLETE ENTRY or INVALID CHARACTER. The first gives the letter's place among the choices; the
 * second wants a digit in every position, of which there are at most eight. */
bool manual_choice(Console *console, int field, const char *choices, int *index);
bool manual_hex(Console *console, int field, uint32_t *value);
