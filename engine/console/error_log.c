/* The service processor's logs of unit checks and channel checks, which it keeps on the diskette. */
#include "console/console_private.h"

#include "base/bytes.h"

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

/* Some programs get thousands of unit checks a second, so a log is kept as bytes and not field by field. An entry is
 * the clock, the unit's address, the command and the two status bytes. */
enum { ENTRY_SIZE = 13 };

typedef struct {
    int64_t count;
    uint8_t latest[LOG_DEPTH * ENTRY_SIZE];
} StoredLog;

static const Field log_fields[] = {FIELD_TIME(StoredLog, count), FIELD_BYTES(StoredLog, latest), FIELD_END};

static bool read_stored(const Console *console, LogKind kind, StoredLog *stored)
{
    *stored = (StoredLog){0};
    if (diskette_read(&console->device.installation->diskette, DISKETTE_SERVICE, record_names[kind], log_fields, stored,
                      NULL))
        return true;
    *stored = (StoredLog){0};
    return false;
}

bool error_log_read(const Console *console, LogKind kind, ErrorLog *log)
{
    StoredLog stored;
    bool sound = read_stored(console, kind, &stored);
    log->count = stored.count;
    for (int i = 0; i < LOG_DEPTH; i++) {
        const uint8_t *entry = stored.latest + i * ENTRY_SIZE;
        log->latest[i] = (LogEntry){kind, load_be64(entry), load_be16(entry + 8), entry[10], entry[11], entry[12]};
    }
    return sound;
}

void error_log_erase(Console *console)
{
    for (int kind = 0; kind < LOG_COUNT; kind++)
        diskette_erase(&console->device.installation->diskette, DISKETTE_SERVICE, record_names[kind]);
}

static void record(Console *console, const LogEntry *entry)
{
    StoredLog log;
    read_stored(console, entry->log, &log);
    memmove(log.latest + ENTRY_SIZE, log.latest, sizeof log.latest - ENTRY_SIZE);
    store_be64(log.latest, entry->clock);
    store_be16(log.latest + 8, entry->device);
    memcpy(log.latest + 10, (uint8_t[]){entry->command, entry->unit_status, entry->channel_status}, 3);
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
