/* Decides which blocks are worth compiling, and keeps their code. None of this is machine state: compiled or not, a
 * run is the same to the tick. A block grows hot as the interpreter branches into it. */
#include "cpu/native/compiler.h"

#include "base/pages.h"
#include "cpu/execute.h"

#include <sys/mman.h>
#include <unistd.h>

enum {
    ARENA_SIZE = 32 << 20,
    FIRST_THRESHOLD = 768,  /* branches that cost the interpreter about as much as compiling does */
    BYTES_FOR_A_BRANCH = 8, /* and a block with so much more code takes as much more to compile again */
    HOT_ARRIVALS = 3,
    MOST_UPSETS = 10,
    LONGEST_PATCH = 8,
    CACHE_LINE = 64,
    LINES_AHEAD = 4,
    PATCHED = 0x80, /* the program changes the instruction, so it is left to the interpreter */
};

static bool host_is_supported(void)
{
#if defined(__x86_64__) && defined(__LP64__)
    return __builtin_cpu_supports("ssse3");
#else
    return false;
#endif
}

/* Time spent anywhere in the block now counts towards compiling it again. */
static void reconsider(Block *block)
{
    for (unsigned i = 0; i < BLOCK_OPS - 1; i++)
        block->ops[i].considered = false;
}

/* While a block is compiled, its doors' handlers have changed places with those of the Ops. */
static void exchange_handlers(Block *block)
{
    const Compilation *compilation = block->compilation;
    for (Door *door = compilation->doors; door < compilation->doors + compilation->door_count; door++) {
        Handler other = door->handler;
        door->handler = door->op->run;
        door->op->run = other;
        door->op->considered = true;
    }
}

static void discard(Cpu *cpu, Block *block)
{
    if (!block->entries)
        return;
    exchange_handlers(block);
    block->entries = NULL;
    if (!block->shelved)
        cpu_forget_block(cpu, block->frame);
}

void native_upset(Cpu *cpu, Block *block)
{
    if (!block->entries)
        return;
    block->upsets = MIN(block->upsets + 1, MOST_UPSETS);
    discard(cpu, block);
    reconsider(block);
}

void cpu_set_compiling(Cpu *cpu, Compiling compiling)
{
    for (Block *block = cpu->blocks; block < cpu->blocks + cpu->block_count; block++) {
        discard(cpu, block);
        reconsider(block);
    }
    cpu->native.used = 0;
    cpu->native.compiling = host_is_supported() ? compiling : COMPILE_NEVER;
}

void native_block_ending(Block *block)
{
    if (block->compilation)
        g_free(block->compilation->doors);
    g_clear_pointer(&block->compilation, g_free);
    block->entries = NULL;
    block->heat = block->code_length = block->upsets = 0;
    memset(block->arrivals, 0, sizeof block->arrivals);
}

void native_clear(Cpu *cpu)
{
    for (unsigned i = 0; i < cpu->block_count; i++)
        native_block_ending(&cpu->blocks[i]);
    if (cpu->native.arena)
        pages_free(cpu->native.arena, ARENA_SIZE);
}

void native_op_changing(Cpu *cpu, Block *block, unsigned index, unsigned store_length)
{
    if (block->compilation->traits[index] & OP_COMPILED)
        native_upset(cpu, block);
    block->arrivals[index] = (block->arrivals[index] & ~PATCHED) | (store_length <= LONGEST_PATCH ? PATCHED : 0);
}

void native_branch_wanders(Cpu *cpu, const Op *op)
{
    Block *block = cpu_running_block(cpu);
    if (block->entries && (block->compilation->traits[(op->next - op->length) % BLOCK_SIZE / 2] & OP_COMPILED))
        reconsider(block);
}

/* Memory is never writable and executable at once. */
static bool protect_next_code(const Native *native, int protection)
{
    size_t start = native->used / getpagesize() * getpagesize();
    return mprotect(native->arena + start, ARENA_SIZE - start, protection) == 0;
}

static bool eager(const Cpu *cpu)
{
    return cpu->native.compiling == COMPILE_AT_ONCE;
}

static void describe_ops(Cpu *cpu, Block *block)
{
    uint8_t *traits = block->compilation->traits;
    uint8_t hot = eager(cpu) ? 1 : HOT_ARRIVALS;
    for (unsigned i = 0; i < BLOCK_OPS - 1; i++)
        traits[i] = ((block->arrivals[i] & ~PATCHED) >= hot) * OP_HOT | (block->arrivals[i] >= PATCHED) * OP_BARRED;
    traits[BLOCK_OPS - 1] = 0;
}

static void prepare_for_code(Native *native)
{
    native->arena = pages_new(ARENA_SIZE);
    for (size_t i = 0; i < sizeof native->word_swap; i++)
        native->word_swap[i] = i ^ 3;
}

/* False if the host will not run code that we write. */
static bool write_code(Cpu *cpu, Block *block)
{
    Native *native = &cpu->native;
    Compilation *compilation = block->compilation;
    if (!native->arena)
        prepare_for_code(native);
    if (!protect_next_code(native, PROT_READ | PROT_WRITE))
        return false;
    describe_ops(cpu, block);
    size_t length = compile_block(cpu, compilation, native->arena + native->used);
    if (!protect_next_code(native, PROT_READ | PROT_EXEC))
        return false;
    native->used += (length + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    exchange_handlers(block);
    block->entries = compilation->entries;
    block->code_length = length;
    return true;
}

static __attribute__((noinline)) Budget compile(Cpu *cpu, Op *op, Budget budget)
{
    Block *block = cpu_running_block(cpu);
    block->heat = 0;
    if (!block->compilation)
        block->compilation = g_new0(Compilation, 1);
    if (cpu->native.used > ARENA_SIZE - MOST_CODE)
        cpu_set_compiling(cpu, cpu->native.compiling);
    discard(cpu, block);
    /* A view may hold the block at another address, and must find it afresh. So must the run. */
    cpu_forget_block(cpu, block->frame);
    cpu_move_block_home(cpu, block);
    if (!write_code(cpu, block))
        cpu_set_compiling(cpu, COMPILE_NEVER);
    cpu->ia = cpu->block_address + 2 * (op - block->ops);
    return budget;
}

static unsigned threshold(const Cpu *cpu, const Block *block)
{
    return (eager(cpu) ? 4 : FIRST_THRESHOLD + block->code_length / BYTES_FOR_A_BRANCH) << block->upsets;
}

Budget native_arrive(Cpu *cpu, Op *op, Budget budget)
{
    Block *block = cpu_running_block(cpu);
    size_t index = op - block->ops;
    /* Code that is seldom run has left the host's caches. */
    for (int line = 1; line <= LINES_AHEAD; line++)
        __builtin_prefetch((char *)op + CACHE_LINE * line);
    block->arrivals[index] += (block->arrivals[index] & ~PATCHED) < HOT_ARRIVALS;
    if (cpu->native.compiling == COMPILE_NEVER)
        op->considered = true;
    else if (cpu_op_is_decoded(op) && block->arrivals[index] < PATCHED && ++block->heat >= threshold(cpu, block))
        return compile(cpu, op, budget);
    return op->run(cpu, op, budget);
}

size_t cpu_compiled_size(const Cpu *cpu)
{
    return cpu->native.used;
}
