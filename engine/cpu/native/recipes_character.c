/* The host code for immediate, masked and short storage-to-storage instructions. */
#include "cpu/native/compiler_private.h"

enum { LONGEST_MOVE = 64, LONGEST_COMBINATION = 32, LONGEST_COMPARISON = 8, LONGEST_PART_MOVE = 4 };

static void emit_immediate(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    bool compares = recipe->operation == X86_CMP;
    Place byte = locate_number(compiler, SECOND_ADDRESS(op), 1, compares ? ACCESS_FETCH : ACCESS_STORE);
    x86_immediate(compiler->code, recipe->operation, 1, byte, op->r1);
    if (recipe->operation != X86_STORE)
        set_condition(compiler, compares ? UNSIGNED_FLAGS : ZERO_FLAG(0xC));
}

static void emit_test_under_mask(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Code *code = compiler->code;
    Place byte = locate_number(compiler, SECOND_ADDRESS(op), 1, ACCESS_FETCH);
    if ((op->r1 & (op->r1 - 1)) == 0) {
        x86_immediate(code, X86_TEST, 1, byte, op->r1);
        set_condition(compiler, ZERO_FLAG(0x9));
        return;
    }
    x86_load(code, 1, RAX, byte);
    x86_immediate(code, X86_AND, 1, IN(RAX), op->r1);
    x86_immediate(code, X86_CMP, 1, IN(RAX), op->r1);
    x86_set(code, IF_ZERO, IN(RCX));
    x86_operate(code, X86_TEST, 1, RAX, IN(RAX));
    x86_set(code, IF_NOT_ZERO, IN(RAX));
    x86_operate(code, X86_LEA, 4, RAX, AT_INDEX(RAX, RCX, 1, 0));
    x86_operate(code, X86_STORE, 1, RAX, CPU(cc));
    compiler->flags = ZERO_FLAG(0xD);
}

/* A field of up to eight bytes as a number. It may read, and ignore, a few beyond it. */
static void load_field(Compiler *compiler, HostRegister reg, Place field, unsigned length)
{
    int size = length > 4 ? 8 : length == 3 ? 4 : (int)length;
    x86_load(compiler->code, size, reg, field);
    x86_swap_bytes(compiler->code, size, reg);
    if (size != (int)length)
        x86_shift(compiler->code, X86_SHR, size, IN(reg), 8 * (size - (int)length));
}

/* The bytes of a register that a mask of adjacent ones selects. */
typedef struct {
    unsigned count;
    int shift;
    uint32_t bits; /* once shifted down */
} Selection;

static bool selects_adjacent(const Op *op)
{
    unsigned lowest = op->r2 & -op->r2;
    return op->r2 && ((op->r2 + lowest) & op->r2) == 0;
}

static Selection selection(const Op *op)
{
    unsigned count = __builtin_popcount(op->r2);
    return (Selection){count, 8 * __builtin_ctz(op->r2), UINT32_MAX >> (32 - 8 * count)};
}

static void emit_insert_under_mask(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Code *code = compiler->code;
    Selection bytes = selection(op);
    load_field(compiler, RCX, locate_field(compiler, SECOND_ADDRESS(op), bytes.count, ACCESS_FETCH), bytes.count);
    x86_shift(code, X86_SHL, 4, IN(RCX), bytes.shift);
    load(compiler, RAX, GPR(op->r1));
    x86_immediate(code, X86_AND, 4, IN(RAX), (int32_t) ~(bytes.bits << bytes.shift));
    x86_operate(code, X86_OR, 4, RAX, IN(RCX));
    store(compiler, RAX, GPR(op->r1));
    x86_shift(code, X86_SHL, 4, IN(RCX), 32 - 8 * (int)bytes.count - bytes.shift);
    x86_operate(code, X86_TEST, 4, RCX, IN(RCX));
    set_condition(compiler, SIGNED_FLAGS);
}

