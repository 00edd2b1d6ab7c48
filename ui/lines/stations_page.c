#include "lines/stations_page.h"

#include "lines/station_row.h"
#include "lines/unit_json.h"

#include <glib/gi18n.h>

typedef enum { SOCKET_NONE, SOCKET_LISTEN, SOCKET_CONNECT } SocketRole;

struct _StationsPage {
    GtkBox parent_instance;
    GtkBox *rows;
    GtkWidget *empty, *framing_row;
    GtkMenuButton *add;
    GtkDropDown *role, *framing;
    GtkEditable *place, *speed;
    GtkLabel *status;

    Procedure procedure;
    char *installed; /* the line's JSON as the machine has it */
    JsonObject *draft;
    bool filling; /* the controls are being set, not edited */
};

G_DEFINE_FINAL_TYPE(StationsPage, stations_page, GTK_TYPE_BOX)

bool stations_page_unsaved(StationsPage *page)
{
    g_autofree char *draft = unit_json_to_string(page->draft);
    return !g_str_equal(draft, page->installed);
}

static void show_status(StationsPage *self, const char *text, const char *style)
{
    gtk_label_set_text(self->status, text);
    gtk_widget_set_css_classes(GTK_WIDGET(self->status), (const char *[]){style, NULL});
}

static void update(StationsPage *self)
{
    bool unsaved = stations_page_unsaved(self);
    bool has_socket = gtk_drop_down_get_selected(self->role) != SOCKET_NONE;
    gtk_widget_set_visible(self->empty, !gtk_widget_get_first_child(GTK_WIDGET(self->rows)));
    gtk_widget_set_sensitive(GTK_WIDGET(self->place), has_socket);
    gtk_widget_set_sensitive(self->framing_row, has_socket);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "stations.revert", unsaved);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "stations.apply", unsaved);
    show_status(self,
                unsaved
                    ? _("Not applied yet. The line keeps running, and so do the stations that you have not changed.")
                    : _("Ports are open to this computer only, unless you give HOST:PORT."),
                unsaved ? "caution" : "advice");
}

static void socket_edited(StationsPage *self)
{
    if (self->filling)
        return;
    SocketRole role = gtk_drop_down_get_selected(self->role);
    const char *place = gtk_editable_get_text(self->place);
    bool line_image = role != SOCKET_NONE && *place && gtk_drop_down_get_selected(self->framing);
    unit_json_set_text(self->draft, "listen", role == SOCKET_LISTEN ? place : "");
    unit_json_set_text(self->draft, "connect", role == SOCKET_CONNECT ? place : "");
    unit_json_set_text(self->draft, "framing", line_image ? "line-image" : "");
    update(self);
}

static void speed_edited(StationsPage *self)
{
    if (self->filling)
        return;
    unit_json_set_text(self->draft, "speed", gtk_editable_get_text(self->speed));
    update(self);
}

static JsonArray *draft_stations(StationsPage *self)
{
    if (!unit_json_member(self->draft, "stations"))
        json_object_set_array_member(self->draft, "stations", json_array_new());
    return json_node_get_array(unit_json_member(self->draft, "stations"));
}

static void remove_station(StationsPage *self, GtkWidget *removed)
{
    unsigned place = 0;
    for (GtkWidget *row = gtk_widget_get_prev_sibling(removed); row; row = gtk_widget_get_prev_sibling(row))
        place++;
    for (GtkWidget *row = gtk_widget_get_next_sibling(removed); row; row = gtk_widget_get_next_sibling(row))
        station_row_fix_unit(UI_STATION_ROW(row));
    json_array_remove_element(draft_stations(self), place);
    gtk_widget_grab_focus(GTK_WIDGET(self->add));
    gtk_box_remove(self->rows, removed);
    update(self);
}

static void add_row(StationsPage *self, JsonObject *station, unsigned place)
{
    StationRow *row = station_row_new(station, (int)place);
    g_signal_connect_swapped(row, "edited", G_CALLBACK(update), self);
    g_signal_connect_swapped(row, "removed", G_CALLBACK(remove_station), self);
    gtk_box_append(self->rows, GTK_WIDGET(row));
}

static int free_unit(StationsPage *self)
{
    uint64_t used = 0;
    for (GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->rows)); row;
         row = gtk_widget_get_next_sibling(row))
        used |= UINT64_C(1) << station_row_unit(UI_STATION_ROW(row));
    return MIN(__builtin_ctzll(~used), STATION_MOST_UNITS - 1);
}

static void add_station(GtkWidget *widget, const char *action, GVariant *type)
{
    StationsPage *self = UI_STATIONS_PAGE(widget);
    JsonObject *station = json_object_new();
    json_object_set_string_member(station, "type", g_variant_get_string(type, NULL));
    json_object_set_int_member(station, "unit", free_unit(self));
    json_array_add_object_element(draft_stations(self), station);
    add_row(self, station, 0);
    update(self);
}

