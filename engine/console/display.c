/* What the screen shows: the program's lines or a manual display, and the machine status area (Figure 50). */
#include "base/bytes.h"
#include "console/console_private.h"

enum { ROW_MESSAGE = 11, ROW_STATE, ROW_MODES, ROW_ADDRESS, ROW_ENGINEER };

void screen_print(Screen *screen, int row, int column, const char *format, ...)
{
    char text[CONSOLE_COLUMNS + 1];
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (row < 0 || row >= CONSOLE_ROWS || column < 0)
        return;
    for (int i = 0; text[i] && column + i < CONSOLE_COLUMNS; i++)
        screen->cells[surface_cell(row, column + i)] = g_ascii_isprint(text[i]) ? (gunichar)text[i] : ' ';
}

static bool translating(uint64_t psw)
{
    return psw & PSW_EC && psw & PSW_TRANSLATION;
}

/* The legend that takes the place of SYS, MAN and WAIT, or NULL. */
static const char *error_legend(const Installation *installation)
{
    const Cpu *cpu = installation->cpu;
    uint64_t psw = cpu_register(cpu, REGISTER_PSW, 0);
    bool outside = !translating(psw) && !(psw & PSW_WAIT) && (psw & ADDRESS_MASK) >= installation->storage.size;
    switch (cpu_state(cpu)) {
    case CPU_CHECK_STOPPED:
        return "CHECK-STOP";
    case CPU_PSW_LOOP:
        return outside ? "PSW-ADR ERR" : "SYS PSW-LOOP";
    case CPU_STOPPED:
        if (cpu_stop_reason(cpu) == STOP_LOAD_FAILED)
            return "IPL-ERROR";
        return cpu_stop_reason(cpu) == STOP_LOAD_PSW ? "EC-PSW ERROR" : NULL;
    default:
        return NULL;
    }
}

static void paint_mode_field(const Console *console, Screen *screen)
{
    const Installation *installation = console->device.installation;
    const Cpu *cpu = installation->cpu;
    CpuSwitches switches = cpu_switches(cpu);
    CpuState state = cpu_state(cpu);
    bool waits = cpu_register(cpu, REGISTER_PSW, 0) & PSW_WAIT;
    bool metering = (state == CPU_OPERATING && !waits) || channels_working(installation->channels);
    bool testing = switches.instruction_step || switches.compare != COMPARE_OFF ||
                   console->check_control != CHECK_NORMAL || inline_test_under_way(console);
    const char *legend = error_legend(installation);
    if (legend)
        screen_print(screen, ROW_STATE, 0, "%s", legend);
    else
        screen_print(screen, ROW_STATE, 0, "%3s %3s %4s", metering ? "SYS" : "", state == CPU_STOPPED ? "MAN" : "",
                     waits ? "WAIT" : "");
    bool load_failed = state == CPU_STOPPED && legend;
    screen_print(screen, ROW_STATE, 13, "%4s %4s", testing ? "TEST" : "",
                 state == CPU_LOADING || load_failed ? "LOAD" : "");
}

static const char *keyboard_legend(const Console *console)
{
    if (!keyboard_locked(console))
        return console->inhibited ? "INHIBIT" : "PROCEED";
    return console->requested ? "LOCK REQ" : "LOCK";
}

static void paint_line_13(const Console *console, Screen *screen)
{
    paint_mode_field(console, screen);
    screen_print(screen, ROW_STATE, 23, "KB: %-8s %9s TIMER: %s", keyboard_legend(console),
                 console->printer.cover_open ? "CNSL-PRTR" : "",
                 cpu_switches(console->device.installation->cpu).interval_timer_off ? "OFF" : "ON");
}

static void paint_line_14(const Cpu *cpu, Screen *screen)
{
    static const char *const types[] = {[COMPARE_ANY] = "ANY",
                                        [COMPARE_DATA_STORE] = "DATA STORE",
                                        [COMPARE_INSTRUCTION] = "I-COUNT",
                                        [COMPARE_IO] = "I/O"};
    CpuSwitches switches = cpu_switches(cpu);
    const char *action = switches.compare_stops ? "STOP" : "SYNC";
    if (switches.compare == COMPARE_OFF)
        screen_print(screen, ROW_MODES, 44, "%s", switches.instruction_step ? "MODE: I-STEP" : "");
    else if (switches.instruction_step) /* 56 columns do not hold both in full */
        screen_print(screen, ROW_MODES, 0, "ADR COMP REAL ADR %06X %-10s ACT: %s     I-STEP", switches.compare_address,
                     types[switches.compare], action);
    else
        screen_print(screen, ROW_MODES, 0, "ADR COMP REAL ADR %06X  TYPE: %s  ACT: %s", switches.compare_address,
                     types[switches.compare], action);
}

