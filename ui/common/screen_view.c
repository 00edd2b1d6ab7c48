#include "common/screen_view.h"

#include "common/notice_bar.h"
#include "common/preferences.h"
#include "common/theme.h"
#include "common/widgets.h"

#include <glib/gi18n.h>
#include <math.h>

enum { ALARM_MILLISECONDS = 600, SMALLEST_CELL = 6, NATURAL_CELL = 13, MEASURING_SIZE = 100, MOST_PASTED = 1 << 16 };

/* A cell's height over its width may vary this much, to fill the room. */
#define SQUATTEST 1.65
#define TALLEST 2.3

typedef struct {
    const char *name;
    GdkRGBA normal, bright;
} Phosphor;

static const Phosphor phosphors[] = {
    {"green", {0.47F, 1, 0.58F, 1}, {0.86F, 1, 0.88F, 1}},
    {"amber", {1, 0.72F, 0.2F, 1}, {1, 0.93F, 0.7F, 1}},
    {"white", {0.8F, 0.85F, 0.92F, 1}, {1, 1, 1, 1}},
};

struct _ScreenView {
    GtkWidget parent_instance;
    MachineLink *link;
    char *terminal;
    const ScreenStyle *style;
    GtkWidget *face; /* shows the screen in place of the drawing here, or NULL */
    Screen screen;
    bool followed; /* `screen` has come from the terminal */

    const Phosphor *phosphor;
    int intensity;
    graphene_rect_t cell; /* the top left one */
    PangoFontDescription *font;
    GHashTable *glyphs; /* a PangoLayout for each character seen at this size */

    GtkIMContext *input_method;
    GQueue pasted; /* lines yet to be typed; a break follows all but the last */
    unsigned alarm_timer;
};

G_DEFINE_FINAL_TYPE(ScreenView, screen_view, GTK_TYPE_WIDGET)

/* Drawing */

static PangoLayout *glyph_for(ScreenView *self, gunichar character)
{
    PangoLayout *layout = g_hash_table_lookup(self->glyphs, GUINT_TO_POINTER(character));
    if (!layout) {
        char text[8] = "";
        g_unichar_to_utf8(character, text);
        layout = gtk_widget_create_pango_layout(GTK_WIDGET(self), text);
        pango_layout_set_font_description(layout, self->font);
        g_hash_table_insert(self->glyphs, GUINT_TO_POINTER(character), layout);
    }
    return layout;
}

static void set_font_size(ScreenView *self, double pixels)
{
    pango_font_description_set_absolute_size(self->font, pixels * PANGO_SCALE);
    g_hash_table_remove_all(self->glyphs);
}

static void screen_view_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    ScreenView *self = UI_SCREEN_VIEW(widget);
    if (self->face) {
        gtk_widget_allocate(self->face, width, height, baseline, NULL);
        return;
    }
    int rows = self->screen.rows, columns = self->screen.columns, glyph_width = 0, glyph_height = 0;
    double cell_width = MAX(1, floor(MIN((double)width / columns, height / (rows * SQUATTEST))));
    double cell_height = MAX(1, floor(MIN((double)height / rows, cell_width * TALLEST)));
    graphene_rect_init(&self->cell, floor((width - cell_width * columns) / 2), floor((height - cell_height * rows) / 2),
                       cell_width, cell_height);
    set_font_size(self, MEASURING_SIZE);
    pango_layout_get_pixel_size(glyph_for(self, 'M'), &glyph_width, &glyph_height);
    set_font_size(self, MAX(1, floor(MEASURING_SIZE * MIN(cell_width / glyph_width, cell_height / glyph_height))));
}

static void screen_view_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
                                int *minimum_baseline, int *natural_baseline)
{
    if (UI_SCREEN_VIEW(widget)->face) {
        gtk_widget_measure(UI_SCREEN_VIEW(widget)->face, orientation, for_size, minimum, natural, NULL, NULL);
        return;
    }
    const Screen *screen = &UI_SCREEN_VIEW(widget)->screen;
    int units = orientation == GTK_ORIENTATION_HORIZONTAL ? screen->columns : 2 * screen->rows;
    *minimum = units * SMALLEST_CELL;
    *natural = units * NATURAL_CELL;
}

static graphene_rect_t cell_at(ScreenView *self, int index)
{
    graphene_rect_t cell = self->cell;
    int row = index / self->screen.columns, column = index % self->screen.columns;
    return *graphene_rect_offset(&cell, column * cell.size.width, row * cell.size.height);
}

