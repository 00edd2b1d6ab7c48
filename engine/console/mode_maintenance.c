/* Mode M: log analysis, and changing the diskette. The logs are painted, never kept on the screen: they come from
 * earlier runs too, and must not become part of this one's state. */
#include "base/clock.h"
#include "console/console_private.h"

#define SELECTION_LINE "  PROGRAM SELECTION: M_"
#define LOG_ADVICE "Type another letter and press ENTER, or press MODE SEL for the list. CNCL leaves maintenance."

static const char *const log_titles[] = {"CPU", "CARD/PRINT I/O", "DISK", "ICA", "TAPE AND OTHERS"};

static const Picture repertoire, general_log, detailed_log, usage_counters;

static char *time_of(const LogEntry *entry)
{
    g_autoptr(GDateTime) time = clock_date(entry->clock);
    return g_date_time_format(time, "%Y-%m-%d %H:%M:%S");
}

static const char *cause_of(const LogEntry *entry)
{
    static const char *const checks[] = {"CHAINING", "INTERFACE", "CONTROL", "DATA", "PROTECTION", "PROGRAM"};
    for (size_t bit = 0; bit < G_N_ELEMENTS(checks); bit++)
        if (entry->channel_status & 1U << bit)
            return checks[bit];
    return "UNIT";
}

static void paint_general_log(const Console *console, Screen *screen)
{
    for (int kind = 0; kind < LOG_COUNT; kind++) {
        ErrorLog log;
        bool sound = error_log_read(console, kind, &log);
        g_autofree char *latest = log.count ? time_of(&log.latest[0]) : g_strdup(sound ? "NO LOG" : "DISKETTE ERROR");
        screen_print(screen, 3 + kind, 2, "%c %-16s %8" G_GINT64_FORMAT "  %s", 'B' + kind, log_titles[kind], log.count,
                     latest);
    }
}

static void paint_detailed_log(const Console *console, Screen *screen)
{
    LogKind kind = manual_notes(console)[0] % LOG_COUNT;
    ErrorLog log;
    bool sound = error_log_read(console, kind, &log);
    screen_print(screen, 0, 2, "*%s LOG*  ERRORS: %" G_GINT64_FORMAT, log_titles[kind], log.count);
    if (log.count == 0)
        screen_print(screen, 2, 2, "%s", sound ? "NO LOG" : "DISKETTE ERROR");
    for (int i = 0; i < MIN(log.count, LOG_DEPTH); i++) {
        const LogEntry *entry = &log.latest[i];
        g_autofree char *time = time_of(entry);
        screen_print(screen, 2 + i, 2, "%s %03X  %02X  %02X%02X  %s CHECK", time, entry->device, entry->command,
                     entry->unit_status, entry->channel_status, cause_of(entry));
    }
}

static void erase_logs(Console *console)
{
    error_log_erase(console);
    installation_flush_diskette(console->device.installation);
    manual_show(console, &general_log);
    manual_message(console, "LOGS ERASED");
}

static void select_program(Console *console)
{
    g_autofree char *text = manual_field(console, 0);
    char letter = text[0];
    if (letter == 'A') {
        manual_show(console, &general_log);
    } else if (letter >= 'B' && letter < 'B' + LOG_COUNT) {
        manual_notes(console)[0] = (uint8_t)(letter - 'B');
        manual_show(console, &detailed_log);
    } else if (letter == 'G') {
        manual_show(console, &usage_counters);
    } else if (letter == 'H') {
        erase_logs(console);
    } else if (letter == 'I') {
        panel_save_totals(console);
        manual_refuse(console, 0, 0, "DISKETTE MAY BE CHANGED");
    } else if (letter >= 'J' && letter <= 'R') {
        manual_refuse(console, 0, 0, NOT_INSTALLED);
    } else if (letter >= 'S' && letter <= 'Z') {
        manual_refuse(console, 0, 0, "CE KEY REQUIRED");
    } else {
        manual_refuse(console, 0, 0, letter ? INVALID_CHARACTER : INCOMPLETE_ENTRY);
    }
}

/* "Machine Status Area": a maintenance picture resets the modes of line 14, and check control. */
static void reset_modes(Console *console)
{
    Cpu *cpu = console->device.installation->cpu;
    CpuSwitches switches = cpu_switches(cpu);
    switches.instruction_step = false;
    switches.compare = COMPARE_OFF;
    cpu_set_switches(cpu, switches);
    error_log_set_check_control(console, CHECK_NORMAL);
}

static const Picture repertoire = {
    .name = "maintenance",
    .lines =
        {
            "            *MAINTENANCE PROGRAM SELECTION*",
            "  LOG                  TESTS           CE-MAN. OPS",
            "  A = GENERAL          K = PRINTER     U = CTR-SCOPE",
            "  B = CPU              L = 2560/5425   V = I/O EXERS",
            "  C = CARD/PRINT I/O   N = DISK        Y = MATRIX S",
            "  D = DISK             O = ICA         Z = MATRIX M",
            "  E = ICA              R = MACROTESTS",
            "  F = TAPE AND OTHERS",
            "  G = USAGE COUNTERS",
            "  H = ERASE LOGS       I = CHANGE DISKETTE",
            SELECTION_LINE,
        },
    .advice = "A shows how many errors have been logged, and B to F the latest of them. CNCL leaves maintenance.",
    .enter = select_program,
    .shown = reset_modes,
    .menu = true,
    .maintenance = true,
};

static const Picture general_log = {
    .name = "general-log",
    .lines = {"               *GENERAL LOG INFORMATION*", "",
              "    LOG                ERRORS  LATEST", [10] = SELECTION_LINE},
    .advice = LOG_ADVICE,
    .enter = select_program,
    .paint = paint_general_log,
    .parent = &repertoire,
    .maintenance = true,
};

static const Picture detailed_log = {
    .name = "detailed-log",
    .lines = {"", "  DATE       TIME     UNIT CMD STATUS", [10] = SELECTION_LINE},
    .advice = LOG_ADVICE,
    .enter = select_program,
    .paint = paint_detailed_log,
    .parent = &repertoire,
    .maintenance = true,
};

static const Picture usage_counters = {
    .name = "usage-counters",
    .lines = {"                 *SAVED USAGE COUNTERS*",
              "  UNIT        BYTES READ        SEEKS", [10] = SELECTION_LINE},
    .advice = LOG_ADVICE,
    .enter = select_program,
    .paint = usage_paint,
    .parent = &repertoire,
    .maintenance = true,
};

const Mode maintenance_mode = {'M', "MAINTENANCE", PICTURES(&repertoire, &general_log, &detailed_log, &usage_counters),
                               .fast = true};
