/* Host code comes some time after it is sent for, or not at all, and the program runs on meanwhile. */
#include "base/errands.h"
#include "bench.h"

#include <signal.h>
#include <sys/resource.h>

static int deferring_setup(void **state)
{
    errands_defer(true);
    return rig_setup(state);
}

static uint32_t sum(Rig *rig)
{
    return cpu_register(processor(rig), REGISTER_GENERAL, 1);
}

/* The code comes after each number of instructions in turn. */
static void check_at_every_moment(Rig *rig, const char *statements, int moments, uint32_t expected)
{
    for (int moment = 1; moment < moments; moment++) {
        begin(rig, "'compile': 'always'", statements);
        run_count(rig, moment);
        errands_finish();
        while (machine_working(rig->machine)) {
            rig_run_for(rig, MILLISECONDS(1));
            errands_finish();
        }
        if (sum(rig) != expected)
            fail_msg("with code after %d instructions, the sum is %u", moment, sum(rig));
    }
}

/* Twenty turns add 1, and twenty add 100. */
static void an_instruction_may_change_before_its_code_comes(void **state)
{
    check_at_every_moment(*state,
                          " LA 3,2\nAGAIN LA 2,20\nTURN LA 1,1(,1)\n BCT 2,TURN\n MVI TURN+3,100\n BCT 3,AGAIN\n SVC 0",
                          80, 2020);
}

/* Pages 1 and 2 are the same storage. The subroutine adds up its own addresses: twenty turns at each. */
static void a_block_may_move_before_its_code_comes(void **state)
{
    check_at_every_moment(*state,
                          " LCTL 0,1,=A(X'400000',SEGMENT)\n LPSW ON\n"
                          "GO BAL 14,ADD\n LA 3,X'800'\n BAL 14,ADD(3)\n BAL 14,ADD\n SVC 0\n"
                          " DS 0D\nON DC A(X'4080000',GO)\nPAGES DC AL2(0,8,8)\n"
                          " ORG TEST+256\nSEGMENT DC X'10',AL3(PAGES)\n"
                          "ADD LA 2,20\n BALR 5,0\n BALR 4,0\n LA 4,0(4)\n AR 1,4\n BCTR 2,5\n BR 14",
                          240, 20 * (0x90C + 0x110C + 0x90C));
}

enum { LOOPS = 20 };

/* Each phase is new, and adds 1 so many times. */
static void begin_phases(Rig *rig, int phases)
{
    g_autofree char *statements =
        g_strdup_printf(" L 3,=A(X'1000')\n L 6,=F'%d'\nNEXT STH 6,PHASE+2\n MVC 0(256,3),PHASE\n LA 2,%d\n BALR 14,3\n"
                        " BCT 6,NEXT\n SVC 0\nPHASE LA 4,0\n LA 1,1(,1)\n BCTR 2,3\n BR 14",
                        phases, LOOPS);
    begin(rig, "'compile': 'always'", statements);
}

static void errands_do_not_pile_up(void **state)
{
    Rig *rig = *state;
    begin_phases(rig, 1000);
    run_on(rig);
    assert_int_equal(sum(rig), 1000 * LOOPS);
    assert_in_range(errands_waiting(), 0, 100);
}

/* A phase takes a page of the 8192 that there are for code. */
static void the_room_for_code_is_used_again(void **state)
{
    enum { PHASES = 9000 };
    Rig *rig = *state;
    errands_defer(false);
    begin_phases(rig, PHASES);
    size_t before = 0;
    bool emptied = false;
    while (machine_working(rig->machine)) {
        rig_run_for(rig, MILLISECONDS(100));
        emptied |= cpu_compiled_size(processor(rig)) < before;
        before = cpu_compiled_size(processor(rig));
    }
    assert_int_equal(sum(rig), PHASES * LOOPS);
#ifdef __x86_64__
    assert_true(emptied && before > 0);
#endif
}

static void a_host_that_gives_no_room_interprets(void **state)
{
    static const int limits[] = {RLIMIT_NOFILE, RLIMIT_FSIZE};
    Rig *rig = *state;
    errands_defer(false);
    signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < G_N_ELEMENTS(limits); i++) {
        begin(rig, "'compile': 'always'", " LA 2,1000\nTURN LA 1,1(,1)\n BCT 2,TURN\n SVC 0");
        struct rlimit usual;
        getrlimit(limits[i], &usual);
        setrlimit(limits[i], &(struct rlimit){0, usual.rlim_max});
        run_on(rig);
        setrlimit(limits[i], &usual);
        assert_int_equal(sum(rig), 1000);
        assert_int_equal(cpu_compiled_size(processor(rig)), 0);
    }
}

#define DEFERRING_TEST(function) cmocka_unit_test_setup_teardown(function, deferring_setup, rig_teardown)

int main(void)
{
    const struct CMUnitTest tests[] = {
        DEFERRING_TEST(an_instruction_may_change_before_its_code_comes),
        DEFERRING_TEST(a_block_may_move_before_its_code_comes),
        DEFERRING_TEST(errands_do_not_pile_up),
        RIG_TEST(the_room_for_code_is_used_again),
        RIG_TEST(a_host_that_gives_no_room_interprets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
