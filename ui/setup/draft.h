/* A machine file that is being edited. A draft is its JSON, with every key in lower case. */
#pragma once

#include "machine/machine.h"

/* A copy of a machine's configuration. */
JsonObject *draft_from_json(JsonObject *configuration);
/* NULL unless the text is a JSON object. */
JsonObject *draft_from_text(const char *text);
/* A string, or a number's digits, or else a copy of the fallback. */
char *draft_word(JsonObject *object, const char *key, const char *fallback);
/* "KEY": VALUE for each member but those named, with commas between, on one line. */
char *draft_members(JsonObject *object, const char *const *but);
/* Adds "KEY": "VALUE" to the members of an object, with a comma if one is needed. */
void draft_append(GString *members, const char *key, const char *value);
/* Its devices, as JsonObject *. */
GPtrArray *draft_devices(JsonObject *draft);

/* What is wrong with a machine file, or NULL; and on which line, or 0. It opens no file, but sees that they exist. */
char *draft_fault(const char *text, const char *folder, int *line);
/* Changes the relative paths, so that from the new folder they name the same files. */
void draft_move(JsonObject *draft, const char *from, const char *to);
/* The attach and detach inputs that lead from one to the other, as GStrv; NULL if they differ in more than devices. */
GPtrArray *draft_changes(JsonObject *running, JsonObject *draft);
/* The first free address among those that are usual for such a unit. `taken` holds addresses as unsigned. */
unsigned draft_free_address(const DeviceClass *class, const GArray *taken);
