/* The control panel (Figures 45 to 47): the power sequence, IMPL, the lamps and the usage meter. */
#include "console/console_private.h"

#define POWER_SEQUENCE_TIME SECONDS(1)
#define IMPL_TIME SECONDS(2)
#define METER_RECORD "meter"

typedef struct {
    MachineTime total;
} Meter;

static const Field meter_fields[] = {FIELD_TIME(Meter, total), FIELD_END};

static void go_to(Console *console, Power power, MachineTime duration)
{
    console->power = power;
    if (duration)
        event_schedule(&console->power_step, duration);
    else
        event_cancel(&console->power_step);
}

/* Whatever the service processor held in its own storage is lost. */
static void lose_microprogram(Console *console, ResetKind kind)
{
    Cpu *cpu = console->device.installation->cpu;
    manual_leave(console);
    console_reset_system(console, kind);
    cpu_set_switches(cpu, (CpuSwitches){.clock_set_enabled = cpu_switches(cpu).clock_set_enabled});
    error_log_set_check_control(console, CHECK_NORMAL);
    console->set = console->usual_set;
    console_command_set(console)->erase(console);
}

void console_open(Console *console)
{
    go_to(console, POWER_ON, 0);
    manual_show(console, &load_picture);
}

static void end_impl(Console *console)
{
    channels_load_microprogram(console->device.installation->channels);
    console_open(console);
}

static void step(void *owner)
{
    Console *console = owner;
    if (console->power == POWER_RISING)
        go_to(console, POWER_IMPL, IMPL_TIME);
    else if (console->power == POWER_IMPL)
        end_impl(console);
    else if (console->power == POWER_FALLING)
        go_to(console, POWER_OFF, 0);
}

void panel_init(Console *console)
{
    event_init(&console->power_step, &console->device.installation->scheduler, step, console);
    console->power = POWER_ON;
}

bool console_powered(const Console *console)
{
    return console->power != POWER_OFF && console->power != POWER_FALLING;
}

void panel_power_on(Console *console)
{
    if (console_powered(console))
        return;
    lose_microprogram(console, RESET_POWER_ON);
    go_to(console, POWER_RISING, POWER_SEQUENCE_TIME);
}

void panel_power_off(Console *console)
{
    if (!console_powered(console))
        return;
    panel_save_totals(console);
    lose_microprogram(console, RESET_CLEAR);
    go_to(console, POWER_FALLING, POWER_SEQUENCE_TIME);
}

void panel_impl(Console *console)
{
    if (console->power != POWER_ON)
        return;
    lose_microprogram(console, RESET_INITIAL);
    go_to(console, POWER_IMPL, IMPL_TIME);
}

void panel_make_ready(Console *console)
{
    panel_power_on(console);
    if (console->power != POWER_ON)
        end_impl(console);
}

void panel_hold_clock_key(Console *console, bool held)
{
    CpuSwitches switches = cpu_switches(console->device.installation->cpu);
    switches.clock_set_enabled = held;
    cpu_set_switches(console->device.installation->cpu, switches);
}

/* False if the diskette's record is damaged. The meter then counts from zero. */
static bool read_meter(const Console *console, Meter *meter)
{
    const Installation *installation = console->device.installation;
    *meter = (Meter){0};
    bool sound = diskette_read(&installation->diskette, DISKETTE_SERVICE, METER_RECORD, meter_fields, meter, NULL);
    meter->total += MAX(cpu_metered_time(installation->cpu) - console->metered, 0);
    meter->total = MIN(meter->total, INT64_MAX / 2);
    return sound;
}

void panel_save_totals(Console *console)
{
    Installation *installation = console->device.installation;
    Meter meter;
    read_meter(console, &meter);
    console->metered = cpu_metered_time(installation->cpu);
    diskette_write(&installation->diskette, DISKETTE_SERVICE, METER_RECORD, meter_fields, &meter);
    installation_flush_diskette(installation);
}

bool panel_change_diskette(Device *device, const char *path, MediaMode mode, const char *const *options, GError **error)
{
    if ((mode != MEDIA_DEFAULT && mode != MEDIA_WRITE) || (options && options[0]))
        return fail(error, "the console diskette takes no mode or option: it is always written in place");
    Diskette *present = &device->installation->diskette, next;
    diskette_init(&next);
    bool same = g_strcmp0(path, present->file.file_path) == 0;
    bool opened = same || diskette_open(&next, path, error);
    if (opened && !same) {
        installation_flush_diskette(device->installation);
        Diskette old = *present;
        next.changes = old.changes + 1;
        *present = next;
        next = old;
    }
    diskette_clear(&next);
    return opened;
}

bool panel_copy_diskette(Device *device, const char *path, GError **error)
{
    Diskette copy = device->installation->diskette;
    copy.file.file_path = (char *)path;
    copy.unsaved = true;
    return diskette_flush(&copy, error);
}

ConsolePanel console_panel(const Console *console)
{
    static const Lamp power_lamps[] = {[POWER_RISING] = LAMP_POWER_SEQUENCE,
                                       [POWER_IMPL] = LAMP_POWER_ON,
                                       [POWER_ON] = LAMP_POWER_ON,
                                       [POWER_FALLING] = LAMP_POWER_SEQUENCE};
    Meter meter;
    Lamp lamps = power_lamps[console->power];
    if (!read_meter(console, &meter) && console_powered(console))
        lamps |= LAMP_CONSOLE_FILE;
    if (console->lamp_test)
        lamps |= LAMP_POWER_ON | LAMP_POWER_CHECK | LAMP_THERMAL | LAMP_CONSOLE_FILE | LAMP_SVP;
    return (ConsolePanel){
        .lamps = lamps,
        .clock_key_held = cpu_switches(console->device.installation->cpu).clock_set_enabled,
        .manual = console->manual.picture != NULL,
        .meter_hours = (double)meter.total / (double)SECONDS(3600),
    };
}
