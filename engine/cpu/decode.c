/* Turns instructions into Ops. EXECUTE is here too. */
#include "cpu/execute.h"

enum { EXECUTE_CODE = 0x44, SHIFT_AND_ROUND_CODE = 0xF0 };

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

enum { REFUSE_OPERATION = INSTRUCTION_COUNT, REFUSE_REGISTERS };

static const Handler handlers[] = {
#define I(mnemonic, ...) run_##mnemonic,
#include "asm/instructions.def"
#undef I
    refuse_operation,
    refuse_registers,
};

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

static APART Decoding decode_anew(const Cpu *cpu, uint64_t number, uint32_t form)
{
    uint8_t text[sizeof number];
    store_be64(text, number);
    const Instruction *instruction = instruction_find(text[0], text[1]);
    if (!instruction || (cpu->strict && (instruction->traits & LATER)))
        return (Decoding){.form = form, .handler = REFUSE_OPERATION};
    Op op = {.length = instruction_length(text[0])};
    decode_fields(instruction->format, text, &op);
    uint16_t handler = registers_are_valid(instruction, &op) ? instruction - instructions : REFUSE_REGISTERS;
    cpu_time_op(cpu, instruction, text, &op);
    if (instruction->traits & FLOAT) {
        op.r1 /= 2;
        op.r2 /= instruction->format == FORMAT_RR ? 2 : 1;
    }
    return (Decoding){form, op.cost, op.taken, handler, op.r1, op.r2};
}

/* Addresses are no part of a form. Nor is the first field, where neither validity nor time depends on it. */
static FormMask form_mask(const Instruction *instruction)
{
    InstructionFormat format = instruction->format;
    bool any_register = (format == FORMAT_RX || format == FORMAT_RX_MASK) && instruction->code != EXECUTE_CODE &&
                        !(instruction->traits & (FLOAT | EVEN_R1));
    uint8_t second = format == FORMAT_SI ? 0 : 0xFF, fourth = format == FORMAT_SHIFT ? 0x3F : 0;
    return (FormMask){any_register ? 0x0F : second, format == FORMAT_RRE || format == FORMAT_RRS ? 0xFF : fourth};
}

/* The text is at the top of the number. There are few forms, however much a program patches, overlays and EXECUTEs;
 * those that differ only in the second byte lie together. */
ALWAYS_INLINE void decode(Cpu *cpu, uint64_t text, Op *op, unsigned offset)
{
    unsigned code = text >> 56, length = instruction_length(code);
    FormMask mask = cpu->form_masks[code];
    uint8_t second_byte = text >> 48 & mask.second, first_field = text >> 48 & ~mask.second;
    unsigned first = length == LONGEST_INSTRUCTION ? (uint16_t)(text >> 32) : 0;
    unsigned second = length > 2 ? (uint16_t)(text >> (64 - 8 * length)) : 0;
    unsigned detail = code == SHIFT_AND_ROUND_CODE ? second & 63 : text >> 32 & mask.fourth;
    uint32_t family = 1 << 18 | detail << 10 | code << 2 | (first >> 12 != 0) << 1 | (second >> 12 != 0);
    uint32_t form = family << 8 | second_byte;
    Decoding *known =
        &cpu->decode_cache[((family * 0x9E3779B1 >> (32 - DECODE_CACHE_BITS)) + second_byte) % DECODE_CACHE_SIZE];
    if (UNLIKELY(known->form != form))
        *known = decode_anew(cpu, text ^ (uint64_t)first_field << 48, form);
    *op = (Op){
        .run = handlers[known->handler],
        .cost = known->cost,
        .r1 = known->r1 | first_field >> (mask.second ? 4 : 0),
        .r2 = known->r2,
        .b1 = length == LONGEST_INSTRUCTION ? address_register(first >> 12) : 0,
        .b2 = address_register(second >> 12),
        .d1 = first & 0xFFF,
        .d2 = second & 0xFFF,
        .next = offset + length,
        .length = length,
        .taken = known->taken,
    };
}

static APART void decode_apart(Cpu *cpu, uint64_t text, Op *op)
{
    decode(cpu, text, op, 0);
}

/* The ones lie beyond the longest instruction, so that no key is that of an empty slot. */
ALWAYS_INLINE uint64_t lone_key(uint64_t text)
{
    return text | UINT16_MAX;
}

ALWAYS_INLINE LoneOp *lone_slot(Cpu *cpu, uint64_t key)
{
    return &cpu->recent_lone[key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - LONE_CACHE_BITS)];
}

ALWAYS_INLINE const Op *decode_lone(Cpu *cpu, uint64_t text)
{
    LoneOp *recent = lone_slot(cpu, lone_key(text));
    if (UNLIKELY(recent->key != lone_key(text))) {
        recent->key = lone_key(text);
        decode_apart(cpu, text, &recent->op);
    }
    return &recent->op;
}

static APART uint64_t fetch_in_parts(Cpu *cpu, uint32_t address)
{
    unsigned head = BLOCK_SIZE - (address & BLOCK_MASK);
    uint8_t *first = NULL, *rest = NULL;
    if (head < 8 && direct(cpu, address, head, ACCESS_FETCH, &first) &&
        direct(cpu, (address + head) & ADDRESS_MASK, 8, ACCESS_FETCH, &rest))
        return (load_be64(first) & ~(UINT64_MAX >> 8 * head)) | load_be64(rest) >> 8 * head;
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
    return direct(cpu, address, 8, ACCESS_FETCH, &bytes) ? load_be64(bytes) : fetch_in_parts(cpu, address);
}

