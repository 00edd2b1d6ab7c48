/* Remote 2260s, with the BTAM manual's channel programs. Storage holds ASCII-8. */
#include "support/screens.h"

enum { LINE = 0x020, WRITE = 0x01, READ = 0x02, ENABLE = 0x27 };
enum { CHAIN = CCW_CHAIN_COMMAND | CCW_SUPPRESS_LENGTH, TABLE = 0x2000, LIST = 0x2100, AREA = 0x3000, MOST = 1000 };

#define POLL "40"
#define READ_BUFFER "50"
#define WRITE_CODE "A0"
#define WRITE_LINE "B0"
#define ERASE "E0"
#define EOT "04"
#define ACK "06"
#define NAK "15"

static Rig *with_2848(void **state)
{
    rig_build(*state, "'devices': [{'address': '020', 'type': 'start-stop', 'stations': ["
                      "{'type': '2848', 'displays': 2, 'printers': 1}, {'type': '2848', 'model': 1}]}]");
    assert_int_equal(rig_send(*state, LINE, ENABLE, "00").unit, STATUS_DONE);
    return *state;
}

static const char *stored(Rig *rig, Csw csw)
{
    return rig_fetch(rig, AREA, MOST - csw.count);
}

/* Deselects, sends the two addresses and the command, and reads what comes. */
static const char *address(Rig *rig, const char *addresses, const char *command)
{
    rig_store(rig, TABLE, "02 040404 040404 040404 040404 040404");
    rig_store(rig, LIST, addresses);
    rig_store(rig, LIST + 2, command);
    return stored(rig, rig_execute(rig, LINE,
                                   CCWS({WRITE, TABLE, CCW_CHAIN_DATA, 16}, {WRITE, LIST, CCW_CHAIN_DATA, 2},
                                        {WRITE, LIST + 2, CHAIN, 1}, {READ, AREA, CCW_SUPPRESS_LENGTH, MOST})));
}

static const char *exchange(Rig *rig, const char *hex)
{
    uint16_t length = rig_store_stream(rig, RIG_DATA, hex);
    return stored(
        rig, rig_execute(rig, LINE, CCWS({WRITE, RIG_DATA, CHAIN, length}, {READ, AREA, CCW_SUPPRESS_LENGTH, MOST})));
}

static void enter(Rig *rig, const char *terminal, const char *text)
{
    rig_input(rig, "key", terminal, "START");
    rig_input(rig, "type", terminal, text);
    rig_input(rig, "key", terminal, "ENTER");
}

static void polls_take_messages_until_they_are_acknowledged(void **state)
{
    Rig *rig = with_2848(state);
    assert_string_equal(address(rig, "A0A1", POLL), EOT);
    enter(rig, "020.0.1", "B2");
    enter(rig, "020.0.0", "A1");
    assert_stream(rig, address(rig, "A0A1", POLL), "02 A1 A252 03");
    assert_stream(rig, exchange(rig, NAK), "02 A1 A252 03");
    rig_send(rig, LINE, WRITE, EOT); /* without STX before it, this accepts nothing */
    assert_true(rig_screen_at(rig, "020.0.1").locked);
    assert_stream(rig, address(rig, "A0FF", POLL), "02 A0 A151 03");
    rig_save_and_restore(rig);
    assert_stream(rig, exchange(rig, ACK), "02 A1 A252 03");
    assert_string_equal(exchange(rig, ACK), EOT);
    assert_string_equal(rig_row(rig, "020.0.1", 0), " B2");
    assert_false(rig_screen_at(rig, "020.0.1").locked);
    assert_string_equal(address(rig, "A5FF", POLL), "");
}

static void writes_erase_and_address_lines(void **state)
{
    Rig *rig = with_2848(state);
    assert_string_equal(address(rig, "A0A0", WRITE_CODE), ACK);
    assert_string_equal(exchange(rig, "02 A1 0A BD 03"), ACK);
    assert_string_equal(rig_transcript_at(rig, "020.0.0"), "A◢\n▶\n");
    assert_string_equal(address(rig, "A0A0", WRITE_LINE), ACK);
    assert_string_equal(exchange(rig, "02 5B BA 03"), ACK);
    assert_string_equal(rig_row(rig, "020.0.0", 11), "Z");
    assert_string_equal(address(rig, "A1A0", WRITE_LINE), ACK);
    assert_string_equal(exchange(rig, "02 56 BA 03"), NAK);
    assert_int_equal(strlen(address(rig, "A1A0", READ_BUFFER)) / 2, 3 + 240);
    assert_string_equal(address(rig, "A0A0", ERASE), ACK);
    assert_string_equal(rig_row(rig, "020.0.0", 11), "");
}

static void a_garbled_message_is_refused(void **state)
{
    Rig *rig = with_2848(state);
    address(rig, "A0A0", ERASE);
    rig_input(rig, "unit", "020", "spoil", "out");
    assert_string_equal(exchange(rig, "02 A1A2A3 03"), NAK);
    address(rig, "A0A0", ERASE);
    assert_string_equal(exchange(rig, "02 A1A2A3 03"), ACK);
    assert_string_equal(rig_row(rig, "020.0.0", 0), "ABC");
}

static void a_busy_printer_reports_to_a_later_general_poll(void **state)
{
    Rig *rig = with_2848(state);
    assert_stream(rig, address(rig, "A0A2", POLL), "02 A2 03");
    assert_string_equal(exchange(rig, "02 A1A2A3A4A5A6A7A8 03"), ACK);
    assert_string_equal(address(rig, "A0A2", WRITE_CODE), NAK);
    assert_string_equal(address(rig, "A0FF", POLL), EOT);
    rig_run_for(rig, SECONDS(1));
    assert_stream(rig, address(rig, "A0FF", POLL), "02 A2 03");
    assert_string_equal(exchange(rig, ACK), EOT);
    assert_string_equal(rig_transcript_at(rig, "020.0.2"), "ABCDEFGH\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(polls_take_messages_until_they_are_acknowledged),
        RIG_TEST(writes_erase_and_address_lines),
        RIG_TEST(a_garbled_message_is_refused),
        RIG_TEST(a_busy_printer_reports_to_a_later_general_poll),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
