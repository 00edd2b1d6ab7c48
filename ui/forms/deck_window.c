#include "forms/deck_window.h"

#include "common/dialogs.h"
#include "common/notice_bar.h"
#include "forms/card_list.h"
#include "forms/card_view.h"
#include "forms/deck_editor.h"
#include "forms/deck_request.h"
#include "forms/side_list.h"

#include <glib/gi18n.h>

#define BLANK_CARDS "500"

struct _DeckWindow {
    ToolWindow parent;
    GtkListBox *list;
    GtkWidget *pages, *ruler, *deck_buttons, *stacker_buttons, *status;
    GtkSingleSelection *selection;
    GMenu *hopper_menu;
    CardList *cards;
    CardView *card;
    DeckEditor *editor;

    /* The machine, as last seen. */
    int64_t changes;
    CardFigures figures;
    CodePage unit_page;
    GArray *piles;
    char *hoppers; /* those that the menu lists */

    CodePage page; /* of the pile on show */
    bool showing;  /* the list is being set from the machine, not by the user */
};

G_DEFINE_FINAL_TYPE(DeckWindow, deck_window, tool_window_get_type())

static const Pile *chosen_pile(void *window)
{
    return card_list_pile(UI_DECK_WINDOW(window)->cards);
}

static const char *address_of(void *window)
{
    return tool_window_argument(window);
}

static char *number_of(void *window)
{
    return g_strdup_printf("%d", chosen_pile(window)->index + 1);
}

/* Showing a pile */

static void show_card(DeckWindow *window)
{
    unsigned position = gtk_single_selection_get_selected(window->selection);
    bool chosen = position < (unsigned)pile_count(chosen_pile(window));
    Card card;
    if (chosen)
        pile_card(chosen_pile(window), (int)position, &card);
    card_view_show(window->card, chosen ? &card : NULL, &window->figures, &window->page);
}

static void enable_actions(DeckWindow *window, const Pile *pile)
{
    bool any = pile_count(pile) > 0;
    const struct {
        const char *name;
        bool enabled;
    } actions[] = {
        {"deck.add", pile->kind == PILE_DECK},
        {"deck.blanks", pile->kind == PILE_DECK},
        {"deck.earlier", pile->place > 0},
        {"deck.later", pile->place + 1 < pile->neighbours},
        {"deck.remove", pile->neighbours > 0},
        {"deck.edit", pile->neighbours > 0},
        {"deck.save", any},
        {"deck.empty", any && pile->kind == PILE_STACKER},
        {"deck.refeed", any && pile->kind == PILE_STACKER},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_action_set_enabled(GTK_WIDGET(window), actions[i].name, actions[i].enabled);
    gtk_widget_set_visible(window->deck_buttons, pile->kind == PILE_DECK);
    gtk_widget_set_visible(window->stacker_buttons, pile->kind == PILE_STACKER);
}

static void show_pile(DeckWindow *window, int row)
{
    const Pile *pile = &g_array_index(window->piles, Pile, row);
    const char *page = pile->deck.cards ? code_page_names[pile->deck.code_page] : window->unit_page.name;
    if (window->page.name != page && !code_page_init(&window->page, page, NULL))
        window->page = window->unit_page;
    card_list_show(window->cards, pile, window->figures.columns, &window->page);
    show_card(window);
    enable_actions(window, pile);
}

static void row_selected(DeckWindow *window, GtkListBoxRow *row)
{
    if (row && !window->showing)
        show_pile(window, gtk_list_box_row_get_index(row));
}

/* The list of piles */

static const char *heading_of(const DeckWindow *window, const Pile *pile)
{
    if (pile->kind != PILE_DECK)
        return pile->index ? NULL : pile->kind == PILE_STATION ? _("Card path") : _("Stackers");
    if (pile->place)
        return NULL;
    return window->figures.feeds == 1 ? _("Hopper") : pile->index ? _("Secondary hopper") : _("Primary hopper");
}

static char *title_of(const DeckWindow *window, const Pile *pile)
{
    if (pile->kind == PILE_STACKER)
        return g_strdup_printf(_("Stacker %d"), pile->index + 1);
    if (pile->kind == PILE_DECK)
        return g_strdup(pile->deck.cards ? pile->deck.name : _("Empty"));
    char *title = g_strdup(window->figures.stations[pile->index]);
    title[0] = g_ascii_toupper(title[0]);
    return title;
}

/* A deck stays chosen wherever it moves; when it has gone, its hopper's first takes over. */
static int row_of(const DeckWindow *window, const Pile *wanted)
{
    int row = -1;
    for (int i = 0; i < (int)window->piles->len; i++) {
        const Pile *pile = &g_array_index(window->piles, Pile, i);
        if (pile->kind == wanted->kind && pile->index == wanted->index &&
            (row < 0 || pile->deck.cards == wanted->deck.cards))
            row = i;
    }
    return MAX(row, 0);
}

static void show_piles(DeckWindow *window)
{
    window->showing = true;
    for (unsigned i = 0; i < window->piles->len; i++) {
        const Pile *pile = &g_array_index(window->piles, Pile, i);
        g_autofree char *title = title_of(window, pile);
        g_autofree char *count = pile_count(pile) ? g_strdup_printf("%d", pile_count(pile)) : g_strdup("");
        side_list_set_row(window->list, (int)i, heading_of(window, pile), title, count);
    }
    side_list_truncate(window->list, (int)window->piles->len);
    int row = row_of(window, chosen_pile(window));
    side_list_select(window->list, row);
    window->showing = false;
    show_pile(window, row);
}

/* Each line is an action and then its label. The menu is rebuilt only when they change, as it may be open. */
static void list_hoppers(DeckWindow *window, const Installation *installation)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    GPtrArray *devices = device_list(installation);
    for (unsigned i = 0; i < devices->len; i++) {
        const Device *device = devices->pdata[i];
        const CardUnit *unit = card_unit_of(devices->pdata[i]);
        for (int feed = 0; unit && unit->figures->columns == window->figures.columns && feed < unit->figures->feeds;
             feed++)
            g_string_append_printf(lines, "deck.refeed(('%03X','%d'))\n%03X %s%s\n", device->address, feed + 1,
                                   device->address, device->class->title,
                                   unit->figures->feeds == 1 ? ""
                                   : feed                    ? _(", secondary")
                                                             : _(", primary"));
    }
    if (g_strcmp0(lines->str, window->hoppers) == 0)
        return;
    g_free(window->hoppers);
    window->hoppers = g_strdup(lines->str);
    g_menu_remove_all(window->hopper_menu);
    g_auto(GStrv) words = g_strsplit(lines->str, "\n", -1);
    for (char **word = words; word[0] && word[1]; word += 2)
        g_menu_append(window->hopper_menu, word[1], word[0]);
}

