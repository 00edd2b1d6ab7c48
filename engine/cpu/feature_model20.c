/* DIL20, the Model 20 compatibility feature's one instruction (Figure 53). */
#include "cpu/feature_private.h"

enum {
    REGION_TEXT = 14,
    REGION_PSW = 16,
    REGION_ADDRESS = 18,
    REGION_INTERRUPTION = 20,
    REGION_PENDING = 24,
    REGION_CONDITION_LENT = 25, /* the processor's condition code is the Model 20's */
    REGION_CURRENT = 26,
    REGION_REGISTERS = 28,
    REGION_OPERANDS = 44,
    REGION_LENGTH = 48,
};

enum { CAUSE_OPERATION = 1, CAUSE_PROTECTED, CAUSE_BEYOND_STORAGE, CAUSE_SPECIFICATION, CAUSE_OVERFLOW };
enum { LARGEST_MODEL_20 = 32768, PROTECTED_AREA = 144, FIRST_REGISTER = 8 };
enum { PSW_CONDITION = 0x30, PSW_CONDITION_SHIFT = 4, PSW_CHANNEL_MASK = 0x01 };
/* The general registers that hold the operands' addresses for an instruction that System/370 shares. */
enum { FIRST_BASE = 10, SECOND_BASE = 11 };

typedef enum {
    INVALID,
    BRANCH,
    BRANCH_AND_STORE,
    ADD,
    SUBTRACT,
    COMPARE,
    LOAD,
    STORE,
    /* These run as System/370's own. They differ in the lengths that are checked. */
    IMMEDIATE,
    ONE_LENGTH,
    FIRST_LENGTH,
    TWO_LENGTHS,
    FIRST_NO_SHORTER,
    /* These go to the control program, in the order of its table. */
    SET_PSW,
    HALT,
    TEST_IO,
    CONTROL_IO,
    TRANSFER_IO,
} Action;

/* clang-format off */
static const uint8_t actions[256] = {
    [0x07] = BRANCH,           [0x47] = BRANCH,           /* BCR, BC */
    [0x0D] = BRANCH_AND_STORE, [0x4D] = BRANCH_AND_STORE, /* BASR, BAS */
    [0x1A] = ADD,              [0x4A] = ADD,              /* AR, AH */
    [0x1B] = SUBTRACT,         [0x4B] = SUBTRACT,         /* SR, SH */
    [0x40] = STORE, [0x48] = LOAD, [0x49] = COMPARE,      /* STH, LH, CH */
    [0x91] = IMMEDIATE, [0x92] = IMMEDIATE, [0x94] = IMMEDIATE, [0x95] = IMMEDIATE, [0x96] = IMMEDIATE, /* TM to OI */
    [0xD1] = ONE_LENGTH, [0xD2] = ONE_LENGTH, [0xD3] = ONE_LENGTH, [0xD5] = ONE_LENGTH, /* MVN, MVC, MVZ, CLC */
    [0xDC] = FIRST_LENGTH, [0xDE] = FIRST_LENGTH,                                       /* TR, ED */
    [0xF1] = TWO_LENGTHS, [0xF2] = TWO_LENGTHS, [0xF3] = TWO_LENGTHS,                   /* MVO, PACK, UNPK */
    [0xF8] = FIRST_NO_SHORTER, [0xF9] = FIRST_NO_SHORTER, [0xFA] = FIRST_NO_SHORTER,    /* ZAP, CP, AP */
    [0xFB] = FIRST_NO_SHORTER, [0xFC] = FIRST_NO_SHORTER, [0xFD] = FIRST_NO_SHORTER,    /* SP, MP, DP */
    [0x81] = SET_PSW, [0x99] = HALT, [0x9A] = TEST_IO, [0x9B] = CONTROL_IO, [0xD0] = TRANSFER_IO,
};
/* clang-format on */

typedef struct {
    Emulation emulation;
    uint8_t text[8];
    uint16_t next;
} Step;

