/* Where the head is on the track, and what comes next. */
#include "devices/disk/drive_private.h"

/* Bytes of track, gaps included: from the index point, or for a count area from its start. */
enum { HOME_ADDRESS_END = 40, RECORD_ZERO_START = 70, COUNT_END = 16 };
enum { SEARCH_IDENTIFIER_EQUAL = 0x31 };

/* The compatibility features work on a buffer in main storage. */
#define BUFFER_AREA_TIME MICROSECONDS(50)

static MachineTime index_time(const Drive *drive)
{
    return drive->chain.index_time - drive->figures->revolution;
}

static void start_track(Drive *drive, MachineTime time)
{
    drive->chain.index_time = time + drive->figures->revolution;
    drive->chain.area = AREA_INDEX;
    drive->chain.record = 0;
}

static void select_track(Drive *drive, unsigned cylinder, unsigned head)
{
    drive->track_loaded &= cylinder == drive->cylinder && head == drive->head;
    drive->cylinder = cylinder;
    drive->head = head;
    drive->chain.area = AREA_UNKNOWN;
    if (drive->figures->emulated)
        compatibility_access(drive);
}

bool drive_seek(Drive *drive, unsigned cylinder, unsigned head)
{
    MachineTime motion = drive->figures->emulated ? 0 : drive_move_arm(drive, cylinder);
    drive->operation.clock += motion;
    select_track(drive, cylinder, head);
    drive->chain.index_points = 0;
    drive->chain.sought = true;
    return motion > 0;
}

void drive_wait_for_index(Drive *drive)
{
    if (!drive->figures->emulated)
        drive->operation.clock = drive_next_index(drive->figures, drive->head, drive->operation.clock);
    start_track(drive, drive->operation.clock);
}

static bool switch_heads(Drive *drive, bool to_defective_too)
{
    uint8_t flag = drive->figures->emulated ? 0 : drive->track->bytes[0];
    if ((drive->chain.file_mask & MASK_SEEKS) == MASK_NO_SEEKS)
        return drive_fault(drive, FAULT_FILE_PROTECTED);
    if (flag & (TRACK_DEFECTIVE | TRACK_ALTERNATE) && drive->chain.previous & AFTER_TRACK_COMMAND)
        return drive_fault(drive, flag & TRACK_DEFECTIVE ? FAULT_DEFECTIVE_TRACK : FAULT_ALTERNATE_TRACK);
    if (drive->head + 1 >= drive->figures->type->heads)
        return drive_fault(drive, FAULT_END_OF_CYLINDER);
    select_track(drive, drive->cylinder, drive->head + 1);
    drive_wait_for_index(drive);
    drive_load_track(drive);
    drive->chain.index_points = 0;
    if (drive->track->bytes[0] & TRACK_DEFECTIVE && !to_defective_too && !drive->figures->emulated)
        return drive_fault(drive, FAULT_DEFECTIVE_TRACK);
    return true;
}

/* Until so many bytes of the track have passed. */
static void wait_for(Drive *drive, unsigned offset)
{
    MachineTime time = index_time(drive) + drive_track_time(drive->figures, offset);
    drive->operation.clock = MAX(drive->operation.clock, time);
}

void drive_reach_end_of_track(Drive *drive)
{
    if (drive->chain.area != AREA_UNKNOWN && !drive->figures->emulated)
        wait_for(drive, TRACK_MOST_BYTES * 2);
}

bool drive_pass_index(Drive *drive)
{
    drive_reach_end_of_track(drive);
    if (drive_multi_track(drive))
        return switch_heads(drive, drive_command(drive, drive->operation.code)->flags & COMMAND_ON_HOME);
    drive_wait_for_index(drive);
    drive->chain.index_points = MIN(drive->chain.index_points + 1, 2);
    return true;
}

unsigned drive_record_offset(const Drive *drive, unsigned record)
{
    return RECORD_ZERO_START + disk_track_cost(drive->track, drive->figures->type, record);
}

