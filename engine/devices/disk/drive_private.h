/* What the parts of a drive share.
 *
 * A command is worked out ahead of the machine, on the drive's own `clock`: finding a record only moves that clock on
 * to the moment when the record has passed the head. One event then moves the data and ends the command. */
#pragma once

#include "devices/disk/disk.h"
#include "media/disk_mapping.h"

enum { SENSE_MOST_BYTES = 24, MULTI_TRACK = 0x80 };

/* What a model of drive and its control have. */
typedef enum {
    HAS_FILE_SCAN = 1 << 0,
    HAS_LOG = 1 << 1,             /* usage counters, and 24 sense bytes in place of 6 */
    HAS_SECTOR_COMMANDS = 1 << 2, /* which do nothing without HAS_POSITION_SENSING */
    HAS_POSITION_SENSING = 1 << 3,
    HAS_READ_MULTIPLE = 1 << 4,
    HAS_RESERVE = 1 << 5,
} Features;

typedef struct {
    const DiskType *type;
    Features features;
    bool emulated;
    unsigned skip_bytes; /* of skip displacement, which Write Home Address takes before the flag */
    MachineTime revolution;
    unsigned tracks_per_revolution;
    unsigned bytes_per_millisecond;
    unsigned shortest_seek, average_seek, longest_seek; /* in milliseconds */
} DriveFigures;

/* What the head has just passed. */
typedef enum { AREA_UNKNOWN, AREA_INDEX, AREA_HOME_ADDRESS, AREA_COUNT, AREA_KEY, AREA_DATA } Area;

/* What a command leaves for the next one in its chain to rely on. */
typedef enum {
    AFTER_HOME_FOUND = 1 << 0, /* these three: an equal search, on the whole field */
    AFTER_IDENTIFIER_FOUND = 1 << 1,
    AFTER_KEY_FOUND = 1 << 2,
    AFTER_FOUND_RECORD = 1 << 3, /* the record that was found has been read */
    AFTER_HOME_WRITTEN = 1 << 4,
    AFTER_RECORD_WRITTEN = 1 << 5,
    AFTER_FORMATTING = 1 << 6,
    AFTER_TRACK_COMMAND = 1 << 7, /* any read, write, search or Space Count */
    AFTER_WRONG_LENGTHS = 1 << 8, /* Space Count gave lengths that the record does not have */
    AFTER_ANYTHING = (1 << 9) - 1,
} Precedent;

enum {
    MASK_WRITES = 0xC0,
    MASK_NO_HOME_WRITES = 0x00,
    MASK_NO_WRITES = 0x40,
    MASK_NO_FORMATTING = 0x80,
    MASK_ALL_WRITES = 0xC0,
    MASK_SEEKS = 0x18,
    MASK_ALL_SEEKS = 0x00,
    MASK_CYLINDER_SEEKS = 0x08,
    MASK_HEAD_SEEKS = 0x10,
    MASK_NO_SEEKS = 0x18,
};

/* What lapses when a channel program ends. */
typedef struct {
    uint8_t file_mask;
    bool mask_set, spaced, sought;
    unsigned previous; /* Precedent bits */
    Area area;
    unsigned record;        /* index in the track, from AREA_COUNT on */
    MachineTime index_time; /* when the index point passed, one revolution late so that it is never negative */
    unsigned index_points;  /* since the last command that resets the count */
    bool began_midway;      /* the search under way began wherever the head happened to be */
} Chain;

typedef enum { PHASE_IDLE, PHASE_TRANSFER, PHASE_ENDING } Phase;

/* The command under way. */
typedef struct {
    uint8_t code;
    Phase phase;
    uint8_t status;    /* to be presented */
    unsigned leaves;   /* Precedent bits */
    bool continued;    /* it has gone on to another segment of an overflow record */
    int comparison;    /* of a file scan so far: the sign of the disk's bytes less the program's */
    MachineTime clock; /* how far it has been worked out */
} Operation;

typedef enum {
    FAULT_INVALID_COMMAND,
    FAULT_INVALID_SEQUENCE,
    FAULT_SHORT_COUNT,
    FAULT_INVALID_ARGUMENT,
    FAULT_SHORT_SEEK,
    FAULT_INVALID_SEEK,
    FAULT_WRITE_MASKED,
    FAULT_WRITE_INHIBITED,
    FAULT_NOT_READY,
    FAULT_EQUIPMENT,
    FAULT_COUNT_CHECK,
    FAULT_DATA_CHECK,
    FAULT_OVERRUN,
    FAULT_DEFECTIVE_TRACK,
    FAULT_ALTERNATE_TRACK,
    FAULT_TRACK_FULL,
    FAULT_END_OF_CYLINDER,
    FAULT_NO_RECORD_FOUND,
    FAULT_FILE_PROTECTED,
} Fault;

typedef struct {
    Device device;
    const DriveFigures *figures;
    char *configured_path, *configured_shadows; /* the machine file's "file" and "shadow" */
    bool configured_fixed_heads;

    DiskImage *image;
    bool fixed_heads; /* the module is a 3348-70F */
    bool stopped, write_inhibited;
    bool wanted; /* a program has found it not ready */
    unsigned cylinder, head;
    unsigned arm; /* the cylinder that the moving heads are on */
    uint8_t sector;
    Chain chain;
    Operation operation;
    Event event;
    uint8_t sense[SENSE_MOST_BYTES];
    DiskUsage usage;

    /* Not machine state: the track under the head, and the version of the medium that it came from. */
    DiskTrack *track;
    unsigned version, track_version;
    bool track_loaded, track_damaged;
    char *last_notice;
} Drive;

