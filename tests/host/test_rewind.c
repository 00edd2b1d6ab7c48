#include "base/bytes.h"
#include "bench.h"

static Workstation *start_counting(Rig *rig, const char *tape_mode, size_t budget)
{
    write_counter(rig, tape_mode);
    Workstation *workstation = workstation_open(rig_path(rig, "machine.json"), NULL);
    workstation_keep_history(workstation, budget);
    assert_true(workstation_input(workstation, WORDS("load", "00C"), NULL));
    return workstation;
}

static uint32_t count_of(Workstation *workstation)
{
    return load_be32(machine_installation(workstation_machine(workstation))->storage.bytes + COUNT_ADDRESS);
}

static void assert_digest(Workstation *workstation, const char *expected)
{
    g_autofree char *digest = machine_digest(workstation_machine(workstation));
    assert_string_equal(digest, expected);
}

static void stepping_back_retraces_stepping_on(void **state)
{
    g_autoptr(Workstation) workstation = start_counting(*state, "keep", DEFAULT_HISTORY_BUDGET);
    workstation_step(workstation, 5000);
    g_autoptr(GPtrArray) digests = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < 30; i++) {
        g_ptr_array_add(digests, machine_digest(workstation_machine(workstation)));
        workstation_step(workstation, 1);
    }
    while (digests->len) {
        assert_true(workstation_step_back(workstation, 1, NULL));
        assert_digest(workstation, digests->pdata[digests->len - 1]);
        g_ptr_array_set_size(digests, (int)digests->len - 1);
    }
    assert_false(workstation_step_back(workstation, 5001, NULL));
}

static void inputs_are_given_again_and_the_future_lasts_until_it_runs(void **state)
{
    Rig *rig = *state;
    g_autoptr(Workstation) workstation = start_counting(rig, "keep", DEFAULT_HISTORY_BUDGET);
    workstation_step(workstation, 20000);
    assert_true(workstation_input(workstation, WORDS("set", "r2", "C8"), NULL));
    assert_true(workstation_input(workstation, WORDS("attach", "{\"address\": \"181\", \"type\": \"3420\"}"), NULL));
    workstation_step(workstation, 20000);
    MachineTime end = machine_time(workstation_machine(workstation));
    g_autofree char *digest = machine_digest(workstation_machine(workstation));
    const char *printed = rig_read_text(rig, "printer.txt");

    assert_true(workstation_rewind(workstation, end / 4, NULL));
    assert_in_range(count_of(workstation), 0, 199);
    assert_null(device_at(machine_installation(workstation_machine(workstation)), 0x181));
    assert_true(workstation_rewind(workstation, end, NULL));
    assert_digest(workstation, digest);
    assert_string_equal(rig_read_text(rig, "printer.txt"), printed);

    assert_true(workstation_rewind(workstation, end / 4, NULL));
    workstation_step(workstation, 1);
    assert_in_range(history_latest(workstation_history(workstation)), end / 4, end / 2);
    assert_int_equal(history_inputs(workstation_history(workstation))->len, 1);
}

static void it_runs_back_to_each_write(void **state)
{
    g_autoptr(Workstation) workstation = start_counting(*state, "keep", DEFAULT_HISTORY_BUDGET);
    workstation_step(workstation, 10000000);
    for (uint32_t count = COUNTS; count > COUNTS - 3; count--) {
        assert_true(workstation_back_to_write(workstation, COUNT_ADDRESS + 3, NULL));
        assert_int_equal(count_of(workstation), count);
        assert_int_equal(cpu_register(machine_installation(workstation_machine(workstation))->cpu, REGISTER_PSW, 0) &
                             ADDRESS_MASK,
                         0x808);
    }
    g_autofree char *digest = machine_digest(workstation_machine(workstation));
    g_autoptr(GError) error = NULL;
    assert_false(workstation_back_to_write(workstation, 0xF000, &error));
    assert_contains(error->message, "nothing has stored into 00F000");
    assert_digest(workstation, digest);
}

static void a_write_in_place_cannot_be_taken_back(void **state)
{
    g_autoptr(Workstation) workstation = start_counting(*state, "write", DEFAULT_HISTORY_BUDGET);
    workstation_step(workstation, 20000);
    g_autoptr(GError) error = NULL;
    assert_false(workstation_rewind(workstation, 0, &error));
    assert_contains(error->message, "work.aws was written in place");
}

static void history_keeps_to_its_budget(void **state)
{
    enum { BUDGET = 1500000 };
    g_autoptr(Workstation) workstation = start_counting(*state, "keep", BUDGET);
    for (int i = 0; i < 100; i++) {
        workstation_step(workstation, 2000);
        assert_true(workstation_input(workstation, WORDS("mount", "00C", rig_path(*state, "count.deck")), NULL));
        assert_in_range(history_size(workstation_history(workstation)), 1, BUDGET);
    }
    assert_contains(history_limit(workstation_history(workstation)), "is full");
    assert_true(workstation_step_back(workstation, 1, NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(stepping_back_retraces_stepping_on),
        RIG_TEST(inputs_are_given_again_and_the_future_lasts_until_it_runs),
        RIG_TEST(it_runs_back_to_each_write),
        RIG_TEST(a_write_in_place_cannot_be_taken_back),
        RIG_TEST(history_keeps_to_its_budget),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
