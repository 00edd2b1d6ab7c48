/* Finds the files that a configuration names. Hercules takes them from the folder that it was started in, which the
 * configuration does not record; and one written on Windows may have drive letters, and any letter case. */
#include "base/files.h"
#include "machine/hercules_private.h"
#include "media/disk_image.h"

void import_find_bases(Import *import)
{
    g_autofree char *path = file_resolve(NULL, import->source->path);
    char *folder = g_path_get_dirname(path);
    g_ptr_array_add(import->bases, folder);
    g_ptr_array_add(import->bases, g_path_get_dirname(folder));
    g_ptr_array_add(import->bases, g_get_current_dir());
}

/* What two names have in common if Windows or macOS takes them for the same. */
static char *folded(const char *name)
{
    g_autofree char *composed = g_utf8_validate(name, -1, NULL) ? g_utf8_normalize(name, -1, G_NORMALIZE_NFC) : NULL;
    return composed ? g_utf8_casefold(composed, -1) : g_ascii_strdown(name, -1);
}

/* The folder's entry of that name in any letter case, or else the name as it is. */
static char *entry_in(const char *folder, const char *name)
{
    g_autofree char *exact = g_build_filename(folder, name, NULL);
    g_autofree char *wanted = folded(name);
    g_autoptr(GDir) entries = g_file_test(exact, G_FILE_TEST_EXISTS) ? NULL : g_dir_open(folder, 0, NULL);
    for (const char *entry; entries && (entry = g_dir_read_name(entries));) {
        g_autofree char *found = folded(entry);
        if (g_str_equal(found, wanted))
            return g_build_filename(folder, entry, NULL);
    }
    return g_steal_pointer(&exact);
}

static char *follow(const char *base, char **parts)
{
    g_autofree char *path = g_strdup(base);
    for (; *parts; parts++) {
        g_autofree char *folder = path;
        path = entry_in(folder, *parts);
    }
    return g_canonicalize_filename(path, NULL);
}

static bool has_drive_letter(const char *name)
{
    return g_ascii_isalpha(name[0]) && name[1] == ':';
}

static bool is_absolute(const char *name)
{
    return has_drive_letter(name) || name[0] == '/' || name[0] == '\\';
}

static char *existing(char *path)
{
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        g_clear_pointer(&path, g_free);
    return path;
}

/* An absolute path from another computer stands for the longest end of it that is in the folder. */
static char *find_from(const char *base, const char *name)
{
    g_auto(GStrv) parts = g_strsplit_set(name, "/\\", -1);
    char *found = existing(is_absolute(name) ? g_strdup(name) : follow(base, parts));
    for (char **rest = parts + 1; !found && is_absolute(name) && *rest && **rest; rest++)
        found = existing(follow(base, rest));
    return found;
}

char *import_locate(const Import *import, const char *name)
{
    for (unsigned i = 0; i < import->bases->len; i++) {
        char *found = find_from(import->bases->pdata[i], name);
        if (found)
            return found;
    }
    /* A file that is yet to be made, or the pattern for shadow files, goes by its folder. */
    const char *base = import->bases->pdata[0];
    g_autofree char *turned = g_strdelimit(g_strdup(name), "\\", '/');
    g_autofree char *folder_name = g_path_get_dirname(turned);
    g_autofree char *last_part = g_path_get_basename(turned);
    g_autofree char *folder = find_from(base, folder_name);
    if (folder || has_drive_letter(name))
        return g_build_filename(folder ? folder : base, last_part, NULL);
    return file_resolve(base, name);
}

/* The first file's own name serves as the pattern, if that was written in another letter case. */
char *import_locate_shadows(const Import *import, const char *pattern)
{
    g_autofree char *located = import_locate(import, pattern);
    g_autofree char *first = disk_image_first_shadow(located);
    g_autofree char *folder = g_path_get_dirname(first);
    g_autofree char *name = g_path_get_basename(first);
    char *found = g_file_test(first, G_FILE_TEST_EXISTS) ? NULL : existing(entry_in(folder, name));
    return found ? found : g_steal_pointer(&located);
}

static unsigned files_under(const Import *import, const char *base)
{
    unsigned count = 0;
    for (unsigned i = 0; i < import->statements->len; i++) {
        const Statement *statement = import->statements->pdata[i];
        unsigned channel_set = 0;
        g_autoptr(GArray) addresses =
            g_strv_length(statement->words) >= 3 ? hercules_addresses(statement->words[0], &channel_set) : NULL;
        g_auto(GStrv) words = addresses ? hercules_words_at(statement, g_array_index(addresses, unsigned, 0)) : NULL;
        g_autofree char *found = words && *words[2] ? find_from(base, words[2]) : NULL;
        count += found != NULL;
    }
    return count;
}

void import_choose_base(Import *import)
{
    unsigned best = 0, most = 0;
    for (unsigned i = 0; i < import->bases->len; i++) {
        unsigned count = files_under(import, import->bases->pdata[i]);
        best = count > most ? i : best;
        most = MAX(most, count);
    }
    /* Only that folder counts from now on, so that no output goes to a file of the same name in another. */
    char *base = g_ptr_array_steal_index(import->bases, best);
    g_ptr_array_set_size(import->bases, 0);
    g_ptr_array_add(import->bases, base);
}
