/* Mode A: "Alter/Display". */
#include "support/rig_console.h"

static Rig *build(void **state)
{
    rig_build(*state, "'storage': '64K'");
    return *state;
}

static void the_repertoire_stops_the_program(void **state)
{
    Rig *rig = build(state);
    rig_store(rig, RIG_CODE, "47F00800");
    rig_input(rig, "set", "psw", "800");
    rig_keys(rig, "START");
    rig_select(rig, "A");
    assert_int_equal(cpu_state(rig_cpu(rig)), CPU_STOPPED);
    assert_line(rig, 3, "G GENERAL REGISTERS");
    assert_line(rig, 4, "C CONTROL REGISTERS");
    assert_line(rig, 5, "P CURRENT PSW");
    assert_line(rig, 6, "F FLOATING POINT REGS STORAGE ADDRESS");
    assert_line(rig, 7, "K PROTECTION KEY 000000-FFFFFF");
    assert_line(rig, 8, "M MAIN STORAGE REAL 000000-FFFFFF");
    assert_line(rig, 9, "V MAIN STORAGE VIRTUAL 000000-FFFFFF");
    assert_line(rig, 11, "MODE SPECIFICATION: ADDRESS:");
    rig_enter(rig, "G");
    rig_keys(rig, "MODESEL");
    assert_line(rig, 1, "*ALTER/DISPLAY*");
    rig_keys(rig, "MODESEL");
    assert_line(rig, 1, "*MODE SELECTION*");
}

static void general_registers(void **state)
{
    Rig *rig = build(state);
    rig_input(rig, "set", "r1", "12345678");
    rig_input(rig, "set", "r15", "FFFF0000");
    rig_select(rig, "AG");
    assert_line(rig, 1, "*ALTER/DISPLAY GENERAL REGISTERS (HEXADECIMAL)*");
    assert_line(rig, 3, "0 0000 0000 1 1234 5678 2 0000 0000 3 0000 0000");
    assert_line(rig, 9, "C 0000 0000 D 0000 0000 E 0000 0000 F FFFF 0000");
    assert_line(rig, 11, "NEXT ALTER/DISPLAY: A");
    int next = rig_view(rig).cursor;

    rig_keys(rig, "TAB TAB TAB RIGHT RIGHT");
    rig_type(rig, "abc");
    assert_line(rig, 4, "AB C");
    rig_save_and_restore(rig);
    rig_keys(rig, "ENTER");
    assert_int_equal(cpu_register(rig_cpu(rig), REGISTER_GENERAL, 1), 0x12ABC678);
    assert_line(rig, 4, "");
    assert_int_equal(rig_view(rig).cursor, next);
}

static void an_invalid_character_changes_nothing(void **state)
{
    Rig *rig = build(state);
    rig_select(rig, "AG");
    rig_input(rig, "point", "console", "2", "3");
    rig_enter(rig, "1111111122G");
    assert_refused(rig, "INVALID CHARACTER", 'G');
    assert_int_equal(cpu_register(rig_cpu(rig), REGISTER_GENERAL, 0), 0);
    rig_enter(rig, "2");
    assert_int_equal(cpu_register(rig_cpu(rig), REGISTER_GENERAL, 1), 0x22200000);
}

static void control_and_floating_point_registers(void **state)
{
    Rig *rig = build(state);
    rig_select(rig, "AC");
    assert_line(rig, 1, "*ALTER/DISPLAY CONTROL REGISTERS*");
    assert_line(rig, 3, "0 0000 00E0 1 0000 0000 2 FFFF FFFF 3 0000 0000");
    rig_keys(rig, "BACKTAB");
    rig_enter(rig, "0300F");
    assert_int_equal(cpu_register(rig_cpu(rig), REGISTER_CONTROL, 15), 0x300);
    assert_line(rig, 1, "*ALTER/DISPLAY FLOATING POINT REGISTERS (HEX)*");
    rig_keys(rig, "NEWLINE NEWLINE");
    rig_enter(rig, "4110000000000001");
    assert_line(rig, 5, "2 4110 0000 0000 0001");
    assert_int_equal(cpu_register(rig_cpu(rig), REGISTER_FLOATING, 2), 0x4110000000000001);
    rig_enter(rig, "R");
    assert_line(rig, 1, "*ALTER/DISPLAY*");
    assert_refused(rig, "INVALID CHARACTER", 'R');
}

