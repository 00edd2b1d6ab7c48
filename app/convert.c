/* model115-cli convert: a Hercules configuration to a machine file. */
#include "base/files.h"
#include "base/text.h"
#include "machine/hercules.h"
#include "subcommands.h"

#include <stdio.h>

static bool check_request(char **files, bool force, GError **error)
{
    if (!files || g_strv_length(files) > 2)
        return fail(error, "usage: model115-cli convert CONFIGURATION [MACHINE-FILE]");
    if (files[1] && !force && g_file_test(files[1], G_FILE_TEST_EXISTS))
        return fail(error, "%s: it exists already; give --force to replace it", files[1]);
    g_autofree char *text = text_read(files[0], MEBIBYTES(HERCULES_MOST_MEGABYTES), error);
    return text && (hercules_recognise(text) || fail(error, "%s: it is not a Hercules configuration", files[0]));
}

static bool convert(const char *from, const char *to, GError **error)
{
    g_autofree char *target = file_resolve(NULL, to ? to : "-");
    g_autofree char *folder = g_path_get_dirname(target);
    g_auto(GStrv) environment = g_get_environ();
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *text = hercules_convert(&(HerculesSource){from, folder, environment}, notes, error);
    if (!text)
        return false;
    for (unsigned i = 0; i < notes->len; i++)
        fprintf(stderr, "%s\n", (const char *)notes->pdata[i]);
    if (to)
        return file_replace(to, text, strlen(text), error);
    return (fputs(text, stdout) >= 0 && fflush(stdout) == 0) || file_fail("standard output", error);
}

int convert_main(int argc, char **argv)
{
    g_auto(GStrv) files = NULL;
    gboolean force = false;
    const GOptionEntry entries[] = {
        {"force", 'f', 0, G_OPTION_ARG_NONE, &force, "Replace the machine file if it exists", NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &files, NULL, "CONFIGURATION [MACHINE-FILE]"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_summary(context, "Converts a Hercules configuration to a machine file, or prints that.\n"
                                          "Each statement that is not honoured is listed on standard error.");
    g_option_context_add_main_entries(context, entries, NULL);
    g_autoptr(GError) error = NULL;
    bool done = g_option_context_parse(context, &argc, &argv, &error) && check_request(files, force, &error) &&
                convert(files[0], files[1], &error);
    return done ? EXIT_DONE : report(error, EXIT_BAD_INPUT);
}
