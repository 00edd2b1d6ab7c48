#include "keeper.h"

#include "base/files.h"
#include "common/dialogs.h"
#include "common/notice_bar.h"
#include "common/preferences.h"
#include "common/tool_registry.h"
#include "host/compatibility.h"
#include "host/starter.h"
#include "opener.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

enum { AUTOSAVE_SECONDS = 30 };

/* Why the machine is being left. */
typedef enum { TO_STAY, TO_CLOSE, TO_OPEN, TO_QUIT } Purpose;

struct Keeper {
    GtkWidget *window;
    char *origin;
    bool origin_is_session;
    unsigned timer;

    Purpose purpose;
    char *next_path;
    OpenRequest next;
};

typedef struct {
    char *path;
    SaveKind kind;
    GStrv windows;
    bool then_leave;
    char *unsaved_media; /* filled in by the job */
} Saving;

static MachineLink *link_of(const Keeper *keeper)
{
    return main_window_link(UI_MAIN_WINDOW(keeper->window));
}

static GtkApplication *application_of(const Keeper *keeper)
{
    return gtk_window_get_application(GTK_WINDOW(keeper->window));
}

static GSimpleAction *action_named(const Keeper *keeper, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(keeper->window), name));
}

const char *keeper_origin(const Keeper *keeper)
{
    return keeper->origin;
}

static void set_origin(Keeper *keeper, const char *path, bool is_session)
{
    char *copy = g_strdup(path);
    g_free(keeper->origin);
    keeper->origin = copy;
    keeper->origin_is_session = is_session;
    for (const char *const *name = WORDS("close-machine", "save", "save-as", "save-whole", "autosave", "record"); *name;
         name++)
        g_simple_action_set_enabled(action_named(keeper, *name), path != NULL);
}

/* Saving */

static void saving_free(void *data)
{
    Saving *saving = data;
    g_free(saving->path);
    g_strfreev(saving->windows);
    g_free(saving->unsaved_media);
    g_free(saving);
}

static bool save_job(Workstation *workstation, void *data, GError **error)
{
    Saving *saving = data;
    const char *const *windows = (const char *const *)saving->windows;
    bool changed = workstation_changed(workstation) || !g_strv_equal(windows, workstation_windows(workstation));
    workstation_set_windows(workstation, windows);
    saving->unsaved_media = workstation_unsaved_media(workstation);
    if (saving->kind == SAVE_AUTOMATIC) {
        g_autofree char *folder = g_path_get_dirname(saving->path);
        g_mkdir_with_parents(folder, 0700);
    }
    return (saving->kind == SAVE_AUTOMATIC && !changed) ||
           workstation_save(workstation, saving->path, saving->kind, error);
}

static void start_saving(Keeper *keeper, const char *path, SaveKind kind, bool then_leave, LinkDone done)
{
    Saving saving = {path ? g_strdup(path) : autosave_path(keeper->origin), kind,
                     tools_list_open(application_of(keeper)), then_leave};
    machine_link_call(link_of(keeper), keeper->window, save_job, done, g_memdup2(&saving, sizeof saving), saving_free);
}

static void autosaved(GtkWidget *window, const GError *error, void *data)
{
    if (!error)
        return;
    g_autofree char *text = g_strdup_printf(_("The machine could not be saved automatically: %s"), error->message);
    notice_post(window, text);
}

static void autosave(GSimpleAction *action, GVariant *parameter, void *keeper)
{
    start_saving(keeper, NULL, SAVE_AUTOMATIC, false, autosaved);
}

static gboolean autosave_due(void *keeper)
{
    if (link_of(keeper))
        autosave(NULL, NULL, keeper);
    return G_SOURCE_CONTINUE;
}

static void go_on(Keeper *keeper);

/* Once the user has a session, an automatic save of the same run would only offer something older. */
static void saved(GtkWidget *window, const GError *error, void *data)
{
    Keeper *keeper = main_window_keeper(UI_MAIN_WINDOW(window));
    const Saving *saving = data;
    if (error) {
        tell(window, _("The session could not be saved"), error->message);
        return;
    }
    g_autofree char *before = autosave_path(keeper->origin), *after = autosave_path(saving->path);
    g_unlink(before);
    g_unlink(after);
    if (saving->kind == SAVE_PLAIN)
        set_origin(keeper, saving->path, true);
    preferences_add_recent(preferences_get(), saving->path);
    g_autofree char *text = g_strdup_printf(_("Saved in %s"), saving->path);
    notice_show(window, text);
    if (saving->then_leave)
        go_on(keeper);
}

static void save_plain_to(GtkWidget *window, const char *path, void *then_leave)
{
    start_saving(main_window_keeper(UI_MAIN_WINDOW(window)), path, SAVE_PLAIN, then_leave != NULL, saved);
}

