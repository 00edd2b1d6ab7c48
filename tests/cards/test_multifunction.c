/* The 2560 and the 5425, against their chapters of the manual. */
#include "cards/bench.h"

static Rig *with_hoppers(void **state, const char *keys, const char *primary, const char *secondary)
{
    Rig *rig = *state;
    rig_write_text(rig, "primary.txt", primary);
    rig_write_text(rig, "secondary.txt", secondary);
    g_autofree char *members =
        g_strdup_printf("'devices': [{'address': '00C', %s, 'file': 'primary.txt', 'then': ["
                        "{'file': 'secondary.txt', 'hopper': 2}, {'file': 'third.txt', 'stacker': 3}]}]",
                        keys);
    rig_build(rig, members);
    return rig;
}

static void succeed(Rig *rig, uint8_t command)
{
    assert_int_equal(issue(rig, READER, command, 80), STATUS_DONE);
}

static void refuse(Rig *rig, uint8_t command, const char *sense)
{
    assert_int_equal(issue(rig, READER, command, 1), STATUS_UNIT_CHECK);
    assert_string_equal(rig_sense(rig, READER, 1), sense);
}

static const char *printed_line(Rig *rig, int stacker, int index, int line)
{
    const CardUnit *unit = card_unit_of(unit_at(rig, READER));
    int length = unit->figures->print_columns;
    Card card;
    stacker_card(&unit->pockets[stacker - 1].stacker, index, &card);
    g_autofree char *text = code_page_text(&unit->page, card.printed + (line - 1) * length, length, ' ');
    return g_string_chunk_insert(rig->strings, g_strchomp(text));
}

/* The 2560 */

static void the_2560_merges_two_hoppers_into_one_stacker(void **state)
{
    Rig *rig = with_hoppers(state, "'type': '2560'", "1\n3\n", "2\n4\n");
    succeed(rig, 0x02);
    succeed(rig, 0x33);
    succeed(rig, 0x82);
    succeed(rig, 0xB3);
    assert_string_equal(rig_sense(rig, READER, 7), "0000A13B000000");
    assert_int_equal(issue(rig, READER, 0x02, 80), STATUS_DONE | STATUS_UNIT_EXCEPTION);
    assert_string_equal(rig_fetch_text(rig, RIG_DATA, 1), "3");
    succeed(rig, 0x33);
    rig_save_and_restore(rig);
    assert_int_equal(issue(rig, READER, 0x82, 80), STATUS_DONE | STATUS_UNIT_EXCEPTION);
    succeed(rig, 0xB3);

    Csw dummy = rig_execute(rig, READER, CCWS({0x02, RIG_DATA, 0, 80}));
    assert_int_equal(dummy.unit, STATUS_DONE);
    assert_int_equal(dummy.count, 80);
    succeed(rig, 0x82);
    assert_string_equal(stacked(rig, READER, 3), "1\n2\n");
    rig_input(rig, "unit", "00C", "run-out");
    assert_string_equal(rig_read_text(rig, "third.txt"), "1\n2\n3\n4\n");
    refuse(rig, 0x02, "40");
}

static void the_2560_punches_into_a_card_that_it_has_read(void **state)
{
    Rig *rig = with_hoppers(state, "'type': '2560'", "AB&\nNEXT\nLAST\n", "\n\n");
    succeed(rig, 0x02);
    assert_int_equal(issue_text(rig, READER, 0x05, "  3DE"), STATUS_DONE);
    assert_string_equal(rig_sense(rig, READER, 3), "000078");
    succeed(rig, 0x2B);
    assert_int_equal(issue_text(rig, READER, 0x81, "BLANK"), STATUS_DONE);
    rig_input(rig, "unit", "00C", "run-out");
    assert_string_equal(stacked(rig, READER, 2), "ABCDE\n");
    assert_string_equal(stacked(rig, READER, 5), "BLANK\n\n");
    assert_string_equal(stacked(rig, READER, 1), "");
}

static void a_selection_waits_for_a_punch_but_not_after_run_in(void **state)
{
    Rig *rig = with_hoppers(state, "'type': '2560', 'model': 'A2'", "\n\n", "S\nS\n");
    succeed(rig, 0x23);
    issue_text(rig, READER, 0x05, "FIRST");
    succeed(rig, 0x53);
    issue_text(rig, READER, 0x05, "SECOND");
    refuse(rig, 0x05, "02");
    refuse(rig, 0x63, "80");
    refuse(rig, 0x45, "80");
    rig_input(rig, "unit", "00C", "run-out");
    assert_string_equal(stacked(rig, READER, 1), "FIRST\n");
    assert_string_equal(stacked(rig, READER, 4), "SECOND\n");
}

static void the_2560_prints_with_the_heads_selected(void **state)
{
    Rig *rig = with_hoppers(state, "'type': '2560', 'print_heads': 4", "\n\n\n", "");
    refuse(rig, 0x17, "02");
    issue_text(rig, READER, 0x05, "HOLES");
    refuse(rig, 0x07, "80");
    refuse(rig, 0x57, "80");
    assert_int_equal(issue_text(rig, READER, 0x17, "HEAD ONE"), STATUS_DONE);
    assert_int_equal(issue_text(rig, READER, 0x27, "HEAD TWO"), STATUS_DONE);
    assert_int_equal(issue_text(rig, READER, 0x37, "HEAD THREE"), STATUS_DONE);
    assert_int_equal(issue_hex(rig, READER, 0x45, "03"), CHECKED);
    assert_int_equal(issue_hex(rig, READER, 0x45, "A00000000000"), STATUS_DONE);
    refuse(rig, 0x45, "02");
    rig_input(rig, "unit", "00C", "run-out");
    assert_string_equal(printed_line(rig, 1, 0, 1), "HEAD O");
    assert_string_equal(printed_line(rig, 1, 0, 2), "");
    assert_string_equal(printed_line(rig, 1, 0, 3), "HEAD T");
}

