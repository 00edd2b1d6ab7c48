/* The 3340's commands as the manual gives them, and where the other drives differ. */
#include "bench.h"

static Rig *with_3340(void **state)
{
    build_drive(*state, "3340-35", false);
    return *state;
}

static void each_read_takes_its_areas(void **state)
{
    static const struct {
        uint8_t command;
        const char *bytes;
    } reads[] = {
        {0x06, "0202020202020202"},
        {0x0E, "C1020202020202020202"},
        {0x1E, "0001000003020008C1030303030303030303"},
        {0x12, "0001000003020008"},
        {0x16, "00010000000000080000000000000000"},
        {0x1A, "0000010000"},
    };
    Rig *rig = with_3340(state);
    aim(rig, 1, 0, 2);
    for (size_t i = 0; i < G_N_ELEMENTS(reads); i++) {
        size_t length = strlen(reads[i].bytes) / 2;
        Csw csw = RUN(rig, 0x160, SEEK, FIND_ID, {reads[i].command, IN_AT, 0, 100});
        assert_int_equal(csw.unit, DONE);
        assert_int_equal(csw.channel, CHANNEL_INCORRECT_LENGTH);
        assert_int_equal(csw.count, 100 - length);
        assert_string_equal(rig_fetch(rig, IN_AT, length), reads[i].bytes);
    }
}

static void a_no_operation_skips_the_rest_of_a_record(void **state)
{
    Rig *rig = with_3340(state);
    aim(rig, 1, 0, 1);
    RUN(rig, 0x160, SEEK, FIND_ID, {0x12, IN_AT, CC, 8}, {0x03, 0, CC | SLI, 1}, {0x06, IN_AT + 8, 0, 8});
    assert_string_equal(rig_fetch(rig, IN_AT, 9), "000100000202000803");
}

static void searches_compare_as_their_codes_say(void **state)
{
    static const struct {
        uint8_t command;
        const char *argument, *data;
    } searches[] = {
        {0x31, "0001000002", "02"}, {0x51, "0001000002", "03"}, {0x71, "0001000002", "02"}, {0x29, "C102", "02"},
        {0x49, "C102", "03"},       {0x69, "C102", "02"},       {0xA9, "C112", "12"},       {0xB1, "0001000103", "13"},
        {0xC9, "C103", "11"},       {0x29, "C1", "01"},
    };
    Rig *rig = with_3340(state);
    aim(rig, 1, 0, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(searches); i++) {
        rig_store(rig, KEY_AT, searches[i].argument);
        Csw csw = RUN(rig, 0x160, SEEK, {0x1A, IN_AT, CC, 5},
                      {searches[i].command, KEY_AT, CC, strlen(searches[i].argument) / 2}, AGAIN, {0x06, IN_AT, 0, 8});
        assert_int_equal(csw.unit, DONE);
        assert_string_equal(rig_fetch(rig, IN_AT, 1), searches[i].data);
    }
    Csw last_in_chain = RUN(rig, 0x160, SEEK, {0x39, SEEK_AT + 2, 0, 4});
    assert_int_equal(last_in_chain.unit, DONE | STATUS_MODIFIER);
    assert_int_equal(last_in_chain.ccw_address, RIG_CCWS + 16);
}

static void fruitless_searches_end_in_a_unit_check(void **state)
{
    Rig *rig = with_3340(state);
    aim(rig, 1, 0, 9);
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, FIND_ID), CHECKED, "0008010080010000");
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, {0x39, KEY_AT, CC, 4}, AGAIN), CHECKED, "0008");
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, {0xB1, ID_AT, CC, 5}, AGAIN), CHECKED, "0020010080010B00");
    rig_store(rig, BYTE_AT, "18");
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, SET_MASK, {0xB1, ID_AT, CC, 5}, AGAIN), CHECKED, "0004");
    assert_string_equal(rig_sense(rig, 0x160, 2), "0000");
}

static void a_read_with_nothing_before_it_ends(void **state)
{
    Rig *rig = with_3340(state);
    assert_checked(rig, 0x160, RUN(rig, 0x160, {0x06, IN_AT, SLI, 8}), CHECKED, "0008");
    aim(rig, 1, 0, 0);
    RUN(rig, 0x160, {0x07, SEEK_AT, 0, 6});
    assert_int_equal(RUN(rig, 0x160, {0x06, IN_AT, 0, 8}).unit, DONE);
    assert_string_equal(rig_fetch(rig, IN_AT, 1), "01");
}

