/* From the Ops of the running block to x86-64 code. The code is good only while the block keeps its logical address. */
#pragma once

#include "cpu/cpu_private.h"

#include <stdatomic.h>

G_STATIC_ASSERT(MOST_CODE > BLOCK_OPS * 1024);

/* Ops that are seldom run have left the host's caches, and are sent for ahead. */
enum { CACHE_LINE = 64, LINES_AHEAD = 4 };

/* What the compiler is told of an Op, and what it then says. */
typedef enum {
    OP_HOT = 1 << 0,    /* branches come to it; it is compiled with what follows it */
    OP_BARRED = 1 << 1, /* it must be left to the interpreter */
    OP_REACHED = 1 << 2,
    OP_COMPILED = 1 << 3,
} OpTraits;

/* An Op at which the interpreter can enter the code, and the handler that does so. */
typedef struct {
    Op *op;
    Handler handler;
} Door;

typedef enum { CODE_AWAITED, CODE_READY, CODE_WITHOUT_ROOM, CODE_REFUSED } CodeState;

/* The code is written by an errand, which reads nothing but this. What follows `state` is the errand's until it has set
 * that; what comes before does not change once it is sent. */
struct Compilation {
    Op *block_ops; /* only as an address */
    uint32_t block_address;
    Model model;
    uint32_t table_format; /* as control register 0 had it */
    Arena *arena;
    uint8_t traits[BLOCK_OPS];
    unsigned op_count;
    Op *ops; /* copies of those that are compiled, in order */

    _Atomic CodeState state;
    unsigned length, door_count;
    Door *doors;
    const uint8_t **entries; /* for every Op, as in Block */
};

/* plan.c. From the traits of the running block's Ops, settles which are compiled. */
void choose_ops(const Cpu *cpu, Compilation *compilation);

/* compiler.c. The code is written at `draft`, to be run at `start`. */
void compile_block(Compilation *compilation, uint8_t *draft, const uint8_t *start);