static void show_unit(DeckWindow *window, const Device *device)
{
    DeviceView view = {0};
    device->class->view(device, &view);
    gtk_label_set_text(GTK_LABEL(window->status), view.detail);
    g_autofree char *title = g_strdup_printf(_("Cards · %03X %s"), device->address, device->class->title);
    gtk_window_set_title(GTK_WINDOW(window), title);
    g_autofree char *scale = column_ruler(window->figures.columns);
    g_autofree char *ruler = g_strdup_printf("%*s%s", CARD_LIST_INDENT, "", scale);
    gtk_label_set_text(GTK_LABEL(window->ruler), ruler);
}

static bool refresh(ToolWindow *tool, Workstation *workstation)
{
    DeckWindow *window = UI_DECK_WINDOW(tool);
    Device *device = tool_window_device(tool, workstation);
    const CardUnit *unit = card_unit_of(device);
    if (!unit)
        return false;
    window->figures = *unit->figures;
    show_unit(window, device);
    list_hoppers(window, device->installation);
    if (window->piles && window->changes == unit->changes)
        return true;
    window->changes = unit->changes;
    window->unit_page = unit->page;
    g_clear_pointer(&window->piles, g_array_unref);
    window->piles = piles_of(unit);
    show_piles(window);
    return true;
}

/* Decks */

static void add_from(GtkWidget *widget, const char *path, void *feed)
{
    g_autofree char *option = g_strdup_printf("hopper=%d", GPOINTER_TO_INT(feed) + 1);
    tool_window_send(UI_TOOL_WINDOW(widget), WORDS("mount", address_of(widget), path, option));
}

static void add_deck(GtkWidget *widget, const char *action, GVariant *parameter)
{
    choose_file(widget, &(FileRequest){_("Add a Deck")}, add_from, GINT_TO_POINTER(chosen_pile(widget)->index));
}

