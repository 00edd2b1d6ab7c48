/* Between the packed and zoned formats, and editing. The first three work a byte at a time from the right, which
 * programs rely on when operands overlap. */
#include "cpu/execute.h"

enum { ZONE = 0xF0, DIGIT_SELECTOR = 0x20, SIGNIFICANCE_STARTER = 0x21, FIELD_SEPARATOR = 0x22, LONGEST_PATTERN = 256 };

/* An operand being worked through from its right-hand end. */
typedef struct {
    Span operand;
    unsigned left;
} Cursor;

ALWAYS_INLINE void get_cursors(Cpu *cpu, const Op *op, Cursor *to, Cursor *from)
{
    *from = (Cursor){span(cpu, second_address(cpu, op), op->r2 + 1, ACCESS_FETCH), op->r2 + 1};
    *to = (Cursor){span(cpu, first_address(cpu, op), op->r1 + 1, ACCESS_STORE), op->r1 + 1};
}

/* An operand is extended with zeros. */
ALWAYS_INLINE uint8_t take(Cursor *from)
{
    return from->left ? *span_at(from->operand, --from->left) : 0;
}

ALWAYS_INLINE void put(Cursor *to, uint8_t byte)
{
    if (to->left)
        *span_at(to->operand, --to->left) = byte;
}

ALWAYS_INLINE uint8_t swap_halves(uint8_t byte)
{
    return byte << 4 | byte >> 4;
}

static inline Outcome pack(Cpu *cpu, const Op *op)
{
    Cursor to, from;
    get_cursors(cpu, op, &to, &from);
    put(&to, swap_halves(take(&from)));
    while (to.left) {
        uint8_t right = take(&from) & 15;
        put(&to, take(&from) << 4 | right);
    }
    return DONE;
}

static inline Outcome unpack(Cpu *cpu, const Op *op)
{
    Cursor to, from;
    get_cursors(cpu, op, &to, &from);
    put(&to, swap_halves(take(&from)));
    while (to.left) {
        uint8_t digits = take(&from);
        put(&to, ZONE | digits);
        put(&to, ZONE | digits >> 4);
    }
    return DONE;
}

static inline Outcome move_with_offset(Cpu *cpu, const Op *op)
{
    Cursor to, from;
    get_cursors(cpu, op, &to, &from);
    for (uint8_t carried = *span_at(to.operand, op->r1) & 15; to.left;) {
        uint8_t digits = take(&from);
        put(&to, digits << 4 | carried);
        carried = digits >> 4;
    }
    return DONE;
}

GENERAL(PACK, 3, pack)
GENERAL(UNPK, 3, unpack)
GENERAL(MVO, 3, move_with_offset)

typedef struct {
    uint32_t source;
    int waiting; /* the right-hand digit of the last source byte, or -1 */
    uint8_t fill;
    bool significant, nonzero, bad_digit;
    int mark; /* where the last field's first significant digit went, or -1 */
    int digits, separators, signs, marks;
} Editor;

ALWAYS_INLINE uint8_t edit_digit(Cpu *cpu, Editor *editor, uint8_t pattern, int place)
{
    int digit = editor->waiting;
    int sign = 0;
    editor->waiting = -1;
    if (digit < 0) {
        uint8_t byte = fetch_byte(cpu, editor->source++);
        digit = byte >> 4;
        editor->bad_digit = digit > 9;
        if ((byte & 15) > 9)
            sign = byte & 15;
        else
            editor->waiting = byte & 15;
    }
    if (digit && !editor->significant) {
        editor->mark = place;
        editor->marks++;
    }
    uint8_t result = digit || editor->significant ? ZONE | digit : editor->fill;
    editor->nonzero |= digit != 0;
    editor->significant |= digit != 0 || pattern == SIGNIFICANCE_STARTER;
    editor->significant &= sign == 0 || sign == 0xB || sign == 0xD;
    editor->digits++;
    editor->signs += sign != 0;
    return result;
}

static int editing_time(const Cpu *cpu, const Editor *editor, int length, bool marking)
{
    /* The fixed part, then for each digit, separator, sign, message character and mark; with translation off and on. */
    static const int times[2][2][6] = {
        {{0, TICKS(9.95), TICKS(8.14), TICKS(3.62), TICKS(6.33), TICKS(5.88)},
         {TICKS(7.70), TICKS(13.57), TICKS(11.31), TICKS(3.62), TICKS(9.50), TICKS(6.33)}},
        {{0, TICKS(16.40), TICKS(9.65), TICKS(2.92), TICKS(7.24), TICKS(14.96)},
         {TICKS(6.73), TICKS(23.70), TICKS(13.47), TICKS(4.63), TICKS(11.06), TICKS(14.96)}},
    };
    const int *time = times[cpu->model][cpu->translating];
    return time[0] + time[1] * editor->digits + time[2] * editor->separators + time[3] * editor->signs +
           time[4] * (length - editor->digits - editor->separators) + time[5] * editor->marks * marking;
}

/* The result is built apart, so that a page fault on the source leaves the pattern whole. */
static Outcome edit_field(Cpu *cpu, const Op *op, bool marking)
{
    uint32_t address = first_address(cpu, op);
    int length = op->r1 + 1;
    uint8_t *unused = NULL;
    if (!direct(cpu, address, length, ACCESS_STORE, &unused))
        cpu_probe(cpu, address, length, ACCESS_STORE);
    Span pattern = span(cpu, address, length, ACCESS_FETCH);
    Editor editor = {.source = second_address(cpu, op), .waiting = -1, .fill = *pattern.bytes, .mark = -1};
    uint8_t result[LONGEST_PATTERN];
    for (int i = 0; i < length; i++) {
        uint8_t character = *span_at(pattern, i);
        if (character == DIGIT_SELECTOR || character == SIGNIFICANCE_STARTER) {
            result[i] = edit_digit(cpu, &editor, character, i);
        } else {
            if (character == FIELD_SEPARATOR) {
                editor.significant = editor.nonzero = false;
                editor.separators++;
            }
            result[i] = editor.significant ? character : editor.fill;
        }
        if (UNLIKELY(editor.bad_digit)) {
            if (i > 0)
                cpu_write(cpu, address, result, i);
            cpu_fault(cpu, EXCEPTION_DATA);
        }
    }
    cpu_write(cpu, address, result, length);
    cpu->cc = editor.nonzero ? 2 - editor.significant : 0;
    if (marking && editor.mark >= 0) {
        cpu->gpr[1] = (cpu->gpr[1] & ~ADDRESS_MASK) | ((address + editor.mark) & ADDRESS_MASK);
        note_altered(cpu, 1);
    }
    return DONE_IN(editing_time(cpu, &editor, length, marking));
}

static Outcome edit(Cpu *cpu, const Op *op)
{
    return edit_field(cpu, op, false);
}

static Outcome edit_and_mark(Cpu *cpu, const Op *op)
{
    return edit_field(cpu, op, true);
}

GENERAL(ED, 3, edit)
GENERAL(EDMK, 3, edit_and_mark)
