#include "media/append_file.h"

#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static GVariant *save_file(const void *owner)
{
    return fields_save(media_file_fields, &((const AppendFile *)owner)->file);
}

/* A session is asked about a file by its mode, so one that is said to be only read must never be written. */
static bool load_file(void *owner, GVariant *state, GError **error)
{
    MediaFile *file = &((AppendFile *)owner)->file;
    return fields_load(media_file_fields, file, state, error) &&
           (!file->file_path || file->mode == MEDIA_APPEND ||
            fail(error, "the mode of an output file must be \"append\""));
}

const Field append_file_fields[] = {
    FIELD_CUSTOM("file", save_file, load_file),
    FIELD_BUFFER(AppendFile, unwritten, MEBIBYTES(16)),
    FIELD_END,
};

void append_file_init(AppendFile *output)
{
    *output = (AppendFile){.unwritten = g_byte_array_new(), .descriptor = -1};
}

static void release(AppendFile *output)
{
    if (output->open_path)
        close(output->descriptor);
    g_clear_pointer(&output->open_path, g_free);
}

void append_file_close(AppendFile *output)
{
    release(output);
    media_file_clear(&output->file);
    g_byte_array_set_size(output->unwritten, 0);
}

void append_file_clear(AppendFile *output)
{
    append_file_close(output);
    g_clear_pointer(&output->unwritten, g_byte_array_unref);
}

/* Without O_NONBLOCK, a pipe that nobody reads would hang the machine. */
static bool take_descriptor(AppendFile *output, const char *path, GError **error)
{
    int descriptor = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0666);
    if (descriptor < 0)
        return file_fail(path, error);
    release(output);
    output->descriptor = descriptor;
    output->open_path = g_strdup(path);
    return true;
}

bool append_file_open(AppendFile *output, const char *path, GError **error)
{
    if (!take_descriptor(output, path, error))
        return false;
    media_file_set(&output->file, path, MEDIA_APPEND);
    return true;
}

/* A file that someone has deleted meanwhile is made again. */
static bool still_open(const AppendFile *output)
{
    struct stat status;
    return g_strcmp0(output->open_path, output->file.file_path) == 0 && fstat(output->descriptor, &status) == 0 &&
           status.st_nlink > 0;
}

bool append_file_write(AppendFile *output, const void *bytes, size_t length, GError **error)
{
    const char *path = output->file.file_path;
    if (!path)
        return true;
    g_byte_array_append(output->unwritten, bytes, length);
    if (append_file_behind(output) && !still_open(output) && !take_descriptor(output, path, error))
        return false;
    while (append_file_behind(output)) {
        ssize_t written = write(output->descriptor, output->unwritten->data, output->unwritten->len);
        if (written > 0)
            g_byte_array_remove_range(output->unwritten, 0, written);
        else if (written == 0 || errno != EINTR)
            return file_fail(path, error);
    }
    return true;
}

GBytes *append_file_sample(const AppendFile *output, size_t most, bool from_end)
{
    uint8_t *bytes = g_malloc(most);
    ssize_t length = 0;
    struct stat status;
    const char *path = output->file.file_path;
    int descriptor =
        path && stat(path, &status) == 0 && S_ISREG(status.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor >= 0) {
        length = pread(descriptor, bytes, most, from_end ? MAX(status.st_size - (off_t)most, 0) : 0);
        close(descriptor);
    }
    return g_bytes_new_take(bytes, MAX(length, 0));
}
