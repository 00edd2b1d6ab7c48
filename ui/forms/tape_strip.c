#include "forms/tape_strip.h"

#include "forms/ink.h"

#include <glib/gi18n.h>

enum { NUMBERS_WIDTH = 36, EDGE = 6, CHANNEL_WIDTH = 19, FEED_WIDTH = 18, HOLE_WIDTH = 9, HOLE_HEIGHT = 12, DIGIT = 7 };
enum { TAPE_WIDTH = 2 * EDGE + CARRIAGE_CHANNELS * CHANNEL_WIDTH + FEED_WIDTH, LINES_TO_A_STRIDE = 10 };

struct _TapeStrip {
    GtkWidget parent;
    CarriageTape tape;
    int faulty_line;
    int line, channel;                 /* of the cursor */
    int pointed_line, pointed_channel; /* under the pointer, or 0 */
};

G_DEFINE_FINAL_TYPE(TapeStrip, tape_strip, GTK_TYPE_WIDGET)

graphene_point_t tape_strip_point(int line, int channel)
{
    int feed = channel > CARRIAGE_CHANNELS / 2 ? FEED_WIDTH : 0;
    return GRAPHENE_POINT_INIT(NUMBERS_WIDTH + EDGE + (channel - 0.5) * CHANNEL_WIDTH + feed,
                               (line - 0.5) * TAPE_LINE_HEIGHT);
}

static bool place_at(const TapeStrip *strip, double x, double y, int *line, int *channel)
{
    *line = (int)(y / TAPE_LINE_HEIGHT) + 1;
    for (*channel = 1; *channel <= CARRIAGE_CHANNELS && y >= 0 && *line <= strip->tape.lines; ++*channel)
        if (ABS(x - tape_strip_point(1, *channel).x) <= CHANNEL_WIDTH / 2.0)
            return true;
    *line = *channel = 0;
    return false;
}

static bool punched(const TapeStrip *strip, int line, int channel)
{
    return strip->tape.holes[line - 1] & carriage_hole(channel);
}

static void describe_cursor(TapeStrip *strip)
{
    g_autofree char *text = g_strdup_printf(_("Line %d, channel %d: %s"), strip->line, strip->channel,
                                            punched(strip, strip->line, strip->channel) ? _("punched") : _("no hole"));
    gtk_accessible_update_property(GTK_ACCESSIBLE(strip), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text, -1);
    gtk_widget_queue_draw(GTK_WIDGET(strip));
}

void tape_strip_show(TapeStrip *strip, const CarriageTape *tape, int faulty_line)
{
    strip->tape = *tape;
    strip->faulty_line = faulty_line;
    strip->line = MIN(strip->line, tape->lines);
    gtk_widget_set_size_request(GTK_WIDGET(strip), NUMBERS_WIDTH + TAPE_WIDTH, tape->lines * TAPE_LINE_HEIGHT);
    describe_cursor(strip);
}

/* Input */

static void move_cursor(TapeStrip *strip, int line, int channel)
{
    strip->line = CLAMP(line, 1, strip->tape.lines);
    strip->channel = CLAMP(channel, 1, CARRIAGE_CHANNELS);
    GtkWidget *scroller = gtk_widget_get_ancestor(GTK_WIDGET(strip), GTK_TYPE_SCROLLED_WINDOW);
    gtk_adjustment_clamp_page(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller)),
                              (strip->line - 1) * TAPE_LINE_HEIGHT, strip->line * TAPE_LINE_HEIGHT);
    describe_cursor(strip);
}

static void toggle(TapeStrip *strip, int line, int channel)
{
    move_cursor(strip, line, channel);
    g_signal_emit_by_name(strip, "toggled", line, channel);
}

static void pressed(TapeStrip *strip, int count, double x, double y)
{
    int line = 0, channel = 0;
    gtk_widget_grab_focus(GTK_WIDGET(strip));
    if (place_at(strip, x, y, &line, &channel))
        toggle(strip, line, channel);
}

static void pointed(TapeStrip *strip, double x, double y)
{
    place_at(strip, x, y, &strip->pointed_line, &strip->pointed_channel);
    gtk_widget_queue_draw(GTK_WIDGET(strip));
}

static void pointer_left(TapeStrip *strip)
{
    pointed(strip, -1, -1);
}

static bool move_by_key(TapeStrip *strip, unsigned key)
{
    static const struct {
        unsigned key;
        int lines, channels;
    } moves[] = {
        {GDK_KEY_Up, -1},
        {GDK_KEY_Down, 1},
        {GDK_KEY_Left, 0, -1},
        {GDK_KEY_Right, 0, 1},
        {GDK_KEY_Page_Up, -LINES_TO_A_STRIDE},
        {GDK_KEY_Page_Down, LINES_TO_A_STRIDE},
        {GDK_KEY_Home, -CARRIAGE_MOST_LINES},
        {GDK_KEY_End, CARRIAGE_MOST_LINES},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(moves); i++) {
        if (moves[i].key == key) {
            move_cursor(strip, strip->line + moves[i].lines, strip->channel + moves[i].channels);
            return true;
        }
    }
    return false;
}