static void end_of_file_shows_only_in_the_data_area(void **state)
{
    Rig *rig = with_3340(state);
    aim(rig, 1, 1, 3);
    assert_int_equal(RUN(rig, 0x160, SEEK, FIND_ID, {0x12, IN_AT, 0, 8}).unit, DONE);
    assert_int_equal(RUN(rig, 0x160, SEEK, FIND_ID, {0x1E, IN_AT, 0, 8}).unit, DONE | STATUS_UNIT_EXCEPTION);
    aim(rig, 1, 1, 4);
    Csw csw = RUN(rig, 0x160, SEEK, FIND_ID, {0x05, OUT_AT, SLI, 8});
    assert_int_equal(csw.unit, DONE | STATUS_UNIT_EXCEPTION);
    assert_int_equal(csw.count, 8);
}

static void updates_pad_with_zeros_and_leave_the_rest(void **state)
{
    Rig *rig = with_3340(state);
    aim(rig, 1, 0, 2);
    rig_store(rig, OUT_AT, "C2C2AABB");
    assert_int_equal(RUN(rig, 0x160, SEEK, FIND_ID, {0x0D, OUT_AT, 0, 4}).channel, CHANNEL_INCORRECT_LENGTH);
    RUN(rig, 0x160, SEEK, FIND_ID, {0x0E, IN_AT, CC, 10}, {0x06, IN_AT + 10, 0, 8});
    assert_string_equal(rig_fetch(rig, IN_AT, 11), "C2C2AABB00000000000003");
    RUN(rig, 0x160, SEEK, {0x29, OUT_AT, CC, 2}, AGAIN, {0x05, OUT_AT + 3, SLI, 1});
    RUN(rig, 0x160, SEEK, FIND_ID, {0x0E, IN_AT, 0, 10});
    assert_string_equal(rig_fetch(rig, IN_AT, 4), "C2C2BB00");
}

static void formatting_erases_the_rest_of_the_track(void **state)
{
    Rig *rig = with_3340(state);
    aim(rig, 1, 0, 1);
    rig_store(rig, OUT_AT, "0001000002000001 EE");
    assert_int_equal(RUN(rig, 0x160, SEEK, FIND_ID, {0x06, IN_AT, CC, 8}, {0x1D, OUT_AT, 0, 9}).unit, DONE);
    RUN(rig, 0x160, SEEK, FIND_ID, {0x1E, IN_AT, CC, 9}, {0x12, IN_AT + 9, 0, 8});
    assert_string_equal(rig_fetch(rig, IN_AT, 14), "0001000002000001EE0001000001");
    assert_int_equal(RUN(rig, 0x160, SEEK, FIND_ID, {0x11, OUT_AT, 0, 9}).channel, 0);
    aim(rig, 1, 0, 2);
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, FIND_ID), CHECKED, "0008");
}

