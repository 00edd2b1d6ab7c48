/* Telegraph terminal control, types 1 and 2, and World Trade leased telegraph line control. */
#include "ica/line_private.h"
#include "stations/line_code.h"

enum { SHIFT_BIT = 0x20, BAUDOT_BITS = 0x1F, BAUDOT_PAD = 0xDF, TWX_DELETE = 0xFF, END_OF_MESSAGE_NS = 4 };

static bool downshifts(const Line *line, uint8_t character)
{
    return character == BAUDOT_SPACE && line_option(line, OPTION_DOWNSHIFT_ON_SPACE);
}

/* Follows the shifts, and gives any other character with its shift bit. */
static Reception interpret_five_level(Line *line, uint8_t character)
{
    StartStopAttachment *state = &line->start_stop;
    bool shift = character == BAUDOT_FIGS || character == BAUDOT_LTRS;
    if (shift || downshifts(line, character))
        state->upper = character == BAUDOT_FIGS;
    return shift ? (Reception){0} : reception_of(character | (state->upper ? SHIFT_BIT : 0));
}

/* An upper-case H waits for the next character, because with LTRS it is EOT and is not stored. */
static Reception interpret_type_1(Line *line, uint8_t character)
{
    StartStopAttachment *state = &line->start_stop;
    character &= BAUDOT_BITS;
    bool after_h = state->eot_begun;
    Reception reception = interpret_five_level(line, character);
    state->eot_begun = state->upper && character == BAUDOT_H;
    if (after_h && character == BAUDOT_LTRS)
        return (Reception){.ends = true, .unit_exception = true};
    reception.length -= state->eot_begun;
    if (after_h)
        return (Reception){.bytes = {BAUDOT_H | SHIFT_BIT, reception.bytes[0]}, .length = reception.length + 1};
    reception.ends = reception.length && state->characters == 0 &&
                     (reception.bytes[0] == BAUDOT_V || reception.bytes[0] == BAUDOT_M);
    return reception;
}

static Reception interpret_world_trade(Line *line, uint8_t character)
{
    StartStopAttachment *state = &line->start_stop;
    character &= BAUDOT_BITS;
    bool after_figs = state->previous == BAUDOT_FIGS;
    bool after_y = state->eot_begun;
    Reception reception = interpret_five_level(line, character);
    state->eot_begun = after_figs && character == line->mode.eot;
    reception.unit_exception = after_y && character == BAUDOT_LTRS;
    reception.ends = reception.unit_exception || (after_figs && character == line->mode.eom) ||
                     (character == BAUDOT_N && !state->upper && state->run == END_OF_MESSAGE_NS);
    return reception;
}

static bool translate_five_level(Line *line, uint8_t byte)
{
    StartStopAttachment *state = &line->start_stop;
    uint8_t character = byte & BAUDOT_BITS;
    bool upper = byte & SHIFT_BIT;
    if (byte == BAUDOT_PAD) {
        line_queue(line, SIGNAL_MARK);
        return false;
    }
    if (downshifts(line, character))
        upper = false;
    else if (upper != state->upper)
        line_queue(line, upper ? BAUDOT_FIGS : BAUDOT_LTRS);
    state->upper = upper;
    line_queue(line, character);
    return false;
}

static Reception interpret_type_2(G_GNUC_UNUSED Line *line, uint8_t character)
{
    if (character == TWX_DELETE)
        return (Reception){0};
    gunichar meaning = line_code_decode(CODE_TWX, character, false);
    Reception reception = reception_of(character);
    reception.unit_exception = meaning == CONTROL_EOT;
    reception.ends = meaning == CONTROL_EOT || meaning == CONTROL_WRU || meaning == CONTROL_XON ||
                     meaning == CONTROL_XOFF || meaning == CONTROL_ACK;
    return reception;
}

static bool translate_type_2(Line *line, uint8_t byte)
{
    line_queue(line, byte);
    return false;
}

const LineProcedure telegraph_1_procedure = {
    .title = "telegraph terminal control type 1",
    .operations = 1 << OPERATION_INHIBIT | 1 << OPERATION_BREAK,
    .bits = 7.5,
    .speed = 75,
    .lowest_speed = 45.5,
    .highest_speed = 75,
    .first_timeout = SECONDS(3),
    START_STOP_FUNCTIONS,
    .interpret = interpret_type_1,
    .translate = translate_five_level,
};

const LineProcedure telegraph_2_procedure = {
    .title = "telegraph terminal control type 2",
    .operations = 1 << OPERATION_INHIBIT | 1 << OPERATION_BREAK | 1 << OPERATION_DIAL,
    .bits = 11,
    .speed = 110,
    .lowest_speed = 110,
    .highest_speed = 110,
    .first_timeout = SECONDS(28),
    START_STOP_FUNCTIONS,
    .interpret = interpret_type_2,
    .translate = translate_type_2,
    .has_modem = true,
};

const LineProcedure world_trade_procedure = {
    .title = "World Trade telegraph control",
    .operations = 1 << OPERATION_INHIBIT | 1 << OPERATION_BREAK,
    .bits = 7.5,
    .speed = 50,
    .lowest_speed = 45.5,
    .highest_speed = 75,
    .first_timeout = SECONDS(28),
    START_STOP_FUNCTIONS,
    .interpret = interpret_world_trade,
    .translate = translate_five_level,
};
