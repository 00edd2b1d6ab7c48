#include "lines/unit_json.h"

#include "base/text.h"

static const char *key_as_written(JsonObject *object, const char *key)
{
    JsonObjectIter members;
    const char *name = NULL;
    for (json_object_iter_init(&members, object); json_object_iter_next(&members, &name, NULL);) {
        if (g_ascii_strcasecmp(name, key) == 0)
            return name;
    }
    return key;
}

JsonNode *unit_json_member(JsonObject *object, const char *key)
{
    JsonNode *node = json_object_get_member(object, key_as_written(object, key));
    return node && !JSON_NODE_HOLDS_NULL(node) ? node : NULL;
}

char *unit_json_text(JsonObject *object, const char *key, const char *fallback)
{
    JsonNode *node = unit_json_member(object, key);
    if (!node || !JSON_NODE_HOLDS_VALUE(node))
        return g_strdup(fallback);
    return json_node_get_value_type(node) == G_TYPE_STRING ? json_node_dup_string(node) : json_to_string(node, false);
}

void unit_json_set_text(JsonObject *object, const char *key, const char *text)
{
    g_autofree char *name = g_strdup(key_as_written(object, key));
    g_autofree char *value = g_strstrip(g_strdup(text));
    int64_t number = 0;
    if (!*value)
        json_object_remove_member(object, name);
    else if (text_to_number(value, 0, INT32_MAX, &number, NULL))
        json_object_set_int_member(object, name, number);
    else
        json_object_set_string_member(object, name, value);
}

char *unit_json_to_string(JsonObject *object)
{
    g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), object);
    return json_to_string(node, false);
}

JsonObject *unit_json_from_string(const char *text)
{
    g_autoptr(JsonNode) node = json_from_string(text, NULL);
    return json_node_dup_object(node);
}
