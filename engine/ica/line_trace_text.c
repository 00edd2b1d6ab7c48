/* A traced transmission in words. */
#include "ica/line_trace.h"
#include "stations/line_code.h"

/* Longer than any address with its control characters. */
enum { LONGEST_POLL = 8 };

typedef struct {
    GString *text;
    bool quoting;
    bool has_text;
} Wording;

typedef struct {
    unsigned code;
    const char *name;
} Name;

static const Name pttc_names[] = {
    {CIRCLE_B, "EOB"},    {CIRCLE_C, "EOT"}, {PTTC_UPSHIFT, "UC"}, {PTTC_DOWNSHIFT, "LC"}, {PTTC_IDLE, "IDLE"},
    {PTTC_DELETE, "DEL"}, {0, NULL},
};
static const Name answer_names[] = {
    {CIRCLE_D, "EOA"}, {CIRCLE_N, "NO"}, {CIRCLE_Y, "YES"}, {CIRCLE_S, "SOA"}, {0, NULL}};
static const Name baudot_names[] = {{BAUDOT_FIGS, "FIGS"}, {BAUDOT_LTRS, "LTRS"}, {0, NULL}};
static const Name control_names[] = {
    {0x01, "SOH"},
    {CONTROL_STX, "STX"},
    {CONTROL_ETX, "ETX"},
    {CONTROL_EOT, "EOT"},
    {CONTROL_WRU, "WRU"},
    {CONTROL_ACK, "ACK"},
    {'\a', "BEL"},
    {'\b', "BS"},
    {'\t', "HT"},
    {'\n', "LF"},
    {'\r', "CR"},
    {CONTROL_XON, "XON"},
    {CONTROL_XOFF, "XOFF"},
    {CONTROL_NAK, "NAK"},
    {0x18, "CAN"},
    {CONTROL_DELETE, "DEL"},
    {CONTROL_NEW_LINE, "NL"},
    {0, NULL},
};

static const char *name_of(const Name *names, unsigned code)
{
    while (names->name && names->code != code)
        names++;
    return names->name;
}

static void close_quotes(Wording *wording)
{
    g_string_append(wording->text, wording->quoting ? "\"" : "");
    wording->quoting = false;
}

static void add_word(Wording *wording, const char *word)
{
    close_quotes(wording);
    g_string_append_printf(wording->text, "%s%s", wording->text->len ? " " : "", word);
}

static void add_hex(Wording *wording, uint8_t byte)
{
    char digits[3];
    g_snprintf(digits, sizeof digits, "%02X", byte);
    add_word(wording, digits);
}

/* In hexadecimal if it does not print. */
static void add_character(Wording *wording, gunichar character, uint8_t byte)
{
    if (!g_unichar_isprint(character)) {
        add_hex(wording, byte);
        return;
    }
    if (!wording->quoting)
        add_word(wording, "\"");
    wording->quoting = true;
    g_string_append_unichar(wording->text, character);
}

static const char *bsc_control_name(const BscControls *controls, uint8_t byte)
{
    const Name names[] = {
        {controls->soh, "SOH"}, {controls->stx, "STX"},
        {controls->etx, "ETX"}, {controls->etb, "ETB"},
        {controls->itb, "ITB"}, {controls->eot, "EOT"},
        {controls->enq, "ENQ"}, {controls->nak, "NAK"},
        {controls->dle, "DLE"}, {0, NULL},
    };
    return name_of(names, byte);
}

static void add_sequence(Wording *wording, const BscControls *controls, uint8_t second)
{
    const Name names[] = {
        {controls->ack0, "ACK0"}, {controls->ack1, "ACK1"},   {controls->wack, "WACK"},
        {controls->rvi, "RVI"},   {controls->eot, "DLE EOT"}, {0, NULL},
    };
    const char *name = name_of(names, second);
    if (!name) {
        add_hex(wording, second);
        return;
    }
    g_string_truncate(wording->text, wording->text->len - strlen("DLE"));
    g_string_append(wording->text, name);
}

