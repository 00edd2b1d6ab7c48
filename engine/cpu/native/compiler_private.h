/* What the files of the compiler share.
 *
 * Compiled code is a handler like any other: it gets the processor in RDI and the budget in RDX, keeps no frame, and
 * leaves by jumping. While it runs, RSI holds the view. It does only the common case of common instructions. For
 * anything else it gives the budget back and jumps to the interpreter's handler before it has changed a thing, so it
 * needs to know nothing of faults.
 *
 * A run is a stretch with one way in, at its head, and no branch but at its end. The head charges the most that the
 * run can cost; if the budget will not last, the interpreter takes the run instead, so that a slice ends at the same
 * instruction either way. */
#pragma once

#include "cpu/execute.h"
#include "cpu/native/bases.h"
#include "cpu/native/x86.h"

#define CPU(member) AT(RDI, offsetof(Cpu, member))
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
} Effects;

struct Recipe {
    Handler handler;
    void (*emit)(Compiler *compiler, const Op *op, const Recipe *recipe);
    Effects effects;
    int operation; /* an X86Operation, X86Shift or X86Condition, or a size */
    Source source;
    bool (*suits)(const Op *op);                  /* NULL if it suits every form of the instruction */
    int (*reserve)(const Cpu *cpu, const Op *op); /* the most ticks that its data can add; it refunds the rest */
};

/* Each list ends with a NULL handler. */
extern const Recipe general_recipes[], branching_recipes[], character_recipes[];

/* An instruction that is compiled. */
struct Step {
    const Op *op;
    const Recipe *recipe;
    Step *next, *target; /* those that it may go on to, as far as they are known and compiled */
    bool branches, falls_through;
    bool heads_run, is_target;
    uint16_t alters;
    Base guess;          /* with which it branches to where it went before */
    Bases expects;       /* what it and those after it would rather not check for themselves */
    int32_t rest_of_run; /* its own charge and that of those after it */
    int32_t credit;      /* what the branch before it was overcharged, if its head makes that good */
    uint8_t *body, *entry, *fallback;
};

typedef struct {
    Step *steps;
    unsigned count;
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

typedef struct Link Link;

struct Compiler {
    const Cpu *cpu;
    Code *code;
    Plan plan;
    Step *step;
    Bases known, known_after; /* as this instruction finds them, and leaves them */
    Flags flags_found, flags; /* the same */
    bool cc_unneeded;         /* the instruction after replaces it */
    Link *links;
    unsigned link_count;
    uint8_t *leave_at, *to_op, *to_handler; /* code that the whole block shares */
};

/* plan.c. The caller frees the steps. */
void plan_block(const Cpu *cpu, const bool wanted[BLOCK_OPS], Plan *plan);

/* compiler.c */
/* Has the interpreter run this instruction, on the condition. */
void emit_fallback(Compiler *compiler, X86Condition condition);
/* Each takes a branch on the condition: to an address, to that in EAX, or to that of the instruction's operand. */
void emit_branch_to(Compiler *compiler, X86Condition condition, uint32_t address);
void emit_branch_to_eax(Compiler *compiler, X86Condition condition);
void emit_branch_to_operand(Compiler *compiler, X86Condition condition);

/* operands.c */
typedef struct {
    unsigned base, index, displacement;
} Address;

#define FIRST_ADDRESS(op) ((Address){(op)->b1, NO_REGISTER, (op)->d1})
#define SECOND_ADDRESS(op) ((Address){(op)->b2, NO_REGISTER, (op)->d2})
#define INDEXED_ADDRESS(op) ((Address){(op)->b2, (op)->r2, (op)->d2})

Address branch_address(const Step *step);
bool address_is_known(const Compiler *compiler, Address address, uint32_t *value);
void address_into_eax(Compiler *compiler, Address address);
/* As `direct` in execute.h. Each gives a place at RAX, and spoils RCX. A number is of 1, 2, 4 or 8 bytes. */
Place locate_number(Compiler *compiler, Address address, unsigned size, Access access);
Place locate_field(Compiler *compiler, Address address, unsigned length, Access access);
/* From the host's flags, which it keeps. It spoils RAX and RCX. */
void set_condition(Compiler *compiler, Flags flags);
/* 1 if the flags are not zero, and `weight` more on the condition. */
void sum_condition(Compiler *compiler, X86Condition condition, int weight);

static inline int piece_size(unsigned left)
{
    return left >= 8 ? 8 : left >= 4 ? 4 : left >= 2 ? 2 : 1;
}

static inline void load(Compiler *compiler, HostRegister reg, Place place)
{
    x86_operate(compiler->code, X86_LOAD, 4, reg, place);
}

static inline void store(Compiler *compiler, HostRegister reg, Place place)
{
    x86_operate(compiler->code, X86_STORE, 4, reg, place);
}
