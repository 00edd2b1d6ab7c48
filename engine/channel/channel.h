/* Channels 0 to 5, as the machine and the console see them. Units see them through device.h. */
#pragma once

#include "channel/device.h"

enum { CHANNEL_COUNT = 6, DEVICE_ADDRESSES = CHANNEL_COUNT << 8 };

enum {
    CCW_CHAIN_DATA = 0x80,
    CCW_CHAIN_COMMAND = 0x40,
    CCW_SUPPRESS_LENGTH = 0x20,
    CCW_SKIP = 0x10,
    CCW_PCI = 0x08,
    CCW_INDIRECT = 0x04,
};

enum {
    CHANNEL_PCI = 0x80,
    CHANNEL_INCORRECT_LENGTH = 0x40,
    CHANNEL_PROGRAM_CHECK = 0x20,
    CHANNEL_PROTECTION_CHECK = 0x10,
    CHANNEL_DATA_CHECK = 0x08,
    CHANNEL_CONTROL_CHECK = 0x04,
    CHANNEL_INTERFACE_CHECK = 0x02,
    CHANNEL_CHAINING_CHECK = 0x01,
};

typedef enum { TRACE_INSTRUCTION, TRACE_CCW, TRACE_CSW } ChannelTraceKind;

typedef struct {
    MachineTime time;
    uint64_t word;    /* the CCW or CSW; for an instruction, its condition code */
    uint32_t address; /* of a CCW */
    uint16_t device;
    ChannelTraceKind kind : 8;
    IoInstruction instruction : 8;
} ChannelTrace;

/* Told of every unit check and channel check, for the console's logs. */
typedef void (*ChannelErrorLogger)(void *owner, Device *device, uint8_t command, uint8_t unit_status,
                                   uint8_t channel_status);

/* Covers the channels and every unit on them. */
extern const Field channels_fields[];

Channels *channels_new(Installation *installation);
/* Frees the units too. */
void channels_free(Channels *channels);
/* Makes a unit at a free address, and has it read its settings. */
Device *channels_attach(Channels *channels, const DeviceClass *class, uint16_t address, Settings *settings);
void channels_detach(Channels *channels, Device *device);
void channels_set_error_logger(Channels *channels, ChannelErrorLogger logger, void *owner);

/* System reset, of the processor and of every channel and unit. */
void channels_reset(Channels *channels, ResetKind kind);
/* Power-on or IMPL: every unit takes its settings from the diskette. */
void channels_load_microprogram(Channels *channels);
/* Program load. The processor is CPU_LOADING until it starts, or stops with STOP_LOAD_FAILED or STOP_LOAD_PSW. */
void channels_load(Channels *channels, uint16_t address, bool clear);
/* Why the last program load failed, in plain words. */
const char *channels_load_failure(const Channels *channels);

/* An I/O instruction, as the processor gives it. Returns the condition code. */
int channels_perform(Channels *channels, IoInstruction instruction, uint16_t address);
/* Whether this unit has an interruption for the processor; and taking it, which stores the CSW. */
bool device_can_interrupt(const Device *device);
void channels_take_interruption(Device *device);

/* A card, print, tape or disk operation is under way, or the channel is about to act on any unit's status. */
bool channels_working(const Channels *channels);
/* The entry made `age` before the latest, or NULL beyond those remembered. */
const ChannelTrace *channels_recent(const Channels *channels, unsigned age);
