/* The X server, the application and its machine. desk_input.c has widgets, keys and the mouse. */
#include "support/desk.h"

#include "common/preferences.h"
#include "common/tool_registry.h"
#include "support/folders.h"

#include <glib-unix.h>
#include <sys/prctl.h>

enum { EXIT_SKIPPED = 77, PATIENCE_SECONDS = 120, TURN_MILLISECONDS = 10 };

static char *home;
static bool libraries_leak;

/* Fontconfig keeps its caches by offsets, which LeakSanitizer cannot follow. VTE loses a builder at every copy. */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig\nleak:gdk_content_formats_builder_new\n";
}

/* GLib keeps no frame pointers, so the usual quick stacks end at g_malloc and cannot say whose a leak is. */
int __lsan_is_turned_off(void);
int __lsan_is_turned_off(void)
{
    const char *options = getenv("ASAN_OPTIONS");
    return libraries_leak && !(options && strstr(options, "fast_unwind_on_malloc=0"));
}

void desk_expect_library_leaks(void)
{
    libraries_leak = true;
}

static void end_with_parent(void *data)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static void start_server(void)
{
    const char *screen = g_getenv("GDK_SCALE") ? "2732x1536x24" : "1366x768x24";
    /* No auto-repeat: on a busy host, xdotool may be slow to let a key go. */
    const char *const *command = WORDS("Xvfb", "-r", "-displayfd", "1", "-screen", "0", screen, "-nolisten", "tcp");
    int output = -1;
    g_autoptr(GError) error = NULL;
    if (!g_spawn_async_with_pipes(NULL, (char **)command, NULL,
                                  G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDERR_TO_DEV_NULL,
                                  end_with_parent, NULL, NULL, NULL, &output, NULL, &error))
        g_error("%s", error->message);
    g_autoptr(GIOChannel) channel = g_io_channel_unix_new(output);
    g_autofree char *number = NULL;
    if (g_io_channel_read_line(channel, &number, NULL, NULL, NULL) != G_IO_STATUS_NORMAL)
        g_error("Xvfb did not start");
    g_autofree char *display = g_strconcat(":", g_strchomp(number), NULL);
    g_setenv("DISPLAY", display, true);
}

static void empty_home(void)
{
    remove_folder(home);
}

static void make_home(void)
{
    home = g_dir_make_tmp("model115-home-XXXXXX", NULL);
    for (const char *const *name = WORDS("XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME"); *name; name++) {
        g_autofree char *folder = g_build_filename(home, *name, NULL);
        g_setenv(*name, folder, true);
    }
    atexit(empty_home);
}

void desk_start(void)
{
    static const char *const environment[][2] = {
        {"GDK_BACKEND", "x11"},   {"GSK_RENDERER", "cairo"},       {"GTK_A11Y", "test"},
        {"GIO_USE_VFS", "local"}, {"GSETTINGS_BACKEND", "memory"}, {"DBUS_SESSION_BUS_ADDRESS", "disabled:"},
        {"LC_ALL", "C.UTF-8"},    {"GDK_DEBUG", "gl-disable"},
    };
    for (const char *const *name = WORDS("Xvfb", "xdotool"); *name; name++) {
        g_autofree char *program = g_find_program_in_path(*name);
        if (!program) {
            g_print("Skipped: window tests need %s, which is not installed.\n", *name);
            exit(EXIT_SKIPPED);
        }
    }
    for (size_t i = 0; i < G_N_ELEMENTS(environment); i++)
        g_setenv(environment[i][0], environment[i][1], true);
    make_home();
    start_server();
    g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
    g_set_prgname("model115-test");
    gtk_init();
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", false, "gtk-cursor-blink", false,
                 "gtk-recent-files-enabled", false, NULL);
}

int desk_setup(void **state)
{
    Desk *desk = g_new0(Desk, 1);
    rig_setup((void **)&desk->rig);
    g_mkdir_with_parents(g_get_user_data_dir(), 0700);
    g_object_set(preferences_get(), "toured", true, NULL);
    desk->application = application_new();
    assert_true(g_application_register(G_APPLICATION(desk->application), NULL, NULL));
    desk->window = GTK_WIDGET(application_window(desk->application));
    *state = desk;
    return 0;
}

