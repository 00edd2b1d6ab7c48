#include "base/pages.h"

#include "base/errands.h"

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

typedef struct {
    uint8_t *start;
    size_t size;
} Stretch;

static void provide(void *data)
{
    g_autofree Stretch *stretch = data;
#ifdef MADV_POPULATE_WRITE
    size_t before = (uintptr_t)stretch->start % getpagesize();
    madvise(stretch->start - before, stretch->size + before, MADV_POPULATE_WRITE);
#endif
}

void pages_prepare(void *start, size_t size)
{
    errand_send(provide, g_memdup2(&(Stretch){start, size}, sizeof(Stretch)));
}

void pages_free(void *pages, size_t size)
{
    errands_finish();
    munmap(pages, size);
}
