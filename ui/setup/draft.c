#include "setup/draft.h"

#include "base/files.h"
#include "machine/catalogue.h"
#include "room/unit.h"

#include <glib/gi18n.h>

#define TEXT_NAME "machine"

static JsonNode *lower_keys(JsonNode *node)
{
    if (JSON_NODE_HOLDS_OBJECT(node)) {
        g_autoptr(JsonObject) object = draft_from_json(json_node_get_object(node));
        return json_node_init_object(json_node_alloc(), object);
    }
    if (!JSON_NODE_HOLDS_ARRAY(node))
        return json_node_copy(node);
    g_autoptr(JsonArray) array = json_array_new();
    for (unsigned i = 0; i < json_array_get_length(json_node_get_array(node)); i++)
        json_array_add_element(array, lower_keys(json_array_get_element(json_node_get_array(node), i)));
    return json_node_init_array(json_node_alloc(), array);
}

JsonObject *draft_from_json(JsonObject *configuration)
{
    JsonObject *copy = json_object_new();
    g_autoptr(GList) keys = json_object_get_members(configuration);
    for (GList *key = keys; key; key = key->next) {
        g_autofree char *lower = g_ascii_strdown(key->data, -1);
        json_object_set_member(copy, lower, lower_keys(json_object_get_member(configuration, key->data)));
    }
    return copy;
}

JsonObject *draft_from_text(const char *text)
{
    g_autoptr(JsonNode) root = json_parse(text, TEXT_NAME, NULL);
    return root && JSON_NODE_HOLDS_OBJECT(root) ? draft_from_json(json_node_get_object(root)) : NULL;
}

char *draft_word(JsonObject *object, const char *key, const char *fallback)
{
    JsonNode *node = object ? json_object_get_member(object, key) : NULL;
    if (!node || !JSON_NODE_HOLDS_VALUE(node))
        return g_strdup(fallback);
    return json_node_get_value_type(node) == G_TYPE_STRING ? json_node_dup_string(node) : json_to_string(node, false);
}

static void append_node(GString *members, const char *key, JsonNode *value)
{
    g_autoptr(JsonNode) name = json_node_init_string(json_node_alloc(), key);
    g_autofree char *quoted = json_to_string(name, false);
    g_autofree char *text = json_to_string(value, false);
    g_string_append_printf(members, "%s%s: %s", members->len ? ", " : "", quoted, text);
}

void draft_append(GString *members, const char *key, const char *value)
{
    g_autoptr(JsonNode) node = json_node_init_string(json_node_alloc(), value);
    append_node(members, key, node);
}

char *draft_members(JsonObject *object, const char *const *but)
{
    GString *members = g_string_new(NULL);
    g_autoptr(GList) keys = object ? json_object_get_members(object) : NULL;
    for (GList *key = keys; key; key = key->next)
        if (!g_strv_contains(but, key->data))
            append_node(members, key->data, json_object_get_member(object, key->data));
    return g_string_free(members, false);
}

GPtrArray *draft_devices(JsonObject *draft)
{
    GPtrArray *devices = g_ptr_array_new();
    JsonNode *list = json_object_get_member(draft, "devices");
    JsonArray *array = list && JSON_NODE_HOLDS_ARRAY(list) ? json_node_get_array(list) : NULL;
    for (unsigned i = 0; array && i < json_array_get_length(array); i++)
        if (JSON_NODE_HOLDS_OBJECT(json_array_get_element(array, i)))
            g_ptr_array_add(devices, json_array_get_object_element(array, i));
    return devices;
}

/* Printers and punches make their files, and so does a tape unless its mode says that it is only read. */
static char *missing_file(JsonObject *entry, const char *folder)
{
    g_autofree char *type = draft_word(entry, "type", ""), *address = draft_word(entry, "address", "");
    g_autofree char *file = draft_word(entry, "file", NULL), *mode = draft_word(entry, "mode", "write");
    const DeviceClass *class = catalogue_find(type, NULL);
    if (!file || unit_writes_only(class) || (class->kind == DEVICE_TAPE && g_ascii_strcasecmp(mode, "write") == 0))
        return NULL;
    g_autofree char *path = file_resolve(folder, file);
    return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? NULL
                                                     : g_strdup_printf(_("%s: there is no file %s"), address, path);
}

