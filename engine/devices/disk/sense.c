/* Sense information: 24 bytes on the 3330, 3340 and 3350, and 6 on the 2311 and 2314. */
#include "base/bytes.h"
#include "devices/disk/drive_private.h"

enum { SHORT_SENSE_BYTES = 6 };
enum { SENSE0_TRACK_CONDITION = 0x02, SENSE0_SEEK_CHECK = 0x01 };
enum {
    SENSE1_PERMANENT = 0x80,   /* 24 bytes */
    SENSE1_COUNT_CHECK = 0x80, /* 6 bytes */
    SENSE1_TRACK_FORMAT = 0x40,
    SENSE1_END_OF_CYLINDER = 0x20,
    SENSE1_INVALID_SEQUENCE = 0x10, /* 6 bytes */
    SENSE1_NO_RECORD_FOUND = 0x08,
    SENSE1_FILE_PROTECTED = 0x04,
    SENSE1_WRITE_INHIBITED = 0x02, /* 24 bytes */
    SENSE1_INCOMPLETE = 0x01,
};
enum { SENSE2_ENVIRONMENTAL = 0x10, SENSE2_FIXED_HEADS = 0x04, SENSE2_70_MEGABYTES = 0x02, SENSE2_35_MEGABYTES = 0x01 };
enum { SENSE3_READY = 0x80, SENSE3_ONLINE = 0x40, SENSE3_2311_ONLINE = 0x08, SENSE3_END_OF_CYLINDER = 0x04 };

/* Sense byte 7: a format and a message. */
enum {
    MESSAGE_INVALID_COMMAND = 0x01,
    MESSAGE_INVALID_SEQUENCE = 0x02,
    MESSAGE_SHORT_COUNT = 0x03,
    MESSAGE_INVALID_ARGUMENT = 0x04,
    MESSAGE_DEFECTIVE_TRACK = 0x06,
    MESSAGE_ALTERNATE_TRACK = 0x07,
    MESSAGE_DATA_OVERRUN = 0x0C,
    FORMAT_EQUIPMENT = 0x10,
    MESSAGE_COUNT_CHECK = 0x41,
    MESSAGE_DATA_CHECK = 0x43,
    FORMAT_STATISTICS = 0x60,
};

enum { LOG_BYTES_READ = 8, LOG_SEEKS = 16 };

/* clang-format off */
static const struct {
    uint8_t byte0, byte1, byte7;
    uint8_t short_byte0, short_byte1; /* what the 2311 and 2314 add */
} faults[] = {
    [FAULT_INVALID_COMMAND]  = {SENSE_COMMAND_REJECT, 0, MESSAGE_INVALID_COMMAND},
    [FAULT_INVALID_SEQUENCE] = {SENSE_COMMAND_REJECT, 0, MESSAGE_INVALID_SEQUENCE, 0, SENSE1_INVALID_SEQUENCE},
    [FAULT_SHORT_COUNT]      = {SENSE_COMMAND_REJECT, 0, MESSAGE_SHORT_COUNT},
    [FAULT_INVALID_ARGUMENT] = {SENSE_COMMAND_REJECT, 0, MESSAGE_INVALID_ARGUMENT},
    [FAULT_SHORT_SEEK]       = {SENSE_COMMAND_REJECT, 0, MESSAGE_SHORT_COUNT, SENSE0_SEEK_CHECK},
    [FAULT_INVALID_SEEK]     = {SENSE_COMMAND_REJECT, 0, MESSAGE_INVALID_ARGUMENT, SENSE0_SEEK_CHECK},
    [FAULT_WRITE_MASKED]     = {SENSE_COMMAND_REJECT, 0, MESSAGE_INVALID_SEQUENCE, 0, SENSE1_FILE_PROTECTED},
    [FAULT_WRITE_INHIBITED]  = {SENSE_COMMAND_REJECT, SENSE1_WRITE_INHIBITED, 0, 0, SENSE1_FILE_PROTECTED},
    [FAULT_NOT_READY]        = {SENSE_INTERVENTION_REQUIRED},
    [FAULT_EQUIPMENT]        = {SENSE_EQUIPMENT_CHECK, 0, FORMAT_EQUIPMENT},
    [FAULT_COUNT_CHECK]      = {SENSE_DATA_CHECK, 0, MESSAGE_COUNT_CHECK, 0, SENSE1_COUNT_CHECK},
    [FAULT_DATA_CHECK]       = {SENSE_DATA_CHECK, 0, MESSAGE_DATA_CHECK},
    [FAULT_OVERRUN]          = {SENSE_OVERRUN, 0, MESSAGE_DATA_OVERRUN},
    [FAULT_DEFECTIVE_TRACK]  = {SENSE0_TRACK_CONDITION, 0, MESSAGE_DEFECTIVE_TRACK},
    [FAULT_ALTERNATE_TRACK]  = {SENSE0_TRACK_CONDITION, 0, MESSAGE_ALTERNATE_TRACK},
    [FAULT_TRACK_FULL]       = {0, SENSE1_TRACK_FORMAT},
    [FAULT_END_OF_CYLINDER]  = {0, SENSE1_END_OF_CYLINDER},
    [FAULT_NO_RECORD_FOUND]  = {0, SENSE1_NO_RECORD_FOUND},
    [FAULT_FILE_PROTECTED]   = {0, SENSE1_FILE_PROTECTED},
};
/* clang-format on */

