/* How a unit refers to a file. Whatever state depends on a file lists one of these in its field table, and a session
 * finds them there: to name them by relative path, to check them, to carry them, and to ask before writing them. */
#pragma once

#include "base/fields.h"

typedef enum {
    MEDIA_KEEP,      /* never written; changes are machine state */
    MEDIA_READ_ONLY, /* write-protected */
    MEDIA_WRITE,     /* written in place, and locked */
    MEDIA_APPEND,    /* a printer's or punch's output */
    MEDIA_DEFAULT,   /* in a request only: the unit chooses */
} MediaMode;

/* The modes that a user may ask for, in the enum's order; ends with NULL. */
extern const char *const media_mode_names[];

typedef struct {
    char *file_path; /* absolute; NULL for none */
    MediaMode mode;
} MediaFile;

extern const Field media_file_fields[];

void media_file_set(MediaFile *file, const char *path, MediaMode mode);
void media_file_clear(MediaFile *file);
/* The last part of the path, or "" for none. */
const char *media_file_name(const MediaFile *file);

/* Long work reports through this, with a fraction from 0 to 1. It may be NULL. */
typedef void (*Progress)(double fraction, void *data);