graphene_point_t screen_view_cell_centre(ScreenView *view, int row, int column)
{
    graphene_rect_t cell = cell_at(view, row * view->screen.columns + column);
    graphene_point_t centre;
    graphene_rect_get_center(&cell, &centre);
    return centre;
}

static GdkRGBA glow(ScreenView *self, bool bright, float strength)
{
    GdkRGBA colour = bright ? self->phosphor->bright : self->phosphor->normal;
    colour.alpha = strength * self->intensity / 100;
    return colour;
}

static int status_start(ScreenView *self)
{
    return self->style && self->style->status_row ? self->style->status_row * self->screen.columns : G_MAXINT;
}

static void draw_cell(ScreenView *self, GtkSnapshot *snapshot, int index)
{
    PangoLayout *glyph = glyph_for(self, self->screen.cells[index]);
    graphene_rect_t cell = cell_at(self, index);
    GdkRGBA colour = glow(self, self->screen.flags[index] & CELL_BRIGHT, index >= status_start(self) ? 0.72F : 1);
    int width = 0, height = 0;
    pango_layout_get_pixel_size(glyph, &width, &height);
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT(cell.origin.x + floorf((cell.size.width - width) / 2),
                                                          cell.origin.y + floorf((cell.size.height - height) / 2)));
    gtk_snapshot_append_layout(snapshot, glyph, &colour);
    gtk_snapshot_restore(snapshot);
}

/* It does not blink, so that a still machine draws nothing. */
static void draw_cursor(ScreenView *self, GtkSnapshot *snapshot)
{
    graphene_rect_t bar = cell_at(self, self->screen.cursor);
    float thickness = ceilf(bar.size.height / (self->screen.inserting ? 5 : 14));
    GdkRGBA colour = glow(self, false, gtk_widget_is_focus(GTK_WIDGET(self)) ? 1 : 0.4F);
    bar.origin.y += floorf(bar.size.height * 0.96F) - thickness;
    bar.size.height = thickness;
    gtk_snapshot_append_color(snapshot, &colour, &bar);
}

static void draw_rule(ScreenView *self, GtkSnapshot *snapshot)
{
    graphene_rect_t rule = cell_at(self, status_start(self));
    GdkRGBA colour = glow(self, false, 0.22F);
    rule.size = (graphene_size_t){rule.size.width * self->screen.columns, 1};
    gtk_snapshot_append_color(snapshot, &colour, &rule);
}

static void screen_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    ScreenView *self = UI_SCREEN_VIEW(widget);
    if (self->face) {
        gtk_widget_snapshot_child(widget, self->face, snapshot);
        return;
    }
    int count = self->screen.rows * self->screen.columns;
    for (int i = 0; i < count; i++)
        if (self->screen.cells[i] != ' ')
            draw_cell(self, snapshot, i);
    if (status_start(self) < count)
        draw_rule(self, snapshot);
    if (self->screen.cursor >= 0)
        draw_cursor(self, snapshot);
}

static void take_preferences(ScreenView *self)
{
    g_autofree char *name = NULL;
    g_object_get(preferences_get(), "phosphor", &name, "intensity", &self->intensity, NULL);
    gtk_widget_remove_css_class(GTK_WIDGET(self), self->phosphor->name);
    for (size_t i = 0; i < G_N_ELEMENTS(phosphors); i++)
        if (g_str_equal(phosphors[i].name, name))
            self->phosphor = &phosphors[i];
    gtk_widget_add_css_class(GTK_WIDGET(self), self->phosphor->name);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

/* Input */

/* A window with a face says by itself why its keyboard is locked. */
static void text_taken(GtkWidget *origin, const GError *error, void *data)
{
    ScreenView *self = UI_SCREEN_VIEW(origin);
    Workstation *workstation = error && self->face ? machine_link_lock(self->link) : NULL;
    Screen screen = {0};
    if (workstation) {
        Terminal *terminal = machine_find_terminal(workstation_machine(workstation), self->terminal, NULL);
        if (terminal)
            terminal->class->view(terminal, &screen);
        machine_link_unlock(self->link);
    }
    if (error && !(screen.locked && *screen.indicator))
        notice_show(origin, error->message);
}

static void send_text(ScreenView *self, const char *text)
{
    if (self->link && *text)
        machine_link_send_then(self->link, GTK_WIDGET(self), WORDS("type", self->terminal, text), text_taken, NULL);
}

static void send_keys(ScreenView *self, const char *keys)
{
    g_autofree char *line = g_strjoin(" ", "key", self->terminal, keys, NULL);
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    machine_link_send(self->link, GTK_WIDGET(self), (const char *const *)words);
}

static void paste_on(ScreenView *self)
{
    do {
        g_autofree char *line = g_queue_pop_head(&self->pasted);
        send_text(self, line);
        if (self->pasted.length)
            send_keys(self, self->style->line_key);
    } while (self->pasted.length && !g_str_equal(self->style->line_key, "ENTER"));
}

static void queue_lines(ScreenView *self, const char *text)
{
    g_auto(GStrv) lines = g_regex_split_simple("\\R", text, 0, 0);
    g_queue_clear_full(&self->pasted, g_free);
    for (size_t i = 0; lines[i]; i++)
        g_queue_push_tail(&self->pasted, g_strdup(lines[i]));
}

void screen_view_type_lines(ScreenView *view, const char *text)
{
    queue_lines(view, text);
    machine_link_refresh(view->link);
}

static void clipboard_read(GObject *clipboard, GAsyncResult *result, void *data)
{
    g_autoptr(ScreenView) self = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (!text || !*text || !self->link || !gtk_widget_get_root(GTK_WIDGET(self)))
        return;
    if (strlen(text) > MOST_PASTED) {
        notice_show(GTK_WIDGET(self), _("That is too much to paste: the limit is 64K of text."));
        return;
    }
    queue_lines(self, g_strdelimit(text, "\t", ' '));
    paste_on(self);
}

static void paste(GtkWidget *widget, const char *action, GVariant *parameter)
{
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(widget), NULL, clipboard_read, g_object_ref(widget));
}

