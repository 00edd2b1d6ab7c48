/* The starter system's commands, as an operator gives them. */
#include "asm/assembler.h"
#include "asm/starter_bench.h"

#include <stdio.h>

/* Gives a command, and what the console shows for it. */
static const char *command(Rig *rig, const char *before, const char *line)
{
    g_autofree char *script = g_strdup_printf("expect READY\n%s\nreply '%s'\nexpect '(?m)^READY'", before, line);
    return run_starter(rig, script);
}

static const char *run_source(Rig *rig, const char *source)
{
    rig_write_text(rig, "t.asm", source);
    return command(rig, "mount 00C t.asm", "run");
}

static const char *printout(Rig *rig)
{
    return rig_read_text(rig, STARTER "printer.txt");
}

static void the_report_has_its_totals_where_the_carriage_tape_puts_them(void **state)
{
    Rig *rig = *state;
    assert_contains(command(rig, "", "report"), "REPORT PRINTED: 80 SALES ON 5 PAGES");
    int64_t cents = 0;
    g_auto(GStrv) cards = g_strsplit(built_in_source("samples/sales.txt"), "\n", 0);
    for (char **card = cards; **card; card++) {
        int64_t figures = g_ascii_strtoll(*card + 60, NULL, 10);
        cents += figures / 10000000 * (figures % 10000000);
    }
    g_autofree char *total =
        g_strdup_printf("%d,%03d.%02d", (int)(cents / 100000), (int)(cents / 100 % 1000), (int)(cents % 100));

    const char *first = printout(rig);
    g_auto(GStrv) pages = g_strsplit(first, "\f", 0);
    assert_int_equal(g_strv_length(pages), 5 + 1);
    for (unsigned i = 0; i < 5; i++) {
        g_auto(GStrv) lines = g_strsplit(pages[i], "\n", 0);
        assert_contains(lines[1 - 1], "\r    _______________");
        assert_contains(lines[7 - 1], "AMOUNT");
        assert_contains(lines[55 - 1], i < 4 ? "TOTAL FOR" : total);
    }

    assert_contains(command(rig, "unmount 00B", "report"), "USING THEIR COPY ON DISK");
    assert_string_equal(printout(rig) + strlen(first), first);
}

static void a_long_region_overflows_at_channel_12(void **state)
{
    Rig *rig = *state;
    g_autoptr(GString) cards = g_string_new("NO FIGURES\n");
    for (unsigned i = 0; i < 60; i++)
        g_string_append_printf(cards, "%-60s00020000150\n", "EAST");
    rig_write_text(rig, "east.txt", cards->str);
    assert_contains(command(rig, "mount 00C east.txt", "report 00c"),
                    "60 SALES ON 3 PAGES\nCARDS LEFT OUT FOR BAD FIGURES: 1");
    assert_contains(printout(rig), "60          180.00");
}

static void cards_go_to_tape_and_come_back_from_a_copy(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "cards.txt", "VOL1TAPE01\nsecond card\n");
    const char *shown = run_starter(rig, "mount 00C cards.txt\nreply list\nexpect 'CARDS LISTED: 2'\n"
                                         "mount 00C cards.txt\nreply cardtape\nreply copy\nreply 'map 281'\n"
                                         "reply 'print 281'\nexpect '(?s)FILES ON 281.*FILES ON 281: 1\\nREADY'");
    assert_contains(shown, "FILES COPIED: 1, BLOCKS: 2");
    assert_contains(shown, "VOLUME LABEL TAPE01\nFILE 1: 2 BLOCKS OF 80 TO 80 BYTES");
    assert_contains(printout(rig), "     2  second card\n");
    assert_contains(printout(rig), "BLOCK      2,    80 BYTES  second card\nTAPE MARK");
}

static void a_labelled_tape_is_copied_exactly(void **state)
{
    Rig *rig = *state;
    rig_copy_shared(rig, "software/utilities/ddr.aws", "ddr.aws");
    run_starter(rig, "mount 280 ddr.aws\nreply copy\nreply 'print 281'\nexpect 'FILES ON 281'\nreply map\n"
                     "expect 'FILES ON 280'\nexport 281 copy.aws");
    g_autoptr(GBytes) original = file_read(rig_path(rig, "ddr.aws"), MEBIBYTES(1), NULL);
    g_autoptr(GBytes) copy = file_read(rig_path(rig, "copy.aws"), MEBIBYTES(1), NULL);
    assert_true(g_bytes_get_size(copy) >= g_bytes_get_size(original));
    assert_memory_equal(g_bytes_get_data(copy, NULL), g_bytes_get_data(original, NULL), g_bytes_get_size(original));
    assert_contains(printout(rig), "  000000  ");
}

