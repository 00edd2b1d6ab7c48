/* Looking into a machine, for the panels and for scripts. Nothing here leaves a trace in it, not even a reference bit.
 */
#pragma once

#include "channel/channel.h"

/* Storage as real or as virtual addresses see it. */
typedef struct {
    const Installation *installation;
    bool virtual;
} Space;

/* The space from which the processor is fetching instructions. */
Space space_of_program(const Installation *installation);
/* False if the address has no place in storage just now. */
bool space_locate(Space space, uint32_t address, uint32_t *real);
/* Gives how many bytes there were before the first that has no place. */
size_t space_read(Space space, uint32_t address, uint8_t *to, size_t length);
/* The first match from an address on, going round to those before it. */
bool space_search(Space space, uint32_t from, GBytes *pattern, uint32_t *found);
/* Hexadecimal, or the name of a symbol. */
bool space_parse_address(Space space, const char *text, uint32_t *address, GError **error);
/* "002002 5830C0A2     L     3,162(,12)", and after it the name of the address if it has one. */
char *space_instruction_text(Space space, uint32_t address, unsigned *length);

/* X'C1C2' is hexadecimal; anything else is text. */
GBytes *search_pattern(const CodePage *code_page, const char *text, GError **error);

typedef struct {
    const char *name; /* NULL after the last */
    unsigned first_bit, width;
} PswField;

/* The fields that a PSW has in its mode, from left to right. */
const PswField *psw_fields(uint64_t psw);
uint64_t psw_field_value(uint64_t psw, const PswField *field);
uint64_t psw_with_field(uint64_t psw, const PswField *field, uint64_t value);
/* "BC · key 1 · problem state · cc 2" */
char *psw_summary(uint64_t psw);

bool watch_equal(Watch a, Watch b);
/* "breakpoint at 002000", "stores into real 000050-000053" */
char *watch_text(const Watch *watch);

typedef enum { TRACE_INTERRUPTIONS = 1, TRACE_CHANNELS = 2 } TraceSubjects;

/* The latest entries, decoded, a line each and the oldest first. */
char *trace_text(const Installation *installation, TraceSubjects subjects, unsigned most);
