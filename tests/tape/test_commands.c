#include "tape/bench.h"

static MachineTime now(Rig *rig)
{
    return machine_installation(rig->machine)->scheduler.now;
}

static void write_two_files(Rig *rig)
{
    write_block(rig, "C1C2C3");
    write_block(rig, "C4C5");
    command(rig, MARK);
    write_block(rig, "D1");
    command(rig, MARK);
    command(rig, REWIND);
}

static void blocks_and_marks_are_read_both_ways(void **state)
{
    Rig *rig = *state;
    build_unit(rig, true, "'type': '3410'");
    write_two_files(rig);
    Csw csw = rig_execute(rig, TAPE, CCWS({READ, RIG_DATA, 0, 2}));
    assert_int_equal(csw.channel, CHANNEL_INCORRECT_LENGTH);
    assert_next_block(rig, DONE, "C4C5");
    assert_next_block(rig, DONE | EXCEPTION, "");
    assert_int_equal(command(rig, READ_BACKWARD), DONE | EXCEPTION);
    assert_int_equal(command(rig, BACK_BLOCK), DONE);
    csw = rig_execute(rig, TAPE, CCWS({READ_BACKWARD, RIG_DATA + 0x12, 0, 3}));
    assert_int_equal(csw.channel, 0);
    assert_string_equal(rig_fetch(rig, RIG_DATA + 0x10, 3), "C1C2C3");
    assert_string_equal(rig_sense(rig, TAPE, 9), "004000060040220000");
    assert_int_equal(command(rig, READ_BACKWARD), DONE | CHECK);
    assert_string_equal(rig_sense(rig, TAPE, 2), "0048");
}

static void a_long_block_is_read_backward_into_its_own_order(void **state)
{
    static const char block[] = "000102030405060708090A0B0C0D0E0F101112131415161718191A1B1C1D1E1F2021222324";
    Rig *rig = *state;
    build_unit(rig, false, "'type': '3420'");
    write_block(rig, block);
    rig_execute(rig, TAPE, CCWS({READ_BACKWARD, RIG_DATA + 0x100 + 36, 0, 37}));
    assert_string_equal(rig_fetch(rig, RIG_DATA + 0x100, 37), block);
}

static void spacing_stops_at_marks_the_load_point_and_blank_tape(void **state)
{
    Rig *rig = *state;
    build_unit(rig, true, "'type': '3410'");
    write_two_files(rig);
    assert_int_equal(command(rig, FORWARD_FILE), DONE);
    assert_int_equal(command(rig, FORWARD_BLOCK), DONE);
    assert_int_equal(command(rig, FORWARD_BLOCK), DONE | EXCEPTION);
    assert_int_equal(command(rig, FORWARD_FILE), DONE | CHECK);
    assert_string_equal(rig_sense(rig, TAPE, 5), "1040000480");
    assert_int_equal(command(rig, BACK_FILE), DONE);
    assert_int_equal(command(rig, BACK_FILE), DONE);
    assert_int_equal(command(rig, BACK_FILE), DONE | CHECK);
    assert_next_block(rig, DONE, "C1C2C3");
}

static void a_2803_frees_the_channel_but_stays_busy(void **state)
{
    Rig *rig = *state;
    build_unit(rig, false, "'type': '2400'");
    write_two_files(rig);
    assert_int_equal(rig_start(rig, TAPE, CCWS({FORWARD_FILE, 0, 0, 1})), 1);
    assert_int_equal(rig_csw(rig).unit, STATUS_CHANNEL_END);
    assert_int_equal(rig_start(rig, TAPE + 1, CCWS({COMMAND_SENSE, RIG_DATA, 0, 6})), 1);
    assert_int_equal(rig_csw(rig).unit, STATUS_BUSY | STATUS_MODIFIER);
    rig_save_and_restore(rig);
    assert_int_equal(rig_await(rig, TAPE).unit, STATUS_DEVICE_END);
    assert_int_equal(rig_await(rig, TAPE + 1).unit, STATUS_CONTROL_UNIT_END);
    assert_int_equal(command(rig, BACK_BLOCK), DONE | EXCEPTION | STATUS_CONTROL_UNIT_END);
}

static void rewind_holds_the_channel_for_300_milliseconds(void **state)
{
    Rig *rig = *state;
    build_unit(rig, true, "'type': '3420'");
    assert_int_equal(rig_start(rig, TAPE, CCWS({REWIND, 0, 0, 1})), 1);
    assert_int_equal(rig_csw(rig).unit, DONE);
    write_block(rig, "C1");
    MachineTime start = now(rig);
    assert_int_equal(rig_start(rig, TAPE, CCWS({REWIND, 0, 0, 1})), 0);
    assert_int_equal(rig_io(rig, IO_TEST, TAPE + 1), 2);
    assert_int_equal(rig_await(rig, TAPE).unit, STATUS_CHANNEL_END);
    assert_in_range(now(rig) - start, MILLISECONDS(300), MILLISECONDS(302));
    assert_string_equal(rig_sense(rig, TAPE + 1, 2), "4022");
    assert_int_equal(rig_await(rig, TAPE).unit, STATUS_DEVICE_END);
}

