/* The processor's insides.
 *
 * Each instruction in storage is decoded once into an Op. An Op's handler does its work and jumps straight to the next
 * one's, until the budget of machine time for the slice is spent; only then does run.c look for interruptions. */
#pragma once

#include "asm/instructions.h"
#include "base/bytes.h"
#include "cpu/cpu.h"

#include <setjmp.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* Bit n of a word, numbered from the left. */
#define REGISTER_BIT(n) (UINT32_C(1) << (31 - (n)))

typedef enum {
    NO_EXCEPTION,
    EXCEPTION_OPERATION,
    EXCEPTION_PRIVILEGED_OPERATION,
    EXCEPTION_EXECUTE,
    EXCEPTION_PROTECTION,
    EXCEPTION_ADDRESSING,
    EXCEPTION_SPECIFICATION,
    EXCEPTION_DATA,
    EXCEPTION_FIXED_OVERFLOW,
    EXCEPTION_FIXED_DIVIDE,
    EXCEPTION_DECIMAL_OVERFLOW,
    EXCEPTION_DECIMAL_DIVIDE,
    EXCEPTION_EXPONENT_OVERFLOW,
    EXCEPTION_EXPONENT_UNDERFLOW,
    EXCEPTION_SIGNIFICANCE,
    EXCEPTION_FLOATING_DIVIDE,
    EXCEPTION_SEGMENT_TRANSLATION,
    EXCEPTION_PAGE_TRANSLATION,
    EXCEPTION_TRANSLATION_SPECIFICATION,
    EXCEPTION_SPECIAL_OPERATION,
    EXCEPTION_MONITOR = 0x40,
    EXCEPTION_PROGRAM_EVENT = 0x80,
} Exception;

enum { MASK_FIXED_OVERFLOW = 8, MASK_DECIMAL_OVERFLOW = 4, MASK_EXPONENT_UNDERFLOW = 2, MASK_SIGNIFICANCE = 1 };

/* Each has the place of its mask bit in control register 0. */
enum {
    EXTERNAL_EMERGENCY = 0x4000,
    EXTERNAL_CALL = 0x2000,
    EXTERNAL_COMPARATOR = 0x0800,
    EXTERNAL_CPU_TIMER = 0x0400,
    EXTERNAL_INTERVAL_TIMER = 0x0080,
    EXTERNAL_KEY = 0x0040,
};

enum { MONITOR_CLASSES = 16 };

enum { EVENT_BRANCH = 0x80, EVENT_FETCH = 0x40, EVENT_STORAGE = 0x20, EVENT_REGISTER = 0x10 };

/* The ticks left in the slice, less one, above a count of instructions that runs down from all ones. One subtraction
 * keeps both, and the slice is over when it goes negative. A slice is too short for the count to run out. */
typedef int64_t Budget;
enum { BUDGET_SHIFT = 12, BUDGET_COUNT = (1 << BUDGET_SHIFT) - 1, BUDGET_TICK = 1 << BUDGET_SHIFT };

/* Microseconds as the manual gives them, to ticks. */
#define TICKS(microseconds) ((int)((microseconds)*TICKS_PER_MICROSECOND + ((microseconds) < 0 ? -0.5 : 0.5)))
#define BY_MODEL(cpu, first, second) ((cpu)->model == MODEL_3115_0 ? (first) : (second))

typedef struct Op Op;
typedef Budget (*Handler)(Cpu *cpu, Op *op, Budget budget);

enum { NO_REGISTER = 16 }; /* a base or index of 0 decodes as this, which always holds zero */

struct Op {
    Handler run;
    uint32_t cost;       /* to take from the budget */
    uint8_t r1;          /* or M1, I2, or the first length code; a floating-point register is halved */
    uint8_t r2;          /* or X2, R3, M3, or the second length code */
    uint8_t b1, b2;      /* an instruction with one storage operand has it in b2 and d2 */
    uint16_t d1, d2;     /* a branch notes in b1 the block to which it last went, and in d1 the halfword */
    uint16_t next : 12;  /* the offset in the block of the instruction after it */
    uint16_t length : 3; /* for the instruction-length code: that of EXECUTE, under EXECUTE */
    bool considered : 1; /* by the compiler, which has done what it can for it */
    int16_t taken;       /* further ticks for a branch that is taken */
};