int desk_teardown(void **state)
{
    Desk *desk = *state;
    for (GList *windows; (windows = gtk_application_get_windows(GTK_APPLICATION(desk->application)));)
        gtk_window_destroy(windows->data);
    while (g_main_context_iteration(NULL, false))
        continue;
    g_object_unref(desk->application);
    preferences_release();
    rig_teardown((void **)&desk->rig);
    empty_home();
    g_free(desk);
    return 0;
}

static gboolean wake(void *data)
{
    return G_SOURCE_CONTINUE;
}

void desk_turn(int64_t began, const char *condition, const char *file, int line)
{
    if (g_get_monotonic_time() - began > PATIENCE_SECONDS * G_TIME_SPAN_SECOND) {
        desk_screenshot("failure");
        print_error("Waited in vain for: %s\n", condition);
        _fail(file, line);
    }
    unsigned timer = g_timeout_add(TURN_MILLISECONDS, wake, NULL);
    g_main_context_iteration(NULL, true);
    g_source_remove(timer);
}

MachineLink *desk_link(Desk *desk)
{
    return main_window_link(UI_MAIN_WINDOW(desk->window));
}

static void note_change(bool *changed)
{
    *changed = true;
}

void desk_open_file(Desk *desk, const char *path)
{
    g_autoptr(MachineLink) before = NULL;
    g_set_object(&before, desk_link(desk));
    gtk_widget_activate_action(desk->window, "win.start", "^ay", path);
    desk_wait(desk_link(desk) && desk_link(desk) != before);
    /* The units have no cards until the first change. */
    bool changed = false;
    gulong handler = g_signal_connect_swapped(desk_link(desk), "changed", G_CALLBACK(note_change), &changed);
    machine_link_refresh(desk_link(desk));
    desk_wait(changed);
    g_signal_handler_disconnect(desk_link(desk), handler);
}

void desk_open(Desk *desk, const char *members)
{
    g_autofree char *text = g_strconcat("{'format': 'model115-machine', 'version': 1, 'clock': '1975-09-07T08:00:00'",
                                        *members ? ", " : "", members, "}", NULL);
    desk_open_file(desk, rig_write_text(desk->rig, "machine.json", g_strdelimit(text, "'", '"')));
}

static void keep_refusal(GtkWidget *origin, const GError *error, void *data)
{
    *(char **)data = g_strdup(error ? error->message : "");
}

void desk_input_words(Desk *desk, const char *const *words)
{
    g_autofree char *refusal = NULL;
    machine_link_send_then(desk_link(desk), desk->window, words, keep_refusal, &refusal);
    desk_wait(refusal);
    assert_string_equal(refusal, "");
}

Machine *desk_lock(Desk *desk)
{
    Workstation *workstation = NULL;
    desk_wait(!machine_link_busy(desk_link(desk)) && (workstation = machine_link_lock(desk_link(desk))));
    return workstation_machine(workstation);
}

void desk_unlock(Desk *desk)
{
    machine_link_unlock(desk_link(desk));
}

static bool terminal_has(Desk *desk, const char *name, bool transcript, const char *part)
{
    Terminal *terminal = machine_find_terminal(desk_lock(desk), name, NULL);
    g_autofree char *text = NULL;
    if (terminal) {
        Screen screen = {0};
        terminal->class->view(terminal, &screen);
        text = transcript ? byte_log_text_from(&terminal->transcript, 0) : screen_text(&screen);
    }
    desk_unlock(desk);
    return text && strstr(text, part);
}

bool desk_screen_has(Desk *desk, const char *terminal, const char *text)
{
    return terminal_has(desk, terminal, false, text);
}

bool desk_transcript_has(Desk *desk, const char *terminal, const char *text)
{
    return terminal_has(desk, terminal, true, text);
}

bool desk_file_has(Desk *desk, const char *name, const char *text)
{
    g_autofree char *path = g_build_filename(desk->rig->folder, name, NULL);
    g_autofree char *contents = NULL;
    return g_file_get_contents(path, &contents, NULL, NULL) && strstr(contents, text);
}

GtkWidget *desk_tool(Desk *desk, const char *name, const char *argument)
{
    gtk_widget_activate_action(desk->window, "app.tool", "(ss)", name, argument);
    GtkWidget *window = GTK_WIDGET(tool_opened(GTK_APPLICATION(desk->application), name, argument));
    assert_non_null(window);
    desk_settle(window);
    return window;
}
