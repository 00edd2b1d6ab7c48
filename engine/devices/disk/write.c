/* Write commands, formatting or not. */
#include "base/bytes.h"
#include "devices/disk/drive_private.h"

enum { RESTART_WRITE = 0x05, MOST_SKIP_BYTES = 6 };

void write_key_and_data(Drive *drive)
{
    DiskRecord record = drive_record(drive);
    if (!drive->operation.continued)
        drive_get_area(drive, record.key, record.key_length);
    write_data(drive);
}

void write_data(Drive *drive)
{
    DiskRecord record = drive_record(drive);
    drive_get_area(drive, record.data, record.data_length);
    if (record.data_length == 0)
        drive->operation.status |= STATUS_UNIT_EXCEPTION;
    /* Later controls let a formatting write follow an update. */
    if (!drive_strict(drive))
        drive->operation.leaves |= AFTER_FOUND_RECORD;
    if (drive_store_track(drive))
        drive_next_segment(drive, RESTART_WRITE);
}

static bool store_formatted(Drive *drive, Precedent leaves)
{
    drive->chain.index_points = 0;
    drive->operation.leaves |= AFTER_FORMATTING | leaves;
    return drive_store_track(drive);
}

bool write_home_address(Drive *drive)
{
    unsigned skip_bytes = drive->figures->skip_bytes;
    uint8_t argument[MOST_SKIP_BYTES + HOME_ADDRESS_LENGTH];
    const uint8_t *home = argument + skip_bytes;
    size_t given = drive_get_area(drive, argument, skip_bytes + HOME_ADDRESS_LENGTH);
    if (skip_bytes && given <= skip_bytes)
        return drive_fault(drive, FAULT_SHORT_COUNT);
    /* The plant's skip displacement is to be written over only on the right track, or on one that is given up. */
    if (skip_bytes && !(drive->chain.previous & AFTER_HOME_FOUND) && !(home[0] & TRACK_DEFECTIVE))
        return drive_fault(drive, FAULT_INVALID_SEQUENCE);
    drive_wait_for_index(drive);
    drive_pass(drive, AREA_HOME_ADDRESS);
    memcpy(drive->track->bytes, home, HOME_ADDRESS_LENGTH);
    drive->track->bytes[0] &= TRACK_DEFECTIVE | TRACK_ALTERNATE;
    disk_track_truncate(drive->track, 0);
    return store_formatted(drive, AFTER_HOME_WRITTEN);
}

/* Erases the track from the head on. */
static void erase_rest(Drive *drive)
{
    disk_track_truncate(drive->track, drive->chain.area >= AREA_COUNT ? drive->chain.record + 1 : 0);
    drive_skip_record(drive);
}

static bool has_room(const Drive *drive, const uint8_t *count)
{
    unsigned key_length = count[IDENTIFIER_LENGTH], data_length = load_be16(count + IDENTIFIER_LENGTH + 1);
    if (drive->figures->emulated)
        return disk_mapping_has_room(drive->track, drive->figures->type, key_length, data_length);
    return disk_track_has_room(drive->track, drive->figures->type, key_length, data_length);
}

static bool format_record(Drive *drive, bool overflows)
{
    uint8_t count[COUNT_LENGTH];
    drive_get_area(drive, count, sizeof count);
    erase_rest(drive);
    if (!has_room(drive, count) || !disk_track_append(drive->track, drive->figures->type, count, overflows)) {
        drive_wait_for_index(drive);
        return drive_store_track(drive) && drive_fault(drive, FAULT_TRACK_FULL);
    }
    drive->chain.record = drive->track->records - 1;
    DiskRecord record = drive_record(drive);
    drive_get_area(drive, record.key, record.key_length);
    drive_get_area(drive, record.data, record.data_length);
    drive_pass(drive, AREA_DATA);
    return store_formatted(drive, overflows ? 0 : AFTER_RECORD_WRITTEN);
}

bool write_record(Drive *drive)
{
    return format_record(drive, false);
}

bool write_special_record(Drive *drive)
{
    return format_record(drive, true);
}

bool write_erase(Drive *drive)
{
    g_autofree uint8_t *ignored = g_malloc(COUNT_LENGTH + UINT8_MAX + UINT16_MAX);
    if (drive->figures->emulated) {
        device_get_up_to(&drive->device, ignored, UINT16_MAX);
    } else {
        drive_get_area(drive, ignored, COUNT_LENGTH);
        drive_get_area(drive, ignored, ignored[IDENTIFIER_LENGTH] + load_be16(ignored + IDENTIFIER_LENGTH + 1));
    }
    erase_rest(drive);
    return store_formatted(drive, 0);
}
