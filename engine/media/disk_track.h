/* One count-key-data track, laid out as images store it: a home address, records, and an end marker. */
#pragma once

#include "base/bytes.h"
#include "media/disk_type.h"

enum {
    HOME_ADDRESS_LENGTH = 5, /* flag, cylinder, head */
    COUNT_LENGTH = 8,        /* cylinder, head, record, key length, data length */
    IDENTIFIER_LENGTH = 5,
    END_MARKER_LENGTH = 8,
    TRACK_MOST_BYTES = 19456,
    TRACK_MOST_RECORDS = TRACK_MOST_BYTES / COUNT_LENGTH,
};

/* Within a count area. */
enum {
    COUNT_RECORD = 4,
    COUNT_KEY_LENGTH = 5,
    COUNT_DATA_LENGTH = 6,
    STORED_OVERFLOW = 0x80, /* images have no flag byte, and use the top bit of the count's cylinder */
};

/* The home address's flag byte. */
enum { TRACK_DEFECTIVE = 0x02, TRACK_ALTERNATE = 0x01 };

/* A record's place on a disk. */
typedef struct {
    unsigned cylinder, head, record;
} DiskAddress;

typedef struct {
    uint8_t count[COUNT_LENGTH];
    unsigned key_length, data_length;
    bool overflows;      /* it goes on in the first data record of the next track */
    uint8_t *key, *data; /* in the track, where the data follows the key */
} DiskRecord;

typedef struct {
    unsigned records;
    uint16_t offsets[TRACK_MOST_RECORDS + 1]; /* of each count area, and after them of the end marker */
    uint8_t bytes[TRACK_MOST_BYTES];
    struct {
        const DiskType *type;
        unsigned records, cost;
    } costed; /* the last answer of disk_track_cost, from which the next usually goes on */
} DiskTrack;

/* A home address and a standard record zero, as from the plant. */
void disk_track_format(DiskTrack *track, unsigned cylinder, unsigned head);
/* Finds the records in `length` bytes that have been put into the track. Fails if they have no end marker. */
bool disk_track_index(DiskTrack *track, size_t length, GError **error);
/* Puts them there first. They must fit. */
bool disk_track_load(DiskTrack *track, GBytes *bytes, GError **error);
/* Up to the end of the end marker. */
size_t disk_track_length(const DiskTrack *track);

/* Index 0 is record zero. */
static inline void disk_track_count(const DiskTrack *track, unsigned index, uint8_t count[COUNT_LENGTH])
{
    store_le64(count, load_le64(track->bytes + track->offsets[index]) & ~(uint64_t)STORED_OVERFLOW);
}

static inline DiskRecord disk_track_record(DiskTrack *track, unsigned index)
{
    uint8_t *count = track->bytes + track->offsets[index];
    DiskRecord record = {
        .key_length = count[COUNT_KEY_LENGTH],
        .data_length = load_be16(count + COUNT_DATA_LENGTH),
        .overflows = count[0] & STORED_OVERFLOW,
        .key = count + COUNT_LENGTH,
        .data = count + COUNT_LENGTH + count[COUNT_KEY_LENGTH],
    };
    disk_track_count(track, index, record.count);
    return record;
}

/* The index of the first record with this number, or -1. */
int disk_track_find(DiskTrack *track, unsigned number);
/* The length of track that the first so many records take, gaps included. */
unsigned disk_track_cost(DiskTrack *track, const DiskType *type, unsigned records);
/* Whether the real track would hold one more record. */
bool disk_track_has_room(DiskTrack *track, const DiskType *type, unsigned key_length, unsigned data_length);

/* Erases all but the first so many records. */
void disk_track_truncate(DiskTrack *track, unsigned records);
/* Adds a record with a key and data of zeros. False if an image could not store it. */
bool disk_track_append(DiskTrack *track, const DiskType *type, const uint8_t *count, bool overflows);
/* The same from a record's address and lengths, for a record that is known to fit. */
DiskRecord disk_track_add(DiskTrack *track, DiskAddress address, unsigned key_length, unsigned data_length);

void disk_store_home_address(uint8_t *to, unsigned cylinder, unsigned head);
void disk_store_identifier(uint8_t *to, DiskAddress address);
DiskAddress disk_load_identifier(const uint8_t *from);
