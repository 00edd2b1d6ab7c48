#include "support/screens.h"

enum { DISPLAY = 0x0A0, SMALL = 0x0A1, PRINTER = 0x0A8 };
enum { WRITE = 0x01, READ_INPUT = 0x02, WRITE_LINE = 0x05, READ_BUFFER = 0x06, ERASE = 0x07, SHORT_READ = 0x0A };

static Rig *with_displays(void **state)
{
    rig_build(*state, "'devices': [{'address': '0A0', 'type': '2260'}, {'address': '0A1', 'type': '2260', 'model': 1},"
                      "{'address': '0A2', 'type': '2260', 'model': 2}, {'address': '0A8', 'type': '1053'}]");
    return *state;
}

static void there_are_three_sizes(void **state)
{
    Rig *rig = with_displays(state);
    static const size_t sizes[] = {960, 240, 480};
    for (int i = 0; i < 3; i++)
        assert_int_equal(strlen(rig_receive(rig, DISPLAY + i, READ_BUFFER)) / 2, sizes[i]);
    assert_int_equal(rig_screen_at(rig, "0A2").rows, 12);
    assert_contains(rig_refusal(rig, "'devices': [{'address': '0A0', 'type': '2260', 'model': 4}]"), "model");
}

static void a_message_lies_between_the_start_symbol_and_the_cursor(void **state)
{
    Rig *rig = with_displays(state);
    rig_send(rig, DISPLAY, WRITE, "<part> 4A <      OLD>");
    rig_input(rig, "point", "0A0", "0", "5");
    rig_input(rig, "type", "0A0", "ab");
    rig_input(rig, "key", "0A0", "NEWLINE");
    rig_input(rig, "type", "0A0", "12");
    rig_input(rig, "key", "0A0", "ENTER");
    assert_string_equal(rig_row(rig, "0A0", 0), "PART▶AB◢   OLD");
    assert_string_equal(rig_row(rig, "0A0", 1), "12▬");
    assert_contains(rig_input_refusal(rig, WORDS("type", "0A0", "X")), "locked");
    assert_int_equal(rig_await(rig, DISPLAY).unit, STATUS_ATTENTION);
    rig_save_and_restore(rig);
    assert_stream(rig, rig_receive(rig, DISPLAY, SHORT_READ), "<AB> 15 <12>");
    assert_stream(rig, rig_receive(rig, DISPLAY, READ_INPUT), "<AB> 15 <12>");
    assert_string_equal(rig_row(rig, "0A0", 0), "PART AB◢   OLD");
    assert_false(rig_screen_at(rig, "0A0").locked);
    assert_string_equal(rig_receive(rig, DISPLAY, READ_INPUT), "");
}

static void lines_are_addressed_and_the_screen_wraps(void **state)
{
    Rig *rig = with_displays(state);
    assert_int_equal(rig_send(rig, SMALL, WRITE_LINE, "F5 <LAST> 15 <FIRST>").unit, STATUS_DONE);
    assert_string_equal(rig_row(rig, "0A1", 5), "LAST◢");
    assert_string_equal(rig_row(rig, "0A1", 0), "FIRST");
    assert_int_equal(rig_send(rig, SMALL, WRITE_LINE, "F6 <NONE>").unit, STATUS_DONE | STATUS_UNIT_CHECK);
    assert_string_equal(rig_sense(rig, SMALL, 1), "80");
    assert_int_equal(rig_send(rig, SMALL, ERASE, "00").unit, STATUS_DONE);
    assert_string_equal(rig_row(rig, "0A1", 5), "");
    assert_int_equal(rig_screen_at(rig, "0A1").cursor, 0);
}

static void keys_tab_and_erase(void **state)
{
    Rig *rig = with_displays(state);
    rig_send(rig, DISPLAY, WRITE, "<A:1 B:2> 15 <MORE>");
    rig_input(rig, "key", "0A0", "HOME", "TAB", "TAB", "ERASEEOL");
    assert_string_equal(rig_row(rig, "0A0", 0), "A:1 B:");
    assert_string_equal(rig_row(rig, "0A0", 1), "MORE");
    rig_input(rig, "key", "0A0", "RUBOUT", "ERASEEOS", "START");
    assert_string_equal(rig_row(rig, "0A0", 0), "A:1 B▶");
    assert_string_equal(rig_row(rig, "0A0", 1), "");
    assert_contains(rig_input_refusal(rig, WORDS("key", "0A0", "PF1")), "no key PF1");
}

static void the_1053_serves_the_program_and_the_print_key_in_turn(void **state)
{
    Rig *rig = with_displays(state);
    rig_input(rig, "type", "0A0", "FROM THE SCREEN");
    rig_input(rig, "key", "0A0", "PRINT");
    rig_save_and_restore(rig);
    assert_int_equal(rig_send(rig, PRINTER, WRITE, "<ONE> 15 <TWO>").unit, STATUS_DONE);
    assert_string_equal(rig_transcript_at(rig, "0A8"), "FROM THE SCREEN\nONE\nTWO\n");
    assert_string_equal(rig_row(rig, "0A8", 2), "TWO");
    assert_int_equal(rig_send(rig, PRINTER, READ_INPUT, "00").unit, STATUS_UNIT_CHECK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(there_are_three_sizes),
        RIG_TEST(a_message_lies_between_the_start_symbol_and_the_cursor),
        RIG_TEST(lines_are_addressed_and_the_screen_wraps),
        RIG_TEST(keys_tab_and_erase),
        RIG_TEST(the_1053_serves_the_program_and_the_print_key_in_turn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
