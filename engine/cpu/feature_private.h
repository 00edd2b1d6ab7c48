/* What the 1401 and Model 20 compatibility features share: an emulated machine's storage, and the way in which its
 * control program is given control. docs/compatibility.md lays out their communication regions. */
#pragma once

#include "cpu/execute.h"

/* Both regions start alike. */
enum { REGION_ORIGIN = 0, REGION_SIZE = 4, REGION_ERROR = 8, REGION_CAUSE = 12, REGION_CONTROL = 13 };
enum { CONTROL_STOP = 0x80, CONTROL_STEP = 0x40 };
enum { CAUSE_NONE, CAUSE_OPERATOR = 6, FALL_THROUGH = ADDRESS_SPACE };

typedef struct {
    Cpu *cpu;
    uint32_t region, origin, size;
    uint32_t target; /* where the control program goes on, or FALL_THROUGH */
    unsigned cycles; /* accesses to emulated storage */
} Emulation;

static inline uint32_t region_fetch(const Emulation *emulation, unsigned offset, unsigned size)
{
    return cpu_fetch(emulation->cpu, (emulation->region + offset) & ADDRESS_MASK, size);
}

static inline void region_store(const Emulation *emulation, unsigned offset, unsigned size, uint32_t value)
{
    cpu_store(emulation->cpu, (emulation->region + offset) & ADDRESS_MASK, size, value);
}

/* Emulated instructions cannot be run twice, so under translation every page that one may need is found first. */
static inline Emulation emulation_begin(Cpu *cpu, uint32_t region, unsigned region_length, uint32_t largest)
{
    Emulation emulation = {cpu, region & ADDRESS_MASK, .target = FALL_THROUGH};
    emulation.origin = region_fetch(&emulation, REGION_ORIGIN, 4) & ADDRESS_MASK;
    emulation.size = region_fetch(&emulation, REGION_SIZE, 4);
    if (emulation.size == 0 || emulation.size > largest || emulation.origin + emulation.size > ADDRESS_SPACE)
        cpu_fault(cpu, EXCEPTION_SPECIFICATION);
    if (!cpu->translating)
        return emulation;
    cpu_probe(cpu, emulation.region, region_length, ACCESS_STORE);
    for (uint32_t done = 0; done < emulation.size; done += BLOCK_SIZE)
        cpu_probe(cpu, emulation.origin + done, MIN(emulation.size - done, (uint32_t)BLOCK_SIZE), ACCESS_STORE);
    return emulation;
}

/* Goes to the control program's error routine. Always false. */
static inline bool emulation_stop(Emulation *emulation, unsigned cause)
{
    region_store(emulation, REGION_CAUSE, 1, cause);
    emulation->target = region_fetch(emulation, REGION_ERROR, 4) & ADDRESS_MASK;
    return false;
}

/* Whether the operator lets another instruction be fetched. */
static inline bool emulation_may_fetch(Emulation *emulation)
{
    uint8_t control = region_fetch(emulation, REGION_CONTROL, 1);
    if (control & CONTROL_STOP)
        return emulation_stop(emulation, CAUSE_OPERATOR);
    if (control & CONTROL_STEP)
        region_store(emulation, REGION_CONTROL, 1, CONTROL_STOP);
    return true;
}

/* The manual gives no times. Each access to emulated storage is charged about what a byte of MVC costs. */
static inline Budget emulation_end(const Emulation *emulation, Op *op)
{
    Cpu *cpu = emulation->cpu;
    Outcome outcome = DONE_IN((int)emulation->cycles * BY_MODEL(cpu, TICKS(1.8), TICKS(1.0)));
    if (emulation->target == FALL_THROUGH)
        return proceed(cpu, op, cpu->budget, 3, outcome);
    return cpu_leave_by_branch(cpu, emulation->target, cpu->budget - op->cost - (Budget)outcome.ticks * BUDGET_TICK);
}
