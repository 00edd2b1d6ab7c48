/* Binary synchronous control, against the manual. The block checks were worked out apart from the engine. */
#include "support/line_bench.h"

#define IMAGE "'type': 'bsc', 'framing': 'line-image'"
#define HERCULES "'type': 'bsc'"

static void writes_add_pads_syns_and_checks(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, IMAGE, "");
    assert_int_equal(bench_output(rig, WRITE, "37"), STATUS_DONE);
    far_heard(rig, "55 3232 37 FF");
    rig_store(rig, RIG_DATA, "02 27F5C3C8C9 03 C1C2");
    Csw csw = rig_execute(rig, LINE, CCWS({WRITE, RIG_DATA, 0, 9}));
    far_heard(rig, "55 3232 02 27F5C3C8C9 03 2129 FF");
    assert_int_equal(csw.count, 2);
    assert_int_equal(csw.channel, CHANNEL_INCORRECT_LENGTH);
    bench_output(rig, WRITE, "02 C1C2 1F C3C4 03");
    far_heard(rig, "55 3232 02 C1C2 1F 4154 C3C4 03 E2FD FF");
    bench_output(rig, WRITE, "01 6CD9 02 C1 03");
    far_heard(rig, "55 3232 01 6CD9 02 C1 03 1B04 FF");
}

static void reads_end_as_the_manual_says(void **state)
{
    static const struct {
        const char *line, *stored;
        uint8_t status;
    } cases[] = {
        {"AA 3232 1070 FF", "1070", STATUS_DONE},
        {"3232 107C FF", "107C", STATUS_DONE},
        {"3232 3D FF", "3D", STATUS_DONE},
        {"3232 6060 2D FF", "60602D", STATUS_DONE},
        {"3232 37 FF", "37", EXCEPTION},
        {"3232 02 27F5 3232 C3C8C9 03 2129 FF", "0227F5C3C8C903", STATUS_DONE},
        {"3232 02 C1 26 D04A FF", "02C126", STATUS_DONE},
        {"3232 02 C1 37 2D FF", "02C1372D", STATUS_DONE},
        {"3232 1002 C1 1010 1032 0332 1003 9C70 FF", "1002 C1100332 1003", STATUS_DONE},
        {"3232 1002 C1 101F 1058 3232 1002 C2 1003 B461 FF", "1002C1101F 1002C21003", STATUS_DONE},
    };
    Rig *rig = *state;
    bench_connect(rig, IMAGE, "");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_read(rig, bench_read(rig, cases[i].line), cases[i].status, cases[i].stored);
}

static void error_index_bytes_show_the_bad_record(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, IMAGE, "");
    assert_read(rig, bench_read(rig, "3232 02 C1C2 1F 0000 C3C4 03 E2FD FF"), CHECK, "02C1C21FC3C403");
    assert_unit_check(rig, CHECK, "08");
    assert_int_equal(bench_output(rig, SET_MODE, "40"), STATUS_DONE);
    assert_read(rig, bench_read(rig, "3232 02 C1C2 1F 0000 C3C4 03 E2FD FF"), CHECK, "02C1C21F08 C3C40300");
    bench_start(rig, READ);
    far_sends(rig, "3232 02 C1 03 1191 FF");
    rig_input(rig, "unit", "030", "fault", "overrun");
    assert_read(rig, rig_await(rig, LINE), CHECK, "C10304");
    assert_unit_check(rig, CHECK, "04");
}

static void transparent_text_takes_two_writes(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, IMAGE, "");
    assert_int_equal(bench_output(rig, WRITE, "1002 C1 10 03 32"), STATUS_DONE);
    assert_unit_check(rig, bench_command(rig, READ), "80");
    assert_int_equal(bench_command(rig, COMMAND_NO_OPERATION), STATUS_DONE);
    rig_save_and_restore(rig);
    bench_output(rig, WRITE, "1003");
    far_heard(rig, "1003 9C70 FF");

    bench_output(rig, WRITE, "1002 C1");
    bench_output(rig, WRITE, "101F 1002 C2");
    bench_output(rig, WRITE, "1003");
    far_heard(rig, "55 3232 1002 C1 101F 1058 1002 C2 1003 B461 FF");

    bench_output(rig, WRITE, "1002 C1");
    rig_run_for(rig, SECONDS(3.1));
    assert_unit_check(rig, bench_output(rig, WRITE, "1003"), "01");
    assert_int_equal(bench_output(rig, WRITE, "37"), STATUS_DONE);
}

