/* Turns instructions into Ops, keeps them block by block, and drops them when storage changes. EXECUTE is here too. */
#include "cpu/execute.h"

enum { LONGEST_INSTRUCTION = 6, EXECUTE_CODE = 0x44, NO_INSTRUCTION = 1 /* no text has its last byte set */ };

static const Handler handlers[INSTRUCTION_COUNT] = {
#define I(mnemonic, ...) run_##mnemonic,
#include "asm/instructions.def"
#undef I
};

static Budget refuse_operation(Cpu *cpu, Op *op, Budget budget)
{
    prepare_for_faults(cpu, op, budget);
    cpu_fault(cpu, EXCEPTION_OPERATION);
}

static Budget refuse_registers(Cpu *cpu, Op *op, Budget budget)
{
    prepare_for_faults(cpu, op, budget);
    cpu_fault(cpu, EXCEPTION_SPECIFICATION);
}

static uint8_t address_register(unsigned number)
{
    return number ? number : NO_REGISTER;
}

static void decode_address(const uint8_t *field, uint8_t *base, uint16_t *displacement)
{
    *base = address_register(field[0] >> 4);
    *displacement = load_be16(field) & 0xFFF;
}

static void decode_fields(InstructionFormat format, const uint8_t *text, Op *op)
{
    uint8_t registers = text[format == FORMAT_RRE || format == FORMAT_RRS ? 3 : 1];
    bool whole_byte = format == FORMAT_I || format == FORMAT_SI || format == FORMAT_SS;
    op->r1 = whole_byte ? registers : registers >> 4;
    op->r2 = format == FORMAT_RX || format == FORMAT_RX_MASK ? address_register(registers & 15) : registers & 15;
    if (op->length == LONGEST_INSTRUCTION)
        decode_address(text + 2, &op->b1, &op->d1);
    if (op->length > 2)
        decode_address(text + op->length - 2, &op->b2, &op->d2);
}

static bool registers_are_valid(const Instruction *instruction, const Op *op)
{
    unsigned traits = instruction->traits;
    unsigned floating = traits & FLOAT ? 9 : 0;
    unsigned first = floating | (traits & EXTENDED_R1 ? 2 : 0) | (traits & EVEN_R1 ? 1 : 0);
    unsigned second = floating | (traits & EXTENDED_R2 ? 2 : 0) | (traits & EVEN_R2 ? 1 : 0);
    return !(op->r1 & first) && (instruction->format == FORMAT_RX || !(op->r2 & second));
}

static Op decode_anew(const Cpu *cpu, const uint8_t *text)
{
    Op op = {.run = refuse_operation, .length = instruction_length(text[0])};
    const Instruction *instruction = instruction_find(text[0], text[1]);
    if (!instruction || (cpu->strict && (instruction->traits & LATER)))
        return op;
    decode_fields(instruction->format, text, &op);
    op.run = registers_are_valid(instruction, &op) ? handlers[instruction - instructions] : refuse_registers;
    cpu_time_op(cpu, instruction, text, &op);
    if (instruction->traits & FLOAT) {
        op.r1 /= 2;
        op.r2 /= instruction->format == FORMAT_RR ? 2 : 1;
    }
    return op;
}

/* Programs patch, overlay and EXECUTE the same few instructions again and again. Eight bytes must be readable. */
static Op decode(Cpu *cpu, const uint8_t *text)
{
    uint64_t key = load_be64(text) & ~(UINT64_MAX >> 8 * instruction_length(text[0]));
    size_t slot = (key >> 16) * UINT64_C(0x9E3779B97F4A7C15) >> 54;
    G_STATIC_ASSERT(DECODE_CACHE_SIZE == 1 << (64 - 54));
    if (cpu->decode_cache[slot].text != key) {
        cpu->decode_cache[slot].text = key;
        cpu->decode_cache[slot].op = decode_anew(cpu, text);
    }
    return cpu->decode_cache[slot].op;
}

static void fetch_instruction(Cpu *cpu, uint32_t address, uint8_t text[8])
{
    uint8_t *bytes = NULL;
    if (direct(cpu, address, 8, ACCESS_FETCH, &bytes)) {
        memcpy(text, bytes, 8);
        return;
    }
    for (unsigned done = 0; done == 0 || done < instruction_length(text[0]); done += 2)
        memcpy(text + done, cpu_span_slowly(cpu, (address + done) & ADDRESS_MASK, 2, ACCESS_INSTRUCTION).bytes, 2);
}

static Budget leave_lone(Cpu *cpu, Op *op, Budget budget)
{
    return jump(cpu, next_address(cpu, cpu->lone), budget);
}

