/* What the files of the compiler share.
 *
 * Compiled code is a handler like any other: it gets the processor in RDI and the budget in RDX, keeps no frame, and
 * leaves by jumping. While it runs, RSI holds the view, R8 to R11 point into storage, and `block_ops` may be out of
 * date. It does only the common case of common instructions. For anything else it gives the budget back and jumps to
 * the interpreter's handler before it has changed a thing, so it needs to know nothing of faults.
 *
 * A run is a stretch with one way in, at its head. The head charges the most that the run can cost; if the budget will
 * not last, the interpreter takes the run instead, so that a slice ends at the same instruction either way. A branch
 * ends its run, unless it needs code of its own to get to its target, which can then give back what was not used. */
#pragma once

#include "cpu/execute.h"
#include "cpu/native/bases.h"
#include "cpu/native/compiler.h"
#include "cpu/native/x86.h"

#define CPU(member) AT(RDI, offsetof(Cpu, member))
#define CC_BIT(number) AT(RDI, offsetof(Cpu, cc) + sizeof(uint32_t) * (number))
#define GPR(number) AT(RDI, offsetof(Cpu, gpr) + sizeof(uint32_t) * (number))

typedef struct Compiler Compiler;
typedef struct Recipe Recipe;
typedef struct Step Step;

typedef enum { FROM_REGISTER, FROM_WORD, FROM_HALFWORD } Source;

typedef enum {
    ALTERS_NONE = 0,
    ALTERS_R1 = 1 << 0,
    ALTERS_PAIR = 1 << 1,
    ALTERS_RANGE = 1 << 2,
    SURELY_SETS_CC = 1 << 3, /* without reading it, or ever falling back */
    BRANCHES = 1 << 4,
    ON_MASK = 1 << 5,
    LINKS = 1 << 6,
    IGNORES_CC = 1 << 7,       /* and never falls back */
    OFTEN_FALLS_BACK = 1 << 8, /* so the interpreter needs a way in after it */
} Effects;

struct Recipe {
    Handler handler;
    void (*emit)(Compiler *compiler, const Op *op, const Recipe *recipe);
    Effects effects;
    int operation; /* an X86Operation, X86Shift or X86Condition, or a size */
    Source source;
    bool (*suits)(const Op *op);               /* NULL if it suits every form of the instruction */
    int (*reserve)(Model model, const Op *op); /* the most ticks that its data can add; it refunds the rest */
};

/* Each list ends with a NULL handler. */
extern const Recipe general_recipes[], branching_recipes[], character_recipes[], control_recipes[];

/* An instruction that is compiled. */
struct Step {
    const Op *op;
    const Recipe *recipe;
    Step *next, *target; /* those that it may go on to, as far as they are known and compiled */
    bool branches, falls_through;
    bool heads_run, leaves_midway;
    bool is_entry; /* it can be reached other than from the step before */
    uint16_t alters;
    Base guess;                       /* with which it branches to where it went before */
    Bases expects;                    /* what it and those after it would rather not check for themselves */
    int32_t rest_of_run;              /* its own charge and that of those after it */
    uint8_t *entry, *body, *fallback; /* in that order: checking bases, charging the run, handing over */
};

typedef struct {
    Step *steps;
    unsigned count, entry_count;
    Step *at[BLOCK_OPS]; /* by Op */
} Plan;

/* What the host's flags say of the condition code. They are "zero" exactly when it is 0. */
typedef struct {
    uint8_t possible;       /* a branch mask of the codes that it can be; 0 if the flags say nothing */
    X86Condition low, high; /* if they tell 1 from 2; else NEVER */
} Flags;

#define SIGNED_FLAGS ((Flags){0xE, IF_LESS, IF_GREATER})
#define UNSIGNED_FLAGS ((Flags){0xE, IF_CARRY, IF_ABOVE})
#define ZERO_FLAG(possible) ((Flags){(possible), NEVER, NEVER})

typedef struct {
    uint8_t base, index;
    uint32_t displacement;
} Address;

