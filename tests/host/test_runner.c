#include "bench.h"
#include "host/runner.h"

typedef struct {
    Runner *runner;
    const char *status;
    int replies, times_kept_out;
    char *refusal;
} Onlooker;

static void look(void *data)
{
    Onlooker *onlooker = data;
    Workstation *workstation = runner_lock(onlooker->runner);
    if (!workstation) {
        onlooker->times_kept_out++;
        return;
    }
    onlooker->status = machine_status(workstation_machine(workstation));
    runner_unlock(onlooker->runner);
}

static void replied(const GError *error, void *data)
{
    Onlooker *onlooker = data;
    onlooker->replies++;
    if (error)
        onlooker->refusal = g_strdup(error->message);
}

static void await_status(Onlooker *onlooker, const char *status)
{
    while (g_strcmp0(onlooker->status, status) != 0)
        g_main_context_iteration(NULL, true);
}

static void it_runs_reports_and_can_be_stopped(void **state)
{
    Rig *rig = *state;
    write_counter(rig, "keep");
    Onlooker onlooker = {0};
    onlooker.runner = runner_new(workstation_open(rig_path(rig, "machine.json"), NULL), look, &onlooker);
    runner_send(onlooker.runner, WORDS("mount", "0FF", "/nothing"), replied, &onlooker);
    runner_send(onlooker.runner, WORDS("load", "00C"), replied, &onlooker);
    await_status(&onlooker, "halted");
    assert_int_equal(onlooker.replies, 2);
    assert_contains(onlooker.refusal, "no unit at 0FF");
    assert_contains(rig_read_text(rig, "printer.txt"), "0300");

    /* An endless channel program, beside an endless loop. */
    runner_send(onlooker.runner, WORDS("alter", "48", "00000908"), NULL, NULL);
    runner_send(onlooker.runner, WORDS("alter", "900", "9C00018047F0090403000000600000010800090800000000"), NULL, NULL);
    runner_send(onlooker.runner, WORDS("set", "psw", "900"), NULL, NULL);
    await_status(&onlooker, "running");
    runner_send(onlooker.runner, WORDS("key", "console", "STOP"), NULL, NULL);
    await_status(&onlooker, "stopped");
    runner_free(onlooker.runner);
    g_free(onlooker.refusal);
}

static bool wait_for_flag(Workstation *workstation, void *flag, GError **error)
{
    while (!g_atomic_int_get((int *)flag))
        g_usleep(1000);
    return true;
}

static void set_flag(void *flag)
{
    g_atomic_int_set((int *)flag, true);
}

static void a_long_job_leaves_the_main_loop_time_to_draw(void **state)
{
    Rig *rig = *state;
    write_counter(rig, "keep");
    Onlooker onlooker = {0};
    int drawn = false;
    onlooker.runner = runner_new(workstation_open(rig_path(rig, "machine.json"), NULL), look, &onlooker);
    runner_call(onlooker.runner, wait_for_flag, NULL, &drawn);
    while (!onlooker.times_kept_out)
        look(&onlooker);
    g_idle_add_once(set_flag, &drawn);
    while (!g_atomic_int_get(&drawn)) {
        g_main_context_iteration(NULL, true);
        assert_in_range(onlooker.times_kept_out, 1, 3);
    }
    runner_free(onlooker.runner);
}

int main(void)
{
    const struct CMUnitTest tests[] = {RIG_TEST(it_runs_reports_and_can_be_stopped),
                                       RIG_TEST(a_long_job_leaves_the_main_loop_time_to_draw)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
