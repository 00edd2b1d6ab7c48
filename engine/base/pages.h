/* Memory straight from the host, zeroed, which costs nothing until it is touched. */
#pragma once

#include <stddef.h>

/* It has no large pages: where a virtual host has handed its free memory back, each costs milliseconds to get. */
void *pages_new(size_t size);
/* For a stretch that will soon be written: an errand has the host provide it, which saves a fault for each page. */
void pages_prepare(void *start, size_t size);
void pages_free(void *pages, size_t size);
