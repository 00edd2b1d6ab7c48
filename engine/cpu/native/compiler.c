/* Lays out a block's code: the runs first, then the branches out of them, and last what is seldom reached. */
#include "cpu/native/compiler.h"

#include "cpu/native/compiler_private.h"

enum { MOST_LINKS_OF_A_STEP = 20 };

typedef enum {
    TO_ADDRESS,
    TO_EAX,
    TO_OPERAND,
    TO_FALLBACK,
    TO_REFUSAL, /* the same, before the run has been charged */
} LinkKind;

/* A jump whose destination has yet to be written. */
struct Link {
    uint8_t *jump;
    LinkKind kind;
    uint32_t address;
    Step *step;
    Bases known;
};

static void add_link(Compiler *compiler, X86Condition condition, LinkKind kind, uint32_t address)
{
    if (condition != NEVER)
        compiler->links[compiler->link_count++] =
            (Link){x86_jump(compiler->code, condition), kind, address, compiler->step, compiler->known_after};
}

static void go_back(Compiler *compiler, X86Condition condition, const uint8_t *label)
{
    x86_aim(x86_jump(compiler->code, condition), label);
}

static void refund(Compiler *compiler, int32_t amount)
{
    if (amount)
        x86_immediate(compiler->code, X86_ADD, 8, IN(RDX), amount);
}

static void address_constant(Compiler *compiler, uint32_t address)
{
    x86_immediate(compiler->code, X86_STORE, 4, IN(RAX), (int32_t)(address & ADDRESS_MASK));
}

static void leave_if_spent(Compiler *compiler)
{
    x86_operate(compiler->code, X86_TEST, 8, RDX, IN(RDX));
    go_back(compiler, IF_NEGATIVE, compiler->leave_at);
}

/* From the Ops in RSI to that for the offset in EAX. */
static void select_op(Compiler *compiler)
{
    G_STATIC_ASSERT(sizeof(Op) / 2 == 3 * 4 || sizeof(void *) != 8);
    x86_operate(compiler->code, X86_LEA, 4, RAX, AT_INDEX(RAX, RAX, 1, 0));
    x86_operate(compiler->code, X86_LEA, 8, RSI, AT_INDEX(RSI, RAX, 2, 0));
}

/* With the address in EAX. Only a link's time is not charged ahead, so only that can have spent the budget. */
static void enter_block(Compiler *compiler, Place ops)
{
    if (compiler->step->recipe->effects & LINKS)
        leave_if_spent(compiler);
    x86_operate(compiler->code, X86_LOAD, 8, RSI, ops);
    x86_operate(compiler->code, X86_TEST, 8, RSI, IN(RSI));
    go_back(compiler, IF_ZERO, compiler->leave_at);
    x86_operate(compiler->code, X86_STORE, 8, RSI, CPU(block_ops));
}

/* As `jump` in execute.h. Each branch has its own copy, so that the host predicts each by itself. */
static void jump_to_eax(Compiler *compiler)
{
    Code *code = compiler->code;
    x86_immediate(code, X86_TEST, 1, IN(RAX), 1);
    go_back(compiler, IF_NOT_ZERO, compiler->leave_at);
    load(compiler, RCX, IN(RAX));
    x86_shift(code, X86_SHR, 4, IN(RCX), BLOCK_SHIFT);
    enter_block(compiler, AT_INDEX(RSI, RCX, 3, offsetof(View, code)));
    x86_shift(code, X86_SHL, 4, IN(RCX), BLOCK_SHIFT);
    store(compiler, RCX, CPU(block_address));
    x86_operate(code, X86_SUB, 4, RAX, IN(RCX));
    select_op(compiler);
    x86_jump_to(code, AT(RSI, offsetof(Op, run)));
}

static void run_op(Compiler *compiler, unsigned offset)
{
    x86_load_pointer(compiler->code, RSI, (uintptr_t)&compiler->cpu->block_ops[offset / 2]);
    x86_jump_to(compiler->code, AT(RSI, offsetof(Op, run)));
}

/* To an address at which no run of this block begins. */
static void jump_to_address(Compiler *compiler, uint32_t address)
{
    Code *code = compiler->code;
    address_constant(compiler, address);
    if (address % 2) {
        go_back(compiler, ALWAYS, compiler->leave_at);
    } else if (address - compiler->cpu->block_address < BLOCK_SIZE) {
        leave_if_spent(compiler);
        run_op(compiler, address & BLOCK_MASK);
    } else {
        enter_block(compiler, AT(RSI, offsetof(View, code) + sizeof(Op *) * (address >> BLOCK_SHIFT)));
        x86_immediate(code, X86_STORE, 4, CPU(block_address), (int32_t)(address & ~BLOCK_MASK));
        x86_immediate(code, X86_ADD, 8, IN(RSI), (int32_t)((address & BLOCK_MASK) / 2 * sizeof(Op)));
        x86_jump_to(code, AT(RSI, offsetof(Op, run)));
    }
}

