#include "forms/tape_editor.h"

#include "common/dialogs.h"
#include "common/notice_bar.h"
#include "devices/printer/printer.h"
#include "forms/form_preview.h"
#include "forms/side_list.h"
#include "forms/tape_strip.h"
#include "media/carriage_library.h"

#include <glib/gi18n.h>

struct _TapeEditor {
    ToolWindow parent;
    GtkListBox *list;
    GtkWidget *name, *title, *pitch, *heading, *summary, *problems, *load;
    GtkAdjustment *lines;
    GMenu *standard_menu;
    TapeStrip *strip;
    FormPreview *preview;

    /* The machine, as last seen. */
    const char *model;
    PrinterFigures figures;
    PrinterSetup setup;
    GArray *library;
    GBytes *last_page;
    bool plain;

    CarriageTape tape;
    CarriageTape kept;        /* the tape as it was opened, saved or loaded: closing loses nothing while it is that */
    GArray *undo, *redo;      /* of CarriageTape */
    const void *last_control; /* a run of changes with one field is undone as one */
    int row;                  /* in the list: 0 for the printer's tape, then the library's; -1 for none */
    bool showing;             /* widgets are being set from the tape, not by the user */
};

G_DEFINE_FINAL_TYPE(TapeEditor, tape_editor, tool_window_get_type())

static bool same_tape(const CarriageTape *a, const CarriageTape *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

static const char *address_of(TapeEditor *editor)
{
    return tool_window_argument(UI_TOOL_WINDOW(editor));
}

/* The row of the library's tape with that name, or -1. */
static int row_named(TapeEditor *editor, const char *name)
{
    for (unsigned i = 0; i < editor->library->len; i++)
        if (g_str_equal(g_array_index(editor->library, CarriageTape, i).name, name))
            return (int)i + 1;
    return -1;
}

/* Showing the tape */

static void add_problem(GString *problems, const char *format, ...) G_GNUC_PRINTF(2, 3);
static void add_problem(GString *problems, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_append(problems, problems->len ? "\n" : "");
    g_string_append_vprintf(problems, format, arguments);
    va_end(arguments);
}

static void show_preview(TapeEditor *editor, GString *problems)
{
    Paper paper;
    uint16_t missing = printer_preview(editor->last_page, &editor->tape, &paper);
    paper.plain = editor->plain;
    if (missing)
        add_problem(problems, _("The last page printed skips to channel %d, which has no hole."),
                    __builtin_ffs(missing));
    else if (paper_printed_pages(&paper) > 1)
        add_problem(problems,
                    ngettext("The last page printed would run over %u form.",
                             "The last page printed would run over %u forms.", paper_printed_pages(&paper)),
                    paper_printed_pages(&paper));
    form_preview_show(editor->preview, &paper);
}

static void show_problems(TapeEditor *editor)
{
    GtkWidget *widget = GTK_WIDGET(editor);
    g_autoptr(GString) problems = g_string_new(NULL);
    g_autoptr(GError) unloadable = NULL;
    g_autoptr(GError) unsavable = NULL;
    gtk_widget_action_set_enabled(widget, "tape.load",
                                  printer_takes_tape(&editor->figures, &editor->tape, &unloadable));
    gtk_widget_action_set_enabled(widget, "tape.save", carriage_library_takes(&editor->tape, &unsavable));
    if (unloadable)
        add_problem(problems, _("The %s cannot take it: %s."), editor->model, unloadable->message);
    if (unsavable)
        add_problem(problems, _("It cannot be saved: %s."), unsavable->message);
    show_preview(editor, problems);
    gtk_label_set_text(GTK_LABEL(editor->problems), problems->str);
    gtk_widget_set_visible(editor->problems, problems->len > 0);
}

static void show_fields(TapeEditor *editor)
{
    const CarriageTape *tape = &editor->tape;
    editor->showing = true;
    if (editor->last_control != editor->name)
        gtk_editable_set_text(GTK_EDITABLE(editor->name), tape->name);
    if (editor->last_control != editor->title)
        gtk_editable_set_text(GTK_EDITABLE(editor->title), tape->title);
    gtk_adjustment_set_value(editor->lines, tape->lines);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(editor->pitch), tape->lines_per_inch == 8);
    side_list_select(editor->list, editor->row);
    editor->showing = false;
}

