/* The commands (Figures 59 and 78), the rules for accepting one, and its course from start to device end. */
#include "devices/disk/drive_private.h"

enum {
    READ_IPL = 0x02,
    SEEK = 0x07,
    SEEK_CYLINDER = 0x0B,
    SPACE_COUNT = 0x0F,
    RECALIBRATE = 0x13,
    SEEK_HEAD = 0x1B,
    SET_FILE_MASK = 0x1F,
    SEARCH_BIT = 0x01, /* among the commands that read the track */
};

#define COMMAND_TIME MICROSECONDS(10)

#define FOUND (AFTER_IDENTIFIER_FOUND | AFTER_KEY_FOUND)
#define FORMAT_POINT (FOUND | AFTER_FOUND_RECORD | AFTER_RECORD_WRITTEN)

/* clang-format off */
static const Command commands[256] = {
    [0x06] = {find_data,             read_data,             COMMAND_READS},
    [0x0E] = {find_key_and_data,     read_key_and_data,     COMMAND_READS},
    [0x1E] = {find_record,           read_record,           COMMAND_READS},
    [0x16] = {find_record_zero,      read_record,           COMMAND_READS | COMMAND_ON_HOME},
    [0x12] = {find_count,            read_count,            COMMAND_READS},
    [0x1A] = {find_home_address,     read_home_address,     COMMAND_READS | COMMAND_ON_HOME},
    [0x02] = {find_ipl_record,       read_data},
    [0x5E] = {find_multiple_records, read_multiple_records, .feature = HAS_READ_MULTIPLE},
    [0x22] = {control_read_sector,                          .feature = HAS_SECTOR_COMMANDS},

    [0x05] = {find_data,             write_data,         COMMAND_UPDATES, FOUND},
    [0x0D] = {find_key_and_data,     write_key_and_data, COMMAND_UPDATES, AFTER_IDENTIFIER_FOUND},
    [0x1D] = {write_record,          NULL,               COMMAND_FORMATS, FORMAT_POINT},
    [0x01] = {write_special_record,  NULL,               COMMAND_FORMATS, FORMAT_POINT},
    [0x11] = {write_erase,           NULL,               COMMAND_FORMATS, FORMAT_POINT},
    [0x15] = {write_record,          NULL,               COMMAND_FORMATS | COMMAND_ON_HOME, AFTER_HOME_FOUND | AFTER_HOME_WRITTEN},
    [0x19] = {write_home_address,    NULL,               COMMAND_FORMATS | COMMAND_ON_HOME},

    [0x39] = {reach_home_address,    search_home_address, COMMAND_READS | COMMAND_ON_HOME},
    [0x31] = {find_identifier,       search_identifier,   COMMAND_READS},
    [0x51] = {find_identifier,       search_identifier,   COMMAND_READS},
    [0x71] = {find_identifier,       search_identifier,   COMMAND_READS},
    [0x29] = {find_key,              search_key,          COMMAND_READS},
    [0x49] = {find_key,              search_key,          COMMAND_READS},
    [0x69] = {find_key,              search_key,          COMMAND_READS},

    [0x2D] = {find_key_and_data,     search_key_and_data, COMMAND_READS, .feature = HAS_FILE_SCAN},
    [0x4D] = {find_key_and_data,     search_key_and_data, COMMAND_READS, .feature = HAS_FILE_SCAN},
    [0x6D] = {find_key_and_data,     search_key_and_data, COMMAND_READS, .feature = HAS_FILE_SCAN},
    [0x25] = {find_data,             continue_scan,       COMMAND_READS, .feature = HAS_FILE_SCAN},
    [0x45] = {find_data,             continue_scan,       COMMAND_READS, .feature = HAS_FILE_SCAN},
    [0x65] = {find_data,             continue_scan,       COMMAND_READS, .feature = HAS_FILE_SCAN},
    [0x35] = {find_data,             continue_scan,       COMMAND_READS, .feature = HAS_FILE_SCAN},
    [0x55] = {find_data,             continue_scan,       COMMAND_READS, .feature = HAS_FILE_SCAN},
    [0x75] = {find_data,             continue_scan,       COMMAND_READS, .feature = HAS_FILE_SCAN},

    [0x04] = {sense_io,              NULL, COMMAND_NOT_READY_TOO},
    [0xA4] = {sense_buffered_log,    NULL, COMMAND_NOT_READY_TOO, .feature = HAS_LOG},
    [0xB4] = {sense_io,              NULL, COMMAND_NOT_READY_TOO, .feature = HAS_RESERVE},
    [0x94] = {sense_io,              NULL, COMMAND_NOT_READY_TOO, .feature = HAS_RESERVE},

    [0x03] = {control_nothing},
    [0x17] = {control_nothing},
    [0x07] = {control_seek},
    [0x0B] = {control_seek},
    [0x1B] = {control_seek},
    [0x13] = {control_recalibrate},
    [0x0F] = {control_space_count},
    [0x1F] = {control_set_file_mask},
    [0x23] = {control_set_sector,    .feature = HAS_SECTOR_COMMANDS},
};
/* clang-format on */