static void add_bsc_step(Wording *wording, BscFormat format, const CodePage *page, BscState before, const BscStep *step)
{
    const BscControls *controls = bsc_controls(format);
    bool data = before == BSC_TRANSPARENT || (before == BSC_TRANSPARENT_DLE && step->length == 1);
    for (int i = 0; i < step->length; i++) {
        uint8_t byte = step->bytes[i];
        const char *name = data ? NULL : bsc_control_name(controls, byte);
        if (step->ending == BSC_ENDS_SEQUENCE)
            add_sequence(wording, controls, byte);
        else if (name)
            add_word(wording, name);
        else if (before < BSC_TEXT)
            add_hex(wording, byte);
        else
            add_character(wording, format.ascii ? byte : code_page_graphic(page, byte, 0), byte);
    }
}

static void decode_bsc(Wording *wording, const LineTraceEntry *entry, const CodePage *page)
{
    BscCoder coder = {0};
    bool bad = false;
    for (unsigned i = 0; i < entry->signals->len; i++) {
        BscState before = coder.state;
        BscStep step = bsc_decode(&coder, entry->format, g_array_index(entry->signals, uint16_t, i));
        add_bsc_step(wording, entry->format, page, before, &step);
        wording->has_text |= bsc_in_text(&coder);
        bad |= step.bad;
        if (before == BSC_LAST_CHECK) {
            add_word(wording, bad ? "BAD-CHECK" : "check");
            bad = false;
        }
    }
}

typedef struct {
    Procedure procedure;
    bool upper, in_text, check_next;
} StartStopReading;

static const char *start_stop_name(StartStopReading *reading, LineCode code, uint8_t byte)
{
    if (code == CODE_PTTC || code == CODE_PTTC_UNSHIFTED) {
        const char *answer = reading->in_text ? NULL : name_of(answer_names, byte);
        reading->in_text = byte == CIRCLE_D || (reading->in_text && byte != CIRCLE_C);
        reading->upper &= reading->in_text;
        reading->check_next = byte == CIRCLE_B && code == CODE_PTTC;
        return answer ? answer : name_of(pttc_names, byte);
    }
    reading->check_next = code == CODE_ASCII && (byte & 0x7F) == CONTROL_ETX;
    return code == CODE_BAUDOT || code == CODE_ITA2 ? name_of(baudot_names, byte) : NULL;
}

static void add_start_stop_character(Wording *wording, StartStopReading *reading, uint8_t byte)
{
    LineCode code = line_code_of(reading->procedure);
    const char *name = start_stop_name(reading, code, byte);
    if (byte == line_code_shift(code, !reading->upper))
        reading->upper = !reading->upper;
    gunichar character = line_code_decode(code, byte, reading->upper);
    name = name ? name : name_of(control_names, character);
    if (name)
        add_word(wording, name);
    else
        add_character(wording, character, byte);
}

static void decode_start_stop(Wording *wording, const LineTraceEntry *entry, Procedure procedure)
{
    StartStopReading reading = {.procedure = procedure};
    int previous = -1;
    unsigned different = 0;
    for (unsigned i = 0; i < entry->signals->len; i++) {
        int signal = g_array_index(entry->signals, uint16_t, i);
        different += signal != previous;
        wording->has_text |= reading.check_next || signal > UINT8_MAX;
        if (signal == SIGNAL_BREAK && previous != SIGNAL_BREAK)
            add_word(wording, "BREAK");
        else if (reading.check_next)
            add_word(wording, "check");
        if (signal == SIGNAL_BREAK || reading.check_next)
            reading.check_next = false;
        else
            add_start_stop_character(wording, &reading, signal);
        if (signal & SIGNAL_NO_STOP_BIT)
            add_word(wording, "NO-STOP-BIT");
        wording->has_text |= reading.in_text;
        previous = signal;
    }
    bool polled = procedure != PROCEDURE_TELEGRAPH_2 && procedure != PROCEDURE_WORLD_TRADE;
    wording->has_text |= !polled || different > LONGEST_POLL;
}

char *line_trace_decode(const LineTraceEntry *entry, Procedure procedure, const CodePage *page, bool *has_text)
{
    Wording wording = {g_string_new(entry->note), false, entry->direction == LINE_NOTE};
    if (procedure == PROCEDURE_BSC)
        decode_bsc(&wording, entry, page);
    else
        decode_start_stop(&wording, entry, procedure);
    close_quotes(&wording);
    if (has_text)
        *has_text = wording.has_text;
    return g_string_free(wording.text, false);
}
