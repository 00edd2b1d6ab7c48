/* The console in the main window, by key and by mouse. */
#include "common/notice_bar.h"
#include "common/preferences.h"
#include "common/screen_view.h"
#include "common/theme.h"
#include "support/desk.h"

static ScreenView *screen_of(Desk *desk)
{
    return UI_SCREEN_VIEW(desk_find(desk->window, "screen"));
}

/* The cell at which the window, and not just the machine, shows the text; or -1. */
static int shown_at(Desk *desk, const char *part)
{
    g_autofree char *text = screen_text(screen_view_screen(screen_of(desk)));
    const char *found = strstr(text, part);
    int offset = found ? (int)g_utf8_pointer_to_offset(text, found) : -1;
    return found ? offset - offset / (CONSOLE_COLUMNS + 1) : -1;
}

static void click_cell(Desk *desk, int cell)
{
    desk_settle(desk->window);
    graphene_point_t centre = screen_view_cell_centre(screen_of(desk), cell / CONSOLE_COLUMNS, cell % CONSOLE_COLUMNS);
    desk_click_at(GTK_WIDGET(screen_of(desk)), centre.x, centre.y, GDK_BUTTON_PRIMARY);
}

static bool status_is(Desk *desk, const char *status)
{
    bool same = g_str_equal(machine_status(desk_lock(desk)), status);
    desk_unlock(desk);
    return same;
}

/* Starts a program at 800, and gives it the screen. */
static void run_program(Desk *desk, const char *code)
{
    desk_input(desk, "alter", "800", code);
    desk_input(desk, "set", "psw", "0000000000000800");
    desk_keys(desk->window, "Escape F5");
}

static void keys_select_a_mode(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'name': 'Bench'");
    desk_wait(shown_at(desk, "PROGRAM LOAD") >= 0);
    assert_string_equal(gtk_window_get_title(GTK_WINDOW(desk->window)), "Bench · Model 115");
    desk_keys(desk->window, "F8");
    desk_wait(shown_at(desk, "MODE SELECTION") >= 0);
    desk_type(desk->window, "t");
    desk_keys(desk->window, "Return");
    desk_wait(shown_at(desk, "*INTERVAL TIMER*") >= 0);
}

static void clicks_select_a_mode(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "");
    desk_click(desk_find(desk->window, "MODE SEL"));
    desk_wait(shown_at(desk, "MODE SELECTION") >= 0);
    desk_screenshot("mode-selection");
    click_cell(desk, shown_at(desk, "ADDRESS COMPARE"));
    desk_wait(shown_at(desk, "MODE SELECTION") < 0 && shown_at(desk, "ADDRESS COMPARE") >= 0);
}

static void stop_and_start_a_loop(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'speed': '1974'");
    run_program(desk, "47F00800");
    desk_wait(desk_shows(desk->window, "The program is running"));
    desk_click(desk_find(desk->window, "STOP"));
    desk_wait(desk_shows(desk->window, "stopped at 000800"));
    desk_keys(desk->window, "F5");
    desk_wait(status_is(desk, "running"));
}

/* TIC to a chained no-operation, for ever, while the processor loops. */
static void stop_works_in_an_endless_channel_program(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'devices': [{'address': '00E', 'type': '1403'}]");
    desk_input(desk, "alter", "48", "00000400");
    desk_input(desk, "alter", "400", "03000000600000010800040000000001");
    run_program(desk, "9C00000E47F00804");
    desk_wait(desk_shows(desk->window, "The program is running"));
    desk_keys(desk->window, "F6");
    desk_wait(desk_shows(desk->window, "stopped at 000804"));
}

static Speed speed_of(Desk *desk)
{
    desk_lock(desk);
    Speed speed = workstation_speed(machine_link_lock(desk_link(desk)));
    machine_link_unlock(desk_link(desk));
    desk_unlock(desk);
    return speed;
}

static void speed_switches_and_the_rate_shows(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'speed': '1974'");
    GtkToggleButton *slow = GTK_TOGGLE_BUTTON(desk_find(desk->window, "1974 Speed"));
    desk_wait(gtk_toggle_button_get_active(slow));
    run_program(desk, "47F00800");
    desk_wait(desk_shows(desk->window, "MIPS") && !desk_shows(desk->window, " 0.00 MIPS"));
    desk_click(desk_find(desk->window, "Full Speed"));
    desk_wait(speed_of(desk) == SPEED_MAX && !gtk_toggle_button_get_active(slow));
    desk_keys(desk->window, "ctrl+1");
    desk_wait(speed_of(desk) == SPEED_1974);
}

static bool is_lit(Desk *desk, const char *name)
{
    return gtk_widget_has_css_class(desk_find(desk->window, name), "lit");
}

static void control_panel_works(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "");
    desk_wait(is_lit(desk, "power_on"));
    assert_false(is_lit(desk, "Thermal check"));
    desk_click(desk_find(desk->window, "LAMP TEST"));
    desk_wait(is_lit(desk, "Thermal check"));
    desk_click(desk_find(desk->window, "LAMP TEST"));
    desk_click(desk_find(desk->window, "POWER OFF"));
    desk_wait(!is_lit(desk, "power_on") && !is_lit(desk, "Thermal check") && shown_at(desk, "PROGRAM LOAD") < 0);
    desk_type(desk->window, "x");
    desk_wait(strstr(notice_text(desk->window), "the power is off"));
}

