/* What all procedures have in common: commands, status, the transmitter and the time-out. */
#include "ica/line_private.h"

#define CLEAR_TO_SEND_DELAY MILLISECONDS(8.5)
#define CLEAR_TO_SEND_TIMEOUT SECONDS(3)

enum { COMMAND_BITS = 0x3F, SET_MODE_EIB = 0x40 };

static const char *const operation_names[] = {
    "none",  "read",   "inhibit", "prepare", "address-prepare", "poll-answer", "poll", "write",
    "break", "enable", "disable", "dial",    "dial-answer",     NULL,
};

static const char *const sense_names[] = {
    "command reject", "intervention required", "bus-out check", "equipment check", "data check", "overrun", "lost data",
    "time-out",
};

static const Field spoiler_fields[] = {
    FIELD_NUMBER(Spoiler, every, 0, MOST_BLOCKS_BETWEEN_FAULTS),
    FIELD_NUMBER(Spoiler, countdown, 0, MOST_BLOCKS_BETWEEN_FAULTS),
    FIELD_TIME(Spoiler, spoiled),
    FIELD_END,
};

static const Field line_fields[] = {
    FIELD_STRUCT(Line, mode, line_mode_fields),
    FIELD_STRUCT(Line, circuit, circuit_fields),
    FIELD_BOOL(Line, enabled),
    FIELD_ENUM(Line, operation, operation_names),
    FIELD_HEX(Line, sense),
    FIELD_BOOL(Line, acted),
    FIELD_BOOL(Line, data_lost),
    FIELD_HEX(Line, index),
    FIELD_BOOL(Line, index_due),
    FIELD_NUMBERS(Line, queue, 0, SIGNAL_MARK),
    FIELD_NUMBER(Line, queued, 0, LINE_MOST_QUEUED),
    FIELD_EVENT(Line, transmit),
    FIELD_EVENT(Line, timer),
    FIELD_STRUCT(Line, host_clock, port_fields),
    FIELD_BYTES(Line, digits),
    FIELD_NUMBER(Line, dialled, 0, LINE_MOST_DIGITS),
    FIELD_ENUM(Line, fault, line_fault_names),
    FIELD_STRUCTS(Line, spoilers, spoiler_fields),
    FIELD_NUMBER(Line, test, 0, INLINE_TEST_COUNT - 1),
    FIELD_ENUM(Line, test_state, inline_state_names),
    FIELD_EVENT(Line, test_end),
    FIELD_STRUCT(Line, bsc, bsc_attachment_fields),
    FIELD_STRUCT(Line, start_stop, start_stop_attachment_fields),
    FIELD_END,
};

void line_set_operation(Line *line, Operation operation)
{
    line->operation = operation;
    line->circuit.answering = operation == OPERATION_ENABLE || operation == OPERATION_DIAL_ANSWER;
    circuit_listen(&line->circuit, operation >= OPERATION_READ && operation <= OPERATION_POLL_ANSWER);
}

static void note_sense(Line *line)
{
    g_autoptr(GString) causes = g_string_new(NULL);
    for (size_t bit = 0; bit < G_N_ELEMENTS(sense_names); bit++) {
        if (line->sense & 0x80 >> bit)
            g_string_append_printf(causes, "%s%s", causes->len ? ", " : "", sense_names[bit]);
    }
    line_trace_note(&line->trace, &line->circuit, "Unit check: %s", causes->str);
}

void line_end(Line *line, uint8_t status)
{
    bool transmitting = line_transmitting(line) && !line->bsc.open;
    line_set_operation(line, OPERATION_NONE); /* first, because a station may hang up as the transmission ends */
    if (transmitting)
        line_stop_transmitting(line);
    if (line->sense)
        note_sense(line);
    line_stop_timer(line);
    device_present(&line->device, STATUS_DONE | status | (line->sense ? STATUS_UNIT_CHECK : 0));
}

void line_end_with_sense(Line *line, uint8_t sense)
{
    line->sense |= sense;
    line_end(line, 0);
}

bool line_store(Line *line, const uint8_t *bytes, size_t length)
{
    if (length && line_fault_strikes(line, FAULT_OVERRUN)) {
        line->sense |= SENSE_OVERRUN;
        line->bsc.block_overrun = true;
        return true;
    }
    if (!length || device_put(&line->device, bytes, length) == length)
        return true;
    line_end_with_sense(line, SENSE_LOST_DATA);
    return false;
}