static void add_blanks(GtkWidget *widget, const char *action, GVariant *parameter)
{
    g_autofree char *feed = number_of(widget);
    tool_window_send(UI_TOOL_WINDOW(widget), WORDS("unit", address_of(widget), "blanks", feed, BLANK_CARDS));
}

static void move_deck(GtkWidget *widget, const char *action, GVariant *parameter)
{
    deck_request_move(UI_TOOL_WINDOW(widget), chosen_pile(widget), g_str_has_suffix(action, "earlier") ? -1 : 1);
}

static void remove_deck(GtkWidget *widget, const char *action, GVariant *parameter)
{
    deck_request_remove(UI_TOOL_WINDOW(widget), chosen_pile(widget));
}

static bool editing(DeckWindow *window)
{
    return gtk_stack_get_visible_child(GTK_STACK(window->pages)) == GTK_WIDGET(window->editor);
}

static void set_editing(DeckWindow *window, bool wanted)
{
    gtk_stack_set_visible_child_name(GTK_STACK(window->pages), wanted ? "editor" : "cards");
    gtk_widget_set_sensitive(GTK_WIDGET(window->list), !wanted);
    gtk_widget_grab_focus(wanted ? GTK_WIDGET(window->editor)
                                 : GTK_WIDGET(gtk_list_box_get_selected_row(window->list)));
}

static void edit_deck(GtkWidget *widget, const char *action, GVariant *parameter)
{
    DeckWindow *window = UI_DECK_WINDOW(widget);
    g_autoptr(GError) error = NULL;
    if (deck_editor_open(window->editor, chosen_pile(window), &window->page, &error))
        set_editing(window, true);
    else
        notice_show(widget, error->message);
}

static void edit_applied(GtkWidget *widget, const GError *error, void *data)
{
    notice_show(widget,
                error ? error->message : _("The deck in the hopper is changed. Its file is not: Save As writes one."));
    if (!error)
        set_editing(UI_DECK_WINDOW(widget), false);
}

static void apply_edit(GtkWidget *widget, const char *action, GVariant *parameter)
{
    DeckEditor *editor = UI_DECK_WINDOW(widget)->editor;
    g_autofree char *text = deck_editor_text(editor);
    deck_request_replace(UI_TOOL_WINDOW(widget), deck_editor_pile(editor), text, edit_applied);
}

static void cancel_edit(GtkWidget *widget, const char *action, GVariant *parameter)
{
    set_editing(UI_DECK_WINDOW(widget), false);
}

/* Saving, and stackers */

typedef struct {
    Deck deck;
    CodePage page;
    char *path;
} Saving;

static void saving_free(void *data)
{
    Saving *saving = data;
    deck_clear(&saving->deck);
    g_free(saving->path);
    g_free(saving);
}

static bool write_deck(Workstation *workstation, void *data, GError **error)
{
    const Saving *saving = data;
    return record_units_spare(machine_installation(workstation_machine(workstation)), saving->path, error) &&
           deck_write(&saving->deck, 1, saving->path, &saving->page, error);
}

static void saved(GtkWidget *widget, const GError *error, void *data)
{
    if (error)
        tell(widget, _("The cards were not saved"), error->message);
    else
        notice_show(widget, _("The cards are saved."));
}

static void save_to(GtkWidget *widget, const char *path, void *data)
{
    if (pile_count(chosen_pile(widget)) == 0) {
        notice_show(widget, _("The cards have gone meanwhile."));
        return;
    }
    Saving *saving = g_new0(Saving, 1);
    saving->page = UI_DECK_WINDOW(widget)->page;
    saving->path = g_strdup(path);
    pile_to_deck(chosen_pile(widget), &saving->page, &saving->deck);
    machine_link_call(tool_window_link(UI_TOOL_WINDOW(widget)), widget, write_deck, saved, saving, saving_free);
}

static void save_pile(GtkWidget *widget, const char *action, GVariant *parameter)
{
    const char *name = chosen_pile(widget)->deck.name;
    choose_file(widget, &(FileRequest){_("Save the Cards"), .save_as = name ? name : "punched.cards"}, save_to, NULL);
}

static void refeed(GtkWidget *widget, const char *action, GVariant *target)
{
    const char *address = NULL, *feed = NULL;
    g_variant_get(target, "(&s&s)", &address, &feed);
    g_autofree char *stacker = number_of(widget);
    tool_window_send(UI_TOOL_WINDOW(widget), WORDS("unit", address_of(widget), "refeed", stacker, address, feed));
}

