#include "console/timeline.h"

#include "common/notice_bar.h"
#include "common/theme.h"
#include "console/rate_meter.h"

#include <glib/gi18n.h>

enum { POSITIONS = 1000, TOOLTIP_REACH = 6, LONGEST_DESCRIPTION = 60 };

typedef struct {
    MachineTime time;
    MarkKind kind;
    char *description;
} Mark;

static const struct {
    const char *colour;
    float height;
} mark_styles[] = {[MARK_LOAD] = {"error_fg", 8}, [MARK_MOUNT] = {"ready_fg", 6}, [MARK_OPERATOR] = {"dim_fg", 3}};

struct _Timeline {
    GtkBox parent_instance;
    GtkRange *scale;
    RateMeter *rate;
    GtkWidget *carry_on;
    MachineLink *link;

    MachineTime earliest, now, latest;
    char *limit; /* why nothing earlier can be reached */
    GArray *marks;
    unsigned inputs_seen;
    MachineTime first_seen, last_seen; /* by which it is noticed that the history has lost inputs at either end */

    unsigned drawn_layout; /* a hash of where the marks are */

    bool travelling;
    MachineTime wanted; /* where to go once that journey ends, or -1 */
};

G_DEFINE_FINAL_TYPE(Timeline, timeline, GTK_TYPE_BOX)

static double share_of(Timeline *self, MachineTime time)
{
    return self->latest > self->earliest ? (double)(time - self->earliest) / (double)(self->latest - self->earliest)
                                         : 1;
}

/* Marks */

static void mark_clear(void *mark)
{
    g_free(((Mark *)mark)->description);
}

static MachineTime input_time(const GArray *inputs, unsigned index)
{
    return index < inputs->len ? g_array_index(inputs, HistoryInput, index).time : -1;
}

static void follow_inputs(Timeline *self, const GArray *inputs)
{
    if (self->inputs_seen &&
        (input_time(inputs, 0) != self->first_seen || input_time(inputs, self->inputs_seen - 1) != self->last_seen)) {
        g_array_set_size(self->marks, 0);
        self->inputs_seen = 0;
    }
    for (; self->inputs_seen < inputs->len; self->inputs_seen++) {
        const HistoryInput *input = &g_array_index(inputs, HistoryInput, self->inputs_seen);
        bool is_typing = g_str_equal(input->words[0], "type"); /* the key that ends it has the mark */
        if (input->kind == MARK_OUTSIDE || is_typing)
            continue;
        g_autofree char *words = g_strjoinv(" ", input->words);
        g_array_append_vals(
            self->marks,
            &(Mark){input->time, input->kind, g_utf8_make_valid(words, MIN(strlen(words), LONGEST_DESCRIPTION))}, 1);
    }
    self->first_seen = input_time(inputs, 0);
    self->last_seen = input_time(inputs, inputs->len - 1);
}

/* The line that the marks stand on, in the timeline's coordinates. */
static graphene_rect_t trough_of(Timeline *self)
{
    graphene_rect_t trough = {0};
    GtkWidget *inner = gtk_widget_get_first_child(GTK_WIDGET(self->scale));
    return gtk_widget_compute_bounds(inner, GTK_WIDGET(self), &trough) ? trough : (graphene_rect_t){0};
}

static int place_of(Timeline *self, const graphene_rect_t *trough, const Mark *mark)
{
    return (int)(trough->origin.x + trough->size.width * share_of(self, mark->time));
}

static void timeline_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    Timeline *self = UI_TIMELINE(widget);
    graphene_rect_t trough = trough_of(self);
    for (MarkKind kind = MARK_OPERATOR + 1; kind-- > 0;) {
        GdkRGBA colour = theme_colour(widget, mark_styles[kind].colour);
        float height = mark_styles[kind].height;
        int drawn = -1;
        for (unsigned i = 0; i < self->marks->len; i++) {
            const Mark *mark = &g_array_index(self->marks, Mark, i);
            int x = place_of(self, &trough, mark);
            if (mark->kind != kind || x == drawn)
                continue;
            drawn = x;
            gtk_snapshot_append_color(
                snapshot, &colour,
                &GRAPHENE_RECT_INIT(x - 1, trough.origin.y - height, 2, trough.size.height + 2 * height));
        }
    }
    GTK_WIDGET_CLASS(timeline_parent_class)->snapshot(widget, snapshot);
}

static gboolean timeline_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
    Timeline *self = UI_TIMELINE(widget);
    graphene_rect_t trough = trough_of(self);
    const Mark *nearest = NULL;
    int distance = TOOLTIP_REACH;
    for (unsigned i = 0; i < self->marks->len; i++) {
        const Mark *mark = &g_array_index(self->marks, Mark, i);
        if (ABS(place_of(self, &trough, mark) - x) < distance) {
            nearest = mark;
            distance = ABS(place_of(self, &trough, mark) - x);
        }
    }
    g_autofree char *time = nearest ? duration_text(nearest->time) : NULL;
    g_autofree char *text =
        nearest ? g_strjoin(": ", time, nearest->description, NULL)
                : g_strjoin("\n", _("Drag back to any moment. Page Down and Page Up go from mark to mark."),
                            self->limit, NULL);
    gtk_tooltip_set_text(tooltip, text);
    return true;
}

