/* Small things that many widgets need. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

GtkWidget *styled_label_new(const char *text, const char *css_class);
/* Sets plain text that may hold any bytes, and costs no layout if it is the same as before. */
void show_text(GtkLabel *label, const char *text);
void set_css_class(GtkWidget *widget, const char *css_class, bool wanted);
/* The accessible name. */
void name_for_readers(GtkWidget *widget, const char *name);
/* For a text view that grows by itself. GTK 4.8 may find its length too late in a frame, and then warns that the scroll
 * bar or a container has no allocation. Allocating it and all above it in every frame that is drawn settles them. */
void prepare_log_view(GtkTextView *view);
/* Scrolls to it once the view has a height. Before that, GTK would scroll the text out of sight. */
void show_mark(GtkTextView *view, GtkTextMark *mark);
/* Opens on the right button. The items are pairs of a label and an action, and end with NULL. */
void add_context_menu(GtkWidget *widget, const char *const *items);
/* The target is a floating reference, or NULL. */
void menu_append(GMenu *menu, const char *label, const char *action, GVariant *target);
/* Adds an empty section, which the menu owns. */
GMenu *menu_add_section(GMenu *menu, const char *heading);
/* Text with its underscores doubled, so that a menu does not take them for mnemonics. */
char *menu_literal(const char *text);
/* A key of the machine or a terminal, for a box with the CSS class "function-keys". The colour is a class too. */
GtkWidget *key_button_new(const char *legend, const char *shortcut, const char *colour);
