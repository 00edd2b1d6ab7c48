/* Decides which blocks are worth compiling, and keeps their code. None of this is machine state: compiled or not, a
 * run is the same to the tick. A block grows hot as the interpreter branches into it. */
#include "cpu/native/compiler.h"

#include "base/errands.h"
#include "cpu/execute.h"

enum {
    FIRST_THRESHOLD = 512,       /* branches that cost the interpreter about as much as getting code does */
    BYTES_FOR_A_BRANCH = 12,     /* and a block with so much more code takes as much more to compile again */
    BRANCHES_BETWEEN_LOOKS = 16, /* at whether the code has come */
    LONGEST_BACKLOG = 64,        /* a program that keeps changing can send for code faster than it is written */
    HOT_ARRIVALS = 3,
    MOST_UPSETS = 10,
    LONGEST_PATCH = 8,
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

static bool eager(const Cpu *cpu)
{
    return cpu->native.compiling == COMPILE_AT_ONCE;
}

static void cool(const Cpu *cpu, Block *block)
{
    int length = block->compilation ? (int)block->compilation->length : 0;
    block->patience = (eager(cpu) ? 4 : FIRST_THRESHOLD + length / BYTES_FOR_A_BRANCH) << block->upsets;
}

static void clear_compilation(void *data)
{
    Compilation *compilation = data;
    g_free(compilation->ops);
    g_free(compilation->doors);
    g_free((void *)compilation->entries);
}

static void release(Compilation *compilation)
{
    g_atomic_rc_box_release_full(compilation, clear_compilation);
}

static void start_again(const Cpu *cpu, Block *block)
{
    g_clear_pointer(&block->awaited, release);
    cool(cpu, block);
    reconsider(block);
}

void native_upset(Cpu *cpu, Block *block)
{
    if (!block->entries && !block->awaited)
        return;
    block->upsets = MIN(block->upsets + 1, MOST_UPSETS);
    discard(cpu, block);
    start_again(cpu, block);
}

void cpu_set_compiling(Cpu *cpu, Compiling compiling)
{
    cpu->native.compiling = host_is_supported() ? compiling : COMPILE_NEVER;
    for (Block *block = cpu->blocks; block < cpu->blocks + cpu->block_count; block++) {
        discard(cpu, block);
        start_again(cpu, block);
    }
    errands_finish();
    arena_clear(&cpu->native.arena);
}

void native_init(Cpu *cpu)
{
    for (size_t i = 0; i < sizeof cpu->native.word_swap; i++)
        cpu->native.word_swap[i] = i ^ 3;
    cpu_set_compiling(cpu, COMPILE_WHEN_HOT);
}

void native_renew_block(const Cpu *cpu, Block *block)
{
    g_clear_pointer(&block->compilation, release);
    g_clear_pointer(&block->awaited, release);
    block->entries = NULL;
    block->upsets = 0;
    memset(block->arrivals, 0, sizeof block->arrivals);
    cool(cpu, block);
}

void native_clear(Cpu *cpu)
{
    errands_finish();
    for (unsigned i = 0; i < cpu->block_count; i++)
        native_renew_block(cpu, &cpu->blocks[i]);
    arena_clear(&cpu->native.arena);
}

/* In the code that runs, or in that which is to come. */
static bool is_compiled(const Block *block, size_t index)
{
    return (block->entries && (block->compilation->traits[index] & OP_COMPILED)) ||
           (block->awaited && (block->awaited->traits[index] & OP_COMPILED));
}

void native_op_changing(Cpu *cpu, Block *block, unsigned index, unsigned store_length)
{
    if (is_compiled(block, index))
        native_upset(cpu, block);
    block->arrivals[index] = (block->arrivals[index] & ~PATCHED) | (store_length <= LONGEST_PATCH ? PATCHED : 0);
}

void native_branch_wanders(Cpu *cpu, const Op *op)
{
    Block *block = cpu_running_block(cpu);
    if (is_compiled(block, (op->next - op->length) % BLOCK_SIZE / 2))
        reconsider(block);
}

static void describe_ops(const Cpu *cpu, const Block *block, uint8_t *traits)
{
    uint8_t hot = eager(cpu) ? 1 : HOT_ARRIVALS;
    for (unsigned i = 0; i < BLOCK_OPS - 1; i++)
        traits[i] = ((block->arrivals[i] & ~PATCHED) >= hot) * OP_HOT | (block->arrivals[i] >= PATCHED) * OP_BARRED;
}

static CodeState write_into(Arena *arena, Compilation *compilation)
{
    if (arena_is_full(arena))
        return CODE_WITHOUT_ROOM;
    const uint8_t *start = arena_open(arena);
    if (start)
        compile_block(compilation, arena->draft, start);
    return start && arena_add(arena, compilation->length) ? CODE_READY : CODE_REFUSED;
}

/* The errand. */
static void write_code(void *data)
{
    Compilation *compilation = data;
    compilation->state = write_into(compilation->arena, compilation);
    release(compilation);
}

/* The code that the block has goes on running meanwhile. */
static void send_for_code(Cpu *cpu, Block *block)
{
    Compilation *compilation = block->awaited = g_atomic_rc_box_new0(Compilation);
    compilation->block_ops = block->ops;
    compilation->block_address = cpu->block_address;
    compilation->model = cpu->model;
    compilation->table_format = cpu->cr[0];
    compilation->arena = &cpu->native.arena;
    describe_ops(cpu, block, compilation->traits);
    if (block->entries)
        exchange_handlers(block);
    choose_ops(cpu, compilation);
    if (block->entries)
        exchange_handlers(block);
    if (errands_waiting() > LONGEST_BACKLOG)
        errands_finish();
    errand_send(write_code, g_atomic_rc_box_acquire(compilation));
}

static void take_up_code(Cpu *cpu, Block *block)
{
    discard(cpu, block);
    g_clear_pointer(&block->compilation, release);
    block->compilation = g_steal_pointer(&block->awaited);
    /* A view may hold the block at another address, and must find it afresh. So must the run. */
    cpu_forget_block(cpu, block->frame);
    cpu_move_block_home(cpu, block);
    exchange_handlers(block);
    block->entries = block->compilation->entries;
    cool(cpu, block);
}

static APART Budget see_to_block(Cpu *cpu, Op *op, Budget budget)
{
    Block *block = cpu_running_block(cpu);
    bool new_order = !block->awaited;
    if (new_order)
        send_for_code(cpu, block);
    if (new_order || block->awaited->state == CODE_AWAITED) {
        block->patience = eager(cpu) ? 1 : BRANCHES_BETWEEN_LOOKS;
        return op->run(cpu, op, budget);
    }
    if (block->awaited->state != CODE_READY)
        cpu_set_compiling(cpu, block->awaited->state == CODE_REFUSED ? COMPILE_NEVER : cpu->native.compiling);
    else if (block->awaited->block_address != cpu->block_address)
        native_upset(cpu, block);
    else
        take_up_code(cpu, block);
    cpu->ia = cpu->block_address + 2 * (op - block->ops);
    return budget;
}

Budget native_arrive(Cpu *cpu, Op *op, Budget budget)
{
    Block *block = cpu_running_block(cpu);
    size_t index = op - block->ops;
    for (int line = 1; line <= LINES_AHEAD; line++)
        __builtin_prefetch((char *)op + CACHE_LINE * line);
    block->arrivals[index] += (block->arrivals[index] & ~PATCHED) < HOT_ARRIVALS;
    if (cpu->native.compiling == COMPILE_NEVER)
        op->considered = true;
    else if (cpu_op_is_decoded(op) && block->arrivals[index] < PATCHED && --block->patience <= 0)
        return see_to_block(cpu, op, budget);
    return op->run(cpu, op, budget);
}

size_t cpu_compiled_size(const Cpu *cpu)
{
    errands_finish();
    return cpu->native.arena.used;
}
