/* Disk drives: the 3340 of the manual, the 2311, 2314, 3330 and 3350 on the same code, and the 2311 and 2314 volumes
 * that the compatibility features emulate on a 3340. */
#pragma once

#include "channel/device.h"

extern const DeviceClass disk_2311_class, disk_2314_class, disk_3330_class, disk_3340_class, disk_3350_class;
/* "2311/3340" and "2314/3340", at the dummy addresses of Figure 56. */
extern const DeviceClass disk_2311_emulated_class, disk_2314_emulated_class;

/* "2311" or "2314" if the machine has that compatibility feature; otherwise NULL. */
const char *disk_compatibility_feature(const Installation *installation);

/* The options that would mount the same disk again, from a folder that held all its files. */
void disk_add_mount_options(const Device *device, GStrvBuilder *words);

typedef struct {
    int64_t bytes_read; /* or searched */
    int64_t seeks;      /* that moved the access mechanism */
} DiskUsage;

/* For the console's "save usage counters": gives a drive's counters and resets them. False for any other unit. */
bool disk_take_usage(Device *device, DiskUsage *usage);
