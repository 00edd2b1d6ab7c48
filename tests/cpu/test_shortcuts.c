/* A program cannot tell that the interval timer's ticks are put off, that overlaid code is kept, or that accesses are
 * settled in advance. */
#include "bench.h"

static const char *const compiling[] = {"'compile': 'never'", "'compile': 'always'"};

/* Each way leaves the timer in register 4. A turn is shorter than a tick, so every value must be seen. */
static void every_tick_is_seen(void **state)
{
    static const char *const ways[] = {
        "L 4,80",
        "LA 3,80\n L 4,0(,3)",
        "LA 3,40\n L 4,0(3,3)",
        "LA 3,60\n L 4,0(,3)\n L 4,20(,3)",
        "L 3,=A(X'FFFFF0')\n L 4,96(,3)",
        "LM 3,4,76",
        "MVC WORD,80\n L 4,WORD",
        "ICM 4,7,81",
        "EX 0,FETCH",
        "LA 6,WORD\n LA 7,4\n LA 8,80\n LA 9,4\n MVCL 6,8\n L 4,WORD",
    };
    Rig *rig = *state;
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(ways); i++) {
        g_autofree char *statements =
            g_strdup_printf(" L 5,=A(X'100000')\n ST 5,80\nTURN %s\n CR 4,5\n BE TURN\n LR 5,4\n LA 1,1(1)\n B TURN\n"
                            "FETCH L 4,80\nWORD DS F",
                            ways[i / 2]);
        begin(rig, compiling[i % 2], statements);
        rig_run_for(rig, SECONDS(1) + MILLISECONDS(2));
        if (cpu_register(processor(rig), REGISTER_GENERAL, 1) != 300)
            fail_msg("%s does not see 300 ticks in a second", ways[i / 2]);
    }
}

/* Each wait ends at the next tick, so the thirty take a tenth of a second. */
static void a_program_can_wait_for_a_tick(void **state)
{
    static const char *const waits[] = {
        "MVC WORD,80\nPOLL CLC WORD,80\n BE POLL",
        "SSK 0,0\nPOLL ISK 4,0\n LTR 4,4\n BZ POLL",
        "SSK 0,0\nPOLL RRB 0\n BC 8,POLL",
        /* With the timer running out, and as the address of a LOAD ADDRESS. */
        "MVC 80(4),=F'0'\nPOLL CLI 80,0\n BE POLL",
        "MVC 80(6),=X'4140080007FE'\n LA 5,X'800'\nPOLL BAL 14,80\n CR 4,5\n BE POLL",
    };
    Rig *rig = *state;
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(waits); i++) {
        g_autofree char *statements = g_strdup_printf(
            " LPSW EC\nGO MVI 80,1\n LA 2,30\nTURN %s\n BCT 2,TURN\n SVC 0\n DS 0D\nEC DC A(X'80000',GO)\nWORD DS F",
            waits[i / 2]);
        begin(rig, compiling[i % 2], statements);
        run_on(rig);
        if (machine_time(rig->machine) / MILLISECONDS(1) != 100)
            fail_msg("%s does not wait for one tick", waits[i / 2]);
    }
}

/* Two ticks bring it to zero, and the third interrupts. */
static void a_timer_that_is_set_low_runs_out_on_time(void **state)
{
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(compiling); i++) {
        begin(rig, compiling[i], " MVC 80(4),=F'512'\n SSM =X'01'\nTURN LA 1,1(1)\n B TURN");
        rig_store(rig, LOW_INTERVAL_TIMER, "01000000");
        run_on(rig);
        assert_int_equal(instruction_address(rig), LOW_EXTERNAL_OLD);
        assert_in_range(machine_time(rig->machine), MILLISECONDS(10), MILLISECONDS(10.2));
    }
}

/* The phases differ only in what they add: so many different amounts, over and over. Every third turn the program
 * patches the phase, once it has run, to add nothing. */
