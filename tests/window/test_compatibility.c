#include "support/desk.h"

static void run_preset(Desk *desk, const char *title, const char *ending)
{
    desk_settle(desk_find(desk->window, title));
    desk_screenshot("compatibility-start");
    desk_click(desk_find(desk->window, title));
    desk_wait(desk_link(desk));
    desk_wait(desk_transcript_has(desk, "console", ending));
}

static void the_1401_runs_its_sample_and_takes_commands(void **state)
{
    Desk *desk = *state;
    run_preset(desk, "IBM 1401", "HALT AT");
    desk_input(desk, "key", "console", "REQ");
    desk_wait(desk_screen_has(desk, "console", "PROCEED"));
    desk_type(desk->window, "display 201 20");
    desk_keys(desk->window, "Return");
    desk_wait(desk_screen_has(desk, "console", "00201 PENSION"));
    desk_screenshot("compatibility-1401");
}

static void the_model_20_runs_its_sample(void **state)
{
    run_preset(*state, "System/360 Model 20", "SHOWING 0999");
}

int main(void)
{
    desk_start();
    const struct CMUnitTest tests[] = {
        DESK_TEST(the_1401_runs_its_sample_and_takes_commands),
        DESK_TEST(the_model_20_runs_its_sample),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
