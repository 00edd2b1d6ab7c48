/* The processor's insides.
 *
 * Each instruction in storage is decoded once into an Op. An Op's handler does its work and jumps straight to the next
 * one's, until the budget of machine time for the slice is spent; only then does run.c look for interruptions. */
#pragma once

#include "asm/instructions.h"
#include "base/bytes.h"
#include "cpu/cpu.h"
#include "cpu/native/arena.h"

#include <setjmp.h>

#define ALWAYS_INLINE static inline __attribute__((always_inline))
/* For the long way round, which would give the short way a frame. */
#define APART __attribute__((noinline))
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
enum { BUDGET_SHIFT = 13, BUDGET_COUNT = (1 << BUDGET_SHIFT) - 1, BUDGET_TICK = 1 << BUDGET_SHIFT };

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
    bool considered : 1; /* the compiler has done what it can for a branch that comes to it */
    int16_t taken;       /* further ticks for a branch that is taken */
};

/* An Op for each halfword of a block, and one that leads into the next block. */
enum { BLOCK_OPS = BLOCK_SIZE / 2 + 1, LONGEST_INSTRUCTION = 6 };

typedef struct Block Block;
typedef struct Compilation Compilation;

/* The instructions of 2K of storage. */
struct Block {
    Op ops[BLOCK_OPS];
    uint16_t frame; /* the absolute block that holds them, unless it is shelved */
    uint16_t home;  /* the logical block as which it was last entered */
    bool shelved;

    const uint8_t *const *entries; /* while it is compiled: by halfword, where other compiled code comes in */
    Compilation *compilation;      /* the last, if there has been one */
    Compilation *awaited;          /* the next, from when it is sent for until it is taken up */
    int patience;                  /* how many more branches the interpreter takes before that is seen to */
    uint8_t upsets;                /* a block that keeps changing is compiled ever less often */
    uint8_t arrivals[BLOCK_OPS];   /* of branches, at Ops not yet considered; the top bit is native.c's PATCHED */

    GList on_shelf;
    uint8_t text[BLOCK_SIZE], marks[BLOCK_SIZE]; /* as they were when it was shelved */
};

/* What a search needs of a block, kept apart from it so that a long list lies in few of the host's cache lines. */
typedef struct Label {
    struct Label *neighbour; /* the next with the same home */
    uint16_t sample_at;
    uint64_t sample, sample_marks; /* while it is shelved: eight bytes of its text, to turn most others away by */
} Label;

enum { MOST_SHELVED = 160 }; /* on each shelf */

typedef enum { ACCESS_FETCH, ACCESS_STORE, ACCESS_INSTRUCTION } Access;

enum { VIEW_STAGGER = 168 }; /* keeps a block's entries out of one set of the host's cache */

/* Compiled code looks storage up by the middle two bytes of a base register. A displacement can go past the last. */
enum { STRIP_SHIFT = 8, STRIP_SIZE = 1 << STRIP_SHIFT, STRIP_COUNT = (ADDRESS_SPACE + 2 * BLOCK_SIZE) / STRIP_SIZE };

typedef enum { LINK_BY_ADDRESS, LINK_BY_REGISTER, LINK_IN_PLACE, LINK_KINDS } LinkKind;

/* For one protection key, with translation on or off: the blocks whose translation, protection and reference and
 * change recording are settled. The first two are by ACCESS_FETCH and ACCESS_STORE, and have 0 for the rest. */
typedef struct {
    /* The negative of a strip's host address, if the next strip follows on and neither holds the interval timer. */
    uintptr_t strips[2][STRIP_COUNT + VIEW_STAGGER];
    uintptr_t data[2][BLOCK_COUNT + VIEW_STAGGER]; /* the block's logical address less its host one */
    Op *code[BLOCK_COUNT + VIEW_STAGGER];
    uintptr_t entries[BLOCK_COUNT]; /* where the block's `entries` would begin if they began at address 0 */
    Budget link_costs[LINK_KINDS];  /* what translation adds to BRANCH AND LINK */
} View;

enum { EMPTY_VIEWS = 32, VIEW_COUNT = 34 }; /* the last two are never filled, so every access is looked at */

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

typedef struct {
    Compiling compiling;
    Arena arena;           /* which only errands touch, unless they have been finished */
    uint8_t word_swap[16]; /* the shuffle that turns four words round */
} Native;

