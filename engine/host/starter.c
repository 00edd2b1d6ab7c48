#include "host/starter.h"

#include "asm/assembler.h"
#include "base/files.h"
#include "host/workstation_private.h"
#include "starter_files.h"

#define MACHINE_FILE "starter.json"
#define DISK_FILE "starter.cckd"
#define DISK_ADDRESS "160"
/* The checksum of each file as it was last supplied, by which the user's changes are told from an older release. */
#define RECORD_FILE ".supplied"
#define RECORD_GROUP "sha256"
#define LARGEST_SUPPLIED MEBIBYTES(4)

typedef struct {
    char *path;
    GKeyFile *record;
    bool record_changed;
} Folder;

/* The file's contents, if it is as an earlier release supplied it. */
static GBytes *read_outdated(const char *path, const char *supplied, const char *newest)
{
    g_autoptr(GBytes) present =
        supplied && !g_str_equal(supplied, newest) ? file_read(path, LARGEST_SUPPLIED, NULL) : NULL;
    g_autofree char *checksum = present ? g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, present) : NULL;
    return checksum && g_str_equal(checksum, supplied) ? g_steal_pointer(&present) : NULL;
}

static bool supply(Folder *folder, const char *name, const void *bytes, size_t length, GError **error)
{
    g_autofree char *path = g_build_filename(folder->path, name, NULL);
    g_autofree char *newest = g_compute_checksum_for_data(G_CHECKSUM_SHA256, bytes, length);
    g_autofree char *supplied = g_key_file_get_string(folder->record, RECORD_GROUP, name, NULL);
    g_autoptr(GBytes) outdated = read_outdated(path, supplied, newest);
    if (!outdated && g_file_test(path, G_FILE_TEST_EXISTS))
        return true;
    if (outdated && !file_table_keep_earlier(path, outdated, error))
        return false;
    g_autofree char *parent = g_path_get_dirname(path);
    if (g_mkdir_with_parents(parent, 0777) != 0)
        return file_fail(parent, error);
    if (!file_replace(path, bytes, length, error))
        return false;
    g_key_file_set_string(folder->record, RECORD_GROUP, name, newest);
    folder->record_changed = true;
    return true;
}

static bool supply_resource(Folder *folder, const char *name, GError **error)
{
    g_autofree char *path = g_strconcat("/model115/starter/", name, NULL);
    g_autoptr(GBytes) bytes = g_resource_lookup_data(starter_files_get_resource(), path, 0, error);
    return bytes && supply(folder, name, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

static bool supply_all(Folder *folder, GError **error)
{
    g_auto(GStrv) samples = built_in_sources("samples");
    for (char **sample = samples; *sample; sample++) {
        g_autofree char *name = g_strconcat("samples/", *sample, NULL);
        if (!supply(folder, name, built_in_source(name), strlen(built_in_source(name)), error))
            return false;
    }
    return supply(folder, "scratch.aws", "", 0, error) && supply_resource(folder, DISK_FILE, error) &&
           supply_resource(folder, MACHINE_FILE, error);
}

char *starter_machine_file(GError **error)
{
    g_autofree char *path = g_build_filename(g_get_user_data_dir(), "model115", "starter", NULL);
    g_autofree char *record_path = g_build_filename(path, RECORD_FILE, NULL);
    g_autoptr(GKeyFile) record = g_key_file_new();
    /* Without a record, whatever is there counts as the user's. */
    g_key_file_load_from_file(record, record_path, G_KEY_FILE_NONE, NULL);
    Folder folder = {path, record};
    bool supplied = supply_all(&folder, error);
    g_autofree char *text = g_key_file_to_data(record, NULL, NULL);
    if (folder.record_changed)
        supplied &= file_replace(record_path, text, strlen(text), supplied ? error : NULL);
    return supplied ? g_build_filename(path, MACHINE_FILE, NULL) : NULL;
}

Workstation *starter_open(GError **error)
{
    g_autofree char *path = starter_machine_file(error);
    g_autoptr(Workstation) workstation = path ? workstation_open(path, error) : NULL;
    /* If the user has moved the disk, the machine opens as any other does. */
    if (workstation && machine_find_device(workstation_machine(workstation), DISK_ADDRESS, NULL) &&
        !workstation_input(workstation, WORDS("load", DISK_ADDRESS), error))
        return NULL;
    return g_steal_pointer(&workstation);
}
