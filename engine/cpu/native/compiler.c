/* Lays out a block's code: the runs first, then the branches out of them, and last what is seldom reached. */
#include "cpu/native/compiler_private.h"

enum { MOST_LINKS_OF_A_STEP = 20, MOST_LOOKUPS_OF_A_STEP = 2 };

typedef enum {
    TO_ADDRESS,
    TO_EAX,
    TO_OPERAND,
    TO_NEXT, /* for a branch that has always been taken */
    TO_FALLBACK,
    TO_REFUSAL, /* the same, before the run has been charged */
} Destination;

/* A jump whose destination has yet to be written. */
struct Link {
    uint8_t *jump;
    Destination kind;
    uint32_t address;
    Step *step;
    Bases known;
};

static void add_link(Compiler *compiler, X86Condition condition, Destination kind, uint32_t address)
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

/* With the address in EAX, and where the view has its block's entries. */
static void jump_through(Compiler *compiler, Place entries)
{
    Code *code = compiler->code;
    x86_operate(code, X86_LOAD, 8, RCX, entries);
    x86_operate(code, X86_TEST, 8, RCX, IN(RCX));
    go_back(compiler, IF_ZERO, compiler->to_jump);
    x86_jump_to(code, AT_INDEX(RCX, RAX, 2, 0));
}

/* As `jump` in execute.h. Each branch has its own copy, so that the host predicts each by itself. */
static void jump_to_eax(Compiler *compiler)
{
    x86_immediate(compiler->code, X86_TEST, 1, IN(RAX), 1);
    go_back(compiler, IF_NOT_ZERO, compiler->to_jump);
    load(compiler, RCX, IN(RAX));
    x86_shift(compiler->code, X86_SHR, 4, IN(RCX), BLOCK_SHIFT);
    jump_through(compiler, AT_INDEX(RSI, RCX, 3, offsetof(View, entries)));
}

/* To an address at which this block has no entry. */
static void jump_to_address(Compiler *compiler, uint32_t address)
{
    address_constant(compiler, address);
    if (address % 2 || address - compiler->compilation->block_address < BLOCK_SIZE)
        go_back(compiler, ALWAYS, compiler->to_jump);
    else
        jump_through(compiler, AT(RSI, offsetof(View, entries) + sizeof(uintptr_t) * (address >> BLOCK_SHIFT)));
}

/* Tells the interpreter which block is running, and leaves its Ops in RSI. */
static void name_block(Compiler *compiler)
{
    x86_load_pointer(compiler->code, RSI, (uintptr_t)compiler->compilation->block_ops);
    x86_operate(compiler->code, X86_STORE, 8, RSI, CPU(block_ops));
    x86_immediate(compiler->code, X86_STORE, 4, CPU(block_address), (int32_t)compiler->compilation->block_address);
}

static Step *entry_at(const Compiler *compiler, uint32_t address)
{
    uint32_t offset = address - compiler->compilation->block_address;
    Step *step = offset < BLOCK_SIZE && offset % 2 == 0 ? compiler->plan.at[offset / 2] : NULL;
    return step && step->is_entry ? step : NULL;
}

void emit_fallback(Compiler *compiler, X86Condition condition)
{
    add_link(compiler, condition, TO_FALLBACK, 0);
}

static bool has_never_gone_on(const Compiler *compiler, const Step *step)
{
    return !step->falls_through || !(compiler->compilation->traits[step->op->next / 2] & OP_REACHED);
}

static void go_to_address(Compiler *compiler, X86Condition condition, uint32_t address)
{
    if (condition == ALWAYS && !entry_at(compiler, address) && !compiler->step->leaves_midway)
        jump_to_address(compiler, address);
    else
        add_link(compiler, condition, TO_ADDRESS, address);
}

void emit_branch_to(Compiler *compiler, X86Condition condition, uint32_t address)
{
    compiler->led_in = entry_at(compiler, address) == compiler->step + 1 && has_never_gone_on(compiler, compiler->step);
    if (compiler->led_in)
        add_link(compiler, x86_opposite(condition), TO_NEXT, 0);
    else
        go_to_address(compiler, condition, address);
}

static void jump_to_operand(Compiler *compiler)
{
    address_into_eax(compiler, branch_address(compiler->step));
    jump_to_eax(compiler);
}

void emit_branch_to_eax(Compiler *compiler, X86Condition condition)
{
    if (condition == ALWAYS && !compiler->step->leaves_midway)
        jump_to_eax(compiler);
    else
        add_link(compiler, condition, TO_EAX, 0);
}

void emit_branch_to_operand(Compiler *compiler, X86Condition condition)
{
    if (condition == ALWAYS && !compiler->step->leaves_midway)
        jump_to_operand(compiler);
    else
        add_link(compiler, condition, TO_OPERAND, 0);
}

static Budget go_to(Cpu *cpu, uint32_t address, Budget budget)
{
    return jump(cpu, address, budget);
}

/* For the address in EAX: going there the interpreter's way, and handing its Op to its own handler or to that in RCX.
 * The last two are reached with the flags of the budget. */
