/* The script commands that type at the console or a terminal, and read what it shows. */
#include "script.h"

static bool choose_terminal(Script *script, const char *const *words, GError **error)
{
    const Terminal *terminal = machine_find_terminal(script_machine(script), words[0], error);
    if (terminal) {
        g_free(script->terminal);
        script->terminal = g_strdup(terminal->name);
    }
    return terminal != NULL;
}

static bool key(Script *script, const char *const *words, GError **error)
{
    return script_give(script, "key", script->terminal, words, error);
}

static bool type(Script *script, const char *const *words, GError **error)
{
    g_autofree char *text = g_strjoinv(" ", (char **)words);
    return script_give(script, "type", script->terminal, WORDS(text), error);
}

static bool point(Script *script, const char *const *words, GError **error)
{
    return script_give(script, "point", script->terminal, words, error);
}

static bool proceeds(Machine *machine, void *data)
{
    const Terminal *terminal = data;
    return terminal->class->proceeds(terminal);
}

static Cpu *processor(Script *script)
{
    return machine_installation(script_machine(script))->cpu;
}

static bool run_for_keyboard(Script *script, Terminal *terminal, int64_t instructions, GError **error)
{
    RunLimits limits = {.condition = proceeds, .data = terminal, .stop_when_quiet = instructions != 0};
    limits.instructions = instructions ? cpu_instructions(processor(script)) + instructions : 0;
    return script_run_until(script, limits, NULL, "the keyboard to show PROCEED", NULL, error);
}

typedef struct {
    uint64_t psw, general[16], floating[4];
} Registers;

static Registers registers_of(const Cpu *cpu)
{
    Registers registers = {.psw = cpu_register(cpu, REGISTER_PSW, 0)};
    for (unsigned i = 0; i < 16; i++) {
        registers.general[i] = cpu_register(cpu, REGISTER_GENERAL, i);
        registers.floating[i % 4] = cpu_register(cpu, REGISTER_FLOATING, 2 * (i % 4));
    }
    return registers;
}

/* Some programs idle in a loop and not in the wait state. This runs a few instructions, to see whether they bring
 * the machine back to exactly where it was. */
static bool loops_idly(Script *script, Terminal *terminal)
{
    enum { LONGEST_LOOP = 64 };
    Installation *installation = machine_installation(script_machine(script));
    if (channels_working(installation->channels) || console_working(machine_console(script_machine(script))))
        return false;
    Registers before = registers_of(installation->cpu);
    g_autofree uint8_t *storage = g_memdup2(installation->storage.bytes, installation->storage.size);
    for (int i = 0; i < LONGEST_LOOP && run_for_keyboard(script, terminal, 1, NULL); i++) {
        Registers now = registers_of(installation->cpu);
        if (memcmp(&now, &before, sizeof now) == 0)
            return memcmp(storage, installation->storage.bytes, installation->storage.size) == 0;
    }
    return false;
}

/* Runs until the keyboard shows PROCEED or the machine goes idle. */
static bool await_console(Script *script, Terminal *terminal, GError **error)
{
    enum { FIRST_LOOK = 50000, LONGEST_BETWEEN_LOOKS = 5000000 };
    for (int64_t count = FIRST_LOOK; run_for_keyboard(script, terminal, count, error);
         count = MIN(count + count / 8, LONGEST_BETWEEN_LOOKS))
        if (terminal->class->proceeds(terminal) || !machine_working(script_machine(script)) ||
            loops_idly(script, terminal))
            return true;
    return false;
}

static bool reply(Script *script, const char *const *words, GError **error)
{
    Terminal *terminal = machine_find_terminal(script_machine(script), script->terminal, error);
    bool console = terminal == console_terminal(machine_console(script_machine(script)));
    if (!terminal || (console && !await_console(script, terminal, error)))
        return false;
    if (console && !terminal->class->proceeds(terminal) && !key(script, WORDS("REQ"), error))
        return false;
    return run_for_keyboard(script, terminal, 0, error) && (!words[0] || type(script, words, error)) &&
           key(script, WORDS("ENTER"), error);
}

typedef struct {
    Terminal *terminal;
    GRegex *pattern;
    GString *text;  /* the transcript, from the last match on */
    size_t settled; /* no match can start before this */
    bool tried;
} Expectation;

static __attribute__((noinline)) bool try_match(Expectation *expectation, size_t seen)
{
    Terminal *terminal = expectation->terminal;
    expectation->tried = true;
    g_autofree char *more = byte_log_text_from(&terminal->transcript, seen);
    size_t length = byte_log_length(&terminal->transcript) - seen;
    /* Whatever a session put there, the pattern must be given UTF-8 of the same length. */
    for (const char *bad = more; !g_utf8_validate_len(bad, more + length - bad, &bad);)
        more[bad - more] = '?';
    g_string_append_len(expectation->text, more, (gssize)length);

    g_autoptr(GMatchInfo) match = NULL;
    int end = 0;
    if (g_regex_match_full(expectation->pattern, expectation->text->str, (gssize)expectation->text->len,
                           (int)expectation->settled, G_REGEX_MATCH_PARTIAL_SOFT, &match, NULL)) {
        g_match_info_fetch_pos(match, 0, NULL, &end);
        terminal->matched += end;
        return true;
    }
    if (!g_match_info_is_partial_match(match))
        expectation->settled = expectation->text->len;
    return false;
}

static bool is_met(Machine *machine, void *data)
{
    Expectation *expectation = data;
    size_t seen = expectation->terminal->matched + expectation->text->len;
    return (byte_log_length(&expectation->terminal->transcript) != seen || !expectation->tried) &&
           try_match(expectation, seen);
}

static bool expect(Script *script, const char *const *words, GError **error)
{
    Terminal *terminal = machine_find_terminal(script_machine(script), script->terminal, error);
    g_autoptr(GRegex) pattern = terminal ? g_regex_new(words[0], G_REGEX_MULTILINE | G_REGEX_DOTALL, 0, error) : NULL;
    if (!pattern)
        return false;
    terminal->matched = MIN(terminal->matched, byte_log_length(&terminal->transcript));
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *what = g_strdup_printf("\"%s\"", words[0]);
    RunLimits limits = {.condition = is_met, .data = &(Expectation){terminal, pattern, text}};
    return script_run_until(script, limits, words[1], what, NULL, error);
}

static bool print_screen(Script *script, const char *const *words, GError **error)
{
    const Terminal *terminal = machine_find_terminal(script_machine(script), script->terminal, error);
    if (!terminal)
        return false;
    g_autofree Screen *screen = g_new0(Screen, 1);
    terminal->class->view(terminal, screen);
    g_autofree char *text = screen_text(screen);
    script_print(script, "%s", text);
    return true;
}

const ScriptCommand terminal_commands[] = {
    {"terminal", "NAME", 1, 1, choose_terminal}, {"key", "NAME...", 1, ANY_NUMBER, key},
    {"type", "TEXT", 1, ANY_NUMBER, type},       {"point", "ROW COLUMN", 2, 2, point},
    {"reply", "[TEXT]", 0, ANY_NUMBER, reply},   {"expect", "REGEX [SECONDS]", 1, 2, expect},
    {"screen", "", 0, 0, print_screen},          {NULL},
};
