/* The 2501 and the 2540. */
#include "cards/bench.h"

#include <sys/stat.h>

static Rig *with_deck(void **state, const char *text, const char *keys)
{
    Rig *rig = *state;
    rig_write_text(rig, "in.jcl", text);
    g_autofree char *members = g_strdup_printf("'devices': [{'address': '00C', 'file': 'in.jcl', %s},"
                                               "{'address': '00D', 'type': '2540P', 'file': 'out.txt'}]",
                                               keys);
    rig_build(rig, members);
    return rig;
}

static const char *read_card(Rig *rig)
{
    assert_int_equal(issue(rig, READER, 0x02, 80), STATUS_DONE);
    return g_strchomp((char *)rig_fetch_text(rig, RIG_DATA, 80));
}

static void a_card_comes_back_unchanged_through_the_punch(void **state)
{
    g_autofree char *card = g_strdup_printf("|¬¢%69sSEQ00010\n", "");
    Rig *rig = with_deck(state, card, "'type': '2540R'");
    assert_int_equal(rig_execute(rig, READER, CCWS({0x02, RIG_DATA, 0, 80})).channel, 0);
    assert_string_equal(rig_fetch(rig, RIG_DATA, 4), "4F5F4A40");
    assert_string_equal(rig_fetch(rig, RIG_DATA + 72, 8), "E2C5D8F0F0F0F1F0");
    assert_int_equal(issue(rig, PUNCH, 0x41, 80), STATUS_DONE);
    assert_string_equal(rig_read_text(rig, "out.txt"), card);
    assert_string_equal(stacked(rig, PUNCH, 2), card);
}

static void decks_queue_and_end_of_file_comes_once(void **state)
{
    Rig *rig = with_deck(state, "A\nB\n", "'type': '2501'");
    rig_input(rig, "mount", "00C", rig_write_text(rig, "next.jcl", "C\n"));
    assert_string_equal(read_card(rig), "A");
    assert_string_equal(view_of(rig, READER).detail, "in.jcl · 1 of 2 cards left · 1 more deck");
    assert_string_equal(read_card(rig), "B");
    assert_string_equal(read_card(rig), "C");
    Csw csw = rig_execute(rig, READER, CCWS({0x02, RIG_DATA, 0, 80}));
    assert_int_equal(csw.unit, STATUS_DONE | STATUS_UNIT_EXCEPTION);
    assert_int_equal(csw.count, 80);
    assert_int_equal(issue(rig, READER, 0x03, 1), STATUS_UNIT_CHECK);
    assert_false(view_of(rig, READER).needs_operator);
    assert_int_equal(issue(rig, READER, 0x02, 80), STATUS_UNIT_CHECK);
    assert_string_equal(rig_sense(rig, READER, 1), "40");
    assert_true(view_of(rig, READER).needs_operator);

    rig_input(rig, "mount", "00C", rig_path(rig, "next.jcl"));
    assert_int_equal(rig_await(rig, READER).unit, STATUS_DEVICE_END);
    assert_string_equal(read_card(rig), "C");
}

static void without_end_of_file_it_waits_for_the_key(void **state)
{
    Rig *rig = with_deck(state, "A\n", "'type': '2540R', 'eof': false");
    read_card(rig);
    assert_int_equal(issue(rig, READER, 0x02, 80), STATUS_UNIT_CHECK);
    rig_input(rig, "unit", "00C", "end-of-file");
    assert_int_equal(rig_await(rig, READER).unit, STATUS_DEVICE_END);
    assert_int_equal(issue(rig, READER, 0x02, 80), STATUS_DONE | STATUS_UNIT_EXCEPTION);
}

static void only_a_strict_reader_tells_test_io_that_it_is_empty(void **state)
{
    Rig *rig = *state;
    rig_build(rig, "'devices': [{'address': '00C', 'type': '2540R'}]");
    assert_int_equal(rig_io(rig, IO_TEST, READER), 0);
    rig_build(rig, "'strict': true, 'devices': [{'address': '00C', 'type': '2540R'}]");
    assert_int_equal(rig_io(rig, IO_TEST, READER), 1);
    assert_int_equal(rig_csw(rig).unit, STATUS_UNIT_CHECK);
}

/* 1,000 cards a minute, with a save and a restore on each side of channel end. */
static void device_end_comes_a_cycle_after_the_start(void **state)
{
    Rig *rig = with_deck(state, "A\nB\n", "'type': '2540R'");
    MachineTime start = machine_time(rig->machine);
    assert_int_equal(rig_start(rig, READER, CCWS({0x02, RIG_DATA, 0, 80})), 0);
    rig_save_and_restore(rig);
    assert_int_equal(rig_await(rig, READER).unit, STATUS_CHANNEL_END);
    assert_string_equal(rig_fetch_text(rig, RIG_DATA, 2), "A ");
    rig_save_and_restore(rig);
    assert_int_equal(rig_await(rig, READER).unit, STATUS_DEVICE_END);
    assert_in_range(machine_time(rig->machine) - start, MILLISECONDS(60), MILLISECONDS(61));
    assert_string_equal(read_card(rig), "B");
}

