/* The typewriter stations and the 2780, worked by channel programs like those in the BTAM manual. */
#include "support/line_bench.h"
#include "support/screens.h"

#include <arpa/telnet.h>

#define TERMINAL "030.0.0"

static void build_with(Rig *rig, const char *stations)
{
    g_autofree char *members = g_strdup_printf("'type': 'start-stop', 'stations': [%s]", stations);
    bench_build(rig, members);
    assert_int_equal(bench_command(rig, ENABLE), STATUS_DONE);
}

static void enter(Rig *rig, const char *terminal, const char *text)
{
    rig_input(rig, "type", terminal, text);
    rig_input(rig, "key", terminal, "ENTER");
}

static Csw prepare_and_read(Rig *rig)
{
    return rig_execute(rig, LINE, CCWS({PREPARE, 0, CHAIN, 1}, {INHIBIT, AREA, SLI, AREA_SIZE}));
}

static void a_2741_talks_in_turns(void **state)
{
    Rig *rig = *state;
    build_with(rig, "{'type': '2741'}");
    enter(rig, TERMINAL, "Hi 5%");
    assert_read(rig, prepare_and_read(rig), STATUS_DONE, "F0 73 01 0B 8B DB 1F");
    bench_output(rig, WRITE, "16 CC 45 7A 76 5B 5E5E");
    assert_string_equal(bench_paper(rig, TERMINAL), "Hi 5%\nOk      .\n");

    bench_start(rig, WRITE);
    rig_input(rig, "key", TERMINAL, "ATTN");
    assert_unit_check(rig, rig_await(rig, LINE).unit, "40");
    assert_int_equal(bench_command(rig, PREPARE), STATUS_DONE);

    bench_output(rig, WRITE, "1F");
    rig_input(rig, "type", TERMINAL, "ab");
    rig_input(rig, "key", TERMINAL, "BACKSPACE", "ATTN");
    rig_save_and_restore(rig);
    assert_read(rig, prepare_and_read(rig), STATUS_DONE, "62 1F");
    assert_contains(rig_input_refusal(rig, WORDS("type", TERMINAL, "{")), "no key");
    assert_contains(rig_input_refusal(rig, WORDS("key", TERMINAL, "PF1")), "it has ENTER");
}

static void a_person_is_timed_by_the_hosts_clock(void **state)
{
    Rig *rig = *state;
    build_with(rig, "{'type': 'tty33'}");
    bench_start(rig, READ);
    rig_run_for(rig, SECONDS(100));
    enter(rig, TERMINAL, "hi");
    assert_read(rig, rig_await(rig, LINE), STATUS_DONE, "12 93 B1 C9");
    bench_start(rig, READ);
    rig_input(rig, "key", TERMINAL, "BREAK");
    assert_unit_check(rig, rig_await(rig, LINE).unit, "40");
}

static void a_twx_terminal_is_dialled_and_answers_back(void **state)
{
    Rig *rig = *state;
    bench_build(rig, "'type': 'start-stop', 'stations': [{'type': 'twx', 'answerback': 'hi', 'parity': 'mark'}]");
    assert_read(
        rig,
        rig_execute(rig, LINE, CCWS({DISABLE, 0, CHAIN, 1}, {DIAL, RIG_DATA, CHAIN, 7}, {READ, AREA, SLI, AREA_SIZE})),
        STATUS_DONE, "13 93 89");
    assert_read(rig, bench_exchange(rig, "12 93 B1 50 FF 86 C9 A0"), STATUS_DONE, "13 93 89");
    assert_string_equal(bench_paper(rig, TERMINAL), "HI\nA");
    assert_int_equal(bench_output(rig, WRITE, "C9 21"), STATUS_DONE);
    assert_unit_check(rig, bench_command(rig, READ), "40");
}

static void telnet_calls_types_and_sees_the_paper(void **state)
{
    Rig *rig = *state;
    bench_build(rig, "'type': 'start-stop', 'stations': [{'type': 'tty33', 'listen': 1}]");
    for (int call = 0; call < 2; call++) {
        Port *port = bench_port(rig, TERMINAL);
        rig_start(rig, LINE, CCWS({DISABLE, 0, CHAIN, 1}, {ENABLE, 0, CHAIN, 1}, {READ, AREA, SLI, AREA_SIZE}));
        rig_run_for(rig, SECONDS(1));
        g_byte_array_set_size(port->outgoing, 0);
        rig_input(rig, "port", TERMINAL, "open");
        rig_input(rig, "port", TERMINAL, "data", "FFFD01FFFB1FFFFA1F0050FFF068C3A9690D0A");
        assert_read(rig, rig_await(rig, LINE), STATUS_DONE, "12 93 B1 C9");
        const uint8_t expected[] = {IAC,  WILL,        TELOPT_ECHO, IAC, WILL, TELOPT_SGA, IAC,
                                    DONT, TELOPT_NAWS, 'H',         'I', '\r', '\n'};
        assert_int_equal(port->outgoing->len, sizeof expected);
        assert_memory_equal(port->outgoing->data, expected, sizeof expected);
        bench_start(rig, READ);
        rig_input(rig, "port", TERMINAL, "close");
        assert_unit_check(rig, rig_await(rig, LINE).unit, "40");
    }
}

