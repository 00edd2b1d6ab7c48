#include "terminal/terminal_window.h"

#include "common/preferences.h"
#include "common/printer_roll.h"
#include "common/widgets.h"
#include "terminal/keyboards.h"
#include "terminal/screen_grid.h"

#include <glib/gi18n.h>
#include <math.h>

#define ZOOM_STEP 1.15
enum { LEAST_ZOOM = -4, MOST_ZOOM = 8, PAPER_WIDTH = 900, PAPER_HEIGHT = 600 };

struct _TerminalWindow {
    ToolWindow parent_instance;
    ScreenView *view;
    GtkWidget *frame, *inhibited, *inserting, *power;
    GtkLabel *advice, *position;
    GtkBox *keys;

    /* One of the two is the view's face, from the first refresh on. */
    ScreenGrid *grid;
    PrinterRoll *roll;
    VteTerminal *vte;
    int zoom;
};

G_DEFINE_FINAL_TYPE(TerminalWindow, terminal_window, tool_window_get_type())

static const char *terminal_name(TerminalWindow *self)
{
    return tool_window_argument(UI_TOOL_WINDOW(self));
}

static void press_key(GtkWidget *widget, const char *action, GVariant *key)
{
    GtkWidget *view = GTK_WIDGET(UI_TERMINAL_WINDOW(widget)->view);
    gtk_widget_activate_action_variant(view, "screen.key", key);
    gtk_widget_grab_focus(view);
}

