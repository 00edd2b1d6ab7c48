/* The whole application on an X server of its own, worked with real keys and clicks. GTK's warnings are fatal. Without
 * Xvfb or xdotool the program says so and is skipped.
 *
 *   static void prints(void **state)
 *   {
 *       Desk *desk = *state;
 *       desk_open(desk, "'devices': [{'address': '00E', 'type': '1403'}]");
 *       GtkWidget *window = desk_tool(desk, "paper", "00E");
 *       desk_click(desk_find(window, "Tear off"));
 *       desk_wait(desk_shows(window, "No pages"));
 *   }
 *
 *   int main(void)
 *   {
 *       desk_start();
 *       const struct CMUnitTest tests[] = {DESK_TEST(prints)};
 *       return cmocka_run_group_tests(tests, NULL, NULL);
 *   }
 *
 * List the program in tests/window/meson.build. The machine runs on its own thread, so wait for what should happen,
 * never for a time. With MODEL115_SHOTS naming a folder, desk_screenshot and a wait that fails leave pictures there. */
#pragma once

#include "application.h"
#include "support/rig.h"

typedef struct {
    Rig *rig; /* for its folder and files; it has no machine */
    Application *application;
    GtkWidget *window; /* the main one */
} Desk;

/* First thing in main: starts the X server (1366 by 768), and gives the process XDG folders of its own. */
void desk_start(void);
int desk_setup(void **state);
int desk_teardown(void **state);
/* For a test that selects text in VTE or, by desk_choose_file, opens GTK's chooser. Both leak, and the program is then
 * checked for leaks only by .ci/leaks. */
void desk_expect_library_leaks(void);
#define DESK_TEST(function) cmocka_unit_test_setup_teardown(function, desk_setup, desk_teardown)

/* Runs the main loop until the condition holds, and fails the test if two minutes pass first. */
#define desk_wait(condition)                                       \
    do {                                                           \
        int64_t desk_began = g_get_monotonic_time();               \
        while (!(condition))                                       \
            desk_turn(desk_began, #condition, __FILE__, __LINE__); \
    } while (false)
void desk_turn(int64_t began, const char *condition, const char *file, int line);

/* The machine */

/* Writes machine.json in the rig's folder from members as rig_build takes them, and opens it. */
void desk_open(Desk *desk, const char *members);
void desk_open_file(Desk *desk, const char *path);
MachineLink *desk_link(Desk *desk);
/* Sends an input, waits for it to be taken, and fails the test if it is refused. */
#define desk_input(desk, ...) desk_input_words((desk), WORDS(__VA_ARGS__))
void desk_input_words(Desk *desk, const char *const *words);
/* Waits until every input sent so far has been taken, and locks. Unlock before the next wait, key or click. */
Machine *desk_lock(Desk *desk);
void desk_unlock(Desk *desk);
/* For waits: a terminal's screen, its transcript, or a file in the rig's folder holds the text. */
bool desk_screen_has(Desk *desk, const char *terminal, const char *text);
bool desk_transcript_has(Desk *desk, const char *terminal, const char *text);
bool desk_file_has(Desk *desk, const char *name, const char *text);
/* Opens a tool window as a menu does, and waits until it is drawn. */
GtkWidget *desk_tool(Desk *desk, const char *name, const char *argument);

/* Widgets */

/* The first mapped widget inside, popovers included, with this template id, widget name, tooltip or whole label; for
 * the label of a button, the button. desk_find waits for one, and desk_look gives NULL if there is none. */
GtkWidget *desk_find(GtkWidget *within, const char *name);
GtkWidget *desk_look(GtkWidget *within, const char *name);
/* Some mapped label or entry inside holds the text. */
bool desk_shows(GtkWidget *within, const char *text);
/* Waits until the widget is mapped, and its window has been laid out and drawn afresh. */
void desk_settle(GtkWidget *widget);
/* Waits for a modal window, and gives the topmost. */
GtkWidget *desk_dialog(void);

/* Keys and the mouse. Each raises and focuses the widget's window, and returns when GTK has had the events. */

/* As xdotool names them, with blanks between: "ctrl+z F5 Return". */
void desk_keys(GtkWidget *window, const char *keys);
void desk_type(GtkWidget *window, const char *text);
void desk_click(GtkWidget *widget);
/* In the widget's own coordinates. Buttons 4 and 5 are the wheel. */
void desk_click_at(GtkWidget *widget, double x, double y, int button);
void desk_drag(GtkWidget *widget, double from_x, double from_y, double to_x, double to_y);
/* Waits for a file chooser, and types the path into it. */
void desk_choose_file(const char *path);
/* Fails the test if a control on the screen has no accessible name. With MODEL115_SHOTS, also writes NAME.png. */
void desk_screenshot(const char *name);
