#include "inspector/storage_view.h"

#include "common/notice_bar.h"

#include <glib/gi18n.h>
#include <math.h>

enum { LINE_BYTES = STORAGE_LINE_BYTES, HEX_COLUMN = 8, TEXT_COLUMN = 45, LINE_COLUMNS = 65, FEWEST_LINES = 5 };

typedef struct {
    char text[2 * LINE_COLUMNS];
    bool present;
    uint32_t real;
    uint16_t changed; /* a bit for each byte */
} Line;

struct _StorageView {
    GtkWidget parent_instance;
    GtkAdjustment *adjustment;
    GArray *lines;
    double top; /* the adjustment's value when the lines were read */
    uint32_t cursor;
    bool in_text;    /* the cursor is among the characters */
    int first_digit; /* of a byte that is half typed, or -1 */
    bool virtual;
};

G_DEFINE_FINAL_TYPE(StorageView, storage_view, GTK_TYPE_WIDGET)

static int hex_column(unsigned byte)
{
    return (int)(HEX_COLUMN + 2 * byte + byte / 4);
}

static void read_line(Line *line, const Sight *sight, Space space, uint32_t address)
{
    const Storage *storage = &space.installation->storage;
    *line = (Line){0};
    line->present = space_locate(space, address, &line->real) && storage_holds(storage, line->real, LINE_BYTES);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%06X  %s", address, line->present ? "" : _("not in storage"));
    for (unsigned i = 0; line->present && i < LINE_BYTES; i++) {
        g_string_append_printf(text, "%02X%s", storage->bytes[line->real + i], i % 4 == 3 ? " " : "");
        line->changed |= sight_byte_changed(sight, line->real + i) << i;
    }
    if (line->present) {
        g_autofree char *characters =
            code_page_text(&space.installation->code_page, storage->bytes + line->real, LINE_BYTES, '.');
        g_string_append_printf(text, " %s  %02X", characters, storage->keys[line->real >> BLOCK_SHIFT]);
    }
    g_strlcpy(line->text, text->str, sizeof line->text);
}

void storage_view_refresh(StorageView *view, const Sight *sight, bool virtual)
{
    Space space = {sight->space.installation, virtual};
    uint32_t line_count = (virtual ? ADDRESS_SPACE : space.installation->storage.size) / LINE_BYTES;
    double page = gtk_adjustment_get_page_size(view->adjustment);
    view->virtual = virtual;
    view->cursor = MIN(view->cursor, line_count * LINE_BYTES - 1);
    gtk_adjustment_set_upper(view->adjustment, line_count);
    gtk_adjustment_set_value(view->adjustment, gtk_adjustment_get_value(view->adjustment));
    view->top = gtk_adjustment_get_value(view->adjustment);
    g_array_set_size(view->lines, MIN((unsigned)page + 2, line_count - (unsigned)view->top));
    for (unsigned i = 0; i < view->lines->len; i++)
        read_line(&g_array_index(view->lines, Line, i), sight, space, ((uint32_t)view->top + i) * LINE_BYTES);
    gtk_widget_queue_draw(GTK_WIDGET(view));
}

GtkAdjustment *storage_view_adjustment(StorageView *view)
{
    return view->adjustment;
}

uint32_t storage_view_cursor(StorageView *view)
{
    return view->cursor;
}

const char *storage_view_line(StorageView *view, uint32_t address)
{
    unsigned index = address / LINE_BYTES - (unsigned)view->top;
    return index < view->lines->len ? g_array_index(view->lines, Line, index).text : "";
}

static void read_again(StorageView *view)
{
    if (gtk_widget_get_root(GTK_WIDGET(view)))
        machine_link_refresh(panel_link(view));
}

static void move_cursor(StorageView *view, int64_t address)
{
    view->cursor = (uint32_t)CLAMP(address, 0, (int64_t)gtk_adjustment_get_upper(view->adjustment) * LINE_BYTES - 1);
    view->first_digit = -1;
    unsigned line = view->cursor / LINE_BYTES;
    gtk_adjustment_clamp_page(view->adjustment, line, line + 1);
    g_autofree char *place = g_strdup_printf(_("At %06X. %s"), view->cursor, storage_view_line(view, view->cursor));
    gtk_accessible_update_property(GTK_ACCESSIBLE(view), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, place, -1);
    read_again(view);
}

void storage_view_go_to(StorageView *view, uint32_t address)
{
    unsigned line = address / LINE_BYTES;
    double top = gtk_adjustment_get_value(view->adjustment);
    if (line < top || line + 1 > top + gtk_adjustment_get_page_size(view->adjustment))
        gtk_adjustment_set_value(view->adjustment, line);
    move_cursor(view, address);
}

