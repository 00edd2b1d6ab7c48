#include "stations/bsc.h"

#include "stations/circuit.h"

enum { EBCDIC_WABT = 0x7F, ASCII_WABT = 0x3F };

const Field bsc_receiver_fields[] = {
    FIELD_BUFFER(BscReceiver, text, BSC_MOST_TEXT),
    FIELD_NUMBER(BscReceiver, heading, 0, BSC_MOST_TEXT),
    FIELD_BOOL(BscReceiver, transparent),
    FIELD_BOOL(BscReceiver, last),
    FIELD_STRUCT(BscReceiver, coder, bsc_coder_fields),
    FIELD_BOOL(BscReceiver, in_heading),
    FIELD_BOOL(BscReceiver, bad),
    FIELD_BOOL(BscReceiver, complete),
    FIELD_END,
};

BscFormat bsc_format(const Station *station)
{
    BscFormat format = station->circuit->format;
    /* In EBCDIC the checks are the same either way, so a station need not go without transparency. */
    format.transparency |= !format.ascii;
    return format;
}

void bsc_receiver_init(BscReceiver *receiver)
{
    *receiver = (BscReceiver){.text = g_byte_array_new()};
}

void bsc_receiver_clear(BscReceiver *receiver)
{
    g_clear_pointer(&receiver->text, g_byte_array_unref);
}

static void start_message(BscReceiver *receiver)
{
    *receiver = (BscReceiver){.text = g_byte_array_set_size(receiver->text, 0), .coder = receiver->coder};
}

void bsc_receiver_reset(BscReceiver *receiver)
{
    receiver->coder = (BscCoder){0};
    receiver->complete = true;
}

static void keep(BscReceiver *receiver, uint8_t byte)
{
    if (receiver->text->len == BSC_MOST_TEXT)
        receiver->bad = true;
    else
        g_byte_array_append(receiver->text, &byte, 1);
}

/* Files the last byte of a step as text, or takes note of it as a control character. */
static void sort_byte(BscReceiver *receiver, const BscControls *controls, BscState before, uint8_t byte)
{
    BscState after = receiver->coder.state;
    GByteArray *text = receiver->text;
    if (before < BSC_TEXT && after >= BSC_TEXT) {
        start_message(receiver);
        receiver->in_heading = byte == controls->soh;
    } else if (before == BSC_TEXT_DLE && after == BSC_TRANSPARENT) {
        g_byte_array_set_size(text, MAX(text->len, 1) - 1);
        receiver->heading = receiver->in_heading ? text->len : receiver->heading;
        receiver->in_heading = false;
    } else if (after >= BSC_FIRST_CHECK && byte != controls->itb) {
        receiver->last = byte == controls->etx;
    } else if (receiver->in_heading && byte == controls->stx) {
        receiver->in_heading = false;
    } else if (after != BSC_CONTROL || byte != controls->enq) {
        keep(receiver, byte);
    }
    receiver->transparent |= after == BSC_TRANSPARENT;
    receiver->heading = receiver->in_heading ? text->len : MIN(receiver->heading, text->len);
}

static BscMessage sequence_message(const BscControls *controls, uint8_t second)
{
    if (second == controls->ack0 || second == controls->ack1)
        return second == controls->ack0 ? BSC_ACK0 : BSC_ACK1;
    if (second == controls->wack || second == EBCDIC_WABT || second == ASCII_WABT)
        return BSC_WACK;
    if (second == controls->rvi)
        return BSC_RVI;
    return second == controls->eot ? BSC_DISCONNECT : BSC_NOTHING;
}

static BscMessage ended_message(const BscReceiver *receiver, const BscControls *controls, const BscStep *step)
{
    switch (step->ending) {
    case BSC_ENDS_BLOCK:
        return receiver->bad ? BSC_BAD_BLOCK : BSC_BLOCK;
    case BSC_ENDS_ABORTED:
        return BSC_BAD_BLOCK;
    case BSC_ENDS_ENQ:
        return receiver->bad ? BSC_NOTHING : BSC_ENQ;
    case BSC_ENDS_EOT:
        return BSC_EOT;
    case BSC_ENDS_NAK:
        return BSC_NAK;
    default:
        return sequence_message(controls, step->bytes[0]);
    }
}

