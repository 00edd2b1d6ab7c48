/* Decimal arithmetic and conversion. A field's digits are held as they are stored, four bits each, in one 128-bit
 * number; adding, comparing and shifting work on that directly, and multiplying and dividing go through binary. */
#include "cpu/execute.h"

__extension__ typedef unsigned __int128 Digits;

typedef struct {
    Digits digits;
    bool negative;
} Decimal;

#define EVERY_DIGIT(digit) (~(Digits)0 / 15 * (digit))
#define TEN_TO_THE_8 UINT64_C(100000000)
#define TEN_TO_THE_16 (TEN_TO_THE_8 * TEN_TO_THE_8)

enum { SIGN_PLUS = 0xC, SIGN_MINUS = 0xD, SIGN_OTHER_MINUS = 0xB, LONGEST_FIELD = 16, LONGEST_FACTOR = 8 };

static APART Digits fetch_field_slowly(Cpu *cpu, uint32_t address, unsigned length, Access use)
{
    uint8_t bytes[LONGEST_FIELD] = {0};
    cpu_probe(cpu, address, length, use);
    cpu_read(cpu, address, bytes + sizeof bytes - length, length);
    return (Digits)load_be64(bytes) << 64 | load_be64(bytes + 8);
}

/* A field that is to be replaced is checked for that now, since protection comes before bad data. */
ALWAYS_INLINE Digits fetch_field(Cpu *cpu, uint32_t address, unsigned length, Access use)
{
    uint8_t *bytes = NULL;
    if (!direct(cpu, address, length, use, &bytes))
        return fetch_field_slowly(cpu, address, length, use);
    if (length <= 8)
        return load_be64(bytes) >> (64 - 8 * length);
    return (Digits)(load_be64(bytes) >> (128 - 8 * length)) << 64 | load_be64(bytes + length - 8);
}

ALWAYS_INLINE Decimal interpret(Cpu *cpu, Digits field)
{
    unsigned sign = field & 15;
    Digits digits = field >> 4;
    if (UNLIKELY(sign < 10 || (digits & (digits << 1 | digits << 2) & EVERY_DIGIT(8))))
        cpu_fault(cpu, EXCEPTION_DATA);
    return (Decimal){digits, sign == SIGN_MINUS || sign == SIGN_OTHER_MINUS};
}

ALWAYS_INLINE void get_operands(Cpu *cpu, const Op *op, Access use, Decimal *first, Decimal *second)
{
    Digits first_field = fetch_field(cpu, first_address(cpu, op), op->r1 + 1, use);
    Digits second_field = fetch_field(cpu, second_address(cpu, op), op->r2 + 1, ACCESS_FETCH);
    *first = interpret(cpu, first_field);
    *second = interpret(cpu, second_field);
}

static APART void store_field_slowly(Cpu *cpu, uint32_t address, unsigned length, Digits field)
{
    uint8_t bytes[LONGEST_FIELD];
    store_be64(bytes, field >> 64);
    store_be64(bytes + 8, field);
    cpu_write(cpu, address, bytes + sizeof bytes - length, length);
}

ALWAYS_INLINE void store_field(Cpu *cpu, uint32_t address, unsigned length, Digits field)
{
    uint8_t *bytes = NULL;
    if (!direct(cpu, address, length, ACCESS_STORE, &bytes)) {
        store_field_slowly(cpu, address, length, field);
    } else if (length < 8) {
        /* One store of the width that will fetch it again, with the bytes after it put back as they were. */
        uint64_t after = load_be64(bytes) & UINT64_MAX >> 8 * length;
        store_be64(bytes, (uint64_t)field << (64 - 8 * length) | after);
    } else {
        store_be64(bytes, field >> 8 * (length - 8));
        store_be64(bytes + length - 8, field);
    }
}

ALWAYS_INLINE Digits signed_field(Decimal number)
{
    return number.digits << 4 | (number.negative ? SIGN_MINUS : SIGN_PLUS);
}

ALWAYS_INLINE unsigned digit_bits(unsigned length)
{
    return 8 * length - 4;
}

/* Zero is positive, unless it is what an overflow has left. */
ALWAYS_INLINE Outcome store_result(Cpu *cpu, const Op *op, Decimal result, bool overflow)
{
    overflow |= result.digits >> digit_bits(op->r1 + 1) != 0;
    result.negative &= result.digits != 0 || overflow;
    store_field(cpu, first_address(cpu, op), op->r1 + 1, signed_field(result));
    cpu->cc = overflow ? 3 : result.digits == 0 ? 0 : 2 - result.negative;
    return overflow && (cpu->program_mask & MASK_DECIMAL_OVERFLOW) ? RAISE(EXCEPTION_DECIMAL_OVERFLOW) : DONE;
}

