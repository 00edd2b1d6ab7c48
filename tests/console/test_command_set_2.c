/* The console as a 1052: "Console Printer Commands". */
#include "support/rig_console.h"

enum { WRITE = 0x01, WRITE_LINE = 0x09, READ_INQUIRY = 0x0A, ALARM = 0x0B };

static Rig *build(void **state, const char *more)
{
    g_autofree char *members = g_strconcat("'console': {'mode': '1052'}", more, NULL);
    rig_build(*state, members);
    rig_keys(*state, "CNCL");
    return *state;
}

static void start_write(Rig *rig, uint8_t command, const char *text)
{
    rig_store_text(rig, RIG_DATA, text);
    assert_int_equal(rig_start(rig, RIG_CONSOLE, CCWS({command, RIG_DATA, 0, (uint16_t)strlen(text)})), 0);
}

static void write_text(Rig *rig, uint8_t command, const char *text)
{
    start_write(rig, command, text);
    Csw csw = rig_await(rig, RIG_CONSOLE);
    assert_int_equal(csw.unit, STATUS_DONE);
    assert_int_equal(csw.channel, 0);
}

static void start_read(Rig *rig, uint16_t count)
{
    assert_int_equal(rig_start(rig, RIG_CONSOLE, CCWS({READ_INQUIRY, RIG_DATA, CCW_SUPPRESS_LENGTH, count})), 0);
}

static void writes_go_to_screen_paper_and_transcript(void **state)
{
    Rig *rig = build(state, "");
    write_text(rig, WRITE, "Ready ");
    write_text(rig, WRITE_LINE, "now");
    write_text(rig, WRITE_LINE, "NEXT");
    assert_line(rig, 8, "READY NOW");
    assert_line(rig, 9, "NEXT");
    assert_string_equal(rig_roll(rig), "READY NOW\nNEXT\n");
    assert_string_equal(rig_transcript(rig), "Ready now\nNEXT\n");
    assert_contains(rig_line(rig, 13), "KB: LOCK");
}

static void a_screen_line_holds_55_and_the_transcript_never_wraps(void **state)
{
    Rig *rig = build(state, "");
    g_autofree char *text = g_strnfill(130, 'X');
    write_text(rig, WRITE_LINE, text);
    assert_int_equal(strlen(rig_line(rig, 7)), 55);
    assert_int_equal(strlen(rig_line(rig, 9)), 20);
    assert_int_equal(strcspn(rig_roll(rig), "\n"), 125);
    assert_int_equal(strcspn(rig_transcript(rig), "\n"), 130);
}

static void new_line_acts_unless_strict(void **state)
{
    for (int strict = 0; strict < 2; strict++) {
        Rig *rig = build(state, strict ? ", 'strict': true" : "");
        rig_store(rig, RIG_DATA, "C1 15 C2");
        rig_execute(rig, RIG_CONSOLE, CCWS({WRITE_LINE, RIG_DATA, 0, 3}));
        assert_string_equal(rig_roll(rig), strict ? "A B\n" : "A\nB\n");
    }
}

static void indirect_addressing_is_a_program_check_when_strict(void **state)
{
    for (int strict = 0; strict < 2; strict++) {
        Rig *rig = build(state, strict ? ", 'strict': true" : "");
        rig_store(rig, RIG_DATA, "00001004 C1");
        Csw csw = rig_execute(rig, RIG_CONSOLE, CCWS({WRITE, RIG_DATA, CCW_INDIRECT, 1}));
        assert_int_equal(csw.channel, strict ? CHANNEL_PROGRAM_CHECK : 0);
        assert_string_equal(rig_roll(rig), strict ? "" : "A");
    }
}

