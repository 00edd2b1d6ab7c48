/* Fixed-point arithmetic, loads, stores and shifts. */
#include "cpu/execute.h"

ALWAYS_INLINE Outcome arithmetic_condition(Cpu *cpu, int64_t result, bool overflow)
{
    if (UNLIKELY(overflow)) {
        cpu->cc = 3;
        return cpu->program_mask & MASK_FIXED_OVERFLOW ? RAISE(EXCEPTION_FIXED_OVERFLOW) : DONE;
    }
    cpu->cc = sign_condition(result);
    return DONE;
}

ALWAYS_INLINE Outcome set_result(Cpu *cpu, const Op *op, int32_t result, bool overflow)
{
    cpu->gpr[op->r1] = result;
    return arithmetic_condition(cpu, result, overflow);
}

ALWAYS_INLINE int32_t first_operand(const Cpu *cpu, const Op *op)
{
    return (int32_t)cpu->gpr[op->r1];
}

ALWAYS_INLINE uint64_t get_pair(const Cpu *cpu, const Op *op)
{
    return (uint64_t)cpu->gpr[op->r1] << 32 | cpu->gpr[op->r1 + 1];
}

ALWAYS_INLINE void set_pair(Cpu *cpu, const Op *op, uint64_t value)
{
    cpu->gpr[op->r1] = value >> 32;
    cpu->gpr[op->r1 + 1] = value;
}

static inline Outcome load(Cpu *cpu, const Op *op, uint64_t operand)
{
    cpu->gpr[op->r1] = operand;
    return DONE;
}

static inline Outcome add(Cpu *cpu, const Op *op, uint64_t operand)
{
    int32_t sum = 0;
    bool overflow = __builtin_add_overflow(first_operand(cpu, op), (int32_t)operand, &sum);
    return set_result(cpu, op, sum, overflow);
}

static inline Outcome subtract(Cpu *cpu, const Op *op, uint64_t operand)
{
    int32_t difference = 0;
    bool overflow = __builtin_sub_overflow(first_operand(cpu, op), (int32_t)operand, &difference);
    return set_result(cpu, op, difference, overflow);
}

static inline Outcome add_logical(Cpu *cpu, const Op *op, uint64_t operand)
{
    uint32_t sum = cpu->gpr[op->r1] += operand;
    cpu->cc = (sum != 0) + 2 * (sum < (uint32_t)operand);
    return DONE;
}

static inline Outcome subtract_logical(Cpu *cpu, const Op *op, uint64_t operand)
{
    uint32_t first = cpu->gpr[op->r1];
    cpu->gpr[op->r1] = first - operand;
    cpu->cc = (first != (uint32_t)operand) + 2 * (first >= (uint32_t)operand);
    return DONE;
}

static inline Outcome compare(Cpu *cpu, const Op *op, uint64_t operand)
{
    cpu->cc = ORDER_CONDITION(first_operand(cpu, op), (int32_t)operand);
    return DONE;
}

static inline Outcome load_and_test(Cpu *cpu, const Op *op, uint64_t operand)
{
    return set_result(cpu, op, (int32_t)operand, false);
}

static inline Outcome load_complement(Cpu *cpu, const Op *op, uint64_t operand)
{
    return set_result(cpu, op, (int32_t)-operand, (int32_t)operand == INT32_MIN);
}

static inline Outcome load_positive(Cpu *cpu, const Op *op, uint64_t operand)
{
    return (int32_t)operand < 0 ? load_complement(cpu, op, operand) : load_and_test(cpu, op, operand);
}

static inline Outcome load_negative(Cpu *cpu, const Op *op, uint64_t operand)
{
    return (int32_t)operand > 0 ? load_complement(cpu, op, operand) : load_and_test(cpu, op, operand);
}

static inline uint64_t magnitude(int64_t value)
{
    return value < 0 ? -(uint64_t)value : (uint64_t)value;
}

static inline int multiplication_time(const Cpu *cpu, int32_t multiplicand, int32_t multiplier, int size)
{
    static const int by_leading_zero_bytes[] = {TICKS(130.8 - 51.2), TICKS(108.5 - 51.2), TICKS(77.4 - 51.2), 0};
    uint32_t bits = magnitude(multiplier);
    int ones = __builtin_popcount(bits);
    if (cpu->model == MODEL_3115_2)
        return size == 2 ? (bits > 0xFF) * TICKS(18.0) + ones * TICKS(1.91)
                         : by_leading_zero_bytes[__builtin_clz(bits | 1) / 8] + ones * TICKS(2.92);
    int zero_bytes = 0;
    for (int i = 0; i < size; i++)
        zero_bytes += !(bits >> 8 * i & 0xFF);
    return ((multiplier < 0) + (multiplicand < 0)) * TICKS(4.52) +
           ((int64_t)multiplicand * multiplier < 0) * TICKS(2.035) * size - zero_bytes * TICKS(38.0) +
           ones * TICKS(2.26);
}

