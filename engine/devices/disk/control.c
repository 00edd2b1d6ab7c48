/* Control commands. */
#include "base/bytes.h"
#include "devices/disk/drive_private.h"

enum { SEEK_HEAD = 0x1B, SEEK_ADDRESS_LENGTH = 6, SPACE_COUNT_LENGTH = 3 };
enum { MASK_MUST_BE_ZERO = 0x22, MASK_NOT_ON_2841 = 0x05 };
enum { SECTORS = 128, SECTOR_NONE = 255 };

/* The channel is free while the drive moves. */
static void disconnect(Drive *drive)
{
    device_present(&drive->device, STATUS_CHANNEL_END);
    drive->operation.status = STATUS_DEVICE_END;
}

static bool seek_to(Drive *drive, unsigned cylinder, unsigned head)
{
    if (drive->figures->emulated && device_data_chained(&drive->device))
        return drive_fault(drive, FAULT_INVALID_SEEK);
    if (drive_seek(drive, cylinder, head))
        disconnect(drive);
    return true;
}

bool control_seek(Drive *drive)
{
    uint8_t address[SEEK_ADDRESS_LENGTH];
    if (device_get_up_to(&drive->device, address, sizeof address) < sizeof address)
        return drive_fault(drive, FAULT_SHORT_SEEK);
    unsigned bin = load_be16(address), cylinder = load_be16(address + 2), head = load_be16(address + 4);
    if (bin != 0 || cylinder >= drive_cylinders(drive) || head >= drive->figures->type->heads)
        return drive_fault(drive, FAULT_INVALID_SEEK);
    bool head_only = drive->operation.code == SEEK_HEAD && !drive->figures->emulated;
    return seek_to(drive, head_only ? drive->cylinder : cylinder, head);
}

bool control_recalibrate(Drive *drive)
{
    return seek_to(drive, 0, 0);
}

bool control_nothing(Drive *drive)
{
    drive_skip_record(drive);
    return true;
}

bool control_set_file_mask(Drive *drive)
{
    uint8_t mask = 0;
    device_get(&drive->device, &mask, 1);
    if (mask & (MASK_MUST_BE_ZERO | (drive->figures->emulated ? MASK_NOT_ON_2841 : 0)))
        return drive_fault(drive, FAULT_INVALID_ARGUMENT);
    drive->chain.file_mask = mask;
    drive->chain.mask_set = true;
    return control_nothing(drive);
}

static unsigned bytes_per_sector(const DriveFigures *figures)
{
    return figures->revolution * figures->bytes_per_millisecond / MILLISECONDS(1) / SECTORS;
}

bool control_set_sector(Drive *drive)
{
    const DriveFigures *figures = drive->figures;
    uint8_t sector = 0;
    device_get(&drive->device, &sector, 1);
    drive->chain.area = AREA_UNKNOWN;
    drive->chain.index_points = 0;
    if (!(figures->features & HAS_POSITION_SENSING) || sector == SECTOR_NONE)
        return true;
    if (sector >= SECTORS)
        return drive_fault(drive, FAULT_INVALID_ARGUMENT);

    /* The drive reconnects two sectors early, so that the record is not missed. */
    unsigned offset = MAX(sector - 2, 0) * bytes_per_sector(figures);
    MachineTime from_index = drive_track_time(figures, offset);
    MachineTime index = drive_next_index(figures, drive->head, drive->operation.clock - from_index);
    drive_load_track(drive);
    drive_orient_at(drive, offset);
    drive->chain.index_time = index + figures->revolution;
    drive->operation.clock = index + from_index;
    disconnect(drive);
    return true;
}

bool control_read_sector(Drive *drive)
{
    drive_load_track(drive);
    if (drive->figures->features & HAS_POSITION_SENSING && drive->chain.area >= AREA_COUNT)
        drive->sector =
            MIN(drive_record_offset(drive, drive->chain.record) / bytes_per_sector(drive->figures), SECTORS - 1);
    device_put(&drive->device, &drive->sector, 1);
    return control_nothing(drive);
}

bool control_space_count(Drive *drive)
{
    Chain *chain = &drive->chain;
    uint8_t lengths[SPACE_COUNT_LENGTH] = {0};
    device_get_up_to(&drive->device, lengths, sizeof lengths);
    drive_load_track(drive);
    if (!(chain->previous & AFTER_TRACK_COMMAND) || chain->area == AREA_UNKNOWN)
        drive_wait_for_index(drive);
    unsigned next = chain->area >= AREA_COUNT ? chain->record + 1 : 0;
    if (next >= drive->track->records)
        return drive_fault(drive, next ? FAULT_INVALID_SEQUENCE : FAULT_COUNT_CHECK);
    chain->record = next;
    chain->spaced = true;
    chain->index_points = 0;
    drive_pass(drive, AREA_COUNT);

    bool wrong = memcmp(lengths, drive_record(drive).count + IDENTIFIER_LENGTH, sizeof lengths) != 0;
    drive->operation.leaves = AFTER_TRACK_COMMAND | (wrong && !drive->figures->emulated ? AFTER_WRONG_LENGTHS : 0);
    return true;
}
