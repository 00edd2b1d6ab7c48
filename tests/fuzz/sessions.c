/* Sessions and recordings: the file as text, and edits to the values of a valid state tree. */
#include "fuzz/fuzz.h"

#include "base/bytes.h"
#include "base/state.h"
#include "host/workstation_private.h"

#define LONGEST_RECORDING MILLISECONDS(200)

static void seed_recording(Fuzz *fuzz, Workstation *workstation, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *deck = fuzz_path(fuzz, "deck.txt");
    const char *const *inputs[] = {
        WORDS("alter", "800", "4110100147F00800"),  WORDS("set", "psw", "800"),     WORDS("key", "console", "START"),
        WORDS("mount", "00C", deck, "format=text"), WORDS("unit", "280", "unload"), WORDS("detach", "160"),
    };
    require(workstation_start_recording(workstation, path, &error), &error);
    for (size_t i = 0; i < G_N_ELEMENTS(inputs); i++) {
        require(workstation_input(workstation, inputs[i], &error), &error);
        workstation_step(workstation, 10);
    }
    require(workstation_stop_recording(workstation, &error), &error);
    seed_file(fuzz, path);
}

void seed_session(Fuzz *fuzz)
{
    make_media(fuzz);
    g_autofree char *text = g_strdup("{'format': 'model115-machine', 'version': 1, 'storage': '8K',"
                                     "'clock': '1975-09-07T08:00:00', 'devices': ["
                                     "{'address': '00C', 'type': '2501', 'file': 'deck.txt'},"
                                     "{'address': '160', 'type': '2311', 'file': '2311.cckd'},"
                                     "{'address': '280', 'type': '3410', 'file': 'tape.aws'}]}");
    g_autofree char *path = fuzz_path(fuzz, "seed.session");
    g_autoptr(GError) error = NULL;
    g_autoptr(Workstation) workstation = workstation_new(g_strdelimit(text, "'", '"'), path, &error);
    require(workstation, &error);
    for (SaveKind kind = SAVE_PLAIN; kind <= SAVE_SELF_CONTAINED; kind++) {
        require(workstation_save(workstation, path, kind, &error), &error);
        seed_file(fuzz, path);
    }
    seed_recording(fuzz, workstation, path);
}

/* Whether any string, other than packed bytes, could be a path that leaves the folder. In a recording's words a first
 * slash is only the mark of a file that it carries. */
static bool leads_out(JsonNode *node, bool in_words)
{
    const char *text = json_node_get_value_type(node) == G_TYPE_STRING ? json_node_get_string(node) : NULL;
    if (text)
        return (*text == '/' && !(in_words && g_str_has_prefix(text, "/seed.session.media/"))) || strstr(text, "=/") ||
               strchr(text, '\\') || strstr(text, "..");
    bool found = false;
    for (unsigned i = 0; JSON_NODE_HOLDS_ARRAY(node) && i < json_array_get_length(json_node_get_array(node)); i++)
        found |= leads_out(json_array_get_element(json_node_get_array(node), i), in_words);
    g_autoptr(GList) names = JSON_NODE_HOLDS_OBJECT(node) ? json_object_get_members(json_node_get_object(node)) : NULL;
    for (GList *name = names; name; name = name->next)
        found |=
            !g_str_equal(name->data, "zlib") &&
            leads_out(json_object_get_member(json_node_get_object(node), name->data), g_str_equal(name->data, "words"));
    return found;
}

/* A recording runs for as long as it says. */
static bool runs_long(JsonNode *root)
{
    g_autoptr(JsonNode) times = json_path_query("$.run..time", root, NULL);
    JsonArray *all = json_node_get_array(times);
    for (unsigned i = 0; i < json_array_get_length(all); i++) {
        JsonNode *time = json_array_get_element(all, i);
        if (JSON_NODE_HOLDS_VALUE(time) && json_node_get_int(time) > LONGEST_RECORDING)
            return true;
    }
    return false;
}

/* Only workstation_advance opens sockets. */
static bool open_session(JsonNode *root)
{
    g_autoptr(GError) error = NULL;
    SessionOptions options = {.accept_changed = true};
    g_autoptr(Workstation) workstation = session_open(root, "input.session", &options, &error);
    g_free(options.image);
    if (workstation)
        exercise(workstation_machine(workstation));
    return answered(workstation, &error);
}

bool run_session(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = g_utf8_make_valid(length ? (const char *)bytes : "", (gssize)length);
    g_autoptr(JsonNode) root = json_parse(text, "input.session", &error);
    if (!answered(root, &error) || !session_recognise(root) || leads_out(root, false) || runs_long(root))
        return false;
    g_autofree char *before = fuzz_enter(fuzz);
    bool opened = open_session(root);
    fuzz_leave(fuzz, before);
    return opened;
}

/* An edit is a place in two bytes, a way of changing it, and a number. */
enum { EDIT_WAY = 2, EDIT_NUMBER, EDIT_LENGTH = EDIT_NUMBER + 8, MOST_EDITS = 8, MOST_ITEMS = 32 };

static bool is_group(GVariant *value)
{
    return g_variant_is_of_type(value, STATE_GROUP);
}

static bool is_list(GVariant *value)
{
    return g_variant_is_of_type(value, STATE_LIST);
}

/* The name is NULL in a list. */
static GVariant *child_of(GVariant *parent, size_t index, const char **name)
{
    GVariant *child = is_group(parent) ? NULL : state_item(parent, index);
    *name = NULL;
    if (!child)
        g_variant_get_child(parent, index, "{&sv}", name, &child);
    return child;
}

