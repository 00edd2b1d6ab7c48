/* Seek and rotation times against the published figures, and saving in the middle of them. */
#include "bench.h"

static double milliseconds_for(Rig *rig, const Ccw *ccws, size_t count)
{
    MachineTime start = machine_time(rig->machine);
    assert_int_equal(disk_run(rig, 0x160, ccws, count).unit & ~STATUS_MODIFIER, DONE);
    return (double)(machine_time(rig->machine) - start) / MILLISECONDS(1);
}

static double seek_to(Rig *rig, unsigned cylinder)
{
    aim(rig, cylinder, 0, 0);
    return milliseconds_for(rig, CCWS({0x07, SEEK_AT, 0, 6}));
}

static void seeks_take_the_published_times(void **state)
{
    static const struct {
        const char *model;
        unsigned cylinders, step;
        float shortest, average, longest;
    } drives[] = {
        {"2311", 203, 1, 25, 75, 135},   {"2314", 203, 1, 25, 60, 130},   {"3330-1", 411, 1, 10, 30, 55},
        {"3340-35", 349, 1, 10, 25, 50}, {"3340-70", 698, 2, 10, 25, 50}, {"3350", 560, 1, 10, 25, 50},
    };
    enum { SEEKS = 3000 };
    Rig *rig = *state;
    g_autoptr(GRand) random = g_rand_new_with_seed(3340);
    for (size_t i = 0; i < G_N_ELEMENTS(drives); i++) {
        build_drive(rig, drives[i].model, false);
        assert_float_equal(seek_to(rig, drives[i].cylinders - 1), drives[i].longest, 0.1);
        assert_float_equal(seek_to(rig, drives[i].cylinders - 1), 0, 0.1);
        assert_float_equal(seek_to(rig, drives[i].cylinders - 1 - drives[i].step), drives[i].shortest, 0.1);
        double total = 0;
        for (int n = 0; n < SEEKS; n++)
            total += seek_to(rig, g_rand_int_range(random, 0, (int)drives[i].cylinders));
        assert_float_equal(total / SEEKS, drives[i].average, drives[i].average * 0.03);
    }
}

static void a_seek_gives_channel_end_first(void **state)
{
    Rig *rig = *state;
    build_drive(rig, "3340", false);
    aim(rig, 100, 0, 0);
    rig_start(rig, 0x160, CCWS({0x07, SEEK_AT, 0, 6}));
    assert_int_equal(rig_await(rig, 0x160).unit, STATUS_CHANNEL_END);
    assert_int_equal(rig_start(rig, 0x160, CCWS({0x03, 0, SLI, 1})), 1);
    assert_int_equal(rig_csw(rig).unit, STATUS_BUSY);
    rig_save_and_restore(rig);
    assert_int_equal(rig_await(rig, 0x160).unit, STATUS_DEVICE_END);
}

static void fixed_heads_need_no_seek(void **state)
{
    Rig *rig = *state;
    make_disk(rig, "disk.cckd", "3340-70", 0);
    rig_build(rig, "'devices': [{'address': '160', 'type': '3340', 'file': 'disk.cckd', 'module': '70F'}]");
    seek_to(rig, 600);
    assert_float_equal(seek_to(rig, 1) + seek_to(rig, 5) + seek_to(rig, 600), 0, 0.1);
    assert_true(seek_to(rig, 6) > 40);
}

static void a_record_comes_round_once_a_turn(void **state)
{
    static const struct {
        const char *model;
        float turn;
    } drives[] = {{"2311", 25}, {"2314", 25}, {"3330", 16.7F}, {"3340", 20.2F}, {"3350", 16.7F}};
    enum { READS = 1000 };
    Rig *rig = *state;
    g_autoptr(GRand) random = g_rand_new_with_seed(3348);
    for (size_t i = 0; i < G_N_ELEMENTS(drives); i++) {
        build_drive(rig, drives[i].model, false);
        aim(rig, 1, 0, 2);
        milliseconds_for(rig, CCWS(SEEK, FIND_ID, {0x06, IN_AT, 0, 8}));
        assert_float_equal(milliseconds_for(rig, CCWS(FIND_ID, {0x06, IN_AT, 0, 8})), drives[i].turn, 0.05);
        double total = 0;
        for (int n = 0; n < READS; n++) {
            rig_run_for(rig, MICROSECONDS(g_rand_int_range(random, 1, 1000000)));
            total += milliseconds_for(rig, CCWS(FIND_ID, {0x03, 0, SLI, 1}));
        }
        assert_float_equal(total / READS, drives[i].turn / 2, drives[i].turn * 0.03);
    }
}

