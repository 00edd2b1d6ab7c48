/* The inline tests. Each takes the line from the program for as long as its pattern needs to go round. */
#include "base/text.h"
#include "ica/line_private.h"

enum { PATTERN_CHARACTERS = 64 };

enum {
    ATTACHMENT_FAULTS = 1 << FAULT_EQUIPMENT | 1 << FAULT_OVERRUN,
    MODEM_FAULTS = 1 << FAULT_DROPPED | 1 << FAULT_NO_CLEAR_TO_SEND | 1 << FAULT_STUCK_MODEM | 1 << FAULT_CALL_UNIT_OFF,
    LINE_FAULTS = 1 << FAULT_NO_CARRIER | 1 << FAULT_OPEN_LINE,
};

/* Each wraps further out than the one before, so the first to fail shows where a fault lies. */
static const struct {
    const char *title;
    unsigned finds;
} tests[INLINE_TEST_COUNT] = {
    {"attachment wrap", ATTACHMENT_FAULTS},
    {"modem wrap", ATTACHMENT_FAULTS | MODEM_FAULTS},
    {"line wrap", ATTACHMENT_FAULTS | MODEM_FAULTS | LINE_FAULTS},
};

const char *const inline_test_names[] = {"attachment", "modem", "line", NULL};
const char *const inline_state_names[] = {"none", "waiting", "running", "passed", "failed", NULL};

const char *inline_test_title(const Line *line)
{
    return tests[line->test].title;
}

static bool under_test(const Device *device)
{
    InlineState state = ((const Line *)device)->test_state;
    return state == INLINE_WAITING || state == INLINE_RUNNING;
}

bool inline_test_request(Line *line, const char *name, GError **error)
{
    int test = 0;
    if (!text_to_choice(name, inline_test_names, &test, error))
        return false;
    GPtrArray *devices = device_list(line->device.installation);
    for (unsigned i = 0; i < devices->len; i++) {
        const Device *device = g_ptr_array_index(devices, i);
        if (device->class->kind == DEVICE_LINE && under_test(device))
            return fail(error, "line %03X is being tested, and only one line can be at a time", device->address);
    }
    line->test = test;
    line->test_state = INLINE_WAITING;
    if (!device_busy(&line->device))
        inline_test_start_if_waiting(line);
    return true;
}

void inline_test_start_if_waiting(Line *line)
{
    if (line->test_state != INLINE_WAITING)
        return;
    line->test_state = INLINE_RUNNING;
    event_schedule(&line->test_end, PATTERN_CHARACTERS * line->circuit.character_time);
}

void inline_test_end(void *owner)
{
    Line *line = owner;
    line->test_state = tests[line->test].finds & 1U << line->fault ? INLINE_FAILED : INLINE_PASSED;
    line_trace_note(&line->trace, &line->circuit, "Inline test: %s %s", inline_test_title(line),
                    inline_state_names[line->test_state]);
}