/* An Op for each halfword of a block, and one that leads into the next block. */
enum { BLOCK_OPS = BLOCK_SIZE / 2 + 1 };

typedef enum { ACCESS_FETCH, ACCESS_STORE, ACCESS_INSTRUCTION } Access;

enum { VIEW_STAGGER = 168 }; /* keeps a block's entries out of one set of the host's cache */

/* For one protection key, with translation on or off: the blocks whose translation, protection and reference and
 * change recording are settled. `data` holds the block's logical address less its host one, or 0. */
typedef struct {
    uintptr_t data[2][BLOCK_COUNT + VIEW_STAGGER]; /* by ACCESS_FETCH and ACCESS_STORE */
    Op *code[BLOCK_COUNT];
} View;

enum { VIEW_COUNT = 32, EMPTY_VIEW = VIEW_COUNT }; /* the last is never filled, so every access is looked at */

typedef struct {
    uint32_t next; /* index in `mappings`; 0 ends the list */
    uint16_t view, block;
} Mapping;

typedef struct {
    uint16_t virtual_block, real_block;
} Translation;

/* The last turn of a polling loop: its branch, the budget there, and what the turn took from it. */
typedef struct {
    const Op *op;
    Budget budget, turn;
} Polling;

typedef struct NativeBlock NativeBlock;

typedef struct {
    Compiling compiling;
    uint8_t *arena;
    size_t used;
    NativeBlock *blocks[BLOCK_COUNT]; /* by absolute block */
    uint16_t homes[BLOCK_COUNT];      /* the logical block that each was compiled as, plus 1 */
    uint16_t heat[BLOCK_COUNT];
} Native;

enum { DECODE_CACHE_BITS = 12, DECODE_CACHE_SIZE = 1 << DECODE_CACHE_BITS, RECENT_INTERRUPTIONS = 64 };

struct Cpu {
    uint32_t gpr[NO_REGISTER + 1];
    uint8_t cc;
    uint8_t program_mask;
    bool translating;
    uint32_t block_address; /* the logical address of the block being run, and its Ops */
    Op *block_ops;
    View *view;
    uint64_t fpr[4];

    /* The architecture's state. */
    uint64_t psw; /* without the condition code, the program mask and the address */
    uint32_t ia;  /* kept only between slices */
    uint32_t cr[16];
    CpuState state;
    StopReason stop_reason;
    CpuSwitches switches;
    uint32_t external; /* the conditions pending */
    uint64_t machine_check;
    uint16_t region;
    uint64_t clock_origin, timer_origin, comparator;
    MachineTime stopped_time, metered_time;
    int64_t instructions;
    GArray *translations;  /* the look-aside buffer, oldest first */
    int64_t looping_since; /* the instruction count at the last interruption that might be part of a PSW loop */
    uint8_t loops;

    /* Worked out from that. */
    uint8_t pending_channels, enabled_channels;
    bool psw_invalid;
    bool recording; /* program events */
    bool careful;   /* one instruction at a time, with every access looked at */
    int64_t tick;   /* how many the interval timer has had since the machine was built */
    MachineTime next_tick, timer_due, comparator_due;
    MachineTime next_timer_change;
    uint16_t real_blocks[BLOCK_COUNT]; /* `translations` by virtual block: the real one, plus 1 */

    /* The slice being run. */
    MachineTime slice_end;
    Op *op; /* these two are set before anything that can fault */
    Budget budget;
    bool yielding; /* cpu_run is to return */
    bool branched, compare_matched;
    Exception exception;
    bool completed; /* the instruction with the exception */
    uint8_t events;
    uint32_t recorded; /* control register 9 as the instruction found it; 0 if events were not being recorded */
    uint32_t event_address;
    uint16_t altered; /* general registers: 0x8000 is register 0 */
    Polling polling;
    jmp_buf escape;
    Op lone[4]; /* an instruction run apart from its block, and the ways out after each length */

