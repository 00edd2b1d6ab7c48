/* The host code for each instruction that is compiled. */
#include "cpu/native/compiler_private.h"

enum { LONGEST_MOVE = 64 };

static void load(Compiler *compiler, HostRegister reg, Place place)
{
    x86_operate(compiler->code, X86_LOAD, 4, reg, place);
}

static void store(Compiler *compiler, HostRegister reg, Place place)
{
    x86_operate(compiler->code, X86_STORE, 4, reg, place);
}

static void address_into_eax(Compiler *compiler, unsigned base, unsigned index, unsigned displacement)
{
    if (base == NO_REGISTER && index == NO_REGISTER) {
        x86_immediate(compiler->code, X86_STORE, 4, IN(RAX), (int32_t)displacement);
        return;
    }
    load(compiler, RAX, GPR(MIN(base, index)));
    if (MAX(base, index) != NO_REGISTER)
        x86_operate(compiler->code, X86_ADD, 4, RAX, GPR(MAX(base, index)));
    if (displacement)
        x86_immediate(compiler->code, X86_ADD, 4, IN(RAX), (int32_t)displacement);
    x86_immediate(compiler->code, X86_AND, 4, IN(RAX), ADDRESS_MASK);
}

static int piece_size(unsigned left)
{
    return left >= 8 ? 8 : left >= 4 ? 4 : left >= 2 ? 2 : 1;
}

/* As `direct` in execute.h, for the address in EAX. Leaves the host address in the register, and spoils RCX. */
static void locate(Compiler *compiler, HostRegister reg, unsigned length, Access access)
{
    GByteArray *code = compiler->code;
    load(compiler, RCX, IN(RAX));
    x86_shift(code, X86_SHR, 4, RCX, BLOCK_SHIFT);
    x86_operate(code, X86_LOAD, 8, reg, CPU(view));
    x86_operate(code, X86_LOAD, 8, reg,
                AT_INDEX(reg, RCX, 3, offsetof(View, data) + access * sizeof(uintptr_t[BLOCK_COUNT])));
    x86_operate(code, X86_TEST, 8, reg, IN(reg));
    emit_fallback(compiler, IF_ZERO);
    x86_operate(code, X86_ADD, 8, reg, IN(RAX));
    if (length > 1) {
        x86_immediate(code, X86_AND, 4, IN(RAX), BLOCK_MASK);
        x86_immediate(code, X86_CMP, 4, IN(RAX), BLOCK_SIZE - (int)length);
        emit_fallback(compiler, IF_ABOVE);
    }
    if (access != ACCESS_STORE)
        return;
    int size = piece_size(length);
    x86_operate(code,
                size == 1   ? X86_LOAD_BYTE
                : size == 2 ? X86_LOAD_HALFWORD
                            : X86_LOAD,
                MAX(size, 4), RCX, AT(reg, CODE_MARK_DISTANCE));
    for (unsigned done = size; done < length; done += size)
        x86_operate(code, X86_OR, size, RCX, AT(reg, CODE_MARK_DISTANCE + MIN(done, length - size)));
    x86_operate(code, X86_TEST, 8, RCX, IN(RCX));
    emit_fallback(compiler, IF_NOT_ZERO);
}

/* Finds the only storage operand, and gives its place. */
static Place operand(Compiler *compiler, const Op *op, unsigned index, unsigned length, Access access)
{
    address_into_eax(compiler, op->b2, index, op->d2);
    locate(compiler, R8, length, access);
    return AT(R8, 0);
}

static Place second_operand(Compiler *compiler, const Op *op, Source source)
{
    if (source == FROM_REGISTER)
        return GPR(op->r2);
    Place place = operand(compiler, op, op->r2, source == FROM_WORD ? 4 : 2, ACCESS_FETCH);
    x86_operate(compiler->code, source == FROM_WORD ? X86_LOAD : X86_LOAD_HALFWORD, 4, RCX, place);
    x86_swap_bytes(compiler->code, 4, RCX);
    if (source == FROM_HALFWORD)
        x86_shift(compiler->code, X86_SAR, 4, RCX, 16);
    return IN(RCX);
}