static graphene_rect_t cells(StorageView *view, CharacterSize size, uint32_t address, int column, int count)
{
    unsigned line = address / LINE_BYTES;
    return GRAPHENE_RECT_INIT((float)round(PANEL_MARGIN + column * size.width),
                              (float)round((line - view->top) * size.height), (float)round(count * size.width),
                              (float)size.height);
}

graphene_point_t storage_view_byte_centre(StorageView *view, uint32_t address)
{
    graphene_rect_t area = cells(view, panel_character_size(view), address, hex_column(address % LINE_BYTES), 2);
    graphene_point_t centre;
    graphene_rect_get_center(&area, &centre);
    return centre;
}

static void shade_byte(StorageView *view, GtkSnapshot *snapshot, CharacterSize size, uint32_t address,
                       const char *colour)
{
    unsigned byte = address % LINE_BYTES;
    panel_fill(view, snapshot, colour, cells(view, size, address, hex_column(byte), 2));
    panel_fill(view, snapshot, colour, cells(view, size, address, TEXT_COLUMN + (int)byte, 1));
}

static void draw_caret(StorageView *view, GtkSnapshot *snapshot, CharacterSize size)
{
    unsigned byte = view->cursor % LINE_BYTES;
    int column = view->in_text ? TEXT_COLUMN + (int)byte : hex_column(byte) + (view->first_digit >= 0);
    graphene_rect_t area = cells(view, size, view->cursor, column, 1);
    area.origin.y += area.size.height - 2;
    area.size.height = 2;
    panel_fill(view, snapshot, "accent_bg", area);
}

static void draw_line(StorageView *view, GtkSnapshot *snapshot, CharacterSize size, Line line, uint32_t address)
{
    for (unsigned byte = 0; byte < LINE_BYTES; byte++)
        if (line.changed >> byte & 1)
            shade_byte(view, snapshot, size, address + byte, "changed_bg");
    if (line.present && view->cursor / LINE_BYTES == address / LINE_BYTES) {
        if (!(line.changed >> view->cursor % LINE_BYTES & 1))
            shade_byte(view, snapshot, size, view->cursor, "advice_bg");
        if (view->first_digit >= 0)
            line.text[hex_column(view->cursor % LINE_BYTES)] = "0123456789ABCDEF"[view->first_digit];
        draw_caret(view, snapshot, size);
    }
    g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
    PangoAttribute *label = pango_attr_foreground_alpha_new(0xB000), *key = pango_attribute_copy(label);
    label->end_index = line.present ? HEX_COLUMN : PANGO_ATTR_INDEX_TO_TEXT_END;
    key->start_index = (unsigned)strlen(line.text) - 2;
    pango_attr_list_insert(attributes, label);
    pango_attr_list_insert(attributes, key);
    panel_draw_text(view, snapshot, PANEL_MARGIN, cells(view, size, address, 0, 0).origin.y, line.text, attributes);
}

static void storage_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    StorageView *view = UI_STORAGE_VIEW(widget);
    CharacterSize size = panel_character_size(view);
    for (unsigned i = 0; i < view->lines->len; i++)
        draw_line(view, snapshot, size, g_array_index(view->lines, Line, i), ((uint32_t)view->top + i) * LINE_BYTES);
}

static void storage_view_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                                 int *natural, int *minimum_baseline, int *natural_baseline)
{
    CharacterSize size = panel_character_size(widget);
    *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL
                              ? (int)(LINE_COLUMNS * size.width) + 2 * PANEL_MARGIN
                              : FEWEST_LINES * size.height;
}

static void storage_view_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    StorageView *view = UI_STORAGE_VIEW(widget);
    double page = (double)height / panel_character_size(view).height;
    if (page == gtk_adjustment_get_page_size(view->adjustment))
        return;
    g_object_set(view->adjustment, "page-size", page, "page-increment", floor(page), NULL);
    read_again(view);
}

/* Gives the code that the key completes, or -1. */
static int typed_code(StorageView *view, const CodePage *code_page, gunichar character)
{
    int digit = character < 0x80 ? g_ascii_xdigit_value((char)character) : -1;
    int code = view->in_text ? code_page_encode(code_page, character) : digit;
    if (code < 0) {
        notice_show(GTK_WIDGET(view), view->in_text
                                          ? _("The machine's code page lacks that character.")
                                          : _("Type hexadecimal digits here, or press Insert to type characters."));
        return -1;
    }
    if (view->in_text)
        return code;
    if (view->first_digit >= 0)
        return view->first_digit << 4 | digit;
    view->first_digit = digit;
    gtk_widget_queue_draw(GTK_WIDGET(view));
    return -1;
}

