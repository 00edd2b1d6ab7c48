/* What the window costs: speed with the panels open, the time for a key to echo, and the idle starter machine. */
#include "support/desk.h"

#include "host/starter.h"
#include "support/rig_asm.h"

#include <time.h>

enum { KEYS = 20, IDLE_SECONDS = 8, RUNS = 3 };

static const char counting[] = "COUNT START X'800'\n USING COUNT-X'800',0\n L 2,=F'400000000'\n"
                               "LOOP ST 2,X'A00'\n AL 3,X'A00'\n BCT 2,LOOP\n LPSW =X'0002000000000000'\n";

static bool halted(Desk *desk)
{
    bool result = g_str_equal(machine_status(desk_lock(desk)), "halted");
    desk_unlock(desk);
    return result;
}

static void speed(void **state)
{
    Desk *desk = *state;
    rig_assemble_deck(desk->rig, "count.deck", counting);
    desk_open(desk, "'devices': [{'address': '00C', 'type': '2540R'}]");
    desk_tool(desk, "inspector", "");
    double headless = G_MAXDOUBLE, windowed = G_MAXDOUBLE;
    g_autoptr(GTimer) timer = g_timer_new();
    for (int run = 0; run < RUNS; run++) {
        g_timer_start(timer);
        rig_cli(desk->rig, 0,
                WORDS("run", "machine.json", "-e", "mount 00C count.deck", "-e", "load 00C", "-e", "wait halt"));
        headless = MIN(headless, g_timer_elapsed(timer, NULL));
        desk_input(desk, "unmount", "00C");
        desk_input(desk, "mount", "00C", rig_path(desk->rig, "count.deck"));
        g_timer_start(timer);
        desk_input(desk, "load", "00C");
        desk_wait(halted(desk));
        windowed = MIN(windowed, g_timer_elapsed(timer, NULL));
    }
    print_message("with the panels open: %.0f%% of the headless speed\n", 100 * headless / windowed);
}

static void note_time(int64_t *time)
{
    *time = g_get_monotonic_time();
}

static gboolean note_key(int64_t *time)
{
    note_time(time);
    return false;
}

/* From GTK's getting the key to the end of the last frame that it causes. */
static void echo(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "");
    desk_input(desk, "key", "console", "MODESEL");
    int64_t pressed = 0, total = 0, longest = 0;
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(note_key), &pressed);
    gtk_widget_add_controller(desk->window, keys);
    int64_t painted = 0;
    GdkFrameClock *frames = gtk_widget_get_frame_clock(desk->window);
    gulong handler = g_signal_connect_swapped(frames, "after-paint", G_CALLBACK(note_time), &painted);
    for (int key = 0; key < KEYS; key++) {
        desk_input(desk, "key", "console", "MODESEL");
        desk_settle(desk->window);
        desk_keys(desk->window, "a");
        int64_t until = g_get_monotonic_time() + 150000;
        desk_wait(g_get_monotonic_time() > until);
        total += painted - pressed;
        longest = MAX(longest, painted - pressed);
    }
    g_signal_handler_disconnect(frames, handler);
    gtk_widget_remove_controller(desk->window, keys);
    print_message("a key is drawn in %.0f ms, at most %.0f\n", (double)total / KEYS / 1000, (double)longest / 1000);
}

static gboolean end_rest(void *resting)
{
    *(bool *)resting = false;
    return G_SOURCE_REMOVE;
}

static void rest(int seconds)
{
    bool resting = true;
    g_timeout_add(1000 * seconds, end_rest, &resting);
    while (resting)
        g_main_context_iteration(NULL, true);
}

static void idle(void **state)
{
    Desk *desk = *state;
    g_autofree char *path = starter_machine_file(NULL);
    desk_open_file(desk, path);
    desk_input(desk, "load", "160");
    g_autoptr(GPtrArray) terminals = machine_terminals(desk_lock(desk));
    desk_unlock(desk);
    for (unsigned i = 1; i < terminals->len; i++)
        desk_tool(desk, "terminal", ((Terminal *)terminals->pdata[i])->name);
    rest(IDLE_SECONDS);
    clock_t before = clock();
    rest(IDLE_SECONDS);
    print_message("the starter machine, polling with %u terminals open: %.1f%% of a core\n", terminals->len - 1,
                  100.0 * (double)(clock() - before) / CLOCKS_PER_SEC / IDLE_SECONDS);
}

int main(void)
{
    desk_start();
    const struct CMUnitTest tests[] = {DESK_TEST(speed), DESK_TEST(echo), DESK_TEST(idle)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
