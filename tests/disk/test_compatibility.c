/* The 2311 and 2314 compatibility features. */
#include "bench.h"
#include "media/disk_mapping.h"

#define MODULE "{'address': '161', 'type': '3340', 'file': 'module.cckd'}"

/* A 35-megabyte module on 161, with the sample pack as one volume, and so many buffers. */
static void build(Rig *rig, const char *type, unsigned volume, const char *buffers, bool strict)
{
    g_autoptr(DiskImage) module = disk_image_new(&disk_types[DISK_3340], 349);
    g_autoptr(DiskImage) pack = disk_image_new(disk_model_find(type, NULL)->type, 2);
    write_sample_tracks(pack);
    assert_ok(disk_mapping_put(module, volume, pack, NULL, NULL, &error));
    assert_ok(disk_image_export(module, rig_path(rig, "module.cckd"), NULL, NULL, &error));
    g_autofree char *members = g_strdup_printf("'strict': %s, 'devices': [" MODULE ", {'address': '19B', 'type': "
                                               "'%s/3340'}, {'address': '19C', 'type': '%s/3340'}]",
                                               strict ? "true" : "false", type, type);
    rig_build(rig, members);
    g_autofree char *specification = g_strconcat("0FFN", buffers, NULL);
    rig_input(rig, "type", "console", specification);
    rig_input(rig, "key", "console", "ENTER");
}

static void volumes_lie_where_figure_57_has_them(void **state)
{
    unsigned first = 0, last = 0;
    disk_mapping_tracks((DiskMapping){&disk_types[DISK_2311], 7}, &first, &last);
    assert_int_equal(first, 7152);
    assert_int_equal(last / 12, 680);
    disk_mapping_tracks((DiskMapping){&disk_types[DISK_2314], 1}, &first, &last);
    assert_int_equal(first, 4080);
    assert_int_equal(last / 12, 678);
    assert_int_equal(disk_mapping_volumes(&disk_types[DISK_2311], 348), 4);
    assert_int_equal(disk_mapping_volumes(&disk_types[DISK_2311], 698), 8);
    assert_int_equal(disk_mapping_volumes(&disk_types[DISK_2314], 349), 1);
}

static void only_dummy_addresses_are_taken(void **state)
{
    Rig *rig = *state;
    assert_contains(rig_refusal(rig, "'devices': [{'address': '198', 'type': '2311/3340'}]"), "not a dummy address");
    assert_contains(rig_refusal(rig, "'devices': [{'address': '192', 'type': '2314/3340'}]"), "190 to 191");
    assert_contains(rig_refusal(rig, "'devices': [{'address': '190', 'type': '2314/3340'},"
                                     "{'address': '191', 'type': '2311/3340'}]"),
                    "not both");
}

static void buffers_come_from_the_top_of_storage(void **state)
{
    Rig *rig = *state;
    build(rig, "2311", 0, "3", false);
    assert_int_equal(machine_installation(rig->machine)->storage.size, (256 - 12) * 1024);
    build(rig, "2314", 0, "1", false);
    assert_int_equal(machine_installation(rig->machine)->storage.size, (256 - 8) * 1024);
    assert_int_equal(rig_io(rig, IO_TEST, 0x19B), 0);
    build(rig, "2314", 0, "0", false);
    assert_int_equal(rig_io(rig, IO_TEST, 0x19B), 3);
    assert_int_equal(rig_io(rig, IO_TEST, 0x161), 0);
}

static void strict_excludes_block_multiplexing(void **state)
{
    Rig *rig = *state;
    build(rig, "2311", 0, "1", true);
    rig_input(rig, "set", "c0", "80000000");
    assert_int_equal(rig_start(rig, 0x19B, CCWS({0x03, 0, SLI, 1})), 3);
    assert_int_equal(rig_start(rig, 0x161, CCWS({0x03, 0, SLI, 1})), 3);
}

