#include "stations/batch2780.h"

#include "base/text.h"
#include "media/hopper.h"
#include "stations/bsc.h"
#include "stations/printout.h"

#define REPLY_TIMEOUT SECONDS(3)

enum { MOST_CARDS_TO_A_BLOCK = 5, MOST_TRIES = 4, MOST_PRINTED = 144, TAB_STOP = 8, PRINTED_A_SECOND = 400 };
enum { EBCDIC_TAB = 0x05, EBCDIC_NEW_LINE = 0x15, EBCDIC_END_OF_MEDIA = 0x19, EBCDIC_IRS = 0x1E, EBCDIC_ESCAPE = 0x27 };

typedef enum { IDLE, BIDDING, SENDING, RECEIVING, PRINTING, STOPPED } Phase;
static const char *const phase_names[] = {"idle", "bidding", "sending", "receiving", "printing", "stopped", NULL};

typedef struct {
    Station station;
    int cards_to_a_block;

    Phase phase;
    BscReceiver receiver;
    bool odd;     /* the acknowledgement that is expected, or was last given, is ACK1 */
    bool refused; /* the last block was answered with NAK */
    int tries;
    Event timeout;

    Hopper hopper;
    GByteArray *block; /* cards read and not yet acknowledged */
    bool last;         /* they end their deck */
    Printout printer;
    TerminalClass panel; /* the printer's, with the reader's key and lights */
} Batch;

static const Field fields[] = {
    FIELD_ENUM(Batch, phase, phase_names),
    FIELD_STRUCT(Batch, receiver, bsc_receiver_fields),
    FIELD_BOOL(Batch, odd),
    FIELD_BOOL(Batch, refused),
    FIELD_NUMBER(Batch, tries, 0, MOST_TRIES),
    FIELD_EVENT(Batch, timeout),
    FIELD_STRUCT(Batch, hopper, hopper_fields),
    FIELD_BUFFER(Batch, block, (int64_t)MOST_CARDS_TO_A_BLOCK *CARD_COLUMNS),
    FIELD_BOOL(Batch, last),
    FIELD_STRUCT(Batch, printer, printout_fields),
    FIELD_END,
};

static const CodePage *code_page(const Batch *batch)
{
    return &batch->station.installation->code_page;
}

/* The reader */

static void read_cards(Batch *batch)
{
    Card card;
    uint8_t codes[CARD_COLUMNS];
    batch->last = false;
    for (int i = 0; i < batch->cards_to_a_block && !batch->last && !hopper_empty(&batch->hopper); i++) {
        const Deck *deck = hopper_deck(&batch->hopper, 0);
        batch->last = deck->taken + 1 == deck_count(deck);
        hopper_take(&batch->hopper, &card);
        card_read_codes(&card, codes, CARD_COLUMNS);
        g_byte_array_append(batch->block, codes, CARD_COLUMNS);
    }
}

/* Cards that hold control characters go as transparent text. */
static void send_cards(Batch *batch)
{
    if (!batch->block->len)
        read_cards(batch);
    BscBlock block = {
        .text = batch->block->data, .length = batch->block->len, .last = batch->last, .record_length = CARD_COLUMNS};
    for (size_t i = 0; i < block.length; i++)
        block.transparent |= block.text[i] < EBCDIC_BLANK;
    batch->phase = SENDING;
    bsc_send_block(&batch->station, &block);
}

static void end_transmission(Batch *batch, Phase phase)
{
    batch->phase = phase;
    bsc_send_control(&batch->station, BSC_EOT);
}

/* Like the real one it stops after three retries, and waits for its operator. */
static bool tries_again(Batch *batch)
{
    if (batch->tries < MOST_TRIES - 1) {
        batch->tries++;
        return true;
    }
    installation_notify(batch->station.installation,
                        "The 2780 on line %03X has stopped, because its cards were not accepted. To send them again, "
                        "press START in its window, or: unit %03X station %d start",
                        batch->station.line, batch->station.line, batch->station.unit);
    end_transmission(batch, STOPPED);
    return false;
}

static void bid(Station *station)
{
    Batch *batch = (Batch *)station;
    bool has_cards = batch->block->len || !hopper_empty(&batch->hopper);
    if (batch->phase != IDLE || !has_cards || !station_heeded(station) || station_sending(station))
        return;
    batch->phase = BIDDING;
    batch->odd = false;
    batch->tries = 0;
    bsc_send_control(station, BSC_ENQ);
}

static void accepted(Batch *batch, bool interrupted)
{
    bool finished = batch->phase == SENDING && batch->last;
    if (batch->phase == SENDING)
        g_byte_array_set_size(batch->block, 0);
    batch->odd = !batch->odd;
    batch->tries = 0;
    if (finished || interrupted || (!batch->block->len && hopper_empty(&batch->hopper)))
        end_transmission(batch, IDLE);
    else
        send_cards(batch);
}

