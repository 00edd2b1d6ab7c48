/* The 1401 feature's instructions that work on fields: BIFLAG, ANUM, COMP, MCPU and MIO (Figure 54). */
#include "cpu/feature_1401_private.h"

enum {
    BCD_SUBSTITUTE_BLANK = 0x10,
    BCD_RECORD_MARK = 0x1A,
    BCD_WORD_SEPARATOR = 0x1D,
    BCD_GROUP_MARK = 0x3F,
    END_OF_RECORD = WORD_MARK | BCD_GROUP_MARK,
};

/* By the d-characters that test them: / S T U Z. */
enum { UNEQUAL = 0x11, EQUAL = 0x12, LOW = 0x13, HIGH = 0x14, OVERFLOW = 0x19, INDICATOR_ON = 0x01 };

typedef struct {
    Emulation emulation;
    uint32_t a, b;
    bool a_ended;
} Fields;

static bool fields_held(Fields *fields)
{
    Emulation *emulation = &fields->emulation;
    return (core_holds(emulation, fields->b) && (fields->a_ended || core_holds(emulation, fields->a))) ||
           emulation_stop(emulation, emulation->cycles ? CAUSE_WRAP : CAUSE_ADDRESS);
}

/* Beyond its word mark the A-field supplies zeros. */
static uint8_t next_a(Fields *fields)
{
    if (fields->a_ended)
        return BCD_ZERO;
    uint8_t position = core_fetch(&fields->emulation, fields->a--);
    fields->a_ended = position & WORD_MARK;
    return position;
}

static void set_indicator(const Emulation *emulation, unsigned indicator, bool on)
{
    uint8_t others = region_fetch(emulation, REGION_INDICATORS + indicator, 1) & ~INDICATOR_ON;
    region_store(emulation, REGION_INDICATORS + indicator, 1, others | on);
}

static bool is_minus(uint8_t position)
{
    return (position & ZONE) == B_BIT;
}

/* A true add leaves the sign alone and drops the inner zones. The highest position adds its zones, and the carry. */
static void add_true(Fields *fields)
{
    Emulation *emulation = &fields->emulation;
    unsigned carry = 0;
    bool last = false;
    for (bool units = true; !last && fields_held(fields); units = false) {
        uint8_t a = next_a(fields);
        uint8_t b = core_fetch(emulation, fields->b);
        unsigned sum = bcd_value(a) + bcd_value(b) + carry;
        carry = sum / 10;
        last = b & WORD_MARK;
        uint8_t zone = units ? b & ZONE : last ? (a & ZONE) + (b & ZONE) + carry * A_BIT : 0;
        core_store(emulation, fields->b--, CHARACTER, zone | bcd_digit(sum % 10));
        if (last && carry && !units)
            set_indicator(emulation, OVERFLOW, true);
    }
}

static void recomplement(Emulation *emulation, uint32_t units, uint32_t highest)
{
    unsigned carry = 1;
    core_store(emulation, units, A_BIT, ~core_fetch(emulation, units));
    for (uint32_t position = units + 1; position-- > highest;) {
        unsigned sum = 9 - bcd_value(core_fetch(emulation, position)) + carry;
        carry = sum / 10;
        core_store(emulation, position, NUMERIC, bcd_digit(sum % 10));
    }
}

/* A complement add gives the sign its standard form, and reverses it if the A-field was the greater. */
static void add_complement(Fields *fields)
{
    Emulation *emulation = &fields->emulation;
    uint32_t units = fields->b;
    unsigned carry = 1;
    for (uint8_t b = 0; !(b & WORD_MARK);) {
        if (!fields_held(fields))
            return;
        uint8_t a = next_a(fields);
        b = core_fetch(emulation, fields->b);
        unsigned sum = 9 - bcd_value(a) + bcd_value(b) + carry;
        carry = sum / 10;
        uint8_t zone = fields->b != units ? 0 : is_minus(b) ? B_BIT : ZONE;
        core_store(emulation, fields->b--, CHARACTER, zone | bcd_digit(sum % 10));
    }
    if (!carry)
        recomplement(emulation, units, fields->b + 1);
}

/* The digits bypass the adder, so a blank stays blank. */
static void zero_and_add(Fields *fields, bool minus)
{
    uint8_t zone = minus ? B_BIT : ZONE;
    for (uint8_t b = 0; !(b & WORD_MARK) && fields_held(fields); zone = 0) {
        uint8_t a = next_a(fields);
        b = core_fetch(&fields->emulation, fields->b);
        core_store(&fields->emulation, fields->b--, CHARACTER, zone | (a & NUMERIC));
    }
}

