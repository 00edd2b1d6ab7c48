/* The manual gives the records' lengths but not their layout. Ours is the home address, then for each record a flag
 * byte, the count, the key and the data. The rest keeps the value that the module was cleared to. */
#include "media/disk_mapping.h"

#include "base/bytes.h"

enum { CLEARED = 0xFF, FLAG_OVERFLOW = 0x40, FIRST_CYLINDER = 1 };

typedef struct {
    unsigned record_length, records_per_track, cylinders;
} Scheme;

static const Scheme schemes[] = {[DISK_2311] = {3737, 2, 85}, [DISK_2314] = {7474, 1, 339}};
static const DiskType *const module_type = &disk_types[DISK_3340];

static const Scheme *scheme_of(const DiskType *type)
{
    return &schemes[type - disk_types];
}

unsigned disk_mapping_volumes(const DiskType *type, unsigned module_cylinders)
{
    if ((size_t)(type - disk_types) >= G_N_ELEMENTS(schemes))
        return 0;
    const DiskModel *model = disk_model_for(module_type, module_cylinders);
    return (MIN(module_cylinders, model->cylinders) - FIRST_CYLINDER) / scheme_of(type)->cylinders;
}

DiskAddress disk_mapping_locate(DiskMapping mapping, unsigned cylinder, unsigned head)
{
    const Scheme *scheme = scheme_of(mapping.type);
    unsigned number = cylinder * mapping.type->heads + head;
    unsigned track = number / scheme->records_per_track;
    return (DiskAddress){FIRST_CYLINDER + mapping.volume * scheme->cylinders + track / module_type->heads,
                         track % module_type->heads, 1 + number % scheme->records_per_track};
}

void disk_mapping_tracks(DiskMapping mapping, unsigned *first, unsigned *last)
{
    *first = disk_mapping_locate(mapping, 0, 0).cylinder * module_type->heads;
    *last = *first + scheme_of(mapping.type)->cylinders * module_type->heads - 1;
}

/* Reads the module's track, and gives the data area that holds the emulated one. */
static uint8_t *find_holder(DiskImage *module, const DiskType *type, DiskAddress place, DiskTrack *track,
                            GError **error)
{
    if (!disk_image_read(module, place.cylinder, place.head, track, error))
        return NULL;
    int index = disk_track_find(track, place.record);
    if (index < 0 || disk_track_record(track, index).data_length != scheme_of(type)->record_length)
        return fail_null(error, "cylinder %u head %u of the module does not hold %s tracks", place.cylinder, place.head,
                         type->name);
    return disk_track_record(track, index).data;
}

bool disk_mapping_formatted(DiskImage *module, DiskMapping mapping)
{
    g_autofree DiskTrack *track = g_new(DiskTrack, 1);
    return mapping.volume < disk_mapping_volumes(mapping.type, disk_image_cylinders(module)) &&
           find_holder(module, mapping.type, disk_mapping_locate(mapping, 0, 0), track, NULL);
}

static size_t packed_length(const DiskTrack *track)
{
    return disk_track_length(track) - END_MARKER_LENGTH + track->records;
}

bool disk_mapping_has_room(const DiskTrack *track, const DiskType *type, unsigned key_length, unsigned data_length)
{
    return packed_length(track) + 1 + COUNT_LENGTH + key_length + data_length <= scheme_of(type)->record_length;
}

static bool unpack(const uint8_t *from, const DiskType *type, DiskTrack *track)
{
    const uint8_t *end = from + scheme_of(type)->record_length;
    memcpy(track->bytes, from, HOME_ADDRESS_LENGTH);
    disk_track_truncate(track, 0);
    for (from += HOME_ADDRESS_LENGTH; end - from > COUNT_LENGTH && *from != CLEARED;) {
        if (!disk_track_append(track, type, from + 1, *from & FLAG_OVERFLOW))
            return false;
        DiskRecord record = disk_track_record(track, track->records - 1);
        from += 1 + COUNT_LENGTH;
        if (end - from < record.key_length + record.data_length)
            return false;
        memcpy(record.key, from, record.key_length + record.data_length);
        from += record.key_length + record.data_length;
    }
    return true;
}

static void pack_track(DiskTrack *track, const DiskType *type, uint8_t *to)
{
    memset(to, CLEARED, scheme_of(type)->record_length);
    to = mempcpy(to, track->bytes, HOME_ADDRESS_LENGTH);
    for (unsigned i = 0; i < track->records; i++) {
        DiskRecord record = disk_track_record(track, i);
        *to++ = record.overflows ? FLAG_OVERFLOW : 0;
        to = mempcpy(mempcpy(to, record.count, COUNT_LENGTH), record.key, record.key_length + record.data_length);
    }
}

