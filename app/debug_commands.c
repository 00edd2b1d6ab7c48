/* The script commands that step, watch, disassemble and trace. */
#include "script.h"

#include "base/text.h"
#include "host/stepping.h"

enum { USUAL_INSTRUCTIONS = 8, USUAL_TRACE_ENTRIES = 20, MOST_LINES = 100000, MOST_STEPS = 1000000000 };

/* Takes the next word if it is one of the choices. */
static bool take_choice(const char *const **words, const char *const *choices, int *index)
{
    bool taken = **words && text_to_choice(**words, choices, index, NULL);
    *words += taken;
    return taken;
}

static uint32_t instruction_address(Script *script)
{
    return cpu_register(machine_installation(script_machine(script))->cpu, REGISTER_PSW, 0) & ADDRESS_MASK;
}

static void print_instructions(Script *script, uint32_t address, int64_t count)
{
    Space space = stepping_space(script->workstation);
    for (unsigned length = 0; count > 0 && address <= ADDRESS_MASK; count--, address += length) {
        g_autofree char *text = space_instruction_text(space, address, &length);
        script_print(script, "%s", text);
    }
}

static void print_watch(Script *script, unsigned index)
{
    g_autofree char *text = watch_text(&g_array_index(workstation_watches(script->workstation), Watch, index));
    script_print(script, "%s", text);
}

static void print_place(Script *script)
{
    int hit = workstation_watch_hit(script->workstation);
    if (hit >= 0)
        print_watch(script, (unsigned)hit);
    if (cpu_register(machine_installation(script_machine(script))->cpu, REGISTER_PSW, 0) & PSW_WAIT)
        script_print(script, "%06X (waiting)", instruction_address(script));
    else
        print_instructions(script, instruction_address(script), 1);
}

static bool step(Script *script, const char *const *words, GError **error)
{
    int64_t count = 1;
    if ((words[0] && !text_to_number(words[0], 1, MOST_STEPS, &count, error)) ||
        !stepping_step(script->workstation, count, error))
        return false;
    print_place(script);
    return true;
}

static bool has_halted(Machine *machine, void *data)
{
    return machine_halted(machine);
}

static bool continue_to_watch(Script *script, const char *const *words, GError **error)
{
    RunEnd end = RUN_TIME;
    if (workstation_watches(script->workstation)->len == 0)
        return fail(error, "no breakpoint or watchpoint is set");
    if (!stepping_resume(script->workstation, error) ||
        !script_run_until(script, (RunLimits){.condition = has_halted}, words[0], "a breakpoint or watchpoint", &end,
                          error))
        return false;
    if (end != RUN_WATCH) {
        g_autofree char *advice = machine_advice(script_machine(script));
        return fail(error, "the machine halted before any breakpoint or watchpoint was hit. %s", advice);
    }
    print_place(script);
    return true;
}

/* What may follow the address and kind is "real" alone. */
static bool add_watch(Script *script, Watch watch, const char *address, const char *const *rest, GError **error)
{
    int choice = 0;
    watch.real = take_choice(&rest, WORDS("real"), &choice);
    if (*rest)
        return fail(error, "\"%s\" has no meaning there", *rest);
    return space_parse_address(stepping_space(script->workstation), address, &watch.address, error) &&
           stepping_add_watch(script->workstation, watch, error);
}

static bool set_breakpoint(Script *script, const char *const *words, GError **error)
{
    return add_watch(script, (Watch){WATCH_INSTRUCTION, .length = 1}, words[0], words + 1, error);
}

static bool set_watchpoint(Script *script, const char *const *words, GError **error)
{
    static const WatchKind kinds[] = {WATCH_STORE, WATCH_FETCH, WATCH_STORE | WATCH_FETCH};
    const char *const *rest = words + 1;
    uint64_t length = 1;
    int kind = 0;
    if (*rest && text_to_hex(*rest, UINT32_MAX, &length, NULL))
        rest++;
    take_choice(&rest, WORDS("store", "fetch", "access"), &kind);
    return add_watch(script, (Watch){kinds[kind], .length = (uint32_t)length}, words[0], rest, error);
}

static bool list_watches(Script *script, const char *const *words, GError **error)
{
    for (unsigned i = 0; i < workstation_watches(script->workstation)->len; i++)
        print_watch(script, i);
    return true;
}

static bool unwatch(Script *script, const char *const *words, GError **error)
{
    GArray *watches = workstation_watches(script->workstation);
    unsigned before = watches->len;
    bool all = g_ascii_strcasecmp(words[0], "all") == 0;
    uint32_t address = 0;
    if (!all && !space_parse_address(stepping_space(script->workstation), words[0], &address, error))
        return false;
    for (unsigned i = before; i-- > 0;)
        if (all || g_array_index(watches, Watch, i).address == address)
            stepping_remove_watch(script->workstation, i);
    return all || watches->len < before || fail(error, "no breakpoint or watchpoint starts at %06X", address);
}

static bool disassemble_command(Script *script, const char *const *words, GError **error)
{
    uint32_t address = instruction_address(script);
    int64_t count = USUAL_INSTRUCTIONS;
    if (words[0] && (!space_parse_address(stepping_space(script->workstation), words[0], &address, error) ||
                     (words[1] && !text_to_number(words[1], 1, MOST_LINES, &count, error))))
        return false;
    print_instructions(script, address, count);
    return true;
}

static bool trace(Script *script, const char *const *words, GError **error)
{
    static const TraceSubjects subjects[] = {TRACE_INTERRUPTIONS, TRACE_CHANNELS, TRACE_INTERRUPTIONS | TRACE_CHANNELS};
    int subject = 2;
    int64_t count = USUAL_TRACE_ENTRIES;
    take_choice(&words, WORDS("interruptions", "channels"), &subject);
    if (words[0] && (words[1] || !text_to_number(words[0], 1, MOST_LINES, &count, NULL)))
        return fail(error, "\"%s\" is not interruptions, channels, or a closing count from 1 to %d", words[0],
                    MOST_LINES);
    g_autofree char *text =
        trace_text(machine_installation(script_machine(script)), subjects[subject], (unsigned)count);
    script_print(script, "%s", text);
    return true;
}

const ScriptCommand debug_commands[] = {
    {"step", "[COUNT]", 0, 1, step},
    {"continue", "[SECONDS]", 0, 1, continue_to_watch},
    {"break", "ADDRESS [real]", 1, 2, set_breakpoint},
    {"watch", "ADDRESS [LENGTH] [store|fetch|access] [real]", 1, 4, set_watchpoint},
    {"watches", "", 0, 0, list_watches},
    {"unwatch", "ADDRESS|all", 1, 1, unwatch},
    {"disassemble", "[ADDRESS [COUNT]]", 0, 2, disassemble_command},
    {"trace", "[interruptions|channels] [COUNT]", 0, 2, trace},
    {NULL},
};
