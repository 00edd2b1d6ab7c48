/* Hexadecimal floating point. A short number is worked on as a long one whose last eight digits are zero. */
#include "cpu/execute.h"

__extension__ typedef unsigned __int128 Wide;

#define SIGN (UINT64_C(1) << 63)
#define FRACTION (UINT64_MAX >> 8)
#define LEFT_HALF (UINT64_MAX << 32)

enum { BIAS = 64, LARGEST_CHARACTERISTIC = 127 };

/* The bits of a register that each takes up. */
typedef uint64_t Precision;
#define SHORT LEFT_HALF
#define LONG UINT64_MAX

ALWAYS_INLINE int characteristic(uint64_t number)
{
    return (int)(number >> 56) & LARGEST_CHARACTERISTIC;
}

ALWAYS_INLINE uint64_t compose(uint64_t sign, int exponent, uint64_t fraction)
{
    return (sign & SIGN) | (uint64_t)(exponent & LARGEST_CHARACTERISTIC) << 56 | fraction;
}

ALWAYS_INLINE uint8_t condition_of(uint64_t number)
{
    return number & FRACTION ? 2 - (number >> 63) : 0;
}

ALWAYS_INLINE uint64_t first_operand(const Cpu *cpu, const Op *op, Precision precision)
{
    return cpu->fpr[op->r1] & precision;
}

ALWAYS_INLINE Outcome load(Cpu *cpu, const Op *op, uint64_t number, Precision precision)
{
    cpu->fpr[op->r1] = (cpu->fpr[op->r1] & ~precision) | (number & precision);
    return DONE;
}

ALWAYS_INLINE Outcome load_and_test(Cpu *cpu, const Op *op, uint64_t number, Precision precision)
{
    cpu->cc = condition_of(number);
    return load(cpu, op, number, precision);
}

/* What becomes of a result, given its characteristic. `vanishes` means that it is to be made a true zero. */
ALWAYS_INLINE Exception judge_range(const Cpu *cpu, int exponent, bool *vanishes)
{
    *vanishes = false;
    if (!UNLIKELY(exponent & ~LARGEST_CHARACTERISTIC))
        return NO_EXCEPTION;
    *vanishes = exponent < 0 && !(cpu->program_mask & MASK_EXPONENT_UNDERFLOW);
    return *vanishes ? NO_EXCEPTION : exponent < 0 ? EXCEPTION_EXPONENT_UNDERFLOW : EXCEPTION_EXPONENT_OVERFLOW;
}

ALWAYS_INLINE Outcome set_result(Cpu *cpu, const Op *op, uint64_t sign, int exponent, uint64_t fraction,
                                 Precision precision)
{
    bool vanishes = false;
    Exception exception = judge_range(cpu, exponent, &vanishes);
    load(cpu, op, vanishes ? 0 : compose(sign, exponent, fraction), precision);
    return RAISE(exception);
}

/* Shifts a fraction of this many bits, which is not zero, until its first digit is not. */
ALWAYS_INLINE uint64_t normalize(uint64_t fraction, int bits, int *exponent)
{
    if (!UNLIKELY(fraction >> (bits - 4) == 0))
        return fraction;
    int digits = (__builtin_clzll(fraction) - (64 - bits)) / 4;
    *exponent -= digits;
    return fraction << 4 * digits;
}

/* The signed fraction with its guard digit, lined up under the larger characteristic. */
ALWAYS_INLINE int64_t line_up(uint64_t number, int exponent, Precision precision)
{
    unsigned shift = 4 * (exponent - characteristic(number));
    int64_t fraction = (int64_t)(shift < 64 ? (number & FRACTION) << 4 >> shift & precision : 0);
    return number & SIGN ? -fraction : fraction;
}

ALWAYS_INLINE int64_t intermediate_sum(uint64_t first, uint64_t second, Precision precision, int *exponent)
{
    *exponent = MAX(characteristic(first), characteristic(second));
    return line_up(first, *exponent, precision) + line_up(second, *exponent, precision);
}

