/* From the Ops of the running block to x86-64 code. The code is good only while the block keeps its logical address. */
#pragma once

#include "cpu/cpu_private.h"

enum { MOST_CODE = BLOCK_OPS * 768 };

/* `compiled` says which Ops may be compiled, and on return which were. The code is written at `start`, where it is to
 * run, and its length is returned. `entries` gets a handler for each Op at which it can be entered. */
size_t compile_block(const Cpu *cpu, bool compiled[BLOCK_OPS], Handler entries[BLOCK_OPS], uint8_t *start);
