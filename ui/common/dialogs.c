#include "common/dialogs.h"

#include "common/notice_bar.h"

#include <glib/gi18n.h>

#define CHOOSER_KEY "file-chooser"

enum { LONGEST_UNSCROLLED = 600 };

typedef struct {
    GtkWidget *origin; /* weak */
    FileChosen chosen;
    Answered answered;
    void *data;
} Asker;

static void asker_free(void *data, GClosure *closure)
{
    Asker *asker = data;
    g_clear_weak_pointer(&asker->origin);
    g_free(asker);
}

static void connect_asker(void *dialog, GCallback handler, GtkWidget *origin, Asker fields)
{
    Asker *asker = g_memdup2(&fields, sizeof fields);
    g_set_weak_pointer(&asker->origin, origin);
    g_signal_connect_data(dialog, "response", handler, asker, asker_free, G_CONNECT_DEFAULT);
}

static bool still_there(const Asker *asker)
{
    return asker->origin && gtk_widget_get_root(asker->origin);
}

static void chooser_responded(GtkFileChooser *chooser, int response, Asker *asker)
{
    if (response != GTK_RESPONSE_ACCEPT || !still_there(asker))
        return;
    g_autoptr(GFile) file = gtk_file_chooser_get_file(chooser);
    g_autofree char *path = file ? g_file_get_path(file) : NULL;
    if (path)
        asker->chosen(asker->origin, path, asker->data);
    else
        notice_show(asker->origin, _("That file is not on this computer. Copy it here first."));
}

static void add_filter(GtkFileChooser *chooser, const char *name, const char *const *patterns)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, name);
    for (size_t i = 0; patterns[i]; i++)
        gtk_file_filter_add_pattern(filter, patterns[i]);
    gtk_file_chooser_add_filter(chooser, filter);
}

void choose_file(GtkWidget *origin, const FileRequest *request, FileChosen chosen, void *data)
{
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(origin));
    GtkFileChooserAction action = request->save_as ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN;
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(gtk_file_chooser_native_new(request->title, window, action, NULL, NULL));
    g_autoptr(GFile) folder = request->folder ? g_file_new_for_path(request->folder) : NULL;
    if (folder)
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    if (request->save_as)
        gtk_file_chooser_set_current_name(chooser, request->save_as);
    if (request->kind) {
        add_filter(chooser, request->kind, request->patterns);
        add_filter(chooser, _("All files"), (const char *const[]){"*", NULL});
    }
    connect_asker(chooser, G_CALLBACK(chooser_responded), origin, (Asker){.chosen = chosen, .data = data});
    /* GTK keeps no reference to a native dialog, so the window holds its latest one. */
    g_object_set_data_full(G_OBJECT(window), CHOOSER_KEY, chooser, g_object_unref);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), true);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

static void question_responded(GtkWindow *dialog, int response, Asker *asker)
{
    Asker copy = *asker;
    bool wanted = asker->answered && still_there(asker);
    /* A click keeps the dialog alive a little longer, and the answer may destroy its parent before then. */
    gtk_window_set_transient_for(dialog, NULL);
    gtk_window_destroy(dialog);
    if (wanted)
        copy.answered(copy.origin, MAX(response, 0), copy.data);
}

static void add_scrolled_body(GtkDialog *dialog, const char *body)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", body, "wrap", true, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                    "xalign", 0.0, "yalign", 0.0, "selectable", true, "can-focus", false, NULL);
    gtk_widget_add_css_class(label, "long-message");
    GtkWidget *scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", label, "hscrollbar-policy", GTK_POLICY_NEVER,
                                       "width-request", 760, "propagate-natural-height", true, "max-content-height",
                                       360, "overlay-scrolling", false, NULL);
    GtkWidget *area = gtk_message_dialog_get_message_area(GTK_MESSAGE_DIALOG(dialog));
    gtk_widget_add_css_class(gtk_widget_get_first_child(area), "title"); /* as GTK does above a body of its own */
    gtk_box_append(GTK_BOX(area), scroller);
}

void ask(GtkWidget *origin, const Question *question, Answered answered, void *data)
{
    g_autofree char *heading = g_utf8_make_valid(question->heading, -1);
    g_autofree char *body = g_utf8_make_valid(question->body, -1);
    bool is_long = question->is_list || strlen(body) > LONGEST_UNSCROLLED;
    GtkDialog *dialog =
        g_object_new(GTK_TYPE_MESSAGE_DIALOG, "transient-for", gtk_widget_get_root(origin), "modal", true,
                     "destroy-with-parent", true, "text", heading, "secondary-text", is_long ? NULL : body, NULL);
    if (is_long)
        add_scrolled_body(dialog, body);
    for (int i = 0; question->answers[i]; i++) {
        GtkWidget *button = gtk_dialog_add_button(dialog, question->answers[i], i);
        if (i > 0 && i == question->destructive) {
            gtk_widget_add_css_class(button, "destructive-action");
        } else {
            gtk_dialog_set_default_response(dialog, i);
            gtk_window_set_focus(GTK_WINDOW(dialog), button);
        }
        if (i > 0 && i != question->destructive && !question->answers[i + 1])
            gtk_widget_add_css_class(button, "suggested-action");
    }
    connect_asker(dialog, G_CALLBACK(question_responded), origin, (Asker){.answered = answered, .data = data});
    gtk_window_present(GTK_WINDOW(dialog));
}

void tell_list(GtkWidget *origin, const char *heading, const char *lines)
{
    ask(origin, &(Question){heading, lines, (const char *const[]){_("_Close"), NULL}, .is_list = true}, NULL, NULL);
}

void tell(GtkWidget *origin, const char *heading, const char *body)
{
    ask(origin, &(Question){heading, body, (const char *const[]){_("_Close"), NULL}}, NULL, NULL);
}
