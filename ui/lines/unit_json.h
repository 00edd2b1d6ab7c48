/* Editing the JSON of a unit as someone wrote it, with its keys in either case and its numbers with or without quotes.
 */
#pragma once

#include <json-glib/json-glib.h>

/* NULL if it is absent. */
JsonNode *unit_json_member(JsonObject *object, const char *key);
/* A number or string as text, or else a copy of the fallback. */
char *unit_json_text(JsonObject *object, const char *key, const char *fallback);
/* Digits are stored as a number. Empty text removes the key. */
void unit_json_set_text(JsonObject *object, const char *key, const char *text);
char *unit_json_to_string(JsonObject *object);
/* From what unit_json_to_string gave. */
JsonObject *unit_json_from_string(const char *text);