    /* Caches. */
    uint8_t *tables; /* views and Ops, one after another */
    size_t tables_used;
    View *views[VIEW_COUNT + 1];
    GArray *mappings;
    uint32_t free_mapping;
    uint32_t first_mapping[BLOCK_COUNT]; /* by absolute block: where views hold it */
    Op *decoded[BLOCK_COUNT];            /* by absolute block */
    struct {
        uint64_t form;
        Op op;
    } decode_cache[DECODE_CACHE_SIZE];
    uint32_t form_masks[256]; /* by operation code: the bits of an instruction's first word that its form keeps */
    Native native;

    /* For those who look on. */
    GArray *watches;
    int watch_hit;
    MachineTime passing_time; /* of the last breakpoint hit */
    Interruption recent[RECENT_INTERRUPTIONS];
    uint64_t interruptions;

    Scheduler *scheduler;
    Storage *storage;
    CpuChannels channels;
    Model model;
    bool strict;
};

/* cpu.c: zeroed memory that lasts as long as the processor, for a view or the Ops of a block. */
void *cpu_new_table(Cpu *cpu, size_t size);

/* run.c: the ways out of a slice, and what an instruction may do to the one it is in. */
Budget cpu_leave(Cpu *cpu, Op *op, Budget budget);
Budget cpu_leave_by_branch(Cpu *cpu, uint32_t target, Budget budget);
/* The instruction has completed, and then has this exception. */
Budget cpu_complete_with(Cpu *cpu, Op *op, Budget budget, Exception exception);
/* Suppresses the instruction, or nullifies it for a translation exception. */
G_NORETURN void cpu_fault(Cpu *cpu, Exception exception);
/* Carries on from `ia`, after a new PSW or anything else that may have let an interruption in. */
Budget cpu_resume(Cpu *cpu, Budget budget);
void cpu_end_slice(Cpu *cpu);
/* The time at which the present instruction began. */
MachineTime cpu_now(const Cpu *cpu);

/* decode.c */
void cpu_decode_init(Cpu *cpu);
Op *cpu_block_ops(Cpu *cpu, uint32_t absolute_block);
/* Fetches, decodes and runs the instruction at the op's place without keeping it. */
Budget cpu_run_afresh(Cpu *cpu, Op *op, Budget budget);
/* Ends an instruction by running another in its place, as EXECUTE does. Eight bytes must be readable. */
Budget cpu_run_subject(Cpu *cpu, const Op *op, const uint8_t *text);

/* Every Op starts as this. */
Budget cpu_decode_and_run(Cpu *cpu, Op *op, Budget budget);

static inline bool cpu_op_is_decoded(const Op *op)
{
    return op->run != cpu_decode_and_run;
}

/* The absolute block, which the last of its Ops holds. */
static inline unsigned cpu_block_number(const Op *ops)
{
    return ops[BLOCK_OPS - 1].d2;
}

/* branching.c, for a branch of the running block. */
/* False unless it has been taken, and always to one address. */
bool cpu_noted_target(const Cpu *cpu, const Op *op, uint32_t *target);
/* Whether it ends a polling loop, or would if it were taken now. The loop then begins at its d1. */
bool cpu_foresee_polling(Cpu *cpu, Op *op);

/* native/native.c */
/* After a slice. It may compile the block in which that ended. */
void native_sample(Cpu *cpu);
/* For a block that has a NativeBlock, before a store of this length changes one of its instructions. */
void native_op_changing(Cpu *cpu, unsigned number, unsigned index, unsigned store_length);
/* A branch of the running block has gone to a second place. */
void native_branch_wanders(Cpu *cpu, const Op *op);
/* Before a view takes up the running block. */
void native_block_entered(Cpu *cpu, unsigned number);
void native_clear(Cpu *cpu);

