#include "forms/paper_window.h"

#include "common/dialogs.h"
#include "common/notice_bar.h"
#include "devices/printer/printer.h"
#include "forms/paper_view.h"
#include "media/paper_pdf.h"

#include <glib/gi18n.h>

#define ZOOM_STEP 1.2

struct _PaperWindow {
    ToolWindow parent;
    PaperView *view;
    GtkAdjustment *page;
    GtkWidget *search, *page_count, *status, *spinner;
    char *printer_file; /* or NULL */
    GCancellable *searching;
    unsigned page_number_source;
    bool following; /* the page number is being set from the view, not by the user */
    int saves;      /* under way */
};

G_DEFINE_FINAL_TYPE(PaperWindow, paper_window, tool_window_get_type())

static void send_to_printer(PaperWindow *window, const char *command, const char *operand)
{
    ToolWindow *tool = UI_TOOL_WINDOW(window);
    tool_window_send(tool, WORDS("unit", tool_window_argument(tool), command, operand));
}

/* Pages */

static void show_page_number(PaperWindow *window)
{
    unsigned count = MAX(paper_printed_pages(paper_view_paper(window->view)), 1);
    g_autofree char *text = g_strdup_printf(_("of %u"), count);
    gtk_label_set_text(GTK_LABEL(window->page_count), text);
    window->following = true;
    gtk_adjustment_set_upper(window->page, count);
    gtk_adjustment_set_value(window->page, paper_view_page(window->view) + 1);
    window->following = false;
}

static void show_page_number_later(void *window)
{
    UI_PAPER_WINDOW(window)->page_number_source = 0;
    if (gtk_widget_get_realized(window))
        show_page_number(window);
}

/* This can come in the middle of laying out, when no label may change. */
static void scrolled(PaperWindow *window)
{
    if (!window->page_number_source)
        window->page_number_source = g_idle_add_once(show_page_number_later, window);
}

static void page_chosen(PaperWindow *window)
{
    if (!window->following)
        paper_view_show_page(window->view, (unsigned)gtk_adjustment_get_value(window->page) - 1);
}

static void turn_page(GtkWidget *widget, const char *action, GVariant *step)
{
    GtkAdjustment *page = UI_PAPER_WINDOW(widget)->page;
    show_page_number(UI_PAPER_WINDOW(widget));
    gtk_adjustment_set_value(page, gtk_adjustment_get_value(page) + g_variant_get_int32(step));
}

/* Long work is done on a thread, with a copy of the paper. */

typedef struct {
    Paper paper;
    char *text; /* what to find, or NULL for a job; or the path to save to */
    bool backward;
    PaperPlace place;
} Errand;

static void errand_free(void *data)
{
    Errand *errand = data;
    paper_clear(&errand->paper);
    g_free(errand->text);
    g_free(errand);
}

static void run_errand(PaperWindow *window, Errand errand, GCancellable *cancellable, GTaskThreadFunc work,
                       GAsyncReadyCallback done)
{
    paper_copy(&errand.paper, paper_view_paper(window->view));
    g_autoptr(GTask) task = g_task_new(window, cancellable, done, NULL);
    g_task_set_task_data(task, g_memdup2(&errand, sizeof errand), errand_free);
    g_task_run_in_thread(task, work);
}

static bool still_open(GObject *window)
{
    return gtk_widget_get_realized(GTK_WIDGET(window));
}

/* Searching */

static void search_paper(GTask *task, void *source, void *data, GCancellable *cancellable)
{
    Errand *errand = data;
    g_task_return_boolean(task, errand->text
                                    ? paper_find(&errand->paper, errand->text, errand->backward, &errand->place)
                                    : paper_find_job(&errand->paper, errand->backward, &errand->place));
}

static void searched(GObject *object, GAsyncResult *result, void *data)
{
    PaperWindow *window = UI_PAPER_WINDOW(object);
    const Errand *errand = g_task_get_task_data(G_TASK(result));
    if (g_task_had_error(G_TASK(result)) || !still_open(object))
        return;
    bool found = g_task_propagate_boolean(G_TASK(result), NULL);
    if (errand->text)
        (found ? gtk_widget_remove_css_class : gtk_widget_add_css_class)(window->search, "error");
    if (!found)
        notice_show(GTK_WIDGET(window), errand->text       ? _("That is not on the paper.")
                                        : errand->backward ? _("No job starts before this page.")
                                                           : _("No job starts after this page."));
    else if (errand->text)
        paper_view_select(window->view, errand->place, (int)g_utf8_strlen(errand->text, -1));
    else
        paper_view_show_page(window->view, errand->place.page);
    show_page_number(window);
}

static void start_search(PaperWindow *window, Errand errand)
{
    g_cancellable_cancel(window->searching);
    g_clear_object(&window->searching);
    window->searching = g_cancellable_new();
    run_errand(window, errand, window->searching, search_paper, searched);
}

