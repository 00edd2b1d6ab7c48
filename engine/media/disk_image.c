#include "media/disk_image_private.h"

#include "base/bulk.h"

static const char part_suffixes[] = "123456789ABCDEFGHIJKLMNOPQR";

static DiskFile *file_at(const DiskImage *image, unsigned index)
{
    return g_ptr_array_index(image->files, index);
}

static DiskFile *last_file(const DiskImage *image)
{
    return file_at(image, image->files->len - 1);
}

/* Opening */

static DiskImage *image_without_files(MediaMode mode)
{
    DiskImage *image = g_new0(DiskImage, 1);
    image->files = g_ptr_array_new_with_free_func((GDestroyNotify)disk_file_free);
    image->mode = mode;
    image->cache = disk_cache_new();
    return image;
}

static bool check_base(const DiskFile *file, GError **error)
{
    if (file->kind == DISK_FILE_SHADOW)
        return fail(error, "it is a shadow file; mount its base image, and name this one with \"shadow\"");
    if (file->sequence > 1)
        return fail(error, "it is part %u of a split image; mount part 1", file->sequence);
    return true;
}

static bool check_addition(const DiskImage *image, const DiskFile *file, GError **error)
{
    const DiskFile *before = last_file(image);
    if (file->type != before->type)
        return fail(error, "it is for a %s, but %s is a %s", file->type->name, media_file_name(&before->file),
                    before->type->name);
    if (before->high_cylinder)
        return file->sequence == before->sequence + 1 ||
               fail(error, "it is not part %u of the split image", before->sequence + 1);
    if (file->kind != DISK_FILE_SHADOW)
        return fail(error, "it is not a shadow file: it does not start with " SHADOW_MAGIC);
    if (file->cylinders != image->cylinders)
        return fail(error, "it shadows %u cylinders, but its base image has %u", file->cylinders, image->cylinders);
    return true;
}

static bool add_file(DiskImage *image, const char *path, GError **error)
{
    g_autoptr(DiskFile) file = disk_file_open(path, image->mode, error);
    if (!file)
        return false;
    if (!(image->files->len ? check_addition(image, file, error) : check_base(file, error)))
        return fail_within(error, "%s: ", path);
    if (file->kind != DISK_FILE_SHADOW) {
        file->first_cylinder = image->cylinders;
        image->cylinders += file->cylinders;
        image->type = file->type;
    }
    if (file->high_cylinder && file->high_cylinder != image->cylinders - 1)
        return fail(error, "%s: its header says that it ends at cylinder %u, but it ends at %u", path,
                    file->high_cylinder, image->cylinders - 1);
    if (image->cylinders > DISK_MOST_CYLINDERS)
        return fail(error, "%s: it takes the disk past the limit of %d cylinders", path, DISK_MOST_CYLINDERS);
    g_ptr_array_add(image->files, g_steal_pointer(&file));
    return true;
}

/* The path with the suffix in place of the character before the name's first or last dot, or of its last one. */
static char *numbered_path(const char *path, char suffix, bool first_dot)
{
    char *numbered = g_strdup(path);
    char *name = strrchr(numbered, '/') ? strrchr(numbered, '/') + 1 : numbered;
    char *dot = first_dot ? strchr(name, '.') : strrchr(name, '.');
    char *end = dot && dot > name ? dot : name + strlen(name);
    if (end > name)
        end[-1] = suffix;
    return numbered;
}

