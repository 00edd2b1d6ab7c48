#include "main_window.h"

#include "base/files.h"
#include "common/dialogs.h"
#include "common/notice_bar.h"
#include "common/preferences.h"
#include "common/screen_view.h"
#include "common/tool_registry.h"
#include "common/widgets.h"
#include "console/console_pane.h"
#include "console/timeline.h"
#include "keeper.h"
#include "room/machine_room.h"
#include "setup/machine_editor.h"
#include "setup/start_page.h"
#include "setup/tour.h"

#include <glib/gi18n.h>

enum { BEST_WIDTH = 1340, BEST_HEIGHT = 860, ROOM_FOR_PANELS = 24 };

struct _MainWindow {
    GtkApplicationWindow parent_instance;
    GtkStack *pages;
    GtkBox *console_side, *room_side;
    GtkWidget *speed_switch, *save_button;
    GtkAdjustment *intensity;
    GMenu *recent_menu, *preset_menu, *tool_menu;

    Keeper *keeper;
    MachineLink *link;
    GtkWidget *console, *timeline, *room;
    bool just_opened;
    bool was_typing, menu_has_focus;
    unsigned units; /* the kinds for which the menu lists tools */
};

G_DEFINE_FINAL_TYPE(MainWindow, main_window, GTK_TYPE_APPLICATION_WINDOW)

MachineLink *main_window_link(MainWindow *window)
{
    return window->link;
}

Keeper *main_window_keeper(MainWindow *window)
{
    return window->keeper;
}

static GSimpleAction *action_named(MainWindow *self, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name));
}

/* Menus */

static void list_tools(MainWindow *self, unsigned units)
{
    self->units = units;
    g_menu_remove_all(self->tool_menu);
    for (const Tool *tool = tools; units && tool->name; tool++) {
        if (tool->subject != TOOL_FOR_MACHINE || (tool->units && !(tool->units & units)))
            continue;
        g_autoptr(GMenuItem) item = g_menu_item_new(_(tool->label), NULL);
        g_menu_item_set_action_and_target(item, "app.tool", "(ss)", tool->name, "");
        if (tool->accelerator)
            g_menu_item_set_attribute(item, "accel", "s", tool->accelerator);
        g_menu_append_item(self->tool_menu, item);
    }
}

static void list_recent(MainWindow *self)
{
    g_auto(GStrv) paths = NULL;
    g_object_get(preferences_get(), "recent", &paths, NULL);
    g_menu_remove_all(self->recent_menu);
    for (char **path = paths; path && *path; path++) {
        g_autofree char *folder = g_path_get_dirname(*path), *parent = g_path_get_dirname(folder);
        g_autofree char *tail = file_relative(parent, *path);
        g_autofree char *label = menu_literal(tail);
        menu_append(self->recent_menu, label, "win.open-path", g_variant_new_bytestring(*path));
    }
}

/* Following the machine */

/* Opening a file can bring a whole list, such as the statements of a Hercules configuration that are not honoured. */
static void pass_on_notices(MainWindow *self, Machine *machine)
{
    GQueue *notices = &machine_installation(machine)->notices;
    bool as_list = self->just_opened && notices->length && (notices->length > 1 || strchr(notices->head->data, '\n'));
    self->just_opened = false;
    g_autoptr(GString) list = g_string_new(NULL);
    for (char *notice; (notice = g_queue_pop_head(notices)); g_free(notice)) {
        if (as_list)
            g_string_append_printf(list, "%s%s", list->len ? "\n" : "", notice);
        else
            notice_post(GTK_WIDGET(self), notice);
    }
    if (!as_list)
        return;
    /* Each line would start with the same long path. */
    g_autofree char *folder = g_strconcat("\n", machine_folder(machine), "/", NULL);
    g_string_replace(list, folder, "\n", 0);
    tell_list(GTK_WIDGET(self), _("Notes on opening this machine"), list->str);
}

