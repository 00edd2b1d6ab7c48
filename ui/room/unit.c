#include "room/unit.h"

#include "common/tool_registry.h"
#include "devices/card/card_unit.h"

#include <glib/gi18n.h>

Unit unit_of(const Device *device)
{
    Unit unit = {device->class, device->address, .view = {.progress = -1}};
    g_snprintf(unit.name, sizeof unit.name, "%03X", device->address);
    device->class->view(device, &unit.view);
    return unit;
}

bool unit_writes_only(const DeviceClass *class)
{
    return class->kind == DEVICE_PRINTER || class == &punch_2540_class;
}

bool unit_reads_cards(const DeviceClass *class)
{
    return class->kind == DEVICE_CARD && !unit_writes_only(class);
}

bool unit_takes_volumes(const DeviceClass *class)
{
    return class->kind == DEVICE_TAPE || class->kind == DEVICE_DISK;
}

char *unit_describe(const Unit *unit)
{
    return g_strdup_printf(_("the %s at %s"), unit->class->title, unit->name);
}

unsigned units_present(Machine *machine)
{
    GPtrArray *devices = device_list(machine_installation(machine));
    unsigned kinds = 0;
    for (unsigned i = 0; i < devices->len; i++)
        kinds |= UNITS(((Device *)devices->pdata[i])->class->kind);
    return kinds;
}
