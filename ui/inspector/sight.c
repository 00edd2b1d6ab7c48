#include "inspector/sight.h"

static bool register_exists(RegisterKind kind, unsigned number)
{
    if (kind == REGISTER_FLOATING)
        return number <= 6 && number % 2 == 0;
    return number == 0 || kind == REGISTER_GENERAL || kind == REGISTER_CONTROL;
}

static void record(Moment *moment, const Installation *installation)
{
    moment->instructions = cpu_instructions(installation->cpu);
    for (int kind = 0; kind < REGISTER_KINDS; kind++)
        for (unsigned number = 0; number < REGISTERS_OF_A_KIND; number++)
            if (register_exists(kind, number))
                moment->registers[kind][number] = cpu_register(installation->cpu, kind, number);
    if (!moment->storage)
        moment->storage = g_byte_array_new();
    g_byte_array_append(g_byte_array_set_size(moment->storage, 0), installation->storage.bytes,
                        installation->storage.size);
}

Sight sight_take(Moments *moments, Workstation *workstation)
{
    Sight sight = {workstation, stepping_space(workstation), stepping_at_rest(workstation)};
    if (!sight.at_rest)
        return sight;
    if (moments->latest.instructions != cpu_instructions(sight.space.installation->cpu))
        *moments = (Moments){.before = moments->latest, .latest = moments->before};
    record(&moments->latest, sight.space.installation);
    sight.before = moments->before.storage ? &moments->before : NULL;
    return sight;
}

void moments_clear(Moments *moments)
{
    g_clear_pointer(&moments->before.storage, g_byte_array_unref);
    g_clear_pointer(&moments->latest.storage, g_byte_array_unref);
}

uint64_t sight_register(const Sight *sight, RegisterKind kind, unsigned number)
{
    return cpu_register(sight->space.installation->cpu, kind, number);
}

uint64_t sight_former_register(const Sight *sight, RegisterKind kind, unsigned number)
{
    return sight->before ? sight->before->registers[kind][number] : sight_register(sight, kind, number);
}

bool sight_byte_changed(const Sight *sight, uint32_t real_address)
{
    return sight->before && real_address < sight->before->storage->len &&
           sight->before->storage->data[real_address] != sight->space.installation->storage.bytes[real_address];
}
