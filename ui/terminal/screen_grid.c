#include "terminal/screen_grid.h"

#include "common/screen_view.h"
#include "common/theme.h"

#include <math.h>

enum { SMALLEST_FONT = 8, SMALLEST_CELL = 7, NATURAL_WIDTH = 800 };

/* The 3270 face is this wide and high for its size. A fallback is measured, and made smaller until it fits. */
#define FONT_WIDTH 0.54
#define FONT_HEIGHT 1.09
#define MOST_LEADING 1.3
#define INPUT_FIELD_GLOW 0.15

struct _ScreenGrid {
    GtkWidget parent_instance;
    VteTerminal *vte;
    Screen screen;
    GdkRGBA normal, bright;
    int fitted_width, fitted_height;
    unsigned fitting;
};

G_DEFINE_FINAL_TYPE(ScreenGrid, screen_grid, GTK_TYPE_WIDGET)

static void append_colour(GString *output, int layer, const GdkRGBA *colour, double strength)
{
    double scale = 255 * strength * colour->alpha;
    g_string_append_printf(output, ";%d;2;%d;%d;%d", layer, (int)(colour->red * scale), (int)(colour->green * scale),
                           (int)(colour->blue * scale));
}

/* Where a screen has protected fields, those that take input are faintly lit. */
static void append_rendition(ScreenGrid *self, GString *output, uint8_t flags, bool formatted, bool is_cursor)
{
    enum { FOREGROUND = 38, BACKGROUND = 48 };
    const GdkRGBA *colour = flags & CELL_BRIGHT ? &self->bright : &self->normal;
    bool block = is_cursor && !self->screen.inserting;
    g_string_append(output, is_cursor && !block ? "\033[0;21" : "\033[0");
    append_colour(output, FOREGROUND, colour, block ? 0 : 1);
    if (block)
        append_colour(output, BACKGROUND, &self->normal, self->screen.locked ? 0.5 : 1);
    else if (formatted && !(flags & CELL_PROTECTED))
        append_colour(output, BACKGROUND, &self->normal, INPUT_FIELD_GLOW);
    g_string_append_c(output, 'm');
}

/* Only what fills exactly one cell gets through, so that no program can write an escape sequence. */
static gunichar harmless(gunichar character)
{
    return g_unichar_isprint(character) && !g_unichar_iszerowidth(character) && !g_unichar_iswide(character) ? character
                                                                                                             : ' ';
}

static bool is_formatted(const Screen *screen)
{
    for (int i = 0; i < screen->rows * screen->columns; i++)
        if (screen->flags[i] & CELL_PROTECTED)
            return true;
    return false;
}

/* The cursor is drawn as a cell, since VTE's own would show that the widget never has the focus. */
static void paint(ScreenGrid *self)
{
    const Screen *screen = &self->screen;
    bool formatted = is_formatted(screen);
    g_autoptr(GString) output = g_string_new("\033[?25l\033[?7l");
    for (int i = 0; i < screen->rows * screen->columns; i++) {
        if (i % screen->columns == 0)
            g_string_append_printf(output, "\033[%dH", i / screen->columns + 1);
        if (i == 0 || screen->flags[i] != screen->flags[i - 1] || i == screen->cursor || i - 1 == screen->cursor)
            append_rendition(self, output, screen->flags[i], formatted, i == screen->cursor);
        g_string_append_unichar(output, harmless(screen->cells[i]));
    }
    vte_terminal_feed(self->vte, output->str, (gssize)output->len);
}

void screen_grid_show(ScreenGrid *grid, const Screen *screen, const GdkRGBA *normal, const GdkRGBA *bright)
{
    if (screen_looks_alike(screen, &grid->screen) && screen->locked == grid->screen.locked &&
        gdk_rgba_equal(normal, &grid->normal))
        return;
    if (screen->rows != grid->screen.rows || screen->columns != grid->screen.columns) {
        vte_terminal_set_size(grid->vte, screen->columns, screen->rows);
        grid->fitted_width = 0;
    }
    grid->screen = *screen;
    grid->normal = *normal;
    grid->bright = *bright;
    paint(grid);
}

VteTerminal *screen_grid_vte(ScreenGrid *grid)
{
    return grid->vte;
}

static int grid_width(ScreenGrid *self)
{
    return (int)vte_terminal_get_char_width(self->vte) * self->screen.columns;
}

static int grid_height(ScreenGrid *self)
{
    return (int)vte_terminal_get_char_height(self->vte) * self->screen.rows;
}