/* Code that has looked up a strip, and the bytes that have been reached through it. */
typedef struct {
    Address address; /* to which it points */
    Access access;
    HostRegister reg;
    unsigned low, high; /* displacements */
    Step *step;
    uint8_t *missed; /* the jump to take if the view does not have the strip */
} Lookup;

enum { POINTER_COUNT = 4 };

/* What one of R8 to R11 holds. */
typedef struct {
    Lookup *lookup; /* NULL if nothing */
    unsigned last_use;
} Pointer;

typedef struct Link Link;

struct Compiler {
    Compilation *compilation;
    Code *code;
    uintptr_t displacement; /* from where it is written to where it is run */
    Plan plan;
    Step *step;
    Bases known, known_after; /* as this instruction finds them, and leaves them */
    Flags flags_found, flags; /* the same */
    bool cc_unneeded;         /* it is replaced before anything can see it */
    bool may_be_spent;        /* the run did not check the budget */
    bool led_in;              /* the branch before has fallen into its target */
    uint64_t altered;         /* by each of the last four instructions */
    Pointer pointers[POINTER_COUNT];
    unsigned uses;
    Link *links;
    Lookup *lookups;
    unsigned link_count, lookup_count;
    uint8_t *to_jump, *to_op, *to_handler; /* code that the whole block shares */
};

/* plan.c. The caller frees the steps. */
void plan_block(const Compilation *compilation, Plan *plan);

/* compiler.c */
/* Has the interpreter run this instruction, on the condition. */
void emit_fallback(Compiler *compiler, X86Condition condition);
/* The code that does so, for use once the runs are written. */
const uint8_t *fallback_of(Compiler *compiler, Step *step);
/* Each takes a branch on the condition: to an address, to that in EAX, or to that of the instruction's operand. */
void emit_branch_to(Compiler *compiler, X86Condition condition, uint32_t address);
void emit_branch_to_eax(Compiler *compiler, X86Condition condition);
void emit_branch_to_operand(Compiler *compiler, X86Condition condition);

/* operands.c */
#define FIRST_ADDRESS(op) ((Address){(op)->b1, NO_REGISTER, (op)->d1})
#define SECOND_ADDRESS(op) ((Address){(op)->b2, NO_REGISTER, (op)->d2})
#define INDEXED_ADDRESS(op) ((Address){(op)->b2, (op)->r2, (op)->d2})

Address branch_address(const Step *step);
bool address_is_known(const Compiler *compiler, Address address, uint32_t *value);
/* With what is known folded in. If one register is left, it is the base. */
Address simplified(const Compiler *compiler, Address address);
void add_up(Compiler *compiler, Address simple);
void address_into_eax(Compiler *compiler, Address address);
/* From the host's flags, which it keeps. */
void set_condition(Compiler *compiler, Flags flags);
/* Sets each bit of the condition code on a condition. */
void set_condition_bits(Compiler *compiler, X86Condition one, X86Condition two);

/* locating.c */
/* As `direct` in execute.h, for up to 256 bytes. It spoils RAX and RCX, but not the place that it gave before. */
Place locate(Compiler *compiler, Address address, unsigned length, Access access);
/* Register n is the bit of value 2 to the n. The bit of NO_REGISTER is for addresses that were known. */
void forget_pointers(Compiler *compiler, unsigned registers);
/* The longer ways, for strips that a view does not have. */
void emit_detours(Compiler *compiler);

static inline size_t index_of(const Op *op)
{
    return (op->next - op->length) / 2;
}

static inline uint32_t address_after(const Compiler *compiler, const Op *op)
{
    return (compiler->compilation->block_address + op->next) & ADDRESS_MASK;
}

static inline Place place_after(Place place, int bytes)
{
    place.displacement += bytes;
    return place;
}

static inline int piece_size(unsigned left)
{
    return left >= 16 ? 16 : left >= 8 ? 8 : left >= 4 ? 4 : left >= 2 ? 2 : 1;
}

static inline void load(Compiler *compiler, HostRegister reg, Place place)
{
    x86_operate(compiler->code, X86_LOAD, 4, reg, place);
}

static inline void store(Compiler *compiler, HostRegister reg, Place place)
{
    x86_operate(compiler->code, X86_STORE, 4, reg, place);
}
