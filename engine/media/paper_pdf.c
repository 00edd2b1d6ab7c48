#include "media/paper_pdf.h"

#include <cairo-pdf.h>
#include <gmodule.h>
#include <pango/pangocairo.h>

/* Pango and Cairo bring some two dozen libraries with them, which would double the time that a script takes to
 * start. So they are loaded when a PDF is wanted, and called through this table. */
#define GRAPHICS_LIBRARY "libpangocairo-1.0.so.0"
/* clang-format off */
#define GRAPHICS_FUNCTIONS(X) \
    X(cairo_create) X(cairo_destroy) X(cairo_fill) X(cairo_line_to) X(cairo_move_to) X(cairo_stroke) \
    X(cairo_set_dash) X(cairo_set_line_cap) X(cairo_set_line_width) \
    X(cairo_pdf_surface_create_for_stream) X(cairo_pdf_surface_set_metadata) X(cairo_pdf_surface_set_size) \
    X(cairo_rectangle) X(cairo_scaled_font_get_font_face) X(cairo_set_font_face) X(cairo_set_font_size) \
    X(cairo_set_source_rgb) X(cairo_show_page) X(cairo_show_text) X(cairo_status) X(cairo_status_to_string) \
    X(cairo_surface_destroy) X(cairo_surface_finish) X(cairo_text_extents) \
    X(pango_cairo_font_get_scaled_font) X(pango_cairo_font_map_get_default) X(pango_context_load_font) \
    X(pango_font_description_free) X(pango_font_description_from_string) X(pango_font_map_create_context)
/* clang-format on */

#define FONT "IBM 3270,Monospace 12"
#define TRIAL_FONT_SIZE 100.0
#define BASELINE 0.78

typedef struct {
#define DECLARE(name) __typeof__(name) *name;
    GRAPHICS_FUNCTIONS(DECLARE)
    cairo_t *cairo;
} Pen;

static bool load_functions(Pen *pen, GError **error)
{
    GModule *module = g_module_open(GRAPHICS_LIBRARY, G_MODULE_BIND_LAZY | G_MODULE_BIND_LOCAL);
    if (!module)
        return fail(error, "a PDF needs Pango and Cairo: %s", g_module_error());
    g_module_make_resident(module);
#define LOAD(name) g_module_symbol(module, #name, (void **)&pen->name) &&
    return (GRAPHICS_FUNCTIONS(LOAD) true) || fail(error, "Pango or Cairo is too old: %s", g_module_error());
}

/* Pango finds the face. Cairo sets it, with no ligatures or reordering, at the size that gives ten to the inch. */
static bool choose_font(const Pen *pen, GError **error)
{
    PangoContext *context = pen->pango_font_map_create_context(pen->pango_cairo_font_map_get_default());
    PangoFontDescription *description = pen->pango_font_description_from_string(FONT);
    PangoFont *font = pen->pango_context_load_font(context, description);
    cairo_scaled_font_t *scaled = font ? pen->pango_cairo_font_get_scaled_font((PangoCairoFont *)font) : NULL;
    cairo_text_extents_t extents = {0};
    if (scaled) {
        pen->cairo_set_font_face(pen->cairo, pen->cairo_scaled_font_get_font_face(scaled));
        pen->cairo_set_font_size(pen->cairo, TRIAL_FONT_SIZE);
        pen->cairo_text_extents(pen->cairo, "0", &extents);
    }
    pen->pango_font_description_free(description);
    g_clear_object(&font);
    g_object_unref(context);
    if (extents.x_advance <= 0)
        return fail(error, "no font is installed; install fonts-3270");
    pen->cairo_set_font_size(pen->cairo, TRIAL_FONT_SIZE * SHEET_COLUMN / extents.x_advance);
    return true;
}

