/* The listing: each statement beside its location and text, then a cross-reference. */
#include "asm/assembly_private.h"

#include <string.h>

enum { LINES_PER_PAGE = 56, BYTES_PER_LINE = 8, SOURCE_COLUMN = 44, REFERENCES_PER_LINE = 12 };

static const char statement_heading[] = "  LOC  OBJECT CODE       ADDR1  ADDR2  STMT SOURCE STATEMENT";
static const char symbol_heading[] = "SYMBOL     LEN VALUE     DEFN  REFERENCES";

typedef struct {
    const Assembly *assembly;
    GString *text;
    char *title;
    const char *heading;
    unsigned page, lines_left;
    unsigned next_diagnostic;
} Listing;

static void put_line(Listing *listing, const char *line)
{
    if (listing->lines_left == 0) {
        listing->page++;
        listing->lines_left = LINES_PER_PAGE;
        g_string_append_printf(listing->text, "%s%-100s PAGE %4u\n\n%s\n\n", listing->page > 1 ? "\f" : "",
                               listing->title, listing->page, listing->heading);
    }
    listing->lines_left--;
    g_autofree char *trimmed = g_strchomp(g_strdup(line));
    g_string_append_printf(listing->text, "%s\n", trimmed);
}

static void pad_to(GString *line, size_t column)
{
    while (line->len < column)
        g_string_append_c(line, ' ');
}

static void append_field(GString *line, size_t column, const char *field)
{
    if (line->len)
        g_string_append_c(line, ' ');
    pad_to(line, column);
    g_string_append(line, field);
}

static bool is_generated(const Step *step)
{
    const Statement *model = step->model;
    return step->call || step->operands != model->operands || strcmp(step->operation_name, model->operation) != 0 ||
           (*step->label && step->label != model->label);
}

static char *source_of(const Step *step)
{
    if (step->model->is_comment && !step->operation && !step->literal)
        return g_strdup(step->model->written);
    if (!is_generated(step))
        return g_strdup(step->model->written);
    g_autoptr(GString) line = g_string_new(step->label);
    append_field(line, 9, step->operation_name);
    append_field(line, 15, step->literal ? "=" : "");
    g_string_append(line, step->operands);
    if (!step->literal)
        append_field(line, 35, step->model->remarks);
    return from_latin1(line->str);
}

/* Instructions are shown in halfwords. */
static void append_text(const Listing *listing, GString *line, const Step *step, uint32_t from)
{
    bool spaced = step->operation && step->operation->instruction;
    if (step->has_location)
        g_string_append_printf(line, "%06X ", step->location + (from - step->text_start));
    for (uint32_t i = from; i < MIN(step->text_end, from + BYTES_PER_LINE); i++)
        g_string_append_printf(line, "%02X%s", listing->assembly->program->text->data[i],
                               spaced && (i - from) % 2 ? " " : "");
}

static void list_statement(Listing *listing, const Step *step, unsigned index)
{
    g_autoptr(GString) line = g_string_new(NULL);
    append_text(listing, line, step, step->text_start);
    for (unsigned i = 0; i < 2; i++) {
        pad_to(line, 24 + 7 * i);
        if (step->has_address[i])
            g_string_append_printf(line, "%06X", step->addresses[i] % ADDRESS_LIMIT);
    }
    pad_to(line, SOURCE_COLUMN - 7);
    g_string_append_printf(line, "%6u%c", index + 1, step->call && !step->literal ? '+' : ' ');

    g_autofree char *source = source_of(step);
    g_auto(GStrv) lines = g_strsplit(*source ? source : " ", "\n", 0);
    for (char **each = lines; *each; each++) {
        g_autofree char *expanded = to_latin1(*each);
        g_autofree char *shown = strchr(*each, '\t') ? from_latin1(expanded) : g_strdup(*each);
        pad_to(line, SOURCE_COLUMN);
        put_line(listing, g_string_append(line, shown)->str);
        g_string_truncate(line, 0);
    }
    for (uint32_t from = step->text_start + BYTES_PER_LINE; step->print.data && from < step->text_end;
         from += BYTES_PER_LINE) {
        append_text(listing, g_string_truncate(line, 0), step, from);
        put_line(listing, line->str);
    }
}

