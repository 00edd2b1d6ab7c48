/* The operator's hands and eyes, for tests of the console. Strings last as long as the rig. */
#pragma once

#include "support/rig.h"

enum { RIG_CONSOLE = 0x01F };

/* Names with blanks between: "MODESEL ENTER". */
void rig_keys(Rig *rig, const char *names);
void rig_type(Rig *rig, const char *text);
/* Types and presses ENTER. */
void rig_enter(Rig *rig, const char *text);
/* Brings up mode selection, whatever is on the screen, and enters the text there. */
void rig_select(Rig *rig, const char *text);

Screen rig_view(Rig *rig);
const char *rig_screen(Rig *rig);
/* A line of the screen, counted from 1 as the manual does, with each run of blanks as one and none at the ends. */
const char *rig_line(Rig *rig, int number);
/* The character at the cursor. */
gunichar rig_at_cursor(Rig *rig);
const char *rig_transcript(Rig *rig);
const char *rig_roll(Rig *rig);
Cpu *rig_cpu(Rig *rig);

#define assert_line(rig, number, text) assert_string_equal(rig_line((rig), (number)), (text))
/* The message of a manual operation, and the character that the cursor marks. */
#define assert_refused(rig, message, character)                      \
    do {                                                             \
        assert_true(g_str_has_suffix(rig_line((rig), 12), message)); \
        assert_int_equal(rig_at_cursor(rig), (character));           \
    } while (0)