char *draft_fault(const char *text, const char *folder, int *line)
{
    g_autoptr(GError) error = NULL;
    MachineSource source = {.text = text, .name = TEXT_NAME, .folder = folder, .without_media = true};
    g_autoptr(Machine) machine = machine_new(&source, &error);
    *line = 0;
    if (!machine) {
        char *cause = error->message;
        if (g_str_has_prefix(cause, TEXT_NAME ":"))
            *line = (int)strtol(cause + strlen(TEXT_NAME ":"), &cause, 10);
        const char *after_place = strstr(cause, ": ");
        return g_strdup(*line && after_place ? after_place + 2 : cause);
    }
    g_autoptr(JsonObject) draft = draft_from_json(machine_configuration(machine));
    g_autoptr(GPtrArray) devices = draft_devices(draft);
    char *fault = NULL;
    for (unsigned i = 0; !fault && i < devices->len; i++)
        fault = missing_file(devices->pdata[i], folder);
    return fault;
}

/* A path that names nothing yet, such as a printer's, is left to mean a file in the new folder. */
static void move_path(JsonObject *object, const char *key, const char *from, const char *to)
{
    g_autofree char *written = draft_word(object, key, NULL);
    if (!written || g_path_is_absolute(written))
        return;
    g_autofree char *path = file_resolve(from, written);
    g_autofree char *moved = file_relative(to, path);
    if (g_file_test(path, G_FILE_TEST_EXISTS) || g_str_equal(key, "shadow"))
        json_object_set_string_member(object, key, moved);
}

void draft_move(JsonObject *draft, const char *from, const char *to)
{
    g_autoptr(GPtrArray) devices = draft_devices(draft);
    for (unsigned i = 0; i < devices->len; i++) {
        move_path(devices->pdata[i], "file", from, to);
        move_path(devices->pdata[i], "shadow", from, to);
    }
    if (json_object_has_member(draft, "console"))
        move_path(json_object_get_object_member(draft, "console"), "diskette", from, to);
}

static bool has_entry(GPtrArray *devices, JsonObject *entry)
{
    return g_ptr_array_find_with_equal_func(devices, entry, json_object_equal, NULL);
}

GPtrArray *draft_changes(JsonObject *running, JsonObject *draft)
{
    g_autofree char *rest_before = draft_members(running, WORDS("devices"));
    g_autofree char *rest_after = draft_members(draft, WORDS("devices"));
    if (!g_str_equal(rest_before, rest_after))
        return NULL;
    GPtrArray *inputs = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    g_autoptr(GPtrArray) before = draft_devices(running), after = draft_devices(draft);
    for (unsigned i = 0; i < before->len; i++) {
        g_autofree char *address = draft_word(before->pdata[i], "address", "");
        if (!has_entry(after, before->pdata[i]))
            g_ptr_array_add(inputs, g_strdupv((char **)WORDS("detach", address)));
    }
    for (unsigned i = 0; i < after->len; i++) {
        g_autofree char *members = draft_members(after->pdata[i], WORDS(NULL));
        g_autofree char *entry = g_strconcat("{", members, "}", NULL);
        if (!has_entry(before, after->pdata[i]))
            g_ptr_array_add(inputs, g_strdupv((char **)WORDS("attach", entry)));
    }
    return inputs;
}

static bool is_taken(const GArray *taken, unsigned address)
{
    for (unsigned i = 0; i < taken->len; i++)
        if (g_array_index(taken, unsigned, i) == address)
            return true;
    return false;
}

unsigned draft_free_address(const DeviceClass *class, const GArray *taken)
{
    static const unsigned usual[] = {[DEVICE_CARD] = 0x00C, [DEVICE_PRINTER] = 0x00E, [DEVICE_TAPE] = 0x280,
                                     [DEVICE_DISK] = 0x160, [DEVICE_DISPLAY] = 0x0C0, [DEVICE_LINE] = 0x020};
    unsigned address = usual[class->kind];
    if (class->kind == DEVICE_CARD && unit_writes_only(class))
        address = 0x00D;
    else if (g_str_equal(class->type, "bsc"))
        address = 0x030;
    while (is_taken(taken, address) && address + 1 < DEVICE_ADDRESSES)
        address++;
    return address;
}
