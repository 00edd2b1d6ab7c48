/* Decides which blocks are worth compiling, and keeps their code. None of this is machine state: compiled or not, a
 * run is the same to the tick. A block is found to be hot by how often a slice ends in it, which costs handlers
 * nothing. */
#include "cpu/native/compiler.h"

#include "base/pages.h"
#include "cpu/execute.h"

#include <sys/mman.h>

#if defined(__x86_64__) && defined(__LP64__)
enum { HOST_IS_SUPPORTED = true };
#else
enum { HOST_IS_SUPPORTED = false };
#endif

enum {
    ARENA_SIZE = 32 << 20,
    FIRST_THRESHOLD = 16, /* slices that end in the block before it is compiled: about what compiling costs */
    LAST_THRESHOLD = 1 << 14,
    LONGEST_PATCH = 8,
    SHORTEST_OVERLAY = BLOCK_SIZE / 2,
};

struct NativeBlock {
    unsigned threshold;
    bool live;
    bool compiled[BLOCK_OPS];
    bool patched[BLOCK_OPS];        /* the program changes it, so it is left to the interpreter */
    Handler interpreted[BLOCK_OPS]; /* for each Op whose own `run` now enters the code */
};

/* Time spent anywhere in the block now counts towards compiling it again. */
static void reconsider(Op *ops)
{
    for (unsigned i = 0; i < BLOCK_OPS; i++)
        ops[i].considered = false;
}

static void discard(NativeBlock *block, Op *ops)
{
    if (!block->live)
        return;
    for (unsigned i = 0; i < BLOCK_OPS; i++)
        if (block->interpreted[i])
            ops[i].run = block->interpreted[i];
    memset(block->compiled, 0, sizeof block->compiled);
    block->live = false;
    reconsider(ops);
}

static void discard_all(Cpu *cpu)
{
    for (unsigned number = 0; number < BLOCK_COUNT; number++)
        if (cpu->native.blocks[number])
            discard(cpu->native.blocks[number], cpu->decoded[number]);
    cpu->native.used = 0;
}

void cpu_set_compiling(Cpu *cpu, Compiling compiling)
{
    discard_all(cpu);
    cpu->native.compiling = HOST_IS_SUPPORTED ? compiling : COMPILE_NEVER;
}

void native_clear(Cpu *cpu)
{
    for (unsigned number = 0; number < cpu->storage->installed >> BLOCK_SHIFT; number++)
        g_free(cpu->native.blocks[number]);
    if (cpu->native.arena)
        pages_free(cpu->native.arena, ARENA_SIZE);
}

void native_op_changing(Cpu *cpu, unsigned number, unsigned index, unsigned store_length)
{
    NativeBlock *block = cpu->native.blocks[number];
    if (block->compiled[index])
        discard(block, cpu->decoded[number]);
    block->patched[index] = store_length <= LONGEST_PATCH;
    /* What is paged in is another program, and is not held to account for the changes of the last. */
    if (store_length >= SHORTEST_OVERLAY) {
        block->threshold = 2 * FIRST_THRESHOLD;
        cpu->native.heat[number] = 0;
    }
}

void native_branch_wanders(Cpu *cpu, const Op *op)
{
    if (op->considered)
        reconsider(cpu->block_ops);
}

void native_block_entered(Cpu *cpu, unsigned number)
{
    unsigned home = cpu->native.homes[number];
    if (home && home - 1 != cpu->block_address >> BLOCK_SHIFT)
        discard(cpu->native.blocks[number], cpu->block_ops);
}

/* Memory is never writable and executable at once. Whole large pages change, so that none is split. */
static bool protect_next_code(const Native *native, int protection)
{
    size_t start = native->used / LARGE_PAGE * LARGE_PAGE;
    size_t end = (native->used + MOST_CODE + LARGE_PAGE - 1) / LARGE_PAGE * LARGE_PAGE;
    return mprotect(native->arena + start, end - start, protection) == 0;
}

static void choose_ops(Cpu *cpu, NativeBlock *block, Op *ops)
{
    for (unsigned i = 0; i < BLOCK_OPS - 1; i++) {
        ops[i].considered = cpu_op_is_decoded(&ops[i]);
        block->compiled[i] = ops[i].considered && !block->patched[i];
        /* A polling loop has a better way than running fast. */
        if (ops[i].considered && cpu_foresee_polling(cpu, &ops[i]))
            block->compiled[ops[i].d1] = false;
    }
}

/* False if the host will not run code that we write. */
static bool write_code(Cpu *cpu, NativeBlock *block, Op *ops)
{
    Native *native = &cpu->native;
    Handler entries[BLOCK_OPS];
    if (!native->arena)
        native->arena = pages_new(ARENA_SIZE);
    if (!protect_next_code(native, PROT_READ | PROT_WRITE))
        return false;
    choose_ops(cpu, block, ops);
    size_t length = compile_block(cpu, block->compiled, entries, native->arena + native->used);
    if (!protect_next_code(native, PROT_READ | PROT_EXEC))
        return false;
    native->used += (length + 63) & ~63U;
    for (unsigned i = 0; i < BLOCK_OPS; i++) {
        block->interpreted[i] = entries[i] ? ops[i].run : NULL;
        ops[i].run = entries[i] ? entries[i] : ops[i].run;
    }
    return block->live = true;
}

static void compile(Cpu *cpu, unsigned number)
{
    if (!cpu->native.blocks[number])
        cpu->native.blocks[number] = g_new0(NativeBlock, 1);
    NativeBlock *block = cpu->native.blocks[number];
    /* A block that keeps changing is compiled ever less often. */
    block->threshold = CLAMP(2 * block->threshold, FIRST_THRESHOLD, LAST_THRESHOLD);
    if (cpu->native.used > ARENA_SIZE - MOST_CODE)
        discard_all(cpu);
    discard(block, cpu->block_ops);
    /* A view may hold the block at another address, and must come to native_block_entered with it. */
    cpu_forget_block(cpu, number);
    cpu->native.homes[number] = (cpu->block_address >> BLOCK_SHIFT) + 1;
    if (!write_code(cpu, block, cpu->block_ops))
        cpu_set_compiling(cpu, COMPILE_NEVER);
}

void native_sample(Cpu *cpu)
{
    uint32_t offset = cpu->ia - cpu->block_address;
    if (offset >= BLOCK_SIZE || !cpu->block_ops || cpu->block_ops[offset / 2].considered ||
        cpu->native.compiling == COMPILE_NEVER || !cpu_op_is_decoded(&cpu->block_ops[offset / 2]))
        return;
    unsigned number = cpu_block_number(cpu->block_ops);
    const NativeBlock *block = cpu->native.blocks[number];
    if ((block && block->patched[offset / 2]) ||
        (++cpu->native.heat[number] < (block ? block->threshold : FIRST_THRESHOLD) &&
         cpu->native.compiling == COMPILE_WHEN_HOT))
        return;
    cpu->native.heat[number] = 0;
    compile(cpu, number);
}

size_t cpu_compiled_size(const Cpu *cpu)
{
    return cpu->native.used;
}
