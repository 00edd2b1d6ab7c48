/* Bytes that only grow: paper, a stacker, a transcript. Full chunks never change, so checkpoints share them. */
#pragma once

#include <glib.h>

enum { BYTE_LOG_CHUNK = 16384 };

/* All zeros is an empty log. */
typedef struct {
    GPtrArray *chunks; /* GBytes of BYTE_LOG_CHUNK bytes each */
    GByteArray *tail;
} ByteLog;

/* Empties the log and frees its memory. */
void byte_log_clear(ByteLog *log);
size_t byte_log_length(const ByteLog *log);
void byte_log_append(ByteLog *log, const void *bytes, size_t length);
/* Appends, and keeps a reference instead of a copy when the bytes make a whole chunk. */
void byte_log_append_bytes(ByteLog *log, GBytes *bytes);
/* Returns how many bytes there were to copy. */
size_t byte_log_read(const ByteLog *log, size_t offset, void *to, size_t length);
/* Everything from the offset on, with a NUL after it. */
char *byte_log_text_from(const ByteLog *log, size_t offset);
/* Drops everything from `length` on, as writing on a tape does. */
void byte_log_truncate(ByteLog *log, size_t length);
/* A copy that shares the full chunks. */
ByteLog byte_log_share(const ByteLog *from);
