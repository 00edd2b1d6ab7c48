/* The script commands that do what an operator does, and look at what one would see. */
#include "script.h"

#include "base/text.h"

#include <inttypes.h>

/* The words of an input: the verb, the first word unless that is NULL, and the rest. */
static bool give(Script *script, const char *verb, const char *first, const char *const *rest, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, verb, first, NULL);
    g_strv_builder_addv(builder, (const char **)rest);
    g_auto(GStrv) words = g_strv_builder_end(builder);
    return workstation_input(script->workstation, (const char *const *)words, error);
}

#define PLAIN_INPUT(verb)                                                                \
    static bool verb##_command(Script *script, const char *const *words, GError **error) \
    {                                                                                    \
        return give(script, #verb, NULL, words, error);                                  \
    }

PLAIN_INPUT(load)
PLAIN_INPUT(unmount)
PLAIN_INPUT(unit)
PLAIN_INPUT(set)
PLAIN_INPUT(setkey)
PLAIN_INPUT(attach)
PLAIN_INPUT(detach)

static bool alter(Script *script, const char *const *words, GError **error)
{
    g_autofree char *digits = g_strjoinv("", (char **)words + 1);
    return give(script, "alter", words[0], WORDS(digits), error);
}

static bool mount(Script *script, const char *const *words, GError **error)
{
    g_autofree char *path = script_path(script, words[1]);
    g_autofree const char **operands = g_memdup2(words, (g_strv_length((char **)words) + 1) * sizeof *words);
    operands[1] = path;
    return give(script, "mount", NULL, operands, error);
}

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
    return give(script, "key", script->terminal, words, error);
}

static bool type(Script *script, const char *const *words, GError **error)
{
    g_autofree char *text = g_strjoinv(" ", (char **)words);
    return give(script, "type", script->terminal, WORDS(text), error);
}

static bool point(Script *script, const char *const *words, GError **error)
{
    return give(script, "point", script->terminal, words, error);
}

static bool proceeds(Machine *machine, void *data)
{
    const Terminal *terminal = data;
    return terminal->class->proceeds(terminal);
}

/* All that a program can change by itself, but for the interval timer. Registers alone usually tell two apart. */
static GBytes *snapshot(Machine *machine, bool with_storage)
{
    const Installation *installation = machine_installation(machine);
    uint64_t registers[17] = {[16] = cpu_register(installation->cpu, REGISTER_PSW, 0)};
    for (unsigned number = 0; number < 16; number++)
        registers[number] = cpu_register(installation->cpu, REGISTER_GENERAL, number);
    GByteArray *bytes = g_byte_array_append(g_byte_array_new(), (const uint8_t *)registers, sizeof registers);
    if (with_storage) {
        g_byte_array_append(bytes, installation->storage.bytes, installation->storage.size);
        memset(bytes->data + sizeof registers + LOW_INTERVAL_TIMER, 0, 4);
    }
    return g_byte_array_free_to_bytes(bytes);
}

/* Some programs idle in a loop instead of a wait. A lap is a whole number of turns of any loop of up to 12
 * instructions, so one that changes nothing leaves the machine exactly as it found it. */
static bool run_until_idle(Script *script, RunLimits limits, const char *what, GError **error)
{
    enum { LAP = 55440 };
    int64_t deadline = g_get_monotonic_time() + (int64_t)DEFAULT_SECONDS * G_USEC_PER_SEC;
    for (bool suspected = false; g_get_monotonic_time() < deadline;) {
        Machine *machine = script_machine(script);
        g_autoptr(GBytes) before = snapshot(machine, suspected);
        limits.instructions = cpu_instructions(machine_installation(machine)->cpu) + LAP;
        RunEnd end = RUN_COUNT;
        if (!script_run_until(script, limits, NULL, what, &end, error))
            return false;
        if (end != RUN_COUNT)
            return end != RUN_WATCH || fail(error, "a breakpoint or watchpoint was hit while waiting for %s", what);
        g_autoptr(GBytes) after = snapshot(machine, suspected);
        bool unchanged = g_bytes_equal(before, after) && !channels_working(machine_installation(machine)->channels) &&
                         !console_working(machine_console(machine));
        if (unchanged && suspected)
            return true;
        suspected = unchanged;
    }
    return fail(error, "timed out after %d s waiting for %s. The program is running.", DEFAULT_SECONDS, what);
}

static bool reply(Script *script, const char *const *words, GError **error)
{
    Terminal *terminal = machine_find_terminal(script_machine(script), script->terminal, error);
    if (!terminal)
        return false;
    const char *what = "the keyboard to show PROCEED";
    bool console = terminal == console_terminal(machine_console(script_machine(script)));
    RunLimits limits = {.condition = proceeds, .data = terminal, .stop_when_quiet = console};
    if (console && !run_until_idle(script, limits, what, error))
        return false;
    limits.stop_when_quiet = false;
    if (!terminal->class->proceeds(terminal) &&
        ((console && !key(script, WORDS("REQ"), error)) || !script_run_until(script, limits, NULL, what, NULL, error)))
        return false;
    return (!words[0] || type(script, words, error)) && key(script, WORDS("ENTER"), error);
}

typedef struct {
    Terminal *terminal;
    GRegex *pattern;
    GString *text;  /* the transcript, from the last match on */
    size_t settled; /* no match can start before this */
    bool tried;
} Expectation;

