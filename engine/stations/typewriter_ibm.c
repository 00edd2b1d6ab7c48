/* The terminals of IBM terminal control: the 2741, which talks in turns, and those that are polled and addressed. */
#include "stations/typewriter_private.h"

static void start_text(Typewriter *typewriter, Phase phase)
{
    typewriter->phase = phase;
    typewriter->upper = typewriter->bad = false;
    typewriter->check = 0;
}

static void take_line(Typewriter *typewriter)
{
    typewriter_send(typewriter, CIRCLE_D);
    start_text(typewriter, PHASE_SENDING);
}

static void end_transmission(Typewriter *typewriter)
{
    typewriter_send(typewriter, CIRCLE_C);
    typewriter->phase = PHASE_CONTROL;
}

/* A character with the wrong parity prints as a hyphen. */
static void print_text(Typewriter *typewriter, uint8_t character)
{
    bool good = character == pttc_with_parity(character);
    typewriter->bad |= !good;
    typewriter->check ^= character;
    typewriter_print(typewriter, good ? typewriter_decode(typewriter, character) : '-');
}

/* The 2741 */

static bool has_turn(const Typewriter *typewriter)
{
    return typewriter->phase == PHASE_BIDDING || typewriter->phase == PHASE_SENDING;
}

static void offer_2741(Typewriter *typewriter)
{
    if (typewriter->phase == PHASE_BIDDING) {
        take_line(typewriter);
        return;
    }
    gunichar key = typewriter->phase == PHASE_SENDING ? typewriter_take_key(typewriter) : 0;
    if (key && key != KEY_END) {
        typewriter_send_text(typewriter, key);
        typewriter_print(typewriter, key);
    }
    if (key == KEY_ENTER || key == KEY_END)
        end_transmission(typewriter);
}

static void receive_2741(Station *station, uint8_t character)
{
    Typewriter *typewriter = (Typewriter *)station;
    if (character == CIRCLE_C)
        typewriter->phase = PHASE_BIDDING;
    else if (typewriter->phase == PHASE_RECEIVING)
        print_text(typewriter, character);
    else if (character == CIRCLE_D)
        start_text(typewriter, PHASE_RECEIVING);
}

static void interrupt(Station *station)
{
    station_stop_sending(station);
    ((Typewriter *)station)->phase = PHASE_CONTROL;
}

static void connection_2741(Station *station, bool up)
{
    typewriter_connection(station, up);
    ((Typewriter *)station)->phase = up ? PHASE_BIDDING : PHASE_CONTROL;
}

/* Terminals that send whole messages */

/* Without checking nothing is answered, so the message is gone once it is sent. */
static void send_block(Typewriter *typewriter)
{
    typewriter->phase = PHASE_SENDING;
    typewriter->check = 0;
    typewriter_send_message(typewriter);
    if (typewriter->upper)
        typewriter_send(typewriter, PTTC_DOWNSHIFT);
    typewriter->upper = false;
    if (!typewriter->checking) {
        typewriter_drop_message(typewriter);
        end_transmission(typewriter);
        return;
    }
    typewriter_send(typewriter, CIRCLE_B);
    if (typewriter->station.class->procedure == PROCEDURE_IBM_1)
        typewriter_send(typewriter, pttc_with_parity(typewriter->check));
}

/* A 2740 without station control or transmit control bids for the line. */
static void bid(Typewriter *typewriter)
{
    if (!*typewriter->address && typewriter->phase == PHASE_CONTROL && typewriter_has_message(typewriter)) {
        take_line(typewriter);
        send_block(typewriter);
    }
}

static void answer_poll(Typewriter *typewriter)
{
    if (typewriter_has_message(typewriter)) {
        take_line(typewriter);
        send_block(typewriter);
    } else {
        typewriter_send(typewriter, CIRCLE_N);
    }
}

/* Whether the characters heard from `first` on are the address and one of the endings, or none if there are none. */
static bool addressed(const Typewriter *typewriter, int first, const char *endings)
{
    const uint8_t *heard = typewriter->heard + first;
    if (typewriter->heard_count - first != (*endings ? 2 : 1))
        return false;
    gunichar ending = line_code_decode(CODE_PTTC_UNSHIFTED, heard[1], false);
    return line_code_decode(CODE_PTTC_UNSHIFTED, heard[0], false) == (gunichar)*typewriter->address &&
           (!*endings || (ending && strchr(endings, (int)ending)));
}

static void answer_address(Typewriter *typewriter)
{
    const TypewriterFigures *figures = typewriter->figures;
    bool after_circle_s = typewriter->heard_count && typewriter->heard[0] == CIRCLE_S;
    if (after_circle_s == figures->selects_with_circle_s &&
        addressed(typewriter, after_circle_s, figures->select_endings)) {
        typewriter_send(typewriter, CIRCLE_Y);
        typewriter->phase = PHASE_SELECTED;
    } else if (typewriter->phase == PHASE_CONTROL && addressed(typewriter, 0, figures->poll_endings)) {
        answer_poll(typewriter);
    }
}

static void receive_in_control(Typewriter *typewriter, uint8_t character)
{
    bool for_us = typewriter->phase == PHASE_SELECTED || !g_ascii_isalpha(*typewriter->address);
    if (character == CIRCLE_D)
        start_text(typewriter, for_us ? PHASE_RECEIVING : PHASE_DEAF);
    else if (character != PTTC_IDLE && character != PTTC_DELETE)
        typewriter_hear(typewriter, character);
}

