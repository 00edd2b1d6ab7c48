#include "base/pages.h"

#include <glib.h>
#include <stdint.h>
#include <sys/mman.h>

static size_t whole_pages(size_t size)
{
    return (size + LARGE_PAGE - 1) / LARGE_PAGE * LARGE_PAGE;
}

static uint8_t *map(size_t size)
{
    void *mapped = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (mapped == MAP_FAILED)
        g_error("no memory for %zu MB", size >> 20);
    return mapped;
}

void *pages_new_sparse(size_t size)
{
    uint8_t *mapped = map(whole_pages(size));
#ifdef MADV_NOHUGEPAGE
    madvise(mapped, whole_pages(size), MADV_NOHUGEPAGE);
#endif
    return mapped;
}

void *pages_new(size_t size)
{
    size = whole_pages(size);
    uint8_t *mapped = map(size + LARGE_PAGE);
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
