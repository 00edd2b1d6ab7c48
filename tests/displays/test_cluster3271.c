/* Remote 3270s, through the line attachment's own commands. */
#include "support/screens.h"

enum { LINE = 0x030, WRITE = 0x01, READ = 0x02, SET_MODE = 0x23, ENABLE = 0x27, DISABLE = 0x2F };
enum { CHAIN = CCW_CHAIN_COMMAND | CCW_SUPPRESS_LENGTH, TABLE = 0x2000, RESPONSE = 0x3000, MOST = 300 };

#define ACK0 "1070"
#define ACK1 "1061"
#define WACK "106B"
#define RVI "107C"
#define ENQ "2D"
#define NAK "3D"
#define EOT "37"
#define GENERAL_POLL "4040 7F7F 2D"

/* The channel program with which VM/370 enables a line. */
static void enable(Rig *rig, const char *mode)
{
    rig_store(rig, TABLE, mode);
    Csw csw = rig_execute(
        rig, LINE, CCWS({DISABLE, 0, CHAIN, 1}, {SET_MODE, TABLE, CHAIN, 1}, {ENABLE, 0, CCW_SUPPRESS_LENGTH, 1}));
    assert_int_equal(csw.unit, STATUS_DONE);
}

static Rig *with_clusters(void **state)
{
    rig_build(*state, "'devices': [{'address': '030', 'type': 'bsc', 'stations': ["
                      "{'type': '3271', 'unit': 0, 'displays': 2, 'printers': 1},"
                      "{'type': '3275', 'unit': 1, 'model': 1, 'printers': 1},"
                      "{'type': '3271', 'unit': 17, 'devices': [{'type': '3284'}, {'model': 1}]}]}]");
    enable(*state, "00");
    return *state;
}

/* Gives "" for a time-out. */
static const char *response(Rig *rig, Csw csw)
{
    return csw.unit & STATUS_UNIT_CHECK ? "" : rig_fetch(rig, RESPONSE, MOST - csw.count);
}

/* VM/370's 'write continue'. */
static const char *exchange(Rig *rig, const char *stream)
{
    uint16_t length = rig_store_stream(rig, RIG_DATA, stream);
    return response(
        rig,
        rig_execute(rig, LINE, CCWS({WRITE, RIG_DATA, CHAIN, length}, {READ, RESPONSE, CCW_SUPPRESS_LENGTH, MOST})));
}

/* VM/370's 'write initial': EOT, the addressing characters, and a read of the response. */
static const char *address(Rig *rig, const char *list)
{
    rig_store(rig, TABLE, EOT);
    uint16_t length = rig_store_stream(rig, RIG_DATA, list);
    return response(rig, rig_execute(rig, LINE,
                                     CCWS({WRITE, TABLE, CHAIN, 1}, {WRITE, RIG_DATA, CHAIN, length},
                                          {READ, RESPONSE, CCW_SUPPRESS_LENGTH, MOST})));
}

static void enter(Rig *rig, const char *terminal, const char *text)
{
    rig_input(rig, "type", terminal, text);
    rig_input(rig, "key", terminal, "ENTER");
}

static void vm370_enables_selects_writes_and_disables(void **state)
{
    Rig *rig = with_clusters(state);
    enable(rig, "40");
    rig_store(rig, TABLE, EOT);
    rig_store(rig, RIG_DATA, "6060 C1C1 2D");
    Csw csw = rig_execute(
        rig, LINE,
        CCWS({WRITE, TABLE, CHAIN, 1}, {WRITE, RIG_DATA, CHAIN, 5}, {READ, RESPONSE, CCW_SUPPRESS_LENGTH, 2}));
    assert_int_equal(csw.unit, STATUS_DONE);
    assert_int_equal(csw.channel, 0);
    assert_string_equal(rig_fetch(rig, RESPONSE, 2), ACK0);
    assert_string_equal(exchange(rig, "02 27F5 C3 <VM/370 ONLINE> 03"), ACK1);
    assert_string_equal(exchange(rig, "02 27F1 C3 11C150 <RUNNING> 03"), ACK0);
    assert_string_equal(rig_transcript_at(rig, "030.0.1"), "VM/370 ONLINE\nRUNNING\n");
    assert_string_equal(rig_transcript_at(rig, "030.0.0"), "");
    assert_int_equal(rig_execute(rig, LINE, CCWS({DISABLE, 0, CCW_SUPPRESS_LENGTH, 1})).unit, STATUS_DONE);
}

