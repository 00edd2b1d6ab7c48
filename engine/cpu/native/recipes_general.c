/* The host code for loads, stores, arithmetic, logic and shifts. */
#include "cpu/native/compiler_private.h"

static Place second_operand(Compiler *compiler, const Op *op, Source source)
{
    if (source == FROM_REGISTER)
        return GPR(op->r2);
    int size = source == FROM_WORD ? 4 : 2;
    x86_load(compiler->code, size, RCX, locate(compiler, INDEXED_ADDRESS(op), size, ACCESS_FETCH));
    x86_swap_bytes(compiler->code, 4, RCX);
    if (source == FROM_HALFWORD)
        x86_shift(compiler->code, X86_SAR, 4, IN(RCX), 16);
    return IN(RCX);
}

static void second_into_ecx(Compiler *compiler, const Op *op, Source source)
{
    Place second = second_operand(compiler, op, source);
    if (second.memory)
        load(compiler, RCX, second);
}

static void conclude_arithmetic(Compiler *compiler, const Op *op)
{
    emit_fallback(compiler, IF_OVERFLOW);
    store(compiler, RAX, GPR(op->r1));
    set_condition(compiler, SIGNED_FLAGS);
}

static void emit_arithmetic(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    if (recipe->handler == run_SR && op->r1 == op->r2) {
        x86_operate(compiler->code, X86_XOR, 4, RAX, IN(RAX));
        store(compiler, RAX, GPR(op->r1));
        if (!compiler->cc_unneeded)
            x86_operate(compiler->code, X86_STORE, 8, RAX, CPU(cc));
        return;
    }
    Place second = second_operand(compiler, op, recipe->source);
    load(compiler, RAX, GPR(op->r1));
    x86_operate(compiler->code, recipe->operation, 4, RAX, second);
    conclude_arithmetic(compiler, op);
}

static void emit_complement(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    x86_operate(compiler->code, X86_XOR, 4, RAX, IN(RAX));
    x86_operate(compiler->code, X86_SUB, 4, RAX, GPR(op->r2));
    conclude_arithmetic(compiler, op);
}

static void emit_compare(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    second_into_ecx(compiler, op, recipe->source);
    x86_update(compiler->code, X86_CMP, 4, GPR(op->r1), RCX);
    set_condition(compiler, recipe->operation == IF_GREATER ? SIGNED_FLAGS : UNSIGNED_FLAGS);
}

static void emit_logical(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    second_into_ecx(compiler, op, recipe->source);
    x86_update(compiler->code, recipe->operation, 4, GPR(op->r1), RCX);
    if (recipe->operation == X86_ADD || recipe->operation == X86_SUB)
        set_condition_bits(compiler, IF_NOT_ZERO, recipe->operation == X86_ADD ? IF_CARRY : IF_NO_CARRY);
    else
        set_condition(compiler, ZERO_FLAG(0xC));
}

static void emit_load(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    second_into_ecx(compiler, op, recipe->source);
    store(compiler, RCX, GPR(op->r1));
    if (recipe->source == FROM_REGISTER)
        compiler->flags = compiler->flags_found;
}

static void emit_load_and_test(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    if (op->r1 != op->r2)
        emit_load(compiler, op, recipe);
    x86_immediate(compiler->code, X86_CMP, 4, op->r1 != op->r2 ? IN(RCX) : GPR(op->r1), 0);
    set_condition(compiler, SIGNED_FLAGS);
}

static void emit_load_address(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    uint32_t address = 0;
    if (address_is_known(compiler, INDEXED_ADDRESS(op), &address)) {
        x86_immediate(compiler->code, X86_STORE, 4, GPR(op->r1), (int32_t)address);
        compiler->flags = compiler->flags_found;
        return;
    }
    address_into_eax(compiler, INDEXED_ADDRESS(op));
    store(compiler, RAX, GPR(op->r1));
}

static void emit_insert_character(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Place byte = locate(compiler, INDEXED_ADDRESS(op), 1, ACCESS_FETCH);
    load(compiler, RCX, GPR(op->r1));
    x86_operate(compiler->code, X86_LOAD, 1, RCX, byte);
    store(compiler, RCX, GPR(op->r1));
}

/* Between a register and storage, turning the bytes round. */
static void copy_swapped(Compiler *compiler, int size, Place to, Place from)
{
    x86_operate(compiler->code, X86_LOAD, MAX(size, 4), RCX, from);
    x86_swap_bytes(compiler->code, size, RCX);
    x86_operate(compiler->code, X86_STORE, size, RCX, to);
}

static void emit_store(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    int size = recipe->operation;
    copy_swapped(compiler, size, locate(compiler, INDEXED_ADDRESS(op), size, ACCESS_STORE), GPR(op->r1));
}

/* The left half of a register is the later one in the host's memory. */
static Place floating(unsigned number, int size)
{
    return AT(RDI, offsetof(Cpu, fpr) + sizeof(uint64_t) * (number + 1) - size);
}

