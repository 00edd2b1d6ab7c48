/* Works out, before any code is written, which instructions are compiled, where runs begin, what each costs, and which
 * base registers each may take for granted. */
#include "cpu/native/compiler_private.h"

enum {
    LONGEST_RUN_COST = INT32_MAX / 4,          /* so that it fits an immediate operand */
    LONGEST_GAMBLE = TICKS(200) * BUDGET_TICK, /* on not branching, which costs interpreting at the end of a slice */
    LONGEST_RETURN_OFFSET = 32,
};

static const Recipe *search_recipes(Handler handler)
{
    static const Recipe *const lists[] = {branching_recipes, general_recipes, character_recipes, control_recipes};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        for (const Recipe *recipe = lists[i]; recipe->handler; recipe++)
            if (recipe->handler == handler)
                return recipe;
    return NULL;
}

static const Recipe *recipe_for(const Op *op)
{
    enum { MEMO_SIZE = 509 };
    static _Thread_local struct {
        Handler handler;
        const Recipe *recipe;
    } memo[MEMO_SIZE];
    size_t slot = (uintptr_t)op->run % MEMO_SIZE;
    if (memo[slot].handler != op->run) {
        memo[slot].handler = op->run;
        memo[slot].recipe = search_recipes(op->run);
    }
    const Recipe *recipe = memo[slot].recipe;
    return recipe && (!recipe->suits || recipe->suits(op)) ? recipe : NULL;
}

static uint16_t altered_registers(const Op *op, Effects effects)
{
    if (op->run == run_LTR && op->r1 == op->r2)
        return 0;
    int count = effects & ALTERS_RANGE  ? ((op->r2 - op->r1) & 15) + 1
                : effects & ALTERS_PAIR ? 2
                                        : (effects & ALTERS_R1) != 0;
    uint32_t run = ((1U << count) - 1) << (op->r1 & 15);
    return run | run >> 16;
}

static bool branches(const Op *op, const Recipe *recipe)
{
    Effects effects = recipe->effects;
    return (effects & BRANCHES) && (recipe->source != FROM_REGISTER || op->r2) && (!(effects & ON_MASK) || op->r1);
}

static bool falls_through(const Op *op, const Recipe *recipe)
{
    return !branches(op, recipe) || !((recipe->effects & LINKS) || ((recipe->effects & ON_MASK) && op->r1 == 15));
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
static Base guess_base(uint32_t block_address, const Step *step)
{
    const Op *op = step->op;
    uint32_t target = 0;
    if (!sole_base(step) || !cpu_noted_target(block_address, op, &target))
        return 0;
    uint32_t base = (target - op->d2) & ADDRESS_MASK;
    uint32_t here = block_address + op->next - op->length;
    return op->d2 >= LONGEST_RETURN_OFFSET || here - base <= op->d2 ? base_make(sole_base(step), base) : 0;
}

static Step *find_target(uint32_t block_address, const Plan *plan, const Step *step)
{
    Address address = branch_address(step);
    uint32_t target = address.displacement;
    bool known = address.base == NO_REGISTER && address.index == NO_REGISTER;
    if (!known && !cpu_noted_target(block_address, step->op, &target))
        return NULL;
    uint32_t offset = target - block_address;
    return offset < BLOCK_SIZE ? plan->at[offset / 2] : NULL;
}

static void follow_branches(uint32_t block_address, Plan *plan)
{
    for (Step *step = plan->steps; step < plan->steps + plan->count; step++) {
        step->guess = step->branches ? guess_base(block_address, step) : 0;
        step->target = step->branches ? find_target(block_address, plan, step) : NULL;
        step->next = step->falls_through ? plan->at[step->op->next / 2] : NULL;
    }
}

static int32_t charge(Model model, const Step *step)
{
    int ticks = step->branches && !step->leaves_midway ? step->op->taken
                : step->recipe->reserve                ? step->recipe->reserve(model, step->op)
                                                       : 0;
    return (int32_t)step->op->cost + ticks * BUDGET_TICK;
}

/* A branch that follows another may be run without a look at the budget, so it has a run to itself. */
static bool may_leave_midway(const Step *step)
{
    return step->branches && step->next == step + 1 && !step->next->is_entry && !step->target &&
           (step->is_entry || !step->heads_run);
}

static void find_runs(Model model, Plan *plan)
{
    int32_t cost = 0;
    Step *end = plan->steps + plan->count;
    for (Step *step = plan->steps; step < end; step++) {
        const Step *before = step == plan->steps ? NULL : step - 1;
        /* Instructions can overlap, and then two may have the same successor. */
        if (step->next && (step->next != step + 1 || (step->recipe->effects & OFTEN_FALLS_BACK)))
            step->next->is_entry = true;
        step->is_entry |= !before || before->next != step;
        plan->entry_count += step->is_entry;
        step->heads_run =
            step->is_entry || (!before->leaves_midway &&
                               (before->branches || (before->recipe->effects & LINKS) || cost > LONGEST_RUN_COST));
        cost = step->heads_run ? 0 : cost;
        step->leaves_midway = cost < LONGEST_GAMBLE && may_leave_midway(step);
        step->rest_of_run = charge(model, step);
        cost += step->rest_of_run;
    }
    for (Step *step = end; step-- > plan->steps;)
        if (step + 1 < end && !step[1].heads_run)
            step->rest_of_run += step[1].rest_of_run;
}

static void expect_for(Step *step, const Step *successor)
{
    Bases wanted = successor->expects;
    if (!step->alters && bases_are_none(&step->expects)) {
        step->expects = wanted;
        return;
    }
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
            if (step->target && step->target->is_entry && (step->guess || step->falls_through) &&
                step->recipe->source != FROM_REGISTER)
                expect_for(step, step->target);
        }
    }
}