static bool check_operand(Step *step, unsigned address, unsigned length, unsigned boundary)
{
    if (address < PROTECTED_AREA)
        return emulation_stop(&step->emulation, CAUSE_PROTECTED);
    if (address + length > step->emulation.size)
        return emulation_stop(&step->emulation, CAUSE_BEYOND_STORAGE);
    return address % boundary == 0 || emulation_stop(&step->emulation, CAUSE_SPECIFICATION);
}

static bool check_register(Step *step, unsigned number)
{
    return number >= FIRST_REGISTER || emulation_stop(&step->emulation, CAUSE_SPECIFICATION);
}

static unsigned register_offset(unsigned number)
{
    return REGION_REGISTERS + 2 * (number - FIRST_REGISTER);
}

static uint16_t get_register(const Step *step, unsigned number)
{
    return region_fetch(&step->emulation, register_offset(number), 2);
}

static unsigned get_condition(const Emulation *emulation)
{
    return (region_fetch(emulation, REGION_PSW, 1) & PSW_CONDITION) >> PSW_CONDITION_SHIFT;
}

static void set_condition(const Emulation *emulation, unsigned condition)
{
    uint8_t others = region_fetch(emulation, REGION_PSW, 1) & ~PSW_CONDITION;
    region_store(emulation, REGION_PSW, 1, others | condition << PSW_CONDITION_SHIFT);
}

/* Registers 0 to 7 do not exist: as a base, they make the whole field the address. */
static uint16_t operand_address(const Step *step, unsigned at)
{
    uint16_t field = load_be16(step->text + at);
    return field >> 12 < FIRST_REGISTER ? field : get_register(step, field >> 12) + (field & 0xFFF);
}

static bool fetch_instruction(Step *step)
{
    for (unsigned done = 0; done == 0 || done < instruction_length(step->text[0]); done += 2, step->next += 2) {
        if (!check_operand(step, step->next, 2, 2))
            return false;
        store_be16(step->text + done, cpu_fetch(step->emulation.cpu, step->emulation.origin + step->next, 2));
        step->emulation.cycles += 2;
    }
    region_store(&step->emulation, REGION_TEXT, 2, load_be16(step->text));
    return actions[step->text[0]] != INVALID || emulation_stop(&step->emulation, CAUSE_OPERATION);
}

static void branch(Step *step, Action action, bool has_target, uint16_t target)
{
    unsigned first = step->text[1] >> 4;
    if (action == BRANCH_AND_STORE)
        region_store(&step->emulation, register_offset(first), 2, step->next);
    if (has_target && (action == BRANCH_AND_STORE || (first << get_condition(&step->emulation)) & 8))
        step->next = target;
}

/* Binary overflow stops a Model 20. */
static void calculate(Step *step, Action action, int16_t operand)
{
    unsigned number = step->text[1] >> 4;
    int present = (int16_t)get_register(step, number);
    int result = action == LOAD ? operand : action == ADD ? present + operand : present - operand;
    if (action != COMPARE && result != (int16_t)result) {
        emulation_stop(&step->emulation, CAUSE_OVERFLOW);
        return;
    }
    if (action != COMPARE)
        region_store(&step->emulation, register_offset(number), 2, (uint16_t)result);
    if (action != LOAD)
        set_condition(&step->emulation, sign_condition(result));
}

static void run_on_registers(Step *step, Action action)
{
    unsigned second = step->text[1] & 15;
    bool branches = action <= BRANCH_AND_STORE;
    if (branches && second == 0)
        branch(step, action, false, 0);
    else if (!check_register(step, second))
        return;
    else if (branches)
        branch(step, action, true, get_register(step, second));
    else
        calculate(step, action, (int16_t)get_register(step, second));
}

