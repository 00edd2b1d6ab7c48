/* Read commands. Each find_ function brings the head to the end of what its command reads. */
#include "devices/disk/drive_private.h"

enum { RESTART_READ = 0x06, RESTART_EMULATED_READ = 0x04 };

bool reach_home_address(Drive *drive)
{
    if (drive->chain.area != AREA_INDEX && !drive_pass_index(drive))
        return false;
    drive_pass(drive, AREA_HOME_ADDRESS);
    return true;
}

bool find_home_address(Drive *drive)
{
    return reach_home_address(drive) && (!drive->track_damaged || drive_fault(drive, FAULT_COUNT_CHECK));
}

bool find_record_zero(Drive *drive)
{
    if (drive->chain.area != AREA_HOME_ADDRESS && !reach_home_address(drive))
        return false;
    if (drive->track->records == 0)
        return drive_fault(drive, drive->track_damaged ? FAULT_COUNT_CHECK : FAULT_NO_RECORD_FOUND);
    drive->chain.record = 0;
    drive_pass(drive, AREA_DATA);
    return true;
}

bool find_count(Drive *drive)
{
    return drive_next_count(drive, false);
}

/* The rest of the record that the head is in, or else the next one. */
static bool find_through_data(Drive *drive, bool in_record)
{
    if (in_record && drive->chain.previous & AFTER_WRONG_LENGTHS)
        return drive_fault(drive, FAULT_DATA_CHECK);
    if (!in_record && !drive_next_count(drive, false))
        return false;
    drive_pass(drive, AREA_DATA);
    return true;
}

bool find_record(Drive *drive)
{
    return find_through_data(drive, false);
}

bool find_key_and_data(Drive *drive)
{
    return find_through_data(drive, drive->chain.area == AREA_COUNT);
}

bool find_data(Drive *drive)
{
    return find_through_data(drive, drive->chain.area == AREA_COUNT || drive->chain.area == AREA_KEY);
}

bool find_ipl_record(Drive *drive)
{
    drive_seek(drive, 0, 0);
    drive_load_track(drive);
    drive_wait_for_index(drive);
    drive->operation.leaves = AFTER_TRACK_COMMAND;
    return find_record(drive);
}

static bool at_last_record(const Drive *drive)
{
    return (drive->chain.area >= AREA_COUNT ? drive->chain.record : 0) + 1 >= drive->track->records;
}

bool find_multiple_records(Drive *drive)
{
    drive_load_track(drive);
    if (drive->chain.area == AREA_UNKNOWN)
        drive_wait_for_index(drive);
    drive->operation.leaves = AFTER_TRACK_COMMAND;
    return (!at_last_record(drive) || drive->track_damaged) && find_record(drive);
}

void read_home_address(Drive *drive)
{
    drive->chain.index_points = 0;
    drive_put_area(drive, drive->track->bytes, HOME_ADDRESS_LENGTH);
}

void read_count(Drive *drive)
{
    uint8_t count[COUNT_LENGTH];
    disk_track_count(drive->track, drive->chain.record, count);
    drive_put_area(drive, count, COUNT_LENGTH);
}

void read_record(Drive *drive)
{
    if (!drive->operation.continued)
        read_count(drive);
    read_key_and_data(drive);
    drive->operation.leaves &= ~AFTER_FOUND_RECORD;
}

void read_key_and_data(Drive *drive)
{
    DiskRecord record = drive_record(drive);
    if (!drive->operation.continued)
        drive_put_area(drive, record.key, record.key_length);
    read_data(drive);
}

void read_data(Drive *drive)
{
    DiskRecord record = drive_record(drive);
    drive_put_area(drive, record.data, record.data_length);
    if (record.data_length == 0)
        drive->operation.status |= STATUS_UNIT_EXCEPTION;
    if (drive->chain.previous & (AFTER_IDENTIFIER_FOUND | AFTER_KEY_FOUND))
        drive->operation.leaves |= AFTER_FOUND_RECORD;
    drive_next_segment(drive, drive->figures->emulated ? RESTART_EMULATED_READ : RESTART_READ);
}

/* To the end of the track, taking no notice of end-of-file records and overflow flags. */
void read_multiple_records(Drive *drive)
{
    DiskRecord record = drive_record(drive);
    drive_put_area(drive, record.count, COUNT_LENGTH);
    drive_put_area(drive, record.key, record.key_length);
    drive_put_area(drive, record.data, record.data_length);
    drive->chain.index_points = 0;
    if (!at_last_record(drive) && find_record(drive))
        drive->operation.phase = PHASE_TRANSFER;
}
