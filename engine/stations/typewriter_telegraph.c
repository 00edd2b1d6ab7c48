/* Teleprinters: the Teletype 33 and TWX, World Trade terminals, and the 83B3 and 115A selective calling stations. */
#include "stations/typewriter_private.h"

/* Stands in what is typed for the answer-back drum. */
enum { KEY_HERE_IS = 0x86 };

static bool heeded(const Typewriter *typewriter)
{
    return station_heeded(&typewriter->station);
}

static void send_answerback(Typewriter *typewriter)
{
    for (const char *next = typewriter->answerback; *next; next++)
        typewriter_send_text(typewriter, (guchar)*next);
}

static void init_with_answerback(Station *station, Settings *settings)
{
    Typewriter *typewriter = (Typewriter *)station;
    typewriter_init(station, settings);
    g_autofree char *text = g_ascii_strup(settings_string(settings, "answerback", ""), -1);
    bool upper = false;
    bool sendable = strlen(text) <= TYPEWRITER_MOST_ANSWERBACK;
    for (const char *next = text; *next; next++)
        sendable &= g_ascii_isprint(*next) && line_code_encode(typewriter->figures->code, (guchar)*next, &upper) >= 0;
    if (!sendable)
        settings_refuse(settings, "answerback", "expected at most %d characters from the station's keyboard",
                        TYPEWRITER_MOST_ANSWERBACK);
    g_strlcpy(typewriter->answerback, text, sizeof typewriter->answerback);
}

/* A teleprinter that is asked who it is answers once the program reads. */
static bool answers_first(Typewriter *typewriter)
{
    bool asked = typewriter->phase == PHASE_REPLYING;
    typewriter->phase = PHASE_CONTROL;
    return asked;
}

static void ask_who(Station *station)
{
    ((Typewriter *)station)->phase = PHASE_REPLYING;
}

/* The Teletype. RETURN does not end a read, so ENTER adds the XOFF that an operator would. */

static void offer_teletype(Typewriter *typewriter)
{
    gunichar key = answers_first(typewriter) ? KEY_HERE_IS : typewriter_take_key(typewriter);
    if (key == KEY_HERE_IS) {
        send_answerback(typewriter);
        typewriter_send_text(typewriter, CONTROL_XON);
    } else if (key) {
        typewriter_send_text(typewriter, key == KEY_ENTER ? '\r' : key);
        typewriter_print(typewriter, key);
    }
    if (key == KEY_ENTER)
        typewriter_send_text(typewriter, CONTROL_XOFF);
}

static void receive_teletype(Station *station, uint8_t character)
{
    gunichar meaning = typewriter_decode((Typewriter *)station, character);
    if (meaning == CONTROL_WRU)
        ask_who(station);
    else if (meaning == CONTROL_EOT)
        ((Typewriter *)station)->eot_begun = true;
    else
        typewriter_print((Typewriter *)station, meaning);
}

/* It goes on hook after the write that held EOT, so that the write itself ends normally. */
static void teletype_idle(Station *station)
{
    Typewriter *typewriter = (Typewriter *)station;
    bool hangs_up = typewriter->eot_begun;
    typewriter->eot_begun = false;
    if (hangs_up)
        station_hang_up(station);
}

static void init_teletype(Station *station, Settings *settings)
{
    static const char *const parities[] = {"even", "mark", NULL};
    init_with_answerback(station, settings);
    ((Typewriter *)station)->mark_parity = settings_choice(settings, "parity", parities, 0);
}

/* World Trade terminals, with the basic identifiers G and H */

static void send_figure(Typewriter *typewriter, uint8_t character)
{
    typewriter_send(typewriter, BAUDOT_FIGS);
    typewriter_send(typewriter, character);
    typewriter->upper = true;
}

static void send_end_of_transmission(Typewriter *typewriter)
{
    send_figure(typewriter, BAUDOT_H);
    typewriter_send(typewriter, BAUDOT_LTRS);
    typewriter->upper = false;
}

static void offer_world_trade(Typewriter *typewriter)
{
    gunichar key = answers_first(typewriter) ? KEY_HERE_IS : typewriter_take_key(typewriter);
    if (key == KEY_HERE_IS) {
        send_answerback(typewriter);
    } else if (key == KEY_END) {
        send_end_of_transmission(typewriter);
    } else if (key) {
        typewriter_send_text(typewriter, key);
        typewriter_print(typewriter, key);
    }
    if (key == KEY_ENTER || key == KEY_HERE_IS)
        send_figure(typewriter, BAUDOT_G);
}

/* Selective calling stations */