/* The bits of an instruction's second and fourth bytes that are part of its form. */
typedef struct {
    uint8_t second, fourth;
} FormMask;

/* What instructions of one form have in common. */
typedef struct {
    uint32_t form; /* 0 if it is empty */
    uint32_t cost;
    int16_t taken;
    uint16_t handler;
    uint8_t r1, r2;
} Decoding;

/* An instruction that has no Op of its own, and so is looked up by its text each time that it is run. */
typedef struct {
    uint64_t key;
    Op op;
} LoneOp;

enum { DECODE_CACHE_BITS = 12, DECODE_CACHE_SIZE = 1 << DECODE_CACHE_BITS, LONE_CACHE_BITS = 8 };
enum { RECENT_INTERRUPTIONS = 64 };

struct Cpu {
    uint32_t gpr[NO_REGISTER + 1];
    uint8_t program_mask;
    bool translating;
    /* Compiled code may leave its upper bit in the upper word: read it with cpu_cc. Were the two bits in one word, a
     * host would stall on fetching the first after storing the second. */
    uint64_t cc;
    uint32_t block_address; /* the logical address of the block being run, and its Ops */
    Op *block_ops;
    View *view;
    const uint8_t *lagging_timer; /* the interval timer, while the slice puts off its ticks; else NULL */
    Storage *storage;
    uint64_t fpr[4];

    Scheduler *scheduler;
    CpuChannels channels;
    Model model;
    bool strict;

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
    MachineTime next_condition;    /* of the CPU timer or the comparator */
    MachineTime next_timer_change; /* that, or the next tick */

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

    /* For those who look on. */
    GArray *watches;
    int watch_hit;
    MachineTime passing_time; /* of the last breakpoint hit */
    uint64_t interruptions;   /* the latest of which are in `recent` */

    /* Caches. The long tables come last, so that the rest shares a few of the host's cache lines. */
    Native native;
    View *views[VIEW_COUNT];
    GArray *mappings;
    uint32_t free_mapping;
    Block *blocks;
    Label *labels; /* one for each */
    unsigned block_count, most_blocks;
    uint16_t real_blocks[BLOCK_COUNT];   /* `translations` by virtual block: the real one, plus 1 */
    uint32_t first_mapping[BLOCK_COUNT]; /* by absolute block: where views hold it */
    Block *decoded[BLOCK_COUNT];         /* by absolute block */
    Label *homes[BLOCK_COUNT];           /* by logical block, the latest first */
    GQueue shelves[2]; /* for blocks that have never been compiled, and those that have; the oldest first */
    Decoding decode_cache[DECODE_CACHE_SIZE];
    LoneOp recent_lone[1 << LONE_CACHE_BITS];
    FormMask form_masks[256]; /* by operation code */
    Interruption recent[RECENT_INTERRUPTIONS];
};

static inline unsigned cpu_cc(const Cpu *cpu)
{
    return (cpu->cc | cpu->cc >> 31) & 3;
}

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
/* No instruction after the present one begins at that time or later. */
void cpu_end_slice_by(Cpu *cpu, MachineTime end);

static inline MachineTime cpu_time_at(const Cpu *cpu, Budget budget)
{
    return cpu->slice_end - 1 - (budget >> BUDGET_SHIFT);
}

/* The time at which the present instruction began. */
static inline MachineTime cpu_now(const Cpu *cpu)
{
    return cpu_time_at(cpu, cpu->budget);
}

/* decode.c */
void cpu_decode_init(Cpu *cpu);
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

/* blocks.c */
void cpu_make_blocks(Cpu *cpu);
void cpu_free_blocks(Cpu *cpu);
/* The block for a frame that is to be run at `block_address`. */
Block *cpu_find_block(Cpu *cpu, unsigned frame);
/* Makes `block_address` its home. */
void cpu_move_block_home(Cpu *cpu, Block *block);
void cpu_code_changing(void *observer, uint32_t address, uint32_t length);

static inline uint8_t *cpu_frame_bytes(const Cpu *cpu, unsigned frame)
{
    return cpu->storage->bytes + (frame << BLOCK_SHIFT);
}

static inline Block *cpu_running_block(const Cpu *cpu)
{
    return (Block *)cpu->block_ops;
}

/* branching.c */
/* False unless the branch has been taken, and always to one address. */
bool cpu_noted_target(uint32_t block_address, const Op *op, uint32_t *target);
/* Whether a branch of the running block ends a polling loop, or would if it were taken now. The loop then begins at its
 * d1. */
