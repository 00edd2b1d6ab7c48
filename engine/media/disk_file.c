#include "base/bytes.h"
#include "base/files.h"
#include "base/packing.h"
#include "base/whole_write.h"
#include "media/disk_file_private.h"
#include "media/disk_image.h"

#include <bzlib.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define LOOK_BENEATH UINT32_MAX

static const char *const magics[] = {PLAIN_MAGIC, COMPRESSED_MAGIC, SHADOW_MAGIC};

static bool read_at(const DiskFile *file, uint64_t offset, void *to, size_t length, GError **error)
{
    if (offset + length > file->size)
        return fail(error, "it lies past the end of the file, at byte %" PRIu64, offset);
    if (file->expanded) {
        memcpy(to, (const uint8_t *)g_bytes_get_data(file->expanded, NULL) + offset, length);
        return true;
    }
    ssize_t count = pread(file->descriptor, to, length, (off_t)offset);
    return count == (ssize_t)length || fail(error, "%s", count < 0 ? g_strerror(errno) : "the file has been cut short");
}

static uint32_t table_word(const DiskFile *file, const uint8_t *place)
{
    return file->options & OPTION_BIG_ENDIAN ? load_be32(place) : load_le32(place);
}

/* Opening */

bool disk_file_set_locked(DiskFile *file, bool locked)
{
    if (!locked)
        flock(file->descriptor, LOCK_UN);
    return !locked || take_lock(file->descriptor, file->file.mode == MEDIA_WRITE);
}

static bool open_and_lock(DiskFile *file, GError **error)
{
    bool writing = file->file.mode == MEDIA_WRITE;
    struct stat status;
    file->descriptor = open(file->file.file_path, (writing ? O_RDWR : O_RDONLY) | O_CLOEXEC | O_NONBLOCK);
    if (file->descriptor < 0 || fstat(file->descriptor, &status) != 0)
        return fail(error, "%s", g_strerror(errno));
    if (!S_ISREG(status.st_mode))
        return fail(error, "it is %s", S_ISDIR(status.st_mode) ? "a folder, not a file" : "not an ordinary file");
    if (!disk_file_set_locked(file, true))
        return fail(error, "it is already mounted, and an image in write mode cannot be mounted twice");
    file->size = status.st_size;
    return true;
}

static bool expand_if_gzipped(DiskFile *file, GError **error)
{
    uint8_t magic[2];
    if (!read_at(file, 0, magic, sizeof magic, NULL) || load_be16(magic) != 0x1F8B)
        return true;
    if (file->file.mode == MEDIA_WRITE)
        return fail(error, "%s: a gzipped image cannot be written in place; use keep mode and export",
                    file->file.file_path);
    file->expanded = file_read(file->file.file_path, MEBIBYTES(DISK_MOST_EXPANDED_MEGABYTES), error);
    file->size = file->expanded ? g_bytes_get_size(file->expanded) : 0;
    return file->expanded != NULL;
}

static bool read_kind(DiskFile *file, GError **error)
{
    char magic[MAGIC_LENGTH + 1] = "";
    if (file->size == 0)
        return fail(error, "it is empty; `model115-cli media create` makes a blank disk");
    read_at(file, 0, magic, MAGIC_LENGTH, NULL);
    for (file->kind = 0; file->kind < G_N_ELEMENTS(magics); file->kind++)
        if (g_str_equal(magic, magics[file->kind]))
            return true;
    if (g_pattern_match_simple("CKD_?064", magic) && g_ascii_isupper(magic[4]))
        return fail(error,
                    "it is a 64-bit Hercules image (%s), which is not supported; Hyperion's dasdcopy64 "
                    "converts it with -o CCKD",
                    magic);
    if (g_str_has_prefix(magic, "FBA_"))
        return fail(error, "it is a fixed-block (FBA) image, and only count-key-data disks are supported");
    return fail(error, "it is not a CKD disk image: it does not start with " PLAIN_MAGIC " or " COMPRESSED_MAGIC);
}

static bool read_geometry(DiskFile *file, const uint8_t *header, GError **error)
{
    uint32_t heads = load_le32(header + HEADER_HEADS), slot = load_le32(header + HEADER_SLOT);
    file->type = disk_type_from_code(header[HEADER_TYPE]);
    if (!file->type)
        return fail(error, "its device type ends in %02X, and only the 2311, 2314, 3330, 3340 and 3350 are supported",
                    header[HEADER_TYPE]);
    if (heads != file->type->heads || slot != file->type->slot)
        return fail(error, "its header gives %u heads and %u bytes to a track, but a %s image has %u and %u", heads,
                    slot, file->type->name, file->type->heads, file->type->slot);
    return true;
}

