/* The console as a unit on channel 0: what its two command sets have in common. */
#include "base/text.h"
#include "console/console_private.h"

/* The service processor's time for a command that prints nothing. */
#define COMMAND_TIME MILLISECONDS(2)

static const char *const set_names[] = {"display", "1052", NULL};
static const char *const power_names[] = {"off", "rising", "impl", "on", "falling", NULL};
static const char *const check_control_names[] = {"normal", "hard-stop", "io-stop", "compatible", NULL};
static const char *const operation_names[] = {"none", "ending", "inquiry", "copy", NULL};

static const Field terminal_fields[] = {FIELD_LOG(Terminal, transcript), FIELD_END};

static const Field fields[] = {
    FIELD_STRUCT(Console, terminal, terminal_fields),
    FIELD_ENUM(Console, power, power_names),
    FIELD_EVENT(Console, power_step),
    FIELD_BOOL(Console, lamp_test),
    FIELD_TIME(Console, metered),
    FIELD_ENUM(Console, check_control, check_control_names),
    FIELD_BOOL(Console, log_waiting),
    FIELD_STRUCT(Console, waiting_entry, log_entry_fields),
    FIELD_BOOL(Console, counters_waiting),
    FIELD_NUMBER(Console, alarms, 0, UINT_MAX),
    FIELD_ENUM(Console, set, set_names),
    FIELD_STRUCT(Console, surface, surface_fields),
    FIELD_BOOL(Console, locked),
    FIELD_BOOL(Console, inhibited),
    FIELD_BOOL(Console, requested),
    FIELD_HEX(Console, aid),
    FIELD_NUMBER(Console, message_column, 0, CONSOLE_COLUMNS - 1),
    FIELD_ENUM(Console, operation, operation_names),
    FIELD_EVENT(Console, operation_end),
    FIELD_HEX(Console, ending_status),
    FIELD_HEX(Console, sense),
    FIELD_HEX(Console, held_status),
    FIELD_STRUCT(Console, printer, console_printer_fields),
    FIELD_STRUCT(Console, manual, manual_fields),
    FIELD_END,
};

const CommandSet *console_command_set(const Console *console)
{
    return console->set == COMMAND_SET_2 ? &command_set_2 : &command_set_1;
}

Installation *console_installation(const Console *console)
{
    return console->device.installation;
}

Terminal *console_terminal(Console *console)
{
    return &console->terminal;
}

const ByteLog *console_roll(const Console *console)
{
    return &console->printer.roll;
}

bool console_working(const Console *console)
{
    return event_pending(&console->operation_end) || event_pending(&console->power_step) ||
           event_pending(&console->manual.timer);
}

static void end_operation(void *owner)
{
    Console *console = owner;
    Operation ended = console->operation;
    console->operation = OPERATION_NONE;
    event_cancel(&console->operation_end);
    console_printer_finish(console);
    if (ended != OPERATION_COPY)
        device_present(&console->device, STATUS_DONE | console->ending_status);
}

void console_end_command(Console *console, uint8_t status)
{
    console->operation = OPERATION_ENDING;
    console->ending_status = status;
    event_schedule(&console->operation_end, COMMAND_TIME + console_printer_start(console));
}

void console_interrupt_printing(Console *console)
{
    if (console->printer.pending->len == 0)
        return;
    console_printer_break_off(console);
    console->ending_status |= STATUS_UNIT_EXCEPTION;
    end_operation(console);
}

void console_signal(Console *console, uint8_t status)
{
    if (device_busy(&console->device))
        console->held_status |= status;
    else
        device_present(&console->device, status);
}

static void chain_ended(Device *device)
{
    Console *console = (Console *)device;
    if (console->held_status)
        device_present(device, console->held_status);
    console->held_status = 0;
}

static uint8_t start(Device *device, uint8_t command)
{
    Console *console = (Console *)device;
    if (console->operation == OPERATION_COPY)
        end_operation(console);
    if (console->set == COMMAND_SET_2 && device->installation->strict && device_indirect(device)) {
        device_program_check(device);
        console_end_command(console, 0);
        return 0;
    }
    if (command == COMMAND_SENSE)
        return device_sense(device, &console->sense, 1);
    if (command == COMMAND_NO_OPERATION)
        return STATUS_DONE;
    console->sense = 0;
    for (const ConsoleCommand *known = console_command_set(console)->commands; known->code; known++)
        if (known->code == command)
            return known->start(console);
    console->sense = SENSE_COMMAND_REJECT;
    return STATUS_UNIT_CHECK;
}

static void halt(Device *device)
{
    Console *console = (Console *)device;
    if (console->operation != OPERATION_INQUIRY)
        return;
    console->locked = true;
    console_end_command(console, 0);
}