static void show_tape(TapeEditor *editor)
{
    const CarriageTape *tape = &editor->tape;
    int faulty_line = 0;
    printer_tape_misfit(&editor->figures, tape, &faulty_line);
    tape_strip_show(editor->strip, tape, faulty_line);
    show_fields(editor);
    show_problems(editor);
    int holes = carriage_tape_hole_count(tape);
    g_autofree char *summary =
        g_strdup_printf(ngettext("%d lines · %d lines/inch · %.4g in · %d hole",
                                 "%d lines · %d lines/inch · %.4g in · %d holes", holes),
                        tape->lines, tape->lines_per_inch, (double)tape->lines / tape->lines_per_inch, holes);
    gtk_label_set_text(GTK_LABEL(editor->summary), summary);
    g_autofree char *title = g_strdup_printf(_("Carriage tapes · %s %s%s"), *tape->name ? tape->name : _("Unnamed"),
                                             tape->title, same_tape(tape, &editor->kept) ? "" : " •");
    gtk_window_set_title(GTK_WINDOW(editor), title);
    gtk_widget_action_set_enabled(GTK_WIDGET(editor), "tape.undo", editor->undo->len > 0);
    gtk_widget_action_set_enabled(GTK_WIDGET(editor), "tape.redo", editor->redo->len > 0);
    gtk_widget_action_set_enabled(GTK_WIDGET(editor), "tape.delete", editor->row > 0);
}

static void show_row(TapeEditor *editor, int row, const char *heading, const CarriageTape *tape, const char *unnamed)
{
    g_autofree char *title = g_strdup_printf("%s  %s", tape->name, tape->title);
    side_list_set_row(editor->list, row, heading, *tape->name || *tape->title ? g_strchug(title) : unnamed, "");
}

static void show_list(TapeEditor *editor)
{
    g_autofree char *printer = g_strdup_printf(_("In printer %s"), address_of(editor));
    g_autofree char *diskette = g_strdup_printf(_("Diskette · %u of %d"), editor->library->len, CARRIAGE_LIBRARY_TAPES);
    editor->showing = true;
    show_row(editor, 0, printer, &editor->setup.tape,
             editor->setup.from_operator ? _("Unnamed") : _("Program's buffer"));
    for (unsigned i = 0; i < editor->library->len; i++)
        show_row(editor, (int)i + 1, i ? NULL : diskette, &g_array_index(editor->library, CarriageTape, i), "");
    side_list_truncate(editor->list, (int)editor->library->len + 1);
    editor->showing = false;
}

/* Editing */

static void change_tape(TapeEditor *editor, const CarriageTape *tape, const void *control)
{
    if (editor->showing || same_tape(tape, &editor->tape))
        return;
    if (!control || control != editor->last_control)
        g_array_append_val(editor->undo, editor->tape);
    g_array_set_size(editor->redo, 0);
    editor->last_control = control;
    editor->tape = *tape;
    show_tape(editor);
}

/* Work that has not been saved can be got back with Undo. */
static void open_tape(TapeEditor *editor, const CarriageTape *tape, int row)
{
    if (!same_tape(&editor->tape, &editor->kept))
        notice_show(GTK_WIDGET(editor), _("The tape that you were editing is not saved. Undo brings it back."));
    editor->row = row;
    editor->kept = *tape;
    change_tape(editor, tape, NULL);
    show_tape(editor);
}

static void row_selected(TapeEditor *editor, GtkListBoxRow *selected)
{
    int row = selected ? gtk_list_box_row_get_index(selected) : -1;
    if (!editor->showing && row >= 0 && row != editor->row)
        open_tape(editor, row ? &g_array_index(editor->library, CarriageTape, row - 1) : &editor->setup.tape, row);
}

static void hole_toggled(TapeEditor *editor, int line, int channel)
{
    CarriageTape tape = editor->tape;
    tape.holes[line - 1] ^= carriage_hole(channel);
    change_tape(editor, &tape, NULL);
}

static void field_changed(TapeEditor *editor, const void *control)
{
    CarriageTape tape = editor->tape;
    carriage_tape_set_name(&tape, gtk_editable_get_text(GTK_EDITABLE(editor->name)),
                           gtk_editable_get_text(GTK_EDITABLE(editor->title)), NULL);
    carriage_tape_set_length(&tape, (int)gtk_adjustment_get_value(editor->lines));
    tape.lines_per_inch = gtk_drop_down_get_selected(GTK_DROP_DOWN(editor->pitch)) ? 8 : 6;
    change_tape(editor, &tape, control);
}