static void emit_load_floating(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    int size = recipe->operation;
    if (recipe->source != FROM_REGISTER) {
        Place number = locate(compiler, INDEXED_ADDRESS(op), size, ACCESS_FETCH);
        copy_swapped(compiler, size, floating(op->r1, size), number);
        return;
    }
    x86_operate(compiler->code, X86_LOAD, size, RAX, floating(op->r2, size));
    x86_operate(compiler->code, X86_STORE, size, RAX, floating(op->r1, size));
}

static void emit_store_floating(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    int size = recipe->operation;
    Place number = locate(compiler, INDEXED_ADDRESS(op), size, ACCESS_STORE);
    copy_swapped(compiler, size, number, floating(op->r1, size));
}

/* Four registers at a time, unless they wrap round. */
static void emit_multiple(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    int count = ((op->r2 - op->r1) & 15) + 1;
    bool storing = recipe->operation == X86_STORE, swapping = false;
    Place words = locate(compiler, SECOND_ADDRESS(op), 4 * count, storing ? ACCESS_STORE : ACCESS_FETCH);
    for (int i = 0; i < count;) {
        int number = (op->r1 + i) % 16;
        Place to = storing ? place_after(words, 4 * i) : GPR(number);
        Place from = storing ? GPR(number) : place_after(words, 4 * i);
        if (count - i < 4 || number > 12) {
            copy_swapped(compiler, 4, to, from);
            i++;
            continue;
        }
        if (!swapping)
            x86_vector(compiler->code, X86_VECTOR_LOAD, XMM1, CPU(native.word_swap));
        swapping = true;
        x86_vector(compiler->code, X86_VECTOR_LOAD, XMM0, from);
        x86_vector(compiler->code, X86_VECTOR_SHUFFLE, XMM0, IN(XMM1));
        x86_vector(compiler->code, X86_VECTOR_STORE, XMM0, to);
        i += 4;
    }
}

/* The amount for x86_shift. */
static int shift_amount(Compiler *compiler, const Op *op)
{
    if (op->b2 == NO_REGISTER)
        return op->d2 & 63;
    address_into_eax(compiler, SECOND_ADDRESS(op));
    load(compiler, RCX, IN(RAX));
    return -1;
}

/* As 64 bits, so that amounts from 32 to 63 come out right. */
static void emit_shift(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    bool arithmetic = recipe->operation == X86_SAR;
    int amount = shift_amount(compiler, op);
    if (!arithmetic && amount >= 0 && amount < 32) {
        x86_shift(compiler->code, recipe->operation, 4, GPR(op->r1), amount);
        return;
    }
    x86_operate(compiler->code, arithmetic ? X86_LOAD_SIGNED_WORD : X86_LOAD, arithmetic ? 8 : 4, RAX, GPR(op->r1));
    x86_shift(compiler->code, recipe->operation, 8, IN(RAX), amount);
    store(compiler, RAX, GPR(op->r1));
    if (arithmetic) {
        x86_operate(compiler->code, X86_TEST, 4, RAX, IN(RAX));
        set_condition(compiler, SIGNED_FLAGS);
    }
}

static bool shifts_a_little(const Op *op)
{
    return op->b2 == NO_REGISTER && (op->d2 & 63) < 31;
}

/* It overflows just when the product does. */
static void emit_shift_left(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    x86_multiply(compiler->code, RAX, GPR(op->r1), 1 << (op->d2 & 63));
    emit_fallback(compiler, IF_OVERFLOW);
    store(compiler, RAX, GPR(op->r1));
    x86_operate(compiler->code, X86_TEST, 4, RAX, IN(RAX));
    set_condition(compiler, SIGNED_FLAGS);
}

static void emit_shift_double(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Code *code = compiler->code;
    int amount = shift_amount(compiler, op);
    x86_load(code, 8, RAX, GPR(op->r1));
    x86_shift(code, X86_ROL, 8, IN(RAX), 32);
    x86_shift(code, recipe->operation, 8, IN(RAX), amount);
    store(compiler, RAX, GPR(op->r1 + 1));
    x86_shift(code, X86_ROL, 8, IN(RAX), 32);
    store(compiler, RAX, GPR(op->r1));
    if (recipe->operation == X86_SAR) {
        x86_shift(code, X86_ROL, 8, IN(RAX), 32);
        x86_operate(code, X86_TEST, 8, RAX, IN(RAX));
        set_condition(compiler, SIGNED_FLAGS);
    }
}

static void emit_set_program_mask(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    for (int codes = 0; codes < 2; codes++) {
        load(compiler, RAX, GPR(op->r1));
        x86_shift(compiler->code, X86_SHR, 4, IN(RAX), codes ? 28 : 24);
        x86_immediate(compiler->code, X86_AND, 4, IN(RAX), codes ? 3 : 15);
        x86_operate(compiler->code, X86_STORE, codes ? 8 : 1, RAX, codes ? CPU(cc) : CPU(program_mask));
    }
}

static bool has_monitor_class(const Op *op)
{
    return op->r1 < MONITOR_CLASSES;
}

static void emit_monitor_call(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    x86_immediate(compiler->code, X86_TEST, 4, CPU(cr[8]), (int32_t)REGISTER_BIT(16 + op->r1));
    emit_fallback(compiler, IF_NOT_ZERO);
}