static void the_2560_names_the_first_column_without_a_code(void **state)
{
    Rig *rig = with_hoppers(state, "'type': '2560', 'eof': false", "\n\n\n", "");
    for (int i = 0; i < 3; i++)
        assert_int_equal(issue_hex(rig, READER, 0x25, "2400000007000700"), STATUS_DONE);
    rig_input(rig, "unit", "00C", "run-out");
    rig_input(rig, "unit", "00C", "refeed", "1", "00C", "2");
    assert_int_equal(issue(rig, READER, 0x82, 2), STATUS_DONE);
    assert_int_equal(issue(rig, READER, 0x82, 80), CHECKED);
    assert_string_equal(rig_fetch(rig, RIG_DATA, 4), "C1404040");
    assert_true(g_str_has_prefix(rig_sense(rig, READER, 7), "08"));
    assert_true(g_str_has_suffix(rig_sense(rig, READER, 7), "83"));
    succeed(rig, 0xA2);
    assert_string_equal(rig_fetch(rig, RIG_DATA, 8), "2400000007000700");
    refuse(rig, 0x82, "40");
}

/* The 5425 */

static void the_5425_punches_prints_and_selects_in_one_feed(void **state)
{
    g_autofree char *card = g_strdup_printf("AB%93sZ\nNEXT\n", "");
    g_autofree char *print = g_strdup_printf("%-96sLINE FOUR", "LINE ONE");
    Rig *rig = with_hoppers(state, "'type': '5425'", card, "S\n");
    refuse(rig, 0x05, "02");
    assert_int_equal(rig_execute(rig, READER, CCWS({0x02, RIG_DATA, 0, 96})).channel, 0);
    assert_string_equal(rig_fetch_text(rig, RIG_DATA + 95, 1), "Z");
    assert_int_equal(issue_text(rig, READER, 0x05, "2 C"), STATUS_DONE);
    assert_int_equal(issue_text(rig, READER, 0x45, print), STATUS_DONE);
    refuse(rig, 0x82, "80");
    rig_save_and_restore(rig);
    succeed(rig, 0x37);
    assert_true(g_str_has_prefix(stacked(rig, READER, 3), "CBC "));
    assert_string_equal(printed_line(rig, 3, 0, 1), "LINE ONE");
    assert_string_equal(printed_line(rig, 3, 0, 4), "LINE FOUR");
    succeed(rig, 0x82);
    assert_string_equal(rig_sense(rig, READER, 11), "000038000000857E150000");

    refuse(rig, 0x82, "40");
    refuse(rig, 0x83, "80");
    refuse(rig, 0x57, "80");
    succeed(rig, 0x87);
    assert_string_equal(stacked(rig, READER, 4), "S\n");
}

static void a_strict_5425_needs_a_card_in_the_hopper_to_feed(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "one.txt", "ONLY\n");
    rig_build(rig, "'strict': true, 'devices': [{'address': '004', 'type': '5425', 'file': 'one.txt'}]");
    assert_int_equal(issue(rig, 0x004, 0x02, 96), STATUS_DONE);
    assert_int_equal(issue(rig, 0x004, 0x07, 1), STATUS_UNIT_CHECK);
    assert_string_equal(rig_sense(rig, 0x004, 1), "40");
}

/* A is B-A-1. With row C it is 81, and with row D it is 41. */
static void ipl_mode_takes_rows_d_and_c_from_the_third_tier(void **state)
{
    g_autofree char *card = g_strdup_printf("%-32s%-32s6\n", "A", "A");
    Rig *rig = with_hoppers(state, "'type': '5425'", card, "");
    succeed(rig, 0x22);
    assert_string_equal(rig_fetch(rig, RIG_DATA, 1), "81");
    assert_string_equal(rig_fetch(rig, RIG_DATA + 32, 1), "41");
}

static void erp_mode_punches_and_prints_the_last_data_again(void **state)
{
    Rig *rig = with_hoppers(state, "'type': '5425'", "\n\n\n", "");
    succeed(rig, 0x07);
    issue_text(rig, READER, 0x05, "HOLES");
    issue_text(rig, READER, 0x41, "INK");
    succeed(rig, 0x0F);
    issue_text(rig, READER, 0x05, "OTHER");
    issue_text(rig, READER, 0x41, "OTHER");
    succeed(rig, 0x0B);
    issue_text(rig, READER, 0x01, "NEW");
    assert_string_equal(stacked(rig, READER, 1), "HOLES\nHOLES\nNEW\n");
    assert_string_equal(printed_line(rig, 1, 1, 1), "INK");
    assert_string_equal(printed_line(rig, 1, 2, 1), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(the_2560_merges_two_hoppers_into_one_stacker),
        RIG_TEST(the_2560_punches_into_a_card_that_it_has_read),
        RIG_TEST(a_selection_waits_for_a_punch_but_not_after_run_in),
        RIG_TEST(the_2560_prints_with_the_heads_selected),
        RIG_TEST(the_2560_names_the_first_column_without_a_code),
        RIG_TEST(the_5425_punches_prints_and_selects_in_one_feed),
        RIG_TEST(a_strict_5425_needs_a_card_in_the_hopper_to_feed),
        RIG_TEST(ipl_mode_takes_rows_d_and_c_from_the_third_tier),
        RIG_TEST(erp_mode_punches_and_prints_the_last_data_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
