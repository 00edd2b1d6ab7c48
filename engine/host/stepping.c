#include "host/stepping.h"

static CpuState processor_state(Workstation *workstation)
{
    return cpu_state(machine_installation(workstation_machine(workstation))->cpu);
}

bool stepping_at_rest(Workstation *workstation)
{
    CpuState state = processor_state(workstation);
    return workstation_held(workstation) || (state != CPU_OPERATING && state != CPU_LOADING);
}

static bool start_if_stopped(Workstation *workstation, GError **error)
{
    if (processor_state(workstation) == CPU_STOPPED &&
        !workstation_input(workstation, WORDS("key", "console", "START"), error))
        return false;
    if (processor_state(workstation) == CPU_OPERATING || processor_state(workstation) == CPU_LOADING)
        return true;
    g_autofree char *advice = machine_advice(workstation_machine(workstation));
    return fail(error, "the processor does not start. %s", advice);
}

bool stepping_step(Workstation *workstation, int64_t count, GError **error)
{
    if (!start_if_stopped(workstation, error))
        return false;
    workstation_step(workstation, count);
    return true;
}

bool stepping_resume(Workstation *workstation, GError **error)
{
    workstation_hold(workstation, false);
    return start_if_stopped(workstation, error);
}

Space stepping_space(Workstation *workstation)
{
    const Installation *installation = machine_installation(workstation_machine(workstation));
    symbols_locate(installation->symbols, installation->storage.bytes, installation->storage.size);
    return space_of_program(installation);
}

int stepping_find_watch(Workstation *workstation, Watch watch)
{
    GArray *watches = workstation_watches(workstation);
    for (unsigned i = 0; i < watches->len; i++)
        if (watch_equal(g_array_index(watches, Watch, i), watch))
            return (int)i;
    return -1;
}

bool stepping_add_watch(Workstation *workstation, Watch watch, GError **error)
{
    if (watch.kinds & WATCH_INSTRUCTION && watch.address % 2)
        return fail(error, "%06X is odd, so no instruction starts there", watch.address);
    if (watch.length == 0 || watch.length > ADDRESS_SPACE - watch.address)
        return fail(error, "the length from %06X must be 1 to %X", watch.address, ADDRESS_SPACE - watch.address);
    if (stepping_find_watch(workstation, watch) < 0) {
        g_array_append_val(workstation_watches(workstation), watch);
        workstation_watches_changed(workstation);
    }
    return true;
}

void stepping_remove_watch(Workstation *workstation, unsigned index)
{
    g_array_remove_index(workstation_watches(workstation), index);
    workstation_watches_changed(workstation);
}
