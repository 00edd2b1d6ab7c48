/* The 2311-1/3340 and 2314/3340 compatibility features: dummy addresses, and the 3340's share of the time. */
#include "devices/disk/drive_private.h"

/* Figure 56. */
enum { FIRST_DRIVE = 0x160, FIRST_DUMMY = 0x190, DUMMIES_APART = 11, MOST_DRIVES = 8, MOST_DRIVES_3115_0 = 4 };
enum { LARGEST_MODULE = 696 };

#define BLOCK_MULTIPLEXING UINT32_C(0x80000000) /* in control register 0 */

bool compatibility_place(const Drive *drive, uint16_t *holder, DiskMapping *mapping)
{
    unsigned offset = drive->device.address - FIRST_DUMMY;
    *holder = FIRST_DRIVE + offset / DUMMIES_APART;
    *mapping = (DiskMapping){drive->figures->type, offset % DUMMIES_APART};
    return offset / DUMMIES_APART < MOST_DRIVES &&
           mapping->volume < disk_mapping_volumes(mapping->type, LARGEST_MODULE);
}

DiskMapping compatibility_mapping(const Drive *drive)
{
    uint16_t holder;
    DiskMapping mapping;
    compatibility_place(drive, &holder, &mapping);
    return mapping;
}

static bool is_emulated(const Device *device)
{
    return device->class == &disk_2311_emulated_class || device->class == &disk_2314_emulated_class;
}

static const DiskType *feature_type(const Installation *installation, const Device *except)
{
    for (unsigned i = 0; i < MOST_DRIVES * DUMMIES_APART; i++) {
        const Device *device = device_at(installation, FIRST_DUMMY + i);
        if (device && device != except && is_emulated(device))
            return ((const DriveFigures *)device->class->figures)->type;
    }
    return NULL;
}

void compatibility_check(Drive *drive, Settings *settings)
{
    const Installation *installation = drive->device.installation;
    const DiskType *type = drive->figures->type, *other = feature_type(installation, &drive->device);
    uint16_t holder;
    DiskMapping mapping;
    if (!compatibility_place(drive, &holder, &mapping))
        settings_refuse(settings, "address",
                        "%03X is not a dummy address: %s volumes are at 190 to %03X for the 3340 at 160, from 19B for "
                        "161, from 1A6 for 162, and so on",
                        drive->device.address, type->name,
                        FIRST_DUMMY + disk_mapping_volumes(type, LARGEST_MODULE) - 1);
    else if (other && other != type)
        settings_refuse(settings, "type", "a machine has the 2311 or the 2314 compatibility feature, but not both");
    else if (installation->strict && installation->model == MODEL_3115_0 && holder >= FIRST_DRIVE + MOST_DRIVES_3115_0)
        settings_refuse(settings, "address", "a 3115-0 has dummy addresses only as far as 1B8");
}

const char *disk_compatibility_feature(const Installation *installation)
{
    const DiskType *type = feature_type(installation, NULL);
    return type ? type->name : NULL;
}

bool compatibility_operational(const Device *device)
{
    const Installation *installation = device->installation;
    bool buffers = installation->storage.size < installation->storage.installed;
    if (buffers && installation->strict && cpu_register(installation->cpu, REGISTER_CONTROL, 0) & BLOCK_MULTIPLEXING)
        return false;
    return buffers || !is_emulated(device);
}

void compatibility_access(Drive *drive)
{
    Drive *holder = drive_holder(drive);
    const DriveFigures *figures = holder->figures;
    DiskAddress place = disk_mapping_locate(compatibility_mapping(drive), drive->cylinder, drive->head);
    unsigned length = drive->figures->type->slot;
    MachineTime start = drive_track_time(figures, (place.record - 1) * length);
    MachineTime arrival = drive->operation.clock + drive_move_arm(holder, place.cylinder);
    drive->operation.clock =
        drive_next_index(figures, place.head, arrival - start) + drive_track_time(figures, place.record * length);
}

void compatibility_announce(Drive *holder)
{
    for (unsigned i = 0; i < MOST_DRIVES * DUMMIES_APART; i++) {
        Device *device = device_at(holder->device.installation, FIRST_DUMMY + i);
        if (!device || !is_emulated(device) || drive_holder((Drive *)device) != holder)
            continue;
        ((Drive *)device)->wanted = false;
        ((Drive *)device)->track_loaded = false;
        if (compatibility_operational(device) && !device_busy(device))
            device_present(device, STATUS_DEVICE_END);
    }
}
