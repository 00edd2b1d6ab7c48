/* The set of channels: its units, reset, program load and state. */
#include "channel/channel_private.h"

#include "base/state.h"

enum { LOAD_COMMAND = 0x02, LOAD_COUNT = 24, LOAD_NEXT_CCW = 8 };

Channels *channels_new(Installation *installation)
{
    Channels *channels = g_new0(Channels, 1);
    channels->installation = installation;
    channels->devices = g_ptr_array_new();
    for (int number = 0; number < CHANNEL_COUNT; number++)
        channels->channel[number].devices = g_ptr_array_new();
    cpu_connect(installation->cpu, (CpuChannels){channels, channels_perform, channels_accept});
    return channels;
}

void channels_free(Channels *channels)
{
    while (channels->devices->len)
        channels_detach(channels, channels->devices->pdata[channels->devices->len - 1]);
    for (int number = 0; number < CHANNEL_COUNT; number++)
        g_ptr_array_unref(channels->channel[number].devices);
    g_ptr_array_unref(channels->devices);
    g_free(channels->load_failure);
    g_free(channels);
}

static void insert_in_order(GPtrArray *devices, Device *device)
{
    unsigned place = devices->len;
    while (place && ((Device *)devices->pdata[place - 1])->address > device->address)
        place--;
    g_ptr_array_insert(devices, (int)place, device);
}

Device *channels_attach(Channels *channels, const DeviceClass *class, uint16_t address, Settings *settings)
{
    Device *device = g_malloc0(class->size);
    Subchannel *subchannel = g_new0(Subchannel, 1);
    *device = (Device){class, channels->installation, address, subchannel};
    subchannel->device = device;
    subchannel->channels = channels;
    event_init(&subchannel->reaction, &channels->installation->scheduler, subchannel_react, subchannel);
    channels->by_address[address] = device;
    insert_in_order(channels->devices, device);
    insert_in_order(channel_of(subchannel)->devices, device);
    class->init(device, settings);
    return device;
}

void channels_detach(Channels *channels, Device *device)
{
    Subchannel *subchannel = device->subchannel;
    device_hold_control_unit(device, false);
    if (device->class->clear)
        device->class->clear(device);
    channels->by_address[device->address] = NULL;
    g_ptr_array_remove(channels->devices, device);
    g_ptr_array_remove(channel_of(subchannel)->devices, device);
    subchannel_release(subchannel);
    g_free(subchannel);
    g_free(device);
}

void channels_set_error_logger(Channels *channels, ChannelErrorLogger logger, void *owner)
{
    channels->logger = logger;
    channels->logger_owner = owner;
}

Device *device_at(const Installation *installation, uint16_t address)
{
    return address < DEVICE_ADDRESSES ? installation->channels->by_address[address] : NULL;
}

GPtrArray *device_list(const Installation *installation)
{
    return installation->channels->devices;
}

void channels_reset(Channels *channels, ResetKind kind)
{
    cpu_reset(channels->installation->cpu, kind);
    g_clear_pointer(&channels->load_failure, g_free);
    for (int number = 0; number < CHANNEL_COUNT; number++)
        channels->channel[number].refused = channels->channel[number].available = false;
    for (unsigned i = 0; i < channels->devices->len; i++)
        ((Device *)channels->devices->pdata[i])->subchannel->owed_control_unit_end = false;
    for (unsigned i = 0; i < channels->devices->len; i++) {
        Device *device = channels->devices->pdata[i];
        device->subchannel->holds_control_unit = false;
        device->class->reset(device);
        device->subchannel->busy = false;
        device->subchannel->stacked = 0;
        subchannel_release(device->subchannel);
    }
}

void channels_load_microprogram(Channels *channels)
{
    for (unsigned i = 0; i < channels->devices->len; i++) {
        Device *device = channels->devices->pdata[i];
        if (device->class->microprogram_loaded)
            device->class->microprogram_loaded(device);
    }
}

