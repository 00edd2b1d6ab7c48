#include "setup/machine_form.h"

#include "base/text.h"
#include "common/widgets.h"
#include "setup/device_row.h"

#include <glib/gi18n.h>

/* A field with choices is a drop-down list. Where the template gives it plainer words, they are in the same order.
 * One with an empty fallback is left out of the file while it is empty. */
static const struct {
    const char *id, *key, *fallback;
    const char *const *choices;
    bool of_console;
} fields[] = {
    {"name", "name", "Model 115"},
    {"model", "model", "3115-2", WORDS("3115-2", "3115-0")},
    {"storage", "storage", "256K"},
    {"speed", "speed", "max", WORDS("max", "1974")},
    {"clock", "clock", ""},
    {"code_page", "code_page", "037", code_page_names},
    {"console_address", "address", "01F", .of_console = true},
    {"console_mode", "mode", "display", WORDS("display", "1052"), true},
};

struct _MachineForm {
    GtkBox parent_instance;
    GtkWidget *inputs[G_N_ELEMENTS(fields)];
    GtkCheckButton *strict, *printer;
    GtkBox *devices;
    char *folder;
    char *other_members, *other_console_members;
    GPtrArray *sources; /* for each line of the latest text, the widget that gave it, or NULL */
    bool loading;
};

static unsigned changed_signal;

G_DEFINE_FINAL_TYPE(MachineForm, machine_form, GTK_TYPE_BOX)

static void emit_changed(MachineForm *self)
{
    if (!self->loading)
        g_signal_emit(self, changed_signal, 0);
}

static void remove_row(MachineForm *self, GtkWidget *row)
{
    g_ptr_array_set_size(self->sources, 0);
    gtk_box_remove(self->devices, row);
    emit_changed(self);
}

static void add_row(MachineForm *self, GtkWidget *row)
{
    g_signal_connect_object(row, "changed", G_CALLBACK(emit_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(row, "removed", G_CALLBACK(remove_row), self, G_CONNECT_SWAPPED);
    gtk_box_append(self->devices, row);
}

static GtkWidget *first_row(MachineForm *self)
{
    return gtk_widget_get_first_child(GTK_WIDGET(self->devices));
}

/* The list scrolls to the focus, but only once the row has a place. */
static gboolean focus_when_placed(GtkWidget *row, GdkFrameClock *clock, void *data)
{
    if (gtk_widget_get_height(row) == 0)
        return G_SOURCE_CONTINUE;
    gtk_widget_grab_focus(row);
    return G_SOURCE_REMOVE;
}

void machine_form_add_device(MachineForm *form)
{
    g_autoptr(GArray) taken = g_array_new(false, false, sizeof(unsigned));
    for (GtkWidget *row = first_row(form); row; row = gtk_widget_get_next_sibling(row))
        g_array_append_vals(taken, &(unsigned){device_row_address(UI_DEVICE_ROW(row))}, 1);
    GtkWidget *added = device_row_new_blank(taken, form->folder);
    add_row(form, added);
    gtk_widget_add_tick_callback(added, focus_when_placed, NULL, NULL);
    emit_changed(form);
}

static void load_field(MachineForm *self, size_t index, JsonObject *object)
{
    g_autofree char *value = draft_word(object, fields[index].key, fields[index].fallback);
    int choice = 0;
    if (!fields[index].choices) {
        gtk_editable_set_text(GTK_EDITABLE(self->inputs[index]), value);
        return;
    }
    text_to_choice(value, fields[index].choices, &choice, NULL);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->inputs[index]), choice);
}

void machine_form_load(MachineForm *form, JsonObject *draft, const char *folder)
{
    JsonObject *console =
        json_object_has_member(draft, "console") ? json_object_get_object_member(draft, "console") : NULL;
    g_autofree char *strict = draft_word(draft, "strict", "false"), *printer = draft_word(console, "printer", "true");
    g_autoptr(GPtrArray) devices = draft_devices(draft);
    form->loading = true;
    g_free(form->folder);
    g_free(form->other_members);
    g_free(form->other_console_members);
    form->folder = g_strdup(folder);
    form->other_members = draft_members(draft, WORDS("format", "version", "name", "model", "storage", "speed", "clock",
                                                     "code_page", "strict", "console", "devices"));
    form->other_console_members = draft_members(console, WORDS("address", "mode", "printer"));
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        load_field(form, i, fields[i].of_console ? console : draft);
    gtk_check_button_set_active(form->strict, g_str_equal(strict, "true"));
    gtk_check_button_set_active(form->printer, g_str_equal(printer, "true"));
    while (first_row(form))
        remove_row(form, first_row(form));
    for (unsigned i = 0; i < devices->len; i++)
        add_row(form, device_row_new(devices->pdata[i], folder));
    form->loading = false;
}

