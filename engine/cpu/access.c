/* The long way to storage: translation, protection, reference and change, and the views that remember the answer. */
#include "base/pages.h"
#include "cpu/execute.h"

enum { BLOCK_STRIPS = BLOCK_SIZE / STRIP_SIZE };

static unsigned psw_key(const Cpu *cpu)
{
    return cpu->psw >> 52 & 15;
}

static unsigned view_number(const Cpu *cpu)
{
    return (cpu->careful ? EMPTY_VIEWS : psw_key(cpu) * 2) + cpu->translating;
}

static APART View *new_view(const Cpu *cpu)
{
    static const int link_times[][LINK_KINDS] = {
        [MODEL_3115_0] = {TICKS(3.18), TICKS(3.17), TICKS(4.52)},
        [MODEL_3115_2] = {TICKS(5.79), TICKS(6.76), TICKS(7.24)},
    };
    View *view = pages_new(sizeof(View));
    for (int kind = 0; kind < LINK_KINDS; kind++)
        view->link_costs[kind] = cpu->translating ? (Budget)link_times[cpu->model][kind] * BUDGET_TICK : 0;
    return view;
}

void cpu_select_view(Cpu *cpu)
{
    View **view = &cpu->views[view_number(cpu)];
    if (UNLIKELY(!*view))
        *view = new_view(cpu);
    cpu->view = *view;
}

void cpu_free_views(Cpu *cpu)
{
    for (size_t i = 0; i < G_N_ELEMENTS(cpu->views); i++)
        if (cpu->views[i])
            pages_free(cpu->views[i], sizeof(View));
}

static void hold_data(const Cpu *cpu, Access access, uint32_t address, uint32_t absolute)
{
    size_t block = address >> BLOCK_SHIFT;
    uintptr_t *data = cpu->view->data[access], *strips = cpu->view->strips[access] + block * BLOCK_STRIPS;
    uintptr_t host = (uintptr_t)cpu->storage->bytes + (absolute & ~BLOCK_MASK);
    data[block] = (block << BLOCK_SHIFT) - host;
    for (size_t i = 0; i < BLOCK_STRIPS; i++)
        strips[i] = -host - i * STRIP_SIZE;
    if (data[block + 1] != data[block] || (absolute | BLOCK_MASK) + 1 == cpu->storage->prefix)
        strips[BLOCK_STRIPS - 1] = 0;
    if (cpu_in_timer_block(cpu, absolute))
        strips[0] = 0;
    else if (block && data[block - 1] == data[block])
        strips[-1] = -host + STRIP_SIZE;
}

static void drop_data(View *view, Access access, size_t block)
{
    if (!view->data[access][block])
        return;
    uintptr_t *strips = view->strips[access] + block * BLOCK_STRIPS;
    view->data[access][block] = 0;
    memset(strips, 0, BLOCK_STRIPS * sizeof *strips);
    strips[block ? -1 : 0] = 0;
}

static Mapping *mapping(const Cpu *cpu, uint32_t index)
{
    return &g_array_index(cpu->mappings, Mapping, index);
}

void cpu_forget_block(Cpu *cpu, uint32_t absolute_block)
{
    for (uint32_t index = cpu->first_mapping[absolute_block]; index;) {
        Mapping *entry = mapping(cpu, index);
        View *view = cpu->views[entry->view];
        drop_data(view, ACCESS_FETCH, entry->block);
        drop_data(view, ACCESS_STORE, entry->block);
        if (view->code[entry->block]) {
            view->code[entry->block] = NULL;
            view->entries[entry->block] = 0;
        }
        uint32_t next = entry->next;
        entry->next = cpu->free_mapping;
        cpu->free_mapping = index;
        index = next;
    }
    cpu->first_mapping[absolute_block] = 0;
}

void cpu_forget_all_blocks(Cpu *cpu)
{
    for (uint32_t block = 0; block < cpu->storage->installed >> BLOCK_SHIFT; block++)
        cpu_forget_block(cpu, block);
}

