/* What the files that execute instructions are written with: operand access, and the forms of a handler. */
#pragma once

#include "cpu/cpu_private.h"

#define HANDLER(mnemonic) Budget run_##mnemonic(Cpu *cpu, Op *op, Budget budget)

#define I(mnemonic, ...) HANDLER(mnemonic);
#include "asm/instructions.def"
#undef I

/* What the body of an instruction gives back. */
typedef struct {
    Exception exception; /* one that lets the instruction finish; the others go through cpu_fault */
    int ticks;           /* the terms of its time that depend on the data */
} Outcome;

#define DONE ((Outcome){NO_EXCEPTION, 0})
#define DONE_IN(extra) ((Outcome){NO_EXCEPTION, (extra)})
#define RAISE(code) ((Outcome){(code), 0})

/* Charges the instruction and goes on to the next. The calls are tail calls; where a compiler does not make jumps of
 * them, the length of a slice bounds the depth. */
ALWAYS_INLINE Budget proceed(Cpu *cpu, Op *op, Budget budget, int halfwords, Outcome outcome)
{
    budget -= op->cost + (Budget)outcome.ticks * BUDGET_TICK;
    if (UNLIKELY(outcome.exception))
        return cpu_complete_with(cpu, op, budget, outcome.exception);
    if (UNLIKELY(budget < 0))
        return cpu_leave(cpu, op, budget);
    return op[halfwords].run(cpu, op + halfwords, budget);
}

/* Goes on at an Op of the running block that a branch has come to. */
ALWAYS_INLINE Budget arrive(Cpu *cpu, Op *op, Budget budget)
{
    return op->considered ? op->run(cpu, op, budget) : native_arrive(cpu, op, budget);
}

/* Goes on at an address that may be in another block. The instruction has been charged. */
ALWAYS_INLINE Budget jump(Cpu *cpu, uint32_t target, Budget budget)
{
    Op *ops = cpu->view->code[target >> BLOCK_SHIFT];
    if (UNLIKELY(budget < 0 || !ops || (target & 1))) {
        cpu->ia = target;
        return budget;
    }
    cpu->block_address = target & ~BLOCK_MASK;
    cpu->block_ops = ops;
    return arrive(cpu, ops + (target & BLOCK_MASK) / 2, budget);
}

ALWAYS_INLINE uint32_t next_address(const Cpu *cpu, const Op *op)
{
    return (cpu->block_address + op->next) & ADDRESS_MASK;
}

ALWAYS_INLINE uint32_t first_address(const Cpu *cpu, const Op *op)
{
    return (cpu->gpr[op->b1] + op->d1) & ADDRESS_MASK;
}

ALWAYS_INLINE uint32_t second_address(const Cpu *cpu, const Op *op)
{
    return (cpu->gpr[op->b2] + op->d2) & ADDRESS_MASK;
}

ALWAYS_INLINE uint32_t indexed_address(const Cpu *cpu, const Op *op)
{
    return (cpu->gpr[op->b2] + op->d2 + cpu->gpr[op->r2]) & ADDRESS_MASK;
}

ALWAYS_INLINE uint64_t load_number(const uint8_t *from, unsigned size)
{
    return size == 1 ? *from : size == 2 ? load_be16(from) : size == 4 ? load_be32(from) : load_be64(from);
}

ALWAYS_INLINE void store_number(uint8_t *to, unsigned size, uint64_t value)
{
    if (size == 1)
        *to = value;
    else if (size == 2)
        store_be16(to, value);
    else if (size == 4)
        store_be32(to, value);
    else
        store_be64(to, value);
}

ALWAYS_INLINE bool holds_code(uint8_t *bytes, unsigned length)
{
    const uint8_t *marks = storage_code_marks(bytes);
    if (__builtin_constant_p(length) && (length == 1 || length == 2 || length == 4 || length == 8))
        return load_number(marks, length) != 0;
    if (length < 8)
        return load_le64(marks) << (64 - 8 * length) != 0;
    uint64_t any = load_le64(marks + length - 8);
    for (unsigned i = 0; i + 8 < length; i += 8)
        any |= load_le64(marks + i);
    return any != 0;
}

/* Whether an operand can be used in place with nothing more to check or record; if so, where it is. */
ALWAYS_INLINE bool direct(const Cpu *cpu, uint32_t address, unsigned length, Access access, uint8_t **bytes)
{
    uintptr_t origin = cpu->view->data[access][address >> BLOCK_SHIFT];
    *bytes = (uint8_t *)(address - origin);
    return !UNLIKELY(!origin || (address & BLOCK_MASK) + length > BLOCK_SIZE ||
                     cpu_meets_lagging_timer(cpu, *bytes, length) ||
                     (access == ACCESS_STORE && holds_code(*bytes, length)));
}

/* An operand of 1 to 2048 bytes, which translation may have put in two places. */
typedef struct {
    uint8_t *bytes;
    int32_t gap;    /* from where its second part would follow on to where that is; 0 if it is in one piece */
    uint32_t split; /* the length of its first part */
} Span;

/* Checks the whole operand, and then records the access. */
Span cpu_span_slowly(Cpu *cpu, uint32_t address, unsigned length, Access access);
/* Faults as the access would, and records nothing. */
void cpu_probe(Cpu *cpu, uint32_t address, unsigned length, Access access);
/* 1 to 8 bytes. */
uint64_t cpu_fetch(Cpu *cpu, uint32_t address, unsigned size);
void cpu_store(Cpu *cpu, uint32_t address, unsigned size, uint64_t value);
void cpu_read(Cpu *cpu, uint32_t address, uint8_t *to, unsigned length);
void cpu_write(Cpu *cpu, uint32_t address, const uint8_t *from, unsigned length);