bool disk_mapping_read(DiskImage *module, DiskMapping mapping, unsigned cylinder, unsigned head, DiskTrack *track,
                       GError **error)
{
    g_autofree DiskTrack *real = g_new(DiskTrack, 1);
    const uint8_t *holder =
        find_holder(module, mapping.type, disk_mapping_locate(mapping, cylinder, head), real, error);
    if (!holder)
        return false;
    if (holder[0] == CLEARED)
        disk_track_format(track, cylinder, head);
    else if (!unpack(holder, mapping.type, track))
        return fail(error, "emulated cylinder %u head %u: its records run past the end of the track", cylinder, head);
    return true;
}

bool disk_mapping_write(DiskImage *module, DiskMapping mapping, unsigned cylinder, unsigned head, DiskTrack *track,
                        GError **error)
{
    if (packed_length(track) > scheme_of(mapping.type)->record_length)
        return fail(error, "cylinder %u head %u holds more than a real %s track", cylinder, head, mapping.type->name);
    g_autofree DiskTrack *real = g_new(DiskTrack, 1);
    DiskAddress place = disk_mapping_locate(mapping, cylinder, head);
    uint8_t *holder = find_holder(module, mapping.type, place, real, error);
    if (!holder)
        return false;
    pack_track(track, mapping.type, holder);
    return disk_image_write(module, place.cylinder, place.head, real, error);
}

bool disk_mapping_check(DiskImage *module, DiskMapping mapping, GError **error)
{
    if (disk_image_type(module) != module_type)
        return fail(error, "the module must be a 3340, not a %s", disk_image_type(module)->name);
    if (mapping.type != &disk_types[DISK_2311] && mapping.type != &disk_types[DISK_2314])
        return fail(error, "only a 2311 or a 2314 goes on a module, not a %s", mapping.type->name);
    unsigned volumes = disk_mapping_volumes(mapping.type, disk_image_cylinders(module));
    return mapping.volume < volumes ||
           fail(error, "this module has room for %u %s volume%s, so it has no volume %d", volumes, mapping.type->name,
                volumes == 1 ? "" : "s", (int)mapping.volume + 1);
}

/* What the Clear Disk program does. */
static bool clear_place(DiskImage *module, DiskMapping mapping, DiskTrack *track, GError **error)
{
    const Scheme *scheme = scheme_of(mapping.type);
    unsigned number, last;
    for (disk_mapping_tracks(mapping, &number, &last); number <= last; number++) {
        DiskAddress place = {number / module_type->heads, number % module_type->heads, 0};
        disk_track_format(track, place.cylinder, place.head);
        while (++place.record <= scheme->records_per_track)
            memset(disk_track_add(track, place, 0, scheme->record_length).data, CLEARED, scheme->record_length);
        if (!disk_image_write(module, place.cylinder, place.head, track, error))
            return false;
    }
    return true;
}

bool disk_mapping_put(DiskImage *module, unsigned volume, DiskImage *pack, Progress progress, void *data,
                      GError **error)
{
    DiskMapping mapping = {disk_image_type(pack), volume};
    g_autofree DiskTrack *track = g_new(DiskTrack, 1);
    if (!disk_mapping_check(module, mapping, error) || !clear_place(module, mapping, track, error))
        return false;
    unsigned cylinders = MIN(disk_image_cylinders(pack), MAPPED_CYLINDERS);
    for (unsigned cylinder = 0; cylinder < cylinders; cylinder++) {
        for (unsigned head = 0; head < mapping.type->heads; head++)
            if (!disk_image_read(pack, cylinder, head, track, error) ||
                !disk_mapping_write(module, mapping, cylinder, head, track, error))
                return false;
        if (progress)
            progress((cylinder + 1.0) / cylinders, data);
    }
    return true;
}

DiskImage *disk_mapping_take(DiskImage *module, DiskMapping mapping, Progress progress, void *data, GError **error)
{
    if (!disk_mapping_check(module, mapping, error))
        return NULL;
    g_autoptr(DiskImage) pack = disk_image_new(mapping.type, MAPPED_CYLINDERS);
    g_autofree DiskTrack *track = g_new(DiskTrack, 1);
    for (unsigned cylinder = 0; cylinder < MAPPED_CYLINDERS; cylinder++) {
        for (unsigned head = 0; head < mapping.type->heads; head++)
            if (!disk_mapping_read(module, mapping, cylinder, head, track, error) ||
                !disk_image_write(pack, cylinder, head, track, error))
                return NULL;
        if (progress)
            progress((cylinder + 1.0) / MAPPED_CYLINDERS, data);
    }
    return g_steal_pointer(&pack);
}
