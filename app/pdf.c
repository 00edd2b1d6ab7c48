/* model115-cli pdf: a printer's text file to the PDF that the paper window would save. */
#include "media/paper_pdf.h"
#include "subcommands.h"

typedef struct {
    int lines, lines_per_inch;
    gboolean plain;
} Request;

static bool parse_request(Request *request, int *argc, char ***argv, GError **error)
{
    const GOptionEntry entries[] = {
        {"lines", 0, 0, G_OPTION_ARG_INT, &request->lines, "The length of the form; 66 by default", "LINES"},
        {"lpi", 0, 0, G_OPTION_ARG_INT, &request->lines_per_inch, "Lines to the inch; 6 by default", "6|8"},
        {"plain", 0, 0, G_OPTION_ARG_NONE, &request->plain, "Leave out the green bars"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new("LISTING OUTPUT.pdf");
    g_option_context_set_summary(context,
                                 "Puts a printer's text file on fanfold paper, as a PDF with selectable text.");
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse(context, argc, argv, error))
        return false;
    if (request->lines < 1 || request->lines > CARRIAGE_MOST_LINES)
        return fail(error, "--lines: a form has from 1 to %d lines", CARRIAGE_MOST_LINES);
    if (request->lines_per_inch != 6 && request->lines_per_inch != 8)
        return fail(error, "--lpi: a printer spaces 6 or 8 lines to the inch");
    if (*argc != 3)
        return fail(error, "Usage: model115-cli pdf [OPTION]... LISTING OUTPUT.pdf");
    return paper_names_pdf((*argv)[2]) || fail(error, "%s: the output's name must end in .pdf", (*argv)[2]);
}

int pdf_main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    Request request = {66, 6};
    if (!parse_request(&request, &argc, &argv, &error))
        return report(error, EXIT_BAD_INPUT);
    g_auto(Paper) paper = {0};
    paper_init(&paper, request.lines, request.lines_per_inch);
    paper.plain = request.plain;
    if (!paper_read(&paper, argv[1], &error))
        return report(error, EXIT_BAD_INPUT);
    return paper_write_pdf(&paper, argv[2], &error) ? EXIT_DONE : report(error, EXIT_COMMAND_FAILED);
}
