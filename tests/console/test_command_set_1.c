/* The console as a display: "Video Display Commands". */
#include "support/rig_console.h"

enum { WRITE = 0x01, ERASE_WRITE = 0x05, READ_MODIFIED = 0x06, ERASE_ALL_UNPROTECTED = 0x0F, INPUT = 0x3000 };

/* "NAME" protected on line 1; on line 2 a field of five with the cursor in it, and another of three. */
#define FORM "02 1D60 D5C1D4C5  11 4078 1D40 13  11 407E 1D60  11 C1C1 1D40  11 C1C5 1D60"

static Csw send(Rig *rig, uint8_t command, const char *hex)
{
    size_t digits = 0;
    for (const char *at = hex; *at; at++)
        digits += *at != ' ';
    rig_store(rig, RIG_DATA, hex);
    return rig_execute(rig, RIG_CONSOLE, CCWS({command, RIG_DATA, 0, (uint16_t)(digits / 2)}));
}

static Rig *build(void **state)
{
    rig_build(*state, "'name': 'Display'");
    rig_keys(*state, "CNCL");
    assert_int_equal(send(*state, ERASE_WRITE, FORM).unit, STATUS_DONE);
    return *state;
}

static const char *read_modified(Rig *rig)
{
    Csw csw = rig_execute(rig, RIG_CONSOLE, CCWS({READ_MODIFIED, INPUT, CCW_SUPPRESS_LENGTH, 100}));
    return rig_fetch(rig, INPUT, 100U - csw.count);
}

static void fields_are_laid_out_and_read_back(void **state)
{
    Rig *rig = build(state);
    assert_true(g_str_has_prefix(rig_screen(rig), " NAME "));
    assert_int_equal(rig_view(rig).cursor, 57);
    assert_string_equal(read_modified(rig), "6040F9");
    rig_type(rig, "Ab");
    rig_keys(rig, "TAB RIGHT");
    rig_save_and_restore(rig);
    rig_enter(rig, "7");
    assert_int_equal(rig_await(rig, RIG_CONSOLE).unit, STATUS_ATTENTION);
    assert_contains(rig_line(rig, 13), "KB: LOCK");
    assert_line(rig, 2, "AB 7");
    assert_string_equal(read_modified(rig), "7DC1C41140F9C18211C1C2F7");
    assert_string_equal(read_modified(rig), "7DC1C41140F9C18211C1C2F7");
    send(rig, WRITE, "03");
    assert_string_equal(read_modified(rig), "60C1C4");
    assert_line(rig, 2, "AB 7");
    assert_string_equal(rig_transcript(rig), "NAME\nAb        7\n");
}

static void request_and_cancel_give_short_reads(void **state)
{
    Rig *rig = build(state);
    rig_keys(rig, "REQ");
    assert_int_equal(rig_await(rig, RIG_CONSOLE).unit, STATUS_ATTENTION);
    assert_string_equal(read_modified(rig), "6C");
    send(rig, WRITE, "02");
    rig_type(rig, "NO");
    rig_keys(rig, "CNCL");
    assert_int_equal(rig_await(rig, RIG_CONSOLE).unit, STATUS_ATTENTION);
    assert_string_equal(read_modified(rig), "6E");
    assert_line(rig, 2, "");
}

static void the_program_can_mark_a_field_as_modified(void **state)
{
    Rig *rig = build(state);
    send(rig, ERASE_WRITE, "02 1D61 C1 1D60 C2");
    assert_string_equal(read_modified(rig), "6040401140C1C1");
}

static void erase_all_unprotected(void **state)
{
    Rig *rig = build(state);
    rig_enter(rig, "ABCDEFG");
    rig_execute(rig, RIG_CONSOLE, CCWS({ERASE_ALL_UNPROTECTED, 0, CCW_SUPPRESS_LENGTH, 1}));
    assert_line(rig, 1, "NAME");
    assert_line(rig, 2, "");
    assert_contains(rig_line(rig, 13), "KB: PROCEED");
    assert_string_equal(read_modified(rig), "6040F9");

    send(rig, ERASE_WRITE, "00 1D61 C1 13");
    assert_int_equal(rig_start(rig, RIG_CONSOLE, CCWS({ERASE_ALL_UNPROTECTED, 0, CCW_SUPPRESS_LENGTH, 1})), 1);
    assert_string_equal(read_modified(rig), "6040401140C1C1");
}

