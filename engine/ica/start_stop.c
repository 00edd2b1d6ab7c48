/* What the start/stop procedures share: how read, inhibit, prepare, write, break and poll go. */
#include "ica/line_private.h"
#include "stations/line_code.h"

#define CHARACTER_TIMEOUT SECONDS(28)

enum { MOST_COUNTED = 8 };

static const char *const mode_names[] = {"control", "text-in", "text-out", NULL};

const Field start_stop_attachment_fields[] = {
    FIELD_ENUM(StartStopAttachment, mode, mode_names),
    FIELD_BOOL(StartStopAttachment, upper),
    FIELD_HEX(StartStopAttachment, check),
    FIELD_BOOL(StartStopAttachment, check_next),
    FIELD_HEX(StartStopAttachment, previous),
    FIELD_NUMBER(StartStopAttachment, run, 0, MOST_COUNTED),
    FIELD_NUMBER(StartStopAttachment, characters, 0, MOST_COUNTED),
    FIELD_BOOL(StartStopAttachment, eot_begun),
    FIELD_BOOL(StartStopAttachment, receiving),
    FIELD_BOOL(StartStopAttachment, spacing),
    FIELD_BOOL(StartStopAttachment, closing),
    FIELD_BOOLS(StartStopAttachment, block_begun),
    FIELD_END,
};

/* On a single-current line, what is received disturbs what is sent. */
static bool is_telegraph_loop(const Line *line)
{
    return !line->class->has_modem;
}

/* The first character of text in a transmission stands for its block. */
static bool spoils_character(Line *line, LineDirection direction)
{
    StartStopAttachment *state = &line->start_stop;
    bool text = !line->class->parity_bit || state->mode == (direction == LINE_IN ? MODE_TEXT_IN : MODE_TEXT_OUT);
    if (!text || state->block_begun[direction])
        return false;
    state->block_begun[direction] = true;
    return line_spoils(line, direction);
}

int start_stop_spoil(Line *line, int signal)
{
    if (signal == SIGNAL_BREAK || !spoils_character(line, LINE_IN))
        return signal;
    return line->class->parity_bit ? signal ^ line->class->parity_bit : signal | SIGNAL_NO_STOP_BIT;
}

/* Transmitting */

static void send_poll(Line *line)
{
    line->start_stop.characters = 0;
    line->start_stop.closing = false;
    line_set_operation(line, OPERATION_POLL);
    line_start_transmitting(line);
}

static void fill_poll(Line *line)
{
    StartStopAttachment *state = &line->start_stop;
    uint8_t byte = 0;
    if (!device_get_up_to(&line->device, &byte, 1)) {
        line_end(line, 0);
    } else if (state->characters < line->class->poll_characters) {
        state->characters += byte != CIRCLE_C;
        line->class->translate(line, byte);
    } else {
        line->index = byte;
        line_stop_transmitting(line);
        line_set_operation(line, OPERATION_POLL_ANSWER);
        line_start_timeout(line, line->class->first_timeout);
    }
}

void start_stop_fill(Line *line)
{
    uint8_t byte = 0;
    if (line->operation == OPERATION_POLL) {
        fill_poll(line);
    } else if (line->start_stop.closing || !device_get_up_to(&line->device, &byte, 1)) {
        line_end(line, 0);
    } else if (line->operation == OPERATION_BREAK) {
        line_queue(line, SIGNAL_BREAK);
    } else {
        bool spoiled = spoils_character(line, LINE_OUT);
        line->start_stop.closing = line->class->translate(line, byte);
        if (spoiled && line->queue[0] != SIGNAL_MARK)
            line->queue[0] ^= line->class->parity_bit ? line->class->parity_bit : 0x02;
    }
}

static bool line_is_receiving(const Line *line)
{
    if (line->operation == OPERATION_BREAK || line->procedure == PROCEDURE_TELEGRAPH_2)
        return false;
    return line->start_stop.receiving || (line->procedure == PROCEDURE_TELEGRAPH_1 && line->data_lost);
}

static void begin_write(Line *line)
{
    bool receiving = line_is_receiving(line);
    line->data_lost = false;
    line->index_due = false;
    line->start_stop.block_begun[LINE_OUT] = false;
    if (receiving)
        line_end(line, STATUS_UNIT_EXCEPTION);
    else
        line_start_transmitting(line);
}

/* Receiving */

