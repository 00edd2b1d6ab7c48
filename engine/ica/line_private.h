/* A line attachment from the inside: what is common to all procedures, and what each must provide. */
#pragma once

#include "ica/line.h"

enum { SENSE_LOST_DATA = 0x02, SENSE_TIMEOUT = 0x01 };

/* With the circuit's signals: a character time in which nothing is sent. */
enum { SIGNAL_MARK = 0x400 };
enum { LINE_MOST_QUEUED = 8, LINE_MOST_DIGITS = 31, MOST_BLOCKS_BETWEEN_FAULTS = 1000000 };

typedef enum {
    OPERATION_NONE,
    OPERATION_READ,
    OPERATION_INHIBIT,
    OPERATION_PREPARE,
    OPERATION_ADDRESS_PREPARE,
    OPERATION_POLL_ANSWER,
    OPERATION_POLL,
    OPERATION_WRITE,
    OPERATION_BREAK,
    OPERATION_ENABLE,
    OPERATION_DISABLE,
    OPERATION_DIAL,
    OPERATION_DIAL_ANSWER,
} Operation;

typedef struct Line Line;

/* What a start/stop procedure makes of a character received. */
typedef struct {
    uint8_t bytes[2]; /* for storage */
    uint8_t length;
    bool ends;
    bool unit_exception;
    bool data_check;
} Reception;

typedef struct {
    const char *title;
    unsigned operations; /* one bit for each that it has, beyond those that all have */
    double bits;         /* to a character, with start and stop bits */
    double speed, lowest_speed, highest_speed;
    MachineTime first_timeout; /* of a read */

    /* A read-type or write-type operation has been accepted. */
    void (*begin)(Line *line);
    /* The queue is empty: adds to it, or ends the transmission. */
    void (*fill)(Line *line);
    /* Gives the signal as a fault would leave it. */
    int (*spoil)(Line *line, int signal);
    void (*received)(Line *line, int signal);
    void (*quiet)(Line *line);
    void (*timed_out)(Line *line);

    /* Start/stop only. `interpret` sees every character received, whether or not a read is there for it. */
    Reception (*interpret)(Line *line, uint8_t character);
    /* Queues a byte from storage. True if it ends the write. */
    bool (*translate)(Line *line, uint8_t byte);
    int poll_characters;
    uint8_t parity_bit; /* 0 in a code that has none */
    bool has_modem;
} LineProcedure;

typedef struct {
    BscCoder receiver, transmitter;
    uint8_t held; /* a character that came just before its read */
    BscEnding held_ending;
    bool holding;
    bool after_sync, block_bad, block_overrun;
    bool monitoring; /* 'address prepare' is waiting for EOT */
    bool after_eot;

    MachineTime since_sync;
    int escapes;       /* how many more characters of this write are control characters in transparent text */
    bool intermediate; /* the last character sent was ITB */
    bool open;         /* a write has ended in mid-block, and the next goes on with it */
    MachineTime opened;
    bool closing;        /* the trailing pad is queued */
    bool poll_timed_out; /* for the read that follows */
} BscAttachment;

typedef enum { MODE_CONTROL, MODE_TEXT_IN, MODE_TEXT_OUT } TextMode;

typedef struct {
    TextMode mode;
    bool upper;
    uint8_t check;
    bool check_next;
    uint8_t previous; /* the last character received */
    int run;          /* how often it has come in a row */
    int characters;   /* received by this read, or sent of this poll's address; counted only so far */
    bool eot_begun;   /* LTRS would now complete the end-of-transmission sequence */
    bool receiving;
    bool spacing;
    bool closing;
    bool block_begun[2]; /* by LineDirection */
} StartStopAttachment;

struct Line {
    Device device;
    Procedure procedure;
    const LineProcedure *class;
    double modem_speed;
    bool auto_call;
    char *number; /* that reaches the far end, or NULL for any */
    LineMode installed;
    LineTrace trace;

    LineMode mode;
    Circuit circuit;
    bool enabled;
    Operation operation;
    uint8_t sense;
    bool acted;     /* this operation has put something on the line */
    bool data_lost; /* characters have come with no command to take them */
    uint8_t index;  /* of the station last polled */
    bool index_due;

    uint16_t queue[LINE_MOST_QUEUED];
    int queued;
    Event transmit;
    Event timer;
    Port host_clock;

