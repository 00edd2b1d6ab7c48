/* A printer's or punch's file. It is only ever added to, and what cannot be written is kept until it can. */
#pragma once

#include "media/media_file.h"

typedef struct {
    MediaFile file;
    GByteArray *unwritten;

    /* The host's side, which is not machine state. */
    int descriptor;
    char *open_path;
} AppendFile;

extern const Field append_file_fields[];

void append_file_init(AppendFile *output);
void append_file_clear(AppendFile *output);
/* Makes the file if there is none. What is unwritten will go to the new file. A failure changes nothing. */
bool append_file_open(AppendFile *output, const char *path, GError **error);
void append_file_close(AppendFile *output);
/* Writes what is unwritten, and then the bytes. With no file it does nothing. */
bool append_file_write(AppendFile *output, const void *bytes, size_t length, GError **error);
/* Up to `most` bytes from the start of the file, or from its end: for going on as it began. */
GBytes *append_file_sample(const AppendFile *output, size_t most, bool from_end);

static inline bool append_file_behind(const AppendFile *output)
{
    return output->unwritten->len > 0;
}