static void select_into(Compiler *compiler, HostRegister reg, const Op *op, Selection bytes)
{
    load(compiler, reg, GPR(op->r1));
    if (bytes.shift)
        x86_shift(compiler->code, X86_SHR, 4, IN(reg), bytes.shift);
}

static void emit_compare_under_mask(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Selection bytes = selection(op);
    load_field(compiler, RCX, locate_field(compiler, SECOND_ADDRESS(op), bytes.count, ACCESS_FETCH), bytes.count);
    select_into(compiler, RAX, op, bytes);
    x86_immediate(compiler->code, X86_AND, 4, IN(RAX), (int32_t)bytes.bits);
    x86_operate(compiler->code, X86_CMP, 4, RAX, IN(RCX));
    set_condition(compiler, UNSIGNED_FLAGS);
}

static void emit_store_under_mask(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Code *code = compiler->code;
    Selection bytes = selection(op);
    locate_field(compiler, SECOND_ADDRESS(op), bytes.count, ACCESS_STORE);
    select_into(compiler, RCX, op, bytes);
    int size = piece_size(bytes.count);
    if (size != (int)bytes.count) {
        x86_operate(code, X86_STORE, 1, RCX, AT(RAX, size));
        x86_shift(code, X86_SHR, 4, IN(RCX), 8);
    }
    x86_swap_bytes(code, size, RCX);
    x86_operate(code, X86_STORE, size, RCX, AT(RAX, 0));
}

/* Leaves the first operand at RAX and the second at R8. */
static void locate_both(Compiler *compiler, const Op *op, Access first_access)
{
    locate_field(compiler, SECOND_ADDRESS(op), op->r1 + 1, ACCESS_FETCH);
    x86_operate(compiler->code, X86_LOAD, 8, R8, IN(RAX));
    locate_field(compiler, FIRST_ADDRESS(op), op->r1 + 1, first_access);
}

/* Working in pieces from the left is the same as working in bytes, unless the target starts within a piece of the
 * source. Translation can bring together addresses that are whole blocks apart. */
static bool may_spread(const Op *op)
{
    return ((op->d1 - op->d2 - 1) & BLOCK_MASK) < piece_size(op->r1 + 1) - 1;
}

static bool suits_pieces(const Op *op, unsigned longest)
{
    return op->r1 < longest && !(op->b1 == op->b2 && may_spread(op));
}

static void locate_for_pieces(Compiler *compiler, const Op *op)
{
    locate_both(compiler, op, ACCESS_STORE);
    if (op->b1 == op->b2 || op->r1 == 0)
        return;
    x86_operate(compiler->code, X86_LEA, 8, RCX, AT(RAX, -1));
    x86_operate(compiler->code, X86_SUB, 8, RCX, IN(R8));
    x86_immediate(compiler->code, X86_CMP, 8, IN(RCX), piece_size(op->r1 + 1) - 1);
    emit_fallback(compiler, IF_CARRY);
}

static bool moves_little(const Op *op)
{
    return suits_pieces(op, LONGEST_MOVE);
}

static void emit_move(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    locate_for_pieces(compiler, op);
    for (int done = 0, size = 0; done <= op->r1; done += size) {
        size = piece_size(op->r1 + 1 - done);
        x86_load(compiler->code, size, RCX, AT(R8, done));
        x86_operate(compiler->code, X86_STORE, size, RCX, AT(RAX, done));
    }
}

static bool combines_little(const Op *op)
{
    return suits_pieces(op, LONGEST_COMBINATION);
}

static void emit_combination(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Code *code = compiler->code;
    locate_for_pieces(compiler, op);
    x86_operate(code, X86_XOR, 4, R9, IN(R9));
    for (int done = 0, size = 0; done <= op->r1; done += size) {
        size = piece_size(op->r1 + 1 - done);
        x86_load(code, size, RCX, AT(R8, done));
        x86_operate(code, recipe->operation, size, RCX, AT(RAX, done));
        x86_operate(code, X86_STORE, size, RCX, AT(RAX, done));
        x86_operate(code, X86_OR, 8, R9, IN(RCX));
    }
    set_condition(compiler, ZERO_FLAG(0xC));
}

