/* A disk image as machine state. A cylinder's tree is built once and shared by every save until it changes. */
#include "base/state.h"
#include "media/disk_image_private.h"

enum { MOST_FILES = 40 };

typedef struct {
    GArray *files; /* of MediaFile */
} FileList;

static const Field file_list_fields[] = {FIELD_LIST(FileList, files, media_file_fields, MOST_FILES), FIELD_END};

static GVariant *save_cylinder(DiskImage *image, unsigned cylinder)
{
    GVariantBuilder tracks = G_VARIANT_BUILDER_INIT(STATE_LIST);
    for (unsigned head = 0; head < image->type->heads; head++) {
        GBytes *bytes = image->changes[cylinder].tracks[head];
        state_append(&tracks, bytes ? state_share_bytes(bytes) : state_nothing());
    }
    GVariantBuilder group = G_VARIANT_BUILDER_INIT(STATE_GROUP);
    state_add(&group, "cylinder", g_variant_new_int64(cylinder));
    state_add(&group, "tracks", g_variant_builder_end(&tracks));
    return g_variant_ref_sink(g_variant_builder_end(&group));
}

GVariant *disk_image_save(DiskImage *image)
{
    if (!image)
        return state_nothing();
    disk_image_settle(image);
    GVariantBuilder files = G_VARIANT_BUILDER_INIT(STATE_LIST);
    for (unsigned i = 0; disk_image_file(image, i); i++)
        state_append(&files, fields_save(media_file_fields, disk_image_file(image, i)));

    GVariantBuilder changes = G_VARIANT_BUILDER_INIT(STATE_LIST);
    for (unsigned cylinder = 0; cylinder < image->cylinders; cylinder++) {
        ChangedCylinder *changed = &image->changes[cylinder];
        if (changed->tracks && !changed->saved)
            changed->saved = save_cylinder(image, cylinder);
        if (changed->tracks)
            state_append(&changes, changed->saved);
    }

    GVariantBuilder group = G_VARIANT_BUILDER_INIT(STATE_GROUP);
    state_add(&group, "files", g_variant_builder_end(&files));
    state_add(&group, "changes", g_variant_builder_end(&changes));
    return g_variant_builder_end(&group);
}

static bool has_files(const DiskImage *image, const GArray *files)
{
    if (!image || image->files->len != files->len)
        return false;
    for (unsigned i = 0; i < files->len; i++) {
        const MediaFile *wanted = &g_array_index(files, MediaFile, i), *open = disk_image_file(image, i);
        if (wanted->mode != open->mode || g_strcmp0(wanted->file_path, open->file_path) != 0)
            return false;
    }
    return true;
}

static bool load_files(DiskImage **image, GVariant *state, GError **error)
{
    g_autoptr(GArray) files = g_array_new(false, true, sizeof(MediaFile));
    g_array_set_clear_func(files, (GDestroyNotify)media_file_clear);
    if (!fields_load(file_list_fields, &(FileList){files}, state, error))
        return false;
    if (has_files(*image, files))
        return true;
    g_clear_pointer(image, disk_image_free);
    *image = disk_image_open_files(files, error);
    return *image != NULL;
}

static bool load_track(DiskImage *image, unsigned cylinder, unsigned head, GVariant *value, GError **error)
{
    if (state_is_nothing(value))
        return true;
    if (!state_expect(value, STATE_BYTES, error))
        return false;
    if (g_variant_get_size(value) < HOME_ADDRESS_LENGTH || g_variant_get_size(value) > image->type->slot)
        return fail(error, "%zu bytes are not a %s track", g_variant_get_size(value), image->type->name);
    disk_image_set_change(image, cylinder, head, g_variant_get_data_as_bytes(value));
    image->unexported = image->mode == MEDIA_KEEP;
    return true;
}

static bool load_cylinder(DiskImage *image, GVariant *group, GError **error)
{
    g_autoptr(GVariant) number = state_member(group, "cylinder", G_VARIANT_TYPE_INT64, error);
    g_autoptr(GVariant) tracks = number ? state_member(group, "tracks", STATE_LIST, error) : NULL;
    if (!tracks)
        return false;
    uint64_t cylinder = g_variant_get_int64(number);
    if (cylinder >= image->cylinders || g_variant_n_children(tracks) != image->type->heads)
        return fail(error, "a changed cylinder does not fit %s", disk_image_file(image, 0)->file_path);
    if (!image->changes[cylinder].tracks)
        image->changes[cylinder].tracks = g_new0(GBytes *, image->type->heads);
    for (unsigned head = 0; head < image->type->heads; head++) {
        g_autoptr(GVariant) track = state_item(tracks, head);
        if (!load_track(image, cylinder, head, track, error))
            return fail_within(error, "cylinder %u head %u: ", (unsigned)cylinder, head);
    }
    return true;
}

bool disk_image_load(DiskImage **image, GVariant *state, GError **error)
{
    if (state_is_nothing(state)) {
        g_clear_pointer(image, disk_image_free);
        return true;
    }
    g_autoptr(GVariant) changes = state_member(state, "changes", STATE_LIST, error);
    if (!changes || !load_files(image, state, error))
        return false;
    for (unsigned cylinder = 0; cylinder < (*image)->cylinders; cylinder++)
        disk_image_drop_changes(*image, cylinder);
    (*image)->unexported = false;
    for (size_t i = 0; i < g_variant_n_children(changes); i++) {
        g_autoptr(GVariant) cylinder = state_item(changes, i);
        if (!load_cylinder(*image, cylinder, error))
            return false;
    }
    return true;
}
