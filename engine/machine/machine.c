/* Running a machine, looking at it, and saving it. */
#include "machine/machine_private.h"

#include "base/state.h"
#include "base/text.h"

/* Effort is counted in typical instructions: the processor's by its time, and a pass of the run loop as several. */
enum { EFFORT_OF_A_PASS = 50 };
#define TIME_OF_AN_EFFORT MICROSECONDS(10)

void machine_free(Machine *machine)
{
    Installation *installation = &machine->installation;
    channels_free(installation->channels);
    cpu_free(installation->cpu);
    storage_clear(&installation->storage);
    diskette_clear(&installation->diskette);
    symbols_free(installation->symbols);
    scheduler_clear(&installation->scheduler);
    g_queue_clear_full(&installation->notices, g_free);
    g_free(installation->irreversible);
    json_object_unref(machine->configuration);
    g_free(machine->name);
    g_free(machine->folder);
    g_free(machine);
}

static bool units_working(const Machine *machine)
{
    return channels_working(machine->installation.channels) || console_working(machine->console);
}

bool machine_working(const Machine *machine)
{
    return cpu_busy(machine->installation.cpu) || units_working(machine);
}

bool machine_halted(const Machine *machine)
{
    return cpu_halted(machine->installation.cpu) && !machine_working(machine);
}

MachineTime machine_next_activity(const Machine *machine)
{
    const Installation *installation = &machine->installation;
    if (cpu_busy(installation->cpu))
        return installation->scheduler.now;
    MachineTime event = scheduler_next(&installation->scheduler);
    MachineTime wakening = cpu_next_wakening(installation->cpu);
    return MIN(event, wakening);
}

/* A waiting processor sits through most of a disk's commands. Gives the effort, of which it takes at most one pass more
 * than is left. */
static int64_t pass_routine_events(Scheduler *scheduler, Cpu *cpu, MachineTime end, int64_t effort)
{
    int64_t spent = 0;
    while (spent < effort && scheduler_next(scheduler) < end && cpu_wait_until(cpu, scheduler_next(scheduler))) {
        spent += EFFORT_OF_A_PASS;
        scheduler->leeway = end;
        if (!scheduler_fire(scheduler))
            break;
    }
    return spent;
}

RunEnd machine_run(Machine *machine, const RunLimits *limits)
{
    Scheduler *scheduler = &machine->installation.scheduler;
    Cpu *cpu = machine->installation.cpu;
    int64_t effort = limits->effort ? limits->effort : INT64_MAX / 4 / TIME_OF_AN_EFFORT;
    for (;;) {
        int64_t done = cpu_instructions(cpu);
        if (limits->condition && limits->condition(machine, limits->data))
            return RUN_CONDITION;
        if (limits->instructions && done >= limits->instructions)
            return RUN_COUNT;
        bool busy = cpu_busy(cpu);
        if (limits->stop_when_quiet && !busy && !units_working(machine))
            return RUN_QUIET;
        if (scheduler->now >= limits->time)
            return RUN_TIME;
        if (effort <= 0)
            return RUN_EFFORT;

        MachineTime start = scheduler->now;
        MachineTime next = busy ? start + effort * TIME_OF_AN_EFFORT : cpu_next_wakening(cpu);
        next = MIN(next, scheduler_next(scheduler));
        if (next == TIME_NEVER && limits->time == TIME_NEVER)
            return RUN_NOTHING_LEFT;
        cpu_run(cpu, MIN(next, limits->time), limits->instructions ? limits->instructions - done : INT64_MAX);
        bool routine = scheduler_fire(scheduler);
        effort -= EFFORT_OF_A_PASS + (busy ? (scheduler->now - start) / TIME_OF_AN_EFFORT : 0);
        if (routine && !busy)
            effort -= pass_routine_events(scheduler, cpu, limits->time, effort);
        if (cpu_watch_was_hit(cpu))
            return RUN_WATCH;
    }
}

Installation *machine_installation(Machine *machine)
{
    return &machine->installation;
}

Console *machine_console(Machine *machine)
{
    return machine->console;
}

const char *machine_name(const Machine *machine)
{
    return machine->name;
}

const char *machine_folder(const Machine *machine)
{
    return machine->folder;
}

JsonObject *machine_configuration(const Machine *machine)
{
    return machine->configuration;
}

char *machine_configuration_text(const Machine *machine)
{
    g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), machine->configuration);
    return json_to_string(node, false);
}

