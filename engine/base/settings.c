#include "base/settings.h"

#include "base/files.h"
#include "base/text.h"

#include <inttypes.h>

enum { DEEPEST_NESTING = 48 };

#define BACKSLASH_ADVICE "in JSON a backslash must be doubled; in a path, / will do as well"

typedef struct {
    char *text, *name, *folder;
    JsonNode *root;
    GPtrArray *objects; /* every Settings opened so far */
    GPtrArray *lists;
    GStringChunk *strings;
    GError *fault;
} Document;

struct Settings {
    Document *document;
    JsonObject *object;
    const char *start; /* its opening brace in the text: json-glib keeps no positions */
    GPtrArray *known;  /* the keys asked for */
};

/* Steps over one character, or over the whole of a string. */
static const char *step(const char *at)
{
    if (*at != '"')
        return at + 1;
    for (at++; *at && *at != '"'; at++)
        at += at[0] == '\\' && at[1];
    return at + (*at != '\0');
}

static int nesting_change(char character)
{
    return (character == '{' || character == '[') - (character == '}' || character == ']');
}

static int line_at(const char *text, const char *at)
{
    int line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    return line;
}

static const char *past_blanks(const char *at)
{
    return at + strspn(at, " \t\r\n");
}

static bool has_stray_backslash(const char *at, const char *end)
{
    for (; (at = memchr(at, '\\', end - at)) && at + 1 < end; at += 2)
        if (!strchr("\"\\/bfnrtu", at[1]) || (at[1] == 'u' && strspn(at + 2, "0123456789ABCDEFabcdef") < 4))
            return true;
    return false;
}

/* What json-glib would pass over in silence, or report obscurely, in one character or string. */
static const char *slip_in(const char *at, const char *end)
{
    if (*at == '\'' || *at == '/' || *at == '#')
        return "JSON has no comments or single quotes";
    if (*at == ',' && nesting_change(*past_blanks(end)) < 0)
        return "JSON has no comma before a closing bracket";
    return *at == '"' && has_stray_backslash(at, end) ? BACKSLASH_ADVICE : NULL;
}

/* json-glib takes any number of values and keeps the last, and recurses without a limit. */
static bool check_outline(const char *text, const char *name, bool *closed, GError **error)
{
    const char *at = past_blanks(text);
    if (*at != '{')
        return fail(error, "%s:%d: expected a JSON object, starting with {", name, line_at(text, at));
    int depth = 0;
    do {
        const char *end = step(at), *slip = slip_in(at, end);
        depth += nesting_change(*at);
        if (slip)
            return fail(error, "%s:%d: %s", name, line_at(text, at), slip);
        if (depth > DEEPEST_NESTING)
            return fail(error, "%s:%d: brackets nest more than %d deep", name, line_at(text, at), DEEPEST_NESTING);
        at = past_blanks(end);
    } while (*at && depth > 0);
    *closed = depth == 0;
    return !*at || fail(error, "%s:%d: there is more after the last closing bracket", name, line_at(text, at));
}

JsonNode *json_parse(const char *text, const char *name, GError **error)
{
    bool closed = false;
    if (!check_outline(text, name, &closed, error))
        return NULL;
    g_autoptr(JsonParser) parser = json_parser_new();
    g_autoptr(GError) cause = NULL;
    if (json_parser_load_from_data(parser, text, -1, &cause))
        return closed ? json_node_copy(json_parser_get_root(parser))
                      : fail_null(error, "%s:%d: the text ends before its closing bracket", name,
                                  line_at(text, strchr(text, '\0')));
    if (g_str_has_prefix(cause->message, "<data>"))
        return fail_null(error, "%s%s", name, cause->message + strlen("<data>"));
    return fail_null(error, "%s: %s", name, cause->message);
}

/* Where the key stands in the object's text, or else where the object does. */
static const char *find_key(const Settings *settings, const char *key)
{
    int depth = 1;
    size_t length = key ? strlen(key) : 0;
    for (const char *at = step(settings->start); key && *at && depth > 0; at = step(at)) {
        depth += nesting_change(*at);
        const char *after = step(at);
        if (depth == 1 && *at == '"' && (size_t)(after - at) == length + 2 &&
            g_ascii_strncasecmp(at + 1, key, length) == 0 && after[strspn(after, " \t\n")] == ':')
            return at;
    }
    return settings->start;
}

