#include "support/screens.h"

enum { DISPLAY = 0x0C0, SMALL = 0x0C1, PRINTER = 0x0C2 };
enum { WRITE = 0x01, READ_BUFFER = 0x02, ERASE_WRITE = 0x05, READ_MODIFIED = 0x06, SELECT = 0x0B };
enum { CHAIN = CCW_CHAIN_COMMAND | CCW_SUPPRESS_LENGTH };

static const char form[] = "C3 1DE8 <NAME> 1D40 13 1140 4A 1DF0 <CODE> 1D4C 1140 D4 1D60";

static Rig *with_form(void **state)
{
    Rig *rig = *state;
    rig_build(rig, "'devices': [{'address': '0C0', 'type': '3277'}, {'address': '0C1', 'type': '3277', 'model': 1, "
                   "'numeric_lock': true}, {'address': '0C2', 'type': '3286'}]");
    assert_int_equal(rig_send(rig, DISPLAY, ERASE_WRITE, form).unit, STATUS_DONE);
    return rig;
}

static void fields_show_as_their_attributes_say(void **state)
{
    Rig *rig = with_form(state);
    rig_input(rig, "type", "0C0", "Anna1234");
    assert_string_equal(rig_row(rig, "0C0", 0), " NAME Anna CODE");
    Screen screen = rig_screen_at(rig, "0C0");
    assert_int_equal(screen.flags[1], CELL_BRIGHT | CELL_PROTECTED);
    assert_int_equal(screen.flags[6], 0);
    assert_string_equal(rig_transcript_at(rig, "0C0"), " NAME      CODE\n");
    rig_input(rig, "key", "0C0", "PF3");
    assert_int_equal(rig_await(rig, DISPLAY).unit, STATUS_ATTENTION);
    rig_save_and_restore(rig);
    assert_stream(rig, rig_receive(rig, DISPLAY, READ_MODIFIED), "F3 40D5 1140C6 <Anna> 114050 <1234>");
}

static void a_locked_keyboard_says_why(void **state)
{
    Rig *rig = with_form(state);
    rig_input(rig, "point", "0C0", "0", "2");
    assert_contains(rig_input_refusal(rig, WORDS("type", "0C0", "X")), "protected");
    rig_input(rig, "key", "0C0", "RESET", "TAB", "INSERT");
    assert_contains(rig_input_refusal(rig, WORDS("type", "0C0", "€")), "no key for U+20AC");
    rig_input(rig, "type", "0C0", "ABCD");
    rig_input(rig, "key", "0C0", "HOME");
    assert_contains(rig_input_refusal(rig, WORDS("type", "0C0", "X")), "full");
    rig_input(rig, "key", "0C0", "RESET", "ENTER");
    assert_contains(rig_screen_at(rig, "0C0").indicator, "Waiting for the program");
    rig_send(rig, DISPLAY, WRITE, "C6");
    assert_false(rig_screen_at(rig, "0C0").locked);
    assert_int_equal(rig_screen_at(rig, "0C0").alarms, 1);
    assert_contains(rig_input_refusal(rig, WORDS("key", "0C0", "PF25")), "no key PF25");

    rig_send(rig, SMALL, ERASE_WRITE, "C3 1D50 13");
    rig_input(rig, "type", "0C1", "-1.5");
    assert_contains(rig_input_refusal(rig, WORDS("type", "0C1", "A")), "only digits");
}

static void the_selector_pen_and_test_request_have_their_own_reads(void **state)
{
    Rig *rig = with_form(state);
    rig_send(rig, DISPLAY, ERASE_WRITE, "C3 1DE4 <?ONE> 1DE8 < GO> 1D40 13");
    rig_input(rig, "point", "0C0", "0", "2");
    rig_input(rig, "key", "0C0", "SELECT");
    assert_string_equal(rig_row(rig, "0C0", 0), " >ONE  GO");
    rig_input(rig, "point", "0C0", "0", "7");
    rig_input(rig, "key", "0C0", "SELECT");
    assert_stream(rig, rig_receive(rig, DISPLAY, READ_MODIFIED), "7E 40C7 1140C1 1140C6");
    rig_send(rig, DISPLAY, ERASE_WRITE, "C3");
    rig_input(rig, "type", "0C0", "25");
    rig_input(rig, "key", "0C0", "TESTREQ");
    assert_stream(rig, rig_receive(rig, DISPLAY, READ_MODIFIED), "01 <%/> 02 <25>");
}

static void a_chained_read_starts_where_the_write_stopped(void **state)
{
    Rig *rig = with_form(state);
    rig_store(rig, RIG_DATA, "40 11404A");
    Csw csw = rig_execute(
        rig, DISPLAY,
        CCWS({SELECT, RIG_DATA, CHAIN, 1}, {WRITE, RIG_DATA, CHAIN, 4}, {READ_BUFFER, 0x2000, CCW_SUPPRESS_LENGTH, 9}));
    assert_int_equal(csw.unit, STATUS_DONE);
    assert_stream(rig, rig_fetch(rig, 0x2000, 9), "60 40C6 1DF0 <CODE>");
    assert_int_equal(strlen(rig_receive(rig, DISPLAY, READ_BUFFER)) / 2, 3 + 1920 + 5);
    assert_int_equal(strlen(rig_receive(rig, SMALL, READ_BUFFER)) / 2, 3 + 480);
}