/* Registers R1 to R3 of a set, at the second-operand address. */
void cpu_load_registers(Cpu *cpu, const Op *op, uint32_t *registers);
void cpu_store_registers(Cpu *cpu, const Op *op, const uint32_t *registers);

ALWAYS_INLINE Span span(Cpu *cpu, uint32_t address, unsigned length, Access access)
{
    uint8_t *bytes = NULL;
    return direct(cpu, address, length, access, &bytes) ? (Span){bytes, 0, length}
                                                        : cpu_span_slowly(cpu, address, length, access);
}

ALWAYS_INLINE uint8_t *span_at(Span operand, unsigned index)
{
    return operand.bytes + index + (index < operand.split ? 0 : operand.gap);
}

ALWAYS_INLINE uint8_t fetch_byte(Cpu *cpu, uint32_t address)
{
    return *span(cpu, address & ADDRESS_MASK, 1, ACCESS_FETCH).bytes;
}

ALWAYS_INLINE void note_altered(Cpu *cpu, unsigned number)
{
    cpu->altered |= 0x8000 >> number;
}

ALWAYS_INLINE void prepare_for_faults(Cpu *cpu, Op *op, Budget budget)
{
    cpu->op = op;
    cpu->budget = budget;
}

ALWAYS_INLINE void require_supervisor(Cpu *cpu)
{
    if (cpu->psw & PSW_PROBLEM)
        cpu_fault(cpu, EXCEPTION_PRIVILEGED_OPERATION);
}

ALWAYS_INLINE uint32_t aligned(Cpu *cpu, uint32_t address, unsigned boundary)
{
    if (address % boundary)
        cpu_fault(cpu, EXCEPTION_SPECIFICATION);
    return address;
}

/* The forms. A body that gets its operand as a value cannot fault, so its handler needs no frame. */
typedef Outcome (*ValueBody)(Cpu *cpu, const Op *op, uint64_t operand);
/* A body that replaces its operand gives the new value. */
typedef uint8_t (*UpdateBody)(Cpu *cpu, const Op *op, uint8_t operand);

Budget cpu_fetch_and_run(Cpu *cpu, Op *op, Budget budget, uint32_t address, unsigned size, ValueBody body);
Budget cpu_store_and_proceed(Cpu *cpu, Op *op, Budget budget, uint32_t address, unsigned size, uint64_t value);
Budget cpu_update_and_proceed(Cpu *cpu, Op *op, Budget budget, UpdateBody body);

ALWAYS_INLINE Budget run_on_storage(Cpu *cpu, Op *op, Budget budget, uint32_t address, unsigned size, ValueBody body)
{
    uint8_t *bytes = NULL;
    if (!direct(cpu, address, size, ACCESS_FETCH, &bytes))
        return cpu_fetch_and_run(cpu, op, budget, address, size, body);
    return proceed(cpu, op, budget, 2, body(cpu, op, load_number(bytes, size)));
}

ALWAYS_INLINE Budget run_store(Cpu *cpu, Op *op, Budget budget, uint32_t address, unsigned size, uint64_t value)
{
    uint8_t *bytes = NULL;
    if (!direct(cpu, address, size, ACCESS_STORE, &bytes))
        return cpu_store_and_proceed(cpu, op, budget, address, size, value);
    store_number(bytes, size, value);
    return proceed(cpu, op, budget, 2, DONE);
}

#define ON_VALUE(mnemonic, halfwords, body, value)                        \
    HANDLER(mnemonic)                                                     \
    {                                                                     \
        return proceed(cpu, op, budget, halfwords, body(cpu, op, value)); \
    }
#define ON_REGISTER(mnemonic, body) ON_VALUE(mnemonic, 1, body, cpu->gpr[op->r2])
#define ON_STORAGE(mnemonic, size, body)                                              \
    HANDLER(mnemonic)                                                                 \
    {                                                                                 \
        return run_on_storage(cpu, op, budget, indexed_address(cpu, op), size, body); \
    }
#define STORING(mnemonic, size, value)                                            \
    HANDLER(mnemonic)                                                             \
    {                                                                             \
        return run_store(cpu, op, budget, indexed_address(cpu, op), size, value); \
    }

/* Any other instruction: its body is Outcome body(Cpu *, const Op *), and may fault. */
ALWAYS_INLINE Budget run_general(Cpu *cpu, Op *op, Budget budget, int halfwords, Outcome (*body)(Cpu *, const Op *))
{
    prepare_for_faults(cpu, op, budget);
    Outcome outcome = body(cpu, op);
    return proceed(cpu, op, cpu->budget, halfwords, outcome);
}

#define GENERAL(mnemonic, halfwords, body)                    \
    HANDLER(mnemonic)                                         \
    {                                                         \
        return run_general(cpu, op, budget, halfwords, body); \
    }

/* What COMPARE LOGICAL takes beyond the table's figure, having found so many bytes equal. */
ALWAYS_INLINE int comparison_time(Model model, int equal, bool same)
{
    return model == MODEL_3115_0 ? equal * TICKS(4.07) - same * TICKS(4.52) : (equal + !same) * TICKS(2.41);
}

ALWAYS_INLINE uint8_t sign_condition(int64_t value)
{
    return (value != 0) + (value > 0);
}

#define ORDER_CONDITION(first, second) ((uint8_t)(((first) != (second)) + ((first) > (second))))
