/* A 2260 or a 1053 on a 2848 with the channel adapter. */
#include "devices/display/displays.h"
#include "stations/display2260.h"

enum {
    COMMAND_WRITE = 0x01,
    COMMAND_READ_INPUT = 0x02,
    COMMAND_WRITE_LINE = 0x05,
    COMMAND_READ_BUFFER = 0x06,
    COMMAND_ERASE = 0x07,
    COMMAND_SHORT_READ_INPUT = 0x0A,
    CONTROL_UNIT_BITS = 0x7E0, /* what the addresses on one 2848 have in common */
};

/* The buffer is a delay line: 2,560 characters a second, after a wait for the place to come round. */
#define CHARACTER_TIME MICROSECONDS(390)
#define REVOLUTION MILLISECONDS(16.7)

typedef struct {
    Device device;
    Display2260 display;
    uint8_t sense;
    bool attention;
    Event done;
} Local2260;

typedef struct {
    Device device;
    Printout printout;
    uint8_t sense;
    bool write_waits, owes_device_end;
} Local1053;

/* The commands that both units treat alike, and any that neither has. */
static uint8_t start_common(Device *device, uint8_t command, uint8_t *sense)
{
    if (command == COMMAND_SENSE)
        return device_sense(device, sense, 1);
    *sense = command == COMMAND_NO_OPERATION ? 0 : SENSE_COMMAND_REJECT;
    return *sense ? STATUS_UNIT_CHECK : STATUS_DONE;
}

/* 2260 */

static void finish(Local2260 *local, size_t characters)
{
    event_schedule(&local->done, REVOLUTION + (MachineTime)characters * CHARACTER_TIME);
}

static void end_operation(void *owner)
{
    Local2260 *local = owner;
    device_present(&local->device, STATUS_DONE | (local->sense ? STATUS_UNIT_CHECK : 0));
}

static void write_display(Local2260 *local, bool at_line)
{
    g_autofree uint8_t *text = g_malloc(STREAM_MOST);
    size_t length = device_get_up_to(&local->device, text, STREAM_MOST);
    if (at_line && !(length && display2260_address_line(&local->display, text[0])))
        local->sense = SENSE_COMMAND_REJECT;
    else
        display2260_write(&local->display, text + at_line, length - at_line);
    finish(local, length);
}

static void read_display(Local2260 *local, uint8_t command)
{
    g_autoptr(GByteArray) text = g_byte_array_new();
    (command == COMMAND_READ_BUFFER ? display2260_read_buffer : display2260_read_message)(&local->display, text);
    display2260_release(&local->display, command != COMMAND_READ_INPUT);
    finish(local, text->len ? device_put(&local->device, text->data, text->len) : 0);
}

static uint8_t start_display(Device *device, uint8_t command)
{
    Local2260 *local = (Local2260 *)device;
    local->sense = command == COMMAND_SENSE ? local->sense : 0;
    switch (command) {
    case COMMAND_WRITE:
    case COMMAND_WRITE_LINE:
        write_display(local, command == COMMAND_WRITE_LINE);
        return 0;
    case COMMAND_READ_INPUT:
    case COMMAND_SHORT_READ_INPUT:
    case COMMAND_READ_BUFFER:
        read_display(local, command);
        return 0;
    case COMMAND_ERASE:
        display2260_erase(&local->display);
        return STATUS_DONE;
    default:
        return start_common(device, command, &local->sense);
    }
}

static void present_attention(Device *device)
{
    Local2260 *local = (Local2260 *)device;
    if (device_busy(device))
        return;
    if (local->attention && local->display.entered)
        device_present(device, STATUS_ATTENTION);
    local->attention = false;
}

static void entered(void *owner)
{
    Local2260 *local = owner;
    local->attention = true;
    present_attention(&local->device);
}

static Printout *find_printer(void *owner)
{
    const Device *display = owner;
    for (unsigned address = display->address & CONTROL_UNIT_BITS;
         (address & CONTROL_UNIT_BITS) == (display->address & CONTROL_UNIT_BITS); address++) {
        Device *device = device_at(display->installation, address);
        if (device && device->class == &printer_1053_class)
            return &((Local1053 *)device)->printout;
    }
    return NULL;
}

static void init_display(Device *device, Settings *settings)
{
    static const Display2260Class class = {entered, find_printer};
    Local2260 *local = (Local2260 *)device;
    g_autofree char *name = g_strdup_printf("%03X", device->address);
    display2260_init(&local->display, &class, local, device->installation, name, settings);
    event_init(&local->done, &device->installation->scheduler, end_operation, local);
}

