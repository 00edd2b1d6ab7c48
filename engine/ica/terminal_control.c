/* IBM terminal control, types 1 and 2; and the control for the 2848, which is built on the same lines. */
#include "ica/line_private.h"
#include "stations/line_code.h"

enum { SHIFT_BIT = 0x80, PTTC_BITS = 0x7F, ASCII_BITS = 0x7F, PTTC_PAD = 0xDF };

static void set_mode(StartStopAttachment *state, TextMode mode)
{
    state->mode = mode;
    state->upper = false;
    state->check = 0;
    state->check_next = false;
}

/* Type 2 has neither shifts nor a longitudinal check. */
static bool is_type_1(const Line *line)
{
    return line->procedure == PROCEDURE_IBM_1;
}

static Reception check_received(StartStopAttachment *state, bool agrees)
{
    state->check = 0;
    state->check_next = false;
    return (Reception){.ends = true, .data_check = !agrees};
}

static Reception interpret_text(Line *line, uint8_t character)
{
    StartStopAttachment *state = &line->start_stop;
    state->check ^= character;
    if (is_type_1(line) && (character == PTTC_UPSHIFT || character == PTTC_DOWNSHIFT)) {
        state->upper = character == PTTC_UPSHIFT;
        return (Reception){0};
    }
    if (character == PTTC_IDLE || character == PTTC_DELETE)
        return (Reception){0};
    Reception reception = reception_of(character | (state->upper && character != CIRCLE_B ? SHIFT_BIT : 0));
    state->check_next = character == CIRCLE_B && is_type_1(line);
    reception.ends = character == CIRCLE_B && !is_type_1(line);
    return reception;
}

static Reception interpret_answer(Line *line, uint8_t character)
{
    StartStopAttachment *state = &line->start_stop;
    if (character == PTTC_IDLE || character == PTTC_DELETE)
        return (Reception){0};
    Reception reception = reception_of(character);
    reception.ends = character == CIRCLE_Y || character == CIRCLE_N || character == CIRCLE_B;
    reception.unit_exception = character == CIRCLE_N && state->mode == MODE_CONTROL;
    reception.data_check = character == CIRCLE_N && state->mode == MODE_TEXT_OUT;
    if (character == CIRCLE_D)
        set_mode(state, MODE_TEXT_IN);
    return reception;
}

static Reception interpret_pttc(Line *line, uint8_t character)
{
    StartStopAttachment *state = &line->start_stop;
    character &= PTTC_BITS;
    if (state->check_next)
        return check_received(state, character == pttc_with_parity(state->check));
    if (character == CIRCLE_C) {
        set_mode(state, MODE_CONTROL);
        return (Reception){{character}, 1, true, !line_option(line, OPTION_SUPPRESS_UNIT_EXCEPTION), false};
    }
    Reception reception =
        state->mode == MODE_TEXT_IN ? interpret_text(line, character) : interpret_answer(line, character);
    reception.data_check |= character != pttc_with_parity(character);
    return reception;
}

static void queue_text(Line *line, uint8_t character)
{
    line->start_stop.check ^= character;
    line_queue(line, character);
}

static bool translate_pttc(Line *line, uint8_t byte)
{
    StartStopAttachment *state = &line->start_stop;
    uint8_t character = byte & PTTC_BITS;
    if (byte == PTTC_PAD) {
        line_queue(line, SIGNAL_MARK);
        return false;
    }
    if (character == CIRCLE_C || (character == CIRCLE_D && state->mode != MODE_TEXT_OUT)) {
        set_mode(state, character == CIRCLE_C ? MODE_CONTROL : MODE_TEXT_OUT);
        line_queue(line, character);
        return false;
    }
    if (state->mode != MODE_TEXT_OUT) {
        line_queue(line, character);
        return character == CIRCLE_B;
    }
    if (is_type_1(line) && state->upper != (bool)(byte & SHIFT_BIT)) {
        state->upper = !state->upper;
        queue_text(line, state->upper ? PTTC_UPSHIFT : PTTC_DOWNSHIFT);
    }
    queue_text(line, character);
    if (character != CIRCLE_B)
        return false;
    if (is_type_1(line))
        line_queue(line, pttc_with_parity(state->check));
    state->check = 0;
    return true;
}

