/* Decides which blocks are worth compiling, and keeps their code. None of this is machine state: compiled or not, a
 * run is the same to the tick. A block is found to be hot by how often a slice ends in it, which costs handlers
 * nothing. */
#include "cpu/native/compiler.h"

#include "cpu/execute.h"

#include <sys/mman.h>
#include <unistd.h>

#if defined(__x86_64__) && defined(__LP64__)
enum { HOST_IS_SUPPORTED = true };
#else
enum { HOST_IS_SUPPORTED = false };
#endif

enum {
    ARENA_SIZE = 32 << 20,
    FIRST_THRESHOLD = 128, /* slices that end in the block before it is compiled: about what compiling costs */
    LAST_THRESHOLD = 1 << 14,
    LONGEST_PATCH = 8,
};

struct NativeBlock {
    Handler interpreted[BLOCK_OPS]; /* for each Op whose own `run` now enters the code */
    bool compiled[BLOCK_OPS];
    bool considered[BLOCK_OPS]; /* it was decoded when the block was last compiled */
    bool patched[BLOCK_OPS];    /* the program changes it, so it is left to the interpreter */
    unsigned threshold;
};

static void discard(NativeBlock *block, Op *ops)
{
    for (unsigned i = 0; i < BLOCK_OPS; i++)
        if (block->interpreted[i])
            ops[i].run = block->interpreted[i];
    memset(block->interpreted, 0, sizeof block->interpreted);
    memset(block->compiled, 0, sizeof block->compiled);
    memset(block->considered, 0, sizeof block->considered);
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
        munmap(cpu->native.arena, ARENA_SIZE);
}

void native_op_changing(Cpu *cpu, unsigned number, unsigned index, unsigned store_length)
{
    NativeBlock *block = cpu->native.blocks[number];
    if (block->compiled[index])
        discard(block, cpu->decoded[number]);
    block->patched[index] = store_length <= LONGEST_PATCH;
    block->considered[index] = block->patched[index];
}

/* Memory is never writable and executable at once. NULL if the host will not have it so. */
static uint8_t *place(Cpu *cpu, const GByteArray *code)
{
    Native *native = &cpu->native;
    if (!native->arena) {
        void *arena = mmap(NULL, ARENA_SIZE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
        if (arena == MAP_FAILED)
            return NULL;
        native->arena = arena;
    }
    uint8_t *start = native->arena + native->used;
    size_t into_page = native->used % (size_t)sysconf(_SC_PAGESIZE);
    if (mprotect(start - into_page, into_page + code->len, PROT_READ | PROT_WRITE) != 0)
        return NULL;
    memcpy(start, code->data, code->len);
    native->used += (code->len + 63) & ~63U;
    return mprotect(start - into_page, into_page + code->len, PROT_READ | PROT_EXEC) == 0 ? start : NULL;
}

static void choose_ops(Cpu *cpu, NativeBlock *block, Op *ops, bool wanted[BLOCK_OPS])
{
    for (unsigned i = 0; i < BLOCK_OPS - 1; i++) {
        block->considered[i] = cpu_op_is_decoded(&ops[i]) || block->patched[i];
        wanted[i] = block->considered[i] && !block->patched[i];
    }
    /* A polling loop has a better way than running fast. */
    for (unsigned i = 0; i < BLOCK_OPS - 1; i++)
        if (block->considered[i] && cpu_foresee_branch(cpu, &ops[i]))
            wanted[ops[i].d1] = false;
}

static void compile(Cpu *cpu, unsigned number)
{
    if (!cpu->native.blocks[number])
        cpu->native.blocks[number] = g_new0(NativeBlock, 1);
    NativeBlock *block = cpu->native.blocks[number];
    Op *ops = cpu->decoded[number];
    /* A block that keeps changing is compiled ever less often. */
    block->threshold = CLAMP(2 * block->threshold, FIRST_THRESHOLD, LAST_THRESHOLD);
    if (cpu->native.used > ARENA_SIZE - ARENA_SIZE / 16)
        discard_all(cpu);
    discard(block, ops);

    unsigned entries[BLOCK_OPS];
    g_autoptr(GByteArray) code = g_byte_array_sized_new(1 << 15);
    choose_ops(cpu, block, ops, block->compiled);
    compile_block(cpu, ops, block->compiled, entries, code);
    uint8_t *start = place(cpu, code);
    if (!start) {
        cpu_set_compiling(cpu, COMPILE_NEVER);
        return;
    }
    for (unsigned i = 0; i < BLOCK_OPS; i++) {
        if (entries[i]) {
            block->interpreted[i] = ops[i].run;
            ops[i].run = (Handler)(uintptr_t)(start + entries[i]);
        }
    }
}

void native_sample(Cpu *cpu)
{
    uint32_t offset = cpu->ia - cpu->block_address;
    if (cpu->native.compiling == COMPILE_NEVER || offset >= BLOCK_SIZE || !cpu->block_ops)
        return;
    unsigned number = cpu_block_number(cpu->block_ops);
    const NativeBlock *block = cpu->native.blocks[number];
    if ((block && block->considered[offset / 2]) || !cpu_op_is_decoded(&cpu->block_ops[offset / 2]))
        return;
    if (++cpu->native.heat[number] < (block ? block->threshold : FIRST_THRESHOLD) &&
        cpu->native.compiling == COMPILE_WHEN_HOT)
        return;
    cpu->native.heat[number] = 0;
    compile(cpu, number);
}

size_t cpu_compiled_size(const Cpu *cpu)
{
    return cpu->native.used;
}