typedef enum {
    COMMAND_READS = 1 << 0, /* or searches: it has a multi-track form */
    COMMAND_UPDATES = 1 << 1,
    COMMAND_FORMATS = 1 << 2,
    COMMAND_ON_HOME = 1 << 3, /* it works on the home address or record zero, even of a defective track */
    COMMAND_NOT_READY_TOO = 1 << 4,
} CommandFlags;

typedef struct {
    /* False if there is nothing to transfer, as after drive_fault. */
    bool (*begin)(Drive *drive);
    /* If there is one, it runs when the clock has caught up with `begin`. */
    void (*transfer)(Drive *drive);
    CommandFlags flags;
    Precedent needs; /* any one of these */
    Features feature;
} Command;

/* commands.c */
uint8_t drive_start(Device *device, uint8_t code);
void drive_continue(void *owner);
/* NULL if this model does not have it. */
const Command *drive_command(const Drive *drive, uint8_t code);

/* control.c */
bool control_seek(Drive *drive);
bool control_recalibrate(Drive *drive);
bool control_nothing(Drive *drive);
bool control_set_file_mask(Drive *drive);
bool control_set_sector(Drive *drive);
bool control_read_sector(Drive *drive);
bool control_space_count(Drive *drive);

/* read.c */
bool reach_home_address(Drive *drive);
bool find_home_address(Drive *drive);
bool find_record_zero(Drive *drive);
bool find_count(Drive *drive);
bool find_record(Drive *drive);
bool find_key_and_data(Drive *drive);
bool find_data(Drive *drive);
bool find_ipl_record(Drive *drive);
bool find_multiple_records(Drive *drive);
void read_home_address(Drive *drive);
void read_count(Drive *drive);
void read_record(Drive *drive);
void read_key_and_data(Drive *drive);
void read_data(Drive *drive);
void read_multiple_records(Drive *drive);

/* search.c */
bool find_identifier(Drive *drive);
bool find_key(Drive *drive);
void search_home_address(Drive *drive);
void search_identifier(Drive *drive);
/* After find_identifier. If the search would fail and be given again, with nobody to see it, goes on to that moment. */
bool search_skips_record(Drive *drive);
void search_key(Drive *drive);
void search_key_and_data(Drive *drive);
void continue_scan(Drive *drive);

/* write.c */
bool write_home_address(Drive *drive);
bool write_record(Drive *drive);
bool write_special_record(Drive *drive);
bool write_erase(Drive *drive);
void write_key_and_data(Drive *drive);
void write_data(Drive *drive);

/* orientation.c. Those that return false have called drive_fault. */
/* Moves the access mechanism, and gives whether that took any motion. */
bool drive_seek(Drive *drive, unsigned cylinder, unsigned head);
/* Waits for the index point, without counting it. */
void drive_wait_for_index(Drive *drive);
/* Whatever is left of the track goes by. */
void drive_reach_end_of_track(Drive *drive);
/* The index point comes round: a multi-track command switches heads, and any other counts it. */
bool drive_pass_index(Drive *drive);
/* Waits until that area of the present record, or the home address, has gone by. */
void drive_pass(Drive *drive, Area area);
bool drive_next_count(Drive *drive, bool record_zero_too);
/* Takes up orientation at the first record that begins after so many bytes of the track. */
void drive_orient_at(Drive *drive, unsigned offset);
/* What is left of the present record goes by unread. */
void drive_skip_record(Drive *drive);
/* After a data area: schedules the transfer again for the next segment of an overflow record, or gives false. */
bool drive_next_segment(Drive *drive, uint8_t restart_command);
unsigned drive_record_offset(const Drive *drive, unsigned record);

/* mechanics.c */
MachineTime drive_move_arm(Drive *drive, unsigned cylinder);
/* When the index point of a head next passes, at or after a time. */
MachineTime drive_next_index(const DriveFigures *figures, unsigned head, MachineTime time);
MachineTime drive_track_time(const DriveFigures *figures, unsigned bytes);

/* medium.c */
/* The drive that holds the medium: itself, or for an emulated volume its 3340, which may be missing. */
Drive *drive_holder(const Drive *drive);
bool drive_ready(const Drive *drive);
bool drive_protected(const Drive *drive);
unsigned drive_cylinders(const Drive *drive);
/* Brings `track` up to date. A damaged one has a home address and no records. */
void drive_load_track(Drive *drive);
bool drive_store_track(Drive *drive);
/* Move one area of a record. The count of a write is made up with zeros. */
void drive_put_area(Drive *drive, const uint8_t *bytes, size_t length);
size_t drive_get_area(Drive *drive, uint8_t *bytes, size_t length);

/* sense.c */
/* Sets the sense bytes and unit check. Always false. */
bool drive_fault(Drive *drive, Fault fault);
/* Adds to a fault that it broke off an overflow record. */
void drive_fault_incomplete(Drive *drive, uint8_t restart_command);
void drive_reset_sense(Drive *drive);
bool sense_io(Drive *drive);
bool sense_buffered_log(Drive *drive);

/* compatibility.c */
/* False if the address is not one of the type's dummy addresses. */
bool compatibility_place(const Drive *drive, uint16_t *holder, DiskMapping *mapping);
DiskMapping compatibility_mapping(const Drive *drive);
/* The time that the 3340 takes to read or write the record that holds the present track. */
void compatibility_access(Drive *drive);
/* The 3340 has become ready, and so have the volumes on its module. */
void compatibility_announce(Drive *holder);
void compatibility_check(Drive *drive, Settings *settings);
bool compatibility_operational(const Device *device);

static inline DiskRecord drive_record(Drive *drive)
{
    return disk_track_record(drive->track, drive->chain.record);
}

static inline bool drive_strict(const Drive *drive)
{
    return drive->device.installation->strict;
}

static inline bool drive_multi_track(const Drive *drive)
{
    return drive->operation.code & MULTI_TRACK;
}
