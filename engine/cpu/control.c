/* Status switching and system control. */
#include "cpu/execute.h"
#include "cpu/translation_tables.h"

#define CONTROL_SUPPRESS_SSM REGISTER_BIT(1)
/* Version 00, our own serial number, model 0115, and no extended logout. */
#define CPU_IDENTITY UINT64_C(0x0001011501150000)

enum { SYSTEM_MASK_SHIFT = 56, KEY_SHIFT = 52, PREFIX_BITS = 0xFFF000 };

typedef Outcome (*Body)(Cpu *cpu, const Op *op);

/* These may change what can interrupt, or how the next instruction is reached, so that is looked at afresh. The body
 * finds `ia` already updated. */
ALWAYS_INLINE Budget run_control(Cpu *cpu, Op *op, Budget budget, Body body)
{
    prepare_for_faults(cpu, op, budget);
    require_supervisor(cpu);
    cpu->ia = next_address(cpu, op);
    Outcome outcome = body(cpu, op);
    budget = cpu->budget - op->cost - (Budget)outcome.ticks * BUDGET_TICK;
    return outcome.exception ? cpu_complete_with(cpu, op, budget, outcome.exception) : cpu_resume(cpu, budget);
}

#define CONTROL(mnemonic, body)                    \
    HANDLER(mnemonic)                              \
    {                                              \
        return run_control(cpu, op, budget, body); \
    }

/* These change neither. Where they take the running block out of the view, it must be entered again. */
ALWAYS_INLINE Budget run_privileged(Cpu *cpu, Op *op, Budget budget, int halfwords, Body body)
{
    prepare_for_faults(cpu, op, budget);
    require_supervisor(cpu);
    Outcome outcome = body(cpu, op);
    if (UNLIKELY(!cpu->view->code[cpu->block_address >> BLOCK_SHIFT]))
        cpu_end_slice(cpu);
    return proceed(cpu, op, cpu->budget, halfwords, outcome);
}

#define PRIVILEGED_ONLY(mnemonic, halfwords, body)               \
    HANDLER(mnemonic)                                            \
    {                                                            \
        return run_privileged(cpu, op, budget, halfwords, body); \
    }

/* What EC mode and translation add to the BC-mode time in the table, on each model. */
typedef struct {
    int extended, translating;
} ModeTimes[2];

static Outcome by_mode(const Cpu *cpu, const ModeTimes times)
{
    if (!(cpu->psw & PSW_EC))
        return DONE;
    int enabled = cpu->psw & PSW_IO_MASK ? BY_MODEL(cpu, 0, TICKS(2.89)) : 0;
    return DONE_IN(enabled + (cpu->translating ? times[cpu->model].translating : times[cpu->model].extended));
}

static Outcome set_program_mask(Cpu *cpu, const Op *op, uint32_t value)
{
    cpu->cc = value >> 28 & 3;
    cpu->program_mask = value >> 24 & 15;
    return DONE;
}

ON_VALUE(SPM, 1, set_program_mask, cpu->gpr[op->r1])

HANDLER(SVC)
{
    prepare_for_faults(cpu, op, budget);
    cpu->ia = next_address(cpu, op);
    int beyond_table =
        cpu_interrupt(cpu, INTERRUPTION_SVC, op->r1, op->length) - BY_MODEL(cpu, TICKS(94.25), TICKS(48.24));
    return cpu_resume(cpu, budget - op->cost - (Budget)beyond_table * BUDGET_TICK);
}

static Outcome monitor_call(Cpu *cpu, const Op *op)
{
    if (op->r1 >= MONITOR_CLASSES)
        cpu_fault(cpu, EXCEPTION_SPECIFICATION);
    if (!(cpu->cr[8] & REGISTER_BIT(16 + op->r1)))
        return DONE;
    cpu_store_assigned(cpu, LOW_MONITOR_CLASS, op->r1, 2);
    cpu_store_assigned(cpu, LOW_MONITOR_CODE, second_address(cpu, op), 4);
    return (Outcome){EXCEPTION_MONITOR, BY_MODEL(cpu, TICKS(112.54 - 12.21 - 94.25), TICKS(33.26 - 5.79))};
}

static Outcome store_clock(Cpu *cpu, const Op *op)
{
    cpu_store(cpu, second_address(cpu, op), 8, cpu_timer_register(cpu, REGISTER_CLOCK, cpu_now(cpu)));
    cpu->cc = 0;
    return DONE;
}

GENERAL(MC, 2, monitor_call)
GENERAL(STCK, 2, store_clock)