static void ibm_stations_are_polled_and_addressed(void **state)
{
    static const struct {
        const char *stations, *poll, *select, *message, *paper;
    } cases[] = {
        {"{'type': '1050'}, {'type': '1050'}", "1F1F1F 64 0B", "1F1F1F 64 02", "16 62 5B 3D", "a\nbb"},
        {"{'type': '2740'}, {'type': '2740'}", "1F1F1F 64 01", "1F1F1F 37 64 01", "16 62 5B 3D", "a\nbb"},
        {"{'type': '1060'}, {'type': '1060'}", "1F1F1F 64 0B", "1F1F1F 64 02", "16 62 5B 3D", "A\nBB"},
        {"{'type': '1030'}, {'type': '1030'}", "1F1F1F 64", "1F1F1F 37 64 02", "16 62 5B 3D", "A\nBB"},
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        build_with(rig, cases[i].stations);
        assert_read(rig, bench_exchange(rig, cases[i].poll), EXCEPTION, "40");
        enter(rig, "030.1.0", "a");
        rig_input(rig, "unit", "030", "spoil", "in");
        assert_unit_check(rig, bench_exchange(rig, cases[i].poll).unit, "08");
        assert_read(rig, bench_exchange(rig, "40"), STATUS_DONE, cases[i].message + 3);
        bench_output(rig, WRITE, "40 1F1F1F");
        assert_read(rig, bench_exchange(rig, cases[i].poll), STATUS_DONE, cases[i].message);
        assert_read(rig, bench_exchange(rig, "76"), EXCEPTION, "1F");
        assert_read(rig, bench_exchange(rig, cases[i].poll), EXCEPTION, "40");

        assert_read(rig, bench_exchange(rig, cases[i].select), STATUS_DONE, "76");
        assert_read(rig, bench_exchange(rig, "16 64 3D"), STATUS_DONE, "76");
        assert_read(rig, bench_exchange(rig, "64 3D"), STATUS_DONE, "76");
        assert_string_equal(bench_paper(rig, "030.1.0"), cases[i].paper);
        rig_input(rig, "unit", "030", "spoil", "out");
        assert_unit_check(rig, bench_exchange(rig, "64 3D").unit, "08");
        assert_string_equal(bench_paper(rig, TERMINAL), "");
    }
}

static void a_basic_2740_bids_for_the_line(void **state)
{
    Rig *rig = *state;
    build_with(rig, "{'type': '2740', 'control': 'none', 'checking': false}");
    enter(rig, TERMINAL, "a");
    bench_output(rig, WRITE, "1F");
    assert_read(rig, prepare_and_read(rig), EXCEPTION, "62 5B 1F");
    bench_output(rig, WRITE, "16 5E5E 64 1F");
    assert_string_equal(bench_paper(rig, TERMINAL), "a\nb");

    build_with(rig, "{'type': '2740', 'control': 'transmit'}");
    assert_read(rig, bench_exchange(rig, "DFDF 23 01"), EXCEPTION, "40");
}

static void stations_with_one_address_garble_each_other(void **state)
{
    Rig *rig = *state;
    build_with(rig, "{'type': '1050'}, {'type': '1050', 'address': 'A'}");
    enter(rig, TERMINAL, "a");
    enter(rig, "030.1.0", "b");
    assert_unit_check(rig, bench_exchange(rig, "1F 62 0B").unit, "08");
}

static void selective_calling(void **state)
{
    Rig *rig = *state;
    build_with(rig, "{'type': '83B3'}, {'type': '115A', 'address': 'ny', 'poll': 'XN'}");
    assert_read(rig, bench_exchange(rig, "1B 25 1F 17 06"), STATUS_DONE, "0F");
    enter(rig, "030.1.0", "v1");
    assert_read(rig, bench_exchange(rig, "1B 25 1F 17 06"), EXCEPTION, "02 08 0F 3D 22 28");
    assert_read(rig, bench_exchange(rig, "1B 25 1F 13 18 1F"), STATUS_DONE, "0F");
    bench_output(rig, WRITE, "05 0C 04 39 02 08 1B 25 1F");
    assert_string_equal(bench_paper(rig, TERMINAL), "HI 2\n");
    assert_string_equal(bench_paper(rig, "030.1.0"), "V1\n");
}