static void attention_waits_for_device_end(void **state)
{
    Rig *rig = with_form(state);
    rig_store(rig, RIG_DATA, "40");
    assert_int_equal(rig_start(rig, DISPLAY, CCWS({WRITE, RIG_DATA, 0, 1})), 0);
    rig_input(rig, "key", "0C0", "PA1");
    assert_int_equal(rig_await(rig, DISPLAY).unit, STATUS_CHANNEL_END);
    rig_save_and_restore(rig);
    assert_int_equal(rig_await(rig, DISPLAY).unit, STATUS_DEVICE_END | STATUS_ATTENTION);
    assert_string_equal(rig_receive(rig, DISPLAY, READ_MODIFIED), "6C");
}

static void bad_streams_and_commands_get_unit_check(void **state)
{
    Rig *rig = with_form(state);
    static const char *const bad[] = {"C3 11 C760", "C3 11 40", "C3 1D", "C3 3C 4040", "C3 12 7F7F"};
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++) {
        assert_int_equal(rig_send(rig, SMALL, WRITE, bad[i]).unit, STATUS_DONE | STATUS_UNIT_CHECK);
        assert_string_equal(rig_sense(rig, SMALL, 1), "01");
    }
    assert_int_equal(rig_send(rig, DISPLAY, 0x11, "00").unit, STATUS_UNIT_CHECK);
    assert_string_equal(rig_sense(rig, DISPLAY, 1), "80");
    assert_int_equal(rig_send(rig, DISPLAY, 0x0D, "C3 <A>").unit, STATUS_DONE);
    rig_build(rig, "'strict': true, 'devices': [{'address': '0C0', 'type': '3277'}]");
    assert_int_equal(rig_send(rig, DISPLAY, 0x0D, "C3 <A>").unit, STATUS_UNIT_CHECK);
}

static void switching_on_gives_device_end(void **state)
{
    Rig *rig = with_form(state);
    rig_input(rig, "key", "0C0", "POWEROFF");
    assert_int_equal(rig_send(rig, DISPLAY, WRITE, "C3").unit, STATUS_UNIT_CHECK);
    assert_string_equal(rig_sense(rig, DISPLAY, 1), "40");
    rig_input(rig, "key", "0C0", "POWERON");
    assert_int_equal(rig_await(rig, DISPLAY).unit, STATUS_DEVICE_END);
    assert_string_equal(rig_row(rig, "0C0", 0), "");
}

static void a_printer_ends_when_it_has_printed(void **state)
{
    Rig *rig = with_form(state);
    MachineTime began = machine_time(rig->machine);
    assert_int_equal(rig_send(rig, PRINTER, ERASE_WRITE, "C8 3C4140 <*> 15 <A> 19 <NOT THIS>").unit, STATUS_DONE);
    assert_in_range(machine_time(rig->machine) - began, SECONDS(1), SECONDS(1.1));
    rig_send(rig, PRINTER, ERASE_WRITE, "D8 <ONE> 1D4C <HIDDEN> 11C150 1D40 <THREE>");
    assert_string_equal(rig_transcript_at(rig, "0C2") + 64, "\nA\nONE\n THREE\n");
    assert_contains(rig_input_refusal(rig, WORDS("key", "0C2", "ENTER")), "no keyboard");
}

static bool asks_for_input(Machine *machine, void *terminal)
{
    g_autofree char *text = byte_log_text_from(&((Terminal *)terminal)->transcript, ((Terminal *)terminal)->matched);
    return strstr(text, "ENTER:") && !machine_working(machine);
}

static void await_prompt(Rig *rig)
{
    Terminal *terminal = machine_find_terminal(rig->machine, "0C0", NULL);
    RunLimits limits = {
        .time = machine_time(rig->machine) + SECONDS(30), .condition = asks_for_input, .data = terminal};
    assert_int_equal(machine_run(rig->machine, &limits), RUN_CONDITION);
    rig_run_for(rig, SECONDS(1));
    terminal->matched = byte_log_length(&terminal->transcript);
}

static void answer(Rig *rig, const char *text)
{
    await_prompt(rig);
    rig_input(rig, "type", "0C0", text);
    rig_input(rig, "key", "0C0", "ENTER");
}

static void ibm_ddr_runs_on_a_3277(void **state)
{
    Rig *rig = *state;
    g_autofree char *members = g_strdup_printf(
        "'devices': [{'address': '0C0', 'type': '3277'}, {'address': '280', 'type': '3420', 'file': "
        "'%s'}, {'address': '190', 'type': '2314', 'file': '%s'}]",
        rig_shared(rig, "software/utilities/ddr.aws"), rig_shared(rig, "software/utilities/blank-2314.cckd"));
    rig_build(rig, members);
    rig_input(rig, "load", "280", "clear");
    rig_run_for(rig, SECONDS(30));
    rig_input(rig, "key", "0C0", "ENTER");
    answer(rig, "input 190 2314 scratch");
    answer(rig, "type 0 0 0");
    await_prompt(rig);
    assert_contains(rig_transcript_at(rig, "0C0"), "VM/370 DASD DUMP/RESTORE PROGRAM");
    assert_contains(rig_transcript_at(rig, "0C0"), "HOME ADDRESS 0000000000");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(fields_show_as_their_attributes_say),
        RIG_TEST(a_locked_keyboard_says_why),
        RIG_TEST(the_selector_pen_and_test_request_have_their_own_reads),
        RIG_TEST(a_chained_read_starts_where_the_write_stopped),
        RIG_TEST(attention_waits_for_device_end),
        RIG_TEST(bad_streams_and_commands_get_unit_check),
        RIG_TEST(switching_on_gives_device_end),
        RIG_TEST(a_printer_ends_when_it_has_printed),
        RIG_TEST(ibm_ddr_runs_on_a_3277),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