BscMessage bsc_receive(Station *station, BscReceiver *receiver, uint8_t character)
{
    BscFormat format = bsc_format(station);
    BscState before = receiver->coder.state;
    if (receiver->complete || !bsc_in_phase(&receiver->coder))
        start_message(receiver);
    BscStep step = bsc_decode(&receiver->coder, format, character);
    if (step.length)
        sort_byte(receiver, bsc_controls(format), before, step.bytes[step.length - 1]);
    receiver->bad |= step.bad;
    if (step.ending == BSC_GOES_ON || step.ending == BSC_ENDS_INTERMEDIATE)
        return BSC_NOTHING;
    receiver->complete = true;
    receiver->heading = MIN(receiver->heading, receiver->text->len);
    return ended_message(receiver, bsc_controls(format), &step);
}

/* One transmission being put together. */
typedef struct {
    Station *station;
    BscFormat format;
    const BscControls *controls;
    BscCoder coder;
    MachineTime since_sync;
} Sending;

static void put(Sending *sending, uint8_t character, bool escape)
{
    uint8_t line[BSC_MOST_ENCODED];
    BscEnding ending = BSC_GOES_ON;
    size_t length = bsc_encode(&sending->coder, sending->format, character, escape, line, &ending);
    station_send(sending->station, line, length);
    sending->since_sync += (MachineTime)length * sending->station->circuit->character_time;
}

/* With DLE before it if it starts or comes within transparent text. */
static void put_control(Sending *sending, uint8_t control, bool transparent)
{
    if (transparent)
        put(sending, sending->controls->dle, true);
    put(sending, control, true);
}

static void keep_in_step(Sending *sending)
{
    BscState state = sending->coder.state;
    if (sending->since_sync < SECONDS(1) || (state != BSC_TEXT && state != BSC_TRANSPARENT))
        return;
    put_control(sending, sending->controls->syn, state == BSC_TRANSPARENT);
    sending->since_sync = 0;
}

static void put_text(Sending *sending, const uint8_t *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        keep_in_step(sending);
        put(sending, text[i], false);
    }
}

static Sending start_sending(Station *station)
{
    BscFormat format = bsc_format(station);
    Sending sending = {station, format, bsc_controls(format), {.state = BSC_CONTROL}, 0};
    station_send(station, &(uint8_t){BSC_CLOCK_PAD}, 1);
    put(&sending, sending.controls->syn, true);
    put(&sending, sending.controls->syn, true);
    return sending;
}

void bsc_send_control(Station *station, BscMessage message)
{
    Sending sending = start_sending(station);
    const BscControls *controls = sending.controls;
    const uint8_t characters[] = {
        [BSC_EOT] = controls->eot,   [BSC_ENQ] = controls->enq,        [BSC_NAK] = controls->nak,
        [BSC_ACK0] = controls->ack0, [BSC_ACK1] = controls->ack1,      [BSC_WACK] = controls->wack,
        [BSC_RVI] = controls->rvi,   [BSC_DISCONNECT] = controls->eot,
    };
    put_control(&sending, characters[message], message >= BSC_ACK0);
    station_send(station, &(uint8_t){BSC_PAD}, 1);
}

void bsc_send_block(Station *station, const BscBlock *block)
{
    Sending sending = start_sending(station);
    const BscControls *controls = sending.controls;
    if (block->heading) {
        put(&sending, controls->soh, true);
        put_text(&sending, block->heading, block->heading_length);
    }
    put_control(&sending, controls->stx, block->transparent);
    size_t done = 0;
    for (; block->record_length && block->length - done > block->record_length; done += block->record_length) {
        put_text(&sending, block->text + done, block->record_length);
        put_control(&sending, controls->itb, block->transparent);
        if (block->transparent)
            put_control(&sending, controls->stx, true);
    }
    if (done < block->length)
        put_text(&sending, block->text + done, block->length - done);
    put_control(&sending, block->last ? controls->etx : controls->etb, block->transparent);
    station_send(station, &(uint8_t){BSC_PAD}, 1);
}

void bsc_send_unchecked(Station *station, const uint8_t *message, size_t length)
{
    Sending sending = start_sending(station);
    for (size_t i = 0; i < length; i++) {
        keep_in_step(&sending);
        put(&sending, message[i], message[i] == sending.controls->dle);
    }
    station_send(station, &(uint8_t){BSC_PAD}, 1);
}