static unsigned area_end(Drive *drive, Area area)
{
    if (area == AREA_HOME_ADDRESS)
        return HOME_ADDRESS_END;
    const DiskType *type = drive->figures->type;
    DiskRecord record = drive_record(drive);
    unsigned end = drive_record_offset(drive, drive->chain.record) + COUNT_END;
    if (area >= AREA_KEY && record.key_length)
        end += type->key_overhead + record.key_length;
    return area == AREA_DATA ? end + type->overhead / 2 + record.data_length : end;
}

void drive_pass(Drive *drive, Area area)
{
    drive->chain.area = area;
    if (drive->figures->emulated)
        drive->operation.clock += BUFFER_AREA_TIME;
    else
        wait_for(drive, area_end(drive, area));
}

void drive_orient_at(Drive *drive, unsigned offset)
{
    unsigned passed = 0, start = RECORD_ZERO_START;
    for (; passed < drive->track->records && start < offset; passed++) {
        DiskRecord record = disk_track_record(drive->track, passed);
        start += disk_record_cost(drive->figures->type, record.key_length, record.data_length, false);
    }
    drive->chain.area = passed ? AREA_DATA : offset ? AREA_HOME_ADDRESS : AREA_INDEX;
    drive->chain.record = passed ? passed - 1 : 0;
    drive->chain.began_midway = offset > 0;
}

/* A real drive begins with whichever record comes next. Programs that have only ever run on emulators expect the
 * first of the track, so outside `strict` we wait for that, except in the usual search, which cannot tell. */
static void take_up_orientation(Drive *drive)
{
    const DriveFigures *figures = drive->figures;
    if (figures->emulated || (!drive_strict(drive) && drive->operation.code != SEARCH_IDENTIFIER_EQUAL)) {
        drive_wait_for_index(drive);
        return;
    }
    MachineTime clock = drive->operation.clock;
    start_track(drive, drive_next_index(figures, drive->head, clock + 1) - figures->revolution);
    drive_orient_at(drive, (clock - index_time(drive)) * figures->bytes_per_millisecond / MILLISECONDS(1));
}

bool drive_next_count(Drive *drive, bool record_zero_too)
{
    Chain *chain = &drive->chain;
    if (chain->area == AREA_UNKNOWN)
        take_up_orientation(drive);
    for (;;) {
        if (drive->track_damaged)
            return drive_fault(drive, FAULT_COUNT_CHECK);
        unsigned next = chain->area >= AREA_COUNT ? chain->record + 1 : !record_zero_too;
        if (next < drive->track->records) {
            chain->record = next;
            drive_pass(drive, AREA_COUNT);
            return true;
        }
        if (!drive_pass_index(drive))
            return false;
        if (chain->index_points >= 2)
            return drive_fault(drive, FAULT_NO_RECORD_FOUND);
    }
}

void drive_skip_record(Drive *drive)
{
    if (drive->chain.area >= AREA_COUNT)
        drive->chain.area = AREA_DATA;
    drive->chain.index_points = 0;
}

static bool find_next_segment(Drive *drive)
{
    drive_reach_end_of_track(drive);
    if (!switch_heads(drive, false))
        return false;
    if (drive->track->records < 2)
        return drive_fault(drive, drive->track_damaged ? FAULT_COUNT_CHECK : FAULT_NO_RECORD_FOUND);
    drive->chain.record = 1;
    drive_pass(drive, AREA_DATA);
    return true;
}

bool drive_next_segment(Drive *drive, uint8_t restart_command)
{
    drive->chain.index_points = 0;
    if (!drive_record(drive).overflows)
        return false;
    if (!find_next_segment(drive)) {
        drive_fault_incomplete(drive, restart_command);
        return false;
    }
    drive->operation.continued = true;
    drive->operation.phase = PHASE_TRANSFER;
    return true;
}
