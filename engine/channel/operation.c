/* The life of a channel program: issuing commands, taking status, chaining and ending. */
#include "channel/channel_private.h"

#include "base/bytes.h"

#define REACTION_TIME MICROSECONDS(5)
#define RECONNECTION_TIME MICROSECONDS(100)
#define CONTROL_BLOCK_MULTIPLEXING 0x80000000

enum {
    STATUS_UNUSUAL = STATUS_ATTENTION | STATUS_BUSY | STATUS_UNIT_CHECK | STATUS_UNIT_EXCEPTION,
    /* Figure 27: found by the channel, caused by the control unit; sequence code, unit status, command address and
     * both addresses valid; stopped normally; data transfer unpredictable. */
    INTERFACE_CHECK_LOGOUT = 0x04081F45,
};

static unsigned number_of(const Subchannel *subchannel)
{
    return subchannel->device->address >> 8;
}

bool block_multiplexing(const Channels *channels, unsigned number)
{
    const Installation *installation = channels->installation;
    return (installation->strict ? number == 1 : number != 0) &&
           (cpu_register(installation->cpu, REGISTER_CONTROL, 0) & CONTROL_BLOCK_MULTIPLEXING);
}

static bool shares_control_unit(const Device *device)
{
    return device->class->kind == DEVICE_TAPE || device->class->kind == DEVICE_DISK;
}

/* Other units never hold a channel: systems generated for other models put consoles and lines on any of them. */
static ChannelMode mode_for(const Subchannel *subchannel)
{
    if (number_of(subchannel) == 0 || !shares_control_unit(subchannel->device))
        return MODE_MULTIPLEX;
    bool disk = subchannel->device->class->kind == DEVICE_DISK;
    return disk && block_multiplexing(subchannel->channels, number_of(subchannel)) ? MODE_BLOCK : MODE_SELECTOR;
}

static bool same_control_unit(const Device *a, const Device *b)
{
    return a == b || (shares_control_unit(a) && a->class->kind == b->class->kind && a->address >> 4 == b->address >> 4);
}

static bool control_unit_held(const Subchannel *subchannel, const Subchannel *except)
{
    GPtrArray *devices = channel_of(subchannel)->devices;
    for (unsigned i = 0; i < devices->len; i++) {
        const Device *other = devices->pdata[i];
        if (other->subchannel->holds_control_unit && other->subchannel != except &&
            same_control_unit(other, subchannel->device))
            return true;
    }
    return false;
}

bool control_unit_busy(const Subchannel *subchannel)
{
    /* A disk holds its control unit only to keep it for its own sense command. */
    return control_unit_held(subchannel, subchannel->device->class->kind == DEVICE_DISK ? subchannel : NULL);
}

void device_hold_control_unit(Device *device, bool held)
{
    bool released = device->subchannel->holds_control_unit && !held;
    device->subchannel->holds_control_unit = held;
    if (!released || control_unit_busy(device->subchannel))
        return;
    GPtrArray *devices = channel_of(device->subchannel)->devices;
    for (unsigned i = 0; i < devices->len; i++) {
        Subchannel *other = ((Device *)devices->pdata[i])->subchannel;
        if (other->owed_control_unit_end && same_control_unit(other->device, device)) {
            other->owed_control_unit_end = false;
            other->stacked |= STATUS_CONTROL_UNIT_END;
        }
    }
    channels_review(device->subchannel->channels, device->address >> 8);
}

static void connect(Subchannel *subchannel)
{
    if (subchannel->mode == MODE_MULTIPLEX || subchannel->connected)
        return;
    subchannel->connected = true;
    channel_of(subchannel)->connected = subchannel;
    channel_of(subchannel)->available = false;
    channels_review(subchannel->channels, number_of(subchannel));
}

static void disconnect(Subchannel *subchannel)
{
    Channel *channel = channel_of(subchannel);
    if (subchannel->connected) {
        subchannel->connected = false;
        channel->connected = NULL;
        channel->available = channel->refused;
    }
    channels_review(subchannel->channels, number_of(subchannel));
}

void subchannel_begin(Subchannel *subchannel, uint8_t key, uint32_t ccw_address)
{
    subchannel->state = SUBCHANNEL_WORKING;
    subchannel->mode = mode_for(subchannel);
    subchannel->key = key;
    subchannel->ccw_address = ccw_address;
    subchannel->chained = subchannel->halted = subchannel->pci = false;
    subchannel->unit_status = subchannel->channel_status = 0;
}