static void empty_answered(GtkWidget *widget, int answer, void *data)
{
    g_autofree char *stacker = number_of(widget);
    if (answer == 1)
        tool_window_send(UI_TOOL_WINDOW(widget), WORDS("unit", address_of(widget), "empty", stacker));
}

static void empty_stacker(GtkWidget *widget, const char *action, GVariant *parameter)
{
    Question question = {_("Empty the stacker?"), _("Cards that are in no file are lost."),
                         WORDS(_("_Cancel"), _("_Empty")), 1};
    if (UI_DECK_WINDOW(widget)->figures.punches)
        ask(widget, &question, empty_answered, NULL);
    else
        empty_answered(widget, 1, NULL);
}

/* The window */

static gboolean close_request(GtkWindow *widget)
{
    DeckWindow *window = UI_DECK_WINDOW(widget);
    if (!editing(window) || !deck_editor_modified(window->editor))
        return GTK_WINDOW_CLASS(deck_window_parent_class)->close_request(widget);
    notice_show(GTK_WIDGET(window), _("Apply or cancel your changes to the deck first."));
    return GDK_EVENT_STOP;
}

static void dispose(GObject *object)
{
    DeckWindow *window = UI_DECK_WINDOW(object);
    window->showing = true;
    if (window->selection)
        g_signal_handlers_disconnect_by_data(window->selection, window);
    window->selection = NULL;
    g_clear_pointer(&window->piles, g_array_unref);
    g_clear_pointer(&window->hoppers, g_free);
    G_OBJECT_CLASS(deck_window_parent_class)->dispose(object);
}

static void install_actions(GtkWidgetClass *class)
{
    gtk_widget_class_install_action(class, "deck.add", NULL, add_deck);
    gtk_widget_class_install_action(class, "deck.blanks", NULL, add_blanks);
    gtk_widget_class_install_action(class, "deck.earlier", NULL, move_deck);
    gtk_widget_class_install_action(class, "deck.later", NULL, move_deck);
    gtk_widget_class_install_action(class, "deck.remove", NULL, remove_deck);
    gtk_widget_class_install_action(class, "deck.edit", NULL, edit_deck);
    gtk_widget_class_install_action(class, "deck.apply", NULL, apply_edit);
    gtk_widget_class_install_action(class, "deck.cancel", NULL, cancel_edit);
    gtk_widget_class_install_action(class, "deck.save", NULL, save_pile);
    gtk_widget_class_install_action(class, "deck.refeed", "(ss)", refeed);
    gtk_widget_class_install_action(class, "deck.empty", NULL, empty_stacker);
}

static void deck_window_class_init(DeckWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WINDOW_CLASS(class)->close_request = close_request;
    UI_TOOL_WINDOW_CLASS(class)->refresh = refresh;
    g_type_ensure(card_list_get_type());
    g_type_ensure(card_view_get_type());
    g_type_ensure(deck_editor_get_type());
    g_type_ensure(GTK_TYPE_STRING_OBJECT);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/deck_window.ui");
    gtk_widget_class_bind_template_child(widget_class, DeckWindow, list);
    gtk_widget_class_bind_template_child(widget_class, DeckWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, DeckWindow, ruler);
    gtk_widget_class_bind_template_child(widget_class, DeckWindow, deck_buttons);
    gtk_widget_class_bind_template_child(widget_class, DeckWindow, stacker_buttons);
    gtk_widget_class_bind_template_child(widget_class, DeckWindow, status);
    gtk_widget_class_bind_template_child(widget_class, DeckWindow, selection);
    gtk_widget_class_bind_template_child(widget_class, DeckWindow, hopper_menu);
    gtk_widget_class_bind_template_child(widget_class, DeckWindow, cards);
    gtk_widget_class_bind_template_child(widget_class, DeckWindow, card);
    gtk_widget_class_bind_template_child(widget_class, DeckWindow, editor);
    gtk_widget_class_bind_template_callback(widget_class, row_selected);
    gtk_widget_class_bind_template_callback(widget_class, show_card);
    install_actions(widget_class);
}

static void deck_window_init(DeckWindow *window)
{
    gtk_widget_init_template(GTK_WIDGET(window));
    enable_actions(window, chosen_pile(window));
}
