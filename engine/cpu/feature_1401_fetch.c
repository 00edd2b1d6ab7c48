/* DIL and BDIL: fetching 1401 instructions, and running the few that Figure 54 gives to the feature itself. */
#include "cpu/feature_1401_private.h"

enum {
    OP_CLEAR_STORAGE = 0x11,
    OP_BRANCH_ZONE = 0x15,
    OP_BRANCH_BIT = 0x16,
    OP_SET_WORD_MARK = 0x1B,
    OP_LOAD = 0x23,
    OP_MOVE = 0x24,
    OP_NO_OPERATION = 0x25,
    OP_STORE_A = 0x28,
    OP_BRANCH = 0x32,
    OP_STORE_B = 0x38,
};

enum { WITH_A_ADDRESS = 4, WITH_B_ADDRESS = 7, LONGEST = 8 };
enum { FIRST_INDEX_REGISTER = 89, INDEX_REGISTER_STEP = 5 };
#define INVALID_FLAG 0xFF000000U

typedef struct {
    Emulation emulation;
    uint32_t i, a, b;
    uint8_t text[LONGEST];
    unsigned length;
} Loop;

/* The zones over the hundreds and the units count thousands and four thousands. */
static unsigned address_number(const uint8_t text[ADDRESS_LENGTH])
{
    return ((text[0] & ZONE) >> ZONE_SHIFT) * 1000 + ((text[2] & ZONE) >> ZONE_SHIFT) * 4000 +
           bcd_value(text[0]) * 100 + bcd_value(text[1]) * 10 + bcd_value(text[2]);
}

unsigned core_fetch_address(Emulation *emulation, uint32_t units)
{
    uint8_t text[ADDRESS_LENGTH];
    for (unsigned i = 0; i < ADDRESS_LENGTH; i++)
        text[i] = core_fetch(emulation, units - 2 + i);
    return address_number(text);
}

void core_store_address(Emulation *emulation, uint32_t units, unsigned number, uint8_t tens_mask)
{
    core_store(emulation, units, CHARACTER, bcd_digit(number % 10) | (number / 4000) << ZONE_SHIFT);
    core_store(emulation, units - 1, tens_mask, bcd_digit(number / 10 % 10));
    core_store(emulation, units - 2, CHARACTER, bcd_digit(number / 100 % 10) | (number / 1000 % 4) << ZONE_SHIFT);
}

/* The zone over the tens names an index register. An address with a non-digit is flagged, and stops only if used. */
static uint32_t convert_address(Emulation *emulation, const uint8_t text[ADDRESS_LENGTH])
{
    uint32_t flag = 0;
    for (unsigned i = 0; i < ADDRESS_LENGTH; i++)
        if ((text[i] & NUMERIC) == 0 || (text[i] & NUMERIC) > BCD_ZERO)
            flag = INVALID_FLAG;
    unsigned number = address_number(text);
    unsigned index = (text[1] & ZONE) >> ZONE_SHIFT;
    if (index)
        number +=
            core_fetch_address(emulation, emulation->origin + FIRST_INDEX_REGISTER + (index - 1) * INDEX_REGISTER_STEP);
    return flag | ((emulation->origin + number % LARGEST_1401) & ADDRESS_MASK);
}

/* Three operations end without a word mark after them, so that a card can load itself. */
static bool ends_before(const Loop *loop, uint8_t next)
{
    uint8_t code = loop->text[0];
    return next & WORD_MARK || (code == OP_BRANCH && loop->length == WITH_A_ADDRESS && next == BCD_BLANK) ||
           ((code == OP_SET_WORD_MARK || code == OP_CLEAR_STORAGE) && loop->length == WITH_B_ADDRESS);
}

static bool read_instruction(Loop *loop)
{
    Emulation *emulation = &loop->emulation;
    if (!core_holds(emulation, loop->i))
        return emulation_stop(emulation, CAUSE_ADDRESS);
    uint8_t first = core_fetch(emulation, loop->i++);
    if (!(first & WORD_MARK))
        return emulation_stop(emulation, CAUSE_NO_WORD_MARK);
    loop->text[loop->length++] = first & CHARACTER;
    for (; core_holds(emulation, loop->i); loop->i++) {
        uint8_t next = core_fetch(emulation, loop->i);
        if (ends_before(loop, next))
            return true;
        loop->length += loop->length < LONGEST;
        loop->text[loop->length - 1] = next;
    }
    return emulation_stop(emulation, CAUSE_WRAP);
}

/* What an instruction leaves out comes from the one before: that is chaining. */
static void load_registers(Loop *loop)
{
    uint8_t code = loop->text[0];
    if (code == OP_STORE_A)
        loop->b = loop->a;
    if (loop->length >= WITH_A_ADDRESS) {
        loop->a = convert_address(&loop->emulation, loop->text + 1);
        if (code != OP_MOVE && code != OP_LOAD && code != OP_STORE_A && code != OP_STORE_B)
            loop->b = loop->a;
    }
    if (loop->length >= WITH_B_ADDRESS)
        loop->b = convert_address(&loop->emulation, loop->text + WITH_A_ADDRESS);
}

