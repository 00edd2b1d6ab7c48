/* A line's settings: in the machine file, on the diskette, and at the console. */
#include "support/line_bench.h"

#define TWO_LINES "'devices': [{'address': '020', 'type': 'start-stop'}, {'address': '030', 'type': 'bsc'}]"

static LineView view_of(Rig *rig, const char *address)
{
    return line_view(machine_find_device(rig->machine, address, NULL));
}

static void impl(Rig *rig)
{
    rig_input(rig, "key", "console", "IMPL");
    rig_run_for(rig, SECONDS(120));
}

static void bad_settings_are_refused(void **state)
{
    static const char *const cases[][2] = {
        {"'type': 'bsc', 'speed': 'fast'", "from 45 to 230400"},
        {"'type': 'bsc', 'stations': [{'type': '2741'}]", "needs a line with IBM terminal control type 1"},
        {"'type': 'bsc', 'stations': [{'type': '9999'}]", "is not one of"},
        {"'type': 'bsc', 'stations': [{'type': '3271'}, {'type': '3271', 'unit': 0}]", "already has a unit 0"},
        {"'type': 'start-stop', 'stations': [{'type': '2741'}, {'type': '2741'}]", "a line to itself"},
        {"'type': 'start-stop', 'stations': [{'type': '1050', 'address': '12'}]", "one letter"},
        {"'type': 'bsc', 'modes': {'ascii': true, 'transparent': true}", "exclude each other"},
        {"'type': 'bsc', 'modes': {'read-interrupt': true}", "read-interrupt"},
        {"'type': 'bsc', 'number': '55-1'", "decimal digits"},
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *members = g_strdup_printf("'devices': [{'address': '030', %s}]", cases[i][0]);
        assert_contains(rig_refusal(rig, members), cases[i][1]);
    }
}

static void strict_has_the_manuals_addresses_speeds_and_defaults(void **state)
{
    Rig *rig = *state;
    assert_contains(rig_refusal(rig, "'strict': true, 'devices': [{'address': '035', 'type': 'bsc'}]"), "030 to 034");
    assert_contains(rig_refusal(rig, "'strict': true, 'devices': [{'address': '030', 'type': 'bsc', 'speed': 50000}]"),
                    "600 to 7200");
    rig_build(rig, "'strict': true, 'devices': [{'address': '034', 'type': 'bsc', 'speed': 50000}]");
    assert_false(view_of(rig, "034").in_effect.options[OPTION_TRANSPARENT]);
    rig_build(rig, "'devices': [{'address': '5A0', 'type': 'bsc', 'speed': 56000}]");
    assert_true(view_of(rig, "5A0").in_effect.options[OPTION_TRANSPARENT]);
}

static void stored_modes_wait_for_impl_and_yield_to_the_program(void **state)
{
    Rig *rig = *state;
    rig_build(rig, TWO_LINES);
    rig_input(rig, "unit", "030", "store", "EIB=yes", "clock=600", "station-address=c2");
    assert_true(bench_view(rig).stored.options[OPTION_EIB]);
    assert_false(bench_view(rig).in_effect.options[OPTION_EIB]);
    impl(rig);
    assert_int_equal(bench_view(rig).in_effect.station_address, 0xC2);
    assert_true(bench_view(rig).speed == 600);

    bench_output(rig, SET_MODE, "00");
    bench_command(rig, ENABLE);
    assert_false(bench_view(rig).in_effect.options[OPTION_EIB]);
    bench_start(rig, PREPARE);
    rig_input(rig, "unit", "030", "apply");
    assert_true(bench_view(rig).in_effect.options[OPTION_EIB]);
    assert_true(bench_busy(rig));

    assert_contains(rig_input_refusal(rig, WORDS("unit", "030", "store", "ascii=yes")), "exclude each other");
    assert_contains(rig_input_refusal(rig, WORDS("unit", "020", "store", "eib=yes")), "read-interrupt=");
    rig_input(rig, "unit", "030", "forget");
    assert_false(bench_view(rig).stored.options[OPTION_EIB]);
}

static const char *screen_after(Rig *rig, const char *typed)
{
    Screen screen;
    Terminal *console = console_terminal(machine_console(rig->machine));
    rig_input(rig, "type", "console", typed);
    rig_input(rig, "key", "console", "ENTER");
    console->class->view(console, &screen);
    g_autofree char *text = screen_text(&screen);
    return g_string_chunk_insert(rig->strings, text);
}

static const char *select_mode_e(Rig *rig)
{
    rig_input(rig, "key", "console", "MODESEL");
    return screen_after(rig, "E");
}

/* Each string fills the fields in order, with blanks for those that are skipped. */
#define NO_START_STOP_ADDRESSES "                                "

