/* What the files behind disk_image.h share. */
#pragma once

#include "media/disk_file_private.h"
#include "media/disk_image.h"

typedef struct TrackCache TrackCache;

typedef struct {
    GBytes **tracks; /* by head, NULL where unchanged; itself NULL until one changes */
    GVariant *saved; /* the last save of these, while it is still true */
} ChangedCylinder;

struct DiskImage {
    GPtrArray *files; /* of DiskFile; a later one hides those before it */
    const DiskType *type;
    unsigned cylinders;
    MediaMode mode;

    ChangedCylinder *changes;
    bool unexported;

    /* A track is usually written a record at a time, so the latest joins `changes` only when it must. */
    struct {
        unsigned cylinder, head;
        size_t length; /* 0 if there is none */
        uint8_t bytes[TRACK_MOST_BYTES];
    } latest;

    TrackCache *cache;
};

/* From the whole list of its files, as MediaFile. */
DiskImage *disk_image_open_files(const GArray *files, GError **error);
/* Brings `changes` up to date. */
void disk_image_settle(DiskImage *image);
/* Takes the bytes, which may be NULL to drop the change. */
void disk_image_set_change(DiskImage *image, unsigned cylinder, unsigned head, GBytes *bytes);
void disk_image_drop_changes(DiskImage *image, unsigned cylinder);

/* disk_cache.c */
TrackCache *disk_cache_new(void);
/* Before the image's files are closed. */
void disk_cache_free(TrackCache *cache);
/* The track as the files have it. */
bool disk_cache_read(const DiskImage *image, unsigned cylinder, unsigned head, DiskTrack *track, GError **error);
