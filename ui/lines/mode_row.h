/* One setting in the line-mode editor: its name, the control for what is stored, and what is in effect. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

G_DECLARE_FINAL_TYPE(ModeRow, mode_row, UI, MODE_ROW, GtkBox)

ModeRow *mode_row_new(const char *title, GtkWidget *control);
void *mode_row_control(ModeRow *row);
/* `differs` draws the eye to it. */
void mode_row_set_in_effect(ModeRow *row, const char *text, bool differs);
/* Why the setting cannot be changed just now, or NULL if it can. */
void mode_row_set_exclusion(ModeRow *row, const char *reason);
