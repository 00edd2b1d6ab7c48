#include "inspector/code_view.h"

#include "asm/disassembler.h"

#include <math.h>

enum { MARGIN_WIDTH = 24, DOT_SIZE = 10, LINE_COLUMNS = 44, FEWEST_LINES = 5 };
enum { LINES_OF_CONTEXT = 3, LONGEST_INSTRUCTION = 6, LOOK_BACK = 48 };

typedef struct {
    uint32_t address;
    char text[96];
    bool breakpoint;
} Line;

struct _CodeView {
    GtkWidget parent_instance;
    GArray *lines;
    unsigned room; /* in whole lines */
    uint32_t top, selected;
    int64_t current; /* the instruction address; -1 before the first refresh */
    /* Moves that need to see storage, so that they wait for the next refresh. */
    double lines_to_scroll;
    int lines_to_select;
};

G_DEFINE_FINAL_TYPE(CodeView, code_view, GTK_TYPE_WIDGET)

static Disassembly instruction_at(Space space, uint32_t address)
{
    uint8_t bytes[LONGEST_INSTRUCTION];
    size_t available = space_read(space, address, bytes, sizeof bytes);
    return available ? disassemble(bytes, available) : (Disassembly){.length = 2};
}

/* Code cannot be read backwards. Take the longest run of valid instructions that ends at the address. */
static uint32_t address_before(Space space, uint32_t address)
{
    for (uint32_t back = MIN(address & ~1U, LOOK_BACK); back > 0; back -= 2) {
        for (uint32_t at = address - back; at < address;) {
            Disassembly instruction = instruction_at(space, at);
            if (!instruction.valid)
                break;
            if (at + instruction.length == address)
                return at;
            at += instruction.length;
        }
    }
    return address >= 2 ? address - 2 : 0;
}

static uint32_t move(Space space, uint32_t address, int lines)
{
    for (; lines < 0; lines++)
        address = address_before(space, address);
    for (; lines > 0 && address < ADDRESS_SPACE - LONGEST_INSTRUCTION; lines--)
        address += instruction_at(space, address).length;
    return address;
}

static int index_of(CodeView *view, int64_t address)
{
    for (unsigned i = 0; i < view->lines->len; i++)
        if (g_array_index(view->lines, Line, i).address == address)
            return (int)i;
    return -1;
}

static Watch breakpoint_at(uint32_t address)
{
    return (Watch){WATCH_INSTRUCTION, address, 1};
}

static void read_lines(CodeView *view, const Sight *sight)
{
    g_array_set_size(view->lines, 0);
    for (uint32_t address = view->top; view->lines->len <= view->room && address <= ADDRESS_MASK;) {
        unsigned length = 0;
        g_autofree char *text = space_instruction_text(sight->space, address, &length);
        Line line = {address, .breakpoint = stepping_find_watch(sight->workstation, breakpoint_at(address)) >= 0};
        g_strlcpy(line.text, text, sizeof line.text);
        g_array_append_val(view->lines, line);
        /* Data that looks like the start of an instruction must not hide the one that is about to run. */
        address = address < view->current ? (uint32_t)MIN(address + length, view->current) : address + length;
    }
}

static void bring_into_sight(CodeView *view, const Sight *sight, uint32_t address, int lines_above)
{
    int index = index_of(view, address);
    if (index >= 0 && index < (int)view->room)
        return;
    view->top = move(sight->space, address, -lines_above);
    read_lines(view, sight);
}

void code_view_refresh(CodeView *view, const Sight *sight)
{
    uint32_t current = sight_register(sight, REGISTER_PSW, 0) & ADDRESS_MASK;
    bool moved = current != view->current;
    view->current = current;
    view->top = move(sight->space, view->top, (int)view->lines_to_scroll);
    view->lines_to_scroll = fmod(view->lines_to_scroll, 1);
    view->selected = moved ? current : move(sight->space, view->selected, view->lines_to_select);
    read_lines(view, sight);
    if (moved)
        bring_into_sight(view, sight, current, LINES_OF_CONTEXT);
    else if (view->lines_to_select)
        bring_into_sight(view, sight, view->selected, view->lines_to_select > 0 ? (int)view->room - 1 : 0);
    view->lines_to_select = 0;
    gtk_accessible_update_property(GTK_ACCESSIBLE(view), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   code_view_line(view, view->selected), -1);
    gtk_widget_queue_draw(GTK_WIDGET(view));
}

void code_view_go_to(CodeView *view, uint32_t address)
{
    view->top = view->selected = address & ~1U;
    machine_link_refresh(panel_link(view));
}

void code_view_toggle_breakpoint(CodeView *view)
{
    panel_toggle_watch(view, breakpoint_at(view->selected));
}

