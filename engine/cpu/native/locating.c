/* Code that finds operands in storage. A host register is pointed at what a base register points at, and serves each
 * operand near there until the base changes or the code can be entered. */
#include "cpu/native/compiler_private.h"

enum { WIDEST_REUSE = 96 }; /* of the bytes reached through one lookup, which a detour needs to be in one block */

static size_t strips_of(Access access)
{
    return access == ACCESS_STORE ? offsetof(View, strips[ACCESS_STORE]) : offsetof(View, strips[ACCESS_FETCH]);
}

static size_t blocks_of(Access access)
{
    return access == ACCESS_STORE ? offsetof(View, data[ACCESS_STORE]) : offsetof(View, data[ACCESS_FETCH]);
}

void forget_pointers(Compiler *compiler, unsigned registers)
{
    for (Pointer *pointer = compiler->pointers; registers && pointer < compiler->pointers + POINTER_COUNT; pointer++)
        if (pointer->lookup && (registers >> pointer->lookup->address.base & 1))
            *pointer = (Pointer){0};
}

/* Any block may turn out to be the one with the interval timer. */
static bool is_plain_constant(Address address, unsigned length)
{
    unsigned offset = address.displacement & BLOCK_MASK;
    return address.base == NO_REGISTER && offset + length <= BLOCK_SIZE &&
           (offset + length <= LOW_INTERVAL_TIMER || offset >= LOW_INTERVAL_TIMER + 4);
}

/* Whatever the last byte of the base register, the operand ends within the strip after the one that is looked up. */
static bool is_near_base(Address address, unsigned length)
{
    return address.base != NO_REGISTER && address.index == NO_REGISTER && address.displacement < 2 * BLOCK_SIZE &&
           address.displacement % STRIP_SIZE + length <= STRIP_SIZE + 1;
}

static bool serves(const Lookup *lookup, Address address, unsigned length, Access access)
{
    unsigned at = address.displacement, from = lookup->address.displacement;
    if (lookup->address.base != address.base || (access == ACCESS_STORE && lookup->access != ACCESS_STORE))
        return false;
    if (address.base == NO_REGISTER)
        return at >> BLOCK_SHIFT == from >> BLOCK_SHIFT;
    return at >> STRIP_SHIFT == from >> STRIP_SHIFT &&
           MAX(lookup->high, at + length) - MIN(lookup->low, at) <= WIDEST_REUSE;
}

static Pointer *find_pointer(Compiler *compiler, Address address, unsigned length, Access access)
{
    for (Pointer *pointer = compiler->pointers; pointer < compiler->pointers + POINTER_COUNT; pointer++)
        if (pointer->lookup && serves(pointer->lookup, address, length, access))
            return pointer;
    return NULL;
}

static Pointer *new_pointer(Compiler *compiler, Address address, Access access)
{
    int oldest = 0;
    for (int i = 1; i < POINTER_COUNT; i++)
        oldest = compiler->pointers[i].last_use < compiler->pointers[oldest].last_use ? i : oldest;
    Lookup *lookup = compiler->pointers[oldest].lookup = &compiler->lookups[compiler->lookup_count++];
    *lookup = (Lookup){address, access, R8 + oldest, address.displacement, address.displacement, compiler->step};
    return &compiler->pointers[oldest];
}

/* Taking a view's entry from an address borrows unless the entry is empty. */
static void look_up_constant(Compiler *compiler, const Lookup *lookup)
{
    uint32_t address = lookup->address.displacement;
    x86_immediate(compiler->code, X86_STORE, 4, IN(lookup->reg), (int32_t)address);
    x86_operate(compiler->code, X86_SUB, 8, lookup->reg,
                AT(RSI, blocks_of(lookup->access) + sizeof(uintptr_t) * (address >> BLOCK_SHIFT)));
    emit_fallback(compiler, IF_NO_CARRY);
}

