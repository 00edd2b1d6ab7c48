#include "setup/machine_editor.h"

#include "base/files.h"
#include "base/text.h"
#include "common/dialogs.h"
#include "common/notice_bar.h"
#include "common/widgets.h"
#include "room/unit.h"
#include "setup/machine_form.h"

#include <glib/gi18n.h>

struct _MachineEditor {
    GtkWindow parent_instance;
    GtkStack *pages;
    GtkWidget *switcher, *apply, *start;
    MachineForm *form;
    GtkTextBuffer *buffer; /* the machine file: the form writes into it */
    GtkLabel *verdict;

    char *folder, *path; /* the path is NULL until there is a machine file */
    bool form_is_writing, text_is_ahead, unsaved;
    MachineLink *link;   /* NULL for a preset */
    JsonObject *running; /* the draft of the running machine */
};

G_DEFINE_FINAL_TYPE(MachineEditor, machine_editor, GTK_TYPE_WINDOW)

static char *current_text(MachineEditor *self)
{
    char *text = NULL;
    g_object_get(self->buffer, "text", &text, NULL);
    return text;
}

static JsonObject *current_draft(MachineEditor *self)
{
    g_autofree char *text = current_text(self);
    return draft_from_text(text);
}

static GPtrArray *changes_to_running(MachineEditor *self)
{
    g_autoptr(JsonObject) draft = current_draft(self);
    return self->running && draft ? draft_changes(self->running, draft) : NULL;
}

static void mark_line(MachineEditor *self, int line)
{
    GtkTextIter start, end;
    gtk_text_buffer_get_bounds(self->buffer, &start, &end);
    gtk_text_buffer_remove_all_tags(self->buffer, &start, &end);
    machine_form_mark(self->form, self->text_is_ahead ? 0 : line);
    if (line == 0)
        return;
    gtk_text_buffer_get_iter_at_line(self->buffer, &start, line - 1);
    gtk_text_buffer_get_iter_at_line(self->buffer, &end, line);
    gtk_text_buffer_apply_tag_by_name(self->buffer, "fault", &start, &end);
}

static const char *good_verdict(MachineEditor *self, GPtrArray *changes)
{
    if (self->running && !changes)
        return _("Only devices can change while the machine runs. The rest needs a new start.");
    return _("The machine is in order.");
}

static void check(MachineEditor *self)
{
    int line = 0;
    g_autofree char *text = current_text(self);
    g_autofree char *fault = draft_fault(text, self->folder, &line);
    g_autofree char *placed =
        fault && line && self->text_is_ahead ? g_strdup_printf(_("Line %d: %s"), line, fault) : g_strdup(fault);
    g_autoptr(GPtrArray) changes = fault ? NULL : changes_to_running(self);
    show_text(self->verdict, fault ? placed : good_verdict(self, changes));
    set_css_class(GTK_WIDGET(self->verdict), "refusal", fault != NULL);
    mark_line(self, line);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "editor.save", !fault);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "editor.apply", changes && changes->len);
    /* Starting would end the run, so it is suggested only when nothing less will do. */
    set_css_class(self->apply, "suggested-action", self->running && (changes || fault));
    set_css_class(self->start, "suggested-action", !gtk_widget_has_css_class(self->apply, "suggested-action"));
    gtk_widget_set_sensitive(self->switcher, !(fault && self->text_is_ahead)); /* the form cannot show faulty text */
}

static void text_changed(MachineEditor *self)
{
    if (self->form_is_writing)
        return;
    self->text_is_ahead = self->unsaved = true;
    check(self);
}

static void form_changed(MachineEditor *self)
{
    g_autofree char *text = machine_form_text(self->form);
    self->form_is_writing = true;
    gtk_text_buffer_set_text(self->buffer, text, -1);
    self->form_is_writing = self->text_is_ahead = false;
    self->unsaved = true;
    check(self);
}

static void load_draft(MachineEditor *self, JsonObject *draft)
{
    machine_form_load(self->form, draft, self->folder);
    form_changed(self);
}

static void page_turned(MachineEditor *self)
{
    g_autoptr(JsonObject) draft = self->text_is_ahead ? current_draft(self) : NULL;
    if (draft && g_strcmp0(gtk_stack_get_visible_child_name(self->pages), "form") == 0)
        load_draft(self, draft);
}