static void type(StorageView *view, gunichar character)
{
    Workstation *workstation = machine_link_lock(panel_link(view));
    if (!workstation)
        return;
    Space space = {machine_installation(workstation_machine(workstation)), view->virtual};
    uint32_t real = 0;
    int code = -1;
    if (!stepping_at_rest(workstation))
        panel_refuse_running(view);
    else if (!space_locate(space, view->cursor, &real))
        notice_show(GTK_WIDGET(view), _("That address is not in storage."));
    else
        code = typed_code(view, &space.installation->code_page, character);
    machine_link_unlock(panel_link(view));
    if (code < 0)
        return;
    g_autofree char *address = g_strdup_printf("%X", real);
    g_autofree char *hex = g_strdup_printf("%02X", (unsigned)code);
    machine_link_send(panel_link(view), GTK_WIDGET(view), WORDS("alter", address, hex));
    move_cursor(view, view->cursor + 1);
}

static gboolean key_pressed(StorageView *view, unsigned key, unsigned code, GdkModifierType modifiers)
{
    int page = (int)gtk_adjustment_get_page_increment(view->adjustment) * LINE_BYTES;
    const struct {
        unsigned key;
        int step;
    } moves[] = {
        {GDK_KEY_Left, -1},
        {GDK_KEY_Right, 1},
        {GDK_KEY_Up, -LINE_BYTES},
        {GDK_KEY_Down, LINE_BYTES},
        {GDK_KEY_Page_Up, -page},
        {GDK_KEY_Page_Down, page},
        {GDK_KEY_Home, -ADDRESS_SPACE},
        {GDK_KEY_End, ADDRESS_SPACE},
        {GDK_KEY_Escape, 0},
        {GDK_KEY_BackSpace, 0},
        {GDK_KEY_Insert, 0},
    };
    if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return GDK_EVENT_PROPAGATE;
    view->in_text ^= key == GDK_KEY_Insert;
    for (size_t i = 0; i < G_N_ELEMENTS(moves); i++) {
        if (moves[i].key == key) {
            move_cursor(view, (int64_t)view->cursor + moves[i].step);
            return GDK_EVENT_STOP;
        }
    }
    if (!g_unichar_isprint(gdk_keyval_to_unicode(key)))
        return GDK_EVENT_PROPAGATE;
    type(view, gdk_keyval_to_unicode(key));
    return GDK_EVENT_STOP;
}

static void pressed(StorageView *view, int presses, double x, double y)
{
    CharacterSize size = panel_character_size(view);
    int column = (int)((x - PANEL_MARGIN) / size.width), byte = 0;
    view->in_text = column >= TEXT_COLUMN;
    while (byte < LINE_BYTES - 1 && column >= (view->in_text ? TEXT_COLUMN + byte + 1 : hex_column(byte + 1)))
        byte++;
    gtk_widget_grab_focus(GTK_WIDGET(view));
    move_cursor(view, (int64_t)(view->top + y / size.height) * LINE_BYTES + byte);
}

static gboolean scrolled(StorageView *view, double dx, double dy, GtkEventControllerScroll *controller)
{
    double lines = panel_scrolled_lines(controller, dy);
    gtk_adjustment_set_value(view->adjustment, gtk_adjustment_get_value(view->adjustment) + lines);
    return GDK_EVENT_STOP;
}

static void storage_view_finalize(GObject *object)
{
    StorageView *view = UI_STORAGE_VIEW(object);
    g_object_unref(view->adjustment);
    g_array_unref(view->lines);
    G_OBJECT_CLASS(storage_view_parent_class)->finalize(object);
}

static void storage_view_class_init(StorageViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = storage_view_finalize;
    widget_class->snapshot = storage_view_snapshot;
    widget_class->measure = storage_view_measure;
    widget_class->size_allocate = storage_view_size_allocate;
    gtk_widget_class_set_css_name(widget_class, "storageview");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GRID);
}

static void storage_view_init(StorageView *view)
{
    view->first_digit = -1;
    view->lines = g_array_new(false, true, sizeof(Line));
    view->adjustment = g_object_ref_sink(gtk_adjustment_new(0, 0, FEWEST_LINES, 1, FEWEST_LINES, FEWEST_LINES));
    g_signal_connect_object(view->adjustment, "value-changed", G_CALLBACK(read_again), view, G_CONNECT_SWAPPED);
    panel_take_input(view, G_CALLBACK(key_pressed), G_CALLBACK(pressed), G_CALLBACK(scrolled));
}