static void request_read_and_enter(void **state)
{
    Rig *rig = build(state, "");
    assert_contains(rig_input_refusal(rig, WORDS("type", "console", "x")), "locked");
    rig_keys(rig, "REQ");
    assert_contains(rig_line(rig, 13), "KB: LOCK REQ");
    assert_int_equal(rig_await(rig, RIG_CONSOLE).unit, STATUS_ATTENTION);
    start_read(rig, 20);
    assert_contains(rig_line(rig, 13), "KB: PROCEED TIMER");
    rig_type(rig, "lug");
    rig_save_and_restore(rig);
    rig_keys(rig, "LEFT LEFT");
    rig_type(rig, "O");
    assert_line(rig, 10, "LOG");
    rig_keys(rig, "ENTER");
    Csw csw = rig_await(rig, RIG_CONSOLE);
    assert_int_equal(csw.unit, STATUS_DONE);
    assert_int_equal(csw.count, 17);
    assert_string_equal(rig_fetch(rig, RIG_DATA, 3), "93D687");
    assert_line(rig, 9, "LOG");
    assert_line(rig, 10, "");
    assert_contains(rig_line(rig, 13), "KB: LOCK");
}

static void the_126th_character_overwrites_the_first(void **state)
{
    Rig *rig = build(state, "");
    g_autofree char *text = g_strnfill(125, 'A');
    start_read(rig, 200);
    rig_type(rig, text);
    rig_enter(rig, "B");
    assert_int_equal(rig_await(rig, RIG_CONSOLE).count, 75);
    assert_string_equal(rig_fetch_text(rig, RIG_DATA, 3), "BAA");
}

static void cancel_and_mode_select_end_a_read_with_unit_exception(void **state)
{
    for (int manual = 0; manual < 2; manual++) {
        Rig *rig = build(state, "");
        start_read(rig, 20);
        rig_type(rig, "OOPS");
        rig_keys(rig, manual ? "MODESEL" : "CNCL");
        assert_int_equal(rig_await(rig, RIG_CONSOLE).unit, STATUS_DONE | STATUS_UNIT_EXCEPTION);
        assert_string_equal(rig_fetch_text(rig, RIG_DATA, 4), "OOPS");
        assert_string_equal(rig_roll(rig), "OOPS*\n");
        assert_line(rig, manual ? 1 : 9, manual ? "*MODE SELECTION*" : "OOPS*");
    }
}

static void mode_select_and_stop_cut_printing_short(void **state)
{
    for (int manual = 0; manual < 2; manual++) {
        Rig *rig = build(state, "");
        start_write(rig, WRITE_LINE, "ABCDEFGHIJ");
        rig_run_for(rig, MILLISECONDS(40)); /* three characters, at 85 a second */
        rig_save_and_restore(rig);
        rig_keys(rig, manual ? "MODESEL CNCL" : "STOP");
        assert_int_equal(rig_await(rig, RIG_CONSOLE).unit, STATUS_DONE | STATUS_UNIT_EXCEPTION);
        assert_string_equal(rig_roll(rig), "ABC*\n");
        assert_line(rig, 9, "ABCDEFGHIJ");
    }
}

static void manual_operations_make_the_control_unit_busy(void **state)
{
    Rig *rig = build(state, "");
    write_text(rig, WRITE_LINE, "KEPT");
    const char *before = rig_screen(rig);
    rig_keys(rig, "MODESEL REQ");
    assert_int_equal(rig_start(rig, RIG_CONSOLE, CCWS({WRITE, RIG_DATA, 0, 1})), 1);
    assert_int_equal(rig_csw(rig).unit, STATUS_BUSY | STATUS_MODIFIER);
    rig_save_and_restore(rig);
    rig_keys(rig, "CNCL");
    assert_int_equal(rig_await(rig, RIG_CONSOLE).unit, STATUS_CONTROL_UNIT_END);
    assert_string_equal(rig_screen(rig), before);

    rig_keys(rig, "MODESEL CNCL");
    assert_int_equal(rig_io(rig, IO_TEST, RIG_CONSOLE), 0);
}

static void request_during_a_write_waits_for_its_end(void **state)
{
    Rig *rig = build(state, "");
    start_write(rig, WRITE_LINE, "BUSY");
    rig_keys(rig, "REQ");
    assert_int_equal(rig_await(rig, RIG_CONSOLE).unit, STATUS_DONE);
    assert_int_equal(rig_await(rig, RIG_CONSOLE).unit, STATUS_ATTENTION);
}

static void halt_ends_a_read(void **state)
{
    Rig *rig = build(state, "");
    start_read(rig, 20);
    rig_io(rig, IO_HALT, RIG_CONSOLE);
    assert_int_equal(rig_await(rig, RIG_CONSOLE).unit, STATUS_DONE);
    assert_true(rig_view(rig).locked);
}

