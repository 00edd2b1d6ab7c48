/* The interval timer, the time-of-day clock, the CPU timer and the clock comparator (Figures 33 to 36). The last three
 * are worked out from machine time when they are read. The interval timer lives in storage. While it is far from
 * running out, its ticks are put off until the end of a slice or a wait, or until an instruction could tell. */
#include "cpu/execute.h"

#define CLOCK_STEP MICROSECONDS(16)
#define CLOCK_STEP_SHIFT 16 /* bit 47 */
#define CLOCK_BITS (UINT64_MAX << CLOCK_STEP_SHIFT)
#define THREE_TICKS MILLISECONDS(10)

enum { INTERVAL_STEP = 0x100 }; /* bit 23 */
enum { TICKS_OF_A_SLICE = 8 };  /* more than the longest has */

static int64_t ticks_by(MachineTime time)
{
    return (int64_t)((uint64_t)time * 3 / THREE_TICKS);
}

static MachineTime time_of_tick(uint64_t tick)
{
    return (MachineTime)((tick * THREE_TICKS + 2) / 3);
}

static uint64_t clock_units(MachineTime time)
{
    return (uint64_t)(time / CLOCK_STEP) << CLOCK_STEP_SHIFT;
}

uint64_t cpu_timer_register(const Cpu *cpu, RegisterKind kind, MachineTime now)
{
    if (kind == REGISTER_CLOCK)
        return cpu->clock_origin + clock_units(now);
    return kind == REGISTER_CPU_TIMER ? cpu->timer_origin - clock_units(now - cpu->stopped_time) : cpu->comparator;
}

/* The time at which a counter has made one step more than `distance`. */
static MachineTime time_past(MachineTime now, uint64_t distance)
{
    return (now / CLOCK_STEP + (int64_t)(distance >> CLOCK_STEP_SHIFT) + 1) * CLOCK_STEP;
}

static void note_conditions(Cpu *cpu, MachineTime now)
{
    bool timer = now >= cpu->timer_due;
    bool comparator = now >= cpu->comparator_due;
    cpu->external &= ~(EXTERNAL_CPU_TIMER | EXTERNAL_COMPARATOR);
    cpu->external |= (timer ? EXTERNAL_CPU_TIMER : 0) | (comparator ? EXTERNAL_COMPARATOR : 0);
    cpu->next_condition = MIN(timer ? TIME_NEVER : cpu->timer_due, comparator ? TIME_NEVER : cpu->comparator_due);
    cpu->next_timer_change = MIN(cpu->next_tick, cpu->next_condition);
}

static void schedule_conditions(Cpu *cpu, MachineTime now)
{
    uint64_t clock = cpu_timer_register(cpu, REGISTER_CLOCK, now);
    uint64_t timer = cpu_timer_register(cpu, REGISTER_CPU_TIMER, now);
    cpu->comparator_due = cpu->comparator < clock ? 0 : time_past(now, cpu->comparator - clock);
    cpu->timer_due = timer >> 63 ? 0 : time_past(now - cpu->stopped_time, timer) + cpu->stopped_time;
    note_conditions(cpu, now);
}

void cpu_set_timer_register(Cpu *cpu, RegisterKind kind, uint64_t value, MachineTime now)
{
    value &= CLOCK_BITS;
    if (kind == REGISTER_CLOCK)
        cpu->clock_origin = value - clock_units(now);
    else if (kind == REGISTER_CPU_TIMER)
        cpu->timer_origin = value + clock_units(now - cpu->stopped_time);
    else
        cpu->comparator = value;
    schedule_conditions(cpu, now);
}

void cpu_schedule_timers(Cpu *cpu)
{
    cpu->tick = ticks_by(cpu->scheduler->now);
    cpu->next_tick = time_of_tick(cpu->tick + 1);
    schedule_conditions(cpu, cpu->scheduler->now);
}

static uint8_t *interval_timer(const Cpu *cpu)
{
    return cpu->storage->bytes + cpu->storage->prefix + LOW_INTERVAL_TIMER;
}

void cpu_make_ticks(Cpu *cpu, MachineTime now)
{
    if (now < cpu->next_tick)
        return;
    int64_t ticks = ticks_by(now) - cpu->tick;
    cpu->tick += ticks;
    cpu->next_tick = time_of_tick(cpu->tick + 1);
    if (cpu->switches.interval_timer_off)
        return;
    uint32_t value = load_be32(interval_timer(cpu));
    cpu->external |= value < ticks * INTERVAL_STEP ? EXTERNAL_INTERVAL_TIMER : 0;
    cpu_store_assigned(cpu, LOW_INTERVAL_TIMER, value - ticks * INTERVAL_STEP, 4);
}

void cpu_update_timers(Cpu *cpu)
{
    cpu_make_ticks(cpu, cpu->scheduler->now);
    note_conditions(cpu, cpu->scheduler->now);
}

MachineTime cpu_plan_timers(Cpu *cpu)
{
    uint8_t *timer = interval_timer(cpu);
    bool may_lag = load_be32(timer) >= TICKS_OF_A_SLICE * INTERVAL_STEP && !holds_code(timer, 4);
    cpu->lagging_timer = may_lag ? timer : NULL;
    return may_lag ? cpu->next_condition : cpu->next_timer_change;
}

void cpu_end_timer_lag(Cpu *cpu)
{
    cpu_catch_up_timer(cpu);
    cpu->lagging_timer = NULL;
    cpu_end_slice_by(cpu, cpu->next_tick);
}

MachineTime cpu_next_wakening(const Cpu *cpu)
{
    uint32_t enabled = cpu->state == CPU_OPERATING && (cpu->psw & PSW_EXTERNAL_MASK) ? cpu->cr[0] : 0;
    MachineTime next = TIME_NEVER;
    if ((enabled & EXTERNAL_INTERVAL_TIMER) && !cpu->switches.interval_timer_off)
        next = time_of_tick(cpu->tick + 1 + load_be32(interval_timer(cpu)) / INTERVAL_STEP);
    if (enabled & EXTERNAL_CPU_TIMER)
        next = MIN(next, cpu->timer_due);
    return enabled & EXTERNAL_COMPARATOR ? MIN(next, cpu->comparator_due) : next;
}
