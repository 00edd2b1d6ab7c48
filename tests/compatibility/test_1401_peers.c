/* The 1401 against IBM's software, run by model115-cli, and against SimH. */
#include "compatibility/operator.h"

enum { CORE_SIZE = 16000, BCD_ZERO = 0x0A };

/* Test 0230A expects the period to be suppressed as the thousands' separator, and nothing else in the deck edits. */
static void ibms_diagnostics_find_no_error(void **state)
{
    const char *deck = rig_shared(*state, "software/ibm1401/diagnostics.cd");
    const char *printout = rig_cli(*state, 0, WORDS("1401", deck, "--sense", "A", "--decimal-comma"));
    assert_contains(printout, "TEST CHARACTER & BRANCH 0050B");
    assert_contains(printout, "MODIFY ADDRESS          3700A");
    assert_null(strstr(printout, "ERROR"));

    printout = rig_cli(*state, 0, WORDS("1401", deck));
    assert_true(strstr(printout, "ERROR") > strstr(printout, "0230A"));
    assert_true(g_strrstr(printout, "ERROR") < strstr(printout, "0300B"));
}

static void autocoder_assembles_a_deck_that_runs(void **state)
{
    Rig *rig = *state;
    g_autofree char *system = g_strconcat("1=", rig_shared(rig, "software/ibm1401/autocoder.tap"), NULL);
    rig_write_text(rig, "source",
                   "               JOB  SUM OF THE FIRST HUNDRED\n"
                   "               CTL  6611\n"
                   "               ORG  333\n"
                   "     START     CS   332\n"
                   "               CS\n"
                   "     LOOP      A    &1,COUNT\n"
                   "               A    COUNT,SUM\n"
                   "               C    COUNT,@100@\n"
                   "               BU   LOOP\n"
                   "               MCW  @THE SUM IS@,210\n"
                   "               LCA  @ ,  0@,216\n"
                   "               MCE  SUM,216\n"
                   "               W\n"
                   "     DONE      H    DONE\n"
                   "     COUNT     DCW  000\n"
                   "     SUM       DCW  0000\n"
                   "               END  START\n");
    const char *listing = rig_cli(rig, 0,
                                  WORDS("1401", "source", "--load-tape", "--tape", system, "--tape", "4=4.tap",
                                        "--tape", "5=5.tap", "--tape", "6=6.tap", "--punch", "object.txt"));
    assert_contains(listing, "END OF ASSEMBLY");
    assert_contains(rig_cli(rig, 0, WORDS("1401", "object.txt")), "THE SUM IS 5,050");
}

static void the_command_reports_bad_input(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "stop", ",008009J\n");
    rig_write_text(rig, "loop", ",008012B008\n");
    assert_contains(rig_cli(rig, 1, WORDS("1401", "stop")), "STOP AT 00008: INVALID OPERATION CODE");
    assert_contains(rig_cli(rig, 1, WORDS("1401", "loop", "--minutes", "1")), "has not halted");
    assert_contains(rig_cli(rig, 2, WORDS("1401", "missing")), "missing");
    assert_contains(rig_cli(rig, 2, WORDS("1401", "stop", "--sense", "X")), "A TO G");
    assert_contains(rig_cli(rig, 2, WORDS("1401", "stop", "--tape", "7=x")), "1 to 6");
}

/* Random cases. Each has a slot of storage with its own fields, and stores the registers and indicators there. */
enum { FIRST_SLOT = 400, SLOT = 130, SLOTS = 110, A_UNITS = 90, B_UNITS = 114, SAVED = 116 };

typedef struct {
    GRand *random;
    uint8_t core[CORE_SIZE];
    unsigned next;
} Image;

static unsigned pick(Image *image, unsigned least, unsigned most)
{
    return g_rand_int_range(image->random, (int)least, (int)most + 1);
}

static void put_address(Image *image, unsigned number)
{
    const unsigned digits[] = {number / 100 % 10, number / 10 % 10, number % 10};
    const unsigned zones[] = {number / 1000 % 4, 0, number / 4000};
    for (size_t i = 0; i < 3; i++)
        image->core[image->next++] = zones[i] << 4 | (digits[i] ? digits[i] : BCD_ZERO);
}

/* An address of 0, or a d-character of NUL, is left out. */
static void put_instruction(Image *image, char code, unsigned a, unsigned b, char d)
{
    image->core[image->next++] = WORD_MARK | bcd(code);
    if (a)
        put_address(image, a);
    if (b)
        put_address(image, b);
    if (d)
        image->core[image->next++] = bcd(d);
}

static void put_field(Image *image, unsigned units, unsigned length, const char *characters, bool with_sign)
{
    for (unsigned i = 0; i < length; i++)
        image->core[units - i] = bcd(characters[pick(image, 0, strlen(characters) - 1)]);
    image->core[units] |= with_sign ? pick(image, 0, 3) << 4 : 0;
    image->core[units - length + 1] |= WORD_MARK;
}

#define DIGITS "000123456789"
#define ANYTHING DIGITS DIGITS "   ABCJKRSTZ&-/,$*#@%)?!|"

