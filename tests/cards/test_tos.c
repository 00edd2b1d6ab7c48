/* TOS/360, which was written for a 1403, runs its jobs on the Model 115's own printers. */
#include "support/rig.h"

static const char *write_machine(Rig *rig, const char *printer)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_append_printf(text,
                           "{'format': 'model115-machine', 'version': 1, 'storage': '64K', 'console': {'mode': '1052'},"
                           "'devices': [{'address': '00C', 'type': '2501'}, {'address': '00D', 'type': '2540P'},"
                           "{'address': '00E', 'file': 'printer.txt', %s}",
                           printer);
    for (int unit = 0; unit <= 5; unit++)
        g_string_append_printf(text, ", {'address': '18%d', 'type': '2400', 'file': '%s', 'mode': '%s'}", unit,
                               rig_shared(rig, unit ? "software/tos360/work.aws" : "software/tos360/sysres.aws"),
                               unit ? "keep" : "read-only");
    return rig_write_text(rig, "machine.json", g_strdelimit(g_string_append(text, "]}")->str, "'", '"'));
}

static char *read_shared(Rig *rig, const char *name)
{
    g_autofree char *path = g_build_filename(rig_shared(rig, "software/tos360"), name, NULL);
    char *text = NULL;
    assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

/* The reference has its blanks collapsed, and leaves out lines that vary. */
static void assert_prints_the_reference(Rig *rig)
{
    g_autofree char *reference = read_shared(rig, "jobs.printed");
    g_auto(GStrv) wanted = g_strsplit(g_strchomp(reference), "\n", -1);
    g_auto(GStrv) lines = g_strsplit_set(rig_read_text(rig, "printer.txt"), "\r\n\f", -1);
    g_autoptr(GRegex) blanks = g_regex_new(" +", 0, 0, NULL);
    char **next = wanted;
    for (char **line = lines; *line && *next; line++) {
        g_autofree char *collapsed = g_regex_replace_literal(blanks, g_strstrip(*line), -1, 0, " ", 0, NULL);
        next += g_str_equal(collapsed, *next);
    }
    if (*next)
        fail_msg("not printed: %s", *next);
}

static void run_jobs(Rig *rig, const char *printer)
{
    for (const char *const *name = WORDS("jobs.script", "asm.jcl", "fortran.jcl", "cobol.jcl", "sort.jcl"); *name;
         name++) {
        g_autofree char *text = read_shared(rig, *name);
        rig_write_text(rig, *name, text);
    }
    rig_cli(rig, 0, WORDS("run", write_machine(rig, printer), "--script", "jobs.script"));
    assert_prints_the_reference(rig);
}

static void tos_runs_its_jobs_on_a_3203(void **state)
{
    run_jobs(*state, "'type': '3203'");
}

static void tos_runs_its_jobs_on_a_5203(void **state)
{
    run_jobs(*state, "'type': '5203'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(tos_runs_its_jobs_on_a_3203),
        RIG_TEST(tos_runs_its_jobs_on_a_5203),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