static bool set_cylinders(DiskFile *file, uint64_t cylinders, GError **error)
{
    if (cylinders == 0 || cylinders > DISK_MOST_CYLINDERS)
        return fail(error, "it has %" PRIu64 " cylinders, and a disk may have 1 to %d", cylinders, DISK_MOST_CYLINDERS);
    file->cylinders = cylinders;
    return true;
}

static bool read_plain_header(DiskFile *file, const uint8_t *header, GError **error)
{
    uint64_t cylinder_size = (uint64_t)file->type->heads * file->type->slot, body = file->size - PLAIN_HEADER_LENGTH;
    if (body % cylinder_size)
        return fail(error, "it is cut short: it ends part way through cylinder %" PRIu64, body / cylinder_size);
    file->sequence = header[HEADER_SEQUENCE];
    file->high_cylinder = file->sequence ? load_le16(header + HEADER_HIGH_CYLINDER) : 0;
    return set_cylinders(file, body / cylinder_size, error);
}

static bool read_compressed_header(DiskFile *file, const uint8_t *header, GError **error)
{
    file->options = header[HEADER_OPTIONS];
    file->empty_format = header[HEADER_EMPTY_FORMAT];
    if (file->file.mode == MEDIA_WRITE)
        return fail(error, "a compressed image cannot be written in place; use keep mode and export, or convert it "
                           "to .ckd");
    if (!set_cylinders(file, load_le32(header + HEADER_CYLINDERS), error))
        return false;
    uint64_t entries = table_word(file, header + HEADER_LEVEL1_ENTRIES);
    if (table_word(file, header + HEADER_LEVEL2_ENTRIES) != LEVEL2_ENTRIES ||
        entries * LEVEL2_ENTRIES < (uint64_t)file->cylinders * file->type->heads)
        return fail(error, "its track tables do not fit its %u cylinders", file->cylinders);
    uint64_t size =
        MAX(table_word(file, header + HEADER_FILE_SIZE), COMPRESSED_HEADER_LENGTH + entries * LEVEL1_ENTRY_LENGTH);
    if (file->size < size)
        return fail(error, "it is cut short: it has %" PRIu64 " of its %" PRIu64 " bytes", file->size, size);
    return true;
}

static bool read_headers(DiskFile *file, GError **error)
{
    uint8_t header[COMPRESSED_HEADER_LENGTH];
    if (!read_kind(file, error))
        return false;
    bool plain = file->kind == DISK_FILE_PLAIN;
    if (!read_at(file, 0, header, plain ? PLAIN_HEADER_LENGTH : COMPRESSED_HEADER_LENGTH, NULL))
        return fail(error, "it is cut short inside its header");
    return read_geometry(file, header, error) &&
           (plain ? read_plain_header(file, header, error) : read_compressed_header(file, header, error));
}

DiskFile *disk_file_open(const char *path, MediaMode mode, GError **error)
{
    g_autoptr(DiskFile) file = g_new0(DiskFile, 1);
    media_file_set(&file->file, path, mode);
    if (open_and_lock(file, error)) {
        if (!expand_if_gzipped(file, error))
            return NULL;
        if (read_headers(file, error))
            return g_steal_pointer(&file);
    }
    g_prefix_error(error, "%s: ", path);
    return NULL;
}

void disk_file_free(DiskFile *file)
{
    if (file->descriptor >= 0)
        close(file->descriptor);
    g_clear_pointer(&file->expanded, g_bytes_unref);
    media_file_clear(&file->file);
    g_free(file);
}

/* Reading */

static uint64_t slot_offset(const DiskFile *file, unsigned cylinder, unsigned head)
{
    uint64_t number = (uint64_t)(cylinder - file->first_cylinder) * file->type->heads + head;
    return PLAIN_HEADER_LENGTH + number * file->type->slot;
}

static bool check_track(DiskTrack *track, size_t length, unsigned cylinder, unsigned head, GError **error)
{
    DiskAddress home = disk_load_identifier(track->bytes + 1);
    if (home.cylinder != cylinder || home.head != head)
        return fail(error, "its home address is that of cylinder %u head %u", home.cylinder, home.head);
    return disk_track_index(track, length, error);
}

