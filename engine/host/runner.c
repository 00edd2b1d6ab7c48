#include "host/runner.h"

#include <sys/eventfd.h>
#include <unistd.h>

/* In microseconds. A machine that only polls its lines changes all the time with little to show for it, so once nothing
 * has been at work or been asked for in a while, its changes are reported less often. */
enum { FRAME_TIME = 33333, LULL_FRAME_TIME = 250000, LULL_AFTER = 3000000, PATIENCE = 40000 };

typedef struct {
    RunnerJob job;
    RunnerDone done;
    void *data;
    GStrv words; /* for an input, in place of a job */
    GError *error;
} Task;

struct Runner {
    Workstation *workstation;
    void (*changed)(void *data);
    void *data;
    GThread *thread;
    int wakeup;
    GSource *report; /* made ready by the thread, dispatched on the main one */

    GMutex mutex; /* for what follows */
    GCond turn;
    bool working;     /* the thread has the workstation */
    unsigned viewers; /* the main thread has it, or is waiting to */
    bool ending;
    bool news;
    int64_t last_report, last_activity;
    GQueue waiting, finished;
};

static void task_free(void *data)
{
    Task *task = data;
    g_strfreev(task->words);
    g_clear_error(&task->error);
    g_free(task);
}

/* With the mutex held. */
static void announce(Runner *runner, bool urgent)
{
    int64_t frame_time = runner->last_report - runner->last_activity > LULL_AFTER ? LULL_FRAME_TIME : FRAME_TIME;
    if (!runner->news || urgent)
        g_source_set_ready_time(runner->report, urgent ? 0 : runner->last_report + frame_time);
    runner->news = true;
}

static gboolean report(GSource *source, GSourceFunc unused, void *data)
{
    Runner *runner = data;
    g_mutex_lock(&runner->mutex);
    Task *task = g_queue_pop_head(&runner->finished);
    runner->news = task != NULL;
    /* What the user has just done is shown at once, not at the next frame time. */
    g_source_set_ready_time(source, task ? 0 : -1);
    if (!task)
        runner->last_report = g_get_monotonic_time();
    g_mutex_unlock(&runner->mutex);

    /* One callback at a time, and nothing of the runner's after it: the callback may free the runner. */
    if (task) {
        task->done(task->error, task->data);
        task_free(task);
    } else {
        runner->changed(runner->data);
    }
    return G_SOURCE_CONTINUE;
}

/* Gives the next task, if there is one; sets `ending` if there is none and the thread is to stop. */
static Task *take_turn(Runner *runner, bool *ending)
{
    g_mutex_lock(&runner->mutex);
    while (runner->viewers)
        g_cond_wait(&runner->turn, &runner->mutex);
    runner->working = true;
    Task *task = g_queue_pop_head(&runner->waiting);
    *ending = !task && runner->ending;
    g_mutex_unlock(&runner->mutex);
    return task;
}

static void end_turn(Runner *runner, Task *task, bool changed, bool active)
{
    g_mutex_lock(&runner->mutex);
    if (active)
        runner->last_activity = g_get_monotonic_time();
    runner->working = false;
    if (task || changed)
        announce(runner, task && task->done);
    if (task && task->done)
        g_queue_push_tail(&runner->finished, task);
    else if (task)
        task_free(task);
    g_cond_broadcast(&runner->turn);
    g_mutex_unlock(&runner->mutex);
}

static void perform(Runner *runner, Task *task)
{
    if (task->words)
        workstation_input(runner->workstation, (const char *const *)task->words, &task->error);
    else
        task->job(runner->workstation, task->data, &task->error);
}