static bool moves_few_parts(const Op *op)
{
    return op->r1 < LONGEST_PART_MOVE;
}

static void emit_move_parts(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    locate_both(compiler, op, ACCESS_STORE);
    for (int done = 0; done <= op->r1; done++) {
        x86_load(compiler->code, 1, RCX, AT(R8, done));
        x86_operate(compiler->code, X86_XOR, 1, RCX, AT(RAX, done));
        x86_immediate(compiler->code, X86_AND, 1, IN(RCX), recipe->operation);
        x86_update(compiler->code, X86_XOR, 1, AT(RAX, done), RCX);
    }
}

static bool compares_little(const Op *op)
{
    return op->r1 < LONGEST_COMPARISON;
}

static int longest_comparison(const Cpu *cpu, const Op *op)
{
    return comparison_time(cpu, op->r1, false);
}

static void refund_times(Compiler *compiler, int ticks)
{
    x86_multiply(compiler->code, RAX, IN(RAX), ticks * BUDGET_TICK);
    x86_operate(compiler->code, X86_ADD, 8, RDX, IN(RAX));
}

static void emit_comparison(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Code *code = compiler->code;
    const Cpu *cpu = compiler->cpu;
    locate_both(compiler, op, ACCESS_FETCH);
    load_field(compiler, RCX, AT(RAX, 0), op->r1 + 1);
    load_field(compiler, R8, AT(R8, 0), op->r1 + 1);
    if (op->r1) {
        /* The bytes after the first that differs are not looked at. */
        x86_operate(code, X86_LOAD, 8, RAX, IN(RCX));
        x86_operate(code, X86_XOR, 8, RAX, IN(R8));
        x86_immediate(code, X86_OR, 8, IN(RAX), 1);
        x86_operate(code, X86_HIGHEST_BIT, 8, RAX, IN(RAX));
        x86_shift(code, X86_SHR, 4, IN(RAX), 3);
        refund_times(compiler, comparison_time(cpu, 1, false) - comparison_time(cpu, 0, false));
    }
    int saved_if_same = longest_comparison(cpu, op) - comparison_time(cpu, op->r1 + 1, true);
    if (saved_if_same) {
        x86_operate(code, X86_XOR, 4, RAX, IN(RAX));
        x86_operate(code, X86_CMP, 8, RCX, IN(R8));
        x86_set(code, IF_ZERO, IN(RAX));
        refund_times(compiler, saved_if_same);
    }
    x86_operate(code, X86_CMP, 8, RCX, IN(R8));
    set_condition(compiler, UNSIGNED_FLAGS);
}

/* clang-format off */
const Recipe character_recipes[] = {
    {run_TM,   emit_test_under_mask},
    {run_MVC,  emit_move,               .suits = moves_little},
    {run_CLI,  emit_immediate,          .operation = X86_CMP},
    {run_MVI,  emit_immediate,          .operation = X86_STORE},
    {run_NI,   emit_immediate,          .operation = X86_AND},
    {run_OI,   emit_immediate,          .operation = X86_OR},
    {run_XI,   emit_immediate,          .operation = X86_XOR},
    {run_CLC,  emit_comparison,         .suits = compares_little, .reserve = longest_comparison},
    {run_NC,   emit_combination,        .operation = X86_AND, .suits = combines_little},
    {run_OC,   emit_combination,        .operation = X86_OR, .suits = combines_little},
    {run_XC,   emit_combination,        .operation = X86_XOR, .suits = combines_little},
    {run_MVN,  emit_move_parts,         .operation = 0x0F, .suits = moves_few_parts},
    {run_MVZ,  emit_move_parts,         .operation = 0xF0, .suits = moves_few_parts},
    {run_ICM,  emit_insert_under_mask,  ALTERS_R1, .suits = selects_adjacent},
    {run_CLM,  emit_compare_under_mask, .suits = selects_adjacent},
    {run_STCM, emit_store_under_mask,   .suits = selects_adjacent},
    {NULL},
};
/* clang-format on */