static void reset_display(Device *device)
{
    Local2260 *local = (Local2260 *)device;
    event_cancel(&local->done);
    local->sense = 0;
    local->attention = false;
    display2260_release(&local->display, true);
}

static void clear_display(Device *device)
{
    event_cancel(&((Local2260 *)device)->done);
    display2260_clear(&((Local2260 *)device)->display);
}

static void view_display(const Device *device, DeviceView *view)
{
    const Display2260 *display = &((const Local2260 *)device)->display;
    view->ready = true;
    display_describe(&display->terminal, &display->client.port, view);
}

static bool display_restored(Device *device, GError **error)
{
    return buffer_check(&((Local2260 *)device)->display.buffer, error);
}

static Terminal *display_terminal(Device *device, unsigned index)
{
    return index ? NULL : &((Local2260 *)device)->display.terminal;
}

static Port *display_port(Device *device, unsigned index)
{
    return index ? NULL : &((Local2260 *)device)->display.client.port;
}

static const Field display_fields[] = {
    FIELD_STRUCT(Local2260, display, display2260_fields),
    FIELD_HEX(Local2260, sense),
    FIELD_BOOL(Local2260, attention),
    FIELD_EVENT(Local2260, done),
    FIELD_END,
};

const DeviceClass display_2260_class = {
    .type = "2260",
    .title = "2260 display",
    .kind = DEVICE_DISPLAY,
    .size = sizeof(Local2260),
    .fields = display_fields,
    .init = init_display,
    .clear = clear_display,
    .start = start_display,
    .reset = reset_display,
    .view = view_display,
    .chain_ended = present_attention,
    .restored = display_restored,
    .export = display_export,
    .terminal = display_terminal,
    .port = display_port,
};

/* 1053 */

static void print_record(Local1053 *local)
{
    uint8_t text[PRINTER_BUFFER];
    size_t length = device_get_up_to(&local->device, text, sizeof text);
    print1053(&local->printout, &local->device.installation->code_page, text, length);
    local->owes_device_end = true;
    device_present(&local->device, STATUS_CHANNEL_END);
}

/* A write that finds the printer at work for a PRINT key waits its turn. */
static uint8_t start_printer(Device *device, uint8_t command)
{
    Local1053 *local = (Local1053 *)device;
    if (command != COMMAND_WRITE)
        return start_common(device, command, &local->sense);
    local->sense = 0;
    local->write_waits = printout_busy(&local->printout);
    if (!local->write_waits)
        print_record(local);
    return 0;
}

static void printed(void *owner)
{
    Local1053 *local = owner;
    bool ended = local->owes_device_end;
    local->owes_device_end = false;
    if (ended)
        device_present(&local->device, STATUS_DEVICE_END);
    else if (local->write_waits)
        print_record(local);
    local->write_waits = false;
}

static void init_printer(Device *device, Settings *settings)
{
    Local1053 *local = (Local1053 *)device;
    g_autofree char *name = g_strdup_printf("%03X", device->address);
    printout_init(&local->printout, &device->installation->scheduler, name, "1053", printed, local);
}

static void clear_printer(Device *device)
{
    printout_clear(&((Local1053 *)device)->printout);
}

static void reset_printer(Device *device)
{
    Local1053 *local = (Local1053 *)device;
    local->sense = 0;
    local->owes_device_end = local->write_waits = false;
}

static void view_printer(const Device *device, DeviceView *view)
{
    view->ready = true;
    display_describe(&((const Local1053 *)device)->printout.terminal, NULL, view);
}

static Terminal *printer_terminal(Device *device, unsigned index)
{
    return index ? NULL : &((Local1053 *)device)->printout.terminal;
}

static const Field printer_fields[] = {
    FIELD_STRUCT(Local1053, printout, printout_fields),
    FIELD_HEX(Local1053, sense),
    FIELD_BOOL(Local1053, write_waits),
    FIELD_BOOL(Local1053, owes_device_end),
    FIELD_END,
};

const DeviceClass printer_1053_class = {
    .type = "1053",
    .title = "1053 printer",
    .kind = DEVICE_DISPLAY,
    .size = sizeof(Local1053),
    .fields = printer_fields,
    .init = init_printer,
    .clear = clear_printer,
    .start = start_printer,
    .reset = reset_printer,
    .view = view_printer,
    .export = display_export,
    .terminal = printer_terminal,
};