static void disks_are_listed_and_dumped(void **state)
{
    Rig *rig = *state;
    assert_contains(command(rig, "", "vtoc"), "STARTER.PARTS               2  0    2  0     36       1\n");
    assert_contains(CLI(rig, "media", "describe", rig_path(rig, STARTER "starter.cckd")), "STARTER.SALES.CARDS");
    assert_contains(command(rig, "", "track 2 0"), "AFTER RECORD ZERO: 16");
    assert_contains(printout(rig),
                    "RECORD 0002000001, KEY LENGTH 4, DATA LENGTH 36\n  000000  F1F0F0F1 F1F0F0F1 D7E4D5C3");
    assert_contains(command(rig, "", "track 9 9"), "AFTER RECORD ZERO: 0");

    rig_copy_shared(rig, "software/osvs1/vs1res.cckd", STARTER "vs1.cckd");
    assert_contains(
        command(rig, "attach '{\"address\": \"161\", \"type\": \"3340\", \"file\": \"vs1.cckd\"}'", "vtoc 161"),
        "SYS1.MACLIB");
}

static void mistakes_get_a_message_and_the_system_goes_on(void **state)
{
    static const char *const cases[][2] = {
        {"frobnicate", "THERE IS NO COMMAND FROBNICATE"},
        {"help frob", "THERE IS NO COMMAND FROB"},
        {"", "RUN      LOAD AND RUN"},
        {"help merge", "MERGES TWO HOPPERS"},
        {"list", "THE READER 00C HAS NO CARDS"},
        {"run", "THE READER 00C HAS NO CARDS"},
        {"list 777", "THERE IS NO UNIT 777"},
        {"list xyz", "XYZ IS NOT A UNIT ADDRESS"},
        {"map 281", "281 IS NOT READY"},
        {"map 00e", "00E IS PROTECTED, OR THE WRONG KIND OF UNIT"},
        {"copy 280 280", "CANNOT BE COPIED OVER ITSELF"},
        {"track 999", "160 IS NOT A DISK WITH THAT CYLINDER AND HEAD"},
        {"track 1 300", "300 IS NOT A NUMBER FROM 0 TO 255"},
        {"merge", "BOTH HOPPERS OF 00A NEED CARDS"},
        {"merge 00a 5 4", "THE KEY IS A FIRST AND A LAST COLUMN"},
        {"run 00b", "THESE CARDS ARE NOT A WHOLE OBJECT DECK"},
        {"cancel", "NO JOB IS RUNNING"},
    };
    g_autoptr(GString) script = g_string_new("expect READY\nunmount 281\n");
    for (unsigned i = 0; i < G_N_ELEMENTS(cases); i++)
        g_string_append_printf(script, "reply '%s'\nexpect '%s' 20\n", cases[i][0], cases[i][1]);
    assert_contains(run_starter(*state, g_string_append(script, "reply vtoc\nexpect 'FILES ON 160: 3'")->str),
                    "START1");
}

static void a_printer_that_is_not_ready_is_awaited(void **state)
{
    Rig *rig = *state;
    run_starter(rig, "expect READY\nunit 00E stop\nreply report\nexpect '00E IS NOT READY'\n"
                     "reply vtoc\nexpect 'A JOB IS RUNNING'\nkey CNCL\nexpect 'CANCELLED\\nREADY'\n"
                     "reply report\nexpect '00E IS NOT READY'\nunit 00E start\nexpect '79 SALES ON 5 PAGES'");
    assert_contains(printout(rig), "GRAND TOTAL       79");
}

static void the_samples_run(void **state)
{
    Rig *rig = *state;
    supply_starter_files(rig);
    run_starter(rig, "mount 00C " SAMPLES "hello.asm\nreply run\nreply Grace\nexpect 'HELLO, GRACE'\nexpect READY\n"
                     "mount 00C " SAMPLES "primes.asm\nreply run\nexpect 'PRIMES FOUND: 168'\nexpect READY\n"
                     "mount 00C " SAMPLES "totals.asm\nmount 00C " SAMPLES "amounts.txt\nreply run\n"
                     "expect 'THE TOTAL IS +1,790.75'\nexpect READY\n"
                     "mount 00C " SAMPLES "alone.asm\nload 00C\nwait halt\nload 160\nexpect READY");
    assert_contains(printout(rig), "   947   953   967   971   977   983   991   997\n");
    assert_contains(printout(rig), "PRINTED BY A STAND-ALONE PROGRAM");
}