static Features features_of(const Drive *drive)
{
    bool no_string_switch = drive_strict(drive) && drive->device.installation->model == MODEL_3115_0;
    return drive->figures->features & ~(no_string_switch ? HAS_RESERVE : 0);
}

const Command *drive_command(const Drive *drive, uint8_t code)
{
    const Command *single_track = &commands[code & ~MULTI_TRACK];
    const Command *command = single_track->flags & COMMAND_READS ? single_track : &commands[code];
    return command->begin && !(command->feature & ~features_of(drive)) ? command : NULL;
}

static bool writes(const Command *command)
{
    return command->flags & (COMMAND_UPDATES | COMMAND_FORMATS);
}

static bool mask_permits_write(uint8_t mask, const Command *command)
{
    switch (mask & MASK_WRITES) {
    case MASK_NO_HOME_WRITES:
        return !(command->flags & COMMAND_ON_HOME);
    case MASK_NO_FORMATTING:
        return !(command->flags & COMMAND_FORMATS);
    default:
        return (mask & MASK_WRITES) == MASK_ALL_WRITES;
    }
}

static bool mask_permits_seek(uint8_t mask, uint8_t code)
{
    switch (code) {
    case SEEK:
    case RECALIBRATE:
        return (mask & MASK_SEEKS) == MASK_ALL_SEEKS;
    case SEEK_CYLINDER:
        return (mask & MASK_SEEKS) <= MASK_CYLINDER_SEEKS;
    case SEEK_HEAD:
        return (mask & MASK_SEEKS) <= MASK_HEAD_SEEKS;
    default:
        return true;
    }
}

/* The compatibility features have two rules of their own. */
static bool in_emulated_sequence(const Drive *drive, const Command *command, uint8_t code)
{
    if (code == COMMAND_SENSE)
        return !device_chained(&drive->device);
    return drive->chain.sought || !(command->flags & COMMAND_READS) || !(code & MULTI_TRACK) || !(code & SEARCH_BIT);
}

static bool in_sequence(const Drive *drive, const Command *command, uint8_t code)
{
    const Chain *chain = &drive->chain;
    if (drive->figures->emulated && !in_emulated_sequence(drive, command, code))
        return false;
    if (code == READ_IPL || code == SET_FILE_MASK)
        return !chain->mask_set && !chain->spaced;
    if (code == SPACE_COUNT)
        return !(chain->previous & AFTER_FORMATTING);
    return !(writes(command) && chain->spaced) && (!command->needs || command->needs & chain->previous);
}

