#include "setup/device_row.h"

#include "base/files.h"
#include "base/text.h"
#include "common/widgets.h"
#include "machine/catalogue.h"
#include "room/volumes.h"
#include "stations/station.h"

#include <glib/gi18n.h>

struct _DeviceRow {
    GtkBox parent_instance;
    GtkEditable *address, *file, *more;
    GtkDropDown *type, *mode;
    GtkMenuButton *stations;
    GtkWidget *medium, *blank;
    char *folder;
    GArray *taken; /* while the address follows the type */
};

enum { SIGNAL_CHANGED, SIGNAL_REMOVED, SIGNAL_COUNT };
static unsigned signals[SIGNAL_COUNT];

G_DEFINE_FINAL_TYPE(DeviceRow, device_row, GTK_TYPE_BOX)

static const DeviceClass *chosen_class(DeviceRow *self)
{
    return catalogue[gtk_drop_down_get_selected(self->type)];
}

unsigned device_row_address(DeviceRow *row)
{
    return g_ascii_strtoull(gtk_editable_get_text(row->address), NULL, 16);
}

char *device_row_text(DeviceRow *row)
{
    const DeviceClass *class = chosen_class(row);
    const char *file = gtk_editable_get_text(row->file);
    g_autofree char *more = g_strstrip(g_strdup(gtk_editable_get_text(row->more)));
    unsigned mode = gtk_drop_down_get_selected(row->mode); /* the first is the unit's own choice */
    g_autoptr(GString) members = g_string_new(NULL);
    draft_append(members, "address", gtk_editable_get_text(row->address));
    draft_append(members, "type", class->type);
    if (class->mount && *file)
        draft_append(members, "file", file);
    if (unit_takes_volumes(class) && mode > 0)
        draft_append(members, "mode", media_mode_names[mode - 1]);
    return g_strconcat("{", members->str, *more ? ", " : "", more, "}", NULL);
}

static void emit_changed(DeviceRow *self)
{
    g_signal_emit(self, signals[SIGNAL_CHANGED], 0);
}

static void emit_removed(DeviceRow *self)
{
    g_signal_emit(self, signals[SIGNAL_REMOVED], 0);
}

static void address_typed(DeviceRow *self)
{
    g_clear_pointer(&self->taken, g_array_unref);
    emit_changed(self);
}

static void suggest_address(DeviceRow *self, const DeviceClass *class)
{
    GArray *taken = g_steal_pointer(&self->taken);
    g_autofree char *address = g_strdup_printf("%03X", draft_free_address(class, taken));
    gtk_editable_set_text(self->address, address);
    self->taken = taken;
}

/* A station with an address joins the others; one without takes the line for itself. */
static void add_station(GtkWidget *widget, const char *action, GVariant *type)
{
    DeviceRow *self = UI_DEVICE_ROW(widget);
    g_autofree char *text = g_strconcat("{", gtk_editable_get_text(self->more), "}", NULL);
    g_autoptr(JsonObject) settings = draft_from_text(text);
    if (!settings)
        return;
    const StationClass *class = station_type_find(g_variant_get_string(type, NULL), NULL);
    JsonNode *stations = json_object_get_member(settings, "stations");
    if (!class->multipoint || !stations || !JSON_NODE_HOLDS_ARRAY(stations))
        json_object_set_array_member(settings, "stations", json_array_new());
    JsonObject *station = json_object_new();
    json_object_set_string_member(station, "type", class->type);
    json_array_add_object_element(json_object_get_array_member(settings, "stations"), station);
    g_autofree char *members = draft_members(settings, WORDS(NULL));
    gtk_editable_set_text(self->more, members);
}

static void list_stations(DeviceRow *self, const DeviceClass *line)
{
    g_autoptr(GMenu) menu = g_menu_new();
    for (const StationClass *const *class = station_types; *class; class ++)
        if (((*class)->procedure == PROCEDURE_BSC) == g_str_equal(line->type, "bsc"))
            menu_append(menu, (*class)->title, "row.add-station", g_variant_new_string((*class)->type));
    gtk_menu_button_set_menu_model(self->stations, G_MENU_MODEL(menu));
}

static void type_chosen(DeviceRow *self)
{
    const DeviceClass *class = chosen_class(self);
    /* A line seldom has a file, and needs the room for its stations. */
    bool has_medium = class->mount && (class->kind != DEVICE_LINE || *gtk_editable_get_text(self->file));
    gtk_widget_set_visible(self->medium, has_medium);
    gtk_widget_set_hexpand(GTK_WIDGET(self->more), !has_medium);
    gtk_widget_set_visible(GTK_WIDGET(self->mode), unit_takes_volumes(class));
    gtk_widget_set_visible(self->blank, unit_takes_volumes(class));
    gtk_widget_set_visible(GTK_WIDGET(self->stations), class->kind == DEVICE_LINE);
    if (class->kind == DEVICE_LINE)
        list_stations(self, class);
    if (self->taken)
        suggest_address(self, class);
    emit_changed(self);
}