static void an_object_deck_is_relocated_and_linked(void **state)
{
    Rig *rig = *state;
    rig_write_text(
        rig, "t.asm",
        "MAIN CSECT\n ENTRY WORD\n DC H'0'\nGO LR 12,15\n USING GO,12\n LR 9,14\n L 15,=V(SUB)\n BALR 14,15\n"
        " ICM 2,7,SHORT\n PUTCARD (2)\n BR 9\nSHORT DC AL3(CARD)\nWORD DC F'42'\nCARD DC CL80'PUNCHED'\n"
        " LTORG\nSUB CSECT\n LR 10,15\n USING SUB,10\n L 3,=V(WORD)\n L 3,0(,3)\n WTO 'SUB HAS ',(3,D)\n"
        " BR 14\n LTORG\n END GO");
    CLI(rig, "asm", "t.asm", "-o", "t.obj");
    assert_contains(command(rig, "mount 00C t.obj", "run"), "SUB HAS 42\nTHE PROGRAM HAS ENDED WITH CODE 0");
    assert_string_equal(rig_read_text(rig, STARTER "punch.deck"), "PUNCHED\n");

    rig_write_text(rig, "t.asm", " DC V(ABSENT)\n END");
    CLI(rig, "asm", "t.asm", "-o", "t.obj");
    assert_contains(command(rig, "mount 00C t.obj", "run"), "THE DECK DOES NOT DEFINE ABSENT");
    assert_contains(run_source(rig, "P PROGRAM\n EXIT\n DS 200000X\n END"), "DOES NOT FIT IN STORAGE");
}

static void a_faulty_program_is_reported_and_does_no_harm(void **state)
{
    static const char *const cases[][2] = {
        {"P CSECT\n USING P,15\n LA 5,77\n AP X,X\nX DC X'FFFF'",
         "PROGRAM CHECK 07: DATA, NOT A PACKED DECIMAL NUMBER"},
        {"P CSECT\n USING P,15\n LA 5,77\n AP X,X\nX DC X'FFFF'",
         "AT 010004 (LISTING 000004), INSTRUCTION FA11F00AF00A\n"},
        {"P PROGRAM\n XC 0(256,0),0", "PROGRAM CHECK 04: PROTECTION"},
        {"P PROGRAM\n LPSW 0", "PROGRAM CHECK 02: PRIVILEGED OPERATION"},
        {"P PROGRAM\n L 2,=A(X'F00000')\n BR 2", "WHICH IS OUTSIDE STORAGE"},
        {"P PROGRAM\n SVC 200", "UNKNOWN SUPERVISOR CALL"},
        {"P PROGRAM\n ATTACH P", "UNKNOWN SUPERVISOR CALL"},
        {"P PROGRAM\n GETCARD 96", "AN ADDRESS OUTSIDE THE PROGRAM"},
        {"P PROGRAM\n L 2,=A(X'F00000')\n WAIT ECB=(2)", "AN ADDRESS OUTSIDE THE PROGRAM"},
        {"P PROGRAM\n L 2,=A(X'F00000')\n WTO (0(2),C,4)", "PROGRAM CHECK 05: ADDRESSING"},
        {"P PROGRAM\n DOIO X'00B',C\nC CCW 2,96,X'20',80", "ERROR ON 00B: STATUS"},
        {"P PROGRAM\n EXIT RC=12", "ENDED WITH CODE 12"},
    };
    Rig *rig = *state;
    for (unsigned i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_contains(run_source(rig, cases[i][0]), cases[i][1]);
}

static void a_program_that_never_ends_can_be_cancelled(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "loop.asm", "P PROGRAM\n WTO 'LOOPING'\n B *\n END");
    rig_write_text(
        rig, "wait.asm",
        " COPY IODEFS\nP PROGRAM\n STIMER 150,E\n WAIT ECB=E\n EXCP I\n WAIT ECBLIST=L\n WTO 'READ ',(B,C,4)\n"
        " TAKE E\n TAKE E\nE DC F'0'\nF DC F'0'\nL DC A(F),X'80',AL3(I)\nI IOB X'00B',C\n"
        "C CCW CMDREAD,B,0,80\nB DS CL80\n END");
    const char *shown = run_starter(rig, "mount 00C loop.asm\nreply run\nexpect LOOPING\nkey INTRPT\nexpect CANCELLED\n"
                                         "mount 00C wait.asm\nreply run\nexpect 'READ EAST'\nreply cancel\n"
                                         "expect CANCELLED\nreply vtoc\nexpect 'FILES ON'");
    assert_contains(shown, "THE JOB IS CANCELLED\nREADY");
}