static void save_whole_to(GtkWidget *window, const char *path, void *data)
{
    notice_show(window, _("Saving the session with its media…"));
    start_saving(main_window_keeper(UI_MAIN_WINDOW(window)), path, SAVE_SELF_CONTAINED, false, saved);
}

/* Suggests the origin's name, with another ending. */
static void choose_beside_origin(Keeper *keeper, const char *title, const char *ending, FileChosen chosen, void *data)
{
    g_autofree char *folder = g_path_get_dirname(keeper->origin), *stem = g_path_get_basename(keeper->origin);
    char *dot = strrchr(stem, '.');
    if (dot && dot != stem)
        *dot = '\0';
    g_autofree char *name = g_strconcat(stem, ending, NULL);
    choose_file(keeper->window, &(FileRequest){title, folder, name}, chosen, data);
}

static void save_session(Keeper *keeper, bool ask_where, bool then_leave)
{
    if (ask_where || !keeper->origin_is_session)
        choose_beside_origin(keeper, _("Save the Session"), ".session", save_plain_to, GINT_TO_POINTER(then_leave));
    else
        start_saving(keeper, keeper->origin, SAVE_PLAIN, then_leave, saved);
}

static void save(GSimpleAction *action, GVariant *parameter, void *keeper)
{
    save_session(keeper, false, false);
}

static void save_as(GSimpleAction *action, GVariant *parameter, void *keeper)
{
    save_session(keeper, true, false);
}

static void save_whole(GSimpleAction *action, GVariant *parameter, void *keeper)
{
    choose_beside_origin(keeper, _("Save the Session with Its Media"), "-with-media.session", save_whole_to, NULL);
}

/* Recording */

static bool record_job(Workstation *workstation, void *path, GError **error)
{
    return path ? workstation_start_recording(workstation, path, error)
                : workstation_stop_recording(workstation, error);
}

static void recorded(GtkWidget *window, const GError *error, void *path)
{
    g_simple_action_set_state(action_named(main_window_keeper(UI_MAIN_WINDOW(window)), "record"),
                              g_variant_new_boolean(path && !error));
    if (error)
        tell(window, _("The recording could not be written"), error->message);
    else
        notice_show(window, path ? _("Recording. Choose Record Inputs again to stop.") : _("The recording is saved."));
}

static void record_to(GtkWidget *window, const char *path, void *keeper)
{
    machine_link_call(link_of(keeper), window, record_job, recorded, g_strdup(path), g_free);
}

static void record(GSimpleAction *action, GVariant *wanted, void *keeper)
{
    if (g_variant_get_boolean(wanted))
        choose_beside_origin(keeper, _("Record Inputs"), ".recording", record_to, keeper);
    else
        record_to(((Keeper *)keeper)->window, NULL, keeper);
}

/* Opening and leaving */

/* The machine has run on since it was last saved. Closing its link waits for this save. */
static void replace_machine(Keeper *keeper, Workstation *workstation)
{
    if (link_of(keeper))
        start_saving(keeper, NULL, SAVE_AUTOMATIC, false, NULL);
    main_window_show_machine(UI_MAIN_WINDOW(keeper->window), workstation);
    g_simple_action_set_state(action_named(keeper, "record"), g_variant_new_boolean(false));
    set_origin(keeper, NULL, false);
}

static void opened(Workstation *workstation, const OpenRequest *request, bool is_session, void *data)
{
    Keeper *keeper = data;
    if (!workstation) {
        if (!link_of(keeper))
            replace_machine(keeper, NULL);
        return;
    }
    g_auto(GStrv) windows = g_strdupv((char **)workstation_windows(workstation));
    replace_machine(keeper, workstation);
    set_origin(keeper, request->path, is_session);
    tools_reopen(application_of(keeper), link_of(keeper), (const char *const *)windows);
    g_simple_action_set_enabled(action_named(keeper, "print-sample"), request->starter);
    if (!request->launch)
        preferences_add_recent(preferences_get(), request->path);
}

/* The old machine stays until the new one has opened, unless both come from one file and would want the same locks. */
static void go_on(Keeper *keeper)
{
    Purpose purpose = keeper->purpose;
    keeper->purpose = TO_STAY;
    if (purpose == TO_CLOSE || purpose == TO_QUIT ||
        (purpose == TO_OPEN && g_strcmp0(keeper->origin, keeper->next.path) == 0))
        replace_machine(keeper, NULL);
    if (purpose == TO_OPEN && !link_of(keeper))
        main_window_show_opening(UI_MAIN_WINDOW(keeper->window));
    if (purpose == TO_OPEN)
        opener_start(keeper->window, &keeper->next, opened, keeper);
    else if (purpose == TO_QUIT)
        gtk_window_destroy(GTK_WINDOW(keeper->window));
}

static void leaving_answered(GtkWidget *window, int answer, void *keeper)
{
    if (answer == 1)
        go_on(keeper);
    else if (answer == 2)
        save_session(keeper, false, true);
}