static void rewind_unload_ends_in_unit_check(void **state)
{
    Rig *rig = *state;
    build_unit(rig, true, "'type': '3410'");
    assert_int_equal(command(rig, UNLOAD), DONE | CHECK);
    assert_string_equal(rig_sense(rig, TAPE, 9), "402200060240221000");
    assert_int_equal(command(rig, READ), CHECK);
    assert_int_equal(command(rig, COMMAND_NO_OPERATION), CHECK);
}

/* A 3410 Model 3 passes 80,000 bytes a second, and a gap of 0.6 inches in 12 ms. */
static void data_arrives_in_step_with_the_tape(void **state)
{
    Rig *rig = *state;
    build_unit(rig, false, "'type': '3410'");
    write_block(rig, "C1");
    rig_store(rig, RIG_DATA, "AA");
    rig_store(rig, RIG_DATA + 39999, "BB");
    MachineTime start = now(rig);
    rig_execute(rig, TAPE, CCWS({WRITE, RIG_DATA, 0, 40000}));
    assert_in_range(now(rig) - start, MILLISECONDS(512), MILLISECONDS(515));
    command(rig, BACK_BLOCK);
    start = now(rig);
    rig_start(rig, TAPE, CCWS({READ, 0x10000, 0, 40000}));
    rig_run_for(rig, MILLISECONDS(250));
    assert_string_equal(rig_fetch(rig, 0x10000, 1), "AA");
    assert_string_equal(rig_fetch(rig, 0x10000 + 39999, 1), "00");
    rig_save_and_restore(rig);
    assert_int_equal(rig_await(rig, TAPE).channel, 0);
    assert_string_equal(rig_fetch(rig, 0x10000 + 39999, 1), "BB");
    assert_in_range(now(rig) - start, MILLISECONDS(512), MILLISECONDS(515));
}

static void writing_meets_the_end_marker_and_then_the_end(void **state)
{
    Rig *rig = *state;
    build_unit(rig, true, "'type': '3410', 'feet': 10");
    const Ccw ten_inches = {WRITE, RIG_DATA, 0, 14958};
    for (int i = 0; i < 11; i++)
        assert_int_equal(rig_execute(rig, TAPE, &ten_inches, 1).unit, DONE);
    assert_int_equal(rig_execute(rig, TAPE, &ten_inches, 1).unit, DONE | EXCEPTION);
    assert_string_equal(rig_sense(rig, TAPE, 5), "0044000420");
    assert_int_equal(command(rig, MARK), DONE | EXCEPTION | STATUS_CONTROL_UNIT_END);
    for (int i = 0; i < 29; i++)
        assert_int_equal(rig_execute(rig, TAPE, &ten_inches, 1).unit, DONE | EXCEPTION);
    assert_int_equal(rig_execute(rig, TAPE, &ten_inches, 1).unit, DONE | CHECK);
}

static void security_erase_must_follow_erase_gap(void **state)
{
    Rig *rig = *state;
    build_unit(rig, true, "'type': '3420'");
    write_two_files(rig);
    assert_int_equal(command(rig, SECURITY_ERASE), CHECK);
    assert_string_equal(rig_sense(rig, TAPE, 1), "80");
    command(rig, FORWARD_BLOCK);
    MachineTime start = now(rig);
    assert_int_equal(rig_execute(rig, TAPE, CCWS({ERASE_GAP, 0, CCW_CHAIN_COMMAND, 1}, {SECURITY_ERASE, 0, 0, 1})).unit,
                     DONE);
    assert_in_range(now(rig) - start, SECONDS(230), SECONDS(231)); /* 2400 feet at 125 inches a second */
    assert_string_equal(rig_sense(rig, TAPE, 5), "0044000420");
    command(rig, REWIND);
    assert_next_block(rig, DONE, "C1C2C3");
    assert_next_block(rig, DONE | CHECK, "");
}

static void density_changes_only_at_the_load_point(void **state)
{
    Rig *rig = *state;
    build_unit(rig, true, "'type': '3420', 'model': 3");
    write_block(rig, "C1");
    assert_int_equal(command(rig, 0xCB), DONE);
    assert_string_equal(rig_sense(rig, TAPE, 7), "00440004004023");
    assert_string_equal(rig_sense(rig, TAPE + 1, 7), "40220300004033");
    command(rig, REWIND);
    assert_string_equal(rig_sense(rig, TAPE, 7), "00480302004033");
    rig_execute(rig, TAPE, CCWS({0xE4, RIG_DATA, 0, 7}));
    assert_string_equal(rig_fetch(rig, RIG_DATA, 7), "FF380303342003");
}

