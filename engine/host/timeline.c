/* When a workstation takes checkpoints, and going back to them. */
#include "host/workstation_private.h"

/* A step back replays from the last checkpoint, so they are close together, unless that would cost too much speed. */
enum { CHECKPOINT_INTERVAL = 40000, WORK_FOR_EACH_COST = 20 };

void workstation_keep_history(Workstation *workstation, size_t budget)
{
    if (!budget)
        g_clear_pointer(&workstation->history, history_free);
    else if (workstation->history)
        history_set_budget(workstation->history, budget);
    else
        workstation->history = history_new(workstation->machine, budget);
}

const History *workstation_history(const Workstation *workstation)
{
    return workstation->history;
}

void workstation_note_running(Workstation *workstation, int64_t microseconds)
{
    if (!workstation->history)
        return;
    history_follow(workstation->history, workstation->machine);
    workstation->work_since_checkpoint += microseconds;
    if (workstation->work_since_checkpoint <
        MAX(CHECKPOINT_INTERVAL, WORK_FOR_EACH_COST * workstation->checkpoint_cost))
        return;
    int64_t start = g_get_monotonic_time();
    history_add_checkpoint(workstation->history, workstation->machine);
    /* The least of recent costs, near enough: one that the host interrupted must not leave a long gap. */
    workstation->checkpoint_cost = MIN(g_get_monotonic_time() - start, 2 * workstation->checkpoint_cost + 100);
    workstation->work_since_checkpoint = 0;
}

static bool can_go_back(const Workstation *workstation, GError **error)
{
    if (workstation->recording)
        return fail(error, "the run is being recorded; stop the recording first");
    return workstation->history || fail(error, "no history is being kept");
}

static bool arrive(Workstation *workstation, bool succeeded)
{
    workstation->changes++;
    workstation_watches_changed(workstation);
    if (succeeded)
        workstation_hold(workstation, true);
    return succeeded;
}

bool workstation_rewind(Workstation *workstation, MachineTime time, GError **error)
{
    return can_go_back(workstation, error) &&
           arrive(workstation, history_go_to(workstation->history, &workstation->machine, time, error));
}

bool workstation_step_back(Workstation *workstation, int64_t count, GError **error)
{
    return can_go_back(workstation, error) &&
           arrive(workstation, history_step_back(workstation->history, &workstation->machine, count, error));
}

bool workstation_back_to_write(Workstation *workstation, uint32_t address, GError **error)
{
    return can_go_back(workstation, error) &&
           arrive(workstation, history_back_to_write(workstation->history, &workstation->machine, address, error));
}
