/* Binary synchronous communication control. */
#include "ica/line_private.h"

#define READ_TIMEOUT SECONDS(3)
#define TRANSPARENT_WAIT_TIMEOUT SECONDS(3)
#define SYNC_INTERVAL SECONDS(1)

enum { EIB_DATA_CHECK = 0x08, EIB_OVERRUN = 0x04 };
/* Bit 2 in EBCDIC; in ASCII that is the same bit, which tells capitals from small letters. */
enum { ADDRESS_SELECTS = 0x20, ESCAPE_LENGTH = 2 };

const Field bsc_attachment_fields[] = {
    FIELD_STRUCT(BscAttachment, receiver, bsc_coder_fields),
    FIELD_STRUCT(BscAttachment, transmitter, bsc_coder_fields),
    FIELD_HEX(BscAttachment, held),
    FIELD_NUMBER(BscAttachment, held_ending, BSC_GOES_ON, BSC_ENDS_SEQUENCE),
    FIELD_BOOL(BscAttachment, holding),
    FIELD_BOOL(BscAttachment, after_sync),
    FIELD_BOOL(BscAttachment, block_bad),
    FIELD_BOOL(BscAttachment, block_overrun),
    FIELD_BOOL(BscAttachment, monitoring),
    FIELD_BOOL(BscAttachment, after_eot),
    FIELD_TIME(BscAttachment, since_sync),
    FIELD_NUMBER(BscAttachment, escapes, 0, ESCAPE_LENGTH),
    FIELD_BOOL(BscAttachment, intermediate),
    FIELD_BOOL(BscAttachment, open),
    FIELD_TIME(BscAttachment, opened),
    FIELD_BOOL(BscAttachment, closing),
    FIELD_BOOL(BscAttachment, poll_timed_out),
    FIELD_END,
};

static const BscControls *controls(const Line *line)
{
    return bsc_controls(line->circuit.format);
}

static MachineTime now(const Line *line)
{
    return line->device.installation->scheduler.now;
}

static bool ends_message(BscEnding ending)
{
    return ending != BSC_GOES_ON && ending != BSC_ENDS_INTERMEDIATE;
}

static void forget_unread(Line *line)
{
    line->bsc.holding = false;
    line->bsc.poll_timed_out = false;
    line->data_lost = false;
    line->index_due = false;
}

/* Receiving */

static bool store_error_index(Line *line)
{
    BscAttachment *bsc = &line->bsc;
    uint8_t index = (bsc->block_bad ? EIB_DATA_CHECK : 0) | (bsc->block_overrun ? EIB_OVERRUN : 0);
    bsc->block_bad = false;
    bsc->block_overrun = false;
    return line_store(line, &index, line_option(line, OPTION_EIB));
}

static void read_step(Line *line, const BscStep *step)
{
    line->bsc.block_bad |= step->bad;
    line->sense |= step->bad ? SENSE_DATA_CHECK : 0;
    if (!line_store(line, step->bytes, step->length))
        return;
    if ((step->ending == BSC_ENDS_BLOCK || step->ending == BSC_ENDS_INTERMEDIATE) && !store_error_index(line))
        return;
    if (ends_message(step->ending))
        line_end(line, step->ending == BSC_ENDS_EOT ? STATUS_UNIT_EXCEPTION : 0);
}

static void begin_read(Line *line)
{
    BscAttachment *bsc = &line->bsc;
    BscStep held = {.bytes = {bsc->held}, .length = bsc->holding, .ending = bsc->held_ending};
    bool timed_out = bsc->poll_timed_out;
    line->sense |= line->data_lost ? SENSE_LOST_DATA : 0;
    bsc->block_bad = false;
    bsc->block_overrun = false;
    bool stored = line_store_index(line);
    forget_unread(line);
    if (!stored)
        return;
    line_start_timeout(line, READ_TIMEOUT);
    if (timed_out)
        line_end_with_sense(line, SENSE_TIMEOUT);
    else if (held.length)
        read_step(line, &held);
}

/* The attachment has room for one character. */
static void hold(Line *line, const BscStep *step)
{
    BscAttachment *bsc = &line->bsc;
    if (!step->length)
        return;
    line->data_lost |= bsc->holding;
    bsc->holding = !line->data_lost;
    bsc->held = step->bytes[0];
    bsc->held_ending = step->ending;
}

static void send_poll(Line *line);

