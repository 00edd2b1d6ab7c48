/* libFuzzer's way in. FUZZ_TARGET names the target, and its seeds are written to the folder FUZZ_CORPUS. */
#include "fuzz/fuzz.h"

int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static const Target *target;
static Fuzz *fuzz;

static void finish(void)
{
    fuzz_free(fuzz);
}

static void write_seeds(const char *corpus)
{
    for (unsigned i = 0; i < fuzz->seeds->len; i++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *path = g_strdup_printf("%s/seed-%u", corpus, i);
        size_t length = 0;
        const char *bytes = g_bytes_get_data(fuzz->seeds->pdata[i], &length);
        require(g_file_set_contents_full(path, bytes, (gssize)length, G_FILE_SET_CONTENTS_NONE, 0666, &error), &error);
    }
}

int LLVMFuzzerInitialize(int *count, char ***arguments)
{
    const char *name = g_getenv("FUZZ_TARGET");
    for (target = targets; target->name && g_strcmp0(target->name, name) != 0; target++)
        if (!name)
            g_print("%s\n", target->name);
    if (name && !target->name)
        g_printerr("\"%s\" is not a target; without FUZZ_TARGET they are listed\n", name);
    if (!target->name)
        exit(name ? 2 : 0);
    fuzz = fuzz_new(target);
    atexit(finish);
    const char *corpus = g_getenv("FUZZ_CORPUS");
    if (corpus)
        write_seeds(corpus);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    target->run(fuzz, bytes, length);
    return 0;
}
