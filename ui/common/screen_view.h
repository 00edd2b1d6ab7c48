/* A terminal's screen and keyboard. It follows the terminal by itself, scales to its room in whole pixels, takes the
 * user's phosphor and intensity, sounds and shows the alarm, and sends typing, clicks and pasted text as inputs.
 *
 * Actions: "screen.key" (a key's name), "screen.copy" (Ctrl+C) and "screen.paste" (Ctrl+V). CSS name: screenview. */
#pragma once

#include "common/machine_link.h"

G_DECLARE_FINAL_TYPE(ScreenView, screen_view, UI, SCREEN_VIEW, GtkWidget)

typedef struct {
    const char *trigger; /* as GtkShortcutTrigger parses it: "Return|KP_Enter" */
    const char *keys;    /* the terminal's names for the keys to press, with blanks between */
} ScreenKey;

typedef struct {
    const ScreenKey *keys; /* ends with a NULL trigger */
    /* What a line break in pasted text presses. After "ENTER" the rest waits until the program wants more. */
    const char *line_key;
    int status_row; /* the rows from this one on are dimmer, under a rule; 0 for none */
} ScreenStyle;

/* Once. The style must last. */
void screen_view_attach(ScreenView *view, MachineLink *link, const char *terminal, const ScreenStyle *style);
/* Types as if pasting, but waits until the program wants even the first line. */
void screen_view_type_lines(ScreenView *view, const char *text);
/* Once: has another widget show the screen and take the clicks. The keyboard, pasting and the alarm stay here. */
void screen_view_set_face(ScreenView *view, GtkWidget *face);
/* The user's phosphor, with the intensity as its alpha. */
GdkRGBA screen_view_colour(ScreenView *view, bool bright);
/* What is on show. */
const Screen *screen_view_screen(ScreenView *view);
/* The middle of a cell, in the widget's coordinates. */
graphene_point_t screen_view_cell_centre(ScreenView *view, int row, int column);
/* The same cells, cursor and insert mode. */
bool screen_looks_alike(const Screen *one, const Screen *other);
