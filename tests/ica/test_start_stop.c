/* The start/stop procedures, against the manual. The codes are from its Appendix A. */
#include "support/line_bench.h"

#define LINE_WITH(procedure) "'type': 'start-stop', 'procedure': '" procedure "'"

typedef struct {
    const char *line, *stored;
    uint8_t status;
    const char *sense;
} ReadCase;

static void check_reads(Rig *rig, const ReadCase *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        assert_read(rig, bench_read(rig, cases[i].line), cases[i].status, cases[i].stored);
        assert_string_equal(rig_sense(rig, LINE, 1), cases[i].sense ? cases[i].sense : "00");
    }
}
#define CHECK_READS(rig, ...) \
    check_reads((rig), (const ReadCase[]){__VA_ARGS__}, G_N_ELEMENTS(((const ReadCase[]){__VA_ARGS__})))

static void each_procedure_has_its_own_commands(void **state)
{
    static const struct {
        const char *members;
        uint8_t rejected[6];
    } cases[] = {
        {"'type': 'bsc'", {INHIBIT, SEND_BREAK, 0x05}},
        {LINE_WITH("ibm-1"), {ADDRESS_PREPARE, SET_MODE, 0x05}},
        {LINE_WITH("ibm-2"), {DIAL, SEND_BREAK, ADDRESS_PREPARE}},
        {LINE_WITH("telegraph-1"), {DIAL, POLL}},
        {LINE_WITH("telegraph-2"), {POLL}},
        {LINE_WITH("world-trade"), {DIAL, POLL}},
        {LINE_WITH("2848"), {DIAL, POLL, SEND_BREAK}},
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        bench_build(rig, cases[i].members);
        for (const uint8_t *command = cases[i].rejected; *command; command++)
            assert_unit_check(rig, bench_command(rig, *command), "80");
        for (uint8_t sad = 0x13; sad <= 0x1F; sad += 4)
            assert_int_equal(bench_command(rig, sad), STATUS_DONE);
        assert_unit_check(rig, bench_command(rig, READ), i == 0 ? "80" : "40");
        assert_int_equal(bench_command(rig, ENABLE | 0xC0), STATUS_DONE);
        assert_int_equal(bench_command(rig, WRITE), STATUS_DONE);
    }
}

static void type_1_writes_shift_and_check(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, LINE_WITH("ibm-1"), "");
    /* The LRC is of 62 1C 64 7C 67 3D, with odd parity. */
    assert_int_equal(bench_output(rig, WRITE, "DF 16 62 E4 67 3D 62"), STATUS_DONE);
    far_heard(rig, "16 62 1C64 7C67 3D 3D");
    bench_output(rig, WRITE, "62 3D");
    far_heard(rig, "62 3D 5E");
    CHECK_READS(rig, {"76", "76", STATUS_DONE}, {"40", "40", CHECK, "08"});
    bench_output(rig, WRITE, "1F E2 0B");
    far_heard(rig, "1F 62 0B");
}

static void type_1_reads(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, LINE_WITH("ibm-1"), "");
    CHECK_READS(rig, {"40", "40", EXCEPTION}, {"76", "76", STATUS_DONE},
                {"16 62 1C64 7C67 3D 3D", "16 62 E4 67 3D", STATUS_DONE},
                {"40 76 16 5E 7F 3D 3D", "40 76 16 3D", STATUS_DONE}, {"62 3D 01", "62 3D", CHECK, "08"},
                {"63 3D 5E", "63 3D", CHECK, "08"}, {"62 1F", "62 1F", EXCEPTION});
    bench_output(rig, SET_LINE_MODE, "10");
    CHECK_READS(rig, {"16 62 1F", "16 62 1F", STATUS_DONE});
}

static void type_2_has_no_shift_or_check(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, LINE_WITH("ibm-2"), "");
    bench_output(rig, WRITE, "16 E2 3D 62");
    far_heard(rig, "16 62 3D");
    CHECK_READS(rig, {"16 62 7F 3D", "16 62 3D", STATUS_DONE}, {"1F", "1F", EXCEPTION});
}

static void start_polling(Rig *rig, const char *list, uint16_t length)
{
    rig_store(rig, RIG_DATA, list);
    rig_start(rig, LINE,
              CCWS({POLL, RIG_DATA, CHAIN, length}, {COMMAND_NO_OPERATION, 0, SLI, 1}, {READ, AREA, SLI, AREA_SIZE}));
    rig_run_for(rig, MILLISECONDS(500));
}

