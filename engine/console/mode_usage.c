/* Mode U: the disk drives' usage counters, added to their totals on the diskette. */
#include "console/console_private.h"
#include "devices/disk/disk.h"

static const Field usage_fields[] = {FIELD_TIME(DiskUsage, bytes_read), FIELD_TIME(DiskUsage, seeks), FIELD_END};

static char *record_name(const Device *device)
{
    return g_strdup_printf("usage-%03X", device->address);
}

static DiskUsage saved_usage(const Device *device)
{
    g_autofree char *name = record_name(device);
    DiskUsage usage = {0};
    diskette_read(&device->installation->diskette, DISKETTE_SERVICE, name, usage_fields, &usage, NULL);
    return usage;
}

static bool save_drive(Device *device)
{
    DiskUsage usage;
    if (!disk_take_usage(device, &usage))
        return false;
    g_autofree char *name = record_name(device);
    DiskUsage total = saved_usage(device);
    total.bytes_read = MIN(total.bytes_read + usage.bytes_read, INT64_MAX / 2);
    total.seeks = MIN(total.seeks + usage.seeks, INT64_MAX / 2);
    diskette_write(&device->installation->diskette, DISKETTE_SERVICE, name, usage_fields, &total);
    return true;
}

char *usage_save(Console *console)
{
    GPtrArray *devices = device_list(console->device.installation);
    GString *saved = g_string_new(NULL);
    for (unsigned i = 0; i < devices->len; i++)
        if (save_drive(devices->pdata[i]))
            g_string_append_printf(saved, " %03X", ((Device *)devices->pdata[i])->address);
    console->counters_waiting = false;
    panel_save_totals(console);
    return g_string_free(saved, false);
}

void usage_paint(const Console *console, Screen *screen)
{
    enum { FIRST_ROW = 2, LAST_ROW = 9 };
    GPtrArray *devices = device_list(console->device.installation);
    int row = FIRST_ROW;
    for (unsigned i = 0; i < devices->len && row <= LAST_ROW; i++) {
        const Device *device = devices->pdata[i];
        g_autofree char *name = record_name(device);
        if (!diskette_has(&device->installation->diskette, DISKETTE_SERVICE, name))
            continue;
        DiskUsage usage = saved_usage(device);
        screen_print(screen, row++, 2, "%03X   %16" G_GINT64_FORMAT " %12" G_GINT64_FORMAT, device->address,
                     usage.bytes_read, usage.seeks);
    }
    if (row == FIRST_ROW)
        screen_print(screen, row, 2, "NO COUNTER HAS BEEN SAVED");
}

static void save_counters(Console *console)
{
    manual_show(console, &selection_picture);
    if (console->check_control == CHECK_HARD_STOP) {
        console->counters_waiting = true;
        return;
    }
    g_autofree char *drives = usage_save(console);
    manual_message(console, "COUNTER SAVED: METER%s", drives);
}

const Mode usage_mode = {'U', "SAVE USAGE COUNTERS", .select = save_counters};
