/* IBM's systems and utilities on our disks, and from configurations written for Hercules. */
#include "bench.h"
#include "programs.h"

#include <glib/gstdio.h>

static void replace_in(Rig *rig, const char *name, const char *old, const char *new)
{
    g_autoptr(GString) text = g_string_new(rig_read_text(rig, name));
    assert_true(g_string_replace(text, old, new, 0) > 0);
    rig_write_text(rig, name, text->str);
}

/* The reference's lines must all have been printed, in order, with blanks collapsed. */
static void run_jobs(Rig *rig, const char *machine, const char *printer)
{
    CLI(rig, "run", machine, "--script", "jobs.script");
    g_autoptr(GRegex) blanks = g_regex_new(" +", 0, 0, NULL);
    g_autofree char *collapsed = g_regex_replace_literal(blanks, rig_read_text(rig, printer), -1, 0, " ", 0, NULL);
    g_auto(GStrv) expected = g_strsplit(rig_read_text(rig, "jobs.printed"), "\n", -1);
    const char *rest = collapsed;
    for (char **line = expected; *line && rest; line++) {
        rest = strstr(rest, *line);
        if (!rest)
            fail_msg("not printed: %s", *line);
    }
}

static void run_vs1_in(Rig *rig, const char *storage)
{
    rig_copy_shared_folder(rig, "software/osvs1");
    replace_in(rig, "machine.json", "256K", storage);
    run_jobs(rig, "machine.json", "printer.txt");
}

static void vs1_runs_in_192k(void **state)
{
    run_vs1_in(*state, "192K");
}

static void vs1_runs_in_384k(void **state)
{
    run_vs1_in(*state, "384K");
}

static void vs1_runs_from_a_hercules_configuration(void **state)
{
    Rig *rig = *state;
    rig_copy_shared_folder(rig, "software/osvs1");
    g_mkdir(rig_path(rig, "conf"), 0700);
    g_mkdir(rig_path(rig, "prt"), 0700);
    rig_write_text(
        rig, "conf/vs1.cnf",
        "#\r\n# OS/VS1 starter\r\n#\r\nCPUSERIAL 000611\r\nCPUMODEL  3158\r\nMAINSIZE  2      # megabytes\r\n"
        "ARCHMODE  S/370\r\nYROFFSET  -28\r\nOSTAILOR  QUIET\r\nDEFSYM    DASD .\r\n\r\n"
        "000C\t3505\t* ascii trunc eof\r\n000D\t3525\tprt/pch00d.txt ascii\r\n"
        "000E\t1403\tprt\\prt00e.txt crlf\r\n001F\t3215-C\t/\r\n"
        "0160\t3340\t$(DASD)/vs1res.cckd sf=shadow/vs1res_*.cckd\r\n");
    run_jobs(rig, "conf/vs1.cnf", "prt/prt00e.txt");
    assert_same_files(rig_path(rig, "vs1res.cckd"), rig_shared(rig, "software/osvs1/vs1res.cckd"));
}

static void tos_runs_from_a_hercules_configuration(void **state)
{
    Rig *rig = *state;
    rig_copy_shared_folder(rig, "software/tos360");
    rig_write_text(rig, "tos.cnf",
                   "ARCHLVL S/370\nMAINSIZE 64K\nPANRATE FAST\n000C 2501 * eof\n000D 3525 punch.deck ebcdic\n"
                   "000E 1403 printer.txt lpp=66\n001F 1052-C\n0180 3420 sysres.aws ro\n0181.5 3420 work.aws\n");
    g_chmod(rig_path(rig, "work.aws"), 0444);
    run_jobs(rig, "tos.cnf", "printer.txt");
    assert_same_files(rig_path(rig, "sysres.aws"), rig_shared(rig, "software/tos360/sysres.aws"));
    assert_same_files(rig_path(rig, "work.aws"), rig_shared(rig, "software/tos360/work.aws"));
}

static void a_2314_at_a_dummy_address_is_initialised_and_read_back(void **state)
{
    Rig *rig = *state;
    rig_copy_shared_folder(rig, "software/utilities");
    CLI(rig, "media", "put", "blank-2314.cckd", "blank-3340.cckd");
    rig_write_text(rig, "emulating.json",
                   "{\"format\": \"model115-machine\", \"version\": 1, \"console\": {\"mode\": \"1052\", \"buffers\": "
                   "1}, \"devices\": ["
                   "{\"address\": \"00A\", \"type\": \"2540R\", \"file\": \"dasdi.deck\"},"
                   "{\"address\": \"00C\", \"type\": \"2540R\", \"file\": \"init-2314.job\"},"
                   "{\"address\": \"00E\", \"type\": \"1403\"},"
                   "{\"address\": \"160\", \"type\": \"3340\", \"file\": \"blank-3340.cckd\"},"
                   "{\"address\": \"190\", \"type\": \"2314/3340\"},"
                   "{\"address\": \"280\", \"type\": \"3420\", \"file\": \"ddr.aws\"}]}");
    rig_write_text(rig, "emulating.script",
                   "load 00A clear\nwait idle\nkey REQ\nexpect IBC105A\nreply input=2540,00c\nwait halt\n"
                   "load 280 clear\nexpect ENTER:\nreply 'input 190 2314 WK2314'\nreply 'type 0 0 3'\n"
                   "expect VOL1WK2314\nexport 160 module.cckd\n");
    CLI(rig, "run", "emulating.json", "--script", "emulating.script");
    CLI(rig, "media", "take", "module.cckd", "pack.cckd", "--type", "2314");
    assert_contains(CLI(rig, "media", "describe", "pack.cckd"), "Volume WK2314, owner MODEL115, VTOC at 0/1-0/5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(vs1_runs_in_192k),
        RIG_TEST(vs1_runs_in_384k),
        RIG_TEST(vs1_runs_from_a_hercules_configuration),
        RIG_TEST(tos_runs_from_a_hercules_configuration),
        RIG_TEST(a_2314_at_a_dummy_address_is_initialised_and_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