static inline Outcome multiply(Cpu *cpu, const Op *op, uint64_t operand)
{
    int32_t multiplicand = (int32_t)cpu->gpr[op->r1 + 1];
    set_pair(cpu, op, (int64_t)multiplicand * (int32_t)operand);
    return DONE_IN(multiplication_time(cpu, multiplicand, (int32_t)operand, 4));
}

static inline Outcome multiply_halfword(Cpu *cpu, const Op *op, uint64_t operand)
{
    int32_t multiplicand = first_operand(cpu, op);
    cpu->gpr[op->r1] = (int64_t)multiplicand * (int16_t)operand;
    return DONE_IN(multiplication_time(cpu, multiplicand, (int16_t)operand, 2));
}

static inline int division_time(const Cpu *cpu, int64_t dividend, int32_t divisor, int64_t quotient)
{
    bool long_quotient = magnitude(quotient) > UINT16_MAX;
    if (cpu->model == MODEL_3115_2)
        return long_quotient * TICKS(241.2 * 0.4);
    return long_quotient * TICKS(89.54) - (divisor < 0) * TICKS(4.97) + (dividend < 0) * TICKS(12.21) +
           (quotient < 0) * TICKS(4.07) + __builtin_popcount(magnitude(quotient)) * TICKS(2.26);
}

static inline Outcome divide(Cpu *cpu, const Op *op, uint64_t operand)
{
    int64_t dividend = (int64_t)get_pair(cpu, op);
    int32_t divisor = (int32_t)operand;
    int64_t quotient = divisor == 0 || dividend == INT64_MIN ? INT64_MAX : dividend / divisor;
    if (quotient != (int32_t)quotient)
        return RAISE(EXCEPTION_FIXED_DIVIDE);
    cpu->gpr[op->r1] = dividend - quotient * divisor;
    cpu->gpr[op->r1 + 1] = quotient;
    return DONE_IN(division_time(cpu, dividend, divisor, quotient));
}

