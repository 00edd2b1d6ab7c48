/* Finding widgets, and working them through xdotool. */
#include "support/desk.h"

#include "support/x_window.h"

typedef bool (*WidgetTest)(GtkWidget *widget, const char *text);

static GtkWidget *search(GtkWidget *widget, WidgetTest test, const char *text)
{
    if (!gtk_widget_get_mapped(widget))
        return NULL;
    GtkWidget *found = test(widget, text) ? widget : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = search(child, test, text);
    return found;
}

static bool is_named(GtkWidget *widget, const char *name)
{
    g_autofree char *tooltip = g_strdup(gtk_widget_get_tooltip_text(widget));
    return g_strcmp0(gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)), name) == 0 ||
           g_str_equal(gtk_widget_get_name(widget), name) || g_strcmp0(tooltip, name) == 0 ||
           (GTK_IS_LABEL(widget) && g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), name));
}

static bool holds_text(GtkWidget *widget, const char *text)
{
    return (GTK_IS_LABEL(widget) && strstr(gtk_label_get_text(GTK_LABEL(widget)), text)) ||
           (GTK_IS_EDITABLE(widget) && strstr(gtk_editable_get_text(GTK_EDITABLE(widget)), text));
}

GtkWidget *desk_look(GtkWidget *within, const char *name)
{
    GtkWidget *found = search(within, is_named, name);
    bool by_label = GTK_IS_LABEL(found) && g_str_equal(gtk_label_get_text(GTK_LABEL(found)), name);
    GtkWidget *button = by_label ? gtk_widget_get_ancestor(found, GTK_TYPE_BUTTON) : NULL;
    return button ? button : found;
}

GtkWidget *desk_find(GtkWidget *within, const char *name)
{
    GtkWidget *found = NULL;
    for (int64_t began = g_get_monotonic_time(); !(found = desk_look(within, name));)
        desk_turn(began, name, __FILE__, __LINE__);
    return found;
}

bool desk_shows(GtkWidget *within, const char *text)
{
    return search(within, holds_text, text) != NULL;
}

static GtkWidget *top_dialog(void)
{
    GListModel *windows = gtk_window_get_toplevels();
    for (unsigned i = g_list_model_get_n_items(windows); i-- > 0;) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i);
        if (gtk_widget_get_mapped(window) && gtk_window_get_modal(GTK_WINDOW(window)))
            return window; /* GTK keeps it */
    }
    return NULL;
}

GtkWidget *desk_dialog(void)
{
    desk_wait(top_dialog());
    desk_settle(top_dialog());
    return top_dialog();
}

static void count_frame(unsigned *frames)
{
    ++*frames;
}

void desk_settle(GtkWidget *widget)
{
    desk_wait(gtk_widget_get_mapped(widget));
    g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(widget));
    unsigned frames = 0;
    gulong handler = g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(count_frame), &frames);
    desk_wait((gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT), frames >= 2));
    g_signal_handler_disconnect(clock, handler);
}

static void finished(GObject *process, GAsyncResult *result, void *data)
{
    *(int *)data = g_subprocess_wait_check_finish(G_SUBPROCESS(process), result, NULL);
}

static void set_flag(void *flag)
{
    *(bool *)flag = true;
}

/* The main loop runs meanwhile. Once the program has ended, a round trip to the server brings in all its events. */
static void run(const char *const *command)
{
    g_autoptr(GSubprocess) process = g_subprocess_newv(command, G_SUBPROCESS_FLAGS_NONE, NULL);
    assert_non_null(process);
    int succeeded = -1;
    g_subprocess_wait_check_async(process, NULL, finished, &succeeded);
    desk_wait(succeeded >= 0);
    assert_true(succeeded);
    gdk_display_sync(gdk_display_get_default());
    bool drained = false;
    g_idle_add_once(set_flag, &drained);
    desk_wait(drained);
}

static bool is_open_menu(GtkWidget *widget, const char *unused)
{
    return GTK_IS_POPOVER(widget) && gtk_popover_get_autohide(GTK_POPOVER(widget));
}

/* There is no window manager to do this. An open menu has the keyboard already, and must stay on top. */
static void bring_forward(GtkWidget *widget)
{
    GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(widget));
    desk_settle(widget);
    if (search(window, is_open_menu, NULL))
        return;
    g_autofree char *id = g_strdup_printf("%lu", x_window_id(window));
    run(WORDS("xdotool", "windowraise", id, "windowfocus", id));
}

void desk_keys(GtkWidget *window, const char *keys)
{
    bring_forward(window);
    g_autofree char *line = g_strconcat("xdotool key ", keys, NULL);
    g_auto(GStrv) command = g_strsplit(line, " ", -1);
    run((const char *const *)command);
}

void desk_type(GtkWidget *window, const char *text)
{
    bring_forward(window);
    run(WORDS("xdotool", "type", "--delay", "4", "--", text));
}