/* The strip's number, less so many, is in ECX. */
static void add_strip(Compiler *compiler, Lookup *lookup, unsigned more)
{
    x86_operate(compiler->code, X86_SUB, 8, lookup->reg,
                AT_INDEX(RSI, RCX, 3, strips_of(lookup->access) + sizeof(uintptr_t) * more));
    lookup->missed = x86_jump(compiler->code, IF_NO_CARRY);
}

static void look_up_base(Compiler *compiler, Lookup *lookup)
{
    lookup->address.displacement -= lookup->address.displacement % STRIP_SIZE;
    Place base = GPR(lookup->address.base);
    /* A host passes on a whole word that it has just stored sooner than a part of it. */
    if (compiler->altered & UINT64_C(0x0001000100010001) << lookup->address.base) {
        load(compiler, RCX, base);
        x86_load(compiler->code, 1, lookup->reg, IN(RCX));
        x86_shift(compiler->code, X86_SHR, 4, IN(RCX), STRIP_SHIFT);
        x86_load(compiler->code, 2, RCX, IN(RCX));
    } else {
        x86_load(compiler->code, 2, RCX, place_after(base, 1));
        x86_load(compiler->code, 1, lookup->reg, base);
    }
    add_strip(compiler, lookup, lookup->address.displacement / STRIP_SIZE);
}

static void look_up_sum(Compiler *compiler, Lookup *lookup)
{
    add_up(compiler, lookup->address);
    x86_load(compiler->code, 1, lookup->reg, IN(RAX));
    load(compiler, RCX, IN(RAX));
    x86_shift(compiler->code, X86_SHR, 4, IN(RCX), STRIP_SHIFT);
    add_strip(compiler, lookup, 0);
}

static void check_marks(Compiler *compiler, Place field, int length)
{
    Code *code = compiler->code;
    Place marks = place_after(field, CODE_MARK_DISTANCE);
    int size = piece_size(length);
    if (size == 16) {
        for (int done = 0; done < length; done += size) {
            x86_vector(code, X86_VECTOR_LOAD, done ? XMM1 : XMM0, place_after(marks, MIN(done, length - size)));
            if (done)
                x86_vector(code, X86_VECTOR_OR, XMM0, IN(XMM1));
        }
        x86_vector(code, X86_VECTOR_SIGNS, RCX, IN(XMM0));
        x86_operate(code, X86_TEST, 4, RCX, IN(RCX));
    } else if (size == length) {
        x86_immediate(code, X86_CMP, size, marks, 0);
    } else {
        x86_load(code, size, RCX, marks);
        x86_operate(code, X86_OR, size, RCX, place_after(marks, length - size));
    }
    emit_fallback(compiler, IF_NOT_ZERO);
}

Place locate(Compiler *compiler, Address address, unsigned length, Access access)
{
    address = simplified(compiler, address);
    bool constant = is_plain_constant(address, length), reusable = constant || is_near_base(address, length);
    Pointer *pointer = reusable ? find_pointer(compiler, address, length, access) : NULL;
    if (!pointer) {
        pointer = new_pointer(compiler, address, access);
        if (constant)
            look_up_constant(compiler, pointer->lookup);
        else
            (reusable ? look_up_base : look_up_sum)(compiler, pointer->lookup);
    }
    Lookup *lookup = pointer->lookup;
    *pointer = (Pointer){reusable ? lookup : NULL, ++compiler->uses};
    lookup->low = MIN(lookup->low, address.displacement);
    lookup->high = MAX(lookup->high, address.displacement + length);
    Place field = AT(lookup->reg, address.displacement - lookup->address.displacement);
    if (access == ACCESS_STORE)
        check_marks(compiler, field, (int)length);
    return field;
}

/* For the address in EAX, with the rest of the run's charge in the upper half of RCX. The flags then tell whether
 * cpu_fill_view did it. */