static void auto_poll(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, LINE_WITH("ibm-1"), "");
    start_polling(rig, "620B01 640B02", 6);
    far_sends(rig, "40");
    rig_run_for(rig, MILLISECONDS(500));
    far_heard(rig, "620B 640B");
    rig_save_and_restore(rig);
    far_sends(rig, "16 62 3D 5E");
    assert_read(rig, rig_await(rig, LINE), STATUS_DONE, "02 62 3D");

    start_polling(rig, "1F 620B01", 4);
    far_sends(rig, "40");
    assert_int_equal(rig_await(rig, LINE).ccw_address, RIG_CCWS + 16);
    start_polling(rig, "620B01", 3);
    far_sends(rig, "62");
    assert_unit_check(rig, rig_await(rig, LINE).unit, "08");
    start_polling(rig, "620B01", 3);
    bench_wait(rig, SECONDS(3));
    assert_unit_check(rig, rig_await(rig, LINE).unit, "01");

    bench_connect(rig, LINE_WITH("ibm-2"), "");
    start_polling(rig, "6201 6402", 4);
    far_sends(rig, "16 64 3D");
    assert_read(rig, rig_await(rig, LINE), STATUS_DONE, "01 64 3D");
    far_heard(rig, "62");
}

static void assert_times_out_after(Rig *rig, MachineTime time)
{
    bench_wait(rig, time - MILLISECONDS(200));
    assert_true(bench_busy(rig));
    bench_wait(rig, MILLISECONDS(400));
    rig_input(rig, "port", "030", "timeout");
    rig_run_for(rig, MILLISECONDS(1));
    assert_false(bench_busy(rig));
    assert_unit_check(rig, rig_await(rig, LINE).unit, "01");
}

static void time_outs(void **state)
{
    static const struct {
        const char *members;
        int first;
    } cases[] = {
        {LINE_WITH("ibm-1"), 3},        {LINE_WITH("ibm-2"), 3},        {LINE_WITH("telegraph-1"), 3},
        {LINE_WITH("telegraph-2"), 28}, {LINE_WITH("world-trade"), 28}, {LINE_WITH("2848"), 3},
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        bench_connect(rig, cases[i].members, "");
        bench_start(rig, READ);
        assert_times_out_after(rig, SECONDS(cases[i].first));
        bench_start(rig, READ);
        far_sends(rig, strstr(cases[i].members, "2848") ? "41" : "01");
        assert_times_out_after(rig, SECONDS(28));
        bench_start(rig, INHIBIT);
        far_sends(rig, strstr(cases[i].members, "2848") ? "41" : "01");
        bench_wait(rig, SECONDS(100));
        assert_true(bench_busy(rig));
        rig_io(rig, IO_HALT, LINE);
        assert_unit_check(rig, rig_await(rig, LINE).unit, "02");
    }
}

static void prepare_and_lost_data(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, LINE_WITH("ibm-1"), "");
    rig_start(rig, LINE, CCWS({PREPARE, 0, CHAIN, 1}, {READ, AREA, SLI, AREA_SIZE}));
    far_sends(rig, "16 40 1F");
    assert_read(rig, rig_await(rig, LINE), EXCEPTION, "40 1F");

    far_sends(rig, "16 62 64 67 1F");
    rig_run_for(rig, MILLISECONDS(200));
    assert_int_equal(rig_execute(rig, LINE, CCWS({READ, AREA, SLI, 1})).unit, CHECK);
    assert_int_equal(bench_output(rig, WRITE, "1F"), EXCEPTION);
    assert_string_equal(rig_fetch(rig, AREA, 1), "64");

    rig_run_for(rig, SECONDS(1));
    bench_start(rig, PREPARE);
    rig_io(rig, IO_HALT, LINE);
    assert_int_equal(rig_await(rig, LINE).unit, EXCEPTION);
    rig_input(rig, "unit", "030", "fault", "open-line");
    bench_start(rig, PREPARE);
    assert_times_out_after(rig, SECONDS(28));
}

