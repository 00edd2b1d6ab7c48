/* The I/O instructions with their condition codes, and I/O interruptions. */
#include "channel/channel_private.h"

#include "base/bytes.h"

enum { AVAILABLE = 0, CSW_STORED = 1, BUSY = 2, NOT_OPERATIONAL = 3 };
enum { CAW_MUST_BE_ZERO = 0x0F000000, CSW_STATUS = 4 };

static void store_csw(Channels *channels, uint16_t address, uint64_t csw, bool status_only)
{
    uint8_t bytes[8];
    store_be64(bytes, csw);
    size_t first = status_only ? CSW_STATUS : 0;
    storage_write_assigned(&channels->installation->storage, LOW_CSW + first, bytes + first,
                           status_only ? 2 : sizeof bytes);
    channels_trace(channels, (ChannelTrace){.kind = TRACE_CSW, .device = address, .word = csw});
}

static int store_status(Subchannel *subchannel, uint8_t unit, uint8_t channel, bool status_only)
{
    store_csw(subchannel->channels, subchannel->device->address, (uint64_t)unit << 24 | channel << 16, status_only);
    return CSW_STORED;
}

static uint8_t channel_status(const Subchannel *subchannel)
{
    return subchannel->channel_status | (subchannel->pci ? CHANNEL_PCI : 0);
}

static void store_whole_csw(Subchannel *subchannel, uint8_t unit, uint8_t channel)
{
    uint64_t csw = (uint64_t)subchannel->key << 60 | (uint64_t)subchannel->ccw_address << 32 | (uint64_t)unit << 24 |
                   channel << 16 | subchannel->count;
    store_csw(subchannel->channels, subchannel->device->address, csw, false);
}

static int take_ending(Subchannel *subchannel)
{
    store_whole_csw(subchannel, subchannel->unit_status, channel_status(subchannel));
    subchannel_release(subchannel);
    return CSW_STORED;
}

static uint8_t take_stacked(Subchannel *subchannel)
{
    uint8_t status = subchannel->stacked;
    subchannel->stacked = 0;
    channels_review(subchannel->channels, subchannel->device->address >> 8);
    return status;
}

/* Another unit has the channel, and this one needs it. */
static bool shut_out(const Subchannel *subchannel)
{
    const Subchannel *connected = channel_of(subchannel)->connected;
    DeviceKind kind = subchannel->device->class->kind;
    return connected && connected != subchannel && (kind == DEVICE_TAPE || kind == DEVICE_DISK);
}

bool device_can_interrupt(const Device *device)
{
    const Subchannel *subchannel = device->subchannel;
    if (subchannel->state == SUBCHANNEL_AVAILABLE)
        return subchannel->stacked && !shut_out(subchannel);
    return subchannel->state == SUBCHANNEL_PENDING || subchannel->pci;
}

void channels_take_interruption(Device *device)
{
    Subchannel *subchannel = device->subchannel;
    if (subchannel->state == SUBCHANNEL_PENDING) {
        take_ending(subchannel);
    } else if (subchannel->state == SUBCHANNEL_AVAILABLE) {
        store_status(subchannel, take_stacked(subchannel), 0, false);
    } else {
        store_whole_csw(subchannel, 0, CHANNEL_PCI);
        subchannel->pci = false;
        channels_review(subchannel->channels, device->address >> 8);
    }
}

/* Status of a channel program comes before status that a unit has stacked. */
static Subchannel *foremost(const Channel *channel)
{
    Subchannel *stacked = NULL;
    for (unsigned i = 0; i < channel->devices->len; i++) {
        const Device *device = channel->devices->pdata[i];
        if (!device_can_interrupt(device))
            continue;
        if (device->subchannel->state != SUBCHANNEL_AVAILABLE)
            return device->subchannel;
        stacked = stacked ? stacked : device->subchannel;
    }
    return stacked;
}

void channels_review(Channels *channels, unsigned number)
{
    const Channel *channel = &channels->channel[number];
    uint8_t bit = 0x80 >> number;
    channels->pending = channel->available || foremost(channel) ? channels->pending | bit : channels->pending & ~bit;
    cpu_set_pending_channels(channels->installation->cpu, channels->pending);
}

