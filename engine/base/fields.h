/* Field tables: each part declares its state once. Sessions, the digest and rewind all work from the state tree that
 * a table gives (see state.h). Loading distrusts the tree, and refuses a value outside the declared range. */
#pragma once

#include "base/error.h"
#include "base/scheduler.h"

#include <stddef.h>

typedef enum {
    FIELD_KIND_BOOL,
    FIELD_KIND_NUMBER,
    FIELD_KIND_HEX,
    FIELD_KIND_ENUM,
    FIELD_KIND_BYTES,
    FIELD_KIND_BUFFER,
    FIELD_KIND_BLOB,
    FIELD_KIND_STRING,
    FIELD_KIND_LOG,
    FIELD_KIND_EVENT,
    FIELD_KIND_STRUCT,
    FIELD_KIND_LIST,
    FIELD_KIND_CUSTOM,
} FieldKind;

typedef struct Field {
    const char *name;
    FieldKind kind;
    size_t offset;
    size_t size;  /* of one element */
    size_t count; /* elements of a C array; 0 for a single value */
    int64_t minimum, maximum;
    const char *const *names;
    const struct Field *fields;
    GVariant *(*save)(const void *owner);
    bool (*load)(void *owner, GVariant *value, GError **error);
} Field;

#define FIELD_ONE(Type, member, what) \
    .name = #member, .kind = FIELD_KIND_##what, .offset = offsetof(Type, member), .size = sizeof(((Type *)0)->member)
#define FIELD_EACH(Type, member, what)                                            \
    .name = #member, .kind = FIELD_KIND_##what, .offset = offsetof(Type, member), \
    .size = sizeof(((Type *)0)->member[0]), .count = G_N_ELEMENTS(((Type *)0)->member)

/* clang-format off */
#define FIELD_BOOL(Type, member)               {FIELD_ONE(Type, member, BOOL)}
#define FIELD_BOOLS(Type, member)              {FIELD_EACH(Type, member, BOOL)}
/* An integer of any width. It is taken as signed when the range goes below zero. */
#define FIELD_NUMBER(Type, member, low, high)  {FIELD_ONE(Type, member, NUMBER), .minimum = (low), .maximum = (high)}
#define FIELD_NUMBERS(Type, member, low, high) {FIELD_EACH(Type, member, NUMBER), .minimum = (low), .maximum = (high)}
/* A MachineTime or a running count, with room left for arithmetic. */
#define FIELD_TIME(Type, member)               FIELD_NUMBER(Type, member, 0, INT64_MAX / 2)
/* An unsigned integer in which every bit pattern is valid, shown in hexadecimal. */
#define FIELD_HEX(Type, member)                {FIELD_ONE(Type, member, HEX)}
#define FIELD_HEXES(Type, member)              {FIELD_EACH(Type, member, HEX)}
/* An enum, stored by name. The names end with NULL. */
#define FIELD_ENUM(Type, member, list)         {FIELD_ONE(Type, member, ENUM), .names = (list)}
/* A C array of bytes. */
#define FIELD_BYTES(Type, member)              {FIELD_ONE(Type, member, BYTES)}
/* A GByteArray * that the owner has made. */
#define FIELD_BUFFER(Type, member, most)       {FIELD_ONE(Type, member, BUFFER), .maximum = (most)}
/* A GBytes * or NULL. Checkpoints share it, so bulk data that seldom changes belongs here. */
#define FIELD_BLOB(Type, member, most)         {FIELD_ONE(Type, member, BLOB), .maximum = (most)}
/* An owned char * in UTF-8, or NULL. */
#define FIELD_STRING(Type, member)             {FIELD_ONE(Type, member, STRING)}
/* A ByteLog. */
#define FIELD_LOG(Type, member)                {FIELD_ONE(Type, member, LOG)}
#define FIELD_EVENT(Type, member)              {FIELD_ONE(Type, member, EVENT)}
#define FIELD_STRUCT(Type, member, table)      {FIELD_ONE(Type, member, STRUCT), .fields = (table)}
#define FIELD_STRUCTS(Type, member, table)     {FIELD_EACH(Type, member, STRUCT), .fields = (table)}
/* A GArray * of structures that the owner has made, zero-filled and with a clear function if they own memory. */
#define FIELD_LIST(Type, member, table, most)  {FIELD_ONE(Type, member, LIST), .fields = (table), .maximum = (most)}
/* Anything else. Both functions get the structure that the table describes. */
#define FIELD_CUSTOM(label, saver, loader)     {.name = (label), .kind = FIELD_KIND_CUSTOM, .save = (saver), .load = (loader)}
#define FIELD_END                              {.name = NULL}
/* clang-format on */

/* Returns a floating reference. */
GVariant *fields_save(const Field *fields, const void *owner);
/* Overwrites an owner that is already built. After a failure it can only be freed, or loaded again. */
bool fields_load(const Field *fields, void *owner, GVariant *state, GError **error);
/* The same for an array whose length the configuration sets: for use in a FIELD_CUSTOM. */
GVariant *fields_save_each(const Field *fields, const void *owners, size_t size, size_t count);
bool fields_load_each(const Field *fields, void *owners, size_t size, size_t count, GVariant *list, GError **error);