static void copy(GtkWidget *widget, const char *action, GVariant *parameter)
{
    g_autofree char *text = screen_text(&UI_SCREEN_VIEW(widget)->screen);
    gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), text);
}

/* The operator's own key also gives up what is left of a paste. */
static void press_key(GtkWidget *widget, const char *action, GVariant *parameter)
{
    ScreenView *self = UI_SCREEN_VIEW(widget);
    g_queue_clear_full(&self->pasted, g_free);
    if (self->link)
        send_keys(self, g_variant_get_string(parameter, NULL));
}

static void clicked(ScreenView *self, int presses, double x, double y)
{
    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (self->face)
        return;
    int row = floor((y - self->cell.origin.y) / self->cell.size.height);
    int column = floor((x - self->cell.origin.x) / self->cell.size.width);
    if (!self->link || row < 0 || row >= self->screen.rows || column < 0 || column >= self->screen.columns)
        return;
    g_autofree char *row_word = g_strdup_printf("%d", row);
    g_autofree char *column_word = g_strdup_printf("%d", column);
    machine_link_send(self->link, GTK_WIDGET(self), WORDS("point", self->terminal, row_word, column_word));
}

/* Following the terminal */

static void end_alarm(void *data)
{
    ScreenView *self = data;
    self->alarm_timer = 0;
    gtk_widget_remove_css_class(GTK_WIDGET(self), "alarm");
}

static void sound_alarm(ScreenView *self)
{
    if (self->alarm_timer)
        return;
    gboolean sound = false;
    g_object_get(preferences_get(), "sound", &sound, NULL);
    if (sound)
        gdk_display_beep(gtk_widget_get_display(GTK_WIDGET(self)));
    gtk_widget_add_css_class(GTK_WIDGET(self), "alarm");
    self->alarm_timer = g_timeout_add_once(ALARM_MILLISECONDS, end_alarm, self);
}

bool screen_looks_alike(const Screen *one, const Screen *other)
{
    size_t count = (size_t)one->rows * one->columns;
    return one->rows == other->rows && one->columns == other->columns && one->cursor == other->cursor &&
           one->inserting == other->inserting && memcmp(one->cells, other->cells, count * sizeof *one->cells) == 0 &&
           memcmp(one->flags, other->flags, count) == 0;
}

static void show_screen(ScreenView *self, const Screen *screen)
{
    if (self->followed && screen->alarms > self->screen.alarms)
        sound_alarm(self);
    if (screen->rows != self->screen.rows || screen->columns != self->screen.columns)
        gtk_widget_queue_resize(GTK_WIDGET(self));
    if (!screen_looks_alike(screen, &self->screen)) {
        g_autofree char *text = screen_text(screen);
        gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text, -1);
        gtk_widget_queue_draw(GTK_WIDGET(self));
    }
    self->screen = *screen;
    self->followed = true;
}

