#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { READ_STEP = 1 << 16 };

bool file_fail(const char *path, GError **error)
{
    return fail(error, "%s: %s", path, g_strerror(errno));
}

static bool fail_too_large(const char *path, size_t limit, GError **error)
{
    return fail(error, "%s: it holds more than the limit of %zu MB for this kind of file", path, limit >> 20);
}

/* Opening does not block, so that a pipe with no writer reads as empty instead of hanging. */
static int open_for_reading(const char *path, size_t limit, GError **error)
{
    struct stat status;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0 || fstat(descriptor, &status) != 0 || fcntl(descriptor, F_SETFL, 0) != 0)
        file_fail(path, error);
    else if (S_ISDIR(status.st_mode))
        error_set(error, "%s: it is a folder, not a file", path);
    else if ((size_t)status.st_size > limit)
        fail_too_large(path, limit, error);
    else
        return descriptor;
    if (descriptor >= 0)
        close(descriptor);
    return -1;
}

GBytes *file_read(const char *path, size_t limit, GError **error)
{
    int descriptor = open_for_reading(path, limit, error);
    if (descriptor < 0)
        return NULL;
    gzFile file = gzdopen(descriptor, "rb"); /* passes a plain file through */
    g_autoptr(GString) contents = g_string_new(NULL);
    int count = READ_STEP;
    while (count > 0 && contents->len <= limit) {
        size_t filled = contents->len;
        count = gzread(file, g_string_set_size(contents, filled + READ_STEP)->str + filled, READ_STEP);
        g_string_set_size(contents, filled + MAX(count, 0));
    }
    int fault = Z_OK;
    gzerror(file, &fault);
    if (fault == Z_ERRNO)
        file_fail(path, error);
    else if (fault != Z_OK)
        error_set(error, "%s: the gzip data is damaged or cut short after %zu bytes", path, contents->len);
    else if (contents->len > limit)
        fail_too_large(path, limit, error);
    gzclose(file);
    return fault == Z_OK && contents->len <= limit ? g_string_free_to_bytes(g_steal_pointer(&contents)) : NULL;
}

bool file_replace(const char *path, const void *bytes, size_t length, GError **error)
{
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode))
        return fail(error, "%s: it is not an ordinary file, so it cannot be replaced", path);
    g_autofree char *target = exists ? realpath(path, NULL) : NULL;
    g_autoptr(GError) cause = NULL;
    if (g_file_set_contents_full(target ? target : path, bytes, (gssize)length,
                                 G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                 exists ? (int)(status.st_mode & 0777) : 0666, &cause))
        return true;
    /* GLib's message names its temporary file, which means nothing to the user. */
    const char *reason = g_strrstr(cause->message, ": ");
    return fail(error, "%s: cannot write it: %s", path, reason ? reason + 2 : cause->message);
}

/* Some systems store an accent apart from its letter. */
static char *respelt(const char *base, const char *path, GNormalizeMode mode)
{
    g_autofree char *spelling = g_utf8_validate(path, -1, NULL) ? g_utf8_normalize(path, -1, mode) : NULL;
    g_autofree char *absolute = spelling ? g_canonicalize_filename(spelling, base) : NULL;
    return absolute && g_file_test(absolute, G_FILE_TEST_EXISTS) ? g_steal_pointer(&absolute) : NULL;
}

char *file_resolve(const char *folder, const char *path)
{
    g_autofree char *base = g_canonicalize_filename(folder ? folder : ".", NULL);
    g_autofree char *literal = g_canonicalize_filename(path, base);
    if ((!strchr(path, '\\') && g_str_is_ascii(path)) || g_file_test(literal, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&literal);
    g_autofree char *turned = g_strdelimit(g_strdup(path), "\\", '/');
    char *found = respelt(base, turned, G_NORMALIZE_NFC);
    found = found ? found : respelt(base, turned, G_NORMALIZE_NFD);
    return found ? found : g_canonicalize_filename(turned, base);
}

char *file_relative(const char *folder, const char *path)
{
    g_auto(GStrv) from = g_strsplit(folder, "/", -1);
    g_auto(GStrv) to = g_strsplit(path, "/", -1);
    size_t shared = 0;
    while (from[shared] && to[shared] && g_str_equal(from[shared], to[shared]))
        shared++;
    GString *way = g_string_new(NULL);
    for (size_t i = shared; from[i]; i++)
        g_string_append(way, *from[i] ? "../" : "");
    g_autofree char *rest = g_strjoinv("/", to + shared);
    return g_string_free(g_string_append(way, rest), false);
}
