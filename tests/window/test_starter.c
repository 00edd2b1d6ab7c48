/* The first start: the starter machine, the tour, and a printed report. */
#include "common/preferences.h"
#include "common/tool_registry.h"
#include "forms/paper_view.h"
#include "support/desk.h"

#define LAST_LINE "GRAND TOTAL"

/* As `model115` with no file does. */
static void start_for_the_first_time(Desk *desk)
{
    g_object_set(preferences_get(), "toured", false, NULL);
    g_application_activate(G_APPLICATION(desk->application));
    desk_wait(desk_link(desk));
}

static bool has_printed(const char *text)
{
    g_autofree char *path = g_build_filename(g_get_user_data_dir(), "model115", "starter", "printer.txt", NULL);
    g_autofree char *printed = NULL;
    return g_file_get_contents(path, &printed, NULL, NULL) && strstr(printed, text);
}

static void one_click_prints_the_report(void **state)
{
    Desk *desk = *state;
    start_for_the_first_time(desk);
    desk_click(desk_find(desk->window, "Print the Sample Report"));
    desk_wait(has_printed(LAST_LINE));
    GtkWidget *paper = GTK_WIDGET(tool_opened(GTK_APPLICATION(desk->application), "paper", "00E"));
    assert_non_null(paper);
    desk_wait(desk_shows(paper, "of 5"));
    desk_settle(paper);
    assert_int_equal(paper_view_page(UI_PAPER_VIEW(desk_find(paper, "view"))), 0);
    desk_screenshot("report");
}

static void tour_is_followed_and_dismissed(void **state)
{
    Desk *desk = *state;
    start_for_the_first_time(desk);
    desk_wait(desk_screen_has(desk, "console", "READY"));
    desk_wait(desk_shows(desk->window, "Type a command and press ENTER."));
    desk_screenshot("tour");
    GtkRequisition least;
    gtk_widget_get_preferred_size(desk->window, &least, NULL);
    assert_true(least.width <= 1280 && least.height <= 720); /* a 2560 by 1440 screen at double scale */
    desk_click(desk_find(desk->window, "Next"));
    assert_true(desk_shows(desk->window, "2 of 4") && gtk_widget_has_css_class(desk->window, "touring-keys"));
    desk_click(desk_find(desk->window, "End the Tour"));
    assert_false(desk_shows(desk->window, "of 4") || gtk_widget_has_css_class(desk->window, "touring-keys"));

    desk_type(desk->window, "report");
    desk_keys(desk->window, "Return");
    desk_wait(has_printed(LAST_LINE));
}

static void other_machines_have_no_sample_report(void **state)
{
    Desk *desk = *state;
    g_object_set(preferences_get(), "toured", false, NULL);
    desk_open(desk, "");
    desk_find(desk->window, "End the Tour");
    assert_null(desk_look(desk->window, "Print the Sample Report"));
}

int main(void)
{
    desk_start();
    const struct CMUnitTest tests[] = {
        DESK_TEST(one_click_prints_the_report),
        DESK_TEST(tour_is_followed_and_dismissed),
        DESK_TEST(other_machines_have_no_sample_report),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