static void emit_shared(Compiler *compiler)
{
    G_STATIC_ASSERT(sizeof(Op) / 2 == 3 * 4 || sizeof(void *) != 8);
    Code *code = compiler->code;
    compiler->to_jump = code->end;
    load(compiler, RSI, IN(RAX));
    x86_load_pointer(code, RAX, (uintptr_t)go_to);
    x86_jump_to(code, IN(RAX));
    for (int own = 0; own < 2; own++) {
        *(own ? &compiler->to_op : &compiler->to_handler) = code->end;
        go_back(compiler, IF_NEGATIVE, compiler->to_jump);
        name_block(compiler);
        x86_immediate(code, X86_AND, 4, IN(RAX), BLOCK_MASK);
        x86_operate(code, X86_LEA, 4, RAX, AT_INDEX(RAX, RAX, 1, 0));
        x86_operate(code, X86_LEA, 8, RSI, AT_INDEX(RSI, RAX, 2, 0));
        for (int line = 1; line <= LINES_AHEAD; line++)
            x86_prefetch(code, AT(RSI, CACHE_LINE * line));
        x86_jump_to(code, own ? AT(RSI, offsetof(Op, run)) : IN(RCX));
    }
}

static void check_base(Compiler *compiler, Base base, Destination otherwise)
{
    x86_multiply(compiler->code, RAX, GPR(base_register(base)), 1 << BASE_SHIFT);
    x86_immediate(compiler->code, X86_CMP, 4, IN(RAX), (int32_t)(base - base_register(base)));
    add_link(compiler, IF_NOT_ZERO, otherwise, 0);
}

static const uint8_t *when_run(const Compiler *compiler, const uint8_t *label)
{
    return (const uint8_t *)((uintptr_t)label + compiler->displacement);
}

/* The way into a run from anywhere. */
static void emit_entry(Compiler *compiler, Step *step)
{
    compiler->step = step;
    compiler->compilation->doors[compiler->compilation->door_count++] =
        (Door){&compiler->compilation->block_ops[index_of(step->op)],
               (Handler)(uintptr_t)when_run(compiler, compiler->code->end)};
    x86_operate(compiler->code, X86_LOAD, 8, RSI, CPU(view));
    step->entry = compiler->code->end;
    for (int i = 0; i < MOST_BASES; i++)
        if (step->expects.each[i])
            check_base(compiler, step->expects.each[i], TO_REFUSAL);
}

static int32_t overcharge(const Step *step)
{
    return step->branches ? step->op->taken * BUDGET_TICK : 0;
}

static void charge_run(Compiler *compiler, int32_t amount)
{
    x86_immediate(compiler->code, X86_SUB, 8, IN(RDX), amount);
    emit_fallback(compiler, IF_NEGATIVE);
    compiler->flags = (Flags){0};
    compiler->may_be_spent = false;
}

static void begin_entry(Compiler *compiler, Step *step, const Step *fallen_from)
{
    refund(compiler, fallen_from ? overcharge(fallen_from) : 0);
    if (!(fallen_from || compiler->led_in) || !bases_include(&compiler->known, &step->expects))
        emit_entry(compiler, step);
    compiler->led_in = false;
    step->body = compiler->code->end;
    charge_run(compiler, step->rest_of_run);
    compiler->known = step->expects;
    forget_pointers(compiler, UINT_MAX);
}

/* An instruction may begin while any budget is left. So a second branch on one condition need not spoil the flags. */
static void begin_run(Compiler *compiler, const Step *step)
{
    int32_t amount = step->rest_of_run - overcharge(step - 1);
    if (compiler->may_be_spent || !step->branches || !(step->recipe->effects & ON_MASK)) {
        charge_run(compiler, amount);
        return;
    }
    x86_operate(compiler->code, X86_LEA, 8, RDX, AT(RDX, -amount));
    compiler->may_be_spent = true;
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
        bases_add(&compiler->known_after, base_make(step->op->r1, address_after(compiler, step->op)));
}

/* On to an instruction that is not the next to be written. */
static void go_on(Compiler *compiler, const Step *step)
{
    refund(compiler, overcharge(step));
    if (step->next) {
        go_to_address(compiler, ALWAYS, address_after(compiler, step->op));
        return;
    }
    uint32_t address = address_after(compiler, step->op);
    if (step->op->next == BLOCK_SIZE || !(compiler->compilation->traits[step->op->next / 2] & OP_REACHED)) {
        jump_to_address(compiler, address);
        return;
    }
    if (compiler->may_be_spent) {
        address_constant(compiler, address);
        x86_operate(compiler->code, X86_TEST, 8, RDX, IN(RDX));
        go_back(compiler, IF_NEGATIVE, compiler->to_jump);
    }
    name_block(compiler);
    x86_immediate(compiler->code, X86_ADD, 8, IN(RSI), (int32_t)(step->op->next / 2 * sizeof(Op)));
    x86_jump_to(compiler->code, AT(RSI, offsetof(Op, run)));
}

static bool cc_is_unneeded(const Step *step)
{
    do
        step = step->next;
    while (step && !step->heads_run && (step->recipe->effects & IGNORES_CC));
    return step && !step->heads_run && (step->recipe->effects & SURELY_SETS_CC);
}

