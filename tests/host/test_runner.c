#include "bench.h"
#include "host/runner.h"

typedef struct {
    Runner *runner;
    const char *status;
    int replies;
    char *refusal;
} Onlooker;

static void look(void *data)
{
    Onlooker *onlooker = data;
    Workstation *workstation = runner_lock(onlooker->runner);
    if (!workstation)
        return;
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

int main(void)
{
    const struct CMUnitTest tests[] = {RIG_TEST(it_runs_reports_and_can_be_stopped)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