static Outcome load_psw(Cpu *cpu, const Op *op)
{
    cpu_load_psw(cpu, cpu_fetch(cpu, aligned(cpu, second_address(cpu, op), 8), 8));
    Outcome outcome = by_mode(cpu, (ModeTimes){{TICKS(5.01), TICKS(9.99)}, {TICKS(11.10), TICKS(13.03)}});
    outcome.ticks += cpu->psw & PSW_EXTERNAL_MASK ? BY_MODEL(cpu, TICKS(7.25), 0) : 0;
    return outcome;
}

static Outcome change_system_mask(Cpu *cpu, uint8_t mask, const ModeTimes times)
{
    bool was_translating = cpu->translating;
    /* As a whole word: storing just the byte would stall the fetch that follows. */
    cpu->psw ^= (cpu->psw >> SYSTEM_MASK_SHIFT ^ mask) << SYSTEM_MASK_SHIFT;
    cpu_review_controls(cpu);
    Outcome outcome = by_mode(cpu, times);
    if (was_translating != cpu->translating)
        outcome.ticks += BY_MODEL(cpu, 0, was_translating ? TICKS(22.4) : TICKS(15.2));
    outcome.exception = cpu->psw_invalid ? EXCEPTION_SPECIFICATION : NO_EXCEPTION;
    return outcome;
}

static Outcome set_system_mask(Cpu *cpu, const Op *op)
{
    if (cpu->cr[0] & CONTROL_SUPPRESS_SSM)
        cpu_fault(cpu, EXCEPTION_SPECIAL_OPERATION);
    return change_system_mask(cpu, fetch_byte(cpu, second_address(cpu, op)),
                              (ModeTimes){{TICKS(9.40), TICKS(12.80)}, {TICKS(7.24), TICKS(7.24)}});
}

static Outcome store_then_change_mask(Cpu *cpu, const Op *op, uint8_t kept, uint8_t added)
{
    uint8_t mask = cpu->psw >> SYSTEM_MASK_SHIFT;
    cpu_store(cpu, second_address(cpu, op), 1, mask);
    return change_system_mask(cpu, (mask & kept) | added,
                              (ModeTimes){{TICKS(10.15), TICKS(14.20)}, {TICKS(6.27), TICKS(6.27)}});
}

static Outcome store_then_and_mask(Cpu *cpu, const Op *op)
{
    return store_then_change_mask(cpu, op, op->r1, 0);
}

static Outcome store_then_or_mask(Cpu *cpu, const Op *op)
{
    return store_then_change_mask(cpu, op, UINT8_MAX, op->r1);
}

static Outcome set_psw_key(Cpu *cpu, const Op *op)
{
    cpu->psw = (cpu->psw & ~(UINT64_C(15) << KEY_SHIFT)) | (uint64_t)(second_address(cpu, op) >> 4 & 15) << KEY_SHIFT;
    cpu_review_controls(cpu);
    return DONE;
}

static Outcome insert_psw_key(Cpu *cpu, const Op *op)
{
    cpu->gpr[2] = (cpu->gpr[2] & ~0xFFU) | (cpu->psw >> KEY_SHIFT & 15) << 4;
    note_altered(cpu, 2);
    return DONE;
}

CONTROL(LPSW, load_psw)
CONTROL(SSM, set_system_mask)
CONTROL(STNSM, store_then_and_mask)
CONTROL(STOSM, store_then_or_mask)
CONTROL(SPKA, set_psw_key)
CONTROL(IPK, insert_psw_key)

/* The interval timer's ticks show in the key of its block, as well as in its bytes. */
static inline uint32_t in_storage(Cpu *cpu, uint32_t real_address)
{
    uint32_t absolute = cpu_absolute(cpu, real_address & ADDRESS_MASK);
    if (absolute >= cpu->storage->size)
        cpu_fault(cpu, EXCEPTION_ADDRESSING);
    if (cpu_in_timer_block(cpu, absolute))
        cpu_end_timer_lag(cpu);
    return absolute;
}

static Outcome set_storage_key(Cpu *cpu, const Op *op)
{
    cpu_set_storage_key(cpu, in_storage(cpu, aligned(cpu, cpu->gpr[op->r2], 16)), cpu->gpr[op->r1]);
    return DONE;
}

static Outcome insert_storage_key(Cpu *cpu, const Op *op)
{
    uint8_t key = cpu->storage->keys[in_storage(cpu, aligned(cpu, cpu->gpr[op->r2], 16)) >> BLOCK_SHIFT];
    bool extended = cpu->psw & PSW_EC;
    cpu->gpr[op->r1] = (cpu->gpr[op->r1] & ~0xFFU) | (extended ? key : key & (KEY_ACCESS | KEY_FETCH_PROTECTED));
    return DONE_IN(extended * BY_MODEL(cpu, TICKS(-0.46), TICKS(0.48)));
}