static void modify_address(Fields *fields)
{
    Emulation *emulation = &fields->emulation;
    if (!core_holds(emulation, fields->a - 2) || !core_holds(emulation, fields->b - 2)) {
        emulation_stop(emulation, CAUSE_WRAP);
        return;
    }
    unsigned a = core_fetch_address(emulation, fields->a);
    unsigned b = core_fetch_address(emulation, fields->b);
    core_store_address(emulation, fields->b, (a + b) % LARGEST_1401, NUMERIC);
    fields->a -= ADDRESS_LENGTH;
    /* A carry into the four thousands takes the B-register back towards the units position. */
    fields->b -= a % 4000 + b % 4000 >= 4000 ? 1 : ADDRESS_LENGTH;
}

static void add_numeric(Fields *fields, uint32_t operand)
{
    enum { SUBTRACT = 2, ZERO_FIRST = 4, MODIFY_ADDRESS = 8 };
    Emulation *emulation = &fields->emulation;
    uint8_t control = fetch_byte(emulation->cpu, operand);
    if (control & MODIFY_ADDRESS) {
        modify_address(fields);
        return;
    }
    bool minus = is_minus(core_fetch(emulation, fields->a)) != !!(control & SUBTRACT);
    if (control & ZERO_FIRST)
        zero_and_add(fields, minus);
    else if (minus == is_minus(core_fetch(emulation, fields->b)))
        add_true(fields);
    else
        add_complement(fields);
}

/* A chained compare carries on from the last one's result. A B-field longer than the A-field is high. */
static void compare(Fields *fields, uint32_t table)
{
    Emulation *emulation = &fields->emulation;
    unsigned result = region_fetch(emulation, REGION_LENGTH, 1) == 1 ? 0 : EQUAL;
    for (uint8_t a = 0, b = 0; !((a | b) & WORD_MARK);) {
        if (!fields_held(fields))
            return;
        a = core_fetch(emulation, fields->a--);
        b = core_fetch(emulation, fields->b--);
        if (a & ~b & WORD_MARK)
            result = HIGH;
        else if ((a ^ b) & CHARACTER)
            result = fetch_byte(emulation->cpu, table + (b & CHARACTER)) >
                             fetch_byte(emulation->cpu, table + (a & CHARACTER))
                         ? HIGH
                         : LOW;
    }
    for (unsigned indicator = UNEQUAL; result && indicator <= HIGH; indicator++)
        set_indicator(emulation, indicator, indicator == UNEQUAL ? result != EQUAL : indicator == result);
}

/* MCPU's control byte. */
enum {
    RIGHTWARD = 0x80,
    MOVE_WORD_MARK = 0x40,
    MOVE_ZONE = 0x20,
    MOVE_NUMERIC = 0x10,
    FIRST_STOP = 0x08,
    SECOND_STOP = 0x04
};

static bool move_ends(uint8_t control, uint8_t a, uint8_t b)
{
    bool first = control & RIGHTWARD ? a == END_OF_RECORD : b & WORD_MARK;
    bool second = control & RIGHTWARD ? (a & CHARACTER) == BCD_RECORD_MARK : a & WORD_MARK;
    return !(control & (FIRST_STOP | SECOND_STOP)) || (control & FIRST_STOP && first) ||
           (control & SECOND_STOP && second);
}

static void move_data(Fields *fields, uint32_t operand)
{
    Emulation *emulation = &fields->emulation;
    uint8_t control = fetch_byte(emulation->cpu, operand);
    uint8_t mask = (control & MOVE_WORD_MARK ? WORD_MARK : 0) | (control & MOVE_ZONE ? ZONE : 0) |
                   (control & MOVE_NUMERIC ? NUMERIC : 0);
    int step = control & RIGHTWARD ? 1 : -1;
    for (bool ended = false; !ended && fields_held(fields); fields->a += step, fields->b += step) {
        uint8_t a = core_fetch(emulation, fields->a);
        ended = move_ends(control, a, core_fetch(emulation, fields->b));
        core_store(emulation, fields->b, mask, a);
    }
}

static Emulation begin(Cpu *cpu, Op *op, Budget budget, uint32_t region)
{
    prepare_for_faults(cpu, op, budget);
    return emulation_begin(cpu, region, REGION_1401_LENGTH, LARGEST_1401);
}

static void set_register(Cpu *cpu, unsigned number, uint32_t value)
{
    cpu->gpr[number] = value;
    note_altered(cpu, number);
}

static Budget run_on_fields(Cpu *cpu, Op *op, Budget budget, void (*body)(Fields *fields, uint32_t operand))
{
    Fields fields = {begin(cpu, op, budget, cpu->gpr[REGISTER_REGION]), cpu->gpr[op->r2], cpu->gpr[op->r1]};
    if (fields_held(&fields))
        body(&fields, second_address(cpu, op));
    set_register(cpu, op->r2, fields.a);
    set_register(cpu, op->r1, fields.b);
    return emulation_end(&fields.emulation, op);
}