static void a_write_without_an_address_starts_at_the_cursor(void **state)
{
    Rig *rig = build(state);
    send(rig, WRITE, "04 C8C9");
    assert_line(rig, 2, "HI");
    assert_int_equal(rig_view(rig).alarms, 1);
}

static void typing_at_a_protected_position_inhibits(void **state)
{
    Rig *rig = build(state);
    rig_keys(rig, "UP");
    assert_contains(rig_input_refusal(rig, WORDS("type", "console", "X")), "protected");
    assert_contains(rig_line(rig, 13), "KB: INHIBIT");
    rig_keys(rig, "TAB ENTER");
    assert_int_equal(rig_io(rig, IO_TEST, RIG_CONSOLE), 0);
    rig_keys(rig, "RESET");
    assert_contains(rig_line(rig, 13), "KB: PROCEED");
    rig_keys(rig, "ENTER RESET");
    assert_contains(rig_line(rig, 13), "KB: LOCK");
    assert_line(rig, 1, "NAME");
}

static void cursor_keys(void **state)
{
    static const struct {
        const char *keys;
        int cursor;
    } moves[] = {
        {"UP UP", 617},  {"DOWN", 1},       {"LEFT LEFT", 671}, {"RIGHT", 0},    {"TAB", 57},
        {"TAB", 66},     {"RIGHT", 67},     {"BACKTAB", 66},    {"BACKTAB", 57}, {"BACKTAB", 66},
        {"NEWLINE", 57}, {"BACKSPACE", 56}, {"BACKSPACE", 55},
    };
    Rig *rig = build(state);
    for (size_t i = 0; i < G_N_ELEMENTS(moves); i++) {
        rig_keys(rig, moves[i].keys);
        assert_int_equal(rig_view(rig).cursor, moves[i].cursor);
    }
    rig_input(rig, "point", "console", "1", "11");
    rig_input(rig, "point", "console", "0", "2");
    assert_int_equal(rig_view(rig).cursor, 67);
    assert_contains(rig_input_refusal(rig, WORDS("key", "console", "PF1")), "no key PF1");
}

static void operation_checks(void **state)
{
    static const char *const streams[] = {
        "00 1D60 11 4A61",                             /* address 673 */
        "00 1D60 11 4A5F C1C2",                        /* past the end */
        "00 1D60 11 40",        "00 1D60 1D", "00 C1", /* no attribute at location zero */
    };
    Rig *rig = build(state);
    for (size_t i = 0; i < G_N_ELEMENTS(streams); i++) {
        assert_int_equal(send(rig, ERASE_WRITE, streams[i]).unit, STATUS_DONE | STATUS_UNIT_CHECK);
        assert_string_equal(rig_sense(rig, RIG_CONSOLE, 1), "01");
    }
    assert_int_equal(send(rig, ERASE_WRITE, "00 1D60 11 4A5F C1").unit, STATUS_DONE);
    assert_int_equal(send(rig, 0x09, "C1").unit, STATUS_UNIT_CHECK);
    assert_string_equal(rig_sense(rig, RIG_CONSOLE, 1), "80");
}

static void data_moves_in_blocks_of_128_and_at_most_2048(void **state)
{
    Rig *rig = build(state);
    rig_store(rig, RIG_DATA, "00 11 4F7F");
    Csw csw = rig_execute(rig, RIG_CONSOLE, CCWS({WRITE, RIG_DATA, 0, 300}));
    assert_int_equal(csw.count, 300 - 128);
    assert_int_equal(csw.channel, CHANNEL_INCORRECT_LENGTH);

    for (uint32_t i = 1; i < 2050; i++)
        rig_store(rig, RIG_DATA + i, "13");
    assert_int_equal(rig_execute(rig, RIG_CONSOLE, CCWS({WRITE, RIG_DATA, 0, 2048})).channel, 0);
    assert_int_equal(rig_execute(rig, RIG_CONSOLE, CCWS({WRITE, RIG_DATA, 0, 2049})).channel, CHANNEL_INCORRECT_LENGTH);
}