static void ascii_has_parity_and_an_lrc(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, IMAGE, "");
    bench_output(rig, SET_LINE_MODE, "08 02");
    bench_output(rig, WRITE, "02 41 43 03");
    far_heard(rig, "55 1616 02 C1 43 83 01 FF");
    assert_read(rig, bench_read(rig, "1616 02 C1 43 83 01 FF"), STATUS_DONE, "02414303");
    assert_read(rig, bench_read(rig, "1616 10 31 FF"), STATUS_DONE, "1031");
    assert_unit_check(rig, bench_read(rig, "1616 02 41 43 83 01 FF").unit, "08");
}

static MachineTime time_to_write(Rig *rig, uint16_t length)
{
    MachineTime before = machine_time(rig->machine);
    rig_store(rig, RIG_DATA, "02");
    rig_execute(rig, LINE, CCWS({WRITE, RIG_DATA, 0, length}));
    return machine_time(rig->machine) - before;
}

static void speed_sets_the_pace_and_syn_comes_each_second(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, IMAGE ", 'speed': 2400", "'permanent-request-to-send': true");
    assert_in_range(time_to_write(rig, 296), MILLISECONDS(999), MILLISECONDS(1001));
    bench_output(rig, SET_LINE_MODE, "00 80");
    assert_in_range(time_to_write(rig, 146), MILLISECONDS(999), MILLISECONDS(1001));

    bench_connect(rig, IMAGE ", 'speed': 1200", "");
    bench_output(rig, SET_LINE_MODE, "10");
    assert_true(bench_view(rig).speed == 600);
    time_to_write(rig, 200);
    const GByteArray *sent = bench_port(rig, "030.peer")->outgoing;
    assert_memory_equal(sent->data, "\x55\x55\x55\x32\x32\x02", 6);
    assert_int_equal(sent->len, 5 + 200 + 2 + 1);
}

static void reads_time_out_by_both_clocks(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, IMAGE, "");
    bench_start(rig, READ);
    rig_run_for(rig, SECONDS(60));
    assert_true(bench_busy(rig));
    rig_input(rig, "port", "030", "timeout");
    assert_unit_check(rig, rig_await(rig, LINE).unit, "01");

    bench_build(rig, "'type': 'bsc'");
    bench_command(rig, ENABLE);
    MachineTime before = machine_time(rig->machine);
    assert_int_equal(bench_command(rig, READ), CHECK);
    assert_in_range(machine_time(rig->machine) - before, SECONDS(3), SECONDS(3.001));
}

static void long_text_needs_syn_within_three_seconds(void **state)
{
    Rig *rig = *state;
    g_autofree char *text = g_strnfill(4000, '4');
    g_autofree char *image = g_strconcat("3232 02", text, "2D FF", NULL);
    bench_connect(rig, IMAGE, "");
    bench_start(rig, READ);
    far_sends(rig, image);
    bench_wait(rig, SECONDS(3.1));
    assert_unit_check(rig, rig_await(rig, LINE).unit, "01");

    g_autofree char *bare = g_strconcat("02", text, "03", NULL);
    bench_connect(rig, HERCULES, "");
    bench_start(rig, READ);
    far_sends(rig, bare);
    bench_wait(rig, SECONDS(3.1));
    assert_read(rig, rig_await(rig, LINE), STATUS_DONE, bare);
}

static void data_is_lost_without_a_read(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, IMAGE, "");
    far_sends(rig, "3232 02 27F5C3C8C9 03 2129 FF");
    assert_read(rig, rig_execute(rig, LINE, CCWS({PREPARE, 0, CCW_CHAIN_COMMAND, 1}, {READ, AREA, SLI, AREA_SIZE})),
                STATUS_DONE, "0227F5C3C8C903");

    far_sends(rig, "3232 02 27F5C3C8C9 03 2129 FF");
    assert_unit_check(rig, rig_execute(rig, LINE, CCWS({READ, AREA, SLI, 2})).unit, "02");
    assert_int_equal(bench_output(rig, WRITE, "3D"), EXCEPTION);
    assert_int_equal(bench_command(rig, PREPARE), STATUS_DONE);
    rig_run_for(rig, MILLISECONDS(4));
    bench_start(rig, READ);
    assert_unit_check(rig, rig_await(rig, LINE).unit, "02");
    far_heard(rig, "");
}

