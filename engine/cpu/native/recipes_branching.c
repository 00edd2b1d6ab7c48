/* The host code for branches. Each has been charged as if taken. */
#include "cpu/native/compiler_private.h"

enum { CC0 = 8, CC1 = 4, CC2 = 2, CC3 = 1 }; /* the bits of a branch mask */

/* False if the flags do not decide it. */
static bool condition_from_flags(Flags flags, unsigned mask, X86Condition *condition)
{
    bool inverse = mask & CC0;
    unsigned others = (inverse ? ~mask : mask) & flags.possible;
    X86Condition plain = others == (flags.possible & ~CC0) ? IF_NOT_ZERO
                         : others == CC1                   ? flags.low
                         : others == CC2                   ? flags.high
                                                           : NEVER;
    *condition = inverse ? x86_opposite(plain) : plain;
    return flags.possible && (plain != NEVER || others == 0);
}

static X86Condition condition_from_storage(Compiler *compiler, unsigned mask)
{
    static const struct {
        X86Operation operation;
        uint8_t value;
        X86Condition condition;
    } tests[CC0] = {
        [CC3] = {X86_CMP, 3, IF_ZERO},
        [CC2] = {X86_CMP, 2, IF_ZERO},
        [CC2 | CC3] = {X86_CMP, 1, IF_ABOVE},
        [CC1] = {X86_CMP, 1, IF_ZERO},
        [CC1 | CC3] = {X86_TEST, 1, IF_NOT_ZERO},
        [CC1 | CC2] = {X86_TEST, 3, IF_EVEN_PARITY ^ 1},
        [CC1 | CC2 | CC3] = {X86_CMP, 0, IF_NOT_ZERO},
    };
    bool inverse = mask & CC0;
    unsigned others = (inverse ? ~mask : mask) % CC0;
    x86_load(compiler->code, 1, RAX, CC_BIT(0));
    x86_load(compiler->code, 1, RCX, CC_BIT(1));
    x86_operate(compiler->code, X86_LEA, 4, RAX, AT_INDEX(RAX, RCX, 1, 0));
    x86_immediate(compiler->code, tests[others].operation, 1, IN(RAX), tests[others].value);
    return inverse ? x86_opposite(tests[others].condition) : tests[others].condition;
}

static void emit_branch_on_condition(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    if (!compiler->step->branches)
        return;
    X86Condition condition = ALWAYS;
    if (op->r1 == 15 || condition_from_flags(compiler->flags_found, op->r1, &condition))
        compiler->flags = compiler->flags_found;
    else
        condition = condition_from_storage(compiler, op->r1);
    uint32_t target = 0;
    if (address_is_known(compiler, branch_address(compiler->step), &target))
        emit_branch_to(compiler, condition, target);
    else
        emit_branch_to_operand(compiler, condition);
}

/* A branch that changes a register takes its address first. */
typedef struct {
    bool known; /* or else it is in EAX */
    uint32_t address;
} Target;

static Target take_target(Compiler *compiler)
{
    Target target = {0};
    if (!compiler->step->branches)
        return target;
    target.known = address_is_known(compiler, branch_address(compiler->step), &target.address);
    if (!target.known)
        address_into_eax(compiler, branch_address(compiler->step));
    return target;
}

static void branch_if(Compiler *compiler, X86Condition condition, Target target)
{
    if (target.known)
        emit_branch_to(compiler, condition, target.address);
    else if (compiler->step->branches)
        emit_branch_to_eax(compiler, condition);
}

static void emit_branch_on_count(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Target target = take_target(compiler);
    load(compiler, RCX, GPR(op->r1));
    x86_immediate(compiler->code, X86_SUB, 4, IN(RCX), 1);
    store(compiler, RCX, GPR(op->r1));
    branch_if(compiler, IF_NOT_ZERO, target);
}

static void emit_branch_on_index(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Target target = take_target(compiler);
    load(compiler, RCX, GPR(op->r1));
    x86_operate(compiler->code, X86_ADD, 4, RCX, GPR(op->r2));
    x86_operate(compiler->code, X86_CMP, 4, RCX, GPR(op->r2 | 1));
    store(compiler, RCX, GPR(op->r1));
    branch_if(compiler, recipe->operation, target);
}

static void emit_branch_and_link(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Code *code = compiler->code;
    Target target = take_target(compiler);
    x86_load(code, 1, RCX, CC_BIT(1));
    x86_operate(code, X86_ADD, 4, RCX, IN(RCX));
    x86_operate(code, X86_OR, 1, RCX, CC_BIT(0));
    x86_shift(code, X86_SHL, 4, IN(RCX), 4);
    x86_operate(code, X86_OR, 1, RCX, CPU(program_mask));
    x86_swap_bytes(code, 4, RCX);
    x86_immediate(code, X86_OR, 4, IN(RCX), (int32_t)((uint32_t)op->length << 29 | address_after(compiler, op)));
    store(compiler, RCX, GPR(op->r1));

    LinkKind kind = recipe->source != FROM_REGISTER ? LINK_BY_ADDRESS : op->r2 ? LINK_BY_REGISTER : LINK_IN_PLACE;
    x86_operate(code, X86_SUB, 8, RDX, AT(RSI, offsetof(View, link_costs) + sizeof(Budget) * kind));
    branch_if(compiler, ALWAYS, target);
}

/* clang-format off */
const Recipe branching_recipes[] = {
    {run_BC,   emit_branch_on_condition, BRANCHES | ON_MASK,           0, FROM_WORD},
    {run_BCR,  emit_branch_on_condition, BRANCHES | ON_MASK,           0, FROM_REGISTER},
    {run_BAL,  emit_branch_and_link,     BRANCHES | ALTERS_R1 | LINKS, 0, FROM_WORD},
    {run_BALR, emit_branch_and_link,     BRANCHES | ALTERS_R1 | LINKS, 0, FROM_REGISTER},
    {run_BCT,  emit_branch_on_count,     BRANCHES | ALTERS_R1,         0, FROM_WORD},
    {run_BCTR, emit_branch_on_count,     BRANCHES | ALTERS_R1,         0, FROM_REGISTER},
    {run_BXH,  emit_branch_on_index,     BRANCHES | ALTERS_R1,         IF_GREATER, FROM_WORD},
    {run_BXLE, emit_branch_on_index,     BRANCHES | ALTERS_R1,         IF_NOT_GREATER, FROM_WORD},
    {NULL},
};
/* clang-format on */
