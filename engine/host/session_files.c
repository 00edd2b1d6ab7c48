/* The files that a session depends on. Each MediaFile in the state gets a name relative to the session, and each
 * image an entry with its size and checksum, and in a self-contained session its contents. */
#include "host/workstation_private.h"

#include "base/files.h"

#include <inttypes.h>
#include <sys/stat.h>
#include <zlib.h>

#define LARGEST_CARRIED MEBIBYTES(1024)

typedef struct {
    char *name;
    int64_t size;
    uint32_t crc32;
    GBytes *contents;
} Image;

static const Field image_fields[] = {
    FIELD_STRING(Image, name),
    FIELD_TIME(Image, size),
    FIELD_HEX(Image, crc32),
    FIELD_BLOB(Image, contents, LARGEST_CARRIED),
    FIELD_END,
};

struct FileTable {
    char *folder;
    char *media_folder; /* where what is carried is unpacked, relative to the session's */
    bool carry;
    GHashTable *checksums;
    GArray *images;
    GHashTable *others; /* packing: each path to its name. Unpacking: each image's name to its path. */
    GPtrArray *written;
};

static void image_clear(void *data)
{
    Image *image = data;
    g_free(image->name);
    g_clear_pointer(&image->contents, g_bytes_unref);
}

FileTable *file_table_new(const char *session_path, bool carry, GHashTable *checksums)
{
    g_autofree char *name = g_path_get_basename(session_path);
    FileTable *table = g_new(FileTable, 1);
    *table = (FileTable){
        .folder = g_path_get_dirname(session_path),
        .media_folder = g_strconcat(name + strspn(name, "."), ".media", NULL),
        .carry = carry,
        .checksums = checksums,
        .images = g_array_new(false, true, sizeof(Image)),
        .others = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
        .written = g_ptr_array_new_with_free_func(g_free),
    };
    g_array_set_clear_func(table->images, image_clear);
    return table;
}

void file_table_free(FileTable *table)
{
    g_free(table->folder);
    g_free(table->media_folder);
    g_array_unref(table->images);
    g_hash_table_unref(table->others);
    g_ptr_array_unref(table->written);
    g_free(table);
}

GPtrArray *file_table_written(const FileTable *table)
{
    return table->written;
}

/* Fills in the size and the checksum, and the contents if they are wanted. */
static bool measure(const char *path, Image *image, bool with_contents, GHashTable *cache, GError **error)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return file_fail(path, error);
    if (!S_ISREG(status.st_mode))
        return fail(error, "%s: it is not an ordinary file", path);
    if (with_contents && (size_t)status.st_size > LARGEST_CARRIED)
        return fail(error, "%s: a self-contained session carries no file over %zu MB", path, LARGEST_CARRIED >> 20);
    image->size = status.st_size;
    g_autofree char *key = g_strdup_printf("%jd %jd.%ld %s", (intmax_t)status.st_size, (intmax_t)status.st_ctim.tv_sec,
                                           status.st_ctim.tv_nsec, path);
    void *known = NULL;
    if (cache && !with_contents && g_hash_table_lookup_extended(cache, key, NULL, &known)) {
        image->crc32 = GPOINTER_TO_UINT(known);
        return true;
    }
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, false, error);
    if (!file)
        return false;
    const char *bytes = g_mapped_file_get_contents(file);
    image->crc32 = crc32_z(0, (const Bytef *)bytes, g_mapped_file_get_length(file));
    image->contents = with_contents ? g_bytes_new(bytes, g_mapped_file_get_length(file)) : NULL;
    /* A file changed just now could change again without its time showing it. */
    if (cache && g_get_real_time() / G_USEC_PER_SEC > status.st_ctim.tv_sec + 1)
        g_hash_table_insert(cache, g_steal_pointer(&key), GUINT_TO_POINTER(image->crc32));
    return true;
}

static gboolean has_value(void *key, void *value, void *wanted)
{
    return g_str_equal(value, wanted);
}

/* A carried file keeps its own name, since the parts of a split image find each other by theirs. */
static char *name_for(const FileTable *table, const char *path)
{
    if (!table->carry)
        return file_relative(table->folder, path);
    g_autofree char *last = g_path_get_basename(path);
    char *name = g_build_filename(table->media_folder, last, NULL);
    for (int copy = 2; g_hash_table_find(table->others, has_value, name); copy++) {
        g_free(name);
        name = g_strdup_printf("%s/%d/%s", table->media_folder, copy, last);
    }
    return name;
}

static char *enter(FileTable *table, const char *path, bool is_image, GError **error)
{
    Image image = {0};
    if (is_image && !measure(path, &image, table->carry, table->checksums, error))
        return NULL;
    /* The same path may be mounted again with other contents. */
    g_autofree char *key = g_strdup_printf("%" PRId64 " %08X %s", image.size, image.crc32, path);
    const char *known = g_hash_table_lookup(table->others, key);
    char *name = known ? g_strdup(known) : name_for(table, path);
    if (!known)
        g_hash_table_insert(table->others, g_steal_pointer(&key), g_strdup(name));
    image.name = g_strdup(name);
    if (is_image && !known)
        g_array_append_val(table->images, image);
    else
        image_clear(&image);
    return name;
}