static void emit_step(Compiler *compiler, Step *step)
{
    compiler->step = step;
    if (step->is_entry)
        begin_entry(compiler, step, step > compiler->plan.steps && step[-1].next == step ? step - 1 : NULL);
    else if (step->heads_run)
        begin_run(compiler, step);
    learn_bases(compiler, step);
    compiler->flags_found = compiler->flags;
    compiler->flags = (Flags){0};
    compiler->cc_unneeded = cc_is_unneeded(step);
    step->recipe->emit(compiler, step->op, step->recipe);
    compiler->known = compiler->known_after;
    compiler->may_be_spent |= (step->recipe->effects & LINKS) != 0;
    forget_pointers(compiler, step->alters);
    compiler->altered = compiler->altered << 16 | step->alters;
    if (step->falls_through && step->next != step + 1 && !compiler->led_in)
        go_on(compiler, step);
}

/* For a run that the one before falls into. */
static uint8_t *entry_of(Compiler *compiler, Step *step)
{
    if (!step->entry) {
        emit_entry(compiler, step);
        go_back(compiler, ALWAYS, step->body);
    }
    return bases_are_none(&step->expects) ? step->body : step->entry;
}

static uint8_t *emit_taken(Compiler *compiler, const Link *link)
{
    Step *step = link->step, *run = link->kind == TO_ADDRESS ? entry_at(compiler, link->address) : NULL;
    uint8_t *way_in = !run ? NULL : bases_include(&link->known, &run->expects) ? run->body : entry_of(compiler, run);
    if (way_in && !step->leaves_midway)
        return way_in;
    uint8_t *label = compiler->code->end;
    compiler->step = step;
    compiler->known = link->known;
    refund(compiler, step->leaves_midway ? step->next->rest_of_run - overcharge(step) : 0);
    if (way_in)
        go_back(compiler, ALWAYS, way_in);
    else if (link->kind == TO_ADDRESS)
        jump_to_address(compiler, link->address);
    else if (link->kind == TO_EAX)
        jump_to_eax(compiler);
    else if (link->kind == TO_OPERAND)
        jump_to_operand(compiler);
    else
        go_on(compiler, step);
    return label;
}

static uint8_t *emit_hand_over(Compiler *compiler, const Step *step, int32_t amount)
{
    uint8_t *label = compiler->code->end;
    address_constant(compiler, address_after(compiler, step->op) - step->op->length);
    if (step->is_entry)
        x86_load_pointer(compiler->code, RCX, (uintptr_t)step->op->run);
    x86_immediate(compiler->code, X86_ADD, 8, IN(RDX), amount);
    go_back(compiler, ALWAYS, step->is_entry ? compiler->to_handler : compiler->to_op);
    return label;
}

const uint8_t *fallback_of(Compiler *compiler, Step *step)
{
    if (!step->fallback)
        step->fallback = emit_hand_over(compiler, step, step->rest_of_run);
    return step->fallback;
}

static void emit_fallbacks(Compiler *compiler)
{
    const Step *refused = NULL;
    const uint8_t *refusal = NULL;
    for (const Link *link = compiler->links; link < compiler->links + compiler->link_count; link++) {
        if (link->kind == TO_REFUSAL && link->step != refused)
            refusal = emit_hand_over(compiler, refused = link->step, 0);
        if (link->kind >= TO_FALLBACK)
            x86_aim(link->jump, link->kind == TO_REFUSAL ? refusal : fallback_of(compiler, link->step));
    }
}

void compile_block(Compilation *compilation, uint8_t *draft, const uint8_t *start)
{
    Compiler compiler = {
        .compilation = compilation, .code = &(Code){draft}, .displacement = (uintptr_t)start - (uintptr_t)draft};
    Plan *plan = &compiler.plan;
    plan_block(compilation, plan);
    g_autofree Step *steps = plan->steps;
    size_t room = MAX(plan->count, 1);
    g_autofree Link *links = compiler.links = g_new(Link, room * MOST_LINKS_OF_A_STEP);
    g_autofree Lookup *lookups = compiler.lookups = g_new(Lookup, room * MOST_LOOKUPS_OF_A_STEP);
    emit_shared(&compiler);
    compilation->doors = g_new(Door, MAX(plan->entry_count, 1));
    compilation->entries = g_new(const uint8_t *, BLOCK_OPS);
    for (unsigned i = 0; i < BLOCK_OPS; i++)
        compilation->entries[i] = when_run(&compiler, compiler.to_jump);
    for (unsigned i = 0; i < plan->count; i++)
        emit_step(&compiler, &steps[i]);
    for (unsigned i = 0; i < compiler.link_count; i++)
        if (links[i].kind < TO_FALLBACK)
            x86_aim(links[i].jump, emit_taken(&compiler, &links[i]));
    for (unsigned i = 0; i < plan->count; i++)
        if (steps[i].is_entry)
            compilation->entries[index_of(steps[i].op)] = when_run(&compiler, entry_of(&compiler, &steps[i]));
    emit_fallbacks(&compiler);
    emit_detours(&compiler);
    compilation->length = compiler.code->end - draft;
}
