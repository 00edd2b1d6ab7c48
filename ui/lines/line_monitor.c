#include "lines/line_monitor.h"

#include "base/files.h"
#include "common/dialogs.h"
#include "common/theme.h"
#include "common/widgets.h"
#include "ica/line.h"

#include <glib/gi18n.h>

enum { MOST_LINES = 2000, LONGEST_ENTRY = 1500 };

struct _LineMonitor {
    ToolWindow parent_instance;
    GtkTextView *traffic;
    GtkTextBuffer *buffer;
    GtkTextTag *note_tag, *in_tag;
    GtkLabel *status;
    GtkWidget *empty;
    GtkCheckButton *polling, *hex;
    GtkToggleButton *paused;
    GtkSwitch *dropped;

    uint64_t next;    /* the serial of the first entry not yet shown */
    uint64_t cleared; /* and of the first since the user cleared the window */
    bool filling;     /* the switch is being set, not thrown */
};

G_DEFINE_FINAL_TYPE(LineMonitor, line_monitor, tool_window_get_type())

static const char *address_of(LineMonitor *self)
{
    return tool_window_argument(UI_TOOL_WINDOW(self));
}

static void add_entry(LineMonitor *self, const LineTraceEntry *entry, const LineView *view, const CodePage *page)
{
    static const char *const directions[] = {N_("out"), N_("in"), ""};
    bool has_text = false;
    g_autofree char *decoded = line_trace_decode(entry, view->procedure, page, &has_text);
    if (!has_text && !gtk_check_button_get_active(self->polling))
        return;
    g_autofree char *hex = gtk_check_button_get_active(self->hex) ? line_trace_hex(entry) : NULL;
    const char *whole = hex ? hex : decoded;
    bool cut = g_utf8_strlen(whole, -1) > LONGEST_ENTRY;
    g_autofree char *text = g_utf8_substring(whole, 0, cut ? LONGEST_ENTRY : -1);
    g_autofree char *line = g_strdup_printf(
        "%s%.3f\t%s\t%s%s", gtk_text_buffer_get_char_count(self->buffer) ? "\n" : "", (double)entry->time / SECONDS(1),
        entry->direction == LINE_NOTE ? "" : _(directions[entry->direction]), text, cut ? " …" : "");
    GtkTextTag *const tags[] = {NULL, self->in_tag, self->note_tag};
    GtkTextIter end;
    gtk_text_buffer_get_end_iter(self->buffer, &end);
    gtk_text_buffer_insert_with_tags(self->buffer, &end, line, -1, tags[entry->direction], NULL);
}

static void trim_and_follow(LineMonitor *self)
{
    GtkTextIter start, end;
    int surplus = gtk_text_buffer_get_line_count(self->buffer) - MOST_LINES;
    if (surplus > 0) {
        gtk_text_buffer_get_start_iter(self->buffer, &start);
        gtk_text_buffer_get_iter_at_line(self->buffer, &end, surplus);
        gtk_text_buffer_delete(self->buffer, &start, &end);
    }
    show_mark(self->traffic, gtk_text_buffer_get_mark(self->buffer, "end"));
}

static void show_traffic(LineMonitor *self, const LineView *view, const CodePage *page)
{
    uint64_t settled = line_trace_settled(view->trace);
    int before = gtk_text_buffer_get_char_count(self->buffer);
    /* Serials start again when the machine is replaced. */
    if (self->next > view->trace->count)
        self->next = self->cleared = 0;
    for (self->next = MAX(self->next, view->trace->first); self->next < settled; self->next++)
        add_entry(self, line_trace_entry(view->trace, self->next), view, page);
    if (gtk_text_buffer_get_char_count(self->buffer) != before)
        trim_and_follow(self);
    gtk_widget_set_visible(self->empty, gtk_text_buffer_get_char_count(self->buffer) == 0);
}

static void show_status(LineMonitor *self, const Device *line, const LineView *view)
{
    DeviceView card = {0};
    line->class->view(line, &card);
    g_autoptr(GString) status = g_string_new(card.detail);
    if (view->spoilers[LINE_OUT].countdown || view->spoilers[LINE_IN].countdown)
        g_string_append_printf(status, " · %s", _("a block is to be spoiled"));
    if (view->test_state == INLINE_WAITING)
        g_string_append_printf(status, " · %s", _("the inline test waits for the channel program to end"));
    show_text(self->status, status->str);
    if (machine_link_busy(tool_window_link(UI_TOOL_WINDOW(self))))
        return;
    self->filling = true;
    gtk_switch_set_active(self->dropped, view->fault == FAULT_DROPPED);
    self->filling = false;
}

static bool refresh(ToolWindow *window, Workstation *workstation)
{
    LineMonitor *self = UI_LINE_MONITOR(window);
    const Device *line = tool_window_device(window, workstation);
    if (!line || line->class->kind != DEVICE_LINE)
        return false;
    LineView view = line_view(line);
    if (!gtk_toggle_button_get_active(self->paused))
        show_traffic(self, &view, &line->installation->code_page);
    show_status(self, line, &view);
    return true;
}

static void look_again(LineMonitor *self)
{
    machine_link_refresh(tool_window_link(UI_TOOL_WINDOW(self)));
}

static void show_afresh(LineMonitor *self)
{
    self->next = self->cleared;
    gtk_text_buffer_set_text(self->buffer, "", 0);
    gtk_toggle_button_set_active(self->paused, false);
    look_again(self);
}

static void drop_switched(LineMonitor *self)
{
    const char *fault = line_fault_names[gtk_switch_get_active(self->dropped) ? FAULT_DROPPED : FAULT_NONE];
    if (!self->filling)
        tool_window_send(UI_TOOL_WINDOW(self), WORDS("unit", address_of(self), "fault", fault));
}

