/* One end of a point-to-point BSC line, as its primary station: it bids, sends one transparent block to a
 * transmission, retries, and receives. */
#pragma once

#include "stations/bsc.h"

typedef enum { OUTCOME_SENT, OUTCOME_REFUSED, OUTCOME_FAILED } Outcome;

typedef struct {
    /* The line is free. Fills in the next message and returns true, if there is one. */
    bool (*next_message)(Station *station, GByteArray *message);
    /* A message is refused by EOT in place of the acknowledgement. */
    void (*ended)(Station *station, Outcome outcome);
    void (*received)(Station *station, const uint8_t *message, size_t length);
} ContentionClass;

typedef enum { CONTENTION_IDLE, CONTENTION_BIDDING, CONTENTION_SENDING, CONTENTION_RECEIVING } ContentionState;

/* Lives inside a station, whose field table lists it with contention_fields. */
typedef struct {
    const ContentionClass *class;
    Station *station;
    BscReceiver receiver;
    ContentionState state;
    GByteArray *message;
    BscMessage reply; /* the last that was sent while receiving */
    bool odd;         /* the last block received was an odd one */
    int tries;
    Event timeout;
} Contention;

extern const Field contention_fields[];

void contention_init(Contention *link, const ContentionClass *class, Station *station);
void contention_clear(Contention *link);
/* There may be a message to send. */
void contention_offer(Contention *link);

/* For the station's functions of the same names. */
void contention_receive(Contention *link, uint8_t character);
void contention_sent(Contention *link);
void contention_connection(Contention *link, bool up);