static void chaining_rules_are_enforced(void **state)
{
    Rig *rig = with_3340(state);
    aim(rig, 1, 0, 1);
    rig_store(rig, BYTE_AT, "C0");
    rig_store(rig, KEY_AT, "C101");
    rig_store(rig, OUT_AT, "0001000002000000");
#define OUT_OF_SEQUENCE(...) \
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, SET_MASK, __VA_ARGS__), STATUS_UNIT_CHECK, "8000010080010002")
    OUT_OF_SEQUENCE({0x05, OUT_AT, 0, 8});
    OUT_OF_SEQUENCE({0x1D, OUT_AT, 0, 8});
    OUT_OF_SEQUENCE(FIND_ID, {0x15, OUT_AT, 0, 8});
    OUT_OF_SEQUENCE({0x31, ID_AT, CC, 4}, AGAIN, {0x05, OUT_AT, 0, 8});
    OUT_OF_SEQUENCE({0x71, ID_AT, CC, 5}, AGAIN, {0x05, OUT_AT, 0, 8});
    OUT_OF_SEQUENCE({0x29, KEY_AT, CC, 2}, AGAIN, {0x0D, OUT_AT, 0, 8});
    OUT_OF_SEQUENCE(FIND_ID, {0x06, IN_AT, CC, 8}, {0x05, OUT_AT, 0, 8});
    OUT_OF_SEQUENCE(SET_MASK);
    OUT_OF_SEQUENCE({0x02, IN_AT, 0, 24});
    OUT_OF_SEQUENCE({0x0F, OUT_AT, CC, 3}, FIND_ID, {0x05, OUT_AT, 0, 8});
    OUT_OF_SEQUENCE(FIND_ID, {0x1D, OUT_AT, CC, 8}, {0x0F, OUT_AT, 0, 3});
    OUT_OF_SEQUENCE(FIND_ID, {0x01, OUT_AT, CC, 8}, {0x1D, OUT_AT, 0, 8});
    OUT_OF_SEQUENCE(FIND_ID, {0x11, OUT_AT, CC, 8}, {0x1D, OUT_AT, 0, 8});
    assert_checked(rig, 0x160, RUN(rig, 0x160, {0x2D, OUT_AT, 0, 8}), STATUS_UNIT_CHECK, "8000010080010001");
}

static void the_file_mask_guards_writes_and_seeks(void **state)
{
    static const struct {
        const char *mask;
        uint8_t command;
        const char *sense;
    } cases[] = {
        {"00", 0x05, "0000"}, {"00", 0x1D, "0000"}, {"00", 0x19, "8000"}, {"40", 0x05, "8000"}, {"80", 0x05, "0000"},
        {"80", 0x1D, "8000"}, {"80", 0x11, "8000"}, {"08", 0x07, "0004"}, {"08", 0x13, "0004"}, {"08", 0x0B, "0000"},
        {"10", 0x0B, "0004"}, {"10", 0x1B, "0000"}, {"18", 0x1B, "0004"}, {"20", 0x03, "8000"}, {"02", 0x03, "8000"},
    };
    Rig *rig = with_3340(state);
    aim(rig, 1, 0, 1);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        rig_store(rig, BYTE_AT, cases[i].mask);
        RUN(rig, 0x160, SEEK, SET_MASK, FIND_ID, {cases[i].command, SEEK_AT, SLI, 6});
        assert_string_equal(rig_sense(rig, 0x160, 2), cases[i].sense);
    }
}

static void bad_seek_addresses_are_rejected(void **state)
{
    static const char *const addresses[] = {"000100000000", "0000015D0000", "00000000000C"};
    Rig *rig = with_3340(state);
    for (size_t i = 0; i < G_N_ELEMENTS(addresses); i++) {
        rig_store(rig, SEEK_AT, addresses[i]);
        assert_checked(rig, 0x160, RUN(rig, 0x160, {0x07, SEEK_AT, 0, 6}), CHECKED, "8000010080000004");
    }
    aim(rig, 348, 11, 0);
    assert_checked(rig, 0x160, RUN(rig, 0x160, {0x07, SEEK_AT, 0, 5}), CHECKED, "8000010080000003");
    assert_checked(rig, 0x160, RUN(rig, 0x160, {0x07, SEEK_AT, 0, 6}), DONE, "00000100805C2B00");
    aim(rig, 1, 3, 0);
    RUN(rig, 0x160, {0x1B, SEEK_AT, CC, 6}, {0x1A, IN_AT, 0, 5});
    assert_string_equal(rig_fetch(rig, IN_AT, 5), "00015C0003");
}

/* How many such records a track takes before the drive refuses one. */
static unsigned records_that_fit(Rig *rig, unsigned key_length, unsigned data_length)
{
    g_autofree char *count = g_strdup_printf("0002000001%02X%04X", key_length, data_length);
    aim(rig, 2, 0, 0);
    rig_store(rig, OUT_AT, count);
    Csw csw = RUN(rig, 0x160, SEEK, FIND_ID, {0x1D, OUT_AT, CC | SLI, 8}, AGAIN);
    assert_checked(rig, 0x160, csw, CHECKED, "0040");
    g_autoptr(DiskImage) copy = NULL;
    g_autofree DiskTrack *track = g_new(DiskTrack, 1);
    Device *drive = machine_find_device(rig->machine, "160", NULL);
    assert_ok(drive->class->export(drive, rig_path(rig, "copy.cckd"), &error));
    assert_ok(copy = disk_image_open(rig_path(rig, "copy.cckd"), MEDIA_KEEP, NULL, &error));
    assert_ok(disk_image_read(copy, 2, 0, track, &error));
    return track->records - 1;
}