static void data_passes_at_885000_bytes_a_second(void **state)
{
    Rig *rig = *state;
    build_drive(rig, "3340", false);
    aim(rig, 2, 0, 0);
    rig_store(rig, OUT_AT, "0002000001001F40");
    RUN(rig, 0x160, SEEK, FIND_ID, {0x1D, OUT_AT, SLI, 8});
    aim(rig, 2, 0, 1);
    RUN(rig, 0x160, FIND_ID, {0x03, 0, SLI, 1});
    double turn_and_data = milliseconds_for(rig, CCWS(FIND_ID, {0x06, IN_AT, 0, 8000}));
    assert_float_equal(turn_and_data - 20.2, 8000 / 885.0, 0.15);
}

static void set_sector_waits_off_the_channel(void **state)
{
    Rig *rig = *state;
    build_drive(rig, "3330", false);
    aim(rig, 1, 0, 3);
    RUN(rig, 0x160, SEEK, FIND_ID, {0x22, BYTE_AT, 0, 1});
    /* IBM's formula: (237 + 2 × (191 + 10)) / 105. Ours may be one sector earlier. */
    assert_in_range(g_ascii_strtoull(rig_fetch(rig, BYTE_AT, 1), NULL, 16), 5, 6);
    rig_start(rig, 0x160, CCWS({0x23, BYTE_AT, 0, 1}));
    assert_int_equal(rig_await(rig, 0x160).unit, STATUS_CHANNEL_END);
    rig_await(rig, 0x160);
    assert_true(milliseconds_for(rig, CCWS(FIND_ID, {0x06, IN_AT, 0, 8})) < 1);

    build_drive(rig, "3340", false);
    aim(rig, 1, 0, 3);
    rig_store(rig, BYTE_AT, "20");
    RUN(rig, 0x160, SEEK, {0x23, BYTE_AT, CC, 1}, FIND_ID, {0x22, BYTE_AT, 0, 1});
    assert_string_equal(rig_fetch(rig, BYTE_AT, 1), "00");
}

static void strict_reads_whichever_record_is_next(void **state)
{
    Rig *rig = *state;
    build_drive(rig, "3340", true);
    aim(rig, 1, 0, 1);
    RUN(rig, 0x160, SEEK, FIND_ID, {0x06, IN_AT, 0, 8});
    RUN(rig, 0x160, {0x06, IN_AT, 0, 8});
    assert_string_equal(rig_fetch(rig, IN_AT, 1), "02");
}

static void saving_at_any_moment_changes_nothing(void **state)
{
    Rig *rig = *state;
    g_autofree char *expected = NULL;
    for (int saving = 0; saving < 2; saving++) {
        Ccw ccws[] = {SEEK, {0xA9, KEY_AT, CC, 2}, AGAIN, {0x05, OUT_AT, CC, 8}, FIND_ID, {0x1D, OUT_AT, SLI, 8}};
        build_drive(rig, "3340", false);
        rig_store(rig, SEEK_AT, "000000010000");
        rig_store(rig, ID_AT, "0001000103");
        rig_store(rig, KEY_AT, "C112");
        rig_store(rig, OUT_AT, "0001000104000100");
        link_transfers(ccws, G_N_ELEMENTS(ccws));
        rig_start(rig, 0x160, ccws, G_N_ELEMENTS(ccws));
        rig_run_for(rig, MILLISECONDS(20));
        for (int step = 0; step < 60; step++) {
            rig_run_for(rig, MICROSECONDS(230));
            if (saving)
                rig_save_and_restore(rig);
        }
        assert_int_equal(rig_await(rig, 0x160).unit, DONE);
        g_autofree char *digest = machine_digest(rig->machine);
        expected = expected ? expected : g_strdup(digest);
        assert_string_equal(digest, expected);
    }
}