static void step_history(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TapeEditor *editor = UI_TAPE_EDITOR(widget);
    bool undoing = g_str_has_suffix(action, "undo");
    GArray *from = undoing ? editor->undo : editor->redo;
    g_array_append_val(undoing ? editor->redo : editor->undo, editor->tape);
    editor->tape = g_array_index(from, CarriageTape, from->len - 1);
    g_array_set_size(from, from->len - 1);
    editor->last_control = NULL;
    if (!g_str_equal(editor->tape.name, editor->kept.name))
        editor->row = row_named(editor, editor->tape.name);
    show_tape(editor);
}

static void new_tape(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TapeEditor *editor = UI_TAPE_EDITOR(widget);
    CarriageTape tape = {.lines = editor->tape.lines, .lines_per_inch = editor->tape.lines_per_inch};
    for (int number = 1; !*tape.name || row_named(editor, tape.name) > 0; number++)
        g_snprintf(tape.name, sizeof tape.name, "%02d", number);
    open_tape(editor, &tape, -1);
    gtk_widget_grab_focus(GTK_WIDGET(editor->strip));
}

static void open_standard(GtkWidget *widget, const char *action, GVariant *index)
{
    CarriageTape tape;
    if (carriage_tape_standard(&tape, g_variant_get_uint32(index)))
        open_tape(UI_TAPE_EDITOR(widget), &tape, -1);
}

/* The diskette and the printer */

static void tape_sent(GtkWidget *widget, const GError *error, void *message)
{
    TapeEditor *editor = UI_TAPE_EDITOR(widget);
    notice_show(widget, error ? error->message : message);
    if (error)
        return;
    editor->kept = editor->tape;
    show_tape(editor);
}

static void send_tape(TapeEditor *editor, const char *command, const char *message)
{
    g_autofree char *words = carriage_tape_format(&editor->tape, CARRIAGE_WORDS);
    machine_link_send_then(tool_window_link(UI_TOOL_WINDOW(editor)), GTK_WIDGET(editor),
                           WORDS("unit", address_of(editor), command, words), tape_sent, (void *)message);
}

static void load(GtkWidget *widget, const char *action, GVariant *parameter)
{
    send_tape(UI_TAPE_EDITOR(widget), "tape", _("The tape is in the printer."));
}

static void save_answered(GtkWidget *widget, int answer, void *data)
{
    TapeEditor *editor = UI_TAPE_EDITOR(widget);
    if (answer != 1)
        return;
    editor->row = MAX(row_named(editor, editor->tape.name), -1);
    send_tape(editor, "store-tape", _("The tape is on the diskette."));
}

static void save(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TapeEditor *editor = UI_TAPE_EDITOR(widget);
    int namesake = row_named(editor, editor->tape.name);
    g_autofree char *heading = g_strdup_printf(_("Replace the tape %s?"), editor->tape.name);
    Question question = {heading, _("The diskette already has a tape of that name."),
                         WORDS(_("_Cancel"), _("_Replace")), 1};
    if (namesake > 0 && namesake != editor->row)
        ask(widget, &question, save_answered, NULL);
    else
        save_answered(widget, 1, NULL);
}

/* The tape stays in the editor, so that Save puts it back. */
static void delete_tape(GtkWidget *widget, const char *action, GVariant *parameter)
{
    TapeEditor *editor = UI_TAPE_EDITOR(widget);
    const char *name = g_array_index(editor->library, CarriageTape, editor->row - 1).name;
    tool_window_send(UI_TOOL_WINDOW(editor), WORDS("unit", address_of(editor), "delete-tape", name));
    notice_show(widget, _("The tape is off the diskette. Save puts it back."));
}

/* Files and the clipboard */

static void import_from(GtkWidget *widget, const char *path, void *data)
{
    g_autoptr(GError) error = NULL;
    CarriageTape tape;
    if (carriage_tape_read(&tape, path, &error))
        open_tape(UI_TAPE_EDITOR(widget), &tape, -1);
    else
        tell(widget, _("The tape was not imported"), error->message);
}

static void export_to(GtkWidget *widget, const char *path, void *data)
{
    g_autoptr(GError) error = NULL;
    if (carriage_tape_write(&UI_TAPE_EDITOR(widget)->tape, path, &error))
        tape_sent(widget, NULL, (void *)_("The tape is exported."));
    else
        tell(widget, _("The tape was not exported"), error->message);
}

static void mount_diskette(GtkWidget *widget, const char *path, void *data)
{
    tool_window_send(UI_TOOL_WINDOW(widget), WORDS("mount", address_of(UI_TAPE_EDITOR(widget)), path, "as=diskette"));
}