char *file_table_add(FileTable *table, const char *path, GError **error)
{
    return enter(table, path, true, error);
}

/* Gives the new path of a MediaFile. An image is a file that is read; the diskette's contents are in the state. */
typedef char *(*Renamer)(FileTable *table, const MediaFile *file, bool is_image, GError **error);

static GVariant *rename_file(FileTable *table, GVariant *group, bool diskette, Renamer renamer, GError **error)
{
    MediaFile file = {0};
    bool loaded = fields_load(media_file_fields, &file, group, error);
    bool is_image = !diskette && file.mode != MEDIA_APPEND;
    char *path = loaded && file.file_path ? renamer(table, &file, is_image, error) : NULL;
    GVariant *result =
        path ? state_with_member(group, STATE_PATH, g_variant_new_take_string(g_utf8_make_valid(path, -1)))
        : loaded && !file.file_path ? g_variant_ref(group)
                                    : NULL;
    g_free(path);
    media_file_clear(&file);
    return result;
}

static GVariant *with_child(GVariant *container, size_t index, GVariant *child)
{
    size_t count = g_variant_n_children(container);
    GVariantBuilder copy = G_VARIANT_BUILDER_INIT(g_variant_get_type(container));
    for (size_t i = 0; i < count; i++) {
        g_autoptr(GVariant) old = g_variant_get_child_value(container, i);
        g_variant_builder_add_value(&copy, i == index ? child : old);
    }
    return g_variant_ref_sink(g_variant_builder_end(&copy));
}

/* Most of the tree names no file, and is shared rather than copied. */
static GVariant *rename_all(FileTable *table, GVariant *value, bool diskette, Renamer renamer, GError **error)
{
    if (!g_variant_is_container(value) || g_variant_is_of_type(value, STATE_BYTES))
        return g_variant_ref(value);
    g_autoptr(GVariant) path =
        g_variant_is_of_type(value, STATE_GROUP) ? g_variant_lookup_value(value, STATE_PATH, NULL) : NULL;
    if (path)
        return rename_file(table, value, diskette, renamer, error);
    g_autoptr(GVariant) name =
        g_variant_classify(value) == G_VARIANT_CLASS_DICT_ENTRY ? g_variant_get_child_value(value, 0) : NULL;
    diskette |= name && g_str_equal(g_variant_get_string(name, NULL), "diskette");

    g_autoptr(GVariant) result = g_variant_ref(value);
    for (size_t i = name != NULL, count = g_variant_n_children(value); i < count; i++) {
        g_autoptr(GVariant) child = g_variant_get_child_value(value, i);
        g_autoptr(GVariant) renamed = rename_all(table, child, diskette, renamer, error);
        if (!renamed)
            return NULL;
        if (renamed != child) {
            g_autoptr(GVariant) before = result;
            result = with_child(before, i, renamed);
        }
    }
    return g_steal_pointer(&result);
}

/* Whatever its mode says, a file that is not an image is there only to be written. */
static bool is_written(const MediaFile *file, bool is_image)
{
    return !is_image || file->mode == MEDIA_WRITE;
}

static char *pack_file(FileTable *table, const MediaFile *file, bool is_image, GError **error)
{
    if (is_written(file, is_image) && !table->carry)
        g_ptr_array_add(table->written, g_strdup(file->file_path));
    return enter(table, file->file_path, is_image, error);
}

GVariant *file_table_pack(FileTable *table, GVariant *state, GError **error)
{
    return rename_all(table, state, false, pack_file, error);
}

static const Field table_fields[] = {FIELD_BOOL(FileTable, carry), FIELD_LIST(FileTable, images, image_fields, 10000),
                                     FIELD_END};

GVariant *file_table_save(const FileTable *table)
{
    return fields_save(table_fields, table);
}

static bool matches(const Image *image, const Image *found)
{
    return image->size == found->size && image->crc32 == found->crc32;
}

static bool is_at(const Image *image, const char *path)
{
    Image found = {0};
    return measure(path, &found, false, NULL, NULL) && matches(image, &found);
}

/* Whatever the name says, it lands in a folder beside the session, and takes the place of nothing that is there. */
static char *place_for_carried(const FileTable *table, const char *name, int copy, GError **error)
{
    g_autofree char *last = g_path_get_basename(name);
    g_autofree char *top = g_build_filename(table->folder, table->media_folder, NULL);
    g_autofree char *folder = copy == 1 ? g_strdup(top) : g_strdup_printf("%s/%d", top, copy);
    if (g_file_test(top, G_FILE_TEST_IS_SYMLINK) || g_file_test(folder, G_FILE_TEST_IS_SYMLINK))
        return fail_null(error, "%s: it is a link, so the session's media will not be unpacked there", folder);
    if (g_mkdir_with_parents(folder, 0777) != 0) {
        file_fail(folder, error);
        return NULL;
    }
    return g_strdup_printf("%s/%s%s", folder, last[0] == '.' || last[0] == '/' ? "_" : "", last + (last[0] == '/'));
}

