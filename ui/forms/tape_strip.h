/* A carriage tape, drawn with its channels and feed holes. The arrow keys move a cursor; a click, the space bar or a
 * channel's key (1 to 9, 0, - and =) asks for a hole to be punched or mended.
 *
 * Signal: toggled (line, channel). */
#pragma once

#include "media/carriage_tape.h"

#include <gtk/gtk.h>

enum { TAPE_LINE_HEIGHT = 20 };

G_DECLARE_FINAL_TYPE(TapeStrip, tape_strip, UI, TAPE_STRIP, GtkWidget)

/* `faulty_line` is marked, unless it is 0. */
void tape_strip_show(TapeStrip *strip, const CarriageTape *tape, int faulty_line);
/* The middle of a place for a hole, in the widget's coordinates. */
graphene_point_t tape_strip_point(int line, int channel);
/* Draws the channels' numbers, for a drawing area above the strip that does not scroll with it. */
void tape_strip_draw_heading(GtkDrawingArea *area, cairo_t *cairo, int width, int height, void *data);