static void choose_mode(DeviceRow *self, const char *name)
{
    int mode = -1;
    if (name)
        text_to_choice(name, media_mode_names, &mode, NULL);
    gtk_drop_down_set_selected(self->mode, mode + 1);
}

/* A file under the machine's folder is named from there, so that the folder can move. */
static void take_file(GtkWidget *widget, const char *path, void *data)
{
    DeviceRow *self = UI_DEVICE_ROW(widget);
    g_autofree char *relative = file_relative(self->folder, path);
    g_autofree char *shown = g_utf8_make_valid(g_str_has_prefix(relative, "../") ? path : relative, -1);
    gtk_editable_set_text(self->file, shown);
}

static void browse(DeviceRow *self)
{
    FileRequest request = {_("Choose the Unit's File"), self->folder,
                           unit_writes_only(chosen_class(self)) ? "output.txt" : NULL};
    choose_file(GTK_WIDGET(self), &request, take_file, NULL);
}

static void blank_made(GtkWidget *widget, const char *path, const char *mode)
{
    take_file(widget, path, NULL);
    choose_mode(UI_DEVICE_ROW(widget), mode);
}

static void make_blank(DeviceRow *self)
{
    volume_make_blank(GTK_WIDGET(self), chosen_class(self), self->folder, blank_made);
}

static gboolean device_row_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(UI_DEVICE_ROW(widget)->type));
}

static void device_row_finalize(GObject *object)
{
    DeviceRow *self = UI_DEVICE_ROW(object);
    g_clear_pointer(&self->taken, g_array_unref);
    g_free(self->folder);
    G_OBJECT_CLASS(device_row_parent_class)->finalize(object);
}

static void device_row_class_init(DeviceRowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    GType type = G_TYPE_FROM_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = device_row_finalize;
    widget_class->grab_focus = device_row_grab_focus;
    signals[SIGNAL_CHANGED] = g_signal_new("changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    signals[SIGNAL_REMOVED] = g_signal_new("removed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    gtk_widget_class_install_action(widget_class, "row.add-station", "s", add_station);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/device_row.ui");
    gtk_widget_class_bind_template_child(widget_class, DeviceRow, address);
    gtk_widget_class_bind_template_child(widget_class, DeviceRow, type);
    gtk_widget_class_bind_template_child(widget_class, DeviceRow, medium);
    gtk_widget_class_bind_template_child(widget_class, DeviceRow, file);
    gtk_widget_class_bind_template_child(widget_class, DeviceRow, blank);
    gtk_widget_class_bind_template_child(widget_class, DeviceRow, mode);
    gtk_widget_class_bind_template_child(widget_class, DeviceRow, stations);
    gtk_widget_class_bind_template_child(widget_class, DeviceRow, more);
    gtk_widget_class_bind_template_callback(widget_class, emit_changed);
    gtk_widget_class_bind_template_callback(widget_class, emit_removed);
    gtk_widget_class_bind_template_callback(widget_class, address_typed);
    gtk_widget_class_bind_template_callback(widget_class, browse);
    gtk_widget_class_bind_template_callback(widget_class, make_blank);
}

static void device_row_init(DeviceRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    for (size_t i = 0; catalogue[i]; i++)
        gtk_string_list_append(titles, catalogue[i]->title);
    gtk_drop_down_set_model(self->type, G_LIST_MODEL(titles));
}

static DeviceRow *row_for(const char *type, const char *folder)
{
    DeviceRow *self = g_object_new(device_row_get_type(), NULL);
    const DeviceClass *class = catalogue_find(type, NULL);
    self->folder = g_strdup(folder);
    for (unsigned i = 0; catalogue[i]; i++)
        if (catalogue[i] == class)
            gtk_drop_down_set_selected(self->type, i);
    g_signal_connect_swapped(self->type, "notify::selected", G_CALLBACK(type_chosen), self);
    return self;
}

GtkWidget *device_row_new(JsonObject *entry, const char *folder)
{
    g_autofree char *type = draft_word(entry, "type", ""), *address = draft_word(entry, "address", "");
    g_autofree char *file = draft_word(entry, "file", ""), *mode = draft_word(entry, "mode", NULL);
    DeviceRow *self = row_for(type, folder);
    bool has_mode = unit_takes_volumes(chosen_class(self));
    g_autofree char *more = draft_members(entry, WORDS("address", "type", "file", has_mode ? "mode" : NULL));
    gtk_editable_set_text(self->address, address);
    gtk_editable_set_text(self->file, file);
    gtk_editable_set_text(self->more, more);
    choose_mode(self, mode);
    type_chosen(self);
    return GTK_WIDGET(self);
}

GtkWidget *device_row_new_blank(const GArray *taken, const char *folder)
{
    DeviceRow *self = row_for("3410", folder);
    self->taken = g_array_copy((GArray *)taken);
    type_chosen(self);
    return GTK_WIDGET(self);
}