/* The checks that end a command in its initial status. */
static bool accept(Drive *drive, const Command *command, uint8_t code)
{
    if (!command)
        return drive_fault(drive, FAULT_INVALID_COMMAND);
    /* An emulated no-operation never reaches the 3340. */
    bool any_time =
        command->flags & COMMAND_NOT_READY_TOO || (drive->figures->emulated && code == COMMAND_NO_OPERATION);
    if (!any_time && !drive_ready(drive))
        return drive_fault(drive, FAULT_NOT_READY);
    if (writes(command) && !mask_permits_write(drive->chain.file_mask, command))
        return drive_fault(drive, FAULT_WRITE_MASKED);
    if (!in_sequence(drive, command, code))
        return drive_fault(drive, FAULT_INVALID_SEQUENCE);
    if (writes(command) && drive_protected(drive))
        return drive_fault(drive, drive->figures->emulated ? FAULT_NOT_READY : FAULT_WRITE_INHIBITED);
    return mask_permits_seek(drive->chain.file_mask, code) || drive_fault(drive, FAULT_FILE_PROTECTED);
}

static bool check_track_condition(Drive *drive, const Command *command)
{
    drive_load_track(drive);
    bool defective = drive->track->bytes[0] & TRACK_DEFECTIVE && !drive->figures->emulated;
    if (!defective || command->flags & COMMAND_ON_HOME)
        return true;
    return drive_fault(drive, command->flags & COMMAND_FORMATS ? FAULT_INVALID_SEQUENCE : FAULT_DEFECTIVE_TRACK);
}

static bool begin(Drive *drive, const Command *command)
{
    /* After the last formatting write the rest of the track is erased first. */
    if (drive->chain.previous & AFTER_FORMATTING && !(command->flags & COMMAND_FORMATS))
        drive_reach_end_of_track(drive);
    if (command->flags & COMMAND_READS || writes(command)) {
        drive->operation.leaves = AFTER_TRACK_COMMAND;
        if (!check_track_condition(drive, command))
            return false;
    }
    return command->begin(drive);
}

static MachineTime now(const Drive *drive)
{
    return drive->device.installation->scheduler.now;
}

uint8_t drive_start(Device *device, uint8_t code)
{
    Drive *drive = (Drive *)device;
    const Command *command = drive_command(drive, code);
    Operation *operation = &drive->operation;
    if (!device_chained(device))
        drive->chain = (Chain){0};
    if (code != COMMAND_NO_OPERATION && !(command && command->begin == sense_io))
        drive_reset_sense(drive);
    *operation = (Operation){.code = code, .status = STATUS_DONE, .clock = now(drive) + COMMAND_TIME};
    if (!accept(drive, command, code))
        return STATUS_UNIT_CHECK;

    bool begun = begin(drive, command);
    while (begun && command->transfer == search_identifier && search_skips_record(drive)) {
        drive->chain.previous = operation->leaves;
        operation->clock = now(drive) + COMMAND_TIME;
        begun = begin(drive, command);
    }
    if (code == COMMAND_NO_OPERATION) {
        drive->chain.previous = 0;
        return STATUS_DONE;
    }
    operation->phase = begun && command->transfer ? PHASE_TRANSFER : PHASE_ENDING;
    event_schedule(&drive->event, operation->clock - now(drive));
    return 0;
}

static void transfer(Drive *drive)
{
    drive->operation.phase = PHASE_ENDING;
    if (!drive_ready(drive)) {
        drive_fault(drive, FAULT_NOT_READY);
        return;
    }
    drive_load_track(drive);
    if (drive->chain.area == AREA_UNKNOWN) /* the medium has changed under the head */
        drive_fault(drive, FAULT_DATA_CHECK);
    else
        drive_command(drive, drive->operation.code)->transfer(drive);
}

void drive_continue(void *owner)
{
    Drive *drive = owner;
    Operation *operation = &drive->operation;
    operation->clock = now(drive);
    device_note_routine(&drive->device);
    if (operation->phase == PHASE_TRANSFER)
        transfer(drive);
    if (operation->phase == PHASE_TRANSFER || operation->clock > now(drive)) {
        event_schedule(&drive->event, operation->clock - now(drive));
        return;
    }
    operation->phase = PHASE_IDLE;
    drive->chain.previous = operation->leaves;
    device_present(&drive->device, operation->status);
}