    uint8_t digits[LINE_MOST_DIGITS];
    int dialled;

    LineFault fault;
    Spoiler spoilers[2];
    int test;
    InlineState test_state;
    Event test_end;

    BscAttachment bsc;
    StartStopAttachment start_stop;
};

extern const LineProcedure bsc_procedure, ibm_1_procedure, ibm_2_procedure, telegraph_1_procedure,
    telegraph_2_procedure, world_trade_procedure, display_procedure;
extern const Field bsc_attachment_fields[], start_stop_attachment_fields[];

static inline bool line_option(const Line *line, LineOption option)
{
    return line->mode.options[option] && line_option_applies(option, line->procedure);
}

static inline bool line_reading(const Line *line)
{
    return line->operation == OPERATION_READ || line->operation == OPERATION_INHIBIT;
}

static inline bool line_transmitting(const Line *line)
{
    return line->operation >= OPERATION_POLL && line->operation <= OPERATION_BREAK;
}

/* line.c */

void line_set_operation(Line *line, Operation operation);
/* Channel end and device end with this status, and unit check if any sense bit is on. */
void line_end(Line *line, uint8_t status);
void line_end_with_sense(Line *line, uint8_t sense);
/* Stores received bytes. False if the count has run out, which ends the read with lost data. */
bool line_store(Line *line, const uint8_t *bytes, size_t length);
/* Stores the index of the station that a poll stopped at, if one did. */
bool line_store_index(Line *line);
void line_queue(Line *line, int signal);
/* Raises request to send, and calls `fill` when the modem is clear. */
void line_start_transmitting(Line *line);
/* Goes on with a transmission that was left open. */
void line_resume_transmitting(Line *line);
void line_stop_transmitting(Line *line);
/* Runs in machine time, and by the host's clock too if a person or a socket is being waited for. */
void line_start_timeout(Line *line, MachineTime delay);
/* In machine time alone. */
void line_start_delay(Line *line, MachineTime delay);
void line_stop_timer(Line *line);
/* Back to control mode, as after 'enable'. */
void line_reset_procedure(Line *line);
/* True once for a fault that strikes once. */
bool line_fault_strikes(Line *line, LineFault fault);
/* Counts a block, and says whether to spoil it. */
bool line_spoils(Line *line, LineDirection direction);

/* line_setup.c */

void line_read_settings(Line *line, Settings *settings);
bool line_has_internal_clock(const Line *line);
/* Brings the circuit into line with the mode. */
void line_mode_changed(Line *line);
/* The stored mode comes into effect. */
void line_load_mode(Line *line);
bool line_refit(Device *device, Device *model, GError **error);
void line_describe(const Device *device, DeviceView *view);

/* line_operator.c */

bool line_control(Device *device, const char *const *words, GError **error);
bool line_mount(Device *device, const char *path, MediaMode mode, const char *const *options, GError **error);
void line_unmount(Device *device);
bool line_export(Device *device, const char *path, GError **error);

/* modem.c; the commands give their initial status */

uint8_t modem_enable(Line *line);
uint8_t modem_disable(Line *line);
uint8_t modem_dial(Line *line);
void modem_timed_out(Line *line);
/* Makes or breaks the connection after a call, a hang-up, a fault or a change of mode. */
void modem_update(Line *line);
void modem_turn_off(Line *line);

/* inline_test.c */

extern const char *const inline_state_names[];
bool inline_test_request(Line *line, const char *name, GError **error);
/* The line has become free. */
void inline_test_start_if_waiting(Line *line);
void inline_test_end(void *owner);
const char *inline_test_title(const Line *line);
enum { INLINE_TEST_COUNT = 3 };

/* start_stop.c: the LineProcedure functions that all start/stop procedures share */

void start_stop_begin(Line *line);
void start_stop_fill(Line *line);
int start_stop_spoil(Line *line, int signal);
void start_stop_received(Line *line, int signal);
void start_stop_quiet(Line *line);
void start_stop_timed_out(Line *line);

#define START_STOP_FUNCTIONS                                                                                        \
    .begin = start_stop_begin, .fill = start_stop_fill, .spoil = start_stop_spoil, .received = start_stop_received, \
    .quiet = start_stop_quiet, .timed_out = start_stop_timed_out

static inline Reception reception_of(uint8_t byte)
{
    return (Reception){.bytes = {byte}, .length = 1};
}