static void machine_changed(MainWindow *self, Workstation *workstation)
{
    Machine *machine = workstation_machine(workstation);
    if (units_present(machine) != self->units)
        list_tools(self, units_present(machine));
    g_simple_action_set_state(action_named(self, "speed"),
                              g_variant_new_string(speed_names[workstation_speed(workstation)]));
    pass_on_notices(self, machine);
}

static void close_machine(MainWindow *self)
{
    if (!self->link)
        return;
    machine_link_close(self->link);
    g_clear_object(&self->link);
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    gtk_box_remove(self->console_side, g_steal_pointer(&self->console));
    gtk_box_remove(self->console_side, g_steal_pointer(&self->timeline));
    gtk_box_remove(self->room_side, g_steal_pointer(&self->room));
}

static void run_machine(MainWindow *self, Workstation *workstation)
{
    self->just_opened = true;
    self->link = machine_link_new(workstation);
    self->console = console_pane_new(self->link);
    self->timeline = timeline_new(self->link);
    self->room = machine_room_new(self->link);
    gtk_box_append(self->console_side, self->console);
    gtk_box_append(self->console_side, self->timeline);
    gtk_box_append(self->room_side, self->room);
    g_signal_connect_swapped(self->link, "changed", G_CALLBACK(machine_changed), self);
}

void main_window_show_machine(MainWindow *window, Workstation *workstation)
{
    const char *product = _("Model 115"),
               *name = workstation ? machine_name(workstation_machine(workstation)) : product;
    g_autofree char *title = strstr(name, product) ? g_strdup(name) : g_strjoin(" · ", name, product, NULL);
    gtk_window_set_title(GTK_WINDOW(window), title);
    close_machine(window);
    notice_clear(GTK_WIDGET(window));
    list_tools(window, 0);
    if (workstation)
        run_machine(window, workstation);
    for (const char *const *action = WORDS("speed", "edit", "add-device", "focus-console"); *action; action++)
        g_simple_action_set_enabled(action_named(window, *action), workstation != NULL);
    g_simple_action_set_enabled(action_named(window, "print-sample"), false);
    gtk_widget_set_visible(window->speed_switch, workstation != NULL);
    gtk_widget_set_visible(window->save_button, workstation != NULL);
    gtk_stack_set_visible_child_name(window->pages, workstation ? "machine" : "start");
    if (workstation)
        gtk_widget_grab_focus(window->console);
}

void main_window_show_opening(MainWindow *window)
{
    main_window_show_machine(window, NULL);
    gtk_stack_set_visible_child_name(window->pages, "opening");
}

/* Dropped files */

static void file_recognised(GtkWidget *widget, const char *path, const Recognition *file)
{
    MainWindow *self = UI_MAIN_WINDOW(widget);
    if (file->kind == FILE_MACHINE || file->kind == FILE_SESSION || file->kind == FILE_HERCULES)
        gtk_widget_activate_action(widget, "win.open-path", "^ay", path);
    else if (self->room)
        machine_room_offer(UI_MACHINE_ROOM(self->room), path, file);
    else
        notice_show(widget, _("That file goes on a unit. Open a machine first, and drop it again."));
}

static gboolean dropped(MainWindow *self, const GValue *value)
{
    const char *path = g_file_peek_path(g_value_get_object(value));
    if (path)
        volume_recognise(GTK_WIDGET(self), path, file_recognised);
    return path != NULL;
}

/* The keyboard belongs to the console */

static bool in_menu(GtkWidget *widget)
{
    return widget && GTK_IS_POPOVER(gtk_widget_get_native(widget));
}

/* GTK leaves the focus on some button when a menu closes, and the operator's next Enter would press it. */
static void focus_moved(MainWindow *self)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    if (!focus || !self->console)
        return;
    bool menu_closed = self->menu_has_focus && !in_menu(focus);
    self->menu_has_focus = in_menu(focus);
    if (menu_closed && self->was_typing)
        gtk_widget_grab_focus(self->console);
    else if (!self->menu_has_focus)
        self->was_typing = UI_IS_SCREEN_VIEW(focus);
}

