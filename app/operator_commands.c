/* The script commands that load, run and look at the machine and its units. */
#include "script.h"

#include "base/text.h"

#include <inttypes.h>

#define PLAIN_INPUT(verb)                                                                \
    static bool verb##_command(Script *script, const char *const *words, GError **error) \
    {                                                                                    \
        return script_give(script, #verb, NULL, words, error);                           \
    }

PLAIN_INPUT(load)
PLAIN_INPUT(unmount)
PLAIN_INPUT(unit)
PLAIN_INPUT(set)
PLAIN_INPUT(setkey)
PLAIN_INPUT(attach)
PLAIN_INPUT(detach)
PLAIN_INPUT(refit)

static bool alter(Script *script, const char *const *words, GError **error)
{
    g_autofree char *digits = g_strjoinv("", (char **)words + 1);
    return script_give(script, "alter", words[0], WORDS(digits), error);
}

static bool mount(Script *script, const char *const *words, GError **error)
{
    g_autofree char *path = script_path(script, words[1]);
    g_autofree const char **operands = g_memdup2(words, (g_strv_length((char **)words) + 1) * sizeof *words);
    operands[1] = path;
    return script_give(script, "mount", NULL, operands, error);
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
    {"wait", "halt|idle [SECONDS]", 1, 2, wait_for},
    {"run", "COUNT [SECONDS]", 1, 2, run},
    {"speed", "1974|max", 1, 1, set_speed},
    {"mount", "ADDRESS FILE [MODE] [KEY=VALUE]...", 2, ANY_NUMBER, mount},
    {"unmount", "ADDRESS", 1, 1, unmount_command},
    {"unit", "ADDRESS WORD...", 2, ANY_NUMBER, unit_command},
    {"attach", "JSON", 1, 1, attach_command},
    {"detach", "ADDRESS", 1, 1, detach_command},
    {"refit", "JSON", 1, 1, refit_command},
    {"display", "ADDRESS LENGTH", 2, 2, display},
    {"alter", "ADDRESS HEX", 2, ANY_NUMBER, alter},
    {"set", "REGISTER HEX", 2, 2, set_command},
    {"setkey", "ADDRESS HEX", 2, 2, setkey_command},
    {"state", "", 0, 0, print_state},
    {"units", "", 0, 0, print_units},
    {NULL},
};
