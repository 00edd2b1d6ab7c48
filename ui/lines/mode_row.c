#include "lines/mode_row.h"

struct _ModeRow {
    GtkBox parent_instance;
    GtkLabel *title, *exclusion, *in_effect;
    GtkBox *slot;
};

G_DEFINE_FINAL_TYPE(ModeRow, mode_row, GTK_TYPE_BOX)

ModeRow *mode_row_new(const char *title, GtkWidget *control)
{
    ModeRow *self = g_object_new(mode_row_get_type(), NULL);
    gtk_label_set_text(self->title, title);
    gtk_label_set_mnemonic_widget(self->title, control);
    gtk_accessible_update_property(GTK_ACCESSIBLE(control), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
    gtk_box_append(self->slot, control);
    return self;
}

void *mode_row_control(ModeRow *row)
{
    return gtk_widget_get_first_child(GTK_WIDGET(row->slot));
}

void mode_row_set_in_effect(ModeRow *row, const char *text, bool differs)
{
    gtk_label_set_text(row->in_effect, text);
    gtk_widget_set_css_classes(GTK_WIDGET(row->in_effect), (const char *[]){differs ? "refusal" : "dim", NULL});
}

void mode_row_set_exclusion(ModeRow *row, const char *reason)
{
    gtk_label_set_text(row->exclusion, reason ? reason : "");
    gtk_widget_set_visible(GTK_WIDGET(row->exclusion), reason != NULL);
    gtk_widget_set_sensitive(GTK_WIDGET(row->title), !reason);
    gtk_widget_set_sensitive(GTK_WIDGET(row->slot), !reason);
}

static void mode_row_class_init(ModeRowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/mode_row.ui");
    gtk_widget_class_bind_template_child(widget_class, ModeRow, title);
    gtk_widget_class_bind_template_child(widget_class, ModeRow, exclusion);
    gtk_widget_class_bind_template_child(widget_class, ModeRow, in_effect);
    gtk_widget_class_bind_template_child(widget_class, ModeRow, slot);
}

static void mode_row_init(ModeRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