static void a_general_poll_takes_each_message_in_turn(void **state)
{
    Rig *rig = with_clusters(state);
    assert_string_equal(address(rig, GENERAL_POLL), EOT);
    enter(rig, "030.0.1", "TWO");
    enter(rig, "030.0.0", "ONE");
    enter(rig, "030.17.1", "FAR");
    assert_stream(rig, address(rig, GENERAL_POLL), "02 4040 7D 40C3 <ONE> 03");
    assert_stream(rig, exchange(rig, ACK1), "02 40C1 7D 40C3 <TWO> 03");
    assert_string_equal(exchange(rig, ACK0), EOT);
    assert_string_equal(address(rig, GENERAL_POLL), EOT);
    assert_stream(rig, address(rig, "D1D1 C1C1 2D"), "02 D1C1 7D 40C3 <FAR> 03");
    assert_string_equal(address(rig, "C5C5 7F7F 2D"), "");
}

static void long_messages_come_in_blocks_of_256(void **state)
{
    Rig *rig = with_clusters(state);
    address(rig, "6060 4040 2D");
    /* The second field's order would start in the last two places of the first block. */
    assert_string_equal(exchange(rig, "02 27F5 C3 1DC1 3CC3F5 <A> 1DC1 3CC86C <B> 03"), ACK1);
    rig_input(rig, "key", "030.0.0", "ENTER");
    const char *first = address(rig, "4040 4040 2D");
    assert_int_equal(strlen(first) / 2, 254);
    assert_true(g_str_has_suffix(first, "C126"));
    const char *second = exchange(rig, ACK1);
    assert_int_equal(strlen(second) / 2, 256);
    assert_true(g_str_has_prefix(second, "0211C3F6C2"));
    assert_string_equal(exchange(rig, NAK), second);
    assert_string_equal(exchange(rig, ENQ), second);
    assert_string_equal(exchange(rig, ACK1), ENQ);
    assert_true(g_str_has_suffix(exchange(rig, ACK0), "C203"));
    assert_string_equal(exchange(rig, WACK), ENQ);
    assert_string_equal(exchange(rig, ACK1), EOT);
}

static void a_cluster_asks_again_after_three_seconds(void **state)
{
    Rig *rig = with_clusters(state);
    rig_input(rig, "key", "030.0.0", "PA1");
    assert_string_equal(address(rig, GENERAL_POLL), "0240406C03");
    rig_run_for(rig, SECONDS(1));
    assert_string_equal(rig_receive(rig, LINE, READ), ENQ);
    assert_string_equal(exchange(rig, RVI), EOT);
    assert_string_equal(address(rig, GENERAL_POLL), EOT);
}

static void errors_end_in_a_status_message(void **state)
{
    static const char *const cases[][2] = {
        {"02 27F3 03", "4060"},       {"02 F1C3 03", "40C1"},    {"02 27F1 C3 117F7F 03", "40C1"},
        {"02 27F7 C3 C9 03", "40D1"}, {"02 27F7 C3 03", "40C1"},
    };
    Rig *rig = with_clusters(state);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        assert_string_equal(address(rig, "6060 4040 2D"), ACK0);
        assert_string_equal(exchange(rig, cases[i][0]), EOT);
        assert_string_equal(address(rig, "6060 4040 2D"), RVI);
        g_autofree char *status = g_strdup_printf("01 <%%R> 02 4040 %s 03", cases[i][1]);
        assert_stream(rig, address(rig, "4040 4040 2D"), status);
        assert_string_equal(exchange(rig, ACK1), EOT);
    }
}

static void a_display_that_is_off_needs_intervention(void **state)
{
    Rig *rig = with_clusters(state);
    rig_input(rig, "key", "030.0.1", "POWEROFF");
    assert_string_equal(address(rig, "6060 C1C1 2D"), RVI);
    assert_stream(rig, address(rig, "4040 C1C1 2D"), "01 <%R> 02 40C1 4050 03");
    exchange(rig, ACK1);
    rig_input(rig, "key", "030.0.1", "POWERON");
    assert_stream(rig, address(rig, GENERAL_POLL), "01 <%R> 02 40C1 C240 03");
}

static void damaged_blocks_are_refused(void **state)
{
    Rig *rig = with_clusters(state);
    address(rig, "6060 4040 2D");
    assert_string_equal(exchange(rig, "02 2D"), NAK);
    assert_string_equal(exchange(rig, "02 27F5 C3 <LOST>"), NAK);
    assert_string_equal(exchange(rig, ENQ), NAK);
    assert_string_equal(exchange(rig, "02 27F5 C3 <KE> 1F <PT> 26"), ACK1);
    assert_string_equal(exchange(rig, ENQ), ACK1);
    assert_string_equal(rig_transcript_at(rig, "030.0.0"), "KEPT\n");
    address(rig, "6161 4040 2D");
    assert_string_equal(exchange(rig, "02 27F5 C3 <LOST>"), EOT);
    assert_stream(rig, address(rig, "C1C1 7F7F 2D"), "01 <%R> 02 C140 C140 03");
}

