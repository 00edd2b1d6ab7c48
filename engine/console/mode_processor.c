/* The modes that stand for the switches and buttons of an older machine's panel: R, C, T, K, I, P and S. */
#include "console/console_private.h"

static Cpu *processor(const Console *console)
{
    return console->device.installation->cpu;
}

static void set_switches(Console *console, CpuSwitches switches)
{
    cpu_set_switches(processor(console), switches);
    manual_leave(console);
}

static void enter_reset(Console *console)
{
    int clear = 0;
    if (!manual_choice(console, 0, "NC", &clear))
        return;
    console_reset_system(console, clear ? RESET_CLEAR : RESET_PROGRAM);
    manual_message(console, "RESET COMPLETE");
}

static const Picture reset_picture = {
    .name = "system-reset",
    .lines = {"                     *SYSTEM RESET*", "", "  N NORMAL", "  C CLEAR", "", "   **_**"},
    .advice = "N resets the processor and channels; C also clears storage and registers. CNCL leaves this display.",
    .enter = enter_reset,
    .menu = true,
};

const Mode reset_mode = {'R', "SYSTEM RESET", PICTURES(&reset_picture), .fast = true};

static void enter_compare(Console *console)
{
    enum { FIELD_ACTION, FIELD_TYPE, FIELD_ADDRESS };
    enum { ACTION_STOP, ACTION_SYNC, ACTION_PROCESS };
    static const CompareType types[] = {COMPARE_ANY, COMPARE_DATA_STORE, COMPARE_IO, COMPARE_INSTRUCTION};
    CpuSwitches switches = cpu_switches(processor(console));
    int action = 0, type = 0;
    if (!manual_choice(console, FIELD_ACTION, "SYP", &action))
        return;
    switches.compare = COMPARE_OFF;
    if (action != ACTION_PROCESS) {
        if (!manual_choice(console, FIELD_TYPE, "ADIC", &type) ||
            !manual_hex(console, FIELD_ADDRESS, &switches.compare_address))
            return;
        if (switches.compare_address >= console->device.installation->storage.installed) {
            manual_refuse(console, FIELD_ADDRESS, 0, INVALID_ADDRESS);
            return;
        }
        switches.compare = types[type];
    }
    switches.compare_stops = action == ACTION_STOP;
    set_switches(console, switches);
}

static const Picture compare_picture = {
    .name = "address-compare",
    .lines =
        {
            "             *MAIN STORAGE ADDRESS COMPARE*",
            "",
            "  ACTION        COMPARE TYPE       STORAGE ADDRESS",
            "",
            "  S STOP        A ANY              000000-FFFFFF",
            "  Y SYNCH       D DATA STORE",
            "  P PROCESS     I I/O DATA",
            "                C INSTR COUNT",
            "",
            "   **_**         **_**             **______**",
        },
    .advice = "Type an action, a compare type and six digits of real address, and press ENTER. P alone ends the mode.",
    .enter = enter_compare,
};

const Mode compare_mode = {'C', "ADDRESS COMPARE", PICTURES(&compare_picture), .fast = true};

static void enter_timer(Console *console)
{
    CpuSwitches switches = cpu_switches(processor(console));
    int off = 0;
    if (!manual_choice(console, 0, "NF", &off))
        return;
    switches.interval_timer_off = off;
    set_switches(console, switches);
}

static const Picture timer_picture = {
    .name = "interval-timer",
    .lines = {"                    *INTERVAL TIMER*", "", "  N ON", "  F OFF", "", "   **_**"},
    .advice = "N lets the interval timer at location 80 run; F stops it. CNCL leaves this display.",
    .enter = enter_timer,
    .menu = true,
};

const Mode timer_mode = {'T', "INTERVAL TIMER", PICTURES(&timer_picture), .fast = true};

static void enter_check_control(Console *console)
{
    int choice = 0;
    if (!manual_choice(console, 0, "NSIC", &choice))
        return;
    error_log_set_check_control(console, choice);
    manual_leave(console);
}

static const Picture check_control_picture = {
    .name = "check-control",
    .lines = {"                    *CHECK CONTROL*", "", "  N NORMAL", "  S HARD STOP", "  I I/O STOP",
              "  C COMPATIBILITY", "", "   **_**"},
    .advice = "Choose which machine and channel checks stop the machine. CNCL leaves this display.",
    .enter = enter_check_control,
    .menu = true,
};

const Mode check_control_mode = {'K', "CHECK CONTROL", PICTURES(&check_control_picture), .fast = true};

static void enter_step(Console *console)
{
    CpuSwitches switches = cpu_switches(processor(console));
    int step = 0;
    if (!manual_choice(console, 0, "PI", &step))
        return;
    if (step)
        cpu_stop(processor(console));
    switches.instruction_step = step;
    set_switches(console, switches);
}

static const Picture step_picture = {
    .name = "instruction-step",
    .lines = {"                   *INSTRUCTION STEP*", "", "  OPERATION RATE", "", "  I INSTRUCTION STEP",
              "  P PROCESS", "", "   **_**"},
    .advice = "With I, each press of START runs one instruction. P goes back to running freely.",
    .enter = enter_step,
    .menu = true,
};

const Mode step_mode = {'I', "INSTRUCTION STEP", PICTURES(&step_picture), .fast = true};

static void restart(Console *console)
{
    if (cpu_state(processor(console)) == CPU_CHECK_STOPPED) {
        manual_refuse(console, 0, 0, "CHECK-STOP");
        return;
    }
    manual_leave(console);
    cpu_restart(processor(console));
}

const Mode restart_mode = {'P', "RESTART", .select = restart};

static void store_status(Console *console)
{
    cpu_stop(processor(console));
    cpu_store_status(processor(console));
    manual_show(console, &selection_picture);
    manual_message(console, "STATUS STORED");
}

const Mode store_status_mode = {'S', "STORE STATUS", .select = store_status};