static void set_title(Listing *listing, const char *quoted)
{
    g_autoptr(GString) title = g_string_new_len(quoted + 1, (gssize)strlen(quoted) - 2);
    g_string_replace(title, "''", "'", 0);
    g_string_replace(title, "&&", "&", 0);
    g_free(listing->title);
    listing->title = from_latin1(g_string_truncate(title, 100)->str);
}

static const Diagnostic *diagnostic_for(const Listing *listing, unsigned index)
{
    const GArray *diagnostics = listing->assembly->program->diagnostics;
    const Diagnostic *next = listing->next_diagnostic < diagnostics->len
                                 ? &g_array_index(diagnostics, Diagnostic, listing->next_diagnostic)
                                 : NULL;
    return next && next->statement <= index ? next : NULL;
}

static void list_step(Listing *listing, unsigned index)
{
    const Step *step = listing->assembly->steps->pdata[index];
    bool shown = !step->print.off && !(step->print.no_generated && step->call && !step->literal);
    if (step->action == LIST_TITLE)
        set_title(listing, step->operands);
    if (diagnostic_for(listing, index) || (shown && step->action == LIST_STATEMENT))
        list_statement(listing, step, index);
    else if (shown && (step->action != LIST_SPACE || step->spaces >= listing->lines_left))
        listing->lines_left = 0;
    else
        for (unsigned i = 0; shown && i < step->spaces; i++)
            put_line(listing, "");

    for (const Diagnostic *each; (each = diagnostic_for(listing, index)); listing->next_diagnostic++) {
        g_autofree char *line =
            g_strdup_printf("  *** %s, line %u, column %u: %s", each->is_error ? "ERROR" : "WARNING", each->line,
                            each->column, each->message);
        put_line(listing, line);
    }
}

static int compare_symbols(const void *a, const void *b)
{
    return strcmp((*(Symbol *const *)a)->name, (*(Symbol *const *)b)->name);
}

static void list_symbol(Listing *listing, const Symbol *symbol)
{
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "%-8s %5u %08X %5u ", symbol->name, symbol->attributes.length,
                    (uint32_t)value_address(listing->assembly, symbol->value), symbol->step + 1);
    size_t margin = line->len;
    for (unsigned i = 0; i < symbol->references->len; i++) {
        if (i && i % REFERENCES_PER_LINE == 0) {
            put_line(listing, line->str);
            pad_to(g_string_truncate(line, 0), margin);
        }
        g_string_append_printf(line, " %5u", g_array_index(symbol->references, unsigned, i) + 1);
    }
    put_line(listing, line->str);
}

static void list_summary(Listing *listing)
{
    const GArray *diagnostics = listing->assembly->program->diagnostics;
    unsigned errors = 0;
    for (unsigned i = 0; i < diagnostics->len; i++)
        errors += g_array_index(diagnostics, Diagnostic, i).is_error;
    g_autofree char *line = g_strdup_printf("ERRORS: %u   WARNINGS: %u", errors, diagnostics->len - errors);
    put_line(listing, "");
    put_line(listing, line);
}

char *make_listing(const Assembly *assembly)
{
    Listing listing = {assembly, g_string_new(NULL), g_path_get_basename(assembly->program->name), statement_heading};
    for (unsigned i = 0; i < assembly->steps->len; i++)
        list_step(&listing, i);

    listing.heading = symbol_heading;
    listing.lines_left = 0;
    g_autoptr(GPtrArray) symbols = g_ptr_array_new();
    g_ptr_array_extend(symbols, assembly->symbol_order, NULL, NULL);
    g_ptr_array_sort(symbols, compare_symbols);
    for (unsigned i = 0; i < symbols->len; i++)
        list_symbol(&listing, symbols->pdata[i]);
    list_summary(&listing);
    g_free(listing.title);
    return g_string_free(listing.text, false);
}
