/* The channels, with a unit made for the purpose. */
#include "support/rig.h"

/* READ gives the bytes 1 to 8. MOVE gives channel end at once and device end later; HOLD also holds the control unit
 * until then. FIND sets the status modifier, and LISTEN waits for ever. */
enum {
    WRITE = 0x01,
    READ = 0x02,
    MOVE = 0x07,
    LISTEN = 0x0A,
    HOLD = 0x0B,
    BACKWARD = 0x0C,
    FIND = 0x13,
    REJECTED = 0x17
};
enum { CD = CCW_CHAIN_DATA, CC = CCW_CHAIN_COMMAND, SLI = CCW_SUPPRESS_LENGTH, TIC = 0x08, DATA = RIG_DATA };

typedef struct {
    Device device;
    Event done;
    uint8_t ending;
    uint8_t written[8];
} Unit;

static void finish(void *owner)
{
    Unit *unit = owner;
    device_hold_control_unit(&unit->device, false);
    device_present(&unit->device, unit->ending);
}

static uint8_t start(Device *device, uint8_t command)
{
    Unit *unit = (Unit *)device;
    if (command == COMMAND_NO_OPERATION || command == FIND || command == REJECTED)
        return command == REJECTED ? STATUS_UNIT_CHECK : STATUS_DONE | (command == FIND ? STATUS_MODIFIER : 0);
    if (command == READ || command == BACKWARD)
        device_put(device, "\1\2\3\4\5\6\7\10", 8);
    if (command == WRITE)
        device_get(device, unit->written, sizeof unit->written);
    device_hold_control_unit(device, command == HOLD);
    bool immediate = command == MOVE || command == HOLD;
    unit->ending = immediate ? STATUS_DEVICE_END : STATUS_DONE;
    if (command != LISTEN)
        event_schedule(&unit->done, MILLISECONDS(10));
    return immediate ? STATUS_CHANNEL_END : 0;
}

static void init(Device *device, Settings *settings)
{
    event_init(&((Unit *)device)->done, &device->installation->scheduler, finish, device);
}

static void reset(Device *device)
{
    event_cancel(&((Unit *)device)->done);
}

static void halt(Device *device)
{
    event_schedule(&((Unit *)device)->done, 1);
}

static void view(const Device *device, DeviceView *card)
{
    card->ready = true;
}

static const DeviceClass unit_class = {
    .type = "unit",
    .title = "unit",
    .kind = DEVICE_DISK,
    .size = sizeof(Unit),
    .init = init,
    .clear = reset,
    .start = start,
    .reset = reset,
    .view = view,
    .halt = halt,
};

static Rig *build(void **state)
{
    Rig *rig = *state;
    rig_build(rig, "'storage': '64K'");
    static const uint16_t addresses[] = {0x080, 0x090, 0x130, 0x131};
    for (size_t i = 0; i < G_N_ELEMENTS(addresses); i++)
        channels_attach(machine_installation(rig->machine)->channels, &unit_class, addresses[i], NULL);
    return rig;
}

static void assert_csw(Csw csw, unsigned ccws, uint8_t unit, uint8_t channel, uint16_t count)
{
    assert_int_equal(csw.ccw_address, RIG_CCWS + 8 * ccws);
    assert_int_equal(csw.unit, unit);
    assert_int_equal(csw.channel, channel);
    assert_int_equal(csw.count, count);
}

static void length_is_judged(void **state)
{
    Rig *rig = build(state);
    assert_csw(rig_execute(rig, 0x080, CCWS({READ, DATA, 0, 8})), 1, STATUS_DONE, 0, 0);
    assert_csw(rig_execute(rig, 0x080, CCWS({READ, DATA, CC, 10})), 1, STATUS_DONE, CHANNEL_INCORRECT_LENGTH, 2);
    assert_csw(rig_execute(rig, 0x080, CCWS({WRITE, DATA, 0, 5})), 1, STATUS_DONE, CHANNEL_INCORRECT_LENGTH, 0);
    assert_csw(rig_execute(rig, 0x080, CCWS({READ, DATA, SLI, 10})), 1, STATUS_DONE, 0, 2);
    /* Under data chaining the flag does not count, and the next CCW takes over even with nothing left for it. */
    assert_csw(rig_execute(rig, 0x080, CCWS({READ, DATA, CD | SLI, 10})), 1, STATUS_DONE, CHANNEL_INCORRECT_LENGTH, 2);
    assert_csw(rig_execute(rig, 0x080, CCWS({READ, DATA, CD, 8}, {0, DATA, SLI, 3})), 2, STATUS_DONE, 0, 3);
}

static void data_is_chained_skipped_and_reversed(void **state)
{
    Rig *rig = build(state);
    Csw csw = rig_execute(rig, 0x080,
                          CCWS({READ, DATA, CD, 2}, {TIC, RIG_CCWS + 24, 0, 0}, {0}, {0, 0xFFFFFF, CD | CCW_SKIP, 3},
                               {0, DATA + 4, 0, 3}));
    assert_csw(csw, 5, STATUS_DONE, 0, 0);
    assert_string_equal(rig_fetch(rig, DATA, 8), "0102000006070800");
    rig_execute(rig, 0x080, CCWS({BACKWARD, 0x2003, 0, 8}));
    assert_string_equal(rig_fetch(rig, 0x1FFC, 8), "0807060504030201");
}