bool line_store_index(Line *line)
{
    bool due = line->index_due;
    line->index_due = false;
    return line_store(line, &line->index, due);
}

bool line_fault_strikes(Line *line, LineFault fault)
{
    if (line->fault != fault)
        return false;
    line->fault = FAULT_NONE;
    return true;
}

bool line_spoils(Line *line, LineDirection direction)
{
    Spoiler *spoiler = &line->spoilers[direction];
    if (!spoiler->countdown || --spoiler->countdown)
        return false;
    spoiler->countdown = spoiler->every;
    spoiler->spoiled++;
    return true;
}

void line_reset_procedure(Line *line)
{
    line->bsc = (BscAttachment){0};
    line->start_stop = (StartStopAttachment){0};
    line->data_lost = false;
    line->index_due = false;
}

/* The transmitter */

void line_queue(Line *line, int signal)
{
    if (line->queued < LINE_MOST_QUEUED)
        line->queue[line->queued++] = signal;
}

void line_resume_transmitting(Line *line)
{
    if (!line->queued)
        line->class->fill(line);
    if (line->queued && !event_pending(&line->transmit))
        event_schedule(&line->transmit, line->circuit.character_time);
}

static void send_next(void *owner)
{
    Line *line = owner;
    if (line->queued) {
        int signal = line->queue[0];
        memmove(line->queue, line->queue + 1, --line->queued * sizeof *line->queue);
        line->acted = true;
        if (signal != SIGNAL_MARK) {
            line_trace_signal(&line->trace, &line->circuit, LINE_OUT, signal);
            circuit_send(&line->circuit, signal);
        }
    }
    if (line_transmitting(line))
        line_resume_transmitting(line);
}

void line_start_transmitting(Line *line)
{
    bool turns_round = line->class->has_modem && !line_option(line, OPTION_PERMANENT_REQUEST_TO_SEND);
    line_stop_timer(line);
    if (line->class->has_modem && line->fault == FAULT_NO_CLEAR_TO_SEND)
        line_start_delay(line, CLEAR_TO_SEND_TIMEOUT);
    else
        event_schedule(&line->transmit,
                       (turns_round ? CLEAR_TO_SEND_DELAY : 0) + (line->queued ? line->circuit.character_time : 0));
}

void line_stop_transmitting(Line *line)
{
    line->queued = 0;
    line->bsc.open = false;
    event_cancel(&line->transmit);
    line_trace_end(&line->trace, LINE_OUT);
    circuit_end_transmission(&line->circuit);
}

/* The time-out */

void line_stop_timer(Line *line)
{
    event_cancel(&line->timer);
    if (line->host_clock.timer)
        port_set_timer(&line->host_clock, 0);
}

void line_start_delay(Line *line, MachineTime delay)
{
    line_stop_timer(line);
    event_schedule(&line->timer, delay);
}

void line_start_timeout(Line *line, MachineTime delay)
{
    line_start_delay(line, delay);
    if (circuit_awaits_person(&line->circuit))
        port_set_timer(&line->host_clock, delay);
}

static void timer_ran_out(void *owner)
{
    Line *line = owner;
    if (event_pending(&line->timer) || line->host_clock.timer || line->operation == OPERATION_NONE)
        return;
    if (line->operation >= OPERATION_ENABLE)
        modem_timed_out(line);
    else if (line_transmitting(line))
        line_end_with_sense(line, SENSE_INTERVENTION_REQUIRED);
    else
        line->class->timed_out(line);
}

static void host_timer_ran_out(Port *port)
{
    timer_ran_out(port->owner);
}

/* The circuit */

static void signal_received(void *owner, int signal)
{
    Line *line = owner;
    if (line->fault == FAULT_NO_CARRIER || line->fault == FAULT_OPEN_LINE || line->test_state == INLINE_RUNNING)
        return;
    signal = line->class->spoil(line, signal);
    line_trace_signal(&line->trace, &line->circuit, LINE_IN, signal);
    line->class->received(line, signal);
}

static void circuit_quiet(void *owner)
{
    Line *line = owner;
    line_trace_end(&line->trace, LINE_IN);
    if (line->fault != FAULT_OPEN_LINE)
        line->class->quiet(line);
}

static void calling_changed(void *owner)
{
    modem_update(owner);
}

/* Commands */

static uint8_t reject(Line *line, uint8_t sense)
{
    line->sense = sense;
    note_sense(line);
    return STATUS_UNIT_CHECK;
}

