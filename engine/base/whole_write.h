/* Writing in place so that killing the process cannot leave half a block. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* False, with errno set, if not all could be written. */
bool write_whole(int descriptor, uint64_t offset, const void *bytes, size_t length);