/* Six is added to every digit, so that decimal carries become binary ones, and taken back where none came. */
ALWAYS_INLINE Digits add_digits(Digits first, Digits second)
{
    Digits biased = first + (EVERY_DIGIT(6) >> 4);
    Digits sum = biased + second;
    Digits no_carry = ~(sum ^ biased ^ second) & EVERY_DIGIT(1) << 4;
    return sum - (no_carry >> 2 | no_carry >> 3);
}

ALWAYS_INLINE Digits subtract_digits(Digits larger, Digits smaller)
{
    Digits difference = larger - smaller;
    Digits borrow = (difference ^ larger ^ smaller) & EVERY_DIGIT(1) << 4;
    return difference - (borrow >> 2 | borrow >> 3);
}

ALWAYS_INLINE Outcome add_or_subtract(Cpu *cpu, const Op *op, bool subtract)
{
    Decimal first, second;
    get_operands(cpu, op, ACCESS_STORE, &first, &second);
    second.negative ^= subtract;
    if (first.negative == second.negative)
        first.digits = add_digits(first.digits, second.digits);
    else if (first.digits >= second.digits)
        first.digits = subtract_digits(first.digits, second.digits);
    else
        first = (Decimal){subtract_digits(second.digits, first.digits), second.negative};
    return store_result(cpu, op, first, false);
}

static inline Outcome add(Cpu *cpu, const Op *op)
{
    return add_or_subtract(cpu, op, false);
}

static inline Outcome subtract(Cpu *cpu, const Op *op)
{
    return add_or_subtract(cpu, op, true);
}

static inline Outcome zero_and_add(Cpu *cpu, const Op *op)
{
    return store_result(cpu, op, interpret(cpu, fetch_field(cpu, second_address(cpu, op), op->r2 + 1, ACCESS_FETCH)),
                        false);
}

static inline Outcome compare(Cpu *cpu, const Op *op)
{
    Decimal first, second;
    get_operands(cpu, op, ACCESS_FETCH, &first, &second);
    if (first.negative != second.negative)
        cpu->cc = (first.digits | second.digits) == 0 ? 0 : 2 - first.negative;
    else
        cpu->cc = first.negative ? ORDER_CONDITION(second.digits, first.digits)
                                 : ORDER_CONDITION(first.digits, second.digits);
    return DONE;
}

static inline Outcome shift_and_round(Cpu *cpu, const Op *op)
{
    Decimal number = interpret(cpu, fetch_field(cpu, first_address(cpu, op), op->r1 + 1, ACCESS_STORE));
    unsigned amount = second_address(cpu, op) & 63;
    unsigned rounding = op->r2;
    if (rounding > 9)
        cpu_fault(cpu, EXCEPTION_DATA);
    bool overflow = false;
    if (amount < 32) {
        overflow = number.digits >> (124 - 4 * amount) != 0;
        number.digits <<= 4 * amount;
    } else {
        number.digits = add_digits(number.digits >> 4 * (63 - amount), rounding) >> 4;
    }
    return store_result(cpu, op, number, overflow);
}

/* Sixteen digits: neighbours are joined in pairs, then in fours, and so on. */
ALWAYS_INLINE uint64_t short_to_binary(uint64_t digits)
{
    digits -= (digits >> 4 & 0x0F0F0F0F0F0F0F0F) * (0x10 - 10);
    digits -= (digits >> 8 & 0x00FF00FF00FF00FF) * (0x100 - 100);
    digits -= (digits >> 16 & 0x0000FFFF0000FFFF) * (0x10000 - 10000);
    return digits - (digits >> 32) * (0x100000000 - TEN_TO_THE_8);
}

ALWAYS_INLINE Digits to_binary(Digits digits)
{
    Digits low = short_to_binary(digits);
    return digits >> 64 ? (Digits)short_to_binary(digits >> 64) * TEN_TO_THE_16 + low : low;
}

/* Eight digits: the reverse, with each division done on all parts at once as a multiplication. */
ALWAYS_INLINE uint32_t eight_digits(uint32_t value)
{
    uint64_t parts = (uint64_t)(value / 10000) << 32 | value % 10000;
    parts += (parts * 5243 >> 19 & 0x0000007F0000007F) * (0x10000 - 100);
    parts += (parts * 103 >> 10 & 0x000F000F000F000F) * (0x10 - 10);
    parts = (parts | parts >> 8) & 0x0000FFFF0000FFFF;
    return parts | parts >> 16;
}

