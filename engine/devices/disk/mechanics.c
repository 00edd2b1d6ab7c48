/* How long the access mechanism and the turning disk take. */
#include "devices/disk/drive_private.h"

#include <math.h>

enum { FIRST_FIXED_CYLINDER = 1, LAST_FIXED_CYLINDER = 5, MODULE_POSITIONS = 349 };

/* A curve of the form a·√x + b·x, fitted to the three published times. Between two positions chosen at random x
 * averages 1/3 and √x 8/15. */
static MachineTime seek_time(const DriveFigures *figures, unsigned distance, unsigned positions)
{
    double range = figures->longest_seek - figures->shortest_seek;
    double root_part = 5.0 * (figures->average_seek - figures->shortest_seek) - 5 * range / 3;
    double x = MIN(1.0, (distance - 1.0) / (positions - 2));
    return MICROSECONDS(lround(1000 * (figures->shortest_seek + root_part * sqrt(x) + (range - root_part) * x)));
}

MachineTime drive_move_arm(Drive *drive, unsigned cylinder)
{
    if (drive->fixed_heads && cylinder >= FIRST_FIXED_CYLINDER && cylinder <= LAST_FIXED_CYLINDER)
        return 0;
    const DiskModel *model = disk_image_model(drive->image);
    unsigned positions = model->cylinders + model->alternates;
    /* The larger module has twice the heads, and so two cylinders at each position. */
    unsigned stacked = model->type == &disk_types[DISK_3340] ? positions / MODULE_POSITIONS : 1;
    unsigned distance = abs((int)(cylinder / stacked) - (int)(drive->arm / stacked));
    drive->arm = cylinder;
    if (distance == 0)
        return 0;
    drive->usage.seeks++;
    return seek_time(drive->figures, distance, positions / stacked);
}

/* A 3340 track takes half a turn at its data rate. The odd-numbered tracks are on the second half. */
MachineTime drive_next_index(const DriveFigures *figures, unsigned head, MachineTime time)
{
    MachineTime turn = figures->revolution;
    MachineTime phase = head % figures->tracks_per_revolution * turn / figures->tracks_per_revolution;
    return time + ((phase - time) % turn + turn) % turn;
}

/* An image may hold more than the real track did. The excess takes no time. */
MachineTime drive_track_time(const DriveFigures *figures, unsigned bytes)
{
    MachineTime whole = (uint32_t)figures->revolution / figures->tracks_per_revolution;
    return MIN(MILLISECONDS(bytes) / figures->bytes_per_millisecond, whole - MICROSECONDS(50));
}