/* From the host's flags: 1 if not zero, and `weight` more on the condition. */
static void set_condition(Compiler *compiler, X86Condition condition, int weight)
{
    if (compiler->cc_unneeded)
        return;
    x86_set(compiler->code, IF_NOT_ZERO, IN(RAX));
    if (weight) {
        x86_set(compiler->code, condition, IN(RCX));
        x86_operate(compiler->code, X86_LEA, 4, RAX, AT_INDEX(RAX, RCX, weight - 1, 0));
    }
    x86_operate(compiler->code, X86_STORE, 1, RAX, CPU(cc));
    compiler->cc_in_al = true;
}

static void combine(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Place second = second_operand(compiler, op, recipe->source);
    load(compiler, RAX, GPR(op->r1));
    x86_operate(compiler->code, recipe->operation, 4, RAX, second);
}

static void emit_arithmetic(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    combine(compiler, op, recipe);
    if (recipe->operation != X86_CMP) {
        emit_fallback(compiler, IF_OVERFLOW);
        store(compiler, RAX, GPR(op->r1));
    }
    set_condition(compiler, IF_GREATER, 1);
}

static void emit_logical(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    combine(compiler, op, recipe);
    if (recipe->operation != X86_CMP)
        store(compiler, RAX, GPR(op->r1));
    if (recipe->operation == X86_ADD || recipe->operation == X86_SUB)
        set_condition(compiler, recipe->operation == X86_ADD ? IF_CARRY : IF_NO_CARRY, 2);
    else
        set_condition(compiler, IF_ABOVE, recipe->operation == X86_CMP);
}

static void emit_load(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Place second = second_operand(compiler, op, recipe->source);
    if (second.memory)
        load(compiler, RCX, second);
    store(compiler, RCX, GPR(op->r1));
    if (recipe->operation == X86_TEST) {
        x86_operate(compiler->code, X86_TEST, 4, RCX, IN(RCX));
        set_condition(compiler, IF_GREATER, 1);
    }
}

static void emit_load_address(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    address_into_eax(compiler, op->b2, op->r2, op->d2);
    store(compiler, RAX, GPR(op->r1));
}

static void emit_insert_character(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Place byte = operand(compiler, op, op->r2, 1, ACCESS_FETCH);
    load(compiler, RAX, GPR(op->r1));
    x86_operate(compiler->code, X86_LOAD, 1, RAX, byte);
    store(compiler, RAX, GPR(op->r1));
}

/* Between a register and storage, turning the bytes round. */
static void copy_swapped(Compiler *compiler, int size, Place to, Place from)
{
    x86_operate(compiler->code, X86_LOAD, MAX(size, 4), RAX, from);
    x86_swap_bytes(compiler->code, size, RAX);
    x86_operate(compiler->code, X86_STORE, size, RAX, to);
}

static void emit_store(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    copy_swapped(compiler, recipe->operation, operand(compiler, op, op->r2, recipe->operation, ACCESS_STORE),
                 GPR(op->r1));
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
        copy_swapped(compiler, size, floating(op->r1, size), operand(compiler, op, op->r2, size, ACCESS_FETCH));
        return;
    }
    x86_operate(compiler->code, X86_LOAD, size, RAX, floating(op->r2, size));
    x86_operate(compiler->code, X86_STORE, size, RAX, floating(op->r1, size));
}

static void emit_store_floating(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    int size = recipe->operation;
    copy_swapped(compiler, size, operand(compiler, op, op->r2, size, ACCESS_STORE), floating(op->r1, size));
}

static void emit_multiple(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    unsigned count = ((op->r2 - op->r1) & 15) + 1;
    bool storing = recipe->operation == X86_STORE;
    operand(compiler, op, NO_REGISTER, 4 * count, storing ? ACCESS_STORE : ACCESS_FETCH);
    for (unsigned i = 0; i < count; i++) {
        Place word = AT(R8, 4 * i);
        Place reg = GPR((op->r1 + i) % 16);
        copy_swapped(compiler, 4, storing ? word : reg, storing ? reg : word);
    }
}