static char *unpack_image(const FileTable *table, const Image *image, GError **error)
{
    size_t size = 0;
    const void *bytes = g_bytes_get_data(image->contents, &size);
    if (!matches(image, &(Image){.size = (int64_t)size, .crc32 = crc32_z(0, bytes, size)}))
        return fail_null(error, "%s: what the session carries does not match its checksum", image->name);
    for (int copy = 1;; copy++) {
        g_autofree char *path = place_for_carried(table, image->name, copy, error);
        if (!path)
            return NULL;
        if (g_file_test(path, G_FILE_TEST_IS_SYMLINK) || g_hash_table_find(table->others, has_value, path))
            continue;
        if (!g_file_test(path, G_FILE_TEST_EXISTS))
            return file_replace(path, size ? bytes : "", size, error) ? g_steal_pointer(&path) : NULL;
        if (is_at(image, path))
            return g_steal_pointer(&path);
    }
}

static char *earlier_path(const char *path, uint32_t crc32)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *last = g_path_get_basename(path);
    return g_strdup_printf("%s/earlier/%08X/%s", folder, crc32, last);
}

bool file_table_keep_earlier(const char *path, GBytes *contents, GError **error)
{
    size_t size = 0;
    const void *bytes = g_bytes_get_data(contents, &size);
    g_autofree char *copy = earlier_path(path, crc32_z(0, bytes, size));
    g_autofree char *folder = g_path_get_dirname(copy);
    return g_mkdir_with_parents(folder, 0777) == 0 ? file_replace(copy, size ? bytes : "", size, error)
                                                   : file_fail(folder, error);
}

static char *find_image(const FileTable *table, const Image *image, SessionOptions *options, GError **error)
{
    g_autofree char *last = g_path_get_basename(image->name);
    const char *given = options->replacements ? g_hash_table_lookup(options->replacements, image->name) : NULL;
    given = given || !options->replacements ? given : g_hash_table_lookup(options->replacements, last);
    g_autofree char *path = given ? file_resolve(NULL, given) : file_resolve(table->folder, image->name);
    Image found = {0};
    bool there = measure(path, &found, false, NULL, error);
    g_autofree char *earlier = earlier_path(path, image->crc32);
    if (there && !matches(image, &found) && is_at(image, earlier))
        return g_steal_pointer(&earlier);
    if (there && (matches(image, &found) || options->accept_changed))
        return g_steal_pointer(&path);
    options->obstacle = there ? SESSION_IMAGE_CHANGED : SESSION_IMAGE_MISSING;
    g_free(options->image);
    options->image = g_strdup(image->name);
    if (there)
        error_set(error, "%s has changed since the session was saved", path);
    else
        g_prefix_error(error, "an image is missing: ");
    return NULL;
}

FileTable *file_table_load(const char *session_path, GVariant *files, SessionOptions *options, GError **error)
{
    g_autoptr(FileTable) table = file_table_new(session_path, false, NULL);
    if (!fields_load(table_fields, table, files, error))
        return NULL;
    for (unsigned i = 0; i < table->images->len; i++) {
        const Image *image = &g_array_index(table->images, Image, i);
        if (!image->name || !*image->name)
            return fail_null(error, "images: item %u has no name", i);
        char *path = image->contents ? unpack_image(table, image, error) : find_image(table, image, options, error);
        if (!path)
            return NULL;
        g_hash_table_insert(table->others, g_strdup(image->name), path);
    }
    return g_steal_pointer(&table);
}

char *file_table_place(const FileTable *table, const char *name, GError **error)
{
    for (unsigned i = 0; i < table->images->len; i++) {
        const Image *image = &g_array_index(table->images, Image, i);
        if (image->contents && g_str_equal(image->name, name))
            return g_strdup(g_hash_table_lookup(table->others, name));
    }
    for (int copy = 1;; copy++) {
        g_autofree char *path = place_for_carried(table, name, copy, error);
        if (!path || (!g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_SYMLINK)))
            return g_steal_pointer(&path);
    }
}

static char *unpack_file(FileTable *table, const MediaFile *file, bool is_image, GError **error)
{
    char *path = is_image       ? g_strdup(g_hash_table_lookup(table->others, file->file_path))
                 : table->carry ? place_for_carried(table, file->file_path, 1, error)
                                : file_resolve(table->folder, file->file_path);
    if (!path && is_image)
        return fail_null(error, "%s is mounted, but is not among the session's images", file->file_path);
    if (path && is_written(file, is_image))
        g_ptr_array_add(table->written, g_strdup(path));
    return path;
}

GVariant *file_table_unpack(FileTable *table, GVariant *state, GError **error)
{
    return rename_all(table, state, false, unpack_file, error);
}
