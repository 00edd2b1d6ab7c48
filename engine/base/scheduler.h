/* Machine time, and the one queue of events in it. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Ticks of 10 ns since the machine was built: the resolution of the manual's timing tables. */
typedef int64_t MachineTime;

#define TICKS_PER_MICROSECOND 100
#define MICROSECONDS(count) ((MachineTime)((count) * (MachineTime)TICKS_PER_MICROSECOND))
#define MILLISECONDS(count) ((MachineTime)((count)*MICROSECONDS(1000)))
#define SECONDS(count) ((MachineTime)((count)*MILLISECONDS(1000)))
#define TIME_NEVER INT64_MAX

typedef struct {
    MachineTime now;
    int64_t serial; /* events due together fire in the order in which they were scheduled */
    MachineTime next;
    struct Event *front; /* earlier than all in the heap, which most events so never enter; or NULL */
    struct Event **heap; /* from element 1 */
    unsigned count, room;
    MachineTime leeway; /* until when nobody looks on, so that the next handler may move `now` on itself; else 0 */
    bool routine;       /* a handler may set it: its event changed nothing that those who run the machine wait for */
} Scheduler;

typedef void (*EventHandler)(void *owner);

/* Lives inside its owner, whose field table lists it with FIELD_EVENT. */
typedef struct Event {
    Scheduler *scheduler;
    EventHandler handler;
    void *owner;
    MachineTime when;
    int64_t serial;
    unsigned slot; /* place in the heap, counted from 1, or UINT_MAX at the front; 0 when not pending */
} Event;

void scheduler_init(Scheduler *scheduler);
void scheduler_clear(Scheduler *scheduler);
/* Fires every event that is due. A handler sees `now` as the time for which it was scheduled. Gives whether there
 * were any, and all were routine. */
bool scheduler_fire(Scheduler *scheduler);

void event_init(Event *event, Scheduler *scheduler, EventHandler handler, void *owner);
/* Moves the event if it is already pending. The delay is at least one tick, so that time always advances. */
void event_schedule(Event *event, MachineTime delay);
/* An owner that goes away before the machine does must cancel its events. */
void event_cancel(Event *event);
/* Puts back an event exactly as it was saved. */
void event_restore(Event *event, MachineTime when, int64_t serial);

/* When the earliest event is due, or TIME_NEVER. */
static inline MachineTime scheduler_next(const Scheduler *scheduler)
{
    return scheduler->next;
}

static inline bool event_pending(const Event *event)
{
    return event->slot != 0;
}
