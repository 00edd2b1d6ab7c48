#include "forms/side_list.h"

static GtkWidget *new_label(const char *style, bool expands)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", expands, NULL);
    gtk_label_set_ellipsize(GTK_LABEL(label), expands ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE);
    if (style)
        gtk_widget_add_css_class(label, style);
    return label;
}

static GtkListBoxRow *row_at(GtkListBox *list, int index)
{
    if (!gtk_list_box_get_row_at_index(list, index)) {
        GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
        gtk_box_append(GTK_BOX(box), new_label(NULL, true));
        gtk_box_append(GTK_BOX(box), new_label("dim", false));
        gtk_list_box_append(list, box);
    }
    return gtk_list_box_get_row_at_index(list, index);
}

/* A list takes up a header only from inside its header function. */
static void place_heading(GtkListBoxRow *row, GtkListBoxRow *before, void *data)
{
    const char *heading = g_object_get_data(G_OBJECT(row), "heading");
    gtk_list_box_row_set_header(row, heading ? new_label("section-title", true) : NULL);
    if (heading)
        gtk_label_set_text(GTK_LABEL(gtk_list_box_row_get_header(row)), heading);
}

void side_list_set_row(GtkListBox *list, int index, const char *heading, const char *title, const char *detail)
{
    if (!gtk_list_box_get_row_at_index(list, 0))
        gtk_list_box_set_header_func(list, place_heading, NULL, NULL);
    GtkListBoxRow *row = row_at(list, index);
    GtkWidget *box = gtk_list_box_row_get_child(row);
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(box)), title);
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(box)), detail);
    if (g_strcmp0(heading, g_object_get_data(G_OBJECT(row), "heading")) != 0) {
        g_object_set_data_full(G_OBJECT(row), "heading", g_strdup(heading), g_free);
        gtk_list_box_row_changed(row);
    }
}

void side_list_truncate(GtkListBox *list, int count)
{
    for (GtkListBoxRow *row = NULL; (row = gtk_list_box_get_row_at_index(list, count));)
        gtk_list_box_remove(list, GTK_WIDGET(row));
}

void side_list_select(GtkListBox *list, int index)
{
    gtk_list_box_select_row(list, index < 0 ? NULL : gtk_list_box_get_row_at_index(list, index));
}
