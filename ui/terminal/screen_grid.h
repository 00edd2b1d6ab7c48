/* A display's screen in a VTE widget, as large as its room allows. Text can be selected with the mouse.
 *
 * Signal: pointed (int row, int column), for a click that is not a drag. */
#pragma once

#include "base/terminal.h"

#include <vte/vte.h>

G_DECLARE_FINAL_TYPE(ScreenGrid, screen_grid, UI, SCREEN_GRID, GtkWidget)

/* A colour's alpha is its intensity. */
void screen_grid_show(ScreenGrid *grid, const Screen *screen, const GdkRGBA *normal, const GdkRGBA *bright);
VteTerminal *screen_grid_vte(ScreenGrid *grid);
