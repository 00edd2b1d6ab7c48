/* Memory straight from the host, zeroed, which costs nothing until it is touched. */
#pragma once

#include <stddef.h>

enum { LARGE_PAGE = 2 << 20 };

/* It begins at a large page's edge, and has large pages where the host gives them: what is reached at random then
 * costs fewer faults and fewer misses in the host's own address translation. */
void *pages_new(size_t size);
/* Without large pages, for a table of which little is used. */
void *pages_new_sparse(size_t size);
void pages_free(void *pages, size_t size);
