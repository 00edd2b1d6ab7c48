/* A tape unit's state, shared by its commands, its sense bytes and its operator's side. */
#pragma once

#include "devices/tape/seven_track.h"
#include "devices/tape/tape.h"
#include "media/tape_image.h"

typedef enum { TAPE_2400, TAPE_3410, TAPE_3420 } TapeFamily;

/* Along the tape, in millionths of an inch. */
typedef int64_t TapeDistance;
#define INCHES(count) ((TapeDistance)((count)*1000000))
#define FEET(count) ((count)*INCHES(12))
enum { REEL_FEET = 2400, LONGEST_REEL_FEET = 48000 };
#define FURTHEST_DISTANCE FEET(100000000)

typedef struct {
    TapeFamily family;
    unsigned number;
    double speed;            /* inches a second */
    unsigned rewind_seconds; /* for a whole reel */
    bool phase_encoding;
    uint8_t identification; /* in sense byte 6 */
    bool on_model_115;
} TapeModel;

typedef enum {
    PHASE_IDLE,
    PHASE_READING,
    PHASE_WRITING,
    PHASE_SPACING_FILE,
    PHASE_STARTING_REWIND,
    PHASE_ENDING,       /* the outcome is settled, and the tape is still moving */
    PHASE_DISCONNECTED, /* the same, with the control free for other units */
} TapePhase;

/* The sense bits that record an event. The others show the unit as it is now. */
typedef enum {
    FAULT_UNASSIGNED_COMMAND = 1 << 0,
    FAULT_COMMAND_REJECT = 1 << 1,
    FAULT_DATA = 1 << 2,
    FAULT_DIAGNOSTIC_TRACK = 1 << 3,
    FAULT_CONVERTER = 1 << 4,
    FAULT_WORD_COUNT_ZERO = 1 << 5,
    FAULT_POSITIONING = 1 << 6,
    FAULT_NO_READ_BACK = 1 << 7,
    FAULT_READY_LOST = 1 << 8,
    FAULT_READY_RESET = 1 << 9,
} TapeFault;

typedef struct {
    Device device;
    const TapeModel *model;
    bool seven_track, dual_density;
    int64_t reel_feet;

    /* The reel. An unloaded one is still on the hub, but has an image only if it has changes to keep. */
    MediaFile file;
    TapeChanges changes;
    bool threaded, ring, unexported;
    TapeDistance end_marker;
    TapeImage *image;
    MediaFile opened; /* what the image is of */

    uint32_t position; /* the record that a forward command meets next */
    TapeDistance distance;
    bool write_status, backward, nrzi;
    bool wanted; /* addressed while it was not ready */

    /* The control's state, of which every unit on it has a copy. */
    uint8_t mode_1;
    bool mode_2_nrzi;

    uint8_t command;
    bool diagnostic_mode, channel_freed;
    TapePhase phase;
    Event event;
    GByteArray *block;
    uint32_t transferred, piece;
    uint8_t status; /* to go with device end */
    uint16_t faults;
} TapeUnit;

uint8_t tape_start(Device *device, uint8_t code);
void tape_continue(void *owner);
/* Drops the operation without status. */
void tape_abandon(TapeUnit *unit);
/* Ends an operation under way as when the unit loses its ready state. */
void tape_interrupt(TapeUnit *unit);
/* Brings the tape to the load point. */
void tape_wind_back(TapeUnit *unit);
void tape_unload(TapeUnit *unit);

uint8_t tape_sense(TapeUnit *unit);
uint8_t tape_sense_type(TapeUnit *unit);

static inline bool tape_at_load_point(const TapeUnit *unit)
{
    return unit->threaded && unit->distance == 0;
}

static inline bool tape_indicate(const TapeUnit *unit)
{
    return unit->threaded && unit->distance >= unit->end_marker;
}

static inline bool tape_phase_encoded(const TapeUnit *unit)
{
    return unit->model->phase_encoding && !unit->seven_track && !unit->nrzi;
}

static inline TapeDistance tape_character_length(const TapeUnit *unit)
{
    return INCHES(1) / (unit->seven_track ? seven_track_density(unit->mode_1) : tape_phase_encoded(unit) ? 1600 : 800);
}

static inline TapeDistance tape_gap(const TapeUnit *unit)
{
    return unit->seven_track ? INCHES(0.75) : INCHES(0.6);
}