static void an_emulated_track_is_a_record_of_the_module(void **state)
{
    Rig *rig = *state;
    build(rig, "2311", 1, "1", false);
    aim(rig, 1, 1, 1);
    rig_store(rig, OUT_AT, "E1E2E3E4E5E6E7E8");
    rig_start(rig, 0x19C, CCWS({0x07, SEEK_AT, 0, 6}));
    rig_save_and_restore(rig);
    assert_int_equal(rig_await(rig, 0x19C).unit, DONE);
    assert_int_equal(RUN(rig, 0x19C, FIND_ID, {0x05, OUT_AT, 0, 8}).unit, DONE);

    aim(rig, 86, 5, 2);
    assert_int_equal(RUN(rig, 0x161, SEEK, FIND_ID, {0x06, IN_AT, 0, 3737}).channel, 0);
    assert_string_equal(rig_fetch(rig, IN_AT + 5 + 17 + 9, 10), "C111E1E2E3E4E5E6E7E8");
    assert_string_equal(rig_fetch(rig, IN_AT + 3736, 1), "FF");
}

static void the_feature_has_its_own_sense(void **state)
{
    Rig *rig = *state;
    build(rig, "2311", 0, "1", false);
    aim(rig, 1, 0, 9);
    assert_checked(rig, 0x19C, RUN(rig, 0x19C, SEEK), STATUS_UNIT_CHECK, "400000C80000");
    assert_int_equal(RUN(rig, 0x19C, {0x03, 0, SLI, 1}).unit, DONE);
    assert_checked(rig, 0x19B, RUN(rig, 0x19B, {0xB1, ID_AT, 0, 5}), STATUS_UNIT_CHECK, "801000C80000");
    assert_checked(rig, 0x19B, RUN(rig, 0x19B, SEEK, {0x04, IN_AT, 0, 6}), STATUS_UNIT_CHECK, "8010");
    assert_checked(rig, 0x19B, RUN(rig, 0x19B, SEEK, {0xB1, ID_AT, CC, 5}, AGAIN), CHECKED, "002000CC0000");
    assert_checked(rig, 0x19B, RUN(rig, 0x19B, {0x07, SEEK_AT, CCW_CHAIN_DATA, 3}, {0, SEEK_AT + 3, 0, 3}), CHECKED,
                   "81");
    rig_store(rig, BYTE_AT, "01");
    assert_checked(rig, 0x19B, RUN(rig, 0x19B, SET_MASK), CHECKED, "8000");
    rig_input(rig, "unit", "161", "read-only");
    aim(rig, 1, 0, 1);
    assert_checked(rig, 0x19B, RUN(rig, 0x19B, SEEK, FIND_ID, {0x05, OUT_AT, 0, 8}), STATUS_UNIT_CHECK, "40");
}

static void an_emulated_track_has_no_gaps(void **state)
{
    Rig *rig = *state;
    build(rig, "2311", 0, "1", false);
    aim(rig, 2, 0, 0);
    rig_store(rig, OUT_AT, "0002000001000E7A 0002000001000E7B");
    assert_int_equal(RUN(rig, 0x19B, SEEK, FIND_ID, {0x1D, OUT_AT, SLI, 8}).unit, DONE);
    assert_checked(rig, 0x19B, RUN(rig, 0x19B, SEEK, FIND_ID, {0x1D, OUT_AT + 8, SLI, 8}), CHECKED, "0040");
    Csw csw = RUN(rig, 0x19B, SEEK, FIND_ID, {0x11, OUT_AT + 8, 0, 50});
    assert_int_equal(csw.unit << 8 | csw.channel, DONE << 8);
}

static void a_ready_module_is_announced_at_each_address(void **state)
{
    Rig *rig = *state;
    build(rig, "2311", 0, "1", false);
    rig_input(rig, "unit", "161", "attention");
    assert_int_equal(rig_await(rig, 0x161).unit, STATUS_DEVICE_END);
    assert_int_equal(rig_await(rig, 0x19B).unit, STATUS_DEVICE_END);
    assert_int_equal(rig_await(rig, 0x19C).unit, STATUS_DEVICE_END);

    rig_start(rig, 0x19B, CCWS({0x1A, IN_AT, 0, 5}));
    rig_input(rig, "detach", "161");
    assert_checked(rig, 0x19B, rig_await(rig, 0x19B), CHECKED, "40");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(volumes_lie_where_figure_57_has_them),
        RIG_TEST(only_dummy_addresses_are_taken),
        RIG_TEST(buffers_come_from_the_top_of_storage),
        RIG_TEST(strict_excludes_block_multiplexing),
        RIG_TEST(an_emulated_track_is_a_record_of_the_module),
        RIG_TEST(the_feature_has_its_own_sense),
        RIG_TEST(an_emulated_track_has_no_gaps),
        RIG_TEST(a_ready_module_is_announced_at_each_address),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
