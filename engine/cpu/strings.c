/* Storage-to-storage moves, compares and translations. Each gives the result of working a byte at a time from the
 * left, which programs rely on when operands overlap. */
#include "cpu/execute.h"

enum { TABLE_SIZE = 256 };

/* Both operands of an instruction that stores into its first. Nothing is recorded until both are known to be there. */
ALWAYS_INLINE void get_operands(Cpu *cpu, const Op *op, Span *to, Span *from)
{
    *from = span(cpu, second_address(cpu, op), op->r1 + 1, ACCESS_FETCH);
    *to = span(cpu, first_address(cpu, op), op->r1 + 1, ACCESS_STORE);
}

/* No byte is stored before it has been fetched, so any order of work gives the same result. */
ALWAYS_INLINE bool independent(const uint8_t *to, const uint8_t *from, unsigned length)
{
    return (uintptr_t)to - (uintptr_t)from - 1 >= length - 1;
}

typedef uint64_t (*Combiner)(uint64_t first, uint64_t second);

/* Gives whether any bit of the result is one. */
ALWAYS_INLINE bool combine(Span to, Span from, unsigned length, Combiner combiner)
{
    unsigned i = 0;
    uint64_t any = 0;
    if (!to.gap && !from.gap && independent(to.bytes, from.bytes, 8)) {
        for (; i + 8 <= length; i += 8) {
            uint64_t result = combiner(load_le64(to.bytes + i), load_le64(from.bytes + i));
            store_le64(to.bytes + i, result);
            any |= result;
        }
    }
    for (; i < length; i++)
        any |= *span_at(to, i) = combiner(*span_at(to, i), *span_at(from, i));
    return any != 0;
}

static inline uint64_t second_bits(uint64_t first, uint64_t second)
{
    return second;
}

/* Two pieces of this width, from the two ends: both are fetched before either is stored. */
#define MOVE_ENDS(width)                              \
    do {                                              \
        uint8_t head[width], tail[width];             \
        memcpy(head, from, width);                    \
        memcpy(tail, from + length - (width), width); \
        memcpy(to, head, width);                      \
        memcpy(to + length - (width), tail, width);   \
    } while (0)

ALWAYS_INLINE void move_short(uint8_t *to, const uint8_t *from, unsigned length)
{
    if (length >= 16)
        MOVE_ENDS(16);
    else if (length >= 8)
        MOVE_ENDS(8);
    else if (length >= 4)
        MOVE_ENDS(4);
    else if (length >= 2)
        MOVE_ENDS(2);
    else
        *to = *from;
}

static Outcome move(Cpu *cpu, const Op *op)
{
    Span to, from;
    get_operands(cpu, op, &to, &from);
    unsigned length = op->r1 + 1;
    bool whole = !to.gap && !from.gap;
    if (whole && independent(to.bytes, from.bytes, length))
        memmove(to.bytes, from.bytes, length);
    else if (whole && to.bytes == from.bytes + 1)
        memset(to.bytes, *from.bytes, length);
    else
        combine(to, from, length, second_bits);
    return DONE;
}

static APART Budget move_generally(Cpu *cpu, Op *op, Budget budget)
{
    return run_general(cpu, op, budget, 3, move);
}

HANDLER(MVC)
{
    unsigned length = op->r1 + 1;
    uint8_t *to = NULL;
    uint8_t *from = NULL;
    if (length > 32 || !direct(cpu, second_address(cpu, op), length, ACCESS_FETCH, &from) ||
        !direct(cpu, first_address(cpu, op), length, ACCESS_STORE, &to) || !independent(to, from, length))
        return move_generally(cpu, op, budget);
    move_short(to, from, length);
    return proceed(cpu, op, budget, 3, DONE);
}

#define NUMERICS UINT64_C(0x0F0F0F0F0F0F0F0F)

