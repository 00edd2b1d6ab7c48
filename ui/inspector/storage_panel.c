#include "inspector/storage_panel.h"

#include "inspector/storage_view.h"
#include "inspector/value_field.h"

#include <glib/gi18n.h>

struct _StoragePanel {
    GtkBox parent_instance;
    StorageView *storage_view;
    GtkScrollbar *scrollbar;
    GtkToggleButton *virtual_button;
    GtkWidget *storage_address, *storage_search;
    GtkLabel *place;
    ValueField *storage_key;
    uint32_t real; /* of the byte at the cursor */
};

G_DEFINE_FINAL_TYPE(StoragePanel, storage_panel, GTK_TYPE_BOX)

static Space space_of(StoragePanel *panel, Workstation *workstation)
{
    return (Space){machine_installation(workstation_machine(workstation)),
                   gtk_toggle_button_get_active(panel->virtual_button)};
}

static char *describe_place(Space space, uint32_t address, bool present, uint32_t real)
{
    if (!present)
        return g_strdup_printf(_("%06X is not in storage"), address);
    g_autofree char *name = symbols_describe(space.installation->symbols, real);
    return g_strchomp(space.virtual ? g_strdup_printf(_("%06X is real %06X %s"), address, real, name ? name : "")
                                    : g_strdup_printf("%06X %s", address, name ? name : ""));
}

void storage_panel_refresh(StoragePanel *panel, const Sight *sight)
{
    Space space = space_of(panel, sight->workstation);
    storage_view_refresh(panel->storage_view, sight, space.virtual);
    uint32_t address = storage_view_cursor(panel->storage_view);
    bool present = space_locate(space, address, &panel->real);
    uint8_t key = present ? space.installation->storage.keys[panel->real >> BLOCK_SHIFT] : 0;
    g_autofree char *place = describe_place(space, address, present, panel->real);
    gtk_label_set_text(panel->place, place);
    value_field_show(panel->storage_key, key, key, sight->at_rest);
    gtk_widget_set_sensitive(GTK_WIDGET(panel->storage_key), present);
    gtk_widget_action_set_enabled(GTK_WIDGET(panel), "storage.watch", present);
    gtk_widget_action_set_enabled(GTK_WIDGET(panel), "storage.last-write", present);
}

void storage_panel_focus_address(StoragePanel *panel)
{
    gtk_widget_grab_focus(panel->storage_address);
}

void storage_panel_focus_search(StoragePanel *panel)
{
    gtk_widget_grab_focus(panel->storage_search);
}

static void space_chosen(StoragePanel *panel)
{
    machine_link_refresh(panel_link(panel));
}

static void go_to(StoragePanel *panel)
{
    uint32_t address = 0;
    if (!panel_read_address(panel->storage_address, &address))
        return;
    uint32_t size =
        (uint32_t)gtk_adjustment_get_upper(storage_view_adjustment(panel->storage_view)) * STORAGE_LINE_BYTES;
    if (address >= size) {
        g_autofree char *reason = g_strdup_printf(_("Real storage ends at %06X."), size - 1);
        panel_refuse(panel->storage_address, reason);
        return;
    }
    storage_view_go_to(panel->storage_view, address);
    gtk_widget_grab_focus(GTK_WIDGET(panel->storage_view));
}

static bool find(Space space, const char *text, uint32_t from, uint32_t *found, GError **error)
{
    g_autoptr(GBytes) pattern = search_pattern(&space.installation->code_page, text, error);
    if (!pattern)
        return false;
    /* Programs of the period keep their text in capitals. */
    g_autofree char *capitals = g_ascii_strup(text, -1);
    g_autoptr(GBytes) in_capitals = search_pattern(&space.installation->code_page, capitals, NULL);
    return space_search(space, from, pattern, found) ||
           (in_capitals && space_search(space, from, in_capitals, found)) ||
           fail(error, _("%s is nowhere in storage."), text);
}

static void search(StoragePanel *panel)
{
    Workstation *workstation = machine_link_lock(panel_link(panel));
    if (!workstation)
        return;
    g_autoptr(GError) error = NULL;
    uint32_t address = 0;
    bool found = find(space_of(panel, workstation), gtk_editable_get_text(GTK_EDITABLE(panel->storage_search)),
                      storage_view_cursor(panel->storage_view) + 1, &address, &error);
    machine_link_unlock(panel_link(panel));
    if (found)
        storage_view_go_to(panel->storage_view, address);
    else
        panel_refuse(panel->storage_search, error->message);
}

static void key_entered(StoragePanel *panel, guint64 key)
{
    g_autofree char *address = g_strdup_printf("%X", panel->real);
    g_autofree char *hex = g_strdup_printf("%X", (unsigned)key);
    machine_link_send(panel_link(panel), GTK_WIDGET(panel), WORDS("setkey", address, hex));
}

static void watch(GtkWidget *widget, const char *action, GVariant *parameter)
{
    StoragePanel *panel = UI_STORAGE_PANEL(widget);
    panel_toggle_watch(panel, (Watch){WATCH_STORE, storage_view_cursor(panel->storage_view), 1,
                                      !gtk_toggle_button_get_active(panel->virtual_button)});
}

static bool back_to_write(Workstation *workstation, void *address, GError **error)
{
    return workstation_back_to_write(workstation, GPOINTER_TO_UINT(address), error);
}

static void last_write(GtkWidget *widget, const char *action, GVariant *parameter)
{
    machine_link_call(panel_link(widget), widget, back_to_write, NULL, GUINT_TO_POINTER(UI_STORAGE_PANEL(widget)->real),
                      NULL);
}

static void storage_panel_class_init(StoragePanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(storage_view_get_type());
    g_type_ensure(value_field_get_type());
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/storage_panel.ui");
    gtk_widget_class_bind_template_child(widget_class, StoragePanel, storage_view);
    gtk_widget_class_bind_template_child(widget_class, StoragePanel, scrollbar);
    gtk_widget_class_bind_template_child(widget_class, StoragePanel, virtual_button);
    gtk_widget_class_bind_template_child(widget_class, StoragePanel, storage_address);
    gtk_widget_class_bind_template_child(widget_class, StoragePanel, storage_search);
    gtk_widget_class_bind_template_child(widget_class, StoragePanel, place);
    gtk_widget_class_bind_template_child(widget_class, StoragePanel, storage_key);
    gtk_widget_class_bind_template_callback(widget_class, space_chosen);
    gtk_widget_class_bind_template_callback(widget_class, go_to);
    gtk_widget_class_bind_template_callback(widget_class, search);
    gtk_widget_class_bind_template_callback(widget_class, key_entered);
    gtk_widget_class_bind_template_callback(widget_class, panel_accept);
    gtk_widget_class_install_action(widget_class, "storage.watch", NULL, watch);
    gtk_widget_class_install_action(widget_class, "storage.last-write", NULL, last_write);
}

static void storage_panel_init(StoragePanel *panel)
{
    gtk_widget_init_template(GTK_WIDGET(panel));
    gtk_scrollbar_set_adjustment(panel->scrollbar, storage_view_adjustment(panel->storage_view));
    value_field_describe(panel->storage_key, _("Storage key: access key, then fetch protection, reference and change"),
                         8);
}
