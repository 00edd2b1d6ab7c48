/* Runs a workstation against the host's clock. A stretch of machine time is either paced, or free: passed as fast as
 * the host can. Work is paced at 1974 speed; quiet is paced unless a script skips it. */
#include "host/workstation_private.h"

enum {
    SLICE_EFFORT = 500000,
    STRETCHES_IN_A_SLICE = 200,
    SHORTEST_REST = 10000, /* microseconds: waking more often costs more than the work does */
};

/* Further behind than this, as after the host has slept, the lost time is written off and not made up in a burst. */
#define LONGEST_LAG MILLISECONDS(500)
/* A timer that wakes the machine for ever would otherwise run a waiting script through centuries. */
#define MOST_SKIPPED SECONDS(30 * 24 * 3600)

void workstation_anchor(Workstation *workstation)
{
    workstation->host_anchor = g_get_monotonic_time();
    workstation->machine_anchor = machine_time(workstation->machine);
}

Speed workstation_speed(const Workstation *workstation)
{
    return workstation->speed;
}

void workstation_set_speed(Workstation *workstation, Speed speed)
{
    workstation->speed = speed;
    workstation_anchor(workstation);
}

bool workstation_held(const Workstation *workstation)
{
    return workstation->held;
}

void workstation_hold(Workstation *workstation, bool held)
{
    if (workstation->held && !held)
        workstation_anchor(workstation);
    workstation->held = held;
    workstation->watch_hit = -1;
}

static RunEnd run_stretch(Workstation *workstation, const RunLimits *limits)
{
    Installation *installation = machine_installation(workstation->machine);
    int64_t instructions = cpu_instructions(installation->cpu);
    MachineTime next = machine_next_activity(workstation->machine);
    if (workstation->history)
        history_drop_future(workstation->history);
    RunEnd end = machine_run(workstation->machine, limits);
    workstation->changes += cpu_instructions(installation->cpu) != instructions || installation->scheduler.now >= next;
    if (end == RUN_WATCH) {
        workstation->held = true;
        workstation->watch_hit = cpu_take_watch_hit(installation->cpu);
    }
    return end;
}

void workstation_step(Workstation *workstation, int64_t count)
{
    int64_t start = g_get_monotonic_time();
    workstation_hold(workstation, true);
    /* The effort is bounded, for the sake of a channel program that never ends. */
    RunLimits limits = {.time = TIME_NEVER,
                        .stop_when_quiet = true,
                        .effort = 20 * (int64_t)SLICE_EFFORT + 100 * MIN(count, INT32_MAX)};
    limits.instructions = cpu_instructions(machine_installation(workstation->machine)->cpu) + count;
    cpu_pass_breakpoint(machine_installation(workstation->machine)->cpu);
    if (count > 0)
        run_stretch(workstation, &limits);
    workstation_note_running(workstation, g_get_monotonic_time() - start);
}

/* Where the machine should be by the host's clock. */
static MachineTime due_time(Workstation *workstation, int64_t host_time)
{
    MachineTime due = workstation->machine_anchor + MICROSECONDS(host_time - workstation->host_anchor);
    MachineTime now = machine_time(workstation->machine);
    MachineTime first_activity = machine_next_activity(workstation->machine);
    if (due - LONGEST_LAG <= MAX(now, first_activity))
        return due;
    workstation->host_anchor = host_time;
    return workstation->machine_anchor = MAX(now, first_activity);
}

static int64_t rest_until(MachineTime time, MachineTime due)
{
    return time == TIME_NEVER ? -1 : MAX((time - due) / TICKS_PER_MICROSECOND + 1, SHORTEST_REST);
}

static RunEnd run_slice(Workstation *workstation, RunLimits limits, bool skip_idle, int64_t start, int64_t *rest)
{
    Machine *machine = workstation->machine;
    bool stop_when_quiet = limits.stop_when_quiet;
    MachineTime due = due_time(workstation, start);
    for (int stretch = 0; stretch < STRETCHES_IN_A_SLICE; stretch++) {
        bool working = machine_working(machine);
        bool paced = working ? workstation->speed == SPEED_1974 : !skip_idle || workstation->skipped > MOST_SKIPPED;
        MachineTime before = machine_time(machine);
        MachineTime next = machine_next_activity(machine);
        limits.time = MIN(paced ? due : TIME_NEVER, working ? TIME_NEVER : next);
        limits.stop_when_quiet = working || stop_when_quiet;
        limits.effort = SLICE_EFFORT / (1 + stretch);
        RunEnd end = run_stretch(workstation, &limits);

        MachineTime gained = paced ? 0 : machine_time(machine) - before;
        workstation->machine_anchor += gained;
        workstation->skipped += working ? 0 : gained;
        due += gained;
        if (end == RUN_NOTHING_LEFT || (end == RUN_TIME && paced && limits.time == due)) {
            *rest = rest_until(machine_next_activity(machine), due);
            return end;
        }
        if (end != RUN_TIME && (end != RUN_QUIET || stop_when_quiet))
            return end;
    }
    return RUN_EFFORT;
}

static int64_t sooner(int64_t rest, int64_t other)
{
    return rest < 0 || (other >= 0 && other < rest) ? other : rest;
}

RunEnd workstation_advance(Workstation *workstation, RunLimits limits, bool skip_idle, int64_t *rest)
{
    *rest = -1;
    if (workstation->held)
        return RUN_WATCH;
    *rest = 0;
    int64_t start = g_get_monotonic_time();
    RunEnd end = run_slice(workstation, limits, skip_idle && !sockets_in_use(workstation->sockets), start, rest);
    workstation_note_running(workstation, g_get_monotonic_time() - start);
    uint64_t changes = workstation->changes;
    sockets_exchange(workstation->sockets, workstation->machine);
    *rest = workstation->changes != changes ? 0 : sooner(*rest, sockets_rest(workstation->sockets));
    return end;
}

void workstation_add_polls(Workstation *workstation, GArray *polls)
{
    if (!workstation->held)
        sockets_add_polls(workstation->sockets, polls);
}

void workstation_rest(GArray *polls, int64_t rest)
{
    g_poll((GPollFD *)(void *)polls->data, polls->len, rest < 0 ? -1 : (int)MIN((rest + 999) / 1000, INT_MAX));
}

RunEnd workstation_run(Workstation *workstation, RunLimits limits, double seconds, void (*tick)(void *), void *data)
{
    g_autoptr(GArray) polls = g_array_new(false, true, sizeof(GPollFD));
    int64_t deadline = g_get_monotonic_time() + (int64_t)(seconds * G_USEC_PER_SEC);
    workstation_hold(workstation, false);
    workstation->skipped = 0;
    sockets_exchange(workstation->sockets, workstation->machine);
    for (;;) {
        int64_t rest = 0;
        RunEnd end = workstation_advance(workstation, limits, true, &rest);
        tick(data);
        if (end != RUN_TIME && end != RUN_EFFORT && end != RUN_NOTHING_LEFT)
            return end;
        int64_t left = deadline - g_get_monotonic_time();
        if (left <= 0)
            return RUN_TIME;
        workstation_add_polls(workstation, g_array_set_size(polls, 0));
        if (rest < 0 && polls->len == 0)
            return RUN_NOTHING_LEFT;
        if (rest)
            workstation_rest(polls, sooner(rest, left));
    }
}
