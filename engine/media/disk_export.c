/* Writes a whole disk as one plain or compressed Hercules file. */
#include "base/bytes.h"
#include "base/files.h"
#include "media/disk_image_private.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum {
    SMALLEST_COMPRESSED = 512,
    FRESH_OPTIONS = 0x41, /* as in a file that Hercules has just made */
};

typedef struct {
    const DiskType *type;
    GByteArray *file;
    DiskTrack *track, *blank;
} Export;

/* Adds so many zeros, and gives their offset. */
static size_t extend(GByteArray *file, size_t length)
{
    size_t offset = file->len;
    memset(g_byte_array_set_size(file, offset + length)->data + offset, 0, length);
    return offset;
}

static void add_header(Export *export, const char *magic)
{
    extend(export->file, PLAIN_HEADER_LENGTH);
    uint8_t *header = memcpy(export->file->data, magic, MAGIC_LENGTH);
    store_le32(header + HEADER_HEADS, export->type->heads);
    store_le32(header + HEADER_SLOT, export->type->slot);
    header[HEADER_TYPE] = export->type->code;
}

static void add_compressed_header(Export *export, unsigned cylinders)
{
    static const uint8_t version[] = {0, 3, 1};
    unsigned tables = (cylinders * export->type->heads + LEVEL2_ENTRIES - 1) / LEVEL2_ENTRIES;
    extend(export->file, COMPRESSED_HEADER_LENGTH - PLAIN_HEADER_LENGTH + tables * LEVEL1_ENTRY_LENGTH);
    uint8_t *header = export->file->data;
    memcpy(header + HEADER_VERSION, version, sizeof version);
    header[HEADER_OPTIONS] = FRESH_OPTIONS;
    store_le32(header + HEADER_LEVEL1_ENTRIES, tables);
    store_le32(header + HEADER_LEVEL2_ENTRIES, LEVEL2_ENTRIES);
    store_le32(header + HEADER_CYLINDERS, cylinders);
    header[HEADER_EMPTY_FORMAT] = EMPTY_WITH_RECORD_ZERO;
    header[HEADER_COMPRESSION] = STORED_ZLIB;
    store_le16(header + HEADER_COMPRESSION_LEVEL, (uint16_t)Z_DEFAULT_COMPRESSION);
}

static void add_plain_track(Export *export)
{
    size_t length = disk_track_length(export->track);
    g_byte_array_append(export->file, export->track->bytes, length);
    extend(export->file, export->type->slot - length);
}

static void set_level2_entry(uint8_t *entry, uint32_t offset, uint16_t length)
{
    store_le32(entry, offset);
    store_le16(entry + 4, length);
    store_le16(entry + 6, length);
}

/* The offset of a track's entry, in a table that is added if need be. */
static size_t level2_entry(GByteArray *file, unsigned number)
{
    size_t level1 = COMPRESSED_HEADER_LENGTH + number / LEVEL2_ENTRIES * LEVEL1_ENTRY_LENGTH;
    if (load_le32(file->data + level1) == 0) {
        size_t table = extend(file, LEVEL2_ENTRIES * LEVEL2_ENTRY_LENGTH);
        store_le32(file->data + level1, table);
        for (size_t i = 0; i < LEVEL2_ENTRIES; i++)
            set_level2_entry(file->data + table + i * LEVEL2_ENTRY_LENGTH, 0, EMPTY_WITH_RECORD_ZERO);
    }
    return load_le32(file->data + level1) + number % LEVEL2_ENTRIES * LEVEL2_ENTRY_LENGTH;
}

