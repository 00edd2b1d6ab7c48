#include "setup/start_page.h"

#include "common/preferences.h"
#include "common/widgets.h"

#include <glib/gi18n.h>

static const struct {
    const char *name, *title, *description;
} presets[] = {
    {"dos-360", N_("A DOS/360 shop"), N_("2540, 1403, four 2314s, four tapes and a 1052 console")},
    {"dos-vs", N_("DOS/VS on 3340s"), N_("256K, a 3203, four 3340s, two 3410s and the display console")},
    {"cards", N_("A card system"), N_("64K, a 2501, a 2560 and a 5203, and no disks")},
    {"teleprocessing", N_("Teleprocessing"), N_("3340s, local 3277s, a 3271 cluster and start/stop terminals")},
};

struct _StartPage {
    GtkBox parent_instance;
    GtkBox *recent_list, *preset_list, *compatibility_list;
};

G_DEFINE_FINAL_TYPE(StartPage, start_page, GTK_TYPE_BOX)

GBytes *start_page_preset(const char *name)
{
    g_autofree char *path = g_strdup_printf("/org/model115/presets/%s.json", name);
    return g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
}

void start_page_list_presets(GMenu *menu)
{
    for (size_t i = 0; i < G_N_ELEMENTS(presets); i++)
        menu_append(menu, _(presets[i].title), "win.preset", g_variant_new_string(presets[i].name));
}

static void add_line(GtkBox *face, const char *text, const char *css_class)
{
    GtkWidget *label = styled_label_new(text, css_class);
    g_object_set(label, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 56, NULL);
    gtk_box_append(face, label);
}

static void add_choice(GtkBox *list, const char *title, const char *description, const char *action, GVariant *target)
{
    GtkBox *face = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 3, NULL);
    add_line(face, title, "choice-title");
    add_line(face, description, "dim");
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "child", face, "action-target", target, "action-name", action, NULL);
    gtk_widget_add_css_class(button, "card");
    name_for_readers(button, title);
    gtk_box_append(list, button);
}

static void list_recent(StartPage *self)
{
    GtkWidget *list = GTK_WIDGET(self->recent_list);
    while (gtk_widget_get_first_child(list))
        gtk_box_remove(self->recent_list, gtk_widget_get_first_child(list));
    g_auto(GStrv) paths = NULL;
    g_object_get(preferences_get(), "recent", &paths, NULL);
    for (char **path = paths; path && *path; path++) {
        g_autofree char *name = g_path_get_basename(*path), *folder = g_path_get_dirname(*path);
        add_choice(self->recent_list, name, folder, "win.open-path", g_variant_new_bytestring(*path));
    }
    if (!gtk_widget_get_first_child(list))
        add_line(self->recent_list, _("Machines and sessions that you open are listed here."), "dim");
}

static void start_page_class_init(StartPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/start_page.ui");
    gtk_widget_class_bind_template_child(widget_class, StartPage, recent_list);
    gtk_widget_class_bind_template_child(widget_class, StartPage, preset_list);
    gtk_widget_class_bind_template_child(widget_class, StartPage, compatibility_list);
}

static void start_page_init(StartPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (size_t i = 0; i < G_N_ELEMENTS(presets); i++)
        add_choice(self->preset_list, _(presets[i].title), _(presets[i].description), "win.preset",
                   g_variant_new_string(presets[i].name));
    add_choice(self->compatibility_list, _("IBM 1401"), _("16K, cards, a printer and six tapes"), "win.compatibility",
               g_variant_new_string("1401"));
    add_choice(self->compatibility_list, _("System/360 Model 20"), _("32K, a 2501, a 2560 and a printer"),
               "win.compatibility", g_variant_new_string("model20"));
    list_recent(self);
    g_signal_connect_object(preferences_get(), "notify::recent", G_CALLBACK(list_recent), self, G_CONNECT_SWAPPED);
}
