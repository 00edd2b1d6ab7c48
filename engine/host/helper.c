#include "host/helper.h"

#include "base/errands.h"

#include <glib.h>
#include <sched.h>
#include <signal.h>

enum { FLURRY_LENGTH = 5 };
enum { FIRST_NAP = 16, LAST_NAP = 1000, FLURRY_GAP = 3000 }; /* microseconds */

/* False if none has come by the time that the naps have grown long. */
static bool watch_for_errands(void)
{
    for (unsigned nap = FIRST_NAP; nap < LAST_NAP && !errands_waiting(); nap += nap / 16)
        g_usleep(nap);
    return errands_waiting() > 0;
}

/* Waking the helper costs the sender as much as a small errand saves. So in a flurry it looks for more by itself. */
static void *serve(void *unused)
{
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    for (int short_sleeps = 0;;) {
        int64_t start = g_get_monotonic_time();
        errands_sleep_until_sent();
        short_sleeps = g_get_monotonic_time() - start < FLURRY_GAP ? MIN(short_sleeps + 1, FLURRY_LENGTH) : 0;
        do
            errands_finish();
        while (short_sleeps == FLURRY_LENGTH && watch_for_errands());
    }
    return NULL;
}

static bool has_second_core(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) != 0 || CPU_COUNT(&cores) > 1;
}

void helper_start(void)
{
    if (errands_deferred() || !has_second_core())
        return;
    GThread *thread = g_thread_try_new("helper", serve, NULL, NULL);
    if (!thread)
        return;
    g_thread_unref(thread);
    errands_defer(true);
}