static void emit_immediate(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    bool compares = recipe->operation == X86_CMP;
    Place byte = operand(compiler, op, NO_REGISTER, 1, compares ? ACCESS_FETCH : ACCESS_STORE);
    x86_immediate(compiler->code, recipe->operation, 1, byte, op->r1);
    if (recipe->operation != X86_STORE)
        set_condition(compiler, IF_ABOVE, compares);
}

static void emit_test_under_mask(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    x86_operate(compiler->code, X86_LOAD_BYTE, 4, R9, operand(compiler, op, NO_REGISTER, 1, ACCESS_FETCH));
    x86_immediate(compiler->code, X86_AND, 4, IN(R9), op->r1);
    x86_set(compiler->code, IF_NOT_ZERO, IN(RAX));
    x86_immediate(compiler->code, X86_CMP, 4, IN(R9), op->r1 ? op->r1 : -1);
    x86_set(compiler->code, IF_ZERO, IN(RCX));
    x86_operate(compiler->code, X86_LEA, 4, RAX, AT_INDEX(RAX, RCX, 1, 0));
    x86_operate(compiler->code, X86_STORE, 1, RAX, CPU(cc));
    compiler->cc_in_al = true;
}

/* As 64 bits, so that amounts from 32 to 63 come out right. */
static void emit_shift(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    GByteArray *code = compiler->code;
    bool constant = op->b2 == NO_REGISTER;
    if (!constant) {
        address_into_eax(compiler, op->b2, NO_REGISTER, op->d2);
        load(compiler, RCX, IN(RAX));
    }
    load(compiler, RAX, GPR(op->r1));
    if (recipe->operation == X86_SAR) {
        x86_shift(code, X86_SHL, 8, RAX, 32);
        x86_shift(code, X86_SAR, 8, RAX, 32);
    }
    x86_shift(code, recipe->operation, 8, RAX, constant ? op->d2 & 63 : -1);
    store(compiler, RAX, GPR(op->r1));
    if (recipe->operation == X86_SAR) {
        x86_operate(code, X86_TEST, 4, RAX, IN(RAX));
        set_condition(compiler, IF_GREATER, 1);
    }
}

/* Moving pieces from the left is the same as moving bytes, unless the target starts within a piece of the source. */
static void emit_move(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    GByteArray *code = compiler->code;
    unsigned length = op->r1 + 1;
    operand(compiler, op, NO_REGISTER, length, ACCESS_FETCH);
    address_into_eax(compiler, op->b1, NO_REGISTER, op->d1);
    locate(compiler, R9, length, ACCESS_STORE);
    x86_operate(code, X86_LEA, 8, RAX, AT(R9, -1));
    x86_operate(code, X86_SUB, 8, RAX, IN(R8));
    x86_immediate(code, X86_CMP, 8, IN(RAX), piece_size(length) - 1);
    emit_fallback(compiler, IF_CARRY);
    for (unsigned done = 0, size = 0; done < length; done += size) {
        size = piece_size(length - done);
        x86_operate(code, X86_LOAD, (int)size, RAX, AT(R8, done));
        x86_operate(code, X86_STORE, (int)size, RAX, AT(R9, done));
    }
}

static void charge(Compiler *compiler, int ticks)
{
    if (ticks)
        x86_immediate(compiler->code, X86_SUB, 8, IN(RDX), ticks * BUDGET_TICK);
}

/* To the address in EAX. Where that is expected to be is checked, since a base register can hold anything. */
static void take_branch(Compiler *compiler, const Op *op)
{
    charge(compiler, op->taken);
    if (op->d1) {
        load(compiler, RCX, CPU(block_address));
        x86_immediate(compiler->code, X86_ADD, 4, IN(RCX), op->d1 * 2);
        x86_operate(compiler->code, X86_CMP, 4, RAX, IN(RCX));
        emit_goto(compiler, IF_ZERO, op->d1);
    }
    emit_jump(compiler);
}

static void target_into_eax(Compiler *compiler, const Op *op, Source source)
{
    if (source == FROM_REGISTER)
        address_into_eax(compiler, op->r2, NO_REGISTER, 0);
    else
        address_into_eax(compiler, op->b2, op->r2, op->d2);
}

