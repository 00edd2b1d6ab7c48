#include "forms/ink.h"

#include "common/theme.h"

#define TRIAL_FONT_SIZE 100.0

cairo_t *ink_begin(GtkWidget *widget, GtkSnapshot *snapshot)
{
    return gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(0, 0, gtk_widget_get_width(widget), gtk_widget_get_height(widget)));
}

void ink_colour(cairo_t *cairo, GtkWidget *widget, const char *name)
{
    GdkRGBA colour = theme_colour(widget, name);
    gdk_cairo_set_source_rgba(cairo, &colour);
}

void ink_fill(cairo_t *cairo, GtkWidget *widget, const char *colour)
{
    ink_colour(cairo, widget, colour);
    cairo_fill(cairo);
}

/* Hinted widths are whole pixels, and would drift out of their columns. */
void ink_font(cairo_t *cairo, GtkWidget *widget, double column)
{
    PangoFontDescription *description = pango_font_description_from_string(THEME_MACHINE_FONT " 12");
    g_autoptr(PangoFont) font = pango_context_load_font(gtk_widget_get_pango_context(widget), description);
    pango_font_description_free(description);
    if (font && PANGO_IS_CAIRO_FONT(font))
        cairo_set_font_face(cairo,
                            cairo_scaled_font_get_font_face(pango_cairo_font_get_scaled_font(PANGO_CAIRO_FONT(font))));
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_set_font_options(cairo, options);
    cairo_font_options_destroy(options);

    cairo_text_extents_t extents;
    cairo_set_font_size(cairo, TRIAL_FONT_SIZE);
    cairo_text_extents(cairo, "0", &extents);
    cairo_set_font_size(cairo, TRIAL_FONT_SIZE * column / MAX(extents.x_advance, 1));
}

void ink_text(cairo_t *cairo, double x, double baseline, const char *text)
{
    cairo_move_to(cairo, x, baseline);
    cairo_show_text(cairo, text);
    cairo_new_path(cairo);
}

void ink_circle(cairo_t *cairo, double x, double y, double radius)
{
    cairo_new_sub_path(cairo);
    cairo_arc(cairo, x, y, radius, 0, 2 * G_PI);
}

void ink_sheet(cairo_t *cairo, GtkWidget *widget, const SheetMeasures *measures, const PaperPage *page, bool plain)
{
    double height = measures->inch * page->lines / page->lines_per_inch;
    double bar = measures->inch / 2;
    double radius = measures->tractor * SHEET_HOLE_RADIUS / SHEET_TRACTOR;
    cairo_rectangle(cairo, 0, 0, measures->width, height);
    ink_fill(cairo, widget, "paper_bg");
    for (int i = 0; !plain && i * bar < height; i += 2)
        cairo_rectangle(cairo, measures->tractor, i * bar, measures->width - 2 * measures->tractor,
                        MIN(bar, height - i * bar));
    ink_fill(cairo, widget, "paper_bar");
    for (int i = 0; (i + 0.5) * bar + radius < height; i++) {
        ink_circle(cairo, measures->tractor / 2, (i + 0.5) * bar, radius);
        ink_circle(cairo, measures->width - measures->tractor / 2, (i + 0.5) * bar, radius);
    }
    for (int i = 0; i * measures->tractor / 4 < measures->width; i++)
        cairo_rectangle(cairo, i * measures->tractor / 4, height - 1, measures->tractor / 7, 1);
    ink_fill(cairo, widget, "paper_hole");
}

void ink_print(cairo_t *cairo, GtkWidget *widget, const SheetMeasures *measures, const Paper *paper, unsigned index)
{
    double pitch = measures->inch / paper_page(paper, index).lines_per_inch;
    double left = 0, top = 0, right = 0, bottom = 0;
    cairo_clip_extents(cairo, &left, &top, &right, &bottom);
    ink_font(cairo, widget, measures->column);
    ink_colour(cairo, widget, "paper_fg");
    g_autofree char *text = paper_page_text(paper, index);
    for (Impression each = {0}; paper_next_impression(text, &each) && (each.line - 2) * pitch < bottom;) {
        if (each.length == 0 || (each.line + 1) * pitch < top)
            continue;
        g_autofree char *print = g_strndup(each.text, each.length);
        ink_text(cairo, measures->margin, (each.line - 0.5) * pitch + measures->column * 0.55, print);
    }
}
