#include "media/tape_format_private.h"

#include "base/bytes.h"
#include "base/files.h"
#include "base/whole_write.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { GZIP_MAGIC = 0x1F8B08 };

typedef struct {
    TapeSource source;
    TapeIndex index;
} Stretch;

struct TapeImage {
    char *path;
    bool in_place;
    Stretch file, changed;
    TapeChanges *changes;
    TapeChanges own_changes;
};

static const struct {
    const char *name, *extension;
} formats[TAPE_FORMATS] = {
    [TAPE_AWS] = {"AWS", ".aws"},
    [TAPE_HET] = {"HET", ".het"},
    [TAPE_SIMH] = {"SimH", ".tap"},
    [TAPE_SIMH_UNPADDED] = {"unpadded SimH", ".e11"},
};

const Field tape_changes_fields[] = {
    FIELD_BOOL(TapeChanges, written),
    FIELD_NUMBER(TapeChanges, kept, 0, TAPE_RECORD_LIMIT),
    FIELD_LOG(TapeChanges, records),
    FIELD_END,
};

void tape_changes_clear(TapeChanges *changes)
{
    byte_log_clear(&changes->records);
    *changes = (TapeChanges){0};
}

const char *tape_format_name(TapeFormat format)
{
    return formats[format].name;
}

bool tape_format_of_path(const char *path, TapeFormat *format, GError **error)
{
    const char *extension = strrchr(path, '.');
    for (TapeFormat each = 0; extension && each < TAPE_FORMATS; each++)
        if (g_ascii_strcasecmp(extension, formats[each].extension) == 0) {
            *format = each;
            return true;
        }
    return fail(error, "%s: a tape's name must end in .aws, .het, .tap or .e11, to choose its format", path);
}

TapeImage *tape_image_new(void)
{
    TapeImage *image = g_new0(TapeImage, 1);
    image->path = g_strdup("new tape");
    image->file.source.descriptor = -1;
    image->changes = &image->own_changes;
    image->changed.source.log = &image->changes->records;
    tape_index_init(&image->file.index, TAPE_AWS);
    tape_index_init(&image->changed.index, TAPE_SIMH);
    return image;
}

void tape_image_free(TapeImage *image)
{
    if (image->file.source.descriptor >= 0)
        close(image->file.source.descriptor);
    g_clear_pointer(&image->file.source.memory, g_bytes_unref);
    tape_index_clear(&image->file.index);
    tape_index_clear(&image->changed.index);
    tape_changes_clear(&image->own_changes);
    g_free(image->path);
    g_free(image);
}

void tape_image_unlock(TapeImage *image)
{
    flock(image->file.source.descriptor, LOCK_UN);
}

static bool lock_file(const char *path, int descriptor, bool writing, GError **error)
{
    if (take_lock(descriptor, writing))
        return true;
    return fail(error, "%s: it is already mounted, and a tape in write mode can be on one unit only", path);
}

bool tape_image_lock(TapeImage *image, GError **error)
{
    return lock_file(image->path, image->file.source.descriptor, image->in_place, error);
}

static bool expand_if_gzipped(TapeImage *image, GError **error)
{
    TapeSource *source = &image->file.source;
    uint8_t start[6] = {0};
    /* An AWS file whose first block has 35,615 bytes starts with 1F8B too, but goes on with zeros. */
    if (pread(source->descriptor, start, sizeof start, 0) < 0 || load_be32(start) >> 8 != GZIP_MAGIC)
        return true;
    if (image->in_place)
        return fail(error, "%s: a gzipped tape cannot be written in place; use keep mode, or expand it", image->path);
    source->memory = file_read(image->path, TAPE_FILE_LIMIT, error);
    source->size = source->memory ? g_bytes_get_size(source->memory) : 0;
    return source->memory;
}

static bool open_file(TapeImage *image, GError **error)
{
    TapeSource *source = &image->file.source;
    struct stat status;
    source->descriptor =
        open(image->path, (image->in_place ? O_RDWR | O_CREAT : O_RDONLY) | O_CLOEXEC | O_NONBLOCK, 0666);
    if (source->descriptor < 0 || fstat(source->descriptor, &status) != 0)
        return file_fail(image->path, error);
    if (!S_ISREG(status.st_mode))
        return fail(error, "%s: it is not an ordinary file", image->path);
    if (status.st_size > TAPE_FILE_LIMIT)
        return fail(error, "%s: it is larger than the limit of %d MB for a tape", image->path, TAPE_FILE_LIMIT >> 20);
    source->size = status.st_size;
    return tape_image_lock(image, error) && expand_if_gzipped(image, error);
}

static bool has_block(const TapeIndex *index)
{
    for (size_t i = 0; i < index->records->len; i++)
        if (g_array_index(index->records, TapeRecord, i).length > 0)
            return true;
    return false;
}

