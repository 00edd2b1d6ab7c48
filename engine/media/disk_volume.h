/* What IBM's systems keep on a disk: the volume label, and the volume table of contents. */
#pragma once

#include "base/code_page.h"
#include "media/disk_image.h"

/* Tracks are numbered through the whole disk. */
typedef struct {
    unsigned first, last;
} DiskExtent;

enum { DATA_SET_MOST_EXTENTS = 16 };

typedef struct {
    char *name;
    const char *organisation; /* "PS", "PO", "DA", "IS", "VS" or "" */
    char record_format[8];
    unsigned record_length, block_size;
    unsigned year, day; /* of creation; 0 if not recorded */
    unsigned extent_count;
    DiskExtent extents[DATA_SET_MOST_EXTENTS];
} DataSet;

typedef struct {
    char *serial, *owner; /* NULL without a label */
    bool has_vtoc;
    DiskExtent vtoc;
    GArray *data_sets; /* of DataSet */
} DiskVolume;

/* As much as can be read: a damaged or absent label or table leaves its part empty. */
DiskVolume *disk_volume_read(DiskImage *image, const CodePage *page);
void disk_volume_free(DiskVolume *volume);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DiskVolume, disk_volume_free)

/* Writes a label and an empty table on the rest of cylinder 0, as Initialize Disk would. The owner may be NULL. */
bool disk_volume_initialise(DiskImage *image, const CodePage *page, const char *serial, const char *owner,
                            GError **error);
/* Enters a data set that never expires, so that no system gives its tracks to another. */
bool disk_volume_reserve(DiskImage *image, const CodePage *page, const char *name, DiskExtent extent, GError **error);
