/* What has lately gone over a line, for the monitor. It is a view, and not machine state. */
#pragma once

#include "stations/circuit.h"

enum { LINE_TRACE_ENTRIES = 1024, LINE_TRACE_MOST_SIGNALS = 4096 };

typedef enum { LINE_OUT, LINE_IN, LINE_NOTE } LineDirection;

/* One transmission, or a note of something that happened. */
typedef struct {
    MachineTime time;
    LineDirection direction;
    BscFormat format;
    GArray *signals; /* of uint16_t */
    char note[96];
} LineTraceEntry;

typedef struct {
    LineTraceEntry *entries; /* a ring, made when first needed */
    uint64_t first, count;   /* serial numbers: the oldest that is still good, and the next to come */
    uint64_t open[2];        /* for each direction, one more than the serial of the entry still growing; or 0 */
} LineTrace;

void line_trace_clear(LineTrace *trace);
/* Forgets the entries. Serial numbers go on rising. */
void line_trace_restart(LineTrace *trace);
void line_trace_signal(LineTrace *trace, const Circuit *circuit, LineDirection direction, int signal);
void line_trace_end(LineTrace *trace, LineDirection direction);
void line_trace_note(LineTrace *trace, const Circuit *circuit, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* NULL if it has been forgotten or is yet to come. */
const LineTraceEntry *line_trace_entry(const LineTrace *trace, uint64_t serial);
/* The serial of the first entry that may still grow. */
uint64_t line_trace_settled(const LineTrace *trace);

/* Control characters by name, text in quotes, and anything else in hexadecimal. `has_text` may be NULL; it is set to
 * whether this is more than a poll, an answer or an end of transmission. */
char *line_trace_decode(const LineTraceEntry *entry, Procedure procedure, const CodePage *page, bool *has_text);
/* Every character as it was on the line. */
char *line_trace_hex(const LineTraceEntry *entry);
/* The whole trace, an entry to a line. */
char *line_trace_listing(const LineTrace *trace, Procedure procedure, const CodePage *page);
