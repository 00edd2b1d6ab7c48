/* Runs the processor in slices, and does between them whatever instructions need not look for. */
#include "cpu/execute.h"

#define SHORTEST_INSTRUCTION TICKS(1.9)

/* Stands for an instruction that could not be fetched, whose length is anyone's guess. */
static const Op unfetched = {.length = 4};

Budget cpu_leave(Cpu *cpu, Op *op, Budget budget)
{
    cpu->ia = next_address(cpu, op);
    return budget;
}

APART Budget cpu_leave_by_branch(Cpu *cpu, uint32_t target, Budget budget)
{
    cpu->branched = true;
    return jump(cpu, target, budget);
}

APART Budget cpu_complete_with(Cpu *cpu, Op *op, Budget budget, Exception exception)
{
    cpu->op = op;
    cpu->exception = exception;
    cpu->completed = true;
    return cpu_leave(cpu, op, budget);
}

void cpu_fault(Cpu *cpu, Exception exception)
{
    bool nullified = exception == EXCEPTION_SEGMENT_TRANSLATION || exception == EXCEPTION_PAGE_TRANSLATION;
    cpu->ia = (next_address(cpu, cpu->op) - (nullified ? cpu->op->length : 0)) & ADDRESS_MASK;
    cpu->exception = exception;
    cpu->completed = false;
    cpu->budget -= 1 + (Budget)SHORTEST_INSTRUCTION * BUDGET_TICK;
    _longjmp(cpu->escape, 1);
}

Budget cpu_resume(Cpu *cpu, Budget budget)
{
    return (cpu->psw & PSW_WAIT) || cpu_interruptible(cpu) ? budget : jump(cpu, cpu->ia, budget);
}

void cpu_end_slice(Cpu *cpu)
{
    cpu->slice_end = cpu_now(cpu) + 1;
    cpu->budget &= BUDGET_COUNT;
}

void cpu_end_slice_by(Cpu *cpu, MachineTime end)
{
    if (end >= cpu->slice_end)
        return;
    cpu->budget -= (cpu->slice_end - end) * BUDGET_TICK;
    cpu->slice_end = end;
    cpu->polling.op = NULL;
}

static void account(Cpu *cpu, Budget budget)
{
    cpu->scheduler->now = cpu_time_at(cpu, budget);
    cpu->instructions += BUDGET_COUNT - (budget & BUDGET_COUNT);
}

/* Always runs one instruction, whatever the end. */
static Budget run_slice(Cpu *cpu, MachineTime end)
{
    cpu->slice_end = end;
    cpu->polling.op = NULL;
    cpu->budget = (end - cpu->scheduler->now) * BUDGET_TICK - 1;
    Op *ops = cpu->view->code[cpu->ia >> BLOCK_SHIFT];
    cpu->block_address = cpu->ia & ~BLOCK_MASK;
    cpu->block_ops = ops;
    if (UNLIKELY(!ops || (cpu->ia & 1))) {
        cpu->lone[0] = unfetched;
        cpu->lone[0].next = (cpu->ia & BLOCK_MASK) + unfetched.length;
        cpu->op = cpu->lone;
        /* Translating the address may use up the slice, and compiled code would then run nothing. */
        if (!cpu_enter_block(cpu) || cpu->budget < 0)
            cpu_end_slice(cpu);
    }
    Op *op = cpu->block_ops + (cpu->ia & BLOCK_MASK) / 2;
    return cpu->careful ? cpu_run_afresh(cpu, op, cpu->budget) : op->run(cpu, op, cpu->budget);
}

/* What follows a slice or an interruption. */
static void settle(Cpu *cpu, bool careful, MachineTime began)
{
    if (UNLIKELY(careful))
        cpu_conclude_events(cpu, began);
    if (UNLIKELY(cpu->exception || cpu->events))
        cpu_take_program_interruption(cpu, cpu->exception, cpu->op->length);
    if (cpu->scheduler->now >= cpu->next_timer_change)
        cpu_update_timers(cpu);
    if (UNLIKELY(cpu->careful))
        cpu_consider_stopping(cpu);
}

ALWAYS_INLINE bool is_busy(const Cpu *cpu)
{
    return cpu->state == CPU_OPERATING && (!(cpu->psw & PSW_WAIT) || cpu_interruptible(cpu));
}

bool cpu_busy(const Cpu *cpu)
{
    return is_busy(cpu);
}

bool cpu_halted(const Cpu *cpu)
{
    if (cpu->state != CPU_OPERATING)
        return cpu->state != CPU_LOADING;
    uint64_t masks = cpu->psw & PSW_EC ? PSW_IO_MASK | PSW_EXTERNAL_MASK : UINT64_C(0xFF) << 56;
    return !cpu_busy(cpu) && !(cpu->psw & masks);
}

static void stand_idle(Cpu *cpu, MachineTime until)
{
    bool operating = cpu->state == CPU_OPERATING;
    if (!operating)
        cpu->stopped_time += until - cpu->scheduler->now;
    cpu->scheduler->now = until;
    if (!operating)
        cpu_schedule_timers(cpu);
    else if (until >= cpu->next_timer_change)
        cpu_update_timers(cpu);
}

bool cpu_wait_until(Cpu *cpu, MachineTime until)
{
    if (cpu->state != CPU_OPERATING || is_busy(cpu) || cpu_watch_was_hit(cpu) ||
        (until >= cpu->next_timer_change && until >= cpu_next_wakening(cpu)))
        return false;
    stand_idle(cpu, until);
    return true;
}

/* What a fault must find again after its jump. */
typedef struct {
    MachineTime until, began;
    int64_t last;
    bool careful;
} Course;

static void follow(Cpu *cpu, Course *course)
{
    Scheduler *scheduler = cpu->scheduler;
    while (scheduler->now < course->until && cpu->instructions < course->last && !cpu->yielding && is_busy(cpu)) {
        course->began = scheduler->now;
        course->careful = false;
        if (cpu_interruptible(cpu)) {
            cpu_take_interruption(cpu);
        } else if (UNLIKELY(cpu->watches->len) && cpu_at_breakpoint(cpu)) {
            return;
        } else {
            /* No instruction is shorter than the shortest, so a slice of this length cannot overrun the count. */
            int64_t count = MIN(course->last - cpu->instructions, BUDGET_COUNT);
            MachineTime timers = cpu_plan_timers(cpu);
            MachineTime end = MIN(course->until, timers);
            course->careful = cpu->careful;
            account(cpu, run_slice(cpu, MIN(end, scheduler->now + count * SHORTEST_INSTRUCTION)));
        }
        settle(cpu, course->careful, course->began);
    }
}

static APART void follow_through_faults(Cpu *cpu, Course *course)
{
    if (_setjmp(cpu->escape)) {
        account(cpu, cpu->budget);
        settle(cpu, course->careful, course->began);
    }
    follow(cpu, course);
}

void cpu_run(Cpu *cpu, MachineTime until, int64_t count)
{
    if (!is_busy(cpu)) {
        stand_idle(cpu, until);
        return;
    }
    MachineTime start = cpu->scheduler->now;
    Course course = {.until = until, .last = cpu->instructions + MIN(count, INT64_MAX / 4)};
    cpu->yielding = false;
    follow_through_faults(cpu, &course);
    cpu->metered_time += cpu->scheduler->now - start;
}