static void add_compressed_track(Export *export, unsigned cylinder, unsigned head)
{
    GByteArray *file = export->file;
    const uint8_t *bytes = export->track->bytes;
    size_t length = disk_track_length(export->track);
    disk_track_format(export->blank, cylinder, head);
    if (length == disk_track_length(export->blank) && memcmp(bytes, export->blank->bytes, length) == 0)
        return;

    size_t entry = level2_entry(file, cylinder * export->type->heads + head);
    size_t offset = extend(file, length);
    uLongf body = length - HOME_ADDRESS_LENGTH, packed = body;
    bool smaller = length >= SMALLEST_COMPRESSED && compress(file->data + offset + HOME_ADDRESS_LENGTH, &packed,
                                                             bytes + HOME_ADDRESS_LENGTH, body) == Z_OK;
    memcpy(file->data + offset, bytes, smaller ? HOME_ADDRESS_LENGTH : length);
    if (smaller) {
        file->data[offset] = STORED_ZLIB;
        g_byte_array_set_size(file, offset + HOME_ADDRESS_LENGTH + packed);
    }
    set_level2_entry(file->data + entry, offset, file->len - offset);
}

/* A track that cannot be read must not stop the rest from being saved, nor pass for an empty one. It is written with a
 * record that runs past its end, so it gives a data check in the copy too. */
static void mark_damaged(DiskTrack *track)
{
    disk_track_truncate(track, 0);
    memset(track->bytes + HOME_ADDRESS_LENGTH, 0, IDENTIFIER_LENGTH);
}

static bool choose_format(const char *path, bool *compressed, GError **error)
{
    *compressed = g_regex_match_simple("\\.cckd$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0);
    return *compressed ||
           g_regex_match_simple("\\.(ckd|img|dasd|[0-9][0-9a-f]{2,3})$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0) ||
           fail(error, "%s: end the name in .ckd for a plain disk image, or in .cckd for a compressed one", path);
}

/* One file of several cannot stand for the whole disk: the others would hide or contradict it. */
static bool is_one_of_its_files(const DiskImage *image, const struct stat *target)
{
    for (unsigned i = 0; image->files->len > 1 && i < image->files->len; i++) {
        struct stat own;
        if (stat(disk_image_file(image, i)->file_path, &own) == 0 && own.st_dev == target->st_dev &&
            own.st_ino == target->st_ino)
            return true;
    }
    return false;
}

static bool check_target(const DiskImage *image, const char *path, GError **error)
{
    struct stat status;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return true;
    bool locked = flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    bool own = fstat(descriptor, &status) == 0 && is_one_of_its_files(image, &status);
    close(descriptor);
    if (locked)
        return fail(error, "%s: it is mounted in write mode; choose another name", path);
    return !own || fail(error, "%s: it is one of the files that make up this disk; choose another name", path);
}

bool disk_image_export(DiskImage *image, const char *path, Progress progress, void *data, GError **error)
{
    bool compressed = false;
    if (!choose_format(path, &compressed, error) || !check_target(image, path, error))
        return false;
    g_autoptr(GByteArray) file = g_byte_array_new();
    g_autofree DiskTrack *tracks = g_new(DiskTrack, 2);
    Export export = {image->type, file, &tracks[0], &tracks[1]};
    add_header(&export, compressed ? COMPRESSED_MAGIC : PLAIN_MAGIC);
    if (compressed)
        add_compressed_header(&export, image->cylinders);

    for (unsigned cylinder = 0; cylinder < image->cylinders; cylinder++) {
        for (unsigned head = 0; head < image->type->heads; head++) {
            if (!disk_image_read(image, cylinder, head, export.track, NULL))
                mark_damaged(export.track);
            disk_store_home_address(export.track->bytes, cylinder, head);
            if (compressed)
                add_compressed_track(&export, cylinder, head);
            else
                add_plain_track(&export);
        }
        if (progress)
            progress((cylinder + 1.0) / image->cylinders, data);
    }
    if (compressed) {
        store_le32(file->data + HEADER_FILE_SIZE, file->len);
        store_le32(file->data + HEADER_BYTES_USED, file->len);
    }
    if (!file_replace(path, file->data, file->len, error))
        return false;
    image->unexported = false;
    return true;
}