static Step *run_at(const Compiler *compiler, uint32_t address)
{
    uint32_t offset = address - compiler->cpu->block_address;
    Step *step = offset < BLOCK_SIZE && offset % 2 == 0 ? compiler->plan.at[offset / 2] : NULL;
    return step && step->heads_run ? step : NULL;
}

void emit_fallback(Compiler *compiler, X86Condition condition)
{
    add_link(compiler, condition, TO_FALLBACK, 0);
}

void emit_branch_to(Compiler *compiler, X86Condition condition, uint32_t address)
{
    if (condition == ALWAYS && !run_at(compiler, address))
        jump_to_address(compiler, address);
    else
        add_link(compiler, condition, TO_ADDRESS, address);
}

void emit_branch_to_eax(Compiler *compiler, X86Condition condition)
{
    if (condition == ALWAYS)
        jump_to_eax(compiler);
    else
        add_link(compiler, condition, TO_EAX, 0);
}

void emit_branch_to_operand(Compiler *compiler, X86Condition condition)
{
    if (condition == ALWAYS) {
        address_into_eax(compiler, branch_address(compiler->step));
        jump_to_eax(compiler);
    } else {
        add_link(compiler, condition, TO_OPERAND, 0);
    }
}

/* For the address in EAX: ending the slice there, and handing its Op to its own handler or to that in RCX. The last two
 * are reached with the flags of the budget. */
static void emit_shared(Compiler *compiler)
{
    Code *code = compiler->code;
    compiler->leave_at = code->end;
    store(compiler, RAX, CPU(ia));
    x86_operate(code, X86_LOAD, 8, RAX, IN(RDX));
    x86_return(code);
    for (int own = 0; own < 2; own++) {
        *(own ? &compiler->to_op : &compiler->to_handler) = code->end;
        go_back(compiler, IF_NEGATIVE, compiler->leave_at);
        x86_immediate(code, X86_AND, 4, IN(RAX), BLOCK_MASK);
        x86_operate(code, X86_LOAD, 8, RSI, CPU(block_ops));
        select_op(compiler);
        x86_jump_to(code, own ? AT(RSI, offsetof(Op, run)) : IN(RCX));
    }
}

static void check_base(Compiler *compiler, Base base, LinkKind otherwise)
{
    x86_multiply(compiler->code, RAX, GPR(base_register(base)), 1 << BASE_SHIFT);
    x86_immediate(compiler->code, X86_CMP, 4, IN(RAX), (int32_t)(base - base_register(base)));
    add_link(compiler, IF_NOT_ZERO, otherwise, 0);
}

/* The way into a run from anywhere. */
static void emit_entry(Compiler *compiler, Step *step)
{
    compiler->step = step;
    step->entry = compiler->code->end;
    x86_operate(compiler->code, X86_LOAD, 8, RSI, CPU(view));
    for (int i = 0; i < MOST_BASES; i++)
        if (step->expects.each[i])
            check_base(compiler, step->expects.each[i], TO_REFUSAL);
}

static int32_t overcharge(const Step *step)
{
    return step->branches ? step->op->taken * BUDGET_TICK : 0;
}

static void begin_run(Compiler *compiler, Step *step, const Step *fallen_from)
{
    bool ready = fallen_from && bases_include(&compiler->known, &step->expects);
    step->credit = ready && !step->is_target ? overcharge(fallen_from) : 0;
    if (fallen_from)
        refund(compiler, overcharge(fallen_from) - step->credit);
    if (!ready)
        emit_entry(compiler, step);
    step->body = compiler->code->end;
    x86_immediate(compiler->code, X86_SUB, 8, IN(RDX), step->rest_of_run - step->credit);
    emit_fallback(compiler, IF_NEGATIVE);
    compiler->known = step->expects;
    compiler->flags = (Flags){0};
}

static void learn_bases(Compiler *compiler, const Step *step)
{
    if (step->guess && !bases_find(&compiler->known, base_register(step->guess))) {
        check_base(compiler, step->guess, TO_FALLBACK);
        compiler->flags = (Flags){0};
        bases_add(&compiler->known, step->guess);
    }
    compiler->known_after = compiler->known;
    bases_forget(&compiler->known_after, step->alters);
    if ((step->recipe->effects & LINKS) && step->op->r1)
        bases_add(&compiler->known_after, base_make(step->op->r1, next_address(compiler->cpu, step->op)));
}