static void receive_selective(Station *station, uint8_t character)
{
    Typewriter *typewriter = (Typewriter *)station;
    bool ends = typewriter->eot_begun && character == BAUDOT_LTRS;
    gunichar meaning = typewriter_decode(typewriter, character);
    typewriter->eot_begun = typewriter->upper && character == BAUDOT_H;
    if (ends) {
        typewriter->phase = PHASE_CONTROL;
        typewriter->heard_count = 0;
    } else if (typewriter->phase == PHASE_RECEIVING) {
        typewriter_print(typewriter, meaning);
    } else if (meaning) {
        typewriter_hear(typewriter, meaning < 0x80 ? meaning : '?');
    }
}

static bool heard(const Typewriter *typewriter, const char *letters)
{
    return typewriter->heard_count == 2 && memcmp(typewriter->heard, letters, 2) == 0;
}

static void answer_selective(Station *station)
{
    Typewriter *typewriter = (Typewriter *)station;
    if (typewriter->phase != PHASE_CONTROL)
        return;
    if (heard(typewriter, typewriter->poll) && typewriter_has_message(typewriter)) {
        typewriter_send_text(typewriter, KEY_ENTER); /* end of address: CR LF LTRS */
        typewriter_send(typewriter, BAUDOT_LTRS);
        typewriter_send_message(typewriter);
        typewriter_drop_message(typewriter);
        send_end_of_transmission(typewriter);
    } else if (heard(typewriter, typewriter->poll) || heard(typewriter, typewriter->address)) {
        typewriter_send_text(typewriter, 'V');
        typewriter->phase = heard(typewriter, typewriter->address) ? PHASE_RECEIVING : PHASE_CONTROL;
    } else if (typewriter->heard_count > 2) {
        typewriter->phase = PHASE_DEAF;
    }
    typewriter->heard_count = 0;
}

static void init_selective(Station *station, Settings *settings)
{
    Typewriter *typewriter = (Typewriter *)station;
    char letter = (char)('A' + station->unit);
    typewriter_init(station, settings);
    typewriter_read_letters(settings, "address", (char[]){'B', letter, 0}, typewriter->address);
    typewriter_read_letters(settings, "poll", (char[]){'X', letter, 0}, typewriter->poll);
    if (g_str_equal(typewriter->address, typewriter->poll))
        settings_refuse(settings, "poll", "\"poll\" and \"address\" must differ");
}

static const TypewriterKey teletype_keys[] = {
    {"RETURN", '\r'},
    {"LINEFEED", '\n'},
    {"TAB", '\t'},
    {"XON", CONTROL_XON},
    {"XOFF", CONTROL_XOFF},
    {"WRU", CONTROL_WRU},
    {"EOT", KEY_END},
    {"HEREIS", KEY_HERE_IS},
    {"RUBOUT", CONTROL_DELETE},
    {NULL, 0},
};
static const TypewriterKey world_trade_keys[] = {
    {"RETURN", '\r'}, {"LINEFEED", '\n'}, {"WRU", CONTROL_WRU}, {"EOT", KEY_END}, {"HEREIS", KEY_HERE_IS}, {NULL, 0},
};

#define TELETYPE(name, words, model_name)                                                                     \
    {                                                                                                         \
        TYPEWRITER_CLASS(                                                                                     \
            name, words, PROCEDURE_TELEGRAPH_2,                                                               \
            (&(const TypewriterFigures){model_name, CODE_TWX, true, teletype_keys, offer_teletype, heeded})), \
            .init = init_teletype, .receive = receive_teletype, .line_idle = teletype_idle,                   \
            .connection = typewriter_connection, .dialled = ask_who,                                          \
    }

#define SELECTIVE(name, words)                                                                                       \
    {                                                                                                                \
        TYPEWRITER_CLASS(name, words, PROCEDURE_TELEGRAPH_1,                                                         \
                         (&(const TypewriterFigures){name, CODE_BAUDOT, true, NULL, NULL, NULL, true})),             \
            .multipoint = true, .init = init_selective, .receive = receive_selective, .line_idle = answer_selective, \
            .line_break = station_stop_sending, .connection = typewriter_connection,                                 \
    }

static const TypewriterFigures world_trade_figures = {"World Trade",    CODE_ITA2,         true,
                                                      world_trade_keys, offer_world_trade, heeded};

const StationClass station_tty33 = TELETYPE("tty33", "Teletype 33", "Teletype 33");
const StationClass station_twx = TELETYPE("twx", "TWX terminal", "TWX");
const StationClass station_83b3 = SELECTIVE("83B3", "83B3 station");
const StationClass station_115a = SELECTIVE("115A", "115A outstation");
const StationClass station_world_trade = {
    TYPEWRITER_CLASS("world-trade", "World Trade teleprinter", PROCEDURE_WORLD_TRADE, &world_trade_figures),
    .init = init_with_answerback,
    .receive = receive_teletype,
    .connection = typewriter_connection,
};