static void saved_for_leaving(GtkWidget *window, const GError *error, void *data)
{
    Keeper *keeper = main_window_keeper(UI_MAIN_WINDOW(window));
    const char *unsaved = ((Saving *)data)->unsaved_media;
    if (!error && !unsaved) {
        go_on(keeper);
        return;
    }
    g_autofree char *body =
        error ? g_strdup(error->message)
              : g_strdup_printf(_("%s\n\nThese changes are only in the automatic save, which lasts until the machine "
                                  "is started afresh. A session keeps them for good."),
                                unsaved);
    Question question = {error ? _("The machine could not be saved automatically")
                               : _("Some disks or tapes have changes that are in no file"),
                         body, WORDS(_("_Cancel"), _("Close _Anyway"), _("_Save Session")), 1};
    ask(window, &question, leaving_answered, keeper);
}

static void leave(Keeper *keeper, Purpose purpose)
{
    keeper->purpose = purpose;
    if (link_of(keeper))
        start_saving(keeper, NULL, SAVE_AUTOMATIC, false, saved_for_leaving);
    else
        go_on(keeper);
}

static void leave_to_open(Keeper *keeper, OpenRequest request)
{
    g_free(keeper->next_path);
    request.path = keeper->next_path = file_resolve(NULL, request.path);
    keeper->next = request;
    leave(keeper, TO_OPEN);
}

static void open_path(GSimpleAction *action, GVariant *path, void *keeper)
{
    leave_to_open(keeper, (OpenRequest){g_variant_get_bytestring(path)});
}

static void start(GSimpleAction *action, GVariant *path, void *keeper)
{
    leave_to_open(keeper, (OpenRequest){g_variant_get_bytestring(path), .afresh = true});
}

static void open_chosen(GtkWidget *window, const char *path, void *keeper)
{
    leave_to_open(keeper, (OpenRequest){path});
}

static void choose(GSimpleAction *action, GVariant *parameter, void *data)
{
    Keeper *keeper = data;
    g_autofree char *folder = keeper->origin ? g_path_get_dirname(keeper->origin) : NULL;
    choose_file(keeper->window, &(FileRequest){_("Open a Machine or a Session"), folder}, open_chosen, keeper);
}

static void open_starter(GSimpleAction *action, GVariant *parameter, void *data)
{
    Keeper *keeper = data;
    g_autoptr(GError) error = NULL;
    g_autofree char *path = starter_machine_file(&error);
    if (path)
        leave_to_open(keeper, (OpenRequest){path, .starter = true, .launch = starter_open});
    else
        tell(keeper->window, _("The starter machine cannot be set up"), error->message);
}

static Workstation *launch_1401(GError **error)
{
    return compatibility_open(COMPATIBILITY_1401, error);
}

static Workstation *launch_model_20(GError **error)
{
    return compatibility_open(COMPATIBILITY_MODEL_20, error);
}

static void open_compatibility(GSimpleAction *action, GVariant *name, void *data)
{
    Keeper *keeper = data;
    g_autoptr(GError) error = NULL;
    bool is_1401 = g_str_equal(g_variant_get_string(name, NULL), "1401");
    g_autofree char *path = compatibility_machine_file(is_1401 ? COMPATIBILITY_1401 : COMPATIBILITY_MODEL_20, &error);
    if (path)
        leave_to_open(keeper, (OpenRequest){path, .launch = is_1401 ? launch_1401 : launch_model_20});
    else
        tell(keeper->window, _("The machine cannot be set up"), error->message);
}

static void close_machine(GSimpleAction *action, GVariant *parameter, void *keeper)
{
    leave(keeper, TO_CLOSE);
}

void keeper_quit(Keeper *keeper)
{
    leave(keeper, TO_QUIT);
}

static void quit_unasked(GSimpleAction *action, GVariant *parameter, void *data)
{
    Keeper *keeper = data;
    keeper->purpose = TO_QUIT;
    go_on(keeper);
}

Keeper *keeper_new(MainWindow *window)
{
    static const GActionEntry actions[] = {
        {"open", choose},
        {"open-path", open_path, "ay"},
        {"start", start, "ay"},
        {"starter", open_starter},
        {"compatibility", open_compatibility, "s"},
        {"close-machine", close_machine},
        {"save", save},
        {"save-as", save_as},
        {"save-whole", save_whole},
        {"autosave", autosave},
        {"record", NULL, NULL, "false", record},
        {"quit-unasked", quit_unasked},
    };
    Keeper *keeper = g_new0(Keeper, 1);
    keeper->window = GTK_WIDGET(window);
    keeper->timer = g_timeout_add_seconds(AUTOSAVE_SECONDS, autosave_due, keeper);
    g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), keeper);
    set_origin(keeper, NULL, false);
    return keeper;
}

void keeper_free(Keeper *keeper)
{
    opener_cancel(keeper->window);
    g_source_remove(keeper->timer);
    g_free(keeper->origin);
    g_free(keeper->next_path);
    g_free(keeper);
}
