#include "support/folders.h"

#include <ftw.h>
#include <stdio.h>

enum { MOST_DESCRIPTORS = 16 };

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    return remove(path);
}

bool remove_folder(const char *path)
{
    return nftw(path, remove_entry, MOST_DESCRIPTORS, FTW_DEPTH | FTW_PHYS) == 0;
}