static void begin_read(Line *line)
{
    line->sense |= line->data_lost ? SENSE_LOST_DATA : 0;
    line->data_lost = false;
    bool in_text = line->start_stop.mode == MODE_TEXT_IN;
    if (line_store_index(line) && line->operation == OPERATION_READ)
        line_start_timeout(line, in_text ? CHARACTER_TIMEOUT : line->class->first_timeout);
}

void start_stop_begin(Line *line)
{
    line->start_stop.characters = 0;
    line->start_stop.closing = false;
    if (line_reading(line))
        begin_read(line);
    else if (line->operation == OPERATION_PREPARE)
        line->data_lost = false;
    else
        begin_write(line);
    if (line->fault == FAULT_OPEN_LINE && line->operation != OPERATION_NONE)
        start_stop_received(line, SIGNAL_BREAK);
}

static void read_character(Line *line, const Reception *reception)
{
    StartStopAttachment *state = &line->start_stop;
    line->sense |= reception->data_check ? SENSE_DATA_CHECK : 0;
    state->characters = MIN(state->characters + reception->length, MOST_COUNTED);
    if (!line_store(line, reception->bytes, reception->length))
        return;
    if (reception->ends)
        line_end(line, reception->unit_exception ? STATUS_UNIT_EXCEPTION : 0);
    else if (!device_has_count(&line->device) && !state->check_next)
        line_end_with_sense(line, SENSE_LOST_DATA);
    else if (line->operation == OPERATION_READ)
        line_start_timeout(line, CHARACTER_TIMEOUT);
}

static void take_poll_answer(Line *line, int character)
{
    if (character == CIRCLE_D) {
        line->index_due = true;
        line_end(line, STATUS_MODIFIER);
    } else if (character != CIRCLE_N) {
        line_end_with_sense(line, SENSE_DATA_CHECK);
    } else if (device_has_count(&line->device)) {
        send_poll(line);
    } else {
        line_end(line, 0);
    }
}

static void break_received(Line *line)
{
    bool begins = !line->start_stop.spacing;
    bool interrupts = line_reading(line)
                          ? line->procedure == PROCEDURE_TELEGRAPH_2
                          : line->operation == OPERATION_WRITE && line_option(line, OPTION_WRITE_INTERRUPT);
    line->start_stop.spacing = true;
    if (line->operation == OPERATION_PREPARE && (begins || line->fault == FAULT_OPEN_LINE))
        line_start_delay(line, CHARACTER_TIMEOUT);
    else if (interrupts)
        line_end_with_sense(line, SENSE_INTERVENTION_REQUIRED);
    else if (line_reading(line) && is_telegraph_loop(line))
        line->sense |= SENSE_DATA_CHECK;
}

static void character_received(Line *line, int signal)
{
    StartStopAttachment *state = &line->start_stop;
    uint8_t character = signal;
    state->spacing = false;
    state->run = character == state->previous ? MIN(state->run + 1, MOST_COUNTED) : 1;
    Reception reception = line->class->interpret(line, character);
    reception.data_check |= signal & SIGNAL_NO_STOP_BIT;
    state->previous = character;
    state->run = reception.ends ? 0 : state->run;
    state->receiving = !reception.ends;

    if (line_reading(line))
        read_character(line, &reception);
    else if (line->operation == OPERATION_PREPARE)
        line_end(line, 0);
    else if (line->operation == OPERATION_POLL_ANSWER)
        take_poll_answer(line, signal);
    else
        line->data_lost = true;
}

void start_stop_received(Line *line, int signal)
{
    if (line->operation == OPERATION_WRITE && is_telegraph_loop(line))
        line_end_with_sense(line, SENSE_DATA_CHECK); /* echo check */
    else if (signal == SIGNAL_BREAK)
        break_received(line);
    else if (!line_transmitting(line))
        character_received(line, signal);
}

void start_stop_quiet(Line *line)
{
    StartStopAttachment *state = &line->start_stop;
    bool stop_bit_found = state->spacing;
    state->receiving = false;
    state->spacing = false;
    state->block_begun[LINE_IN] = false;
    if (stop_bit_found && line->operation == OPERATION_PREPARE)
        line_end(line, 0);
}

void start_stop_timed_out(Line *line)
{
    line->start_stop.check_next = false;
    line->index_due = line->operation == OPERATION_POLL_ANSWER;
    line_end_with_sense(line, line->fault == FAULT_NO_CARRIER ? SENSE_INTERVENTION_REQUIRED : SENSE_TIMEOUT);
}