ALWAYS_INLINE Outcome add_numbers(Cpu *cpu, const Op *op, uint64_t second, Precision precision, bool normalized)
{
    int exponent = 0;
    int64_t sum = intermediate_sum(first_operand(cpu, op, precision), second, precision, &exponent);
    uint64_t fraction = sum < 0 ? -sum : sum;
    if (fraction >> 60) {
        fraction >>= 4;
        exponent++;
    } else if (normalized && fraction) {
        fraction = normalize(fraction, 60, &exponent);
    }
    fraction = fraction >> 4 & precision;
    if (UNLIKELY(!fraction)) {
        bool noticed = cpu->program_mask & MASK_SIGNIFICANCE;
        load_and_test(cpu, op, noticed ? compose(0, exponent, 0) : 0, precision);
        return RAISE(noticed ? EXCEPTION_SIGNIFICANCE : NO_EXCEPTION);
    }
    Outcome outcome = set_result(cpu, op, sum, exponent, fraction, precision);
    cpu->cc = condition_of(first_operand(cpu, op, precision));
    return outcome;
}

ALWAYS_INLINE Outcome add(Cpu *cpu, const Op *op, uint64_t second, Precision precision)
{
    return add_numbers(cpu, op, second, precision, true);
}

ALWAYS_INLINE Outcome subtract(Cpu *cpu, const Op *op, uint64_t second, Precision precision)
{
    return add_numbers(cpu, op, second ^ SIGN, precision, true);
}

ALWAYS_INLINE Outcome add_unnormalized(Cpu *cpu, const Op *op, uint64_t second, Precision precision)
{
    return add_numbers(cpu, op, second, precision, false);
}

ALWAYS_INLINE Outcome subtract_unnormalized(Cpu *cpu, const Op *op, uint64_t second, Precision precision)
{
    return add_numbers(cpu, op, second ^ SIGN, precision, false);
}

ALWAYS_INLINE Outcome compare(Cpu *cpu, const Op *op, uint64_t second, Precision precision)
{
    int exponent = 0;
    cpu->cc = sign_condition(intermediate_sum(first_operand(cpu, op, precision), second ^ SIGN, precision, &exponent));
    return DONE;
}

/* Appendix B's DMR: the digits left in the shorter operand when its last halfwords of zeros are dropped. */
ALWAYS_INLINE int significant_digits(uint64_t first, uint64_t second)
{
    if ((uint16_t)first && (uint16_t)second)
        return 14;
    int zero_halfwords = MAX(__builtin_ctzll(first | PSW_BIT(15)), __builtin_ctzll(second | PSW_BIT(15))) / 16;
    return 14 - 4 * zero_halfwords;
}

/* The exact product of two long fractions, normalized to 112 bits, or zero. */
ALWAYS_INLINE Wide product_of(uint64_t first, uint64_t second, int *exponent)
{
    if (UNLIKELY(!(first & FRACTION) || !(second & FRACTION)))
        return 0;
    *exponent = characteristic(first) + characteristic(second) - BIAS;
    uint64_t multiplicand = normalize(first & FRACTION, 56, exponent);
    uint64_t multiplier = normalize(second & FRACTION, 56, exponent);
    /* Whether the first digit is zero is too near a toss-up for a branch; multiplying again is cheaper. */
    unsigned leading_zero = (uint64_t)((Wide)multiplicand * multiplier >> 64) >> 44 == 0;
    *exponent -= (int)leading_zero;
    return (Wide)multiplicand * (multiplier << 4 * leading_zero);
}

/* The product of short numbers is long. */
ALWAYS_INLINE Outcome multiply(Cpu *cpu, const Op *op, uint64_t second, Precision precision)
{
    uint64_t first = first_operand(cpu, op, precision);
    int exponent = 0;
    Wide product = product_of(first, second, &exponent);
    Outcome outcome = set_result(cpu, op, product ? first ^ second : 0, exponent, product >> 56, LONG);
    outcome.ticks =
        BY_MODEL(cpu, 0, significant_digits(first, second) * (precision == LONG ? TICKS(31.0) : TICKS(15.8)));
    return outcome;
}

ALWAYS_INLINE Outcome divide(Cpu *cpu, const Op *op, uint64_t second, Precision precision)
{
    uint64_t first = first_operand(cpu, op, precision);
    if (!(second & FRACTION))
        return RAISE(EXCEPTION_FLOATING_DIVIDE);
    if (!(first & FRACTION))
        return load(cpu, op, 0, precision);
    int exponent = characteristic(first) + BIAS;
    int below = characteristic(second);
    uint64_t dividend = normalize(first & FRACTION, 56, &exponent);
    uint64_t divisor = normalize(second & FRACTION, 56, &below);
    bool large = dividend >= divisor;
    uint64_t quotient = ((Wide)dividend << (large ? 52 : 56)) / divisor;
    return set_result(cpu, op, first ^ second, exponent - below + large, quotient, precision);
}

