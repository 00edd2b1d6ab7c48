#include "fuzz/fuzz.h"

#include "support/folders.h"

#include <glib/gstdio.h>

/* clang-format off */
const Target targets[] = {
    {"tape",         seed_tape,         run_tape,         200},
    {"disk",         seed_disk,         run_disk,         60},
    {"deck",         seed_deck,         run_deck,         200},
    {"machine-file", seed_machine_file, run_machine_file, 30},
    {"hercules",     seed_hercules,     run_hercules,     30},
    {"assembler",    seed_assembler,    run_assembler,    30},
    {"script",       seed_script,       run_script,       15},
    {"session",      seed_session,      run_session,      10},
    {"state",        seed_state,        run_state,        8},
    {"display",      seed_display,      run_display,      15},
    {"line",         seed_line,         run_line,         15},
    {"guest",        seed_guest,        run_guest,        20},
    {NULL},
};
/* clang-format on */

void require(bool condition, GError *const *error)
{
    if (!condition)
        g_error("%s", error && *error ? (*error)->message : "a target's check failed");
}

bool answered(bool accepted, GError *const *error)
{
    require(accepted == !*error, error);
    return accepted;
}

Fuzz *fuzz_new(const Target *target)
{
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    g_autoptr(GError) error = NULL;
    Fuzz *fuzz = g_new0(Fuzz, 1);
    fuzz->folder = g_dir_make_tmp("model115-fuzz-XXXXXX", &error);
    require(fuzz->folder && code_page_init(&fuzz->page, "037", &error), &error);
    fuzz->seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    fuzz->places = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    target->seed(fuzz);
    return fuzz;
}

void fuzz_free(Fuzz *fuzz)
{
    remove_folder(fuzz->folder);
    g_clear_pointer(&fuzz->state, g_variant_unref);
    g_ptr_array_unref(fuzz->places);
    g_ptr_array_unref(fuzz->seeds);
    g_free(fuzz->folder);
    g_free(fuzz);
}

char *fuzz_path(const Fuzz *fuzz, const char *name)
{
    return g_build_filename(fuzz->folder, name, NULL);
}

char *fuzz_write(const Fuzz *fuzz, const char *name, const void *bytes, size_t length)
{
    g_autoptr(GError) error = NULL;
    char *path = fuzz_path(fuzz, name);
    remove(path);
    require(g_file_set_contents_full(path, length ? bytes : "", (gssize)length, G_FILE_SET_CONTENTS_NONE, 0600, &error),
            &error);
    return path;
}

char *fuzz_enter(Fuzz *fuzz)
{
    g_autofree char *folder = fuzz_path(fuzz, "work");
    char *before = g_get_current_dir();
    make_media(fuzz);
    require(g_mkdir(folder, 0700) == 0 && g_chdir(folder) == 0, NULL);
    for (const char *const *name = WORDS("deck.txt", "tape.aws", "2311.cckd"); *name; name++) {
        g_autofree char *original = fuzz_path(fuzz, *name);
        g_autofree char *copy = g_build_filename("work", *name, NULL);
        g_autoptr(GBytes) bytes = contents_of(original);
        g_free(fuzz_write(fuzz, copy, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)));
    }
    return before;
}

void fuzz_leave(const Fuzz *fuzz, const char *before)
{
    g_autofree char *folder = fuzz_path(fuzz, "work");
    require(g_chdir(before) == 0 && remove_folder(folder), NULL);
}

GBytes *contents_of(const char *path)
{
    g_autoptr(GError) error = NULL;
    char *contents = NULL;
    size_t length = 0;
    require(g_file_get_contents(path, &contents, &length, &error), &error);
    return g_bytes_new_take(contents, length);
}

void seed_bytes(Fuzz *fuzz, const void *bytes, size_t length)
{
    g_ptr_array_add(fuzz->seeds, g_bytes_new(bytes, length));
}

void seed_text(Fuzz *fuzz, const char *text)
{
    seed_bytes(fuzz, text, strlen(text));
}

void seed_file(Fuzz *fuzz, const char *path)
{
    g_ptr_array_add(fuzz->seeds, contents_of(path));
}
