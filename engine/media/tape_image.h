/* A reel of tape in a file: AWS, HET or SimH, recognised by content and read on demand. It is a row of records,
 * each a block or a tape mark, numbered from 0 at the load point. */
#pragma once

#include "base/byte_log.h"
#include "media/media_file.h"

enum { TAPE_BLOCK_LIMIT = 2 << 20, TAPE_FILE_LIMIT = 1 << 30, TAPE_RECORD_LIMIT = 1 << 24 };

typedef enum { TAPE_AWS, TAPE_HET, TAPE_SIMH, TAPE_SIMH_UNPADDED, TAPE_FORMATS } TapeFormat;

typedef enum {
    TAPE_BLOCK,
    TAPE_MARK,
    TAPE_BAD_BLOCK, /* the image says that the original reel gave an error here */
    TAPE_DAMAGE,    /* the image itself cannot be read here */
    TAPE_END,       /* nothing more is recorded */
} TapeRecordKind;

/* What has been written on a tape in `keep` mode. All zeros is nothing. */
typedef struct {
    bool written;
    uint32_t kept;   /* how many of the file's records come before */
    ByteLog records; /* in SimH's format */
} TapeChanges;

extern const Field tape_changes_fields[];
void tape_changes_clear(TapeChanges *changes);

typedef struct TapeImage TapeImage;

/* MEDIA_WRITE makes the file if it is missing, in the format that its extension names, or else AWS. No other image can
 * have a file open while one has it in that mode. */
TapeImage *tape_image_open(const char *path, MediaMode mode, GError **error);
/* A blank tape in memory, to be filled with tape_image_append and saved with tape_image_export. */
TapeImage *tape_image_new(void);
void tape_image_free(TapeImage *image);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TapeImage, tape_image_free)
/* Has the image hold its changes in the caller's structure, starting from those that are there. */
bool tape_image_use_changes(TapeImage *image, TapeChanges *changes, GError **error);
/* Gives up the lock on the file, or tries to take it again. */
void tape_image_unlock(TapeImage *image);
bool tape_image_lock(TapeImage *image, GError **error);

TapeFormat tape_image_format(const TapeImage *image);
/* "AWS", "HET" and so on. */
const char *tape_format_name(TapeFormat format);
/* By extension: .aws, .het, .tap, or .e11 for SimH's without padding. */
bool tape_format_of_path(const char *path, TapeFormat *format, GError **error);
/* "offset 1234: cause" if the last record stands for an unreadable rest of the file, or else NULL. */
const char *tape_image_damage(const TapeImage *image);

/* Of the file, after gzip has been undone. */
size_t tape_image_stored_size(const TapeImage *image);
size_t tape_image_count(const TapeImage *image);
TapeRecordKind tape_image_kind(const TapeImage *image, size_t index);
/* A block's length, and 0 for any other record. A compressed block is expanded the first time. */
size_t tape_image_length(TapeImage *image, size_t index);
/* Replaces the contents of `block`. The error is set with TAPE_DAMAGE, which a block may turn out to be. */
TapeRecordKind tape_image_read(TapeImage *image, size_t index, GByteArray *block, GError **error);

/* Drops the record at `index` and all after it. Only in MEDIA_WRITE do this and the next two touch the file. */
bool tape_image_erase(TapeImage *image, size_t index, GError **error);
/* Erases from `index` and writes a block there, or a tape mark if the length is 0. */
bool tape_image_write(TapeImage *image, size_t index, const void *bytes, size_t length, GError **error);
/* The same after the last record. */
bool tape_image_append(TapeImage *image, const void *bytes, size_t length, GError **error);
/* Writes the tape, as far as it is readable, in the format that the extension names. */
bool tape_image_export(TapeImage *image, const char *path, Progress progress, void *data, GError **error);