static void start_polling(Rig *rig)
{
    rig_store(rig, RIG_DATA, "40407F7F2D F1 C1C17F7F2D F2 37");
    rig_start(rig, LINE,
              CCWS({POLL, RIG_DATA, CHAIN, 13}, {COMMAND_NO_OPERATION, 0, SLI, 1}, {READ, AREA, SLI, AREA_SIZE}));
}

static void auto_poll_goes_through_its_list(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, IMAGE, "");
    start_polling(rig);
    far_sends(rig, "3232 37 FF 3232 37 FF");
    Csw csw = rig_await(rig, LINE);
    assert_int_equal(csw.unit, STATUS_DONE);
    assert_int_equal(csw.ccw_address, RIG_CCWS + 16);
    far_heard(rig, "55 3232 40407F7F2D FF 55 3232 C1C17F7F2D FF 55 3232 37 FF");

    start_polling(rig);
    far_sends(rig, "3232 37 FF 3232 02 C1 03 1191 FF");
    assert_read(rig, rig_await(rig, LINE), STATUS_DONE, "F2 02C103");

    start_polling(rig);
    bench_wait(rig, SECONDS(3.1));
    assert_read(rig, rig_await(rig, LINE), CHECK, "F1");
    assert_unit_check(rig, CHECK, "01");
}

static void start_polling_clusters(Rig *rig)
{
    bench_build(rig, "'type': 'bsc', 'stations': [{'type': '3271'}, {'type': '3271'}]");
    bench_command(rig, ENABLE);
    rig_store(rig, RIG_DATA, "40407F7F2D F1 C1C17F7F2D F2 37");
    rig_start(rig, LINE, CCWS({POLL, RIG_DATA, CHAIN, 13}, {TIC, RIG_CCWS, 0, 1}, {READ, AREA, SLI, AREA_SIZE}));
    rig_input(rig, "type", "030.1.0", "HI");
    rig_input(rig, "key", "030.1.0", "ENTER");
}

static void a_state_saved_in_mid_poll_resumes_exactly(void **state)
{
    Rig *rig = *state;
    start_polling_clusters(rig);
    rig_run_for(rig, MILLISECONDS(300));
    g_autofree char *expected = machine_digest(rig->machine);
    assert_false(bench_busy(rig));

    start_polling_clusters(rig);
    for (int step = 0; step < 60; step++) {
        rig_run_for(rig, MILLISECONDS(5));
        rig_save_and_restore(rig);
    }
    g_autofree char *found = machine_digest(rig->machine);
    assert_string_equal(found, expected);
}

static void start_address_prepare(Rig *rig)
{
    rig_start(rig, LINE,
              CCWS({ADDRESS_PREPARE, 0, CHAIN, 1}, {READ, AREA, SLI, AREA_SIZE}, {READ, AREA, SLI, AREA_SIZE}));
}

static void address_prepare_finds_its_own_address(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, IMAGE, "");
    bench_output(rig, SET_LINE_MODE, "08 00 C2");
    start_address_prepare(rig);
    far_sends(rig, "3232 C1C2 2D FF  3232 E2E240 2D FF");
    Csw csw = rig_await(rig, LINE);
    assert_read(rig, csw, STATUS_DONE, "E2E2402D");
    assert_int_equal(csw.ccw_address, RIG_CCWS + 16);

    /* After text, or three seconds of silence, only EOT makes it listen again. */
    start_address_prepare(rig);
    far_sends(rig, "3232 02 C1 03 1191 FF  3232 C2C2 2D FF");
    rig_run_for(rig, SECONDS(1));
    far_sends(rig, "3232 37 FF");
    bench_wait(rig, SECONDS(4));
    far_sends(rig, "3232 C2C2 2D FF");
    rig_run_for(rig, SECONDS(1));
    assert_true(bench_busy(rig));
    far_sends(rig, "3232 37 FF 3232 C2C2C1 2D FF");
    csw = rig_await(rig, LINE);
    assert_read(rig, csw, STATUS_DONE, "C2C2C12D");
    assert_int_equal(csw.ccw_address, RIG_CCWS + 24);
}

static uint8_t halted_after(Rig *rig, uint8_t command, MachineTime time)
{
    bench_start(rig, command);
    rig_run_for(rig, time);
    rig_io(rig, IO_HALT, LINE);
    return rig_await(rig, LINE).unit;
}

