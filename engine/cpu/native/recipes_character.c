/* The host code for immediate, masked and short storage-to-storage instructions. */
#include "cpu/native/compiler_private.h"

enum { LONGEST_MOVE = 144, LONGEST_COMBINATION = 32, LONGEST_COMPARISON = 8, LONGEST_PART_MOVE = 4 };

static void emit_immediate(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    bool compares = recipe->operation == X86_CMP;
    Place byte = locate(compiler, SECOND_ADDRESS(op), 1, compares ? ACCESS_FETCH : ACCESS_STORE);
    x86_immediate(compiler->code, recipe->operation, 1, byte, op->r1);
    if (recipe->operation != X86_STORE)
        set_condition(compiler, compares ? UNSIGNED_FLAGS : ZERO_FLAG(0xC));
}

static void emit_test_under_mask(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Code *code = compiler->code;
    Place byte = locate(compiler, SECOND_ADDRESS(op), 1, ACCESS_FETCH);
    if ((op->r1 & (op->r1 - 1)) == 0) {
        x86_immediate(code, X86_TEST, 1, byte, op->r1);
        set_condition(compiler, ZERO_FLAG(0x9));
        return;
    }
    x86_load(code, 1, RAX, byte);
    x86_immediate(code, X86_AND, 1, IN(RAX), op->r1);
    x86_immediate(code, X86_CMP, 1, IN(RAX), op->r1);
    x86_set(code, IF_ZERO, CC_BIT(1));
    x86_operate(code, X86_TEST, 1, RAX, IN(RAX));
    x86_set(code, IF_NOT_ZERO, CC_BIT(0));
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
    load_field(compiler, RCX, locate(compiler, SECOND_ADDRESS(op), bytes.count, ACCESS_FETCH), bytes.count);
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
    load_field(compiler, RCX, locate(compiler, SECOND_ADDRESS(op), bytes.count, ACCESS_FETCH), bytes.count);
    select_into(compiler, RAX, op, bytes);
    x86_immediate(compiler->code, X86_AND, 4, IN(RAX), (int32_t)bytes.bits);
    x86_operate(compiler->code, X86_CMP, 4, RAX, IN(RCX));
    set_condition(compiler, UNSIGNED_FLAGS);
}

static void emit_store_under_mask(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Code *code = compiler->code;
    Selection bytes = selection(op);
    Place field = locate(compiler, SECOND_ADDRESS(op), bytes.count, ACCESS_STORE);
    select_into(compiler, RCX, op, bytes);
    int size = piece_size(bytes.count);
    if (size != (int)bytes.count) {
        x86_operate(code, X86_STORE, 1, RCX, place_after(field, size));
        x86_shift(code, X86_SHR, 4, IN(RCX), 8);
    }
    x86_swap_bytes(code, size, RCX);
    x86_operate(code, X86_STORE, size, RCX, field);
}

typedef struct {
    Place first, second;
} Operands;

/* In the interpreter's order, since finding an operand can fill the look-aside buffer. */
static Operands locate_both(Compiler *compiler, const Op *op)
{
    Place second = locate(compiler, SECOND_ADDRESS(op), op->r1 + 1, ACCESS_FETCH);
    return (Operands){locate(compiler, FIRST_ADDRESS(op), op->r1 + 1, ACCESS_STORE), second};
}

/* How far the first operand is past the second, if they share a base. */
static bool apart_by(const Op *op, int distance)
{
    return op->b1 == op->b2 && op->d1 - op->d2 == distance;
}

/* Working in pieces from the left is the same as working in bytes, unless the target starts within a piece of the
 * source. Translation can bring together addresses that are whole blocks apart. */
static bool may_spread(const Op *op)
{
    return op->b1 == op->b2 && ((op->d1 - op->d2 - 1) & BLOCK_MASK) < piece_size(op->r1 + 1) - 1;
}

static Operands locate_for_pieces(Compiler *compiler, const Op *op)
{
    Operands at = locate_both(compiler, op);
    if (op->b1 == op->b2 || op->r1 == 0)
        return at;
    x86_operate(compiler->code, X86_LEA, 8, RCX, place_after(at.first, -1 - at.second.displacement));
    x86_operate(compiler->code, X86_SUB, 8, RCX, IN(at.second.base));
    x86_immediate(compiler->code, X86_CMP, 8, IN(RCX), piece_size(op->r1 + 1) - 1);
    emit_fallback(compiler, IF_CARRY);
    return at;
}

/* Every byte of RCX is the same. */
static void fill(Compiler *compiler, Place field, int length)
{
    int size = piece_size(length);
    if (size == 16) {
        x86_vector(compiler->code, X86_VECTOR_FROM_WORD, XMM0, IN(RCX));
        x86_vector(compiler->code, X86_VECTOR_XOR, XMM1, IN(XMM1));
        x86_vector(compiler->code, X86_VECTOR_SHUFFLE, XMM0, IN(XMM1));
    }
    for (int done = 0; done < length; done += size) {
        Place piece = place_after(field, MIN(done, length - size));
        if (size == 16)
            x86_vector(compiler->code, X86_VECTOR_STORE, XMM0, piece);
        else
            x86_operate(compiler->code, X86_STORE, size, RCX, piece);
    }
}

