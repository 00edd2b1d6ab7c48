/* Mode selection, the modes R, C, L, T, K, I, P and S, and the machine status area, in the manual's words. */
#include "support/rig_console.h"

/* LA 1,1(,1); ST 1,X'900'; B X'800' */
static Rig *build(void **state)
{
    Rig *rig = *state;
    rig_build(rig, "'devices': [{'address': '00C', 'type': '2540R'}]");
    rig_store(rig, RIG_CODE, "41101001 50100900 47F00800");
    rig_input(rig, "set", "psw", "800");
    return rig;
}

static void run(Rig *rig, const char *keys)
{
    rig_keys(rig, keys);
    rig_run_for(rig, MILLISECONDS(5));
}

static void assert_all_shown(Rig *rig, const char *const *texts)
{
    for (; *texts; texts++)
        assert_contains(rig_screen(rig), *texts);
}

static void each_display_has_the_text_of_figure_49(void **state)
{
    Rig *rig = build(state);
    assert_all_shown(rig, WORDS("PROGRAM LOAD", "CHANNEL", "CONTROL UNIT", "DEVICE", "N NORMAL", "C CLEAR",
                                "NUMBER OF 2314 EMU BUFFERS (1-8):", "ENTER E IF 1052 MODE IS DESIRED:"));
    rig_keys(rig, "MODESEL");
    assert_all_shown(rig, WORDS("MODE SELECTION", "R SYSTEM RESET", "C ADDRESS COMPARE", "L PROGRAM LOAD",
                                "T INTERVAL TIMER", "K CHECK CONTROL", "D STORAGE DUMP", "E ICA LINE MODES",
                                "F PRINTER FORMS", "A ALTER/DISPLAY", "I INSTRUCTION STEP", "P RESTART",
                                "M MAINTENANCE", "S STORE STATUS", "U SAVE USAGE COUNTERS", "MODE SPECIFICATION:"));
    rig_select(rig, "R");
    assert_all_shown(rig, WORDS("SYSTEM RESET", "N NORMAL", "C CLEAR"));
    rig_select(rig, "c");
    assert_all_shown(rig, WORDS("*MAIN STORAGE ADDRESS COMPARE*", "ACTION", "COMPARE TYPE", "STORAGE ADDRESS", "S STOP",
                                "Y SYNCH", "P PROCESS", "A ANY", "D DATA STORE", "I I/O DATA", "C INSTR COUNT"));
    rig_select(rig, "T");
    assert_all_shown(rig, WORDS("INTERVAL TIMER", "N ON", "F OFF"));
    rig_select(rig, "K");
    assert_all_shown(rig, WORDS("CHECK CONTROL", "N NORMAL", "S HARD STOP", "I I/O STOP", "C COMPATIBILITY"));
    rig_select(rig, "I");
    assert_all_shown(rig, WORDS("INSTRUCTION STEP", "OPERATION RATE", "I INSTRUCTION STEP", "P PROCESS"));
}

static void errors_get_a_message_and_the_cursor(void **state)
{
    static const struct {
        const char *specification, *message;
        char marked;
    } errors[] = {
        {"", "INCOMPLETE ENTRY", ' '},
        {"Z", "INVALID CHARACTER", 'Z'},
        {"SX", "INVALID CHARACTER", 'X'},
        {"RQ", "INVALID CHARACTER", 'Q'},
        {"TX", "INVALID CHARACTER", 'X'},
        {"KX", "INVALID CHARACTER", 'X'},
        {"IX", "INVALID CHARACTER", 'X'},
        {"CS", "INCOMPLETE ENTRY", ' '},
        {"CSX001000", "INVALID CHARACTER", 'X'},
        {"CSA001G00", "INVALID CHARACTER", 'G'},
        {"CSA1000", "INCOMPLETE ENTRY", ' '},
        {"CSA940000", "INVALID ADDRESS", '9'},
        {"L00C", "INCOMPLETE ENTRY", ' '},
        {"L0XCN", "INVALID CHARACTER", 'X'},
        {"L00CN9", "INVALID CHARACTER", '9'},
        {"L00CN0Y", "INVALID CHARACTER", 'Y'},
        {"D", "NOT INSTALLED", 'D'},
        {"RNN", "INVALID CHARACTER", 'N'},
    };
    Rig *rig = build(state);
    for (size_t i = 0; i < G_N_ELEMENTS(errors); i++) {
        rig_select(rig, errors[i].specification);
        assert_refused(rig, errors[i].message, errors[i].marked);
    }
    assert_int_equal(cpu_register(rig_cpu(rig), REGISTER_PSW, 0), 0x800);
}