static gboolean key_pressed(TapeStrip *strip, unsigned key, unsigned code, GdkModifierType modifiers)
{
    static const char channel_keys[] = "1234567890-=";
    gunichar character = gdk_keyval_to_unicode(key);
    const char *channel_key = character && character < 0x80 ? strchr(channel_keys, (int)character) : NULL;
    bool mends = key == GDK_KEY_Delete || key == GDK_KEY_BackSpace;
    if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return GDK_EVENT_PROPAGATE;
    if (channel_key)
        toggle(strip, strip->line, (int)(channel_key - channel_keys) + 1);
    else if (key == GDK_KEY_space || key == GDK_KEY_Return || (mends && punched(strip, strip->line, strip->channel)))
        toggle(strip, strip->line, strip->channel);
    else
        return move_by_key(strip, key);
    return GDK_EVENT_STOP;
}

/* Drawing */

static void draw_number(cairo_t *cairo, double right, double middle, int number)
{
    char text[12];
    int digits = g_snprintf(text, sizeof text, "%d", number);
    ink_text(cairo, right - digits * DIGIT, middle + 4, text);
}

void tape_strip_draw_heading(GtkDrawingArea *area, cairo_t *cairo, int width, int height, void *data)
{
    ink_font(cairo, GTK_WIDGET(area), DIGIT);
    ink_colour(cairo, GTK_WIDGET(area), "dim_fg");
    for (int channel = 1; channel <= CARRIAGE_CHANNELS; channel++)
        draw_number(cairo, tape_strip_point(1, channel).x + (channel > 9 ? DIGIT : DIGIT / 2.0), height / 2.0, channel);
}

static void outline_hole(cairo_t *cairo, int line, int channel, double margin)
{
    graphene_point_t middle = tape_strip_point(line, channel);
    cairo_rectangle(cairo, middle.x - HOLE_WIDTH / 2.0 - margin, middle.y - HOLE_HEIGHT / 2.0 - margin,
                    HOLE_WIDTH + 2 * margin, HOLE_HEIGHT + 2 * margin);
}

static void draw_line(TapeStrip *strip, cairo_t *cairo, int line)
{
    GtkWidget *widget = GTK_WIDGET(strip);
    double middle = tape_strip_point(line, 1).y;
    cairo_rectangle(cairo, NUMBERS_WIDTH, (line - 1) * TAPE_LINE_HEIGHT, TAPE_WIDTH, TAPE_LINE_HEIGHT - 1);
    ink_fill(cairo, widget, line == strip->faulty_line ? "tape_fault" : "tape_bg");
    ink_circle(cairo, NUMBERS_WIDTH + TAPE_WIDTH / 2.0, middle, 3);
    ink_fill(cairo, widget, "dim_fg");
    draw_number(cairo, NUMBERS_WIDTH - 8, middle, line);
    for (int channel = 1; channel <= CARRIAGE_CHANNELS; channel++)
        ink_circle(cairo, tape_strip_point(line, channel).x, middle, 1);
    ink_fill(cairo, widget, "tape_rule");
    for (int channel = 1; channel <= CARRIAGE_CHANNELS; channel++)
        if (punched(strip, line, channel))
            outline_hole(cairo, line, channel, 0);
    ink_fill(cairo, widget, "tape_hole");
}

static void snapshot(GtkWidget *widget, GtkSnapshot *picture)
{
    TapeStrip *strip = UI_TAPE_STRIP(widget);
    cairo_t *cairo = ink_begin(widget, picture);
    ink_font(cairo, widget, DIGIT);
    cairo_rectangle(cairo, NUMBERS_WIDTH, 0, TAPE_WIDTH, strip->tape.lines * TAPE_LINE_HEIGHT);
    ink_fill(cairo, widget, "tape_rule");
    for (int line = 1; line <= strip->tape.lines; line++)
        draw_line(strip, cairo, line);
    if (strip->pointed_line) {
        outline_hole(cairo, strip->pointed_line, strip->pointed_channel, 0.5);
        cairo_set_line_width(cairo, 1);
        cairo_stroke(cairo);
    }
    if (gtk_widget_has_focus(widget)) {
        outline_hole(cairo, strip->line, strip->channel, 3);
        ink_colour(cairo, widget, "accent_bg");
        cairo_set_line_width(cairo, 2);
        cairo_stroke(cairo);
    }
    cairo_destroy(cairo);
}

static void tape_strip_class_init(TapeStripClass *class)
{
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_GRID);
    g_signal_new("toggled", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                 G_TYPE_INT, G_TYPE_INT);
}

static void tape_strip_init(TapeStrip *strip)
{
    GtkWidget *widget = GTK_WIDGET(strip);
    strip->line = strip->channel = strip->tape.lines = 1;
    gtk_widget_set_focusable(widget, true);
    g_signal_connect(strip, "notify::has-focus", G_CALLBACK(gtk_widget_queue_draw), NULL);

    GtkGesture *click = gtk_gesture_click_new();
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(pressed), strip);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(click));
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(pointed), strip);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(pointer_left), strip);
    gtk_widget_add_controller(widget, motion);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(key_pressed), strip);
    gtk_widget_add_controller(widget, keys);
}