static void draw_stationery(const Pen *pen, double height, bool plain)
{
    if (plain)
        return;
    for (int bar = 0; bar * SHEET_BAR < height; bar += 2)
        pen->cairo_rectangle(pen->cairo, SHEET_TRACTOR, bar * SHEET_BAR, SHEET_WIDTH - 2 * SHEET_TRACTOR, SHEET_BAR);
    pen->cairo_set_source_rgb(pen->cairo, 0.87, 0.94, 0.86);
    pen->cairo_fill(pen->cairo);
    /* Each row of holes is one dotted line, which makes a far smaller file than circles. */
    for (int side = 0; side < 2; side++) {
        double x = side ? SHEET_WIDTH - SHEET_TRACTOR / 2 : SHEET_TRACTOR / 2;
        pen->cairo_move_to(pen->cairo, x, SHEET_BAR / 2);
        pen->cairo_line_to(pen->cairo, x, height);
    }
    pen->cairo_set_line_width(pen->cairo, 2 * SHEET_HOLE_RADIUS);
    pen->cairo_set_line_cap(pen->cairo, CAIRO_LINE_CAP_ROUND);
    pen->cairo_set_dash(pen->cairo, (double[]){0, SHEET_BAR}, 2, 0);
    pen->cairo_set_source_rgb(pen->cairo, 0.85, 0.85, 0.83);
    pen->cairo_stroke(pen->cairo);
}

static void draw_page(const Pen *pen, cairo_surface_t *surface, const Paper *paper, unsigned index)
{
    PaperPage page = paper_page(paper, index);
    double pitch = POINTS_PER_INCH / page.lines_per_inch;
    pen->cairo_pdf_surface_set_size(surface, SHEET_WIDTH, page.lines * pitch);
    draw_stationery(pen, page.lines * pitch, paper->plain);
    pen->cairo_set_source_rgb(pen->cairo, 0, 0, 0);
    g_autofree char *text = paper_page_text(paper, index);
    for (Impression each = {0}; paper_next_impression(text, &each);) {
        size_t indent = strspn(each.text, " ");
        g_autofree char *print = g_strndup(each.text + indent, each.length - indent);
        pen->cairo_move_to(pen->cairo, SHEET_MARGIN + (double)indent * SHEET_COLUMN,
                           (each.line - 1 + BASELINE) * pitch);
        pen->cairo_show_text(pen->cairo, print);
    }
    pen->cairo_show_page(pen->cairo);
}

static cairo_status_t collect(void *file, const unsigned char *bytes, unsigned length)
{
    g_string_append_len(file, (const char *)bytes, length);
    return CAIRO_STATUS_SUCCESS;
}

/* With no date in it, the same paper always gives the same file. */
static bool draw_document(Pen *pen, const Paper *paper, GString *file, GError **error)
{
    cairo_surface_t *surface = pen->cairo_pdf_surface_create_for_stream(collect, file, SHEET_WIDTH, SHEET_WIDTH);
    pen->cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Model 115");
    pen->cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
    pen->cairo = pen->cairo_create(surface);
    bool has_font = choose_font(pen, error);
    for (unsigned index = 0; has_font && index < MAX(paper_printed_pages(paper), 1); index++)
        draw_page(pen, surface, paper, index);
    cairo_status_t status = pen->cairo_status(pen->cairo);
    pen->cairo_destroy(pen->cairo);
    pen->cairo_surface_finish(surface);
    pen->cairo_surface_destroy(surface);
    return has_font && (status == CAIRO_STATUS_SUCCESS || fail(error, "%s", pen->cairo_status_to_string(status)));
}

bool paper_names_pdf(const char *path)
{
    const char *extension = strrchr(path, '.');
    return extension && g_ascii_strcasecmp(extension, ".pdf") == 0;
}

bool paper_write_pdf(const Paper *paper, const char *path, GError **error)
{
    Pen pen = {0};
    g_autoptr(GString) file = g_string_new(NULL);
    if (!load_functions(&pen, error) || !draw_document(&pen, paper, file, error))
        return fail_within(error, "%s: ", path);
    return file_replace(path, file->str, file->len, error);
}