/* With a step of 0, a match that is being typed further stays where it is. */
static void find_text(PaperWindow *window, int step)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(window->search));
    PaperPlace from, to;
    paper_view_selection(window->view, &from, &to);
    from.column -= step == 0;
    if (*text)
        start_search(window, (Errand){.text = g_strdup(text), .backward = step < 0, .place = from});
    else
        gtk_widget_remove_css_class(window->search, "error");
}

static void search_changed(PaperWindow *window)
{
    find_text(window, 0);
}

static void search_activated(PaperWindow *window)
{
    find_text(window, 1);
}

static void search_stopped(PaperWindow *window)
{
    gtk_widget_grab_focus(GTK_WIDGET(window->view));
}

static void find_again(GtkWidget *widget, const char *action, GVariant *step)
{
    find_text(UI_PAPER_WINDOW(widget), g_variant_get_int32(step));
}

static void focus_search(GtkWidget *widget, const char *action, GVariant *parameter)
{
    gtk_widget_grab_focus(UI_PAPER_WINDOW(widget)->search);
}

static void find_job(GtkWidget *widget, const char *action, GVariant *step)
{
    PaperWindow *window = UI_PAPER_WINDOW(widget);
    start_search(window, (Errand){.backward = g_variant_get_int32(step) < 0, .place = {paper_view_page(window->view)}});
}

/* Saving, copying and tearing off */

static void write_paper(GTask *task, void *source, void *data, GCancellable *cancellable)
{
    const Errand *errand = data;
    GError *error = NULL;
    if (paper_write(&errand->paper, errand->text, &error))
        g_task_return_boolean(task, true);
    else
        g_task_return_error(task, error);
}

static void saved(GObject *object, GAsyncResult *result, void *data)
{
    PaperWindow *window = UI_PAPER_WINDOW(object);
    const Errand *errand = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    g_application_release(g_application_get_default());
    if (!still_open(object))
        return;
    gtk_spinner_set_spinning(GTK_SPINNER(window->spinner), --window->saves > 0);
    g_autofree char *name = g_filename_display_basename(errand->text);
    g_autofree char *message = g_strdup_printf(_("Saved %s."), name);
    if (g_task_propagate_boolean(G_TASK(result), &error))
        notice_show(GTK_WIDGET(window), message);
    else
        tell(GTK_WIDGET(window), _("The paper was not saved"), error->message);
}

static void save_to(GtkWidget *widget, const char *path, void *as_pdf)
{
    PaperWindow *window = UI_PAPER_WINDOW(widget);
    if (g_strcmp0(path, window->printer_file) == 0) {
        tell(widget, _("The paper was not saved"), _("That is the printer's own file, which already has all of it."));
        return;
    }
    const char *extension = as_pdf && !paper_names_pdf(path) ? ".pdf" : "";
    g_application_hold(g_application_get_default());
    gtk_spinner_set_spinning(GTK_SPINNER(window->spinner), ++window->saves > 0);
    run_errand(window, (Errand){.text = g_strconcat(path, extension, NULL)}, NULL, write_paper, saved);
}

static void save(GtkWidget *widget, const char *action, GVariant *parameter)
{
    bool as_pdf = g_str_has_suffix(action, "pdf");
    FileRequest request = {as_pdf ? _("Save as PDF") : _("Save as Text"),
                           .save_as = as_pdf ? "listing.pdf" : "listing.txt"};
    choose_file(widget, &request, save_to, GINT_TO_POINTER(as_pdf));
}

static void copy(GtkWidget *widget, const char *action, GVariant *parameter)
{
    PaperView *view = UI_PAPER_WINDOW(widget)->view;
    PaperPlace from, to;
    if (!paper_view_selection(view, &from, &to))
        notice_show(widget, _("Copied this page."));
    g_autofree char *text = paper_extract(paper_view_paper(view), from, to);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), text);
}

static void tear_off_answered(GtkWidget *widget, int answer, void *data)
{
    if (answer == 1)
        send_to_printer(UI_PAPER_WINDOW(widget), "tear-off", NULL);
}

static void tear_off(GtkWidget *widget, const char *action, GVariant *parameter)
{
    Question question = {_("Tear off the paper?"),
                         _("The printer has no file, so pages that you have not saved are lost."),
                         WORDS(_("_Cancel"), _("_Tear Off")), .destructive = 1};
    if (UI_PAPER_WINDOW(widget)->printer_file)
        tear_off_answered(widget, 1, NULL);
    else
        ask(widget, &question, tear_off_answered, NULL);
}

/* The view */

static void zoom(GtkWidget *widget, const char *action, GVariant *step)
{
    int direction = g_variant_get_int32(step);
    paper_view_zoom(UI_PAPER_WINDOW(widget)->view, direction > 0 ? ZOOM_STEP : direction < 0 ? 1 / ZOOM_STEP : 0);
}