static G_GNUC_PRINTF(4, 5) void write_line(MachineForm *self, GString *text, void *source, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(text, format, arguments);
    va_end(arguments);
    g_string_append_c(text, '\n');
    g_ptr_array_add(self->sources, source);
}

static void append_field(MachineForm *self, GString *members, size_t index)
{
    GtkWidget *input = self->inputs[index];
    draft_append(members, fields[index].key,
                 fields[index].choices ? fields[index].choices[gtk_drop_down_get_selected(GTK_DROP_DOWN(input))]
                                       : gtk_editable_get_text(GTK_EDITABLE(input)));
}

static void write_fields(MachineForm *self, GString *text)
{
    g_autoptr(GString) console = g_string_new(NULL);
    GtkWidget *console_input = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        if (!*fields[i].fallback && !*gtk_editable_get_text(GTK_EDITABLE(self->inputs[i])))
            continue;
        g_autoptr(GString) member = g_string_new(NULL);
        append_field(self, fields[i].of_console ? console : member, i);
        if (!fields[i].of_console)
            write_line(self, text, self->inputs[i], "  %s,", member->str);
        else if (!console_input)
            console_input = self->inputs[i];
    }
    write_line(self, text, self->strict, "  \"strict\": %s,",
               gtk_check_button_get_active(self->strict) ? "true" : "false");
    if (!gtk_check_button_get_active(self->printer))
        g_string_append(console, ", \"printer\": false");
    if (*self->other_members)
        write_line(self, text, NULL, "  %s,", self->other_members);
    write_line(self, text, console_input, "  \"console\": {%s%s%s},", console->str,
               *self->other_console_members ? ", " : "", self->other_console_members);
}

char *machine_form_text(MachineForm *form)
{
    GString *text = g_string_new(NULL);
    g_ptr_array_set_size(form->sources, 0);
    write_line(form, text, NULL, "{");
    write_line(form, text, NULL, "  \"format\": \"model115-machine\", \"version\": 1,");
    write_fields(form, text);
    write_line(form, text, NULL, "  \"devices\": [");
    for (GtkWidget *row = first_row(form); row; row = gtk_widget_get_next_sibling(row)) {
        g_autofree char *entry = device_row_text(UI_DEVICE_ROW(row));
        write_line(form, text, row, "    %s%s", entry, gtk_widget_get_next_sibling(row) ? "," : "");
    }
    return g_string_free(g_string_append(text, "  ]\n}\n"), false);
}

void machine_form_mark(MachineForm *form, int line)
{
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        set_css_class(form->inputs[i], "error", false); /* an empty one has no line */
    for (int i = 0; i < (int)form->sources->len; i++)
        if (form->sources->pdata[i])
            set_css_class(form->sources->pdata[i], "error", i + 1 == line);
}

static void machine_form_finalize(GObject *object)
{
    MachineForm *self = UI_MACHINE_FORM(object);
    g_ptr_array_unref(self->sources);
    g_free(self->folder);
    g_free(self->other_members);
    g_free(self->other_console_members);
    G_OBJECT_CLASS(machine_form_parent_class)->finalize(object);
}

static void machine_form_class_init(MachineFormClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = machine_form_finalize;
    changed_signal =
        g_signal_new("changed", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/machine_form.ui");
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        gtk_widget_class_bind_template_child_full(widget_class, fields[i].id, false,
                                                  (gssize)(offsetof(MachineForm, inputs) + i * sizeof(GtkWidget *)));
    gtk_widget_class_bind_template_child(widget_class, MachineForm, strict);
    gtk_widget_class_bind_template_child(widget_class, MachineForm, printer);
    gtk_widget_class_bind_template_child(widget_class, MachineForm, devices);
    gtk_widget_class_bind_template_callback(widget_class, machine_form_add_device);
}

static void machine_form_init(MachineForm *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->sources = g_ptr_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        if (fields[i].choices && !gtk_drop_down_get_model(GTK_DROP_DOWN(self->inputs[i]))) {
            g_autoptr(GtkStringList) items = gtk_string_list_new(fields[i].choices);
            gtk_drop_down_set_model(GTK_DROP_DOWN(self->inputs[i]), G_LIST_MODEL(items));
        }
        g_signal_connect_swapped(self->inputs[i], fields[i].choices ? "notify::selected" : "changed",
                                 G_CALLBACK(emit_changed), self);
    }
    g_signal_connect_swapped(self->strict, "toggled", G_CALLBACK(emit_changed), self);
    g_signal_connect_swapped(self->printer, "toggled", G_CALLBACK(emit_changed), self);
}
