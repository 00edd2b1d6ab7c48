#include "base/errands.h"

#include <glib.h>
#include <stdatomic.h>

typedef struct {
    Errand errand;
    void *data;
} Slip;

static struct {
    atomic_bool deferred;
    atomic_uint sent, done;
    GMutex working; /* held for the length of an errand */

    GMutex sending; /* for the rest */
    GQueue slips;
    GCond arrival;
    bool asleep; /* a signal costs a system call even if nobody waits */
} queue;

unsigned errands_waiting(void)
{
    unsigned done = queue.done;
    return queue.sent - done;
}

void errand_send(Errand errand, void *data)
{
    if (!queue.deferred) {
        errand(data);
        return;
    }
    g_mutex_lock(&queue.sending);
    g_queue_push_tail(&queue.slips, g_memdup2(&(Slip){errand, data}, sizeof(Slip)));
    queue.sent++;
    bool asleep = queue.asleep;
    queue.asleep = false;
    g_mutex_unlock(&queue.sending);
    if (asleep)
        g_cond_signal(&queue.arrival);
}

static Slip *take_slip(void)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&queue.sending);
    return g_queue_pop_head(&queue.slips);
}

void errands_finish(void)
{
    /* Those that other threads send meanwhile could keep it here for ever. */
    for (unsigned last = queue.sent; (int)(last - queue.done) > 0;) {
        g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&queue.working);
        g_autofree Slip *slip = take_slip();
        if (!slip)
            return;
        slip->errand(slip->data);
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