static void describe_instruction(const Loop *loop)
{
    region_store(&loop->emulation, REGION_OPERATION, 1, loop->text[0]);
    region_store(&loop->emulation, REGION_LENGTH, 4, loop->length << 24 | (load_be32(loop->text) & ADDRESS_MASK));
    if (loop->length > 1)
        region_store(&loop->emulation, REGION_D_CHARACTER, 1, loop->text[loop->length - 1]);
}

static bool take_branch(Loop *loop)
{
    if (!core_holds(&loop->emulation, loop->a))
        return emulation_stop(&loop->emulation, CAUSE_ADDRESS);
    loop->b = loop->i;
    loop->i = loop->a;
    return true;
}

static bool test_position(uint8_t code, uint8_t position, uint8_t d)
{
    enum { TEST_WORD_MARK = 1, TEST_ZONE = 2 };
    if (code == OP_BRANCH)
        return (position & CHARACTER) == d;
    if (code == OP_BRANCH_BIT)
        return position & d & CHARACTER;
    return (d & TEST_WORD_MARK && position & WORD_MARK) || (d & TEST_ZONE && (position & ZONE) == (d & ZONE));
}

static void branch_on_position(Loop *loop)
{
    Emulation *emulation = &loop->emulation;
    if (!core_holds(emulation, loop->b))
        emulation_stop(emulation, CAUSE_ADDRESS);
    else if (test_position(loop->text[0], core_fetch(emulation, loop->b--),
                           region_fetch(emulation, REGION_D_CHARACTER, 1)))
        take_branch(loop);
}

/* A register that has counted down past 0 reads as 15999. */
static void store_register(Loop *loop)
{
    Emulation *emulation = &loop->emulation;
    if (!core_holds(emulation, loop->a) || !core_holds(emulation, loop->a - 2)) {
        emulation_stop(emulation, CAUSE_ADDRESS);
        return;
    }
    unsigned number = ((loop->b - emulation->origin + LARGEST_1401) & ADDRESS_MASK) % LARGEST_1401;
    core_store_address(emulation, loop->a, number, CHARACTER);
    loop->a -= ADDRESS_LENGTH;
}

static void execute(Loop *loop, uint32_t routine)
{
    uint8_t code = loop->text[0];
    bool on_position = loop->length == 1 || loop->length >= WITH_B_ADDRESS;
    if (code == OP_BRANCH && loop->length == WITH_A_ADDRESS)
        take_branch(loop);
    else if (code == OP_BRANCH_ZONE || code == OP_BRANCH_BIT || (code == OP_BRANCH && on_position))
        branch_on_position(loop);
    else if (code == OP_STORE_A || code == OP_STORE_B)
        store_register(loop);
    else if (code != OP_NO_OPERATION)
        loop->emulation.target = routine;
}

/* An entry of the table has a bit for each length that is allowed, and then the routine's address. */
static void interpret(Loop *loop, uint32_t table)
{
    Emulation *emulation = &loop->emulation;
    region_store(emulation, REGION_CURRENT, 4, loop->i);
    if (!emulation_may_fetch(emulation) || !read_instruction(loop))
        return;
    uint32_t entry = cpu_fetch(emulation->cpu, (table + 4 * loop->text[0]) & ADDRESS_MASK, 4);
    if (!(entry & REGISTER_BIT(loop->length - 1))) {
        emulation_stop(emulation, entry ? CAUSE_LENGTH : CAUSE_OPERATION);
        return;
    }
    load_registers(loop);
    describe_instruction(loop);
    execute(loop, entry & ADDRESS_MASK);
}

static Budget run_loop(Cpu *cpu, Op *op, Budget budget, bool branching)
{
    prepare_for_faults(cpu, op, budget);
    uint32_t *gpr = cpu->gpr;
    Loop loop = {emulation_begin(cpu, second_address(cpu, op), REGION_1401_LENGTH, LARGEST_1401), gpr[REGISTER_IAR],
                 gpr[REGISTER_AAR], gpr[REGISTER_BAR]};
    if (!branching || take_branch(&loop))
        interpret(&loop, first_address(cpu, op));
    gpr[REGISTER_IAR] = loop.i;
    gpr[REGISTER_AAR] = loop.a;
    gpr[REGISTER_BAR] = loop.b;
    gpr[REGISTER_REGION] = loop.emulation.region;
    for (unsigned number = REGISTER_IAR; number <= REGISTER_REGION; number++)
        note_altered(cpu, number);
    return emulation_end(&loop.emulation, op);
}

HANDLER(DIL)
{
    return run_loop(cpu, op, budget, false);
}

HANDLER(BDIL)
{
    return run_loop(cpu, op, budget, true);
}
