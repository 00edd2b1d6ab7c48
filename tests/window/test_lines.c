/* The line editor and the line monitor. */
#include "ica/line.h"
#include "support/desk.h"

#define LINES                                                                               \
    "'devices': [{'address': '028', 'type': 'start-stop', 'stations': [{'type': '2741'}]}," \
    " {'address': '030', 'type': 'bsc', 'stations': [{'type': '3271', 'displays': 2}]}]"

static LineView view_of(Desk *desk, const char *address)
{
    LineView view = line_view(machine_find_device(desk_lock(desk), address, NULL));
    desk_unlock(desk);
    return view;
}

static bool has_terminal(Desk *desk, const char *name)
{
    bool found = machine_find_terminal(desk_lock(desk), name, NULL);
    desk_unlock(desk);
    return found;
}

static void a_line_mode_is_edited_saved_and_applied(void **state)
{
    Desk *desk = *state;
    desk_open(desk, LINES);
    GtkWidget *window = desk_tool(desk, "lines", "030");
    desk_wait(desk_shows(window, "Not with “Transparent mode”"));
    assert_false(gtk_widget_is_sensitive(desk_find(window, "ascii")));
    desk_click(desk_find(window, "new-sync"));
    desk_wait(desk_shows(window, "1 change is not saved"));
    assert_true(desk_shows(window, "Not with “New sync”"));

    desk_click(desk_find(window, "028  2741"));
    desk_wait(desk_shows(window, "Write interrupt"));
    desk_click(desk_find(window, "030  3271"));
    desk_wait(desk_shows(window, "1 change is not saved"));
    desk_keys(window, "alt+s");
    desk_wait(desk_shows(window, "1 stored setting takes effect at the next IMPL"));
    assert_true(view_of(desk, "030").stored.options[OPTION_NEW_SYNC]);
    assert_false(view_of(desk, "030").in_effect.options[OPTION_NEW_SYNC]);
    desk_screenshot("line-modes");

    desk_click(desk_find(window, "station-address"));
    desk_keys(window, "ctrl+a z");
    desk_wait(desk_shows(window, "two hexadecimal digits"));
    desk_keys(window, "ctrl+a c 2 alt+a");
    desk_wait(desk_shows(window, "The stored modes are in effect"));
    assert_int_equal(view_of(desk, "030").in_effect.station_address, 0xC2);
    assert_true(view_of(desk, "030").in_effect.options[OPTION_NEW_SYNC]);

    desk_input(desk, "unit", "030", "store", "eib=yes");
    desk_wait(gtk_switch_get_active(GTK_SWITCH(desk_find(window, "eib"))));
}

static void closing_with_changes_asks_first(void **state)
{
    Desk *desk = *state;
    desk_open(desk, LINES);
    GtkWidget *window = desk_tool(desk, "lines", "028");
    desk_click(desk_find(window, "switched"));
    desk_wait(desk_shows(window, "1 change is not saved"));
    desk_keys(window, "ctrl+w");
    desk_keys(desk_dialog(), "Escape");
    desk_keys(window, "alt+r");
    desk_wait(desk_shows(window, "The stored modes are in effect"));
}

static void stations_are_added_and_removed(void **state)
{
    Desk *desk = *state;
    desk_open(desk, LINES);
    GtkWidget *window = desk_tool(desk, "lines", "030");
    desk_keys(window, "alt+t");
    desk_click(desk_find(window, "add"));
    desk_click(desk_find(window, "2780 terminal"));
    desk_wait(desk_shows(window, "Not applied yet"));
    desk_keys(window, "alt+a");
    desk_wait(desk_shows(window, "needs a line to itself"));
    desk_screenshot("line-stations");

    desk_click(desk_find(window, "Remove this station"));
    desk_keys(window, "alt+a");
    desk_wait(has_terminal(desk, "030.1.0"));
    assert_false(has_terminal(desk, "030.0.1"));
    desk_wait(desk_look(window, "030  2780"));
}

static bool traffic_has(GtkWidget *window, const char *text)
{
    g_autofree char *traffic = NULL;
    g_object_get(gtk_text_view_get_buffer(GTK_TEXT_VIEW(desk_find(window, "traffic"))), "text", &traffic, NULL);
    return strstr(traffic, text);
}

/* Enables line 030 and polls unit 0. After an answer it acknowledges, and polls again. */
static void start_polling(Desk *desk)
{
    desk_input(desk, "alter", "48", "00000400");
    desk_input(desk, "alter", "400",
               "2700000060000001"
               "0900050060000007"
               "0800040800000001"
               "0200060060000100"
               "0100050760000002"
               "0200060020000100");
    desk_input(desk, "alter", "500", "40407F7F2D01371061");
    desk_input(desk, "alter", "800",
               "9C00003082000808"
               "0002000000000000");
    desk_input(desk, "set", "psw", "0000000000000800");
    desk_input(desk, "key", "console", "START");
}

static void the_monitor_decodes_traffic_and_injects_faults(void **state)
{
    Desk *desk = *state;
    desk_open(desk, LINES);
    GtkWidget *window = desk_tool(desk, "line-monitor", "030");
    start_polling(desk);
    desk_wait(traffic_has(window, "Connected"));
    desk_keys(window, "alt+b");
    desk_click(desk_find(window, "Next Block In"));
    desk_wait(desk_shows(window, "a block is to be spoiled"));
    assert_false(traffic_has(window, "ENQ"));
    desk_keys(window, "alt+o");
    desk_wait(traffic_has(window, "40 40 7F 7F ENQ"));
    desk_input(desk, "type", "030.0.1", "HELLO");
    desk_input(desk, "key", "030.0.1", "ENTER");
    desk_wait(traffic_has(window, "HELLO\" ETX BAD-CHECK") && traffic_has(window, "data check"));

    desk_click(desk_find(window, "dropped"));
    desk_wait(desk_shows(window, "line dropped") && traffic_has(window, "Disconnected"));
    desk_screenshot("line-monitor");
    desk_keys(window, "alt+h");
    desk_wait(traffic_has(window, "55 32 32 40 40 7F 7F 2D FF"));
    desk_keys(window, "alt+c");
    desk_wait(desk_shows(window, "Nothing to show yet"));
}

int main(void)
{
    desk_start();
    const struct CMUnitTest tests[] = {
        DESK_TEST(a_line_mode_is_edited_saved_and_applied),
        DESK_TEST(closing_with_changes_asks_first),
        DESK_TEST(stations_are_added_and_removed),
        DESK_TEST(the_monitor_decodes_traffic_and_injects_faults),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
