#include "compatibility/operator.h"

enum { CODE = 0x200, DATA = 0x300 };

/* Runs instructions at 0200, with data at 0300, as far as a halt after them. Gives the console's answer. */
static const char *run_code(Rig *rig, const char *code, const char *data)
{
    g_autofree char *text = g_strconcat(code, "99000000", NULL);
    rig_store(rig, CORE + CODE, text);
    rig_store(rig, CORE + DATA, data);
    return operate(rig, "start 200");
}

static void each_instruction_gives_its_result_and_condition(void **state)
{
    static const struct {
        const char *name, *code, *before, *after;
        int condition; /* -1 where it is not set */
    } cases[] = {
        {"LH STH", "48800300 40800302", "80010000", "80018001", -1},
        {"AH", "48800300 4A800302 40800300", "0005FFF9", "FFFEFFF9", 1},
        {"SH", "48800300 4B800302 40800300", "0005FFF9", "000CFFF9", 2},
        {"CH", "48800300 49800302", "80007FFF", "80007FFF", 1},
        {"AR", "48800300 48F00302 1A8F 40800300", "0007FFF9", "0000FFF9", 0},
        {"SR", "48800300 48F00302 1B8F 40800300", "00070002", "00050002", 2},
        {"a base", "48900300 92AA9004", "02FE0000", "02FEAA00", -1},
        {"BC", "1B88 4770020E 4780020E 92FF0300", "00", "00", 0},
        {"BC not taken", "1B88 4770020A 92FF0300", "00", "FF", 0},
        {"BCR", "48900300 07F0 07F9 92FF0300", "020C", "020C", -1},
        {"BAS", "4DE00208 92FF0302 40E00300", "000000", "020400", -1},
        {"BASR", "0DA0 40A00302 48900300 0D99 92FF0300 40900304", "021000000000", "02100202020C", -1},
        {"SPSW", "81000300 92FF0300", "30000208", "30000208", 3},
        {"TM", "91C10300", "41", "41", 1},
        {"MVI", "92C10300", "00", "C1", -1},
        {"NI", "940F0300", "F0", "00", 0},
        {"OI", "960F0300", "F0", "FF", 1},
        {"CLI", "95C10300", "C2", "C2", 2},
        {"MVC", "D20203010300", "5C000000", "5C5C5C5C", -1},
        {"MVN", "D10003000301", "F1C2", "F2C2", -1},
        {"MVZ", "D30003000301", "F1C2", "C1C2", -1},
        {"CLC", "D50103000302", "C1C1C1C2", "C1C1C1C2", 1},
        {"TR", "DC0103000302", "0100AABB", "BBAAAABB", -1},
        {"ED", "DE0303000304", "40202120012D", "4040F1F2012D", 1},
        {"MVO", "F11003000302", "777C12", "012C12", -1},
        {"PACK", "F21203000302", "0000F1F2C3", "123CF1F2C3", -1},
        {"UNPK", "F32103000303", "000000123D", "F1F2D3123D", -1},
        {"ZAP", "F81003000302", "FFFF5D", "005D5D", 1},
        {"CP", "F91003000302", "005C5C", "005C5C", 0},
        {"AP", "FA1003000302", "999C1C", "000C1C", 3},
        {"SP", "FB1003000302", "003C5C", "002D5C", 1},
        {"MP", "FC2003000303", "00123C4D", "00492D4D", -1},
        {"DP", "FD2003000303", "00123C4C", "030C3C4C", -1},
    };
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_MODEL_20);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        assert_contains(run_code(rig, cases[i].code, cases[i].before), "HALT AT");
        const char *data = rig_fetch(rig, CORE + DATA, strlen(cases[i].after) / 2);
        int condition = strstr(operate(rig, "registers"), "PSW ")[4] - '0';
        if (!g_str_equal(data, cases[i].after) || (cases[i].condition >= 0 && condition != cases[i].condition))
            fail_msg("%s gave %s and condition code %d", cases[i].name, data, condition);
    }
}

