/* The integrated communications adapter. Each line attachment is a unit of its own, of type "bsc" or "start-stop". */
#pragma once

#include "channel/device.h"
#include "ica/line_mode.h"
#include "ica/line_trace.h"

typedef enum {
    FAULT_NONE,
    FAULT_DROPPED,          /* the modem is off line */
    FAULT_NO_CLEAR_TO_SEND, /* it will not turn round to transmit */
    FAULT_NO_CARRIER,       /* nothing comes from the stations */
    FAULT_STUCK_MODEM,      /* it will not hang up */
    FAULT_OPEN_LINE,        /* steady space */
    FAULT_CALL_UNIT_OFF,
    FAULT_EQUIPMENT, /* this and the next strike once */
    FAULT_OVERRUN,
} LineFault;

typedef enum { INLINE_NONE, INLINE_WAITING, INLINE_RUNNING, INLINE_PASSED, INLINE_FAILED } InlineState;

/* Spoils the blocks that go one way. */
typedef struct {
    int every;     /* 0: only once */
    int countdown; /* blocks until the next is spoiled, or 0 */
    int64_t spoiled;
} Spoiler;

typedef struct {
    Procedure procedure;
    const char *title;         /* of the procedure */
    double modem_speed, speed; /* bits a second */
    LineMode installed;        /* what holds when the diskette says nothing */
    LineMode stored, in_effect;
    const Circuit *circuit;
    const LineTrace *trace;
    LineFault fault;
    Spoiler spoilers[2]; /* by LineDirection */
    InlineState test_state;
    const char *test_title;
} LineView;

extern const DeviceClass bsc_line_class, start_stop_line_class;
/* These end with NULL. */
extern const char *const line_fault_names[];
extern const char *const line_procedure_names[];
extern const char *const inline_test_names[];

/* For a unit of kind DEVICE_LINE. */
LineView line_view(const Device *device);
/* Whether the Model 115 has such a line at this address. */
bool line_address_is_standard(uint16_t address, bool start_stop);