static void each_overlay_runs_its_own_code(void **state)
{
    static const unsigned phase_counts[] = {1, 2, 400};
    enum { TURNS = 1200, LOOPS = 20 };
    Rig *rig = *state;
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(phase_counts); i++) {
        unsigned phases = phase_counts[i / 2];
        g_autofree char *statements = g_strdup_printf(
            " L 12,=A(X'1000')\n LA 2,%d\n"
            "TURN SR 4,4\n LR 5,2\n D 4,=F'%u'\n LA 4,1(4)\n STH 4,ADD+2\n MVC 0(256,12),PHASE\n BALR 14,12\n"
            " SR 4,4\n LR 5,2\n D 4,=F'3'\n LTR 4,4\n BNZ ON\n XC ADD+2-PHASE(2,12),ADD+2-PHASE(12)\n BALR 14,12\n"
            "ON BCT 2,TURN\n SVC 0\n"
            "PHASE LA 3,%d\nADD LA 1,0(1)\n BCT 3,ADD-PHASE(12)\n BR 14\n DS XL256",
            TURNS, phases, LOOPS);
        begin(rig, compiling[i % 2], statements);
        run_on(rig);
        assert_int_equal(cpu_register(processor(rig), REGISTER_GENERAL, 1), LOOPS * TURNS * (phases + 1) / 2);
    }
}

/* Page 2 is in frames 2 and 3 by turns. They hold the same code until the last turn, when frame 3 adds 1000. */
static void a_page_runs_from_the_frame_that_holds_it(void **state)
{
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(compiling); i++) {
        begin(rig, compiling[i],
              " LM 11,12,=A(X'1800',X'1000')\n MVC 0(6,11),ADD\n MVC 0(6,12),ADD\n"
              " LCTL 0,1,=A(X'400000',SEGMENT)\n LPSW ON\n"
              "GO LA 2,100\nTURN BALR 14,12\n XI PAGES+5,8\n PTLB\n BCT 2,TURN\n"
              " MVC 2(2,11),=H'1000'\n BALR 14,12\n XI PAGES+5,8\n PTLB\n BALR 14,12\n SVC 0\n"
              "ADD LA 1,1(1)\n BR 14\n DS 0D\nON DC A(X'4080000',GO)\nPAGES DC AL2(0,8,16,24)\n"
              " ORG TEST+256\nSEGMENT DC X'10',AL3(PAGES)");
        run_on(rig);
        assert_int_equal(cpu_register(processor(rig), REGISTER_GENERAL, 1), 100 + 1 + 1000);
    }
}

/* The first instruction of the overlay takes the place of the one that comes next. */
static void a_block_can_overlay_itself(void **state)
{
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(compiling); i++) {
        begin(rig, compiling[i],
              " LA 2,100\nTURN STH 2,PHASE+2\n MVC AREA(256),PHASE\nAREA DS XL256\n"
              "PHASE LA 1,0(1)\n BCT 2,TURN\n SVC 0\n DS XL256");
        run_on(rig);
        assert_int_equal(cpu_register(processor(rig), REGISTER_GENERAL, 1), 100 * 101 / 2);
    }
}

/* Register 3 is 16 short of the edge between the blocks in registers 6 and 7. Each turn resets one's key, uses both,
 * and counts whether the key then shows the use. */
