#include "base/scheduler.h"

static void place(Scheduler *scheduler, Event *event, unsigned slot)
{
    scheduler->heap[slot] = event;
    event->slot = slot;
}

static bool earlier(const Event *a, const Event *b)
{
    return a->when != b->when ? a->when < b->when : a->serial < b->serial;
}

/* Moves the event up or down from the slot until the heap is in order. */
static inline void settle(Scheduler *scheduler, Event *event, unsigned slot)
{
    for (; slot > 1 && earlier(event, scheduler->heap[slot / 2]); slot /= 2)
        place(scheduler, scheduler->heap[slot / 2], slot);
    for (unsigned child = slot * 2; child <= scheduler->count; child = slot * 2) {
        if (child < scheduler->count && earlier(scheduler->heap[child + 1], scheduler->heap[child]))
            child++;
        if (!earlier(scheduler->heap[child], event))
            break;
        place(scheduler, scheduler->heap[child], slot);
        slot = child;
    }
    place(scheduler, event, slot);
    scheduler->next = scheduler->heap[1]->when;
}

void scheduler_init(Scheduler *scheduler)
{
    *scheduler = (Scheduler){.next = TIME_NEVER};
}

void scheduler_clear(Scheduler *scheduler)
{
    g_clear_pointer(&scheduler->heap, g_free);
}

void scheduler_fire(Scheduler *scheduler)
{
    MachineTime reached = scheduler->now;
    while (scheduler_next(scheduler) <= reached) {
        Event *event = scheduler->heap[1];
        event_cancel(event);
        scheduler->now = event->when;
        event->handler(event->owner);
    }
    scheduler->now = reached;
}

void event_init(Event *event, Scheduler *scheduler, EventHandler handler, void *owner)
{
    *event = (Event){.scheduler = scheduler, .handler = handler, .owner = owner};
}

void event_schedule(Event *event, MachineTime delay)
{
    event_restore(event, event->scheduler->now + MAX(delay, 1), event->scheduler->serial++);
}

static __attribute__((noinline)) void make_room(Scheduler *scheduler)
{
    scheduler->room = 2 * scheduler->count + 16;
    scheduler->heap = g_renew(Event *, scheduler->heap, scheduler->room);
}

void event_restore(Event *event, MachineTime when, int64_t serial)
{
    Scheduler *scheduler = event->scheduler;
    if (scheduler->count + 1 >= scheduler->room)
        make_room(scheduler);
    event->when = when;
    event->serial = serial;
    settle(scheduler, event, event->slot ? event->slot : ++scheduler->count);
}

void event_cancel(Event *event)
{
    Scheduler *scheduler = event->scheduler;
    if (!event->slot)
        return;
    Event *last = scheduler->heap[scheduler->count--];
    if (last != event)
        settle(scheduler, last, event->slot);
    else if (scheduler->count == 0)
        scheduler->next = TIME_NEVER;
    event->slot = 0;
}