#define COMBINING(mnemonic, name, sets_condition, result)               \
    static inline uint64_t name##_bits(uint64_t first, uint64_t second) \
    {                                                                   \
        return result;                                                  \
    }                                                                   \
    static inline Outcome name##_strings(Cpu *cpu, const Op *op)        \
    {                                                                   \
        Span to, from;                                                  \
        get_operands(cpu, op, &to, &from);                              \
        bool any = combine(to, from, op->r1 + 1, name##_bits);          \
        cpu->cc = (sets_condition) ? any : cpu->cc;                     \
        return DONE;                                                    \
    }                                                                   \
    GENERAL(mnemonic, 3, name##_strings)

/* clang-format off */
COMBINING(NC, and, true, first & second)
COMBINING(OC, or, true, first | second)
COMBINING(XC, exclusive_or, true, first ^ second)
COMBINING(MVN, numeric, false, (first & ~NUMERICS) | (second & NUMERICS))
COMBINING(MVZ, zone, false, (first & NUMERICS) | (second & ~NUMERICS))
/* clang-format on */

/* The second address is that of the operand's last byte. */
static Outcome move_inverse(Cpu *cpu, const Op *op)
{
    unsigned length = op->r1 + 1;
    Span from = span(cpu, (second_address(cpu, op) - op->r1) & ADDRESS_MASK, length, ACCESS_FETCH);
    Span to = span(cpu, first_address(cpu, op), length, ACCESS_STORE);
    for (unsigned i = 0; i < length; i++)
        *span_at(to, i) = *span_at(from, length - 1 - i);
    return DONE;
}

GENERAL(MVCIN, 3, move_inverse)

/* How many bytes agree from the left. It may read, and ignore, up to seven beyond them. */
ALWAYS_INLINE unsigned equal_bytes(const uint8_t *first, const uint8_t *second, unsigned length)
{
    for (unsigned i = 0; i < length; i += 8) {
        uint64_t difference = load_le64(first + i) ^ load_le64(second + i);
        if (difference)
            return MIN(i + __builtin_ctzll(difference) / 8, length);
    }
    return length;
}

ALWAYS_INLINE Outcome conclude_comparison(Cpu *cpu, Span first, Span second, unsigned equal, unsigned length)
{
    bool same = equal == length;
    cpu->cc = same ? 0 : 1 + (*span_at(first, equal) > *span_at(second, equal));
    return DONE_IN(comparison_time(cpu->model, (int)equal, same));
}

static Outcome compare(Cpu *cpu, const Op *op)
{
    unsigned length = op->r1 + 1;
    Span first = span(cpu, first_address(cpu, op), length, ACCESS_FETCH);
    Span second = span(cpu, second_address(cpu, op), length, ACCESS_FETCH);
    unsigned equal = 0;
    while (equal < length && *span_at(first, equal) == *span_at(second, equal))
        equal++;
    return conclude_comparison(cpu, first, second, equal, length);
}

static APART Budget compare_generally(Cpu *cpu, Op *op, Budget budget)
{
    return run_general(cpu, op, budget, 3, compare);
}

HANDLER(CLC)
{
    unsigned length = op->r1 + 1;
    Span first = {.split = length};
    Span second = {.split = length};
    if (!direct(cpu, first_address(cpu, op), length, ACCESS_FETCH, &first.bytes) ||
        !direct(cpu, second_address(cpu, op), length, ACCESS_FETCH, &second.bytes))
        return compare_generally(cpu, op, budget);
    unsigned equal = equal_bytes(first.bytes, second.bytes, length);
    return proceed(cpu, op, budget, 3, conclude_comparison(cpu, first, second, equal, length));
}

/* Only the part of the table that the arguments select need be there. */
static void translate_by_part(Cpu *cpu, const Op *op)
{
    unsigned length = op->r1 + 1;
    cpu_probe(cpu, first_address(cpu, op), length, ACCESS_STORE);
    Span text = span(cpu, first_address(cpu, op), length, ACCESS_FETCH);
    unsigned lowest = UINT8_MAX;
    unsigned highest = 0;
    for (unsigned i = 0; i < length; i++) {
        lowest = MIN(lowest, *span_at(text, i));
        highest = MAX(highest, *span_at(text, i));
    }
    Span table = span(cpu, (second_address(cpu, op) + lowest) & ADDRESS_MASK, highest - lowest + 1, ACCESS_FETCH);
    text = span(cpu, first_address(cpu, op), length, ACCESS_STORE);
    for (unsigned i = 0; i < length; i++)
        *span_at(text, i) = *span_at(table, *span_at(text, i) - lowest);
}

static Outcome translate(Cpu *cpu, const Op *op)
{
    int length = op->r1 + 1;
    uint8_t *text = NULL;
    uint8_t *table = NULL;
    if (direct(cpu, first_address(cpu, op), length, ACCESS_STORE, &text) &&
        direct(cpu, second_address(cpu, op), TABLE_SIZE, ACCESS_FETCH, &table))
        for (int i = 0; i < length; i++)
            text[i] = table[text[i]];
    else
        translate_by_part(cpu, op);
    return DONE_IN(cpu->translating *
                   BY_MODEL(cpu, TICKS(2.40) + length * TICKS(6.29), TICKS(8.70) + length * TICKS(3.38)));
}

static Outcome translate_and_test(Cpu *cpu, const Op *op)
{
    uint32_t address = first_address(cpu, op);
    uint32_t table_address = second_address(cpu, op);
    int length = op->r1 + 1;
    int passed = 0;
    uint8_t *text = NULL;
    uint8_t *table = NULL;
    uint8_t function = 0;
    if (direct(cpu, address, length, ACCESS_FETCH, &text) &&
        direct(cpu, table_address, TABLE_SIZE, ACCESS_FETCH, &table))
        while (passed < length && !(function = table[text[passed]]))
            passed++;
    else
        while (passed < length && !(function = fetch_byte(cpu, table_address + fetch_byte(cpu, address + passed))))
            passed++;

    cpu->cc = !function ? 0 : passed == length - 1 ? 2 : 1;
    if (function) {
        cpu->gpr[1] = (cpu->gpr[1] & ~ADDRESS_MASK) | ((address + passed) & ADDRESS_MASK);
        cpu->gpr[2] = (cpu->gpr[2] & ~0xFFU) | function;
        note_altered(cpu, 1);
        note_altered(cpu, 2);
    }
    return DONE_IN(passed * BY_MODEL(cpu, TICKS(7.69), TICKS(5.31)) +
                   (function != 0) * BY_MODEL(cpu, TICKS(12.66), TICKS(13.51)));
}

GENERAL(TR, 3, translate)
GENERAL(TRT, 3, translate_and_test)

/* MOVE LONG and COMPARE LOGICAL LONG work up to the next edge of a block, leave the registers showing how far they
 * have come, and are then run again. So an interruption or a page fault can come between any two such units. */
typedef struct {
    uint32_t address, length;
} LongOperand;

static LongOperand get_long_operand(const Cpu *cpu, unsigned pair)
{
    return (LongOperand){cpu->gpr[pair] & ADDRESS_MASK, cpu->gpr[pair + 1] & ADDRESS_MASK};
}

static void advance(Cpu *cpu, unsigned pair, LongOperand operand, uint32_t done)
{
    done = MIN(done, operand.length);
    cpu->gpr[pair] = (operand.address + done) & ADDRESS_MASK;
    cpu->gpr[pair + 1] = (cpu->gpr[pair + 1] & ~ADDRESS_MASK) | (operand.length - done);
}

/* An operand that has run out sets no limit. */
static uint32_t unit_length(LongOperand first, LongOperand second)
{
    uint32_t length = BLOCK_SIZE;
    for (int i = 0; i < 2; i++) {
        LongOperand operand = i ? second : first;
        if (operand.length)
            length = MIN(MIN(length, operand.length), BLOCK_SIZE - (operand.address & BLOCK_MASK));
    }
    return length;
}

static Budget end_unit(Cpu *cpu, Op *op, int ticks, bool finished)
{
    if (finished)
        return proceed(cpu, op, cpu->budget, 1, DONE_IN(ticks));
    return jump(cpu, (next_address(cpu, op) - op->length) & ADDRESS_MASK, cpu->budget - (Budget)ticks * BUDGET_TICK);
}

HANDLER(MVCL)
{
    prepare_for_faults(cpu, op, budget);
    LongOperand to = get_long_operand(cpu, op->r1);
    LongOperand from = get_long_operand(cpu, op->r2);
    uint32_t distance = (to.address - from.address) & ADDRESS_MASK;
    bool destructive = distance && distance < MIN(to.length, from.length);
    int length = destructive || !to.length ? 0 : (int)unit_length(to, from);
    if (length) {
        const uint8_t *source = from.length ? span(cpu, from.address, length, ACCESS_FETCH).bytes : NULL;
        uint8_t *target = span(cpu, to.address, length, ACCESS_STORE).bytes;
        if (source)
            memmove(target, source, length);
        else
            memset(target, (int)(cpu->gpr[op->r2 + 1] >> 24), length);
    }
    advance(cpu, op->r1, to, length);
    advance(cpu, op->r2, from, length);
    cpu->cc = destructive ? 3 : ORDER_CONDITION(to.length, from.length);
    int rate =
        from.length ? BY_MODEL(cpu, TICKS(3.61), TICKS(391.07 / 256)) : BY_MODEL(cpu, TICKS(1.81), TICKS(251.0 / 256));
    return end_unit(cpu, op, length * rate, destructive || (uint32_t)length == to.length);
}

HANDLER(CLCL)
{
    prepare_for_faults(cpu, op, budget);
    LongOperand first = get_long_operand(cpu, op->r1);
    LongOperand second = get_long_operand(cpu, op->r2);
    uint32_t longer = MAX(first.length, second.length);
    unsigned length = longer ? unit_length(first, second) : 0;
    const uint8_t *left = first.length ? span(cpu, first.address, length, ACCESS_FETCH).bytes : NULL;
    const uint8_t *right = second.length ? span(cpu, second.address, length, ACCESS_FETCH).bytes : NULL;
    uint8_t pad = cpu->gpr[op->r2 + 1] >> 24;

    unsigned equal = left && right ? equal_bytes(left, right, length) : 0;
    int order = 0;
    while (equal < length && (order = (left ? left[equal] : pad) - (right ? right[equal] : pad)) == 0)
        equal++;
    advance(cpu, op->r1, first, equal);
    advance(cpu, op->r2, second, equal);
    cpu->cc = sign_condition(order);
    int rate = BY_MODEL(cpu, left && right ? TICKS(4.97) : TICKS(3.16), TICKS(626.08 / 256));
    return end_unit(cpu, op, (int)equal * rate, order || equal == longer);
}
