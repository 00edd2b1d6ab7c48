/* Copies of bulk data that are made by the thousand, such as tracks. */
#pragma once

#include <glib.h>

/* As g_bytes_new. The heap grows by a page, and a fault, at a time; these are cut from slabs, which are kept for later
 * copies. Any thread may make or drop one. */
GBytes *bulk_copy(const void *bytes, size_t length);
