/* A 3277, 3284 or 3286 on a 3272 control unit. */
#include "devices/display/displays.h"
#include "stations/unit3270.h"

enum {
    COMMAND_WRITE = 0x01,
    COMMAND_READ_BUFFER = 0x02,
    COMMAND_ERASE_WRITE = 0x05,
    COMMAND_READ_MODIFIED = 0x06,
    COMMAND_SELECT = 0x0B,
    COMMAND_ERASE_UNPROTECTED = 0x0F,
    SENSE_OPERATION_CHECK = 0x01,
};

/* The channel runs at 650,000 bytes a second. The cable to the device carries the whole buffer, and is much slower. */
#define CHANNEL_BYTE_TIME MICROSECONDS(1.54)
#define CABLE_CELL_TIME MICROSECONDS(12.5)

typedef struct {
    Device device;
    Unit3270 unit;
    uint8_t sense;
    bool addressed;      /* a read or write in this chain has left a buffer address */
    bool selected;       /* the control unit has the device's buffer for this chain */
    bool became_ready;   /* device end for that is owed */
    uint8_t next_status; /* what the event presents */
    uint8_t last_status; /* what follows, when the buffer is back in the device and printed */
    Event step;
} Local3270;

/* The commands of the later 3274, as what they amount to on a display of one size. */
static uint8_t command_for_3272(const Device *device, uint8_t command)
{
    static const uint8_t later_selects[] = {0x1B, 0x2B, 0x3B, 0x4B}, erase_write_alternate = 0x0D;
    if (device->installation->strict)
        return command;
    if (memchr(later_selects, command, sizeof later_selects))
        return COMMAND_SELECT;
    return command == erase_write_alternate ? COMMAND_ERASE_WRITE : command;
}

static MachineTime cable_time(const Local3270 *local)
{
    return buffer_size(&local->unit.buffer) * CABLE_CELL_TIME;
}

/* Status that no command asked for waits until the chain has ended. */
static void present_unsolicited(Device *device)
{
    Local3270 *local = (Local3270 *)device;
    uint8_t status = (local->became_ready ? STATUS_DEVICE_END : 0) | (local->unit.attention ? STATUS_ATTENTION : 0);
    if (!status || device_busy(device))
        return;
    local->became_ready = local->unit.attention = false;
    device_present(device, status);
}

static void step(void *owner)
{
    Local3270 *local = owner;
    uint8_t status = local->next_status;
    if (status & STATUS_DEVICE_END && printout_busy(&local->unit.printout))
        return;
    local->next_status = local->last_status;
    local->last_status = 0;
    if (local->next_status)
        event_schedule(&local->step, cable_time(local));
    if (status)
        device_present(&local->device, status);
    present_unsolicited(&local->device);
}

static void finish(Local3270 *local, MachineTime delay, uint8_t first, uint8_t last)
{
    local->next_status = first;
    local->last_status = last;
    event_schedule(&local->step, delay);
}

/* The time to fetch the device's buffer, unless this chain has done so. */
static MachineTime fetch_buffer(Local3270 *local)
{
    MachineTime time = local->selected ? 0 : cable_time(local);
    local->selected = true;
    return time;
}

static uint8_t write_buffer(Local3270 *local, bool erase)
{
    g_autofree uint8_t *data = g_malloc(STREAM_MOST);
    size_t length = device_get_up_to(&local->device, data, STREAM_MOST);
    local->selected |= erase;
    if (!unit3270_write(&local->unit, data, length, erase, local->addressed))
        local->sense = SENSE_OPERATION_CHECK;
    local->addressed = true;
    finish(local, fetch_buffer(local) + (MachineTime)length * CHANNEL_BYTE_TIME, STATUS_CHANNEL_END,
           STATUS_DEVICE_END | (local->sense ? STATUS_UNIT_CHECK : 0));
    return 0;
}

static uint8_t read_buffer(Local3270 *local, bool modified)
{
    g_autoptr(GByteArray) stream = g_byte_array_new();
    unit3270_read(&local->unit, modified, local->addressed, stream);
    local->addressed = true;
    local->unit.attention = false;
    size_t length = device_put(&local->device, stream->data, stream->len);
    finish(local, fetch_buffer(local) + (MachineTime)length * CHANNEL_BYTE_TIME, STATUS_DONE, 0);
    return 0;
}

static uint8_t reject(Local3270 *local, uint8_t sense)
{
    local->sense = sense;
    return STATUS_UNIT_CHECK;
}