/* Whether the present view may hold the block. If so it is listed, so that it can be forgotten. */
static bool admit(Cpu *cpu, uint32_t address, uint32_t absolute, Access access)
{
    uint32_t block = address >> BLOCK_SHIFT;
    /* One operand's translation can push out another's, and a view must never outlast the look-aside buffer. */
    if (cpu->careful || (cpu->translating && !cpu->real_blocks[block]) ||
        (cpu->watches->len && cpu_block_is_watched(cpu, address, absolute, access)))
        return false;
    const View *view = cpu->view;
    if (view->data[ACCESS_FETCH][block] || view->data[ACCESS_STORE][block] || view->code[block])
        return true;
    uint32_t index =
        cpu->free_mapping ? cpu->free_mapping : g_array_set_size(cpu->mappings, cpu->mappings->len + 1)->len - 1;
    cpu->free_mapping = mapping(cpu, index)->next;
    *mapping(cpu, index) = (Mapping){cpu->first_mapping[absolute >> BLOCK_SHIFT], view_number(cpu), block};
    cpu->first_mapping[absolute >> BLOCK_SHIFT] = index;
    return true;
}

/* After an access has been recorded. A block that is marked as changed needs no more recording for a store. */
static void hold_block(Cpu *cpu, uint32_t address, uint32_t absolute)
{
    bool storing = (cpu->storage->keys[absolute >> BLOCK_SHIFT] & KEY_CHANGED) &&
                   storage_permits(cpu->storage, absolute, psw_key(cpu), true);
    for (Access access = ACCESS_FETCH; access <= (storing ? ACCESS_STORE : ACCESS_FETCH); access++)
        if (!cpu->view->data[access][address >> BLOCK_SHIFT] && admit(cpu, address, absolute, access))
            hold_data(cpu, access, address, absolute);
}

uint32_t cpu_resolve(Cpu *cpu, uint32_t address, Access access)
{
    uint32_t absolute = cpu_absolute(cpu, cpu->translating ? cpu_translate(cpu, address) : address);
    if (absolute >= cpu->storage->size)
        cpu_fault(cpu, EXCEPTION_ADDRESSING);
    if (!storage_permits(cpu->storage, absolute, psw_key(cpu), access == ACCESS_STORE))
        cpu_fault(cpu, EXCEPTION_PROTECTION);
    return absolute;
}

static void record(Cpu *cpu, uint32_t absolute, Access access)
{
    cpu->storage->keys[absolute >> BLOCK_SHIFT] |= KEY_REFERENCED | (access == ACCESS_STORE ? KEY_CHANGED : 0);
}

bool cpu_fill_view(Cpu *cpu, uint32_t address, Access access, Budget charged)
{
    Budget spare = cpu->budget;
    cpu->budget += charged;
    bool translated = !cpu->translating || cpu_translate_quietly(cpu, address, spare);
    cpu->budget -= charged;
    if (!translated)
        return false;
    uint32_t absolute = cpu_absolute(cpu, cpu->translating ? cpu_translate(cpu, address) : address);
    if (absolute >= cpu->storage->size ||
        !storage_permits(cpu->storage, absolute, psw_key(cpu), access == ACCESS_STORE))
        return false;
    record(cpu, absolute, access);
    hold_block(cpu, address, absolute);
    return cpu->view->data[access][address >> BLOCK_SHIFT] != 0;
}

/* For a stretch within one block that has been resolved. */
static uint8_t *record_access(Cpu *cpu, uint32_t address, uint32_t absolute, unsigned length, Access access)
{
    Storage *storage = cpu->storage;
    uint8_t *bytes = storage->bytes + absolute;
    if (cpu_meets_lagging_timer(cpu, bytes, length))
        cpu_end_timer_lag(cpu);
    record(cpu, absolute, access);
    if (access == ACCESS_STORE && holds_code(bytes, length))
        storage->code_changing(cpu, absolute, length);
    if (cpu->careful || cpu->watches->len)
        cpu_observe_access(cpu, address, absolute, length, access);
    hold_block(cpu, address, absolute);
    return bytes;
}

static unsigned length_in_block(uint32_t address, unsigned length)
{
    return MIN(length, BLOCK_SIZE - (address & BLOCK_MASK));
}

