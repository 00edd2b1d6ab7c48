#include "tape/bench.h"

static DeviceView view_unit(Rig *rig)
{
    DeviceView view = {.progress = -1};
    Device *device = device_at(machine_installation(rig->machine), TAPE);
    device->class->view(device, &view);
    return view;
}

static void a_new_tape_is_written_and_an_old_one_protected(void **state)
{
    Rig *rig = *state;
    build_unit(rig, false, "'type': '3410'");
    rig_input(rig, "mount", "280", rig_path(rig, "new.tap"));
    assert_int_equal(rig_await(rig, TAPE).unit, STATUS_DEVICE_END);
    assert_int_equal(write_block(rig, "C1C2"), DONE);
    assert_file(rig_path(rig, "new.tap"), "02000000C1C202000000");
    assert_contains(rig_input_refusal(rig, WORDS("mount", "281", rig_path(rig, "new.tap"))), "already mounted");
    rig_save_and_restore(rig);
    rig_input(rig, "mount", "280", rig_path(rig, "new.tap"));
    assert_int_equal(write_block(rig, "D1"), CHECK);
    assert_string_equal(rig_sense(rig, TAPE, 2), "804A");
    assert_next_block(rig, DONE, "C1C2");
}

static void a_ring_never_lets_a_read_only_file_change(void **state)
{
    Rig *rig = *state;
    build_unit(rig, false, "'type': '3410'");
    rig_input(rig, "mount", "280", rig_path(rig, "blank.aws"), "read-only");
    rig_input(rig, "unit", "280", "ring");
    assert_int_equal(write_block(rig, "C1"), DONE);
    assert_string_equal(view_unit(rig).detail, "blank.aws · record 1 of 1 · keep");
    assert_file(rig_path(rig, "blank.aws"), "");
    rig_input(rig, "unit", "280", "ring", "off");
    assert_int_equal(command(rig, MARK), CHECK);
    assert_contains(rig_input_refusal(rig, WORDS("unit", "281", "ring")), "no tape");
}

static void changes_outlast_unloading_and_saving(void **state)
{
    Rig *rig = *state;
    build_unit(rig, false, "'type': '2400'");
    write_block(rig, "C1");
    assert_int_equal(command(rig, UNLOAD), DONE | CHECK | STATUS_CONTROL_UNIT_END);
    assert_int_equal(command(rig, READ), CHECK);
    rig_save_and_restore(rig);
    assert_true(view_unit(rig).unexported && view_unit(rig).needs_operator);
    Device *unit = device_at(machine_installation(rig->machine), TAPE);
    assert_true(unit->class->export(unit, rig_path(rig, "copy.het"), NULL));
    assert_false(view_unit(rig).unexported);
    rig_input(rig, "unit", "280", "rewind");
    assert_next_block(rig, DONE, "C1");
    rig_input(rig, "mount", "280", rig_path(rig, "copy.het"));
    assert_next_block(rig, DONE, "C1");
}

static void an_unloaded_reel_can_go_on_another_unit(void **state)
{
    Rig *rig = *state;
    build_unit(rig, false, "'type': '3420'");
    rig_input(rig, "mount", "280", rig_path(rig, "new.aws"));
    rig_input(rig, "unit", "280", "unload");
    rig_input(rig, "mount", "281", rig_path(rig, "new.aws"));
    assert_contains(rig_input_refusal(rig, WORDS("unit", "280", "rewind")), "already mounted");
}

static void unmounting_a_moving_tape_ends_its_command(void **state)
{
    Rig *rig = *state;
    build_unit(rig, false, "'type': '3410'");
    rig_start(rig, TAPE, CCWS({WRITE, RIG_DATA, 0, 20000}));
    rig_run_for(rig, MILLISECONDS(100));
    rig_input(rig, "unmount", "280");
    assert_int_equal(rig_await(rig, TAPE).unit, DONE | CHECK);
    assert_string_equal(rig_sense(rig, TAPE, 1), "50");
}

static void bad_blocks_and_damage_give_data_checks(void **state)
{
    Rig *rig = *state;
    build_unit(rig, false, "'type': '3410'");
    rig_input(rig, "mount", "280", rig_write(rig, "bad.tap", "\x02\0\0\x80\xC1\xC2\x02\0\0\x80\x50\0\0\0\xC3", 15));
    assert_next_block(rig, DONE | CHECK, "C1C2");
    assert_string_equal(rig_sense(rig, TAPE, 4), "08C20084");
    assert_next_block(rig, DONE | CHECK, "");
    assert_string_equal(rig_sense(rig, TAPE, 1), "08");
    assert_contains(rig_input_refusal(rig, WORDS("mount", "280", rig_write_text(rig, "text", "Dear Sir"))), "offset 0");
    assert_true(view_unit(rig).ready);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_new_tape_is_written_and_an_old_one_protected), RIG_TEST(a_ring_never_lets_a_read_only_file_change),
        RIG_TEST(changes_outlast_unloading_and_saving),           RIG_TEST(an_unloaded_reel_can_go_on_another_unit),
        RIG_TEST(unmounting_a_moving_tape_ends_its_command),      RIG_TEST(bad_blocks_and_damage_give_data_checks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
