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
}

static void find_next(Scheduler *scheduler)
{
    scheduler->next = scheduler->front   ? scheduler->front->when
                      : scheduler->count ? scheduler->heap[1]->when
                                         : TIME_NEVER;
}

void scheduler_init(Scheduler *scheduler)
{
    *scheduler = (Scheduler){.next = TIME_NEVER};
}

void scheduler_clear(Scheduler *scheduler)
{
    g_clear_pointer(&scheduler->heap, g_free);
}

bool scheduler_fire(Scheduler *scheduler)
{
    MachineTime reached = scheduler->now;
    bool routine = scheduler_next(scheduler) <= reached;
    while (scheduler_next(scheduler) <= reached) {
        Event *event = scheduler->front ? scheduler->front : scheduler->heap[1];
        event_cancel(event);
        scheduler->now = event->when;
        scheduler->routine = false;
        event->handler(event->owner);
        routine &= scheduler->routine;
        reached = MAX(reached, scheduler->now);
        scheduler->leeway = 0;
    }
    scheduler->now = reached;
    return routine;
}

void event_init(Event *event, Scheduler *scheduler, EventHandler handler, void *owner)
{
    *event = (Event){.scheduler = scheduler, .handler = handler, .owner = owner};
}

void event_schedule(Event *event, MachineTime delay)
{
    event_restore(event, event->scheduler->now + MAX(delay, 1), event->scheduler->serial++);
}

static void push(Scheduler *scheduler, Event *event)
{
    if (scheduler->count + 1 >= scheduler->room) {
        scheduler->room = 2 * scheduler->count + 16;
        scheduler->heap = g_renew(Event *, scheduler->heap, scheduler->room);
    }
    settle(scheduler, event, ++scheduler->count);
}

static __attribute__((noinline)) void enter_heap(Event *event, MachineTime when, int64_t serial)
{
    Scheduler *scheduler = event->scheduler;
    event_cancel(event);
    event->when = when;
    event->serial = serial;
    if (scheduler->front && earlier(event, scheduler->front))
        push(scheduler, g_steal_pointer(&scheduler->front));
    push(scheduler, event);
    find_next(scheduler);
}

void event_restore(Event *event, MachineTime when, int64_t serial)
{
    Scheduler *scheduler = event->scheduler;
    if (event->slot || scheduler->front || when >= scheduler->next) {
        enter_heap(event, when, serial);
        return;
    }
    scheduler->next = event->when = when;
    event->serial = serial;
    event->slot = UINT_MAX;
    scheduler->front = event;
}

static __attribute__((noinline)) void leave_heap(Scheduler *scheduler, const Event *event)
{
    Event *last = scheduler->heap[scheduler->count--];
    if (last != event)
        settle(scheduler, last, event->slot);
}

void event_cancel(Event *event)
{
    Scheduler *scheduler = event->scheduler;
    if (!event->slot)
        return;
    if (event == scheduler->front)
        scheduler->front = NULL;
    else
        leave_heap(scheduler, event);
    event->slot = 0;
    find_next(scheduler);
}