static void *run(void *data)
{
    Runner *runner = data;
    Workstation *workstation = runner->workstation;
    g_autoptr(GArray) polls = g_array_new(false, true, sizeof(GPollFD));
    bool rested = false;
    for (bool ending = false; !ending;) {
        Task *task = take_turn(runner, &ending);
        uint64_t changes = workstation_change_count(workstation);
        bool held = workstation_held(workstation);
        int64_t rest = 0;
        /* After a rest the machine catches up first, so that an input is stamped with the time at which it came. */
        if (!ending && (!task || rested))
            workstation_advance(workstation, (RunLimits){0}, false, &rest);
        if (task)
            perform(runner, task);
        g_array_append_vals(g_array_set_size(polls, 0), &(GPollFD){runner->wakeup, G_IO_IN, 0}, 1);
        workstation_add_polls(workstation, polls);
        bool changed = changes != workstation_change_count(workstation) || held != workstation_held(workstation) ||
                       machine_installation(workstation_machine(workstation))->notices.length;
        rested = rest && !task;
        end_turn(runner, task, changed, task || machine_working(workstation_machine(workstation)));
        if (rested) {
            eventfd_t count = 0;
            workstation_rest(polls, rest);
            eventfd_read(runner->wakeup, &count);
        }
    }
    return NULL;
}

Runner *runner_new(Workstation *workstation, void (*changed)(void *data), void *data)
{
    static const GSourceFuncs functions = {.dispatch = report};
    Runner *runner = g_new0(Runner, 1);
    runner->workstation = workstation;
    runner->changed = changed;
    runner->data = data;
    runner->wakeup = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    g_mutex_init(&runner->mutex);
    g_cond_init(&runner->turn);
    runner->report = g_source_new((GSourceFuncs *)&functions, sizeof(GSource));
    g_source_set_callback(runner->report, NULL, runner, NULL);
    /* Below drawing: while the workstation is hard to get, one report is due as soon as the last has given up. */
    g_source_set_priority(runner->report, G_PRIORITY_DEFAULT_IDLE);
    g_source_attach(runner->report, NULL);
    runner->last_activity = g_get_monotonic_time();
    announce(runner, true);
    if (!workstation_history(workstation))
        workstation_keep_history(workstation, DEFAULT_HISTORY_BUDGET);
    runner->thread = g_thread_new("machine", run, runner);
    return runner;
}

void runner_free(Runner *runner)
{
    g_mutex_lock(&runner->mutex);
    runner->ending = true;
    g_mutex_unlock(&runner->mutex);
    eventfd_write(runner->wakeup, 1);
    g_thread_join(runner->thread);

    g_source_destroy(runner->report);
    g_source_unref(runner->report);
    g_queue_clear_full(&runner->finished, task_free);
    workstation_free(runner->workstation);
    close(runner->wakeup);
    g_mutex_clear(&runner->mutex);
    g_cond_clear(&runner->turn);
    g_free(runner);
}

Workstation *runner_lock(Runner *runner)
{
    int64_t deadline = g_get_monotonic_time() + PATIENCE;
    g_mutex_lock(&runner->mutex);
    runner->viewers++;
    while (runner->working && g_cond_wait_until(&runner->turn, &runner->mutex, deadline))
        continue;
    bool granted = !runner->working;
    if (!granted) {
        runner->viewers--;
        announce(runner, false);
    }
    g_mutex_unlock(&runner->mutex);
    return granted ? runner->workstation : NULL;
}

void runner_unlock(Runner *runner)
{
    g_mutex_lock(&runner->mutex);
    runner->viewers--;
    g_cond_broadcast(&runner->turn);
    g_mutex_unlock(&runner->mutex);
}

static void enqueue(Runner *runner, Task task)
{
    g_mutex_lock(&runner->mutex);
    g_queue_push_tail(&runner->waiting, g_memdup2(&task, sizeof task));
    g_mutex_unlock(&runner->mutex);
    eventfd_write(runner->wakeup, 1);
}

void runner_call(Runner *runner, RunnerJob job, RunnerDone done, void *data)
{
    enqueue(runner, (Task){.job = job, .done = done, .data = data});
}

void runner_send(Runner *runner, const char *const *words, RunnerDone done, void *data)
{
    enqueue(runner, (Task){.done = done, .data = data, .words = g_strdupv((char **)words)});
}
