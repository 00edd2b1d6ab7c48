#include "forms/card_view.h"

#include "forms/ink.h"

/* A card's measures, in hundredths of an inch. */
typedef struct {
    double width, height;
    double first_column, column; /* to the middle of a hole */
    double first_row, row;
    double first_print, print_line, print_column;
} Measures;

static const Measures large = {737.5, 325, 25, 8.7, 25, 25, 41, 25, 10};
static const Measures small = {325, 263, 27.6, 8.7, 98, 8.7, 30, 17, 8.7};

enum { TIER = 32, TIER_ROWS = 6, CORNER = 18 };

struct _CardView {
    GtkWidget parent;
    bool has_card;
    Card card;
    CardFigures figures;
    CodePage page;
};

G_DEFINE_FINAL_TYPE(CardView, card_view, GTK_TYPE_WIDGET)

void card_view_show(CardView *view, const Card *card, const CardFigures *figures, const CodePage *page)
{
    view->has_card = card != NULL;
    view->card = card ? *card : (Card){0};
    view->figures = *figures;
    view->page = *page;
    g_autoptr(GString) text = g_string_new(NULL);
    card_append_text(&view->card, figures->columns, page, ' ', text);
    gtk_accessible_update_property(GTK_ACCESSIBLE(view), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text->str, -1);
    gtk_widget_queue_draw(GTK_WIDGET(view));
}

const Card *card_view_card(CardView *view)
{
    return view->has_card ? &view->card : NULL;
}

static void outline(cairo_t *cairo, const Measures *measures)
{
    cairo_move_to(cairo, CORNER * 0.6, 0);
    cairo_line_to(cairo, measures->width, 0);
    cairo_line_to(cairo, measures->width, measures->height);
    cairo_line_to(cairo, 0, measures->height);
    cairo_line_to(cairo, 0, CORNER);
    cairo_close_path(cairo);
}

static void draw_large(CardView *view, cairo_t *cairo)
{
    GtkWidget *widget = GTK_WIDGET(view);
    double left = large.first_column - large.column / 2;
    ink_font(cairo, widget, large.column);
    ink_colour(cairo, widget, "punched_card_print");
    for (int digit = 0; digit <= 9; digit++) {
        g_autofree char *row = g_strnfill(CARD_COLUMNS, (char)('0' + digit));
        ink_text(cairo, left, large.first_row + (digit + 2) * large.row + 4.5, row);
    }
    g_autoptr(GString) text = g_string_new(NULL);
    card_append_text(&view->card, CARD_COLUMNS, &view->page, ' ', text);
    ink_colour(cairo, widget, "tape_hole");
    ink_text(cairo, left, 14, text->str);
    for (int column = 0; column < CARD_COLUMNS; column++)
        for (int row = 0; row < CARD_ROWS; row++)
            if (view->card.holes[column] & ROW_12 >> row)
                cairo_rectangle(cairo, large.first_column + column * large.column - 3.1,
                                large.first_row + row * large.row - 6.5, 6.2, 13);
    cairo_fill(cairo);
}

/* Three tiers of rows B, A, 8, 4, 2 and 1. Their rows D and C lie up among the print. */
static double small_row(int tier, int bit)
{
    int row = bit < TIER_ROWS ? tier * TIER_ROWS + TIER_ROWS - 1 - bit : 2 * tier - bit;
    return small.first_row + row * small.row;
}

static void draw_small(CardView *view, cairo_t *cairo)
{
    uint8_t codes[SMALL_CARD_COLUMNS];
    card_read_codes(&view->card, codes, SMALL_CARD_COLUMNS);
    ink_font(cairo, GTK_WIDGET(view), 4.5);
    ink_colour(cairo, GTK_WIDGET(view), "punched_card_print");
    for (int tier = 0; tier < SMALL_CARD_COLUMNS / TIER; tier++) {
        cairo_rectangle(cairo, 8, small_row(tier, TIER_ROWS - 1) - small.row / 2, small.width - 16, 0.6);
        cairo_fill(cairo);
        for (int bit = 0; bit < TIER_ROWS; bit++)
            ink_text(cairo, 12, small_row(tier, bit) + 2.5, (char[]){"1248AB"[bit], '\0'});
    }
    for (int column = 0; column < SMALL_CARD_COLUMNS; column++)
        for (int bit = 0; bit < 8; bit++)
            if (small_card_holes(codes[column]) & 1 << bit)
                ink_circle(cairo, small.first_column + column % TIER * small.column, small_row(column / TIER, bit),
                           2.6);
    ink_fill(cairo, GTK_WIDGET(view), "tape_hole");
}

static void draw_printing(CardView *view, cairo_t *cairo, const Measures *measures)
{
    int length = view->figures.print_columns;
    ink_font(cairo, GTK_WIDGET(view), measures->print_column);
    ink_colour(cairo, GTK_WIDGET(view), "punched_card_ink");
    for (int line = 0; line < view->figures.print_lines; line++) {
        g_autofree char *text = code_page_text(&view->page, view->card.printed + line * length, length, ' ');
        ink_text(cairo, measures->first_column - measures->column / 2,
                 measures->first_print + line * measures->print_line, text);
    }
}

static void snapshot(GtkWidget *widget, GtkSnapshot *picture)
{
    CardView *view = UI_CARD_VIEW(widget);
    const Measures *measures = view->figures.columns == SMALL_CARD_COLUMNS ? &small : &large;
    int width = gtk_widget_get_width(widget);
    double scale = MAX(MIN((width - 2) / measures->width, (gtk_widget_get_height(widget) - 2) / measures->height), 0.1);
    cairo_t *cairo = ink_begin(widget, picture);
    cairo_translate(cairo, (width - measures->width * scale) / 2, 1);
    cairo_scale(cairo, scale, scale);
    outline(cairo, measures);
    ink_colour(cairo, widget, "punched_card_print");
    cairo_set_line_width(cairo, 1.5);
    cairo_stroke_preserve(cairo);
    if (view->has_card) {
        ink_fill(cairo, widget, "tape_bg");
        (measures == &small ? draw_small : draw_large)(view, cairo);
        draw_printing(view, cairo, measures);
    }
    cairo_destroy(cairo);
}

static void card_view_class_init(CardViewClass *class)
{
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void card_view_init(CardView *view)
{
}