/* Paths are not among the places, so no edit can name another file. */
static void find_places(Fuzz *fuzz, GVariant *value, GArray *way)
{
    if (!is_group(value))
        g_ptr_array_add(fuzz->places, g_array_copy(way));
    size_t count = is_group(value) || is_list(value) ? g_variant_n_children(value) : 0;
    for (size_t i = 0; i < count && (is_group(value) || i < MOST_ITEMS); i++) {
        const char *name = NULL;
        g_autoptr(GVariant) child = child_of(value, i, &name);
        if (g_strcmp0(name, STATE_PATH) == 0)
            continue;
        g_array_append_val(way, i);
        find_places(fuzz, child, way);
        g_array_set_size(way, way->len - 1);
    }
}

void seed_state(Fuzz *fuzz)
{
    g_autoptr(Machine) machine = busy_machine(fuzz);
    g_autoptr(GArray) way = g_array_new(false, false, sizeof(size_t));
    fuzz->state = machine_save(machine);
    find_places(fuzz, fuzz->state, way);
    uint8_t no_edits[MOST_EDITS / 2 * EDIT_LENGTH] = {0};
    seed_bytes(fuzz, no_edits, sizeof no_edits);
}

static int64_t edit_number(int64_t old, uint8_t way, uint64_t number)
{
    const uint64_t choices[] = {old + UINT64_C(1), old - UINT64_C(1), 0,         -1,    number % 256,
                                number % 65536,    INT32_MAX,         INT64_MAX, number};
    return (int64_t)choices[way % G_N_ELEMENTS(choices)];
}

static GVariant *edit_bytes(GVariant *old, uint8_t way, uint64_t number)
{
    size_t length = g_variant_get_size(old);
    size_t new_length = way % 4 || !length ? MAX(length, 1) : number % (2 * length);
    g_autofree uint8_t *bytes = g_malloc0(MAX(length, new_length));
    g_variant_store(old, bytes);
    if (new_length)
        bytes[number % new_length] ^= way;
    return state_copy_bytes(bytes, new_length);
}

/* Gives the list with one item in place of that at the index, so many times. */
static GVariant *with_item(GVariant *list, size_t index, GVariant *item, unsigned times)
{
    GVariantBuilder copy = G_VARIANT_BUILDER_INIT(STATE_LIST);
    for (size_t i = 0; i < g_variant_n_children(list); i++) {
        g_autoptr(GVariant) old = state_item(list, i);
        for (unsigned n = 0; n < (i == index ? times : 1); n++)
            g_variant_builder_add(&copy, "v", i == index && item ? item : old);
    }
    return g_variant_builder_end(&copy);
}

/* Words that stand for the states of units. */
static const char *const words[] = {"",        "idle",    "none",    "transfer",  "ending",  "reading",
                                    "writing", "read",    "write",   "poll",      "control", "data",
                                    "key",     "count",   "sending", "receiving", "slave",   "master",
                                    "reply",   "waiting", "running", "operating", "loading", "stopped"};

static GVariant *edit_value(GVariant *old, uint8_t way, uint64_t number)
{
    if (g_variant_is_of_type(old, G_VARIANT_TYPE_INT64))
        return g_variant_new_int64(edit_number(g_variant_get_int64(old), way, number));
    if (g_variant_is_of_type(old, G_VARIANT_TYPE_BOOLEAN))
        return g_variant_new_boolean(!g_variant_get_boolean(old));
    if (g_variant_is_of_type(old, STATE_BYTES))
        return edit_bytes(old, way, number);
    if (is_list(old))
        return with_item(old, number % MAX(g_variant_n_children(old), 1), NULL, way % 2 * 2);
    return g_variant_new_string(words[way % G_N_ELEMENTS(words)]);
}

/* A full reference. An earlier edit may have taken the place away. */
static GVariant *edit_at(GVariant *value, const GArray *way, unsigned depth, const uint8_t *edit)
{
    if (depth == way->len && !is_group(value))
        return g_variant_ref_sink(edit_value(value, edit[EDIT_WAY], load_le64(edit + EDIT_NUMBER)));
    size_t index = depth < way->len ? g_array_index(way, size_t, depth) : SIZE_MAX;
    if ((!is_group(value) && !is_list(value)) || index >= g_variant_n_children(value))
        return g_variant_ref(value);
    const char *name = NULL;
    g_autoptr(GVariant) child = child_of(value, index, &name);
    if (g_strcmp0(name, STATE_PATH) == 0)
        return g_variant_ref(value);
    g_autoptr(GVariant) edited = edit_at(child, way, depth + 1, edit);
    return name ? state_with_member(value, name, edited) : g_variant_ref_sink(with_item(value, index, edited, 1));
}

bool run_state(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autoptr(GVariant) state = g_variant_ref(fuzz->state);
    for (size_t i = 0; i < MIN(length / EDIT_LENGTH, MOST_EDITS); i++) {
        const uint8_t *edit = bytes + i * EDIT_LENGTH;
        if (!load_le16(edit))
            continue;
        /* Multiplying spreads small numbers, which mutation favours, over the whole tree. */
        const GArray *way = fuzz->places->pdata[load_le16(edit) * 7919U % fuzz->places->len];
        g_autoptr(GVariant) before = state;
        state = edit_at(before, way, 0, edit);
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(Machine) machine = every_unit_machine(fuzz, false, true);
    if (!answered(machine_load(machine, state, &error), &error))
        return false;
    exercise(machine);
    return true;
}