/* The processor waits, enabled for the interval timer, while the drive goes round and round a chain. */
static void wait_through_endless_chain(Rig *rig, const char *timer)
{
    build_drive(rig, "3340-35", false);
    aim(rig, 1, 0, 2);
    Ccw ccws[] = {SEEK, FIND_ID, {0x06, IN_AT, CC, 8}, {0x08, RIG_CCWS, 0, 1}};
    link_transfers(ccws, G_N_ELEMENTS(ccws));
    assert_int_equal(rig_start(rig, 0x160, ccws, G_N_ELEMENTS(ccws)), 0);
    rig_store(rig, LOW_INTERVAL_TIMER, timer);
    rig_store(rig, LOW_EXTERNAL_OLD + LOW_OLD_TO_NEW, "0002000000000000");
    Cpu *cpu = machine_installation(rig->machine)->cpu;
    cpu_set_register(cpu, REGISTER_PSW, 0, UINT64_C(0x0102000000000000));
    cpu_start(cpu);
}

/* The timer starts at so many ticks, and there are 300 to a second. */
static void a_chain_does_not_hold_up_the_timer(void **state)
{
    Rig *rig = *state;
    for (int ticks = 2; ticks < 60; ticks += 3) {
        g_autofree char *timer = g_strdup_printf("%06X00", ticks);
        wait_through_endless_chain(rig, timer);
        rig_run_for(rig, SECONDS(1));
        const Interruption *taken = cpu_recent_interruption(machine_installation(rig->machine)->cpu, 0);
        assert_non_null(taken);
        assert_int_equal(taken->time, SECONDS(ticks + 1) / 300);
        assert_int_equal(machine_time(rig->machine), SECONDS(1));
    }
}

static void a_run_can_end_in_the_middle_of_a_chain(void **state)
{
    Rig *rig = *state;
    wait_through_endless_chain(rig, "7FFFFF00");
    assert_int_equal(machine_run(rig->machine, &(RunLimits){.time = TIME_NEVER, .effort = 10000}), RUN_EFFORT);
    assert_true(machine_time(rig->machine) < SECONDS(10));
    Cpu *cpu = machine_installation(rig->machine)->cpu;
    cpu_set_watches(cpu, &(Watch){WATCH_FETCH, ID_AT, 1}, 1);
    MachineTime second_later = machine_time(rig->machine) + SECONDS(1);
    int searches = 0;
    while (machine_run(rig->machine, &(RunLimits){.time = second_later}) == RUN_WATCH)
        searches += cpu_take_watch_hit(cpu) == 0;
    /* Each of the four records is looked at in each of the 49.4 turns. */
    assert_in_range(searches, 196, 200);
    cpu_set_watches(cpu, &(Watch){WATCH_STORE, IN_AT, 1}, 1);
    for (int turn = 0; turn < 3; turn++) {
        rig_store(rig, IN_AT, "00");
        MachineTime start = machine_time(rig->machine);
        assert_int_equal(machine_run(rig->machine, &(RunLimits){.time = start + SECONDS(1)}), RUN_WATCH);
        assert_int_equal(cpu_take_watch_hit(cpu), 0);
        assert_string_equal(rig_fetch(rig, IN_AT, 1), "02");
        assert_in_range(machine_time(rig->machine) - start, 0, MILLISECONDS(21));
    }
}

/* The search's CCW and what it looks for are chosen at random, and may lie on the interval timer. A second
 * drive may run it too. */