static void move_to(GtkWidget *widget, double x, double y)
{
    int screen_x = 0, screen_y = 0;
    x_window_locate(widget, x, y, &screen_x, &screen_y);
    g_autofree char *across = g_strdup_printf("%d", screen_x);
    g_autofree char *down = g_strdup_printf("%d", screen_y);
    run(WORDS("xdotool", "mousemove", across, down));
}

void desk_click_at(GtkWidget *widget, double x, double y, int button)
{
    g_autofree char *number = g_strdup_printf("%d", button);
    bring_forward(widget);
    move_to(widget, x, y);
    run(WORDS("xdotool", "mousedown", number, "mouseup", number));
}

void desk_click(GtkWidget *widget)
{
    desk_settle(widget);
    desk_click_at(widget, gtk_widget_get_width(widget) / 2.0, gtk_widget_get_height(widget) / 2.0, GDK_BUTTON_PRIMARY);
}

void desk_drag(GtkWidget *widget, double from_x, double from_y, double to_x, double to_y)
{
    bring_forward(widget);
    move_to(widget, from_x, from_y);
    run(WORDS("xdotool", "mousedown", "1"));
    move_to(widget, (from_x + to_x) / 2, (from_y + to_y) / 2);
    desk_settle(widget);
    move_to(widget, to_x, to_y);
    desk_settle(widget);
    run(WORDS("xdotool", "mouseup", "1"));
}

static bool chooser_has(GtkWidget *chooser, const char *path)
{
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser));
    return file && g_strcmp0(g_file_peek_path(file), path) == 0;
}

/* The path is pasted: typing it would race with the entry's completion. */
void desk_choose_file(const char *path)
{
    desk_expect_library_leaks();
    desk_wait(GTK_IS_FILE_CHOOSER(top_dialog()));
    g_autoptr(GtkWidget) chooser = g_object_ref(top_dialog());
    bool saving = gtk_file_chooser_get_action(GTK_FILE_CHOOSER(chooser)) == GTK_FILE_CHOOSER_ACTION_SAVE;
    gdk_clipboard_set_text(gtk_widget_get_clipboard(chooser), path);
    desk_keys(chooser, saving ? "ctrl+a ctrl+v" : "ctrl+l ctrl+a ctrl+v");
    desk_wait(chooser_has(chooser, path));
    GtkWidget *accept = gtk_dialog_get_widget_for_response(GTK_DIALOG(chooser), GTK_RESPONSE_ACCEPT);
    desk_wait(gtk_widget_is_sensitive(accept));
    desk_keys(chooser, "Return");
    desk_wait(top_dialog() != chooser);
}

/* What GTK builds inside its own controls is its own affair. */
static bool is_whole_control(GtkWidget *widget)
{
    return GTK_IS_MENU_BUTTON(widget) || GTK_IS_DROP_DOWN(widget) || GTK_IS_EDITABLE(widget) ||
           GTK_IS_LIST_BOX(widget) || GTK_IS_LIST_VIEW(widget);
}

static bool needs_name(GtkWidget *widget)
{
    return is_whole_control(widget) || (gtk_widget_get_focusable(widget) && !GTK_IS_SCROLLED_WINDOW(widget) &&
                                        !GTK_IS_PANED(widget) && !GTK_IS_NOTEBOOK(widget) && !GTK_IS_LABEL(widget));
}

static void list_nameless(GtkWidget *widget, GString *list)
{
    GtkAccessible *accessible = GTK_ACCESSIBLE(widget);
    if (!gtk_widget_get_mapped(widget) || GTK_IS_SHORTCUTS_WINDOW(widget) || GTK_IS_STACK_SWITCHER(widget))
        return;
    if (needs_name(widget) && !gtk_test_accessible_has_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL) &&
        !gtk_test_accessible_has_relation(accessible, GTK_ACCESSIBLE_RELATION_LABELLED_BY))
        g_string_append_printf(list, "%s %s in %s\n", G_OBJECT_TYPE_NAME(widget),
                               gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)),
                               G_OBJECT_TYPE_NAME(gtk_widget_get_root(widget)));
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !is_whole_control(widget);
         child = gtk_widget_get_next_sibling(child))
        list_nameless(child, list);
}

void desk_screenshot(const char *name)
{
    const char *folder = g_getenv("MODEL115_SHOTS");
    g_autoptr(GString) nameless = g_string_new(NULL);
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    for (GList *item = windows; item; item = item->next) {
        list_nameless(item->data, nameless);
        if (folder && gtk_widget_get_mapped(item->data))
            desk_settle(item->data);
    }
    assert_string_equal(nameless->str, "");
    if (!folder)
        return;
    g_autofree char *path = g_strdup_printf("%s/%s.png", folder, name);
    run(WORDS("import", "-window", "root", path));
}
