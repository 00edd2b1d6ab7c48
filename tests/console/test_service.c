/* The modes D, M and U, what check control does to logging, and the in-line tests. */
#include "support/rig_console.h"

#define PRINTER "'storage': '64K', 'devices': [{'address': '00E', 'type': '3203', 'file': 'paper.txt'}]"

static Rig *build_for_dump(void **state)
{
    Rig *rig = *state;
    rig_build(rig, PRINTER);
    rig_store(rig, RIG_CODE, "47F00800");
    rig_input(rig, "set", "psw", "800");
    rig_keys(rig, "START");
    rig_select(rig, "D");
    return rig;
}

static void a_dump_prints_its_range(void **state)
{
    Rig *rig = build_for_dump(state);
    assert_line(rig, 1, "*MAIN STORAGE DUMP*");
    assert_line(rig, 3, "START ADDRESS: 00");
    assert_line(rig, 4, "END ADDRESS: ** FF");
    rig_store_text(rig, 0x1200, "PAYROLL 75");
    rig_enter(rig, "001213");
    assert_int_equal(cpu_state(rig_cpu(rig)), CPU_STOPPED);
    rig_run_for(rig, MILLISECONDS(200));
    rig_save_and_restore(rig);
    rig_run_for(rig, SECONDS(10));
    assert_line(rig, 12, "DUMP COMPLETE");
    const char *paper = rig_read_text(rig, "paper.txt");
    assert_true(g_str_has_prefix(paper,
                                 "001200  D7C1E8D9 D6D3D340 F7F50000 00000000 00000000 00000000 00000000 00000000"
                                 "  *PAYROLL 75......................*\n001220 "));
    assert_contains(paper, "\n0013E0 ");
    assert_null(strstr(paper, "001400"));
}

static void dump_errors(void **state)
{
    Rig *rig = build_for_dump(state);
    rig_enter(rig, "010000");
    assert_line(rig, 12, "STORAGE END");
    rig_enter(rig, "00X000");
    assert_refused(rig, "INVALID CHARACTER", 'X');
    rig_enter(rig, "2019");
    assert_refused(rig, "INVALID ADDRESS", '1');
    rig_input(rig, "unit", "00E", "stop");
    rig_enter(rig, "20");
    assert_line(rig, 12, "PRINTER NOT READY");
    assert_int_equal(cpu_state(rig_cpu(rig)), CPU_OPERATING);
    rig_input(rig, "unit", "00E", "start");
    rig_keys(rig, "ENTER");
    rig_input(rig, "detach", "00E");
    rig_run_for(rig, SECONDS(1));
    assert_line(rig, 12, "COMMUNICATION ERROR");
}

static void start_cancels_a_dump_and_a_stop_repeats_it(void **state)
{
    Rig *rig = *state;
    for (int by_compare = 0; by_compare < 2; by_compare++) {
        build_for_dump(state);
        rig_select(rig, by_compare ? "CSC000800" : "CP");
        rig_select(rig, "D");
        rig_enter(rig, "002020");
        rig_keys(rig, "START");
        assert_line(rig, 12, "DUMP CANCELLED");
        rig_run_for(rig, MILLISECONDS(1));
        if (!by_compare)
            rig_keys(rig, "STOP");
        rig_run_for(rig, SECONDS(5));
        assert_line(rig, 12, "DUMP COMPLETE");
    }
    rig_keys(rig, "ENTER CNCL");
    assert_false(machine_working(rig->machine));
}

static void reject_a_command(Rig *rig)
{
    assert_int_equal(rig_execute(rig, 0x00E, CCWS({0x0C, RIG_DATA, 0, 1})).unit & STATUS_UNIT_CHECK, STATUS_UNIT_CHECK);
}

static void the_maintenance_display_resets_the_modes(void **state)
{
    Rig *rig = build_for_dump(state);
    rig_select(rig, "CYA000100");
    rig_select(rig, "KC");
    rig_select(rig, "M");
    assert_line(rig, 1, "*MAINTENANCE PROGRAM SELECTION*");
    assert_line(rig, 2, "LOG TESTS CE-MAN. OPS");
    assert_line(rig, 4, "B = CPU L = 2560/5425 V = I/O EXERS");
    assert_line(rig, 13, "");
    rig_keys(rig, "STOP");
    assert_int_equal(cpu_state(rig_cpu(rig)), CPU_OPERATING);
    rig_enter(rig, "K");
    assert_refused(rig, "NOT INSTALLED", 'K');
    rig_enter(rig, "V");
    assert_refused(rig, "CE KEY REQUIRED", 'V');
    rig_enter(rig, "1");
    assert_refused(rig, "INVALID CHARACTER", '1');
    rig_keys(rig, "CNCL");
    assert_line(rig, 13, "SYS KB: LOCK TIMER: ON");
}