static void import(GtkWidget *widget, const char *action, GVariant *parameter)
{
    choose_file(widget, &(FileRequest){_("Import a Carriage Tape")}, import_from, NULL);
}

static void export(GtkWidget *widget, const char *action, GVariant *extension)
{
    const char *name = UI_TAPE_EDITOR(widget)->tape.name;
    g_autofree char *file = g_strconcat(*name ? name : "tape", g_variant_get_string(extension, NULL), NULL);
    choose_file(widget, &(FileRequest){_("Export the Carriage Tape"), .save_as = g_strdelimit(file, "/", '_')},
                export_to, NULL);
}

static void choose_diskette(GtkWidget *widget, const char *action, GVariant *parameter)
{
    choose_file(widget, &(FileRequest){_("Choose the Diskette for Mode F's Copy Function")}, mount_diskette, NULL);
}

static void copy_list(GtkWidget *widget, const char *action, GVariant *notation)
{
    bool pairs = g_str_equal(g_variant_get_string(notation, NULL), "fcb");
    g_autofree char *list = carriage_tape_format(&UI_TAPE_EDITOR(widget)->tape, pairs ? CARRIAGE_FCB : CARRIAGE_CCTAPE);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), list);
    notice_show(widget, list);
}

static void pasted(GObject *clipboard, GAsyncResult *result, void *data)
{
    g_autoptr(GtkWidget) widget = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    g_autoptr(GError) error = NULL;
    CarriageTape tape;
    if (!gtk_widget_get_realized(widget))
        return;
    if (carriage_tape_pick_out(&tape, text ? text : "", &error))
        open_tape(UI_TAPE_EDITOR(widget), &tape, -1);
    else
        tell(widget, _("The clipboard has no carriage tape"), error->message);
}

static void paste_list(GtkWidget *widget, const char *action, GVariant *parameter)
{
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(widget), NULL, pasted, g_object_ref(widget));
}

/* Following the machine */

static void take_library(TapeEditor *editor, GArray *library)
{
    g_autofree char *chosen = g_strdup(
        editor->row > 0 ? g_array_index(editor->library, CarriageTape, editor->row - 1).name : editor->tape.name);
    g_array_unref(editor->library);
    editor->library = g_array_ref(library);
    if (editor->row != 0)
        editor->row = row_named(editor, chosen);
}

/* A tape that has not been edited follows what a program or mode F does to it. */
static void follow_row(TapeEditor *editor)
{
    if (editor->row < 0 || !same_tape(&editor->tape, &editor->kept))
        return;
    editor->tape = editor->row ? g_array_index(editor->library, CarriageTape, editor->row - 1) : editor->setup.tape;
    editor->kept = editor->tape;
    editor->last_control = NULL;
}

static bool refresh(ToolWindow *tool, Workstation *workstation)
{
    TapeEditor *editor = UI_TAPE_EDITOR(tool);
    Device *device = tool_window_device(tool, workstation);
    const Printer *printer = printer_of(device);
    if (!printer)
        return false;
    g_autoptr(GArray) library = carriage_library_tapes(&device->installation->diskette);
    g_autoptr(GBytes) last_page = printer_last_page(printer);
    bool restocked =
        library->len != editor->library->len ||
        (library->len && memcmp(library->data, editor->library->data, library->len * sizeof(CarriageTape)) != 0);
    bool reloaded = !same_tape(&printer->setup.tape, &editor->setup.tape);
    if (!restocked && !reloaded && g_bytes_equal(last_page, editor->last_page) && editor->plain == printer->paper.plain)
        return true;

    g_autofree char *load_label = g_strdup_printf(_("_Load into %s"), address_of(editor));
    gtk_button_set_label(GTK_BUTTON(editor->load), load_label);
    editor->model = device->class->type;
    editor->figures = printer->figures;
    editor->setup = printer->setup;
    editor->plain = printer->paper.plain;
    g_bytes_unref(editor->last_page);
    editor->last_page = g_steal_pointer(&last_page);
    if (restocked)
        take_library(editor, library);
    if (editor->row ? restocked : reloaded)
        follow_row(editor);
    show_list(editor);
    show_tape(editor);
    return true;
}

/* The window */

static void close_answered(GtkWidget *widget, int answer, void *data)
{
    if (answer == 1)
        gtk_window_destroy(GTK_WINDOW(widget));
}

