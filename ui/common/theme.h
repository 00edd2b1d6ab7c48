/* The application's styles. Every sheet under resources/css is loaded, with the colours that resources/palettes names
 * for light or dark, as the user or else the desktop prefers. css/common.css has the classes for all windows. */
#pragma once

#include <gtk/gtk.h>

/* The face of screens, paper and cards, as a Pango family list. */
#define THEME_MACHINE_FONT "IBM 3270,Monospace"

/* Once for the process, after GTK has started. */
void theme_install(void);
/* Applies the preferences, and follows them while they last. */
void theme_follow_preferences(void);
/* A colour of the palette, for a widget that draws itself. Ask at each drawing: a change of palette redraws all. */
GdkRGBA theme_colour(GtkWidget *widget, const char *name);
