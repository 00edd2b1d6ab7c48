/* The printing half of a 3284, 3286 or 1053: a terminal without a keyboard, whose transcript is its paper. */
#pragma once

#include "base/fields.h"
#include "base/terminal.h"

/* Lives inside its owner, whose field table lists it with printout_fields. */
typedef struct {
    Terminal terminal;
    int characters_a_second;
    void (*finished)(void *owner);
    void *owner;

    char *printing; /* what reaches the paper when the event comes */
    Event done;
} Printout;

extern const Field printout_fields[];

/* The model is "3284", "3286" or "1053". `finished` may be NULL. */
void printout_init(Printout *printout, Scheduler *scheduler, const char *name, const char *model,
                   void (*finished)(void *owner), void *owner);
void printout_clear(Printout *printout);
/* Prints whole lines of UTF-8, at the model's speed. */
void printout_start(Printout *printout, const char *text);
/* The last lines of any terminal's paper, with the cursor at the type head. */
void printout_show_paper(const Terminal *terminal, Screen *screen);

static inline bool printout_busy(const Printout *printout)
{
    return event_pending(&printout->done);
}
