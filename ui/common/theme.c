#include "common/theme.h"

#include "common/preferences.h"

#include <stdbool.h>

#define SHEETS "/org/model115/css/"
#define APPEARANCE_NAMESPACE "org.freedesktop.appearance"

enum { SCHEME_PREFER_DARK = 1 };

/* Styles belong to the display, which lasts as long as the process. */
static struct {
    GtkCssProvider *palette;
    GDBusProxy *portal;
    bool gtk_prefers_dark; /* as settings.ini had it */
    bool portal_prefers_dark;
} theme;

static bool desktop_is_dark(void)
{
    g_autofree char *name = g_strdup(g_getenv("GTK_THEME"));
    if (!name)
        g_object_get(gtk_settings_get_default(), "gtk-theme-name", &name, NULL);
    g_autofree char *lower = g_ascii_strdown(name ? name : "", -1);
    return theme.gtk_prefers_dark || theme.portal_prefers_dark || g_str_has_suffix(lower, "dark");
}

static void apply_palette(void)
{
    g_autofree char *appearance = NULL;
    g_object_get(preferences_get(), "appearance", &appearance, NULL);
    bool dark = g_str_equal(appearance, "dark") || (!g_str_equal(appearance, "light") && desktop_is_dark());
    g_object_set(gtk_settings_get_default(), "gtk-application-prefer-dark-theme", dark, NULL);
    gtk_css_provider_load_from_resource(theme.palette,
                                        dark ? "/org/model115/palettes/dark.css" : "/org/model115/palettes/light.css");
}

/* The portal wraps its answer in one variant or in two, according to its age. */
static void take_scheme(GVariant *value)
{
    if (g_variant_is_of_type(value, G_VARIANT_TYPE_UINT32)) {
        theme.portal_prefers_dark = g_variant_get_uint32(value) == SCHEME_PREFER_DARK;
        apply_palette();
    } else if (g_variant_is_container(value) && g_variant_n_children(value) == 1) {
        g_autoptr(GVariant) inner = g_variant_get_child_value(value, 0);
        take_scheme(inner);
    }
}

static void scheme_read(GObject *portal, GAsyncResult *result, void *data)
{
    g_autoptr(GVariant) answer = g_dbus_proxy_call_finish(G_DBUS_PROXY(portal), result, NULL);
    if (answer)
        take_scheme(answer);
}

static void setting_changed(GDBusProxy *portal, const char *sender, const char *signal, GVariant *parameters)
{
    const char *namespace = NULL, *key = NULL;
    g_autoptr(GVariant) value = NULL;
    if (!g_variant_is_of_type(parameters, G_VARIANT_TYPE("(ssv)")))
        return;
    g_variant_get(parameters, "(&s&sv)", &namespace, &key, &value);
    if (g_str_equal(namespace, APPEARANCE_NAMESPACE) && g_str_equal(key, "color-scheme"))
        take_scheme(value);
}

static void portal_found(GObject *source, GAsyncResult *result, void *data)
{
    theme.portal = g_dbus_proxy_new_for_bus_finish(result, NULL);
    if (!theme.portal)
        return;
    g_signal_connect(theme.portal, "g-signal::SettingChanged", G_CALLBACK(setting_changed), NULL);
    g_dbus_proxy_call(theme.portal, "Read", g_variant_new("(ss)", APPEARANCE_NAMESPACE, "color-scheme"),
                      G_DBUS_CALL_FLAGS_NONE, -1, NULL, scheme_read, NULL);
}

static GtkCssProvider *add_provider(void)
{
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    return provider; /* the display keeps it */
}

void theme_install(void)
{
    if (theme.palette)
        return;
    theme.palette = add_provider();
    g_auto(GStrv) sheets = g_resources_enumerate_children(SHEETS, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    for (size_t i = 0; sheets[i]; i++) {
        g_autofree char *path = g_strconcat(SHEETS, sheets[i], NULL);
        gtk_css_provider_load_from_resource(add_provider(), path);
    }
    gboolean dark = false;
    g_object_get(gtk_settings_get_default(), "gtk-application-prefer-dark-theme", &dark, NULL);
    theme.gtk_prefers_dark = dark;
    g_signal_connect(gtk_settings_get_default(), "notify::gtk-theme-name", apply_palette, NULL);
    g_dbus_proxy_new_for_bus(G_BUS_TYPE_SESSION, G_DBUS_PROXY_FLAGS_DO_NOT_LOAD_PROPERTIES, NULL,
                             "org.freedesktop.portal.Desktop", "/org/freedesktop/portal/desktop",
                             "org.freedesktop.portal.Settings", NULL, portal_found, NULL);
}

void theme_follow_preferences(void)
{
    g_signal_connect(preferences_get(), "notify::appearance", apply_palette, NULL);
    apply_palette();
}

GdkRGBA theme_colour(GtkWidget *widget, const char *name)
{
    GdkRGBA colour = {0};
    if (!gtk_style_context_lookup_color(gtk_widget_get_style_context(widget), name, &colour))
        g_warning("the palette has no colour named %s", name);
    return colour;
}