void channels_load(Channels *channels, uint16_t address, bool clear)
{
    Cpu *cpu = channels->installation->cpu;
    channels_reset(channels, clear ? RESET_CLEAR : RESET_INITIAL);
    cpu_begin_load(cpu);
    Device *device = device_at(channels->installation, address);
    if (!device) {
        channels->load_failure = g_strdup_printf("there is no unit at %03X", address);
        cpu_end_load(cpu, address, false);
        return;
    }
    Subchannel *subchannel = device->subchannel;
    subchannel_begin(subchannel, 0, LOAD_NEXT_CCW);
    subchannel->command = LOAD_COMMAND;
    subchannel->flags = CCW_CHAIN_COMMAND | CCW_SUPPRESS_LENGTH;
    subchannel->count = LOAD_COUNT;
    subchannel->data_address = LOW_IPL_PSW;
    subchannel->idaw_needed = subchannel->data_chained = subchannel->indirect = false;
    if (!subchannel_issue(subchannel))
        subchannel_end(subchannel);
}

static char *explain_load_failure(const Subchannel *subchannel)
{
    const Device *device = subchannel->device;
    DeviceView view = {.progress = -1};
    device->class->view(device, &view);
    if (subchannel->channel_status & CHANNEL_PROGRAM_CHECK)
        return g_strdup_printf("what %03X read is not a program that can be loaded: the CCW at %06X is invalid",
                               device->address, (subchannel->ccw_address - 8) & ADDRESS_MASK);
    if (subchannel->unit_status & STATUS_UNIT_EXCEPTION)
        return g_strdup_printf("%03X came to the end of its file before the program was in", device->address);
    if (subchannel->unit_status & STATUS_UNIT_CHECK)
        return g_strdup_printf("%03X %s (%s)", device->address,
                               view.ready ? "could not read a program" : "is not ready", view.detail);
    return g_strdup_printf("%03X ended with unit status %02X and channel status %02X", device->address,
                           subchannel->unit_status, subchannel->channel_status);
}

void channels_finish_load(Subchannel *subchannel)
{
    Channels *channels = subchannel->channels;
    bool succeeded = !(subchannel->unit_status & ~(STATUS_DONE | STATUS_MODIFIER)) && !subchannel->channel_status;
    g_free(channels->load_failure);
    channels->load_failure = succeeded ? NULL : explain_load_failure(subchannel);
    subchannel_release(subchannel);
    cpu_end_load(channels->installation->cpu, subchannel->device->address, succeeded);
}

const char *channels_load_failure(const Channels *channels)
{
    return channels->load_failure ? channels->load_failure : "the program's first PSW is not valid";
}

static bool is_working(const Device *device)
{
    DeviceKind kind = device->class->kind;
    bool mechanical = kind == DEVICE_CARD || kind == DEVICE_PRINTER || kind == DEVICE_TAPE || kind == DEVICE_DISK;
    return event_pending(&device->subchannel->reaction) ||
           (mechanical && (device_busy(device) || (device->class->moving && device->class->moving(device))));
}

bool channels_working(const Channels *channels)
{
    unsigned count = channels->devices->len;
    if (channels->last_working < count && is_working(channels->devices->pdata[channels->last_working]))
        return true;
    for (unsigned i = 0; i < count; i++) {
        if (is_working(channels->devices->pdata[i])) {
            ((Channels *)channels)->last_working = i;
            return true;
        }
    }
    return false;
}

const ChannelTrace *channels_recent(const Channels *channels, unsigned age)
{
    return age < MIN(channels->traced, TRACE_DEPTH - TRACE_SLACK)
               ? &channels->trace[(channels->traced - 1 - age) % TRACE_DEPTH]
               : NULL;
}

static const char *const state_names[] = {"available", "working", "pending", NULL};
static const char *const mode_names[] = {"multiplex", "selector", "block", NULL};

