#include "application.h"

#include "common/dialogs.h"
#include "common/preferences.h"
#include "common/theme.h"
#include "common/tool_registry.h"
#include "resources.h"

#include <glib/gi18n.h>

struct _Application {
    GtkApplication parent_instance;
    MainWindow *window; /* weak */
};

G_DEFINE_FINAL_TYPE(Application, application, GTK_TYPE_APPLICATION)

MainWindow *application_window(Application *application)
{
    if (!application->window) {
        g_set_weak_pointer(&application->window,
                           g_object_new(main_window_get_type(), "application", application, NULL));
        gtk_window_present(GTK_WINDOW(application->window));
    }
    return application->window;
}

static void open_tool(GSimpleAction *action, GVariant *parameter, void *data)
{
    const char *name = NULL, *argument = NULL;
    g_variant_get(parameter, "(&s&s)", &name, &argument);
    MachineLink *link = main_window_link(application_window(data));
    if (link)
        tool_open(data, link, name, argument);
}

static void application_startup(GApplication *application)
{
    static const GActionEntry actions[] = {{"tool", open_tool, "(ss)"}};
    G_APPLICATION_CLASS(application_parent_class)->startup(application);
    g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions), application);
    theme_install();
    theme_follow_preferences();
}

static void application_activate(GApplication *application)
{
    application_window(UI_APPLICATION(application));
}

static void application_open(GApplication *application, GFile **files, int count, const char *hint)
{
    MainWindow *window = application_window(UI_APPLICATION(application));
    g_autoptr(GError) error = NULL;
    Workstation *workstation = workstation_open(g_file_peek_path(files[0]), &error);
    if (workstation)
        main_window_show_machine(window, workstation);
    else
        tell(GTK_WIDGET(window), _("The file cannot be opened"), error->message);
}

static void application_finalize(GObject *object)
{
    g_clear_weak_pointer(&UI_APPLICATION(object)->window);
    preferences_release();
    G_OBJECT_CLASS(application_parent_class)->finalize(object);
}

static void application_class_init(ApplicationClass *class)
{
    G_OBJECT_CLASS(class)->finalize = application_finalize;
    G_APPLICATION_CLASS(class)->startup = application_startup;
    G_APPLICATION_CLASS(class)->activate = application_activate;
    G_APPLICATION_CLASS(class)->open = application_open;
    model115_register_resource();
}

static void application_init(Application *self)
{
}

/* Not unique: each machine has a process of its own. */
Application *application_new(void)
{
    return g_object_new(application_get_type(), "application-id", APPLICATION_ID, "resource-base-path", "/org/model115",
                        "flags", G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE, NULL);
}