static void take_reply(Batch *batch, BscMessage reply)
{
    event_cancel(&batch->timeout);
    if (reply == (batch->odd ? BSC_ACK1 : BSC_ACK0) || (reply == BSC_RVI && batch->phase == SENDING))
        accepted(batch, reply == BSC_RVI);
    else if (reply == BSC_EOT || reply == BSC_DISCONNECT)
        batch->phase = IDLE;
    else if (reply != BSC_WACK && !tries_again(batch))
        return;
    else if (batch->phase == SENDING && (reply == BSC_NAK || reply == BSC_ACK0 || reply == BSC_ACK1))
        send_cards(batch);
    else
        bsc_send_control(&batch->station, BSC_ENQ);
}

static void no_reply(void *owner)
{
    Batch *batch = owner;
    if ((batch->phase == BIDDING || batch->phase == SENDING) && tries_again(batch))
        bsc_send_control(&batch->station, BSC_ENQ);
}

static void sent(Station *station)
{
    Batch *batch = (Batch *)station;
    if (batch->phase == BIDDING || batch->phase == SENDING)
        event_schedule(&batch->timeout, REPLY_TIMEOUT);
    else
        bid(station);
}

/* The printer */

/* The paper motion that follows a line, for the character after ESC. The paper has no pages, so a skip leaves a gap. */
static const char *motion(gunichar selection)
{
    if (selection >= 'A' && selection <= 'L')
        return "\n\n\n\n";
    return selection == 'S' ? "\n\n" : selection == 'T' ? "\n\n\n" : "\n";
}

static void print_record(const Batch *batch, const uint8_t *record, size_t length, GString *paper)
{
    bool escaped = length >= 2 && record[0] == EBCDIC_ESCAPE;
    g_autoptr(GString) line = g_string_new(NULL);
    int column = 0;
    for (size_t i = escaped ? 2 : 0; i < length && record[i] != EBCDIC_END_OF_MEDIA && column < MOST_PRINTED; i++) {
        do
            g_string_append_unichar(line, code_page_graphic(code_page(batch), record[i], ' '));
        while (++column % TAB_STOP && record[i] == EBCDIC_TAB);
    }
    g_string_append(paper, g_strchomp(line->str));
    g_string_append(paper, motion(escaped ? code_page_graphic(code_page(batch), record[1], 0) : 0));
}

static void print_block(Batch *batch)
{
    const GByteArray *text = batch->receiver.text;
    uint8_t itb = bsc_controls(bsc_format(&batch->station))->itb;
    g_autoptr(GString) paper = g_string_new(NULL);
    for (size_t start = batch->receiver.heading, end = start; start < text->len; start = ++end) {
        while (end < text->len && text->data[end] != itb && text->data[end] != EBCDIC_IRS &&
               text->data[end] != EBCDIC_NEW_LINE)
            end++;
        print_record(batch, text->data + start, end - start, paper);
    }
    batch->phase = PRINTING;
    printout_start(&batch->printer, paper->str);
}

static void reply(Batch *batch)
{
    bsc_send_control(&batch->station, batch->refused ? BSC_NAK : batch->odd ? BSC_ACK1 : BSC_ACK0);
}

/* A block is acknowledged when it has been printed. */
static void printed(void *owner)
{
    Batch *batch = owner;
    if (batch->phase != PRINTING)
        return;
    batch->phase = RECEIVING;
    batch->odd = !batch->odd;
    reply(batch);
}

static void take_text(Batch *batch, BscMessage message)
{
    if (message == BSC_EOT || message == BSC_DISCONNECT) {
        batch->phase = IDLE;
    } else if (batch->phase == PRINTING) {
        return;
    } else if (message == BSC_BLOCK) {
        batch->refused = false;
        print_block(batch);
    } else if (message == BSC_BAD_BLOCK || message == BSC_ENQ) {
        batch->refused |= message == BSC_BAD_BLOCK;
        reply(batch);
    }
}

static void answer_bid(Batch *batch)
{
    event_cancel(&batch->timeout);
    batch->odd = false;
    batch->refused = printout_busy(&batch->printer);
    batch->phase = batch->refused ? IDLE : RECEIVING;
    reply(batch);
}

/* The station */

static void receive(Station *station, uint8_t character)
{
    Batch *batch = (Batch *)station;
    BscMessage message = bsc_receive(station, &batch->receiver, character);
    if (message == BSC_NOTHING)
        return;
    if (batch->phase == RECEIVING || batch->phase == PRINTING)
        take_text(batch, message);
    else if (message == BSC_ENQ && batch->phase != SENDING)
        answer_bid(batch); /* when both bid, the machine wins */
    else if (batch->phase == BIDDING || batch->phase == SENDING)
        take_reply(batch, message);
    if (message == BSC_DISCONNECT)
        station_hang_up(station);
}

static void line_idle(Station *station)
{
    bsc_receiver_reset(&((Batch *)station)->receiver);
}

static void connection(Station *station, bool up)
{
    Batch *batch = (Batch *)station;
    event_cancel(&batch->timeout);
    line_idle(station);
    batch->phase = IDLE;
}

