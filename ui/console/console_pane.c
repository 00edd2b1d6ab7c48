#include "console/console_pane.h"

#include "common/printer_roll.h"
#include "common/screen_view.h"
#include "common/widgets.h"
#include "console/control_panel.h"

#include <glib/gi18n.h>

struct _ConsolePane {
    GtkBox parent_instance;
    ScreenView *screen;
    GtkLabel *advice;
    GtkBox *keys;
    ControlPanel *panel;
    PrinterRoll *roll;
};

G_DEFINE_FINAL_TYPE(ConsolePane, console_pane, GTK_TYPE_BOX)

static const ScreenKey typing_keys[] = {
    {"Return|KP_Enter", "ENTER"},
    {"<Shift>Return", "NEWLINE"},
    {"Escape", "CNCL"},
    {"Tab", "TAB"},
    {"<Shift>Tab|<Shift>ISO_Left_Tab", "BACKTAB"},
    {"BackSpace", "BACKSPACE"},
    {"Up|KP_Up", "UP"},
    {"Down|KP_Down", "DOWN"},
    {"Left|KP_Left", "LEFT"},
    {"Right|KP_Right", "RIGHT"},
    {NULL},
};

static const ScreenStyle console_style = {typing_keys, "ENTER", CONSOLE_PROGRAM_ROWS};

/* A key with no shortcut here has one among the typing keys. */
static const struct {
    const char *name, *legend, *shortcut, *shortcut_label, *colour, *purpose;
} function_keys[] = {
    {"CNCL", "CNCL", NULL, "Esc", "grey", N_("Cancel the input, or give the screen back to the program")},
    {"ILT", "ILT", "F4", "F4", "grey", N_("Call up the in-line tests")},
    {"REQ", "REQ", "F2", "F2", "grey", N_("Ask for the program's attention")},
    {"COPY", "COPY", "F3", "F3", "grey", N_("Print the display on the console printer")},
    {"RESET", "KEYBD RESET", "<Control>r", "Ctrl+R", "grey", N_("Free the keyboard")},
    {"MODESEL", "MODE SEL", "F8", "F8", "blue", N_("Choose a manual operation, such as program load")},
    {"INTRPT", "INTRPT", "F7", "F7", "yellow", N_("Cause an external interruption")},
    {"START", "START", "F5", "F5", "green", N_("Start the processor")},
    {"STOP", "STOP", "F6", "F6", "red", N_("Stop the processor")},
};

static void press_key(GtkWidget *widget, const char *action, GVariant *name)
{
    GtkWidget *screen = GTK_WIDGET(UI_CONSOLE_PANE(widget)->screen);
    gtk_widget_activate_action_variant(screen, "screen.key", name);
    gtk_widget_grab_focus(screen);
}

static GtkWidget *function_key_new(size_t index)
{
    GtkWidget *key =
        key_button_new(function_keys[index].legend, function_keys[index].shortcut_label, function_keys[index].colour);
    gtk_widget_set_tooltip_text(key, _(function_keys[index].purpose));
    gtk_actionable_set_action_target(GTK_ACTIONABLE(key), "s", function_keys[index].name);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(key), "console.key");
    return key;
}

/* They work wherever the focus is, and come before GtkPaned's own use of F6 and F8. */
static void add_function_keys(ConsolePane *self)
{
    GtkShortcutController *shortcuts = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new());
    gtk_shortcut_controller_set_scope(shortcuts, GTK_SHORTCUT_SCOPE_GLOBAL);
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(shortcuts), GTK_PHASE_CAPTURE);
    for (size_t i = 0; i < G_N_ELEMENTS(function_keys); i++) {
        gtk_box_append(self->keys, function_key_new(i));
        if (function_keys[i].shortcut)
            gtk_shortcut_controller_add_shortcut(
                shortcuts,
                gtk_shortcut_new_with_arguments(gtk_shortcut_trigger_parse_string(function_keys[i].shortcut),
                                                gtk_named_action_new("console.key"), "s", function_keys[i].name));
    }
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(shortcuts));
}

static char *advice_for(Workstation *workstation)
{
    if (!workstation_held(workstation))
        return machine_advice(workstation_machine(workstation));
    const History *history = workstation_history(workstation);
    if (history && machine_time(workstation_machine(workstation)) < history_latest(history))
        return g_strdup(_("Rewound. Carry On runs from here and forgets what came after. Paper already in a file and "
                          "data sent on a socket are not taken back."));
    return g_strdup(workstation_watch_hit(workstation) >= 0
                        ? _("Machine time stands still at a breakpoint or watchpoint. Carry On, below, lets it run.")
                        : _("Machine time stands still. Carry On, below, lets it run from here."));
}

static void machine_changed(ConsolePane *self, Workstation *workstation)
{
    Machine *machine = workstation_machine(workstation);
    g_autofree char *advice = advice_for(workstation);
    bool amiss = workstation_held(workstation) ||
                 g_strv_contains(WORDS("halted", "check-stop", "psw-loop"), machine_status(machine));
    show_text(self->advice, advice);
    set_css_class(GTK_WIDGET(self->advice), "caution", amiss);
    control_panel_show(self->panel, console_panel(machine_console(machine)));
    printer_roll_follow(self->roll, console_roll(machine_console(machine)));
}

void console_pane_type_lines(ConsolePane *pane, const char *text)
{
    screen_view_type_lines(pane->screen, text);
}

static gboolean console_pane_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(UI_CONSOLE_PANE(widget)->screen));
}

static void console_pane_class_init(ConsolePaneClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->grab_focus = console_pane_grab_focus;
    g_type_ensure(screen_view_get_type());
    g_type_ensure(control_panel_get_type());
    g_type_ensure(printer_roll_get_type());
    gtk_widget_class_install_action(widget_class, "console.key", "s", press_key);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/console_pane.ui");
    gtk_widget_class_bind_template_child(widget_class, ConsolePane, screen);
    gtk_widget_class_bind_template_child(widget_class, ConsolePane, advice);
    gtk_widget_class_bind_template_child(widget_class, ConsolePane, keys);
    gtk_widget_class_bind_template_child(widget_class, ConsolePane, panel);
    gtk_widget_class_bind_template_child(widget_class, ConsolePane, roll);
}

static void console_pane_init(ConsolePane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    add_function_keys(self);
}

GtkWidget *console_pane_new(MachineLink *link)
{
    ConsolePane *self = g_object_new(console_pane_get_type(), NULL);
    screen_view_attach(self->screen, link, "console", &console_style);
    g_signal_connect_object(link, "changed", G_CALLBACK(machine_changed), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
