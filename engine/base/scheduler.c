#include "base/scheduler.h"

static Event *at(const Scheduler *scheduler, unsigned slot)
{
    return g_ptr_array_index(scheduler->heap, slot - 1);
}

static void place(Scheduler *scheduler, Event *event, unsigned slot)
{
    g_ptr_array_index(scheduler->heap, slot - 1) = event;
    event->slot = slot;
}

static bool earlier(const Event *a, const Event *b)
{
    return a->when != b->when ? a->when < b->when : a->serial < b->serial;
}

/* Moves the event up or down from the slot until the heap is in order. */
static void settle(Scheduler *scheduler, Event *event, unsigned slot)
{
    for (; slot > 1 && earlier(event, at(scheduler, slot / 2)); slot /= 2)
        place(scheduler, at(scheduler, slot / 2), slot);
    for (unsigned child = slot * 2; child <= scheduler->heap->len; child = slot * 2) {
        if (child < scheduler->heap->len && earlier(at(scheduler, child + 1), at(scheduler, child)))
            child++;
        if (!earlier(at(scheduler, child), event))
            break;
        place(scheduler, at(scheduler, child), slot);
        slot = child;
    }
    place(scheduler, event, slot);
}

void scheduler_init(Scheduler *scheduler)
{
    *scheduler = (Scheduler){.heap = g_ptr_array_new()};
}

void scheduler_clear(Scheduler *scheduler)
{
    g_clear_pointer(&scheduler->heap, g_ptr_array_unref);
}

MachineTime scheduler_next(const Scheduler *scheduler)
{
    return scheduler->heap->len ? at(scheduler, 1)->when : TIME_NEVER;
}

void scheduler_fire(Scheduler *scheduler)
{
    MachineTime reached = scheduler->now;
    while (scheduler_next(scheduler) <= reached) {
        Event *event = at(scheduler, 1);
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

void event_restore(Event *event, MachineTime when, int64_t serial)
{
    event->when = when;
    event->serial = serial;
    if (!event->slot) {
        g_ptr_array_add(event->scheduler->heap, event);
        event->slot = event->scheduler->heap->len;
    }
    settle(event->scheduler, event, event->slot);
}

void event_cancel(Event *event)
{
    if (!event->slot)
        return;
    GPtrArray *heap = event->scheduler->heap;
    Event *last = g_ptr_array_steal_index_fast(heap, heap->len - 1);
    if (last != event)
        settle(event->scheduler, last, event->slot);
    event->slot = 0;
}