ALWAYS_INLINE Outcome halve(Cpu *cpu, const Op *op, uint64_t second, Precision precision)
{
    if (!(second & FRACTION))
        return load(cpu, op, 0, precision);
    int exponent = characteristic(second);
    uint64_t fraction = normalize((second & FRACTION) << 3, 60, &exponent) >> 4;
    return set_result(cpu, op, second, exponent, fraction, precision);
}

ALWAYS_INLINE Outcome load_complement(Cpu *cpu, const Op *op, uint64_t second, Precision precision)
{
    return load_and_test(cpu, op, second ^ SIGN, precision);
}

ALWAYS_INLINE Outcome load_positive(Cpu *cpu, const Op *op, uint64_t second, Precision precision)
{
    return load_and_test(cpu, op, second & ~SIGN, precision);
}

ALWAYS_INLINE Outcome load_negative(Cpu *cpu, const Op *op, uint64_t second, Precision precision)
{
    return load_and_test(cpu, op, second | SIGN, precision);
}

/* The second operand is longer than the result, so it is taken from its registers here. */
ALWAYS_INLINE Outcome load_rounded(Cpu *cpu, const Op *op, uint64_t unused, Precision precision)
{
    uint64_t number = cpu->fpr[op->r2];
    uint64_t fraction = (number & FRACTION) + (precision == SHORT ? REGISTER_BIT(0) : cpu->fpr[op->r2 + 1] >> 55 & 1);
    bool carry = fraction >> 56;
    return set_result(cpu, op, number, characteristic(number) + carry, carry ? fraction >> 4 : fraction, precision);
}

#define IN_REGISTERS(short_form, long_form, body)                                           \
    HANDLER(short_form)                                                                     \
    {                                                                                       \
        return proceed(cpu, op, budget, 1, body(cpu, op, cpu->fpr[op->r2] & SHORT, SHORT)); \
    }                                                                                       \
    HANDLER(long_form)                                                                      \
    {                                                                                       \
        return proceed(cpu, op, budget, 1, body(cpu, op, cpu->fpr[op->r2], LONG));          \
    }

