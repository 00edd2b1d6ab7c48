/* Machine time against sums worked by hand from the two tables of Appendix B. */
#include "bench.h"

static const struct {
    const char *statements; /* run after register 1 is set to X'1000' and 2 to 5 */
    int count;
    double first_model, second_model;
} sums[] = {
    {" LR 3,2\n AR 3,2\n CLR 3,1\n LTR 3,3", 4, 4.98 + 7.23 + 10.40 + 6.78, 3.86 + 4.82 + 5.31 + 3.86},
    {" L 3,0(,1)\n ST 3,8(,1)\n AH 2,0(,1)", 3, 10.86 + 11.76 + 13.58, 7.72 + 8.20 + 8.68},
    {" L 3,16\n L 3,3(2,1)", 2, 10.86 - 0.45 + 10.86 + 1.81, 7.72 - 0.96 + 7.72 + 2.89},
    {" LA 3,4\n LA 3,4(,1)\n LA 3,4(2,1)", 3, 8.14 - 0.9 + 8.14 + 8.14 + 1.81, 4.34 + 6.75 + 8.68},
    {" BC 0,0\n BC 15,*+4\n BCR 0,1", 3, 4.07 + 7.69 - 0.45 + 3.61, 2.41 + 4.34 + 1.93},
    {" BCT 2,*", 5, 4 * (10.86 - 0.9) + 8.60, 4 * (10.13 - 0.96) + 6.75},
    {" BAL 14,*+4\n BALR 14,0", 2, 17.65 - 0.9 + 11.76, 13.99 - 0.96 + 8.68},
    {" MVC 0(100,1),200(1)", 1, 22.01 + 1.22 * 100, 13.02 + 1.45 * 100},
    {" XC 0(1,1),16", 1, 22.16 - 0.90 + 5.88, 13.02 + 1.93 - 0.48 - 0.96},
    {" TR 0(40,1),256(1)", 1, 24.44 + 7.73 * 40, 13.99 + 3.86 * 40},
    {" TRT 0(10,1),256(1)", 1, 22.62 + 7.69 * 10, 17.36 + 5.31 * 10},
    {" LM 4,11,0(1)", 1, 8.59 + 2.78 * 8, 4.82 + 3.38 * 8},
    {" MVI 3(1),X'1C'\n AP 0(4,1),2(2,1)", 2, 9.12 + 76.42 + 5.88 * 4 + 3.17 * 2, 6.75 + 32.80 + 2.41 * 4 + 1.93 * 2},
    {" PACK 0(3,1),8(5,1)\n UNPK 8(5,1),0(3,1)", 2, 20.52 + 2.70 * 3 + 2.04 * 5 + 23.96 + 3.16 * 5,
     17.36 + 5.31 * 3 + 21.22 + 1.93 * 5},
    {" LD 0,0(,1)\n ADR 0,0\n STE 0,0(,1)", 3, 23.08 + 62.33 + 20.82, 10.61 + 65.9 + 9.17},
    {" MR 4,2", 1, 190.36 - 3 * 38.0 + 2 * 2.26, 51.2 + 2 * 2.92},
    {" SLL 3,0", 1, 9.49, 12.06},
    {" EX 2,*+4\n LR 3,0", 1, 62.48 - 0.9 + 0.45 + 4.98, 43.44 + 0.96 - 0.96 + 3.86},
    {" SVC 1", 1, 94.25, 48.24},
    {" TIO X'0FF'", 1, 37.98 - 0.9 + 116, 68.0 - 1.44 + 116},
};

static void assert_within_one_percent(MachineTime time, double microseconds, const char *what)
{
    double found = (double)time / TICKS_PER_MICROSECOND;
    if (found < microseconds * 0.99 || found > microseconds * 1.01)
        fail_msg("%.2f us instead of %.2f for:\n%s", found, microseconds, what);
}

static void both_tables_are_kept(void **state)
{
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(sums); i++) {
        Rig *rig = *state;
        begin(rig, i % 2 ? "'model': '3115-2'" : "'model': '3115-0'", sums[i / 2].statements);
        cpu_set_register(processor(rig), REGISTER_GENERAL, 1, RIG_DATA);
        cpu_set_register(processor(rig), REGISTER_GENERAL, 2, 5);
        assert_within_one_percent(run_count(rig, sums[i / 2].count),
                                  i % 2 ? sums[i / 2].second_model : sums[i / 2].first_model, sums[i / 2].statements);
    }
}

static void long_loops_lose_nothing(void **state)
{
    Rig *rig = *state;
    begin(rig, "", "LOOP AR 3,2\n B LOOP");
    assert_int_equal(run_count(rig, 2000000), 1000000 * (482 + 434));
    begin(rig, "", "POLL TM 256,1\n BZ POLL");
    assert_int_equal(run_count(rig, 2000001), 1000001 * (772 - 96) + 1000000 * 434);
    assert_int_equal(instruction_address(rig), RIG_CODE + 4);
}

/* A sweep over `pages` pages, once the look-aside buffer has had its chance to fill. */
static MachineTime sweep_time(Rig *rig, const char *members, int pages)
{
    g_autoptr(GString) text = g_string_new("TOP SR 1,1\n");
    for (int i = 0; i < pages; i++)
        g_string_append(text, " LA 1,2048(,1)\n IC 2,2048(,1)\n");
    begin(rig, members, g_string_append(text, " B TOP")->str);
    rig_store(rig, 0x400, "F0000500");
    for (unsigned page = 0; page < 32; page++) {
        char entry[8];
        g_snprintf(entry, sizeof entry, "%04X", page << 3);
        rig_store(rig, 0x500 + 2 * page, entry);
    }
    rig_input(rig, "set", "c0", "00400000");
    rig_input(rig, "set", "c1", "00000400");
    rig_input(rig, "set", "psw", "0408000000000800");
    MachineTime first = run_count(rig, 2 * pages + 2);
    MachineTime second = run_count(rig, 2 * pages + 2);
    return first - second;
}

static void translation_costs_its_time(void **state)
{
    assert_int_equal(sweep_time(*state, "", 20), 21 * MICROSECONDS(90));
    assert_int_equal(sweep_time(*state, "'model': '3115-0'", 3), 4 * MICROSECONDS(138));
    /* The real buffer holds 16, first in and first out, so a sweep over more gains nothing from the last. */
    assert_int_equal(sweep_time(*state, "'strict': true", 15), 16 * MICROSECONDS(90));
    assert_in_range(sweep_time(*state, "'strict': true", 20), 0, MICROSECONDS(90));
}

int main(void)
{
    const struct CMUnitTest tests[] = {RIG_TEST(both_tables_are_kept), RIG_TEST(long_loops_lose_nothing),
                                       RIG_TEST(translation_costs_its_time)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