/* Gives the expanded length, or 0. */
static size_t expand(int method, uint8_t *from, size_t length, uint8_t *to, size_t room)
{
    unsigned bzip2_length = room;
    switch (method) {
    case STORED_PLAIN:
        memcpy(to, from, MIN(length, room));
        return MIN(length, room);
    case STORED_ZLIB:
        return zlib_expand(from, length, to, room);
    case STORED_BZIP2:
        return BZ2_bzBuffToBuffDecompress((char *)to, &bzip2_length, (char *)from, length, 0, 0) == BZ_OK ? bzip2_length
                                                                                                          : 0;
    default:
        return 0;
    }
}

/* Gives the track's length, or 0. */
static size_t read_stored(const DiskFile *file, uint32_t offset, size_t length, DiskTrack *track, GError **error)
{
    g_autofree uint8_t *stored = g_malloc(MAX(length, 1));
    if (!read_at(file, offset, stored, length, error))
        return 0;
    size_t body = length <= HOME_ADDRESS_LENGTH
                      ? 0
                      : expand(stored[0] & STORED_METHOD, stored + HOME_ADDRESS_LENGTH, length - HOME_ADDRESS_LENGTH,
                               track->bytes + HOME_ADDRESS_LENGTH, file->type->slot - HOME_ADDRESS_LENGTH);
    if (body == 0)
        return fail(error, "its compressed data, at byte %u, is damaged", offset);
    memcpy(track->bytes, stored, HOME_ADDRESS_LENGTH);
    track->bytes[0] = 0;
    return HOME_ADDRESS_LENGTH + body;
}

static TrackSearch make_empty(unsigned format, unsigned cylinder, unsigned head, DiskTrack *track)
{
    disk_track_format(track, cylinder, head);
    if (format == EMPTY_WITH_END_OF_FILE)
        disk_track_add(track, (DiskAddress){cylinder, head, 1}, 0, 0);
    return TRACK_FOUND;
}

static TrackSearch read_compressed(DiskFile *file, unsigned cylinder, unsigned head, DiskTrack *track, GError **error)
{
    uint64_t number = cylinder * file->type->heads + head;
    if (file->level2_number != number / LEVEL2_ENTRIES + 1) {
        uint8_t word[LEVEL1_ENTRY_LENGTH];
        if (!read_at(file, COMPRESSED_HEADER_LENGTH + number / LEVEL2_ENTRIES * sizeof word, word, sizeof word, error))
            return TRACK_DAMAGED;
        uint32_t table = table_word(file, word);
        if (table == LOOK_BENEATH)
            return TRACK_BENEATH;
        if (table == 0)
            return make_empty(file->empty_format, cylinder, head, track);
        file->level2_number = 0;
        if (!read_at(file, table, file->level2, sizeof file->level2, error))
            return TRACK_DAMAGED;
        file->level2_number = number / LEVEL2_ENTRIES + 1;
    }

    const uint8_t *entry = file->level2 + number % LEVEL2_ENTRIES * LEVEL2_ENTRY_LENGTH;
    uint32_t offset = table_word(file, entry);
    size_t length = file->options & OPTION_BIG_ENDIAN ? load_be16(entry + 4) : load_le16(entry + 4);
    if (offset == LOOK_BENEATH)
        return TRACK_BENEATH;
    if (offset == 0)
        return make_empty(length > EMPTY_LINUX ? file->empty_format : length, cylinder, head, track);
    length = read_stored(file, offset, length, track, error);
    return length && check_track(track, length, cylinder, head, error) ? TRACK_FOUND : TRACK_DAMAGED;
}

TrackSearch disk_file_read(DiskFile *file, unsigned cylinder, unsigned head, DiskTrack *track, GError **error)
{
    if (cylinder < file->first_cylinder || cylinder >= file->first_cylinder + file->cylinders)
        return TRACK_BENEATH;
    if (file->kind != DISK_FILE_PLAIN)
        return read_compressed(file, cylinder, head, track, error);
    return read_at(file, slot_offset(file, cylinder, head), track->bytes, file->type->slot, error) &&
                   check_track(track, file->type->slot, cylinder, head, error)
               ? TRACK_FOUND
               : TRACK_DAMAGED;
}

/* Writing */

bool disk_file_write(DiskFile *file, unsigned cylinder, unsigned head, const DiskTrack *track, GError **error)
{
    size_t length = disk_track_length(track);
    g_autofree uint8_t *slot = g_memdup2(track->bytes, length);
    disk_store_home_address(slot, cylinder, head);
    return write_whole(file->descriptor, slot_offset(file, cylinder, head), slot, length) ||
           file_fail(file->file.file_path, error);
}