static void a_world_trade_teleprinter(void **state)
{
    Rig *rig = *state;
    build_with(rig, "{'type': 'world-trade', 'answerback': 'UK'}");
    assert_read(rig, bench_exchange(rig, "1F1F 18 32"), STATUS_DONE, "1C 1E 2B");
    enter(rig, TERMINAL, "b?");
    rig_input(rig, "key", TERMINAL, "EOT");
    bench_start(rig, READ);
    assert_read(rig, rig_await(rig, LINE), STATUS_DONE, "13 33 22 28 2B");
    bench_start(rig, READ);
    assert_read(rig, rig_await(rig, LINE), EXCEPTION, "25");
    assert_string_equal(bench_paper(rig, TERMINAL), "AB?\n");
}

static void assert_cards(Rig *rig, Csw csw, const char *first, int count, const char *ending)
{
    assert_int_equal(csw.unit, STATUS_DONE);
    assert_int_equal(AREA_SIZE - csw.count, 1 + 81 * count);
    assert_string_equal(rig_fetch_text(rig, AREA + 1, strlen(first)), first);
    assert_string_equal(rig_fetch(rig, AREA + 81 * count, 1), ending);
}

static void a_2780_sends_a_deck(void **state)
{
    Rig *rig = *state;
    rig_write_text(rig, "job.jcl", "ONE\nTWO\nTHREE\n");
    bench_build(rig, "'type': 'bsc', 'file': 'job.jcl', 'stations': [{'type': '2780'}]");
    bench_command(rig, ENABLE);
    assert_read(rig, rig_execute(rig, LINE, CCWS({PREPARE, 0, CHAIN, 1}, {READ, AREA, SLI, AREA_SIZE})), STATUS_DONE,
                "2D");
    assert_cards(rig, bench_exchange(rig, "1070"), "ONE ", 2, "26");
    assert_cards(rig, bench_exchange(rig, "3D"), "ONE ", 2, "26");
    assert_read(rig, bench_exchange(rig, "106B"), STATUS_DONE, "2D");
    rig_save_and_restore(rig);
    assert_cards(rig, bench_exchange(rig, "1061"), "THREE ", 1, "03");
    rig_run_for(rig, SECONDS(1));
    bench_start(rig, READ);
    assert_read(rig, rig_await(rig, LINE), STATUS_DONE, "2D");
    assert_read(rig, bench_exchange(rig, "1070"), EXCEPTION, "37");

    rig_input(rig, "mount", "030", rig_path(rig, "job.jcl"));
    bench_command(rig, READ);
    rig_run_for(rig, SECONDS(20));
    assert_contains(g_queue_peek_tail(&machine_installation(rig->machine)->notices), "has stopped");
    bench_output(rig, WRITE, "37");
    assert_contains(rig_screen_at(rig, "030.0.0").indicator, "Stopped. Press START");
    assert_contains(rig_input_refusal(rig, WORDS("key", "030.0.0", "ENTER")), "it has START");
    rig_input(rig, "key", "030.0.0", "START");
    assert_int_equal(bench_command(rig, READ), STATUS_DONE);
    assert_cards(rig, bench_exchange(rig, "1070"), "ONE ", 2, "26");
}

static void a_2780_prints(void **state)
{
    Rig *rig = *state;
    bench_build(rig, "'type': 'bsc', 'stations': [{'type': '2780'}]");
    bench_command(rig, ENABLE);
    assert_read(rig, bench_exchange(rig, "2D"), STATUS_DONE, "1070");
    rig_input(rig, "unit", "030", "spoil", "out");
    assert_read(rig, bench_exchange(rig, "02 27E2 C1 1F 2761 C2 05 C3 26"), STATUS_DONE, "3D");
    assert_read(rig, bench_exchange(rig, "02 27E2 C1 1F 2761 C2 05 C3 26"), STATUS_DONE, "1061");
    assert_read(rig, bench_exchange(rig, "2D"), STATUS_DONE, "1061");
    assert_read(rig, bench_exchange(rig, "02 C4 03"), STATUS_DONE, "1070");
    Device *line = machine_find_device(rig->machine, "030", NULL);
    assert_true(line->class->export(line, rig_path(rig, "paper.txt"), NULL));
    assert_string_equal(rig_read_text(rig, "paper.txt"), "A\n\nB       C\nD\n");
    assert_true(line->class->export(line, rig_path(rig, "line.trace"), NULL));
    assert_contains(rig_read_text(rig, "line.trace"), "in  NAK\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_2741_talks_in_turns),
        RIG_TEST(a_person_is_timed_by_the_hosts_clock),
        RIG_TEST(a_twx_terminal_is_dialled_and_answers_back),
        RIG_TEST(telnet_calls_types_and_sees_the_paper),
        RIG_TEST(ibm_stations_are_polled_and_addressed),
        RIG_TEST(a_basic_2740_bids_for_the_line),
        RIG_TEST(stations_with_one_address_garble_each_other),
        RIG_TEST(selective_calling),
        RIG_TEST(a_world_trade_teleprinter),
        RIG_TEST(a_2780_sends_a_deck),
        RIG_TEST(a_2780_prints),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
