#include "host/workstation_private.h"

#include "base/document.h"
#include "base/files.h"
#include "base/text.h"

#include <stdio.h>

static const DocumentFormat session_format = {"model115-session", 1, "session"};
static const DocumentFormat recording_format = {"model115-recording", 1, "recording"};

bool workstation_is_session(const Workstation *workstation)
{
    return workstation->is_session;
}

const char *const *workstation_windows(const Workstation *workstation)
{
    return (const char *const *)workstation->windows;
}

void workstation_set_windows(Workstation *workstation, const char *const *windows)
{
    GStrv copy = g_strdupv((char **)windows);
    g_strfreev(workstation->windows);
    workstation->windows = copy;
}

GVariant *session_save_words(const char *const *words)
{
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(STATE_LIST);
    for (; *words; words++)
        state_append(&list, g_variant_new_take_string(g_utf8_make_valid(*words, -1)));
    return g_variant_builder_end(&list);
}

GStrv session_load_words(GVariant *group, const char *name, GError **error)
{
    g_autoptr(GVariant) list = state_member(group, name, STATE_LIST, error);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    for (size_t i = 0; list && i < g_variant_n_children(list); i++) {
        g_autoptr(GVariant) word = state_item(list, i);
        if (!state_expect(word, G_VARIANT_TYPE_STRING, error)) {
            g_prefix_error(error, "%s: item %zu: ", name, i);
            return NULL;
        }
        g_strv_builder_add(words, g_variant_get_string(word, NULL));
    }
    return list ? g_strv_builder_end(words) : NULL;
}

/* A null in a machine file is as good as an absent key, and a state tree has no such thing. */
static void drop_nulls(JsonNode *node)
{
    JsonObject *object = JSON_NODE_HOLDS_OBJECT(node) ? json_node_get_object(node) : NULL;
    g_autoptr(GList) names = object ? json_object_get_members(object) : NULL;
    for (GList *name = names; name; name = name->next) {
        if (JSON_NODE_HOLDS_NULL(json_object_get_member(object, name->data)))
            json_object_remove_member(object, name->data);
        else
            drop_nulls(json_object_get_member(object, name->data));
    }
    for (unsigned i = 0; JSON_NODE_HOLDS_ARRAY(node) && i < json_array_get_length(json_node_get_array(node)); i++)
        drop_nulls(json_array_get_element(json_node_get_array(node), i));
}

static GVariant *save_configuration(const Machine *machine, GError **error)
{
    g_autofree char *text = machine_configuration_text(machine);
    g_autoptr(JsonNode) copy = json_from_string(text, NULL);
    drop_nulls(copy);
    return state_from_json(copy, error);
}

/* How far a script had read each terminal, so that `expect` carries on from there. */
static GVariant *save_reading(Machine *machine)
{
    GVariantBuilder group = G_VARIANT_BUILDER_INIT(STATE_GROUP);
    g_autoptr(GPtrArray) terminals = machine_terminals(machine);
    for (unsigned i = 0; i < terminals->len; i++) {
        const Terminal *terminal = terminals->pdata[i];
        state_add(&group, terminal->name, g_variant_new_int64((int64_t)terminal->matched));
    }
    return g_variant_builder_end(&group);
}

static void load_reading(Machine *machine, GVariant *group)
{
    g_autoptr(GPtrArray) terminals = machine_terminals(machine);
    for (unsigned i = 0; i < terminals->len; i++) {
        Terminal *terminal = terminals->pdata[i];
        gint64 matched = 0;
        g_variant_lookup(group, terminal->name, "x", &matched);
        terminal->matched = CLAMP(matched, 0, (int64_t)byte_log_length(&terminal->transcript));
    }
}

GVariant *session_describe(Workstation *workstation, const char *path, FileTable *files, GError **error)
{
    Machine *machine = workstation->machine;
    g_autoptr(GVariant) state = machine_save(machine);
    g_autoptr(GVariant) packed = file_table_pack(files, state, error);
    g_autoptr(GVariant) configuration = packed ? save_configuration(machine, error) : NULL;
    if (!configuration)
        return NULL;
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *way = file_relative(folder, machine_folder(machine));
    g_autofree char *requests = trust_requests(path, file_table_written(files), machine);
    g_autofree char *seal = trust_seal(requests);

    GVariantBuilder group = G_VARIANT_BUILDER_INIT(STATE_GROUP);
    state_add(&group, "machine", configuration);
    state_add(&group, "folder", g_variant_new_take_string(g_utf8_make_valid(way, -1)));
    state_add(&group, "speed", g_variant_new_string(speed_names[workstation->speed]));
    state_add(&group, "windows", session_save_words(workstation_windows(workstation)));
    state_add(&group, "read", save_reading(machine));
    state_add(&group, "seal", g_variant_new_string(seal ? seal : ""));
    state_add(&group, "state", packed);
    return g_variant_ref_sink(g_variant_builder_end(&group));
}

bool session_write_recording(const char *path, GVariant *body, FileTable *files, GError **error)
{
    g_autoptr(GVariant) whole = state_with_member(body, "files", file_table_save(files));
    return document_write(&recording_format, path, whole, error);
}

bool session_may_replace(const char *path, GError **error)
{
    char start[256] = "";
    FILE *file = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rb") : NULL;
    size_t length = file ? fread(start, 1, sizeof start - 1, file) : 0;
    if (file)
        fclose(file);
    if (strstr(start, session_format.name) || strstr(start, recording_format.name))
        return true;
    bool precious = memchr(start, 0, length) || strstr(start, "model115-machine");
    return !precious ||
           fail(error, "%s: it is a machine file or an image, and a session will not replace it; choose another name",
                path);
}

