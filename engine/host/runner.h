/* The thread that runs a workstation for a window. Everything here is called on the main thread, and every callback
 * comes there too, but for a job's own function. */
#pragma once

#include "host/workstation.h"

typedef struct Runner Runner;

/* `changed` comes when there may be something new to show: straight after a `done`, otherwise at most 30 times a
 * second, and not while all is still. */
Runner *runner_new(Workstation *workstation, void (*changed)(void *data), void *data);
/* Finishes the jobs that are queued, without their callbacks; stops the thread; frees the workstation. */
void runner_free(Runner *runner);

/* For reading views. The thread gives way within a slice. If a long job has the workstation, this gives NULL rather
 * than freeze the window, and `changed` comes when the job ends. Unlock only after success, and soon. */
Workstation *runner_lock(Runner *runner);
void runner_unlock(Runner *runner);

/* `error` is NULL on success. */
typedef void (*RunnerDone)(const GError *error, void *data);
typedef bool (*RunnerJob)(Workstation *workstation, void *data, GError **error);

/* Jobs and inputs run on the thread, in the order given. `done` may be NULL. */
void runner_call(Runner *runner, RunnerJob job, RunnerDone done, void *data);
void runner_send(Runner *runner, const char *const *words, RunnerDone done, void *data);