const char *code_view_line(CodeView *view, uint32_t address)
{
    int index = index_of(view, address);
    return index < 0 ? "" : g_array_index(view->lines, Line, index).text;
}

graphene_point_t code_view_margin_centre(CodeView *view, uint32_t address)
{
    return GRAPHENE_POINT_INIT(MARGIN_WIDTH / 2.0F,
                               (index_of(view, address) + 0.5F) * panel_character_size(view).height);
}

static void draw_dot(CodeView *view, GtkSnapshot *snapshot, graphene_point_t centre)
{
    graphene_rect_t area =
        GRAPHENE_RECT_INIT(centre.x - DOT_SIZE / 2.0F, roundf(centre.y - DOT_SIZE / 2.0F), DOT_SIZE, DOT_SIZE);
    GskRoundedRect dot;
    gtk_snapshot_push_rounded_clip(snapshot, gsk_rounded_rect_init_from_rect(&dot, &area, DOT_SIZE / 2.0F));
    panel_fill(view, snapshot, "error_fg", area);
    gtk_snapshot_pop(snapshot);
}

static void code_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    CodeView *view = UI_CODE_VIEW(widget);
    float height = (float)panel_character_size(view).height, width = (float)gtk_widget_get_width(widget);
    for (unsigned i = 0; i < view->lines->len; i++) {
        const Line *line = &g_array_index(view->lines, Line, i);
        float y = (float)i * height;
        if (line->address == view->current)
            panel_fill(view, snapshot, "advice_bg", GRAPHENE_RECT_INIT(0, y, width, height));
        if (line->address == view->selected)
            panel_fill(view, snapshot, "accent_bg", GRAPHENE_RECT_INIT(0, y, 3, height));
        if (line->breakpoint)
            draw_dot(view, snapshot, code_view_margin_centre(view, line->address));
        panel_draw_text(view, snapshot, MARGIN_WIDTH, y, line->text, NULL);
    }
}

static void code_view_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
                              int *minimum_baseline, int *natural_baseline)
{
    CharacterSize size = panel_character_size(widget);
    *minimum = *natural = orientation == GTK_ORIENTATION_HORIZONTAL ? MARGIN_WIDTH + (int)(LINE_COLUMNS * size.width)
                                                                    : FEWEST_LINES * size.height;
}

static void code_view_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    CodeView *view = UI_CODE_VIEW(widget);
    unsigned room = (unsigned)(height / panel_character_size(view).height);
    if (room != view->room)
        machine_link_refresh(panel_link(view));
    view->room = room;
}

static gboolean key_pressed(CodeView *view, unsigned key)
{
    if (key == GDK_KEY_Up || key == GDK_KEY_Down)
        view->lines_to_select += key == GDK_KEY_Up ? -1 : 1;
    else if (key == GDK_KEY_Page_Up || key == GDK_KEY_Page_Down)
        view->lines_to_select += key == GDK_KEY_Page_Up ? -(int)view->room : (int)view->room;
    else if (key == GDK_KEY_Home)
        view->current = -1;
    else
        return GDK_EVENT_PROPAGATE;
    machine_link_refresh(panel_link(view));
    return GDK_EVENT_STOP;
}

static void pressed(CodeView *view, int presses, double x, double y)
{
    unsigned index = (unsigned)(y / panel_character_size(view).height);
    gtk_widget_grab_focus(GTK_WIDGET(view));
    if (index >= view->lines->len)
        return;
    view->selected = g_array_index(view->lines, Line, index).address;
    if (x < MARGIN_WIDTH)
        code_view_toggle_breakpoint(view);
    gtk_widget_queue_draw(GTK_WIDGET(view));
}

static gboolean scrolled(CodeView *view, double dx, double dy, GtkEventControllerScroll *controller)
{
    view->lines_to_scroll += panel_scrolled_lines(controller, dy);
    machine_link_refresh(panel_link(view));
    return GDK_EVENT_STOP;
}

static void code_view_finalize(GObject *object)
{
    g_array_unref(UI_CODE_VIEW(object)->lines);
    G_OBJECT_CLASS(code_view_parent_class)->finalize(object);
}

static void code_view_class_init(CodeViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = code_view_finalize;
    widget_class->snapshot = code_view_snapshot;
    widget_class->measure = code_view_measure;
    widget_class->size_allocate = code_view_size_allocate;
    gtk_widget_class_set_css_name(widget_class, "codeview");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_LIST);
}

static void code_view_init(CodeView *view)
{
    view->lines = g_array_new(false, true, sizeof(Line));
    view->room = FEWEST_LINES;
    view->current = -1;
    panel_take_input(view, G_CALLBACK(key_pressed), G_CALLBACK(pressed), G_CALLBACK(scrolled));
}
