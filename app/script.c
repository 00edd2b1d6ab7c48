#include "script.h"

#include "base/files.h"

#include <math.h>
#include <stdio.h>

enum { DEFAULT_SECONDS = 60, MOST_SECONDS = 100000000 };

static const ScriptCommand *const command_tables[] = {
    operator_commands,
    terminal_commands,
    session_commands,
    debug_commands,
};

static const ScriptCommand *find_command(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(command_tables); i++)
        for (const ScriptCommand *command = command_tables[i]; command->name; command++)
            if (g_ascii_strcasecmp(command->name, name) == 0)
                return command;
    return NULL;
}

char *script_summary(void)
{
    GString *text = g_string_new("Commands:");
    for (size_t i = 0; i < G_N_ELEMENTS(command_tables); i++)
        for (const ScriptCommand *command = command_tables[i]; command->name; command++)
            g_string_append_printf(text, "\n  %s%s%s", command->name, *command->operands ? " " : "", command->operands);
    return g_string_free(text, false);
}

static void line_free(void *data)
{
    ScriptLine *line = data;
    g_free(line->place);
    g_free(line->folder);
    g_strfreev(line->words);
    g_free(line);
}

GPtrArray *script_lines_new(void)
{
    return g_ptr_array_new_with_free_func(line_free);
}

static bool names_file(const char *text)
{
    g_autofree char *name = g_strndup(text, strcspn(text, " \t"));
    const ScriptCommand *command = find_command(name);
    return command && strstr(command->operands, "FILE");
}

/* GLib sees a comment only after a blank, so tabs outside quotes become blanks. In a file's name a backslash
 * that protects nothing is a Windows separator, and is kept. */
static char *prepare_line(const char *text)
{
    GString *prepared = g_string_new(NULL);
    bool has_file = names_file(text);
    char quote = '\0';
    for (const char *at = text; *at; at++) {
        if (*at == '\\' && quote != '\'' && at[1]) {
            bool separates = has_file && (g_ascii_isalnum(at[1]) || strchr("._-", at[1]) || at[1] & 0x80);
            g_string_append(prepared, separates ? "\\\\" : "\\");
            g_string_append_c(prepared, *++at);
            continue;
        }
        if (*at == quote || (!quote && (*at == '"' || *at == '\'')))
            quote = quote ? '\0' : *at;
        g_string_append_c(prepared, *at == '\t' && !quote ? ' ' : *at);
    }
    return g_string_free(prepared, false);
}

static bool parse_line(const char *text, ScriptLine *line, GError **error)
{
    int count = 0;
    g_autofree char *prepared = prepare_line(text);
    if (!g_shell_parse_argv(prepared, &count, &line->words, NULL))
        return fail(error, "a quotation mark is not closed, or the line ends in a backslash");
    const ScriptCommand *command = find_command(line->words[0]);
    if (!command)
        return fail(error, "\"%s\" is not a command; `model115-cli run --help` lists them", line->words[0]);
    if ((unsigned)count - 1 < command->fewest || (unsigned)count - 1 > command->most)
        return fail(error, "the form is: %s %s", command->name, command->operands);
    line->command = command;
    return true;
}

bool script_parse(GPtrArray *lines, const char *text, const char *name, const char *folder, GError **error)
{
    g_autofree char *copy = g_strdup(text);
    bool numbered = folder || strchr(text, '\n');
    char *rest = copy;
    for (size_t number = 1; rest; number++) {
        const char *written = strsep(&rest, "\n");
        written += strspn(written, " \t\f");
        if (!*written || *written == '#')
            continue;
        ScriptLine *line = g_new0(ScriptLine, 1);
        line->place = numbered ? g_strdup_printf("%s:%zu", name, number) : g_strdup(name);
        line->folder = g_strdup(folder);
        if (!parse_line(written, line, error)) {
            g_prefix_error(error, "%s: ", line->place);
            line_free(line);
            return false;
        }
        g_ptr_array_add(lines, line);
    }
    return true;
}

bool script_execute(Script *script, const ScriptLine *line, GError **error)
{
    script->folder = line->folder;
    script->began = g_get_monotonic_time();
    bool succeeded = line->command->run(script, (const char *const *)line->words + 1, error);
    script->folder = NULL;
    script_echo(script);
    return succeeded || fail_within(error, "%s: %s: ", line->place, line->command->name);
}

Machine *script_machine(Script *script)
{
    return workstation_machine(script->workstation);
}

bool script_give(Script *script, const char *verb, const char *first, const char *const *rest, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, verb, first, NULL);
    g_strv_builder_addv(builder, (const char **)rest);
    g_auto(GStrv) words = g_strv_builder_end(builder);
    return workstation_input(script->workstation, (const char *const *)words, error);
}

static void put(Script *script, const char *text)
{
    if (!*text)
        return;
    fputs(text, stdout);
    fflush(stdout);
    script->mid_line = !g_str_has_suffix(text, "\n");
}

void script_echo(void *data)
{
    Script *script = data;
    const ByteLog *transcript = &console_terminal(machine_console(script_machine(script)))->transcript;
    if (byte_log_length(transcript) > script->echoed) {
        g_autofree char *text = byte_log_text_from(transcript, script->echoed);
        put(script, text);
    }
    script->echoed = byte_log_length(transcript);
    GQueue *notices = &machine_installation(script_machine(script))->notices;
    while (notices->length) {
        g_autofree char *notice = g_queue_pop_head(notices);
        fprintf(stderr, "%s\n", notice);
    }
}

void script_print(Script *script, const char *format, ...)
{
    script_echo(script);
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    put(script, script->mid_line ? "\n" : "");
    put(script, text);
    put(script, script->mid_line ? "\n" : "");
}

bool script_run_until(Script *script, RunLimits limits, const char *seconds, const char *what, RunEnd *end,
                      GError **error)
{
    char *rest = NULL;
    double patience = seconds ? g_ascii_strtod(seconds, &rest) : DEFAULT_SECONDS;
    if (seconds && (rest == seconds || *rest || isnan(patience) || patience < 0 || patience > MOST_SECONDS))
        return fail(error, "\"%s\" is not a number of seconds", seconds);
    double left = patience - (double)(g_get_monotonic_time() - script->began) / G_USEC_PER_SEC;
    RunEnd found =
        left < 0 && patience > 0 ? RUN_TIME : workstation_run(script->workstation, limits, left, script_echo, script);
    if (end)
        *end = found;
    if (found == RUN_WATCH && !end)
        return fail(error, "a breakpoint or watchpoint was hit while waiting for %s", what);
    if (found != RUN_TIME && found != RUN_NOTHING_LEFT)
        return true;
    g_autofree char *advice = machine_advice(script_machine(script));
    if (found == RUN_TIME)
        return fail(error, "timed out after %g s waiting for %s. %s", patience, what, advice);
    return fail(error, "timed out waiting for %s, as nothing more can happen. %s", what, advice);
}

char *script_path(Script *script, const char *name)
{
    const char *folders[] = {NULL, script->folder, machine_folder(script_machine(script))};
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *path = file_resolve(folders[i], name);
        if (g_file_test(path, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&path);
    }
    return file_resolve(NULL, name);
}
