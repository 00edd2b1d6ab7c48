/* model115-cli 1401: runs a deck under the 1401 control program, as an operator at its console would. */
#include "base/files.h"
#include "base/text.h"
#include "host/compatibility.h"
#include "subcommands.h"

#include <glib/gstdio.h>
#include <stdio.h>

#define READER "00C"
#define PUNCH "00D"
#define PRINTER "00E"
#define HALT_MESSAGE "HALT AT"
#define STOP_MESSAGE "STOP AT"

typedef struct {
    char *sense, *code, *punch, *carriage;
    GStrv tapes, commands, decks;
    gboolean load_tape, decimal_comma;
    int starts, minutes;

    char *folder;
    Machine *machine;
    FILE *printout;
    size_t heard; /* how much of the console's transcript */
} Job;

static void remove_folder(const char *folder)
{
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    for (const char *name; files && (name = g_dir_read_name(files));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_remove(path);
    }
    g_rmdir(folder);
}

static void job_clear(Job *job)
{
    g_clear_pointer(&job->machine, machine_free);
    g_clear_pointer(&job->printout, fclose);
    if (job->folder)
        remove_folder(job->folder);
    char *strings[] = {job->sense, job->code, job->punch, job->carriage, job->folder};
    for (size_t i = 0; i < G_N_ELEMENTS(strings); i++)
        g_free(strings[i]);
    g_strfreev(job->tapes);
    g_strfreev(job->commands);
    g_strfreev(job->decks);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, job_clear)

static bool parse_job(Job *job, int argc, char **argv, GError **error)
{
    const GOptionEntry entries[] = {
        {"sense", 's', 0, G_OPTION_ARG_STRING, &job->sense, "The sense switches that are on, or none; A by default",
         "ABCDEFG"},
        {"tape", 't', 0, G_OPTION_ARG_FILENAME_ARRAY, &job->tapes, "Mount a tape on unit 1 to 6", "N=FILE"},
        {"load-tape", 0, 0, G_OPTION_ARG_NONE, &job->load_tape, "Load from tape 1, leaving the deck as data"},
        {"punch", 'p', 0, G_OPTION_ARG_FILENAME, &job->punch, "Add the punched cards to a file", "FILE"},
        {"carriage", 0, 0, G_OPTION_ARG_FILENAME, &job->carriage, "The printer's carriage tape", "TAPE"},
        {"code", 0, 0, G_OPTION_ARG_STRING, &job->code, "The deck's characters: new, old, fortran or ebcdic", "CODE"},
        {"decimal-comma", 0, 0, G_OPTION_ARG_NONE, &job->decimal_comma, "Exchange period and comma in editing"},
        {"start", 0, 0, G_OPTION_ARG_INT, &job->starts, "Press START after this many halts", "COUNT"},
        {"minutes", 0, 0, G_OPTION_ARG_INT, &job->minutes, "Give up after this much machine time; 600 by default",
         "COUNT"},
        {"after", 'e', 0, G_OPTION_ARG_STRING_ARRAY, &job->commands, "Enter a console command at the end", "COMMAND"},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &job->decks, NULL, "DECK"},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_summary(context,
                                 "Runs an IBM 1401 deck to its halt. The printout goes to standard output, and "
                                 "the console to standard error.");
    g_option_context_add_main_entries(context, entries, NULL);
    if (!g_option_context_parse(context, &argc, &argv, error))
        return false;
    if (job->decks ? job->decks[1] != NULL : !job->load_tape)
        return fail(error, "1401 takes one deck; see model115-cli 1401 --help");
    if (job->starts < 0 || job->minutes < 1)
        return fail(error, "--start cannot be negative, and --minutes must be at least 1");
    return true;
}

/* Passes on what the printer and the console have written. Gives the console's part. */
static char *relay(Job *job)
{
    char buffer[4096];
    clearerr(job->printout);
    for (size_t length; (length = fread(buffer, 1, sizeof buffer, job->printout)) > 0;)
        fwrite(buffer, 1, length, stdout);
    fflush(stdout);
    for (char *notice; (notice = g_queue_pop_head(&machine_installation(job->machine)->notices)); g_free(notice))
        fprintf(stderr, "%s\n", notice);
    const ByteLog *transcript = &console_terminal(machine_console(job->machine))->transcript;
    char *text = byte_log_text_from(transcript, job->heard);
    job->heard = byte_log_length(transcript);
    return text;
}

/* Enters a command and runs until the 1401 stops. Gives what the console showed after the command itself. */
static char *operate(Job *job, const char *command, GError **error)
{
    g_free(relay(job));
    if (!compatibility_enter(job->machine, command, error))
        return NULL;
    g_autoptr(GString) shown = g_string_new(NULL);
    for (bool stopped = false; !stopped;) {
        stopped = compatibility_advance(job->machine);
        g_autofree char *text = relay(job);
        g_string_append(shown, text);
        if (!stopped && machine_time(job->machine) > SECONDS(60 * (int64_t)job->minutes))
            return fail_null(error, "the 1401 has not halted in %d minutes of machine time; see --minutes",
                             job->minutes);
    }
    const char *echo_end = strchr(shown->str, '\n');
    return g_strdup(echo_end ? echo_end + 1 : "");
}

