/* Text as people save it, and the words and numbers that they type. */
#pragma once

#include "base/error.h"

#include <stdint.h>

/* Gives UTF-8 with LF line ends. Takes UTF-8, UTF-16 (with or without a byte-order mark), Latin-1 or Windows-1252,
 * with LF, CRLF or CR, up to a closing Ctrl-Z. Refuses what holds a NUL, as not being text, and what is UTF-8 only in
 * part. */
char *text_decode(const void *bytes, size_t length, GError **error);
/* The same for telling what kind of file these are the first bytes of, so the encoding may be in doubt. */
char *text_glance(const void *bytes, size_t length);
/* Reads and decodes a file, which may be gzipped. Errors name it. */
char *text_read(const char *path, size_t limit, GError **error);

/* These ignore letter case, and their errors quote the text and say what was wanted. */
bool text_to_hex(const char *text, uint64_t maximum, uint64_t *value, GError **error);
bool text_to_number(const char *text, int64_t minimum, int64_t maximum, int64_t *value, GError **error);
/* The choices end with NULL. */
bool text_to_choice(const char *text, const char *const *choices, int *index, GError **error);
/* Pairs of hexadecimal digits. */
GBytes *text_to_bytes(const char *hex, GError **error);
char *text_from_bytes(const void *bytes, size_t length);
