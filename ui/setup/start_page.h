/* What the main window shows with no machine open: the starter machine, Open, recent files and the presets. It works
 * through the window's actions "win.starter", "win.open", "win.open-path" and "win.preset". */
#pragma once

#include <gtk/gtk.h>

G_DECLARE_FINAL_TYPE(StartPage, start_page, UI, START_PAGE, GtkBox)

/* The machine file of the preset that "win.preset" names, or NULL. */
GBytes *start_page_preset(const char *name);
/* Adds an item for each preset. */
void start_page_list_presets(GMenu *menu);