static void reset(Device *device)
{
    Console *console = (Console *)device;
    console_printer_finish(console);
    event_cancel(&console->operation_end);
    console->operation = OPERATION_NONE;
    console->sense = console->held_status = 0;
    console->locked = true;
    console->inhibited = console->requested = false;
    console->aid = AID_NONE;
}

void console_reset_system(Console *console, ResetKind kind)
{
    Installation *installation = console->device.installation;
    if (kind >= RESET_CLEAR) /* the disk emulator's buffers go back to the program */
        cpu_set_storage_size(installation->cpu, installation->storage.installed);
    channels_reset(installation->channels, kind);
    device_hold_control_unit(&console->device, console->manual.picture != NULL);
}

static void init(Device *device, Settings *settings)
{
    Console *console = (Console *)device;
    console->set = console->usual_set = settings_choice(settings, "mode", set_names, COMMAND_SET_1);
    console->usual_buffers = (unsigned)settings_number(settings, "buffers", 0, 8, 0);
    console->country = settings_choice(settings, "country", country_names, 0);
    console->printer.installed = settings_bool(settings, "printer", true);
    if (device->installation->strict && console->set == COMMAND_SET_2 && !console->printer.installed)
        settings_refuse(settings, "printer", "a strict machine needs the console printer for 1052 mode");

    console->terminal =
        (Terminal){.class = &console_terminal_class, .owner = console, .name = "console", .model = "3115"};
    console->printer.pending = g_byte_array_new();
    event_init(&console->operation_end, &device->installation->scheduler, end_operation, console);
    manual_init(console);
    panel_init(console);
    channels_set_error_logger(device->installation->channels, error_log_note, console);
    console_command_set(console)->erase(console);
    reset(device);
}

static void clear(Device *device)
{
    Console *console = (Console *)device;
    channels_set_error_logger(device->installation->channels, NULL, NULL);
    event_cancel(&console->operation_end);
    event_cancel(&console->power_step);
    event_cancel(&console->manual.timer);
    g_free(console->manual.message);
    g_byte_array_unref(console->printer.pending);
    byte_log_clear(&console->printer.roll);
    byte_log_clear(&console->terminal.transcript);
}

static void view(const Device *device, DeviceView *view)
{
    const Console *console = (const Console *)device;
    view->ready = console_powered(console) && !console->printer.cover_open;
    view->needs_operator = console->printer.cover_open && console->sense & SENSE_INTERVENTION_REQUIRED;
    g_snprintf(view->detail, sizeof view->detail, "%s%s", console->set == COMMAND_SET_2 ? "1052 mode" : "display mode",
               console->printer.cover_open ? " · the printer's cover is open" : "");
}

static bool move_cover(Console *console, bool open, GError **error)
{
    if (!console->printer.installed)
        return fail(error, "this console has no printer");
    if (console->printer.cover_open && !open && console_powered(console))
        console_signal(console, STATUS_DEVICE_END);
    console->printer.cover_open = open;
    return true;
}

static bool control(Device *device, const char *const *words, GError **error)
{
    enum { LAMP_TEST, TOD_CLOCK, OPEN_COVER, CLOSE_COVER, SAVE_TOTALS };
    static const char *const names[] = {"lamp-test", "tod-clock", "open-cover", "close-cover", "save-totals", NULL};
    static const char *const positions[] = {"off", "on", NULL};
    Console *console = (Console *)device;
    int action = 0, held = 0;
    if (!text_to_choice(words[0], names, &action, error))
        return false;
    bool is_key = action == LAMP_TEST || action == TOD_CLOCK;
    if (g_strv_length((char **)words) != (is_key ? 2 : 1))
        return fail(error, "%s takes %s", names[action], is_key ? "on or off" : "nothing after it");
    if (is_key && !text_to_choice(words[1], positions, &held, error))
        return false;

    if (action == LAMP_TEST)
        console->lamp_test = held;
    else if (action == TOD_CLOCK)
        panel_hold_clock_key(console, held);
    else if (action == SAVE_TOTALS)
        panel_save_totals(console);
    else
        return move_cover(console, action == OPEN_COVER, error);
    return true;
}

static Terminal *terminal(Device *device, unsigned index)
{
    return index == 0 ? console_terminal((Console *)device) : NULL;
}

const DeviceClass console_class = {
    .type = "console",
    .title = "Console",
    .kind = DEVICE_CONSOLE,
    .size = sizeof(Console),
    .fields = fields,
    .keys = (const char *const[]){"open-cover", "close-cover", NULL},
    .init = init,
    .clear = clear,
    .start = start,
    .reset = reset,
    .view = view,
    .halt = halt,
    .chain_ended = chain_ended,
    .mount = panel_change_diskette,
    .export = panel_copy_diskette,
    .control = control,
    .terminal = terminal,
};
