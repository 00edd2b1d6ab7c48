/* TOS/360 on the Model 115's own tape units. It was generated for 2400s at 180, so the operator moves them. */
#include "support/rig.h"

static const char *write_machine(Rig *rig, const char *type, bool strict)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_append_printf(text,
                           "{'format': 'model115-machine', 'version': 1, 'storage': '64K', 'strict': %s,"
                           "'clock': '1975-09-07T08:00:00', 'console': {'mode': '1052'}, 'devices': ["
                           "{'address': '00C', 'type': '2501'}, {'address': '00D', 'type': '2540P'},"
                           "{'address': '00E', 'type': '1403', 'file': 'printer.txt'},"
                           "{'address': '280', 'type': '%s', 'file': '%s'}",
                           strict ? "true" : "false", type, rig_shared(rig, "software/tos360/sysres.aws"));
    for (int unit = 1; unit <= 5; unit++)
        g_string_append_printf(text, ", {'address': '28%d', 'type': '%s', 'file': '%s', 'mode': 'keep'}", unit, type,
                               rig_shared(rig, "software/tos360/work.aws"));
    return rig_write_text(rig, "machine.json", g_strdelimit(g_string_append(text, "]}")->str, "'", '"'));
}

static const char *write_script(Rig *rig)
{
    g_autoptr(GString) text = g_string_new("load 280\nwait idle\nkey REQ\nexpect 0I10A\n");
    for (int unit = 0; unit <= 7; unit++)
        g_string_append_printf(text, "reply \"del x'18%d'\"\n", unit);
    for (int unit = 0; unit <= 5; unit++)
        g_string_append_printf(text, "reply \"add x'28%d',2400t9\"\n", unit);
    g_string_append(text, "reply 'set date=09/07/75,clock=00/00/00'\nexpect '1I00A +READY'\nreply log\n");
    static const char *const work_units[] = {"sys001", "sys002", "sys003", "syslnk"};
    for (size_t i = 0; i < G_N_ELEMENTS(work_units); i++)
        g_string_append_printf(text, "reply \"assgn %s,x'28%zu'\"\n", work_units[i], i + 1);
    static const char *const jobs[][2] = {{"asm", "ASMGO"}, {"fortran", "FORTGO"}, {"cobol", "COBGO"}};
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++)
        g_string_append_printf(text, "mount 00C '%s/%s.jcl'\nreply\nexpect 'EOJ %s'\nexpect '1C00A +ATTN'\n",
                               rig_shared(rig, "software/tos360"), jobs[i][0], jobs[i][1]);
    return rig_write_text(rig, "jobs.script", text->str);
}

/* Gives the console's messages. */
static const char *run_jobs(Rig *rig, const char *type, bool strict)
{
    rig_shared(rig, "software/tos360");
    return rig_cli(rig, 0, WORDS("run", write_machine(rig, type, strict), "--script", write_script(rig)));
}

static void tos_runs_from_3410s(void **state)
{
    run_jobs(*state, "3410", false);
    assert_contains(rig_read_text(*state, "printer.txt"), "$2,061.03");
}

static void tos_runs_from_3420s(void **state)
{
    run_jobs(*state, "3420", false);
    assert_contains(rig_read_text(*state, "printer.txt"), "$2,061.03");
}

static void strict_rejects_a_mode_set_that_only_a_2803_takes(void **state)
{
    assert_contains(run_jobs(*state, "3410", true), "COMM REJCT SYSLNK=284");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(tos_runs_from_3410s),
        RIG_TEST(tos_runs_from_3420s),
        RIG_TEST(strict_rejects_a_mode_set_that_only_a_2803_takes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
