/* Search commands, and the file scan of the 2311 and 2314. */
#include "devices/disk/drive_private.h"

/* Bits of the command code. */
enum { SEARCH_EQUAL = 0x20, SEARCH_HIGH = 0x40, SCAN_SETTLED = 0x10 };
enum { CONTINUE_SCAN = 0x05, CONTINUE_UNSATISFIED = 0x55, CONTINUE_SATISFIED = 0x75, SCAN_IGNORED_BYTE = 0xFF };

static bool satisfied(uint8_t code, int comparison)
{
    return (comparison == 0 && code & SEARCH_EQUAL) || (comparison > 0 && code & SEARCH_HIGH);
}

/* Compares the field with as much of it as the program supplies. */
static bool search(Drive *drive, const uint8_t *field, size_t length, Precedent found)
{
    Operation *operation = &drive->operation;
    uint8_t argument[UINT8_MAX];
    size_t given = device_get_up_to(&drive->device, argument, length);
    drive->usage.bytes_read += length;
    if (!satisfied(operation->code, memcmp(field, argument, given)))
        return false;
    operation->status |= STATUS_MODIFIER;
    if (given == length && !(operation->code & SEARCH_HIGH))
        operation->leaves |= found;
    /* Outside `strict`, what follows does not depend on where the head happened to be when the search began. */
    if (drive->chain.began_midway && !drive_strict(drive))
        drive->chain.index_points = 0;
    drive->chain.began_midway = false;
    return true;
}

void search_home_address(Drive *drive)
{
    if (search(drive, drive->track->bytes + 1, HOME_ADDRESS_LENGTH - 1, AFTER_HOME_FOUND))
        drive->chain.index_points = 0;
    else if (drive->chain.index_points >= 2)
        drive_fault(drive, FAULT_NO_RECORD_FOUND);
}

bool find_identifier(Drive *drive)
{
    return drive_next_count(drive, true);
}

void search_identifier(Drive *drive)
{
    uint8_t count[COUNT_LENGTH];
    disk_track_count(drive->track, drive->chain.record, count);
    search(drive, count, IDENTIFIER_LENGTH, AFTER_IDENTIFIER_FOUND);
}

bool search_skips_record(Drive *drive)
{
    uint8_t count[COUNT_LENGTH];
    disk_track_count(drive->track, drive->chain.record, count);
    const uint8_t *argument = device_looping_argument(&drive->device, IDENTIFIER_LENGTH);
    if (!argument || satisfied(drive->operation.code, memcmp(count, argument, IDENTIFIER_LENGTH)) ||
        !device_skip_turn(&drive->device, drive->operation.clock))
        return false;
    drive->usage.bytes_read += IDENTIFIER_LENGTH;
    return true;
}

bool find_key(Drive *drive)
{
    if (drive->chain.area != AREA_COUNT && !drive_next_count(drive, false))
        return false;
    drive_pass(drive, AREA_KEY);
    return true;
}

void search_key(Drive *drive)
{
    DiskRecord record = drive_record(drive);
    if (record.key_length) {
        search(drive, record.key, record.key_length, AFTER_KEY_FOUND);
    } else {
        device_excuse_length(&drive->device);
        drive->chain.area = AREA_DATA;
    }
}

static void scan(Drive *drive, const uint8_t *field, size_t length)
{
    g_autofree uint8_t *mask = g_malloc(length + 1);
    size_t given = device_get_up_to(&drive->device, mask, length);
    for (size_t i = 0; i < given && drive->operation.comparison == 0; i++)
        if (mask[i] != SCAN_IGNORED_BYTE)
            drive->operation.comparison = (field[i] > mask[i]) - (field[i] < mask[i]);
}

void search_key_and_data(Drive *drive)
{
    DiskRecord record = drive_record(drive);
    if (!drive->operation.continued)
        scan(drive, record.key, record.key_length);
    continue_scan(drive);
}

void continue_scan(Drive *drive)
{
    Operation *operation = &drive->operation;
    DiskRecord record = drive_record(drive);
    scan(drive, record.data, record.data_length);
    if (record.data_length == 0) {
        operation->status |= STATUS_UNIT_EXCEPTION;
        return;
    }
    uint8_t code = operation->code;
    bool met = code & SCAN_SETTLED ? code & SEARCH_EQUAL : satisfied(code, operation->comparison);
    uint8_t restart = met ? CONTINUE_SATISFIED : CONTINUE_UNSATISFIED;
    if (!(code & SCAN_SETTLED) && operation->comparison == 0)
        restart = CONTINUE_SCAN | (code & (SEARCH_EQUAL | SEARCH_HIGH));

    /* A scan is a search: it does not restart the count of index points, as reading the data would. */
    unsigned index_points = record.overflows ? 0 : drive->chain.index_points;
    bool goes_on = drive_next_segment(drive, restart);
    drive->chain.index_points = index_points;
    if (!goes_on && met && !(operation->status & STATUS_UNIT_CHECK))
        operation->status |= STATUS_MODIFIER;
}