static uint8_t no_operation(G_GNUC_UNUSED Line *line)
{
    return STATUS_DONE;
}

static uint8_t set_line_mode(Line *line)
{
    uint8_t bytes[LINE_MODE_MOST_BYTES];
    size_t length = device_get_up_to(&line->device, bytes, line_mode_length(line->procedure));
    line_mode_from_bytes(&line->mode, line->procedure, line_has_internal_clock(line), bytes, length);
    line_mode_changed(line);
    modem_update(line);
    line_end(line, 0);
    return 0;
}

static uint8_t set_mode(Line *line)
{
    uint8_t byte = 0;
    if (line->procedure != PROCEDURE_BSC)
        return reject(line, SENSE_COMMAND_REJECT);
    if (device_get(&line->device, &byte, 1))
        line->mode.options[OPTION_EIB] = byte & SET_MODE_EIB;
    line_end(line, 0);
    return 0;
}

static uint8_t dial(Line *line)
{
    return line->auto_call && !line->enabled ? modem_dial(line) : reject(line, SENSE_COMMAND_REJECT);
}

static uint8_t use_line(Line *line, Operation operation)
{
    if (operation == OPERATION_BREAK && !line_option(line, OPTION_READ_INTERRUPT))
        return reject(line, SENSE_COMMAND_REJECT);
    if (!line->enabled)
        return reject(line, line->procedure == PROCEDURE_BSC ? SENSE_COMMAND_REJECT : SENSE_INTERVENTION_REQUIRED);
    if (!line->circuit.connected) {
        line_end_with_sense(line, SENSE_INTERVENTION_REQUIRED);
        return 0;
    }
    if (operation == OPERATION_PREPARE && bsc_in_phase(&line->bsc.receiver))
        return STATUS_DONE;
    if (operation == OPERATION_PREPARE || operation == OPERATION_ADDRESS_PREPARE)
        device_excuse_length(&line->device);
    line_set_operation(line, operation);
    line->class->begin(line);
    return 0;
}

typedef struct {
    uint8_t code;
    Operation needs; /* one that the procedure must have */
    uint8_t (*perform)(Line *line);
} Command;

static const Command commands[] = {
    {0x01, OPERATION_WRITE, NULL},
    {0x02, OPERATION_READ, NULL},
    {0x06, OPERATION_PREPARE, NULL},
    {0x09, OPERATION_POLL, NULL},
    {0x0A, OPERATION_INHIBIT, NULL},
    {0x0D, OPERATION_BREAK, NULL},
    {0x1E, OPERATION_ADDRESS_PREPARE, NULL},
    {0x23, OPERATION_NONE, set_mode},
    {0x27, OPERATION_NONE, modem_enable},
    {0x29, OPERATION_DIAL, dial},
    {0x2B, OPERATION_NONE, set_line_mode},
    {0x2F, OPERATION_NONE, modem_disable},
    {COMMAND_NO_OPERATION, OPERATION_NONE, no_operation},
    {0x13, OPERATION_NONE, no_operation}, /* sadzero to sadthree */
    {0x17, OPERATION_NONE, no_operation},
    {0x1B, OPERATION_NONE, no_operation},
    {0x1F, OPERATION_NONE, no_operation},
};

static bool has_operation(const Line *line, Operation operation)
{
    const unsigned common = 1 << OPERATION_NONE | 1 << OPERATION_READ | 1 << OPERATION_WRITE | 1 << OPERATION_PREPARE |
                            1 << OPERATION_ENABLE | 1 << OPERATION_DISABLE;
    operation = operation == OPERATION_POLL_ANSWER   ? OPERATION_POLL
                : operation == OPERATION_DIAL_ANSWER ? OPERATION_DIAL
                                                     : operation;
    return (common | line->class->operations) & 1U << operation;
}

static const Command *find_command(const Line *line, uint8_t code)
{
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (commands[i].code == code)
            return has_operation(line, commands[i].needs) ? &commands[i] : NULL;
    }
    return NULL;
}

