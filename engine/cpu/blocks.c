/* Keeps the Ops of each 2K of instructions, and drops them when storage changes. A block that is overlaid goes on a
 * shelf with a copy of its text, since a page or an overlay usually comes back to the same logical address. */
#include "base/pages.h"
#include "cpu/execute.h"

enum {
    SHORTEST_OVERLAY = 256,
    BATCH = 16,       /* of new blocks, whose memory is sent for while the batch before is being used */
    MOST_TRIED = 128, /* of the blocks that have been at one logical address, such as a transient area */
};

static Budget enter_next_block(Cpu *cpu, Op *op, Budget budget)
{
    return jump(cpu, (cpu->block_address + BLOCK_SIZE) & ADDRESS_MASK, budget);
}

void cpu_make_blocks(Cpu *cpu)
{
    cpu->most_blocks = (cpu->storage->installed >> BLOCK_SHIFT) + 2 * MOST_SHELVED;
    cpu->blocks = pages_new(cpu->most_blocks * sizeof(Block));
    cpu->labels = g_new0(Label, cpu->most_blocks);
}

void cpu_free_blocks(Cpu *cpu)
{
    pages_free(cpu->blocks, cpu->most_blocks * sizeof(Block));
    g_free(cpu->labels);
}

static Label *label_of(const Cpu *cpu, const Block *block)
{
    return &cpu->labels[block - cpu->blocks];
}

static void leave_home(Cpu *cpu, Block *block)
{
    Label *label = label_of(cpu, block), **link = &cpu->homes[block->home];
    while (*link != label)
        link = &(*link)->neighbour;
    *link = label->neighbour;
}

static void take_home(Cpu *cpu, Block *block)
{
    block->home = cpu->block_address >> BLOCK_SHIFT;
    Label *label = label_of(cpu, block);
    *label = (Label){.neighbour = cpu->homes[block->home]};
    cpu->homes[block->home] = label;
}

void cpu_move_block_home(Cpu *cpu, Block *block)
{
    if (block->home == cpu->block_address >> BLOCK_SHIFT)
        return;
    native_upset(cpu, block);
    leave_home(cpu, block);
    take_home(cpu, block);
}

static GQueue *shelf_for(Cpu *cpu, const Block *block)
{
    return &cpu->shelves[block->compilation != NULL];
}

/* Programs begin alike, so it is taken from further on if it can be. */
static void take_sample(const Block *block, Label *label)
{
    for (unsigned i = 0; i < BLOCK_SIZE && !label->sample_marks; i += 8) {
        label->sample_at = (i + BLOCK_SIZE / 8) % BLOCK_SIZE;
        label->sample_marks = load_le64(block->marks + label->sample_at);
    }
    label->sample = load_le64(block->text + label->sample_at);
}

static void shelve(Cpu *cpu, Block *block)
{
    uint8_t *bytes = cpu_frame_bytes(cpu, block->frame);
    memcpy(block->text, bytes, BLOCK_SIZE);
    memcpy(block->marks, storage_code_marks(bytes), BLOCK_SIZE);
    memset(storage_code_marks(bytes), 0, BLOCK_SIZE);
    take_sample(block, label_of(cpu, block));
    cpu_forget_block(cpu, block->frame);
    cpu->decoded[block->frame] = NULL;
    block->shelved = true;
    g_queue_push_tail_link(shelf_for(cpu, block), &block->on_shelf);
}

/* It has instructions, and they are all in these bytes. */
static bool fits(const Cpu *cpu, const Block *block, const uint8_t *bytes)
{
    enum { STRIDE = 64 };
    uint8_t *own = cpu_frame_bytes(cpu, block->frame);
    const uint8_t *text = block->shelved ? block->text : own;
    const uint8_t *marks = block->shelved ? block->marks : storage_code_marks(own);
    uint64_t marked = 0, differing = 0;
    for (size_t start = 0; start < BLOCK_SIZE && !differing; start += STRIDE) {
        for (size_t i = 0; i < STRIDE; i += 8) {
            marked |= load_le64(marks + start + i);
            differing |= load_le64(marks + start + i) & (load_le64(text + start + i) ^ load_le64(bytes + start + i));
        }
    }
    return marked && !differing;
}

