#include "compatibility/operator.h"
#include "tape/bench.h"

/* Loads text at an address. A backquote puts a word mark under the character after it. */
static void deposit(Rig *rig, unsigned address, const char *text)
{
    for (; *text; text++) {
        bool marked = *text == '`';
        text += marked;
        g_autofree char *hex = g_strdup_printf("%02X", bcd(*text) | (marked ? WORD_MARK : 0));
        rig_store(rig, CORE + address++, hex);
    }
}

static const char *run_program(Rig *rig, const char *text)
{
    deposit(rig, 400, text);
    return operate(rig, "start 400");
}

static void a_dropped_deck_runs(void **state)
{
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_1401);
    assert_contains(drop_deck(rig, rig_path(rig, "interest.cd")), "HALT AT");
    /* 1000 at 7.5% for ten years, rounded to cents each year. */
    assert_contains(rig_read_text(rig, "printout.txt"), "NEW ROOF");
    assert_contains(rig_read_text(rig, "printout.txt"), "$2,061.03");
    assert_contains(drop_deck(rig, rig_write_text(rig, "next", ",008009.\n")), "HALT AT 00008");
}

static void the_control_program_can_be_loaded_again(void **state)
{
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_1401);
    size_t from = byte_log_length(transcript_of(rig));
    rig_input(rig, "load", "280");
    assert_contains(await_stop(rig, from), "1401 READY");
}

static void the_console_displays_alters_and_steps(void **state)
{
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_1401);
    operate(rig, "alter 500 A600602.500N");
    operate(rig, "alter 600 712");
    operate(rig, "mark 500 507 511 600 601 602");
    operate(rig, "unmark 602");
    assert_contains(operate(rig, "start 500"), "HALT AT 00507  I 00511  A 00500  B 00500");
    assert_contains(operate(rig, "display 600 3"), "00600 719\n      11");
    assert_contains(operate(rig, "step"), "STOPPED AT 00507");
    assert_contains(operate(rig, "d 601 2"), "00601 26");
    operate(rig, "sense bg");
    assert_contains(operate(rig, "registers"), "ON: BG  I 00507  A 00599  B 00600");
    assert_contains(operate(rig, "display 16000"), "TOO LARGE");
    assert_contains(operate(rig, "display x"), "MISSING OR WRONG");
    assert_contains(operate(rig, "frobnicate"), "TRY HELP");
    assert_contains(operate(rig, "sense h"), "A TO G");
}

static void faults_stop_the_1401_with_place_and_cause(void **state)
{
    static const struct {
        const char *program, *message;
    } cases[] = {
        {"`N`J`.", "STOP AT 00401: INVALID OPERATION CODE"},
        {"`B405`NN", "STOP AT 00405: NO WORD MARK"},
        {"`A12`.`.", "STOP AT 00400: INVALID INSTRUCTION LENGTH"},
        {"`M1#1500`.", "STOP AT 00400: INVALID ADDRESS"},
        {"`M050060`.", "STOP AT 00400: A FIELD RUNS OFF"},
        {"`E050060`.", "STOP AT 00400: INVALID ADDRESS"},
        {"`F$`.", "STOP AT 00400: INVALID D-CHARACTER"},
        {"`1`.", "STOP AT 00400: THE READER IS EMPTY"},
        {"`U%U3R`.", "STOP AT 00400: THE TAPE UNIT IS NOT READY"},
        {"`M%F1500R`.", "STOP AT 00400: NO SUCH INPUT OR OUTPUT UNIT"},
    };
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_1401);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        deposit(rig, 400, "            ");
        assert_contains(run_program(rig, cases[i].program), cases[i].message);
    }
    operate(rig, "storage 4000");
    assert_contains(run_program(rig, "`,00|`.`.     "), "INVALID ADDRESS");
    assert_contains(drop_deck(rig, rig_write_text(rig, "deck", ",008009.  ¬\n")),
                    "INVALID CHARACTER IN CARD COLUMN 11");
}

static void the_operator_can_stop_a_loop(void **state)
{
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_1401);
    deposit(rig, 400, "`B400`.");
    assert_true(compatibility_enter(rig->machine, "start 400", NULL));
    rig_run_for(rig, SECONDS(2));
    rig_input(rig, "key", "console", "INTRPT");
    assert_contains(await_stop(rig, 0), "STOPPED AT 00400");
}

