/* For the tests that run model115-cli on files in the rig's folder. */
#pragma once

#include "base/files.h"
#include "support/peers.h"

#define CLI(rig, ...) rig_cli((rig), 0, WORDS(__VA_ARGS__))
#define CLI_REFUSAL(rig, ...) rig_cli((rig), 2, WORDS(__VA_ARGS__))

static inline void assert_same_files(const char *one, const char *other)
{
    g_autoptr(GBytes) first = file_read(one, MEBIBYTES(64), NULL);
    g_autoptr(GBytes) second = file_read(other, MEBIBYTES(64), NULL);
    if (!first || !second || !g_bytes_equal(first, second))
        fail_msg("%s and %s differ", one, other);
}