static Block *search_home(const Cpu *cpu, const uint8_t *bytes)
{
    const Label *label = cpu->homes[cpu->block_address >> BLOCK_SHIFT];
    for (int tried = 0; label && tried < MOST_TRIED; tried++, label = label->neighbour) {
        Block *block = &cpu->blocks[label - cpu->labels];
        if (!((load_le64(bytes + label->sample_at) ^ label->sample) & label->sample_marks) && fits(cpu, block, bytes))
            return block;
    }
    return NULL;
}

/* The frame that a page has left may not have been used again yet, so its block need not be on the shelf. */
static Block *recognise(Cpu *cpu, uint8_t *bytes)
{
    Block *block = search_home(cpu, bytes);
    if (!block)
        return NULL;
    if (!block->shelved)
        shelve(cpu, block);
    g_queue_unlink(shelf_for(cpu, block), &block->on_shelf);
    leave_home(cpu, block);
    memcpy(storage_code_marks(bytes), block->marks, BLOCK_SIZE);
    return block;
}

static Block *blank_block(Cpu *cpu)
{
    GQueue *shelf = cpu->shelves[0].length >= MOST_SHELVED ? cpu->shelves : cpu->shelves + 1;
    if (shelf->length >= MOST_SHELVED) {
        Block *block = g_queue_pop_head_link(shelf)->data;
        leave_home(cpu, block);
        for (unsigned i = 0; i < BLOCK_OPS - 1; i += 4)
            for (unsigned j = 0; j < 4 && load_le64(block->marks + 2 * i); j++)
                block->ops[i + j] = (Op){.run = cpu_decode_and_run};
        return block;
    }
    if (cpu->block_count % BATCH == BATCH / 2 && cpu->block_count + 2 * BATCH <= cpu->most_blocks)
        pages_prepare(cpu->blocks + cpu->block_count + BATCH / 2, BATCH * sizeof(Block));
    Block *block = &cpu->blocks[cpu->block_count++];
    block->on_shelf.data = block;
    for (int i = 0; i < BLOCK_OPS - 1; i++)
        block->ops[i].run = cpu_decode_and_run;
    block->ops[BLOCK_OPS - 1] = (Op){.run = enter_next_block, .considered = true};
    return block;
}

static APART Block *install_block(Cpu *cpu, unsigned frame)
{
    Block *block = recognise(cpu, cpu_frame_bytes(cpu, frame));
    if (!block) {
        block = blank_block(cpu);
        native_renew_block(cpu, block);
    }
    block->frame = frame;
    block->shelved = false;
    take_home(cpu, block);
    return cpu->decoded[frame] = block;
}

Block *cpu_find_block(Cpu *cpu, unsigned frame)
{
    Block *block = cpu->decoded[frame];
    if (!block)
        return install_block(cpu, frame);
    cpu_move_block_home(cpu, block);
    return block;
}

/* The operands stay, so an instruction that stores into itself can still finish. */
static void drop_ops(Cpu *cpu, Block *block, int first, int last, unsigned store_length)
{
    Op *ops = block->ops;
    uint8_t *marks = storage_code_marks(cpu_frame_bytes(cpu, block->frame));
    for (int i = MAX(first - LONGEST_INSTRUCTION + 2, 0) / 2; i * 2 < last; i++) {
        if (i * 2 >= first && !load_le64(marks + i * 2)) {
            i += 3;
            continue;
        }
        if (!marks[MAX(i * 2, first)] || ops[i].next <= first || !cpu_op_is_decoded(&ops[i]))
            continue;
        if (block->compilation || block->awaited)
            native_op_changing(cpu, block, i, store_length);
        ops[i].run = cpu_decode_and_run;
        ops[i].considered = false;
    }
    memset(marks + first, 0, last - first);
}

void cpu_code_changing(void *observer, uint32_t address, uint32_t length)
{
    Cpu *cpu = observer;
    for (uint32_t end = address + length; address < end; address = (address | BLOCK_MASK) + 1) {
        Block *block = cpu->decoded[address >> BLOCK_SHIFT];
        int first = (int)(address & BLOCK_MASK), last = (int)MIN(first + (end - address), BLOCK_SIZE);
        if (block && last - first >= SHORTEST_OVERLAY && block->ops != cpu->block_ops)
            shelve(cpu, block);
        else if (block)
            drop_ops(cpu, block, first, last, length);
    }
}