static void take_poll_answer(Line *line, const BscStep *step)
{
    if (!step->length)
        return;
    if (step->ending != BSC_ENDS_EOT) {
        hold(line, step);
        line->index_due = true;
        line_end(line, STATUS_MODIFIER);
    } else if (device_has_count(&line->device)) {
        send_poll(line);
    } else {
        line_end(line, 0);
    }
}

/* An address counts only as the first character of a message, in control mode. */
static void watch_for_address(Line *line, const BscStep *step, BscState before)
{
    BscAttachment *bsc = &line->bsc;
    if (!step->length)
        return;
    uint8_t address = line->mode.station_address;
    bool first = bsc->after_sync || bsc->after_eot;
    bsc->after_eot = step->ending == BSC_ENDS_EOT;
    bool ours = address && (step->bytes[0] | ADDRESS_SELECTS) == (address | ADDRESS_SELECTS);
    if (!bsc->monitoring && first && ours && before == BSC_CONTROL) {
        hold(line, step);
        line_end(line, step->bytes[0] & ADDRESS_SELECTS ? 0 : STATUS_MODIFIER);
    } else if (bsc_in_text(&bsc->receiver)) {
        bsc->monitoring = true;
    } else if (step->ending != BSC_GOES_ON) {
        bsc->monitoring &= !(bsc->after_eot && first);
        line_start_timeout(line, READ_TIMEOUT);
    }
}

static void begin_address_prepare(Line *line)
{
    forget_unread(line);
    line->bsc.monitoring = bsc_in_phase(&line->bsc.receiver);
    line->bsc.after_eot = false;
    line_start_timeout(line, READ_TIMEOUT);
}

static void received(Line *line, int signal)
{
    BscAttachment *bsc = &line->bsc;
    if (line_transmitting(line) || bsc->open)
        return;
    BscState before = bsc->receiver.state;
    BscStep step = bsc_decode(&bsc->receiver, line->circuit.format, signal);
    bool watching = line->operation == OPERATION_ADDRESS_PREPARE;
    if (ends_message(step.ending) && !(watching && step.ending == BSC_ENDS_EOT))
        bsc->receiver.state = BSC_HUNTING;

    if (line->operation == OPERATION_READ) {
        if (bsc_in_text(&bsc->receiver) && step.length && (bsc->after_sync || before < BSC_TEXT))
            line_start_timeout(line, READ_TIMEOUT);
        read_step(line, &step);
    } else if (line->operation == OPERATION_POLL_ANSWER) {
        take_poll_answer(line, &step);
    } else if (watching) {
        watch_for_address(line, &step, before);
    } else if (line->operation == OPERATION_PREPARE && bsc_in_phase(&bsc->receiver)) {
        line_end(line, 0);
    } else {
        hold(line, &step);
    }
    if (step.sync || step.length)
        bsc->after_sync = step.sync;
}

static void quiet(Line *line)
{
    line->bsc.receiver.state = BSC_HUNTING;
}

static void timed_out(Line *line)
{
    line->bsc.receiver.state = BSC_HUNTING;
    if (line->operation == OPERATION_ADDRESS_PREPARE) {
        line->bsc.monitoring = true;
    } else if (line->operation == OPERATION_POLL_ANSWER) {
        line->bsc.poll_timed_out = true;
        line->index_due = true;
        line_end(line, STATUS_MODIFIER);
    } else {
        line_end_with_sense(line, SENSE_TIMEOUT);
    }
}

static int spoil(Line *line, int signal)
{
    const BscCoder *coder = &line->bsc.receiver;
    return coder->state == BSC_LAST_CHECK && !coder->intermediate && line_spoils(line, LINE_IN) ? signal ^ 1 : signal;
}

/* Transmitting */

static BscEnding queue_character(Line *line, uint8_t character, bool escape)
{
    uint8_t encoded[BSC_MOST_ENCODED];
    BscEnding ending = BSC_GOES_ON;
    size_t length = bsc_encode(&line->bsc.transmitter, line->circuit.format, character, escape, encoded, &ending);
    if (ending == BSC_ENDS_BLOCK && line_spoils(line, LINE_OUT))
        encoded[length - 1] ^= 1;
    for (size_t i = 0; i < length; i++)
        line_queue(line, encoded[i]);
    line->bsc.since_sync += (MachineTime)length * line->circuit.character_time;
    return ending;
}

static void start_transmission(Line *line)
{
    BscAttachment *bsc = &line->bsc;
    *bsc = (BscAttachment){.transmitter.state = BSC_CONTROL};
    for (int pads = line_has_internal_clock(line) ? 3 : 1; pads > 0; pads--)
        line_queue(line, BSC_CLOCK_PAD);
    queue_character(line, controls(line)->syn, true);
    queue_character(line, controls(line)->syn, true);
    line_start_transmitting(line);
}

