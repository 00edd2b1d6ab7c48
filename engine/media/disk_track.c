#include "media/disk_track.h"

void disk_store_home_address(uint8_t *to, unsigned cylinder, unsigned head)
{
    to[0] = 0;
    store_be16(to + 1, cylinder);
    store_be16(to + 3, head);
}

void disk_store_identifier(uint8_t *to, DiskAddress address)
{
    store_be16(to, address.cylinder);
    store_be16(to + 2, address.head);
    to[COUNT_RECORD] = address.record;
}

DiskAddress disk_load_identifier(const uint8_t *from)
{
    return (DiskAddress){load_be16(from), load_be16(from + 2), from[COUNT_RECORD]};
}

static size_t record_length(const uint8_t *count)
{
    return COUNT_LENGTH + count[COUNT_KEY_LENGTH] + load_be16(count + COUNT_DATA_LENGTH);
}

void disk_track_format(DiskTrack *track, unsigned cylinder, unsigned head)
{
    disk_store_home_address(track->bytes, cylinder, head);
    disk_track_truncate(track, 0);
    disk_track_add(track, (DiskAddress){cylinder, head, 0}, 0, 8);
}

bool disk_track_index(DiskTrack *track, size_t length, GError **error)
{
    size_t offset = HOME_ADDRESS_LENGTH;
    track->costed.type = NULL;
    for (track->records = 0; offset + END_MARKER_LENGTH <= length; track->records++) {
        track->offsets[track->records] = offset;
        if (load_be64(track->bytes + offset) == UINT64_MAX)
            return true;
        offset += record_length(track->bytes + offset);
    }
    disk_track_truncate(track, 0);
    return fail(error, "its records run past the end of the track");
}

bool disk_track_load(DiskTrack *track, GBytes *bytes, GError **error)
{
    size_t length = 0;
    const void *data = g_bytes_get_data(bytes, &length);
    memcpy(track->bytes, data, length);
    return disk_track_index(track, length, error);
}

size_t disk_track_length(const DiskTrack *track)
{
    return track->offsets[track->records] + END_MARKER_LENGTH;
}

int disk_track_find(DiskTrack *track, unsigned number)
{
    for (unsigned i = 0; i < track->records; i++)
        if (track->bytes[track->offsets[i] + COUNT_RECORD] == number)
            return i;
    return -1;
}

unsigned disk_track_cost(DiskTrack *track, const DiskType *type, unsigned records)
{
    bool goes_on = track->costed.type == type && track->costed.records <= records;
    unsigned cost = goes_on ? track->costed.cost : 0;
    for (unsigned i = goes_on ? track->costed.records : 0; i < records; i++) {
        DiskRecord record = disk_track_record(track, i);
        cost += disk_record_cost(type, record.key_length, record.data_length, false);
    }
    track->costed.type = type;
    track->costed.records = records;
    return track->costed.cost = cost;
}

bool disk_track_has_room(DiskTrack *track, const DiskType *type, unsigned key_length, unsigned data_length)
{
    unsigned used = disk_track_cost(track, type, track->records);
    return used + disk_record_cost(type, key_length, data_length, true) <= disk_track_room(type);
}

static void end_at(DiskTrack *track, size_t offset)
{
    track->offsets[track->records] = offset;
    memset(track->bytes + offset, 0xFF, END_MARKER_LENGTH);
}

void disk_track_truncate(DiskTrack *track, unsigned records)
{
    if (records == 0 || records < track->costed.records)
        track->costed.type = NULL;
    track->records = records;
    end_at(track, records ? track->offsets[records] : HOME_ADDRESS_LENGTH);
}

static void append(DiskTrack *track, const uint8_t *count, bool overflows)
{
    size_t offset = track->offsets[track->records++];
    uint8_t *place = memset(track->bytes + offset, 0, record_length(count));
    memcpy(place, count, COUNT_LENGTH);
    place[0] = (place[0] & ~STORED_OVERFLOW) | (overflows ? STORED_OVERFLOW : 0);
    end_at(track, offset + record_length(count));
}

bool disk_track_append(DiskTrack *track, const DiskType *type, const uint8_t *count, bool overflows)
{
    if (disk_track_length(track) + record_length(count) > type->slot)
        return false;
    append(track, count, overflows);
    return true;
}

DiskRecord disk_track_add(DiskTrack *track, DiskAddress address, unsigned key_length, unsigned data_length)
{
    uint8_t count[COUNT_LENGTH];
    disk_store_identifier(count, address);
    count[COUNT_KEY_LENGTH] = key_length;
    store_be16(count + COUNT_DATA_LENGTH, data_length);
    append(track, count, false);
    return disk_track_record(track, track->records - 1);
}
