#include "stations/contention.h"

/* A primary station bids again after one second, and so wins against a secondary, which waits three. */
enum { BID_SECONDS = 1, REPLY_SECONDS = 3, SILENCE_SECONDS = 25, MOST_TRIES = 15 };

static const char *const state_names[] = {"idle", "bidding", "sending", "receiving", NULL};

const Field contention_fields[] = {
    FIELD_STRUCT(Contention, receiver, bsc_receiver_fields),
    FIELD_ENUM(Contention, state, state_names),
    FIELD_BUFFER(Contention, message, BSC_MOST_TEXT),
    FIELD_NUMBER(Contention, reply, BSC_EOT, BSC_DISCONNECT),
    FIELD_BOOL(Contention, odd),
    FIELD_NUMBER(Contention, tries, 0, MOST_TRIES),
    FIELD_EVENT(Contention, timeout),
    FIELD_END,
};

static void enter(Contention *link, ContentionState state)
{
    link->state = state;
    link->tries = 0;
    event_cancel(&link->timeout);
}

static void bid(Contention *link)
{
    g_byte_array_set_size(link->message, 0);
    if (!station_connected(link->station) || !link->class->next_message(link->station, link->message))
        return;
    enter(link, CONTENTION_BIDDING);
    bsc_send_control(link->station, BSC_ENQ);
}

/* The pause lets the other end get ready to read, after its own transmission or ours. */
void contention_offer(Contention *link)
{
    if (link->state == CONTENTION_IDLE && !station_sending(link->station) && !event_pending(&link->timeout))
        event_schedule(&link->timeout, MILLISECONDS(50));
}

static void finish(Contention *link, Outcome outcome)
{
    enter(link, CONTENTION_IDLE);
    if (outcome != OUTCOME_REFUSED)
        bsc_send_control(link->station, BSC_EOT);
    link->class->ended(link->station, outcome);
    contention_offer(link);
}

static void send_block(Contention *link)
{
    bsc_send_block(
        link->station,
        &(BscBlock){.text = link->message->data, .length = link->message->len, .transparent = true, .last = true});
}

static void try_again(Contention *link, bool with_block)
{
    event_cancel(&link->timeout);
    if (link->tries == MOST_TRIES) {
        finish(link, OUTCOME_FAILED);
        return;
    }
    link->tries += link->state == CONTENTION_SENDING; /* it bids for as long as the other program is busy */
    if (with_block)
        send_block(link);
    else
        bsc_send_control(link->station, BSC_ENQ);
}

static void timed_out(void *owner)
{
    Contention *link = owner;
    if (link->state == CONTENTION_BIDDING || link->state == CONTENTION_SENDING) {
        try_again(link, false);
    } else {
        enter(link, CONTENTION_IDLE);
        bid(link);
    }
}

void contention_sent(Contention *link)
{
    static const int seconds[] = {[CONTENTION_BIDDING] = BID_SECONDS,
                                  [CONTENTION_SENDING] = REPLY_SECONDS,
                                  [CONTENTION_RECEIVING] = SILENCE_SECONDS};
    if (link->state == CONTENTION_IDLE)
        contention_offer(link);
    else
        event_schedule(&link->timeout, SECONDS(seconds[link->state]));
}

static void reply(Contention *link, BscMessage message)
{
    link->reply = message;
    bsc_send_control(link->station, message);
}

static void take_while_receiving(Contention *link, BscMessage message)
{
    if (message == BSC_ENQ) {
        reply(link, link->reply);
    } else if (message == BSC_BAD_BLOCK) {
        reply(link, BSC_NAK);
    } else if (message == BSC_BLOCK) {
        link->odd = !link->odd;
        reply(link, link->odd ? BSC_ACK1 : BSC_ACK0);
        link->class->received(link->station, link->receiver.text->data, link->receiver.text->len);
    } else if (message == BSC_EOT || message == BSC_DISCONNECT) {
        enter(link, CONTENTION_IDLE);
        contention_offer(link);
    }
}

static void take_while_sending(Contention *link, BscMessage message)
{
    if (message == BSC_ACK1 || message == BSC_RVI)
        finish(link, OUTCOME_SENT);
    else if (message == BSC_EOT || message == BSC_DISCONNECT)
        finish(link, OUTCOME_REFUSED);
    else
        try_again(link, message == BSC_NAK || message == BSC_ACK0);
}

void contention_receive(Contention *link, uint8_t character)
{
    BscMessage message = bsc_receive(link->station, &link->receiver, character);
    if (station_sending(link->station))
        return; /* half duplex: it cannot hear while it speaks */
    if (link->state == CONTENTION_IDLE || link->state == CONTENTION_RECEIVING) {
        event_cancel(&link->timeout);
        contention_sent(link);
    }
    if (message == BSC_NOTHING)
        return;
    if (link->state == CONTENTION_RECEIVING) {
        take_while_receiving(link, message);
    } else if (link->state == CONTENTION_SENDING) {
        take_while_sending(link, message);
    } else if (link->state == CONTENTION_BIDDING && message == BSC_ACK0) {
        enter(link, CONTENTION_SENDING);
        send_block(link);
    } else if (link->state == CONTENTION_IDLE && message == BSC_ENQ) {
        enter(link, CONTENTION_RECEIVING);
        link->odd = false;
        reply(link, BSC_ACK0);
    }
}

void contention_connection(Contention *link, bool up)
{
    bool was_sending = link->state == CONTENTION_BIDDING || link->state == CONTENTION_SENDING;
    enter(link, CONTENTION_IDLE);
    bsc_receiver_reset(&link->receiver);
    if (was_sending)
        link->class->ended(link->station, OUTCOME_FAILED);
    if (up)
        contention_offer(link);
}

void contention_init(Contention *link, const ContentionClass *class, Station *station)
{
    *link = (Contention){.class = class, .station = station, .message = g_byte_array_new(), .reply = BSC_NAK};
    bsc_receiver_init(&link->receiver);
    event_init(&link->timeout, &station->installation->scheduler, timed_out, link);
}

void contention_clear(Contention *link)
{
    bsc_receiver_clear(&link->receiver);
    g_clear_pointer(&link->message, g_byte_array_unref);
    event_cancel(&link->timeout);
}