/* No format has a magic number, so the one that reads furthest wins. The extension only settles a tie. */
static bool recognise(TapeImage *image, GError **error)
{
    TapeIndex *best = &image->file.index;
    tape_format_of_path(image->path, &best->format, NULL);
    TapeFormat named = best->format;
    tape_index_extend(best, &image->file.source);
    for (TapeFormat format = 0; best->damage && format < TAPE_FORMATS; format++) {
        if (format == named || format == TAPE_HET)
            continue;
        TapeIndex other;
        tape_index_init(&other, format);
        tape_index_extend(&other, &image->file.source);
        if (other.end > best->end && (!other.damage || has_block(&other))) {
            TapeIndex beaten = *best;
            *best = other;
            other = beaten;
        }
        tape_index_clear(&other);
    }
    if (best->damage && !has_block(best))
        return fail(error, "%s: it is not an AWS, HET or SimH tape, or is damaged from the start (as %s, %s)",
                    image->path, formats[best->format].name, best->damage);
    return true;
}

TapeImage *tape_image_open(const char *path, MediaMode mode, GError **error)
{
    g_autoptr(TapeImage) image = tape_image_new();
    g_free(image->path);
    image->path = g_strdup(path);
    image->in_place = mode == MEDIA_WRITE;
    return open_file(image, error) && recognise(image, error) ? g_steal_pointer(&image) : NULL;
}

bool tape_image_use_changes(TapeImage *image, TapeChanges *changes, GError **error)
{
    image->changes = changes;
    image->changed.source.log = &changes->records;
    image->changed.source.size = byte_log_length(&changes->records);
    tape_index_clear(&image->changed.index);
    tape_index_init(&image->changed.index, TAPE_SIMH);
    tape_index_extend(&image->changed.index, &image->changed.source);
    if (changes->kept > image->file.index.records->len)
        return fail(error, "%s: it has fewer records than when the changes to it were made", image->path);
    if (image->changed.index.damage || (changes->written ? image->in_place : image->changed.source.size > 0))
        return fail(error, "%s: the saved changes to it are damaged", image->path);
    return true;
}

TapeFormat tape_image_format(const TapeImage *image)
{
    return image->file.index.format;
}

static size_t file_records(const TapeImage *image)
{
    size_t all = image->file.index.records->len;
    return image->changes->written ? MIN(image->changes->kept, all) : all;
}

const char *tape_image_damage(const TapeImage *image)
{
    return file_records(image) == image->file.index.records->len ? image->file.index.damage : NULL;
}

size_t tape_image_stored_size(const TapeImage *image)
{
    return image->file.index.end;
}

size_t tape_image_count(const TapeImage *image)
{
    return file_records(image) + image->changed.index.records->len;
}

static TapeRecord *record_at(const TapeImage *image, size_t index)
{
    size_t kept = file_records(image);
    return index < kept ? &g_array_index(image->file.index.records, TapeRecord, index)
                        : &g_array_index(image->changed.index.records, TapeRecord, index - kept);
}

TapeRecordKind tape_image_kind(const TapeImage *image, size_t index)
{
    return index < tape_image_count(image) ? record_at(image, index)->kind : TAPE_END;
}

TapeRecordKind tape_image_read(TapeImage *image, size_t index, GByteArray *block, GError **error)
{
    g_byte_array_set_size(block, 0);
    TapeRecordKind kind = tape_image_kind(image, index);
    if (kind == TAPE_DAMAGE)
        error_set(error, "%s: %s", image->path, image->file.index.damage);
    if (kind != TAPE_BLOCK && kind != TAPE_BAD_BLOCK)
        return kind;
    Stretch *stretch = index < file_records(image) ? &image->file : &image->changed;
    TapeRecord *record = record_at(image, index);
    if (!tape_record_decode(stretch->index.format, &stretch->source, record, block, error)) {
        g_prefix_error(error, "%s: ", image->path);
        g_byte_array_set_size(block, 0);
        kind = TAPE_DAMAGE;
    }
    if (!record->measured)
        record->length = block->len;
    record->measured = true;
    return kind;
}

size_t tape_image_length(TapeImage *image, size_t index)
{
    if (index >= tape_image_count(image))
        return 0;
    if (!record_at(image, index)->measured) {
        g_autoptr(GByteArray) block = g_byte_array_new();
        tape_image_read(image, index, block, NULL);
    }
    return record_at(image, index)->length;
}

static size_t end_before(const Stretch *stretch, size_t count)
{
    const TapeIndex *index = &stretch->index;
    return count < index->records->len ? g_array_index(index->records, TapeRecord, count).offset : index->end;
}