static void clear(GtkWidget *widget, const char *action, GVariant *parameter)
{
    LineMonitor *self = UI_LINE_MONITOR(widget);
    self->cleared = self->next;
    show_afresh(self);
}

/* The parameter is the words of a `unit` command. */
static void send_to_line(GtkWidget *widget, const char *action, GVariant *parameter)
{
    g_autofree char *command =
        g_strjoin(" ", "unit", address_of(UI_LINE_MONITOR(widget)), g_variant_get_string(parameter, NULL), NULL);
    g_auto(GStrv) words = g_strsplit(command, " ", -1);
    tool_window_send(UI_TOOL_WINDOW(widget), (const char *const *)words);
}

static void save_chosen(GtkWidget *widget, const char *path, void *data)
{
    GtkTextIter start, end;
    gtk_text_buffer_get_bounds(UI_LINE_MONITOR(widget)->buffer, &start, &end);
    g_autofree char *shown = gtk_text_iter_get_text(&start, &end);
    g_autofree char *text = g_strconcat(shown, "\n", NULL);
    g_autoptr(GError) error = NULL;
    if (!file_replace(path, text, strlen(text), &error))
        tell(widget, _("The traffic was not saved"), error->message);
}

static void save(GtkWidget *widget, const char *action, GVariant *parameter)
{
    g_autofree char *name = g_strdup_printf("line-%s.txt", address_of(UI_LINE_MONITOR(widget)));
    choose_file(widget, &(FileRequest){.title = _("Save Traffic"), .save_as = name}, save_chosen, NULL);
}

static void set_tag_colours(GtkWidget *widget)
{
    LineMonitor *self = UI_LINE_MONITOR(widget);
    GdkRGBA in = theme_colour(widget, "advice_fg"), note = theme_colour(widget, "error_fg");
    g_object_set(self->in_tag, "foreground-rgba", &in, NULL);
    g_object_set(self->note_tag, "foreground-rgba", &note, NULL);
}

static void retake_tag_colours(void *data)
{
    g_autoptr(GtkWidget) widget = data;
    if (gtk_widget_get_realized(widget))
        set_tag_colours(widget);
}

/* This comes in the middle of a frame, when the text view could no longer lay out a change to its tags. */
static void css_changed(GtkWidget *widget, GtkCssStyleChange *change)
{
    GTK_WIDGET_CLASS(line_monitor_parent_class)->css_changed(widget, change);
    if (UI_LINE_MONITOR(widget)->in_tag && gtk_widget_get_realized(widget))
        g_idle_add_once(retake_tag_colours, g_object_ref(widget));
}

static void line_monitor_constructed(GObject *object)
{
    G_OBJECT_CLASS(line_monitor_parent_class)->constructed(object);
    g_autofree char *title = g_strdup_printf(_("Line monitor · %s"), address_of(UI_LINE_MONITOR(object)));
    gtk_window_set_title(GTK_WINDOW(object), title);
    set_tag_colours(GTK_WIDGET(object));
}

static void line_monitor_class_init(LineMonitorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->constructed = line_monitor_constructed;
    UI_TOOL_WINDOW_CLASS(class)->refresh = refresh;
    widget_class->css_changed = css_changed;
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/line_monitor.ui");
    gtk_widget_class_bind_template_child(widget_class, LineMonitor, traffic);
    gtk_widget_class_bind_template_child(widget_class, LineMonitor, status);
    gtk_widget_class_bind_template_child(widget_class, LineMonitor, empty);
    gtk_widget_class_bind_template_child(widget_class, LineMonitor, polling);
    gtk_widget_class_bind_template_child(widget_class, LineMonitor, hex);
    gtk_widget_class_bind_template_child(widget_class, LineMonitor, paused);
    gtk_widget_class_bind_template_child(widget_class, LineMonitor, dropped);
    gtk_widget_class_bind_template_callback(widget_class, look_again);
    gtk_widget_class_bind_template_callback(widget_class, show_afresh);
    gtk_widget_class_bind_template_callback(widget_class, drop_switched);
    gtk_widget_class_install_action(widget_class, "monitor.clear", NULL, clear);
    gtk_widget_class_install_action(widget_class, "monitor.save", NULL, save);
    gtk_widget_class_install_action(widget_class, "monitor.send", "s", send_to_line);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_s, GDK_CONTROL_MASK, "monitor.save", NULL);
}

static void line_monitor_init(LineMonitor *self)
{
    enum { DIRECTION_COLUMN = 96, TEXT_COLUMN = 136 };
    gtk_widget_init_template(GTK_WIDGET(self));
    prepare_log_view(self->traffic);
    self->buffer = gtk_text_view_get_buffer(self->traffic);
    self->in_tag = gtk_text_buffer_create_tag(self->buffer, NULL, NULL);
    self->note_tag = gtk_text_buffer_create_tag(self->buffer, NULL, "style", PANGO_STYLE_ITALIC, NULL);
    GtkTextIter end;
    gtk_text_buffer_get_end_iter(self->buffer, &end);
    gtk_text_buffer_create_mark(self->buffer, "end", &end, false);
    gtk_text_buffer_set_enable_undo(self->buffer, false);
    PangoTabArray *tabs =
        pango_tab_array_new_with_positions(2, true, PANGO_TAB_LEFT, DIRECTION_COLUMN, PANGO_TAB_LEFT, TEXT_COLUMN);
    gtk_text_view_set_tabs(self->traffic, tabs);
    gtk_text_view_set_indent(self->traffic, -TEXT_COLUMN);
    pango_tab_array_free(tabs);
}
