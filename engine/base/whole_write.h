/* Writing in place so that killing the process cannot leave half a block. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* False, with errno set, if not all could be written. */
bool write_whole(int descriptor, uint64_t offset, const void *bytes, size_t length);
/* False if another has the file locked. It waits a second for that to end, since such a write keeps its process's lock
 * for a moment after a kill. A file system that has no locks is no reason to refuse the file. */
bool take_lock(int descriptor, bool exclusive);
