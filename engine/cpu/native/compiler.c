/* Compiles the decoded instructions of one block to host code. A run is a stretch with one way in, at its head, and no
 * branch but at its end. The budget is charged for a whole run at its head; if it will not last, the interpreter takes
 * the run instead, so that a slice ends at the same instruction either way. */
#include "cpu/native/compiler.h"

#include "cpu/native/compiler_private.h"

typedef enum { TO_OP, TO_INTERPRETER } LinkKind;

typedef struct {
    unsigned jump;
    LinkKind kind;
    unsigned index;
} Link;

/* What is known of each Op. */
typedef struct {
    const Recipe *recipe;
    bool heads_run;
    int64_t rest_of_run; /* its own cost and that of those after it */
    unsigned labels[2];  /* by LinkKind; 0 until there is one */
} Plan;

static void add_link(Compiler *compiler, X86Condition condition, LinkKind kind, unsigned index)
{
    Link entry = {x86_jump(compiler->code, condition), kind, index};
    g_array_append_val(compiler->links, entry);
}

void emit_fallback(Compiler *compiler, X86Condition condition)
{
    add_link(compiler, condition, TO_INTERPRETER, compiler->index);
}

void emit_goto(Compiler *compiler, X86Condition condition, unsigned index)
{
    add_link(compiler, condition, TO_OP, index);
}

static void go_back(Compiler *compiler, X86Condition condition, unsigned label)
{
    x86_aim(compiler->code, x86_jump(compiler->code, condition), label);
}

/* As `jump` in execute.h. Each branch has its own copy of the last jump, so that the host predicts each by itself. */
void emit_jump(Compiler *compiler)
{
    GByteArray *code = compiler->code;
    x86_operate(code, X86_LOAD, 4, RCX, IN(RAX));
    x86_shift(code, X86_SHR, 4, RCX, BLOCK_SHIFT);
    x86_operate(code, X86_LOAD, 8, RSI, CPU(view));
    x86_operate(code, X86_LOAD, 8, RSI, AT_INDEX(RSI, RCX, 3, offsetof(View, code)));
    x86_operate(code, X86_TEST, 8, RSI, IN(RSI));
    go_back(compiler, IF_ZERO, compiler->leave_at);
    /* One test for an odd address and for a spent budget. */
    x86_operate(code, X86_LOAD, 4, R8, IN(RAX));
    x86_shift(code, X86_SHL, 8, R8, 63);
    x86_operate(code, X86_OR, 8, R8, IN(RDX));
    go_back(compiler, IF_NEGATIVE, compiler->leave_at);
    x86_shift(code, X86_SHL, 4, RCX, BLOCK_SHIFT);
    x86_operate(code, X86_STORE, 4, RCX, CPU(block_address));
    x86_operate(code, X86_STORE, 8, RSI, CPU(block_ops));
    x86_immediate(code, X86_AND, 4, IN(RAX), BLOCK_MASK);
    G_STATIC_ASSERT(sizeof(Op) / 2 == 3 * 4 || sizeof(void *) != 8);
    x86_operate(code, X86_LEA, 4, RAX, AT_INDEX(RAX, RAX, 1, 0));
    x86_operate(code, X86_LEA, 8, RSI, AT_INDEX(RSI, RAX, 2, 0));
    x86_jump_to(code, AT(RSI, offsetof(Op, run)));
}

/* Two ways to end the slice: before the offset in EAX, or at the address in it. */
static void emit_endings(Compiler *compiler)
{
    GByteArray *code = compiler->code;
    compiler->leave_before = code->len;
    x86_operate(code, X86_ADD, 4, RAX, CPU(block_address));
    x86_immediate(code, X86_AND, 4, IN(RAX), ADDRESS_MASK);
    compiler->leave_at = code->len;
    x86_operate(code, X86_STORE, 4, RAX, CPU(ia));
    x86_operate(code, X86_LOAD, 8, RAX, IN(RDX));
    x86_return(code);
}

/* Hands an Op to the interpreter: to the handler given, or else to whichever it has by then. */
static void emit_exit(Compiler *compiler, unsigned index, int64_t refund, Handler handler)
{
    GByteArray *code = compiler->code;
    x86_immediate(code, X86_STORE, 4, IN(RAX), (int32_t)index * 2);
    x86_immediate(code, X86_ADD, 8, IN(RDX), (int32_t)refund);
    go_back(compiler, IF_NEGATIVE, compiler->leave_before);
    x86_load_pointer(code, RSI, (uintptr_t)&compiler->ops[index]);
    if (handler)
        x86_load_pointer(code, RAX, (uintptr_t)handler);
    x86_jump_to(code, handler ? IN(RAX) : AT(RSI, offsetof(Op, run)));
}

