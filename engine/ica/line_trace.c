#include "ica/line_trace.h"

void line_trace_clear(LineTrace *trace)
{
    for (int i = 0; trace->entries && i < LINE_TRACE_ENTRIES; i++)
        g_clear_pointer(&trace->entries[i].signals, g_array_unref);
    g_clear_pointer(&trace->entries, g_free);
}

void line_trace_restart(LineTrace *trace)
{
    *trace = (LineTrace){.entries = trace->entries, .first = trace->count, .count = trace->count};
}

static LineTraceEntry *add_entry(LineTrace *trace, const Circuit *circuit, LineDirection direction)
{
    if (!trace->entries)
        trace->entries = g_new0(LineTraceEntry, LINE_TRACE_ENTRIES);
    LineTraceEntry *entry = &trace->entries[trace->count++ % LINE_TRACE_ENTRIES];
    if (trace->count - trace->first > LINE_TRACE_ENTRIES)
        trace->first++;
    GArray *signals =
        entry->signals ? g_array_set_size(entry->signals, 0) : g_array_new(false, false, sizeof(uint16_t));
    *entry = (LineTraceEntry){circuit->installation->scheduler.now, direction, circuit->format, signals, ""};
    return entry;
}

void line_trace_signal(LineTrace *trace, const Circuit *circuit, LineDirection direction, int signal)
{
    if (trace->open[direction] <= trace->first) {
        add_entry(trace, circuit, direction);
        trace->open[direction] = trace->count;
    }
    GArray *signals = trace->entries[(trace->open[direction] - 1) % LINE_TRACE_ENTRIES].signals;
    uint16_t value = signal;
    if (signals->len < LINE_TRACE_MOST_SIGNALS)
        g_array_append_val(signals, value);
}

void line_trace_end(LineTrace *trace, LineDirection direction)
{
    trace->open[direction] = 0;
}

void line_trace_note(LineTrace *trace, const Circuit *circuit, const char *format, ...)
{
    LineTraceEntry *entry = add_entry(trace, circuit, LINE_NOTE);
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(entry->note, sizeof entry->note, format, arguments);
    va_end(arguments);
}

const LineTraceEntry *line_trace_entry(const LineTrace *trace, uint64_t serial)
{
    return serial >= trace->first && serial < trace->count ? &trace->entries[serial % LINE_TRACE_ENTRIES] : NULL;
}

uint64_t line_trace_settled(const LineTrace *trace)
{
    uint64_t settled = trace->count;
    for (size_t i = 0; i < G_N_ELEMENTS(trace->open); i++) {
        if (trace->open[i] > trace->first)
            settled = MIN(settled, trace->open[i] - 1);
    }
    return settled;
}

char *line_trace_hex(const LineTraceEntry *entry)
{
    GString *text = g_string_new(entry->note);
    for (unsigned i = 0; i < entry->signals->len; i++) {
        uint16_t signal = g_array_index(entry->signals, uint16_t, i);
        g_string_append(text, i ? " " : "");
        if (signal == SIGNAL_BREAK)
            g_string_append(text, "BREAK");
        else
            g_string_append_printf(text, "%02X", signal & 0xFF);
    }
    return g_string_free(text, false);
}

char *line_trace_listing(const LineTrace *trace, Procedure procedure, const CodePage *page)
{
    static const char *const directions[] = {"out", "in", "--"};
    GString *listing = g_string_new(NULL);
    for (uint64_t serial = trace->first; serial < trace->count; serial++) {
        const LineTraceEntry *entry = line_trace_entry(trace, serial);
        g_autofree char *text = line_trace_decode(entry, procedure, page, NULL);
        int64_t milliseconds = entry->time / MILLISECONDS(1);
        g_string_append_printf(listing, "%6" G_GINT64_FORMAT ".%03d %-3s %s\n", milliseconds / 1000,
                               (int)(milliseconds % 1000), directions[entry->direction], text);
    }
    return g_string_free(listing, false);
}