static void fill_socket(StationsPage *self)
{
    bool calls = unit_json_member(self->draft, "connect");
    g_autofree char *place = unit_json_text(self->draft, calls ? "connect" : "listen", "");
    g_autofree char *framing = unit_json_text(self->draft, "framing", "hercules");
    g_autofree char *speed = unit_json_text(self->draft, "speed", "");
    self->filling = true;
    gtk_drop_down_set_selected(self->role, calls ? SOCKET_CONNECT : *place ? SOCKET_LISTEN : SOCKET_NONE);
    gtk_drop_down_set_selected(self->framing, g_ascii_strcasecmp(framing, "hercules") != 0);
    gtk_editable_set_text(self->place, place);
    gtk_editable_set_text(self->speed, speed);
    self->filling = false;
}

static void take_installed(StationsPage *self)
{
    g_clear_pointer(&self->draft, json_object_unref);
    self->draft = unit_json_from_string(self->installed);
    for (GtkWidget *row = NULL; (row = gtk_widget_get_first_child(GTK_WIDGET(self->rows)));)
        gtk_box_remove(self->rows, row);
    for (unsigned i = 0; unit_json_member(self->draft, "stations") && i < json_array_get_length(draft_stations(self));
         i++)
        add_row(self, json_array_get_object_element(draft_stations(self), i), i);
    fill_socket(self);
}

static void offer_station_types(StationsPage *self)
{
    g_autoptr(GMenu) menu = g_menu_new();
    for (const StationClass *const *each = station_types; *each; each++) {
        if ((*each)->procedure != self->procedure)
            continue;
        g_autoptr(GMenuItem) item = g_menu_item_new((*each)->title, NULL);
        g_menu_item_set_action_and_target(item, "stations.add", "s", (*each)->type);
        g_menu_append_item(menu, item);
    }
    gtk_menu_button_set_menu_model(self->add, G_MENU_MODEL(menu));
}

void stations_page_refresh(StationsPage *page, Machine *machine, const Device *line)
{
    g_autofree char *installed = unit_json_to_string(machine_unit_configuration(machine, line));
    if (g_strcmp0(installed, page->installed) == 0)
        return;
    LineView view = line_view(line);
    g_autofree char *speed = g_strdup_printf("%g", view.modem_speed);
    g_free(page->installed);
    page->installed = g_steal_pointer(&installed);
    page->procedure = view.procedure;
    gtk_entry_set_placeholder_text(GTK_ENTRY(page->speed), speed);
    gtk_widget_set_visible(page->framing_row, view.procedure == PROCEDURE_BSC);
    offer_station_types(page);
    take_installed(page);
    update(page);
}

static void applied(GtkWidget *widget, const GError *error, void *data)
{
    if (!error)
        return;
    /* The place and the key at its start are in JSON that the user never sees. */
    g_autoptr(GRegex) place = g_regex_new("^.*?: ([a-z_]+: )?", 0, 0, NULL);
    g_autofree char *cause = g_regex_replace_literal(place, error->message, -1, 0, "", 0, NULL);
    g_autofree char *text = g_strdup_printf(_("Not applied: %s."), cause);
    show_status(UI_STATIONS_PAGE(widget), text, "caution");
}

static void apply(GtkWidget *widget, const char *action, GVariant *parameter)
{
    StationsPage *self = UI_STATIONS_PAGE(widget);
    /* Or else the line would take its procedure from whichever station is first, if there is one. */
    if (self->procedure != PROCEDURE_BSC)
        unit_json_set_text(self->draft, "procedure", line_procedure_names[self->procedure]);
    g_autofree char *text = unit_json_to_string(self->draft);
    MachineLink *link = tool_window_link(UI_TOOL_WINDOW(gtk_widget_get_root(widget)));
    machine_link_send_then(link, widget, WORDS("refit", text), applied, NULL);
}

static void revert(GtkWidget *widget, const char *action, GVariant *parameter)
{
    take_installed(UI_STATIONS_PAGE(widget));
    update(UI_STATIONS_PAGE(widget));
}

static void stations_page_finalize(GObject *object)
{
    StationsPage *self = UI_STATIONS_PAGE(object);
    g_free(self->installed);
    g_clear_pointer(&self->draft, json_object_unref);
    G_OBJECT_CLASS(stations_page_parent_class)->finalize(object);
}

static void stations_page_class_init(StationsPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = stations_page_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/stations_page.ui");
    gtk_widget_class_bind_template_child(widget_class, StationsPage, rows);
    gtk_widget_class_bind_template_child(widget_class, StationsPage, empty);
    gtk_widget_class_bind_template_child(widget_class, StationsPage, framing_row);
    gtk_widget_class_bind_template_child(widget_class, StationsPage, add);
    gtk_widget_class_bind_template_child(widget_class, StationsPage, role);
    gtk_widget_class_bind_template_child(widget_class, StationsPage, framing);
    gtk_widget_class_bind_template_child(widget_class, StationsPage, place);
    gtk_widget_class_bind_template_child(widget_class, StationsPage, speed);
    gtk_widget_class_bind_template_child(widget_class, StationsPage, status);
    gtk_widget_class_bind_template_callback(widget_class, socket_edited);
    gtk_widget_class_bind_template_callback(widget_class, speed_edited);
    gtk_widget_class_install_action(widget_class, "stations.add", "s", add_station);
    gtk_widget_class_install_action(widget_class, "stations.revert", NULL, revert);
    gtk_widget_class_install_action(widget_class, "stations.apply", NULL, apply);
}

static void stations_page_init(StationsPage *self)
{
    self->filling = true;
    gtk_widget_init_template(GTK_WIDGET(self));
}