static void start(Batch *batch)
{
    if (batch->phase == STOPPED)
        batch->phase = IDLE;
    if (!station_connected(&batch->station))
        station_call(&batch->station);
    bid(&batch->station);
}

static bool control(Station *station, const char *const *words, GError **error)
{
    if (g_ascii_strcasecmp(words[0], "start") != 0 || words[1])
        return fail(error, "a 2780 has one command: start");
    start((Batch *)station);
    return true;
}

static bool mount(Station *station, const char *path, const char *const *options, GError **error)
{
    Batch *batch = (Batch *)station;
    int format = DECK_UNKNOWN;
    for (; options && *options; options++) {
        if (!g_str_has_prefix(*options, "format="))
            return fail(error, "a 2780 has no option \"%s\"; it has format=", *options);
        if (!text_to_choice(*options + strlen("format="), deck_format_names, &format, error))
            return false;
    }
    g_auto(Deck) deck = {0};
    if (!deck_read(&deck, path, &(DeckOptions){format, CARD_COLUMNS, code_page(batch)}, error) ||
        !hopper_insert(&batch->hopper, batch->hopper.decks->len, &deck, error))
        return false;
    start(batch);
    return true;
}

static void unmount(Station *station)
{
    Batch *batch = (Batch *)station;
    g_array_set_size(batch->hopper.decks, 0);
    if (batch->phase != SENDING)
        g_byte_array_set_size(batch->block, 0);
}

static bool export(Station *station, const char *path, GError **error)
{
    g_autofree char *paper = byte_log_text_from(&((Batch *)station)->printer.terminal.transcript, 0);
    return file_replace(path, paper, strlen(paper), error);
}

/* The operator's panel, under the paper */

static bool press(Terminal *terminal, const char *key, GError **error)
{
    const Printout *printer = terminal->owner;
    if (!g_str_equal(key, "START"))
        return fail(error, "a 2780 has no key %s; it has START", key);
    start(printer->owner);
    return true;
}

static void describe(const Batch *batch, char *text, size_t size)
{
    int cards = hopper_cards_left(&batch->hopper) + (int)batch->block->len / CARD_COLUMNS;
    if (batch->phase == RECEIVING || batch->phase == PRINTING)
        g_strlcpy(text, "Printing.", size);
    else if (!cards)
        g_snprintf(text, size, "The hopper is empty. Add a deck to line %03X.", batch->station.line);
    else
        g_snprintf(text, size, "%s Cards left: %d.",
                   batch->phase == STOPPED   ? "Stopped. Press START to send again."
                   : batch->phase == SENDING ? "Sending."
                                             : "Waiting for the program to read.",
                   cards);
}

static void view(const Terminal *terminal, Screen *screen)
{
    const Printout *printer = terminal->owner;
    printout_show_paper(terminal, screen);
    screen->cursor = -1;
    describe(printer->owner, screen->indicator, sizeof screen->indicator);
}

static void init(Station *station, Settings *settings)
{
    Batch *batch = (Batch *)station;
    Scheduler *scheduler = &station->installation->scheduler;
    char name[16];
    station_name_device(station, 0, name);
    batch->cards_to_a_block = (int)settings_number(settings, "cards-per-block", 1, MOST_CARDS_TO_A_BLOCK, 2);
    batch->block = g_byte_array_new();
    bsc_receiver_init(&batch->receiver);
    hopper_init(&batch->hopper);
    event_init(&batch->timeout, scheduler, no_reply, batch);
    printout_init(&batch->printer, scheduler, name, "2780", printed, batch);
    batch->panel = *batch->printer.terminal.class;
    batch->panel.press = press;
    batch->panel.view = view;
    batch->printer.terminal.class = &batch->panel;
    batch->printer.characters_a_second = PRINTED_A_SECOND;
}

static void clear(Station *station)
{
    Batch *batch = (Batch *)station;
    event_cancel(&batch->timeout);
    printout_clear(&batch->printer);
    hopper_clear(&batch->hopper);
    bsc_receiver_clear(&batch->receiver);
    g_byte_array_unref(batch->block);
}

static bool restored(Station *station, GError **error)
{
    return hopper_check(&((Batch *)station)->hopper, CARD_COLUMNS, error);
}

static Terminal *terminal_at(Station *station, unsigned index)
{
    return index == 0 ? &((Batch *)station)->printer.terminal : NULL;
}

const StationClass station_2780 = {
    .type = "2780",
    .title = "2780 terminal",
    .procedure = PROCEDURE_BSC,
    .size = sizeof(Batch),
    .fields = fields,
    .init = init,
    .clear = clear,
    .receive = receive,
    .line_idle = line_idle,
    .connection = connection,
    .line_listens = bid,
    .sent = sent,
    .restored = restored,
    .control = control,
    .mount = mount,
    .unmount = unmount,
    .export = export,
    .terminal = terminal_at,
};
