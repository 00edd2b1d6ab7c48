#include "base/document.h"

#include "base/files.h"
#include "base/settings.h"
#include "base/text.h"

static bool check_heading(const DocumentFormat *format, GVariant *state, GError **error)
{
    g_autoptr(GVariant) name = state_member(state, "format", G_VARIANT_TYPE_STRING, NULL);
    g_autoptr(GVariant) number = state_member(state, "version", G_VARIANT_TYPE_INT64, NULL);
    gint64 version = number ? g_variant_get_int64(number) : 0;
    if (!name || !g_str_equal(g_variant_get_string(name, NULL), format->name))
        return fail(error, "it is not a %s: \"format\" should be \"%s\"", format->noun, format->name);
    if (version < 1)
        return fail(error, "\"version\" should be a whole number from 1 up");
    if (version > format->version)
        return fail(error,
                    "the %s is of version %" G_GINT64_FORMAT
                    ", and this release reads up to version %d; use a newer release",
                    format->noun, version, format->version);
    return true;
}

GVariant *document_from_json(const DocumentFormat *format, JsonNode *root, const char *path, GError **error)
{
    g_autoptr(GVariant) state = state_from_json(root, error);
    if (state && check_heading(format, state, error))
        return g_steal_pointer(&state);
    g_prefix_error(error, "%s: ", path);
    return NULL;
}

GVariant *document_read(const DocumentFormat *format, const char *path, GError **error)
{
    g_autofree char *text = text_read(path, format->size_limit, error);
    g_autoptr(JsonNode) root = text ? json_parse(text, path, error) : NULL;
    return root ? document_from_json(format, root, path, error) : NULL;
}

bool document_write(const DocumentFormat *format, const char *path, GVariant *group, GError **error)
{
    g_autoptr(Packer) packer = packer_new();
    return document_pack(format, path, group, packer, error);
}

bool document_pack(const DocumentFormat *format, const char *path, GVariant *group, Packer *packer, GError **error)
{
    GVariantBuilder headed = G_VARIANT_BUILDER_INIT(STATE_GROUP);
    state_add(&headed, "format", g_variant_new_string(format->name));
    state_add(&headed, "version", g_variant_new_int64(format->version));
    for (size_t i = 0; i < g_variant_n_children(group); i++) {
        g_autoptr(GVariant) entry = g_variant_get_child_value(group, i);
        g_variant_builder_add_value(&headed, entry);
    }
    g_autoptr(GVariant) state = g_variant_ref_sink(g_variant_builder_end(&headed));
    g_autoptr(JsonNode) root = state_pack_to_json(packer, state);
    packer_end_round(packer);
    g_autoptr(JsonGenerator) generator = json_generator_new();
    json_generator_set_pretty(generator, true);
    json_generator_set_indent(generator, 1);
    json_generator_set_root(generator, root);
    g_autoptr(GString) text = g_string_append_c(json_generator_to_gstring(generator, g_string_new(NULL)), '\n');
    return file_replace(path, text->str, text->len, error);
}