static bool moves_little(const Op *op)
{
    return op->r1 < LONGEST_MOVE && (apart_by(op, 1) || !may_spread(op));
}

static void emit_spreading(Compiler *compiler, const Op *op)
{
    Operands at = locate_both(compiler, op);
    x86_load(compiler->code, 1, RCX, at.second);
    x86_load_pointer(compiler->code, RAX, UINTPTR_MAX / UINT8_MAX);
    x86_operate(compiler->code, X86_MULTIPLY, 8, RCX, IN(RAX));
    fill(compiler, at.first, op->r1 + 1);
}

static void emit_move(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    if (apart_by(op, 1)) {
        emit_spreading(compiler, op);
        return;
    }
    Operands at = locate_for_pieces(compiler, op);
    for (int done = 0, size = 0; done <= op->r1; done += size) {
        size = piece_size(op->r1 + 1 - done);
        if (size == 16) {
            x86_vector(compiler->code, X86_VECTOR_LOAD, XMM0, place_after(at.second, done));
            x86_vector(compiler->code, X86_VECTOR_STORE, XMM0, place_after(at.first, done));
        } else {
            x86_load(compiler->code, size, RCX, place_after(at.second, done));
            x86_operate(compiler->code, X86_STORE, size, RCX, place_after(at.first, done));
        }
    }
}

static bool clears(const Op *op)
{
    return op->run == run_XC && apart_by(op, 0);
}

static bool combines_little(const Op *op)
{
    return op->r1 < (clears(op) ? LONGEST_MOVE : LONGEST_COMBINATION) && !may_spread(op);
}

static void emit_combination(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Code *code = compiler->code;
    if (clears(op)) {
        Place field = locate(compiler, FIRST_ADDRESS(op), op->r1 + 1, ACCESS_STORE);
        x86_operate(code, X86_XOR, 4, RCX, IN(RCX));
        fill(compiler, field, op->r1 + 1);
        x86_operate(code, X86_STORE, 8, RCX, CPU(cc));
        return;
    }
    Operands at = locate_for_pieces(compiler, op);
    x86_operate(code, X86_XOR, 4, RAX, IN(RAX));
    for (int done = 0, size = 0; done <= op->r1; done += size) {
        size = MIN(piece_size(op->r1 + 1 - done), 8);
        x86_load(code, size, RCX, place_after(at.second, done));
        x86_operate(code, recipe->operation, size, RCX, place_after(at.first, done));
        x86_operate(code, X86_STORE, size, RCX, place_after(at.first, done));
        x86_operate(code, X86_OR, 8, RAX, IN(RCX));
    }
    set_condition(compiler, ZERO_FLAG(0xC));
}

static bool moves_few_parts(const Op *op)
{
    return op->r1 < LONGEST_PART_MOVE;
}

static void emit_move_parts(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Operands at = locate_both(compiler, op);
    for (int done = 0; done <= op->r1; done++) {
        x86_load(compiler->code, 1, RCX, place_after(at.second, done));
        x86_operate(compiler->code, X86_XOR, 1, RCX, place_after(at.first, done));
        x86_immediate(compiler->code, X86_AND, 1, IN(RCX), recipe->operation);
        x86_update(compiler->code, X86_XOR, 1, place_after(at.first, done), RCX);
    }
}

static bool compares_little(const Op *op)
{
    return op->r1 < LONGEST_COMPARISON;
}

static int longest_comparison(Model model, const Op *op)
{
    return comparison_time(model, op->r1, false);
}

/* The bytes after the first that differs are not looked at, and take no time. */
static void emit_comparison(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Code *code = compiler->code;
    Model model = compiler->compilation->model;
    int length = op->r1 + 1, size = length > 4 ? 8 : 4;
    Operands at = {.first = locate(compiler, FIRST_ADDRESS(op), length, ACCESS_FETCH)};
    at.second = locate(compiler, SECOND_ADDRESS(op), length, ACCESS_FETCH);
    /* The first byte that differs, counted from the left; the last if none does. */
    x86_load(code, piece_size(2 * length - 1), RAX, at.first);
    x86_load(code, piece_size(2 * length - 1), RCX, at.second);
    x86_operate(code, X86_XOR, size, RCX, IN(RAX));
    x86_set_bit(code, size, RCX, 8 * length - 1);
    x86_operate(code, X86_LOWEST_BIT, size, RCX, IN(RCX));
    x86_shift(code, X86_SHR, 4, IN(RCX), 3);
    int each = comparison_time(model, 1, false) - comparison_time(model, 0, false);
    if (op->r1) {
        x86_operate(code, X86_LEA, 8, RAX, AT(RCX, -op->r1));
        x86_multiply(code, RAX, IN(RAX), -each * BUDGET_TICK);
        x86_operate(code, X86_ADD, 8, RDX, IN(RAX));
    }
    x86_load(code, 1, RAX, AT_INDEX(at.first.base, RCX, 0, at.first.displacement));
    x86_operate(code, X86_CMP, 1, RAX, AT_INDEX(at.second.base, RCX, 0, at.second.displacement));
    int saved_if_same = longest_comparison(model, op) - comparison_time(model, length, true);
    if (saved_if_same) {
        x86_operate(code, X86_LEA, 8, RCX, AT(RDX, saved_if_same * BUDGET_TICK));
        x86_move_if(code, IF_ZERO, RDX, RCX);
    }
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
