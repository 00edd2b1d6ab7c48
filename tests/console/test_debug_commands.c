/* Stepping, watching, disassembling and tracing from a script, and the walk through docs/console.md. */
#include "support/rig.h"

static const char source[] = "COUNT    START X'2000'\n"
                             "BEGIN    BALR  12,0\n"
                             "         USING *,12\n"
                             "         LA    3,5\n"
                             "LOOP     LR    4,3\n"
                             "         ST    4,TOTAL\n"
                             "         BCT   3,LOOP\n"
                             "         LPSW  DONE\n"
                             "DONE     DC    0D'0',X'0002000000000000'\n"
                             "TOTAL    DC    F'0'\n"
                             "         END   BEGIN\n";

static const char *run(Rig *rig, int status, const char *commands)
{
    rig_write_text(rig, "count.asm", source);
    rig_write_text(rig, "machine.json",
                   "{\"format\": \"model115-machine\", \"version\": 1, \"clock\": \"1975-09-07T08:00:00\","
                   " \"devices\": [{\"address\": \"00C\", \"type\": \"2540R\", \"file\": \"count.asm\"}]}");
    return rig_cli(rig, status, WORDS("run", "machine.json", "--script", rig_write_text(rig, "commands", commands)));
}

static void breakpoints_watchpoints_and_steps(void **state)
{
    assert_string_equal(run(*state, 0,
                            "break 2000\n load 00C\n continue\n step 2\n unwatch all\n"
                            "watch total 4\n watch 2018 8 fetch real\n watches\n continue\n display 2020 4\n"
                            "unwatch TOTAL\n step 100\n disassemble loop 2\n"),
                        "breakpoint at 002000\n"
                        "002000 05C0         BALR  12,0                 BEGIN\n"
                        "002006 1843         LR    4,3                  LOOP\n"
                        "stores into 002020-002023\n"
                        "fetches from real 002018-00201F\n"
                        "stores into 002020-002023\n"
                        "00200C 4630C004     BCT   3,4(,12)\n"
                        "00000005\n"
                        "fetches from real 002018-00201F\n"
                        "000000 (waiting)\n"
                        "002006 1843         LR    4,3                  LOOP\n"
                        "002008 5040C01E     ST    4,30(,12)\n");
}

static void looking_on_does_not_change_the_run(void **state)
{
    const char *plain = run(*state, 0, "load 00C\n wait halt\n state\n");
    const char *watched = run(*state, 0,
                              "break 2006\n watch 2020 4 access\n load 00C\n continue\n step 3\n continue\n trace\n"
                              "disassemble\n unwatch all\n wait halt\n state\n");
    assert_contains(watched, "00C CCW");
    assert_contains(watched, plain);
}

static void mistakes_are_explained(void **state)
{
    static const char *const mistakes[][2] = {
        {"break 2001", "002001 is odd"},
        {"break nowhere", "neither an address"},
        {"watch FFFFFE 4", "must be 1 to 2"},
        {"watch 100 4 often", "\"often\" has no meaning"},
        {"unwatch 100", "no breakpoint or watchpoint starts at 000100"},
        {"continue", "no breakpoint or watchpoint is set"},
        {"break 30000\n load 00C\n continue", "halted before"},
        {"key POWEROFF\n step", "does not start"},
        {"step 0", "\"0\""},
        {"trace disks", "not interruptions, channels"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(mistakes); i++)
        assert_contains(run(*state, 1, mistakes[i][0]), mistakes[i][1]);
}

static void a_newcomer_alters_a_register(void **state)
{
    const char *output = run(*state, 0,
                             "reply 00CN\n wait halt\n key MODESEL\n reply AG\n key TAB TAB TAB\n reply 0000CAFE\n"
                             "screen\n key START CNCL\n state\n");
    assert_contains(output, "1 0000 CAFE");
    assert_contains(output, "\"0000CAFE\"");
    assert_false(g_file_test(rig_path(*state, "machine.diskette"), G_FILE_TEST_EXISTS));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(breakpoints_watchpoints_and_steps),
        RIG_TEST(looking_on_does_not_change_the_run),
        RIG_TEST(mistakes_are_explained),
        RIG_TEST(a_newcomer_alters_a_register),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