static void tapes_work_in_both_parities_and_modes(void **state)
{
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_1401);
    rig_input(rig, "mount", "282", rig_path(rig, "work.tap"));
    deposit(rig, 600, "`A `B`}");
    assert_contains(run_program(rig, "`M%U2600W`L%B2600W`U%U2M`U%U2R`M%U2700R`L%B2710R`M%U2720R`B456K`.`N`N`.`."),
                    "HALT AT 00458");
    /* An even-parity blank is the A-bit alone, and a word mark is a word separator. */
    assert_file(rig_path(rig, "work.tap"), "030000003110320003000000"
                                           "050000001D31001D320005000000"
                                           "00000000");
    assert_contains(operate(rig, "display 700 22"), "00700 A B}      A B}      { \n                1 1");
}

static void the_carriage_follows_its_tape(void **state)
{
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_1401);
    deposit(rig, 201, "`AB`C");
    run_program(rig, "`FS`2`2)`FK`FA`2`2`.`.");
    assert_string_equal(rig_read_text(rig, "printout.txt"), "ABC\n\n1 1\n\n\nABC\n\fABC\n");
    assert_contains(run_program(rig, "`2`B410@`B400`.`.    "), "HALT AT 00410");
}

static void cards_are_punched_until_the_last_is_read(void **state)
{
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_1401);
    operate(rig, "auto off");
    operate(rig, "code old");
    rig_input(rig, "mount", "00D", rig_path(rig, "punched.txt"));
    drop_deck(rig, rig_write_text(rig, "data", "one\nT'O\n"));
    assert_contains(run_program(rig, "`,001`1`K1`M080180`4`B424A`B404`.`."), "HALT AT 00424");
    assert_string_equal(rig_read_text(rig, "punched.txt"), "ONE\nT'O\n");
    assert_string_equal(rig_fetch(rig, CORE + 2, 1), "1A");
}

static void the_inquiry_station_is_the_console(void **state)
{
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_1401);
    deposit(rig, 600, "SAID     `}");
    run_program(rig, "`M%T0605R`M%T0600W`.`.");
    assert_contains(operate(rig, "word"), "SAID WORD\nHALT");
}

static void a_running_program_survives_saving(void **state)
{
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_1401);
    rig_input(rig, "mount", "00C", rig_path(rig, "interest.cd"));
    rig_run_for(rig, SECONDS(2));
    g_autoptr(GVariant) saved = machine_save(rig->machine);
    await_stop(rig, 0);
    g_autofree char *digest = machine_digest(rig->machine);
    assert_true(machine_load(rig->machine, saved, NULL));
    assert_contains(await_stop(rig, 0), "HALT AT");
    g_autofree char *again = machine_digest(rig->machine);
    assert_string_equal(again, digest);
}

static void no_program_harms_the_control_program(void **state)
{
    static const char codes[] = "2AS?!@%#CMLDYZEP,)/BVWQHFK";
    static const unsigned lengths[] = {1, 1, 4, 7, 7, 8};
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_1401);
    g_autoptr(GRand) random = g_rand_new_with_seed(1401);
    for (int trial = 0; trial < 200; trial++) {
        uint8_t core[16000];
        for (size_t i = 0; i < sizeof core; i++)
            core[i] = g_rand_int_range(random, 0, 64) | (g_rand_int_range(random, 0, 1 + trial) ? 0 : WORD_MARK);
        for (size_t at = 400; at < 600;) {
            core[at++] = WORD_MARK | bcd(codes[g_rand_int_range(random, 0, sizeof codes - 1)]);
            for (unsigned i = lengths[g_rand_int_range(random, 0, G_N_ELEMENTS(lengths))]; i > 1; i--, at++)
                core[at] = (core[at] & 0x30) | g_rand_int_range(random, 1, 11);
        }
        storage_write(&machine_installation(rig->machine)->storage, CORE, core, sizeof core);
        const char *below = rig_fetch(rig, CORE - 64, 64);
        assert_survives(rig, "start 400");
        assert_string_equal(rig_fetch(rig, CORE - 64, 64), below);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_dropped_deck_runs),
        RIG_TEST(the_control_program_can_be_loaded_again),
        RIG_TEST(the_console_displays_alters_and_steps),
        RIG_TEST(faults_stop_the_1401_with_place_and_cause),
        RIG_TEST(the_operator_can_stop_a_loop),
        RIG_TEST(tapes_work_in_both_parities_and_modes),
        RIG_TEST(the_carriage_follows_its_tape),
        RIG_TEST(cards_are_punched_until_the_last_is_read),
        RIG_TEST(the_inquiry_station_is_the_console),
        RIG_TEST(a_running_program_survives_saving),
        RIG_TEST(no_program_harms_the_control_program),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