static uint8_t start(Device *device, uint8_t code)
{
    Line *line = (Line *)device;
    if ((code & COMMAND_BITS) == COMMAND_SENSE)
        return device_sense(device, &line->sense, 1);
    const Command *command = find_command(line, code & COMMAND_BITS);
    if (!command)
        return reject(line, SENSE_COMMAND_REJECT);
    if (command->perform == no_operation)
        return no_operation(line);
    if (line->bsc.open && command->needs != OPERATION_WRITE) {
        if (bsc_in_transparent_text(&line->bsc.transmitter))
            return reject(line, SENSE_COMMAND_REJECT);
        line_stop_transmitting(line);
    }
    line->sense = 0;
    line->acted = false;
    if (!line_fault_strikes(line, FAULT_EQUIPMENT))
        return command->perform ? command->perform(line) : use_line(line, command->needs);
    line_stop_transmitting(line);
    line_end_with_sense(line, SENSE_EQUIPMENT_CHECK);
    return 0;
}

static void halt(Device *device)
{
    Line *line = (Line *)device;
    if (line->operation == OPERATION_NONE)
        return;
    if (line_reading(line)) {
        line_end_with_sense(line, SENSE_LOST_DATA);
        return;
    }
    if (line->operation >= OPERATION_ENABLE && !line->circuit.connected)
        modem_turn_off(line);
    line_end(line, line->acted ? 0 : STATUS_UNIT_EXCEPTION);
}

/* The unit */

static void reset(Device *device)
{
    Line *line = (Line *)device;
    line_stop_transmitting(line);
    line_stop_timer(line);
    line_set_operation(line, OPERATION_NONE);
    modem_turn_off(line);
    line->sense = 0;
    event_cancel(&line->test_end);
    line->test_state = INLINE_NONE;
}

static void chain_ended(Device *device)
{
    inline_test_start_if_waiting((Line *)device);
}

static bool under_test(const Device *device)
{
    return ((const Line *)device)->test_state == INLINE_RUNNING;
}

static void microprogram_loaded(Device *device)
{
    line_load_mode((Line *)device);
}

static void init(Device *device, Settings *settings)
{
    static const CircuitClass circuit_class = {signal_received, circuit_quiet, calling_changed};
    static const PortClass clock_class = {.timed_out = host_timer_ran_out};
    Line *line = (Line *)device;
    Scheduler *scheduler = &device->installation->scheduler;
    char name[16];
    g_snprintf(name, sizeof name, "%03X", device->address);
    port_init(&line->host_clock, &clock_class, line, name, NULL);
    event_init(&line->transmit, scheduler, send_next, line);
    event_init(&line->timer, scheduler, timer_ran_out, line);
    event_init(&line->test_end, scheduler, inline_test_end, line);
    circuit_init(&line->circuit, &circuit_class, line, device->installation, device->address);
    line_read_settings(line, settings);
    line_load_mode(line);
}

static void clear(Device *device)
{
    Line *line = (Line *)device;
    event_cancel(&line->transmit);
    event_cancel(&line->timer);
    event_cancel(&line->test_end);
    circuit_clear(&line->circuit);
    port_clear(&line->host_clock);
    line_trace_clear(&line->trace);
    g_free(line->number);
}

static bool restored(Device *device, GError **error)
{
    Line *line = (Line *)device;
    if (!has_operation(line, line->operation))
        return fail(error, "a line with %s has no operation \"%s\"", line->class->title,
                    operation_names[line->operation]);
    if (line->host_clock.connected)
        return fail(error, "the line's timer cannot have a connection");
    line_mode_changed(line);
    line_trace_restart(&line->trace);
    return true;
}

static Terminal *terminal_at(Device *device, unsigned index)
{
    return circuit_terminal(&((Line *)device)->circuit, index);
}

static Port *port_at(Device *device, unsigned index)
{
    Line *line = (Line *)device;
    return index == 0 ? &line->host_clock : circuit_port(&line->circuit, index - 1);
}

#define LINE_CLASS(name, words)                                                                             \
    {                                                                                                       \
        .type = (name), .title = (words), .kind = DEVICE_LINE, .size = sizeof(Line), .fields = line_fields, \
        .init = init, .clear = clear, .start = start, .reset = reset, .view = line_describe, .halt = halt,  \
        .chain_ended = chain_ended, .under_test = under_test, .refit = line_refit,                          \
        .microprogram_loaded = microprogram_loaded, .restored = restored, .mount = line_mount,              \
        .unmount = line_unmount, .export = line_export, .control = line_control, .terminal = terminal_at,   \
        .port = port_at,                                                                                    \
    }

const DeviceClass bsc_line_class = LINE_CLASS("bsc", "BSC line");
const DeviceClass start_stop_line_class = LINE_CLASS("start-stop", "Start/stop line");
