/* What the files of the channel share. */
#pragma once

#include "channel/channel.h"

enum { TRACE_DEPTH = 256, FIRST_MULTIPLEXER_ADDRESS = 0x40 };
enum { COMMAND_TRANSFER_IN_CHANNEL = 0x08 };
enum { TRACE_SLACK = 3 }; /* the oldest entries, which those that were taken back may have overwritten */

typedef enum { SUBCHANNEL_AVAILABLE, SUBCHANNEL_WORKING, SUBCHANNEL_PENDING } SubchannelState;

/* How an operation occupies its channel. */
typedef enum {
    MODE_MULTIPLEX, /* not at all */
    MODE_SELECTOR,  /* from its start until its ending status is taken */
    MODE_BLOCK,     /* only between each command and its channel end */
} ChannelMode;

typedef struct {
    GPtrArray *devices;
    Subchannel *connected;
    bool refused;   /* a block multiplexer has answered busy, and owes a channel-available interruption */
    bool available; /* that interruption is pending */
} Channel;

/* One for each unit. A selector channel's single subchannel is whichever of these is connected. */
struct Subchannel {
    Device *device;
    Channels *channels;
    SubchannelState state;
    ChannelMode mode;
    bool connected;

    uint8_t key;
    uint32_t ccw_address; /* of the next CCW */
    uint8_t command, flags;
    uint16_t count;
    uint32_t data_address;
    uint32_t idaw_address; /* of the next indirect address word */
    bool idaw_needed, first_idaw;

    bool chained, data_chained, indirect;
    bool transferring; /* channel end has yet to come */
    bool exceeded;     /* the unit had, or wanted, more than the count */
    bool length_excused;
    bool halted;
    bool pci;
    uint8_t unit_status, channel_status;
    Event reaction;

    /* The unit's side of the interface. */
    bool busy;
    uint8_t stacked; /* status that belongs to no channel program */
    bool holds_control_unit;
    bool owed_control_unit_end;
};

struct Channels {
    Installation *installation;
    Channel channel[CHANNEL_COUNT];
    GPtrArray *devices;
    Device *by_address[DEVICE_ADDRESSES];
    uint8_t pending; /* 0x80 is channel 0 */
    char *load_failure;

    unsigned last_working; /* where to start looking for a unit at work */
    ChannelErrorLogger logger;
    void *logger_owner;
    ChannelTrace trace[TRACE_DEPTH];
    uint64_t traced;
};

static inline Channel *channel_of(const Subchannel *subchannel)
{
    return &subchannel->channels->channel[subchannel->device->address >> 8];
}

static inline void channels_trace(Channels *channels, ChannelTrace entry)
{
    entry.time = channels->installation->scheduler.now;
    channels->trace[channels->traced++ % TRACE_DEPTH] = entry;
}

/* channels.c */
void channels_finish_load(Subchannel *subchannel);

/* transfer.c: makes the next CCW current, following a transfer in channel. False after a check. */
typedef enum { FETCH_FIRST, FETCH_COMMAND, FETCH_DATA } CcwFetch;
bool subchannel_fetch_ccw(Subchannel *subchannel, CcwFetch reason);

/* operation.c */
void subchannel_begin(Subchannel *subchannel, uint8_t key, uint32_t ccw_address);
/* Offers the current command to the unit. False if that ends the channel program at once. */
bool subchannel_issue(Subchannel *subchannel);
void subchannel_react(void *owner);
void subchannel_end(Subchannel *subchannel);
void subchannel_halt(Subchannel *subchannel);
void subchannel_release(Subchannel *subchannel);
bool control_unit_busy(const Subchannel *subchannel);
bool block_multiplexing(const Channels *channels, unsigned number);

/* io_instructions.c */
uint16_t channels_accept(Channels *channels, uint8_t enabled);
/* Tells the processor whether this channel now has an interruption. */
void channels_review(Channels *channels, unsigned number);