static void alarm_reject_and_sense(void **state)
{
    Rig *rig = build(state, "");
    assert_int_equal(rig_start(rig, RIG_CONSOLE, CCWS({ALARM, 0, CCW_SUPPRESS_LENGTH, 1})), 1);
    assert_int_equal(rig_csw(rig).unit, STATUS_DONE);
    assert_int_equal(rig_view(rig).alarms, 1);
    assert_int_equal(rig_execute(rig, RIG_CONSOLE, CCWS({0x05, RIG_DATA, 0, 1})).unit, STATUS_UNIT_CHECK);
    rig_execute(rig, RIG_CONSOLE, CCWS({COMMAND_NO_OPERATION, 0, CCW_SUPPRESS_LENGTH, 1}));
    assert_string_equal(rig_sense(rig, RIG_CONSOLE, 1), "80");
    assert_string_equal(rig_sense(rig, RIG_CONSOLE, 1), "80");
    write_text(rig, WRITE, "A");
    assert_string_equal(rig_sense(rig, RIG_CONSOLE, 1), "00");
}

static void an_open_cover_needs_the_operator(void **state)
{
    Rig *rig = build(state, "");
    rig_input(rig, "unit", "01F", "open-cover");
    assert_contains(rig_line(rig, 13), "CNSL-PRTR");
    assert_int_equal(rig_execute(rig, RIG_CONSOLE, CCWS({WRITE, RIG_DATA, 0, 1})).unit, STATUS_UNIT_CHECK);
    assert_string_equal(rig_sense(rig, RIG_CONSOLE, 1), "40");
    rig_input(rig, "unit", "01F", "close-cover");
    assert_int_equal(rig_await(rig, RIG_CONSOLE).unit, STATUS_DEVICE_END);
}

/* Figure 99: 5B 7B 7C 5A 7F 4A. */
static void national_character_sets(void **state)
{
    static const char *const countries[][3] = {
        {"usa", "$#@!\"¢", "$#@!\"¢"},    {"germany", "ÜÄÖüäö", "ÜÄÖÜÄÖ"},
        {"france", "$#@!\"¢", "$#@!\"¢"}, {"norway", "ÅÆØåæø", "ÅÆØÅÆØ"},
        {"sweden", "ÅÄÖåäö", "ÅÄÖÅÄÖ"},   {"italy", "$ìòèùà", "$ìòèùà"},
        {"spain", "₧Ñ@!ñ¢", "₧Ñ@!Ñ¢"},    {"portugal", "ÇÕÃçõã", "ÇÕÃÇÕÃ"},
        {"uk", "£#@!\"$", "£#@!\"$"},     {"spanish-speaking", "$Ñ@!ñ¢", "$Ñ@!Ñ¢"},
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(countries); i++) {
        g_autofree char *members = g_strdup_printf("'console': {'mode': '1052', 'country': '%s'}", countries[i][0]);
        rig_build(rig, members);
        rig_keys(rig, "CNCL");
        start_read(rig, 6);
        rig_enter(rig, countries[i][1]);
        assert_string_equal(rig_fetch(rig, RIG_DATA, 6), "5B7B7C5A7F4A");
        assert_line(rig, 9, countries[i][2]);
    }
    rig_keys(rig, "MODESEL");
    assert_contains(rig_input_refusal(rig, WORDS("type", "console", "#")), "no character U+0023");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(writes_go_to_screen_paper_and_transcript),
        RIG_TEST(a_screen_line_holds_55_and_the_transcript_never_wraps),
        RIG_TEST(new_line_acts_unless_strict),
        RIG_TEST(indirect_addressing_is_a_program_check_when_strict),
        RIG_TEST(request_read_and_enter),
        RIG_TEST(the_126th_character_overwrites_the_first),
        RIG_TEST(cancel_and_mode_select_end_a_read_with_unit_exception),
        RIG_TEST(mode_select_and_stop_cut_printing_short),
        RIG_TEST(manual_operations_make_the_control_unit_busy),
        RIG_TEST(request_during_a_write_waits_for_its_end),
        RIG_TEST(halt_ends_a_read),
        RIG_TEST(alarm_reject_and_sense),
        RIG_TEST(an_open_cover_needs_the_operator),
        RIG_TEST(national_character_sets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