static void machine_changed(ScreenView *self, Workstation *workstation)
{
    Terminal *terminal = machine_find_terminal(workstation_machine(workstation), self->terminal, NULL);
    if (!terminal)
        return;
    Screen screen = {0};
    terminal->class->view(terminal, &screen);
    show_screen(self, &screen);
    if (self->pasted.length && !machine_link_busy(self->link) && terminal->class->proceeds(terminal))
        paste_on(self);
}

void screen_view_attach(ScreenView *view, MachineLink *link, const char *terminal, const ScreenStyle *style)
{
    view->link = g_object_ref(link);
    view->terminal = g_strdup(terminal);
    view->style = style;
    GtkEventController *shortcuts = gtk_shortcut_controller_new();
    gtk_event_controller_set_propagation_phase(shortcuts, GTK_PHASE_CAPTURE);
    for (const ScreenKey *key = style->keys; key->trigger; key++)
        gtk_shortcut_controller_add_shortcut(
            GTK_SHORTCUT_CONTROLLER(shortcuts),
            gtk_shortcut_new_with_arguments(gtk_shortcut_trigger_parse_string(key->trigger),
                                            gtk_named_action_new("screen.key"), "s", key->keys));
    gtk_widget_add_controller(GTK_WIDGET(view), shortcuts);
    g_signal_connect_object(link, "screens-changed", G_CALLBACK(machine_changed), view, G_CONNECT_SWAPPED);
    machine_link_refresh(link);
}

void screen_view_set_face(ScreenView *view, GtkWidget *face)
{
    view->face = face;
    gtk_widget_set_parent(face, GTK_WIDGET(view));
    g_signal_connect_swapped(view, "destroy", G_CALLBACK(gtk_widget_unparent), face);
}

GdkRGBA screen_view_colour(ScreenView *view, bool bright)
{
    return glow(view, bright, 1);
}

const Screen *screen_view_screen(ScreenView *view)
{
    return &view->screen;
}

static void screen_view_state_flags_changed(GtkWidget *widget, GtkStateFlags previous)
{
    GTK_WIDGET_CLASS(screen_view_parent_class)->state_flags_changed(widget, previous);
    gtk_widget_queue_draw(widget);
}

static void screen_view_finalize(GObject *object)
{
    ScreenView *self = UI_SCREEN_VIEW(object);
    g_clear_handle_id(&self->alarm_timer, g_source_remove);
    g_queue_clear_full(&self->pasted, g_free);
    g_hash_table_unref(self->glyphs);
    pango_font_description_free(self->font);
    g_clear_object(&self->input_method);
    g_clear_object(&self->link);
    g_free(self->terminal);
    G_OBJECT_CLASS(screen_view_parent_class)->finalize(object);
}

static void screen_view_class_init(ScreenViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = screen_view_finalize;
    widget_class->measure = screen_view_measure;
    widget_class->size_allocate = screen_view_size_allocate;
    widget_class->snapshot = screen_view_snapshot;
    widget_class->state_flags_changed = screen_view_state_flags_changed;
    gtk_widget_class_set_css_name(widget_class, "screenview");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_TEXT_BOX);
    gtk_widget_class_install_action(widget_class, "screen.key", "s", press_key);
    gtk_widget_class_install_action(widget_class, "screen.copy", NULL, copy);
    gtk_widget_class_install_action(widget_class, "screen.paste", NULL, paste);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "screen.copy", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_v, GDK_CONTROL_MASK, "screen.paste", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Insert, GDK_SHIFT_MASK, "screen.paste", NULL);
}

static void screen_view_init(ScreenView *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    screen_init(&self->screen, CONSOLE_ROWS, CONSOLE_COLUMNS);
    self->font = pango_font_description_from_string(THEME_MACHINE_FONT);
    self->glyphs = g_hash_table_new_full(NULL, NULL, NULL, g_object_unref);
    self->phosphor = phosphors;
    take_preferences(self);
    g_signal_connect_object(preferences_get(), "notify", G_CALLBACK(take_preferences), self, G_CONNECT_SWAPPED);
    gtk_widget_set_focusable(widget, true);

    /* The simple input method gives dead keys and Compose, for the national characters. */
    self->input_method = gtk_im_context_simple_new();
    g_signal_connect_swapped(self->input_method, "commit", G_CALLBACK(send_text), self);
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_key_set_im_context(GTK_EVENT_CONTROLLER_KEY(keys), self->input_method);
    gtk_widget_add_controller(widget, keys);

    GtkGesture *click = gtk_gesture_click_new();
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(clicked), self);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(click));
    add_context_menu(widget, WORDS(_("_Copy the Screen"), "screen.copy", _("_Paste"), "screen.paste"));
}
