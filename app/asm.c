/* model115-cli asm: a source file to a listing, an object deck, or a deck or tape that loads itself. */
#include "asm/assembler.h"
#include "asm/object_deck.h"
#include "base/files.h"
#include "media/tape_image.h"
#include "subcommands.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    char *listing, *object, *deck, *tape, *image;
    char *sysparm, *code_page;
    GStrv folders, sources;
} Request;

static void request_clear(Request *request)
{
    char *strings[] = {request->listing, request->object,  request->deck,     request->tape,
                       request->image,   request->sysparm, request->code_page};
    for (unsigned i = 0; i < G_N_ELEMENTS(strings); i++)
        g_free(strings[i]);
    g_strfreev(request->folders);
    g_strfreev(request->sources);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Request, request_clear)

static bool is_same_file(const char *first, const char *second)
{
    struct stat one;
    struct stat other;
    return stat(first, &one) == 0 && stat(second, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}

static bool check_outputs(Request *request, GError **error)
{
    const char *outputs[] = {request->listing, request->object, request->deck, request->tape, request->image};
    bool any = false;
    for (unsigned i = 0; i < G_N_ELEMENTS(outputs); i++) {
        if (outputs[i] && is_same_file(outputs[i], request->sources[0]))
            return fail(error, "%s: this is the source; give the output another name", outputs[i]);
        any |= outputs[i] != NULL;
    }
    if (!any)
        request->listing = g_strdup("-");
    return !request->tape || tape_format_of_path(request->tape, &(TapeFormat){0}, error);
}

static bool parse_request(Request *request, int argc, char **argv, GError **error)
{
    const GOptionEntry entries[] = {
        {"listing", 'l', 0, G_OPTION_ARG_FILENAME, &request->listing, "Write the listing; - is standard output",
         "FILE"},
        {"object", 'o', 0, G_OPTION_ARG_FILENAME, &request->object, "Write an object deck", "FILE"},
        {"deck", 'd', 0, G_OPTION_ARG_FILENAME, &request->deck, "Write a deck that loads itself", "FILE"},
        {"tape", 't', 0, G_OPTION_ARG_FILENAME, &request->tape, "Write a tape that loads itself: .aws, .het or .tap",
         "FILE"},
        {"image", 0, 0, G_OPTION_ARG_FILENAME, &request->image, "Write the bytes as they would lie in storage", "FILE"},
        {"include", 'I', 0, G_OPTION_ARG_FILENAME_ARRAY, &request->folders, "Look for macros and members here too",
         "FOLDER"},
        {"sysparm", 0, 0, G_OPTION_ARG_STRING, &request->sysparm, "The value of &SYSPARM", "TEXT"},
        {"code-page", 0, 0, G_OPTION_ARG_STRING, &request->code_page, "For character constants; 037 by default",
         "PAGE"},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &request->sources, NULL, "FILE"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_summary(context, "Assembles System/370 source. With no output named, prints the listing.");
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse(context, &argc, &argv, error))
        return false;
    if (!request->sources || request->sources[1])
        return fail(error, "asm takes one source file; see model115-cli asm --help");
    return check_outputs(request, error);
}

static bool write_listing(const Program *program, const char *path, GError **error)
{
    if (strcmp(path, "-") != 0)
        return file_replace(path, program->listing, strlen(program->listing), error);
    return (fputs(program->listing, stdout) >= 0 && fflush(stdout) == 0) || file_fail("standard output", error);
}

/* Takes the bytes, which are NULL after an error. */
static bool write_bytes(const char *path, GBytes *bytes, GError **error)
{
    g_autoptr(GBytes) owned = bytes;
    return owned && file_replace(path, g_bytes_get_data(owned, NULL), g_bytes_get_size(owned), error);
}

static bool write_outputs(const Request *request, Program *program, GError **error)
{
    return (!request->object || write_bytes(request->object, object_deck(program, error), error)) &&
           (!request->deck || write_bytes(request->deck, self_loading_deck(program, error), error)) &&
           (!request->tape || self_loading_tape_write(program, request->tape, error)) &&
           (!request->image ||
            (program_link(program, error) && write_bytes(request->image, program_image(program), error)));
}

int asm_main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    g_auto(Request) request = {0};
    CodePage page;
    if (!parse_request(&request, argc, argv, &error) ||
        !code_page_init(&page, request.code_page ? request.code_page : "037", &error))
        return report(error, EXIT_BAD_INPUT);

    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    AssemblerOptions options = {(const char *const *)request.folders, &page, request.sysparm, now, request.listing};
    g_autoptr(Program) program = assemble_file(request.sources[0], &options, &error);
    if (!program || (request.listing && !write_listing(program, request.listing, &error)))
        return report(error, EXIT_BAD_INPUT);

    g_autofree char *diagnostics = program_report(program);
    if (*diagnostics)
        fprintf(stderr, "%s\n", diagnostics);
    if (!program_check(program, NULL))
        return EXIT_BAD_INPUT;
    return write_outputs(&request, program, &error) ? EXIT_DONE : report(error, EXIT_BAD_INPUT);
}
