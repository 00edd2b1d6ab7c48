#include "lines/line_editor.h"

#include "common/dialogs.h"
#include "lines/mode_page.h"
#include "lines/stations_page.h"

#include <glib/gi18n.h>

struct _LineEditor {
    ToolWindow parent_instance;
    GtkListBox *sidebar;
    GtkStack *modes, *stations; /* a page for each line that has been looked at, so that each keeps its draft */
    char *listed;               /* what the sidebar was built from */
    char *address;              /* of the line on show */
};

G_DEFINE_FINAL_TYPE(LineEditor, line_editor, tool_window_get_type())

static GStrv describe_lines(Machine *machine)
{
    g_autoptr(GStrvBuilder) labels = g_strv_builder_new();
    GPtrArray *devices = device_list(machine_installation(machine));
    for (unsigned i = 0; i < devices->len; i++) {
        const Device *device = g_ptr_array_index(devices, i);
        if (device->class->kind != DEVICE_LINE)
            continue;
        const GPtrArray *stations = line_view(device).circuit->stations;
        const Station *first = stations->len ? g_ptr_array_index(stations, 0) : NULL;
        g_autofree char *label = g_strdup_printf("%03X  %s", device->address, first ? first->class->type : _("empty"));
        g_strv_builder_add(labels, label);
    }
    return g_strv_builder_end(labels);
}

static void fill_sidebar(LineEditor *self, GStrv labels)
{
    g_autofree char *wanted = g_strdup(self->address ? self->address : tool_window_argument(UI_TOOL_WINDOW(self)));
    GtkListBoxRow *row = NULL;
    while ((row = gtk_list_box_get_row_at_index(self->sidebar, 0)))
        gtk_list_box_remove(self->sidebar, GTK_WIDGET(row));
    int chosen = 0;
    for (int i = 0; labels[i]; i++) {
        gtk_list_box_append(self->sidebar, g_object_new(GTK_TYPE_LABEL, "label", labels[i], "xalign", 0.0, NULL));
        chosen = *wanted && g_str_has_prefix(labels[i], wanted) ? i : chosen;
    }
    gtk_list_box_select_row(self->sidebar, gtk_list_box_get_row_at_index(self->sidebar, chosen));
}

static void row_selected(LineEditor *self, GtkListBoxRow *row)
{
    if (!row)
        return;
    g_free(self->address);
    self->address = g_strndup(gtk_label_get_text(GTK_LABEL(gtk_list_box_row_get_child(row))), 3);
    machine_link_refresh(tool_window_link(UI_TOOL_WINDOW(self)));
}

static void *show_page(LineEditor *self, GtkStack *stack, GType type)
{
    GtkWidget *page = gtk_stack_get_child_by_name(stack, self->address);
    if (!page) {
        page = g_object_new(type, NULL);
        gtk_stack_add_named(stack, page, self->address);
    }
    gtk_stack_set_visible_child(stack, page);
    return page;
}

static bool refresh(ToolWindow *window, Workstation *workstation)
{
    LineEditor *self = UI_LINE_EDITOR(window);
    Machine *machine = workstation_machine(workstation);
    g_auto(GStrv) labels = describe_lines(machine);
    if (!labels[0])
        return false;
    g_autofree char *listed = g_strjoinv("\n", labels);
    if (g_strcmp0(listed, self->listed) != 0) {
        fill_sidebar(self, labels);
        g_free(self->listed);
        self->listed = g_steal_pointer(&listed);
    }
    const Device *line = machine_find_device(machine, self->address, NULL);
    mode_page_refresh(show_page(self, self->modes, mode_page_get_type()), line);
    stations_page_refresh(show_page(self, self->stations, stations_page_get_type()), machine, line);
    return true;
}

static bool has_unsaved_changes(LineEditor *self)
{
    bool unsaved = false;
    for (GtkWidget *page = gtk_widget_get_first_child(GTK_WIDGET(self->modes)); page;
         page = gtk_widget_get_next_sibling(page))
        unsaved |= mode_page_unsaved(UI_MODE_PAGE(page));
    for (GtkWidget *page = gtk_widget_get_first_child(GTK_WIDGET(self->stations)); page;
         page = gtk_widget_get_next_sibling(page))
        unsaved |= stations_page_unsaved(UI_STATIONS_PAGE(page));
    return unsaved;
}

static void closing_answered(GtkWidget *window, int answer, void *data)
{
    if (answer == 1)
        gtk_window_destroy(GTK_WINDOW(window));
}

static gboolean close_request(GtkWindow *window)
{
    if (!has_unsaved_changes(UI_LINE_EDITOR(window)))
        return GTK_WINDOW_CLASS(line_editor_parent_class)->close_request(window);
    const Question question = {_("Discard the changes?"),
                               _("Some changes to the lines have not been saved or applied."),
                               WORDS(_("_Keep Editing"), _("_Discard")), 1};
    ask(GTK_WIDGET(window), &question, closing_answered, NULL);
    return true;
}

static void line_editor_finalize(GObject *object)
{
    g_free(UI_LINE_EDITOR(object)->listed);
    g_free(UI_LINE_EDITOR(object)->address);
    G_OBJECT_CLASS(line_editor_parent_class)->finalize(object);
}

static void line_editor_class_init(LineEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = line_editor_finalize;
    GTK_WINDOW_CLASS(class)->close_request = close_request;
    UI_TOOL_WINDOW_CLASS(class)->refresh = refresh;
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/line_editor.ui");
    gtk_widget_class_bind_template_child(widget_class, LineEditor, sidebar);
    gtk_widget_class_bind_template_child(widget_class, LineEditor, modes);
    gtk_widget_class_bind_template_child(widget_class, LineEditor, stations);
    gtk_widget_class_bind_template_callback(widget_class, row_selected);
}

static void line_editor_init(LineEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