static void branch_unless(Compiler *compiler, const Op *op, X86Condition condition)
{
    emit_goto(compiler, condition, compiler->index + op->length / 2);
    take_branch(compiler, op);
}

static void emit_branch_on_condition(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    if (op->r1 == 0 || (recipe->source == FROM_REGISTER && op->r2 == 0))
        return;
    if (op->r1 != 15) {
        int by_condition = (op->r1 >> 3 & 1) | (op->r1 >> 1 & 2) | (op->r1 << 1 & 4) | (op->r1 << 3 & 8);
        if (!compiler->cc_was_in_al)
            x86_operate(compiler->code, X86_LOAD_BYTE, 4, RAX, CPU(cc));
        x86_immediate(compiler->code, X86_STORE, 4, IN(RCX), by_condition);
        x86_operate(compiler->code, X86_BIT_TEST, 4, RAX, IN(RCX));
        emit_goto(compiler, IF_NO_CARRY, compiler->index + op->length / 2);
    }
    target_into_eax(compiler, op, recipe->source);
    take_branch(compiler, op);
}

static void emit_branch_on_count(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    bool branches = recipe->source != FROM_REGISTER || op->r2;
    if (branches)
        target_into_eax(compiler, op, recipe->source);
    load(compiler, RCX, GPR(op->r1));
    x86_immediate(compiler->code, X86_SUB, 4, IN(RCX), 1);
    store(compiler, RCX, GPR(op->r1));
    if (branches)
        branch_unless(compiler, op, IF_ZERO);
}

static void emit_branch_on_index(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    address_into_eax(compiler, op->b2, NO_REGISTER, op->d2);
    load(compiler, R8, GPR(op->r2 | 1));
    load(compiler, RCX, GPR(op->r1));
    x86_operate(compiler->code, X86_ADD, 4, RCX, GPR(op->r2));
    store(compiler, RCX, GPR(op->r1));
    x86_operate(compiler->code, X86_CMP, 4, RCX, IN(R8));
    branch_unless(compiler, op, recipe->operation ^ 1);
}

static void emit_branch_and_link(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    GByteArray *code = compiler->code;
    target_into_eax(compiler, op, recipe->source);
    x86_operate(code, X86_LOAD_BYTE, 4, RCX, CPU(cc));
    x86_shift(code, X86_SHL, 4, RCX, 4);
    x86_operate(code, X86_OR, 1, RCX, CPU(program_mask));
    x86_immediate(code, X86_OR, 4, IN(RCX), op->length << 5);
    x86_shift(code, X86_SHL, 4, RCX, 24);
    load(compiler, R8, CPU(block_address));
    x86_immediate(code, X86_ADD, 4, IN(R8), op->next);
    x86_immediate(code, X86_AND, 4, IN(R8), ADDRESS_MASK);
    x86_operate(code, X86_OR, 4, RCX, IN(R8));
    store(compiler, RCX, GPR(op->r1));

    x86_operate(code, X86_LOAD_BYTE, 4, RCX, CPU(translating));
    x86_multiply(code, RCX, translated_link_time(compiler->cpu, op, recipe->source == FROM_REGISTER) * BUDGET_TICK);
    x86_operate(code, X86_SUB, 8, RDX, IN(RCX));
    if (recipe->source != FROM_REGISTER || op->r2)
        take_branch(compiler, op);
}