/* The next opening brace, or the place itself if there is none. */
static const char *next_object(const char *from)
{
    for (const char *at = from; *at; at = step(at))
        if (*at == '{')
            return at;
    return from;
}

static const char *past_object(const char *at)
{
    for (int depth = 0; *at; at = step(at))
        if ((depth += nesting_change(*at)) == 0)
            break;
    return at;
}

static void close_object(void *data)
{
    Settings *settings = data;
    json_object_unref(settings->object);
    g_ptr_array_unref(settings->known);
    g_free(settings);
}

static Settings *open_object(Document *document, JsonNode *node, const char *start)
{
    Settings *settings = g_new(Settings, 1);
    *settings = (Settings){document, node ? json_node_dup_object(node) : json_object_new(), start,
                           g_ptr_array_new_null_terminated(0, g_free, true)};
    g_ptr_array_add(document->objects, settings);
    return settings;
}

Settings *settings_parse(const char *text, const char *name, const char *folder, GError **error)
{
    JsonNode *root = json_parse(text, name, error);
    if (!root)
        return NULL;
    Document *document = g_new(Document, 1);
    *document = (Document){
        .text = g_strdup(text),
        .name = g_strdup(name),
        .folder = g_strdup(folder),
        .root = root,
        .objects = g_ptr_array_new_with_free_func(close_object),
        .lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
        .strings = g_string_chunk_new(256),
    };
    return open_object(document, root, next_object(document->text));
}

void settings_free(Settings *settings)
{
    Document *document = settings->document;
    g_ptr_array_unref(document->objects);
    g_ptr_array_unref(document->lists);
    g_string_chunk_free(document->strings);
    g_clear_error(&document->fault);
    json_node_unref(document->root);
    g_free(document->text);
    g_free(document->name);
    g_free(document->folder);
    g_free(document);
}

JsonObject *settings_json(Settings *settings)
{
    return settings->object;
}

void settings_refuse(Settings *settings, const char *key, const char *format, ...)
{
    Document *document = settings->document;
    if (document->fault)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    error_set(&document->fault, "%s:%d: %s%s%s", document->name, line_at(document->text, find_key(settings, key)),
              key ? key : "", key ? ": " : "", cause);
}

static gboolean same_key(const void *a, const void *b)
{
    return g_ascii_strcasecmp(a, b) == 0;
}

static JsonNode *member(Settings *settings, const char *key)
{
    if (!g_ptr_array_find_with_equal_func(settings->known, key, same_key, NULL))
        g_ptr_array_add(settings->known, g_strdup(key));
    JsonObjectIter members;
    const char *name = NULL;
    JsonNode *node = NULL;
    json_object_iter_init(&members, settings->object);
    while (json_object_iter_next(&members, &name, &node))
        if (same_key(name, key) && !JSON_NODE_HOLDS_NULL(node))
            return node;
    return NULL;
}

bool settings_has(Settings *settings, const char *key)
{
    return member(settings, key) != NULL;
}

const char *settings_string(Settings *settings, const char *key, const char *fallback)
{
    JsonNode *node = member(settings, key);
    GType type = node ? json_node_get_value_type(node) : G_TYPE_NONE;
    if (type == G_TYPE_STRING && g_utf8_validate(json_node_get_string(node), -1, NULL))
        return json_node_get_string(node);
    if (type == G_TYPE_INT64) {
        g_autofree char *digits = g_strdup_printf("%" PRId64, (int64_t)json_node_get_int(node));
        return g_string_chunk_insert(settings->document->strings, digits);
    }
    if (node)
        settings_refuse(settings, key, "expected text in quotes, or a whole number");
    return fallback;
}

bool settings_bool(Settings *settings, const char *key, bool fallback)
{
    JsonNode *node = member(settings, key);
    if (node && json_node_get_value_type(node) == G_TYPE_BOOLEAN)
        return json_node_get_boolean(node);
    if (node)
        settings_refuse(settings, key, "expected true or false, without quotes");
    return fallback;
}

