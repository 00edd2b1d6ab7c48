/* The keys of a 3270 that edit the buffer and move the cursor. */
#pragma once

#include "stations/display_buffer.h"

/* Why input is inhibited. */
typedef enum { LOCK_NONE, LOCK_SYSTEM, LOCK_PROTECTED, LOCK_OVERFLOW, LOCK_NUMERIC, LOCK_UNDETECTABLE } KeyboardLock;

typedef struct {
    KeyboardLock lock;
    bool inserting;
    bool numeric_lock; /* the feature that keeps letters out of numeric fields */
} Keyboard3270;

typedef void (*EditingKey)(Keyboard3270 *keyboard, DisplayBuffer *buffer);

extern const Field keyboard3270_fields[];

/* NULL if there is no such key. These are for a keyboard that is not locked, and may lock it. */
EditingKey keyboard_editing_key(const char *name);
void keyboard_enter_character(Keyboard3270 *keyboard, DisplayBuffer *buffer, uint8_t code);
/* Puts the selector pen on the field at the cursor. Returns the attention identifier that this raises, or 0. */
uint8_t keyboard_select(Keyboard3270 *keyboard, DisplayBuffer *buffer);
/* Why it is locked and how to free it, or "". */
const char *keyboard_advice(const Keyboard3270 *keyboard);
