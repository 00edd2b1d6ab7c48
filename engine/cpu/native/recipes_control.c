/* The host code for the privileged instructions that a paging supervisor runs for page after page. */
#include "cpu/native/compiler_private.h"
#include "cpu/translation_tables.h"

#define STORAGE(member) AT(RCX, offsetof(Storage, member))

static void fall_back_if(Compiler *compiler, X86Operation operation, Place place, int32_t value, X86Condition condition)
{
    x86_immediate(compiler->code, operation, 4, place, value);
    emit_fallback(compiler, condition);
}

/* Leaves the storage in RCX. Real addresses are then absolute. */
static void require_supervisor_and_no_prefix(Compiler *compiler)
{
    fall_back_if(compiler, X86_TEST, place_after(CPU(psw), 4), PSW_PROBLEM >> 32, IF_NOT_ZERO);
    x86_load(compiler->code, 8, RCX, CPU(storage));
    fall_back_if(compiler, X86_CMP, STORAGE(prefix), 0, IF_NOT_ZERO);
}

/* For the address in EAX, which must be in storage and beyond the interval timer's block. Leaves its block in `reg`. */
static void find_block(Compiler *compiler, HostRegister reg)
{
    x86_operate(compiler->code, X86_CMP, 4, RAX, STORAGE(size));
    emit_fallback(compiler, IF_NO_CARRY);
    load(compiler, reg, IN(RAX));
    x86_shift(compiler->code, X86_SHR, 4, IN(reg), BLOCK_SHIFT);
    emit_fallback(compiler, IF_ZERO);
}

static Place key_of(HostRegister block)
{
    return AT_INDEX(RCX, block, 0, offsetof(Storage, keys));
}

/* No view holds a block that has not been referred to, so there is then nothing to do but to say so. */
static void emit_reset_reference_bit(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Code *code = compiler->code;
    require_supervisor_and_no_prefix(compiler);
    address_into_eax(compiler, SECOND_ADDRESS(op));
    find_block(compiler, RAX);
    x86_load(code, 1, RAX, key_of(RAX));
    fall_back_if(compiler, X86_TEST, IN(RAX), KEY_REFERENCED, IF_NOT_ZERO);
    x86_immediate(code, X86_TEST, 1, IN(RAX), KEY_CHANGED);
    set_condition(compiler, ZERO_FLAG(0xC));
}

/* So many bits of a register, from the one of value 2 to the `lowest`. */
static void extract(Compiler *compiler, HostRegister to, HostRegister from, int lowest, int count)
{
    load(compiler, to, IN(from));
    if (lowest)
        x86_shift(compiler->code, X86_SHR, 4, IN(to), lowest);
    x86_immediate(compiler->code, X86_AND, 4, IN(to), (1 << count) - 1);
}

/* Replaces the table's origin in R10 with the entry whose number is in EAX, and leaves its address there. */
static void read_entry(Compiler *compiler, int32_t origin_bits, int size)
{
    Code *code = compiler->code;
    x86_immediate(code, X86_AND, 4, IN(R10), origin_bits);
    x86_operate(code, X86_LEA, 4, RAX, AT_INDEX(R10, RAX, size / 2, 0));
    find_block(compiler, R9);
    x86_immediate(code, X86_OR, 1, key_of(R9), KEY_REFERENCED);
    x86_load(code, size, R10, AT_INDEX(R11, RAX, 0, 0));
    x86_swap_bytes(code, size, R10);
}

/* Falls back if four bits of the address in R8 are beyond the table's length, which is in the top bits of R10. */
static void check_length(Compiler *compiler, int lowest, int length_at)
{
    extract(compiler, RAX, R8, lowest, 4);
    load(compiler, R9, IN(R10));
    x86_shift(compiler->code, X86_SHR, 4, IN(R9), length_at);
    x86_operate(compiler->code, X86_CMP, 4, RAX, IN(R9));
    emit_fallback(compiler, IF_ABOVE);
}

/* For tables in the format that they had, and a segment that is there: the condition code is then 0 or 2. */
static void emit_load_real_address(Compiler *compiler, const Op *op, const Recipe *recipe)
{
    Code *code = compiler->code;
    uint32_t had = compiler->compilation->table_format;
    int page = page_shift_of(had), segment = segment_shift_of(had);
    forget_pointers(compiler, UINT_MAX);
    require_supervisor_and_no_prefix(compiler);
    load(compiler, RAX, CPU(cr[0]));
    x86_immediate(code, X86_AND, 4, IN(RAX), TABLE_FORMAT);
    fall_back_if(compiler, X86_CMP, IN(RAX),
                 (page == 12 ? FORMAT_4K_64K : FORMAT_2K_64K) | (int32_t)(had & FORMAT_LARGE_SEGMENTS), IF_NOT_ZERO);
    address_into_eax(compiler, INDEXED_ADDRESS(op));
    load(compiler, R8, IN(RAX));
    x86_load(code, 8, R11, STORAGE(bytes));

    load(compiler, R10, CPU(cr[1]));
    if (segment == 16)
        check_length(compiler, segment + 4, 24);
    extract(compiler, RAX, R8, segment, 24 - segment);
    read_entry(compiler, SEGMENT_TABLE_ORIGIN, 4);
    fall_back_if(compiler, X86_TEST, IN(R10), SEGMENT_INVALID | SEGMENT_MUST_BE_ZERO | SEGMENT_LATER_BITS, IF_NOT_ZERO);
    check_length(compiler, segment - 4, 28);
    extract(compiler, RAX, R8, page, segment - page);
    read_entry(compiler, PAGE_TABLE_ORIGIN, 2);
    fall_back_if(compiler, X86_TEST, IN(R10), (int32_t)page_must_be_zero(page), IF_NOT_ZERO);

    extract(compiler, R9, R10, page - 8, 24 - page);
    x86_shift(code, X86_SHL, 4, IN(R9), page);
    x86_immediate(code, X86_AND, 4, IN(R8), (1 << page) - 1);
    x86_operate(code, X86_OR, 4, R9, IN(R8));
    x86_immediate(code, X86_TEST, 4, IN(R10), (int32_t)page_invalid(page));
    x86_move_if(code, IF_ZERO, RAX, R9);
    store(compiler, RAX, GPR(op->r1));
    x86_operate(code, X86_LEA, 8, RCX, AT(RDX, real_address_saving(compiler->compilation->model, 2) * BUDGET_TICK));
    x86_move_if(code, IF_NOT_ZERO, RDX, RCX);
    set_condition(compiler, (Flags){0xA, NEVER, IF_NOT_ZERO});
}

const Recipe control_recipes[] = {
    {run_RRB, emit_reset_reference_bit, OFTEN_FALLS_BACK},
    {run_LRA, emit_load_real_address, ALTERS_R1},
    {NULL},
};
