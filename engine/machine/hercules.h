/* Turns a Hercules 3.x or 4.x configuration into a machine file. Nothing that it names is changed, made or run. */
#pragma once

#include "base/error.h"

enum { HERCULES_MOST_MEGABYTES = 4, HERCULES_MOST_NESTING = 8, HERCULES_MOST_STATEMENTS = 20000 };

/* Whether decoded text looks like a configuration. */
bool hercules_recognise(const char *text);

typedef struct {
    const char *path;
    const char *folder; /* what the machine file's paths are to be relative to */
    char **environment; /* for symbols that the configuration does not define; may be NULL */
} HerculesSource;

/* Gives the machine file's text. Each statement or option that is not honoured adds "FILE:LINE: reason" to `notes`,
 * an array that owns its strings. */
char *hercules_convert(const HerculesSource *source, GPtrArray *notes, GError **error);