static void break_needs_read_interruption(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, LINE_WITH("ibm-1") ", 'speed': 134.5", "");
    bench_output(rig, SET_LINE_MODE, "80");
    assert_unit_check(rig, bench_output(rig, SEND_BREAK, "0000000000"), "80");
    bench_output(rig, SET_LINE_MODE, "88");
    MachineTime before = machine_time(rig->machine);
    assert_int_equal(bench_output(rig, SEND_BREAK, "0000000000"), STATUS_DONE);
    assert_in_range(machine_time(rig->machine) - before, MILLISECONDS(334), MILLISECONDS(336));
    far_heard(rig, "");
}

static void telegraph_type_1(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, LINE_WITH("telegraph-1"), "");
    bench_output(rig, WRITE, "18 3D 24 39 13 3B");
    far_heard(rig, "18 1B 1D 04 19 1F 13 1B 1B");
    CHECK_READS(rig, {"1F 0F", "0F", STATUS_DONE}, {"07", "07", STATUS_DONE},
                {"02 0F 1B 1D 04 05 1D 05 1F", "02 0F 3D 24 25 3D", EXCEPTION});
    bench_output(rig, SET_LINE_MODE, "10");
    bench_output(rig, WRITE, "3D 24 18");
    far_heard(rig, "1B 1D 04 18");
    CHECK_READS(rig, {"1B 1D 04 1D 1B 05 1F", "3D 04 1D", EXCEPTION});

    far_sends(rig, "18");
    rig_run_for(rig, SECONDS(1));
    assert_int_equal(bench_output(rig, WRITE, "18"), EXCEPTION);
    bench_start(rig, WRITE);
    far_sends(rig, "18");
    assert_unit_check(rig, rig_await(rig, LINE).unit, "08");
    rig_input(rig, "unit", "030", "spoil", "in");
    CHECK_READS(rig, {"1F 0F", "0F", CHECK, "08"});
}

static void telegraph_type_2(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, LINE_WITH("telegraph-2"), "");
    bench_output(rig, WRITE, "12 C9 21 FF 93");
    far_heard(rig, "12 C9 21 FF 93");
    CHECK_READS(rig, {"12 93 FF B1 C9", "12 93 B1 C9", STATUS_DONE}, {"88", "88", STATUS_DONE},
                {"89", "89", STATUS_DONE}, {"A0", "A0", STATUS_DONE}, {"60", "60", STATUS_DONE},
                {"12 21", "12 21", EXCEPTION});
}

static void world_trade(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, LINE_WITH("world-trade"), "");
    CHECK_READS(rig, {"0B 05 1B 0B", "0B 05 2B", STATUS_DONE}, {"1F 18 1B 05 1F", "18 25", EXCEPTION},
                {"06 06 06 18 06 06 06 06", "06 06 06 18 06 06 06 06", STATUS_DONE});
    bench_output(rig, SET_LINE_MODE, "08 16 12");
    CHECK_READS(rig, {"1B 0B 1B 16", "2B 36", STATUS_DONE}, {"1B 12 1F", "32", EXCEPTION});
}

static void the_2848_control_stores_ascii_8(void **state)
{
    Rig *rig = *state;
    bench_connect(rig, LINE_WITH("2848"), "");
    bench_output(rig, WRITE, "02 0404 50 FF");
    far_heard(rig, "82 8484 30 FF");
    CHECK_READS(rig, {"84", "04", EXCEPTION}, {"06", "06", STATUS_DONE}, {"95", "15", EXCEPTION},
                {"82 41 C3 03 81", "02 A1 A3 03", STATUS_DONE}, {"82 41 C3 03 00", "02 A1 A3 03", CHECK, "08"});
    bench_output(rig, WRITE, "02 A1 A3 03 A1");
    far_heard(rig, "82 41 C3 03 81");
    CHECK_READS(rig, {"95", "15", CHECK, "08"});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(each_procedure_has_its_own_commands),
        RIG_TEST(type_1_writes_shift_and_check),
        RIG_TEST(type_1_reads),
        RIG_TEST(type_2_has_no_shift_or_check),
        RIG_TEST(auto_poll),
        RIG_TEST(time_outs),
        RIG_TEST(prepare_and_lost_data),
        RIG_TEST(break_needs_read_interruption),
        RIG_TEST(telegraph_type_1),
        RIG_TEST(telegraph_type_2),
        RIG_TEST(world_trade),
        RIG_TEST(the_2848_control_stores_ascii_8),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
