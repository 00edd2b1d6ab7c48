/* The script commands that save a run, and go back in it. */
#include "script.h"

#include "base/files.h"
#include "base/text.h"

static bool save(Script *script, const char *const *words, GError **error)
{
    int choice = 0;
    g_autofree char *path = file_resolve(NULL, words[0]);
    return (!words[1] || text_to_choice(words[1], WORDS("self-contained"), &choice, error)) &&
           workstation_save(script->workstation, path, words[1] ? SAVE_SELF_CONTAINED : SAVE_PLAIN, error);
}

static bool export(Script *script, const char *const *words, GError **error)
{
    Device *device = machine_find_device(script_machine(script), words[0], error);
    if (device && !device->class->export)
        return fail(error, "the %s at %03X has no medium to export", device->class->title, device->address);
    g_autofree char *path = file_resolve(NULL, words[1]);
    return device && device->class->export(device, path, error);
}

static bool record(Script *script, const char *const *words, GError **error)
{
    if (g_ascii_strcasecmp(words[0], "off") != 0)
        return workstation_start_recording(script->workstation, words[0], error);
    return workstation_recording(script->workstation) ? workstation_stop_recording(script->workstation, error)
                                                      : fail(error, "nothing is being recorded");
}

static bool rewind_to(Script *script, const char *const *words, GError **error)
{
    int64_t most = INT64_MAX / 2 / TICKS_PER_MICROSECOND;
    int64_t microseconds = 0;
    if (!text_to_number(words[0], -most, most, &microseconds, error))
        return false;
    MachineTime origin = microseconds < 0 ? machine_time(script_machine(script)) : 0;
    return workstation_rewind(script->workstation, origin + MICROSECONDS(microseconds), error);
}

static bool step_back(Script *script, const char *const *words, GError **error)
{
    int64_t count = 1;
    return (!words[0] || text_to_number(words[0], 1, INT64_MAX / 2, &count, error)) &&
           workstation_step_back(script->workstation, count, error);
}

static bool back_to_write(Script *script, const char *const *words, GError **error)
{
    uint32_t address = 0;
    return machine_find_storage(script_machine(script), words[0], 1, &address, error) &&
           workstation_back_to_write(script->workstation, address, error);
}

static bool set_history(Script *script, const char *const *words, GError **error)
{
    int64_t megabytes = 0;
    if (!text_to_number(words[0], 0, 1 << 20, &megabytes, error))
        return false;
    workstation_keep_history(script->workstation, MEBIBYTES(megabytes));
    return true;
}

const ScriptCommand session_commands[] = {
    {"save", "FILE [self-contained]", 1, 2, save}, {"export", "ADDRESS FILE", 2, 2, export},
    {"record", "FILE|off", 1, 1, record},          {"rewind", "[-]MICROSECONDS", 1, 1, rewind_to, true},
    {"back", "[COUNT]", 0, 1, step_back, true},    {"back-to-write", "ADDRESS", 1, 1, back_to_write, true},
    {"history", "MEGABYTES", 1, 1, set_history},   {NULL},
};
