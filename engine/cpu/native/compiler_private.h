/* What the files of the compiler share.
 *
 * Compiled code is a handler like any other: it gets the processor in RDI and the budget in RDX, keeps no frame, and
 * leaves by jumping. It does only the common case of common instructions. For anything else it gives the budget back
 * and jumps to the interpreter's handler before it has changed a thing, so it needs to know nothing of faults. */
#pragma once

#include "cpu/execute.h"
#include "cpu/native/x86.h"

#define CPU(member) AT(RDI, offsetof(Cpu, member))
#define GPR(number) AT(RDI, offsetof(Cpu, gpr) + sizeof(uint32_t) * (number))

typedef struct Compiler Compiler;
typedef struct Recipe Recipe;

typedef enum { FROM_REGISTER, FROM_WORD, FROM_HALFWORD } Source;

struct Recipe {
    Handler handler;
    void (*emit)(Compiler *compiler, const Op *op, const Recipe *recipe);
    int operation; /* an X86Operation, X86Shift or X86Condition, or a size */
    Source source;
    bool branches;
};

struct Compiler {
    const Cpu *cpu;
    GByteArray *code;
    Op *ops;
    unsigned index;              /* of the Op being compiled */
    bool cc_in_al, cc_was_in_al; /* this instruction, or the one before, has left the condition code in AL too */
    bool cc_unneeded;            /* the instruction after replaces it, and cannot fall back to the interpreter */
    GArray *links;
    unsigned leave_before, leave_at; /* code that the whole block shares */
};

/* recipes.c: NULL if the instruction is left to the interpreter. */
const Recipe *recipe_for(const Op *op);
bool recipe_always_sets_condition(const Recipe *recipe);

/* compiler.c */
/* Has the interpreter run this instruction, on the condition. */
void emit_fallback(Compiler *compiler, X86Condition condition);
/* Goes on at another Op of the block. */
void emit_goto(Compiler *compiler, X86Condition condition, unsigned index);
/* Goes on at the address in EAX. */
void emit_jump(Compiler *compiler);
