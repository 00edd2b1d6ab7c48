#include "common/tool_window.h"

#include "common/notice_bar.h"

typedef struct {
    MachineLink *link;
    char *name;
    char *argument;
    unsigned closing_source;
} ToolWindowPrivate;

enum { PROPERTY_LINK = 1, PROPERTY_TOOL, PROPERTY_ARGUMENT };

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(ToolWindow, tool_window, GTK_TYPE_APPLICATION_WINDOW)

static ToolWindowPrivate *private_of(void *window)
{
    return tool_window_get_instance_private(window);
}

MachineLink *tool_window_link(ToolWindow *window)
{
    return private_of(window)->link;
}

const char *tool_window_name(ToolWindow *window)
{
    return private_of(window)->name;
}

const char *tool_window_argument(ToolWindow *window)
{
    return private_of(window)->argument;
}

Device *tool_window_device(ToolWindow *window, Workstation *workstation)
{
    return machine_find_device(workstation_machine(workstation), tool_window_argument(window), NULL);
}

void tool_window_send(ToolWindow *window, const char *const *words)
{
    machine_link_send(tool_window_link(window), GTK_WIDGET(window), words);
}

static void close_now(void *window)
{
    private_of(window)->closing_source = 0;
    gtk_window_destroy(window);
}

static void machine_changed(ToolWindow *window, Workstation *workstation)
{
    ToolWindowPrivate *self = private_of(window);
    if (!self->closing_source && !UI_TOOL_WINDOW_GET_CLASS(window)->refresh(window, workstation))
        self->closing_source = g_idle_add_once(close_now, window);
}

static void add_notice_bar(GtkWindow *window)
{
    GtkWidget *overlay = gtk_overlay_new();
    GtkWidget *focus = gtk_window_get_focus(window);
    g_autoptr(GtkWidget) content = NULL;
    g_set_object(&content, gtk_window_get_child(window));
    gtk_window_set_focus(window, NULL);
    gtk_window_set_child(window, overlay);
    gtk_overlay_set_child(GTK_OVERLAY(overlay), content);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), g_object_new(notice_bar_get_type(), NULL));
    gtk_window_set_focus(window, focus);
}

static void tool_window_constructed(GObject *object)
{
    G_OBJECT_CLASS(tool_window_parent_class)->constructed(object);
    MachineLink *link = private_of(object)->link;
    add_notice_bar(GTK_WINDOW(object));
    g_signal_connect_swapped(link, UI_TOOL_WINDOW_GET_CLASS(object)->shows_screen ? "screens-changed" : "changed",
                             G_CALLBACK(machine_changed), object);
    g_signal_connect_swapped(link, "closed", G_CALLBACK(gtk_window_destroy), object);
    machine_link_refresh(link);
}

static void let_go(void *window)
{
    ToolWindowPrivate *self = private_of(window);
    g_signal_handlers_disconnect_by_data(self->link, window);
    g_clear_handle_id(&self->closing_source, g_source_remove);
}

/* A destroyed window is unrealized at once, but not disposed while anything holds a reference. */
static void tool_window_unrealize(GtkWidget *widget)
{
    let_go(widget);
    GTK_WIDGET_CLASS(tool_window_parent_class)->unrealize(widget);
}

static void tool_window_finalize(GObject *object)
{
    ToolWindowPrivate *self = private_of(object);
    let_go(object);
    g_object_unref(self->link);
    g_free(self->name);
    g_free(self->argument);
    G_OBJECT_CLASS(tool_window_parent_class)->finalize(object);
}

static void tool_window_set_property(GObject *object, unsigned id, const GValue *value, GParamSpec *spec)
{
    ToolWindowPrivate *self = private_of(object);
    if (id == PROPERTY_LINK)
        self->link = g_value_dup_object(value);
    else if (id == PROPERTY_TOOL)
        self->name = g_value_dup_string(value);
    else
        self->argument = g_value_dup_string(value);
}

static void tool_window_class_init(ToolWindowClass *class)
{
    const GParamFlags flags = G_PARAM_WRITABLE | G_PARAM_CONSTRUCT_ONLY | G_PARAM_STATIC_STRINGS;
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    object_class->constructed = tool_window_constructed;
    object_class->finalize = tool_window_finalize;
    object_class->set_property = tool_window_set_property;
    GTK_WIDGET_CLASS(class)->unrealize = tool_window_unrealize;
    g_object_class_install_property(object_class, PROPERTY_LINK,
                                    g_param_spec_object("link", NULL, NULL, machine_link_get_type(), flags));
    g_object_class_install_property(object_class, PROPERTY_TOOL, g_param_spec_string("tool", NULL, NULL, "", flags));
    g_object_class_install_property(object_class, PROPERTY_ARGUMENT,
                                    g_param_spec_string("argument", NULL, NULL, "", flags));
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_w, GDK_CONTROL_MASK, "window.close", NULL);
}

static void tool_window_init(ToolWindow *window)
{
}