static void send_poll(Line *line)
{
    line_set_operation(line, OPERATION_POLL);
    start_transmission(line);
}

static void continue_block(Line *line)
{
    BscAttachment *bsc = &line->bsc;
    bsc->open = false;
    bsc->escapes = bsc_in_transparent_text(&bsc->transmitter) ? ESCAPE_LENGTH : 0;
    if (now(line) - bsc->opened > TRANSPARENT_WAIT_TIMEOUT)
        line_end_with_sense(line, SENSE_TIMEOUT);
    else
        line_resume_transmitting(line);
}

static void begin_write(Line *line)
{
    if (line->bsc.open) {
        continue_block(line);
    } else if (bsc_in_phase(&line->bsc.receiver)) {
        line_set_operation(line, OPERATION_NONE);
        line_end(line, STATUS_UNIT_EXCEPTION);
    } else {
        forget_unread(line);
        start_transmission(line);
    }
}

static void close_transmission(Line *line)
{
    line->bsc.closing = true;
    line_queue(line, BSC_PAD);
}

/* Transparent text goes on in the next write, and so does a block whose write stops at ITB. */
static void count_ran_out(Line *line)
{
    BscAttachment *bsc = &line->bsc;
    bool goes_on =
        bsc_in_transparent_text(&bsc->transmitter) || (bsc->intermediate && device_will_chain(&line->device));
    if (line->operation != OPERATION_WRITE || !goes_on) {
        close_transmission(line);
        return;
    }
    bsc->open = true;
    bsc->opened = now(line);
    line_end(line, 0);
}

static void transmission_ended(Line *line)
{
    if (line->operation != OPERATION_POLL || !line->index_due) {
        line_end(line, 0);
        return;
    }
    line->index_due = false;
    line_stop_transmitting(line);
    line_set_operation(line, OPERATION_POLL_ANSWER);
    line_start_timeout(line, READ_TIMEOUT);
}

static void keep_in_step(Line *line)
{
    BscAttachment *bsc = &line->bsc;
    BscState state = bsc->transmitter.state;
    bool underrun = line_fault_strikes(line, FAULT_OVERRUN);
    line->sense |= underrun ? SENSE_OVERRUN | SENSE_INTERVENTION_REQUIRED : 0;
    if ((bsc->since_sync < SYNC_INTERVAL && !underrun) || (state != BSC_TEXT && state != BSC_TRANSPARENT))
        return;
    if (state == BSC_TRANSPARENT)
        queue_character(line, controls(line)->dle, true);
    queue_character(line, controls(line)->syn, true);
    bsc->since_sync = 0;
}

static void fill(Line *line)
{
    BscAttachment *bsc = &line->bsc;
    uint8_t byte = 0;
    if (bsc->closing) {
        transmission_ended(line);
        return;
    }
    if (!device_get_up_to(&line->device, &byte, 1)) {
        count_ran_out(line);
        return;
    }
    keep_in_step(line);
    BscEnding ending = queue_character(line, byte, bsc->escapes > 0);
    bsc->escapes = MAX(bsc->escapes - 1, 0);
    bsc->intermediate = ending == BSC_ENDS_INTERMEDIATE || (bsc->intermediate && byte == controls(line)->syn);
    bool polls = line->operation == OPERATION_POLL && ending == BSC_ENDS_ENQ;
    if (polls)
        line->index_due = device_get_up_to(&line->device, &line->index, 1);
    if (polls || ending == BSC_ENDS_BLOCK)
        close_transmission(line);
}

static void begin(Line *line)
{
    if (line->operation == OPERATION_READ)
        begin_read(line);
    else if (line->operation == OPERATION_ADDRESS_PREPARE)
        begin_address_prepare(line);
    else if (line->operation == OPERATION_PREPARE)
        forget_unread(line);
    else
        begin_write(line);
}

const LineProcedure bsc_procedure = {
    .title = "binary synchronous control",
    .operations = 1 << OPERATION_POLL | 1 << OPERATION_ADDRESS_PREPARE | 1 << OPERATION_DIAL,
    .bits = 8,
    .speed = 4800,
    .lowest_speed = 600,
    .highest_speed = 7200,
    .begin = begin,
    .fill = fill,
    .spoil = spoil,
    .received = received,
    .quiet = quiet,
    .timed_out = timed_out,
    .has_modem = true,
};
