#include "base/errands.h"

#include <glib.h>
#include <stdatomic.h>

enum { MOST_WAITING = 256 };

typedef struct {
    Errand errand;
    void *data;
} Slip;

static struct {
    atomic_bool deferred;
    GMutex sending; /* for `sent`, and to sleep on */
    GCond arrival;
    bool asleep;    /* a signal costs a system call even if nobody waits */
    GMutex working; /* for `done` */
    atomic_uint sent, done;
    Slip slips[MOST_WAITING];
} queue;

bool errands_waiting(void)
{
    return queue.done != queue.sent;
}

void errand_send(Errand errand, void *data)
{
    if (!queue.deferred) {
        errand(data);
        return;
    }
    g_mutex_lock(&queue.sending);
    if (queue.sent - queue.done == MOST_WAITING)
        errands_finish();
    queue.slips[queue.sent % MOST_WAITING] = (Slip){errand, data};
    queue.sent++;
    bool asleep = queue.asleep;
    queue.asleep = false;
    g_mutex_unlock(&queue.sending);
    if (asleep)
        g_cond_signal(&queue.arrival);
}

void errands_finish(void)
{
    /* Those that other threads send meanwhile could keep it here for ever. */
    for (unsigned last = queue.sent; (int)(last - queue.done) > 0;) {
        g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&queue.working);
        if (!errands_waiting())
            return;
        Slip slip = queue.slips[queue.done % MOST_WAITING];
        slip.errand(slip.data);
        queue.done++;
    }
}

void errands_defer(bool deferred)
{
    queue.deferred = deferred;
    errands_finish();
}

bool errands_deferred(void)
{
    return queue.deferred;
}

void errands_sleep_until_sent(void)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&queue.sending);
    while (!errands_waiting()) {
        queue.asleep = true;
        g_cond_wait(&queue.arrival, &queue.sending);
    }
}
