/* 2311 and 2314 volumes on a 3348 data module, where the compatibility features keep them (Figures 56 and 57). Each
 * emulated track is one record of the module. */
#pragma once

#include "media/disk_image.h"

enum { MAPPED_CYLINDERS = 203 };

/* One emulated volume's place. */
typedef struct {
    const DiskType *type; /* the 2311 or the 2314 */
    unsigned volume;      /* from 0 */
} DiskMapping;

/* How many volumes of the type a module of so many cylinders holds. */
unsigned disk_mapping_volumes(const DiskType *type, unsigned module_cylinders);
/* The module's record that holds an emulated track. */
DiskAddress disk_mapping_locate(DiskMapping mapping, unsigned cylinder, unsigned head);
/* The module's tracks that the volume takes, numbered through the whole module. */
void disk_mapping_tracks(DiskMapping mapping, unsigned *first, unsigned *last);
/* Fails, with the reason, unless the image is a module that has such a place. */
bool disk_mapping_check(DiskImage *module, DiskMapping mapping, GError **error);
/* The module has the volume's place, and that has been cleared to records of the right length. */
bool disk_mapping_formatted(DiskImage *module, DiskMapping mapping);

/* Whether the record that holds the track has room for one more. It has no gaps, so it holds more than a real one. */
bool disk_mapping_has_room(const DiskTrack *track, const DiskType *type, unsigned key_length, unsigned data_length);
bool disk_mapping_read(DiskImage *module, DiskMapping mapping, unsigned cylinder, unsigned head, DiskTrack *track,
                       GError **error);
bool disk_mapping_write(DiskImage *module, DiskMapping mapping, unsigned cylinder, unsigned head, DiskTrack *track,
                        GError **error);

/* Clears the volume's cylinders of the module, and copies the pack into them. */
bool disk_mapping_put(DiskImage *module, unsigned volume, DiskImage *pack, Progress progress, void *data,
                      GError **error);
/* A new pack with the volume's contents. */
DiskImage *disk_mapping_take(DiskImage *module, DiskMapping mapping, Progress progress, void *data, GError **error);