static void shorten(Stretch *stretch, size_t count)
{
    stretch->source.size = stretch->index.end = end_before(stretch, count);
    stretch->source.window_length = 0;
    g_array_set_size(stretch->index.records, count);
    g_clear_pointer(&stretch->index.damage, g_free);
}

static bool erase_file(TapeImage *image, size_t index, GError **error)
{
    if (index > 0 && tape_image_kind(image, index - 1) == TAPE_DAMAGE)
        return fail(error, "%s: it cannot be written beyond the damage at %s", image->path, image->file.index.damage);
    size_t end = end_before(&image->file, index);
    if ((end < image->file.source.size || index < tape_image_count(image)) &&
        ftruncate(image->file.source.descriptor, (off_t)end) != 0)
        return file_fail(image->path, error);
    shorten(&image->file, index);
    return true;
}

bool tape_image_erase(TapeImage *image, size_t index, GError **error)
{
    index = MIN(index, tape_image_count(image));
    if (image->in_place)
        return erase_file(image, index, error);
    image->changes->kept = MIN(index, file_records(image));
    image->changes->written = true;
    shorten(&image->changed, index - image->changes->kept);
    byte_log_truncate(&image->changes->records, image->changed.source.size);
    return true;
}

static bool append_to_file(TapeImage *image, const GByteArray *framed, GError **error)
{
    const TapeSource *source = &image->file.source;
    if (write_whole(source->descriptor, source->size, framed->data, framed->len))
        return true;
    file_fail(image->path, error);
    /* Half a block would read as damage. */
    return ftruncate(source->descriptor, (off_t)source->size) == 0 ? false : fail_within(error, "cut short: ");
}

bool tape_image_write(TapeImage *image, size_t index, const void *bytes, size_t length, GError **error)
{
    if (length > TAPE_BLOCK_LIMIT)
        return fail(error, "%s: a block of %zu bytes is longer than the limit of 2 MB", image->path, length);
    if (!tape_image_erase(image, index, error))
        return false;
    Stretch *stretch = image->in_place ? &image->file : &image->changed;
    size_t count = tape_image_count(image);
    uint16_t last_chunk = count > 0 ? record_at(image, count - 1)->last_chunk : 0;
    g_autoptr(GByteArray) framed = g_byte_array_sized_new(length + 16);
    tape_record_encode(stretch->index.format, length ? TAPE_BLOCK : TAPE_MARK, bytes, length, &last_chunk, framed);
    if (stretch->source.size + framed->len > TAPE_FILE_LIMIT || count + 1 >= TAPE_RECORD_LIMIT)
        return fail(error, "%s: it has reached the limit of %d MB or %d records", image->path, TAPE_FILE_LIMIT >> 20,
                    TAPE_RECORD_LIMIT);
    if (!image->in_place)
        byte_log_append(&image->changes->records, framed->data, framed->len);
    else if (!append_to_file(image, framed, error))
        return false;
    stretch->source.size += framed->len;
    tape_index_extend(&stretch->index, &stretch->source);
    return true;
}

bool tape_image_append(TapeImage *image, const void *bytes, size_t length, GError **error)
{
    return tape_image_write(image, tape_image_count(image), bytes, length, error);
}

/* Replacing a file that is mounted in write mode would leave its unit writing to one that no longer has a name. */
static bool check_replaceable(const char *path, GError **error)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return true;
    bool unlocked = lock_file(path, descriptor, false, NULL);
    close(descriptor);
    return unlocked || fail(error, "%s: it is mounted in write mode; choose another name", path);
}

bool tape_image_export(TapeImage *image, const char *path, Progress progress, void *data, GError **error)
{
    TapeFormat format = TAPE_AWS;
    if (!tape_format_of_path(path, &format, error) || !check_replaceable(path, error))
        return false;
    g_autoptr(GByteArray) framed = g_byte_array_sized_new(1);
    g_autoptr(GByteArray) block = g_byte_array_new();
    uint16_t last_chunk = 0;
    for (size_t i = 0, count = tape_image_count(image); i < count; i++) {
        if (tape_image_kind(image, i) == TAPE_DAMAGE)
            continue;
        TapeRecordKind kind = tape_image_read(image, i, block, error);
        if (kind == TAPE_DAMAGE)
            return false;
        tape_record_encode(format, kind, block->data, block->len, &last_chunk, framed);
        if (framed->len > TAPE_FILE_LIMIT)
            return fail(error, "%s: it would be larger than the limit of %d MB for a tape", path,
                        TAPE_FILE_LIMIT >> 20);
        if (progress && (i % 256 == 0 || i + 1 == count))
            progress((double)(i + 1) / (double)count, data);
    }
    return file_replace(path, framed->data, framed->len, error);
}
