/* One host file of a disk image: a plain CKD file or a part of one, a compressed file, or a shadow file. */
#pragma once

#include "media/disk_track.h"
#include "media/media_file.h"

#define PLAIN_MAGIC "CKD_P370"
#define COMPRESSED_MAGIC "CKD_C370"
#define SHADOW_MAGIC "CKD_S370"

/* Offsets in the headers. Those from HEADER_VERSION on are in compressed files only. */
enum {
    MAGIC_LENGTH = 8,
    HEADER_HEADS = 8,
    HEADER_SLOT = 12,
    HEADER_TYPE = 16,
    HEADER_SEQUENCE = 17,
    HEADER_HIGH_CYLINDER = 18,
    PLAIN_HEADER_LENGTH = 512,
    HEADER_VERSION = 512,
    HEADER_OPTIONS = 515,
    HEADER_LEVEL1_ENTRIES = 516,
    HEADER_LEVEL2_ENTRIES = 520,
    HEADER_FILE_SIZE = 524,
    HEADER_BYTES_USED = 528,
    HEADER_CYLINDERS = 552,
    HEADER_EMPTY_FORMAT = 556,
    HEADER_COMPRESSION = 557,
    HEADER_COMPRESSION_LEVEL = 558,
    COMPRESSED_HEADER_LENGTH = 1024,
};

enum { LEVEL1_ENTRY_LENGTH = 4, LEVEL2_ENTRY_LENGTH = 8, LEVEL2_ENTRIES = 256 };
enum { OPTION_BIG_ENDIAN = 0x02, OPTION_LEFT_OPEN = 0x80 };
enum { EMPTY_WITH_END_OF_FILE, EMPTY_WITH_RECORD_ZERO, EMPTY_LINUX };
enum { STORED_PLAIN, STORED_ZLIB, STORED_BZIP2, STORED_METHOD = 0x03 };

typedef enum { DISK_FILE_PLAIN, DISK_FILE_COMPRESSED, DISK_FILE_SHADOW } DiskFileKind;

typedef struct {
    MediaFile file;
    int descriptor;
    GBytes *expanded; /* all of a gzipped file */
    uint64_t size;

    DiskFileKind kind;
    const DiskType *type;
    unsigned first_cylinder, cylinders;
    unsigned sequence;      /* of a part of a split image, from 1; 0 for a whole one */
    unsigned high_cylinder; /* of a part that is not the last; otherwise 0 */
    uint8_t options, empty_format;

    /* Tracks are wanted in runs, so the last second-level table is kept. */
    uint8_t level2[LEVEL2_ENTRIES * LEVEL2_ENTRY_LENGTH];
    uint64_t level2_number; /* plus 1 */
} DiskFile;

typedef enum { TRACK_FOUND, TRACK_BENEATH, TRACK_DAMAGED } TrackSearch;

/* Checks the headers against the size, and locks the file: alone in `write` mode, otherwise against writers. */
DiskFile *disk_file_open(const char *path, MediaMode mode, GError **error);
void disk_file_free(DiskFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DiskFile, disk_file_free)
/* False if someone else has the lock. */
bool disk_file_set_locked(DiskFile *file, bool locked);

/* TRACK_BENEATH: this file does not hold the track. The error gives the cause alone. */
TrackSearch disk_file_read(DiskFile *file, unsigned cylinder, unsigned head, DiskTrack *track, GError **error);
/* For a plain file. The track in the file is well formed after each step, whenever the process may be killed. */
bool disk_file_write(DiskFile *file, unsigned cylinder, unsigned head, const DiskTrack *track, GError **error);