void subchannel_release(Subchannel *subchannel)
{
    subchannel->state = SUBCHANNEL_AVAILABLE;
    subchannel->unit_status = subchannel->channel_status = 0;
    subchannel->pci = subchannel->transferring = false;
    event_cancel(&subchannel->reaction);
    disconnect(subchannel);
}

bool device_will_chain(const Device *device)
{
    const Subchannel *subchannel = device->subchannel;
    return (subchannel->flags & (CCW_CHAIN_COMMAND | CCW_CHAIN_DATA)) == CCW_CHAIN_COMMAND && !subchannel->halted;
}

static bool chains_on(const Subchannel *subchannel)
{
    return device_will_chain(subchannel->device) && !(subchannel->unit_status & STATUS_UNUSUAL) &&
           !subchannel->channel_status;
}

static void log_error(Subchannel *subchannel, uint8_t unit_status, uint8_t channel_status)
{
    Channels *channels = subchannel->channels;
    if (channels->logger && ((unit_status & STATUS_UNIT_CHECK) || (channel_status & ~CHANNEL_INCORRECT_LENGTH)))
        channels->logger(channels->logger_owner, subchannel->device, subchannel->command, unit_status, channel_status);
}

void subchannel_end(Subchannel *subchannel)
{
    Device *device = subchannel->device;
    subchannel->state = SUBCHANNEL_PENDING;
    subchannel->transferring = false;
    event_cancel(&subchannel->reaction);
    if (device->class->chain_ended)
        device->class->chain_ended(device);
    log_error(subchannel, subchannel->unit_status, subchannel->channel_status);
    if (cpu_state(device->installation->cpu) == CPU_LOADING)
        channels_finish_load(subchannel);
    else if (subchannel->mode == MODE_BLOCK)
        disconnect(subchannel);
    else
        channels_review(subchannel->channels, number_of(subchannel));
}

bool subchannel_issue(Subchannel *subchannel)
{
    Device *device = subchannel->device;
    connect(subchannel);
    subchannel->unit_status = 0;
    subchannel->exceeded = subchannel->length_excused = false;
    subchannel->transferring = subchannel->busy = true;
    uint8_t status = device->class->start(device, subchannel->command);
    if (!status)
        return true;

    subchannel->transferring = false;
    subchannel->unit_status |= status;
    subchannel->busy = (subchannel->unit_status & STATUS_DONE) == STATUS_CHANNEL_END;
    if (!(status & STATUS_CHANNEL_END) || !chains_on(subchannel))
        return false;
    event_schedule(&subchannel->reaction, REACTION_TIME);
    return true;
}

static void judge_length(Subchannel *subchannel)
{
    bool suppressed = (subchannel->flags & (CCW_SUPPRESS_LENGTH | CCW_CHAIN_DATA)) == CCW_SUPPRESS_LENGTH;
    /* "Model-Dependent Information": a halt before the end of the data always shows, on a native attachment. */
    if (subchannel->halted && subchannel->channels->installation->strict)
        suppressed = false;
    if ((subchannel->count || subchannel->exceeded) && !suppressed && !subchannel->length_excused &&
        !subchannel->channel_status)
        subchannel->channel_status = CHANNEL_INCORRECT_LENGTH;
}

void device_present(Device *device, uint8_t status)
{
    Subchannel *subchannel = device->subchannel;
    bool of_operation = subchannel->state == SUBCHANNEL_WORKING && subchannel->busy && status != STATUS_ATTENTION;
    if (status & STATUS_DEVICE_END)
        subchannel->busy = false;
    if (!of_operation) {
        subchannel->stacked |= status;
        log_error(subchannel, status, 0);
        channels_review(subchannel->channels, number_of(subchannel));
        return;
    }
    if (subchannel->transferring && (status & STATUS_DONE)) {
        subchannel->transferring = false;
        judge_length(subchannel);
    }
    subchannel->unit_status |= status;
    if (!subchannel->transferring)
        event_schedule(&subchannel->reaction, REACTION_TIME);
}

/* Outside `strict` a load lasts until device end, so that the loaded program meets no interruption left over from it.
 */
static bool load_awaits_device_end(const Subchannel *subchannel)
{
    const Installation *installation = subchannel->channels->installation;
    return subchannel->busy && !installation->strict && cpu_state(installation->cpu) == CPU_LOADING;
}

static void chain_command(Subchannel *subchannel)
{
    if (subchannel->unit_status & STATUS_MODIFIER)
        subchannel->ccw_address = (subchannel->ccw_address + 8) & ADDRESS_MASK;
    subchannel->unit_status = 0;
    subchannel->chained = true;
    if (!subchannel_fetch_ccw(subchannel, FETCH_COMMAND) || !subchannel_issue(subchannel))
        subchannel_end(subchannel);
}