static void errors_stop_it_with_place_and_cause(void **state)
{
    static const struct {
        const char *code, *data, *message;
    } cases[] = {
        {"0700 1889", "00", "STOP AT 0202: INVALID OPERATION"},
        {"9200008F", "00", "STOP AT 0200: ADDRESS IN THE PROTECTED AREA"},
        {"D2017FFF0300", "00", "STOP AT 0200: ADDRESS BEYOND STORAGE"},
        {"48800301", "00", "STOP AT 0200: SPECIFICATION"},
        {"48700300", "00", "STOP AT 0200: SPECIFICATION"},
        {"48890300", "00", "STOP AT 0200: SPECIFICATION"},
        {"FA0103000301", "1C001C", "STOP AT 0200: SPECIFICATION"},
        {"48800300 1A88", "4000", "STOP AT 0204: BINARY OVERFLOW"},
        {"FA0003000300", "12", "STOP AT 0200: DATA ERROR"},
        {"FD1003000302", "001C0C", "STOP AT 0200: DECIMAL DIVIDE CHECK"},
        {"D07003000001", "00", "STOP AT 0200: NO SUCH UNIT"},
        {"D01203000050", "00", "STOP AT 0200: THE READER IS EMPTY"},
        {"99000ABC", "00", "HALT AT 0200  SHOWING 0ABC"},
    };
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_MODEL_20);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_contains(run_code(rig, cases[i].code, cases[i].data), cases[i].message);
}

static void a_dropped_deck_runs(void **state)
{
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_MODEL_20);
    assert_contains(drop_deck(rig, rig_path(rig, "powers.deck")), "SHOWING 0999");
    assert_contains(rig_read_text(rig, "printout.txt"), "CUBE\n\n         1         1         1\n");
    assert_contains(rig_read_text(rig, "printout.txt"), "        25       625    15,625\n");
}

static void cards_are_listed_until_the_last(void **state)
{
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_MODEL_20);
    operate(rig, "auto off");
    rig_input(rig, "mount", "00B", rig_path(rig, "punched.txt"));
    drop_deck(rig, rig_write_text(rig, "cards", "ONE\nTWO\n"));
    assert_contains(run_code(rig, "D01203000003 9B460002 D04003000003 D03603000002 9A14021E 47F00200 9B450001", "00"),
                    "HALT");
    assert_string_equal(rig_read_text(rig, "printout.txt"), "ONE\n\nTWO\n\n\f");
    assert_string_equal(rig_read_text(rig, "punched.txt"), "ON\nTW\n");
}

static void the_2560_reads_punches_prints_and_selects(void **state)
{
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_MODEL_20);
    rig_input(rig, "mount", "00D", rig_write_text(rig, "cards", "AB\n"));
    rig_input(rig, "mount", "00D", rig_path(rig, "third.txt"), "stacker=3");
    const char *code = "D02203040002 9A24020E 99000BAD 9B200003 D02403000004 9B230020 D02003000004 47700BAD"
                       "D02203040002 D02203040002 D02203040002";
    assert_contains(run_code(rig, code, "4040C3C4"), "SHOWING 0000");
    assert_string_equal(rig_fetch_text(rig, CORE + DATA + 4, 2), "AB");
    assert_string_equal(rig_read_text(rig, "third.txt"), "ABCD\n");
}

static void an_ended_transfer_interrupts_once_the_mask_allows(void **state)
{
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_MODEL_20);
    operate(rig, "alter 94 0000 0400");
    operate(rig, "alter 400 99000111");
    assert_contains(run_code(rig, "D04003040001 81000300", "0100020A C1"), "SHOWING 0111");
    assert_contains(operate(rig, "display 90 4"), "0090 0140 020A");
    assert_contains(operate(rig, "alter 90 123"), "MISSING OR WRONG");
}

static void no_program_harms_the_control_program(void **state)
{
    static const uint8_t codes[] = {0x0D, 0x1B, 0x40, 0x48, 0x81, 0x92, 0x9A, 0x9B, 0xD0, 0xD2, 0xDC, 0xDE, 0xF2, 0xFA};
    Rig *rig = *state;
    start_control_program(rig, COMPATIBILITY_MODEL_20);
    g_autoptr(GRand) random = g_rand_new_with_seed(20);
    for (int trial = 0; trial < 300; trial++) {
        uint8_t code[48];
        for (size_t i = 0; i < sizeof code; i++)
            code[i] = i % 6 ? g_rand_int(random) : codes[g_rand_int_range(random, 0, sizeof codes)];
        storage_write(&machine_installation(rig->machine)->storage, CORE + CODE, code, sizeof code);
        assert_survives(rig, "start 200");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(each_instruction_gives_its_result_and_condition),
        RIG_TEST(errors_stop_it_with_place_and_cause),
        RIG_TEST(a_dropped_deck_runs),
        RIG_TEST(cards_are_listed_until_the_last),
        RIG_TEST(the_2560_reads_punches_prints_and_selects),
        RIG_TEST(an_ended_transfer_interrupts_once_the_mask_allows),
        RIG_TEST(no_program_harms_the_control_program),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
