#include "support/desk.h"
#include "terminal/screen_grid.h"

enum { WRITE = 0x01, ERASE_WRITE = 0x05 };

/* Restarts the processor on a program that writes a data stream to the unit at 0C0, and then waits. */
static void write_to_unit(Desk *desk, uint8_t command, const char *stream)
{
    g_autofree char *ccw = g_strdup_printf("%02X0010002000%04zX", command, strlen(stream) / 2);
    desk_input(desk, "alter", "1000", stream);
    desk_input(desk, "alter", "400", ccw);
    desk_input(desk, "alter", "48", "00000400");
    desk_input(desk, "alter", "800",
               "9D0000C047700800"
               "9C0000C082000810"
               "0002000000000000");
    desk_input(desk, "set", "psw", "0000000000000800");
    desk_input(desk, "key", "console", "START");
}

static VteTerminal *find_vte(GtkWidget *widget)
{
    VteTerminal *found = VTE_IS_TERMINAL(widget) ? VTE_TERMINAL(widget) : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find_vte(child);
    return found;
}

static bool vte_has(GtkWidget *window, const char *part)
{
    g_autofree char *text = vte_terminal_get_text(find_vte(window), NULL, NULL, NULL);
    return text && strstr(text, part);
}

static GtkWidget *open_unit(Desk *desk, const char *keys)
{
    g_autofree char *members = g_strdup_printf("'devices': [{'address': '0C0', %s}]", keys);
    desk_open(desk, members);
    return desk_tool(desk, "terminal", "0C0");
}

static void click_cell(GtkWidget *window, int row, int column)
{
    VteTerminal *vte = find_vte(window);
    desk_settle(GTK_WIDGET(vte));
    desk_click_at(GTK_WIDGET(vte), (column + 0.5) * (double)vte_terminal_get_char_width(vte),
                  (row + 0.5) * (double)vte_terminal_get_char_height(vte), 1);
}

static void a_3270_takes_typing_and_says_why_it_is_locked(void **state)
{
    Desk *desk = *state;
    GtkWidget *window = open_unit(desk, "'type': '3277'");
    /* NAME, bright; an input field; PIN; a hidden field; and ESC [ 2 J, as text. */
    write_to_unit(desk, ERASE_WRITE, "C31DE8D5C1D4C51D40131140501DF0D7C9D51D4C11405A1D6027BAF2D1");
    desk_wait(vte_has(window, " NAME            PIN        [2J"));
    assert_int_equal(vte_terminal_get_column_count(find_vte(window)), 80);
    assert_int_equal(vte_terminal_get_row_count(find_vte(window)), 24);
    desk_type(window, "Ana\t4711");
    desk_keys(window, "shift+Tab shift+Tab Right Insert");
    desk_type(window, "n");
    desk_wait(vte_has(window, " NAME Anna       PIN        [2J"));
    assert_true(gtk_widget_has_css_class(desk_find(window, "inserting"), "lit"));

    click_cell(window, 4, 9);
    desk_wait(desk_shows(window, "05/10"));
    desk_type(window, "x");
    desk_wait(gtk_widget_has_css_class(desk_find(window, "inhibited"), "lit"));
    assert_true(desk_shows(window, "Press RESET"));
    desk_screenshot("terminal-3277");
    desk_keys(window, "Escape F10");
    desk_wait(desk_shows(window, "Waiting for the program"));
    desk_click(desk_find(window, "RESET"));
    desk_keys(window, "alt+c");
    desk_wait(!vte_has(window, "NAME"));
}

static void a_2260_takes_a_message(void **state)
{
    Desk *desk = *state;
    GtkWidget *window = open_unit(desk, "'type': '2260', 'model': 2");
    desk_wait(desk_shows(window, "Press START"));
    desk_keys(window, "F1");
    desk_type(window, "part 7");
    desk_keys(window, "shift+Return");
    desk_click(desk_find(window, "ENTER"));
    desk_wait(vte_has(window, "▶PART 7◢") && vte_has(window, "\n▬"));
    assert_int_equal(vte_terminal_get_column_count(find_vte(window)), 40);
    assert_int_equal(vte_terminal_get_row_count(find_vte(window)), 12);
    desk_screenshot("terminal-2260");
}

static void text_is_copied_pasted_and_zoomed(void **state)
{
    Desk *desk = *state;
    desk_expect_library_leaks();
    GtkWidget *window = open_unit(desk, "'type': '3277', 'model': 1");
    VteTerminal *vte = find_vte(window);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(window), "one\ntwo");
    desk_keys(window, "ctrl+v");
    desk_wait(vte_has(window, "\ntwo"));
    double width = (double)vte_terminal_get_char_width(vte);
    desk_drag(GTK_WIDGET(vte), 2, 5, 2.9 * width, 5);
    desk_wait(vte_terminal_get_has_selection(vte));
    desk_keys(window, "ctrl+c ctrl+v");
    desk_wait(vte_has(window, "\ntwoone"));
    desk_keys(window, "ctrl+minus");
    desk_wait(vte_terminal_get_char_width(vte) < width);
    desk_settle(window);
    assert_int_equal(vte_terminal_get_column_count(vte), 40);
    assert_true(vte_has(window, "\ntwoone"));
}

static void a_printer_shows_its_paper(void **state)
{
    Desk *desk = *state;
    GtkWidget *window = open_unit(desk, "'type': '3286'");
    write_to_unit(desk, WRITE, "C8D6D5C515E3E6D6");
    desk_wait(vte_has(window, "ONE\nTWO"));
    desk_screenshot("terminal-3286");
}

static void a_typewriter_prints_what_is_typed(void **state)
{
    Desk *desk = *state;
    desk_open(desk, "'devices': [{'address': '020', 'type': 'start-stop', 'stations': [{'type': '1050'}]}]");
    GtkWidget *window = desk_tool(desk, "terminal", "020.0.0");
    desk_type(window, "Good morning");
    desk_keys(window, "Return a l l");
    desk_wait(vte_has(window, "Good morning\nall"));
    assert_true(desk_shows(window, "has not enabled the line"));
    desk_screenshot("terminal-1050");
}

int main(void)
{
    desk_start();
    const struct CMUnitTest tests[] = {
        DESK_TEST(a_3270_takes_typing_and_says_why_it_is_locked),
        DESK_TEST(a_2260_takes_a_message),
        DESK_TEST(text_is_copied_pasted_and_zoomed),
        DESK_TEST(a_printer_shows_its_paper),
        DESK_TEST(a_typewriter_prints_what_is_typed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