#define PLAINLY_R1 (ALTERS_R1 | IGNORES_CC)
#define SURELY_R1 (ALTERS_R1 | SURELY_SETS_CC)

/* clang-format off */
const Recipe general_recipes[] = {
    {run_L,    emit_load,             ALTERS_R1,      X86_LOAD, FROM_WORD},
    {run_LA,   emit_load_address,     PLAINLY_R1},
    {run_ST,   emit_store,            ALTERS_NONE,    4},
    {run_LR,   emit_load,             PLAINLY_R1,     X86_LOAD, FROM_REGISTER},
    {run_LH,   emit_load,             ALTERS_R1,      X86_LOAD, FROM_HALFWORD},
    {run_LTR,  emit_load_and_test,    SURELY_R1,      X86_LOAD, FROM_REGISTER},
    {run_LCR,  emit_complement,       ALTERS_R1},
    {run_IC,   emit_insert_character, ALTERS_R1},
    {run_STC,  emit_store,            ALTERS_NONE,    1},
    {run_STH,  emit_store,            ALTERS_NONE,    2},
    {run_LM,   emit_multiple,         ALTERS_RANGE,   X86_LOAD},
    {run_STM,  emit_multiple,         ALTERS_NONE,    X86_STORE},
    {run_AR,   emit_arithmetic,       ALTERS_R1,      X86_ADD, FROM_REGISTER},
    {run_A,    emit_arithmetic,       ALTERS_R1,      X86_ADD, FROM_WORD},
    {run_AH,   emit_arithmetic,       ALTERS_R1,      X86_ADD, FROM_HALFWORD},
    {run_SR,   emit_arithmetic,       ALTERS_R1,      X86_SUB, FROM_REGISTER},
    {run_S,    emit_arithmetic,       ALTERS_R1,      X86_SUB, FROM_WORD},
    {run_SH,   emit_arithmetic,       ALTERS_R1,      X86_SUB, FROM_HALFWORD},
    {run_CR,   emit_compare,          SURELY_SETS_CC, IF_GREATER, FROM_REGISTER},
    {run_C,    emit_compare,          ALTERS_NONE,    IF_GREATER, FROM_WORD},
    {run_CH,   emit_compare,          ALTERS_NONE,    IF_GREATER, FROM_HALFWORD},
    {run_CLR,  emit_compare,          SURELY_SETS_CC, IF_ABOVE, FROM_REGISTER},
    {run_CL,   emit_compare,          ALTERS_NONE,    IF_ABOVE, FROM_WORD},
    {run_ALR,  emit_logical,          SURELY_R1,      X86_ADD, FROM_REGISTER},
    {run_AL,   emit_logical,          ALTERS_R1,      X86_ADD, FROM_WORD},
    {run_SLR,  emit_logical,          SURELY_R1,      X86_SUB, FROM_REGISTER},
    {run_SL,   emit_logical,          ALTERS_R1,      X86_SUB, FROM_WORD},
    {run_NR,   emit_logical,          SURELY_R1,      X86_AND, FROM_REGISTER},
    {run_N,    emit_logical,          ALTERS_R1,      X86_AND, FROM_WORD},
    {run_OR,   emit_logical,          SURELY_R1,      X86_OR, FROM_REGISTER},
    {run_O,    emit_logical,          ALTERS_R1,      X86_OR, FROM_WORD},
    {run_XR,   emit_logical,          SURELY_R1,      X86_XOR, FROM_REGISTER},
    {run_X,    emit_logical,          ALTERS_R1,      X86_XOR, FROM_WORD},
    {run_SLL,  emit_shift,            PLAINLY_R1,     X86_SHL},
    {run_SRL,  emit_shift,            PLAINLY_R1,     X86_SHR},
    {run_SRA,  emit_shift,            SURELY_R1,      X86_SAR},
    {run_SLA,  emit_shift_left,       ALTERS_R1,      .suits = shifts_a_little},
    {run_SLDL, emit_shift_double,     ALTERS_PAIR,    X86_SHL},
    {run_SRDL, emit_shift_double,     ALTERS_PAIR,    X86_SHR},
    {run_SRDA, emit_shift_double,     ALTERS_PAIR,    X86_SAR},
    {run_LD,   emit_load_floating,    ALTERS_NONE,    8, FROM_WORD},
    {run_LE,   emit_load_floating,    ALTERS_NONE,    4, FROM_WORD},
    {run_LDR,  emit_load_floating,    ALTERS_NONE,    8, FROM_REGISTER},
    {run_LER,  emit_load_floating,    ALTERS_NONE,    4, FROM_REGISTER},
    {run_STD,  emit_store_floating,   ALTERS_NONE,    8},
    {run_STE,  emit_store_floating,   ALTERS_NONE,    4},
    {run_SPM,  emit_set_program_mask, SURELY_SETS_CC},
    {run_MC,   emit_monitor_call,     ALTERS_NONE,    .suits = has_monitor_class},
    {NULL},
};
/* clang-format on */