static void it_works_with_a_1052_and_on_a_strict_machine(void **state)
{
    Rig *rig = *state;
    supply_starter_files(rig);
    static const char *const consoles[] = {"'console': {'mode': '1052'}", "'console': {'address': '009'}",
                                           "'strict': true, 'storage': '96K', 'console': {'mode': '1052'}"};
    for (unsigned i = 0; i < G_N_ELEMENTS(consoles); i++) {
        g_autofree char *machine = g_strdup_printf(
            "%s, 'devices': [{'address': '00C', 'type': '2501'}, {'address': '00E', 'type': '3203'}, " SYSTEM_DISK "]",
            consoles[i]);
        assert_contains(run_machine(rig, machine,
                                    "load 160\nmount 00C " SAMPLES "hello.asm\nreply run\nreply Ada\nreply report\n"
                                    "expect 'HELLO, ADA'\nexpect '5 PAGES'"),
                        "ENDED WITH CODE 0");
    }
    assert_contains(run_machine(rig, "'storage': '64K', 'console': {'address': '0F0'}, 'devices': [" SYSTEM_DISK "]",
                                "load 160\nwait idle\nkey REQ\nreply vtoc\nexpect 'FILES ON'"),
                    "SYSTEM, 64K");
}

static void two_hoppers_are_merged(void **state)
{
    Rig *rig = *state;
    supply_starter_files(rig);
    for (unsigned i = 0; i < 4; i++) {
        const char *end = i % 2 ? "/*\n" : "";
        g_autofree char *one = g_strconcat("A 10 ONE\nB 30 ONE\nC 20 LATE\nD 50 ONE\n", end, NULL);
        g_autofree char *two = g_strconcat("Z 05 TWO\nY 30 TWO\nX 60 TWO\nW 70 TWO\n", end, NULL);
        rig_write_text(rig, "one.txt", one);
        rig_write_text(rig, "two.txt", two);
        rig_write_text(rig, "merged.txt", "");
        rig_write_text(rig, "rejected.txt", "");
        g_autofree char *machine =
            g_strdup_printf("'devices': [{'address': '00A', 'type': '%s'}, " SYSTEM_DISK "]", i < 2 ? "2560" : "5425");
        run_machine(rig, machine,
                    "load 160\nmount 00A one.txt hopper=1\nmount 00A two.txt hopper=2\nmount 00A merged.txt stacker=2\n"
                    "mount 00A rejected.txt stacker=3\nreply 'merge 00a 3 4'\nexpect 'MERGED: 7, OUT OF ORDER: 1' 20");
        assert_string_equal(rig_read_text(rig, "merged.txt"),
                            "Z 05 TWO\nA 10 ONE\nB 30 ONE\nY 30 TWO\nD 50 ONE\nX 60 TWO\nW 70 TWO\n");
        assert_string_equal(rig_read_text(rig, "rejected.txt"), "C 20 LATE\n");
    }
}

static void older_files_are_renewed_and_changed_ones_kept(void **state)
{
    Rig *rig = *state;
    supply_starter_files(rig);
    g_autoptr(GKeyFile) record = g_key_file_new();
    assert_true(g_key_file_load_from_file(record, rig_path(rig, STARTER ".supplied"), G_KEY_FILE_NONE, NULL));
    g_autofree char *older = g_compute_checksum_for_string(G_CHECKSUM_SHA256, "older", -1);
    g_key_file_set_string(record, "sha256", "starter.cckd", older);
    g_key_file_set_string(record, "sha256", "samples/hello.asm", older);
    assert_true(g_key_file_save_to_file(record, rig_path(rig, STARTER ".supplied"), NULL));
    rig_write_text(rig, STARTER "starter.cckd", "older");
    rig_write_text(rig, SAMPLES "hello.asm", "mine");
    assert_int_equal(remove(rig_path(rig, SAMPLES "primes.asm")), 0);

    supply_starter_files(rig);
    assert_string_equal(rig_read_text(rig, SAMPLES "hello.asm"), "mine");
    assert_string_equal(rig_read_text(rig, SAMPLES "primes.asm"), built_in_source("samples/primes.asm"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(the_report_has_its_totals_where_the_carriage_tape_puts_them),
        RIG_TEST(a_long_region_overflows_at_channel_12),
        RIG_TEST(cards_go_to_tape_and_come_back_from_a_copy),
        RIG_TEST(a_labelled_tape_is_copied_exactly),
        RIG_TEST(disks_are_listed_and_dumped),
        RIG_TEST(mistakes_get_a_message_and_the_system_goes_on),
        RIG_TEST(a_printer_that_is_not_ready_is_awaited),
        RIG_TEST(the_samples_run),
        RIG_TEST(an_object_deck_is_relocated_and_linked),
        RIG_TEST(a_faulty_program_is_reported_and_does_no_harm),
        RIG_TEST(a_program_that_never_ends_can_be_cancelled),
        RIG_TEST(it_works_with_a_1052_and_on_a_strict_machine),
        RIG_TEST(two_hoppers_are_merged),
        RIG_TEST(older_files_are_renewed_and_changed_ones_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
