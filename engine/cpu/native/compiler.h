/* From a block's Ops to x86-64 code, which may be placed at any address. */
#pragma once

#include "cpu/cpu_private.h"

/* `compiled` says which Ops may be compiled, and on return which were. `entries` gets, for each Op at which the code
 * can be entered, the offset in `code` of a handler for it; 0 for the others. */
void compile_block(const Cpu *cpu, Op *ops, bool compiled[BLOCK_OPS], unsigned entries[BLOCK_OPS], GByteArray *code);