static void pointed(TerminalWindow *self, int row, int column)
{
    g_autofree char *row_word = g_strdup_printf("%d", row), *column_word = g_strdup_printf("%d", column);
    tool_window_send(UI_TOOL_WINDOW(self), WORDS("point", terminal_name(self), row_word, column_word));
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

/* The selection, or else the whole screen. */
static void copy(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TerminalWindow *self = UI_TERMINAL_WINDOW(widget);
    if (self->vte && vte_terminal_get_has_selection(self->vte))
        vte_terminal_copy_clipboard_format(self->vte, VTE_FORMAT_TEXT);
    else
        gtk_widget_activate_action(GTK_WIDGET(self->view), "screen.copy", NULL);
}

static void paste(GtkWidget *widget, const char *action, GVariant *parameter)
{
    gtk_widget_activate_action(GTK_WIDGET(UI_TERMINAL_WINDOW(widget)->view), "screen.paste", NULL);
}

/* A screen always fills its window, so it is the window that grows. Paper keeps its window and changes its type. */
static void zoom(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TerminalWindow *self = UI_TERMINAL_WINDOW(widget);
    int step = g_variant_get_int32(parameter);
    self->zoom = step ? CLAMP(self->zoom + step, LEAST_ZOOM, MOST_ZOOM) : 0;
    if (self->roll) {
        vte_terminal_set_font_scale(self->vte, pow(ZOOM_STEP, self->zoom));
    } else if (self->grid) {
        GtkWidget *grid = GTK_WIDGET(self->grid);
        double growth = pow(ZOOM_STEP, step) - 1;
        int width = 0, height = 0;
        gtk_window_get_default_size(GTK_WINDOW(self), &width, &height);
        gtk_window_unmaximize(GTK_WINDOW(self));
        gtk_window_set_default_size(GTK_WINDOW(self), step ? width + (int)(growth * gtk_widget_get_width(grid)) : -1,
                                    step ? height + (int)(growth * gtk_widget_get_height(grid)) : -1);
    }
}

static void add_key_row(TerminalWindow *self, const KeyButton *buttons)
{
    GtkBox *row = g_object_new(GTK_TYPE_BOX, "spacing", 4, "homogeneous", true, NULL);
    for (const KeyButton *each = buttons; each->key; each++) {
        GtkWidget *key =
            key_button_new(each->legend, each->shortcut, g_str_equal(each->key, "ENTER") ? "blue" : "grey");

        gtk_actionable_set_action_target(GTK_ACTIONABLE(key), "s", each->key);
        gtk_actionable_set_action_name(GTK_ACTIONABLE(key), "terminal.key");
        gtk_box_append(row, key);
    }
    gtk_box_append(self->keys, GTK_WIDGET(row));
    gtk_widget_show(GTK_WIDGET(self->keys));
}

static GtkWidget *make_face(TerminalWindow *self, const Terminal *terminal)
{
    if (terminal->typewriter) {
        self->roll = g_object_new(printer_roll_get_type(), NULL);
        self->vte = printer_roll_make_typewriter(self->roll);
        gtk_widget_remove_css_class(self->frame, "bezel");
        gtk_widget_add_css_class(self->frame, "platen");
        gtk_window_set_default_size(GTK_WINDOW(self), PAPER_WIDTH, PAPER_HEIGHT);
        return GTK_WIDGET(self->roll);
    }
    self->grid = g_object_new(screen_grid_get_type(), NULL);
    self->vte = screen_grid_vte(self->grid);
    g_signal_connect_swapped(self->grid, "pointed", G_CALLBACK(pointed), self);
    return GTK_WIDGET(self->grid);
}

static void set_up(TerminalWindow *self, const Terminal *terminal)
{
    const Keyboard *keyboard = keyboard_for(terminal);
    MachineLink *link = tool_window_link(UI_TOOL_WINDOW(self));
    g_autofree char *title = g_strdup_printf("%s · %s", terminal->name, terminal->model);
    gtk_window_set_title(GTK_WINDOW(self), title);
    screen_view_set_face(self->view, make_face(self, terminal));
    screen_view_attach(self->view, link, terminal->name, &keyboard->style);
    for (int row = 0; row < KEYBOARD_ROWS && keyboard->rows[row]; row++)
        add_key_row(self, keyboard->rows[row]);
    gtk_widget_set_visible(self->inhibited, keyboard->rows[0] != NULL);
    gtk_widget_set_visible(self->power, keyboard->has_power_switch);
    gtk_widget_set_visible(self->inserting, keyboard->has_insert_mode);
    g_signal_connect_object(preferences_get(), "notify", G_CALLBACK(machine_link_refresh), link, G_CONNECT_SWAPPED);
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

static void show_indicators(TerminalWindow *self, const Screen *screen)
{
    g_autofree char *position =
        screen->cursor < 0 || self->roll
            ? g_strdup("")
            : g_strdup_printf("%02d/%02d", screen->cursor / screen->columns + 1, screen->cursor % screen->columns + 1);
    set_css_class(self->inhibited, "lit", screen->locked);
    set_css_class(self->inserting, "lit", screen->inserting);
    show_text(self->advice, screen->indicator);
    show_text(self->position, position);
}

static bool refresh(ToolWindow *window, Workstation *workstation)
{
    TerminalWindow *self = UI_TERMINAL_WINDOW(window);
    const Terminal *terminal = machine_find_terminal(workstation_machine(workstation), terminal_name(self), NULL);
    if (!terminal || (self->vte && terminal->typewriter != (self->roll != NULL)))
        return false;
    if (!self->vte)
        set_up(self, terminal);
    Screen screen;
    terminal->class->view(terminal, &screen);
    if (self->roll) {
        printer_roll_follow(self->roll, &terminal->transcript);
    } else {
        GdkRGBA normal = screen_view_colour(self->view, false), bright = screen_view_colour(self->view, true);
        screen_grid_show(self->grid, &screen, &normal, &bright);
    }
    show_indicators(self, &screen);
    return true;
}

/* The terminal decides the window's size, so it is looked at before the window is shown. */
static void terminal_window_constructed(GObject *object)
{
    G_OBJECT_CLASS(terminal_window_parent_class)->constructed(object);
    MachineLink *link = tool_window_link(UI_TOOL_WINDOW(object));
    Workstation *workstation = machine_link_lock(link);
    if (!workstation)
        return;
    refresh(UI_TOOL_WINDOW(object), workstation);
    machine_link_unlock(link);
}

static void terminal_window_class_init(TerminalWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->constructed = terminal_window_constructed;
    UI_TOOL_WINDOW_CLASS(class)->refresh = refresh;
    UI_TOOL_WINDOW_CLASS(class)->shows_screen = true;
    gtk_widget_class_install_action(widget_class, "terminal.key", "s", press_key);
    gtk_widget_class_install_action(widget_class, "terminal.copy", NULL, copy);
    gtk_widget_class_install_action(widget_class, "terminal.paste", NULL, paste);
    gtk_widget_class_install_action(widget_class, "terminal.zoom", "i", zoom);
    g_type_ensure(screen_view_get_type());
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/terminal_window.ui");
    gtk_widget_class_bind_template_child(widget_class, TerminalWindow, view);
    gtk_widget_class_bind_template_child(widget_class, TerminalWindow, frame);
    gtk_widget_class_bind_template_child(widget_class, TerminalWindow, inhibited);
    gtk_widget_class_bind_template_child(widget_class, TerminalWindow, inserting);
    gtk_widget_class_bind_template_child(widget_class, TerminalWindow, power);
    gtk_widget_class_bind_template_child(widget_class, TerminalWindow, advice);
    gtk_widget_class_bind_template_child(widget_class, TerminalWindow, position);
    gtk_widget_class_bind_template_child(widget_class, TerminalWindow, keys);
}

static void terminal_window_init(TerminalWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