#define IN_ALL_FORMS(short_form, long_form, body)                                \
    IN_REGISTERS(short_form##R, long_form##R, body)                              \
    static inline Outcome body##_short(Cpu *cpu, const Op *op, uint64_t operand) \
    {                                                                            \
        return body(cpu, op, operand << 32, SHORT);                              \
    }                                                                            \
    static inline Outcome body##_long(Cpu *cpu, const Op *op, uint64_t operand)  \
    {                                                                            \
        return body(cpu, op, operand, LONG);                                     \
    }                                                                            \
    ON_STORAGE(short_form, 4, body##_short)                                      \
    ON_STORAGE(long_form, 8, body##_long)

IN_ALL_FORMS(LE, LD, load)
IN_ALL_FORMS(AE, AD, add)
IN_ALL_FORMS(SE, SD, subtract)
IN_ALL_FORMS(AU, AW, add_unnormalized)
IN_ALL_FORMS(SU, SW, subtract_unnormalized)
IN_ALL_FORMS(CE, CD, compare)
IN_ALL_FORMS(ME, MD, multiply)
IN_ALL_FORMS(DE, DD, divide)
IN_REGISTERS(HER, HDR, halve)
IN_REGISTERS(LTER, LTDR, load_and_test)
IN_REGISTERS(LCER, LCDR, load_complement)
IN_REGISTERS(LPER, LPDR, load_positive)
IN_REGISTERS(LNER, LNDR, load_negative)
IN_REGISTERS(LRER, LRDR, load_rounded)
STORING(STE, 4, cpu->fpr[op->r1] >> 32)
STORING(STD, 8, cpu->fpr[op->r1])

/* Extended precision: 28 digits in a pair of registers. */
typedef struct {
    uint64_t sign;
    int exponent;
    Wide fraction;
} Extended;

static Extended get_extended(const Cpu *cpu, unsigned pair)
{
    uint64_t high = cpu->fpr[pair];
    return (Extended){high & SIGN, characteristic(high),
                      (Wide)(high & FRACTION) << 56 | (cpu->fpr[pair + 1] & FRACTION)};
}

static Outcome set_extended_zero(Cpu *cpu, const Op *op)
{
    cpu->fpr[op->r1] = cpu->fpr[op->r1 + 1] = 0;
    return DONE;
}

/* The low half has the same sign, and a characteristic 14 less. */
static Outcome set_extended(Cpu *cpu, const Op *op, Extended result)
{
    bool vanishes = false;
    Exception exception = judge_range(cpu, result.exponent, &vanishes);
    if (vanishes)
        return set_extended_zero(cpu, op);
    cpu->fpr[op->r1] = compose(result.sign, result.exponent, result.fraction >> 56);
    cpu->fpr[op->r1 + 1] = compose(result.sign, result.exponent - 14, result.fraction & FRACTION);
    return RAISE(exception);
}

static Extended normalize_extended(Extended number, int bits)
{
    for (; number.fraction && !(number.fraction >> (bits - 4)); number.exponent--)
        number.fraction <<= 4;
    return number;
}

static Outcome add_extended(Cpu *cpu, const Op *op, uint64_t inversion)
{
    Extended terms[] = {get_extended(cpu, op->r1), get_extended(cpu, op->r2)};
    terms[1].sign ^= inversion;
    Extended sum = {.exponent = MAX(terms[0].exponent, terms[1].exponent)};
    for (int i = 0; i < 2; i++) {
        int shift = 4 * (sum.exponent - terms[i].exponent);
        Wide fraction = shift < 128 ? terms[i].fraction << 4 >> shift : 0;
        sum.fraction += terms[i].sign ? -fraction : fraction;
    }
    if (!sum.fraction) {
        cpu->cc = 0;
        if (!(cpu->program_mask & MASK_SIGNIFICANCE))
            return set_extended_zero(cpu, op);
        set_extended(cpu, op, sum);
        return RAISE(EXCEPTION_SIGNIFICANCE);
    }
    /* The sum has room for a carry above and the guard digit below. */
    sum.sign = sum.fraction >> 64 & SIGN;
    sum = normalize_extended((Extended){sum.sign, sum.exponent + 1, sum.sign ? -sum.fraction : sum.fraction}, 120);
    sum.fraction >>= 8;
    Outcome outcome = set_extended(cpu, op, sum);
    cpu->cc = condition_of(cpu->fpr[op->r1]);
    return outcome;
}

static Outcome multiply_to_extended(Cpu *cpu, const Op *op, uint64_t second)
{
    uint64_t first = cpu->fpr[op->r1];
    Extended product = {.sign = (first ^ second) & SIGN};
    product.fraction = product_of(first, second, &product.exponent);
    Outcome outcome = product.fraction ? set_extended(cpu, op, product) : set_extended_zero(cpu, op);
    outcome.ticks = BY_MODEL(cpu, __builtin_popcountll(second & FRACTION) * TICKS(6.78),
                             significant_digits(first, second) * TICKS(31.0));
    return outcome;
}

static Outcome multiply_extended(Cpu *cpu, const Op *op, uint64_t unused)
{
    Extended first = normalize_extended(get_extended(cpu, op->r1), 112);
    Extended second = normalize_extended(get_extended(cpu, op->r2), 112);
    if (!first.fraction || !second.fraction)
        return set_extended_zero(cpu, op);
    uint64_t a[] = {first.fraction >> 56, first.fraction & FRACTION};
    uint64_t b[] = {second.fraction >> 56, second.fraction & FRACTION};
    Wide middle = (Wide)a[0] * b[1] + (Wide)a[1] * b[0] + ((Wide)a[1] * b[1] >> 56);
    Extended product = {first.sign ^ second.sign, first.exponent + second.exponent - BIAS,
                        ((Wide)a[0] * b[0] << 4) + (middle >> 52)};
    product = normalize_extended(product, 116);
    product.fraction >>= 4;
    Outcome outcome = set_extended(cpu, op, product);
    int digits =
        a[1] && b[1] ? 14 + significant_digits(a[1], b[1]) : significant_digits(a[1] ? 1 : a[0], b[1] ? 1 : b[0]);
    outcome.ticks =
        BY_MODEL(cpu, (__builtin_popcountll(b[0]) + __builtin_popcountll(b[1])) * TICKS(13.56), digits * TICKS(53.7));
    return outcome;
}

ON_VALUE(AXR, 1, add_extended, 0)
ON_VALUE(SXR, 1, add_extended, SIGN)
ON_VALUE(MXR, 1, multiply_extended, 0)
ON_VALUE(MXDR, 1, multiply_to_extended, cpu->fpr[op->r2])
ON_STORAGE(MXD, 8, multiply_to_extended)
