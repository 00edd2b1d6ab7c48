/* The branching instructions. */
#include "cpu/execute.h"

ALWAYS_INLINE Budget charge_taken(const Op *op, Budget budget)
{
    return budget - op->cost - (Budget)op->taken * BUDGET_TICK;
}

/* For a target in a register, which may well differ each time. */
ALWAYS_INLINE Budget branch_anywhere(Cpu *cpu, Op *op, Budget budget, uint32_t target)
{
    budget = charge_taken(op, budget);
    return UNLIKELY(budget < 0) ? cpu_leave_by_branch(cpu, target & ADDRESS_MASK, budget)
                                : jump(cpu, target & ADDRESS_MASK, budget);
}

ALWAYS_INLINE bool mask_selects(const Cpu *cpu, const Op *op)
{
    return (op->r1 << cpu_cc(cpu)) & 8;
}

/* The branch goes to itself, or to an instruction just before it that sets the condition code and nothing else. */
static bool closes_polling_loop(const Cpu *cpu, const Op *op, uint32_t target)
{
    uint32_t offset = target - cpu->block_address;
    if (offset >= BLOCK_SIZE || offset % 2)
        return false;
    const Op *test = cpu->block_ops + offset / 2;
    bool only_tests = test->run == run_TM || test->run == run_CLI || test->run == run_CLC || test->run == run_C ||
                      test->run == run_CL || test->run == run_CH;
    return test == op || (only_tests && test + test->length / 2 == op);
}

/* Supervisors wait for I/O in such loops. Nothing that the test can see changes within a slice, so once two turns have
 * cost the same, the rest are charged without being run. */
static Budget run_polling_loop(Cpu *cpu, Op *op, Budget budget)
{
    uint32_t target = indexed_address(cpu, op);
    if (!mask_selects(cpu, op) || !closes_polling_loop(cpu, op, target)) {
        cpu->polling.op = NULL;
        return run_BC(cpu, op, budget);
    }
    Budget turn = cpu->polling.op == op ? cpu->polling.budget - budget : 0;
    if (turn > 0 && turn == cpu->polling.turn)
        budget %= turn;
    cpu->polling = (Polling){op, budget, turn};
    return branch_anywhere(cpu, op, budget, target);
}

/* An Op's b1: the block of the target, counted from its own. */
enum { NOTE_NONE, NOTE_FARTHEST = 100, NOTE_HERE = NOTE_FARTHEST + 1, NOTE_WANDERS = UINT8_MAX };

bool cpu_noted_target(uint32_t block_address, const Op *op, uint32_t *target)
{
    *target = block_address + (op->b1 - NOTE_HERE) * BLOCK_SIZE + 2 * op->d1;
    return op->b1 != NOTE_NONE && op->b1 != NOTE_WANDERS;
}

static void look_for_polling(const Cpu *cpu, Op *op, uint32_t target)
{
    if (op->run == run_BC && closes_polling_loop(cpu, op, target)) {
        op->run = run_polling_loop;
        op->d1 = (target & BLOCK_MASK) / 2;
    }
}

bool cpu_foresee_polling(const Cpu *cpu, Op *op)
{
    if (op->run == run_BC)
        look_for_polling(cpu, op, op->b1 == NOTE_NONE ? indexed_address(cpu, op) : cpu->block_address + 2 * op->d1);
    return op->run == run_polling_loop;
}

static void note_target(Cpu *cpu, Op *op, uint32_t target)
{
    int away = (int)(target >> BLOCK_SHIFT) - (int)(cpu->block_address >> BLOCK_SHIFT);
    if (op->b1 != NOTE_NONE && op->b1 != NOTE_WANDERS)
        native_branch_wanders(cpu, op);
    op->b1 = op->b1 == NOTE_NONE && abs(away) <= NOTE_FARTHEST ? NOTE_HERE + away : NOTE_WANDERS;
    op->d1 = (target & BLOCK_MASK) / 2;
    look_for_polling(cpu, op, target);
}

