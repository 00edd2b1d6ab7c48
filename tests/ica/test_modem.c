/* Calls, faults and inline tests. */
#include "support/line_bench.h"

static void set_fault(Rig *rig, const char *name)
{
    rig_input(rig, "unit", "030", "fault", name);
}

static void enable_waits_for_a_call(void **state)
{
    Rig *rig = *state;
    bench_build(rig, "'type': 'bsc', 'listen': 1");
    rig_store(rig, RIG_DATA, "40");
    rig_start(rig, LINE, CCWS({DISABLE, 0, CHAIN, 1}, {SET_MODE, RIG_DATA, CHAIN, 1}, {ENABLE, 0, SLI, 1}));
    rig_run_for(rig, SECONDS(600));
    assert_true(bench_busy(rig));
    rig_input(rig, "port", "030.peer", "open");
    assert_int_equal(rig_await(rig, LINE).unit, STATUS_DONE);

    bench_start(rig, READ);
    far_sends(rig, "1037");
    rig_input(rig, "port", "030.peer", "close");
    assert_read(rig, rig_await(rig, LINE), STATUS_DONE, "1037");
    bench_start(rig, PREPARE);
    assert_unit_check(rig, rig_await(rig, LINE).unit, "40");

    /* The next caller is answered only after the line has been disabled and enabled. */
    rig_input(rig, "port", "030.peer", "open");
    assert_unit_check(rig, bench_command(rig, WRITE), "40");
    assert_unit_check(rig, bench_command(rig, ENABLE), "40");
    bench_command(rig, DISABLE);
    assert_int_equal(bench_command(rig, ENABLE), STATUS_DONE);
    bench_command(rig, DISABLE);
    assert_true(bench_port(rig, "030.peer")->hang_up);
}

static void dialling(void **state)
{
    Rig *rig = *state;
    bench_build(rig, "'type': 'bsc', 'number': '551', 'modes': {'switched': true}, 'stations': [{'type': '2780'}]");
    assert_unit_check(rig, bench_output(rig, DIAL, "F5F5F2"), "01");
    assert_int_equal(bench_output(rig, DIAL, "F5 05 F1 0C"), STATUS_DONE);
    assert_read(rig, bench_exchange(rig, "2D"), STATUS_DONE, "1070");
    assert_unit_check(rig, bench_output(rig, DIAL, "F5F5F1"), "80");
    bench_command(rig, DISABLE);

    bench_start(rig, DIAL);
    rig_input(rig, "unit", "030", "call");
    assert_unit_check(rig, rig_await(rig, LINE).unit, "02");
    assert_unit_check(rig, bench_output(rig, DIAL, "F5F5F1"), "40");
    rig_input(rig, "unit", "030", "hang-up");
    set_fault(rig, "call-unit-off");
    assert_int_equal(bench_output(rig, DIAL, "F5F5F1"), STATUS_UNIT_CHECK);

    bench_build(rig, "'type': 'bsc', 'auto-call': false");
    assert_unit_check(rig, bench_output(rig, DIAL, "F1"), "80");
    bench_build(rig, "'type': 'start-stop', 'procedure': 'telegraph-2'");
    assert_int_equal(bench_output(rig, DIAL, "F1"), EXCEPTION);
}

static void a_socket_is_called_only_when_the_program_wants_it(void **state)
{
    Rig *rig = *state;
    bench_build(rig, "'type': 'bsc', 'connect': 1");
    Port *port = bench_port(rig, "030.peer");
    assert_false(port->class->ready(port));
    rig_start(rig, LINE, CCWS({DIAL, RIG_DATA, 0, 2}));
    rig_run_for(rig, SECONDS(1));
    assert_true(port->class->ready(port));
    rig_input(rig, "port", "030.peer", "open");
    assert_int_equal(rig_await(rig, LINE).unit, STATUS_DONE);
}

static void assert_takes(Rig *rig, uint8_t command, MachineTime time, const char *sense)
{
    MachineTime before = machine_time(rig->machine);
    uint8_t status = bench_command(rig, command);
    assert_in_range(machine_time(rig->machine) - before, time, time + MILLISECONDS(1));
    assert_unit_check(rig, status, sense);
}

static void faults_give_the_manuals_sense(void **state)
{
    Rig *rig = *state;
    bench_build(rig, "'type': 'bsc'");
    set_fault(rig, "dropped");
    assert_takes(rig, ENABLE, SECONDS(1), "40");
    set_fault(rig, "none");
    bench_start(rig, READ);
    set_fault(rig, "dropped");
    assert_unit_check(rig, rig_await(rig, LINE).unit, "40");
    set_fault(rig, "no-clear-to-send");
    assert_takes(rig, WRITE, SECONDS(3), "40");
    set_fault(rig, "equipment");
    assert_takes(rig, WRITE, 0, "10");
    set_fault(rig, "overrun");
    assert_unit_check(rig, bench_output(rig, WRITE, "02C103"), "44");
    assert_int_equal(bench_command(rig, WRITE), STATUS_DONE);

    set_fault(rig, "stuck-modem");
    bench_output(rig, SET_LINE_MODE, "08 40");
    assert_takes(rig, DISABLE, SECONDS(1), "01");
    bench_output(rig, SET_LINE_MODE, "08 50");
    assert_takes(rig, DISABLE, SECONDS(32), "01");

    bench_build(rig, "'type': 'start-stop'");
    bench_command(rig, ENABLE);
    set_fault(rig, "no-carrier");
    assert_takes(rig, READ, SECONDS(3), "40");
}

