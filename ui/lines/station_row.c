#include "lines/station_row.h"

#include "lines/unit_json.h"
#include "stations/clusters.h"

struct _StationRow {
    GtkBox parent_instance;
    GtkLabel *title;
    GtkSpinButton *unit, *displays;
    GtkEditable *listen;
    GtkWidget *displays_box, *listen_box;
    JsonObject *station; /* NULL while the controls are being set */
};

G_DEFINE_FINAL_TYPE(StationRow, station_row, GTK_TYPE_BOX)

static void show_number(GtkSpinButton *button, JsonObject *station, const char *key, int fallback)
{
    g_autofree char *text = unit_json_text(station, key, NULL);
    gtk_spin_button_set_value(button, text ? g_ascii_strtod(text, NULL) : fallback);
}

StationRow *station_row_new(JsonObject *station, int place)
{
    StationRow *self = g_object_new(station_row_get_type(), NULL);
    g_autofree char *type = unit_json_text(station, "type", "");
    g_autofree char *listen = unit_json_text(station, "listen", "");
    const StationClass *class = station_type_find(type, NULL);
    bool listed = unit_json_member(station, "devices");
    gtk_label_set_text(self->title, class ? class->title : type);
    show_number(self->unit, station, "unit", place);
    show_number(self->displays, station, "displays", 1);
    gtk_editable_set_text(self->listen, listen);
    gtk_widget_set_visible(self->displays_box, !listed && (class == &station_3271 || class == &station_2848));
    gtk_widget_set_visible(self->listen_box, !listed && class && class->port);
    self->station = json_object_ref(station);
    return self;
}

JsonObject *station_row_json(StationRow *row)
{
    return row->station;
}

int station_row_unit(StationRow *row)
{
    return gtk_spin_button_get_value_as_int(row->unit);
}

void station_row_fix_unit(StationRow *row)
{
    unit_json_set_text(row->station, "unit", gtk_editable_get_text(GTK_EDITABLE(row->unit)));
}

static void edited(StationRow *self, GtkEditable *control)
{
    if (!self->station)
        return;
    unit_json_set_text(self->station, gtk_buildable_get_buildable_id(GTK_BUILDABLE(control)),
                       gtk_editable_get_text(control));
    g_signal_emit_by_name(self, "edited");
}

static void remove_clicked(StationRow *self)
{
    g_signal_emit_by_name(self, "removed");
}

static void station_row_finalize(GObject *object)
{
    json_object_unref(UI_STATION_ROW(object)->station);
    G_OBJECT_CLASS(station_row_parent_class)->finalize(object);
}

static void station_row_class_init(StationRowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = station_row_finalize;
    g_signal_new("edited", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    g_signal_new("removed", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/station_row.ui");
    gtk_widget_class_bind_template_child(widget_class, StationRow, title);
    gtk_widget_class_bind_template_child(widget_class, StationRow, unit);
    gtk_widget_class_bind_template_child(widget_class, StationRow, displays);
    gtk_widget_class_bind_template_child(widget_class, StationRow, listen);
    gtk_widget_class_bind_template_child(widget_class, StationRow, displays_box);
    gtk_widget_class_bind_template_child(widget_class, StationRow, listen_box);
    gtk_widget_class_bind_template_callback(widget_class, edited);
    gtk_widget_class_bind_template_callback(widget_class, remove_clicked);
}

static void station_row_init(StationRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