/* The 2848's seven bits are stored as in System/360's ASCII-8: 7 6 7 5 4 3 2 1. */

static uint8_t to_ascii_8(uint8_t ascii)
{
    return (ascii & 0x60) << 1 | (ascii & 0x40) >> 1 | (ascii & 0x1F);
}

static uint8_t from_ascii_8(uint8_t byte)
{
    return (byte & 0xC0) >> 1 | (byte & 0x1F);
}

static Reception interpret_ascii(Line *line, uint8_t character)
{
    StartStopAttachment *state = &line->start_stop;
    uint8_t ascii = character & ASCII_BITS;
    if (state->check_next) {
        state->mode = MODE_CONTROL;
        return check_received(state, character == with_even_parity(state->check));
    }
    Reception reception = reception_of(to_ascii_8(ascii));
    reception.data_check = character != with_even_parity(ascii);
    if (ascii == CONTROL_EOT || (ascii == CONTROL_STX && state->mode != MODE_TEXT_IN)) {
        set_mode(state, ascii == CONTROL_EOT ? MODE_CONTROL : MODE_TEXT_IN);
        reception.ends = reception.unit_exception = ascii == CONTROL_EOT;
    } else if (state->mode == MODE_TEXT_IN) {
        state->check ^= ascii;
        state->check_next = ascii == CONTROL_ETX;
    } else if (ascii == CONTROL_ACK || ascii == CONTROL_NAK) {
        reception.ends = true;
        reception.unit_exception = ascii == CONTROL_NAK && state->mode == MODE_CONTROL;
        reception.data_check |= ascii == CONTROL_NAK && state->mode == MODE_TEXT_OUT;
    }
    return reception;
}

static bool translate_ascii(Line *line, uint8_t byte)
{
    StartStopAttachment *state = &line->start_stop;
    uint8_t ascii = from_ascii_8(byte);
    line_queue(line, with_even_parity(ascii));
    if (ascii == CONTROL_EOT || ascii == CONTROL_STX) {
        set_mode(state, ascii == CONTROL_EOT ? MODE_CONTROL : MODE_TEXT_OUT);
        return false;
    }
    state->check ^= ascii;
    if (ascii != CONTROL_ETX || state->mode != MODE_TEXT_OUT)
        return false;
    line_queue(line, with_even_parity(state->check));
    return true;
}

const LineProcedure ibm_1_procedure = {
    .title = "IBM terminal control type 1",
    .operations = 1 << OPERATION_INHIBIT | 1 << OPERATION_POLL | 1 << OPERATION_BREAK | 1 << OPERATION_DIAL,
    .bits = 9,
    .speed = 134.5,
    .lowest_speed = 50,
    .highest_speed = 600,
    .first_timeout = SECONDS(3),
    START_STOP_FUNCTIONS,
    .interpret = interpret_pttc,
    .translate = translate_pttc,
    .poll_characters = 2,
    .parity_bit = 0x01,
    .has_modem = true,
};

const LineProcedure ibm_2_procedure = {
    .title = "IBM terminal control type 2",
    .operations = 1 << OPERATION_INHIBIT | 1 << OPERATION_POLL,
    .bits = 10,
    .speed = 600,
    .lowest_speed = 600,
    .highest_speed = 600,
    .first_timeout = SECONDS(3),
    START_STOP_FUNCTIONS,
    .interpret = interpret_pttc,
    .translate = translate_pttc,
    .poll_characters = 1,
    .parity_bit = 0x01,
    .has_modem = true,
};

const LineProcedure display_procedure = {
    .title = "2848 display control",
    .operations = 1 << OPERATION_INHIBIT,
    .bits = 10,
    .speed = 2400,
    .lowest_speed = 1200,
    .highest_speed = 2400,
    .first_timeout = SECONDS(3),
    START_STOP_FUNCTIONS,
    .interpret = interpret_ascii,
    .translate = translate_ascii,
    .parity_bit = 0x80,
    .has_modem = true,
};
