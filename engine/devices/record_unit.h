/* What card machines and printers share: a cycle of data transfer and then motion, sense bytes, the START and STOP
 * keys, output files, and a table of commands for `unit ADDRESS WORD...`. */
#pragma once

#include "channel/device.h"
#include "media/append_file.h"

enum { RECORD_MOST_SENSE = 11, RECORD_MOST_INPUT = 192, RECORD_MOST_OUTPUTS = 5 };

typedef struct {
    Device device;
    Event event;
    bool transferring;  /* channel end is still to come */
    GByteArray *input;  /* goes to the channel just before it */
    MachineTime motion; /* from channel end to device end */
    uint8_t ending;     /* status to go with device end */
    uint8_t sense[RECORD_MOST_SENSE];
    bool stopped;                                   /* by the STOP key */
    bool wanted;                                    /* a command has found it not ready */
    const AppendFile *outputs[RECORD_MOST_OUTPUTS]; /* the owner lists its files here */
} RecordUnit;

extern const Field record_unit_fields[];

void record_unit_init(RecordUnit *unit);
void record_unit_clear(RecordUnit *unit);
/* For DeviceClass.reset. */
void record_unit_reset(Device *device);

/* These give the initial status for DeviceClass.start. With no motion, channel end and device end come together. */
uint8_t record_unit_cycle(RecordUnit *unit, MachineTime transfer, MachineTime motion, uint8_t ending);
/* An immediate command: channel end now, device end after the motion. */
uint8_t record_unit_move(RecordUnit *unit, MachineTime motion, uint8_t ending);
uint8_t record_unit_reject(RecordUnit *unit, uint8_t sense);
/* Sets a bit of sense byte 0, and gives unit check. */
uint8_t record_unit_check(RecordUnit *unit, uint8_t sense);
/* Device end for going from not ready to ready. */
void record_unit_became_ready(RecordUnit *unit);

/* After a failure the file is behind, which makes its unit not ready; the user is told. */
void record_unit_write(RecordUnit *unit, AppendFile *output, const void *bytes, size_t length);
/* Tries again to write what is behind. */
bool record_unit_catch_up(RecordUnit *unit, AppendFile *output, GError **error);
bool record_unit_open_output(RecordUnit *unit, AppendFile *output, const char *path, MediaMode mode, GError **error);
/* Refuses a path that some printer or punch is adding to, for a caller that is about to replace the file. */
bool record_units_spare(const Installation *installation, const char *path, GError **error);

typedef struct {
    const char *name;
    const char *operands; /* for messages, and to count them: "NAME [COUNT]", or "WORD..." for one or more */
    bool (*run)(Device *device, const char *const *operands, GError **error);
} UnitCommand;

/* The commands end with one that has no name. */
bool record_unit_control(Device *device, const UnitCommand *commands, const char *const *words, GError **error);
