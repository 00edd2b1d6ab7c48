/* The sections of IBM's 9020 maintenance tape that test a 2314 and a 2400. The monitor has fixed addresses for them,
 * and a routine that fails prints between its section's S and T lines. */
#include "support/rig.h"

static void run_sections(Rig *rig, const char *unit, const char *definition, const char *const *sections)
{
    g_autofree char *machine = g_strdup_printf(
        "{'format': 'model115-machine', 'version': 1, 'clock': '1975-09-07T08:00:00', 'console': {'mode': '1052'},"
        " 'devices': [{'address': '130', 'type': '2400', 'file': '%s'}, %s]}",
        rig_shared(rig, "software/diagnostics/diagnostics.tap"), unit);
    rig_write_text(rig, "machine.json", g_strdelimit(machine, "'", '"'));
    g_autoptr(GString) script = g_string_new("load 130\nwait idle\nkey REQ\nexpect 'D OR E'\nreply A/\n");
    g_string_append_printf(script, "reply %s\n", definition);
    for (; *sections; sections++)
        g_string_append_printf(script, "reply L%s/B\nexpect 'T +D%s. .. ROUTINES RUN'\nexpect 'JOB COMPLETED'\n",
                               *sections, *sections);
    const char *console =
        rig_cli(rig, 0, WORDS("run", "machine.json", "--script", rig_write_text(rig, "test.script", script->str)));
    if (strstr(console, "\n* "))
        fail_msg("a routine failed:%s", strstr(console, "\n* "));
}

static void a_2314_passes(void **state)
{
    Rig *rig = *state;
    g_autofree char *unit = g_strdup_printf("{'address': '150', 'type': '2314', 'file': '%s'}",
                                            rig_shared(rig, "software/utilities/blank-2314.cckd"));
    run_sections(rig, unit, "U81,0/", WORDS("8051", "8052", "8053", "805C", "8060", "8062", "8063", "8064", "8067"));
}

static void a_2400_passes(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "work.aws", "");
    run_sections(rig, "{'address': '111', 'type': '2400', 'file': 'work.aws', 'mode': 'keep'}", "U42,1/",
                 WORDS("4051", "4052", "4053", "4057", "405F"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {RIG_TEST(a_2314_passes), RIG_TEST(a_2400_passes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