/* The figures are those of IBM's capacity tables. */
static void tracks_hold_what_real_ones_did(void **state)
{
    static const struct {
        const char *model;
        unsigned largest, largest_of_two, cards, vtoc_blocks;
    } drives[] = {
        {"2311", 3625, 1740, 25, 16}, {"2314", 7294, 3521, 40, 25},  {"3330", 13030, 6447, 61, 39},
        {"3340", 8368, 4100, 34, 22}, {"3350", 19069, 9442, 72, 47},
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(drives); i++) {
        build_drive(rig, drives[i].model, false);
        assert_int_equal(records_that_fit(rig, 0, drives[i].largest), 1);
        assert_int_equal(records_that_fit(rig, 0, drives[i].largest + 1), 0);
        assert_int_equal(records_that_fit(rig, 0, drives[i].largest_of_two), 2);
        assert_int_equal(records_that_fit(rig, 0, drives[i].largest_of_two + 1), 1);
        assert_int_equal(records_that_fit(rig, 0, 80), drives[i].cards);
        assert_int_equal(records_that_fit(rig, 44, 96), drives[i].vtoc_blocks);
    }
}

/* Segments of two bytes on so many tracks of cylinder 2, from a head on; the last overflows too if `open`. */
static void write_overflow_record(Rig *rig, unsigned head, unsigned segments, bool open)
{
    for (unsigned i = 0; i < segments; i++) {
        g_autofree char *record = g_strdup_printf("0002%04X01000002 %02X%02X", head + i, 2 * i + 1, 2 * i + 2);
        aim(rig, 2, head + i, 0);
        rig_store(rig, OUT_AT, record);
        assert_int_equal(RUN(rig, 0x160, SEEK, FIND_ID, {open || i + 1 < segments ? 0x01 : 0x1D, OUT_AT, 0, 10}).unit,
                         DONE);
    }
    aim(rig, 2, head, 1);
}

static void overflow_records_go_on_over_tracks(void **state)
{
    Rig *rig = with_3340(state);
    write_overflow_record(rig, 0, 3, false);
    assert_int_equal(RUN(rig, 0x160, SEEK, {0x1E, IN_AT, 0, 14}).channel, 0);
    assert_string_equal(rig_fetch(rig, IN_AT, 14), "0002000001000002010203040506");
    rig_store(rig, OUT_AT, "A1A2A3A4A5A6");
    RUN(rig, 0x160, SEEK, FIND_ID, {0x05, OUT_AT, 0, 6});
    RUN(rig, 0x160, SEEK, FIND_ID, {0x06, IN_AT, 0, 6});
    assert_string_equal(rig_fetch(rig, IN_AT, 6), "A1A2A3A4A5A6");

    rig_store(rig, BYTE_AT, "18");
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, SET_MASK, FIND_ID, {0x05, OUT_AT, SLI, 6}), CHECKED, "00050105");
    write_overflow_record(rig, 11, 1, true);
    Csw csw = RUN(rig, 0x160, SEEK, FIND_ID, {0x06, IN_AT, SLI, 6});
    assert_int_equal(csw.count, 4);
    assert_checked(rig, 0x160, csw, CHECKED, "00210106");
}