static void the_2540_reads_without_feeding_and_selects_stackers(void **state)
{
    Rig *rig = with_deck(state, "A\nB\n", "'type': '2540R'");
    assert_int_equal(issue(rig, READER, 0xE2, 160), STATUS_DONE);
    assert_string_equal(rig_fetch(rig, RIG_DATA, 4), "24000000");
    assert_int_equal(issue(rig, READER, 0xA3, 1), STATUS_DONE);
    assert_int_equal(issue(rig, READER, 0x42, 80), STATUS_DONE);
    assert_string_equal(stacked(rig, READER, 3), "A\n");
    assert_string_equal(stacked(rig, READER, 2), "B\n");
    assert_int_equal(issue(rig, READER, 0x01, 80), STATUS_UNIT_CHECK);
    assert_string_equal(rig_sense(rig, READER, 1), "80");
}

static void column_binary_goes_round_and_is_a_data_check_as_ebcdic(void **state)
{
    Rig *rig = with_deck(state, "", "'type': '2540R'");
    assert_int_equal(issue_hex(rig, PUNCH, 0x21, "3F3F0102"), STATUS_DONE);
    rig_input(rig, "unit", "00D", "refeed", "1", "00C");
    assert_string_equal(stacked(rig, PUNCH, 1), "");
    rig_store(rig, RIG_DATA, "00000000");
    assert_int_equal(issue(rig, READER, 0xE2, 160), STATUS_DONE);
    assert_string_equal(rig_fetch(rig, RIG_DATA, 4), "3F3F0102");
    assert_int_equal(issue(rig, READER, 0x02, 80), CHECKED);
    assert_string_equal(rig_sense(rig, READER, 1), "08");
}

static void a_punch_file_goes_on_as_it_began(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "out.txt", "EARLIER\n");
    with_deck(state, "", "'type': '2540R'");
    issue_text(rig, PUNCH, 0x01, "LATER");
    issue_hex(rig, PUNCH, 0x01, "02C5E2C4");
    assert_string_equal(rig_read_text(rig, "out.txt"), "EARLIER\nLATER\n ESD\n");
    assert_contains(last_notice(rig), "cannot hold");

    rig_input(rig, "mount", "00D", rig_path(rig, "object"));
    issue_hex(rig, PUNCH, 0x01, "02C5E2C4");
    issue_text(rig, PUNCH, 0x01, "TEXT");
    struct stat status;
    assert_int_equal(stat(rig_path(rig, "object"), &status), 0);
    assert_int_equal(status.st_size, 160);
    assert_false(unit_at(rig, PUNCH)->class->export(unit_at(rig, PUNCH), rig_path(rig, "object"), NULL));
}

static void the_operator_handles_decks(void **state)
{
    Rig *rig = with_deck(state, "A\nB\n", "'type': '2540R'");
    rig_input(rig, "unit", "00C", "cards", "1", "C", "D");
    rig_input(rig, "unit", "00C", "blanks", "1", "3");
    rig_input(rig, "unit", "00C", "move", "1", "2", "1");
    rig_input(rig, "unit", "00C", "remove", "1", "3");
    assert_contains(rig_input_refusal(rig, WORDS("unit", "00C", "replace", "1", "2", "X\n€")), "in.jcl:2:1:");
    assert_contains(rig_input_refusal(rig, WORDS("unit", "00C", "remove", "1", "3")), "from 1 to 2");
    assert_contains(rig_input_refusal(rig, WORDS("unit", "00C", "move", "1")), "HOPPER DECK PLACE");
    rig_input(rig, "unit", "00C", "replace", "1", "2", "E");
    rig_input(rig, "unit", "00C", "stop");
    assert_int_equal(issue(rig, READER, 0x02, 80), STATUS_UNIT_CHECK);
    rig_input(rig, "unit", "00C", "start");
    assert_string_equal(read_card(rig), "C");
    assert_true(unit_at(rig, READER)->class->export(unit_at(rig, READER), rig_path(rig, "rest.txt"), NULL));
    assert_string_equal(rig_read_text(rig, "rest.txt"), "D\nE\n");
    rig_input(rig, "unit", "00C", "run-out");
    assert_string_equal(stacked(rig, READER, 1), "C\nD\nE\n");
    assert_false(view_of(rig, READER).ready);
}

static void a_format_is_for_its_own_file_and_a_code_page_for_any_deck(void **state)
{
    g_autofree char *record = g_strnfill(80, 'K');
    Rig *rig = with_deck(state, record, "'type': '2540R', 'format': 'EBCDIC'");
    rig_input(rig, "mount", "00C", rig_write_text(rig, "german.txt", "Ä\n"), "code_page=273");
    assert_int_equal(read_card(rig)[0], '.');
    read_card(rig);
    assert_string_equal(rig_fetch(rig, RIG_DATA, 2), "4A40");
    assert_contains(rig_input_refusal(rig, WORDS("mount", "00C", rig_path(rig, "german.txt"), "hopper=2")), "hopper=2");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_card_comes_back_unchanged_through_the_punch),
        RIG_TEST(decks_queue_and_end_of_file_comes_once),
        RIG_TEST(without_end_of_file_it_waits_for_the_key),
        RIG_TEST(only_a_strict_reader_tells_test_io_that_it_is_empty),
        RIG_TEST(device_end_comes_a_cycle_after_the_start),
        RIG_TEST(the_2540_reads_without_feeding_and_selects_stackers),
        RIG_TEST(column_binary_goes_round_and_is_a_data_check_as_ebcdic),
        RIG_TEST(a_punch_file_goes_on_as_it_began),
        RIG_TEST(the_operator_handles_decks),
        RIG_TEST(a_format_is_for_its_own_file_and_a_code_page_for_any_deck),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