/* Nothing else in this window takes text. */
static gboolean key_unclaimed(GtkEventControllerKey *keys, unsigned key, unsigned code, GdkModifierType modifiers,
                              MainWindow *self)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    bool types = g_unichar_isgraph(gdk_keyval_to_unicode(key)) && !(modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK));
    if (!types || !self->console || in_menu(focus) || UI_IS_SCREEN_VIEW(focus))
        return GDK_EVENT_PROPAGATE;
    gtk_widget_grab_focus(self->console);
    return gtk_event_controller_key_forward(keys, gtk_window_get_focus(GTK_WINDOW(self)));
}

/* Actions */

static bool set_speed(Workstation *workstation, void *speed, GError **error)
{
    workstation_set_speed(workstation, GPOINTER_TO_INT(speed));
    return true;
}

static void choose_speed(GSimpleAction *action, GVariant *name, void *window)
{
    Speed speed = g_str_equal(g_variant_get_string(name, NULL), speed_names[SPEED_MAX]) ? SPEED_MAX : SPEED_1974;
    machine_link_call(main_window_link(window), window, set_speed, NULL, GINT_TO_POINTER(speed), NULL);
}

static void edit(GSimpleAction *action, GVariant *parameter, void *window)
{
    machine_editor_open_running(window, main_window_link(window), keeper_origin(main_window_keeper(window)), false);
}

static void add_device(GSimpleAction *action, GVariant *parameter, void *window)
{
    machine_editor_open_running(window, main_window_link(window), keeper_origin(main_window_keeper(window)), true);
}

static void edit_preset(GSimpleAction *action, GVariant *name, void *window)
{
    g_autoptr(GBytes) text = start_page_preset(g_variant_get_string(name, NULL));
    if (text)
        machine_editor_open_preset(window, g_bytes_get_data(text, NULL)); /* a resource ends with a NUL */
}

static void focus_console(GSimpleAction *action, GVariant *parameter, void *window)
{
    gtk_widget_grab_focus(UI_MAIN_WINDOW(window)->console);
}

/* For the starter machine: what a newcomer would type, and where they would look. */
static void print_sample(GSimpleAction *action, GVariant *parameter, void *window)
{
    MainWindow *self = window;
    ToolWindow *paper = tool_open(gtk_window_get_application(window), self->link, "paper", "00E");
    gtk_widget_activate_action(GTK_WIDGET(paper), "paper.await-page", NULL);
    console_pane_type_lines(UI_CONSOLE_PANE(self->console), "REPORT\n");
}

static void show_tour(GSimpleAction *action, GVariant *parameter, void *window)
{
    g_object_set(preferences_get(), "toured", false, NULL);
}

