/* The strip that floats over a window to say why something was refused. The main window and every ToolWindow has one.
 */
#pragma once

#include <gtk/gtk.h>

G_DECLARE_FINAL_TYPE(NoticeBar, notice_bar, UI, NOTICE_BAR, GtkBox)

/* Shows plain text for a while, in the window that the widget is in or, for a dialog, belongs to. */
void notice_show(GtkWidget *widget, const char *text);
/* The same, until the user dismisses it: for what happens while nobody may be looking. */
void notice_post(GtkWidget *widget, const char *text);
/* Takes down everything that the window's bar shows or has waiting. */
void notice_clear(GtkWidget *widget);
/* What that window's bar shows now, or "". */
const char *notice_text(GtkWidget *widget);