/* timing.c */
void cpu_time_op(const Cpu *cpu, const Instruction *instruction, const uint8_t *text, Op *op);

/* access.c */
void cpu_select_view(Cpu *cpu);
void cpu_forget_block(Cpu *cpu, uint32_t absolute_block);
void cpu_forget_all_blocks(Cpu *cpu);
/* Faults, or gives the absolute address. It records nothing. */
uint32_t cpu_resolve(Cpu *cpu, uint32_t address, Access access);
/* Makes the block that holds `ia` the one being run. False if it must be run an instruction at a time. */
bool cpu_enter_block(Cpu *cpu);

static inline uint32_t cpu_absolute(const Cpu *cpu, uint32_t real_address)
{
    enum { PREFIX_AREA = 2 * BLOCK_SIZE };
    uint32_t area = real_address & ~(PREFIX_AREA - 1);
    return area == 0 || area == cpu->storage->prefix ? real_address ^ cpu->storage->prefix : real_address;
}

/* translation.c */
typedef struct {
    Exception exception;
    bool beyond_table;
    uint32_t address;    /* the real one; after an exception, that of the table entry */
    uint32_t entries[2]; /* the absolute addresses of the entries read */
    unsigned entries_read;
} Walk;
void cpu_walk_tables(const Cpu *cpu, uint32_t virtual_address, Walk *walk);
void cpu_record_walk(Cpu *cpu, const Walk *walk);
uint32_t cpu_translate(Cpu *cpu, uint32_t virtual_address);
void cpu_purge_translations(Cpu *cpu);

/* interruptions.c */
uint64_t cpu_psw(const Cpu *cpu);
void cpu_load_psw(Cpu *cpu, uint64_t psw);
/* After a change to the PSW's masks, the control registers or the switches. */
void cpu_review_controls(Cpu *cpu);
/* Stores the old PSW and loads the new one. Gives the ticks that it takes. */
int cpu_interrupt(Cpu *cpu, InterruptionClass class, uint16_t code, unsigned length);
void cpu_take_program_interruption(Cpu *cpu, Exception exception, unsigned length);
void cpu_take_interruption(Cpu *cpu);
void cpu_save_registers(Cpu *cpu, uint32_t base);
void cpu_store_assigned(Cpu *cpu, uint32_t location, uint64_t value, unsigned length);

static inline bool cpu_interruptible(const Cpu *cpu)
{
    return (cpu->pending_channels & cpu->enabled_channels) || cpu->psw_invalid ||
           ((cpu->psw & PSW_EXTERNAL_MASK) && (cpu->external & cpu->cr[0])) ||
           (cpu->machine_check && (cpu->psw & PSW_MACHINE_CHECK_MASK));
}

/* timers.c */
uint64_t cpu_timer_register(const Cpu *cpu, RegisterKind kind, MachineTime now);
void cpu_set_timer_register(Cpu *cpu, RegisterKind kind, uint64_t value, MachineTime now);
/* Works out afresh when the timers next matter. */
void cpu_schedule_timers(Cpu *cpu, MachineTime now);
/* Brings them up to the present. Needed only from `next_timer_change` on. */
void cpu_update_timers(Cpu *cpu);

/* observation.c: program event recording, address compare and watches. */
bool cpu_block_is_watched(const Cpu *cpu, uint32_t address, uint32_t absolute, Access access);
void cpu_observe_access(Cpu *cpu, uint32_t address, uint32_t absolute, unsigned length, Access access);
void cpu_observe_instruction(Cpu *cpu, const uint8_t *text, uint32_t address);
bool cpu_at_breakpoint(Cpu *cpu);
/* After a careful instruction: the events that count, and the time that the care has cost. */
void cpu_conclude_events(Cpu *cpu, MachineTime began);
/* After a careful instruction or interruption: instruction step and address compare. */
void cpu_consider_stopping(Cpu *cpu);