static void home_addresses_flag_bad_tracks(void **state)
{
    Rig *rig = with_3340(state);
    aim(rig, 1, 1, 0);
    rig_store(rig, BYTE_AT, "C0");
    rig_store(rig, OUT_AT, "0000 00 00010001 00 015C000000000008");
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, SET_MASK, {0x19, OUT_AT, 0, 7}), CHECKED, "80");
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, SET_MASK, FIND_HOME, {0x19, OUT_AT, SLI, 2}), CHECKED, "80");
    assert_int_equal(RUN(rig, 0x160, SEEK, SET_MASK, FIND_HOME, {0x19, OUT_AT, 0, 7}).unit, DONE);
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, {0x16, IN_AT, 0, 16}), CHECKED, "0008");

    rig_store(rig, OUT_AT + 2, "02");
    RUN(rig, 0x160, SEEK, SET_MASK, {0x19, OUT_AT, CC, 7}, {0x15, OUT_AT + 8, SLI, 8});
    rig_save_and_restore(rig);
    RUN(rig, 0x160, SEEK, {0x1A, IN_AT, CC, 5}, {0x16, IN_AT + 5, SLI, 4});
    assert_string_equal(rig_fetch(rig, IN_AT, 9), "0200010001015C0000");
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, FIND_ID), CHECKED, "0200010080010106");
    aim(rig, 1, 0, 9);
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, {0xB1, ID_AT, CC, 5}, AGAIN), CHECKED, "0200010080010106");
}

static void space_count_passes_a_count_area(void **state)
{
    Rig *rig = with_3340(state);
    aim(rig, 1, 0, 1);
    rig_store(rig, OUT_AT, "020008");
    RUN(rig, 0x160, SEEK, FIND_ID, {0x0F, OUT_AT, CC, 3}, {0x0E, IN_AT, 0, 10});
    assert_string_equal(rig_fetch(rig, IN_AT, 3), "C10202");
    RUN(rig, 0x160, SEEK, {0x0F, OUT_AT, CC, 3}, {0x1E, IN_AT, SLI, 5});
    assert_string_equal(rig_fetch(rig, IN_AT, 5), "0001000001");
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, {0x0F, OUT_AT, CC, 3}, {0x0E, IN_AT, SLI, 8}), CHECKED, "08");
    aim(rig, 1, 0, 3);
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, FIND_ID, {0x0F, OUT_AT, 0, 3}), CHECKED, "80");
}

static void the_log_counts_bytes_and_seeks(void **state)
{
    Rig *rig = with_3340(state);
    aim(rig, 1, 0, 0);
    RUN(rig, 0x160, SEEK, {0x1A, IN_AT, CC, 5}, {0x1E, IN_AT, CC, 18}, SEEK, {0x13, 0, SLI, 1});
    for (int twice = 0; twice < 2; twice++) {
        RUN(rig, 0x160, {0xA4, IN_AT, 0, 24});
        assert_string_equal(rig_fetch(rig, IN_AT, 18), "000011008000006000000017000000000002");
    }
}

static void the_operator_stops_and_protects_a_drive(void **state)
{
    Rig *rig = with_3340(state);
    aim(rig, 1, 0, 1);
    rig_input(rig, "unit", "160", "read-only");
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, FIND_ID, {0x05, OUT_AT, 0, 8}), STATUS_UNIT_CHECK, "8002");
    rig_input(rig, "unit", "160", "stop");
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK), STATUS_UNIT_CHECK, "40");
    rig_input(rig, "unit", "160", "start");
    assert_int_equal(rig_await(rig, 0x160).unit, STATUS_DEVICE_END);

    rig_start(rig, 0x160, CCWS({0x06, IN_AT, 0, 8}));
    rig_input(rig, "unmount", "160");
    assert_checked(rig, 0x160, rig_await(rig, 0x160), CHECKED, "400000");
    assert_contains(rig_input_refusal(rig, WORDS("mount", "160", make_disk(rig, "other.cckd", "2314", 0))),
                    "it is a 2314 image, and 160 is a 3340");
}

static void sense_gives_the_size_of_the_module(void **state)
{
    Rig *rig = with_3340(state);
    assert_contains(rig_input_refusal(rig, WORDS("mount", "160", rig_path(rig, "disk.cckd"), "module=70F")),
                    "35-megabyte");
    const char *large = make_disk(rig, "large.cckd", "3340-70", 0);
    rig_input(rig, "mount", "160", large);
    aim(rig, 697, 0, 0);
    assert_checked(rig, 0x160, RUN(rig, 0x160, {0x07, SEEK_AT, 0, 6}), DONE, "0000020080B940");
    rig_input(rig, "mount", "160", large, "keep", "module=70f");
    rig_await(rig, 0x160);
    assert_string_equal(rig_sense(rig, 0x160, 3), "000006");
}