static void text_is_pasted_line_by_line(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "");
    desk_keys(desk->window, "F8");
    gdk_clipboard_set_text(gtk_widget_get_clipboard(desk->window), "L\r\n2AF");
    desk_keys(desk->window, "ctrl+v");
    desk_wait(shown_at(desk, "**2**") >= 0 && shown_at(desk, "**F**") >= 0);
}

static void keep_text(GObject *clipboard, GAsyncResult *result, void *text)
{
    char *read = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    *(char **)text = read ? read : g_strdup("");
}

static bool roll_copies(Desk *desk, const char *part)
{
    g_autofree char *text = NULL;
    desk_keys(desk->window, "ctrl+a ctrl+c");
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(desk->window), NULL, keep_text, &text);
    desk_wait(text);
    return strstr(text, part);
}

static void note_flash(GtkWidget *screen, GParamSpec *property, bool *flashed)
{
    *flashed |= gtk_widget_has_css_class(screen, "alarm");
}

/* Write with carrier return, "<B>HI", then the alarm; and a disabled wait. */
static void roll_is_copied_and_the_alarm_is_seen(void **state)
{
    Desk *desk = *state;
    desk_expect_library_leaks();
    desk_open(desk, "'console': {'mode': '1052'}");
    desk_input(desk, "alter", "48", "00000400");
    desk_input(desk, "alter", "400", "09000420600000050B0000002000000100020000000000004C4C4C4C4C4C4C4C4CC26EC8C9");
    desk_input(desk, "alter", "800", "9C00001F4770080082000410");
    desk_input(desk, "set", "psw", "0000000000000800");
    desk_wait(shown_at(desk, "PROGRAM LOAD") >= 0);
    bool flashed = false;
    gulong handler = g_signal_connect(screen_of(desk), "notify::css-classes", G_CALLBACK(note_flash), &flashed);
    desk_keys(desk->window, "Escape F5");
    desk_wait(flashed);
    g_signal_handler_disconnect(screen_of(desk), handler);
    desk_click(desk_find(desk->window, "paper"));
    desk_wait(roll_copies(desk, "<B>HI"));
}

static void look_is_chosen_and_kept(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "");
    desk_click(desk_find(desk->window, "Main Menu"));
    GtkWidget *intensity = desk_find(desk->window, "intensity_scale");
    desk_screenshot("main-menu");
    desk_click_at(intensity, 4, gtk_widget_get_height(intensity) / 2.0, GDK_BUTTON_PRIMARY);
    desk_click(desk_find(desk->window, "Amber"));
    desk_wait(gtk_widget_has_css_class(GTK_WIDGET(screen_of(desk)), "amber"));

    g_autoptr(Preferences) reread = g_object_new(preferences_get_type(), NULL);
    g_autofree char *phosphor = NULL;
    int percent = 0;
    g_object_get(reread, "phosphor", &phosphor, "intensity", &percent, NULL);
    assert_string_equal(phosphor, "amber");
    assert_in_range(percent, 30, 70);
}

static void dark_appearance_changes_the_palette(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "");
    gtk_widget_activate_action(desk->window, "win.appearance", "s", "light");
    assert_true(theme_colour(desk->window, "room_bg").red > 0.5);
    gtk_widget_activate_action(desk->window, "win.appearance", "s", "dark");
    assert_true(theme_colour(desk->window, "room_bg").red < 0.5);
}

static void shortcuts_window_lists_the_keys(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "");
    desk_keys(desk->window, "ctrl+question");
    assert_true(desk_shows(desk_dialog(), "MODE SEL"));
    desk_screenshot("shortcuts");
}

static void stored_preferences_are_read(void **state)
{
    g_autofree char *sample = g_build_filename(g_getenv("MODEL115_SOURCE"), "tests/samples/preferences-1.json", NULL);
    g_autofree char *path = g_build_filename(g_get_user_config_dir(), "model115", "preferences.json", NULL);
    g_autoptr(GFile) from = g_file_new_for_path(sample), to = g_file_new_for_path(path);
    assert_true(g_file_copy(from, to, G_FILE_COPY_OVERWRITE, NULL, NULL, NULL, NULL));
    g_autoptr(Preferences) preferences = g_object_new(preferences_get_type(), NULL);
    g_auto(GStrv) recent = NULL;
    gboolean sound = true;
    g_object_get(preferences, "sound", &sound, "recent", &recent, NULL);
    assert_false(sound);
    assert_string_equal(recent[0], "/home/operator/payroll.session");
}

int main(void)
{
    desk_start();
    const struct CMUnitTest tests[] = {
        DESK_TEST(keys_select_a_mode),
        DESK_TEST(clicks_select_a_mode),
        DESK_TEST(stop_and_start_a_loop),
        DESK_TEST(stop_works_in_an_endless_channel_program),
        DESK_TEST(speed_switches_and_the_rate_shows),
        DESK_TEST(control_panel_works),
        DESK_TEST(text_is_pasted_line_by_line),
        DESK_TEST(roll_is_copied_and_the_alarm_is_seen),
        DESK_TEST(look_is_chosen_and_kept),
        DESK_TEST(dark_appearance_changes_the_palette),
        DESK_TEST(shortcuts_window_lists_the_keys),
        DESK_TEST(stored_preferences_are_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