static const Field subchannel_fields[] = {
    FIELD_ENUM(Subchannel, state, state_names),
    FIELD_ENUM(Subchannel, mode, mode_names),
    FIELD_BOOL(Subchannel, connected),
    FIELD_NUMBER(Subchannel, key, 0, 15),
    FIELD_HEX(Subchannel, ccw_address),
    FIELD_HEX(Subchannel, command),
    FIELD_HEX(Subchannel, flags),
    FIELD_HEX(Subchannel, count),
    FIELD_HEX(Subchannel, data_address),
    FIELD_HEX(Subchannel, idaw_address),
    FIELD_BOOL(Subchannel, idaw_needed),
    FIELD_BOOL(Subchannel, first_idaw),
    FIELD_BOOL(Subchannel, chained),
    FIELD_BOOL(Subchannel, data_chained),
    FIELD_BOOL(Subchannel, indirect),
    FIELD_BOOL(Subchannel, transferring),
    FIELD_BOOL(Subchannel, exceeded),
    FIELD_BOOL(Subchannel, length_excused),
    FIELD_BOOL(Subchannel, halted),
    FIELD_BOOL(Subchannel, pci),
    FIELD_HEX(Subchannel, unit_status),
    FIELD_HEX(Subchannel, channel_status),
    FIELD_EVENT(Subchannel, reaction),
    FIELD_BOOL(Subchannel, busy),
    FIELD_HEX(Subchannel, stacked),
    FIELD_BOOL(Subchannel, holds_control_unit),
    FIELD_BOOL(Subchannel, owed_control_unit_end),
    FIELD_END,
};

static GVariant *save_units(const void *owner)
{
    const Channels *channels = owner;
    GVariantBuilder units = G_VARIANT_BUILDER_INIT(STATE_GROUP);
    for (unsigned i = 0; i < channels->devices->len; i++) {
        const Device *device = channels->devices->pdata[i];
        GVariantBuilder unit = G_VARIANT_BUILDER_INIT(STATE_GROUP);
        state_add(&unit, "subchannel", fields_save(subchannel_fields, device->subchannel));
        state_add(&unit, device->class->type, fields_save(device->class->fields, device));
        char address[8];
        g_snprintf(address, sizeof address, "%03X", device->address);
        state_add(&units, address, g_variant_builder_end(&unit));
    }
    return g_variant_builder_end(&units);
}

static bool load_unit(Device *device, GVariant *state, GError **error)
{
    g_autoptr(GVariant) subchannel = state_member(state, "subchannel", STATE_GROUP, error);
    g_autoptr(GVariant) unit = subchannel ? state_member(state, device->class->type, STATE_GROUP, error) : NULL;
    if (!unit || !fields_load(subchannel_fields, device->subchannel, subchannel, error) ||
        !fields_load(device->class->fields, device, unit, error))
        return false;
    Channel *channel = channel_of(device->subchannel);
    if (device->subchannel->connected && channel->connected)
        return fail(error, "is connected to a channel that another unit has");
    if (device->subchannel->connected)
        channel->connected = device->subchannel;
    return !device->class->restored || device->class->restored(device, error);
}

static bool load_units(void *owner, GVariant *units, GError **error)
{
    Channels *channels = owner;
    for (int number = 0; number < CHANNEL_COUNT; number++)
        channels->channel[number].connected = NULL;
    for (unsigned i = 0; i < channels->devices->len; i++) {
        Device *device = channels->devices->pdata[i];
        char address[8];
        g_snprintf(address, sizeof address, "%03X", device->address);
        g_autoptr(GVariant) unit = state_member(units, address, STATE_GROUP, error);
        if (!unit)
            return false;
        if (!load_unit(device, unit, error))
            return fail_within(error, "%s: ", address);
    }
    channels->traced = 0;
    for (int number = 0; number < CHANNEL_COUNT; number++)
        channels_review(channels, number);
    return true;
}

static const Field channel_fields[] = {FIELD_BOOL(Channel, refused), FIELD_BOOL(Channel, available), FIELD_END};

const Field channels_fields[] = {
    FIELD_STRUCTS(Channels, channel, channel_fields),
    FIELD_STRING(Channels, load_failure),
    FIELD_CUSTOM("units", save_units, load_units),
    FIELD_END,
};
