/* model115-cli asm, decks and tapes that load themselves, and source put in a hopper. */
#include "asm/starter_bench.h"

#define UNITS                                                                             \
    "'devices': [{'address': '00A', 'type': '2560'}, {'address': '00B', 'type': '2501'}," \
    "{'address': '00C', 'type': '2540R'}, {'address': '280', 'type': '3410'}]"

static const char high_program[] =
    "HIGH START X'3000'\nDATA DC A(V),300X'5A'\nGO BALR 12,0\n USING *,12\n L 2,=V(OTHER)\n"
    " MVC X'100'(4,0),0(2)\nV BR 14\nOTHER CSECT\n DC C'DONE'\n END GO\n";

static void decks_and_tapes_load_themselves(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "high.asm", high_program);
    CLI(rig, "asm", "high.asm", "--deck", "high.deck", "--tape", "high.aws");
    static const char *const units[][2] = {
        {"00A", "deck"}, {"00B", "deck"}, {"00C", "deck"}, {"280", "aws"}, {"00C", "asm"}};
    for (unsigned i = 0; i < G_N_ELEMENTS(units); i++) {
        g_autofree char *script =
            g_strdup_printf("mount %s high.%s\nload %s\nwait halt\ndisplay 100 4\ndisplay 312E 2\nstate", units[i][0],
                            units[i][1], units[i][0]);
        assert_contains(run_machine(rig, UNITS, script), "C4D6D5C5\n5A5A\n{\"psw\": \"0002000000000000");
    }
}

static void a_program_at_zero_starts_with_its_own_psw(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "low.asm",
                   "L START 0\n DC A(0,GO)\n ORG L+X'40'\n DC 12X'EE'\n ORG L+X'200'\nGO LPSW STOP-L\n DS 0D\n"
                   "STOP DC X'00020000',A(X'ABC')\n END\n");
    const char *shown =
        run_machine(rig, UNITS, "mount 00C low.asm\nload 00C\nwait halt\ndisplay 0 4\ndisplay 40 C\nstate");
    assert_contains(shown, "0000000C\nEEEEEEEEEEEEEEEEEEEEEEEE\n");
    assert_contains(shown, "000ABC\"");
}

static void mounted_source_gives_its_symbols(void **state)
{
    Rig *rig = *state;
    rig_build(rig, UNITS);
    rig_input(rig, "mount", "00C", rig_write_text(rig, "high.asm", high_program));
    rig_input(rig, "load", "00C");
    rig_run_for(rig, SECONDS(5));
    Installation *installation = machine_installation(rig->machine);
    symbols_locate(installation->symbols, installation->storage.bytes, installation->storage.size);
    assert_string_equal(symbols_label(installation->symbols, 0x3000 + 4 + 300), "GO");
}

static const char *next_card(Rig *rig)
{
    rig_execute(rig, 0x00C, CCWS({0x02, RIG_DATA, 0, 80}));
    return rig_fetch_text(rig, RIG_DATA, 6);
}

static void source_for_an_assembler_in_the_machine_stays_cards(void **state)
{
    Rig *rig = *state;
    rig_build(rig, UNITS);
    const char *faulty = rig_write_text(rig, "faulty.asm", " GETMAIN R,LV=72\n");
    assert_contains(rig_input_refusal(rig, WORDS("mount", "00C", faulty)), "faulty.asm:1:2: error: GETMAIN is not");
    rig_input(rig, "mount", "00C", faulty, "format=text");
    rig_input(rig, "mount", "00C", rig_write_text(rig, "job.asm", "// JOB X\n// EXEC ASSEMBLY\n"));
    rig_input(rig, "mount", "00C", faulty);
    static const char *const cards[] = {" GETMA", "// JOB", "// EXE", " GETMA"};
    for (unsigned i = 0; i < G_N_ELEMENTS(cards); i++)
        assert_string_equal(next_card(rig), cards[i]);
}

static void members_are_found_beside_the_source_and_in_named_folders(void **state)
{
    Rig *rig = *state;
    assert_int_equal(g_mkdir_with_parents(rig_path(rig, "library"), 0777), 0);
    rig_write_text(rig, "library/TWICE.MAC", " MACRO\n TWICE &A\n DC 2C'&A'\n MEND\n");
    rig_write_text(rig, "part.cpy", " TWICE &SYSPARM\n");
    rig_write_text(rig, "t.asm", " COPY PART\n END\n");
    assert_contains(CLI(rig, "asm", "t.asm", "-I", "library", "--sysparm", "Q"), "000000 D8D8 ");
    assert_contains(CLI_REFUSAL(rig, "asm", "t.asm"), "part.cpy:1:2: error: TWICE is not");
    rig_write_text(rig, "part.cpy", " COPY PART\n COPY PART\n");
    assert_contains(CLI_REFUSAL(rig, "asm", "t.asm", "-o", "t.obj"), "does a member copy itself?");
}

static void bad_requests_write_nothing(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "t.asm", " LR 1,99\n END\n");
    assert_contains(CLI_REFUSAL(rig, "asm", "t.asm", "-o", "t.obj", "-l", "t.lst"), "t.asm:1:7: error:");
    assert_contains(rig_read_text(rig, "t.lst"), "*** ERROR, line 1, column 7");
    assert_false(g_file_test(rig_path(rig, "t.obj"), G_FILE_TEST_EXISTS));
    assert_contains(CLI_REFUSAL(rig, "asm", "t.asm", "-l", "./t.asm"), "this is the source");
    assert_contains(CLI_REFUSAL(rig, "asm", "absent.asm"), "absent.asm");
    assert_contains(CLI_REFUSAL(rig, "asm", "t.asm", "-t", "t.xyz"), "t.xyz");
    rig_write_text(rig, "t.asm", "LONGERNAME CSECT\n DC V(ELSE)\n END\n");
    assert_contains(CLI_REFUSAL(rig, "asm", "t.asm", "-o", "t.obj"), "LONGERNAME is longer");
    assert_contains(CLI_REFUSAL(rig, "asm", "t.asm", "-d", "t.deck"), "refers to ELSE");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(decks_and_tapes_load_themselves),
        RIG_TEST(a_program_at_zero_starts_with_its_own_psw),
        RIG_TEST(mounted_source_gives_its_symbols),
        RIG_TEST(source_for_an_assembler_in_the_machine_stays_cards),
        RIG_TEST(members_are_found_beside_the_source_and_in_named_folders),
        RIG_TEST(bad_requests_write_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
