/* The track under the head, from the drive's own image or from a 3340's module. */
#include "devices/disk/drive_private.h"

Drive *drive_holder(const Drive *drive)
{
    uint16_t address = drive->device.address;
    DiskMapping mapping;
    if (!drive->figures->emulated)
        return (Drive *)drive;
    Device *device =
        compatibility_place(drive, &address, &mapping) ? device_at(drive->device.installation, address) : NULL;
    return device && device->class == &disk_3340_class ? (Drive *)device : NULL;
}

bool drive_ready(const Drive *drive)
{
    const Drive *holder = drive_holder(drive);
    if (!holder || !holder->image || holder->stopped)
        return false;
    if (!drive->figures->emulated || (drive->track_loaded && drive->track_version == holder->version))
        return true;
    return !holder->fixed_heads && disk_mapping_formatted(holder->image, compatibility_mapping(drive));
}

bool drive_protected(const Drive *drive)
{
    const Drive *holder = drive_holder(drive);
    return holder->write_inhibited || disk_image_mode(holder->image) == MEDIA_READ_ONLY;
}

unsigned drive_cylinders(const Drive *drive)
{
    return drive->figures->emulated ? MAPPED_CYLINDERS : disk_image_cylinders(drive->image);
}

/* A program retries many times, and the user needs telling once. */
static void notify_once(Drive *drive, const GError *error)
{
    if (g_strcmp0(error->message, drive->last_notice) == 0)
        return;
    g_free(drive->last_notice);
    drive->last_notice = g_strdup(error->message);
    installation_notify(drive->device.installation, "%03X: %s", drive->device.address, error->message);
}

static bool read_track(Drive *drive, DiskImage *image, GError **error)
{
    if (drive->figures->emulated)
        return disk_mapping_read(image, compatibility_mapping(drive), drive->cylinder, drive->head, drive->track,
                                 error);
    return disk_image_read(image, drive->cylinder, drive->head, drive->track, error);
}

void drive_load_track(Drive *drive)
{
    const Drive *holder = drive_holder(drive);
    if (drive->track_loaded && drive->track_version == holder->version)
        return;
    g_autoptr(GError) error = NULL;
    drive->track_loaded = true;
    drive->track_version = holder->version;
    drive->track_damaged = !read_track(drive, holder->image, &error);
    if (drive->track_damaged) {
        notify_once(drive, error);
        disk_store_home_address(drive->track->bytes, drive->cylinder, drive->head);
        disk_track_truncate(drive->track, 0);
    }
    if (drive->chain.area >= AREA_COUNT && drive->chain.record >= drive->track->records)
        drive->chain.area = AREA_UNKNOWN;
}

static bool write_track(Drive *drive, DiskImage *image, GError **error)
{
    if (!drive->figures->emulated)
        return disk_image_write(image, drive->cylinder, drive->head, drive->track, error);
    compatibility_access(drive);
    return disk_mapping_write(image, compatibility_mapping(drive), drive->cylinder, drive->head, drive->track, error);
}

bool drive_store_track(Drive *drive)
{
    Drive *holder = drive_holder(drive);
    g_autoptr(GError) error = NULL;
    if (disk_image_mode(holder->image) == MEDIA_WRITE)
        installation_mark_irreversible(drive->device.installation, disk_image_file(holder->image, 0));
    holder->version++;
    if (!write_track(drive, holder->image, &error)) {
        notify_once(drive, error);
        return drive_fault(drive, FAULT_EQUIPMENT);
    }
    drive->track_version = holder->version;
    drive->track_damaged = false;
    return true;
}

/* The Model 115 can fetch the next CCW of a data chain only in a gap. Gives how much of the area is moved. */
static size_t until_overrun(Drive *drive, size_t length)
{
    if (drive->sense[0] & SENSE_OVERRUN)
        return 0;
    size_t before_chaining = device_bytes_before_chaining(&drive->device);
    if (before_chaining >= length || !drive_strict(drive) || drive->device.class != &disk_3340_class)
        return length;
    drive_fault(drive, FAULT_OVERRUN);
    return before_chaining;
}

void drive_put_area(Drive *drive, const uint8_t *bytes, size_t length)
{
    drive->usage.bytes_read += length;
    device_put(&drive->device, bytes, until_overrun(drive, length));
}

size_t drive_get_area(Drive *drive, uint8_t *bytes, size_t length)
{
    size_t given = device_get(&drive->device, bytes, until_overrun(drive, length));
    memset(bytes + given, 0, length - given);
    return given;
}
