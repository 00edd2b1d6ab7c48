#include "base/pages.h"

#include <glib.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

void *pages_new(size_t size)
{
    void *mapped = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (mapped == MAP_FAILED)
        g_error("no memory for %zu MB", size >> 20);
#ifdef MADV_NOHUGEPAGE
    madvise(mapped, size, MADV_NOHUGEPAGE);
#endif
    return mapped;
}

void pages_prepare(void *start, size_t size)
{
#ifdef MADV_POPULATE_WRITE
    size_t before = (uintptr_t)start % getpagesize();
    madvise((uint8_t *)start - before, size + before, MADV_POPULATE_WRITE);
#endif
}

void pages_free(void *pages, size_t size)
{
    munmap(pages, size);
}
