/* Works out, before any code is written, which instructions are compiled, where runs begin, what each costs, and which
 * base registers each may take for granted. */
#include "cpu/native/compiler_private.h"

enum {
    LONGEST_RUN_COST = INT32_MAX / 4, /* so that it fits an immediate operand */
    LONGEST_RETURN_OFFSET = 32,
};

static const Recipe *recipe_for(const Op *op)
{
    static const Recipe *const lists[] = {branching_recipes, general_recipes, character_recipes};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        for (const Recipe *recipe = lists[i]; recipe->handler; recipe++)
            if (recipe->handler == op->run)
                return !recipe->suits || recipe->suits(op) ? recipe : NULL;
    return NULL;
}

static uint16_t altered_registers(const Op *op, Effects effects)
{
    int count = effects & ALTERS_RANGE  ? ((op->r2 - op->r1) & 15) + 1
                : effects & ALTERS_PAIR ? 2
                                        : (effects & ALTERS_R1) != 0;
    uint32_t run = ((1U << count) - 1) << (op->r1 & 15);
    return run | run >> 16;
}

static Step step_for(const Op *op, const Recipe *recipe)
{
    Effects effects = recipe->effects;
    bool branches =
        (effects & BRANCHES) && (recipe->source != FROM_REGISTER || op->r2) && (!(effects & ON_MASK) || op->r1);
    return (Step){
        .op = op,
        .recipe = recipe,
        .branches = branches,
        .falls_through = !branches || !((effects & LINKS) || ((effects & ON_MASK) && op->r1 == 15)),
        .alters = altered_registers(op, effects),
    };
}

/* The one register of a branch's address, if it has a displacement; else 0. */
static unsigned sole_base(const Step *step)
{
    Address address = branch_address(step);
    bool sole = (address.base == NO_REGISTER) != (address.index == NO_REGISTER);
    return sole && step->recipe->source != FROM_REGISTER ? MIN(address.base, address.index) : 0;
}

/* A branch that has always gone to one place shows what its base register holds. A return to just after the address in
 * a register shows nothing, since the next caller will be another. */
static Base guess_base(const Cpu *cpu, const Step *step)
{
    const Op *op = step->op;
    uint32_t target = 0;
    if (!sole_base(step) || !cpu_noted_target(cpu, op, &target))
        return 0;
    uint32_t base = (target - op->d2) & ADDRESS_MASK;
    uint32_t here = cpu->block_address + op->next - op->length;
    return op->d2 >= LONGEST_RETURN_OFFSET || here - base <= op->d2 ? base_make(sole_base(step), base) : 0;
}

/* For a branch not yet taken, others with the same base register tell where it would go. */
static Step *find_target(const Cpu *cpu, const Plan *plan, const Step *step, const Base latest[NO_REGISTER])
{
    Address address = branch_address(step);
    uint32_t target = address.displacement;
    bool known = address.base == NO_REGISTER && address.index == NO_REGISTER;
    if (!known && !cpu_noted_target(cpu, step->op, &target)) {
        Base base = latest[sole_base(step)];
        target = base ? (base >> BASE_SHIFT) + address.displacement : cpu->block_address + 2 * step->op->d1;
    }
    uint32_t offset = target - cpu->block_address;
    return offset < BLOCK_SIZE ? plan->at[offset / 2] : NULL;
}

static void follow_branches(const Cpu *cpu, Plan *plan)
{
    Base latest[NO_REGISTER] = {0};
    for (Step *step = plan->steps + plan->count; step-- > plan->steps;) {
        step->guess = step->branches ? guess_base(cpu, step) : 0;
        latest[base_register(step->guess)] = step->guess;
    }
    for (Step *step = plan->steps; step < plan->steps + plan->count; step++) {
        latest[base_register(step->guess)] = step->guess;
        step->target = step->branches ? find_target(cpu, plan, step, latest) : NULL;
        if (step->target)
            step->target->is_target = true;
        step->next = step->falls_through ? plan->at[step->op->next / 2] : NULL;
    }
}

static int32_t charge(const Cpu *cpu, const Step *step)
{
    int ticks = step->branches ? step->op->taken : step->recipe->reserve ? step->recipe->reserve(cpu, step->op) : 0;
    return (int32_t)step->op->cost + ticks * BUDGET_TICK;
}

static void find_runs(const Cpu *cpu, Plan *plan)
{
    int32_t cost = 0;
    Step *end = plan->steps + plan->count;
    for (Step *step = plan->steps; step < end; step++) {
        const Step *before = step == plan->steps ? NULL : step - 1;
        /* Instructions can overlap, and then two may have the same successor. */
        if (step->next && step->next != step + 1)
            step->next->is_target = true;
        step->heads_run = step->is_target || !before || before->next != step || before->branches ||
                          (before->recipe->effects & LINKS) || cost > LONGEST_RUN_COST;
        step->rest_of_run = charge(cpu, step);
        cost = (step->heads_run ? 0 : cost) + step->rest_of_run;
    }
    for (Step *step = end; step-- > plan->steps;)
        if (step + 1 < end && !step[1].heads_run)
            step->rest_of_run += step[1].rest_of_run;
}

static void expect_for(Step *step, const Step *successor)
{
    Bases wanted = successor->expects;
    bases_forget(&wanted, step->alters);
    for (int i = 0; i < MOST_BASES; i++)
        bases_add(&step->expects, wanted.each[i]);
}

/* Checks move up to the ways in. This need not be complete: a way that lacks what is expected goes through a check. */
static void hoist_guesses(Plan *plan)
{
    for (int pass = 0; pass < 2; pass++) {
        for (Step *step = plan->steps + plan->count; step-- > plan->steps;) {
            bases_add(&step->expects, step->guess);
            if (step->next)
                expect_for(step, step->next);
            if (step->target && (step->guess || step->falls_through) && step->recipe->source != FROM_REGISTER)
                expect_for(step, step->target);
        }
    }
}

void plan_block(const Cpu *cpu, const bool wanted[BLOCK_OPS], Plan *plan)
{
    plan->steps = g_new(Step, BLOCK_OPS);
    plan->count = 0;
    for (unsigned i = 0; i < BLOCK_OPS; i++) {
        const Recipe *recipe = wanted[i] ? recipe_for(&cpu->block_ops[i]) : NULL;
        plan->at[i] = recipe ? &plan->steps[plan->count++] : NULL;
        if (recipe)
            *plan->at[i] = step_for(&cpu->block_ops[i], recipe);
    }
    follow_branches(cpu, plan);
    find_runs(cpu, plan);
    hoist_guesses(plan);
}