/* Travelling */

static void travel(Timeline *self);

static bool rewind_job(Workstation *workstation, void *time, GError **error)
{
    return workstation_rewind(workstation, *(MachineTime *)time, error);
}

static void arrived(GtkWidget *widget, const GError *error, void *time)
{
    Timeline *self = UI_TIMELINE(widget);
    self->travelling = false;
    if (error)
        notice_show(widget, error->message);
    else if (self->limit && *(MachineTime *)time <= self->earliest)
        notice_show(widget, self->limit);
    if (self->wanted >= 0)
        travel(self);
}

/* A drag asks faster than the machine can go, so only its latest wish is kept. */
static void travel(Timeline *self)
{
    if (self->travelling)
        return;
    self->travelling = true;
    machine_link_call(self->link, GTK_WIDGET(self), rewind_job, arrived, g_memdup2(&self->wanted, sizeof self->wanted),
                      g_free);
    self->wanted = -1;
}

static MachineTime neighbouring_mark(Timeline *self, bool forward)
{
    MachineTime found = forward ? self->latest : self->earliest;
    for (unsigned i = 0; i < self->marks->len; i++) {
        MachineTime time = g_array_index(self->marks, Mark, i).time;
        if (forward && time > self->now)
            return time;
        if (!forward && time < self->now)
            found = time;
    }
    return found;
}

static gboolean moved(Timeline *self, GtkScrollType how, double value)
{
    bool back = how == GTK_SCROLL_PAGE_BACKWARD || how == GTK_SCROLL_PAGE_LEFT || how == GTK_SCROLL_PAGE_UP;
    bool forward = how == GTK_SCROLL_PAGE_FORWARD || how == GTK_SCROLL_PAGE_RIGHT || how == GTK_SCROLL_PAGE_DOWN;
    self->wanted =
        back || forward
            ? neighbouring_mark(self, forward)
            : self->earliest + (MachineTime)((double)(self->latest - self->earliest) * CLAMP(value / POSITIONS, 0, 1));
    self->now = self->wanted;
    gtk_range_set_value(self->scale, share_of(self, self->wanted) * POSITIONS);
    travel(self);
    return GDK_EVENT_STOP;
}

static bool release_job(Workstation *workstation, void *data, GError **error)
{
    workstation_hold(workstation, false);
    return true;
}

static void carry_on(Timeline *self)
{
    machine_link_call(self->link, GTK_WIDGET(self), release_job, NULL, NULL, NULL);
    gtk_widget_activate_action(GTK_WIDGET(self), "win.focus-console", NULL);
}

/* Marks creep to the left as time passes, and most changes move them by less than a pixel. */
static void redraw_if_moved(Timeline *self)
{
    graphene_rect_t trough = trough_of(self);
    unsigned layout = self->marks->len;
    if (layout) {
        layout = layout * 31 + place_of(self, &trough, &g_array_index(self->marks, Mark, 0));
        layout = layout * 31 + place_of(self, &trough, &g_array_index(self->marks, Mark, self->marks->len - 1));
    }
    if (layout != self->drawn_layout)
        gtk_widget_queue_draw(GTK_WIDGET(self));
    self->drawn_layout = layout;
}

static void machine_changed(Timeline *self, Workstation *workstation)
{
    const History *history = workstation_history(workstation);
    gtk_widget_set_visible(self->carry_on, workstation_held(workstation));
    if (!history)
        return;
    MachineTime now = machine_time(workstation_machine(workstation));
    self->now = self->travelling ? self->now : now;
    self->earliest = history_earliest(history);
    self->latest = MAX(history_latest(history), now);
    g_free(self->limit);
    self->limit = g_strdup(history_limit(history));
    follow_inputs(self, history_inputs(history));
    gtk_range_set_value(self->scale, share_of(self, self->now) * POSITIONS);
    redraw_if_moved(self);
}

static void timeline_finalize(GObject *object)
{
    Timeline *self = UI_TIMELINE(object);
    g_object_unref(self->link);
    g_array_unref(self->marks);
    g_free(self->limit);
    G_OBJECT_CLASS(timeline_parent_class)->finalize(object);
}

static void timeline_class_init(TimelineClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = timeline_finalize;
    widget_class->snapshot = timeline_snapshot;
    widget_class->query_tooltip = timeline_query_tooltip;
    g_type_ensure(rate_meter_get_type());
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/timeline.ui");
    gtk_widget_class_bind_template_child(widget_class, Timeline, scale);
    gtk_widget_class_bind_template_child(widget_class, Timeline, rate);
    gtk_widget_class_bind_template_child(widget_class, Timeline, carry_on);
    gtk_widget_class_bind_template_callback(widget_class, carry_on);
    gtk_widget_class_bind_template_callback(widget_class, moved);
}

static void timeline_init(Timeline *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->wanted = -1;
    self->marks = g_array_new(false, false, sizeof(Mark));
    g_array_set_clear_func(self->marks, mark_clear);
}

GtkWidget *timeline_new(MachineLink *link)
{
    Timeline *self = g_object_new(timeline_get_type(), NULL);
    self->link = g_object_ref(link);
    rate_meter_attach(self->rate, link);
    g_signal_connect_object(link, "changed", G_CALLBACK(machine_changed), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
