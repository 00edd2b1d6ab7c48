#include "forms/paper_view.h"

#include "forms/ink.h"

#include <math.h>

#define LEAST_FITTED_SCALE 0.8
#define LEAST_ZOOM 0.4
#define MOST_ZOOM 3.0
#define PAPER_BELOW_PRINT_LINE 36.0

struct _PaperView {
    GtkWidget parent;
    GtkAdjustment *adjustments[2]; /* by GtkOrientation */
    Paper paper;
    GArray *tops; /* of double: where each page starts, in points */
    double scale, zoom;
    unsigned wanted_page;
    bool awaiting; /* that page, until there is paper enough to bring it to the top */
    PaperPlace anchor, reach;
};

enum { PROPERTY_HADJUSTMENT = 1, PROPERTY_VADJUSTMENT, PROPERTY_HSCROLL_POLICY, PROPERTY_VSCROLL_POLICY };

G_DEFINE_FINAL_TYPE_WITH_CODE(PaperView, paper_view, GTK_TYPE_WIDGET, G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

static const SheetMeasures measures = {SHEET_WIDTH, SHEET_TRACTOR, SHEET_MARGIN, SHEET_COLUMN, POINTS_PER_INCH};

/* Measuring, in points from the top left of the first page */

static GtkAdjustment *vertical(PaperView *view)
{
    return view->adjustments[GTK_ORIENTATION_VERTICAL];
}

static double pitch_of(PaperView *view, unsigned page)
{
    return POINTS_PER_INCH / paper_page(&view->paper, page).lines_per_inch;
}

static double line_top(PaperView *view, unsigned page, int line)
{
    page = MIN(page, view->tops->len - 1);
    return g_array_index(view->tops, double, page) + (line - 1) * pitch_of(view, page);
}

static unsigned page_at(PaperView *view, double y)
{
    unsigned low = 0;
    for (unsigned high = view->tops->len; high - low > 1;) {
        unsigned middle = low + (high - low) / 2;
        *(g_array_index(view->tops, double, middle) <= y ? &low : &high) = middle;
    }
    return low;
}

static double view_top(PaperView *view)
{
    return gtk_adjustment_get_value(vertical(view)) / view->scale;
}

/* Paper narrower than the view is in the middle of it. */
static double view_left(PaperView *view)
{
    double spare = gtk_widget_get_width(GTK_WIDGET(view)) - SHEET_WIDTH * view->scale;
    return (spare > 0 ? -spare / 2 : gtk_adjustment_get_value(view->adjustments[GTK_ORIENTATION_HORIZONTAL])) /
           view->scale;
}

static PaperPlace place_at(PaperView *view, double x, double y)
{
    double down = MAX(view_top(view) + y / view->scale, 0);
    unsigned page = page_at(view, down);
    int line = (int)((down - line_top(view, page, 1)) / pitch_of(view, page)) + 1;
    int column = (int)round((view_left(view) + x / view->scale - SHEET_MARGIN) / SHEET_COLUMN);
    return (PaperPlace){page, MIN(line, paper_page(&view->paper, page).lines), CLAMP(column, 0, PAPER_COLUMNS)};
}

graphene_point_t paper_view_point(PaperView *view, PaperPlace place)
{
    double down = line_top(view, place.page, place.line) + pitch_of(view, place.page) / 2;
    return GRAPHENE_POINT_INIT((SHEET_MARGIN + place.column * SHEET_COLUMN - view_left(view)) * view->scale,
                               (down - view_top(view)) * view->scale);
}

/* Scrolling */

static bool at_end(GtkAdjustment *adjustment)
{
    return gtk_adjustment_get_value(adjustment) + gtk_adjustment_get_page_size(adjustment) >=
           gtk_adjustment_get_upper(adjustment) - 1;
}

static void configure(GtkAdjustment *adjustment, double value, double extent, double size)
{
    gtk_adjustment_configure(adjustment, CLAMP(value, 0, MAX(extent - size, 0)), 0, MAX(extent, size), SHEET_BAR,
                             size * 0.9, size);
}

/* The paper ends at the print line. After a skip to a new page that would leave only blank paper in sight, so it then
 * ends with the print on the page before. */
static double paper_length(PaperView *view)
{
    unsigned last = view->tops->len - 1;
    Impression each = {0};
    if (last > 0 && paper_printed_pages(&view->paper) == last) {
        g_autofree char *text = paper_page_text(&view->paper, last - 1);
        while (*text && paper_next_impression(text, &each))
            continue;
    }
    return (each.line ? line_top(view, last - 1, each.line) : line_top(view, last, view->paper.line)) +
           PAPER_BELOW_PRINT_LINE;
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    PaperView *view = UI_PAPER_VIEW(widget);
    GtkAdjustment *across = view->adjustments[GTK_ORIENTATION_HORIZONTAL];
    double top = at_end(vertical(view)) ? G_MAXFLOAT : view_top(view);
    if (view->awaiting)
        top = line_top(view, view->wanted_page, 1);
    view->scale = MAX(width / SHEET_WIDTH, LEAST_FITTED_SCALE) * view->zoom;
    configure(across, gtk_adjustment_get_value(across), floor(SHEET_WIDTH * view->scale), width);
    configure(vertical(view), top * view->scale, paper_length(view) * view->scale, height);
    view->awaiting = view->awaiting && at_end(vertical(view));
}

unsigned paper_view_page(PaperView *view)
{
    unsigned page = page_at(view, view_top(view) + 1);
    return at_end(vertical(view)) ? CLAMP(view->wanted_page, page, view->tops->len - 1) : page;
}

void paper_view_show_page(PaperView *view, unsigned page)
{
    view->wanted_page = page;
    view->awaiting = false;
    gtk_adjustment_set_value(vertical(view), line_top(view, page, 1) * view->scale);
}

void paper_view_await_page(PaperView *view, unsigned page)
{
    paper_view_show_page(view, page);
    view->awaiting = true;
}

void paper_view_zoom(PaperView *view, double factor)
{
    view->zoom = factor > 0 ? CLAMP(view->zoom * factor, LEAST_ZOOM, MOST_ZOOM) : 1;
    gtk_widget_queue_resize(GTK_WIDGET(view));
}

/* The paper */

static bool same_paper(const Paper *a, const Paper *b)
{
    return byte_log_length(&a->text) == byte_log_length(&b->text) && a->torn_off == b->torn_off &&
           a->lines == b->lines && a->lines_per_inch == b->lines_per_inch && a->plain == b->plain;
}

void paper_view_update(PaperView *view, const Paper *paper)
{
    if (same_paper(&view->paper, paper))
        return;
    if (paper->torn_off != view->paper.torn_off || byte_log_length(&paper->text) < byte_log_length(&view->paper.text)) {
        g_array_set_size(view->tops, 1);
        view->anchor = view->reach = (PaperPlace){0};
        view->wanted_page = 0;
    }
    paper_clear(&view->paper);
    paper_copy(&view->paper, paper);
    g_array_set_size(view->tops, MIN(view->tops->len, paper_page_count(paper)));
    for (unsigned page = view->tops->len; page < paper_page_count(paper); page++) {
        double top = line_top(view, page - 1, paper_page(paper, page - 1).lines + 1);
        g_array_append_val(view->tops, top);
    }
    gtk_widget_queue_resize(GTK_WIDGET(view));
    gtk_widget_queue_draw(GTK_WIDGET(view));
}

const Paper *paper_view_paper(PaperView *view)
{
    return &view->paper;
}

/* The selection */

void paper_view_select(PaperView *view, PaperPlace place, int length)
{
    view->anchor = view->reach = place;
    view->reach.column += length;
    view->wanted_page = place.page;
    graphene_point_t point = paper_view_point(view, place);
    int width = gtk_widget_get_width(GTK_WIDGET(view));
    int height = gtk_widget_get_height(GTK_WIDGET(view));
    if (point.y < SHEET_BAR || point.y > height - SHEET_BAR)
        gtk_adjustment_set_value(vertical(view), line_top(view, place.page, place.line) * view->scale - height / 3.0);
    if (point.x < 0 || point.x + length * SHEET_COLUMN * view->scale > width)
        gtk_adjustment_set_value(view->adjustments[GTK_ORIENTATION_HORIZONTAL],
                                 place.column * SHEET_COLUMN * view->scale);
    gtk_widget_queue_draw(GTK_WIDGET(view));
}

bool paper_view_selection(PaperView *view, PaperPlace *from, PaperPlace *to)
{
    int order = paper_place_compare(view->anchor, view->reach);
    *from = order < 0 ? view->anchor : view->reach;
    *to = order < 0 ? view->reach : view->anchor;
    if (order == 0) {
        *from = (PaperPlace){paper_view_page(view), 0, 0};
        *to = (PaperPlace){from->page, G_MAXINT16, 0};
    }
    return order != 0;
}

static void drag_begun(PaperView *view, double x, double y)
{
    view->anchor = view->reach = place_at(view, x, y);
    gtk_widget_grab_focus(GTK_WIDGET(view));
    gtk_widget_queue_draw(GTK_WIDGET(view));
}

static void dragged(PaperView *view, double across, double down, GtkGestureDrag *drag)
{
    double x = 0, y = 0;
    gtk_gesture_drag_get_start_point(drag, &x, &y);
    y += down;
    double beyond = y - CLAMP(y, 0, gtk_widget_get_height(GTK_WIDGET(view)));
    gtk_adjustment_set_value(vertical(view), gtk_adjustment_get_value(vertical(view)) + beyond);
    view->reach = place_at(view, x + across, y - beyond);
    gtk_widget_queue_draw(GTK_WIDGET(view));
}

static gboolean key_pressed(PaperView *view, unsigned key)
{
    GtkAdjustment *adjustment = view->adjustments[key != GDK_KEY_Left && key != GDK_KEY_Right];
    double step = gtk_adjustment_get_step_increment(adjustment);
    double screenful = gtk_adjustment_get_page_increment(adjustment);
    const struct {
        unsigned key;
        double distance;
    } moves[] = {
        {GDK_KEY_Up, -step},         {GDK_KEY_Down, step},          {GDK_KEY_Left, -step},
        {GDK_KEY_Right, step},       {GDK_KEY_Page_Up, -screenful}, {GDK_KEY_Page_Down, screenful},
        {GDK_KEY_Home, -G_MAXFLOAT}, {GDK_KEY_End, G_MAXFLOAT},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(moves); i++) {
        if (moves[i].key == key) {
            gtk_adjustment_set_value(adjustment, gtk_adjustment_get_value(adjustment) + moves[i].distance);
            return GDK_EVENT_STOP;
        }
    }
    return GDK_EVENT_PROPAGATE;
}

/* Drawing */

static void draw_selection(PaperView *view, cairo_t *cairo, unsigned page)
{
    PaperPlace from, to;
    if (!paper_view_selection(view, &from, &to) || page < from.page || page > to.page)
        return;
    double pitch = pitch_of(view, page);
    int last = page == to.page ? to.line : paper_page(&view->paper, page).lines;
    for (int line = page == from.page ? from.line : 1; line <= last; line++) {
        int start = page == from.page && line == from.line ? from.column : 0;
        int end = page == to.page && line == to.line ? to.column : PAPER_COLUMNS;
        cairo_rectangle(cairo, SHEET_MARGIN + start * SHEET_COLUMN, (line - 1) * pitch, (end - start) * SHEET_COLUMN,
                        pitch);
    }
    ink_fill(cairo, GTK_WIDGET(view), "paper_selection");
}

/* The rest of the box of forms follows the page in the printer. */
static void snapshot(GtkWidget *widget, GtkSnapshot *picture)
{
    PaperView *view = UI_PAPER_VIEW(widget);
    cairo_t *cairo = ink_begin(widget, picture);
    unsigned index = page_at(view, view_top(view));
    double top = line_top(view, index, 1) - view_top(view);
    for (; top * view->scale < gtk_widget_get_height(widget); index++) {
        PaperPage page = paper_page(&view->paper, index);
        cairo_save(cairo);
        cairo_translate(cairo, round(-view_left(view) * view->scale), floor(top * view->scale));
        cairo_scale(cairo, view->scale, view->scale);
        ink_sheet(cairo, widget, &measures, &page, view->paper.plain);
        if (index < view->tops->len) {
            draw_selection(view, cairo, index);
            ink_print(cairo, widget, &measures, &view->paper, index);
        }
        cairo_restore(cairo);
        top += page.lines * pitch_of(view, index);
    }
    cairo_destroy(cairo);
}

/* The type */

static void set_adjustment(PaperView *view, GtkOrientation orientation, GtkAdjustment *adjustment)
{
    if (view->adjustments[orientation])
        g_signal_handlers_disconnect_by_data(view->adjustments[orientation], view);
    g_clear_object(&view->adjustments[orientation]);
    view->adjustments[orientation] = g_object_ref_sink(adjustment ? adjustment : gtk_adjustment_new(0, 0, 0, 0, 0, 0));
    g_signal_connect_object(view->adjustments[orientation], "value-changed", G_CALLBACK(gtk_widget_queue_draw), view,
                            G_CONNECT_SWAPPED);
}

static void set_property(GObject *object, unsigned id, const GValue *value, GParamSpec *spec)
{
    if (id <= PROPERTY_VADJUSTMENT)
        set_adjustment(UI_PAPER_VIEW(object), id - PROPERTY_HADJUSTMENT, g_value_get_object(value));
}

static void get_property(GObject *object, unsigned id, GValue *value, GParamSpec *spec)
{
    if (id <= PROPERTY_VADJUSTMENT)
        g_value_set_object(value, UI_PAPER_VIEW(object)->adjustments[id - PROPERTY_HADJUSTMENT]);
    else
        g_value_set_enum(value, GTK_SCROLL_MINIMUM);
}

static void finalize(GObject *object)
{
    PaperView *view = UI_PAPER_VIEW(object);
    g_clear_object(&view->adjustments[0]);
    g_clear_object(&view->adjustments[1]);
    paper_clear(&view->paper);
    g_array_unref(view->tops);
    G_OBJECT_CLASS(paper_view_parent_class)->finalize(object);
}

static void paper_view_class_init(PaperViewClass *class)
{
    GObjectClass *object_class = G_OBJECT_CLASS(class);
    object_class->set_property = set_property;
    object_class->get_property = get_property;
    object_class->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_DOCUMENT);
    g_object_class_override_property(object_class, PROPERTY_HADJUSTMENT, "hadjustment");
    g_object_class_override_property(object_class, PROPERTY_VADJUSTMENT, "vadjustment");
    g_object_class_override_property(object_class, PROPERTY_HSCROLL_POLICY, "hscroll-policy");
    g_object_class_override_property(object_class, PROPERTY_VSCROLL_POLICY, "vscroll-policy");
}

static void paper_view_init(PaperView *view)
{
    GtkWidget *widget = GTK_WIDGET(view);
    view->scale = view->zoom = 1;
    view->tops = g_array_set_size(g_array_new(false, true, sizeof(double)), 1);
    paper_init(&view->paper, 66, 6);
    gtk_widget_set_focusable(widget, true);
    gtk_widget_set_cursor_from_name(widget, "text");

    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(drag_begun), view);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(dragged), view);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(drag));
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(key_pressed), view);
    gtk_widget_add_controller(widget, keys);
}
