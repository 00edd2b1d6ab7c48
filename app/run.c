/* `model115-cli run`: opens a machine and carries out a script, or commands typed as it runs. */
#include "host/starter.h"
#include "script.h"
#include "subcommands.h"

#include "base/files.h"
#include "base/text.h"

#include <stdio.h>
#include <unistd.h>

#define LARGEST_SCRIPT MEBIBYTES(64)

typedef struct {
    GPtrArray *lines;
    bool scripted;
    unsigned expressions;
    SessionOptions session;
} Request;

static gboolean add_script(const char *option, const char *path, void *data, GError **error)
{
    Request *request = data;
    request->scripted = true;
    g_autofree char *text = text_read(g_str_equal(path, "-") ? "/dev/stdin" : path, LARGEST_SCRIPT, error);
    g_autofree char *folder = g_path_get_dirname(path);
    return text && script_parse(request->lines, text, path, folder, error);
}

static gboolean add_command(const char *option, const char *command, void *data, GError **error)
{
    Request *request = data;
    request->scripted = true;
    g_autofree char *name = g_strdup_printf("-e:%u", ++request->expressions);
    g_autofree char *text = text_decode(command, strlen(command), error);
    return text && script_parse(request->lines, text, name, NULL, error);
}

static gboolean add_replacement(const char *option, const char *pair, void *data, GError **error)
{
    const char *equals = strchr(pair, '=');
    if (!equals)
        return fail(error, "%s takes NAME=FILE", option);
    g_hash_table_insert(((Request *)data)->session.replacements, g_strndup(pair, equals - pair), g_strdup(equals + 1));
    return true;
}

static bool read_arguments(Request *request, int *argc, char ***argv, GError **error)
{
    gboolean agreed = false;
    gboolean accept_changed = false;
    const int raw = G_OPTION_FLAG_FILENAME;
    const GOptionEntry entries[] = {
        {"script", 0, raw, G_OPTION_ARG_CALLBACK, add_script, "Carry out the commands in FILE", "FILE"},
        {"execute", 'e', raw, G_OPTION_ARG_CALLBACK, add_command, "Carry out one command", "COMMAND"},
        {"allow", 0, 0, G_OPTION_ARG_NONE, &agreed, "Let a session write outside its folder and open sockets", NULL},
        {"image", 0, raw, G_OPTION_ARG_CALLBACK, add_replacement, "Use FILE for a session's image NAME", "NAME=FILE"},
        {"accept-changed", 0, 0, G_OPTION_ARG_NONE, &accept_changed, "Use a session's images even if they have changed",
         NULL},
        {NULL},
    };
    g_autoptr(GOptionContext) context = g_option_context_new("[FILE]");
    g_option_context_set_summary(
        context, "Runs a machine file, a session, a recording or a Hercules configuration; without one, the\n"
                 "starter machine. With no script, it takes commands from standard input as it runs.");
    g_autofree char *commands = script_summary();
    g_option_context_set_description(context, commands);
    GOptionGroup *group = g_option_group_new("run", "", "", request, NULL);
    g_option_group_add_entries(group, entries);
    g_option_context_set_main_group(context, group);
    if (!g_option_context_parse(context, argc, argv, error))
        return false;
    request->session.agreed = agreed;
    request->session.accept_changed = accept_changed;
    return *argc <= 2 || fail(error, "run takes one file, and \"%s\" is a second", (*argv)[2]);
}

static int open_workstation(Script *script, const char *path, SessionOptions *options)
{
    g_autoptr(GError) error = NULL;
    script->workstation = path ? workstation_open_with(path, options, &error) : starter_open(&error);
    if (script->workstation)
        return EXIT_DONE;
    report(error, EXIT_BAD_INPUT);
    if (options->obstacle == SESSION_NEEDS_CONSENT || options->obstacle == SESSION_TAKES_LONG)
        fputs("Give --allow to agree to that.\n", stderr);
    else if (options->obstacle != SESSION_NO_OBSTACLE)
        fprintf(stderr, "Point to the right file with --image '%s=FILE'%s.\n", options->image,
                options->obstacle == SESSION_IMAGE_CHANGED ? ", or use this one with --accept-changed" : "");
    return EXIT_BAD_INPUT;
}

