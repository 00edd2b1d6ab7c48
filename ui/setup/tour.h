/* The first-run tour: a few steps in a card, each of which outlines a part of the window. It shows itself unless the
 * preference "toured" is set, and sets that when it is dismissed. */
#pragma once

#include <gtk/gtk.h>

G_DECLARE_FINAL_TYPE(Tour, tour, UI, TOUR, GtkBox)