uint16_t channels_accept(Channels *channels, uint8_t enabled)
{
    /* The multiplexer channel comes last: its units can wait. */
    unsigned number = 1;
    while (number != 0 && !(channels->pending & enabled & (0x80 >> number)))
        number = (number + 1) % CHANNEL_COUNT;
    Channel *channel = &channels->channel[number];
    Subchannel *subchannel = foremost(channel);
    channel->refused &= !channel->available;
    channel->available = false;

    if (subchannel) {
        channels_take_interruption(subchannel->device);
        return subchannel->device->address;
    }
    store_csw(channels, number << 8, 0, false);
    channels_review(channels, number);
    return number << 8;
}

static int refuse_as_busy(Channels *channels, unsigned number)
{
    Channel *channel = &channels->channel[number];
    channel->refused |= channel->connected && block_multiplexing(channels, number);
    return BUSY;
}

/* What a unit answers to selection when it cannot take a command; 0 if it can. */
static uint8_t selection_status(Subchannel *subchannel)
{
    if (control_unit_busy(subchannel)) {
        subchannel->owed_control_unit_end = true;
        return STATUS_BUSY | STATUS_MODIFIER;
    }
    const Device *device = subchannel->device;
    bool busy = subchannel->busy || (device->class->under_test && device->class->under_test(device));
    return subchannel->stacked ? take_stacked(subchannel) : busy ? STATUS_BUSY : 0;
}

/* Gives the status of a channel program that never got going, or that a native attachment was still holding. */
static int end_at_start(Subchannel *subchannel, uint8_t more_status)
{
    store_status(subchannel, subchannel->unit_status | more_status, channel_status(subchannel), true);
    subchannel_release(subchannel);
    return CSW_STORED;
}

static int start_io(Subchannel *subchannel)
{
    Installation *installation = subchannel->channels->installation;
    if (subchannel->state == SUBCHANNEL_PENDING && installation->strict &&
        subchannel->device->address < FIRST_MULTIPLEXER_ADDRESS)
        return end_at_start(subchannel, STATUS_BUSY);
    if (subchannel->state != SUBCHANNEL_AVAILABLE)
        return refuse_as_busy(subchannel->channels, subchannel->device->address >> 8);

    uint8_t bytes[4];
    storage_read_assigned(&installation->storage, LOW_CAW, bytes, sizeof bytes);
    uint32_t caw = load_be32(bytes);
    subchannel_begin(subchannel, caw >> 28, caw & ADDRESS_MASK);
    if (caw & CAW_MUST_BE_ZERO)
        subchannel->channel_status = CHANNEL_PROGRAM_CHECK;
    if (subchannel->channel_status || !subchannel_fetch_ccw(subchannel, FETCH_FIRST))
        return end_at_start(subchannel, 0);
    uint8_t refusal = selection_status(subchannel);
    if (refusal)
        return end_at_start(subchannel, refusal | STATUS_BUSY);
    if (subchannel_issue(subchannel))
        return AVAILABLE;
    subchannel_end(subchannel);
    return end_at_start(subchannel, 0);
}

static int test_io(Subchannel *subchannel)
{
    if (subchannel->state == SUBCHANNEL_WORKING)
        return refuse_as_busy(subchannel->channels, subchannel->device->address >> 8);
    if (subchannel->state == SUBCHANNEL_PENDING)
        return take_ending(subchannel);
    uint8_t status = selection_status(subchannel);
    if (!status && subchannel->device->class->test)
        status = subchannel->device->class->test(subchannel->device);
    return status ? store_status(subchannel, status, 0, false) : AVAILABLE;
}

static int clear_io(Subchannel *subchannel)
{
    if (subchannel->state == SUBCHANNEL_AVAILABLE)
        return AVAILABLE;
    if (subchannel->state == SUBCHANNEL_WORKING) {
        subchannel_halt(subchannel);
        subchannel_end(subchannel);
    }
    return take_ending(subchannel);
}

