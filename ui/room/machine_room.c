#include "room/machine_room.h"

#include "common/tool_registry.h"
#include "common/widgets.h"
#include "machine/catalogue.h"
#include "room/device_card.h"
#include "setup/draft.h"

#include <glib/gi18n.h>

enum { MOST_OFFERED = 5, RANKS = 3, USUAL_READER = 0x00C };

static const struct {
    const char *heading;
    unsigned units;
} groups[] = {
    {N_("Cards and paper"), UNITS(DEVICE_CARD) | UNITS(DEVICE_PRINTER)},
    {N_("Disks and tapes"), UNITS(DEVICE_DISK) | UNITS(DEVICE_TAPE)},
    {N_("Lines and terminals"), UNITS(DEVICE_LINE) | UNITS(DEVICE_DISPLAY)},
};

struct _MachineRoom {
    GtkBox parent_instance;
    GtkBox *list;
    GtkWidget *empty, *line_tool;
    MachineLink *link;
    GtkBox *sections[G_N_ELEMENTS(groups)]; /* each a heading, then cards in order of address */

    /* While the user is asked where a file should go. */
    char *offered_path;
    GPtrArray *offered_cards;
    char *offered_unit; /* an entry for a machine file, when no unit fits */
};

G_DEFINE_FINAL_TYPE(MachineRoom, machine_room, GTK_TYPE_BOX)

/* Drops the cards after `previous` that come before the unit, or all of them for NULL. Gives its card, if it has one.
 */
static GtkWidget *advance_to(GtkBox *section, GtkWidget *previous, const Device *device)
{
    for (GtkWidget *card; (card = gtk_widget_get_next_sibling(previous));) {
        const Unit *unit = device_card_unit(UI_DEVICE_CARD(card));
        if (device && unit->address == device->address && unit->class == device->class)
            return card;
        if (device && unit->address > device->address)
            break;
        gtk_box_remove(section, card);
    }
    return NULL;
}

static bool follow_group(MachineRoom *self, size_t group, Machine *machine)
{
    GtkBox *section = self->sections[group];
    GtkWidget *heading = gtk_widget_get_first_child(GTK_WIDGET(section)), *previous = heading;
    GPtrArray *devices = device_list(machine_installation(machine));
    for (unsigned i = 0; i < devices->len; i++) {
        Device *device = devices->pdata[i];
        if (!(groups[group].units & UNITS(device->class->kind)))
            continue;
        GtkWidget *card = advance_to(section, previous, device);
        if (!card) {
            card = device_card_new(self->link, machine, device);
            gtk_box_insert_child_after(section, card, previous);
        }
        device_card_refresh(UI_DEVICE_CARD(card), machine, device);
        previous = card;
    }
    advance_to(section, previous, NULL);
    gtk_widget_set_visible(GTK_WIDGET(section), previous != heading);
    return previous != heading;
}

static void machine_changed(MachineRoom *self, Workstation *workstation)
{
    Machine *machine = workstation_machine(workstation);
    bool any = false;
    for (size_t i = 0; i < G_N_ELEMENTS(groups); i++)
        any |= follow_group(self, i, machine);
    gtk_widget_set_visible(self->empty, !any);
    gtk_widget_set_visible(self->line_tool, units_present(machine) & UNITS(DEVICE_LINE));
}

static GPtrArray *all_cards(MachineRoom *self)
{
    GPtrArray *cards = g_ptr_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(groups); i++)
        for (GtkWidget *card = gtk_widget_get_first_child(GTK_WIDGET(self->sections[i]));
             (card = gtk_widget_get_next_sibling(card));)
            g_ptr_array_add(cards, card);
    return cards;
}

static void offer_answered(GtkWidget *widget, int answer, void *data)
{
    MachineRoom *self = UI_MACHINE_ROOM(widget);
    if (answer > 0 && self->offered_cards->len)
        device_card_mount(self->offered_cards->pdata[answer - 1], self->offered_path);
    else if (answer > 0)
        machine_link_send(self->link, widget, WORDS("attach", self->offered_unit));
    g_ptr_array_set_size(self->offered_cards, 0);
}

/* 0 is best. Decks queue in a hopper, and most systems read their jobs at 00C; a drive had better be empty. */
static int rank_of(const Unit *unit)
{
    return unit->class->kind == DEVICE_CARD && unit->address == USUAL_READER ? 0 : unit->view.loaded ? 2 : 1;
}

