/* Each kind of terminal's keys: which PC keys stand for them, and which are also buttons. */
#pragma once

#include "common/screen_view.h"

typedef struct {
    const char *key;      /* the terminal's name for it */
    const char *legend;   /* as on the key's top */
    const char *shortcut; /* as a person would write it */
} KeyButton;

enum { KEYBOARD_ROWS = 2 };

typedef struct {
    ScreenStyle style;
    const KeyButton *rows[KEYBOARD_ROWS]; /* each ends with a NULL key, or is NULL */
    bool has_power_switch, has_insert_mode;
} Keyboard;

const Keyboard *keyboard_for(const Terminal *terminal);
