/* Drawing with Cairo, for the widgets that show paper, carriage tapes and cards. */
#pragma once

#include "media/paper.h"

#include <gtk/gtk.h>

/* Over the whole widget. The caller destroys it. */
cairo_t *ink_begin(GtkWidget *widget, GtkSnapshot *snapshot);
/* A colour of the palette. */
void ink_colour(cairo_t *cairo, GtkWidget *widget, const char *name);
void ink_fill(cairo_t *cairo, GtkWidget *widget, const char *colour);
/* The machine's face, at the size at which each character takes exactly that width. */
void ink_font(cairo_t *cairo, GtkWidget *widget, double column);
void ink_text(cairo_t *cairo, double x, double baseline, const char *text);
void ink_circle(cairo_t *cairo, double x, double y, double radius);

/* How a sheet is drawn, in the units of the Cairo context. */
typedef struct {
    double width, tractor, margin, column;
    double inch; /* down the sheet */
} SheetMeasures;

/* The blank sheet, and then what is printed on it, each with its top left corner at the origin. */
void ink_sheet(cairo_t *cairo, GtkWidget *widget, const SheetMeasures *measures, const PaperPage *page, bool plain);
void ink_print(cairo_t *cairo, GtkWidget *widget, const SheetMeasures *measures, const Paper *paper, unsigned index);
