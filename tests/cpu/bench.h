/* Running a few instructions. Every new PSW is a disabled wait whose address is where its old PSW is stored. */
#pragma once

#include "support/rig_asm.h"

static inline Cpu *processor(Rig *rig)
{
    return machine_installation(rig->machine)->cpu;
}

/* The statements start at RIG_CODE, with register 0 as their base. The processor is started but has yet to run. */
static inline void begin(Rig *rig, const char *members, const char *statements)
{
    rig_build(rig, members);
    g_autofree char *source = g_strconcat("TEST START X'800'\n USING TEST-X'800',0\n", statements, "\n LTORG\n", NULL);
    program_free(rig_assemble(rig, source));
    rig_store(rig, LOW_EXTERNAL_OLD + LOW_OLD_TO_NEW,
              "0002000000000018 0002000000000020 0002000000000028 0002000000000030 0002000000000038");
    cpu_set_register(processor(rig), REGISTER_PSW, 0, RIG_CODE);
    cpu_start(processor(rig));
}

static inline RunEnd run_on(Rig *rig)
{
    return machine_run(rig->machine,
                       &(RunLimits){.time = machine_time(rig->machine) + SECONDS(100), .stop_when_quiet = true});
}

static inline MachineTime run_count(Rig *rig, int64_t count)
{
    MachineTime start = machine_time(rig->machine);
    RunLimits limits = {
        .time = TIME_NEVER, .instructions = cpu_instructions(processor(rig)) + count, .stop_when_quiet = true};
    assert_int_equal(machine_run(rig->machine, &limits), RUN_COUNT);
    return machine_time(rig->machine) - start;
}

static inline uint32_t instruction_address(Rig *rig)
{
    return cpu_register(processor(rig), REGISTER_PSW, 0) & ADDRESS_MASK;
}