/* Saving */

static void move_to(MachineEditor *self, const char *folder)
{
    g_autoptr(JsonObject) draft = current_draft(self);
    draft_move(draft, self->folder, folder);
    g_free(self->folder);
    self->folder = g_strdup(folder);
    g_clear_pointer(&self->running, json_object_unref); /* its paths start elsewhere */
    load_draft(self, draft);
}

static bool write_file(MachineEditor *self, const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    if (!g_str_equal(folder, self->folder))
        move_to(self, folder);
    g_autofree char *text = current_text(self);
    if (!file_replace(path, text, strlen(text), error))
        return false;
    g_free(self->path);
    self->path = g_strdup(path);
    self->unsaved = false;
    return true;
}

static void save_to(GtkWidget *widget, const char *path, void *start)
{
    g_autoptr(GError) error = NULL;
    if (!write_file(UI_MACHINE_EDITOR(widget), path, &error) || !start) {
        notice_show(widget, error ? error->message : _("The machine file is saved."));
        return;
    }
    GtkWidget *parent = GTK_WIDGET(gtk_window_get_transient_for(GTK_WINDOW(widget)));
    g_autoptr(GVariant) target = g_variant_ref_sink(g_variant_new_bytestring(path));
    gtk_window_destroy(GTK_WINDOW(widget));
    gtk_widget_activate_action_variant(parent, "win.start", target);
}

static void save(GtkWidget *widget, const char *action, GVariant *start)
{
    MachineEditor *self = UI_MACHINE_EDITOR(widget);
    void *then_start = GINT_TO_POINTER(g_variant_get_boolean(start));
    g_autofree char *path = g_strdup(self->path);
    if (path)
        save_to(widget, path, then_start);
    else
        choose_file(widget, &(FileRequest){_("Save the Machine File"), self->folder, "machine.json"}, save_to,
                    then_start);
}

/* Changing the running machine */

/* The form writes defaults out, so the running machine is compared as the form would have it. */
static void take_running(MachineEditor *self, Machine *machine)
{
    g_autoptr(JsonObject) draft = draft_from_json(machine_configuration(machine));
    g_autoptr(MachineForm) form = g_object_ref_sink(g_object_new(machine_form_get_type(), NULL));
    machine_form_load(form, draft, self->folder);
    g_autofree char *text = machine_form_text(form);
    g_clear_pointer(&self->running, json_object_unref);
    self->running = draft_from_text(text);
}

static bool give_inputs(Workstation *workstation, void *data, GError **error)
{
    GPtrArray *inputs = data;
    for (unsigned i = 0; i < inputs->len; i++) {
        const char *const *words = inputs->pdata[i];
        Device *device = g_str_equal(words[0], "detach")
                             ? machine_find_device(workstation_machine(workstation), words[1], NULL)
                             : NULL;
        if (device && unit_of(device).view.unexported)
            return fail(error, _("%s holds changes that are in no file. Export or unmount it first."), words[1]);
    }
    for (unsigned i = 0; i < inputs->len; i++)
        if (!workstation_input(workstation, inputs->pdata[i], error))
            return false;
    return true;
}

static void applied(GtkWidget *widget, const GError *error, void *data)
{
    MachineEditor *self = UI_MACHINE_EDITOR(widget);
    if (!error) {
        gtk_window_destroy(GTK_WINDOW(self));
        return;
    }
    Workstation *workstation = machine_link_lock(self->link);
    if (workstation) { /* some of the inputs may have been taken */
        take_running(self, workstation_machine(workstation));
        machine_link_unlock(self->link);
    }
    check(self);
    notice_show(widget, error->message);
}

static void apply(GtkWidget *widget, const char *action, GVariant *parameter)
{
    MachineEditor *self = UI_MACHINE_EDITOR(widget);
    machine_link_call(self->link, widget, give_inputs, applied, changes_to_running(self),
                      (GDestroyNotify)g_ptr_array_unref);
}

/* The window */

static void discard_answered(GtkWidget *widget, int answer, void *data)
{
    if (answer == 1)
        gtk_window_destroy(GTK_WINDOW(widget));
}