static Outcome reset_reference_bit(Cpu *cpu, const Op *op)
{
    uint32_t address = in_storage(cpu, second_address(cpu, op));
    uint8_t key = cpu->storage->keys[address >> BLOCK_SHIFT];
    cpu->cc = (key & (KEY_REFERENCED | KEY_CHANGED)) >> 1;
    cpu_set_storage_key(cpu, address, key & ~KEY_REFERENCED);
    return DONE;
}

PRIVILEGED_ONLY(SSK, 1, set_storage_key)
PRIVILEGED_ONLY(ISK, 1, insert_storage_key)
PRIVILEGED_ONLY(RRB, 2, reset_reference_bit)

static Outcome load_control(Cpu *cpu, const Op *op)
{
    aligned(cpu, second_address(cpu, op), 4);
    cpu_load_registers(cpu, op, cpu->cr);
    if (op->r1 <= 1 || op->r2 < op->r1)
        cpu_purge_translations(cpu);
    cpu_review_controls(cpu);
    return by_mode(cpu, (ModeTimes){{TICKS(-4.53), TICKS(-4.53)}, {TICKS(2.89), TICKS(22.19)}});
}

static Outcome store_control(Cpu *cpu, const Op *op)
{
    aligned(cpu, second_address(cpu, op), 4);
    cpu_store_registers(cpu, op, cpu->cr);
    return DONE;
}

static void walk_tables(Cpu *cpu, uint32_t address, Walk *walk)
{
    cpu_catch_up_timer(cpu);
    cpu_walk_tables(cpu, address, walk);
    cpu_record_walk(cpu, walk);
    if (walk->exception == EXCEPTION_ADDRESSING || walk->exception == EXCEPTION_TRANSLATION_SPECIFICATION)
        cpu_fault(cpu, walk->exception);
}

static Outcome load_real_address(Cpu *cpu, const Op *op)
{
    Walk walk;
    walk_tables(cpu, indexed_address(cpu, op), &walk);
    cpu->gpr[op->r1] = walk.address;
    cpu->cc = !walk.exception ? 0 : walk.beyond_table ? 3 : walk.exception == EXCEPTION_SEGMENT_TRANSLATION ? 1 : 2;
    return DONE_IN(-real_address_saving(cpu->model, cpu->cc));
}

static Outcome purge_buffer(Cpu *cpu, const Op *op)
{
    cpu_purge_translations(cpu);
    return by_mode(cpu, (ModeTimes){{0, 0}, {TICKS(2.89), TICKS(12.06)}});
}

static Outcome invalidate_page_entry(Cpu *cpu, const Op *op)
{
    Walk walk;
    cpu_walk_tables(cpu, 0, &walk);
    if (walk.exception == EXCEPTION_TRANSLATION_SPECIFICATION && !walk.entries_read)
        cpu_fault(cpu, EXCEPTION_TRANSLATION_SPECIFICATION);
    unsigned page_shift = page_shift_of(cpu->cr[0]);
    uint32_t within_segment = cpu->gpr[op->r2] & ((1U << segment_shift_of(cpu->cr[0])) - 1);
    uint32_t entry = in_storage(cpu, (cpu->gpr[op->r1] & ~7U) + 2 * (within_segment >> page_shift));
    uint8_t flags = cpu->storage->bytes[entry + 1] | page_invalid(page_shift);
    storage_write(cpu->storage, entry + 1, &flags, 1);
    return purge_buffer(cpu, op);
}

static Outcome test_protection(Cpu *cpu, const Op *op)
{
    Walk walk = {.address = first_address(cpu, op)};
    if (cpu->translating)
        walk_tables(cpu, walk.address, &walk);
    unsigned key = second_address(cpu, op) >> 4 & 15;
    uint32_t absolute = walk.exception ? 0 : in_storage(cpu, walk.address);
    cpu->cc = walk.exception ? 3
                             : 2 - storage_permits(cpu->storage, absolute, key, true) -
                                   storage_permits(cpu->storage, absolute, key, false);
    return DONE;
}

CONTROL(LCTL, load_control)
CONTROL(STCTL, store_control)
PRIVILEGED_ONLY(LRA, 2, load_real_address)
CONTROL(PTLB, purge_buffer)
CONTROL(IPTE, invalidate_page_entry)
CONTROL(TPROT, test_protection)

static Outcome store_aligned(Cpu *cpu, const Op *op, unsigned size, uint64_t value)
{
    cpu_store(cpu, aligned(cpu, second_address(cpu, op), size), size, value);
    return DONE;
}