static void a_copy_to_a_printer_is_answered_by_wack_and_then_device_end(void **state)
{
    Rig *rig = with_clusters(state);
    address(rig, "6060 4040 2D");
    exchange(rig, "02 27F5 C3 1DF0 <LABEL> 1D40 3CC14F <.> 03");
    address(rig, "6060 C2C2 2D");
    assert_string_equal(exchange(rig, "02 27F7 7B 40 03"), WACK);
    assert_string_equal(address(rig, "6060 C2C2 2D"), WACK);
    assert_stream(rig, address(rig, "4040 C2C2 2D"), "01 <%R> 02 40C2 C840 03");
    exchange(rig, ACK1);
    rig_run_for(rig, SECONDS(2));
    assert_stream(rig, address(rig, GENERAL_POLL), "01 <%R> 02 40C2 C240 03");
    exchange(rig, ACK1);
    assert_contains(rig_transcript_at(rig, "030.0.2"), " LABEL ....");

    address(rig, "6060 C1C1 2D");
    assert_string_equal(exchange(rig, "02 27F7 C2 40 03"), ACK1);
    assert_string_equal(rig_row(rig, "030.0.1", 0), " LABEL");
    exchange(rig, "02 27F1 C3 114040 1D60 03");
    address(rig, "6060 4040 2D");
    assert_string_equal(exchange(rig, "02 27F7 C3 C1 03"), EOT);
    assert_stream(rig, address(rig, GENERAL_POLL), "01 <%R> 02 4040 C4C1 03");
}

static void a_3275_prints_its_own_buffer(void **state)
{
    Rig *rig = with_clusters(state);
    assert_string_equal(address(rig, "6161 4040 2D"), ACK0);
    assert_string_equal(exchange(rig, "02 27F5 C8 <BOTH> 03"), WACK);
    rig_run_for(rig, SECONDS(1));
    assert_string_equal(rig_row(rig, "030.1.0", 0), "BOTH");
    assert_string_equal(rig_transcript_at(rig, "030.1.1"), "BOTH\n");
    assert_stream(rig, address(rig, "C1C1 4040 2D"), "01 <%R> 02 C140 C240 03");
}

static void commands_read_and_answer_conversationally(void **state)
{
    Rig *rig = with_clusters(state);
    enter(rig, "030.0.0", "ASK");
    address(rig, GENERAL_POLL);
    assert_string_equal(exchange(rig, "02 27F5 C3 <ANSWER> 115D7E <Z> 115D7D 03"), ACK1);
    assert_stream(rig, exchange(rig, "02 27F2 03"), "02 4040 60 4040 00 <Z> 00 03");
    assert_string_equal(exchange(rig, ACK1), EOT);
    rig_input(rig, "key", "030.0.0", "TESTREQ");
    assert_stream(rig, address(rig, GENERAL_POLL), "01 <%/> 02 <ANSWERZ> 03");
}

static void a_session_saved_in_a_poll_resumes_exactly(void **state)
{
    char *digests[2];
    for (int saves = 0; saves < 2; saves++) {
        Rig *rig = with_clusters(state);
        enter(rig, "030.0.1", "HALF WAY");
        rig_store(rig, RIG_DATA, GENERAL_POLL);
        rig_start(rig, LINE, CCWS({WRITE, RIG_DATA, CHAIN, 5}, {READ, RESPONSE, CCW_SUPPRESS_LENGTH, MOST}));
        for (int step = 0; step < 40; step++) {
            rig_run_for(rig, MILLISECONDS(3));
            if (saves)
                rig_save_and_restore(rig);
        }
        assert_stream(rig, response(rig, rig_await(rig, LINE)), "02 40C1 7D 40C8 <HALF WAY> 03");
        digests[saves] = machine_digest(rig->machine);
    }
    assert_string_equal(digests[0], digests[1]);
    g_free(digests[0]);
    g_free(digests[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(vm370_enables_selects_writes_and_disables),
        RIG_TEST(a_general_poll_takes_each_message_in_turn),
        RIG_TEST(long_messages_come_in_blocks_of_256),
        RIG_TEST(a_cluster_asks_again_after_three_seconds),
        RIG_TEST(errors_end_in_a_status_message),
        RIG_TEST(a_display_that_is_off_needs_intervention),
        RIG_TEST(damaged_blocks_are_refused),
        RIG_TEST(a_copy_to_a_printer_is_answered_by_wack_and_then_device_end),
        RIG_TEST(a_3275_prints_its_own_buffer),
        RIG_TEST(commands_read_and_answer_conversationally),
        RIG_TEST(a_session_saved_in_a_poll_resumes_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