static uint8_t start(Device *device, uint8_t command)
{
    Local3270 *local = (Local3270 *)device;
    command = command_for_3272(device, command);
    local->selected &= device_chained(device);
    local->addressed &= device_chained(device) && command != COMMAND_SENSE && command != COMMAND_NO_OPERATION &&
                        command != COMMAND_SELECT && command != COMMAND_ERASE_UNPROTECTED;
    if (command == COMMAND_SENSE)
        return device_sense(device, &(uint8_t){local->sense | (local->unit.powered ? 0 : SENSE_INTERVENTION_REQUIRED)},
                            1);
    local->sense = 0;
    if (!local->unit.powered)
        return reject(local, SENSE_INTERVENTION_REQUIRED);
    switch (command) {
    case COMMAND_WRITE:
    case COMMAND_ERASE_WRITE:
        return write_buffer(local, command == COMMAND_ERASE_WRITE);
    case COMMAND_READ_BUFFER:
    case COMMAND_READ_MODIFIED:
        return read_buffer(local, command == COMMAND_READ_MODIFIED);
    case COMMAND_SELECT:
        finish(local, fetch_buffer(local), STATUS_DEVICE_END, 0);
        return STATUS_CHANNEL_END;
    case COMMAND_ERASE_UNPROTECTED:
        unit3270_erase_unprotected(&local->unit);
        finish(local, cable_time(local), STATUS_DEVICE_END, 0);
        return STATUS_CHANNEL_END;
    case COMMAND_NO_OPERATION:
        return STATUS_DONE;
    default:
        return reject(local, SENSE_COMMAND_REJECT);
    }
}

static void unit_signal(void *owner, Unit3270 *unit, UnitSignal signal)
{
    Local3270 *local = owner;
    if (signal == UNIT_PRINTED) {
        if (!event_pending(&local->step))
            step(local);
        return;
    }
    if (signal == UNIT_READY) {
        local->became_ready = true;
        local->sense &= ~SENSE_INTERVENTION_REQUIRED;
    }
    present_unsolicited(&local->device);
}

static void reset(Device *device)
{
    Local3270 *local = (Local3270 *)device;
    event_cancel(&local->step);
    local->sense = local->next_status = local->last_status = 0;
    local->became_ready = false;
    /* No program is going to answer a key that was pressed before the reset. */
    unit3270_restore_keyboard(&local->unit);
}

static void init(Device *device, Settings *settings)
{
    Local3270 *local = (Local3270 *)device;
    g_autofree char *name = g_strdup_printf("%03X", device->address);
    unit3270_init(&local->unit, device->installation, name, device->class->type, settings, unit_signal, local);
    event_init(&local->step, &device->installation->scheduler, step, local);
}

static void clear(Device *device)
{
    Local3270 *local = (Local3270 *)device;
    event_cancel(&local->step);
    unit3270_clear(&local->unit);
}

static Terminal *terminal(Device *device, unsigned index)
{
    return index ? NULL : unit3270_terminal(&((Local3270 *)device)->unit);
}

static Port *port(Device *device, unsigned index)
{
    return index ? NULL : unit3270_port(&((Local3270 *)device)->unit);
}

static void view(const Device *device, DeviceView *card)
{
    const Unit3270 *unit = &((const Local3270 *)device)->unit;
    card->ready = unit->powered;
    display_describe(unit->is_printer ? &unit->printout.terminal : &unit->display, &unit->client.port, card);
}

static bool restored(Device *device, GError **error)
{
    return buffer_check(&((Local3270 *)device)->unit.buffer, error);
}

static const Field local_fields[] = {
    FIELD_STRUCT(Local3270, unit, unit3270_fields),
    FIELD_HEX(Local3270, sense),
    FIELD_BOOL(Local3270, addressed),
    FIELD_BOOL(Local3270, selected),
    FIELD_BOOL(Local3270, became_ready),
    FIELD_HEX(Local3270, next_status),
    FIELD_HEX(Local3270, last_status),
    FIELD_EVENT(Local3270, step),
    FIELD_END,
};

#define LOCAL_CLASS(type_name, its_title)                                                                         \
    {                                                                                                             \
        .type = (type_name), .title = (its_title), .kind = DEVICE_DISPLAY, .size = sizeof(Local3270),             \
        .fields = local_fields, .init = init, .clear = clear, .start = start, .reset = reset, .view = view,       \
        .chain_ended = present_unsolicited, .restored = restored, .export = display_export, .terminal = terminal, \
        .port = port,                                                                                             \
    }

const DeviceClass display_3277_class = LOCAL_CLASS("3277", "3277 display");
const DeviceClass printer_3284_class = LOCAL_CLASS("3284", "3284 printer");
const DeviceClass printer_3286_class = LOCAL_CLASS("3286", "3286 printer");
