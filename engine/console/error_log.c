/* The service processor's logs of unit checks and channel checks, which it keeps on the diskette. */
#include "console/console_private.h"

enum { LOGOUT_CHECKS = CHANNEL_DATA_CHECK | CHANNEL_CONTROL_CHECK | CHANNEL_INTERFACE_CHECK };

static const char *const record_names[] = {"log-cpu", "log-card-print", "log-disk", "log-ica", "log-other"};

G_STATIC_ASSERT(G_N_ELEMENTS(record_names) == LOG_COUNT);

const Field log_entry_fields[] = {
    FIELD_NUMBER(LogEntry, log, 0, LOG_COUNT - 1),
    FIELD_HEX(LogEntry, clock),
    FIELD_HEX(LogEntry, device),
    FIELD_HEX(LogEntry, command),
    FIELD_HEX(LogEntry, unit_status),
    FIELD_HEX(LogEntry, channel_status),
    FIELD_END,
};

static const Field log_fields[] = {
    FIELD_TIME(ErrorLog, count),
    FIELD_STRUCTS(ErrorLog, latest, log_entry_fields),
    FIELD_END,
};

bool error_log_read(const Console *console, LogKind kind, ErrorLog *log)
{
    *log = (ErrorLog){0};
    if (diskette_read(&console->device.installation->diskette, DISKETTE_SERVICE, record_names[kind], log_fields, log,
                      NULL))
        return true;
    *log = (ErrorLog){0};
    return false;
}

void error_log_erase(Console *console)
{
    for (int kind = 0; kind < LOG_COUNT; kind++)
        diskette_erase(&console->device.installation->diskette, DISKETTE_SERVICE, record_names[kind]);
}

static void record(Console *console, const LogEntry *entry)
{
    ErrorLog log;
    error_log_read(console, entry->log, &log);
    memmove(log.latest + 1, log.latest, sizeof log.latest - sizeof log.latest[0]);
    log.latest[0] = *entry;
    log.count = MIN(log.count + 1, INT64_MAX / 2);
    diskette_write(&console->device.installation->diskette, DISKETTE_SERVICE, record_names[entry->log], log_fields,
                   &log);
}

static LogKind log_for(const Device *device, uint8_t unit_status)
{
    static const LogKind logs[] = {
        [DEVICE_CONSOLE] = LOG_OTHER, [DEVICE_CARD] = LOG_CARD_PRINT, [DEVICE_PRINTER] = LOG_CARD_PRINT,
        [DEVICE_TAPE] = LOG_OTHER,    [DEVICE_DISK] = LOG_DISK,       [DEVICE_DISPLAY] = LOG_OTHER,
        [DEVICE_LINE] = LOG_ICA,
    };
    return unit_status & STATUS_UNIT_CHECK ? logs[device->class->kind] : LOG_CPU;
}

void error_log_note(void *owner, Device *device, uint8_t command, uint8_t unit_status, uint8_t channel_status)
{
    Console *console = owner;
    Cpu *cpu = console->device.installation->cpu;
    LogEntry entry = {log_for(device, unit_status),
                      cpu_register(cpu, REGISTER_CLOCK, 0),
                      device->address,
                      command,
                      unit_status,
                      channel_status};
    if (console->check_control != CHECK_HARD_STOP) {
        record(console, &entry);
    } else if (!console->log_waiting) { /* the first error is the one that hard stop is there to preserve */
        console->log_waiting = true;
        console->waiting_entry = entry;
    }
    if (channel_status & LOGOUT_CHECKS && console->check_control != CHECK_NORMAL)
        cpu_check_stop(cpu);
}

void error_log_set_check_control(Console *console, CheckControl control)
{
    Cpu *cpu = console->device.installation->cpu;
    CpuSwitches switches = cpu_switches(cpu);
    switches.hard_stop = control == CHECK_HARD_STOP;
    cpu_set_switches(cpu, switches);
    console->check_control = control;
    if (console->log_waiting && control != CHECK_HARD_STOP) {
        record(console, &console->waiting_entry);
        console->log_waiting = false;
    }
    if (console->counters_waiting && control != CHECK_HARD_STOP)
        g_free(usage_save(console));
}