static void a_click_selects_a_mode(void **state)
{
    Rig *rig = build(state);
    rig_keys(rig, "MODESEL");
    rig_input(rig, "point", "console", "0", "25");
    rig_input(rig, "point", "console", "5", "23");
    assert_line(rig, 1, "*MODE SELECTION*");
    rig_input(rig, "point", "console", "5", "12");
    assert_line(rig, 1, "*INTERVAL TIMER*");
    rig_input(rig, "point", "console", "3", "2");
    assert_contains(rig_line(rig, 13), "TIMER: OFF");
}

static void mode_select_leaves_the_program_running(void **state)
{
    Rig *rig = build(state);
    assert_line(rig, 13, "MAN KB: PROCEED TIMER: ON");
    assert_line(rig, 15, "BC REAL ADR 000800 DATA 4110");
    run(rig, "START MODESEL");
    assert_line(rig, 13, "SYS KB: PROCEED TIMER: ON");
    assert_line(rig, 14, "");
    assert_line(rig, 15, "BC REAL ADR DATA");
    run(rig, "STOP CNCL");
    assert_line(rig, 13, "MAN KB: LOCK TIMER: ON");
}

static void system_reset(void **state)
{
    Rig *rig = build(state);
    run(rig, "START");
    rig_select(rig, "RN");
    assert_line(rig, 12, "RESET COMPLETE");
    assert_int_equal(cpu_state(rig_cpu(rig)), CPU_STOPPED);
    assert_int_not_equal(cpu_register(rig_cpu(rig), REGISTER_GENERAL, 1), 0);
    assert_int_equal(rig_io(rig, IO_TEST, RIG_CONSOLE), 1);
    run(rig, "START");
    assert_line(rig, 12, "RESET COMPLETE");
    assert_int_equal(cpu_state(rig_cpu(rig)), CPU_OPERATING);
    rig_enter(rig, "C");
    assert_int_equal(cpu_register(rig_cpu(rig), REGISTER_GENERAL, 1), 0);
    assert_string_equal(rig_fetch(rig, RIG_CODE, 2), "0000");
}

static void address_compare(void **state)
{
    Rig *rig = build(state);
    rig_select(rig, "CSD000900");
    assert_line(rig, 14, "ADR COMP REAL ADR 000900 TYPE: DATA STORE ACT: STOP");
    run(rig, "START");
    assert_line(rig, 13, "MAN TEST KB: LOCK TIMER: ON");
    assert_line(rig, 15, "BC REAL ADR 000900 DATA 0000");
    assert_string_equal(rig_fetch(rig, 0x900, 4), "00000001");

    rig_select(rig, "CYC000804");
    assert_line(rig, 14, "ADR COMP REAL ADR 000804 TYPE: I-COUNT ACT: SYNC");
    run(rig, "START");
    assert_int_equal(cpu_state(rig_cpu(rig)), CPU_OPERATING);
    rig_select(rig, "CSI005FA0");
    assert_line(rig, 14, "ADR COMP REAL ADR 005FA0 TYPE: I/O ACT: STOP");
    rig_select(rig, "CSA005FA0");
    assert_contains(rig_line(rig, 14), "TYPE: ANY");
    rig_select(rig, "CP");
    assert_line(rig, 14, "");
}

static void instruction_step(void **state)
{
    Rig *rig = build(state);
    rig_select(rig, "II");
    assert_line(rig, 14, "MODE: I-STEP");
    run(rig, "START");
    assert_line(rig, 15, "BC REAL ADR 000804 DATA 5010");
    rig_select(rig, "AG");
    run(rig, "START");
    run(rig, "START");
    run(rig, "START");
    assert_contains(rig_line(rig, 3), "1 0000 0002");
    rig_select(rig, "IP");
    run(rig, "START");
    assert_int_equal(cpu_state(rig_cpu(rig)), CPU_OPERATING);
}

static void interval_timer(void **state)
{
    Rig *rig = build(state);
    rig_store(rig, LOW_INTERVAL_TIMER, "00100000");
    rig_select(rig, "TF");
    run(rig, "START");
    assert_string_equal(rig_fetch(rig, LOW_INTERVAL_TIMER, 4), "00100000");
    rig_select(rig, "TN");
    run(rig, "START");
    assert_contains(rig_line(rig, 13), "TIMER: ON");
    assert_string_equal(rig_fetch(rig, LOW_INTERVAL_TIMER, 2), "000F");
}

