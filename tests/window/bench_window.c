/* What the window costs: its start, speed with the panels open, a key's echo, and the idle starter machine. */
#include "support/desk.h"

#include "host/starter.h"
#include "support/rig_asm.h"
#include "support/x_window.h"

#include <time.h>

enum { KEYS = 20, SETTLING_MILLISECONDS = 100, IDLE_SECONDS = 8, RUNS = 3 };

static const char counting[] = "COUNT START X'800'\n USING COUNT-X'800',0\n L 2,=F'400000000'\n"
                               "LOOP ST 2,X'A00'\n AL 3,X'A00'\n BCT 2,LOOP\n LPSW =X'0002000000000000'\n";
static const char endless[] = "COUNT START X'800'\n USING COUNT-X'800',0\n"
                              "LOOP LA 2,1(,2)\n ST 2,X'A00'\n AL 3,X'A00'\n B LOOP\n";

static bool has_status(Desk *desk, const char *status)
{
    bool result = g_str_equal(machine_status(desk_lock(desk)), status);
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
        desk_wait(has_status(desk, "halted"));
        windowed = MIN(windowed, g_timer_elapsed(timer, NULL));
    }
    print_message("with the panels open: %.0f%% of the headless speed\n", 100 * headless / windowed);
}

static gboolean end_rest(void *resting)
{
    *(bool *)resting = false;
    return G_SOURCE_REMOVE;
}

static void rest(int milliseconds)
{
    bool resting = true;
    g_timeout_add(milliseconds, end_rest, &resting);
    while (resting)
        g_main_context_iteration(NULL, true);
}

typedef struct {
    GdkRectangle row; /* the one that is typed in, on the X screen */
    GBytes *before;
    uint32_t pressed, shown; /* milliseconds of the monotonic clock, which the X server uses too */
} Echo;

static gboolean note_key(GtkEventController *keys, unsigned key, unsigned code, GdkModifierType held, Echo *echo)
{
    echo->pressed = gtk_event_controller_get_current_event_time(keys);
    return GDK_EVENT_PROPAGATE;
}

static void note_frame(Echo *echo)
{
    g_autoptr(GBytes) pixels = echo->pressed && !echo->shown ? x_screen_read(echo->row) : NULL;
    if (pixels && !g_bytes_equal(pixels, echo->before))
        echo->shown = (uint32_t)(g_get_monotonic_time() / 1000);
}

/* From the X server's stamp on the key until the server's own pixels have changed. */
static uint32_t time_key(Echo *echo, GSubprocess *typist)
{
    rest(g_random_int_range(SETTLING_MILLISECONDS, 2 * SETTLING_MILLISECONDS));
    g_autoptr(GBytes) before = x_screen_read(echo->row);
    *echo = (Echo){echo->row, before};
    assert_true(g_output_stream_printf(g_subprocess_get_stdin_pipe(typist), NULL, NULL, NULL, "key a\n"));
    desk_wait(echo->shown);
    return echo->shown - echo->pressed;
}

/* The keys go to the row that lies `top` to `bottom` of the way down the screen. */
static void time_echo(const char *name, GtkWidget *screen, double top, double bottom)
{
    GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(screen));
    g_autoptr(GSubprocess) typist = g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE, NULL, "xdotool", "-", NULL);
    desk_keys(window, "shift");
    int height = gtk_widget_get_height(screen);
    Echo echo = {{.width = gtk_widget_get_width(screen), .height = (int)((bottom - top) * height)}};
    x_window_locate(screen, 0, top * height, &echo.row.x, &echo.row.y);
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect(keys, "key-pressed", G_CALLBACK(note_key), &echo);
    gtk_widget_add_controller(window, keys);
    GdkFrameClock *frames = gtk_widget_get_frame_clock(window);
    gulong handler = g_signal_connect_swapped(frames, "after-paint", G_CALLBACK(note_frame), &echo);
    uint32_t total = 0, longest = 0;
    for (int key = 0; key < KEYS; key++) {
        uint32_t time = time_key(&echo, typist);
        total += time;
        longest = MAX(longest, time);
    }
    g_signal_handler_disconnect(frames, handler);
    gtk_widget_remove_controller(window, keys);
    print_message("a key echoes on %s in %.0f ms on average, and %u ms at worst of %d\n", name, (double)total / KEYS,
                  longest, KEYS);
}

/* With the panels open, and the processor flat out. */
static void echo(void **state)
{
    Desk *desk = *state;
    rig_assemble_deck(desk->rig, "endless.deck", endless);
    desk_open(desk, "'devices': [{'address': '00C', 'type': '2540R', 'file': 'endless.deck'}, "
                    "{'address': '0C0', 'type': '3277'}]");
    desk_tool(desk, "inspector", "");
    desk_input(desk, "load", "00C");
    desk_wait(has_status(desk, "running"));
    desk_input(desk, "key", "console", "MODESEL");
    time_echo("the console", desk_find(desk->window, "screen"), 0.5, 0.75);
    time_echo("a 3277", desk_find(desk_tool(desk, "terminal", "0C0"), "view"), 0, 0.2);
    assert_true(has_status(desk, "running"));
}

static bool console_glows(void)
{
    g_autoptr(GBytes) pixels = x_screen_read((GdkRectangle){40, 80, 400, 120});
    size_t size = 0;
    const uint8_t *blue_green_red = g_bytes_get_data(pixels, &size);
    for (size_t i = 0; i < size; i += 4)
        if (blue_green_red[i + 1] > blue_green_red[i + 2] + 100 && blue_green_red[i + 1] > blue_green_red[i] + 50)
            return true;
    return false;
}

/* A newcomer's first start, which also writes the starter machine's files, until there is text on the console. */
static double time_start(Desk *desk, const char *folder)
{
    g_autofree char *program = g_build_filename(g_getenv("MODEL115_BUILD"), "app", "model115", NULL);
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_NONE);
    for (const char *const *name = WORDS("XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"); *name; name++)
        g_subprocess_launcher_setenv(launcher, *name, rig_path(desk->rig, folder), true);
    desk_wait(!console_glows());
    g_autoptr(GTimer) timer = g_timer_new();
    g_autoptr(GSubprocess) process = g_subprocess_launcher_spawn(launcher, NULL, program, NULL);
    assert_non_null(process);
    desk_wait(console_glows());
    double seconds = g_timer_elapsed(timer, NULL);
    g_subprocess_send_signal(process, SIGTERM);
    assert_true(g_subprocess_wait_check(process, NULL, NULL));
    return seconds;
}

static void start(void **state)
{
    double best = G_MAXDOUBLE;
    for (const char *const *folder = WORDS("1", "2", "3", "4", "5"); *folder; folder++) {
        double seconds = time_start(*state, *folder);
        best = MIN(best, seconds);
    }
    print_message("the starter machine is on the screen in %.2f s, at best of 5\n", best);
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
    rest(1000 * IDLE_SECONDS);
    clock_t before = clock();
    rest(1000 * IDLE_SECONDS);
    print_message("the starter machine, polling with %u terminals open: %.1f%% of a core\n", terminals->len - 1,
                  100.0 * (double)(clock() - before) / CLOCKS_PER_SEC / IDLE_SECONDS);
}

/* An argument names the one part to run. */
int main(int argc, char **argv)
{
    desk_start();
    cmocka_set_test_filter(argc > 1 ? argv[1] : "*");
    const struct CMUnitTest tests[] = {DESK_TEST(start), DESK_TEST(speed), DESK_TEST(echo), DESK_TEST(idle)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