int64_t settings_number(Settings *settings, const char *key, int64_t minimum, int64_t maximum, int64_t fallback)
{
    const char *text = settings_string(settings, key, NULL);
    g_autoptr(GError) cause = NULL;
    if (text && !text_to_number(text, minimum, maximum, &fallback, &cause))
        settings_refuse(settings, key, "%s", cause->message);
    return fallback;
}

double settings_real(Settings *settings, const char *key, double minimum, double maximum, double fallback)
{
    JsonNode *node = member(settings, key);
    if (!node)
        return fallback;
    char *rest = NULL;
    double value = json_node_get_value_type(node) == G_TYPE_DOUBLE
                       ? json_node_get_double(node)
                       : g_ascii_strtod(settings_string(settings, key, "?"), &rest);
    if ((!rest || !*rest) && value >= minimum && value <= maximum)
        return value;
    settings_refuse(settings, key, "expected a number from %g to %g", minimum, maximum);
    return fallback;
}

uint64_t settings_hex(Settings *settings, const char *key, uint64_t maximum, uint64_t fallback)
{
    const char *text = settings_string(settings, key, NULL);
    g_autoptr(GError) cause = NULL;
    if (text && !text_to_hex(text, maximum, &fallback, &cause))
        settings_refuse(settings, key, "%s", cause->message);
    return fallback;
}

int settings_choice(Settings *settings, const char *key, const char *const *choices, int fallback)
{
    const char *text = settings_string(settings, key, NULL);
    g_autoptr(GError) cause = NULL;
    if (text && !text_to_choice(text, choices, &fallback, &cause))
        settings_refuse(settings, key, "%s", cause->message);
    return fallback;
}

const char *settings_path(Settings *settings, const char *key)
{
    const char *text = settings_string(settings, key, "");
    if (!*text)
        return NULL;
    if (strpbrk(text, "\b\f\n\r\t"))
        settings_refuse(settings, key, BACKSLASH_ADVICE);
    g_autofree char *path = file_resolve(settings->document->folder, text);
    return g_string_chunk_insert(settings->document->strings, path);
}

Settings *settings_object(Settings *settings, const char *key)
{
    JsonNode *node = member(settings, key);
    if (node && !JSON_NODE_HOLDS_OBJECT(node)) {
        settings_refuse(settings, key, "expected an object, in { }");
        node = NULL;
    }
    return open_object(settings->document, node, next_object(find_key(settings, key)));
}

GPtrArray *settings_list(Settings *settings, const char *key)
{
    GPtrArray *list = g_ptr_array_new();
    g_ptr_array_add(settings->document->lists, list);
    JsonNode *node = member(settings, key);
    JsonArray *array = node && JSON_NODE_HOLDS_ARRAY(node) ? json_node_get_array(node) : NULL;
    const char *at = find_key(settings, key);
    for (unsigned i = 0; array && i < json_array_get_length(array); i++) {
        JsonNode *item = json_array_get_element(array, i);
        if (!JSON_NODE_HOLDS_OBJECT(item))
            break;
        at = next_object(at);
        g_ptr_array_add(list, open_object(settings->document, item, at));
        at = past_object(at);
    }
    if (node && (!array || list->len != json_array_get_length(array)))
        settings_refuse(settings, key, "expected a list of objects, as in [{ }, { }]");
    return list;
}

bool settings_failed(Settings *settings)
{
    return settings->document->fault != NULL;
}

static void refuse_unknown_keys(Settings *settings)
{
    g_autoptr(GList) keys = json_object_get_members(settings->object);
    for (GList *key = keys; key; key = key->next) {
        if (g_ptr_array_find_with_equal_func(settings->known, key->data, same_key, NULL))
            continue;
        g_autofree char *known = settings->known->len ? g_strjoinv(", ", (char **)settings->known->pdata) : NULL;
        settings_refuse(settings, key->data, "unknown key; the keys here are: %s", known ? known : "none");
    }
}

bool settings_finish(Settings *settings, GError **error)
{
    Document *document = settings->document;
    for (unsigned i = 0; i < document->objects->len && !document->fault; i++)
        refuse_unknown_keys(g_ptr_array_index(document->objects, i));
    return !document->fault || fail(error, "%s", document->fault->message);
}
