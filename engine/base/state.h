/* The state tree: what field tables save to and load from. It is a GVariant made only of groups, lists, bytes, int64s,
 * strings and booleans. It never changes and it shares its bulk data, so one tree serves as a checkpoint, as the
 * source of the digest and as the body of a session. */
#pragma once

#include "base/error.h"
#include "base/packing.h"

#include <json-glib/json-glib.h>

#define STATE_GROUP G_VARIANT_TYPE_VARDICT
#define STATE_LIST ((const GVariantType *)"av")
#define STATE_BYTES G_VARIANT_TYPE_BYTESTRING

/* The digest passes over members with these names: where a file lies, and the diskette's running totals. */
#define STATE_PATH "file_path"
#define STATE_SERVICE "service"

/* These three return floating references. */
GVariant *state_copy_bytes(const void *bytes, size_t length);
GVariant *state_share_bytes(GBytes *bytes);
/* Stands for NULL, an empty unit, or an event that is not pending. */
GVariant *state_nothing(void);
bool state_is_nothing(GVariant *value);

void state_add(GVariantBuilder *group, const char *name, GVariant *value);
void state_append(GVariantBuilder *list, GVariant *value);
bool state_expect(GVariant *value, const GVariantType *type, GError **error);
/* A group's member, which must be there, and be of the type unless that is NULL. g_variant_lookup would flatten the
 * whole tree, bulk data and all. */
GVariant *state_member(GVariant *group, const char *name, const GVariantType *type, GError **error);
GVariant *state_item(GVariant *list, size_t index);
/* A copy of the group with one member replaced, added at the end, or (for NULL) left out. A full reference. */
GVariant *state_with_member(GVariant *group, const char *name, GVariant *value);

/* SHA-256, in hexadecimal. */
char *state_digest(GVariant *state);
/* Bytes become {"hex": ...} when short and {"length": ..., "zlib": BASE64} when long. */
JsonNode *state_to_json(GVariant *state);
JsonNode *state_pack_to_json(Packer *packer, GVariant *state);
/* Returns a full reference. */
GVariant *state_from_json(JsonNode *node, GError **error);