/* The control program answers a setting only to refuse it. */
static bool set(Job *job, const char *setting, const char *value, GError **error)
{
    g_autofree char *command = g_strjoin(" ", setting, value, NULL);
    g_autofree char *answer = operate(job, command, error);
    return answer && (!*answer || fail(error, "%s: %s", command, g_strchomp(answer)));
}

static bool mount(Job *job, const char *unit, const char *file, const char *mode, GError **error)
{
    g_autofree char *path = file_resolve(NULL, file);
    return machine_input(job->machine, WORDS("mount", unit, path, mode), error);
}

/* A tape that holds something is never changed, so a work tape is one that is missing or empty. */
static bool mount_tape(Job *job, const char *option, GError **error)
{
    if (option[0] < '1' || option[0] > '6' || option[1] != '=' || !option[2])
        return fail(error, "--tape %s: expected N=FILE, with N from 1 to 6", option);
    GStatBuf status;
    bool blank = g_stat(option + 2, &status) != 0 || status.st_size == 0;
    return mount(job, (const char[]){'2', '8', option[0], '\0'}, option + 2, blank ? "write" : "keep", error);
}

/* The control program can only guess from the cards that it has seen, by the same signs. */
static const char *guess_code(const char *deck)
{
    g_autofree char *text = deck ? text_read(deck, MEBIBYTES(192), NULL) : NULL;
    return !text ? "auto" : strchr(text, '"') && !strpbrk(text, "{}|~") ? "old" : "new";
}

static bool set_switches(Job *job, GError **error)
{
    g_autofree char *sense = g_ascii_strup(job->sense ? job->sense : "A", -1);
    g_auto(GStrv) letters = g_strsplit_set(g_str_equal(sense, "NONE") ? "" : sense, ", ", -1);
    g_autofree char *switches = g_strjoinv("", letters);
    return set(job, "AUTO", "OFF", error) && set(job, "SENSE", switches, error) &&
           set(job, "CODE", job->code ? job->code : guess_code(job->decks ? *job->decks : NULL), error) &&
           set(job, "POINT", job->decimal_comma ? "COMMA" : "PERIOD", error);
}

static bool prepare(Job *job, GError **error)
{
    job->folder = g_dir_make_tmp("model115-XXXXXX", error);
    job->machine = job->folder ? compatibility_start(COMPATIBILITY_1401, job->folder, error) : NULL;
    if (!job->machine)
        return false;
    g_autofree char *paper = g_build_filename(job->folder, "printout.txt", NULL);
    job->printout = fopen(paper, "w+e");
    if (!job->printout)
        return file_fail(paper, error);
    if (!mount(job, PRINTER, paper, NULL, error) || !set_switches(job, error) ||
        (job->decks && !mount(job, READER, *job->decks, NULL, error)))
        return false;
    for (GStrv tape = job->tapes; tape && *tape; tape++)
        if (!mount_tape(job, *tape, error))
            return false;
    return (!job->punch || mount(job, PUNCH, job->punch, NULL, error)) &&
           (!job->carriage || machine_input(job->machine, WORDS("unit", PRINTER, "tape", job->carriage), error));
}

static bool ends_in_halt(const char *shown)
{
    const char *halt = g_strrstr(shown, HALT_MESSAGE);
    return halt && !strstr(halt, STOP_MESSAGE);
}

static void warn_of_changed_tapes(const Job *job)
{
    for (GStrv tape = job->tapes; tape && *tape; tape++) {
        Device *unit = machine_find_device(job->machine, (const char[]){'2', '8', **tape, '\0'}, NULL);
        DeviceView view = {0};
        unit->class->view(unit, &view);
        if (view.unexported)
            fprintf(stderr, "%s is unchanged: name a new file to keep what the program writes on it\n", *tape + 2);
    }
}

int run1401_main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    g_auto(Job) job = {.minutes = 600};
    if (!parse_job(&job, argc, argv, &error) || !prepare(&job, &error))
        return report(error, EXIT_BAD_INPUT);

    bool halted = true;
    for (int run = 0; halted && run <= job.starts; run++) {
        g_autofree char *shown = operate(&job, run > 0 ? "START" : job.load_tape ? "LOAD TAPE" : "LOAD", &error);
        if (!shown)
            return report(error, EXIT_COMMAND_FAILED);
        fputs(shown, stderr);
        halted = ends_in_halt(shown);
    }
    for (GStrv command = job.commands; command && *command; command++) {
        g_autofree char *shown = operate(&job, *command, &error);
        if (!shown)
            return report(error, EXIT_COMMAND_FAILED);
        fputs(shown, stderr);
    }
    warn_of_changed_tapes(&job);
    if (ferror(stdout) && !file_fail("standard output", &error))
        return report(error, EXIT_COMMAND_FAILED);
    return halted ? EXIT_DONE : EXIT_COMMAND_FAILED;
}