static void start_random_search(Rig *rig, GRand *random)
{
    static const uint8_t codes[] = {0x31, 0x31, 0xB1, 0x51, 0xF1};
    static const uint8_t flags[] = {CC, CC, CC, CC | SLI, CC | CCW_PCI, 0};
    static const uint32_t places[] = {ID_AT, ID_AT, ID_AT, 0x3800, 0x37FE, LOW_INTERVAL_TIMER - 2};
    uint32_t place = places[g_rand_int_range(random, 0, G_N_ELEMENTS(places))];
    aim(rig, 1, 0, g_rand_int_range(random, 0, place < ID_AT ? 16 : 5));
    rig_store(rig, place, rig_fetch(rig, ID_AT, 5));
    rig_store(rig, LOW_INTERVAL_TIMER + 3, "00");
    Ccw ccws[] = {SEEK,
                  {codes[g_rand_int_range(random, 0, G_N_ELEMENTS(codes))], place,
                   flags[g_rand_int_range(random, 0, G_N_ELEMENTS(flags))], g_rand_int_range(random, 0, 6) ? 5 : 4},
                  {0x08, RIG_CCWS + (g_rand_int_range(random, 0, 6) ? 8 : 0), 0, 1},
                  {0x06, IN_AT, CC | SLI, 8},
                  {0x08, RIG_CCWS, 0, 1}};
    assert_int_equal(rig_start(rig, 0x160, ccws, G_N_ELEMENTS(ccws)), 0);
    if (g_rand_int_range(random, 0, 4) == 0)
        assert_int_equal(rig_start(rig, 0x260, ccws, G_N_ELEMENTS(ccws)), 0);
    Cpu *cpu = machine_installation(rig->machine)->cpu;
    for (uint32_t address = 0; address < 0x4000; address += BLOCK_SIZE)
        cpu_set_storage_key(cpu, address, 0);
    rig_store(rig, LOW_EXTERNAL_OLD + LOW_OLD_TO_NEW, "0002000000000000");
    cpu_set_register(cpu, REGISTER_PSW, 0, (uint64_t)g_rand_boolean(random) << 56 | UINT64_C(0x0002000000000000));
    cpu_start(cpu);
}

/* A watch, even one that is never hit, has every turn of a search run in full. */
static void a_search_is_the_same_when_its_turns_are_skipped(void **state)
{
    Rig *rig = *state;
    make_disk(rig, "disk.cckd", "3340-35", 0);
    make_disk(rig, "other.cckd", "3330-1", 0);
    rig_build(rig, "'devices': [{'address': '160', 'type': '3340', 'file': 'disk.cckd'},"
                   " {'address': '260', 'type': '3330', 'file': 'other.cckd'}]");
    g_autoptr(GVariant) fresh = machine_save(rig->machine);
    for (uint32_t seed = 0; seed < 600; seed++) {
        g_autofree char *watched = NULL;
        for (int watches = 1; watches >= 0; watches--) {
            assert_ok(machine_load(rig->machine, fresh, &error));
            g_autoptr(GRand) random = g_rand_new_with_seed(seed);
            start_random_search(rig, random);
            cpu_set_watches(machine_installation(rig->machine)->cpu, &(Watch){WATCH_FETCH, 0x7000, 1}, watches);
            MachineTime end = g_rand_int_range(random, (int)MILLISECONDS(20), (int)MILLISECONDS(seed % 2 ? 23 : 90));
            assert_int_equal(machine_run(rig->machine, &(RunLimits){.time = end}), RUN_TIME);
            assert_int_equal(machine_time(rig->machine), end);
            g_autofree char *digest = machine_digest(rig->machine);
            if (watches)
                watched = g_steal_pointer(&digest);
            else if (!g_str_equal(digest, watched))
                fail_msg("search %u ends differently", seed);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(seeks_take_the_published_times),
        RIG_TEST(a_seek_gives_channel_end_first),
        RIG_TEST(fixed_heads_need_no_seek),
        RIG_TEST(a_record_comes_round_once_a_turn),
        RIG_TEST(data_passes_at_885000_bytes_a_second),
        RIG_TEST(set_sector_waits_off_the_channel),
        RIG_TEST(strict_reads_whichever_record_is_next),
        RIG_TEST(saving_at_any_moment_changes_nothing),
        RIG_TEST(a_search_is_the_same_when_its_turns_are_skipped),
        RIG_TEST(a_chain_does_not_hold_up_the_timer),
        RIG_TEST(a_run_can_end_in_the_middle_of_a_chain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
