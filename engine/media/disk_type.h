/* The kinds of disk: their geometry, and how much a track really holds. */
#pragma once

#include "base/error.h"

#include <stdint.h>

typedef enum { DISK_2311, DISK_2314, DISK_3330, DISK_3340, DISK_3350, DISK_TYPE_COUNT } DiskTypeId;

typedef struct {
    const char *name;
    uint8_t code; /* in an image's header */
    unsigned heads;
    unsigned slot; /* bytes that a track takes in a plain image */

    /* Track capacity after a standard record zero, and what gaps and count areas cost. */
    unsigned capacity;
    unsigned overhead, last_overhead, key_overhead;
    unsigned tolerance; /* in 512ths: the older drives allow for changes of speed in all records but the last */
} DiskType;

typedef struct {
    const char *name;
    const DiskType *type;
    unsigned cylinders, alternates;
} DiskModel;

extern const DiskType disk_types[DISK_TYPE_COUNT];
/* Ends with a NULL name. */
extern const DiskModel disk_models[];

/* NULL for a kind that we do not have. */
const DiskType *disk_type_from_code(uint8_t code);
/* "3340-70", or "3340" for the smallest model. */
const DiskModel *disk_model_find(const char *name, GError **error);
/* The smallest model that has so many cylinders, or else the largest. */
const DiskModel *disk_model_for(const DiskType *type, unsigned cylinders);

/* The length of track that a record takes, gaps included. */
unsigned disk_record_cost(const DiskType *type, unsigned key_length, unsigned data_length, bool last);
/* What the costs of a track's records may add up to, record zero included. */
unsigned disk_track_room(const DiskType *type);