static void check_control_legends(void **state)
{
    static const char *const legends[][2] = {{"KS", "HARD STOP"}, {"KI", "I/O STOP"}, {"KC", "COMPATIBLE"}};
    Rig *rig = build(state);
    for (size_t i = 0; i < G_N_ELEMENTS(legends); i++) {
        rig_select(rig, legends[i][0]);
        assert_true(g_str_has_suffix(rig_line(rig, 15), legends[i][1]));
        assert_contains(rig_line(rig, 13), "TEST");
    }
    rig_select(rig, "KN");
    assert_line(rig, 15, "BC REAL ADR 000800 DATA 4110");
}

static void restart_and_the_interrupt_key(void **state)
{
    Rig *rig = build(state);
    rig_store(rig, 0, "01020000 00000ABC");
    rig_store(rig, LOW_EXTERNAL_OLD + LOW_OLD_TO_NEW, "00020000 00000DEF");
    rig_select(rig, "TF");
    rig_select(rig, "P");
    rig_run_for(rig, MILLISECONDS(1));
    assert_string_equal(rig_fetch(rig, LOW_RESTART_OLD + 5, 3), "000800");
    assert_line(rig, 13, "WAIT KB: LOCK TIMER: OFF");
    run(rig, "INTRPT");
    assert_string_equal(rig_fetch(rig, LOW_EXTERNAL_OLD, 4), "01020040");
}

static void store_status(void **state)
{
    Rig *rig = build(state);
    rig_input(rig, "set", "r15", "12345678");
    run(rig, "START");
    rig_select(rig, "S");
    assert_line(rig, 11, "MODE SPECIFICATION:");
    assert_line(rig, 12, "STATUS STORED");
    assert_string_equal(rig_fetch(rig, 384 + 60, 4), "12345678");
    assert_string_equal(rig_fetch(rig, 448, 4), "000000E0");
    assert_int_equal(cpu_state(rig_cpu(rig)), CPU_STOPPED);
}

static void mount_card(Rig *rig, const char *psw)
{
    rig_store(rig, RIG_DATA, psw);
    rig_store(rig, RIG_DATA + 8, "03000000 20000001");
    rig_input(rig, "mount", "00C",
              rig_write(rig, psw, machine_installation(rig->machine)->storage.bytes + RIG_DATA, 80));
}

static void program_load_with_buffers_and_1052_mode(void **state)
{
    Rig *rig = build(state);
    const Storage *storage = &machine_installation(rig->machine)->storage;
    mount_card(rig, "0002000000000115");
    rig_enter(rig, "00CC2E");
    assert_contains(rig_line(rig, 13), "LOAD");
    rig_run_for(rig, SECONDS(2));
    assert_line(rig, 13, "WAIT KB: LOCK TIMER: ON");
    assert_string_equal(rig_fetch(rig, RIG_CODE, 2), "0000");
    assert_int_equal(storage->size, (256 - 16) * 1024);
    assert_int_equal(rig_execute(rig, RIG_CONSOLE, CCWS({0x09, RIG_DATA, 0, 1})).unit, STATUS_DONE);

    rig_select(rig, "L");
    assert_line(rig, 10, "NUMBER OF 2314 EMU BUFFERS (1-8): 2");
    assert_line(rig, 11, "ENTER E IF 1052 MODE IS DESIRED: E");
    rig_select(rig, "RN");
    assert_int_equal(storage->size, (256 - 16) * 1024);
    rig_select(rig, "RC");
    assert_int_equal(storage->size, 256 * 1024);
}

static void load_works_in_any_state(void **state)
{
    static const char *const states[] = {"MODESEL", "CNCL ILT", "MODESEL COPY", "IMPL", "POWEROFF", "POWEROFF POWERON"};
    for (size_t i = 0; i < G_N_ELEMENTS(states); i++) {
        Rig *rig = build(state);
        mount_card(rig, "0002000000000115");
        rig_keys(rig, states[i]);
        rig_input(rig, "load", "00C");
        rig_run_for(rig, SECONDS(5));
        assert_line(rig, 1, "");
        assert_line(rig, 13, "WAIT KB: LOCK TIMER: ON");
    }
}