static void the_psw_in_both_modes(void **state)
{
    Rig *rig = build(state);
    rig_input(rig, "set", "psw", "FE5100002C001234");
    rig_select(rig, "AP");
    assert_line(rig, 1, "*ALTER/DISPLAY CURRENT PSW*");
    assert_line(rig, 3, "SYST MASK KEY EMWP ILC CC PROGR. MASK");
    assert_line(rig, 4, "11111110 0101 0001 00 10 1100");
    assert_line(rig, 6, "INSTRUCTION ADDRESS: 001234");
    assert_line(rig, 9, "ADDRESS IN HEX, OTHER DATA IN BINARY");
    rig_keys(rig, "TAB");
    rig_enter(rig, "2");
    assert_refused(rig, "INVALID CHARACTER", '2');
    rig_type(rig, "0");
    rig_keys(rig, "NEWLINE");
    rig_enter(rig, "00F");
    assert_int_equal(cpu_register(rig_cpu(rig), REGISTER_PSW, 0), 0x7E5100002C00F234);

    rig_input(rig, "set", "psw", "0408130000000800");
    assert_line(rig, 4, "00000100 0000 1000 00 01 0011");
    assert_true(g_str_has_prefix(rig_line(rig, 15), "EC DAT VIRT ADR 000800"));
}

static void changing_the_mode_keeps_the_fields_on_show(void **state)
{
    Rig *rig = build(state);
    rig_input(rig, "set", "psw", "000000002C001234");
    rig_select(rig, "AP");
    rig_keys(rig, "TAB TAB TAB");
    rig_enter(rig, "1");
    assert_int_equal(cpu_register(rig_cpu(rig), REGISTER_PSW, 0), 0x00082C0000001234);
}

static void protection_key(void **state)
{
    Rig *rig = build(state);
    rig_input(rig, "setkey", "1800", "5A");
    rig_select(rig, "AK001FFF");
    assert_line(rig, 1, "*ALTER/DISPLAY PROTECTION KEY*");
    assert_line(rig, 4, "ADDRESS: 001FFF KEY: 0101 FRC: 101");
    rig_keys(rig, "TAB");
    rig_enter(rig, "111001");
    assert_int_equal(machine_installation(rig->machine)->storage.keys[3], 0xE6);
    rig_select(rig, "AK010000");
    assert_refused(rig, "INVALID ADDRESS", '0');
    rig_select(rig, "AK00X000");
    assert_refused(rig, "INVALID CHARACTER", 'X');
    rig_select(rig, "AK");
    assert_refused(rig, "INCOMPLETE ENTRY", ' ');
}

static void real_storage(void **state)
{
    Rig *rig = build(state);
    rig_store(rig, 0x1230, "0123456789ABCDEF");
    rig_select(rig, "AM001236");
    assert_line(rig, 1, "*ALTER/DISPLAY MAIN STORAGE REAL (HEXADECIMAL)*");
    assert_line(rig, 2, "001236 0 2 4 6 8 A C E");
    assert_line(rig, 3, "00123 0123 4567 89AB CDEF 0000 0000 0000 0000");
    assert_true(g_str_has_prefix(rig_line(rig, 9), "00126 0000"));
    rig_keys(rig, "BACKTAB");
    rig_enter(rig, "BEEFM00FFE0");
    assert_string_equal(rig_fetch(rig, 0x126E, 2), "BEEF");
    assert_line(rig, 7, "01000");
    rig_keys(rig, "BACKTAB");
    rig_enter(rig, "1");
    assert_refused(rig, "INVALID ADDRESS", '1');
}

/* 4K pages and 64K segments. Segment 0 has two pages, of which the first is at 3000. */
static void virtual_storage(void **state)
{
    static const char *const faults[][2] = {
        {"AV001000", "PAGE ENTRY INVALID"},    {"AV002000", "OUTSIDE PAGE TABLE"},
        {"AV010000", "SEGMENT ENTRY INVALID"}, {"AV100000", "OUTSIDE SEGMENT TABLE"},
        {"AV020000", "ADDRESSING EXCEPTION"},  {"AV030000", "SPECIFICATION EXCEPTION"},
    };
    Rig *rig = build(state);
    rig_input(rig, "set", "c0", "00800000");
    rig_input(rig, "set", "c1", "00002000");
    rig_store(rig, 0x2000, "10002100 00000001 00F00000 01002100");
    rig_store(rig, 0x2100, "0030 0008");
    rig_store(rig, 0x3FF0, "CAFE");
    rig_select(rig, "AV000FF2");
    assert_line(rig, 1, "*ALTER/DISPLAY MAIN STORAGE VIRTUAL (HEX)*");
    assert_true(g_str_has_prefix(rig_line(rig, 2), "003FF2 "));
    assert_true(g_str_has_prefix(rig_line(rig, 3), "000FF CAFE "));
    assert_line(rig, 5, "00100");
    rig_keys(rig, "TAB");
    rig_enter(rig, "5");
    assert_string_equal(rig_fetch(rig, 0x3FF0, 2), "5AFE");
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        rig_select(rig, faults[i][0]);
        assert_line(rig, 12, faults[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(the_repertoire_stops_the_program),
        RIG_TEST(general_registers),
        RIG_TEST(an_invalid_character_changes_nothing),
        RIG_TEST(control_and_floating_point_registers),
        RIG_TEST(the_psw_in_both_modes),
        RIG_TEST(changing_the_mode_keeps_the_fields_on_show),
        RIG_TEST(protection_key),
        RIG_TEST(real_storage),
        RIG_TEST(virtual_storage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