static void the_printer_prints_the_fields_that_ask_for_it(void **state)
{
    Rig *rig = build(state);
    send(rig, ERASE_WRITE, "00 1DE0 C1C1 1D60 C2C2 1DE0 C3C3");
    assert_string_equal(rig_roll(rig), "");
    send(rig, WRITE, "08");
    assert_string_equal(rig_roll(rig), "AA\nCC\n");

    rig_start(rig, RIG_CONSOLE, CCWS({WRITE, RIG_DATA, 0, 1}));
    rig_run_for(rig, MILLISECONDS(15));
    rig_keys(rig, "ILT");
    assert_int_equal(rig_await(rig, RIG_CONSOLE).unit, STATUS_DONE | STATUS_UNIT_EXCEPTION);
    assert_string_equal(rig_roll(rig), "AA\nCC\nA*\n");

    rig_keys(rig, "CNCL");
    rig_input(rig, "unit", "01F", "open-cover");
    assert_int_equal(send(rig, ERASE_WRITE, "08 1DE0 C4").unit, STATUS_DONE | STATUS_UNIT_CHECK);
    assert_string_equal(rig_sense(rig, RIG_CONSOLE, 1), "40");
    assert_line(rig, 1, "D");
}

static void the_transcript_joins_a_message_that_runs_over_lines(void **state)
{
    Rig *rig = build(state);
    send(rig, WRITE, "00 11 C2E5 C1C2C3C4C5 11 C4D8 1D60 C6 11 C5D0 C7");
    assert_string_equal(rig_transcript(rig), "NAME\nABCDE\nF\nG\n");
}

static void no_stream_upsets_it(void **state)
{
    static const char *const keys[] = {"TAB", "ENTER", "CNCL", "REQ", "NEWLINE", "BACKTAB", "UP"};
    static const uint8_t orders[] = {0x11, 0x13, 0x1D, 0x40, 0x00};
    Rig *rig = build(state);
    g_autoptr(GRand) random = g_rand_new_with_seed(115);
    for (int round = 0; round < 300; round++) {
        g_autoptr(GString) hex = g_string_new(NULL);
        for (int length = g_rand_int_range(random, 1, 200); length > 0; length--)
            g_string_append_printf(hex, "%02X",
                                   g_rand_boolean(random) ? orders[g_rand_int(random) % 5] : g_rand_int(random) & 0xC7);
        assert_int_equal(send(rig, round % 3 ? WRITE : ERASE_WRITE, hex->str).unit & STATUS_DONE, STATUS_DONE);
        machine_input(rig->machine, WORDS("type", "console", "AB"), NULL);
        rig_keys(rig, keys[round % G_N_ELEMENTS(keys)]);
        rig_execute(rig, RIG_CONSOLE, CCWS({READ_MODIFIED, INPUT, CCW_SUPPRESS_LENGTH, 2048}));
        assert_true(g_utf8_validate(rig_screen(rig), -1, NULL));
    }
    rig_save_and_restore(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(fields_are_laid_out_and_read_back),
        RIG_TEST(request_and_cancel_give_short_reads),
        RIG_TEST(the_program_can_mark_a_field_as_modified),
        RIG_TEST(erase_all_unprotected),
        RIG_TEST(a_write_without_an_address_starts_at_the_cursor),
        RIG_TEST(typing_at_a_protected_position_inhibits),
        RIG_TEST(cursor_keys),
        RIG_TEST(operation_checks),
        RIG_TEST(data_moves_in_blocks_of_128_and_at_most_2048),
        RIG_TEST(the_printer_prints_the_fields_that_ask_for_it),
        RIG_TEST(the_transcript_joins_a_message_that_runs_over_lines),
        RIG_TEST(no_stream_upsets_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