static void the_2314_has_six_sense_bytes_of_its_own(void **state)
{
    Rig *rig = *state;
    build_drive(rig, "2314", false);
    assert_int_equal(RUN(rig, 0x160, {0x04, IN_AT, SLI, 24}).count, 18);
    assert_checked(rig, 0x160, RUN(rig, 0x160, {0x05, OUT_AT, 0, 8}), STATUS_UNIT_CHECK, "801000400000");
    assert_checked(rig, 0x160, RUN(rig, 0x160, {0x23, BYTE_AT, 0, 1}), STATUS_UNIT_CHECK, "800000400000");
    aim(rig, 203, 0, 0);
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK), CHECKED, "810000400000");
    aim(rig, 1, 0, 9);
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, {0xB1, ID_AT, CC, 5}, AGAIN), CHECKED, "002000440000");
    build_drive(rig, "2311", false);
    assert_string_equal(rig_sense(rig, 0x160, 4), "000000C8");
}

static void file_scan_ignores_masked_bytes(void **state)
{
    Rig *rig = *state;
    build_drive(rig, "2314", false);
    aim(rig, 1, 0, 0);
    rig_store(rig, KEY_AT, "FFFF FFFFFF12FFFFFFFF");
    RUN(rig, 0x160, SEEK, {0x1A, IN_AT, CC, 5}, {0xAD, KEY_AT, CC, 10}, AGAIN, {0x12, IN_AT, 0, 8});
    assert_string_equal(rig_fetch(rig, IN_AT, 5), "0001000103");
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, {0x2D, KEY_AT, CC, 10}, AGAIN), CHECKED, "0008");

    /* Broken off while equal, and taken up again on the next track. */
    write_overflow_record(rig, 0, 2, false);
    rig_store(rig, KEY_AT, "01FF0303");
    rig_store(rig, BYTE_AT, "18");
    assert_int_equal(RUN(rig, 0x160, SEEK, {0x4D, KEY_AT, 0, 4}).unit, DONE | STATUS_MODIFIER);
    assert_checked(rig, 0x160, RUN(rig, 0x160, SEEK, SET_MASK, {0x4D, KEY_AT, SLI, 4}), CHECKED, "000500400045");
    aim(rig, 2, 1, 1);
    assert_int_equal(RUN(rig, 0x160, SEEK, FIND_ID, {0x45, KEY_AT + 2, 0, 2}).unit, DONE | STATUS_MODIFIER);
    assert_int_equal(RUN(rig, 0x160, SEEK, FIND_ID, {0x55, KEY_AT + 2, 0, 2}).unit, DONE);
}

static void the_3350_reads_a_whole_track(void **state)
{
    Rig *rig = *state;
    build_drive(rig, "3350", false);
    aim(rig, 1, 1, 0);
    Csw csw = RUN(rig, 0x160, SEEK, {0x5E, IN_AT, SLI, 100});
    assert_int_equal(csw.unit, DONE);
    assert_int_equal(csw.count, 100 - 3 * 18 - 8);
}

static void strict_chains_data_only_in_gaps(void **state)
{
    Rig *rig = *state;
    for (int strict = 0; strict < 2; strict++) {
        build_drive(rig, "3340", strict);
        aim(rig, 1, 0, 1);
        assert_int_equal(RUN(rig, 0x160, SEEK, FIND_ID, {0x0D, OUT_AT, CCW_CHAIN_DATA, 2}, {0, OUT_AT, 0, 8}).unit,
                         DONE);
        Csw csw = RUN(rig, 0x160, SEEK, FIND_ID, {0x05, OUT_AT, CCW_CHAIN_DATA, 2}, {0, OUT_AT, 0, 6});
        assert_int_equal(csw.channel, strict ? CHANNEL_INCORRECT_LENGTH : 0);
        assert_checked(rig, 0x160, csw, strict ? CHECKED : DONE, strict ? "04" : "00");
    }
}