static uint64_t fetch_aligned(Cpu *cpu, const Op *op, unsigned size)
{
    return cpu_fetch(cpu, aligned(cpu, second_address(cpu, op), size), size);
}

static Outcome set_timer(Cpu *cpu, const Op *op, RegisterKind kind)
{
    uint64_t value = fetch_aligned(cpu, op, 8);
    cpu_set_timer_register(cpu, kind, value, cpu_now(cpu));
    cpu_end_slice(cpu); /* it may now be due within this one */
    return DONE;
}

static Outcome set_clock(Cpu *cpu, const Op *op)
{
    fetch_aligned(cpu, op, 8);
    cpu->cc = cpu->strict && !cpu->switches.clock_set_enabled;
    return cpu->cc ? DONE_IN(BY_MODEL(cpu, TICKS(15.38 - 87.32), TICKS(12.06 - 41.50)))
                   : set_timer(cpu, op, REGISTER_CLOCK);
}

static Outcome set_comparator(Cpu *cpu, const Op *op)
{
    return set_timer(cpu, op, REGISTER_COMPARATOR);
}

static Outcome set_cpu_timer(Cpu *cpu, const Op *op)
{
    return set_timer(cpu, op, REGISTER_CPU_TIMER);
}

static Outcome store_comparator(Cpu *cpu, const Op *op)
{
    return store_aligned(cpu, op, 8, cpu->comparator);
}

static Outcome store_cpu_timer(Cpu *cpu, const Op *op)
{
    return store_aligned(cpu, op, 8, cpu_timer_register(cpu, REGISTER_CPU_TIMER, cpu_now(cpu)));
}

static Outcome store_cpu_id(Cpu *cpu, const Op *op)
{
    return store_aligned(cpu, op, 8, CPU_IDENTITY);
}

static Outcome diagnose(Cpu *cpu, const Op *op)
{
    return DONE;
}

CONTROL(SCK, set_clock)
CONTROL(SCKC, set_comparator)
CONTROL(SPT, set_cpu_timer)
CONTROL(STCKC, store_comparator)
CONTROL(STPT, store_cpu_timer)
CONTROL(STIDP, store_cpu_id)
CONTROL(DIAG, diagnose)

/* The multiprocessing instructions of later models, for a system in which this is processor 0 and the only one. */
static Outcome set_prefix(Cpu *cpu, const Op *op)
{
    uint32_t prefix = fetch_aligned(cpu, op, 4) & PREFIX_BITS;
    if (!storage_holds(cpu->storage, prefix, 2 * BLOCK_SIZE))
        cpu_fault(cpu, EXCEPTION_ADDRESSING);
    cpu_end_timer_lag(cpu);
    cpu_purge_translations(cpu);
    cpu_forget_all_blocks(cpu);
    cpu->storage->prefix = prefix;
    return DONE;
}

static Outcome store_prefix(Cpu *cpu, const Op *op)
{
    return store_aligned(cpu, op, 4, cpu->storage->prefix);
}

static Outcome store_cpu_address(Cpu *cpu, const Op *op)
{
    return store_aligned(cpu, op, 2, 0);
}

static Outcome signal_processor(Cpu *cpu, const Op *op)
{
    enum { SENSE = 1, EXTERNAL_CALL_ORDER, EMERGENCY_SIGNAL, START, STOP };
    enum { STATUS_CALL_PENDING = 0x80, STATUS_INVALID_ORDER = 0x02 };
    unsigned order = second_address(cpu, op) & 0xFF;
    uint32_t status = order < SENSE || order > STOP                                     ? STATUS_INVALID_ORDER
                      : order <= EXTERNAL_CALL_ORDER && (cpu->external & EXTERNAL_CALL) ? STATUS_CALL_PENDING
                                                                                        : 0;
    cpu->cc = cpu->gpr[op->r2] & UINT16_MAX ? 3 : status != 0;
    if (cpu->cc == 1) {
        cpu->gpr[op->r1] = status;
        note_altered(cpu, op->r1);
    } else if (cpu->cc == 0 && order == STOP) {
        cpu_stop(cpu);
        cpu_end_slice(cpu);
    } else if (cpu->cc == 0) {
        cpu->external |= order == EXTERNAL_CALL_ORDER ? EXTERNAL_CALL
                         : order == EMERGENCY_SIGNAL  ? EXTERNAL_EMERGENCY
                                                      : 0;
    }
    return DONE;
}

CONTROL(SPX, set_prefix)
CONTROL(STPX, store_prefix)
CONTROL(STAP, store_cpu_address)
CONTROL(SIGP, signal_processor)
