/* Guest code, channel programs, and what comes from terminals and lines. An input is a byte that chooses the machine,
 * and then steps: each a kind, the unit that it is for, a length, and so many bytes. Ports are fed through machine
 * inputs, so no socket is opened. */
#pragma once

#include "fuzz/fuzz.h"

typedef enum {
    STEP_STORE,   /* in the 256 bytes that have the unit's number */
    STEP_CCWS,    /* START I/O; five bytes each: command, flags, offset in the data or number of a CCW, count */
    STEP_IO,      /* other I/O instructions */
    STEP_CODE,    /* instructions, which are then run over and over */
    STEP_RECEIVE, /* on a port, which is opened first */
    STEP_PORT,    /* it is closed, or its time runs out */
    STEP_KEYS,    /* on a terminal: characters, and below X'20' the keys that have names */
    STEP_UNIT,    /* the unit's own keys */
    STEP_KINDS,
} StepKind;

enum { STEP_HEADING = 3 };

/* Takes the text. */
Machine *build_machine(Fuzz *fuzz, char *text, bool without_media);
/* Calls `run` after each step. Gives whether the input was whole steps. */
bool take_steps(Machine *machine, void (*run)(Machine *machine), const uint8_t *bytes, size_t length);
/* The same, running it a little; then looks at the machine, checks its state, and frees it. */
bool run_steps(Machine *machine, const uint8_t *bytes, size_t length);
/* Each step is a letter for its kind, a digit for its unit or * for the one given, and hexadecimal. */
void seed_steps(Fuzz *fuzz, uint8_t machine, uint8_t unit, const char *const *steps);