static void strict_keeps_other_drives_out_until_the_sense(void **state)
{
    Rig *rig = *state;
    make_disk(rig, "disk.cckd", "3340", 0);
    rig_build(rig, "'strict': true, 'devices': [{'address': '160', 'type': '3340', 'file': 'disk.cckd'},"
                   "{'address': '161', 'type': '3340', 'file': 'disk.cckd'}]");
    RUN(rig, 0x160, {0xFF, 0, 0, 1});
    assert_int_equal(rig_start(rig, 0x161, CCWS({0x03, 0, SLI, 1})), 1);
    assert_int_equal(rig_csw(rig).unit, STATUS_BUSY | STATUS_MODIFIER);
    assert_string_equal(rig_sense(rig, 0x160, 1), "80");
    assert_int_equal(rig_await(rig, 0x161).unit, STATUS_CONTROL_UNIT_END);
}

/* Every pair of commands, after each kind of beginning, with whatever the arguments happen to be. */
static void any_channel_program_ends(void **state)
{
    static const uint8_t codes[] = {0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x07, 0x0D, 0x0E, 0x0F, 0x11, 0x12,
                                    0x13, 0x15, 0x16, 0x19, 0x1A, 0x1B, 0x1D, 0x1E, 0x22, 0x23, 0x25, 0x29,
                                    0x2D, 0x31, 0x39, 0x5E, 0x86, 0x92, 0x96, 0x9A, 0xB1, 0xB9, 0xAD};
    static const char *const models[] = {"2314", "3330", "3340"};
    Rig *rig = *state;
    g_autoptr(GRand) random = g_rand_new_with_seed(115);
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(models); i++) {
        build_drive(rig, models[i / 2], i % 2);
        rig_store(rig, BYTE_AT, "C0");
        rig_store(rig, OUT_AT, "0000000100000008 0000000100000008");
        for (int round = 0; round < 1500; round++) {
            Ccw ccws[8] = {SEEK, SET_MASK, FIND_ID};
            size_t first = g_rand_int_range(random, 0, 3) * 2;
            aim(rig, 1, g_rand_int_range(random, 0, 2), g_rand_int_range(random, 0, 2));
            for (size_t at = first; at < first + 4; at++) {
                uint8_t code = codes[g_rand_int_range(random, 0, G_N_ELEMENTS(codes))];
                ccws[at] = (Ccw){code, code & 1 ? OUT_AT + g_rand_int_range(random, 0, 4) : IN_AT, CC | SLI,
                                 g_rand_int_range(random, 1, 20)};
            }
            ccws[first + 3].flags = SLI;
            Csw csw = disk_run(rig, 0x160, ccws, first + 4);
            assert_true(csw.unit & (STATUS_DEVICE_END | STATUS_UNIT_CHECK) || csw.channel & CHANNEL_PROGRAM_CHECK);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(each_read_takes_its_areas),
        RIG_TEST(a_no_operation_skips_the_rest_of_a_record),
        RIG_TEST(searches_compare_as_their_codes_say),
        RIG_TEST(fruitless_searches_end_in_a_unit_check),
        RIG_TEST(a_read_with_nothing_before_it_ends),
        RIG_TEST(end_of_file_shows_only_in_the_data_area),
        RIG_TEST(updates_pad_with_zeros_and_leave_the_rest),
        RIG_TEST(formatting_erases_the_rest_of_the_track),
        RIG_TEST(chaining_rules_are_enforced),
        RIG_TEST(the_file_mask_guards_writes_and_seeks),
        RIG_TEST(bad_seek_addresses_are_rejected),
        RIG_TEST(tracks_hold_what_real_ones_did),
        RIG_TEST(overflow_records_go_on_over_tracks),
        RIG_TEST(home_addresses_flag_bad_tracks),
        RIG_TEST(space_count_passes_a_count_area),
        RIG_TEST(the_log_counts_bytes_and_seeks),
        RIG_TEST(the_operator_stops_and_protects_a_drive),
        RIG_TEST(sense_gives_the_size_of_the_module),
        RIG_TEST(the_2314_has_six_sense_bytes_of_its_own),
        RIG_TEST(file_scan_ignores_masked_bytes),
        RIG_TEST(the_3350_reads_a_whole_track),
        RIG_TEST(strict_chains_data_only_in_gaps),
        RIG_TEST(strict_keeps_other_drives_out_until_the_sense),
        RIG_TEST(any_channel_program_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
