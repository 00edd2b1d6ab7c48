#include "forms/form_preview.h"

#include "forms/ink.h"
#include "forms/tape_strip.h"

enum { TRACTOR = 18, MARGIN = 26, WIDEST_COLUMN = 9 };

struct _FormPreview {
    GtkWidget parent;
    Paper paper;
};

G_DEFINE_FINAL_TYPE(FormPreview, form_preview, GTK_TYPE_WIDGET)

void form_preview_show(FormPreview *preview, Paper *paper)
{
    paper_clear(&preview->paper);
    preview->paper = *paper;
    *paper = (Paper){0};
    gtk_widget_queue_draw(GTK_WIDGET(preview));
}

const Paper *form_preview_paper(FormPreview *preview)
{
    return &preview->paper;
}

static long longest_line(const Paper *paper)
{
    g_autofree char *text = paper_page_text(paper, 0);
    long longest = 1;
    for (Impression each = {0}; paper_next_impression(text, &each);)
        longest = MAX(longest, g_utf8_strlen(each.text, (gssize)each.length));
    return longest;
}

static void snapshot(GtkWidget *widget, GtkSnapshot *picture)
{
    const Paper *paper = &UI_FORM_PREVIEW(widget)->paper;
    PaperPage page = paper_page(paper, 0);
    double width = gtk_widget_get_width(widget);
    double column = CLAMP((width - 2 * MARGIN) / longest_line(paper), 1, WIDEST_COLUMN);
    SheetMeasures measures = {width, TRACTOR, MARGIN, column, TAPE_LINE_HEIGHT * page.lines_per_inch};
    cairo_t *cairo = ink_begin(widget, picture);
    ink_sheet(cairo, widget, &measures, &page, paper->plain);
    ink_print(cairo, widget, &measures, paper, 0);
    cairo_destroy(cairo);
}

static void finalize(GObject *object)
{
    paper_clear(&UI_FORM_PREVIEW(object)->paper);
    G_OBJECT_CLASS(form_preview_parent_class)->finalize(object);
}

static void form_preview_class_init(FormPreviewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void form_preview_init(FormPreview *preview)
{
    paper_init(&preview->paper, 1, 6);
}
