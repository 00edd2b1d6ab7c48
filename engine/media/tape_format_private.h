/* How AWS, HET and SimH files frame their records. */
#pragma once

#include "media/tape_image.h"

enum { TAPE_WINDOW = 16384 };

/* Where the framed bytes are: in a log, in memory, or else in a file. */
typedef struct {
    const ByteLog *log;
    GBytes *memory;
    int descriptor;
    size_t size;
    /* Part of the file, so that short records do not each cost a system call. */
    size_t window_offset, window_length;
    uint8_t window[TAPE_WINDOW];
} TapeSource;

typedef enum { TAPE_PLAIN, TAPE_ZLIB, TAPE_BZIP2 } TapeCompression;

typedef struct {
    uint32_t offset;
    uint32_t length;     /* as stored, until `measured` */
    uint16_t last_chunk; /* AWS: the length that the next header points back by */
    uint8_t kind : 3;
    uint8_t compression : 2;
    uint8_t measured : 1;
} TapeRecord;

typedef struct {
    TapeFormat format;
    GArray *records;
    size_t end;   /* of the last good record */
    char *damage; /* what is wrong there, or NULL */
} TapeIndex;

void tape_index_init(TapeIndex *index, TapeFormat format);
void tape_index_clear(TapeIndex *index);
/* Adds the records from the index's end to the source's, or to the first damage. */
void tape_index_extend(TapeIndex *index, TapeSource *source);

bool tape_record_decode(TapeFormat format, TapeSource *source, const TapeRecord *record, GByteArray *block,
                        GError **error);
/* Appends a framed record. `last_chunk` is that of the record before, and becomes this one's. */
void tape_record_encode(TapeFormat format, TapeRecordKind kind, const uint8_t *bytes, size_t length,
                        uint16_t *last_chunk, GByteArray *framed);
