/* The modem and the automatic calling unit: enable, disable, dial and answer. */
#include "ica/line_private.h"

#define DATA_SET_READY_DELAY MILLISECONDS(10)
#define DATA_SET_READY_TIMEOUT SECONDS(1)
#define HANG_UP_DELAY MILLISECONDS(100)
#define LEASED_DISABLE_TIME SECONDS(1)
#define DISCONNECT_TIMEOUT SECONDS(1)
#define SWEDISH_DISCONNECT_TIMEOUT SECONDS(32)
#define DIGIT_TIME MILLISECONDS(100)
#define RINGING_TIME SECONDS(2)
#define ABANDON_CALL_TIMEOUT SECONDS(40)

enum { DIGIT_BITS = 0x0F, HIGHEST_DIGIT = 9 };

static bool switched(const Line *line)
{
    return line_option(line, OPTION_SWITCHED);
}

static bool has_socket_peer(const Line *line)
{
    return circuit_station(&line->circuit, PEER_UNIT) != NULL;
}

static void set_connection(Line *line, bool up)
{
    if (line->circuit.connected == up)
        return;
    line_stop_transmitting(line);
    line_trace_end(&line->trace, LINE_IN);
    line_trace_note(&line->trace, &line->circuit, up ? "Connected" : "Disconnected");
    line_reset_procedure(line);
    circuit_connect(&line->circuit, up);
}

void modem_turn_off(Line *line)
{
    line->enabled = false;
    set_connection(line, false);
}

static bool reached_far_end(const Line *line)
{
    if (!line->number)
        return true;
    g_autoptr(GString) dialled = g_string_new(NULL);
    for (int i = 0; i < line->dialled; i++)
        g_string_append_c(dialled, '0' + line->digits[i]);
    return g_str_equal(dialled->str, line->number);
}

/* A call is answered only by a command that waits for one, so that a new caller never inherits an old session. */
void modem_update(Line *line)
{
    Circuit *circuit = &line->circuit;
    bool possible = line->fault != FAULT_DROPPED && (circuit->calling || !switched(line));
    bool awaited = line->operation == OPERATION_ENABLE ||
                   (line->operation == OPERATION_DIAL_ANSWER && circuit->calling && reached_far_end(line));
    if (circuit->connected && !possible) {
        set_connection(line, false);
        if (line->operation != OPERATION_NONE)
            line_end_with_sense(line, SENSE_INTERVENTION_REQUIRED);
    } else if (line->operation == OPERATION_DIAL && circuit->calling && !has_socket_peer(line)) {
        modem_turn_off(line);
        line_end_with_sense(line, SENSE_LOST_DATA);
    } else if (!circuit->connected && possible && line->enabled && (awaited || !switched(line)) &&
               (awaited || line->operation == OPERATION_NONE)) {
        set_connection(line, true);
        if (awaited)
            line_end(line, 0);
    }
}

uint8_t modem_enable(Line *line)
{
    bool synchronous = line->procedure == PROCEDURE_BSC;
    bool was_enabled = line->enabled;
    line->enabled = true;
    line_reset_procedure(line);
    if (!synchronous && !switched(line) && line->fault != FAULT_DROPPED) {
        set_connection(line, true);
        return STATUS_DONE;
    }
    device_excuse_length(&line->device);
    if (line->circuit.connected || (synchronous && was_enabled)) {
        line_end_with_sense(line, line->circuit.connected ? 0 : SENSE_INTERVENTION_REQUIRED);
        return 0;
    }
    line_set_operation(line, OPERATION_ENABLE);
    if (switched(line))
        modem_update(line);
    else
        line_start_delay(line, line->fault == FAULT_DROPPED ? DATA_SET_READY_TIMEOUT : DATA_SET_READY_DELAY);
    return 0;
}

static MachineTime disable_time(const Line *line)
{
    if (!switched(line))
        return LEASED_DISABLE_TIME;
    if (line->fault != FAULT_STUCK_MODEM)
        return HANG_UP_DELAY;
    return line_option(line, OPTION_SWEDISH_OR_UK_MODEM) ? SWEDISH_DISCONNECT_TIMEOUT : DISCONNECT_TIMEOUT;
}

uint8_t modem_disable(Line *line)
{
    modem_turn_off(line);
    if (line->procedure != PROCEDURE_BSC && !switched(line))
        return STATUS_DONE;
    device_excuse_length(&line->device);
    line_set_operation(line, OPERATION_DISABLE);
    line_start_delay(line, disable_time(line));
    return 0;
}

uint8_t modem_dial(Line *line)
{
    if (line->fault == FAULT_CALL_UNIT_OFF) {
        line->sense = SENSE_INTERVENTION_REQUIRED;
        return STATUS_UNIT_CHECK;
    }
    /* The data line is occupied. A socket that is already connected is the party being called. */
    if (line->circuit.calling && !has_socket_peer(line)) {
        bool telegraph = line->procedure == PROCEDURE_TELEGRAPH_2;
        line->sense = telegraph ? 0 : line->procedure == PROCEDURE_BSC ? SENSE_INTERVENTION_REQUIRED : SENSE_LOST_DATA;
        line_end(line, telegraph ? STATUS_UNIT_EXCEPTION : 0);
        return 0;
    }
    line->enabled = true;
    line->dialled = 0;
    line->mode.options[OPTION_SWITCHED] = true;
    line_mode_changed(line);
    line_set_operation(line, OPERATION_DIAL);
    line_start_delay(line, DIGIT_TIME);
    return 0;
}

/* A station in this machine answers by itself. One on a socket answers by connecting. */
static bool will_answer(const Line *line)
{
    return reached_far_end(line) && line->fault != FAULT_DROPPED && line->circuit.stations->len > 0 &&
           !has_socket_peer(line);
}

static void dial_next_digit(Line *line)
{
    uint8_t digit = 0;
    if (device_get_up_to(&line->device, &digit, 1)) {
        if ((digit & DIGIT_BITS) <= HIGHEST_DIGIT && line->dialled < LINE_MOST_DIGITS)
            line->digits[line->dialled++] = digit & DIGIT_BITS;
        line_start_delay(line, DIGIT_TIME);
        return;
    }
    line_set_operation(line, OPERATION_DIAL_ANSWER);
    if (will_answer(line))
        line_start_delay(line, RINGING_TIME);
    else
        line_start_timeout(line, ABANDON_CALL_TIMEOUT);
    modem_update(line);
}

static void ringing_ended(Line *line)
{
    if (will_answer(line)) {
        set_connection(line, true);
        circuit_announce_call(&line->circuit);
        line_end(line, 0);
        return;
    }
    modem_turn_off(line);
    line->sense = line->procedure == PROCEDURE_TELEGRAPH_2 ? 0 : SENSE_TIMEOUT;
    line_end(line, line->sense ? 0 : STATUS_UNIT_EXCEPTION);
}

void modem_timed_out(Line *line)
{
    if (line->operation == OPERATION_DIAL) {
        dial_next_digit(line);
    } else if (line->operation == OPERATION_DIAL_ANSWER) {
        ringing_ended(line);
    } else if (line->operation == OPERATION_DISABLE) {
        line_end_with_sense(line, switched(line) && line->fault == FAULT_STUCK_MODEM ? SENSE_TIMEOUT : 0);
    } else if (line->fault == FAULT_DROPPED) {
        line_end_with_sense(line, SENSE_INTERVENTION_REQUIRED);
    } else {
        modem_update(line);
    }
}