/* On to an instruction that is not the next to be written. */
static void go_on(Compiler *compiler, const Step *step)
{
    refund(compiler, overcharge(step));
    if (step->next) {
        emit_branch_to(compiler, ALWAYS, next_address(compiler->cpu, step->op));
        return;
    }
    if (step->recipe->effects & BRANCHES) {
        address_constant(compiler, next_address(compiler->cpu, step->op));
        leave_if_spent(compiler);
    }
    run_op(compiler, step->op->next);
}

static void emit_step(Compiler *compiler, Step *step)
{
    compiler->step = step;
    if (step->heads_run)
        begin_run(compiler, step, step > compiler->plan.steps && step[-1].next == step ? step - 1 : NULL);
    learn_bases(compiler, step);
    compiler->flags_found = compiler->flags;
    compiler->flags = (Flags){0};
    compiler->cc_unneeded = step->next && !step->next->heads_run && (step->next->recipe->effects & SURELY_SETS_CC);
    step->recipe->emit(compiler, step->op, step->recipe);
    compiler->known = compiler->known_after;
    if (step->falls_through && step->next != step + 1)
        go_on(compiler, step);
}

/* For a run that the one before falls into. */
static uint8_t *entry_of(Compiler *compiler, Step *step)
{
    if (!step->entry) {
        emit_entry(compiler, step);
        refund(compiler, -step->credit);
        go_back(compiler, ALWAYS, step->body);
    }
    return step->entry;
}

static uint8_t *emit_taken(Compiler *compiler, const Link *link)
{
    Step *run = link->kind == TO_ADDRESS ? run_at(compiler, link->address) : NULL;
    if (run)
        return !run->credit && bases_include(&link->known, &run->expects) ? run->body : entry_of(compiler, run);
    uint8_t *label = compiler->code->end;
    compiler->step = link->step;
    compiler->known = link->known;
    if (link->kind == TO_ADDRESS)
        jump_to_address(compiler, link->address);
    else if (link->kind == TO_EAX)
        emit_branch_to_eax(compiler, ALWAYS);
    else
        emit_branch_to_operand(compiler, ALWAYS);
    return label;
}

static uint8_t *emit_hand_over(Compiler *compiler, const Step *step, int32_t amount)
{
    uint8_t *label = compiler->code->end;
    address_constant(compiler, next_address(compiler->cpu, step->op) - step->op->length);
    if (step->heads_run)
        x86_load_pointer(compiler->code, RCX, (uintptr_t)step->op->run);
    x86_immediate(compiler->code, X86_ADD, 8, IN(RDX), amount);
    go_back(compiler, ALWAYS, step->heads_run ? compiler->to_handler : compiler->to_op);
    return label;
}

static void resolve_fallback(Compiler *compiler, const Link *link)
{
    Step *step = link->step;
    if (link->kind == TO_FALLBACK && !step->fallback)
        step->fallback = emit_hand_over(compiler, step, step->rest_of_run);
    x86_aim(link->jump, link->kind == TO_FALLBACK ? step->fallback : emit_hand_over(compiler, step, 0));
}

size_t compile_block(const Cpu *cpu, bool compiled[BLOCK_OPS], Handler entries[BLOCK_OPS], uint8_t *start)
{
    Compiler compiler = {.cpu = cpu, .code = &(Code){start}};
    Plan *plan = &compiler.plan;
    plan_block(cpu, compiled, plan);
    g_autofree Step *steps = plan->steps;
    g_autofree Link *links = compiler.links = g_new(Link, plan->count * MOST_LINKS_OF_A_STEP);
    emit_shared(&compiler);
    for (unsigned i = 0; i < plan->count; i++)
        emit_step(&compiler, &steps[i]);
    for (unsigned i = 0; i < compiler.link_count; i++)
        if (links[i].kind < TO_FALLBACK)
            x86_aim(links[i].jump, emit_taken(&compiler, &links[i]));
    for (unsigned i = 0; i < BLOCK_OPS; i++) {
        compiled[i] = plan->at[i] != NULL;
        entries[i] =
            compiled[i] && plan->at[i]->heads_run ? (Handler)(uintptr_t)entry_of(&compiler, plan->at[i]) : NULL;
    }
    for (unsigned i = 0; i < compiler.link_count; i++)
        if (links[i].kind >= TO_FALLBACK)
            resolve_fallback(&compiler, &links[i]);
    return compiler.code->end - start;
}