/* Releases of Hercules differ in which dot they go by. */
static char *find_numbered(const char *path, char suffix)
{
    g_autofree char *by_last_dot = numbered_path(path, suffix, false);
    if (g_file_test(by_last_dot, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&by_last_dot);
    return numbered_path(path, suffix, true);
}

char *disk_image_first_shadow(const char *shadows)
{
    return find_numbered(shadows, part_suffixes[0]);
}

static bool add_parts(DiskImage *image, const char *path, GError **error)
{
    while (last_file(image)->high_cylinder) {
        if (image->files->len == strlen(part_suffixes))
            return fail(error, "%s: it is split into more than %u parts", path, image->files->len);
        g_autofree char *part = find_numbered(path, part_suffixes[image->files->len]);
        if (!add_file(image, part, error))
            return fail_within(error, "%s is a split image: ", path);
    }
    return true;
}

static bool add_shadows(DiskImage *image, const char *shadows, GError **error)
{
    for (int i = 0; shadows && i < DISK_MOST_SHADOWS; i++) {
        g_autofree char *path = find_numbered(shadows, part_suffixes[i]);
        if (!g_file_test(path, G_FILE_TEST_EXISTS))
            break;
        if (!add_file(image, path, error))
            return false;
    }
    return true;
}

static DiskImage *finish(DiskImage *image)
{
    image->changes = g_new0(ChangedCylinder, image->cylinders);
    return image;
}

DiskImage *disk_image_open(const char *path, MediaMode mode, const char *shadows, GError **error)
{
    g_autoptr(DiskImage) image = image_without_files(mode == MEDIA_DEFAULT ? MEDIA_KEEP : mode);
    if (!add_file(image, path, error) || !add_parts(image, path, error) || !add_shadows(image, shadows, error))
        return NULL;
    return finish(g_steal_pointer(&image));
}

DiskImage *disk_image_open_files(const GArray *files, GError **error)
{
    if (files->len == 0 || g_array_index(files, MediaFile, 0).mode > MEDIA_WRITE)
        return fail_null(error, "a disk needs a file in keep, read-only or write mode");
    g_autoptr(DiskImage) image = image_without_files(g_array_index(files, MediaFile, 0).mode);
    for (unsigned i = 0; i < files->len; i++) {
        const char *path = g_array_index(files, MediaFile, i).file_path;
        if (!add_file(image, path ? path : "", error))
            return NULL;
    }
    if (last_file(image)->high_cylinder)
        return fail_null(error, "%s: the parts that follow it are missing", last_file(image)->file.file_path);
    return finish(g_steal_pointer(&image));
}

DiskImage *disk_image_new(const DiskType *type, unsigned cylinders)
{
    DiskImage *image = image_without_files(MEDIA_KEEP);
    image->type = type;
    image->cylinders = cylinders;
    return finish(image);
}

void disk_image_free(DiskImage *image)
{
    for (unsigned i = 0; image->changes && i < image->cylinders; i++)
        disk_image_drop_changes(image, i);
    disk_cache_free(image->cache);
    g_ptr_array_unref(image->files);
    g_free(image->changes);
    g_free(image);
}

void disk_image_set_locked(DiskImage *image, bool locked)
{
    for (unsigned i = 0; i < image->files->len; i++)
        disk_file_set_locked(file_at(image, i), locked);
}

/* Facts */

const DiskType *disk_image_type(const DiskImage *image)
{
    return image->type;
}

const DiskModel *disk_image_model(const DiskImage *image)
{
    return disk_model_for(image->type, image->cylinders);
}

unsigned disk_image_cylinders(const DiskImage *image)
{
    return image->cylinders;
}

MediaMode disk_image_mode(const DiskImage *image)
{
    return image->mode;
}

const MediaFile *disk_image_file(const DiskImage *image, unsigned index)
{
    return index < image->files->len ? &file_at(image, index)->file : NULL;
}

const MediaFile *disk_image_lowest_shadow(const DiskImage *image)
{
    for (unsigned i = 0; i < image->files->len; i++)
        if (file_at(image, i)->kind == DISK_FILE_SHADOW)
            return &file_at(image, i)->file;
    return NULL;
}

char *disk_image_format(const DiskImage *image)
{
    unsigned shadows = 0;
    for (unsigned i = 0; i < image->files->len; i++)
        shadows += file_at(image, i)->kind == DISK_FILE_SHADOW;
    const DiskFile *base = image->files->len ? file_at(image, 0) : NULL;
    GString *text = g_string_new(base && base->expanded ? "gzipped " : "");
    g_string_append(text, base && base->kind == DISK_FILE_COMPRESSED ? "compressed CKD" : "CKD");
    if (image->files->len - shadows > 1)
        g_string_append_printf(text, " in %u parts", image->files->len - shadows);
    if (shadows)
        g_string_append_printf(text, " with %u shadow file%s", shadows, shadows == 1 ? "" : "s");
    return g_string_free(text, false);
}

char *disk_image_warning(const DiskImage *image)
{
    for (unsigned i = 0; i < image->files->len; i++)
        if (file_at(image, i)->options & OPTION_LEFT_OPEN)
            return g_strdup_printf("%s: Hercules has it open, or did not close it, so it may be inconsistent",
                                   file_at(image, i)->file.file_path);
    return NULL;
}

bool disk_image_unexported(const DiskImage *image)
{
    return image->unexported;
}

/* Changes */

void disk_image_set_change(DiskImage *image, unsigned cylinder, unsigned head, GBytes *bytes)
{
    ChangedCylinder *changed = &image->changes[cylinder];
    if (!bytes && !(changed->tracks && changed->tracks[head]))
        return;
    if (!changed->tracks)
        changed->tracks = g_new0(GBytes *, image->type->heads);
    g_clear_pointer(&changed->saved, g_variant_unref);
    g_clear_pointer(&changed->tracks[head], g_bytes_unref);
    changed->tracks[head] = bytes;
}

void disk_image_settle(DiskImage *image)
{
    if (image->latest.length)
        disk_image_set_change(image, image->latest.cylinder, image->latest.head,
                              bulk_copy(image->latest.bytes, image->latest.length));
    image->latest.length = 0;
}

static bool is_latest(const DiskImage *image, unsigned cylinder, unsigned head)
{
    return image->latest.length && image->latest.cylinder == cylinder && image->latest.head == head;
}

static void keep_change(DiskImage *image, unsigned cylinder, unsigned head, const DiskTrack *track)
{
    if (!is_latest(image, cylinder, head))
        disk_image_settle(image);
    image->latest.cylinder = cylinder;
    image->latest.head = head;
    image->latest.length = disk_track_length(track);
    memcpy(image->latest.bytes, track->bytes, image->latest.length);
}

void disk_image_drop_changes(DiskImage *image, unsigned cylinder)
{
    if (image->latest.cylinder == cylinder)
        image->latest.length = 0;
    for (unsigned head = 0; head < image->type->heads; head++)
        disk_image_set_change(image, cylinder, head, NULL);
    g_clear_pointer(&image->changes[cylinder].tracks, g_free);
    g_clear_pointer(&image->changes[cylinder].saved, g_variant_unref);
}

/* Tracks */

static bool check_address(const DiskImage *image, unsigned cylinder, unsigned head, GError **error)
{
    return (cylinder < image->cylinders && head < image->type->heads) ||
           fail(error, "the disk has no cylinder %u head %u", cylinder, head);
}

bool disk_image_read(DiskImage *image, unsigned cylinder, unsigned head, DiskTrack *track, GError **error)
{
    if (!check_address(image, cylinder, head, error))
        return false;
    if (is_latest(image, cylinder, head))
        disk_image_settle(image);
    GBytes **changed = image->changes[cylinder].tracks;
    if (changed && changed[head])
        return disk_track_load(track, changed[head], error);
    return disk_cache_read(image, cylinder, head, track, error);
}

static bool write_in_place(DiskImage *image, unsigned cylinder, unsigned head, const DiskTrack *track, GError **error)
{
    unsigned part = 0;
    while (cylinder >= file_at(image, part)->first_cylinder + file_at(image, part)->cylinders)
        part++;
    return disk_file_write(file_at(image, part), cylinder, head, track, error);
}

bool disk_image_write(DiskImage *image, unsigned cylinder, unsigned head, const DiskTrack *track, GError **error)
{
    if (!check_address(image, cylinder, head, error))
        return false;
    if (image->mode == MEDIA_READ_ONLY)
        return fail(error, "%s: it is read-only", file_at(image, 0)->file.file_path);
    bool in_place = image->mode == MEDIA_WRITE;
    if (in_place && !write_in_place(image, cylinder, head, track, error))
        return false;
    uint8_t home[HOME_ADDRESS_LENGTH];
    disk_store_home_address(home, cylinder, head);
    if (in_place && memcmp(home, track->bytes, sizeof home) == 0) {
        disk_image_settle(image);
        disk_image_set_change(image, cylinder, head, NULL);
    } else {
        keep_change(image, cylinder, head, track);
    }
    image->unexported |= !in_place;
    return true;
}
