/* model115-cli media: creates, describes and converts disks, tapes and decks. */
#include "media.h"

#include "subcommands.h"

#include <stdio.h>
#include <unistd.h>

enum { METER_DELAY = G_USEC_PER_SEC / 2, METER_STEP_ON_TERMINAL = G_USEC_PER_SEC / 10, METER_STEP = G_USEC_PER_SEC };
enum { MOST_DAMAGE_LINES = 20 };

typedef struct {
    const char *name, *operands, *summary;
    unsigned fewest, most;
    bool makes_last_file;
    bool (*run)(const MediaRequest *request, GError **error);
} Action;

/* clang-format off */
static const Action actions[] = {
    {"create",   "FILE",        "Make a blank disk (with --type), tape or deck",       1, 1,         true,  media_create},
    {"describe", "FILE...",     "Show a disk's label and VTOC, a tape's map, a deck",  1, G_MAXUINT, false, media_describe},
    {"convert",  "FROM TO",     "Write a medium in the format that TO's name gives",   2, 2,         true,  media_convert},
    {"put",      "PACK MODULE", "Put a 2311 or 2314 image into its place on a 3340's", 2, 2,         false, media_put},
    {"take",     "MODULE PACK", "Take one out again (with --type)",                    2, 2,         true,  media_take},
};
/* clang-format on */

void meter_advance(double fraction, void *data)
{
    Meter *meter = data;
    bool terminal = isatty(STDERR_FILENO), done = fraction >= 1;
    int64_t now = g_get_monotonic_time();
    meter->began = meter->began ? meter->began : now;
    int64_t due =
        meter->shown ? meter->shown + (terminal ? METER_STEP_ON_TERMINAL : METER_STEP) : meter->began + METER_DELAY;
    if (done ? !meter->shown : now < due)
        return;
    meter->shown = now;
    fprintf(stderr, "%s %s: %d%%%c", meter->verb, meter->path, (int)(100 * fraction), terminal && !done ? '\r' : '\n');
}

DiskImage *media_open_disk(const MediaRequest *request, const char *path, GError **error)
{
    DiskImage *image = disk_image_open(path, MEDIA_KEEP, request->shadow, error);
    g_autofree char *warning = image ? disk_image_warning(image) : NULL;
    if (warning)
        fprintf(stderr, "%s\n", warning);
    if (image && request->shadow && !disk_image_file(image, 1))
        fprintf(stderr, "%s: there is no such shadow file, so the base image is taken alone\n", request->shadow);
    return image;
}

unsigned media_report_damage(DiskImage *image, GString *report)
{
    g_autofree DiskTrack *track = g_new(DiskTrack, 1);
    Meter meter = {"Checking", disk_image_file(image, 0)->file_path};
    unsigned damaged = 0, cylinders = disk_image_cylinders(image);
    for (unsigned cylinder = 0; cylinder < cylinders; cylinder++) {
        for (unsigned head = 0; head < disk_image_type(image)->heads; head++) {
            g_autoptr(GError) error = NULL;
            if (!disk_image_read(image, cylinder, head, track, &error) && damaged++ < MOST_DAMAGE_LINES)
                g_string_append_printf(report, "%s\n", error->message);
        }
        meter_advance((cylinder + 1.0) / cylinders, &meter);
    }
    return damaged;
}

static void request_clear(MediaRequest *request)
{
    g_strfreev(request->words);
    g_free(request->type);
    g_free(request->serial);
    g_free(request->owner);
    g_free(request->shadow);
    g_free(request->format);
    g_free(request->code_page);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MediaRequest, request_clear)

static char *summary(void)
{
    GString *text = g_string_new("Actions:\n");
    for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
        g_string_append_printf(text, "  %-8s %-12s %s\n", actions[i].name, actions[i].operands, actions[i].summary);
    g_string_append(text, "\nA file is read by its content, and written as its name ends:\n"
                          "  disks  .ckd (plain), .cckd (compressed)\n"
                          "  tapes  .aws, .het, .tap\n"
                          "  decks  .txt or .jcl (text), .deck (EBCDIC), .crd (column binary)");
    return g_string_free(text, false);
}

static bool parse_request(MediaRequest *request, int argc, char **argv, GError **error)
{
    const GOptionEntry entries[] = {
        {"type", 't', 0, G_OPTION_ARG_STRING, &request->type, "2311, 2314, 3330-1, 3330-11, 3340-35, 3340-70 or 3350",
         "MODEL"},
        {"cylinders", 0, 0, G_OPTION_ARG_INT, &request->cylinders, "For a disk smaller than the real one", "COUNT"},
        {"serial", 's', 0, G_OPTION_ARG_STRING, &request->serial, "Label the new disk or tape", "VOLSER"},
        {"owner", 0, 0, G_OPTION_ARG_STRING, &request->owner, "The owner's name in the label", "NAME"},
        {"cards", 0, 0, G_OPTION_ARG_INT, &request->cards, "Make a deck of so many blank cards", "COUNT"},
        {"volume", 'v', 0, G_OPTION_ARG_INT, &request->volume, "Which place on the module; 1 by default", "NUMBER"},
        {"shadow", 0, 0, G_OPTION_ARG_FILENAME, &request->shadow, "Read the disk with its shadow files", "NAME_*.cckd"},
        {"format", 0, 0, G_OPTION_ARG_STRING, &request->format, "Read a deck as text, ebcdic or binary", "FORMAT"},
        {"code-page", 0, 0, G_OPTION_ARG_STRING, &request->code_page, "For labels and text; 037 by default", "PAGE"},
        {"force", 'f', 0, G_OPTION_ARG_NONE, &request->force, "Write over what is there", NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &request->words, NULL, "ACTION FILE..."},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autofree char *text = summary();
    g_option_context_set_summary(context, text);
    g_option_context_add_main_entries(context, entries, NULL);
    return g_option_context_parse(context, &argc, &argv, error) &&
           code_page_init(&request->page, request->code_page ? request->code_page : "037", error);
}

static bool run_action(const Action *action, const MediaRequest *request, GError **error)
{
    unsigned files = g_strv_length(request->words) - 1;
    if (files < action->fewest || files > action->most)
        return fail(error, "usage: model115-cli media %s %s", action->name, action->operands);
    if (action->makes_last_file && !request->force && g_file_test(request->words[files], G_FILE_TEST_EXISTS))
        return fail(error, "%s: it exists already; give --force to replace it", request->words[files]);
    return action->run(request, error);
}

static bool run(const MediaRequest *request, GError **error)
{
    for (size_t i = 0; request->words && i < G_N_ELEMENTS(actions); i++)
        if (g_ascii_strcasecmp(request->words[0], actions[i].name) == 0)
            return run_action(&actions[i], request, error);
    return fail(error, "media takes create, describe, convert, put or take; see model115-cli media --help");
}

int media_main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    g_auto(MediaRequest) request = {.volume = 1};
    return parse_request(&request, argc, argv, &error) && run(&request, &error) ? EXIT_DONE
                                                                                : report(error, EXIT_BAD_INPUT);
}