HANDLER(BIFLAG)
{
    Fields fields = {begin(cpu, op, budget, second_address(cpu, op)), cpu->gpr[op->r2], cpu->gpr[op->r1]};
    fields_held(&fields);
    return emulation_end(&fields.emulation, op);
}

HANDLER(ANUM)
{
    return run_on_fields(cpu, op, budget, add_numeric);
}

HANDLER(COMP)
{
    return run_on_fields(cpu, op, budget, compare);
}

HANDLER(MCPU)
{
    return run_on_fields(cpu, op, budget, move_data);
}

/* MIO's control byte, and its condition codes. */
enum { LOAD_MODE = 0x20, COUNTED = 0x10, EVEN_PARITY = 0x08, INPUT = 0x04 };
enum { ENDED_BY_COUNT, ENDED_BY_GROUP_MARK, INVALID_CHARACTER = 3 };

typedef struct {
    Emulation emulation;
    uint32_t field, buffer, count, table;
    uint8_t control;
} Transfer;

/* The 1401 steps past a group mark with a word mark, and stops. */
static bool meets_end_of_record(Transfer *transfer)
{
    bool met = !(transfer->control & COUNTED) && core_fetch(&transfer->emulation, transfer->field) == END_OF_RECORD;
    transfer->field += met;
    return met;
}

static bool field_held(Transfer *transfer)
{
    return core_holds(&transfer->emulation, transfer->field) || emulation_stop(&transfer->emulation, CAUSE_WRAP);
}

static void put_character(Transfer *transfer, uint8_t character)
{
    Cpu *cpu = transfer->emulation.cpu;
    if (character == BCD_BLANK && transfer->control & EVEN_PARITY)
        character = BCD_SUBSTITUTE_BLANK;
    *span(cpu, transfer->buffer++ & ADDRESS_MASK, 1, ACCESS_STORE).bytes = fetch_byte(cpu, transfer->table + character);
    transfer->count--;
}

static int move_out(Transfer *transfer)
{
    while (transfer->count > 0 && field_held(transfer)) {
        if (meets_end_of_record(transfer))
            return ENDED_BY_GROUP_MARK;
        uint8_t position = core_fetch(&transfer->emulation, transfer->field++);
        if (transfer->control & LOAD_MODE && position & WORD_MARK && transfer->count > 1)
            put_character(transfer, BCD_WORD_SEPARATOR);
        put_character(transfer, position & CHARACTER);
    }
    return ENDED_BY_COUNT;
}

/* A record that ends before the field does is followed by a group mark. */
static int move_in(Transfer *transfer)
{
    Emulation *emulation = &transfer->emulation;
    uint8_t mask = transfer->control & LOAD_MODE ? WORD_MARK | CHARACTER : CHARACTER;
    for (uint8_t mark = 0; transfer->count > 0; transfer->buffer++, transfer->count--) {
        if (!field_held(transfer) || meets_end_of_record(transfer))
            return ENDED_BY_GROUP_MARK;
        uint8_t character = fetch_byte(emulation->cpu, transfer->table + fetch_byte(emulation->cpu, transfer->buffer));
        if (character > CHARACTER)
            return INVALID_CHARACTER;
        if (character == BCD_SUBSTITUTE_BLANK && transfer->control & EVEN_PARITY)
            character = BCD_BLANK;
        bool separator = transfer->control & LOAD_MODE && character == BCD_WORD_SEPARATOR && !mark;
        if (!separator)
            core_store(emulation, transfer->field++, mask, mark | character);
        mark = separator ? WORD_MARK : 0;
    }
    if (!(transfer->control & COUNTED) && field_held(transfer) && !meets_end_of_record(transfer))
        core_store(emulation, transfer->field++, mask, BCD_GROUP_MARK);
    return ENDED_BY_COUNT;
}

HANDLER(MIO)
{
    unsigned counter = (op->r1 - 1) & 15;
    Transfer transfer = {begin(cpu, op, budget, cpu->gpr[REGISTER_REGION]), cpu->gpr[op->r2], cpu->gpr[op->r1],
                         cpu->gpr[counter]};
    uint32_t word = cpu_fetch(cpu, second_address(cpu, op), 4);
    transfer.control = word >> 24;
    transfer.table = word & ADDRESS_MASK;
    cpu->cc = transfer.control & INPUT ? move_in(&transfer) : move_out(&transfer);
    set_register(cpu, counter, transfer.count);
    set_register(cpu, op->r1, transfer.buffer);
    set_register(cpu, op->r2, transfer.field);
    return emulation_end(&transfer.emulation, op);
}
