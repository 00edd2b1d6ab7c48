#include "common/preferences.h"

#include "base/document.h"
#include "base/files.h"

enum { MOST_RECENT = 8 };
enum { APPEARANCE = 1, PHOSPHOR, INTENSITY, SOUND, TOURED, RECENT, PROPERTY_COUNT };

struct _Preferences {
    GObject parent_instance;
    GValue values[PROPERTY_COUNT];
};

static const DocumentFormat format = {"model115-preferences", 1, "preferences file", MEBIBYTES(1)};
static GParamSpec *properties[PROPERTY_COUNT];
static Preferences *instance;

G_DEFINE_FINAL_TYPE(Preferences, preferences, G_TYPE_OBJECT)

static char *file_path(void)
{
    return g_build_filename(g_get_user_config_dir(), "model115", "preferences.json", NULL);
}

static GVariant *value_to_state(const GValue *value)
{
    if (G_VALUE_HOLDS_STRING(value))
        return g_variant_new_string(g_value_get_string(value));
    if (G_VALUE_HOLDS_INT(value))
        return g_variant_new_int64(g_value_get_int(value));
    if (G_VALUE_HOLDS_BOOLEAN(value))
        return g_variant_new_boolean(g_value_get_boolean(value));
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(STATE_LIST);
    for (char **item = g_value_get_boxed(value); item && *item; item++)
        g_variant_builder_add(&list, "v", g_variant_new_string(*item));
    return g_variant_builder_end(&list);
}

static GStrv strings_from_state(GVariant *list)
{
    g_autoptr(GStrvBuilder) strings = g_strv_builder_new();
    for (size_t i = 0; i < MIN(g_variant_n_children(list), MOST_RECENT); i++) {
        g_autoptr(GVariant) item = state_item(list, i);
        if (g_variant_is_of_type(item, G_VARIANT_TYPE_STRING))
            g_strv_builder_add(strings, g_variant_get_string(item, NULL));
    }
    return g_strv_builder_end(strings);
}

/* A member of the wrong type leaves the default. */
static void value_from_state(GValue *value, GVariant *state)
{
    if (G_VALUE_HOLDS_STRING(value) && g_variant_is_of_type(state, G_VARIANT_TYPE_STRING))
        g_value_set_string(value, g_variant_get_string(state, NULL));
    else if (G_VALUE_HOLDS_INT(value) && g_variant_is_of_type(state, G_VARIANT_TYPE_INT64))
        g_value_set_int(value, CLAMP(g_variant_get_int64(state), 0, G_MAXINT));
    else if (G_VALUE_HOLDS_BOOLEAN(value) && g_variant_is_of_type(state, G_VARIANT_TYPE_BOOLEAN))
        g_value_set_boolean(value, g_variant_get_boolean(state));
    else if (G_VALUE_HOLDS_BOXED(value) && g_variant_is_of_type(state, STATE_LIST))
        g_value_take_boxed(value, strings_from_state(state));
}

static void load(Preferences *self)
{
    g_autofree char *path = file_path();
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) group = g_file_test(path, G_FILE_TEST_EXISTS) ? document_read(&format, path, &error) : NULL;
    if (error)
        g_printerr("%s\n", error->message);
    for (unsigned id = 1; group && id < PROPERTY_COUNT; id++) {
        g_autoptr(GVariant) member = g_variant_lookup_value(group, properties[id]->name, NULL);
        if (member)
            value_from_state(&self->values[id], member);
        g_param_value_validate(properties[id], &self->values[id]);
    }
}

static void save(Preferences *self)
{
    GVariantBuilder members = G_VARIANT_BUILDER_INIT(STATE_GROUP);
    for (unsigned id = 1; id < PROPERTY_COUNT; id++)
        state_add(&members, properties[id]->name, value_to_state(&self->values[id]));
    g_autoptr(GVariant) group = g_variant_ref_sink(g_variant_builder_end(&members));
    g_autofree char *path = file_path();
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GError) error = NULL;
    g_mkdir_with_parents(folder, 0700);
    if (!document_write(&format, path, group, &error))
        g_printerr("%s\n", error->message);
}

void preferences_add_recent(Preferences *preferences, const char *path)
{
    if (!g_utf8_validate(path, -1, NULL))
        return;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add(builder, path);
    char **older = g_value_get_boxed(&preferences->values[RECENT]);
    for (size_t count = 1; older && *older && count < MOST_RECENT; older++) {
        if (!g_str_equal(*older, path)) {
            g_strv_builder_add(builder, *older);
            count++;
        }
    }
    g_auto(GStrv) recent = g_strv_builder_end(builder);
    g_object_set(preferences, "recent", recent, NULL);
}

static void preferences_get_property(GObject *object, unsigned id, GValue *value, GParamSpec *spec)
{
    g_value_copy(&UI_PREFERENCES(object)->values[id], value);
}

static void preferences_set_property(GObject *object, unsigned id, const GValue *value, GParamSpec *spec)
{
    Preferences *self = UI_PREFERENCES(object);
    if (g_param_values_cmp(spec, value, &self->values[id]) == 0)
        return;
    g_value_copy(value, &self->values[id]);
    save(self);
}

static void preferences_finalize(GObject *object)
{
    for (unsigned id = 1; id < PROPERTY_COUNT; id++)
        g_value_unset(&UI_PREFERENCES(object)->values[id]);
    G_OBJECT_CLASS(preferences_parent_class)->finalize(object);
}

static void preferences_class_init(PreferencesClass *class)
{
    const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    object_class->get_property = preferences_get_property;
    object_class->set_property = preferences_set_property;
    object_class->finalize = preferences_finalize;
    properties[APPEARANCE] = g_param_spec_string("appearance", NULL, NULL, "system", flags);
    properties[PHOSPHOR] = g_param_spec_string("phosphor", NULL, NULL, "green", flags);
    properties[INTENSITY] = g_param_spec_int("intensity", NULL, NULL, 30, 100, 90, flags);
    properties[SOUND] = g_param_spec_boolean("sound", NULL, NULL, true, flags);
    properties[TOURED] = g_param_spec_boolean("toured", NULL, NULL, false, flags);
    properties[RECENT] = g_param_spec_boxed("recent", NULL, NULL, G_TYPE_STRV, flags);
    g_object_class_install_properties(object_class, PROPERTY_COUNT, properties);
}

static void preferences_init(Preferences *self)
{
    for (unsigned id = 1; id < PROPERTY_COUNT; id++)
        g_param_value_set_default(properties[id], g_value_init(&self->values[id], properties[id]->value_type));
    load(self);
}

Preferences *preferences_get(void)
{
    if (!instance)
        instance = g_object_new(preferences_get_type(), NULL);
    return instance;
}

void preferences_release(void)
{
    g_clear_object(&instance);
}
