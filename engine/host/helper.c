#include "host/helper.h"

#include "base/errands.h"

#include <glib.h>
#include <sched.h>
#include <signal.h>

/* Errands come in flurries, and waking the helper costs the sender as much as a small one saves. So it looks for more
 * by itself, ever less often, before it goes to sleep. */
static void watch_for_errands(void)
{
    enum { FIRST_NAP = 16, LAST_NAP = 1000 }; /* microseconds */
    for (unsigned nap = FIRST_NAP; nap < LAST_NAP && !errands_waiting(); nap += nap / 16)
        g_usleep(nap);
}

static void *serve(void *unused)
{
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    for (;;) {
        errands_sleep_until_sent();
        errands_finish();
        watch_for_errands();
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