static void errors_are_logged_from_run_to_run(void **state)
{
    Rig *rig = *state;
    g_autofree char *first = NULL;
    for (int run = 1; run <= 2; run++) {
        rig_build(rig, PRINTER ", 'clock': '1975-09-07T08:00:00', 'console': {'diskette': 'console.diskette'}");
        reject_a_command(rig);
        rig_execute(rig, 0x00E, CCWS({0x09, 0xF00000, 0, 1}));
        rig_select(rig, "MA");
        assert_true(
            g_str_has_prefix(rig_line(rig, 4), run == 1 ? "B CPU 1 1975-09-07 08:00:0" : "B CPU 2 1975-09-07 08:00:0"));
        assert_line(rig, 6, "D DISK 0 NO LOG");
        rig_enter(rig, "B");
        assert_contains(rig_line(rig, 3), " 00E 09 ");
        assert_contains(rig_line(rig, 3), "PROGRAM CHECK");
        rig_enter(rig, "C");
        assert_contains(rig_line(rig, 2 + run), " 00E 0C 0200 UNIT CHECK");
        assert_line(rig, 3 + run, "");
        rig_keys(rig, "COPY");
        rig_input(rig, "unit", "01F", "save-totals");
        g_autofree char *digest = machine_digest(rig->machine);
        if (first)
            assert_string_equal(digest, first);
        else
            first = g_steal_pointer(&digest);
    }
    rig_enter(rig, "H");
    assert_line(rig, 5, "C CARD/PRINT I/O 0 NO LOG");
}

static void hard_stop_keeps_a_log_waiting(void **state)
{
    Rig *rig = build_for_dump(state);
    rig_select(rig, "KS");
    reject_a_command(rig);
    assert_line(rig, 16, "LOG WAITING");
    rig_select(rig, "D");
    rig_enter(rig, "000000");
    assert_line(rig, 12, "PRESS CANCEL");
    rig_save_and_restore(rig);
    rig_select(rig, "KN");
    assert_line(rig, 16, "");
    rig_select(rig, "MC");
    assert_line(rig, 1, "*CARD/PRINT I/O LOG* ERRORS: 1");
}

static void a_channel_logout_stops_the_machine_under_io_stop(void **state)
{
    static const char *const controls[] = {"KN", "KI", "KC"};
    for (size_t i = 0; i < G_N_ELEMENTS(controls); i++) {
        Rig *rig = build_for_dump(state);
        rig_select(rig, controls[i]);
        rig_start(rig, 0x00E, CCWS({0x09, RIG_DATA, CCW_SUPPRESS_LENGTH, 1}));
        device_interface_check(machine_find_device(rig->machine, "00E", NULL));
        rig_run_for(rig, MILLISECONDS(100));
        assert_true(g_str_has_prefix(rig_line(rig, 13), i == 0 ? "SYS" : "CHECK-STOP"));
    }
}

static void usage_counters_add_up_on_the_diskette(void **state)
{
    Rig *rig = *state;
    g_autofree char *members = g_strdup_printf(
        "'console': {'diskette': 'console.diskette'}, 'devices': [{'address': '160', 'type': '3340', 'file': '%s'}]",
        rig_shared(rig, "software/utilities/blank-3340.cckd"));
    for (int run = 1; run <= 2; run++) {
        rig_build(rig, members);
        rig_store(rig, RIG_DATA, "0000 0005 0000");
        rig_execute(rig, 0x160, CCWS({0x07, RIG_DATA, 0, 6}));
        rig_select(rig, "U");
        assert_line(rig, 12, "COUNTER SAVED: METER 160");
        rig_select(rig, "U");
        rig_select(rig, "MG");
        assert_line(rig, 3, run == 1 ? "160 0 1" : "160 0 2");
    }
}

static void in_line_tests(void **state)
{
    Rig *rig = *state;
    rig_build(rig, "'devices': [{'address': '030', 'type': 'bsc'}]");
    rig_keys(rig, "ILT");
    assert_line(rig, 1, "*PROGRAM LOAD*");
    rig_keys(rig, "CNCL ILT");
    assert_line(rig, 1, "*IN-LINE TESTS*");
    rig_enter(rig, "M131");
    assert_refused(rig, "INVALID LINE NUMBER", '1');
    rig_enter(rig, "030");
    assert_contains(rig_line(rig, 13), "TEST");
    assert_line(rig, 16, "LINE 30 MODEM WRAP: RUNNING");
    rig_keys(rig, "ENTER");
    assert_line(rig, 12, "BUSY");
    rig_save_and_restore(rig);
    rig_run_for(rig, SECONDS(5));
    assert_line(rig, 10, "LINE 30 MODEM WRAP: PASSED");
    assert_line(rig, 16, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_dump_prints_its_range),
        RIG_TEST(dump_errors),
        RIG_TEST(start_cancels_a_dump_and_a_stop_repeats_it),
        RIG_TEST(the_maintenance_display_resets_the_modes),
        RIG_TEST(errors_are_logged_from_run_to_run),
        RIG_TEST(hard_stop_keeps_a_log_waiting),
        RIG_TEST(a_channel_logout_stops_the_machine_under_io_stop),
        RIG_TEST(usage_counters_add_up_on_the_diskette),
        RIG_TEST(in_line_tests),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
