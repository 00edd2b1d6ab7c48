/* IBM's TOS/360, loaded and given its COBOL job with nothing but keys and clicks. */
#include "support/desk.h"

static const char *copy_in(Desk *desk, const char *name)
{
    g_autofree char *shared = g_build_filename("software", "tos360", name, NULL);
    g_autofree char *contents = NULL;
    size_t length = 0;
    assert_true(g_file_get_contents(rig_shared(desk->rig, shared), &contents, &length, NULL));
    return rig_write(desk->rig, name, contents, length);
}

static bool is_idle(Desk *desk)
{
    Machine *machine = desk_lock(desk);
    bool idle = g_str_equal(machine_status(machine), "waiting") && !machine_working(machine);
    desk_unlock(desk);
    return idle;
}

static void reply(Desk *desk, const char *text)
{
    desk_wait(desk_screen_has(desk, "console", "PROCEED"));
    if (*text)
        desk_type(desk->window, text);
    desk_keys(desk->window, "Return");
    desk_wait(!machine_link_busy(desk_link(desk)));
}

static void cobol_job_prints_its_balance(void **state)
{
    Desk *desk = *state;
    copy_in(desk, "sysres.aws");
    copy_in(desk, "work.aws");
    desk_open_file(desk, copy_in(desk, "machine.json"));
    desk_type(desk->window, "180n");
    desk_keys(desk->window, "Return");
    desk_wait(is_idle(desk));
    desk_keys(desk->window, "F2");
    desk_wait(desk_transcript_has(desk, "console", "0I10A"));
    reply(desk, "set date=09/07/75,clock=00/00/00");
    desk_wait(desk_transcript_has(desk, "console", "1I00A"));
    reply(desk, "log");

    desk_click(desk_find(desk_find(desk->window, "00C"), "Add Deck"));
    desk_choose_file(copy_in(desk, "cobol.jcl"));
    desk_wait(desk_shows(desk->window, "cobol.jcl"));
    reply(desk, "");
    desk_wait(desk_transcript_has(desk, "console", "EOJ COBGO"));
    desk_wait(is_idle(desk));
    desk_screenshot("tos");

    assert_true(
        g_regex_match_simple("YEAR +10 +BALANCE +\\$2,061\\.03", rig_read_text(desk->rig, "printer.txt"), 0, 0));
}

int main(void)
{
    desk_start();
    const struct CMUnitTest tests[] = {DESK_TEST(cobol_job_prints_its_balance)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