static bool has_long_sense(const Drive *drive)
{
    return drive->figures->features & HAS_LOG;
}

static bool is_type(const Drive *drive, DiskTypeId id)
{
    return drive->figures->type == &disk_types[id];
}

/* On the Model 115 the attachment is busy to the other drives until the sense bytes have been taken. */
static void hold_attachment(Drive *drive, bool held)
{
    if (drive_strict(drive) && is_type(drive, DISK_3340))
        device_hold_control_unit(&drive->device, held);
}

bool drive_fault(Drive *drive, Fault fault)
{
    uint8_t *sense = drive->sense;
    sense[0] = faults[fault].byte0;
    sense[1] = faults[fault].byte1;
    if (has_long_sense(drive)) {
        sense[7] = faults[fault].byte7;
        /* The 3830 has retried a data check by itself before it reports one. */
        sense[1] |= sense[0] & SENSE_DATA_CHECK && !is_type(drive, DISK_3340) ? SENSE1_PERMANENT : 0;
    } else {
        sense[0] |= faults[fault].short_byte0;
        sense[1] = (sense[1] & ~SENSE1_WRITE_INHIBITED) | faults[fault].short_byte1;
        sense[1] &= drive->figures->emulated ? ~SENSE1_COUNT_CHECK : UINT8_MAX;
    }
    drive->wanted |= fault == FAULT_NOT_READY;
    drive->operation.status |= STATUS_UNIT_CHECK;
    hold_attachment(drive, true);
    return false;
}

void drive_fault_incomplete(Drive *drive, uint8_t restart_command)
{
    drive->sense[1] |= SENSE1_INCOMPLETE;
    drive->sense[has_long_sense(drive) ? 3 : 5] = restart_command;
}

void drive_reset_sense(Drive *drive)
{
    if (drive->sense[0] || drive->sense[1])
        hold_attachment(drive, false);
    memset(drive->sense, 0, sizeof drive->sense);
}

static void describe_2841_drive(const Drive *drive, uint8_t *sense)
{
    if (drive->figures->emulated || drive_ready(drive))
        sense[3] = is_type(drive, DISK_2311) ? SENSE3_READY | SENSE3_ONLINE | SENSE3_2311_ONLINE : SENSE3_ONLINE;
    sense[3] |= sense[1] & SENSE1_END_OF_CYLINDER ? SENSE3_END_OF_CYLINDER : 0;
    if (is_type(drive, DISK_2314) && !drive->figures->emulated)
        sense[4] = drive->device.address & 7;
}

static void describe_drive(const Drive *drive, uint8_t *sense)
{
    const DiskModel *model = drive->image ? disk_image_model(drive->image) : NULL;
    bool smallest_model = model == disk_model_for(drive->figures->type, 1);
    unsigned number = drive->device.address & 7;
    if (is_type(drive, DISK_3340) && model)
        sense[2] |= (smallest_model ? SENSE2_35_MEGABYTES : SENSE2_70_MEGABYTES) |
                    (drive->fixed_heads ? SENSE2_FIXED_HEADS : 0);
    /* The 3330 names its drives in a three-of-six code, and its first model has a single high bit of cylinder. */
    sense[4] = is_type(drive, DISK_3330) ? 0x38 - 7 * number : 0x80U >> number;
    sense[5] = drive->cylinder;
    sense[6] = drive->cylinder >> 8 << (is_type(drive, DISK_3330) && smallest_model ? 6 : 5) | drive->head;
}

static bool put_sense(Drive *drive, uint8_t *sense)
{
    if (has_long_sense(drive))
        describe_drive(drive, sense);
    else
        describe_2841_drive(drive, sense);
    device_put(&drive->device, sense, has_long_sense(drive) ? SENSE_MOST_BYTES : SHORT_SENSE_BYTES);
    return control_nothing(drive);
}

bool sense_io(Drive *drive)
{
    uint8_t sense[SENSE_MOST_BYTES];
    memcpy(sense, drive->sense, sizeof sense);
    drive_reset_sense(drive);
    return put_sense(drive, sense);
}

bool sense_buffered_log(Drive *drive)
{
    uint8_t sense[SENSE_MOST_BYTES] = {[2] = SENSE2_ENVIRONMENTAL, [7] = FORMAT_STATISTICS};
    store_be32(sense + LOG_BYTES_READ, MIN(drive->usage.bytes_read, UINT32_MAX));
    store_be16(sense + LOG_SEEKS, MIN(drive->usage.seeks, UINT16_MAX));
    /* The Model 115's counters are reset only when the operator saves them (Figure 78). */
    if (!is_type(drive, DISK_3340))
        drive->usage = (DiskUsage){0};
    return put_sense(drive, sense);
}