/* The last answer is the default, so the best unit goes last; of equals, the one with the lowest address. */
static void choose_cards(MachineRoom *self, GPtrArray *cards, const Recognition *file)
{
    g_ptr_array_set_size(self->offered_cards, 0);
    for (int rank = 0; rank < RANKS; rank++) {
        for (unsigned i = 0; i < cards->len && self->offered_cards->len < MOST_OFFERED; i++) {
            const Unit *unit = device_card_unit(cards->pdata[i]);
            if (recognition_fits(file, unit->class) && rank_of(unit) == rank)
                g_ptr_array_insert(self->offered_cards, 0, g_object_ref(cards->pdata[i]));
        }
    }
}

/* Gives the label of the answer that adds it. */
static char *plan_new_unit(MachineRoom *self, GPtrArray *cards, const Recognition *file)
{
    const DeviceClass *class = catalogue_find(file->kind == FILE_DISK   ? file->unit_type
                                              : file->kind == FILE_TAPE ? "3410"
                                                                        : "2540R",
                                              NULL);
    g_autoptr(GArray) taken = g_array_new(false, false, sizeof(unsigned));
    for (unsigned i = 0; i < cards->len; i++)
        g_array_append_vals(taken, &(unsigned){device_card_unit(cards->pdata[i])->address}, 1);
    g_autofree char *address = g_strdup_printf("%03X", draft_free_address(class, taken));
    g_autoptr(GString) members = g_string_new(NULL);
    draft_append(members, "address", address);
    draft_append(members, "type", class->type);
    draft_append(members, "file", self->offered_path);
    g_free(self->offered_unit);
    self->offered_unit = g_strconcat("{", members->str, "}", NULL);
    return g_strdup_printf(_("_Add a %s at %s"), class->title, address);
}

void machine_room_offer(MachineRoom *room, const char *path, const Recognition *file)
{
    const char *const headings[] = {[FILE_DISK] = _("Where should this disk go?"),
                                    [FILE_TAPE] = _("Where should this tape go?"),
                                    [FILE_DECK] = _("Where should this deck go?")};
    g_autoptr(GPtrArray) cards = all_cards(room);
    g_autoptr(GPtrArray) answers = g_ptr_array_new_null_terminated(0, g_free, true);
    g_free(room->offered_path);
    room->offered_path = g_strdup(path);
    choose_cards(room, cards, file);
    g_ptr_array_add(answers, g_strdup(_("_Cancel")));
    for (unsigned i = 0; i < room->offered_cards->len; i++) {
        const Unit *unit = device_card_unit(room->offered_cards->pdata[i]);
        g_ptr_array_add(answers, g_strdup_printf(_("%s at %s"), unit->class->title, unit->name));
    }
    if (room->offered_cards->len == 0)
        g_ptr_array_add(answers, plan_new_unit(room, cards, file));
    g_autofree char *name = g_path_get_basename(path), *body = g_strjoin(": ", name, file->description, NULL);
    ask(GTK_WIDGET(room), &(Question){headings[file->kind], body, (const char *const *)answers->pdata}, offer_answered,
        NULL);
}

static void machine_room_finalize(GObject *object)
{
    MachineRoom *self = UI_MACHINE_ROOM(object);
    g_object_unref(self->link);
    g_ptr_array_unref(self->offered_cards);
    g_free(self->offered_path);
    g_free(self->offered_unit);
    G_OBJECT_CLASS(machine_room_parent_class)->finalize(object);
}

static void machine_room_class_init(MachineRoomClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = machine_room_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/machine_room.ui");
    gtk_widget_class_bind_template_child(widget_class, MachineRoom, list);
    gtk_widget_class_bind_template_child(widget_class, MachineRoom, empty);
    gtk_widget_class_bind_template_child(widget_class, MachineRoom, line_tool);
}

static void machine_room_init(MachineRoom *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->offered_cards = g_ptr_array_new_with_free_func(g_object_unref);
    for (size_t i = 0; i < G_N_ELEMENTS(groups); i++) {
        GtkWidget *heading = styled_label_new(_(groups[i].heading), "section-title");
        gtk_widget_set_halign(heading, GTK_ALIGN_START);
        self->sections[i] =
            g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, "visible", false, NULL);
        gtk_box_append(self->sections[i], heading);
        gtk_box_append(self->list, GTK_WIDGET(self->sections[i]));
    }
}

GtkWidget *machine_room_new(MachineLink *link)
{
    MachineRoom *self = g_object_new(machine_room_get_type(), NULL);
    self->link = g_object_ref(link);
    g_signal_connect_object(link, "changed", G_CALLBACK(machine_changed), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
