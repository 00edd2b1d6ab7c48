/* Versioned JSON files that the product writes: a state tree under a "format" and a "version". */
#pragma once

#include "base/state.h"

typedef struct {
    const char *name; /* the value of "format" */
    int version;      /* the newest, which is the one written */
    const char *noun; /* for messages */
    size_t size_limit;
} DocumentFormat;

/* Refuses another format or a newer version. The group that it gives still holds "version", for migrations. */
GVariant *document_read(const DocumentFormat *format, const char *path, GError **error);
/* The same, for a file that has been parsed already. */
GVariant *document_from_json(const DocumentFormat *format, JsonNode *root, const char *path, GError **error);
/* Atomic and synced. */
bool document_write(const DocumentFormat *format, const char *path, GVariant *group, GError **error);
/* The same, for a document that is written again and again. */
bool document_pack(const DocumentFormat *format, const char *path, GVariant *group, Packer *packer, GError **error);
