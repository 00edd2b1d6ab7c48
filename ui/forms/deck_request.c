#include "forms/deck_request.h"

#include <glib/gi18n.h>

typedef struct {
    char *address;
    Pile pile;
    const char *command;
    char *text; /* for "replace" */
    int step;   /* for "move" */
} Request;

static void request_free(void *data)
{
    Request *request = data;
    g_free(request->address);
    pile_clear(&request->pile);
    g_free(request->text);
    g_free(request);
}

static int find_place(const Hopper *hopper, const Deck *deck)
{
    for (unsigned place = 0; place < hopper->decks->len; place++)
        if (hopper_deck(hopper, place)->cards == deck->cards)
            return (int)place;
    return -1;
}

static bool carry_out(Workstation *workstation, void *data, GError **error)
{
    const Request *request = data;
    const Deck *deck = &request->pile.deck;
    CardUnit *unit = card_unit_of(machine_find_device(workstation_machine(workstation), request->address, NULL));
    const Hopper *hopper = unit ? &unit->feeds[request->pile.index].hopper : NULL;
    int place = hopper ? find_place(hopper, deck) : -1;
    if (place < 0)
        return fail(error, _("%s is no longer in the hopper."), deck->name);
    if (request->text && hopper_deck(hopper, place)->taken != deck->taken)
        return fail(error, _("Cards of %s have been read since you began."), deck->name);
    g_autofree char *feed = g_strdup_printf("%d", request->pile.index + 1);
    g_autofree char *from = g_strdup_printf("%d", place + 1);
    g_autofree char *to = g_strdup_printf("%d", CLAMP(place + 1 + request->step, 1, (int)hopper->decks->len));
    return workstation_input(
        workstation, WORDS("unit", request->address, request->command, feed, from, request->step ? to : request->text),
        error);
}

static void send_request(ToolWindow *window, const Pile *pile, Request request, LinkDone done)
{
    request.address = g_strdup(tool_window_argument(window));
    pile_copy(&request.pile, pile);
    machine_link_call(tool_window_link(window), GTK_WIDGET(window), carry_out, done,
                      g_memdup2(&request, sizeof request), request_free);
}

void deck_request_move(ToolWindow *window, const Pile *pile, int step)
{
    send_request(window, pile, (Request){.command = "move", .step = step}, NULL);
}

void deck_request_remove(ToolWindow *window, const Pile *pile)
{
    send_request(window, pile, (Request){.command = "remove"}, NULL);
}

void deck_request_replace(ToolWindow *window, const Pile *pile, const char *text, LinkDone done)
{
    send_request(window, pile, (Request){.command = "replace", .text = g_strdup(text)}, done);
}
