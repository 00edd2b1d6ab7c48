/* Code for what instructions have in common: addresses and the condition code. */
#include "cpu/native/compiler_private.h"

Address branch_address(const Step *step)
{
    const Op *op = step->op;
    if (step->recipe->source == FROM_REGISTER)
        return (Address){op->r2, NO_REGISTER, 0};
    return op->run == run_BXH || op->run == run_BXLE ? SECOND_ADDRESS(op) : INDEXED_ADDRESS(op);
}

/* Adds a register's contents to the displacement, if they are known, and drops the register. */
static void fold(const Compiler *compiler, uint8_t *reg, uint32_t *displacement)
{
    Base base = *reg == NO_REGISTER ? 0 : bases_find(&compiler->known, *reg);
    *displacement = (*displacement + (base >> BASE_SHIFT)) & ADDRESS_MASK;
    *reg = base ? NO_REGISTER : *reg;
}

Address simplified(const Compiler *compiler, Address address)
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

void add_up(Compiler *compiler, Address simple)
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

static void set_bit(Compiler *compiler, X86Condition condition, Place bit)
{
    if (condition == NEVER)
        x86_immediate(compiler->code, X86_STORE, 1, bit, 0);
    else
        x86_set(compiler->code, condition, bit);
}

void set_condition_bits(Compiler *compiler, X86Condition one, X86Condition two)
{
    if (compiler->cc_unneeded)
        return;
    set_bit(compiler, one, CC_BIT(0));
    set_bit(compiler, two, CC_BIT(1));
}

void set_condition(Compiler *compiler, Flags flags)
{
    compiler->flags = flags;
    if (flags.high != NEVER)
        set_condition_bits(compiler, flags.low, flags.high);
    else
        set_condition_bits(compiler, IF_NOT_ZERO, flags.possible & 1 ? IF_NOT_ZERO : NEVER);
}