static void every_use_of_a_block_is_recorded(void **state)
{
    static const struct {
        const char *uses;
        int block, key;
    } cases[] = {
        {"L 4,0(,3)\n L 4,16(,3)", 7, KEY_REFERENCED},
        {"L 4,16(,3)\n L 4,0(,3)", 6, KEY_REFERENCED},
        {"ST 4,0(,3)\n ST 4,16(,3)", 7, KEY_REFERENCED | KEY_CHANGED},
        {"L 4,16(,3)\n ST 4,16(,3)", 7, KEY_REFERENCED | KEY_CHANGED},
        {"ST 4,0(,3)\n L 4,16(,3)", 7, KEY_REFERENCED},
    };
    Rig *rig = *state;
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        g_autofree char *statements =
            g_strdup_printf(" LPSW EC\nGO LM 6,7,=A(X'1000',X'1800')\n L 3,=A(X'17F0')\n LA 2,100\n"
                            "TURN SSK 0,%d\n %s\n ISK 5,%d\n CH 5,=H'%d'\n BNE ON\n LA 1,1(1)\nON BCT 2,TURN\n SVC 0\n"
                            " DS 0D\nEC DC A(X'80000',GO)",
                            cases[i / 2].block, cases[i / 2].uses, cases[i / 2].block, cases[i / 2].key);
        begin(rig, compiling[i % 2], statements);
        run_on(rig);
        if (cpu_register(processor(rig), REGISTER_GENERAL, 1) != 100)
            fail_msg("%s is not always recorded", cases[i / 2].uses);
    }
}

static void leave_to_fetch_is_not_leave_to_store(void **state)
{
    Rig *rig = *state;
    begin(rig, compiling[0], " LM 2,3,=A(X'26',X'1000')\n SSK 2,3\n SPKA X'10'\n L 4,0(,3)\n ST 4,0(,3)\n SVC 0");
    run_on(rig);
    assert_int_equal(instruction_address(rig), LOW_PROGRAM_OLD);
}

/* A slice of one instruction takes no short cut. Register 2 counts the turns. */
static void long_slices_end_as_short_ones_do(void **state)
{
    static const char *const programs[] = {
        /* The timer is printed, as the channel finds it. */
        "MVC 72(4),=A(CCW)\nTURN LA 3,999\nSPIN BCT 3,SPIN\n SIO 14\nPOLL TIO 14\n BNZ POLL\n BCT 2,TURN\n SVC 0\n"
        "CCW CCW 9,80,X'20',4",
        /* It is added up, while ticks come during translation. */
        "LCTL 0,1,=A(X'400000',SEGMENT)\n MH 2,=H'200'\n LPSW ON\nTURN PTLB\n AL 1,80\n AL 1,80\n BCT 2,TURN\n SVC 0\n"
        " DS 0D\nON DC A(X'4080000',TURN)\nPAGES DC AL2(0,8,16,24)\n ORG TEST+256\nSEGMENT DC X'10',AL3(PAGES)",
        /* It is run, as the address of a LOAD ADDRESS. */
        "MVC 80(6),=X'4140080007FE'\n MH 2,=H'200'\nTURN BAL 14,80\n ALR 1,4\n BCT 2,TURN\n SVC 0",
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++) {
        g_autofree char *statements = g_strconcat(" MVI 80,1\n LA 2,5\n ", programs[i], NULL);
        g_autofree char *first = NULL;
        for (size_t way = 0; way <= G_N_ELEMENTS(compiling); way++) {
            g_autofree char *members =
                g_strconcat(compiling[way % 2], ", 'devices': [{'address': '00E', 'type': '1403'}]", NULL);
            begin(rig, members, statements);
            while (way == 0 && cpu_busy(processor(rig)))
                run_count(rig, 1);
            run_on(rig);
            assert_int_equal(instruction_address(rig), LOW_SVC_OLD);
            g_autofree char *digest = machine_digest(rig->machine);
            first = first ? first : g_strdup(digest);
            if (!g_str_equal(digest, first))
                fail_msg("program %zu ends differently", i);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(every_tick_is_seen),
        RIG_TEST(a_program_can_wait_for_a_tick),
        RIG_TEST(a_timer_that_is_set_low_runs_out_on_time),
        RIG_TEST(each_overlay_runs_its_own_code),
        RIG_TEST(a_page_runs_from_the_frame_that_holds_it),
        RIG_TEST(a_block_can_overlay_itself),
        RIG_TEST(every_use_of_a_block_is_recorded),
        RIG_TEST(leave_to_fetch_is_not_leave_to_store),
        RIG_TEST(long_slices_end_as_short_ones_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
