#include "base/pages.h"

#include <glib.h>
#include <stdint.h>
#include <sys/mman.h>

static size_t whole_pages(size_t size)
{
    return (size + LARGE_PAGE - 1) / LARGE_PAGE * LARGE_PAGE;
}

void *pages_new(size_t size)
{
    size = whole_pages(size);
    uint8_t *mapped =
        mmap(NULL, size + LARGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (mapped == MAP_FAILED)
        g_error("no memory for %zu MB", size >> 20);
    size_t before = -(uintptr_t)mapped % LARGE_PAGE;
    if (before)
        munmap(mapped, before);
    munmap(mapped + before + size, LARGE_PAGE - before);
#ifdef MADV_HUGEPAGE
    madvise(mapped + before, size, MADV_HUGEPAGE);
#endif
    return mapped + before;
}

void pages_free(void *pages, size_t size)
{
    munmap(pages, whole_pages(size));
}
