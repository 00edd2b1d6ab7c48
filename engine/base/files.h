/* Reading and replacing whole files. Every error starts with the path. */
#pragma once

#include "base/error.h"

#define MEBIBYTES(count) ((size_t)(count) << 20)

/* The file's contents, expanded if it is gzipped. Refuses more than `limit` bytes, before or after expansion. */
GBytes *file_read(const char *path, size_t limit, GError **error);
/* Atomic and synced: after a kill or on a full disk the file has its old contents or its new ones. */
bool file_replace(const char *path, const void *bytes, size_t length, GError **error);
/* The absolute form of a path as someone wrote it, relative to `folder` (NULL for the current one). Backslashes
 * count as separators unless a file has that very name, and accents match whether joined to their letters or not. */
char *file_resolve(const char *folder, const char *path);
/* The way from an absolute folder to an absolute path, with ".." where needed. */
char *file_relative(const char *folder, const char *path);
/* Sets "PATH: cause" from errno. Always false. */
bool file_fail(const char *path, GError **error);
