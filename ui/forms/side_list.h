/* A sidebar's list, kept in step with the machine. Rows are relabelled in place, so that one under the pointer or with
 * the focus is not destroyed while the machine runs. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

/* Adds the row if the list is one short. The heading goes above it, and may be NULL. */
void side_list_set_row(GtkListBox *list, int index, const char *heading, const char *title, const char *detail);
void side_list_truncate(GtkListBox *list, int count);
/* -1 for none. */
void side_list_select(GtkListBox *list, int index);
