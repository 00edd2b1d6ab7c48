#include "media/media_file.h"

const char *const media_mode_names[] = {"keep", "read-only", "write", NULL};
static const char *const stored_mode_names[] = {"keep", "read-only", "write", "append", NULL};

const Field media_file_fields[] = {
    FIELD_STRING(MediaFile, file_path),
    FIELD_ENUM(MediaFile, mode, stored_mode_names),
    FIELD_END,
};

void media_file_set(MediaFile *file, const char *path, MediaMode mode)
{
    char *copy = g_strdup(path);
    g_free(file->file_path);
    *file = (MediaFile){copy, mode};
}

void media_file_clear(MediaFile *file)
{
    media_file_set(file, NULL, MEDIA_KEEP);
}

const char *media_file_name(const MediaFile *file)
{
    const char *slash = file->file_path ? strrchr(file->file_path, '/') : NULL;
    return slash ? slash + 1 : "";
}