bool workstation_save(Workstation *workstation, const char *path, SaveKind kind, GError **error)
{
    g_autofree char *absolute = file_resolve(NULL, path);
    g_autoptr(FileTable) files = file_table_new(absolute, kind == SAVE_SELF_CONTAINED, workstation->checksums);
    g_autoptr(GVariant) body =
        session_may_replace(path, error) ? session_describe(workstation, absolute, files, error) : NULL;
    g_autoptr(GVariant) whole = body ? state_with_member(body, "files", file_table_save(files)) : NULL;
    /* Carried media are not worth remembering. */
    if (!whole ||
        !(kind == SAVE_SELF_CONTAINED ? document_write(&session_format, path, whole, error)
                                      : document_pack(&session_format, path, whole, workstation->packer, error)))
        return false;
    workstation->changes_saved = workstation->changes;
    if (kind != SAVE_AUTOMATIC)
        workstation->changes_kept = workstation->changes;
    return true;
}

static bool has_format(JsonNode *root, const DocumentFormat *format)
{
    JsonNode *name = json_object_get_member(json_node_get_object(root), "format");
    return name && json_node_get_value_type(name) == G_TYPE_STRING &&
           g_str_equal(json_node_get_string(name), format->name);
}

bool session_recognise(JsonNode *root)
{
    return has_format(root, &session_format) || has_format(root, &recording_format);
}

static Machine *build_machine(GVariant *body, const char *path, GError **error)
{
    g_autoptr(GVariant) configuration = state_member(body, "machine", STATE_GROUP, error);
    g_autoptr(GVariant) way = configuration ? state_member(body, "folder", G_VARIANT_TYPE_STRING, error) : NULL;
    if (!way)
        return NULL;
    g_autoptr(JsonNode) json = state_to_json(configuration);
    g_autofree char *text = json_to_string(json, true);
    g_autofree char *session_folder = g_path_get_dirname(path);
    g_autofree char *folder = file_resolve(session_folder, g_variant_get_string(way, NULL));
    return machine_new(&(MachineSource){text, "machine", folder, .without_media = true}, error);
}

static bool check_consent(GVariant *body, const char *path, FileTable *files, Machine *machine, SessionOptions *options,
                          GError **error)
{
    g_autofree char *requests = trust_requests(path, file_table_written(files), machine);
    g_autoptr(GVariant) seal = state_member(body, "seal", G_VARIANT_TYPE_STRING, NULL);
    if (options->agreed || trust_check(requests, seal ? g_variant_get_string(seal, NULL) : NULL))
        return true;
    options->obstacle = SESSION_NEEDS_CONSENT;
    return fail(error, "it was not saved here by you, and it would:%s", requests);
}

static bool load_host_settings(Workstation *workstation, GVariant *body, GError **error)
{
    g_autoptr(GVariant) speed = state_member(body, "speed", G_VARIANT_TYPE_STRING, error);
    g_autoptr(GVariant) reading = speed ? state_member(body, "read", STATE_GROUP, error) : NULL;
    g_auto(GStrv) windows = reading ? session_load_words(body, "windows", error) : NULL;
    int choice = 0;
    if (!windows || !text_to_choice(g_variant_get_string(speed, NULL), speed_names, &choice, error))
        return false;
    workstation_set_speed(workstation, choice);
    workstation_set_windows(workstation, (const char *const *)windows);
    load_reading(workstation->machine, reading);
    return true;
}

static Workstation *restore(GVariant *body, const char *path, bool recorded, SessionOptions *options, GError **error)
{
    g_autoptr(Machine) machine = build_machine(body, path, error);
    g_autoptr(GVariant) packed = machine ? state_member(body, "state", STATE_GROUP, error) : NULL;
    g_autoptr(GVariant) table = packed ? state_member(body, "files", STATE_GROUP, error) : NULL;
    g_autoptr(FileTable) files = table ? file_table_load(path, table, options, error) : NULL;
    g_autoptr(GVariant) state = files ? file_table_unpack(files, packed, error) : NULL;
    if (!state || !check_consent(body, path, files, machine, options, error))
        return NULL;
    if (!machine_load(machine, state, error)) {
        g_prefix_error(error, "state: ");
        return NULL;
    }
    g_autoptr(Workstation) workstation = workstation_adopt(g_steal_pointer(&machine), path);
    workstation->is_session = !recorded;
    if (!load_host_settings(workstation, body, error) ||
        (recorded && !recording_replay(workstation, body, files, options, error)))
        return NULL;
    workstation->changes_saved = workstation->changes_kept = workstation->changes;
    return g_steal_pointer(&workstation);
}

Workstation *session_open(JsonNode *root, const char *path, SessionOptions *options, GError **error)
{
    bool recorded = has_format(root, &recording_format);
    options->obstacle = SESSION_NO_OBSTACLE;
    g_autoptr(GVariant) body = document_from_json(recorded ? &recording_format : &session_format, root, path, error);
    g_autofree char *absolute = file_resolve(NULL, path);
    Workstation *workstation = body ? restore(body, absolute, recorded, options, error) : NULL;
    if (body && !workstation)
        g_prefix_error(error, "%s: ", path);
    return workstation;
}