Speed machine_speed(const Machine *machine)
{
    return machine->speed;
}

MachineTime machine_time(const Machine *machine)
{
    return machine->installation.scheduler.now;
}

Device *machine_find_device(Machine *machine, const char *address, GError **error)
{
    uint64_t number = 0;
    if (!text_to_hex(address, DEVICE_ADDRESSES - 1, &number, error))
        return NULL;
    Device *device = device_at(&machine->installation, number);
    return device ? device : fail_null(error, "there is no unit at %03X", (unsigned)number);
}

bool machine_find_storage(Machine *machine, const char *text, size_t length, uint32_t *address, GError **error)
{
    const Storage *storage = &machine->installation.storage;
    uint64_t number = 0;
    if (!text_to_hex(text, ADDRESS_MASK, &number, error))
        return false;
    *address = number;
    return storage_holds(storage, *address, length) || fail(error, "%X to %zX is not all in storage, which ends at %X",
                                                            *address, *address + length - 1, storage->size - 1);
}

GPtrArray *machine_terminals(Machine *machine)
{
    GPtrArray *terminals = g_ptr_array_new();
    g_ptr_array_add(terminals, console_terminal(machine->console));
    GPtrArray *devices = device_list(&machine->installation);
    for (unsigned i = 0; i < devices->len; i++) {
        Device *device = devices->pdata[i];
        bool has_terminals = device->class->terminal && device->class != &console_class;
        for (unsigned index = 0; has_terminals && device->class->terminal(device, index); index++)
            g_ptr_array_add(terminals, device->class->terminal(device, index));
    }
    return terminals;
}

GPtrArray *machine_ports(Machine *machine)
{
    GPtrArray *ports = g_ptr_array_new();
    GPtrArray *devices = device_list(&machine->installation);
    for (unsigned i = 0; i < devices->len; i++) {
        Device *device = devices->pdata[i];
        for (unsigned index = 0; device->class->port && device->class->port(device, index); index++)
            g_ptr_array_add(ports, device->class->port(device, index));
    }
    return ports;
}

Terminal *machine_find_terminal(Machine *machine, const char *name, GError **error)
{
    g_autoptr(GPtrArray) terminals = machine_terminals(machine);
    g_autoptr(GString) names = g_string_new(NULL);
    for (unsigned i = 0; i < terminals->len; i++) {
        Terminal *terminal = terminals->pdata[i];
        if (g_ascii_strcasecmp(name + strspn(name, "0"), terminal->name + strspn(terminal->name, "0")) == 0)
            return terminal;
        g_string_append_printf(names, "%s%s", i ? ", " : "", terminal->name);
    }
    return fail_null(error, "there is no terminal \"%s\"; this machine has: %s", name, names->str);
}

static GVariant *save_processor(const void *owner)
{
    return fields_save(cpu_fields, ((const Installation *)owner)->cpu);
}

static bool load_processor(void *owner, GVariant *state, GError **error)
{
    Cpu *cpu = ((Installation *)owner)->cpu;
    return fields_load(cpu_fields, cpu, state, error) && cpu_restored(cpu, error);
}

static GVariant *save_channels(const void *owner)
{
    return fields_save(channels_fields, ((const Installation *)owner)->channels);
}

static bool load_channels(void *owner, GVariant *state, GError **error)
{
    return fields_load(channels_fields, ((Installation *)owner)->channels, state, error);
}

static const Field scheduler_fields[] = {FIELD_TIME(Scheduler, now), FIELD_TIME(Scheduler, serial), FIELD_END};

/* In the order of loading: each part may look at those before it. */
static const Field installation_fields[] = {
    FIELD_STRUCT(Installation, scheduler, scheduler_fields), FIELD_STRUCT(Installation, diskette, diskette_fields),
    FIELD_STRUCT(Installation, storage, storage_fields),     FIELD_CUSTOM("processor", save_processor, load_processor),
    FIELD_CUSTOM("channels", save_channels, load_channels),  FIELD_END,
};

GVariant *machine_save(const Machine *machine)
{
    return g_variant_ref_sink(fields_save(installation_fields, &machine->installation));
}

bool machine_load(Machine *machine, GVariant *state, GError **error)
{
    return fields_load(installation_fields, &machine->installation, state, error);
}

char *machine_digest(const Machine *machine)
{
    g_autoptr(GVariant) state = machine_save(machine);
    return state_digest(state);
}
