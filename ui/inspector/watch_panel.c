#include "inspector/watch_panel.h"

#include "base/text.h"
#include "common/widgets.h"

#include <glib/gi18n.h>

struct _WatchPanel {
    GtkBox parent_instance;
    GtkDropDown *watch_kind;
    GtkWidget *watch_address, *watch_length;
    GtkCheckButton *watch_real;
    GtkListBox *watch_list;
    GArray *shown; /* the Watch of each row */
};

G_DEFINE_FINAL_TYPE(WatchPanel, watch_panel, GTK_TYPE_BOX)

static GtkWidget *row_for(const Watch *watch, unsigned index)
{
    g_autofree char *text = watch_text(watch);
    g_autofree char *removal = g_strdup_printf(_("Remove %s"), text);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, PANEL_MARGIN);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", "edit-delete-symbolic", "has-frame", false,
                                     "tooltip-text", removal, NULL);
    gtk_widget_add_css_class(button, "compact");
    name_for_readers(button, removal);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "u", index);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "watches.remove");
    gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "hexpand", true, NULL));
    gtk_box_append(GTK_BOX(box), button);
    return g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", false, "focusable", false, NULL);
}

static bool shows(WatchPanel *panel, GArray *watches)
{
    for (unsigned i = 0; i < MIN(watches->len, panel->shown->len); i++)
        if (!watch_equal(g_array_index(watches, Watch, i), g_array_index(panel->shown, Watch, i)))
            return false;
    return watches->len == panel->shown->len;
}

void watch_panel_refresh(WatchPanel *panel, const Sight *sight)
{
    GArray *watches = workstation_watches(sight->workstation);
    if (shows(panel, watches))
        return;
    for (GtkListBoxRow *row = NULL; (row = gtk_list_box_get_row_at_index(panel->watch_list, 0));)
        gtk_list_box_remove(panel->watch_list, GTK_WIDGET(row));
    g_array_append_vals(g_array_set_size(panel->shown, 0), watches->data, watches->len);
    for (unsigned i = 0; i < watches->len; i++)
        gtk_list_box_append(panel->watch_list, row_for(&g_array_index(watches, Watch, i), i));
}

static bool add_watch(Workstation *workstation, void *watch, GError **error)
{
    return stepping_add_watch(workstation, *(Watch *)watch, error);
}

static void added(GtkWidget *entry, const GError *error, void *watch)
{
    if (error)
        panel_refuse(entry, error->message);
    else
        gtk_editable_set_text(GTK_EDITABLE(entry), "");
}

static void add(WatchPanel *panel)
{
    static const WatchKind kinds[] = {WATCH_INSTRUCTION, WATCH_STORE, WATCH_FETCH, WATCH_STORE | WATCH_FETCH};
    Watch watch = {kinds[gtk_drop_down_get_selected(panel->watch_kind)],
                   .real = gtk_check_button_get_active(panel->watch_real)};
    const char *length_text = gtk_editable_get_text(GTK_EDITABLE(panel->watch_length));
    g_autoptr(GError) error = NULL;
    uint64_t length = 1;
    if (!panel_read_address(panel->watch_address, &watch.address))
        return;
    if (*length_text && !text_to_hex(length_text, ADDRESS_SPACE, &length, &error)) {
        panel_refuse(panel->watch_length, error->message);
        return;
    }
    watch.length = (uint32_t)length;
    machine_link_call(panel_link(panel), panel->watch_address, add_watch, added, g_memdup2(&watch, sizeof watch),
                      g_free);
}

static void remove_watch(GtkWidget *widget, const char *action, GVariant *index)
{
    WatchPanel *panel = UI_WATCH_PANEL(widget);
    if (g_variant_get_uint32(index) < panel->shown->len)
        panel_toggle_watch(panel, g_array_index(panel->shown, Watch, g_variant_get_uint32(index)));
    gtk_widget_grab_focus(panel->watch_address);
}

static void watch_panel_finalize(GObject *object)
{
    g_array_unref(UI_WATCH_PANEL(object)->shown);
    G_OBJECT_CLASS(watch_panel_parent_class)->finalize(object);
}

static void watch_panel_class_init(WatchPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = watch_panel_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/watch_panel.ui");
    gtk_widget_class_bind_template_child(widget_class, WatchPanel, watch_kind);
    gtk_widget_class_bind_template_child(widget_class, WatchPanel, watch_address);
    gtk_widget_class_bind_template_child(widget_class, WatchPanel, watch_length);
    gtk_widget_class_bind_template_child(widget_class, WatchPanel, watch_real);
    gtk_widget_class_bind_template_child(widget_class, WatchPanel, watch_list);
    gtk_widget_class_bind_template_callback(widget_class, add);
    gtk_widget_class_bind_template_callback(widget_class, panel_accept);
    gtk_widget_class_install_action(widget_class, "watches.remove", "u", remove_watch);
}

static void watch_panel_init(WatchPanel *panel)
{
    panel->shown = g_array_new(false, false, sizeof(Watch));
    gtk_widget_init_template(GTK_WIDGET(panel));
}
