#include "inspector/inspector_window.h"

#include "common/widgets.h"
#include "inspector/code_view.h"
#include "inspector/register_panel.h"
#include "inspector/storage_panel.h"
#include "inspector/watch_panel.h"

#include <glib/gi18n.h>

enum { TRACE_LINES = 200 };

struct _InspectorWindow {
    ToolWindow parent_instance;
    CodeView *code_view;
    GtkWidget *code_address;
    RegisterPanel *register_panel;
    StoragePanel *storage_panel;
    WatchPanel *watch_panel;
    GtkTextView *trace_view;
    GtkCheckButton *trace_interruptions, *trace_channels;
    Moments moments;
    char *trace; /* as it is on show */
};

G_DEFINE_FINAL_TYPE(InspectorWindow, inspector_window, tool_window_get_type())

static char *title_for(const Sight *sight)
{
    uint32_t address = sight_register(sight, REGISTER_PSW, 0) & ADDRESS_MASK;
    GArray *watches = workstation_watches(sight->workstation);
    int hit = workstation_watch_hit(sight->workstation);
    if (!sight->at_rest)
        return g_strdup_printf(_("Alter/display · %s"), machine_status(workstation_machine(sight->workstation)));
    if (!workstation_held(sight->workstation))
        return g_strdup_printf(_("Alter/display · %s at %06X"), machine_status(workstation_machine(sight->workstation)),
                               address);
    if (hit < 0 || hit >= (int)watches->len)
        return g_strdup_printf(_("Alter/display · held at %06X"), address);
    g_autofree char *watch = watch_text(&g_array_index(watches, Watch, hit));
    return g_strdup_printf(_("Alter/display · held at %06X · %s"), address, watch);
}

static void refresh_trace(InspectorWindow *window, const Sight *sight)
{
    TraceSubjects subjects = (gtk_check_button_get_active(window->trace_interruptions) ? TRACE_INTERRUPTIONS : 0) |
                             (gtk_check_button_get_active(window->trace_channels) ? TRACE_CHANNELS : 0);
    g_autofree char *text = g_strchomp(trace_text(sight->space.installation, subjects, TRACE_LINES));
    if (g_strcmp0(text, window->trace) == 0)
        return;
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(window->trace_view);
    GtkTextIter last_line;
    gtk_text_buffer_set_text(buffer, *text ? text : _("Nothing has happened yet."), -1);
    gtk_text_buffer_get_iter_at_line(buffer, &last_line, gtk_text_buffer_get_line_count(buffer) - 1);
    gtk_text_buffer_place_cursor(buffer, &last_line);
    show_mark(window->trace_view, gtk_text_buffer_get_insert(buffer));
    g_free(window->trace);
    window->trace = g_steal_pointer(&text);
}

static bool refresh(ToolWindow *tool_window, Workstation *workstation)
{
    InspectorWindow *window = UI_INSPECTOR_WINDOW(tool_window);
    Sight sight = sight_take(&window->moments, workstation);
    g_autofree char *title = title_for(&sight);
    if (g_strcmp0(title, gtk_window_get_title(GTK_WINDOW(window))) != 0)
        gtk_window_set_title(GTK_WINDOW(window), title);
    gtk_widget_action_set_enabled(GTK_WIDGET(window), "inspector.run", sight.at_rest);
    gtk_widget_action_set_enabled(GTK_WIDGET(window), "inspector.hold", !sight.at_rest);
    code_view_refresh(window->code_view, &sight);
    register_panel_refresh(window->register_panel, &sight);
    storage_panel_refresh(window->storage_panel, &sight);
    watch_panel_refresh(window->watch_panel, &sight);
    if (gtk_widget_get_mapped(GTK_WIDGET(window->trace_view)))
        refresh_trace(window, &sight);
    return true;
}

static void look_again(InspectorWindow *window)
{
    machine_link_refresh(tool_window_link(UI_TOOL_WINDOW(window)));
}

static void go_to_code(InspectorWindow *window)
{
    uint32_t address = 0;
    if (!panel_read_address(window->code_address, &address))
        return;
    code_view_go_to(window->code_view, address);
    gtk_widget_grab_focus(GTK_WIDGET(window->code_view));
}