static void call_to_fill(Code *code, Access access)
{
    static const HostRegister kept[] = {RAX, RCX, RSI, RDI, R8, R9, R10, R11}; /* an even number, to align the stack */
    for (size_t i = 0; i < G_N_ELEMENTS(kept); i++)
        x86_push(code, kept[i]);
    x86_operate(code, X86_STORE, 8, RDX, CPU(budget));
    x86_shift(code, X86_SHR, 8, IN(RCX), 32);
    x86_operate(code, X86_LOAD, 4, RSI, IN(RAX));
    x86_immediate(code, X86_STORE, 4, IN(RDX), access);
    x86_load_pointer(code, RAX, (uintptr_t)cpu_fill_view);
    x86_call_to(code, IN(RAX));
    x86_operate(code, X86_TEST, 1, RAX, IN(RAX));
    for (size_t i = G_N_ELEMENTS(kept); i-- > 0;)
        x86_pop(code, kept[i]);
    x86_operate(code, X86_LOAD, 8, RDX, CPU(budget));
}

/* From an address in EAX and a length code in ECX to a host address in RAX, with the carry set if there is one. */
static const uint8_t *emit_block_lookup(Compiler *compiler, Access access)
{
    Code *code = compiler->code;
    const uint8_t *failure = code->end;
    x86_operate(code, X86_XOR, 4, RAX, IN(RAX));
    x86_return(code);
    const uint8_t *start = code->end;
    x86_operate(code, X86_ADD, 8, RCX, IN(RAX));
    x86_operate(code, X86_XOR, 8, RCX, IN(RAX));
    x86_immediate(code, X86_TEST, 4, IN(RCX), ~BLOCK_MASK);
    x86_aim(x86_jump(code, IF_NOT_ZERO), failure);
    const uint8_t *again = code->end;
    x86_push(code, RCX);
    load(compiler, RCX, IN(RAX));
    x86_shift(code, X86_SHR, 4, IN(RCX), BLOCK_SHIFT);
    x86_operate(code, X86_SUB, 8, RAX, AT_INDEX(RSI, RCX, 3, blocks_of(access)));
    x86_pop(code, RCX);
    uint8_t *absent = x86_jump(code, IF_NO_CARRY);
    /* The field is in the timer's block if it meets the timer, so it is enough to see where it starts. */
    x86_operate(code, X86_LEA, 8, RCX, AT(RAX, LOW_INTERVAL_TIMER));
    x86_operate(code, X86_SUB, 8, RCX, CPU(lagging_timer));
    x86_immediate(code, X86_CMP, 8, IN(RCX), LOW_INTERVAL_TIMER + 4);
    x86_aim(x86_jump(code, IF_CARRY), failure);
    x86_set_carry(code);
    x86_return(code);
    x86_aim(absent, code->end);
    call_to_fill(code, access);
    x86_aim(x86_jump(code, IF_NOT_ZERO), again);
    x86_return(code);
    return start;
}

void emit_detours(Compiler *compiler)
{
    Code *code = compiler->code;
    const uint8_t *by_block[] = {emit_block_lookup(compiler, ACCESS_FETCH), emit_block_lookup(compiler, ACCESS_STORE)};
    for (const Lookup *lookup = compiler->lookups; lookup < compiler->lookups + compiler->lookup_count; lookup++) {
        if (!lookup->missed)
            continue;
        const uint8_t *fallback = fallback_of(compiler, lookup->step);
        x86_aim(lookup->missed, code->end);
        add_up(compiler, (Address){lookup->address.base, lookup->address.index, lookup->low});
        x86_load_pointer(code, RCX, (uint64_t)lookup->step->rest_of_run << 32 | (lookup->high - lookup->low - 1));
        x86_call(code, by_block[lookup->access]);
        x86_operate(code, X86_LEA, 8, lookup->reg, AT(RAX, lookup->address.displacement - lookup->low));
        x86_aim(x86_jump(code, IF_CARRY), lookup->missed);
        x86_aim(x86_jump(code, ALWAYS), fallback);
    }
}