void subchannel_react(void *owner)
{
    Subchannel *subchannel = owner;
    if (subchannel->state != SUBCHANNEL_WORKING)
        return;
    if (!chains_on(subchannel)) {
        if (!load_awaits_device_end(subchannel))
            subchannel_end(subchannel);
    } else if (subchannel->busy) {
        /* While it chains, the channel keeps channel end to itself. */
        subchannel->unit_status &= ~STATUS_CHANNEL_END;
        if (subchannel->mode == MODE_BLOCK)
            disconnect(subchannel);
    } else if (subchannel->mode != MODE_MULTIPLEX && !subchannel->connected &&
               (channel_of(subchannel)->connected || control_unit_held(subchannel, subchannel))) {
        event_schedule(&subchannel->reaction, RECONNECTION_TIME);
    } else {
        chain_command(subchannel);
    }
    if (subchannel->device->class->kind == DEVICE_DISK)
        device_note_routine(subchannel->device);
}

void device_note_routine(Device *device)
{
    device->installation->scheduler.routine = device->subchannel->state == SUBCHANNEL_WORKING;
}

/* The interval timer is the only thing in storage that changes meanwhile. */
static bool is_steady(const Subchannel *subchannel, uint32_t address, size_t length)
{
    const Storage *storage = &subchannel->channels->installation->storage;
    return (address & BLOCK_MASK) + length <= BLOCK_SIZE && storage_holds(storage, address, length) &&
           storage_permits(storage, address, subchannel->key, false) &&
           address - storage->prefix >= LOW_INTERVAL_TIMER + 4;
}

const uint8_t *device_looping_argument(const Device *device, size_t length)
{
    const Subchannel *subchannel = device->subchannel;
    const Installation *installation = device->installation;
    uint32_t own = subchannel->ccw_address - 8;
    if (!installation->scheduler.leeway || (subchannel->flags & ~CCW_SUPPRESS_LENGTH) != CCW_CHAIN_COMMAND ||
        subchannel->count != length || !is_steady(subchannel, own, 16) ||
        !is_steady(subchannel, subchannel->data_address, length) || cpu_observes_channels(installation->cpu))
        return NULL;
    uint32_t next = load_be32(installation->storage.bytes + subchannel->ccw_address);
    bool loops = next == ((uint32_t)COMMAND_TRANSFER_IN_CHANNEL << 24 | own);
    return loops ? installation->storage.bytes + subchannel->data_address : NULL;
}

bool device_skip_turn(Device *device, MachineTime end)
{
    Installation *installation = device->installation;
    Scheduler *scheduler = &installation->scheduler;
    MachineTime again = end + REACTION_TIME;
    if (again >= MIN(scheduler->leeway, scheduler_next(scheduler)) || !cpu_wait_until(installation->cpu, again))
        return false;
    scheduler->serial += 2; /* for the unit's event, and the channel's */
    storage_record(&installation->storage, device->subchannel->data_address, 1, KEY_REFERENCED);
    return subchannel_fetch_ccw(device->subchannel, FETCH_COMMAND);
}

void subchannel_halt(Subchannel *subchannel)
{
    subchannel->halted = true;
    if (!subchannel->transferring) {
        subchannel->unit_status |= STATUS_CHANNEL_END;
        event_schedule(&subchannel->reaction, REACTION_TIME);
    } else if (subchannel->device->class->halt) {
        subchannel->device->class->halt(subchannel->device);
    }
}

void device_program_check(Device *device)
{
    device->subchannel->channel_status |= CHANNEL_PROGRAM_CHECK;
}

void device_interface_check(Device *device)
{
    if (device->subchannel->state != SUBCHANNEL_WORKING)
        return;
    uint8_t logout[4];
    store_be32(logout, INTERFACE_CHECK_LOGOUT);
    storage_write_assigned(&device->installation->storage, LOW_CHANNEL_LOGOUT, logout, sizeof logout);
    device->subchannel->channel_status |= CHANNEL_INTERFACE_CHECK;
}

bool device_chained(const Device *device)
{
    return device->subchannel->chained;
}

bool device_busy(const Device *device)
{
    return device->subchannel->busy || device->subchannel->state == SUBCHANNEL_WORKING;
}

bool device_status_pending(const Device *device)
{
    return device->subchannel->stacked || device->subchannel->state == SUBCHANNEL_PENDING;
}
