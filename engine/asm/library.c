/* Where macros and COPY members are found: the user's folders first, then the sources that are built in. */
#include "asm/sources.h"
#include "asm/statement_private.h"
#include "base/files.h"
#include "base/text.h"

#define SOURCE_PREFIX "/model115/sources/"
#define LARGEST_SOURCE MEBIBYTES(16)

static const char *const macro_endings[] = {".mac", ".macro", NULL};
static const char *const copy_endings[] = {".cpy", ".copy", ".mac", ".asm", "", NULL};

const char *built_in_source(const char *path)
{
    g_autofree char *full = g_strconcat(SOURCE_PREFIX, path, NULL);
    g_autoptr(GBytes) bytes = g_resource_lookup_data(sources_get_resource(), full, 0, NULL);
    /* An uncompressed resource lies in the program's own data, with a NUL after it. */
    return bytes ? g_bytes_get_data(bytes, NULL) : NULL;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

GStrv built_in_sources(const char *folder)
{
    g_autofree char *full = g_strconcat(SOURCE_PREFIX, folder, NULL);
    GStrv names = g_resource_enumerate_children(sources_get_resource(), full, 0, NULL);
    if (!names)
        return g_new0(char *, 1);
    qsort(names, g_strv_length(names), sizeof *names, compare_names);
    return names;
}

char *source_read(const char *path, GError **error)
{
    return text_read(path, LARGEST_SOURCE, error);
}

static char *find_in_folder(const char *folder, const char *name, const char *const *endings)
{
    for (; *endings; endings++) {
        g_autofree char *given = g_strconcat(name, *endings, NULL);
        g_autofree char *lower = g_ascii_strdown(given, -1);
        g_autofree char *upper = g_ascii_strup(given, -1);
        g_autofree char *mixed = g_strdup_printf("%.*s%s", (int)strlen(name), upper, *endings);
        const char *spellings[] = {given, lower, upper, mixed};
        for (unsigned i = 0; i < G_N_ELEMENTS(spellings); i++) {
            g_autofree char *path = g_build_filename(folder, spellings[i], NULL);
            if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
                return g_steal_pointer(&path);
        }
    }
    return NULL;
}

static char *find_built_in(const char *folder, const char *name, const char *const *endings)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    for (; *endings; endings++) {
        g_autofree char *path = g_strconcat(folder, "/", lower, *endings, NULL);
        if (built_in_source(path))
            return g_steal_pointer(&path);
    }
    return NULL;
}

char *library_read(const Reader *reader, const char *name, MemberKind kind, char **file, GError **error)
{
    size_t length = symbol_span(name);
    if (length == 0 || length > LONGEST_SYMBOL || name[length])
        return NULL;
    const char *const *endings = kind == MEMBER_MACRO ? macro_endings : copy_endings;
    for (unsigned i = 0; i < reader->folders->len; i++) {
        if ((*file = find_in_folder(reader->folders->pdata[i], name, endings)))
            return source_read(*file, error);
    }
    g_autofree char *beside = built_in_source(reader->source) ? g_path_get_dirname(reader->source) : NULL;
    *file = beside ? find_built_in(beside, name, endings) : NULL;
    if (!*file)
        *file = find_built_in("macros", name, endings);
    if (!*file)
        *file = find_built_in("btam", name, endings);
    return *file ? g_strdup(built_in_source(*file)) : NULL;
}