static APART Budget branch_elsewhere(Cpu *cpu, Op *op, Budget budget, uint32_t target)
{
    uint32_t noted = 0;
    if (!cpu_noted_target(cpu->block_address, op, &noted) || noted != target)
        note_target(cpu, op, target);
    return branch_anywhere(cpu, op, budget, target);
}

/* Nearly every other branch goes where it went last time, in the same block. Taking the next Op from that note, and
 * only checking it against the address, lets the host run ahead without waiting for the base register. */
ALWAYS_INLINE Budget branch(Cpu *cpu, Op *op, Budget budget, uint32_t target)
{
    uint32_t offset = target - cpu->block_address;
    size_t noted = op->d1;
    if (UNLIKELY(offset != noted * 2))
        return branch_elsewhere(cpu, op, budget, target);
    budget = charge_taken(op, budget);
    if (UNLIKELY(budget < 0))
        return cpu_leave_by_branch(cpu, target, budget);
    return arrive(cpu, cpu->block_ops + noted, budget);
}

HANDLER(BC)
{
    return mask_selects(cpu, op) ? branch(cpu, op, budget, indexed_address(cpu, op))
                                 : proceed(cpu, op, budget, 2, DONE);
}

HANDLER(BCR)
{
    return op->r2 && mask_selects(cpu, op) ? branch_anywhere(cpu, op, budget, cpu->gpr[op->r2])
                                           : proceed(cpu, op, budget, 1, DONE);
}

ALWAYS_INLINE uint32_t link_information(const Cpu *cpu, const Op *op)
{
    return (uint32_t)op->length << 29 | cpu_cc(cpu) << 28 | cpu->program_mask << 24 | next_address(cpu, op);
}

ALWAYS_INLINE Budget link_by_register(Cpu *cpu, Op *op, Budget budget, uint32_t link)
{
    uint32_t target = cpu->gpr[op->r2];
    cpu->gpr[op->r1] = link;
    budget -= cpu->view->link_costs[op->r2 ? LINK_BY_REGISTER : LINK_IN_PLACE];
    return op->r2 ? branch_anywhere(cpu, op, budget, target) : proceed(cpu, op, budget, 1, DONE);
}

ALWAYS_INLINE Budget link_by_address(Cpu *cpu, Op *op, Budget budget, uint32_t link)
{
    uint32_t target = indexed_address(cpu, op);
    cpu->gpr[op->r1] = link;
    budget -= cpu->view->link_costs[LINK_BY_ADDRESS];
    return branch(cpu, op, budget, target);
}

HANDLER(BALR)
{
    return link_by_register(cpu, op, budget, link_information(cpu, op));
}

HANDLER(BAL)
{
    return link_by_address(cpu, op, budget, link_information(cpu, op));
}

HANDLER(BASR)
{
    return link_by_register(cpu, op, budget, next_address(cpu, op));
}

HANDLER(BAS)
{
    return link_by_address(cpu, op, budget, next_address(cpu, op));
}

HANDLER(BCTR)
{
    uint32_t target = cpu->gpr[op->r2];
    return --cpu->gpr[op->r1] && op->r2 ? branch_anywhere(cpu, op, budget, target) : proceed(cpu, op, budget, 1, DONE);
}

HANDLER(BCT)
{
    uint32_t target = indexed_address(cpu, op);
    return --cpu->gpr[op->r1] ? branch(cpu, op, budget, target) : proceed(cpu, op, budget, 2, DONE);
}

ALWAYS_INLINE Budget branch_on_index(Cpu *cpu, Op *op, Budget budget, bool when_high)
{
    uint32_t target = second_address(cpu, op);
    int32_t limit = (int32_t)cpu->gpr[op->r2 | 1];
    int32_t index = (int32_t)(cpu->gpr[op->r1] += cpu->gpr[op->r2]);
    return (index > limit) == when_high ? branch(cpu, op, budget, target) : proceed(cpu, op, budget, 2, DONE);
}

HANDLER(BXH)
{
    return branch_on_index(cpu, op, budget, true);
}

HANDLER(BXLE)
{
    return branch_on_index(cpu, op, budget, false);
}