static void an_inline_test_makes_the_line_busy(void **state)
{
    Rig *rig = *state;
    rig_build(rig, "'devices': [{'address': '030', 'type': 'bsc'}, {'address': '031', 'type': 'bsc'}]");
    bench_command(rig, ENABLE);
    bench_start(rig, READ);
    rig_input(rig, "unit", "030", "test", "line");
    assert_int_equal(bench_view(rig).test_state, INLINE_WAITING);
    assert_contains(rig_input_refusal(rig, WORDS("unit", "031", "test", "line")), "only one line");
    rig_await(rig, LINE);
    rig_save_and_restore(rig);
    assert_int_equal(rig_start(rig, LINE, CCWS({READ, AREA, SLI, 1})), 1);
    assert_int_equal(rig_csw(rig).unit, STATUS_BUSY);
    assert_int_equal(rig_io(rig, IO_TEST, LINE), 1);
    rig_run_for(rig, SECONDS(1));
    assert_int_equal(bench_view(rig).test_state, INLINE_PASSED);
    assert_int_equal(bench_command(rig, WRITE), STATUS_DONE);

    set_fault(rig, "no-carrier");
    rig_input(rig, "unit", "030", "test", "modem");
    rig_run_for(rig, SECONDS(1));
    assert_int_equal(bench_view(rig).test_state, INLINE_PASSED);
    rig_input(rig, "unit", "030", "test", "line");
    rig_run_for(rig, SECONDS(1));
    assert_int_equal(bench_view(rig).test_state, INLINE_FAILED);
}

static void random_action(Rig *rig, GRand *random)
{
    static const uint8_t commands[] = {WRITE,      WRITE,  WRITE,   READ, READ,          PREPARE,         POLL,
                                       SEND_BREAK, ENABLE, DISABLE, DIAL, SET_LINE_MODE, ADDRESS_PREPARE, ENABLE};
    static const char *const bytes[] = {"02", "03", "10", "1F", "2D", "32", "37",
                                        "16", "3D", "40", "62", "1B", "05", "FF"};
    const char *const inputs[][5] = {
        {"port", "030", "timeout"},
        {"unit", "030", "spoil", "both"},
        {"unit", "030", "fault", "none"},
        {"unit", "030", "apply"},
        {"unit", "030", "call"},
        {"unit", "030", "fault", line_fault_names[g_rand_int_range(random, 0, FAULT_OVERRUN + 1)]},
        {"port", "030.peer", "open"},
        {"port", "030.peer", "close"},
        {"port", "030.peer", "timeout"},
        {"type", "030.0.0", "A"},
        {"key", "030.0.0", "ENTER"},
        {"key", "030.0.0", "ATTN"},
    };
    g_autoptr(GString) hex = g_string_new(NULL);
    for (int i = 0; i < 8; i++)
        g_string_append(hex, bytes[g_rand_int_range(random, 0, G_N_ELEMENTS(bytes))]);
    rig_store(rig, RIG_DATA, hex->str);
    machine_input(rig->machine, WORDS("port", "030.peer", "data", hex->str), NULL);
    machine_input(rig->machine, inputs[g_rand_int_range(random, 0, G_N_ELEMENTS(inputs))], NULL);
    uint8_t command = commands[g_rand_int_range(random, 0, G_N_ELEMENTS(commands))];
    if (rig_io(rig, IO_TEST, LINE) != 2)
        rig_start(rig, LINE, CCWS({command, RIG_DATA, SLI, g_rand_int_range(random, 1, 9)}));
    rig_run_for(rig, MILLISECONDS(g_rand_int_range(random, 1, 1500)));
}

/* Whatever has gone before, a halt frees the line, and its state can be saved. */
static void no_sequence_of_events_hangs_a_line(void **state)
{
    static const char *const lines[] = {
        "'type': 'bsc', 'listen': 1",
        "'type': 'bsc', 'stations': [{'type': '2780'}]",
        "'type': 'start-stop', 'listen': 1, 'stations': [{'type': '1050'}]",
        "'type': 'start-stop', 'stations': [{'type': '2741'}]",
        "'type': 'start-stop', 'stations': [{'type': 'twx', 'listen': 1}]",
        "'type': 'start-stop', 'listen': 1, 'stations': [{'type': '83B3'}]",
        "'type': 'start-stop', 'stations': [{'type': 'world-trade'}]",
        "'type': 'start-stop', 'listen': 1, 'procedure': '2848'",
    };
    Rig *rig = *state;
    g_autoptr(GRand) random = g_rand_new_with_seed(115);
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        bench_build(rig, lines[i]);
        for (int step = 1; step <= 2000; step++) {
            random_action(rig, random);
            if (step % 500 == 250)
                rig_save_and_restore(rig);
            if (step % 5)
                continue;
            rig_io(rig, IO_HALT, LINE);
            rig_run_for(rig, MILLISECONDS(1));
            assert_false(bench_busy(rig));
        }
        assert_contains(bench_trace(rig), " out ");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(enable_waits_for_a_call),
        RIG_TEST(dialling),
        RIG_TEST(a_socket_is_called_only_when_the_program_wants_it),
        RIG_TEST(faults_give_the_manuals_sense),
        RIG_TEST(an_inline_test_makes_the_line_busy),
        RIG_TEST(no_sequence_of_events_hangs_a_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