ALWAYS_INLINE uint64_t sixteen_digits(uint64_t value)
{
    return value < TEN_TO_THE_8
               ? eight_digits(value)
               : (uint64_t)eight_digits(value / TEN_TO_THE_8) << 32 | eight_digits(value % TEN_TO_THE_8);
}

static Digits to_digits(Digits value)
{
    if (value < TEN_TO_THE_16)
        return sixteen_digits(value);
    return (Digits)sixteen_digits(value / TEN_TO_THE_16) << 64 | sixteen_digits(value % TEN_TO_THE_16);
}

static int digit_sum(Digits digits)
{
    int sum = 0;
    for (; digits; digits >>= 4)
        sum += (int)(digits & 15);
    return sum;
}

ALWAYS_INLINE void get_factors(Cpu *cpu, const Op *op, Decimal *first, Decimal *second)
{
    if (op->r2 >= LONGEST_FACTOR || op->r2 >= op->r1)
        cpu_fault(cpu, EXCEPTION_SPECIFICATION);
    get_operands(cpu, op, ACCESS_STORE, first, second);
}

static inline Outcome multiply(Cpu *cpu, const Op *op)
{
    Decimal first, second;
    get_factors(cpu, op, &first, &second);
    if (first.digits >> digit_bits(op->r1 - op->r2))
        cpu_fault(cpu, EXCEPTION_DATA);
    Decimal product = {to_digits(to_binary(first.digits) * short_to_binary(second.digits)),
                       first.negative != second.negative};
    store_field(cpu, first_address(cpu, op), op->r1 + 1, signed_field(product));
    return DONE_IN(BY_MODEL(cpu, digit_sum(second.digits) * (op->r1 < 8 ? TICKS(9.50) : TICKS(18.54)), 0));
}

static inline Outcome divide(Cpu *cpu, const Op *op)
{
    Decimal first, second;
    get_factors(cpu, op, &first, &second);
    if (first.digits >> digit_bits(op->r1 - op->r2) >= second.digits)
        cpu_fault(cpu, EXCEPTION_DECIMAL_DIVIDE);
    Digits dividend = to_binary(first.digits);
    uint64_t divisor = short_to_binary(second.digits);
    Digits times = dividend >> 64 ? dividend / divisor : (uint64_t)dividend / divisor;
    Decimal quotient = {to_digits(times), first.negative != second.negative};
    Decimal remainder = {sixteen_digits(dividend - times * divisor), first.negative};
    store_field(cpu, first_address(cpu, op), op->r1 + 1,
                signed_field(quotient) << 8 * (op->r2 + 1) | signed_field(remainder));
    return DONE_IN(BY_MODEL(cpu, digit_sum(quotient.digits) * TICKS(22.61), 0));
}

static inline Outcome convert_to_binary(Cpu *cpu, const Op *op)
{
    Decimal number = interpret(cpu, fetch_field(cpu, indexed_address(cpu, op), 8, ACCESS_FETCH));
    int64_t size = (int64_t)short_to_binary(number.digits);
    int64_t value = number.negative ? -size : size;
    cpu->gpr[op->r1] = value;
    int zero_bytes = __builtin_clzll(signed_field(number)) / 8;
    int ticks =
        BY_MODEL(cpu, -zero_bytes * TICKS(23.97), number.negative * TICKS(1.44) + (size >= 10000000) * TICKS(40.0));
    return (Outcome){value == (int32_t)value ? NO_EXCEPTION : EXCEPTION_FIXED_DIVIDE, ticks};
}

static inline Outcome convert_to_decimal(Cpu *cpu, const Op *op)
{
    int64_t value = (int32_t)cpu->gpr[op->r1];
    uint64_t size = value < 0 ? -value : value;
    Decimal number = {sixteen_digits(size), value < 0};
    store_field(cpu, indexed_address(cpu, op), 8, signed_field(number));
    int bits = 63 - __builtin_clzll(size << 1 | 1);
    return DONE_IN(BY_MODEL(cpu, bits * TICKS(36.63 * 0.30103),
                            bits * TICKS(4.43) + bits * bits * TICKS(3.05) / 10 + number.negative * TICKS(14.88)));
}

GENERAL(AP, 3, add)
GENERAL(SP, 3, subtract)
GENERAL(ZAP, 3, zero_and_add)
GENERAL(CP, 3, compare)
GENERAL(SRP, 3, shift_and_round)
GENERAL(MP, 3, multiply)
GENERAL(DP, 3, divide)
GENERAL(CVB, 2, convert_to_binary)
GENERAL(CVD, 2, convert_to_decimal)
