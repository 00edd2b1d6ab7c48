/* Reads one JSON object that a person wrote. Keys and keywords may be in either case, every error gives file and
 * line, and a key that nobody asked for is an error too.
 *
 * Getters return the fallback when the key is absent or wrong. The first fault is kept, and settings_finish reports
 * it, so a reader is a plain list of gets and one check. */
#pragma once

#include "base/error.h"

#include <json-glib/json-glib.h>
#include <stdint.h>

typedef struct Settings Settings;

/* Parses JSON, with a bound on its nesting. An error gives "NAME:LINE:COLUMN: cause". */
JsonNode *json_parse(const char *text, const char *name, GError **error);

/* `name` goes into errors; paths are relative to `folder`. */
Settings *settings_parse(const char *text, const char *name, const char *folder, GError **error);
/* Frees the settings of a whole document, and with them those of its inner objects. */
void settings_free(Settings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Settings, settings_free)
JsonObject *settings_json(Settings *settings);

bool settings_has(Settings *settings, const char *key);
/* A whole number counts as its digits, so "type": 2540 is as good as "type": "2540". */
const char *settings_string(Settings *settings, const char *key, const char *fallback);
bool settings_bool(Settings *settings, const char *key, bool fallback);
int64_t settings_number(Settings *settings, const char *key, int64_t minimum, int64_t maximum, int64_t fallback);
/* A number that may have a fraction. */
double settings_real(Settings *settings, const char *key, double minimum, double maximum, double fallback);
uint64_t settings_hex(Settings *settings, const char *key, uint64_t maximum, uint64_t fallback);
/* The index among the choices, which end with NULL. */
int settings_choice(Settings *settings, const char *key, const char *const *choices, int fallback);
/* An absolute path, or NULL. */
const char *settings_path(Settings *settings, const char *key);
/* An inner object; an empty one if the key is absent. */
Settings *settings_object(Settings *settings, const char *key);
/* A list of inner objects, as Settings; an empty one if the key is absent. */
GPtrArray *settings_list(Settings *settings, const char *key);

/* Records a fault of the reader's own finding, at the key, or at the object if that is NULL or absent. */
void settings_refuse(Settings *settings, const char *key, const char *format, ...) G_GNUC_PRINTF(3, 4);
bool settings_failed(Settings *settings);
/* Reports the document's first fault, or else the first unknown key in any object of it that has been opened. */
bool settings_finish(Settings *settings, GError **error);