static void mode_e_stores_both_displays(void **state)
{
    Rig *rig = *state;
    rig_build(rig, TWO_LINES);
    assert_contains(select_mode_e(rig), "START/STOP LINES");
    assert_contains(screen_after(rig, "YNYNN0B05Y" NO_START_STOP_ADDRESSES "N"), "START/STOP LINES");
    assert_true(view_of(rig, "020").stored.options[OPTION_SUPPRESS_UNIT_EXCEPTION]);
    rig_save_and_restore(rig);
    assert_contains(screen_after(rig, "NYNYY1612N27                              Y"), "BSC LINES");
    assert_false(view_of(rig, "020").stored.options[OPTION_SWITCHED]);
    assert_int_equal(view_of(rig, "020").stored.eom, 0x16);

    assert_contains(screen_after(rig, "NYNNYNYYNC2YN3630        Y"), "INVALID CHARACTER");
    select_mode_e(rig);
    screen_after(rig, "NNNNN0B05N" NO_START_STOP_ADDRESSES "Y");
    assert_contains(screen_after(rig, "NYNNYNYYN42YN3630        Y"), "BECOME OPERATIONAL WITH IMPL OR POWER-ON");
    assert_false(bench_view(rig).in_effect.options[OPTION_ASCII]);
    impl(rig);
    assert_true(bench_view(rig).in_effect.options[OPTION_ASCII]);
    assert_true(bench_view(rig).in_effect.options[OPTION_NEW_SYNC]);
    assert_true(bench_view(rig).speed == 2400);
}

static void mode_e_has_the_manuals_messages(void **state)
{
    static const struct {
        const char *typed, *message;
        int row, column;
    } cases[] = {
        {"NX", "INVALID CHARACTER", 2, 1},           {"NNNYY", "EXCLUSIVITY ERROR", 4, 1},
        {"NNNNNNNNY00Y", "EXCLUSIVITY ERROR", 8, 1}, {"YNY", "SELECT ONE SPEED", 2, 45},
        {"NNNNNNNNN0G", "INVALID CHARACTER", 7, 52}, {"NNNNNNNNN00NN3035", "INVALID LINE NUMBER", 10, 21},
    };
    Rig *rig = *state;
    rig_build(rig, "'devices': []");
    assert_contains(select_mode_e(rig), "NOT INSTALLED");
    bench_build(rig, "'type': 'bsc'");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Screen screen;
        Terminal *console = console_terminal(machine_console(rig->machine));
        assert_contains(select_mode_e(rig), "BSC LINES");
        assert_contains(screen_after(rig, cases[i].typed), cases[i].message);
        console->class->view(console, &screen);
        assert_int_equal(screen.cursor, cases[i].row * CONSOLE_COLUMNS + cases[i].column);
    }
    assert_true(bench_view(rig).stored.options[OPTION_TRANSPARENT]);
}

static void stations_can_be_changed_on_a_running_line(void **state)
{
    Rig *rig = *state;
    bench_build(rig, "'type': 'start-stop', 'stations': [{'type': '1050'}]");
    bench_command(rig, ENABLE);
    rig_input(rig, "type", "030.0.0", "kept");
    bench_start(rig, PREPARE);
    rig_input(rig, "refit",
              "{\"address\": \"030\", \"type\": \"start-stop\", \"speed\": 600,"
              " \"stations\": [{\"type\": \"1050\", \"unit\": 0}, {\"type\": \"1060\"}]}");
    assert_true(bench_busy(rig));
    assert_true(bench_view(rig).speed == 600);
    assert_contains(
        rig_input_refusal(rig,
                          WORDS("refit", "{\"address\": \"030\", \"type\": \"start-stop\", \"procedure\": \"ibm-2\"}")),
        "procedure");
    assert_contains(
        rig_input_refusal(rig, WORDS("refit", "{\"address\": \"030\", \"type\": \"start-stop\", \"x\": 1}")),
        "x: unknown key");
    rig_save_and_restore(rig);
    assert_string_equal(bench_paper(rig, "030.0.0"), "kept");
    rig_io(rig, IO_HALT, LINE);
    rig_await(rig, LINE);
    assert_read(rig, bench_exchange(rig, "1F 64 0B"), EXCEPTION, "40");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(bad_settings_are_refused),
        RIG_TEST(strict_has_the_manuals_addresses_speeds_and_defaults),
        RIG_TEST(stored_modes_wait_for_impl_and_yield_to_the_program),
        RIG_TEST(mode_e_stores_both_displays),
        RIG_TEST(mode_e_has_the_manuals_messages),
        RIG_TEST(stations_can_be_changed_on_a_running_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