static gboolean machine_editor_close_request(GtkWindow *window)
{
    if (!UI_MACHINE_EDITOR(window)->unsaved)
        return GDK_EVENT_PROPAGATE;
    Question question = {_("Discard the changes?"), _("They have been neither saved nor applied."),
                         WORDS(_("_Keep Editing"), _("_Discard")), 1};
    ask(GTK_WIDGET(window), &question, discard_answered, NULL);
    return GDK_EVENT_STOP;
}

static void machine_editor_finalize(GObject *object)
{
    MachineEditor *self = UI_MACHINE_EDITOR(object);
    g_clear_object(&self->link);
    g_clear_pointer(&self->running, json_object_unref);
    g_free(self->folder);
    g_free(self->path);
    G_OBJECT_CLASS(machine_editor_parent_class)->finalize(object);
}

static void machine_editor_class_init(MachineEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = machine_editor_finalize;
    GTK_WINDOW_CLASS(class)->close_request = machine_editor_close_request;
    g_type_ensure(machine_form_get_type());
    g_type_ensure(notice_bar_get_type());
    gtk_widget_class_install_action(widget_class, "editor.save", "b", save);
    gtk_widget_class_install_action(widget_class, "editor.apply", NULL, apply);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_s, GDK_CONTROL_MASK, "editor.save", "b", false);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/machine_editor.ui");
    gtk_widget_class_bind_template_child(widget_class, MachineEditor, pages);
    gtk_widget_class_bind_template_child(widget_class, MachineEditor, switcher);
    gtk_widget_class_bind_template_child(widget_class, MachineEditor, apply);
    gtk_widget_class_bind_template_child(widget_class, MachineEditor, start);
    gtk_widget_class_bind_template_child(widget_class, MachineEditor, form);
    gtk_widget_class_bind_template_child(widget_class, MachineEditor, buffer);
    gtk_widget_class_bind_template_child(widget_class, MachineEditor, verdict);
}

static void machine_editor_init(MachineEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_text_buffer_create_tag(self->buffer, "fault", "paragraph-background", "rgba(224, 69, 58, 0.2)", NULL);
    g_signal_connect_object(self->buffer, "changed", G_CALLBACK(text_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->form, "changed", G_CALLBACK(form_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->pages, "notify::visible-child", G_CALLBACK(page_turned), self, G_CONNECT_SWAPPED);
}

static MachineEditor *editor_new(GtkWindow *parent, const char *folder)
{
    MachineEditor *self = g_object_new(machine_editor_get_type(), "transient-for", parent, NULL);
    self->folder = g_strdup(folder);
    return self;
}

void machine_editor_open_preset(GtkWindow *parent, const char *text)
{
    MachineEditor *self = editor_new(parent, g_get_home_dir());
    g_autoptr(JsonObject) draft = draft_from_text(text);
    load_draft(self, draft);
    self->unsaved = false;
    gtk_window_present(GTK_WINDOW(self));
}

/* Not a session or a Hercules configuration, which saving must never replace. */
static bool is_machine_file(const char *path)
{
    g_autofree char *text = path ? text_read(path, MEBIBYTES(1), NULL) : NULL;
    g_autoptr(JsonObject) draft = text ? draft_from_text(text) : NULL;
    g_autofree char *format = draft_word(draft, "format", "");
    return g_ascii_strcasecmp(format, "model115-machine") == 0;
}

void machine_editor_open_running(GtkWindow *parent, MachineLink *link, const char *origin, bool add_device)
{
    Workstation *workstation = machine_link_lock(link);
    if (!workstation) {
        notice_show(GTK_WIDGET(parent), _("The machine is busy with a file. Try again in a moment."));
        return;
    }
    MachineEditor *self = editor_new(parent, machine_folder(workstation_machine(workstation)));
    self->link = g_object_ref(link);
    self->path = is_machine_file(origin) ? g_strdup(origin) : NULL;
    take_running(self, workstation_machine(workstation));
    machine_link_unlock(link);
    load_draft(self, self->running);
    self->unsaved = false;
    gtk_widget_set_visible(self->apply, true);
    if (add_device) {
        machine_form_add_device(self->form);
        gtk_widget_grab_focus(self->apply); /* or GTK would select the name before the new row takes the focus */
    }
    gtk_window_present(GTK_WINDOW(self));
}