APART Span cpu_span_slowly(Cpu *cpu, uint32_t address, unsigned length, Access access)
{
    unsigned split = length_in_block(address, length);
    uint32_t rest = (address + split) & ADDRESS_MASK;
    uint32_t first = cpu_resolve(cpu, address, access);
    uint32_t second = split < length ? cpu_resolve(cpu, rest, access) : first + split;
    uint8_t *bytes = record_access(cpu, address, first, split, access);
    if (split < length)
        record_access(cpu, rest, second, length - split, access);
    return (Span){bytes, (int32_t)(second - first - split), split};
}

void cpu_probe(Cpu *cpu, uint32_t address, unsigned length, Access access)
{
    unsigned split = length_in_block(address, length);
    cpu_resolve(cpu, address, access);
    if (split < length)
        cpu_resolve(cpu, (address + split) & ADDRESS_MASK, access);
}

bool cpu_enter_block(Cpu *cpu)
{
    uint32_t absolute = cpu_resolve(cpu, aligned(cpu, cpu->ia, 2), ACCESS_INSTRUCTION);
    record(cpu, absolute, ACCESS_INSTRUCTION);
    if (cpu_in_timer_block(cpu, absolute)) /* it may come with the interval timer as an instruction */
        cpu_end_timer_lag(cpu);
    Block *block = cpu_find_block(cpu, absolute >> BLOCK_SHIFT);
    cpu->block_ops = block->ops;
    if (!admit(cpu, cpu->ia, absolute, ACCESS_INSTRUCTION))
        return false;
    hold_block(cpu, cpu->ia, absolute);
    cpu->view->code[block->home] = block->ops;
    if (block->entries)
        cpu->view->entries[block->home] = (uintptr_t)block->entries - cpu->block_address / 2 * sizeof *block->entries;
    return true;
}

void cpu_read(Cpu *cpu, uint32_t address, uint8_t *to, unsigned length)
{
    Span operand = span(cpu, address, length, ACCESS_FETCH);
    memcpy(to, operand.bytes, operand.split);
    if (operand.split < length)
        memcpy(to + operand.split, span_at(operand, operand.split), length - operand.split);
}

void cpu_write(Cpu *cpu, uint32_t address, const uint8_t *from, unsigned length)
{
    Span operand = span(cpu, address, length, ACCESS_STORE);
    memcpy(operand.bytes, from, operand.split);
    if (operand.split < length)
        memcpy(span_at(operand, operand.split), from + operand.split, length - operand.split);
}

uint64_t cpu_fetch(Cpu *cpu, uint32_t address, unsigned size)
{
    Span operand = span(cpu, address, size, ACCESS_FETCH);
    if (!operand.gap)
        return load_be64(operand.bytes) >> (64 - 8 * size);
    uint64_t value = 0;
    for (unsigned i = 0; i < size; i++)
        value = value << 8 | *span_at(operand, i);
    return value;
}

void cpu_store(Cpu *cpu, uint32_t address, unsigned size, uint64_t value)
{
    Span operand = span(cpu, address, size, ACCESS_STORE);
    for (unsigned i = size; i-- > 0; value >>= 8)
        *span_at(operand, i) = value;
}

APART Budget cpu_fetch_and_run(Cpu *cpu, Op *op, Budget budget, uint32_t address, unsigned size, ValueBody body)
{
    prepare_for_faults(cpu, op, budget);
    Outcome outcome = body(cpu, op, cpu_fetch(cpu, address, size));
    return proceed(cpu, op, cpu->budget, 2, outcome);
}

APART Budget cpu_store_and_proceed(Cpu *cpu, Op *op, Budget budget, uint32_t address, unsigned size, uint64_t value)
{
    prepare_for_faults(cpu, op, budget);
    cpu_store(cpu, address, size, value);
    return proceed(cpu, op, cpu->budget, 2, DONE);
}

APART Budget cpu_update_and_proceed(Cpu *cpu, Op *op, Budget budget, UpdateBody body)
{
    prepare_for_faults(cpu, op, budget);
    uint8_t *byte = cpu_span_slowly(cpu, second_address(cpu, op), 1, ACCESS_STORE).bytes;
    *byte = body(cpu, op, *byte);
    return proceed(cpu, op, cpu->budget, 2, DONE);
}
