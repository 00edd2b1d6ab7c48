/* Timers, interruptions and the operator's functions, against the manual's "System Control". */
#include "bench.h"

static void the_interval_timer_counts_300_a_second_and_interrupts(void **state)
{
    Rig *rig = *state;
    begin(rig, "", " LPSW =X'0102000000000000'");
    rig_store(rig, LOW_INTERVAL_TIMER, "00025877"); /* 600 in bit 23 */
    rig_run_for(rig, SECONDS(1));
    assert_string_equal(rig_fetch(rig, LOW_INTERVAL_TIMER, 4), "00012C77");
    assert_in_range(machine_next_activity(rig->machine), SECONDS(2) + MICROSECONDS(3333),
                    SECONDS(2) + MICROSECONDS(3334));
    rig_run_for(rig, SECONDS(2));
    assert_string_equal(rig_fetch(rig, LOW_EXTERNAL_OLD, 4), "01020080");
}

static void stopping_halts_the_timers_but_not_the_clock(void **state)
{
    Rig *rig = *state;
    begin(rig, "'clock': '1900-01-01T00:00:01'", " B *");
    cpu_stop(processor(rig));
    rig_run_for(rig, SECONDS(1));
    assert_int_equal(cpu_register(processor(rig), REGISTER_CLOCK, 0), UINT64_C(2000000) << 12);
    assert_int_equal(cpu_register(processor(rig), REGISTER_CPU_TIMER, 0), 0);
    assert_string_equal(rig_fetch(rig, LOW_INTERVAL_TIMER, 4), "00000000");
}

static void the_cpu_timer_and_comparator_interrupt_on_time(void **state)
{
    static const char *const cases[][3] = {{"00000400", "timer", "00001005"}, {"00000800", "comparator", "00001004"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Rig *rig = *state;
        begin(rig, "'clock': '1900-01-01T00:00:00'", " LPSW =X'010A000000000000'");
        rig_input(rig, "set", "c0", cases[i][0]);
        rig_input(rig, "set", cases[i][1], "00000000F4240000"); /* a second */
        rig_run_for(rig, SECONDS(1));
        assert_false(machine_halted(rig->machine));
        rig_run_for(rig, MICROSECONDS(17));
        assert_true(machine_halted(rig->machine));
        assert_string_equal(rig_fetch(rig, LOW_EXTERNAL_CODE, 4), cases[i][2]);
    }
}

static void strict_keeps_to_the_model_115(void **state)
{
    Rig *rig = *state;
    begin(rig, "'strict': true", " SCK 256\n BALR 1,0\n SPKA 16");
    run_on(rig);
    assert_int_equal(cpu_register(processor(rig), REGISTER_GENERAL, 1) >> 28 & 3, 1);
    assert_string_equal(rig_fetch(rig, LOW_PROGRAM_OLD, 4), "00000001");
    begin(rig, "", " SCK 256\n SPKA 16\n SVC 7");
    run_on(rig);
    assert_string_equal(rig_fetch(rig, LOW_SVC_OLD, 5), "0010000740");
}

static void a_program_check_that_repeats_is_a_psw_loop(void **state)
{
    Rig *rig = *state;
    begin(rig, "", " XC 104(8),104\n DC H'0'");
    run_on(rig);
    assert_string_equal(machine_status(rig->machine), "psw-loop");
    cpu_start(processor(rig));
    assert_int_equal(cpu_state(processor(rig)), CPU_PSW_LOOP);
}

static void restart_store_status_and_machine_check_use_their_locations(void **state)
{
    Rig *rig = *state;
    begin(rig, "", " LA 15,7\n LPSW =X'0006000000000ABC'");
    run_on(rig);
    cpu_store_status(processor(rig));
    assert_string_equal(rig_fetch(rig, LOW_SAVED_PSW, 8), "0006000000000ABC");
    assert_string_equal(rig_fetch(rig, LOW_SAVED_GPRS + 60, 8), "00000007000000E0");

    cpu_machine_check(processor(rig), PSW_BIT(5), 0x0200);
    run_on(rig);
    assert_int_equal(instruction_address(rig), LOW_MACHINE_CHECK_OLD);
    assert_string_equal(rig_fetch(rig, LOW_MACHINE_CHECK_CODE, 1), "04");
    assert_string_equal(rig_fetch(rig, LOW_REGION_CODE, 2), "0200");

    rig_store(rig, LOW_IPL_PSW, "0002000000000123");
    cpu_restart(processor(rig));
    assert_string_equal(rig_fetch(rig, LOW_RESTART_OLD, 8), "0002000000000030");
    assert_int_equal(instruction_address(rig), 0x123);
    cpu_machine_check(processor(rig), PSW_BIT(0), 0);
    assert_string_equal(machine_status(rig->machine), "check-stop");
}

static void move_long_lets_an_interruption_in(void **state)
{
    Rig *rig = *state;
    begin(rig, "", " LM 2,5,=A(X'10000',X'20000',0,X'5C000000')\n SSM =X'01'\n MVCL 2,4");
    rig_store(rig, LOW_INTERVAL_TIMER, "00000500");
    run_on(rig);
    uint32_t left = cpu_register(processor(rig), REGISTER_GENERAL, 3);
    assert_in_range(left, 1, 0x1FFFF);
    assert_string_equal(rig_fetch(rig, LOW_EXTERNAL_OLD + 5, 3), "000808");
    assert_string_equal(rig_fetch(rig, 0x30000 - left - 1, 2), "5C00");
}

static void a_program_sees_its_own_patches(void **state)
{
    Rig *rig = *state;
    begin(rig, "'compile': 'always'", " L 2,=F'100000'\nLOOP STC 2,NEXT+3\nNEXT LA 3,0\n AR 4,3\n BCT 2,LOOP\n SVC 0");
    run_on(rig);
    uint32_t sum = 0;
    for (uint32_t i = 1; i <= 100000; i++)
        sum += i & 0xFF;
    assert_int_equal(cpu_register(processor(rig), REGISTER_GENERAL, 4), sum);
}

static void watching_changes_nothing(void **state)
{
    static const char program[] = " LA 2,3000\nLOOP ST 2,X'400'\n BCT 2,LOOP\n SVC 0";
    Rig *rig = *state;
    begin(rig, "", program);
    run_on(rig);
    g_autofree char *unwatched = machine_digest(rig->machine);

    begin(rig, "", program);
    cpu_set_watches(processor(rig), (Watch[]){{WATCH_INSTRUCTION, RIG_CODE + 4, 1}, {WATCH_STORE, 0x403, 1}}, 2);
    int hits[2] = {0};
    while (run_on(rig) == RUN_WATCH) {
        int watch = cpu_take_watch_hit(processor(rig));
        assert_int_equal(instruction_address(rig), RIG_CODE + 4 + 4 * watch);
        hits[watch]++;
    }
    assert_int_equal(hits[0], 3000);
    assert_int_equal(hits[1], 3000);
    g_autofree char *watched = machine_digest(rig->machine);
    assert_string_equal(watched, unwatched);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(the_interval_timer_counts_300_a_second_and_interrupts),
        RIG_TEST(stopping_halts_the_timers_but_not_the_clock),
        RIG_TEST(the_cpu_timer_and_comparator_interrupt_on_time),
        RIG_TEST(strict_keeps_to_the_model_115),
        RIG_TEST(a_program_check_that_repeats_is_a_psw_loop),
        RIG_TEST(restart_store_status_and_machine_check_use_their_locations),
        RIG_TEST(move_long_lets_an_interruption_in),
        RIG_TEST(a_program_sees_its_own_patches),
        RIG_TEST(watching_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