static bool step(Workstation *workstation, void *data, GError **error)
{
    Machine *machine = workstation_machine(workstation);
    MachineTime before = machine_time(machine);
    if (!stepping_step(workstation, 1, error))
        return false;
    g_autofree char *advice = machine_time(machine) == before ? machine_advice(machine) : NULL;
    return !advice || fail(error, _("There is no instruction to run. %s"), advice);
}

static bool step_back(Workstation *workstation, void *data, GError **error)
{
    return workstation_step_back(workstation, 1, error);
}

static bool run(Workstation *workstation, void *data, GError **error)
{
    return stepping_resume(workstation, error);
}

static bool hold(Workstation *workstation, void *data, GError **error)
{
    workstation_hold(workstation, true);
    return true;
}

static void toggle_breakpoint(InspectorWindow *window)
{
    code_view_toggle_breakpoint(window->code_view);
}

static void focus_address(InspectorWindow *window)
{
    storage_panel_focus_address(window->storage_panel);
}

static void focus_search(InspectorWindow *window)
{
    storage_panel_focus_search(window->storage_panel);
}

/* Each is a job for the machine's thread, or something that the window does. */
static const struct {
    const char *name;
    unsigned key;
    GdkModifierType modifiers;
    RunnerJob job;
    void (*act)(InspectorWindow *window);
} actions[] = {
    {"inspector.run", GDK_KEY_F5, 0, run},
    {"inspector.hold", GDK_KEY_F6, 0, hold},
    {"inspector.step", GDK_KEY_F8, 0, step},
    {"inspector.step-back", GDK_KEY_F7, 0, step_back},
    {"inspector.breakpoint", GDK_KEY_F9, 0, .act = toggle_breakpoint},
    {"inspector.go-to", GDK_KEY_g, GDK_CONTROL_MASK, .act = focus_address},
    {"inspector.search", GDK_KEY_f, GDK_CONTROL_MASK, .act = focus_search},
};

static void activate(GtkWidget *widget, const char *name, GVariant *parameter)
{
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++) {
        if (!g_str_equal(actions[i].name, name))
            continue;
        if (actions[i].job)
            machine_link_call(panel_link(widget), widget, actions[i].job, NULL, NULL, NULL);
        else
            actions[i].act(UI_INSPECTOR_WINDOW(widget));
    }
}

static void inspector_window_finalize(GObject *object)
{
    InspectorWindow *window = UI_INSPECTOR_WINDOW(object);
    moments_clear(&window->moments);
    g_free(window->trace);
    G_OBJECT_CLASS(inspector_window_parent_class)->finalize(object);
}

static void inspector_window_class_init(InspectorWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = inspector_window_finalize;
    UI_TOOL_WINDOW_CLASS(class)->refresh = refresh;
    g_type_ensure(code_view_get_type());
    g_type_ensure(register_panel_get_type());
    g_type_ensure(storage_panel_get_type());
    g_type_ensure(watch_panel_get_type());
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/inspector_window.ui");
    gtk_widget_class_bind_template_child(widget_class, InspectorWindow, code_view);
    gtk_widget_class_bind_template_child(widget_class, InspectorWindow, code_address);
    gtk_widget_class_bind_template_child(widget_class, InspectorWindow, register_panel);
    gtk_widget_class_bind_template_child(widget_class, InspectorWindow, storage_panel);
    gtk_widget_class_bind_template_child(widget_class, InspectorWindow, watch_panel);
    gtk_widget_class_bind_template_child(widget_class, InspectorWindow, trace_view);
    gtk_widget_class_bind_template_child(widget_class, InspectorWindow, trace_interruptions);
    gtk_widget_class_bind_template_child(widget_class, InspectorWindow, trace_channels);
    gtk_widget_class_bind_template_callback(widget_class, look_again);
    gtk_widget_class_bind_template_callback(widget_class, go_to_code);
    gtk_widget_class_bind_template_callback(widget_class, panel_accept);
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++) {
        gtk_widget_class_install_action(widget_class, actions[i].name, NULL, activate);
        gtk_widget_class_add_binding_action(widget_class, actions[i].key, actions[i].modifiers, actions[i].name, NULL);
    }
}

static void inspector_window_init(InspectorWindow *window)
{
    gtk_widget_init_template(GTK_WIDGET(window));
    prepare_log_view(window->trace_view);
    gtk_widget_grab_focus(GTK_WIDGET(window->code_view));
}