static void paint_address(const Installation *installation, Screen *screen)
{
    const Cpu *cpu = installation->cpu;
    uint64_t psw = cpu_register(cpu, REGISTER_PSW, 0);
    bool stopped = cpu_state(cpu) == CPU_STOPPED;
    bool compared = stopped && cpu_stop_reason(cpu) == STOP_ADDRESS_COMPARE;
    bool virtual = translating(psw) && !compared;
    screen_print(screen, ROW_ADDRESS, 8, "%s ADR         DATA", virtual ? "VIRT" : "REAL");
    if (!stopped || (psw & PSW_WAIT && !compared))
        return;
    uint32_t address = compared ? cpu_switches(cpu).compare_address : psw & ADDRESS_MASK, real = address;
    screen_print(screen, ROW_ADDRESS, 17, "%06X", address);
    if ((!virtual || cpu_look_up(cpu, address, &real) == 0) && storage_holds(&installation->storage, real & ~1U, 2))
        screen_print(screen, ROW_ADDRESS, 30, "%04X", load_be16(installation->storage.bytes + (real & ~1U)));
}

static void paint_line_15(const Console *console, Screen *screen)
{
    static const char *const check_controls[] = {"", "HARD STOP", "I/O STOP", "COMPATIBLE"};
    uint64_t psw = cpu_register(console->device.installation->cpu, REGISTER_PSW, 0);
    screen_print(screen, ROW_ADDRESS, 0, "%s %s", psw & PSW_EC ? "EC" : "BC", translating(psw) ? "DAT" : "");
    paint_address(console->device.installation, screen);
    if (console->check_control != CHECK_NORMAL)
        screen_print(screen, ROW_ADDRESS, 37, "CHK-CTL: %s", check_controls[console->check_control]);
}

static void paint_surface(const Console *console, const Surface *surface, Screen *screen)
{
    for (int cell = 0; cell < SURFACE_CELLS; cell++) {
        if (surface->roles[cell] != ROLE_ATTRIBUTE)
            screen->cells[cell] = characters_graphic(console, surface->codes[cell]);
        if (surface_is_input(surface, cell))
            screen->flags[cell] = 0;
    }
    bool hidden = surface == &console->surface && console->set == COMMAND_SET_2 && console->locked;
    screen->cursor = hidden ? -1 : surface->cursor;
}

static void paint_manual(const Console *console, Screen *screen)
{
    const Manual *manual = &console->manual;
    paint_surface(console, &manual->surface, screen);
    if (manual->picture->paint)
        manual->picture->paint(console, screen);
    if (!manual->message)
        return;
    int column = CONSOLE_COLUMNS - (int)MIN(strlen(manual->message), CONSOLE_COLUMNS);
    screen_print(screen, ROW_MESSAGE, column, "%s", manual->message);
    for (; column < CONSOLE_COLUMNS; column++)
        screen->flags[surface_cell(ROW_MESSAGE, column)] |= CELL_BRIGHT;
}

static const char *keyboard_advice(const Console *console)
{
    if (console->inhibited || !keyboard_locked(console) || console->power != POWER_ON)
        return console->inhibited || console->power != POWER_ON ? console_advice(console) : "";
    if (console->manual.picture)
        return "The keyboard is locked until the printer has made its copy.";
    return console->requested ? "The program has not answered REQ yet."
                              : "The keyboard is locked until the program asks for input. REQ calls the program.";
}

void console_view(const Terminal *terminal, Screen *screen)
{
    const Console *console = terminal->owner;
    screen_init(screen, CONSOLE_ROWS, CONSOLE_COLUMNS);
    memset(screen->flags, CELL_PROTECTED, (size_t)CONSOLE_ROWS * CONSOLE_COLUMNS);
    screen->locked = keyboard_locked(console) || console->inhibited;
    screen->alarms = console->alarms;
    g_strlcpy(screen->indicator, keyboard_advice(console), sizeof screen->indicator);
    if (console->power == POWER_IMPL)
        screen_print(screen, 0, 20, "IMPL IN PROGRESS");
    if (console->power != POWER_ON)
        return;

    if (console->manual.picture)
        paint_manual(console, screen);
    else
        paint_surface(console, &console->surface, screen);
    if (console->manual.picture && console->manual.picture->maintenance)
        return;
    paint_line_13(console, screen);
    paint_line_14(console->device.installation->cpu, screen);
    paint_line_15(console, screen);
    inline_test_paint_status(console, screen);
    if (console->log_waiting || console->counters_waiting)
        screen_print(screen, ROW_ENGINEER, 45, "LOG WAITING");
}

const char *console_advice(const Console *console)
{
    if (!console_powered(console))
        return "The power is off. Press POWER ON.";
    if (console->power != POWER_ON)
        return "The machine is loading its microprograms.";
    if (console->inhibited)
        return "You typed at a protected position. Press KEYBD RESET, then TAB to reach a field.";
    if (console->manual.picture)
        return console->manual.picture->advice;
    if (console->printer.cover_open)
        return "The console printer's cover is open.";
    if (console->operation == OPERATION_INQUIRY && cpu_state(console->device.installation->cpu) == CPU_OPERATING)
        return "The program is waiting for your reply. Type it and press ENTER.";
    return NULL;
}