static void load_errors(void **state)
{
    Rig *rig = build(state);
    rig_select(rig, "L09CN");
    assert_true(g_str_has_prefix(rig_line(rig, 13), "IPL-ERROR LOAD"));
    rig_select(rig, "L00CN");
    rig_run_for(rig, SECONDS(1));
    assert_true(g_str_has_prefix(rig_line(rig, 13), "IPL-ERROR"));
    mount_card(rig, "00080000FF000800");
    rig_select(rig, "L00CN");
    rig_run_for(rig, SECONDS(1));
    assert_true(g_str_has_prefix(rig_line(rig, 13), "EC-PSW ERROR"));
}

static void psw_loop_and_address_error(void **state)
{
    Rig *rig = build(state);
    rig_input(rig, "set", "psw", "A00");
    run(rig, "START");
    assert_contains(rig_line(rig, 13), "PSW-LOOP");
    rig_select(rig, "RN");
    assert_true(g_str_has_prefix(rig_line(rig, 13), "MAN"));
    rig_store(rig, LOW_PROGRAM_OLD + LOW_OLD_TO_NEW, "00000000 00F00000");
    rig_input(rig, "set", "psw", "A00");
    run(rig, "START");
    assert_true(g_str_has_prefix(rig_line(rig, 13), "PSW-ADR ERR"));
}

static void a_check_stop_yields_only_to_reset(void **state)
{
    Rig *rig = build(state);
    cpu_check_stop(rig_cpu(rig));
    run(rig, "START");
    rig_select(rig, "P");
    assert_true(g_str_has_prefix(rig_line(rig, 13), "CHECK-STOP"));
    assert_line(rig, 15, "BC REAL ADR DATA");
    rig_select(rig, "RN");
    assert_true(g_str_has_prefix(rig_line(rig, 13), "MAN"));
}

static void copy_prints_twelve_lines_of_a_manual_display(void **state)
{
    Rig *rig = build(state);
    rig_keys(rig, "CNCL COPY");
    assert_false(machine_working(rig->machine));
    rig_select(rig, "T");
    rig_keys(rig, "COPY");
    assert_contains(rig_line(rig, 13), "KB: LOCK");
    rig_save_and_restore(rig);
    rig_run_for(rig, SECONDS(10));
    assert_string_equal(rig_roll(rig),
                        "                    *INTERVAL TIMER*\n\n  N ON\n  F OFF\n\n   ** **\n\n\n\n\n\n\n");
    assert_contains(rig_line(rig, 13), "KB: PROCEED");
}

static void no_keying_upsets_it(void **state)
{
    static const char *const keys[] = {"ENTER", "ENTER", "ENTER", "MODESEL", "TAB",  "RESET",  "CNCL",
                                       "START", "STOP",  "COPY",  "ILT",     "DOWN", "NEWLINE"};
    static const char letters[] = "RCLTKDAIPMSUEFGVNY0000001";
    Rig *rig = *state;
    rig_build(rig, "'devices': [{'address': '00E', 'type': '3203'}, {'address': '030', 'type': 'bsc'}]");
    g_autoptr(GRand) random = g_rand_new_with_seed(3115);
    for (int round = 0; round < 4000; round++) {
        for (int count = g_rand_int_range(random, -4, 8); count > 0 || round % 2; count--) {
            char letter[] = {letters[g_rand_int(random) % strlen(letters)], 0};
            if (!machine_input(rig->machine, WORDS("type", "console", letter), NULL) || count <= 1)
                break;
        }
        rig_keys(rig, keys[g_rand_int(random) % G_N_ELEMENTS(keys)]);
        rig_run_for(rig, MICROSECONDS(200));
        assert_int_equal(g_utf8_strlen(rig_screen(rig), -1), CONSOLE_ROWS * (CONSOLE_COLUMNS + 1));
        if (round % 1000 == 0)
            rig_save_and_restore(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(each_display_has_the_text_of_figure_49),
        RIG_TEST(errors_get_a_message_and_the_cursor),
        RIG_TEST(a_click_selects_a_mode),
        RIG_TEST(mode_select_leaves_the_program_running),
        RIG_TEST(system_reset),
        RIG_TEST(address_compare),
        RIG_TEST(instruction_step),
        RIG_TEST(interval_timer),
        RIG_TEST(check_control_legends),
        RIG_TEST(restart_and_the_interrupt_key),
        RIG_TEST(store_status),
        RIG_TEST(program_load_with_buffers_and_1052_mode),
        RIG_TEST(load_works_in_any_state),
        RIG_TEST(load_errors),
        RIG_TEST(psw_loop_and_address_error),
        RIG_TEST(a_check_stop_yields_only_to_reset),
        RIG_TEST(copy_prints_twelve_lines_of_a_manual_display),
        RIG_TEST(no_keying_upsets_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