static void every_operation_can_be_halted(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, IMAGE, "");
    assert_unit_check(rig, halted_after(rig, READ, SECONDS(1)), "02");
    assert_int_equal(halted_after(rig, PREPARE, SECONDS(10)), EXCEPTION);
    assert_int_equal(halted_after(rig, ADDRESS_PREPARE, SECONDS(10)), EXCEPTION);
    assert_int_equal(halted_after(rig, WRITE, MILLISECONDS(1)), EXCEPTION);
    assert_int_equal(halted_after(rig, WRITE, SECONDS(1)), STATUS_DONE);
    rig_store(rig, AREA, "40402D01");
    assert_int_equal(halted_after(rig, POLL, SECONDS(1)), STATUS_DONE);
    assert_int_equal(halted_after(rig, DISABLE, MILLISECONDS(500)), EXCEPTION);
    assert_int_equal(halted_after(rig, DIAL, MILLISECONDS(500)), EXCEPTION);
    assert_int_equal(halted_after(rig, ENABLE, SECONDS(100)), EXCEPTION);
    assert_unit_check(rig, bench_command(rig, READ), "80");
}

static void the_hercules_framing_is_bare(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, HERCULES, "");
    bench_output(rig, WRITE, "3232 37 6060 2D");
    bench_output(rig, WRITE, "02 C1C2 03");
    bench_output(rig, WRITE, "1002 C1 10 C2");
    bench_output(rig, WRITE, "1003");
    far_heard(rig, "37 6060 2D 02C1C203 1002 C1 1010 C2 1003");

    bench_start(rig, READ);
    far_sends(rig, "3232 1002 C1 10");
    rig_run_for(rig, SECONDS(1));
    rig_save_and_restore(rig);
    far_sends(rig, "10 C2 1003 37");
    assert_read(rig, rig_await(rig, LINE), STATUS_DONE, "1002 C110C2 1003");
    bench_start(rig, READ);
    assert_read(rig, rig_await(rig, LINE), EXCEPTION, "37");

    bench_start(rig, READ);
    far_sends(rig, "3232 C2C2");
    rig_run_for(rig, MILLISECONDS(200));
    rig_input(rig, "port", "030.peer", "timeout");
    assert_read(rig, rig_await(rig, LINE), STATUS_DONE, "C2C22D");
}

static void blocks_are_spoiled_as_asked(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, IMAGE, "");
    rig_input(rig, "unit", "030", "spoil", "out");
    bench_output(rig, WRITE, "02 27F5C3C8C9 03");
    bench_output(rig, WRITE, "02 27F5C3C8C9 03");
    far_heard(rig, "55 3232 0227F5C3C8C903 2128 FF 55 3232 0227F5C3C8C903 2129 FF");
    rig_input(rig, "unit", "030", "spoil", "in", "3");
    for (int block = 1; block <= 9; block++)
        assert_int_equal(bench_read(rig, "3232 02 C1 03 1191 FF").unit, block % 3 ? STATUS_DONE : CHECK);
    assert_int_equal(bench_view(rig).spoilers[LINE_IN].spoiled, 3);
    bench_read(rig, "3232 1061 FF");
    assert_contains(bench_trace(rig), "out STX 27 \"5CHI\" ETX BAD-CHECK\n");
    assert_contains(bench_trace(rig), "in  STX \"A\" ETX check\n");
    assert_contains(bench_trace(rig), "--  Unit check: data check\n");
    assert_contains(bench_trace(rig), "in  ACK1\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(writes_add_pads_syns_and_checks),
        RIG_TEST(reads_end_as_the_manual_says),
        RIG_TEST(error_index_bytes_show_the_bad_record),
        RIG_TEST(transparent_text_takes_two_writes),
        RIG_TEST(ascii_has_parity_and_an_lrc),
        RIG_TEST(speed_sets_the_pace_and_syn_comes_each_second),
        RIG_TEST(reads_time_out_by_both_clocks),
        RIG_TEST(long_text_needs_syn_within_three_seconds),
        RIG_TEST(data_is_lost_without_a_read),
        RIG_TEST(auto_poll_goes_through_its_list),
        RIG_TEST(a_state_saved_in_mid_poll_resumes_exactly),
        RIG_TEST(address_prepare_finds_its_own_address),
        RIG_TEST(every_operation_can_be_halted),
        RIG_TEST(the_hercules_framing_is_bare),
        RIG_TEST(blocks_are_spoiled_as_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