/* clang-format off */
static const Recipe recipes[] = {
    {run_L,    emit_load, X86_LOAD, FROM_WORD},
    {run_BC,   emit_branch_on_condition, 0, FROM_WORD, true},
    {run_LA,   emit_load_address},
    {run_ST,   emit_store, 4},
    {run_LR,   emit_load, X86_LOAD, FROM_REGISTER},
    {run_TM,   emit_test_under_mask},
    {run_MVC,  emit_move},
    {run_LH,   emit_load, X86_LOAD, FROM_HALFWORD},
    {run_LTR,  emit_load, X86_TEST, FROM_REGISTER},
    {run_BCR,  emit_branch_on_condition, 0, FROM_REGISTER, true},
    {run_BAL,  emit_branch_and_link, 0, FROM_WORD, true},
    {run_BALR, emit_branch_and_link, 0, FROM_REGISTER, true},
    {run_BCT,  emit_branch_on_count, 0, FROM_WORD, true},
    {run_BCTR, emit_branch_on_count, 0, FROM_REGISTER, true},
    {run_BXH,  emit_branch_on_index, IF_GREATER, FROM_WORD, true},
    {run_BXLE, emit_branch_on_index, IF_NOT_GREATER, FROM_WORD, true},
    {run_CLI,  emit_immediate, X86_CMP},
    {run_MVI,  emit_immediate, X86_STORE},
    {run_NI,   emit_immediate, X86_AND},
    {run_OI,   emit_immediate, X86_OR},
    {run_XI,   emit_immediate, X86_XOR},
    {run_IC,   emit_insert_character},
    {run_STC,  emit_store, 1},
    {run_STH,  emit_store, 2},
    {run_LM,   emit_multiple, X86_LOAD},
    {run_STM,  emit_multiple, X86_STORE},
    {run_AR,   emit_arithmetic, X86_ADD, FROM_REGISTER},
    {run_A,    emit_arithmetic, X86_ADD, FROM_WORD},
    {run_AH,   emit_arithmetic, X86_ADD, FROM_HALFWORD},
    {run_SR,   emit_arithmetic, X86_SUB, FROM_REGISTER},
    {run_S,    emit_arithmetic, X86_SUB, FROM_WORD},
    {run_SH,   emit_arithmetic, X86_SUB, FROM_HALFWORD},
    {run_CR,   emit_arithmetic, X86_CMP, FROM_REGISTER},
    {run_C,    emit_arithmetic, X86_CMP, FROM_WORD},
    {run_CH,   emit_arithmetic, X86_CMP, FROM_HALFWORD},
    {run_ALR,  emit_logical, X86_ADD, FROM_REGISTER},
    {run_AL,   emit_logical, X86_ADD, FROM_WORD},
    {run_SLR,  emit_logical, X86_SUB, FROM_REGISTER},
    {run_SL,   emit_logical, X86_SUB, FROM_WORD},
    {run_CLR,  emit_logical, X86_CMP, FROM_REGISTER},
    {run_CL,   emit_logical, X86_CMP, FROM_WORD},
    {run_NR,   emit_logical, X86_AND, FROM_REGISTER},
    {run_N,    emit_logical, X86_AND, FROM_WORD},
    {run_OR,   emit_logical, X86_OR, FROM_REGISTER},
    {run_O,    emit_logical, X86_OR, FROM_WORD},
    {run_XR,   emit_logical, X86_XOR, FROM_REGISTER},
    {run_X,    emit_logical, X86_XOR, FROM_WORD},
    {run_SLL,  emit_shift, X86_SHL},
    {run_SRL,  emit_shift, X86_SHR},
    {run_SRA,  emit_shift, X86_SAR},
    {run_LD,   emit_load_floating, 8, FROM_WORD},
    {run_LE,   emit_load_floating, 4, FROM_WORD},
    {run_LDR,  emit_load_floating, 8, FROM_REGISTER},
    {run_LER,  emit_load_floating, 4, FROM_REGISTER},
    {run_STD,  emit_store_floating, 8},
    {run_STE,  emit_store_floating, 4},
};
/* clang-format on */

const Recipe *recipe_for(const Op *op)
{
    bool spreads_a_byte = op->b1 == op->b2 && op->d1 > op->d2 && op->d1 - op->d2 < piece_size(op->r1 + 1);
    if (op->run == run_MVC && (op->r1 >= LONGEST_MOVE || spreads_a_byte))
        return NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(recipes); i++)
        if (recipes[i].handler == op->run)
            return &recipes[i];
    return NULL;
}

bool recipe_always_sets_condition(const Recipe *recipe)
{
    bool cannot_overflow =
        recipe->emit == emit_logical || (recipe->emit == emit_arithmetic && recipe->operation == X86_CMP);
    return recipe->source == FROM_REGISTER && (cannot_overflow || recipe->handler == run_LTR);
}
