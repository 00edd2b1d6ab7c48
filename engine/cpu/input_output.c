/* The processor's side of the I/O instructions. */
#include "cpu/execute.h"

/* Appendix B's I/F and CI, by the attachment that Figure 64 puts at the address. The 3115-0's table gives no figures
 * for its RT, so these serve for both. */
static int response_time(uint16_t address)
{
    if (address >= 0x100)
        return address >> 8 == 2 ? TICKS(79) : TICKS(300);
    return address < 0x10 ? TICKS(150) : address < 0x20 ? TICKS(2900) : address < 0x40 ? TICKS(115) : TICKS(116);
}

static int channel_time(const Cpu *cpu, IoInstruction instruction, uint16_t address)
{
    if (instruction == IO_STORE_CHANNEL_ID || (instruction == IO_TEST_CHANNEL && address < 0x100))
        return 0;
    if (instruction == IO_TEST_CHANNEL)
        return BY_MODEL(cpu, TICKS(39.80 - 24.82) + response_time(address),
                        address >> 8 == 2 ? TICKS(52.0 - 17.8) : TICKS(71.6 - 17.8));
    return response_time(address);
}

static Budget run_io(Cpu *cpu, Op *op, Budget budget, IoInstruction instruction)
{
    prepare_for_faults(cpu, op, budget);
    require_supervisor(cpu);
    uint16_t address = second_address(cpu, op);
    cpu_catch_up_timer(cpu);
    cpu->scheduler->now = cpu_now(cpu);
    MachineTime next_event = scheduler_next(cpu->scheduler);
    cpu->cc = cpu->channels.execute(cpu->channels.owner, instruction, address);
    /* A test seldom changes anything that those outside the slice wait for. */
    if ((instruction != IO_TEST && instruction != IO_TEST_CHANNEL) || scheduler_next(cpu->scheduler) != next_event ||
        cpu_interruptible(cpu)) {
        cpu->yielding = true;
        cpu_end_slice(cpu);
    }
    return proceed(cpu, op, cpu->budget, 2, DONE_IN(channel_time(cpu, instruction, address)));
}

#define INPUT_OUTPUT(mnemonic, instruction)          \
    HANDLER(mnemonic)                                \
    {                                                \
        return run_io(cpu, op, budget, instruction); \
    }

INPUT_OUTPUT(SIO, IO_START)
INPUT_OUTPUT(SIOF, IO_START)
INPUT_OUTPUT(TIO, IO_TEST)
INPUT_OUTPUT(CLRIO, IO_CLEAR)
INPUT_OUTPUT(HIO, IO_HALT)
INPUT_OUTPUT(HDV, IO_HALT_DEVICE)
INPUT_OUTPUT(TCH, IO_TEST_CHANNEL)
INPUT_OUTPUT(STIDC, IO_STORE_CHANNEL_ID)
