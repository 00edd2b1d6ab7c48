#include "inspector/value_field.h"

#include "base/text.h"
#include "common/widgets.h"

#include <inttypes.h>

struct _ValueField {
    GtkEntry parent_instance;
    unsigned bits;
    char shown[17]; /* the machine's value; the entry's text differs from it while the user types */
};

static unsigned entered_signal;

G_DEFINE_FINAL_TYPE(ValueField, value_field, GTK_TYPE_ENTRY)

static int digits_of(const ValueField *field)
{
    return (int)(field->bits + 3) / 4;
}

static bool being_edited(ValueField *field)
{
    return !g_str_equal(gtk_editable_get_text(GTK_EDITABLE(field)), field->shown);
}

static void revert(ValueField *field)
{
    if (being_edited(field))
        gtk_editable_set_text(GTK_EDITABLE(field), field->shown);
}

void value_field_describe(ValueField *field, const char *name, unsigned bits)
{
    field->bits = bits;
    name_for_readers(GTK_WIDGET(field), name);
    gtk_widget_set_tooltip_text(GTK_WIDGET(field), name);
    gtk_editable_set_width_chars(GTK_EDITABLE(field), digits_of(field));
    gtk_editable_set_max_width_chars(GTK_EDITABLE(field), digits_of(field));
}

void value_field_show(ValueField *field, uint64_t value, uint64_t former, bool editable)
{
    bool keep = editable && being_edited(field);
    g_snprintf(field->shown, sizeof field->shown, "%0*" PRIX64, digits_of(field), value);
    gtk_editable_set_editable(GTK_EDITABLE(field), editable);
    if (!keep)
        revert(field);
    if (value != former)
        gtk_widget_add_css_class(GTK_WIDGET(field), "changed");
    else
        gtk_widget_remove_css_class(GTK_WIDGET(field), "changed");
}

static void enter(ValueField *field)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(field))));
    uint64_t value = 0;
    if (!being_edited(field))
        return;
    if (!text_to_hex(text, UINT64_MAX >> (64 - field->bits), &value, &error)) {
        panel_refuse(field, error->message);
        return;
    }
    g_snprintf(field->shown, sizeof field->shown, "%0*" PRIX64, digits_of(field), value);
    revert(field);
    gtk_editable_select_region(GTK_EDITABLE(field), 0, -1);
    g_signal_emit(field, entered_signal, 0, (guint64)value);
}

static gboolean key_pressed(ValueField *field, unsigned key, unsigned code, GdkModifierType modifiers)
{
    if (key == GDK_KEY_Escape && being_edited(field)) {
        revert(field);
        return GDK_EVENT_STOP;
    }
    bool types = g_unichar_isgraph(gdk_keyval_to_unicode(key)) && !(modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK));
    if (!types || gtk_editable_get_editable(GTK_EDITABLE(field)))
        return GDK_EVENT_PROPAGATE;
    panel_refuse_running(field);
    return GDK_EVENT_STOP;
}

static void value_field_class_init(ValueFieldClass *class)
{
    entered_signal = g_signal_new("entered", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_UINT64);
}

static void value_field_init(ValueField *field)
{
    GtkEventController *keys = gtk_event_controller_key_new(), *focus = gtk_event_controller_focus_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(key_pressed), field);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(revert), field);
    gtk_widget_add_controller(GTK_WIDGET(field), keys);
    gtk_widget_add_controller(GTK_WIDGET(field), focus);
    g_signal_connect(field, "activate", G_CALLBACK(enter), NULL);
    g_signal_connect(field, "changed", G_CALLBACK(panel_accept), NULL);
    gtk_editable_set_enable_undo(GTK_EDITABLE(field), false);
    gtk_widget_add_css_class(GTK_WIDGET(field), "value");
    gtk_widget_add_css_class(GTK_WIDGET(field), "machine-text");
}
