#include "forms/deck_editor.h"

#include <glib/gi18n.h>

/* All of the text is checked at each keystroke. */
enum { MOST_EDITED_CARDS = 20000 };

struct _DeckEditor {
    GtkBox parent;
    GtkWidget *text, *ruler, *position, *problem;
    GtkTextBuffer *buffer;
    Pile pile;
    CodePage page;
};

G_DEFINE_FINAL_TYPE(DeckEditor, deck_editor, GTK_TYPE_BOX)

const Pile *deck_editor_pile(DeckEditor *editor)
{
    return &editor->pile;
}

char *deck_editor_text(DeckEditor *editor)
{
    char *text = NULL;
    g_object_get(editor->buffer, "text", &text, NULL);
    return text;
}

bool deck_editor_modified(DeckEditor *editor)
{
    return gtk_text_buffer_get_modified(editor->buffer);
}

static void show_position(DeckEditor *editor)
{
    GtkTextIter cursor;
    gtk_text_buffer_get_iter_at_mark(editor->buffer, &cursor, gtk_text_buffer_get_insert(editor->buffer));
    g_autofree char *text =
        g_strdup_printf(_("%s · card %d, column %d"), editor->pile.deck.name, gtk_text_iter_get_line(&cursor) + 1,
                        gtk_text_iter_get_line_offset(&cursor) + 1);
    gtk_label_set_text(GTK_LABEL(editor->position), text);
}

static void check_text(DeckEditor *editor)
{
    g_autofree char *text = deck_editor_text(editor);
    g_autoptr(GError) error = NULL;
    g_auto(Deck) deck = {0};
    bool sound = deck_init_text(&deck, "", text, editor->pile.deck.columns, &editor->page, &error);
    if (!sound) {
        g_auto(GStrv) parts = g_strsplit(error->message, ":", 3);
        g_autofree char *problem = g_strdup_printf(_("Card %s, column %s:%s."), parts[0], parts[1], parts[2]);
        gtk_label_set_text(GTK_LABEL(editor->problem), problem);
    }
    gtk_widget_set_visible(editor->problem, !sound);
    gtk_widget_action_set_enabled(GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(editor))), "deck.apply", sound);
}

bool deck_editor_open(DeckEditor *editor, const Pile *pile, const CodePage *page, GError **error)
{
    if (pile_count(pile) > MOST_EDITED_CARDS)
        return fail(error, _("A deck of more than %d cards is too long to edit here."), MOST_EDITED_CARDS);
    g_autoptr(GString) text = g_string_new(NULL);
    int misfit = deck_encode(&pile->deck, &(DeckOptions){DECK_TEXT, pile->deck.columns, page}, text);
    if (misfit >= 0)
        return fail(error, _("Card %d is not text, so the deck cannot be edited here."), misfit + 1);
    pile_clear(&editor->pile);
    pile_copy(&editor->pile, pile);
    editor->page = *page;

    g_autofree char *ruler = column_ruler(pile->deck.columns);
    gtk_label_set_text(GTK_LABEL(editor->ruler), ruler);
    gtk_text_buffer_set_text(editor->buffer, text->str, (int)text->len);
    gtk_text_buffer_set_modified(editor->buffer, false);
    GtkTextIter start;
    gtk_text_buffer_get_start_iter(editor->buffer, &start);
    gtk_text_buffer_place_cursor(editor->buffer, &start);
    return true;
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(UI_DECK_EDITOR(widget)->text);
}

static void finalize(GObject *object)
{
    pile_clear(&UI_DECK_EDITOR(object)->pile);
    G_OBJECT_CLASS(deck_editor_parent_class)->finalize(object);
}

static void deck_editor_class_init(DeckEditorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    widget_class->grab_focus = grab_focus;
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/deck_editor.ui");
    gtk_widget_class_bind_template_child(widget_class, DeckEditor, text);
    gtk_widget_class_bind_template_child(widget_class, DeckEditor, ruler);
    gtk_widget_class_bind_template_child(widget_class, DeckEditor, position);
    gtk_widget_class_bind_template_child(widget_class, DeckEditor, problem);
    gtk_widget_class_bind_template_child(widget_class, DeckEditor, buffer);
    gtk_widget_class_bind_template_callback(widget_class, show_position);
    gtk_widget_class_bind_template_callback(widget_class, check_text);
}

static void deck_editor_init(DeckEditor *editor)
{
    gtk_widget_init_template(GTK_WIDGET(editor));
    gtk_text_view_set_gutter(GTK_TEXT_VIEW(editor->text), GTK_TEXT_WINDOW_TOP, editor->ruler);
}