/* Outside allocation, since a new font asks for another. */
static void fit_font(void *data)
{
    ScreenGrid *self = data;
    int width = self->fitted_width, height = self->fitted_height;
    g_autoptr(PangoFontDescription) font = pango_font_description_from_string(THEME_MACHINE_FONT);
    int size = (int)ceil(MIN(width / (FONT_WIDTH * self->screen.columns), height / (FONT_HEIGHT * self->screen.rows)));
    self->fitting = 0;
    vte_terminal_set_cell_height_scale(self->vte, 1);
    do {
        pango_font_description_set_absolute_size(font, MAX(size, SMALLEST_FONT) * PANGO_SCALE);
        vte_terminal_set_font(self->vte, font);
    } while ((grid_width(self) > width || grid_height(self) > height) && --size >= SMALLEST_FONT);
    int row_room = height / self->screen.rows;
    double leading = (double)row_room / (double)vte_terminal_get_char_height(self->vte);
    vte_terminal_set_cell_height_scale(self->vte, CLAMP(leading - 0.001, 1, MOST_LEADING));
    gtk_widget_queue_allocate(GTK_WIDGET(self));
}

/* VTE takes its rows and columns from its allocation, so that is always exact. */
static void screen_grid_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    ScreenGrid *self = UI_SCREEN_GRID(widget);
    if ((width != self->fitted_width || height != self->fitted_height) && !self->fitting)
        self->fitting = g_idle_add_once(fit_font, self);
    self->fitted_width = width;
    self->fitted_height = height;
    int minimum = 0;
    gtk_widget_measure(GTK_WIDGET(self->vte), GTK_ORIENTATION_HORIZONTAL, -1, &minimum, NULL, NULL, NULL);
    GtkAllocation room = {MAX(width - grid_width(self), 0) / 2, MAX(height - grid_height(self), 0) / 2,
                          MAX(grid_width(self), minimum), grid_height(self)};
    gtk_widget_size_allocate(GTK_WIDGET(self->vte), &room, -1);
}

static void screen_grid_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
                                int *minimum_baseline, int *natural_baseline)
{
    const Screen *screen = &UI_SCREEN_GRID(widget)->screen;
    int units = orientation == GTK_ORIENTATION_HORIZONTAL ? screen->columns : 2 * screen->rows;
    *minimum = units * SMALLEST_CELL;
    *natural = units * MIN(NATURAL_WIDTH / screen->columns, 18);
}

static gboolean watch_pointer(ScreenGrid *self, GdkEvent *event)
{
    GdkEventType type = gdk_event_get_event_type(event);
    if (type != GDK_BUTTON_RELEASE || gdk_button_event_get_button(event) != GDK_BUTTON_PRIMARY ||
        vte_terminal_get_has_selection(self->vte))
        return GDK_EVENT_PROPAGATE;
    GtkNative *native = gtk_widget_get_native(GTK_WIDGET(self));
    double x = 0, y = 0, left = 0, top = 0;
    gdk_event_get_position(event, &x, &y);
    gtk_native_get_surface_transform(native, &left, &top);
    gtk_widget_translate_coordinates(GTK_WIDGET(native), GTK_WIDGET(self->vte), x - left, y - top, &x, &y);
    if (x >= 0 && x < grid_width(self) && y >= 0 && y < grid_height(self))
        g_signal_emit_by_name(self, "pointed", (int)y * self->screen.rows / grid_height(self),
                              (int)x * self->screen.columns / grid_width(self));
    return GDK_EVENT_PROPAGATE;
}

static void screen_grid_dispose(GObject *object)
{
    ScreenGrid *self = UI_SCREEN_GRID(object);
    g_clear_handle_id(&self->fitting, g_source_remove);
    if (self->vte)
        gtk_widget_unparent(GTK_WIDGET(g_steal_pointer(&self->vte)));
    G_OBJECT_CLASS(screen_grid_parent_class)->dispose(object);
}

static void screen_grid_class_init(ScreenGridClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = screen_grid_dispose;
    widget_class->measure = screen_grid_measure;
    widget_class->size_allocate = screen_grid_size_allocate;
    gtk_widget_class_set_css_name(widget_class, "screengrid");
    g_signal_new("pointed", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                 G_TYPE_INT, G_TYPE_INT);
}

static void screen_grid_init(ScreenGrid *self)
{
    screen_init(&self->screen, 1, 1);
    self->vte = g_object_new(VTE_TYPE_TERMINAL, "input-enabled", false, "scrollback-lines", 0, "focusable", false,
                             "cursor-blink-mode", VTE_CURSOR_BLINK_OFF, "enable-bidi", false, NULL);
    vte_terminal_set_clear_background(self->vte, false);
    /* Left to itself, VTE waits for more output before it draws, and that would double the time of a key's echo. */
    g_signal_connect(self->vte, "contents-changed", G_CALLBACK(gtk_widget_queue_draw), NULL);
    gtk_widget_set_parent(GTK_WIDGET(self->vte), GTK_WIDGET(self));
    gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);

    /* Not a gesture, which VTE's own would cancel. */
    GtkEventController *pointer = gtk_event_controller_legacy_new();
    gtk_event_controller_set_propagation_phase(pointer, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(pointer, "event", G_CALLBACK(watch_pointer), self);
    gtk_widget_add_controller(GTK_WIDGET(self), pointer);
}