static void observe(Cpu *cpu, uint64_t text, uint32_t address)
{
    uint8_t bytes[sizeof text];
    store_be64(bytes, text);
    cpu_observe_instruction(cpu, bytes, address);
}

static Budget leave_lone(Cpu *cpu, Op *op, Budget budget)
{
    unsigned next = cpu->lone->next;
    return next < BLOCK_SIZE ? arrive(cpu, cpu->block_ops + next / 2, budget)
                             : jump(cpu, next_address(cpu, cpu->lone), budget);
}

Budget cpu_run_afresh(Cpu *cpu, Op *op, Budget budget)
{
    unsigned offset = (op - cpu->block_ops) * 2;
    uint32_t address = cpu->block_address + offset;
    Op *lone = cpu->lone;
    *lone = (Op){.next = offset + 4, .length = 4};
    prepare_for_faults(cpu, lone, budget);
    uint64_t text = fetch_instruction(cpu, address);
    *lone = *decode_lone(cpu, text);
    lone->next = offset + lone->length;
    if (cpu->recording) {
        cpu->event_address = address;
        observe(cpu, text, address);
    }
    return lone->run(cpu, lone, cpu->budget);
}

/* The Op may itself be the lone one. */
ALWAYS_INLINE Op *make_subject(Cpu *cpu, const Op *op, const Op *decoded)
{
    unsigned next = op->next, length = op->length, cost = op->cost;
    Op *subject = cpu->lone;
    *subject = *decoded;
    subject->next = next;
    subject->length = length;
    subject->cost += cost - 1;
    return subject;
}

Budget cpu_run_subject(Cpu *cpu, const Op *op, const uint8_t *text)
{
    Op *subject = make_subject(cpu, op, decode_lone(cpu, load_be64(text)));
    return subject->run(cpu, subject, cpu->budget);
}

ALWAYS_INLINE uint64_t modified(const Cpu *cpu, const Op *op, uint64_t text)
{
    return text | (op->r1 ? (uint64_t)(uint8_t)cpu->gpr[op->r1] << 48 : 0);
}

ALWAYS_INLINE Budget execute_subject(Cpu *cpu, const Op *op, Budget budget, const Op *decoded)
{
    Op *subject = make_subject(cpu, op, decoded);
    subject->cost += cpu->translating ? BY_MODEL(cpu, TICKS(1.85), TICKS(8.20)) * BUDGET_TICK : 0;
    subject->taken -= BY_MODEL(cpu, TICKS(4.51), TICKS(19.82));
    return subject->run(cpu, subject, budget);
}

static APART Budget execute_generally(Cpu *cpu, Op *op, Budget budget)
{
    prepare_for_faults(cpu, op, budget);
    uint32_t address = aligned(cpu, indexed_address(cpu, op), 2);
    uint64_t text = modified(cpu, op, fetch_instruction(cpu, address));
    if (text >> 56 == EXECUTE_CODE)
        cpu_fault(cpu, EXCEPTION_EXECUTE);
    if (cpu->recording)
        observe(cpu, text, address);
    return execute_subject(cpu, op, cpu->budget, decode_lone(cpu, text));
}

HANDLER(EX)
{
    uint32_t address = indexed_address(cpu, op);
    uint8_t *bytes = NULL;
    if (address % 2 || !direct(cpu, address, 8, ACCESS_FETCH, &bytes) || *bytes == EXECUTE_CODE)
        return execute_generally(cpu, op, budget);
    uint64_t key = lone_key(modified(cpu, op, load_be64(bytes)));
    const LoneOp *recent = lone_slot(cpu, key);
    return recent->key == key ? execute_subject(cpu, op, budget, &recent->op) : execute_generally(cpu, op, budget);
}

Budget cpu_decode_and_run(Cpu *cpu, Op *op, Budget budget)
{
    unsigned offset = (op - cpu->block_ops) * 2;
    uint8_t *text = cpu_frame_bytes(cpu, cpu_running_block(cpu)->frame) + offset;
    if (offset + instruction_length(*text) > BLOCK_SIZE)
        return cpu_run_afresh(cpu, op, budget);
    if (UNLIKELY(cpu_meets_lagging_timer(cpu, text, LONGEST_INSTRUCTION))) {
        cpu->budget = budget;
        cpu_end_timer_lag(cpu);
        return op->run(cpu, op, cpu->budget);
    }
    decode(cpu, load_be64(text), op, offset);
    uint8_t *marks = storage_code_marks(text);
    store_le16(marks, UINT16_MAX);
    store_le16(marks + (op->length > 2) * 2, UINT16_MAX);
    store_le16(marks + op->length - 2, UINT16_MAX);
    return op->run(cpu, op, budget);
}

void cpu_decode_init(Cpu *cpu)
{
    cpu->storage->code_changing = cpu_code_changing;
    cpu->storage->observer = cpu;
    for (size_t i = 1; i < G_N_ELEMENTS(cpu->lone); i++)
        cpu->lone[i].run = leave_lone;
    for (const Instruction *instruction = instructions; instruction < instructions + INSTRUCTION_COUNT; instruction++) {
        FormMask *mask = &cpu->form_masks[instruction->code > UINT8_MAX ? instruction->code >> 8 : instruction->code];
        FormMask own = form_mask(instruction);
        *mask = (FormMask){mask->second | own.second, mask->fourth | own.fourth};
    }
}
