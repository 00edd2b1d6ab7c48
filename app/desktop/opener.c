#include "opener.h"

#include "common/dialogs.h"
#include "machine/recognise.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#define OPENING_KEY "opening"

/* Counted, because a thread may still be using one that the window has given up. */
typedef struct {
    OpenRequest request;
    char *path, *autosave;
    bool resuming, is_session;
    SessionOptions options;
    Opened opened;
    void *data;
} Opening;

static void attempt(GtkWidget *window);

char *autosave_path(const char *origin)
{
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, origin, -1);
    return g_strdup_printf("%s/model115/autosave/%.16s.session", g_get_user_state_dir(), digest);
}

static void opening_clear(void *data)
{
    Opening *opening = data;
    g_free(opening->path);
    g_free(opening->autosave);
    g_free(opening->options.image);
    g_hash_table_unref(opening->options.replacements);
}

static void opening_release(void *opening)
{
    g_atomic_rc_box_release_full(opening, opening_clear);
}

static Opening *opening_of(GtkWidget *window)
{
    return g_object_get_data(G_OBJECT(window), OPENING_KEY);
}

void opener_cancel(GtkWidget *window)
{
    g_object_set_data(G_OBJECT(window), OPENING_KEY, NULL);
}

/* The state that was not resumed is kept one start longer, in case that was a slip. */
static void set_autosave_aside(const Opening *opening)
{
    g_autofree char *previous = g_strconcat(opening->autosave, ".previous", NULL);
    g_rename(opening->autosave, previous);
}

static void finish(GtkWidget *window, Workstation *workstation)
{
    Opening *opening = g_object_steal_data(G_OBJECT(window), OPENING_KEY);
    if (workstation && !opening->resuming)
        set_autosave_aside(opening);
    opening->opened(workstation, &opening->request, opening->is_session, opening->data);
    opening_release(opening);
}

/* Obstacles */

static void image_found(GtkWidget *window, const char *path, void *data)
{
    Opening *opening = opening_of(window);
    if (!opening)
        return;
    g_hash_table_insert(opening->options.replacements, g_strdup(opening->options.image), g_strdup(path));
    attempt(window);
}

static void obstacle_answered(GtkWidget *window, int answer, void *data)
{
    Opening *opening = opening_of(window);
    if (!opening)
        return;
    SessionOptions *options = &opening->options;
    if (answer == 0) {
        finish(window, NULL);
    } else if (options->obstacle == SESSION_NEEDS_CONSENT || options->obstacle == SESSION_TAKES_LONG) {
        options->agreed = true;
        attempt(window);
    } else if (options->obstacle == SESSION_IMAGE_CHANGED && answer == 1) {
        options->accept_changed = true;
        attempt(window);
    } else {
        g_autofree char *name = g_path_get_basename(options->image), *folder = g_path_get_dirname(opening->path);
        g_autofree char *title = g_strdup_printf(_("Find %s"), name);
        opening->opened(NULL, &opening->request, false, opening->data); /* a cancelled chooser calls nobody */
        choose_file(window, &(FileRequest){title, folder}, image_found, NULL);
    }
}

static void afresh_answered(GtkWidget *window, int answer, void *data)
{
    Opening *opening = opening_of(window);
    if (opening && answer == 0) {
        finish(window, NULL);
    } else if (opening) {
        opening->resuming = false;
        attempt(window);
    }
}

static void explain(GtkWidget *window, const char *cause)
{
    const Question questions[] = {
        [SESSION_NO_OBSTACLE] = {_("The machine cannot be resumed"), cause, WORDS(_("_Cancel"), _("Start _Afresh"))},
        [SESSION_IMAGE_MISSING] = {_("An image is missing"), cause, WORDS(_("_Cancel"), _("_Find It…"))},
        [SESSION_IMAGE_CHANGED] = {_("An image has changed"), cause,
                                   WORDS(_("_Cancel"), _("_Use It as It Is"), _("_Find the Right One…")), 1},
        [SESSION_NEEDS_CONSENT] = {_("Allow this session to reach outside its folder?"), cause,
                                   WORDS(_("_Cancel"), _("_Allow")), 1},
        [SESSION_TAKES_LONG] = {_("Replay this recording however long it takes?"), cause,
                                WORDS(_("_Cancel"), _("_Replay")), 1},
    };
    const Opening *opening = opening_of(window);
    SessionObstacle obstacle = opening->options.obstacle;
    if (obstacle != SESSION_NO_OBSTACLE || opening->resuming) {
        ask(window, &questions[obstacle], obstacle == SESSION_NO_OBSTACLE ? afresh_answered : obstacle_answered, NULL);
        return;
    }
    finish(window, NULL);
    tell(window, _("The file cannot be opened"), cause);
}