static void receive_text(Typewriter *typewriter, uint8_t character)
{
    print_text(typewriter, character);
    if (character == CIRCLE_B && typewriter->checking)
        typewriter->phase = typewriter->station.class->procedure == PROCEDURE_IBM_1 ? PHASE_CHECKING : PHASE_REPLYING;
}

/* EOA accepts the block as YES does, and turns the line round as well. */
static void receive_answer(Typewriter *typewriter, uint8_t character)
{
    if (character == CIRCLE_Y || character == CIRCLE_D)
        typewriter_drop_message(typewriter);
    if (character == CIRCLE_D)
        start_text(typewriter, PHASE_RECEIVING);
    else if (character == CIRCLE_Y || character == CIRCLE_N)
        typewriter->phase = PHASE_ANSWERED;
}

static void receive(Station *station, uint8_t character)
{
    Typewriter *typewriter = (Typewriter *)station;
    if (typewriter->phase == PHASE_CHECKING) {
        typewriter->bad |= character != pttc_with_parity(typewriter->check);
        typewriter->phase = PHASE_REPLYING;
    } else if (character == CIRCLE_C) {
        typewriter->phase = PHASE_CONTROL;
        typewriter->heard_count = 0;
    } else if (typewriter->phase == PHASE_CONTROL || typewriter->phase == PHASE_SELECTED) {
        receive_in_control(typewriter, character);
    } else if (typewriter->phase == PHASE_RECEIVING) {
        receive_text(typewriter, character);
    } else if (typewriter->phase == PHASE_SENDING) {
        receive_answer(typewriter, character);
    }
}

/* The line is half duplex, so a station answers only when the attachment has finished. */
static void line_idle(Station *station)
{
    Typewriter *typewriter = (Typewriter *)station;
    if (typewriter->phase == PHASE_CONTROL || typewriter->phase == PHASE_SELECTED) {
        answer_address(typewriter);
    } else if (typewriter->phase == PHASE_REPLYING) {
        typewriter_send(typewriter, typewriter->bad ? CIRCLE_N : CIRCLE_Y);
        typewriter->phase = PHASE_RECEIVING;
        typewriter->bad = false;
        typewriter->check = 0;
    } else if (typewriter->phase == PHASE_ANSWERED && typewriter_has_message(typewriter)) {
        send_block(typewriter);
    } else if (typewriter->phase == PHASE_ANSWERED) {
        end_transmission(typewriter);
    }
    typewriter->heard_count = 0;
}

static void read_address(Typewriter *typewriter, Settings *settings)
{
    char usual[] = {(char)('A' + typewriter->station.unit), 0};
    typewriter_read_letters(settings, "address", usual, typewriter->address);
}

static void init_polled(Station *station, Settings *settings)
{
    typewriter_init(station, settings);
    read_address((Typewriter *)station, settings);
    ((Typewriter *)station)->checking = true;
}

static void init_2740(Station *station, Settings *settings)
{
    enum { STATION_CONTROL, TRANSMIT_CONTROL };
    static const char *const controls[] = {"station", "transmit", "none", NULL};
    Typewriter *typewriter = (Typewriter *)station;
    typewriter_init(station, settings);
    typewriter->checking = settings_bool(settings, "checking", true);
    int control = settings_choice(settings, "control", controls, STATION_CONTROL);
    if (control == STATION_CONTROL)
        read_address(typewriter, settings);
    else if (control == TRANSMIT_CONTROL)
        typewriter->address[0] = '/';
}

static const TypewriterKey tab_key[] = {{"TAB", '\t'}, {NULL, 0}};

#define POLLED(name, line_code, polls, selects, circle_s)                                                            \
    &(const TypewriterFigures)                                                                                       \
    {                                                                                                                \
        .model = (name), .code = (line_code), .capitals = (line_code) != CODE_PTTC, .keys = tab_key, .offer = bid,   \
        .buffered = true, .poll_endings = (polls), .select_endings = (selects), .selects_with_circle_s = (circle_s), \
    }
#define POLLED_FUNCTIONS                                                                     \
    .multipoint = true, .receive = receive, .line_idle = line_idle, .line_break = interrupt, \
    .connection = typewriter_connection

static const TypewriterFigures figures_2741 = {
    .model = "2741", .code = CODE_PTTC, .keys = tab_key, .offer = offer_2741, .keyboard_free = has_turn};

const StationClass station_2741 = {
    TYPEWRITER_CLASS("2741", "2741 terminal", PROCEDURE_IBM_1, &figures_2741),
    .init = typewriter_init,
    .receive = receive_2741,
    .line_break = interrupt,
    .connection = connection_2741,
};

const StationClass station_2740 = {
    TYPEWRITER_CLASS("2740", "2740 terminal", PROCEDURE_IBM_1, POLLED("2740", CODE_PTTC, " ", " ", true)),
    POLLED_FUNCTIONS,
    .init = init_2740,
};

const StationClass station_1050 = {
    TYPEWRITER_CLASS("1050", "1050 terminal", PROCEDURE_IBM_1, POLLED("1050", CODE_PTTC, "5670", "12349", false)),
    POLLED_FUNCTIONS,
    .init = init_polled,
};

const StationClass station_1060 = {
    TYPEWRITER_CLASS("1060", "1060 teller terminal", PROCEDURE_IBM_1,
                     POLLED("1060", CODE_PTTC_UNSHIFTED, "5670", "12349", false)),
    POLLED_FUNCTIONS,
    .init = init_polled,
};

const StationClass station_1030 = {
    TYPEWRITER_CLASS("1030", "1030 data collection station", PROCEDURE_IBM_2,
                     POLLED("1030", CODE_PTTC_UNSHIFTED, "", "1", true)),
    POLLED_FUNCTIONS,
    .init = init_polled,
};