/* A halfword operand is a word operand with its sign spread. */
#define ON_HALFWORD(mnemonic, body)                                                 \
    static inline Outcome body##_halfword(Cpu *cpu, const Op *op, uint64_t operand) \
    {                                                                               \
        return body(cpu, op, (uint32_t)(int16_t)operand);                           \
    }                                                                               \
    ON_STORAGE(mnemonic, 2, body##_halfword)

ON_REGISTER(LR, load)
ON_STORAGE(L, 4, load)
ON_HALFWORD(LH, load)
ON_VALUE(LA, 2, load, indexed_address(cpu, op))
ON_REGISTER(AR, add)
ON_STORAGE(A, 4, add)
ON_HALFWORD(AH, add)
ON_REGISTER(SR, subtract)
ON_STORAGE(S, 4, subtract)
ON_HALFWORD(SH, subtract)
ON_REGISTER(CR, compare)
ON_STORAGE(C, 4, compare)
ON_HALFWORD(CH, compare)
ON_REGISTER(ALR, add_logical)
ON_STORAGE(AL, 4, add_logical)
ON_REGISTER(SLR, subtract_logical)
ON_STORAGE(SL, 4, subtract_logical)
ON_REGISTER(LTR, load_and_test)
ON_REGISTER(LCR, load_complement)
ON_REGISTER(LPR, load_positive)
ON_REGISTER(LNR, load_negative)
ON_REGISTER(MR, multiply)
ON_STORAGE(M, 4, multiply)
ON_STORAGE(MH, 2, multiply_halfword)
ON_REGISTER(DR, divide)
ON_STORAGE(D, 4, divide)
STORING(ST, 4, cpu->gpr[op->r1])
STORING(STH, 2, cpu->gpr[op->r1])

ALWAYS_INLINE void load_range(uint32_t *registers, const Op *op, const uint8_t *from)
{
    for (unsigned number = op->r1, last = op->r2;; number = (number + 1) % 16, from += 4) {
        registers[number] = load_be32(from);
        if (number == last)
            return;
    }
}

ALWAYS_INLINE void store_range(const uint32_t *registers, const Op *op, uint8_t *to)
{
    for (unsigned number = op->r1, last = op->r2;; number = (number + 1) % 16, to += 4) {
        store_be32(to, registers[number]);
        if (number == last)
            return;
    }
}

ALWAYS_INLINE unsigned range_length(const Op *op)
{
    return 4 * (((op->r2 - op->r1) & 15) + 1);
}

void cpu_load_registers(Cpu *cpu, const Op *op, uint32_t *registers)
{
    uint8_t words[64] = {0};
    cpu_read(cpu, second_address(cpu, op), words, range_length(op));
    load_range(registers, op, words);
}

void cpu_store_registers(Cpu *cpu, const Op *op, const uint32_t *registers)
{
    uint8_t words[64];
    store_range(registers, op, words);
    cpu_write(cpu, second_address(cpu, op), words, range_length(op));
}

static APART Budget move_registers_slowly(Cpu *cpu, Op *op, Budget budget, Access access)
{
    prepare_for_faults(cpu, op, budget);
    if (access == ACCESS_STORE)
        cpu_store_registers(cpu, op, cpu->gpr);
    else
        cpu_load_registers(cpu, op, cpu->gpr);
    return proceed(cpu, op, cpu->budget, 2, DONE);
}

HANDLER(LM)
{
    uint8_t *bytes = NULL;
    if (!direct(cpu, second_address(cpu, op), range_length(op), ACCESS_FETCH, &bytes))
        return move_registers_slowly(cpu, op, budget, ACCESS_FETCH);
    load_range(cpu->gpr, op, bytes);
    return proceed(cpu, op, budget, 2, DONE);
}

HANDLER(STM)
{
    uint8_t *bytes = NULL;
    if (!direct(cpu, second_address(cpu, op), range_length(op), ACCESS_STORE, &bytes))
        return move_registers_slowly(cpu, op, budget, ACCESS_STORE);
    store_range(cpu->gpr, op, bytes);
    return proceed(cpu, op, budget, 2, DONE);
}

/* Shifts a number held at the top of 64 bits, keeping its sign. It overflows if a bit unlike the sign is lost. */
ALWAYS_INLINE int64_t shifted_left(int64_t value, unsigned amount, bool *overflow)
{
    int64_t shifted = (int64_t)((uint64_t)value << amount);
    *overflow = shifted >> amount != value;
    return (shifted & INT64_MAX) | (value & INT64_MIN);
}

static inline Outcome shift_left(Cpu *cpu, const Op *op, unsigned amount)
{
    bool overflow = false;
    int64_t result = shifted_left((int64_t)((uint64_t)cpu->gpr[op->r1] << 32), amount, &overflow);
    return set_result(cpu, op, (int32_t)(result >> 32), overflow);
}

static inline Outcome shift_left_double(Cpu *cpu, const Op *op, unsigned amount)
{
    bool overflow = false;
    int64_t result = shifted_left((int64_t)get_pair(cpu, op), amount, &overflow);
    set_pair(cpu, op, result);
    return arithmetic_condition(cpu, result, overflow);
}

static inline Outcome shift_right_double(Cpu *cpu, const Op *op, unsigned amount)
{
    int64_t result = (int64_t)get_pair(cpu, op) >> amount;
    set_pair(cpu, op, result);
    return arithmetic_condition(cpu, result, false);
}

static inline Outcome load_pair(Cpu *cpu, const Op *op, uint64_t value)
{
    set_pair(cpu, op, value);
    return DONE;
}

#define AMOUNT (second_address(cpu, op) & 63)

ON_VALUE(SLA, 2, shift_left, AMOUNT)
ON_VALUE(SLDA, 2, shift_left_double, AMOUNT)
ON_VALUE(SRA, 2, load_and_test, (int64_t)first_operand(cpu, op) >> AMOUNT)
ON_VALUE(SRDA, 2, shift_right_double, AMOUNT)
ON_VALUE(SLL, 2, load, (uint64_t)cpu->gpr[op->r1] << AMOUNT)
ON_VALUE(SRL, 2, load, (uint64_t)cpu->gpr[op->r1] >> AMOUNT)
ON_VALUE(SLDL, 2, load_pair, get_pair(cpu, op) << AMOUNT)
ON_VALUE(SRDL, 2, load_pair, get_pair(cpu, op) >> AMOUNT)
