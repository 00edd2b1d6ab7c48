#include "media/diskette.h"

#include "base/document.h"
#include "base/files.h"

static const DocumentFormat format = {"model115-diskette", 1, "diskette", MEBIBYTES(16)};
static const char *const area_names[] = {"settings", STATE_SERVICE};

static GVariant *save_records(const void *owner)
{
    const Diskette *diskette = owner;
    GVariantBuilder group = G_VARIANT_BUILDER_INIT(STATE_GROUP);
    for (size_t area = 0; area < G_N_ELEMENTS(area_names); area++)
        state_add(&group, area_names[area], diskette->areas[area]);
    return g_variant_builder_end(&group);
}

static bool load_records(void *owner, GVariant *state, GError **error)
{
    Diskette *diskette = owner;
    for (size_t area = 0; area < G_N_ELEMENTS(area_names); area++) {
        GVariant *records = state_member(state, area_names[area], STATE_GROUP, error);
        if (!records)
            return false;
        g_variant_unref(diskette->areas[area]);
        diskette->areas[area] = records;
    }
    diskette->changes++;
    return true;
}

const Field diskette_fields[] = {
    FIELD_STRUCT(Diskette, file, media_file_fields),
    FIELD_CUSTOM("records", save_records, load_records),
    FIELD_END,
};

void diskette_init(Diskette *diskette)
{
    *diskette = (Diskette){.file.mode = MEDIA_WRITE};
    for (size_t area = 0; area < G_N_ELEMENTS(area_names); area++)
        diskette->areas[area] = g_variant_ref_sink(g_variant_new("a{sv}", NULL));
}

void diskette_clear(Diskette *diskette)
{
    media_file_clear(&diskette->file);
    for (size_t area = 0; area < G_N_ELEMENTS(area_names); area++)
        g_clear_pointer(&diskette->areas[area], g_variant_unref);
}

bool diskette_open(Diskette *diskette, const char *path, GError **error)
{
    media_file_set(&diskette->file, path, MEDIA_WRITE);
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return true;
    g_autoptr(GVariant) state = document_read(&format, path, error);
    return state && (load_records(diskette, state, error) || fail_within(error, "%s: ", path));
}

bool diskette_flush(Diskette *diskette, GError **error)
{
    if (!diskette->unsaved || !diskette->file.file_path)
        return true;
    g_autoptr(GVariant) state = g_variant_ref_sink(save_records(diskette));
    diskette->unsaved = !document_write(&format, diskette->file.file_path, state, error);
    return !diskette->unsaved;
}

bool diskette_has(const Diskette *diskette, DisketteArea area, const char *name)
{
    g_autoptr(GVariant) state = g_variant_lookup_value(diskette->areas[area], name, NULL);
    return state != NULL;
}

bool diskette_read(const Diskette *diskette, DisketteArea area, const char *name, const Field *fields, void *record,
                   GError **error)
{
    g_autoptr(GVariant) state = g_variant_lookup_value(diskette->areas[area], name, NULL);
    return !state || fields_load(fields, record, state, error) ||
           fail_within(error, "%s: %s: ", diskette->file.file_path ? diskette->file.file_path : "diskette", name);
}

static void replace(Diskette *diskette, DisketteArea area, const char *name, GVariant *record)
{
    GVariant *records = state_with_member(diskette->areas[area], name, record);
    g_variant_unref(diskette->areas[area]);
    diskette->areas[area] = records;
    diskette->unsaved = true;
    diskette->changes++;
}

void diskette_write(Diskette *diskette, DisketteArea area, const char *name, const Field *fields, const void *record)
{
    replace(diskette, area, name, fields_save(fields, record));
}

void diskette_erase(Diskette *diskette, DisketteArea area, const char *name)
{
    replace(diskette, area, name, NULL);
}