static void add_actions(MainWindow *self)
{
    static const GActionEntry actions[] = {
        {"speed", choose_speed, "s", "'max'"}, {"edit", edit},      {"add-device", add_device},
        {"preset", edit_preset, "s"},          {"tour", show_tour}, {"print-sample", print_sample},
        {"focus-console", focus_console},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    for (const char *const *name = WORDS("appearance", "phosphor", "sound"); *name; name++) {
        g_autoptr(GPropertyAction) action = g_property_action_new(*name, preferences_get(), *name);
        g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
    }
}

/* They belong to this window alone, since the others have uses of their own for these keys. */
static void add_shortcuts(GtkWidgetClass *class)
{
    static const char *const shortcuts[][2] = {
        {"<Control>o", "win.open"}, {"<Control>s", "win.save"},          {"<Control><Shift>s", "win.save-as"},
        {"<Control>e", "win.edit"}, {"<Control>w", "win.close-machine"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
        g_autoptr(GtkShortcut) shortcut =
            gtk_shortcut_new(gtk_shortcut_trigger_parse_string(shortcuts[i][0]), gtk_named_action_new(shortcuts[i][1]));
        gtk_widget_class_add_shortcut(class, shortcut);
    }
    gtk_widget_class_add_binding_action(class, GDK_KEY_1, GDK_CONTROL_MASK, "win.speed", "s", speed_names[SPEED_1974]);
    gtk_widget_class_add_binding_action(class, GDK_KEY_2, GDK_CONTROL_MASK, "win.speed", "s", speed_names[SPEED_MAX]);
    for (const Tool *tool = tools; tool->name; tool++) {
        unsigned key = 0;
        GdkModifierType modifiers = 0;
        if (tool->accelerator && gtk_accelerator_parse(tool->accelerator, &key, &modifiers))
            gtk_widget_class_add_binding_action(class, key, modifiers, "app.tool", "(ss)", tool->name, "");
    }
}

/* The window */

static void fit_monitor(GtkWindow *window)
{
    g_autoptr(GdkMonitor) monitor = g_list_model_get_item(gdk_display_get_monitors(gdk_display_get_default()), 0);
    GdkRectangle room = {0, 0, G_MAXINT, G_MAXINT};
    if (monitor)
        gdk_monitor_get_geometry(monitor, &room);
    gtk_window_set_default_size(window, MIN(BEST_WIDTH, room.width - ROOM_FOR_PANELS),
                                MIN(BEST_HEIGHT, room.height - ROOM_FOR_PANELS));
}

static gboolean main_window_close_request(GtkWindow *window)
{
    keeper_quit(UI_MAIN_WINDOW(window)->keeper);
    return GDK_EVENT_STOP;
}

/* A destroyed window is unrealized at once, but not disposed while anything holds a reference. */
static void main_window_unrealize(GtkWidget *widget)
{
    MainWindow *self = UI_MAIN_WINDOW(widget);
    close_machine(self);
    g_clear_pointer(&self->keeper, keeper_free);
    GTK_WIDGET_CLASS(main_window_parent_class)->unrealize(widget);
}

static void main_window_class_init(MainWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->unrealize = main_window_unrealize;
    GTK_WINDOW_CLASS(class)->close_request = main_window_close_request;
    add_shortcuts(widget_class);
    g_type_ensure(notice_bar_get_type());
    g_type_ensure(start_page_get_type());
    g_type_ensure(tour_get_type());
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/main_window.ui");
    gtk_widget_class_bind_template_child(widget_class, MainWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, MainWindow, console_side);
    gtk_widget_class_bind_template_child(widget_class, MainWindow, room_side);
    gtk_widget_class_bind_template_child(widget_class, MainWindow, speed_switch);
    gtk_widget_class_bind_template_child(widget_class, MainWindow, save_button);
    gtk_widget_class_bind_template_child(widget_class, MainWindow, intensity);
    gtk_widget_class_bind_template_child(widget_class, MainWindow, recent_menu);
    gtk_widget_class_bind_template_child(widget_class, MainWindow, preset_menu);
    gtk_widget_class_bind_template_child(widget_class, MainWindow, tool_menu);
}

static void main_window_init(MainWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    fit_monitor(GTK_WINDOW(self));
    add_actions(self);
    self->keeper = keeper_new(self);
    start_page_list_presets(self->preset_menu);
    list_recent(self);
    g_signal_connect_object(preferences_get(), "notify::recent", G_CALLBACK(list_recent), self, G_CONNECT_SWAPPED);
    g_object_bind_property(preferences_get(), "intensity", self->intensity, "value",
                           G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL);

    GtkDropTarget *target = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(dropped), self);
    gtk_widget_add_controller(GTK_WIDGET(self->pages), GTK_EVENT_CONTROLLER(target));
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect(keys, "key-pressed", G_CALLBACK(key_unclaimed), self);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
    g_signal_connect(self, "notify::focus-widget", G_CALLBACK(focus_moved), NULL);
    main_window_show_machine(self, NULL);
}
