/* For the tests that run model115-cli on files in the rig's folder. */
#pragma once

#include "base/files.h"
#include "support/rig.h"

#define CLI(rig, ...) rig_cli((rig), 0, WORDS(__VA_ARGS__))
#define CLI_REFUSAL(rig, ...) rig_cli((rig), 2, WORDS(__VA_ARGS__))

static inline void copy_shared(Rig *rig, const char *from, const char *name)
{
    g_autoptr(GBytes) bytes = file_read(rig_shared(rig, from), MEBIBYTES(16), NULL);
    rig_write(rig, name, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static inline void assert_same_files(const char *one, const char *other)
{
    g_autoptr(GBytes) first = file_read(one, MEBIBYTES(64), NULL);
    g_autoptr(GBytes) second = file_read(other, MEBIBYTES(64), NULL);
    if (!first || !second || !g_bytes_equal(first, second))
        fail_msg("%s and %s differ", one, other);
}
