/* The control panel, the usage meter and the diskette. */
#include "support/rig_console.h"

#define DISKETTE "'console': {'diskette': 'console.diskette'}"

static ConsolePanel panel(Rig *rig)
{
    return console_panel(machine_console(rig->machine));
}

static void run_loop(Rig *rig, MachineTime time)
{
    rig_store(rig, RIG_CODE, "D2FF09000A00 47F00800");
    rig_input(rig, "set", "psw", "800");
    rig_keys(rig, "START");
    rig_run_for(rig, time);
    rig_keys(rig, "STOP");
}

static void the_power_sequence(void **state)
{
    Rig *rig = *state;
    rig_build(rig, "'strict': true");
    rig_store(rig, RIG_DATA, "FF");
    rig_select(rig, "TF");
    assert_int_equal(panel(rig).lamps, LAMP_POWER_ON);
    rig_keys(rig, "POWEROFF");
    assert_int_equal(panel(rig).lamps, LAMP_POWER_SEQUENCE);
    rig_run_for(rig, SECONDS(2));
    rig_keys(rig, "MODESEL START IMPL");
    assert_int_equal(panel(rig).lamps, 0);
    assert_string_equal(machine_status(rig->machine), "off");
    assert_int_equal(strspn(rig_screen(rig), " \n"), CONSOLE_ROWS * (CONSOLE_COLUMNS + 1));

    rig_keys(rig, "POWERON");
    assert_int_equal(panel(rig).lamps, LAMP_POWER_SEQUENCE);
    rig_run_for(rig, SECONDS(2));
    rig_save_and_restore(rig);
    assert_line(rig, 1, "IMPL IN PROGRESS");
    rig_run_for(rig, SECONDS(2));
    assert_line(rig, 1, "*PROGRAM LOAD*");
    assert_line(rig, 13, "MAN KB: PROCEED TIMER: ON");
    assert_string_equal(rig_fetch(rig, RIG_DATA, 1), "00");
    assert_true(cpu_register(rig_cpu(rig), REGISTER_CLOCK, 0) >> 12 <= 4 * G_USEC_PER_SEC);
}

static void impl_keeps_storage(void **state)
{
    Rig *rig = *state;
    rig_build(rig, "'name': 'IMPL'");
    rig_store(rig, RIG_DATA, "FF");
    rig_keys(rig, "MODESEL IMPL");
    assert_line(rig, 1, "IMPL IN PROGRESS");
    assert_true(machine_working(rig->machine));
    rig_run_for(rig, SECONDS(3));
    assert_line(rig, 1, "*PROGRAM LOAD*");
    assert_string_equal(rig_fetch(rig, RIG_DATA, 1), "FF");
}

static void lamp_test(void **state)
{
    Rig *rig = *state;
    rig_build(rig, "'name': 'Lamps'");
    rig_input(rig, "unit", "01F", "lamp-test", "on");
    assert_int_equal(panel(rig).lamps, LAMP_POWER_ON | LAMP_POWER_CHECK | LAMP_THERMAL | LAMP_CONSOLE_FILE | LAMP_SVP);
    rig_keys(rig, "LAMPTEST");
    assert_int_equal(panel(rig).lamps, LAMP_POWER_ON);
    assert_contains(rig_input_refusal(rig, WORDS("unit", "01F", "lamp-test")), "on or off");
    assert_contains(rig_input_refusal(rig, WORDS("unit", "01F", "lamp")), "lamp-test");
}

static void set_clock_needs_the_key_when_strict(void **state)
{
    Rig *rig = *state;
    for (int held = 0; held < 2; held++) {
        rig_build(rig, "'strict': true");
        rig_store(rig, RIG_CODE, "B2040900 47F00804");
        rig_store(rig, 0x900, "11000000 00000000");
        rig_input(rig, "set", "psw", "800");
        rig_input(rig, "unit", "01F", "tod-clock", held ? "on" : "off");
        assert_int_equal(panel(rig).clock_key_held, held);
        rig_keys(rig, "START");
        rig_run_for(rig, MILLISECONDS(1));
        assert_int_equal(cpu_register(rig_cpu(rig), REGISTER_CLOCK, 0) >> 56 == 0x11, held);
    }
}

static void the_meter_outlasts_a_run_and_stays_out_of_the_digest(void **state)
{
    Rig *rig = *state;
    g_autofree char *first = NULL;
    for (int run = 1; run <= 2; run++) {
        rig_build(rig, DISKETTE);
        run_loop(rig, SECONDS(3.6));
        rig_run_for(rig, SECONDS(100));
        assert_int_equal(g_file_test(rig_path(rig, "console.diskette"), G_FILE_TEST_EXISTS), run == 2);
        rig_input(rig, "unit", "01F", "save-totals");
        rig_input(rig, "unit", "01F", "save-totals");
        assert_float_equal(panel(rig).meter_hours, 0.001 * run, 0.00001);
        g_autofree char *digest = machine_digest(rig->machine);
        if (first)
            assert_string_equal(digest, first);
        else
            first = g_steal_pointer(&digest);
    }
}

static void a_diskette_can_be_copied_and_changed(void **state)
{
    Rig *rig = *state;
    rig_build(rig, DISKETTE);
    run_loop(rig, SECONDS(3.6));
    rig_select(rig, "MI");
    assert_line(rig, 12, "DISKETTE MAY BE CHANGED");
    assert_true(console_class.export(machine_find_device(rig->machine, "01F", NULL), rig_path(rig, "copy"), NULL));
    rig_input(rig, "mount", "01F", rig_path(rig, "blank"));
    assert_float_equal(panel(rig).meter_hours, 0, 0.00001);
    rig_input(rig, "mount", "01F", rig_path(rig, "copy"));
    assert_contains(rig_input_refusal(rig, WORDS("mount", "01F", rig_write_text(rig, "bad", "{}"))), "bad");
    assert_float_equal(panel(rig).meter_hours, 0.001, 0.00001);
}

static void a_damaged_record_lights_the_file_check(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "console.diskette",
                   "{\"format\": \"model115-diskette\", \"version\": 1, \"settings\": {},"
                   " \"service\": {\"meter\": {\"total\": -1}, \"log-disk\": 7}}");
    rig_build(rig, DISKETTE);
    assert_int_equal(panel(rig).lamps, LAMP_POWER_ON | LAMP_CONSOLE_FILE);
    rig_select(rig, "MD");
    assert_line(rig, 3, "DISKETTE ERROR");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(the_power_sequence),
        RIG_TEST(impl_keeps_storage),
        RIG_TEST(lamp_test),
        RIG_TEST(set_clock_needs_the_key_when_strict),
        RIG_TEST(the_meter_outlasts_a_run_and_stays_out_of_the_digest),
        RIG_TEST(a_diskette_can_be_copied_and_changed),
        RIG_TEST(a_damaged_record_lights_the_file_check),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