Budget cpu_run_afresh(Cpu *cpu, Op *op, Budget budget)
{
    unsigned offset = (op - cpu->block_ops) * 2;
    uint32_t address = cpu->block_address + offset;
    Op *lone = cpu->lone;
    *lone = (Op){.next = offset + 4, .length = 4};
    prepare_for_faults(cpu, lone, budget);
    uint8_t text[8] = {0};
    fetch_instruction(cpu, address, text);
    *lone = decode(cpu, text);
    lone->next = offset + lone->length;
    if (cpu->recording) {
        cpu->event_address = address;
        cpu_observe_instruction(cpu, text, address);
    }
    return lone->run(cpu, lone, cpu->budget);
}

static Op *decode_subject(Cpu *cpu, const Op *op, const uint8_t *text)
{
    Op subject = decode(cpu, text);
    subject.next = op->next;
    subject.length = op->length;
    subject.cost += op->cost - 1;
    cpu->lone[0] = subject;
    return cpu->lone;
}

Budget cpu_run_subject(Cpu *cpu, const Op *op, const uint8_t *text)
{
    Op *subject = decode_subject(cpu, op, text);
    return subject->run(cpu, subject, cpu->budget);
}

HANDLER(EX)
{
    prepare_for_faults(cpu, op, budget);
    uint32_t address = aligned(cpu, indexed_address(cpu, op), 2);
    uint8_t text[8] = {0};
    fetch_instruction(cpu, address, text);
    if (text[0] == EXECUTE_CODE)
        cpu_fault(cpu, EXCEPTION_EXECUTE);
    text[1] |= op->r1 ? cpu->gpr[op->r1] : 0;
    if (cpu->recording)
        cpu_observe_instruction(cpu, text, address);

    Op *subject = decode_subject(cpu, op, text);
    subject->cost += cpu->translating ? BY_MODEL(cpu, TICKS(1.85), TICKS(8.20)) * BUDGET_TICK : 0;
    subject->taken -= BY_MODEL(cpu, TICKS(4.51), TICKS(19.82));
    return subject->run(cpu, subject, cpu->budget);
}

Budget cpu_decode_and_run(Cpu *cpu, Op *op, Budget budget)
{
    unsigned offset = (op - cpu->block_ops) * 2;
    uint8_t *text = cpu->storage->bytes + (cpu_block_number(cpu->block_ops) << BLOCK_SHIFT) + offset;
    if (offset + instruction_length(*text) > BLOCK_SIZE)
        return cpu_run_afresh(cpu, op, budget);
    *op = decode(cpu, text);
    op->next = offset + op->length;
    for (unsigned i = 0; i < op->length; i += 2)
        store_le16(storage_code_marks(text) + i, UINT16_MAX);
    return op->run(cpu, op, budget);
}

static Budget enter_next_block(Cpu *cpu, Op *op, Budget budget)
{
    return jump(cpu, (cpu->block_address + BLOCK_SIZE) & ADDRESS_MASK, budget);
}

Op *cpu_block_ops(Cpu *cpu, uint32_t absolute_block)
{
    Op *ops = cpu->decoded[absolute_block];
    if (ops)
        return ops;
    ops = cpu->decoded[absolute_block] = g_new(Op, BLOCK_OPS);
    for (int i = 0; i < BLOCK_OPS - 1; i++)
        ops[i] = (Op){.run = cpu_decode_and_run};
    ops[BLOCK_OPS - 1] = (Op){.run = enter_next_block, .d2 = absolute_block};
    return ops;
}

/* Only `run` changes, so an instruction that stores into itself can still finish. */
static void code_changing(void *observer, uint32_t address, uint32_t length)
{
    Cpu *cpu = observer;
    for (uint32_t end = address + length; address < end; address = (address | BLOCK_MASK) + 1) {
        Op *ops = cpu->decoded[address >> BLOCK_SHIFT];
        if (!ops)
            continue;
        int first = (int)(address & BLOCK_MASK);
        int last = (int)MIN(first + (end - address), BLOCK_SIZE);
        for (int i = MAX(first - LONGEST_INSTRUCTION + 2, 0) / 2; i * 2 < last; i++) {
            if (ops[i].next <= first || !cpu_op_is_decoded(&ops[i]))
                continue;
            if (cpu->native.blocks[address >> BLOCK_SHIFT])
                native_op_changing(cpu, address >> BLOCK_SHIFT, i, length);
            ops[i].run = cpu_decode_and_run;
        }
        memset(storage_code_marks(cpu->storage->bytes) + address, 0, last - first);
    }
}

void cpu_decode_init(Cpu *cpu)
{
    cpu->storage->code_changing = code_changing;
    cpu->storage->observer = cpu;
    for (size_t i = 1; i < G_N_ELEMENTS(cpu->lone); i++)
        cpu->lone[i].run = leave_lone;
    for (size_t i = 0; i < DECODE_CACHE_SIZE; i++)
        cpu->decode_cache[i].text = NO_INSTRUCTION;
}