static gboolean close_request(GtkWindow *window)
{
    TapeEditor *editor = UI_TAPE_EDITOR(window);
    Question question = {_("Close without saving the tape?"),
                         _("Your changes are not on the diskette or in the printer."),
                         WORDS(_("_Cancel"), _("_Discard")), .destructive = 1};
    if (same_tape(&editor->tape, &editor->kept))
        return GTK_WINDOW_CLASS(tape_editor_parent_class)->close_request(window);
    ask(GTK_WIDGET(window), &question, close_answered, NULL);
    return GDK_EVENT_STOP;
}

static void finalize(GObject *object)
{
    TapeEditor *editor = UI_TAPE_EDITOR(object);
    g_array_unref(editor->library);
    g_array_unref(editor->undo);
    g_array_unref(editor->redo);
    g_bytes_unref(editor->last_page);
    G_OBJECT_CLASS(tape_editor_parent_class)->finalize(object);
}

static void install_actions(GtkWidgetClass *class)
{
    gtk_widget_class_install_action(class, "tape.undo", NULL, step_history);
    gtk_widget_class_install_action(class, "tape.redo", NULL, step_history);
    gtk_widget_class_install_action(class, "tape.new", NULL, new_tape);
    gtk_widget_class_install_action(class, "tape.standard", "u", open_standard);
    gtk_widget_class_install_action(class, "tape.save", NULL, save);
    gtk_widget_class_install_action(class, "tape.delete", NULL, delete_tape);
    gtk_widget_class_install_action(class, "tape.load", NULL, load);
    gtk_widget_class_install_action(class, "tape.import", NULL, import);
    gtk_widget_class_install_action(class, "tape.export", "s", export);
    gtk_widget_class_install_action(class, "tape.copy", "s", copy_list);
    gtk_widget_class_install_action(class, "tape.paste", NULL, paste_list);
    gtk_widget_class_install_action(class, "tape.diskette", NULL, choose_diskette);
}

static void tape_editor_class_init(TapeEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WINDOW_CLASS(class)->close_request = close_request;
    UI_TOOL_WINDOW_CLASS(class)->refresh = refresh;
    g_type_ensure(tape_strip_get_type());
    g_type_ensure(form_preview_get_type());
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/tape_editor.ui");
    gtk_widget_class_bind_template_child(widget_class, TapeEditor, list);
    gtk_widget_class_bind_template_child(widget_class, TapeEditor, name);
    gtk_widget_class_bind_template_child(widget_class, TapeEditor, title);
    gtk_widget_class_bind_template_child(widget_class, TapeEditor, pitch);
    gtk_widget_class_bind_template_child(widget_class, TapeEditor, heading);
    gtk_widget_class_bind_template_child(widget_class, TapeEditor, summary);
    gtk_widget_class_bind_template_child(widget_class, TapeEditor, problems);
    gtk_widget_class_bind_template_child(widget_class, TapeEditor, load);
    gtk_widget_class_bind_template_child(widget_class, TapeEditor, lines);
    gtk_widget_class_bind_template_child(widget_class, TapeEditor, standard_menu);
    gtk_widget_class_bind_template_child(widget_class, TapeEditor, strip);
    gtk_widget_class_bind_template_child(widget_class, TapeEditor, preview);
    gtk_widget_class_bind_template_callback(widget_class, row_selected);
    gtk_widget_class_bind_template_callback(widget_class, hole_toggled);
    gtk_widget_class_bind_template_callback(widget_class, field_changed);
    install_actions(widget_class);
}

static void tape_editor_init(TapeEditor *editor)
{
    editor->library = g_array_new(false, false, sizeof(CarriageTape));
    editor->undo = g_array_new(false, false, sizeof(CarriageTape));
    editor->redo = g_array_new(false, false, sizeof(CarriageTape));
    editor->last_page = g_bytes_new(NULL, 0);
    editor->showing = true; /* until the first look at the machine */
    carriage_tape_standard(&editor->tape, 0);
    editor->kept = editor->tape;
    gtk_widget_init_template(GTK_WIDGET(editor));
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(editor->heading), tape_strip_draw_heading, NULL, NULL);
    gtk_window_set_focus(GTK_WINDOW(editor), GTK_WIDGET(editor->strip));
    CarriageTape tape;
    for (unsigned index = 0; carriage_tape_standard(&tape, index); index++) {
        g_autofree char *action = g_strdup_printf("tape.standard(uint32 %u)", index);
        g_menu_append(editor->standard_menu, tape.title, action);
    }
    static const char *const later[] = {"tape.undo", "tape.redo", "tape.delete"};
    for (size_t i = 0; i < G_N_ELEMENTS(later); i++)
        gtk_widget_action_set_enabled(GTK_WIDGET(editor), later[i], false);
}
