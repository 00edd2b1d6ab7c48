#include "base/state.h"

#include "base/text.h"

#include <inttypes.h>

enum {
    LONGEST_HEX = 64,
    LARGEST_BYTES = 1 << 30,
    DEFLATE_BEST_RATIO = 1032,
};

GVariant *state_copy_bytes(const void *bytes, size_t length)
{
    g_autoptr(GBytes) copy = g_bytes_new(bytes, length);
    return state_share_bytes(copy);
}

GVariant *state_share_bytes(GBytes *bytes)
{
    return g_variant_new_from_bytes(STATE_BYTES, bytes, true);
}

GVariant *state_nothing(void)
{
    return g_variant_new_boolean(false);
}

bool state_is_nothing(GVariant *value)
{
    return g_variant_is_of_type(value, G_VARIANT_TYPE_BOOLEAN) && !g_variant_get_boolean(value);
}

void state_add(GVariantBuilder *group, const char *name, GVariant *value)
{
    g_variant_builder_add_value(group,
                                g_variant_new_dict_entry(g_variant_new_string(name), g_variant_new_variant(value)));
}

void state_append(GVariantBuilder *list, GVariant *value)
{
    g_variant_builder_add_value(list, g_variant_new_variant(value));
}

static const char *describe(const GVariantType *type)
{
    static const char *const names[][2] = {
        {"a{sv}", "an object"}, {"av", "a list"}, {"ay", "bytes"}, {"x", "a whole number"}, {"s", "text"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        if (g_variant_type_equal(type, names[i][0]))
            return names[i][1];
    return "true or false";
}

bool state_expect(GVariant *value, const GVariantType *type, GError **error)
{
    return g_variant_is_of_type(value, type) ||
           fail(error, "is %s instead of %s", describe(g_variant_get_type(value)), describe(type));
}

GVariant *state_member(GVariant *group, const char *name, const GVariantType *type, GError **error)
{
    if (!state_expect(group, STATE_GROUP, error))
        return NULL;
    g_autoptr(GVariant) value = g_variant_lookup_value(group, name, NULL);
    if (!value)
        return fail_null(error, "\"%s\" is missing", name);
    if (type && !state_expect(value, type, error)) {
        g_prefix_error(error, "%s: ", name);
        return NULL;
    }
    return g_steal_pointer(&value);
}

GVariant *state_item(GVariant *list, size_t index)
{
    g_autoptr(GVariant) box = g_variant_get_child_value(list, index);
    return g_variant_get_variant(box);
}

GVariant *state_with_member(GVariant *group, const char *name, GVariant *value)
{
    GVariantBuilder copy = G_VARIANT_BUILDER_INIT(STATE_GROUP);
    for (size_t i = 0; i < g_variant_n_children(group); i++) {
        g_autoptr(GVariant) entry = g_variant_get_child_value(group, i);
        g_autoptr(GVariant) key = g_variant_get_child_value(entry, 0);
        if (!g_str_equal(g_variant_get_string(key, NULL), name))
            g_variant_builder_add_value(&copy, entry);
        else if (value)
            state_add(&copy, name, g_steal_pointer(&value));
    }
    if (value)
        state_add(&copy, name, value);
    return g_variant_ref_sink(g_variant_builder_end(&copy));
}

static void digest_value(GChecksum *sum, GVariant *value)
{
    bool group = g_variant_is_of_type(value, STATE_GROUP);
    bool list = g_variant_is_of_type(value, STATE_LIST);
    bool number = g_variant_is_of_type(value, G_VARIANT_TYPE_INT64);
    int64_t figure = group || list ? (int64_t)g_variant_n_children(value)
                     : number      ? g_variant_get_int64(value)
                                   : (int64_t)g_variant_get_size(value);
    char heading[32];
    g_checksum_update(sum, (guchar *)heading,
                      g_snprintf(heading, sizeof heading, "%s%" PRId64 ":", g_variant_get_type_string(value), figure));
    if (!group && !list) {
        if (!number && figure)
            g_checksum_update(sum, g_variant_get_data(value), figure);
        return;
    }
    for (int64_t i = 0; i < figure; i++) {
        g_autofree char *name = NULL;
        g_autoptr(GVariant) child = list ? state_item(value, i) : NULL;
        if (group) {
            g_variant_get_child(value, i, "{sv}", &name, &child);
            if (g_str_equal(name, STATE_PATH) || g_str_equal(name, STATE_SERVICE))
                continue;
            g_checksum_update(sum, (guchar *)name, -1);
        }
        digest_value(sum, child);
    }
}

char *state_digest(GVariant *state)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    digest_value(sum, state);
    return g_strdup(g_checksum_get_string(sum));
}

static JsonObject *bytes_to_json(Packer *packer, GVariant *value)
{
    g_autoptr(GBytes) bytes = g_variant_get_data_as_bytes(value);
    size_t length = g_bytes_get_size(bytes);
    JsonObject *object = json_object_new();
    if (length <= LONGEST_HEX) {
        g_autofree char *hex = text_from_bytes(g_bytes_get_data(bytes, NULL), length);
        json_object_set_string_member(object, "hex", hex);
        return object;
    }
    json_object_set_int_member(object, "length", (int64_t)length);
    json_object_set_string_member(object, "zlib", packer_pack(packer, bytes));
    return object;
}

static JsonObject *group_to_json(Packer *packer, GVariant *group)
{
    JsonObject *object = json_object_new();
    for (size_t i = 0; i < g_variant_n_children(group); i++) {
        g_autofree char *name = NULL;
        g_autoptr(GVariant) child = NULL;
        g_variant_get_child(group, i, "{sv}", &name, &child);
        json_object_set_member(object, name, state_pack_to_json(packer, child));
    }
    return object;
}

JsonNode *state_pack_to_json(Packer *packer, GVariant *state)
{
    if (g_variant_is_of_type(state, STATE_LIST)) {
        g_autoptr(JsonArray) array = json_array_new();
        for (size_t i = 0; i < g_variant_n_children(state); i++) {
            g_autoptr(GVariant) item = state_item(state, i);
            json_array_add_element(array, state_pack_to_json(packer, item));
        }
        return json_node_init_array(json_node_alloc(), array);
    }
    if (!g_variant_is_container(state))
        return json_gvariant_serialize(state);
    g_autoptr(JsonObject) object =
        g_variant_is_of_type(state, STATE_BYTES) ? bytes_to_json(packer, state) : group_to_json(packer, state);
    return json_node_init_object(json_node_alloc(), object);
}

JsonNode *state_to_json(GVariant *state)
{
    g_autoptr(Packer) packer = packer_new();
    return state_pack_to_json(packer, state);
}

static JsonNode *member_of_type(JsonObject *object, const char *name, GType type)
{
    JsonNode *node = json_object_get_member(object, name);
    return node && json_node_get_value_type(node) == type ? node : NULL;
}

static GBytes *expand(const char *text, int64_t length, GError **error)
{
    size_t packed_length = 0;
    g_autofree uint8_t *packed = g_base64_decode(text, &packed_length);
    if (length < 1 || length > LARGEST_BYTES || (size_t)length / DEFLATE_BEST_RATIO > packed_length)
        return fail_null(error, "the compressed data cannot be %" PRId64 " bytes long", length);
    g_autofree uint8_t *bytes = g_malloc(length);
    if (zlib_expand(packed, packed_length, bytes, length) != (size_t)length)
        return fail_null(error, "the compressed data is damaged");
    return g_bytes_new_take(g_steal_pointer(&bytes), length);
}

static GVariant *object_from_json(JsonObject *object, GError **error)
{
    JsonNode *hex = member_of_type(object, "hex", G_TYPE_STRING);
    JsonNode *packed = member_of_type(object, "zlib", G_TYPE_STRING);
    JsonNode *length = member_of_type(object, "length", G_TYPE_INT64);
    if (hex || (packed && length)) {
        g_autoptr(GBytes) bytes = hex ? text_to_bytes(json_node_get_string(hex), error)
                                      : expand(json_node_get_string(packed), json_node_get_int(length), error);
        return bytes ? state_share_bytes(bytes) : NULL;
    }
    g_auto(GVariantBuilder) group = G_VARIANT_BUILDER_INIT(STATE_GROUP);
    g_autoptr(GList) names = json_object_get_members(object);
    for (GList *name = names; name; name = name->next) {
        if (!g_utf8_validate(name->data, -1, NULL))
            return fail_null(error, "a name is not UTF-8");
        g_autoptr(GVariant) child = state_from_json(json_object_get_member(object, name->data), error);
        if (!child) {
            g_prefix_error(error, "%s: ", (char *)name->data);
            return NULL;
        }
        state_add(&group, name->data, child);
    }
    return g_variant_builder_end(&group);
}

static GVariant *array_from_json(JsonArray *array, GError **error)
{
    g_auto(GVariantBuilder) list = G_VARIANT_BUILDER_INIT(STATE_LIST);
    for (unsigned i = 0; i < json_array_get_length(array); i++) {
        g_autoptr(GVariant) item = state_from_json(json_array_get_element(array, i), error);
        if (!item) {
            g_prefix_error(error, "item %u: ", i);
            return NULL;
        }
        state_append(&list, item);
    }
    return g_variant_builder_end(&list);
}

GVariant *state_from_json(JsonNode *node, GError **error)
{
    GType type = json_node_get_value_type(node);
    GVariant *state = NULL;
    if (JSON_NODE_HOLDS_OBJECT(node))
        state = object_from_json(json_node_get_object(node), error);
    else if (JSON_NODE_HOLDS_ARRAY(node))
        state = array_from_json(json_node_get_array(node), error);
    else if (type == G_TYPE_INT64)
        state = g_variant_new_int64(json_node_get_int(node));
    else if (type == G_TYPE_BOOLEAN)
        state = g_variant_new_boolean(json_node_get_boolean(node));
    else if (type == G_TYPE_STRING)
        state = g_variant_new_take_string(g_utf8_make_valid(json_node_get_string(node), -1));
    else
        error_set(error, "is null or a fraction");
    return state ? g_variant_ref_sink(state) : NULL;
}
