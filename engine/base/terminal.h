/* Anything with a keyboard: the console, a display station, a typewriter. Scripts and windows both work through this.
 */
#pragma once

#include "base/byte_log.h"
#include "base/error.h"

#include <stdint.h>

enum { SCREEN_MOST_CELLS = 1920 };

typedef enum { CELL_BRIGHT = 1, CELL_PROTECTED = 2 } CellFlags;

/* What can be seen: hidden fields and attribute positions are blanks, and every cell is printable. */
typedef struct {
    int rows, columns;
    int cursor; /* cell index, or -1 */
    gunichar cells[SCREEN_MOST_CELLS];
    uint8_t flags[SCREEN_MOST_CELLS];
    bool locked; /* the keyboard takes no text */
    bool inserting;
    unsigned alarms;     /* how often the alarm has sounded */
    char indicator[160]; /* in plain words: why the keyboard is locked, and how to free it */
} Screen;

typedef struct Terminal Terminal;

typedef struct {
    /* The name is in capitals. An unknown name is an error; a key that the hardware ignores just now is not. */
    bool (*press)(Terminal *terminal, const char *key, GError **error);
    /* Fails, with the reason, if the character cannot go in: no such key, or a locked keyboard. */
    bool (*type)(Terminal *terminal, gunichar character, GError **error);
    /* Optional: a click on a cell. */
    void (*point)(Terminal *terminal, int row, int column);
    void (*view)(const Terminal *terminal, Screen *screen);
    /* The program wants input and the keyboard is free: what `reply` waits for. It must be cheap. */
    bool (*proceeds)(const Terminal *terminal);
} TerminalClass;

/* Lives inside its owner, whose field table lists the transcript. */
struct Terminal {
    const TerminalClass *class;
    void *owner;
    char name[16];      /* "console", "0C0" or "030.0.1" */
    const char *model;  /* "3277", "2260", "2741" */
    bool typewriter;    /* the transcript is its paper, and the screen only the last lines of that */
    ByteLog transcript; /* UTF-8 lines, never wrapped: what has been written to it, and what `expect` reads */
    size_t matched;     /* how far a script has read the transcript; not machine state */
};

void terminal_write(Terminal *terminal, const char *text);
/* Blanks the screen, and hides the cursor. */
void screen_init(Screen *screen, int rows, int columns);
/* Every row in full, each ending in LF. */
char *screen_text(const Screen *screen);
