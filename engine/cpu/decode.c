/* Turns instructions into Ops. EXECUTE is here too. */
#include "cpu/execute.h"

enum { EXECUTE_CODE = 0x44, SHIFT_AND_ROUND_CODE = 0xF0 };

#define NO_FORM UINT64_MAX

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

/* Beyond the first halfword, the bits of the first word that decoding depends on, addresses apart. */
static uint32_t form_mask(InstructionFormat format)
{
    return format == FORMAT_RRE || format == FORMAT_RRS ? 0x00FF : format == FORMAT_SHIFT ? 0x003F : 0;
}

static __attribute__((noinline)) void decode_form(const Cpu *cpu, uint64_t text, Op *op)
{
    uint8_t bytes[sizeof text];
    store_be64(bytes, text);
    *op = decode_anew(cpu, bytes);
}

/* The text is at the top of the number. Instructions of one form differ only in their addresses, and there are few
 * forms, however much a program patches, overlays and EXECUTEs. */
ALWAYS_INLINE void decode(Cpu *cpu, uint64_t text, Op *op)
{
    unsigned code = text >> 56;
    unsigned length = instruction_length(code);
    unsigned first = length == LONGEST_INSTRUCTION ? (uint16_t)(text >> 32) : 0;
    unsigned second = length > 2 ? (uint16_t)(text >> (64 - 8 * length)) : 0;
    uint64_t form = (text >> 32 & (0xFFFF0000 | cpu->form_masks[code])) << 8 | (first >> 12 != 0) << 7 |
                    (second >> 12 != 0) << 6 | (code == SHIFT_AND_ROUND_CODE ? second & 63 : 0);
    size_t slot = form * UINT64_C(0x9E3779B97F4A7C15) >> (64 - DECODE_CACHE_BITS);
    if (UNLIKELY(cpu->decode_cache[slot].form != form)) {
        cpu->decode_cache[slot].form = form;
        decode_form(cpu, text, &cpu->decode_cache[slot].op);
    }
    *op = cpu->decode_cache[slot].op;
    op->b1 = length == LONGEST_INSTRUCTION ? address_register(first >> 12) : 0;
    op->d1 = first & 0xFFF;
    op->b2 = address_register(second >> 12);
    op->d2 = second & 0xFFF;
}

static __attribute__((noinline)) uint64_t fetch_by_halfwords(Cpu *cpu, uint32_t address)
{
    uint64_t text = 0;
    for (unsigned done = 0; done == 0 || done < instruction_length(text >> 56); done += 2) {
        uint32_t place = (address + done) & ADDRESS_MASK;
        uint8_t *bytes = NULL;
        if (!direct(cpu, place, 2, ACCESS_FETCH, &bytes))
            bytes = cpu_span_slowly(cpu, place, 2, ACCESS_INSTRUCTION).bytes;
        text |= (uint64_t)load_be16(bytes) << (48 - 8 * done);
    }
    return text;
}

ALWAYS_INLINE uint64_t fetch_instruction(Cpu *cpu, uint32_t address)
{
    uint8_t *bytes = NULL;
    return direct(cpu, address, 8, ACCESS_FETCH, &bytes) ? load_be64(bytes) : fetch_by_halfwords(cpu, address);
}

static void observe(Cpu *cpu, uint64_t text, uint32_t address)
{
    uint8_t bytes[sizeof text];
    store_be64(bytes, text);
    cpu_observe_instruction(cpu, bytes, address);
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
    uint64_t text = fetch_instruction(cpu, address);
    decode(cpu, text, lone);
    lone->next = offset + lone->length;
    if (cpu->recording) {
        cpu->event_address = address;
        observe(cpu, text, address);
    }
    return lone->run(cpu, lone, cpu->budget);
}

/* The Op may itself be the lone one. */
ALWAYS_INLINE Op *decode_subject(Cpu *cpu, const Op *op, uint64_t text)
{
    unsigned next = op->next, length = op->length, cost = op->cost;
    Op *subject = cpu->lone;
    decode(cpu, text, subject);
    subject->next = next;
    subject->length = length;
    subject->cost += cost - 1;
    return subject;
}

Budget cpu_run_subject(Cpu *cpu, const Op *op, const uint8_t *text)
{
    Op *subject = decode_subject(cpu, op, load_be64(text));
    return subject->run(cpu, subject, cpu->budget);
}

HANDLER(EX)
{
    prepare_for_faults(cpu, op, budget);
    uint32_t address = aligned(cpu, indexed_address(cpu, op), 2);
    uint64_t text = fetch_instruction(cpu, address);
    if (text >> 56 == EXECUTE_CODE)
        cpu_fault(cpu, EXCEPTION_EXECUTE);
    text |= op->r1 ? (uint64_t)(uint8_t)cpu->gpr[op->r1] << 48 : 0;
    if (cpu->recording)
        observe(cpu, text, address);

    Op *subject = decode_subject(cpu, op, text);
    subject->cost += cpu->translating ? BY_MODEL(cpu, TICKS(1.85), TICKS(8.20)) * BUDGET_TICK : 0;
    subject->taken -= BY_MODEL(cpu, TICKS(4.51), TICKS(19.82));
    return subject->run(cpu, subject, cpu->budget);
}

Budget cpu_decode_and_run(Cpu *cpu, Op *op, Budget budget)
{
    unsigned offset = (op - cpu->block_ops) * 2;
    uint8_t *text = cpu->storage->bytes + (cpu_running_block(cpu)->frame << BLOCK_SHIFT) + offset;
    if (offset + instruction_length(*text) > BLOCK_SIZE)
        return cpu_run_afresh(cpu, op, budget);
    if (UNLIKELY(cpu_meets_lagging_timer(cpu, text, LONGEST_INSTRUCTION))) {
        cpu->budget = budget;
        cpu_end_timer_lag(cpu);
        return op->run(cpu, op, cpu->budget);
    }
    decode(cpu, load_be64(text), op);
    op->next = offset + op->length;
    for (unsigned i = 0; i < op->length; i += 2)
        store_le16(storage_code_marks(text) + i, UINT16_MAX);
    return op->run(cpu, op, budget);
}

void cpu_decode_init(Cpu *cpu)
{
    cpu->storage->code_changing = cpu_code_changing;
    cpu->storage->observer = cpu;
    for (size_t i = 1; i < G_N_ELEMENTS(cpu->lone); i++)
        cpu->lone[i].run = leave_lone;
    for (size_t i = 0; i < DECODE_CACHE_SIZE; i++)
        cpu->decode_cache[i].form = NO_FORM;
    for (const Instruction *instruction = instructions; instruction < instructions + INSTRUCTION_COUNT; instruction++)
        cpu->form_masks[instruction->code > UINT8_MAX ? instruction->code >> 8 : instruction->code] |=
            form_mask(instruction->format);
}
