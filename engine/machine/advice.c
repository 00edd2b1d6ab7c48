/* The machine's condition, in a word and in a sentence. */
#include "machine/machine_private.h"

#include <inttypes.h>

const char *machine_status(const Machine *machine)
{
    const Cpu *cpu = machine->installation.cpu;
    if (!console_powered(machine->console))
        return "off";
    switch (cpu_state(cpu)) {
    case CPU_STOPPED:
        return "stopped";
    case CPU_LOADING:
        return "loading";
    case CPU_CHECK_STOPPED:
        return "check-stop";
    case CPU_PSW_LOOP:
        return "psw-loop";
    default:
        return cpu_halted(cpu) ? "halted" : cpu_busy(cpu) ? "running" : "waiting";
    }
}

static char *unit_in_need(Machine *machine)
{
    GPtrArray *devices = device_list(&machine->installation);
    for (unsigned i = 0; i < devices->len; i++) {
        const Device *device = devices->pdata[i];
        DeviceView view = {.progress = -1};
        device->class->view(device, &view);
        if (view.needs_operator && device->class != &console_class)
            return g_strdup_printf("The program wants the %s at %03X: %s", device->class->title, device->address,
                                   view.detail);
    }
    return NULL;
}

static char *why_stopped(Machine *machine, unsigned address)
{
    switch (cpu_stop_reason(machine->installation.cpu)) {
    case STOP_OPERATOR:
        return g_strdup_printf("The machine is stopped at %06X. START carries on.", address);
    case STOP_STEP:
        return g_strdup_printf("Instruction step: stopped at %06X. START runs the next instruction.", address);
    case STOP_ADDRESS_COMPARE:
        return g_strdup_printf("Address compare stopped the machine at %06X. START carries on.", address);
    case STOP_LOAD_FAILED:
    case STOP_LOAD_PSW:
        return g_strdup_printf("The program load failed: %s.", channels_load_failure(machine->installation.channels));
    default:
        return g_strdup("The machine has been reset. To load a program, press MODE SEL, type L and press ENTER.");
    }
}

/* A program that ends or gives up usually says why in the wait PSW, and a program check just before is a likely cause.
 */
static char *why_halted(const Cpu *cpu, uint64_t psw)
{
    const Interruption *last = cpu_recent_interruption(cpu, 0);
    if (last && last->class == INTERRUPTION_PROGRAM && last->new_psw == psw)
        return g_strdup_printf("The program has halted after a program check: %s exception, just before %06X.",
                               cpu_exception_name(last->code), (unsigned)last->old_psw & ADDRESS_MASK);
    return g_strdup_printf("The program has halted, in a wait that nothing can end. Its code is %06X (PSW %016" PRIX64
                           ").",
                           (unsigned)psw & ADDRESS_MASK, psw);
}

static char *why_looping(const Cpu *cpu)
{
    const Interruption *last = cpu_recent_interruption(cpu, 0);
    return g_strdup_printf(
        "PSW loop: the new PSW for %s causes the same interruption again. Load or reset the machine.",
        last && last->class == INTERRUPTION_EXTERNAL ? "a timer" : "a program check");
}

char *machine_advice(Machine *machine)
{
    const Cpu *cpu = machine->installation.cpu;
    uint64_t psw = cpu_register(cpu, REGISTER_PSW, 0);
    if (console_advice(machine->console))
        return g_strdup(console_advice(machine->console));
    switch (cpu_state(cpu)) {
    case CPU_STOPPED:
        return why_stopped(machine, psw & ADDRESS_MASK);
    case CPU_LOADING:
        return g_strdup("A program is loading.");
    case CPU_CHECK_STOPPED:
        return g_strdup("Check-stop: a machine check could not be taken. Load or reset the machine.");
    case CPU_PSW_LOOP:
        return why_looping(cpu);
    default:
        break;
    }
    if (cpu_halted(cpu))
        return why_halted(cpu, psw);
    char *need = unit_in_need(machine);
    if (need)
        return need;
    if (machine_working(machine))
        return g_strdup("The program is running.");
    const Terminal *keyboard = console_terminal(machine->console);
    return g_strdup(keyboard->class->proceeds(keyboard)
                        ? "The program is waiting for something to do. Type a command and press ENTER."
                        : "The program is waiting for something to do. REQ asks for its attention.");
}
