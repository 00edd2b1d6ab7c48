#include "application.h"

#include "common/preferences.h"
#include "common/theme.h"
#include "common/tool_registry.h"
#include "host/helper.h"
#include "resources.h"

#include <glib-unix.h>
#include <glib/gi18n.h>

enum { EXIT_BAD_ARGUMENTS = 2, CARRY_ON = -1 };

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};

struct _Application {
    GtkApplication parent_instance;
    MainWindow *window; /* weak */
    gboolean show_version, start_page;
    char **files;
    bool options_read;
    unsigned signal_sources[G_N_ELEMENTS(ending_signals)];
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

static void open_tool(GSimpleAction *action, GVariant *parameter, void *application)
{
    const char *name = NULL, *argument = NULL;
    g_variant_get(parameter, "(&s&s)", &name, &argument);
    MachineLink *link = main_window_link(application_window(application));
    if (link)
        tool_open(application, link, name, argument);
}

static void show_about(GSimpleAction *action, GVariant *parameter, void *application)
{
    gtk_show_about_dialog(GTK_WINDOW(application_window(application)), "program-name", _("Model 115"), "version",
                          MODEL115_VERSION, "logo-icon-name", APPLICATION_ID, "comments",
                          _("An emulator of the IBM System/370 Model 115.\nIt is not a product of IBM."),
                          "license-type", GTK_LICENSE_MIT_X11, NULL);
}

/* Both go by way of the window, which saves the machine first. */
static void quit(GSimpleAction *action, GVariant *parameter, void *application)
{
    gtk_window_close(GTK_WINDOW(application_window(application)));
}

static gboolean quit_unasked(void *application)
{
    MainWindow *window = UI_APPLICATION(application)->window;
    if (window)
        gtk_widget_activate_action(GTK_WIDGET(window), "win.quit-unasked", NULL);
    return G_SOURCE_CONTINUE;
}

static void application_startup(GApplication *application)
{
    static const GActionEntry actions[] = {{"tool", open_tool, "(ss)"}, {"about", show_about}, {"quit", quit}};
    G_APPLICATION_CLASS(application_parent_class)->startup(application);
    helper_start();
    g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions), application);
    gtk_application_set_accels_for_action(GTK_APPLICATION(application), "app.quit", WORDS("<Control>q"));
    gtk_application_set_accels_for_action(GTK_APPLICATION(application), "win.show-help-overlay",
                                          WORDS("<Control>question"));
    gtk_window_set_default_icon_name(APPLICATION_ID);
    g_mkdir_with_parents(g_get_user_data_dir(), 0700); /* GTK's file chooser keeps its recent files there */
    theme_install();
    theme_follow_preferences();
}

static void application_activate(GApplication *application)
{
    Application *self = UI_APPLICATION(application);
    GtkWidget *window = GTK_WIDGET(application_window(self));
    for (size_t i = 0; i < G_N_ELEMENTS(ending_signals); i++)
        if (!self->signal_sources[i])
            self->signal_sources[i] = g_unix_signal_add(ending_signals[i], quit_unasked, self);
    if (self->files)
        gtk_widget_activate_action(window, "win.open-path", "^ay", self->files[0]);
    else if (!self->start_page)
        gtk_widget_activate_action(window, "win.starter", NULL);
}

static int application_handle_local_options(GApplication *application, GVariantDict *options)
{
    Application *self = UI_APPLICATION(application);
    self->options_read = true;
    if (self->show_version) {
        g_print("model115 %s\n", MODEL115_VERSION);
        return EXIT_SUCCESS;
    }
    if (self->files && self->files[1]) {
        g_printerr("%s\n", _("model115 opens one file at a time."));
        return EXIT_BAD_ARGUMENTS;
    }
    if (!gtk_init_check()) {
        g_printerr("%s\n",
                   _("There is no display to open a window on. `model115-cli run` runs a machine without one."));
        return EXIT_FAILURE;
    }
    return CARRY_ON;
}

/* GApplication gives 1 for an option that it does not know. */
static gboolean application_local_command_line(GApplication *application, char ***arguments, int *status)
{
    gboolean handled =
        G_APPLICATION_CLASS(application_parent_class)->local_command_line(application, arguments, status);
    if (!UI_APPLICATION(application)->options_read)
        *status = EXIT_BAD_ARGUMENTS;
    return handled;
}

static void application_finalize(GObject *object)
{
    Application *self = UI_APPLICATION(object);
    for (size_t i = 0; i < G_N_ELEMENTS(ending_signals); i++)
        g_clear_handle_id(&self->signal_sources[i], g_source_remove);
    g_clear_weak_pointer(&self->window);
    g_strfreev(self->files);
    preferences_release();
    G_OBJECT_CLASS(application_parent_class)->finalize(object);
}

static void application_class_init(ApplicationClass *class)
{
    G_OBJECT_CLASS(class)->finalize = application_finalize;
    G_APPLICATION_CLASS(class)->startup = application_startup;
    G_APPLICATION_CLASS(class)->activate = application_activate;
    G_APPLICATION_CLASS(class)->handle_local_options = application_handle_local_options;
    G_APPLICATION_CLASS(class)->local_command_line = application_local_command_line;
    model115_register_resource();
}

static void application_init(Application *self)
{
    const GOptionEntry options[] = {
        {"start-page", 0, 0, G_OPTION_ARG_NONE, &self->start_page, N_("Show the start page, not the starter machine")},
        {"version", 0, 0, G_OPTION_ARG_NONE, &self->show_version, N_("Print the version")},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &self->files, NULL, N_("[FILE]")},
        {NULL},
    };
    g_application_add_main_option_entries(G_APPLICATION(self), options);
    g_application_set_option_context_summary(G_APPLICATION(self),
                                             _("Runs an IBM System/370 Model 115. FILE is a machine file, a session or "
                                               "a Hercules configuration.\nWith no FILE, the starter machine runs."));
}

/* Not unique: each machine has a process of its own. */
Application *application_new(void)
{
    return g_object_new(application_get_type(), "application-id", APPLICATION_ID, "resource-base-path", "/org/model115",
                        "flags", G_APPLICATION_NON_UNIQUE, NULL);
}