static int halt_io(Subchannel *subchannel, bool device_only)
{
    Subchannel *burst = shut_out(subchannel) || subchannel->connected ? channel_of(subchannel)->connected : NULL;
    if (subchannel->state == SUBCHANNEL_PENDING || (burst && burst->state == SUBCHANNEL_PENDING))
        return AVAILABLE;
    if (burst && !device_only) {
        subchannel_halt(burst);
        return BUSY;
    }
    if (subchannel->state == SUBCHANNEL_WORKING)
        subchannel_halt(subchannel);
    else if (!burst && control_unit_busy(subchannel))
        return store_status(subchannel, selection_status(subchannel), 0, true);
    return burst && burst != subchannel ? BUSY : store_status(subchannel, 0, 0, true);
}

static int test_channel(Channels *channels, unsigned number)
{
    const Channel *channel = &channels->channel[number];
    if (channel->connected && channel->connected->state == SUBCHANNEL_WORKING)
        return refuse_as_busy(channels, number);
    /* Channel 0 keeps its interruptions in the units, and so does every channel for status that comes unasked. */
    const Subchannel *waiting = number == 0 ? NULL : foremost(channel);
    return waiting && waiting->state != SUBCHANNEL_AVAILABLE ? CSW_STORED : AVAILABLE;
}

/* Figure 26. */
static int store_channel_id(Channels *channels, uint16_t address)
{
    enum { SELECTOR = 0x0000, MULTIPLEXER = 0x1000, BLOCK_MULTIPLEXER = 0x2000 };
    enum { INTEGRATED = 0x00F, DISK_ATTACHMENT = 0x00E, TAPE_ADAPTER = 0x00D };
    unsigned number = address >> 8;
    unsigned type = number == 0 ? MULTIPLEXER : block_multiplexing(channels, number) ? BLOCK_MULTIPLEXER : SELECTOR;
    unsigned model = address < FIRST_MULTIPLEXER_ADDRESS ? INTEGRATED
                     : number == 1                       ? DISK_ATTACHMENT
                     : number == 2                       ? TAPE_ADAPTER
                                                         : 0;
    uint8_t identity[4];
    store_be32(identity, (type | model) << 16);
    storage_write_assigned(&channels->installation->storage, LOW_CHANNEL_ID, identity, sizeof identity);
    return AVAILABLE;
}

static int execute(Channels *channels, IoInstruction instruction, uint16_t address)
{
    unsigned number = address >> 8;
    if (number >= CHANNEL_COUNT || channels->channel[number].devices->len == 0)
        return NOT_OPERATIONAL;
    if (instruction == IO_TEST_CHANNEL)
        return test_channel(channels, number);
    if (instruction == IO_STORE_CHANNEL_ID)
        return store_channel_id(channels, address);
    Device *device = channels->by_address[address];
    if (!device || (device->class->operational && !device->class->operational(device)))
        return NOT_OPERATIONAL;

    Subchannel *subchannel = device->subchannel;
    if (instruction == IO_HALT || instruction == IO_HALT_DEVICE)
        return halt_io(subchannel, instruction == IO_HALT_DEVICE);
    if (shut_out(subchannel))
        return refuse_as_busy(channels, number);
    if (instruction == IO_START)
        return start_io(subchannel);
    /* The Model 115 has no CLEAR I/O, and others take it for TEST I/O unless block multiplexing is on. */
    bool clears = instruction == IO_CLEAR && !channels->installation->strict && block_multiplexing(channels, 1);
    return clears ? clear_io(subchannel) : test_io(subchannel);
}

/* Whether the latest entries of the trace say what those before them did. */
static bool repeats(const Channels *channels, unsigned count)
{
    for (unsigned age = 0; age < count; age++) {
        const ChannelTrace *now = channels_recent(channels, age), *before = channels_recent(channels, age + count);
        if (!before || now->kind != before->kind || now->instruction != before->instruction ||
            now->device != before->device || now->word != before->word)
            return false;
    }
    return true;
}

int channels_perform(Channels *channels, IoInstruction instruction, uint16_t address)
{
    uint64_t traced = channels->traced;
    int condition = execute(channels, instruction, address);
    channels_trace(
        channels,
        (ChannelTrace){.kind = TRACE_INSTRUCTION, .device = address, .word = condition, .instruction = instruction});
    /* A polling loop would fill the trace with its one answer. */
    unsigned count = (unsigned)(channels->traced - traced);
    if (count <= TRACE_SLACK && repeats(channels, count))
        channels->traced -= count;
    return condition;
}
