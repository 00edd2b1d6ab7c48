#include "common/machine_link.h"

#include "common/notice_bar.h"

enum { FLAT_OUT_MILLISECONDS = 150 };

struct _MachineLink {
    GObject parent_instance;
    Runner *runner;
    Workstation *locked;
    unsigned locks;
    unsigned refresh_source, put_off_source;
    GQueue requests;
};

typedef struct {
    MachineLink *link;
    GtkWidget *origin; /* weak */
    RunnerJob job;
    LinkDone done;
    void *data;
    GDestroyNotify free_data;
} Request;

enum { SIGNAL_CHANGED, SIGNAL_SCREENS_CHANGED, SIGNAL_CLOSED, SIGNAL_COUNT };
static unsigned signals[SIGNAL_COUNT];

G_DEFINE_FINAL_TYPE(MachineLink, machine_link, G_TYPE_OBJECT)

Workstation *machine_link_lock(MachineLink *link)
{
    if (link->locks == 0)
        link->locked = link->runner ? runner_lock(link->runner) : NULL;
    if (link->locked)
        link->locks++;
    return link->locked;
}

void machine_link_unlock(MachineLink *link)
{
    if (--link->locks == 0)
        runner_unlock(link->runner);
}

static bool flat_out(Workstation *workstation)
{
    return workstation_speed(workstation) == SPEED_MAX && !workstation_held(workstation) &&
           machine_working(workstation_machine(workstation));
}

static void put_off_ended(void *data)
{
    MachineLink *link = data;
    link->put_off_source = 0;
    machine_link_refresh(link);
}

/* Flat out, counters and registers are new at every report, and a key's echo would queue behind their drawing. */
static void emit_changed(MachineLink *link, bool may_put_off)
{
    Workstation *workstation = machine_link_lock(link);
    if (!workstation)
        return;
    g_signal_emit(link, signals[SIGNAL_SCREENS_CHANGED], 0, workstation);
    if (!may_put_off || !flat_out(workstation)) {
        g_clear_handle_id(&link->put_off_source, g_source_remove);
        g_signal_emit(link, signals[SIGNAL_CHANGED], 0, workstation);
    } else if (!link->put_off_source) {
        link->put_off_source = g_timeout_add_once(FLAT_OUT_MILLISECONDS, put_off_ended, link);
    }
    machine_link_unlock(link);
}

static void runner_reported(void *link)
{
    emit_changed(link, true);
}

static gboolean refresh_now(void *data)
{
    MachineLink *link = data;
    link->refresh_source = 0;
    emit_changed(link, false);
    return G_SOURCE_REMOVE;
}

/* Ahead of drawing, so that a new window's first frame is not empty. */
void machine_link_refresh(MachineLink *link)
{
    if (link->runner && !link->refresh_source)
        link->refresh_source = g_idle_add_full(G_PRIORITY_HIGH_IDLE, refresh_now, link, NULL);
}

static void request_free(void *data)
{
    Request *request = data;
    g_clear_weak_pointer(&request->origin);
    if (request->free_data)
        request->free_data(request->data);
    g_free(request);
}

static Request *request_new(MachineLink *link, GtkWidget *origin, LinkDone done, void *data)
{
    Request *request = g_new0(Request, 1);
    *request = (Request){.link = link, .done = done, .data = data};
    g_set_weak_pointer(&request->origin, origin);
    g_queue_push_tail(&link->requests, request);
    return request;
}

static void request_answered(const GError *error, void *data)
{
    Request *request = data;
    g_queue_remove(&request->link->requests, request);
    if (request->origin && gtk_widget_get_root(request->origin)) {
        if (request->done)
            request->done(request->origin, error, request->data);
        else if (error)
            notice_show(request->origin, error->message);
    }
    request_free(request);
}

static bool request_run(Workstation *workstation, void *data, GError **error)
{
    Request *request = data;
    return request->job(workstation, request->data, error);
}

void machine_link_send_then(MachineLink *link, GtkWidget *origin, const char *const *words, LinkDone done, void *data)
{
    if (link->runner)
        runner_send(link->runner, words, request_answered, request_new(link, origin, done, data));
}

void machine_link_send(MachineLink *link, GtkWidget *origin, const char *const *words)
{
    machine_link_send_then(link, origin, words, NULL, NULL);
}

void machine_link_call(MachineLink *link, GtkWidget *origin, RunnerJob job, LinkDone done, void *data,
                       GDestroyNotify free_data)
{
    if (!link->runner) {
        if (free_data)
            free_data(data);
        return;
    }
    Request *request = request_new(link, origin, done, data);
    request->job = job;
    request->free_data = free_data;
    runner_call(link->runner, request_run, request_answered, request);
}

bool machine_link_busy(MachineLink *link)
{
    return !g_queue_is_empty(&link->requests);
}

void machine_link_close(MachineLink *link)
{
    if (!link->runner)
        return;
    g_signal_emit(link, signals[SIGNAL_CLOSED], 0);
    g_clear_handle_id(&link->refresh_source, g_source_remove);
    g_clear_handle_id(&link->put_off_source, g_source_remove);
    g_clear_pointer(&link->runner, runner_free);
    g_queue_clear_full(&link->requests, request_free);
}

static void machine_link_dispose(GObject *object)
{
    machine_link_close(UI_MACHINE_LINK(object));
    G_OBJECT_CLASS(machine_link_parent_class)->dispose(object);
}

static void machine_link_class_init(MachineLinkClass *class)
{
    GType type = G_TYPE_FROM_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = machine_link_dispose;
    signals[SIGNAL_CHANGED] =
        g_signal_new("changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
    signals[SIGNAL_SCREENS_CHANGED] =
        g_signal_new("screens-changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
    signals[SIGNAL_CLOSED] = g_signal_new("closed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void machine_link_init(MachineLink *link)
{
}

MachineLink *machine_link_new(Workstation *workstation)
{
    MachineLink *link = g_object_new(machine_link_get_type(), NULL);
    link->runner = runner_new(workstation, runner_reported, link);
    machine_link_refresh(link);
    return link;
}