static bool is_met(Machine *machine, void *data)
{
    Expectation *expectation = data;
    Terminal *terminal = expectation->terminal;
    size_t seen = terminal->matched + expectation->text->len;
    if (byte_log_length(&terminal->transcript) == seen && expectation->tried)
        return false;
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

static bool is_halted(Machine *machine, void *unused)
{
    return machine_halted(machine);
}

static bool wait_for(Script *script, const char *const *words, GError **error)
{
    int idle = 0;
    RunEnd end = RUN_TIME;
    return text_to_choice(words[0], WORDS("halt", "idle"), &idle, error) &&
           script_run_until(script, idle ? (RunLimits){.stop_when_quiet = true} : (RunLimits){.condition = is_halted},
                            words[1], idle ? "the machine to go idle" : "the machine to halt", &end, error);
}

static bool run(Script *script, const char *const *words, GError **error)
{
    int64_t count = 0;
    if (!text_to_number(words[0], 0, INT64_MAX / 4, &count, error))
        return false;
    RunLimits limits = {.instructions = cpu_instructions(machine_installation(script_machine(script))->cpu) + count,
                        .stop_when_quiet = true};
    RunEnd end = RUN_TIME;
    return count == 0 || script_run_until(script, limits, words[1], "the instructions to be run", &end, error);
}

static bool set_speed(Script *script, const char *const *words, GError **error)
{
    int speed = 0;
    if (!text_to_choice(words[0], speed_names, &speed, error))
        return false;
    workstation_set_speed(script->workstation, speed);
    return true;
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

static bool display(Script *script, const char *const *words, GError **error)
{
    uint64_t length = 0;
    uint32_t address = 0;
    if (!text_to_hex(words[1], ADDRESS_SPACE, &length, error) ||
        !machine_find_storage(script_machine(script), words[0], length, &address, error))
        return false;
    g_autofree char *digits =
        text_from_bytes(machine_installation(script_machine(script))->storage.bytes + address, length);
    script_print(script, "%s\n", digits);
    return true;
}

static bool print_state(Script *script, const char *const *words, GError **error)
{
    Machine *machine = script_machine(script);
    const Cpu *cpu = machine_installation(machine)->cpu;
    g_autoptr(GString) registers = g_string_new(NULL);
    for (unsigned i = 0; i < 16; i++)
        g_string_append_printf(registers, "%s\"%08" PRIX64 "\"", i ? ", " : "", cpu_register(cpu, REGISTER_GENERAL, i));
    g_autofree char *digest = machine_digest(machine);
    script_print(script,
                 "{\"psw\": \"%016" PRIX64 "\", \"gpr\": [%s], \"status\": \"%s\", \"instructions\": %" PRId64
                 ", \"microseconds\": %" PRId64 ", \"digest\": \"%s\"}",
                 cpu_register(cpu, REGISTER_PSW, 0), registers->str, machine_status(machine), cpu_instructions(cpu),
                 machine_time(machine) / TICKS_PER_MICROSECOND, digest);
    return true;
}

static bool print_units(Script *script, const char *const *words, GError **error)
{
    g_autofree char *advice = machine_advice(script_machine(script));
    script_print(script, "%s", advice);
    GPtrArray *devices = device_list(machine_installation(script_machine(script)));
    for (unsigned i = 0; i < devices->len; i++) {
        const Device *device = devices->pdata[i];
        DeviceView view = {.progress = -1};
        device->class->view(device, &view);
        script_print(script, "%03X  %-24s %-9s  %s", device->address, device->class->title,
                     view.ready ? "ready" : "not ready", view.detail);
    }
    return true;
}

const ScriptCommand operator_commands[] = {
    {"load", "ADDRESS [clear]", 1, 2, load_command},
    {"key", "NAME...", 1, ANY_NUMBER, key},
    {"type", "TEXT", 1, ANY_NUMBER, type},
    {"point", "ROW COLUMN", 2, 2, point},
    {"reply", "[TEXT]", 0, ANY_NUMBER, reply},
    {"expect", "REGEX [SECONDS]", 1, 2, expect},
    {"wait", "halt|idle [SECONDS]", 1, 2, wait_for},
    {"run", "COUNT [SECONDS]", 1, 2, run},
    {"speed", "1974|max", 1, 1, set_speed},
    {"mount", "ADDRESS FILE [MODE] [KEY=VALUE]...", 2, ANY_NUMBER, mount},
    {"unmount", "ADDRESS", 1, 1, unmount_command},
    {"unit", "ADDRESS WORD...", 2, ANY_NUMBER, unit_command},
    {"attach", "JSON", 1, 1, attach_command},
    {"detach", "ADDRESS", 1, 1, detach_command},
    {"terminal", "NAME", 1, 1, choose_terminal},
    {"screen", "", 0, 0, print_screen},
    {"display", "ADDRESS LENGTH", 2, 2, display},
    {"alter", "ADDRESS HEX", 2, ANY_NUMBER, alter},
    {"set", "REGISTER HEX", 2, 2, set_command},
    {"setkey", "ADDRESS HEX", 2, 2, setkey_command},
    {"state", "", 0, 0, print_state},
    {"units", "", 0, 0, print_units},
    {NULL},
};
