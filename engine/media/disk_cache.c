/* Reading tracks from an image's files. Those that are expanded are kept, and a helper expands their neighbours. */
#include "base/bulk.h"
#include "base/errands.h"
#include "media/disk_image_private.h"

#include <stdatomic.h>

enum { SLOT_COUNT = 1021, GROUP = 6, GROUPS_AHEAD = 2 };

typedef struct {
    unsigned number;     /* of the track, plus 1 */
    atomic_bool ordered; /* until an errand clears this, the slot is the errand's */
    GBytes *bytes;       /* NULL if the track has not been kept */
} Slot;

struct TrackCache {
    Slot slots[SLOT_COUNT];

    /* For errands. A file changes as it is read, so they have copies. */
    GPtrArray *files;
    DiskTrack *track;
};

typedef struct {
    TrackCache *cache;
    unsigned count, numbers[GROUP * GROUPS_AHEAD];
} Order;

TrackCache *disk_cache_new(void)
{
    return g_new0(TrackCache, 1);
}

void disk_cache_free(TrackCache *cache)
{
    if (cache->files) {
        errands_finish();
        g_ptr_array_unref(cache->files);
    }
    for (size_t i = 0; i < SLOT_COUNT; i++)
        g_clear_pointer(&cache->slots[i].bytes, g_bytes_unref);
    g_free(cache->track);
    g_free(cache);
}

static Slot *slot_for(TrackCache *cache, unsigned number)
{
    return &cache->slots[number % SLOT_COUNT];
}

/* Sets `expanded` if the track is worth keeping. */
static bool search_files(const GPtrArray *files, unsigned cylinder, unsigned head, DiskTrack *track, bool *expanded,
                         GError **error)
{
    for (unsigned i = files->len; i-- > 0;) {
        DiskFile *file = files->pdata[i];
        TrackSearch result = disk_file_read(file, cylinder, head, track, error);
        if (result == TRACK_DAMAGED)
            return fail_within(error, "%s: cylinder %u head %u: ", file->file.file_path, cylinder, head);
        if (result == TRACK_FOUND) {
            *expanded = file->kind != DISK_FILE_PLAIN;
            return true;
        }
    }
    disk_track_format(track, cylinder, head);
    return true;
}

static void keep(Slot *slot, const DiskTrack *track)
{
    g_clear_pointer(&slot->bytes, g_bytes_unref);
    slot->bytes = track ? bulk_copy(track->bytes, disk_track_length(track)) : NULL;
}

/* The errand. A damaged track is left for the program to find. */
static void read_ahead(void *data)
{
    g_autofree Order *order = data;
    TrackCache *cache = order->cache;
    unsigned heads = ((const DiskFile *)cache->files->pdata[0])->type->heads;
    for (unsigned i = 0; i < order->count; i++) {
        unsigned number = order->numbers[i];
        bool expanded = false;
        search_files(cache->files, number / heads, number % heads, cache->track, &expanded, NULL);
        keep(slot_for(cache, number), expanded ? cache->track : NULL);
        slot_for(cache, number)->ordered = false;
    }
}

static void prepare_for_errands(const DiskImage *image)
{
    TrackCache *cache = image->cache;
    cache->track = g_new(DiskTrack, 1);
    cache->files = g_ptr_array_new_with_free_func(g_free);
    for (unsigned i = 0; i < image->files->len; i++)
        g_ptr_array_add(cache->files, g_memdup2(image->files->pdata[i], sizeof(DiskFile)));
}

/* The rest of the track's group comes first, then the next group, then the start of its own. */
static void order_neighbours(const DiskImage *image, unsigned number)
{
    Order order = {image->cache};
    unsigned first = number - number % GROUP, span = G_N_ELEMENTS(order.numbers);
    for (unsigned i = 1; i < span; i++) {
        unsigned other = first + (number - first + i) % span;
        Slot *slot = slot_for(image->cache, other);
        if (other >= image->cylinders * image->type->heads || slot->number == other + 1 || slot->ordered)
            continue;
        slot->number = other + 1;
        slot->ordered = true;
        order.numbers[order.count++] = other;
    }
    if (order.count && !image->cache->files)
        prepare_for_errands(image);
    if (order.count)
        errand_send(read_ahead, g_memdup2(&order, sizeof order));
}

bool disk_cache_read(const DiskImage *image, unsigned cylinder, unsigned head, DiskTrack *track, GError **error)
{
    unsigned number = cylinder * image->type->heads + head;
    Slot *slot = slot_for(image->cache, number);
    bool ours = !slot->ordered, kept = ours && slot->number == number + 1 && slot->bytes, expanded = false;
    if (kept ? !disk_track_load(track, slot->bytes, error)
             : !search_files(image->files, cylinder, head, track, &expanded, error))
        return false;
    if (expanded && ours) {
        slot->number = number + 1;
        keep(slot, track);
    }
    if ((kept || expanded) && errands_deferred())
        order_neighbours(image, number);
    return true;
}