static void indirect_addresses_change_at_each_block(void **state)
{
    Rig *rig = build(state);
    rig_store(rig, DATA, "000027FD 00004000  000027FD 00004001");
    assert_csw(rig_execute(rig, 0x080, CCWS({READ, DATA, CCW_INDIRECT, 8})), 1, STATUS_DONE, 0, 0);
    assert_string_equal(rig_fetch(rig, 0x27FD, 4), "01020300");
    assert_string_equal(rig_fetch(rig, 0x4000, 5), "0405060708");
    assert_csw(rig_execute(rig, 0x080, CCWS({READ, DATA + 8, CCW_INDIRECT, 8})), 1, STATUS_DONE, CHANNEL_PROGRAM_CHECK,
               5);
}

static void commands_chain_until_something_unusual(void **state)
{
    Rig *rig = build(state);
    assert_csw(
        rig_execute(rig, 0x080, CCWS({MOVE, 0, CC, 1}, {FIND, 0, CC, 1}, {REJECTED, 0, 0, 1}, {READ, DATA, 0, 8})), 4,
        STATUS_DONE, 0, 0);
    assert_csw(rig_execute(rig, 0x080, CCWS({MOVE, 0, CC, 1}, {REJECTED, 0, CC, 7}, {READ, DATA, 0, 8})), 2,
               STATUS_UNIT_CHECK, 0, 7);
    assert_int_equal(rig_start(rig, 0x080, CCWS({READ, DATA, CCW_PCI, 8})), 0);
    assert_csw(rig_await(rig, 0x080), 1, 0, CHANNEL_PCI, 0);
    assert_csw(rig_await(rig, 0x080), 1, STATUS_DONE, 0, 0);
}

static void bad_programs_end_in_checks(void **state)
{
    static const Ccw first[] = {{TIC, RIG_CCWS + 8, 0, 1}, {READ, DATA, 0, 0}, {0x10, DATA, 0, 1}, {READ, DATA, 1, 8}};
    Rig *rig = build(state);
    for (size_t i = 0; i < G_N_ELEMENTS(first); i++) {
        assert_int_equal(rig_start(rig, 0x080, &first[i], 1), 1);
        assert_int_equal(rig_csw(rig).channel, CHANNEL_PROGRAM_CHECK);
    }
    assert_int_equal(rig_execute(rig, 0x080, CCWS({MOVE, 0, CC, 1}, {TIC, RIG_CCWS + 8, 0, 0})).channel,
                     CHANNEL_PROGRAM_CHECK);
    assert_csw(rig_execute(rig, 0x080, CCWS({READ, 0xFFFE, 0, 8})), 1, STATUS_DONE, CHANNEL_PROGRAM_CHECK, 6);

    rig_input(rig, "setkey", "1000", "30");
    rig_store(rig, RIG_CCWS, "020017FC 00000008");
    rig_store(rig, LOW_CAW, "30000400");
    assert_int_equal(rig_io(rig, IO_START, 0x080), 0);
    assert_csw(rig_await(rig, 0x080), 1, STATUS_DONE, CHANNEL_PROTECTION_CHECK, 4);
    assert_string_equal(rig_fetch(rig, 0x17FC, 5), "0102030400");
}

static void assert_status(Rig *rig, int condition, uint8_t status)
{
    assert_int_equal(condition, 1);
    assert_int_equal(rig_csw(rig).unit, status);
}

static void a_unit_is_busy_until_device_end(void **state)
{
    Rig *rig = build(state);
    assert_status(rig, rig_start(rig, 0x080, CCWS({MOVE, 0, 0, 1})), STATUS_CHANNEL_END);
    assert_status(rig, rig_io(rig, IO_TEST, 0x080), STATUS_BUSY);
    assert_int_equal(rig_io(rig, IO_TEST, 0x090), 0);
    rig_run_for(rig, MILLISECONDS(11));
    assert_status(rig, rig_start(rig, 0x080, CCWS({MOVE, 0, 0, 1})), STATUS_BUSY | STATUS_DEVICE_END);
    assert_int_equal(rig_io(rig, IO_TEST, 0x080), 0);
    assert_int_equal(rig_io(rig, IO_TEST, 0x081), 3);
    assert_int_equal(rig_io(rig, IO_TEST_CHANNEL, 0x600), 3);
}

static void a_busy_control_unit_owes_its_end(void **state)
{
    Rig *rig = build(state);
    assert_status(rig, rig_start(rig, 0x130, CCWS({HOLD, 0, 0, 1})), STATUS_CHANNEL_END);
    assert_status(rig, rig_start(rig, 0x131, CCWS({READ, DATA, 0, 8})), STATUS_BUSY | STATUS_MODIFIER);
    assert_int_equal(rig_await(rig, 0x131).unit, STATUS_CONTROL_UNIT_END);
    assert_int_equal(rig_await(rig, 0x130).unit, STATUS_DEVICE_END);
}

