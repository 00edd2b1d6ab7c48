/* From the Ops of the running block to x86-64 code. The code is good only while the block keeps its logical address. */
#pragma once

#include "cpu/cpu_private.h"

enum { MOST_CODE = BLOCK_OPS * 1024 };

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

struct Compilation {
    uint8_t traits[BLOCK_OPS];
    Door *doors;
    unsigned door_count;
    const uint8_t *entries[BLOCK_OPS]; /* for every Op, as in Block */
};

/* The code is written at `start`, where it is to run. Gives its length. */
size_t compile_block(const Cpu *cpu, Compilation *compilation, uint8_t *start);
