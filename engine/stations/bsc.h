/* Binary synchronous communication for a station: whole messages in and out. Pads, SYNs, parity, block checks and
 * doubled DLEs are added and removed here, in whichever code the line is set to. */
#pragma once

#include "stations/bsc_code.h"
#include "stations/station.h"

enum { BSC_MOST_TEXT = 1 << 16 };

typedef enum {
    BSC_NOTHING, /* the message is not yet complete */
    BSC_EOT,
    BSC_ENQ, /* the text is what came before it: a poll or selection address, or nothing */
    BSC_NAK,
    BSC_ACK0,
    BSC_ACK1,
    BSC_WACK,
    BSC_RVI,
    BSC_DISCONNECT, /* DLE EOT */
    BSC_BLOCK,
    BSC_BAD_BLOCK, /* its check failed, it was too long, or it was ended by ENQ: the answer is NAK */
} BscMessage;

/* Lives inside a station, whose field table lists it with bsc_receiver_fields. What it says of a message is good until
 * the next character. */
typedef struct {
    GByteArray *text; /* heading and text, without SOH, STX, ETB or ETX; ITB stays where it came */
    unsigned heading; /* how much of the text came between SOH and STX */
    bool transparent;
    bool last; /* it ended with ETX, not ETB */

    BscCoder coder;
    bool in_heading, bad, complete;
} BscReceiver;

typedef struct {
    const uint8_t *heading; /* sent after SOH; may be NULL */
    size_t heading_length;
    const uint8_t *text;
    size_t length;
    bool transparent;
    bool last;            /* ETX, not ETB */
    size_t record_length; /* if not 0, ITB and a check go between records of this length */
} BscBlock;

extern const Field bsc_receiver_fields[];

void bsc_receiver_init(BscReceiver *receiver);
void bsc_receiver_clear(BscReceiver *receiver);
/* Drops a message that is part way in: for a station's `line_idle` and `connection`. */
void bsc_receiver_reset(BscReceiver *receiver);
/* For a station's `receive`. */
BscMessage bsc_receive(Station *station, BscReceiver *receiver, uint8_t character);

/* The line's code. The text of a message is not translated. */
BscFormat bsc_format(const Station *station);
/* Any message from BSC_EOT to BSC_DISCONNECT. */
void bsc_send_control(Station *station, BscMessage message);
void bsc_send_block(Station *station, const BscBlock *block);
/* A message that has its control characters and doubled DLEs, but no pads, SYNs or checks. */
void bsc_send_unchecked(Station *station, const uint8_t *message, size_t length);