/* The attempt */

static bool is_session_file(const char *path)
{
    CodePage page;
    Recognition found = {0};
    return code_page_init(&page, code_page_names[0], NULL) && file_recognise(path, &page, &found, NULL) &&
           found.kind == FILE_SESSION;
}

static void open_in_thread(GTask *task, void *window, void *data, GCancellable *cancellable)
{
    Opening *opening = data;
    GError *error = NULL;
    Workstation *workstation =
        opening->request.launch && !opening->resuming
            ? opening->request.launch(&error)
            : workstation_open_with(opening->resuming ? opening->autosave : opening->path, &opening->options, &error);
    if (!workstation) {
        g_task_return_error(task, error);
        return;
    }
    opening->is_session = opening->resuming ? is_session_file(opening->path) : workstation_is_session(workstation);
    g_task_return_pointer(task, workstation, (GDestroyNotify)workstation_free);
}

static void attempted(GObject *source, GAsyncResult *result, void *opening)
{
    GtkWidget *window = GTK_WIDGET(source);
    g_autoptr(GError) error = NULL;
    g_autoptr(Workstation) workstation = g_task_propagate_pointer(G_TASK(result), &error);
    if (opening != opening_of(window))
        return;
    if (workstation)
        finish(window, g_steal_pointer(&workstation));
    else
        explain(window, error->message);
}

static void attempt(GtkWidget *window)
{
    Opening *opening = opening_of(window);
    g_clear_pointer(&opening->options.image, g_free);
    opening->options.obstacle = SESSION_NO_OBSTACLE;
    g_autoptr(GTask) task = g_task_new(window, NULL, attempted, opening);
    g_task_set_task_data(task, g_atomic_rc_box_acquire(opening), opening_release);
    g_task_run_in_thread(task, open_in_thread);
}

static void resume_answered(GtkWidget *window, int answer, void *data)
{
    Opening *opening = opening_of(window);
    if (opening && answer == 0) {
        finish(window, NULL);
    } else if (opening) {
        opening->resuming = answer == 2;
        attempt(window);
    }
}

static void offer_to_resume(GtkWidget *window, const Opening *opening, time_t saved)
{
    GStatBuf origin;
    bool edited = g_stat(opening->path, &origin) == 0 && origin.st_mtime > saved;
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(saved);
    g_autofree char *when = g_date_time_format(time, "%x %R"), *name = g_path_get_basename(opening->path);
    g_autofree char *body =
        g_strdup_printf(_("%s was saved by itself at %s. Starting afresh gives up that state, with any changes to "
                          "disks and tapes that are in no file.%s"),
                        opening->request.starter ? _("The starter machine") : name, when,
                        edited ? _("\n\nThe file has changed since, and resuming takes no notice of that.") : "");
    ask(window,
        &(Question){_("Resume where you left off?"), body, WORDS(_("_Cancel"), _("Start _Afresh"), _("_Resume"))},
        resume_answered, NULL);
}

void opener_start(GtkWidget *window, const OpenRequest *request, Opened opened, void *data)
{
    Opening *opening = g_atomic_rc_box_new0(Opening);
    *opening =
        (Opening){*request, g_strdup(request->path), autosave_path(request->path), .opened = opened, .data = data};
    opening->request.path = opening->path;
    opening->options.replacements = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_object_set_data_full(G_OBJECT(window), OPENING_KEY, opening, opening_release);
    GStatBuf saved;
    if (!request->afresh && g_stat(opening->autosave, &saved) == 0)
        offer_to_resume(window, opening, saved.st_mtime);
    else
        attempt(window);
}