/* A polling loop has a better way than running fast. */
static bool polls(const Cpu *cpu, Op *op)
{
    Op *next = &cpu->block_ops[op->next / 2];
    return cpu_foresee_polling(cpu, op) || (cpu_foresee_polling(cpu, next) && &cpu->block_ops[next->d1] == op);
}

/* An instruction that the program patches may not be decoded just now, but still knows its length. */
void choose_ops(const Cpu *cpu, Compilation *compilation)
{
    uint8_t *traits = compilation->traits;
    Op chosen[BLOCK_OPS];
    unsigned count = 0;
    for (unsigned i = 0; i < BLOCK_OPS - 1; i++) {
        Op *op = &cpu->block_ops[i];
        if (!(traits[i] & (OP_HOT | OP_REACHED)))
            continue;
        __builtin_prefetch((const char *)op + CACHE_LINE * LINES_AHEAD);
        if (!cpu_op_is_decoded(op) && !(traits[i] & OP_BARRED)) {
            traits[i] = 0;
            continue;
        }
        const Recipe *recipe = traits[i] & OP_BARRED || polls(cpu, op) ? NULL : recipe_for(op);
        op->considered = !recipe;
        traits[i] |= OP_REACHED | (recipe ? OP_COMPILED : 0);
        if (recipe)
            chosen[count++] = *op;
        if (!recipe || falls_through(op, recipe))
            traits[op->next / 2] |= OP_REACHED;
    }
    compilation->op_count = count;
    compilation->ops = g_memdup2(chosen, count * sizeof *chosen);
}

void plan_block(const Compilation *compilation, Plan *plan)
{
    *plan = (Plan){.steps = g_new(Step, MAX(compilation->op_count, 1)), .count = compilation->op_count};
    for (unsigned i = 0; i < plan->count; i++) {
        const Op *op = &compilation->ops[i];
        const Recipe *recipe = recipe_for(op);
        plan->at[index_of(op)] = &plan->steps[i];
        plan->steps[i] = (Step){
            .op = op,
            .recipe = recipe,
            .branches = branches(op, recipe),
            .falls_through = falls_through(op, recipe),
            .is_entry = compilation->traits[index_of(op)] & OP_HOT,
            .alters = altered_registers(op, recipe->effects),
        };
    }
    follow_branches(compilation->block_address, plan);
    find_runs(compilation->model, plan);
    hoist_guesses(plan);
}