static void a_selector_channel_serves_one_unit(void **state)
{
    Rig *rig = build(state);
    assert_int_equal(rig_start(rig, 0x130, CCWS({MOVE, 0, CC, 1}, {READ, DATA, 0, 8})), 0);
    rig_run_for(rig, MILLISECONDS(1));
    assert_int_equal(rig_io(rig, IO_TEST, 0x131), 2);
    assert_int_equal(rig_io(rig, IO_TEST_CHANNEL, 0x100), 2);
    rig_run_for(rig, MILLISECONDS(30));
    assert_int_equal(rig_io(rig, IO_TEST_CHANNEL, 0x100), 1);
    assert_int_equal(rig_io(rig, IO_HALT, 0x130), 0);
    assert_status(rig, rig_io(rig, IO_TEST, 0x130), STATUS_DONE);
    assert_int_equal(rig_io(rig, IO_STORE_CHANNEL_ID, 0x100), 0);
    assert_string_equal(rig_fetch(rig, LOW_CHANNEL_ID, 4), "000E0000");
}

static void a_block_multiplexer_lets_go_and_says_when_it_is_free(void **state)
{
    Rig *rig = build(state);
    rig_input(rig, "set", "c0", "80000000");
    assert_int_equal(rig_start(rig, 0x130, CCWS({READ, DATA, CC, 8}, {MOVE, 0, CC, 1}, {READ, DATA, 0, 8})), 0);
    assert_int_equal(rig_io(rig, IO_TEST, 0x131), 2);
    rig_store(rig, LOW_IO_OLD + LOW_OLD_TO_NEW, "0002000000000000");
    rig_store(rig, LOW_CSW, "FFFFFFFFFFFFFFFF");
    rig_input(rig, "set", "psw", "4002000000000000");
    cpu_start(machine_installation(rig->machine)->cpu);
    rig_run_for(rig, MILLISECONDS(15));
    assert_string_equal(rig_fetch(rig, LOW_IO_OLD, 4), "40020100");
    assert_string_equal(rig_fetch(rig, LOW_CSW, 8), "0000000000000000");
    assert_int_equal(rig_io(rig, IO_TEST, 0x131), 0);
    assert_csw(rig_await(rig, 0x130), 3, STATUS_DONE, 0, 0);
}

static void halting_ends_even_an_endless_program(void **state)
{
    Rig *rig = build(state);
    assert_int_equal(rig_start(rig, 0x080, CCWS({LISTEN, DATA, CC | SLI, 8})), 0);
    assert_status(rig, rig_io(rig, IO_HALT, 0x080), 0);
    assert_csw(rig_await(rig, 0x080), 1, STATUS_DONE, 0, 8);

    assert_int_equal(rig_start(rig, 0x130, CCWS({COMMAND_NO_OPERATION, 0, CC, 1}, {TIC, RIG_CCWS, 0, 0})), 0);
    assert_int_equal(machine_run(rig->machine, &(RunLimits){.time = TIME_NEVER, .effort = 100000}), RUN_EFFORT);
    assert_int_equal(rig_io(rig, IO_HALT_DEVICE, 0x131), 2);
    assert_int_equal(rig_io(rig, IO_HALT, 0x131), 2);
    assert_csw(rig_await(rig, 0x130), 1, STATUS_DONE, 0, 1);
}

static void a_failed_load_says_why(void **state)
{
    Rig *rig = build(state);
    Installation *installation = machine_installation(rig->machine);
    channels_load(installation->channels, 0x0FF, false);
    assert_contains(channels_load_failure(installation->channels), "no unit at 0FF");
    channels_load(installation->channels, 0x080, true);
    rig_run_for(rig, SECONDS(1));
    assert_int_equal(cpu_stop_reason(installation->cpu), STOP_LOAD_FAILED);
    assert_contains(channels_load_failure(installation->channels), "the CCW at 000008 is invalid");

    rig_store(rig, 8, "03000000 20000001");
    channels_load(installation->channels, 0x130, false);
    rig_run_for(rig, SECONDS(1));
    assert_string_equal(rig_fetch(rig, 0, 8), "0102013005060708");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(length_is_judged),
        RIG_TEST(data_is_chained_skipped_and_reversed),
        RIG_TEST(indirect_addresses_change_at_each_block),
        RIG_TEST(commands_chain_until_something_unusual),
        RIG_TEST(bad_programs_end_in_checks),
        RIG_TEST(a_unit_is_busy_until_device_end),
        RIG_TEST(a_busy_control_unit_owes_its_end),
        RIG_TEST(a_selector_channel_serves_one_unit),
        RIG_TEST(a_block_multiplexer_lets_go_and_says_when_it_is_free),
        RIG_TEST(halting_ends_even_an_endless_program),
        RIG_TEST(a_failed_load_says_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