bool cpu_foresee_polling(const Cpu *cpu, Op *op);

/* native/native.c */
void native_init(Cpu *cpu);
/* Goes on at an Op of the running block that is not considered. It may send for code, or take it up. */
Budget native_arrive(Cpu *cpu, Op *op, Budget budget);
/* For a block that has or awaits a Compilation, before a store of this length changes one of its instructions. */
void native_op_changing(Cpu *cpu, Block *block, unsigned index, unsigned store_length);
/* A branch of the running block has gone to a second place. */
void native_branch_wanders(Cpu *cpu, const Op *op);
/* Drops a block's code, which no longer fits its instructions or its home. */
void native_upset(Cpu *cpu, Block *block);
/* Before a block is used, at first or for other instructions. */
void native_renew_block(const Cpu *cpu, Block *block);
void native_clear(Cpu *cpu);

/* timing.c */
void cpu_time_op(const Cpu *cpu, const Instruction *instruction, const uint8_t *text, Op *op);

/* access.c */
void cpu_select_view(Cpu *cpu);
void cpu_free_views(Cpu *cpu);
void cpu_forget_block(Cpu *cpu, uint32_t absolute_block);
void cpu_forget_all_blocks(Cpu *cpu);
/* Faults, or gives the absolute address. It records nothing. */
uint32_t cpu_resolve(Cpu *cpu, uint32_t address, Access access);
/* For compiled code, whose `budget` has been charged for so much that is still to run: does what the access would do
 * first, and gives whether the view now holds the block. It leaves anything unusual to the interpreter. */
bool cpu_fill_view(Cpu *cpu, uint32_t address, Access access, Budget charged);
/* Makes the block that holds `ia` the one being run. False if it must be run an instruction at a time. */
bool cpu_enter_block(Cpu *cpu);

static inline uint32_t cpu_absolute(const Cpu *cpu, uint32_t real_address)
{
    enum { PREFIX_AREA = 2 * BLOCK_SIZE };
    uint32_t area = real_address & ~(PREFIX_AREA - 1);
    return UNLIKELY(cpu->storage->prefix) && (area == 0 || area == cpu->storage->prefix)
               ? real_address ^ cpu->storage->prefix
               : real_address;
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
/* Gets the address into the buffer, unless that would fault, push another out, or take more than can be spared. */
bool cpu_translate_quietly(Cpu *cpu, uint32_t virtual_address, Budget spare);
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
void cpu_schedule_timers(Cpu *cpu);
/* Brings them up to the present. Needed only from `next_timer_change` on. */
void cpu_update_timers(Cpu *cpu);
/* Gives the time by which a slice that begins now must end, and lets the interval timer lag if it can. */
MachineTime cpu_plan_timers(Cpu *cpu);
void cpu_make_ticks(Cpu *cpu, MachineTime now);

/* Makes the ticks that came before the present instruction. */
static inline void cpu_catch_up_timer(Cpu *cpu)
{
    if (UNLIKELY(cpu_now(cpu) >= cpu->next_tick) && cpu->lagging_timer)
        cpu_make_ticks(cpu, cpu_now(cpu));
}

/* The same, and the rest of the slice puts off no tick. */
void cpu_end_timer_lag(Cpu *cpu);

static inline bool cpu_in_timer_block(const Cpu *cpu, uint32_t absolute)
{
    return absolute - cpu->storage->prefix < BLOCK_SIZE;
}

static inline bool cpu_meets_lagging_timer(const Cpu *cpu, const uint8_t *bytes, unsigned length)
{
    return (uintptr_t)bytes + length - 1 - (uintptr_t)cpu->lagging_timer < length + 3;
}

/* observation.c: program event recording, address compare and watches. */
bool cpu_block_is_watched(const Cpu *cpu, uint32_t address, uint32_t absolute, Access access);
void cpu_observe_access(Cpu *cpu, uint32_t address, uint32_t absolute, unsigned length, Access access);
void cpu_observe_instruction(Cpu *cpu, const uint8_t *text, uint32_t address);
bool cpu_at_breakpoint(Cpu *cpu);
/* After a careful instruction: the events that count, and the time that the care has cost. */
void cpu_conclude_events(Cpu *cpu, MachineTime began);
/* After a careful instruction or interruption: instruction step and address compare. */
void cpu_consider_stopping(Cpu *cpu);