static unsigned successor(const Op *ops, unsigned index)
{
    return index + ops[index].length / 2;
}

static bool ends_run(const Op *op, const Recipe *recipe)
{
    return recipe->branches && !(recipe->handler == run_BCTR && op->r2 == 0);
}

static void find_runs(Op *ops, const bool *wanted, Plan *plans)
{
    for (unsigned i = 0; i < BLOCK_OPS - 1; i++)
        plans[i].recipe = wanted[i] ? recipe_for(&ops[i]) : NULL;
    /* A run is kept short enough for its cost to fit an immediate operand. */
    int64_t cost = 0;
    for (unsigned i = 0, expected = BLOCK_OPS; i < BLOCK_OPS - 1; i++) {
        if (!plans[i].recipe)
            continue;
        if (i != expected || cost > INT32_MAX / 4) {
            plans[i].heads_run = plans[MIN(expected, BLOCK_OPS - 1)].heads_run = true;
            cost = 0;
        }
        cost += ops[i].cost;
        expected = successor(ops, i);
        plans[expected].heads_run |= ends_run(&ops[i], plans[i].recipe);
        plans[plans[i].recipe->branches ? ops[i].d1 : 0].heads_run = true;
    }
    for (unsigned i = BLOCK_OPS - 1; i-- > 0;) {
        const Plan *next = plans[i].recipe ? &plans[successor(ops, i)] : NULL;
        plans[i].rest_of_run = next ? ops[i].cost + (next->heads_run ? 0 : next->rest_of_run) : 0;
    }
}

static void emit_op(Compiler *compiler, Plan *plans, unsigned index)
{
    Plan *plan = &plans[index];
    unsigned next = successor(compiler->ops, index);
    compiler->index = index;
    if (plan->heads_run) {
        plan->labels[TO_OP] = compiler->code->len;
        x86_immediate(compiler->code, X86_SUB, 8, IN(RDX), (int32_t)plan->rest_of_run);
        emit_fallback(compiler, IF_NEGATIVE);
    }
    compiler->cc_was_in_al = compiler->cc_in_al && !plan->heads_run;
    compiler->cc_in_al = false;
    compiler->cc_unneeded =
        plans[next].recipe && !plans[next].heads_run && recipe_always_sets_condition(plans[next].recipe);
    plan->recipe->emit(compiler, &compiler->ops[index], plan->recipe);

    bool falls_into_next = plans[next].recipe != NULL;
    for (unsigned between = index + 1; between < next; between++)
        falls_into_next &= !plans[between].recipe;
    if (!plans[next].recipe) {
        plans[next].labels[TO_OP] = compiler->code->len;
        emit_exit(compiler, next, 0, NULL);
    } else if (!falls_into_next) {
        emit_goto(compiler, ALWAYS, next);
    }
}

static void resolve_links(Compiler *compiler, Plan *plans)
{
    for (unsigned i = 0; i < compiler->links->len; i++) {
        Link entry = g_array_index(compiler->links, Link, i);
        Plan *plan = &plans[entry.index];
        if (!plan->labels[entry.kind]) {
            plan->labels[entry.kind] = compiler->code->len;
            emit_exit(compiler, entry.index, plan->rest_of_run,
                      entry.kind == TO_INTERPRETER ? plan->recipe->handler : NULL);
        }
        x86_aim(compiler->code, entry.jump, plan->labels[entry.kind]);
    }
}

void compile_block(const Cpu *cpu, Op *ops, bool compiled[BLOCK_OPS], unsigned entries[BLOCK_OPS], GByteArray *code)
{
    g_autofree Plan *plans = g_new0(Plan, BLOCK_OPS);
    g_autoptr(GArray) links = g_array_new(false, false, sizeof(Link));
    Compiler compiler = {.cpu = cpu, .code = code, .ops = ops, .links = links};
    find_runs(ops, compiled, plans);
    emit_endings(&compiler);
    for (unsigned i = 0; i < BLOCK_OPS - 1; i++)
        if (plans[i].recipe)
            emit_op(&compiler, plans, i);
    resolve_links(&compiler, plans);
    for (unsigned i = 0; i < BLOCK_OPS; i++) {
        compiled[i] = plans[i].recipe != NULL;
        entries[i] = compiled[i] ? plans[i].labels[TO_OP] : 0;
    }
}