static void run_on_halfword(Step *step, Action action)
{
    Emulation *emulation = &step->emulation;
    uint16_t address = operand_address(step, 2);
    if (step->text[1] & 15) /* there is no indexing */
        emulation_stop(emulation, CAUSE_SPECIFICATION);
    else if (action <= BRANCH_AND_STORE)
        branch(step, action, true, address);
    else if (!check_operand(step, address, 2, 2))
        return;
    else if (action == STORE)
        cpu_store(emulation->cpu, emulation->origin + address, 2, get_register(step, step->text[1] >> 4));
    else
        calculate(step, action, (int16_t)cpu_fetch(emulation->cpu, emulation->origin + address, 2));
}

static bool relocate_operand(Step *step, unsigned at, unsigned length, unsigned base)
{
    uint16_t address = operand_address(step, at);
    step->emulation.cpu->gpr[base] = step->emulation.origin + address;
    note_altered(step->emulation.cpu, base);
    store_be16(step->text + at, base << 12);
    return check_operand(step, address, length, 1);
}

/* Makes the text that of the System/370 instruction that does the same. */
static bool relocate(Step *step, Action action)
{
    unsigned code = step->text[1];
    unsigned first = action == IMMEDIATE ? 1 : action >= TWO_LENGTHS ? (code >> 4) + 1 : code + 1;
    unsigned second = action == ONE_LENGTH ? first : action == FIRST_LENGTH ? 1 : (code & 15) + 1;
    if (action == FIRST_NO_SHORTER && first < second)
        return emulation_stop(&step->emulation, CAUSE_SPECIFICATION);
    return relocate_operand(step, 2, first, FIRST_BASE) &&
           (action == IMMEDIATE || relocate_operand(step, 4, second, SECOND_BASE));
}

static void call_routine(Step *step, Action action, uint32_t table)
{
    Emulation *emulation = &step->emulation;
    emulation->target = cpu_fetch(emulation->cpu, (table + 4 * (action - SET_PSW)) & ADDRESS_MASK, 4) & ADDRESS_MASK;
    region_store(emulation, REGION_OPERANDS, 4, (uint32_t)operand_address(step, 2) << 16 | operand_address(step, 4));
}

static bool is_interrupted(Emulation *emulation)
{
    if (!region_fetch(emulation, REGION_PENDING, 1) || !(region_fetch(emulation, REGION_PSW, 1) & PSW_CHANNEL_MASK))
        return false;
    emulation->target = region_fetch(emulation, REGION_INTERRUPTION, 4) & ADDRESS_MASK;
    return true;
}

/* True if the text is left to be run as a System/370 instruction. */
static bool interpret(Step *step, uint32_t table)
{
    if (is_interrupted(&step->emulation) || !emulation_may_fetch(&step->emulation) || !fetch_instruction(step))
        return false;
    Action action = actions[step->text[0]];
    if (action >= SET_PSW)
        call_routine(step, action, table);
    else if (action >= IMMEDIATE)
        return relocate(step, action);
    else if (action == BRANCH || check_register(step, step->text[1] >> 4))
        (instruction_length(step->text[0]) == 2 ? run_on_registers : run_on_halfword)(step, action);
    return false;
}

/* A shared instruction ends DIL20 as a subject ends EXECUTE, so its condition code is collected the next time round. */
HANDLER(DIL20)
{
    prepare_for_faults(cpu, op, budget);
    Step step = {emulation_begin(cpu, second_address(cpu, op), REGION_LENGTH, LARGEST_MODEL_20)};
    Emulation *emulation = &step.emulation;
    if (region_fetch(emulation, REGION_CONDITION_LENT, 1))
        set_condition(emulation, cpu_cc(cpu));
    step.next = region_fetch(emulation, REGION_ADDRESS, 2);
    region_store(emulation, REGION_CURRENT, 2, step.next);
    bool shared = interpret(&step, first_address(cpu, op));
    region_store(emulation, REGION_ADDRESS, 2, step.next);
    region_store(emulation, REGION_CONDITION_LENT, 1, shared);
    if (!shared)
        return emulation_end(emulation, op);
    cpu->cc = get_condition(emulation);
    return cpu_run_subject(cpu, op, step.text);
}