static int carry_out(Script *script, GPtrArray *lines)
{
    g_autoptr(GError) error = NULL;
    for (unsigned i = 0; i < lines->len; i++)
        if (((ScriptLine *)lines->pdata[i])->command->needs_history && !workstation_history(script->workstation))
            workstation_keep_history(script->workstation, DEFAULT_HISTORY_BUDGET);
    for (unsigned i = 0; i < lines->len; i++)
        if (!script_execute(script, lines->pdata[i], &error))
            return report(error, EXIT_COMMAND_FAILED);
    return EXIT_DONE;
}

static int carry_out_text(Script *script, const char *bytes, const char *name)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) lines = script_lines_new();
    g_autofree char *text = text_decode(bytes, strlen(bytes), &error);
    return text && script_parse(lines, g_strchomp(text), name, NULL, &error) ? carry_out(script, lines)
                                                                             : report(error, EXIT_BAD_INPUT);
}

static void run_until_input(Script *script)
{
    g_autoptr(GArray) polls = g_array_new(false, true, sizeof(GPollFD));
    GPollFD input = {STDIN_FILENO, G_IO_IN, 0};
    while (g_poll(&input, 1, 0) <= 0) {
        int64_t rest = 0;
        workstation_advance(script->workstation, (RunLimits){0}, false, &rest);
        script_echo(script);
        workstation_add_polls(script->workstation, g_array_append_vals(g_array_set_size(polls, 0), &input, 1));
        workstation_rest(polls, rest);
    }
}

/* At a keyboard a mistake is reported and the machine runs on. From a pipe it ends the run, as in a script. */
static int converse(Script *script)
{
    bool keyboard = isatty(STDIN_FILENO);
    if (keyboard)
        fputs("Type commands, such as: screen, units, reply TEXT. Ctrl-D ends the run.\n", stderr);
    workstation_keep_history(script->workstation, DEFAULT_HISTORY_BUDGET);
    setvbuf(stdin, NULL, _IONBF, 0); /* so that what has not been read is still there to poll for */
    g_autofree char *line = NULL;
    size_t room = 0;
    for (unsigned number = 1;; number++) {
        run_until_input(script);
        if (getline(&line, &room, stdin) < 0)
            return keyboard ? EXIT_DONE : carry_out_text(script, "wait idle", "the end of standard input");
        g_autofree char *name = g_strdup_printf("standard input:%u", number);
        int status = carry_out_text(script, line, name);
        if (status != EXIT_DONE && !keyboard)
            return status;
    }
}

static int finish(Script *script, int status)
{
    g_autoptr(GError) error = NULL;
    script_print(script, "%s", "");
    g_autofree char *unsaved = workstation_unsaved_media(script->workstation);
    if (unsaved)
        fprintf(stderr, "Changes to media in keep mode end with this run; `export` or `save` keeps them:\n%s\n",
                unsaved);
    if (!workstation_stop_recording(script->workstation, &error))
        status = report(error, EXIT_COMMAND_FAILED);
    workstation_free(script->workstation);
    return status;
}

int run_main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) lines = script_lines_new();
    g_autoptr(GHashTable) replacements = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    Request request = {.lines = lines, .session.replacements = replacements};
    if (!read_arguments(&request, &argc, &argv, &error))
        return report(error, EXIT_BAD_INPUT);

    Script script = {0};
    int status = open_workstation(&script, argc > 1 ? argv[1] : NULL, &request.session);
    g_free(request.session.image);
    if (status != EXIT_DONE)
        return status;
    /* What a session's console had written is not printed again. */
    if (workstation_is_session(script.workstation))
        script.echoed = byte_log_length(&console_terminal(machine_console(script_machine(&script)))->transcript);
    script.terminal = g_strdup("console");
    script_echo(&script);
    status = finish(&script, request.scripted ? carry_out(&script, lines) : converse(&script));
    g_free(script.terminal);
    return status;
}