static void change_green_bars(GSimpleAction *action, GVariant *wanted, void *window)
{
    send_to_printer(window, "paper", g_variant_get_boolean(wanted) ? "green-bar" : "plain");
}

static void edit_tape(GtkWidget *widget, const char *action, GVariant *parameter)
{
    gtk_widget_activate_action(widget, "app.tool", "(ss)", "carriage-tapes",
                               tool_window_argument(UI_TOOL_WINDOW(widget)));
}

static bool refresh(ToolWindow *tool, Workstation *workstation)
{
    PaperWindow *window = UI_PAPER_WINDOW(tool);
    Device *device = tool_window_device(tool, workstation);
    const Printer *printer = printer_of(device);
    if (!printer)
        return false;
    DeviceView card = {0};
    device->class->view(device, &card);
    g_autofree char *title = g_strdup_printf(_("Paper · %03X %s"), device->address, device->class->title);
    gtk_window_set_title(GTK_WINDOW(window), title);
    gtk_label_set_text(GTK_LABEL(window->status), card.detail);
    (card.ready ? gtk_widget_remove_css_class : gtk_widget_add_css_class)(window->status, "refusal");
    g_free(window->printer_file);
    window->printer_file = g_strdup(printer->output.file.file_path);

    paper_view_update(window->view, &printer->paper);
    show_page_number(window);
    gtk_widget_action_set_enabled(GTK_WIDGET(window), "paper.tear-off", paper_printed_pages(&printer->paper) > 0);
    g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), "green-bars")),
                              g_variant_new_boolean(!printer->paper.plain));
    return true;
}

/* So that a report about to be printed is seen from its start, and not from its last line. */
static void await_page(GtkWidget *widget, const char *action, GVariant *parameter)
{
    MachineLink *link = tool_window_link(UI_TOOL_WINDOW(widget));
    PaperView *view = UI_PAPER_WINDOW(widget)->view;
    Workstation *workstation = machine_link_lock(link);
    if (workstation) {
        refresh(UI_TOOL_WINDOW(widget), workstation);
        machine_link_unlock(link);
    }
    paper_view_await_page(view, paper_printed_pages(paper_view_paper(view)));
}

static void finalize(GObject *object)
{
    PaperWindow *window = UI_PAPER_WINDOW(object);
    g_clear_handle_id(&window->page_number_source, g_source_remove);
    g_clear_pointer(&window->printer_file, g_free);
    g_clear_object(&window->searching);
    G_OBJECT_CLASS(paper_window_parent_class)->finalize(object);
}

static void install_actions(GtkWidgetClass *class)
{
    gtk_widget_class_install_action(class, "paper.page", "i", turn_page);
    gtk_widget_class_install_action(class, "paper.await-page", NULL, await_page);
    gtk_widget_class_install_action(class, "paper.job", "i", find_job);
    gtk_widget_class_install_action(class, "paper.find", "i", find_again);
    gtk_widget_class_install_action(class, "paper.zoom", "i", zoom);
    gtk_widget_class_install_action(class, "paper.search", NULL, focus_search);
    gtk_widget_class_install_action(class, "paper.copy", NULL, copy);
    gtk_widget_class_install_action(class, "paper.save-text", NULL, save);
    gtk_widget_class_install_action(class, "paper.save-pdf", NULL, save);
    gtk_widget_class_install_action(class, "paper.tear-off", NULL, tear_off);
    gtk_widget_class_install_action(class, "paper.tape", NULL, edit_tape);
}

static void paper_window_class_init(PaperWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    UI_TOOL_WINDOW_CLASS(class)->refresh = refresh;
    g_type_ensure(paper_view_get_type());
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/paper_window.ui");
    gtk_widget_class_bind_template_child(widget_class, PaperWindow, view);
    gtk_widget_class_bind_template_child(widget_class, PaperWindow, page);
    gtk_widget_class_bind_template_child(widget_class, PaperWindow, search);
    gtk_widget_class_bind_template_child(widget_class, PaperWindow, page_count);
    gtk_widget_class_bind_template_child(widget_class, PaperWindow, status);
    gtk_widget_class_bind_template_child(widget_class, PaperWindow, spinner);
    gtk_widget_class_bind_template_callback(widget_class, scrolled);
    gtk_widget_class_bind_template_callback(widget_class, page_chosen);
    gtk_widget_class_bind_template_callback(widget_class, search_changed);
    gtk_widget_class_bind_template_callback(widget_class, search_activated);
    gtk_widget_class_bind_template_callback(widget_class, search_stopped);
    install_actions(widget_class);
}

static void paper_window_init(PaperWindow *window)
{
    static const GActionEntry actions[] = {{"green-bars", .state = "true", .change_state = change_green_bars}};
    gtk_widget_init_template(GTK_WIDGET(window));
    g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), window);
    gtk_window_set_focus(GTK_WINDOW(window), GTK_WIDGET(window->view));
}
