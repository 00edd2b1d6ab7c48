/* Logical operations on registers and single bytes, characters under mask, and the interlocked updates. */
#include "cpu/execute.h"

ALWAYS_INLINE Budget run_update(Cpu *cpu, Op *op, Budget budget, UpdateBody body)
{
    uint8_t *byte = NULL;
    if (!direct(cpu, second_address(cpu, op), 1, ACCESS_STORE, &byte))
        return cpu_update_and_proceed(cpu, op, budget, body);
    *byte = body(cpu, op, *byte);
    return proceed(cpu, op, budget, 2, DONE);
}

#define BOOLEAN(in_register, in_storage, immediate, name, operator)                      \
    static inline Outcome name##_word(Cpu *cpu, const Op *op, uint64_t operand)          \
    {                                                                                    \
        cpu->cc = (cpu->gpr[op->r1] = cpu->gpr[op->r1] operator(uint32_t) operand) != 0; \
        return DONE;                                                                     \
    }                                                                                    \
    static inline uint8_t name##_byte(Cpu *cpu, const Op *op, uint8_t operand)           \
    {                                                                                    \
        operand = operand operator op->r1;                                               \
        cpu->cc = operand != 0;                                                          \
        return operand;                                                                  \
    }                                                                                    \
    ON_REGISTER(in_register, name##_word)                                                \
    ON_STORAGE(in_storage, 4, name##_word)                                               \
    HANDLER(immediate)                                                                   \
    {                                                                                    \
        return run_update(cpu, op, budget, name##_byte);                                 \
    }

BOOLEAN(NR, N, NI, and, &)
BOOLEAN(OR, O, OI, or, |)
BOOLEAN(XR, X, XI, exclusive_or, ^)

static inline Outcome compare_logical(Cpu *cpu, const Op *op, uint64_t operand)
{
    cpu->cc = ORDER_CONDITION(cpu->gpr[op->r1], (uint32_t)operand);
    return DONE;
}

static inline Outcome insert_character(Cpu *cpu, const Op *op, uint64_t operand)
{
    cpu->gpr[op->r1] = (cpu->gpr[op->r1] & ~0xFFU) | operand;
    return DONE;
}

ON_REGISTER(CLR, compare_logical)
ON_STORAGE(CL, 4, compare_logical)
ON_STORAGE(IC, 1, insert_character)
STORING(STC, 1, cpu->gpr[op->r1])

static inline Outcome compare_immediate(Cpu *cpu, const Op *op, uint64_t operand)
{
    cpu->cc = ORDER_CONDITION(operand, op->r1);
    return DONE;
}

static inline Outcome test_under_mask(Cpu *cpu, const Op *op, uint64_t operand)
{
    unsigned selected = operand & op->r1;
    cpu->cc = (selected != 0) * (1 + 2 * (selected == op->r1));
    return DONE;
}

static inline uint8_t test_and_set(Cpu *cpu, const Op *op, uint8_t operand)
{
    cpu->cc = operand >> 7;
    return UINT8_MAX;
}

HANDLER(CLI)
{
    return run_on_storage(cpu, op, budget, second_address(cpu, op), 1, compare_immediate);
}

HANDLER(TM)
{
    return run_on_storage(cpu, op, budget, second_address(cpu, op), 1, test_under_mask);
}

HANDLER(MVI)
{
    return run_store(cpu, op, budget, second_address(cpu, op), 1, op->r1);
}

HANDLER(TS)
{
    return run_update(cpu, op, budget, test_and_set);
}

static unsigned bytes_under_mask(const Op *op)
{
    return UINT64_C(0x4332322132212110) >> 4 * op->r2 & 15;
}

/* With a mask of zero one byte is still accessed, and ignored. */
static uint32_t fetch_under_mask(Cpu *cpu, const Op *op)
{
    unsigned count = bytes_under_mask(op);
    uint32_t value = cpu_fetch(cpu, second_address(cpu, op), MAX(count, 1));
    return count ? value : 0;
}

static uint32_t gather(const Cpu *cpu, const Op *op)
{
    uint32_t value = 0;
    for (int byte = 3; byte >= 0; byte--)
        if (op->r2 >> byte & 1)
            value = value << 8 | (cpu->gpr[op->r1] >> 8 * byte & 0xFF);
    return value;
}

static Outcome insert_under_mask(Cpu *cpu, const Op *op)
{
    uint32_t value = fetch_under_mask(cpu, op);
    cpu->cc = value == 0 ? 0 : value >> (8 * bytes_under_mask(op) - 1) ? 1 : 2;
    uint32_t result = cpu->gpr[op->r1];
    for (int byte = 0; byte < 4; byte++) {
        if (op->r2 >> byte & 1) {
            result = (result & ~(0xFFU << 8 * byte)) | (value & 0xFF) << 8 * byte;
            value >>= 8;
        }
    }
    cpu->gpr[op->r1] = result;
    return DONE;
}

static Outcome compare_under_mask(Cpu *cpu, const Op *op)
{
    uint32_t second = fetch_under_mask(cpu, op);
    uint32_t first = gather(cpu, op);
    cpu->cc = ORDER_CONDITION(first, second);
    return DONE;
}

static Outcome store_under_mask(Cpu *cpu, const Op *op)
{
    if (op->r2)
        cpu_store(cpu, second_address(cpu, op), bytes_under_mask(op), gather(cpu, op));
    return DONE;
}

GENERAL(ICM, 2, insert_under_mask)
GENERAL(CLM, 2, compare_under_mask)
GENERAL(STCM, 2, store_under_mask)

static uint64_t get_registers(const Cpu *cpu, unsigned first, unsigned size)
{
    return size == 4 ? cpu->gpr[first] : (uint64_t)cpu->gpr[first] << 32 | cpu->gpr[first + 1];
}

static Outcome swap_if_equal(Cpu *cpu, const Op *op, unsigned size)
{
    uint32_t address = aligned(cpu, second_address(cpu, op), size);
    cpu_probe(cpu, address, size, ACCESS_STORE);
    uint64_t found = cpu_fetch(cpu, address, size);
    cpu->cc = found != get_registers(cpu, op->r1, size);
    if (cpu->cc == 0) {
        cpu_store(cpu, address, size, get_registers(cpu, op->r2, size));
        return DONE;
    }
    for (unsigned i = size / 4; i-- > 0; found >>= 32) {
        cpu->gpr[op->r1 + i] = found;
        note_altered(cpu, op->r1 + i);
    }
    return DONE_IN(BY_MODEL(cpu, size == 4 ? TICKS(22.64 - 26.68) : TICKS(27.16 - 37.10), 0));
}

static Outcome compare_and_swap(Cpu *cpu, const Op *op)
{
    return swap_if_equal(cpu, op, 4);
}

static Outcome compare_double_and_swap(Cpu *cpu, const Op *op)
{
    return swap_if_equal(cpu, op, 8);
}

GENERAL(CS, 2, compare_and_swap)
GENERAL(CDS, 2, compare_double_and_swap)