/* Gives the B-address. SimH divides wrongly unless the signs are plus and the dividend is the greater. */
static unsigned put_fields(Image *image, char code, unsigned a, unsigned b)
{
    unsigned a_length = pick(image, 1, 8);
    unsigned b_length = pick(image, 1, 9);
    bool numeric = strchr("@%", code) || pick(image, 0, 2);
    put_field(image, a, a_length, numeric ? DIGITS : ANYTHING, true);
    if (code == 'E') {
        /* SimH runs away if the first zero lies beyond the data, and cannot float a dollar sign past a point. */
        bool dollars = pick(image, 0, 1);
        put_field(image, b - a_length, b_length, dollars ? "      ,,$*&CR-" : "      ,,.*&CR-", false);
        put_field(image, b, a_length, dollars ? "         000,,$$*&CR-" : "         000,,..*&CR-", false);
        image->core[b - a_length + 1] &= ~WORD_MARK;
    } else if (code == '@') {
        put_field(image, b, a_length + 1 + b_length, DIGITS, false);
        image->core[b - a_length - 1] |= pick(image, 0, 3) << 4;
    } else if (code == '%') {
        b_length = MAX(b_length, a_length + 1);
        put_field(image, a, a_length, "123456789", false);
        put_field(image, b, a_length + 1 + b_length, "0", false);
        put_field(image, b, b_length, "123456789", false);
        image->core[b - b_length + 1] &= ~WORD_MARK;
        image->core[b] |= bcd('&');
        return b - b_length + 1;
    } else if (code == '#') {
        put_field(image, a, 3, DIGITS "ABJKST", false);
        put_field(image, b, 3, DIGITS "ABJKST", false);
    } else {
        put_field(image, b, b_length, numeric ? DIGITS : ANYTHING, true);
    }
    return b;
}

static void put_case(Image *image, unsigned slot)
{
    static const char codes[] = "AAASSS?!CCMLDYZZEEEEE@@%%#";
    char code = codes[pick(image, 0, sizeof codes - 2)];
    image->next = slot;
    put_instruction(image, code, slot + A_UNITS, put_fields(image, code, slot + A_UNITS, slot + B_UNITS), 0);
    /* After modify address, SimH's B-register does not always follow the carry into the four thousands. */
    put_instruction(image, pick(image, 0, 1) || code == '#' ? 'Q' : 'H', slot + SAVED + 2, 0, 0);
    for (unsigned i = 0; i < 5; i++) {
        put_instruction(image, 'B', image->next + 9, 0, "Z/STU"[i]);
        put_instruction(image, ',', slot + SAVED + 3 + i, 0, 0);
    }
    put_instruction(image, 'B', slot + SLOT, 0, 0);
    put_instruction(image, 'N', 0, 0, 0);
}

static void run_on_simh(Rig *rig, const Image *image, uint8_t *core)
{
    g_autoptr(GString) script = g_string_new(NULL);
    for (unsigned i = 0; i < CORE_SIZE; i++)
        if (image->core[i])
            g_string_append_printf(script, "deposit %u %o\n", i, image->core[i]);
    g_string_append_printf(script, "go %d\nexamine 0-%d\nquit\n", FIRST_SLOT, CORE_SIZE - 1);
    g_autofree char *output = NULL;
    if (!g_spawn_sync(NULL, (char **)WORDS("i1401", rig_write_text(rig, "simh", script->str)), NULL,
                      G_SPAWN_SEARCH_PATH | G_SPAWN_STDIN_FROM_DEV_NULL, NULL, NULL, &output, NULL, NULL, NULL)) {
        print_message("SimH's i1401 is not installed\n");
        g_string_free(g_steal_pointer(&script), true);
        skip();
    }
    assert_contains(output, "HALT instruction");
    char *line = strstr(output, "\n0:");
    for (unsigned i = 0; i < CORE_SIZE; i++)
        core[i] = strtoul(strchr(line, ':') + 1, &line, 8);
}

static void print_slot(const char *title, const uint8_t *slot)
{
    print_message("%-6s %c%c ", title, BCD_CHARACTERS[slot[0] & ~WORD_MARK], BCD_CHARACTERS[slot[7] & ~WORD_MARK]);
    for (unsigned i = A_UNITS - 10; i < SLOT; i++)
        print_message("%s%c", slot[i] & WORD_MARK ? "`" : "", BCD_CHARACTERS[slot[i] & ~WORD_MARK]);
    print_message("\n");
}

static void random_cases_agree_with_simh(void **state)
{
    Rig *rig = *state;
    unsigned differences = 0;
    for (unsigned seed = 1; seed <= 20; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        Image image = {random};
        for (unsigned i = 0; i < SLOTS; i++)
            put_case(&image, FIRST_SLOT + i * SLOT);
        image.next = FIRST_SLOT + SLOTS * SLOT;
        for (unsigned i = 0; i < 2; i++)
            put_instruction(&image, '.', 0, 0, 0);
        uint8_t expected[CORE_SIZE];
        run_on_simh(rig, &image, expected);

        start_control_program(rig, COMPATIBILITY_1401);
        Storage *storage = &machine_installation(rig->machine)->storage;
        storage_write(storage, CORE, image.core, CORE_SIZE);
        assert_contains(operate(rig, "start 400"), "HALT AT 14700");
        for (unsigned slot = FIRST_SLOT; slot < FIRST_SLOT + SLOTS * SLOT; slot += SLOT) {
            if (memcmp(storage->bytes + CORE + slot, expected + slot, SLOT) != 0) {
                print_slot("before", image.core + slot);
                print_slot("ours", storage->bytes + CORE + slot);
                print_slot("SimH", expected + slot);
                differences++;
            }
        }
    }
    assert_int_equal(differences, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(ibms_diagnostics_find_no_error),
        RIG_TEST(autocoder_assembles_a_deck_that_runs),
        RIG_TEST(the_command_reports_bad_input),
        RIG_TEST(random_cases_agree_with_simh),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
