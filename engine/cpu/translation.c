/* Dynamic address translation (Figures 10 to 13), and the look-aside buffer. The buffer is machine state, since a
 * program can tell what it holds: by its timing, and by changing a table without purging. */
#include "cpu/translation_tables.h"

static Exception beyond_table(Walk *walk, Exception exception)
{
    walk->beyond_table = true;
    return exception;
}

/* The entry at the walk's address, or NULL if that is outside storage. */
static inline const uint8_t *read_entry(const Cpu *cpu, Walk *walk)
{
    uint32_t absolute = cpu_absolute(cpu, walk->address);
    if (absolute >= cpu->storage->size)
        return NULL;
    walk->entries[walk->entries_read++] = absolute;
    return cpu->storage->bytes + absolute;
}

ALWAYS_INLINE Exception walk_in_format(const Cpu *cpu, uint32_t virtual_address, Walk *walk, unsigned page_shift,
                                       unsigned segment_shift)
{
    uint32_t segment = virtual_address >> segment_shift;
    walk->address = ((cpu->cr[1] & SEGMENT_TABLE_ORIGIN) + 4 * segment) & ADDRESS_MASK;
    if (segment >> 4 > cpu->cr[1] >> 24)
        return beyond_table(walk, EXCEPTION_SEGMENT_TRANSLATION);
    const uint8_t *place = read_entry(cpu, walk);
    if (!place)
        return EXCEPTION_ADDRESSING;
    uint32_t segment_entry = load_be32(place);
    if (segment_entry & SEGMENT_INVALID)
        return EXCEPTION_SEGMENT_TRANSLATION;
    if (segment_entry & (SEGMENT_MUST_BE_ZERO | (cpu->strict ? SEGMENT_LATER_BITS : 0)))
        return EXCEPTION_TRANSLATION_SPECIFICATION;

    uint32_t within_segment = virtual_address & ((1U << segment_shift) - 1);
    walk->address = ((segment_entry & PAGE_TABLE_ORIGIN) + 2 * (within_segment >> page_shift)) & ADDRESS_MASK;
    if (within_segment >> (segment_shift - 4) > segment_entry >> 28)
        return beyond_table(walk, EXCEPTION_PAGE_TRANSLATION);
    place = read_entry(cpu, walk);
    if (!place)
        return EXCEPTION_ADDRESSING;
    uint32_t page_entry = load_be16(place);
    if (page_entry & page_invalid(page_shift))
        return EXCEPTION_PAGE_TRANSLATION;
    if (page_entry & page_must_be_zero(page_shift))
        return EXCEPTION_TRANSLATION_SPECIFICATION;
    uint32_t byte_mask = (1U << page_shift) - 1;
    walk->address = (page_entry << 8 & ~byte_mask) | (virtual_address & byte_mask);
    return NO_EXCEPTION;
}

static Exception walk_through(const Cpu *cpu, uint32_t virtual_address, Walk *walk)
{
    switch (cpu->cr[0] & TABLE_FORMAT) {
    case FORMAT_2K_64K:
        return walk_in_format(cpu, virtual_address, walk, 11, 16);
    case FORMAT_4K_64K:
        return walk_in_format(cpu, virtual_address, walk, 12, 16);
    case FORMAT_2K_64K | FORMAT_LARGE_SEGMENTS:
        return walk_in_format(cpu, virtual_address, walk, 11, 20);
    case FORMAT_4K_64K | FORMAT_LARGE_SEGMENTS:
        return walk_in_format(cpu, virtual_address, walk, 12, 20);
    default:
        return EXCEPTION_TRANSLATION_SPECIFICATION;
    }
}

void cpu_walk_tables(const Cpu *cpu, uint32_t virtual_address, Walk *walk)
{
    *walk = (Walk){0};
    walk->exception = walk_through(cpu, virtual_address, walk);
}

void cpu_record_walk(Cpu *cpu, const Walk *walk)
{
    for (unsigned i = 0; i < walk->entries_read; i++)
        cpu->storage->keys[walk->entries[i] >> BLOCK_SHIFT] |= KEY_REFERENCED;
}

int cpu_look_up(const Cpu *cpu, uint32_t virtual_address, uint32_t *real_address)
{
    Walk walk;
    cpu_walk_tables(cpu, virtual_address & ADDRESS_MASK, &walk);
    *real_address = walk.address;
    return walk.exception;
}

static void drop_oldest(Cpu *cpu, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        Translation old = g_array_index(cpu->translations, Translation, i);
        cpu->real_blocks[old.virtual_block] = 0;
        cpu_forget_block(cpu, cpu_absolute(cpu, (uint32_t)old.real_block << BLOCK_SHIFT) >> BLOCK_SHIFT);
    }
    if (count)
        g_array_remove_range(cpu->translations, 0, count);
}

void cpu_purge_translations(Cpu *cpu)
{
    drop_oldest(cpu, cpu->translations->len);
}

static int walk_time(const Cpu *cpu)
{
    return BY_MODEL(cpu, TICKS(138), TICKS(90));
}

static void charge_walk(Cpu *cpu, const Walk *walk)
{
    cpu_record_walk(cpu, walk);
    cpu->budget -= (Budget)walk_time(cpu) * BUDGET_TICK;
}

static void remember(Cpu *cpu, uint32_t virtual_address, const Walk *walk)
{
    Translation translation = {virtual_address >> BLOCK_SHIFT, walk->address >> BLOCK_SHIFT};
    g_array_append_val(cpu->translations, translation);
    cpu->real_blocks[translation.virtual_block] = translation.real_block + 1;
}

static void fill(Cpu *cpu, uint32_t virtual_address)
{
    /* A tick that comes during the walk is made only after the instruction. */
    cpu_catch_up_timer(cpu);
    if (cpu_now(cpu) + walk_time(cpu) >= cpu->next_tick)
        cpu_end_timer_lag(cpu);
    Walk walk;
    cpu_walk_tables(cpu, virtual_address, &walk);
    charge_walk(cpu, &walk);
    if (walk.exception == EXCEPTION_SEGMENT_TRANSLATION || walk.exception == EXCEPTION_PAGE_TRANSLATION)
        cpu_store_assigned(cpu, LOW_TRANSLATION_ADDRESS, virtual_address, 4);
    if (walk.exception)
        cpu_fault(cpu, walk.exception);
    if (cpu->strict && cpu->translations->len >= BY_MODEL(cpu, 8, 16)) {
        drop_oldest(cpu, 1);
        cpu_end_slice(cpu); /* it may have been the block that is running */
    }
    remember(cpu, virtual_address, &walk);
}

bool cpu_translate_quietly(Cpu *cpu, uint32_t virtual_address, Budget spare)
{
    if (cpu->real_blocks[virtual_address >> BLOCK_SHIFT])
        return true;
    cpu_catch_up_timer(cpu);
    if (cpu->strict || spare < (Budget)walk_time(cpu) * BUDGET_TICK || cpu_now(cpu) + walk_time(cpu) >= cpu->next_tick)
        return false;
    Walk walk;
    cpu_walk_tables(cpu, virtual_address, &walk);
    if (walk.exception)
        return false;
    charge_walk(cpu, &walk);
    remember(cpu, virtual_address, &walk);
    return true;
}

uint32_t cpu_translate(Cpu *cpu, uint32_t virtual_address)
{
    if (!cpu->real_blocks[virtual_address >> BLOCK_SHIFT])
        fill(cpu, virtual_address);
    return (uint32_t)(cpu->real_blocks[virtual_address >> BLOCK_SHIFT] - 1) << BLOCK_SHIFT |
           (virtual_address & BLOCK_MASK);
}
