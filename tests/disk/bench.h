/* What the disk tests share: channel programs by name, and disks to run them on. */
#pragma once

#include "media/disk_image.h"
#include "support/rig.h"

/* Where the arguments and data are. */
enum { SEEK_AT = 0x1000, ID_AT = 0x1010, BYTE_AT = 0x1020, KEY_AT = 0x1030, OUT_AT = 0x2000, IN_AT = 0x8000 };
enum { CC = CCW_CHAIN_COMMAND, SLI = CCW_SUPPRESS_LENGTH, DONE = STATUS_DONE, CHECKED = DONE | STATUS_UNIT_CHECK };

/* clang-format off */
#define SEEK      {0x07, SEEK_AT, CC, 6}
#define SET_MASK  {0x1F, BYTE_AT, CC, 1}
#define AGAIN     {0x08, 0, 0, 1} /* a transfer back to the CCW before */
#define FIND_ID   {0x31, ID_AT, CC, 5}, AGAIN
#define FIND_HOME {0x39, SEEK_AT + 2, CC, 4}, AGAIN
/* clang-format on */

#define assert_ok(call)                     \
    do {                                    \
        g_autoptr(GError) error = NULL;     \
        if (!(call))                        \
            fail_msg("%s", error->message); \
    } while (0)

#define assert_refused(call, part)             \
    do {                                       \
        g_autoptr(GError) error = NULL;        \
        assert_false(call);                    \
        assert_contains(error->message, part); \
    } while (0)

#define RUN(rig, device, ...) disk_run((rig), (device), CCWS(__VA_ARGS__))

static inline void link_transfers(Ccw *ccws, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (ccws[i].command == 0x08 && ccws[i].address == 0)
            ccws[i].address = RIG_CCWS + 8 * (i - 1);
}

static inline Csw disk_run(Rig *rig, uint16_t device, const Ccw *ccws, size_t count)
{
    g_autofree Ccw *linked = g_memdup2(ccws, count * sizeof *ccws);
    link_transfers(linked, count);
    return rig_execute(rig, device, linked, count);
}

/* Sets the seek address, and the identifier to search for. */
static inline void aim(Rig *rig, unsigned cylinder, unsigned head, unsigned record)
{
    g_autofree char *seek = g_strdup_printf("0000%04X%04X", cylinder, head);
    g_autofree char *identifier = g_strdup_printf("%04X%04X%02X", cylinder, head, record);
    rig_store(rig, SEEK_AT, seek);
    rig_store(rig, ID_AT, identifier);
}

/* Checks the status, and then the first sense bytes. */
static inline void assert_checked(Rig *rig, uint16_t device, Csw csw, uint8_t status, const char *sense)
{
    assert_int_equal(csw.unit, status);
    assert_string_equal(rig_sense(rig, device, strlen(sense) / 2), sense);
}

/* Cylinder 1 has, on heads 0 and 1, three records with a key of two bytes (C1 and 10 × head + record) and eight bytes
 * of data (each the same as the key's second byte). Head 1 ends in an end-of-file record. */
static inline void write_sample_tracks(DiskImage *image)
{
    g_autofree DiskTrack *track = g_new(DiskTrack, 1);
    for (unsigned head = 0; head < 2; head++) {
        disk_track_format(track, 1, head);
        for (unsigned number = 1; number <= 3; number++) {
            DiskRecord record = disk_track_add(track, (DiskAddress){1, head, number}, 2, 8);
            memset(record.key, (int)(0x10 * head + number), 10);
            record.key[0] = 0xC1;
        }
        if (head == 1)
            disk_track_add(track, (DiskAddress){1, head, 4}, 0, 0);
        assert_ok(disk_image_write(image, 1, head, track, &error));
    }
}

/* A file with the sample tracks; 0 cylinders for as many as the model has. */
static inline const char *make_disk(Rig *rig, const char *name, const char *model_name, unsigned cylinders)
{
    const DiskModel *model = disk_model_find(model_name, NULL);
    g_autoptr(DiskImage) image =
        disk_image_new(model->type, cylinders ? cylinders : model->cylinders + model->alternates);
    write_sample_tracks(image);
    assert_ok(disk_image_export(image, rig_path(rig, name), NULL, NULL, &error));
    return rig_path(rig, name);
}

/* A machine with such a disk at 160. */
static inline void build_drive(Rig *rig, const char *model, bool strict)
{
    make_disk(rig, "disk.cckd", model, 0);
    g_autofree char *members =
        g_strdup_printf("'strict': %s, 'devices': [{'address': '160', 'type': '%.4s', 'file': 'disk.cckd'}]",
                        strict ? "true" : "false", model);
    rig_build(rig, members);
}
