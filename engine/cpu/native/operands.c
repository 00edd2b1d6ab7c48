/* Code for what instructions have in common: addresses, reaching storage, and the condition code. */
#include "cpu/native/compiler_private.h"

Address branch_address(const Step *step)
{
    const Op *op = step->op;
    if (step->recipe->source == FROM_REGISTER)
        return (Address){op->r2, NO_REGISTER, 0};
    return op->run == run_BXH || op->run == run_BXLE ? SECOND_ADDRESS(op) : INDEXED_ADDRESS(op);
}

/* Adds a register's contents to the displacement, if they are known, and drops the register. */
static void fold(const Compiler *compiler, unsigned *reg, unsigned *displacement)
{
    Base base = *reg == NO_REGISTER ? 0 : bases_find(&compiler->known, *reg);
    *displacement = (*displacement + (base >> BASE_SHIFT)) & ADDRESS_MASK;
    *reg = base ? NO_REGISTER : *reg;
}

/* If one register is left, it is the base. */
static Address simplified(const Compiler *compiler, Address address)
{
    fold(compiler, &address.base, &address.displacement);
    fold(compiler, &address.index, &address.displacement);
    return (Address){MIN(address.base, address.index), MAX(address.base, address.index), address.displacement};
}

bool address_is_known(const Compiler *compiler, Address address, uint32_t *value)
{
    address = simplified(compiler, address);
    *value = address.displacement;
    return address.base == NO_REGISTER;
}

static void add_up(Compiler *compiler, Address simple)
{
    if (simple.base == NO_REGISTER) {
        x86_immediate(compiler->code, X86_STORE, 4, IN(RAX), (int32_t)simple.displacement);
        return;
    }
    load(compiler, RAX, GPR(simple.base));
    if (simple.index != NO_REGISTER)
        x86_operate(compiler->code, X86_ADD, 4, RAX, GPR(simple.index));
    if (simple.displacement)
        x86_immediate(compiler->code, X86_ADD, 4, IN(RAX), (int32_t)simple.displacement);
    x86_immediate(compiler->code, X86_AND, 4, IN(RAX), ADDRESS_MASK);
}

void address_into_eax(Compiler *compiler, Address address)
{
    add_up(compiler, simplified(compiler, address));
}

/* A number nearly always lies on its boundary, so one that crosses even 256 bytes is left to the interpreter. */
static void check_edge(Compiler *compiler, unsigned length, bool number)
{
    Code *code = compiler->code;
    if (number) {
        x86_immediate(code, X86_CMP, 1, IN(RAX), -(int)length);
        emit_fallback(compiler, IF_ABOVE);
        return;
    }
    x86_operate(code, X86_LEA, 4, RCX, AT(RAX, length - 1));
    x86_operate(code, X86_XOR, 4, RCX, IN(RAX));
    x86_shift(code, X86_SHR, 4, IN(RCX), BLOCK_SHIFT);
    emit_fallback(compiler, IF_NOT_ZERO);
}

static void check_marks(Compiler *compiler, unsigned length)
{
    unsigned size = piece_size(length);
    if (size == length)
        x86_immediate(compiler->code, X86_CMP, (int)size, AT(RAX, CODE_MARK_DISTANCE), 0);
    else
        x86_load(compiler->code, (int)size, RCX, AT(RAX, CODE_MARK_DISTANCE));
    for (unsigned done = size; done < length; done += size)
        x86_operate(compiler->code, X86_OR, (int)size, RCX, AT(RAX, CODE_MARK_DISTANCE + MIN(done, length - size)));
    emit_fallback(compiler, IF_NOT_ZERO);
}

/* Taking a view's entry from an address borrows unless the entry is empty. */
static Place locate(Compiler *compiler, Address address, unsigned length, Access access, bool number)
{
    Code *code = compiler->code;
    size_t table = access == ACCESS_STORE ? offsetof(View, data[ACCESS_STORE]) : offsetof(View, data[ACCESS_FETCH]);
    address = simplified(compiler, address);
    add_up(compiler, address);
    if (address.base == NO_REGISTER) {
        emit_fallback(compiler, (address.displacement & BLOCK_MASK) + length > BLOCK_SIZE ? ALWAYS : NEVER);
        x86_operate(code, X86_SUB, 8, RAX, AT(RSI, table + sizeof(uintptr_t) * (address.displacement >> BLOCK_SHIFT)));
    } else {
        if (length > 1)
            check_edge(compiler, length, number);
        load(compiler, RCX, IN(RAX));
        x86_shift(code, X86_SHR, 4, IN(RCX), BLOCK_SHIFT);
        x86_operate(code, X86_SUB, 8, RAX, AT_INDEX(RSI, RCX, 3, table));
    }
    emit_fallback(compiler, IF_NO_CARRY);
    if (access == ACCESS_STORE)
        check_marks(compiler, length);
    return AT(RAX, 0);
}

Place locate_number(Compiler *compiler, Address address, unsigned size, Access access)
{
    return locate(compiler, address, size, access, true);
}

Place locate_field(Compiler *compiler, Address address, unsigned length, Access access)
{
    return locate(compiler, address, length, access, length <= 4);
}

void sum_condition(Compiler *compiler, X86Condition condition, int weight)
{
    if (compiler->cc_unneeded)
        return;
    x86_set(compiler->code, IF_NOT_ZERO, IN(RAX));
    if (condition != IF_NOT_ZERO)
        x86_set(compiler->code, condition, IN(RCX));
    x86_operate(compiler->code, X86_LEA, 4, RAX, AT_INDEX(RAX, condition == IF_NOT_ZERO ? RAX : RCX, weight - 1, 0));
    x86_operate(compiler->code, X86_STORE, 1, RAX, CPU(cc));
}

void set_condition(Compiler *compiler, Flags flags)
{
    compiler->flags = flags;
    if (flags.high != NEVER)
        sum_condition(compiler, flags.high, 1);
    else if (flags.possible & 1)
        sum_condition(compiler, IF_NOT_ZERO, 2);
    else if (!compiler->cc_unneeded)
        x86_set(compiler->code, IF_NOT_ZERO, CPU(cc));
}