static void assert_seven_track(Rig *rig, uint8_t write_mode, const char *written, uint8_t read_mode, uint8_t status,
                               const char *read)
{
    command(rig, write_mode);
    write_block(rig, written);
    command(rig, BACK_BLOCK);
    command(rig, read_mode);
    assert_next_block(rig, status, read);
}

static void seven_track_translates_and_converts(void **state)
{
    Rig *rig = *state;
    build_unit(rig, true, "'type': '3410', 'tracks': 7");
    assert_seven_track(rig, 0xAB, "C1D1E2F0F94081", 0xB3, DONE, "3121120A091031");
    assert_seven_track(rig, 0xBB, "40505B606B7A", 0xB3, DONE, "00302B201B10");
    assert_seven_track(rig, 0xAB, "C140F0", 0xAB, DONE, "C140F0");
    assert_seven_track(rig, 0x93, "FF0081", 0xB3, DONE, "3F300201");
    assert_seven_track(rig, 0x93, "FF0081C3", 0x93, DONE, "FF0081C3");
    assert_seven_track(rig, 0xB3, "3F3C", 0x93, DONE | CHECK, "FFC0");
    assert_string_equal(rig_sense(rig, TAPE, 2), "0150");
    assert_seven_track(rig, 0xB3, "3F3F3C", 0x93, DONE, "FFFF");
    assert_seven_track(rig, 0xB3, "01", 0x93, DONE | CHECK, "04");
}

static void diagnostic_mode_lasts_for_one_chain(void **state)
{
    Rig *rig = *state;
    build_unit(rig, true, "'type': '3410'");
    rig_store(rig, RIG_DATA, "0101");
    assert_int_equal(rig_execute(rig, TAPE, CCWS({0x0B, 0, CCW_CHAIN_COMMAND, 1}, {0x8B, RIG_DATA, 0, 2})).unit,
                     DONE | CHECK);
    assert_string_equal(rig_sense(rig, TAPE, 5), "08C8008404");
    assert_int_equal(write_block(rig, "0101"), DONE);
    assert_int_equal(command(rig, 0x1B), DONE);
}

static void strict_refuses_what_the_model_115_lacks(void **state)
{
    Rig *rig = *state;
    for (int strict = 0; strict < 2; strict++) {
        build_unit(rig, strict, "'type': '3420'");
        assert_int_equal(command(rig, 0x13), strict ? CHECK : DONE);
        assert_int_equal(command(rig, 0xD3), strict ? CHECK : DONE);
        Csw csw = rig_execute(rig, TAPE, CCWS({WRITE, RIG_DATA, CCW_CHAIN_DATA, 8}, {0, RIG_DATA, 0, 8}));
        assert_int_equal(csw.channel, strict ? CHANNEL_PROGRAM_CHECK : 0);
    }
    assert_contains(rig_refusal(rig, "'strict': true, 'devices': [{'address': '280', 'type': '3420', 'model': 7}]"),
                    "Models 3 and 5");
    build_unit(rig, false, "'type': '3410'");
    assert_int_equal(command(rig, 0x05), CHECK);
    assert_string_equal(rig_sense(rig, TAPE, 5), "8048000401");
}

static void an_endless_chain_of_data_ends(void **state)
{
    Rig *rig = *state;
    build_unit(rig, false, "'type': '3420'");
    assert_int_equal(rig_execute(rig, TAPE, CCWS({WRITE, RIG_DATA, CCW_CHAIN_DATA, 999}, {0x08, RIG_CCWS, 0, 1})).unit,
                     DONE | CHECK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(blocks_and_marks_are_read_both_ways),
        RIG_TEST(a_long_block_is_read_backward_into_its_own_order),
        RIG_TEST(spacing_stops_at_marks_the_load_point_and_blank_tape),
        RIG_TEST(a_2803_frees_the_channel_but_stays_busy),
        RIG_TEST(rewind_holds_the_channel_for_300_milliseconds),
        RIG_TEST(rewind_unload_ends_in_unit_check),
        RIG_TEST(data_arrives_in_step_with_the_tape),
        RIG_TEST(writing_meets_the_end_marker_and_then_the_end),
        RIG_TEST(security_erase_must_follow_erase_gap),
        RIG_TEST(density_changes_only_at_the_load_point),
        RIG_TEST(seven_track_translates_and_converts),
        RIG_TEST(diagnostic_mode_lasts_for_one_chain),
        RIG_TEST(strict_refuses_what_the_model_115_lacks),
        RIG_TEST(an_endless_chain_of_data_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
