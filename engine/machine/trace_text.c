/* Recent interruptions and channel programs, in words. */
#include "machine/inspection.h"

#include <inttypes.h>

typedef struct {
    DeviceKind kind;
    uint8_t code;
    const char *name;
} CommandName;

/* Commands that the low bits alone would not explain. */
static const CommandName command_names[] = {
    {DEVICE_TAPE, 0x07, "rewind"},
    {DEVICE_TAPE, 0x0F, "rewind unload"},
    {DEVICE_TAPE, 0x17, "erase gap"},
    {DEVICE_TAPE, 0x1F, "write tape mark"},
    {DEVICE_TAPE, 0x27, "backspace block"},
    {DEVICE_TAPE, 0x2F, "backspace file"},
    {DEVICE_TAPE, 0x37, "forward space block"},
    {DEVICE_TAPE, 0x3F, "forward space file"},
    {DEVICE_DISK, 0x02, "read IPL"},
    {DEVICE_DISK, 0x05, "write data"},
    {DEVICE_DISK, 0x06, "read data"},
    {DEVICE_DISK, 0x07, "seek"},
    {DEVICE_DISK, 0x0B, "seek cylinder"},
    {DEVICE_DISK, 0x0D, "write key and data"},
    {DEVICE_DISK, 0x0E, "read key and data"},
    {DEVICE_DISK, 0x12, "read count"},
    {DEVICE_DISK, 0x13, "recalibrate"},
    {DEVICE_DISK, 0x15, "write record zero"},
    {DEVICE_DISK, 0x16, "read record zero"},
    {DEVICE_DISK, 0x19, "write home address"},
    {DEVICE_DISK, 0x1A, "read home address"},
    {DEVICE_DISK, 0x1B, "seek head"},
    {DEVICE_DISK, 0x1D, "write count, key and data"},
    {DEVICE_DISK, 0x1E, "read count, key and data"},
    {DEVICE_DISK, 0x1F, "set file mask"},
    {DEVICE_DISK, 0x22, "read sector"},
    {DEVICE_DISK, 0x23, "set sector"},
    {DEVICE_DISK, 0x29, "search key equal"},
    {DEVICE_DISK, 0x31, "search ID equal"},
    {DEVICE_DISK, 0x39, "search home address equal"},
    {DEVICE_DISK, 0x49, "search key high"},
    {DEVICE_DISK, 0x51, "search ID high"},
    {DEVICE_DISK, 0x69, "search key equal or high"},
    {DEVICE_DISK, 0x71, "search ID equal or high"},
    {DEVICE_CONSOLE, 0x05, "erase/write"},
    {DEVICE_CONSOLE, 0x06, "read modified"},
    {DEVICE_CONSOLE, 0x0A, "read inquiry"},
    {DEVICE_CONSOLE, 0x0B, "alarm"},
    {DEVICE_CONSOLE, 0x0F, "erase all unprotected"},
    {DEVICE_DISPLAY, 0x05, "erase/write"},
    {DEVICE_DISPLAY, 0x06, "read modified"},
    {DEVICE_DISPLAY, 0x0F, "erase all unprotected"},
    {DEVICE_LINE, 0x06, "prepare"},
    {DEVICE_LINE, 0x09, "poll"},
    {DEVICE_LINE, 0x23, "set mode"},
    {DEVICE_LINE, 0x27, "enable"},
    {DEVICE_LINE, 0x29, "dial"},
    {DEVICE_LINE, 0x2F, "disable"},
};

static const char *command_name(const Device *device, uint8_t code)
{
    enum { MULTIPLE_TRACK = 0x80 };
    static const char *const by_low_bits[] = {NULL, "write", "read", "control"};
    static const char *const by_next_bits[] = {"invalid", "sense", "transfer in channel", "read backward"};
    uint8_t plain = device && device->class->kind == DEVICE_DISK ? code & ~MULTIPLE_TRACK : code;
    for (size_t i = 0; device && i < G_N_ELEMENTS(command_names); i++)
        if (command_names[i].kind == device->class->kind && command_names[i].code == plain)
            return command_names[i].name;
    if (code == COMMAND_NO_OPERATION)
        return "no operation";
    return code & 3 ? by_low_bits[code & 3] : by_next_bits[code >> 2 & 3];
}

/* The names are those of the bits from the left. */
static void append_bits(GString *text, unsigned bits, const char *const *names, unsigned count)
{
    for (unsigned bit = 0; bit < count; bit++)
        if (bits >> (count - 1 - bit) & 1)
            g_string_append_printf(text, ", %s", names[bit]);
}

static void append_ccw(GString *text, const Installation *installation, const ChannelTrace *entry)
{
    static const char *const flags[] = {"chain data", "chain command", "SLI", "skip", "PCI", "indirect"};
    uint8_t command = entry->word >> 56;
    g_string_append_printf(text, "CCW %06X  %016" PRIX64 "  %s %06X", entry->address, entry->word,
                           command_name(device_at(installation, entry->device), command),
                           (unsigned)(entry->word >> 32 & ADDRESS_MASK));
    if ((command & 0x0F) == 0x08)
        return;
    g_string_append_printf(text, ", count %u", (unsigned)(entry->word & 0xFFFF));
    append_bits(text, entry->word >> 26 & 0x3F, flags, G_N_ELEMENTS(flags));
}

static void append_csw(GString *text, uint64_t csw)
{
    static const char *const status[] = {
        "attention",
        "status modifier",
        "control unit end",
        "busy",
        "channel end",
        "device end",
        "unit check",
        "unit exception",
        "PCI",
        "incorrect length",
        "program check",
        "protection check",
        "channel data check",
        "channel control check",
        "interface control check",
        "chaining check",
    };
    g_string_append_printf(text, "CSW         %016" PRIX64 "  count %u", csw, (unsigned)(csw & 0xFFFF));
    append_bits(text, csw >> 16 & 0xFFFF, status, G_N_ELEMENTS(status));
}

static void append_time(GString *text, MachineTime time)
{
    g_string_append_printf(text, "%11.6f  ", (double)time / (double)SECONDS(1));
}

static void append_channel_entry(GString *text, const Installation *installation, const ChannelTrace *entry)
{
    static const char *const mnemonics[] = {"SIO", "TIO", "HIO", "HDV", "CLRIO", "TCH", "STIDC"};
    static const char *const conditions[] = {"available", "CSW stored", "busy", "not operational"};
    append_time(text, entry->time);
    g_string_append_printf(text, "%03X ", entry->device);
    if (entry->kind == TRACE_CCW)
        append_ccw(text, installation, entry);
    else if (entry->kind == TRACE_CSW)
        append_csw(text, entry->word);
    else
        g_string_append_printf(text, "%s cc %u, %s", mnemonics[entry->instruction], (unsigned)entry->word,
                               entry->word == 0 && entry->instruction == IO_START ? "started"
                                                                                  : conditions[entry->word & 3]);
}

static const char *external_cause(uint16_t code)
{
    enum { INTERRUPT_KEY = 0x0040, INTERVAL_TIMER = 0x0080, CLOCK_COMPARATOR = 0x1004, CPU_TIMER = 0x1005 };
    if (code == CLOCK_COMPARATOR || code == CPU_TIMER)
        return code == CPU_TIMER ? "CPU timer" : "clock comparator";
    if (code & INTERVAL_TIMER)
        return code & INTERRUPT_KEY ? "interval timer and interrupt key" : "interval timer";
    return code & INTERRUPT_KEY ? "interrupt key" : "external signal";
}

static void append_interruption(GString *text, const Interruption *entry)
{
    static const char *const classes[] = {"restart", "external", "SVC", "program", "machine check", "I/O"};
    append_time(text, entry->time);
    g_string_append_printf(text, "%s interruption", classes[entry->class]);
    if (entry->class == INTERRUPTION_IO)
        g_string_append_printf(text, " from %03X", entry->code);
    else if (entry->class == INTERRUPTION_SVC)
        g_string_append_printf(text, " %u", entry->code);
    else if (entry->class == INTERRUPTION_PROGRAM || entry->class == INTERRUPTION_EXTERNAL)
        g_string_append_printf(text, " %04X, %s", entry->code,
                               entry->class == INTERRUPTION_PROGRAM ? cpu_exception_name(entry->code)
                                                                    : external_cause(entry->code));
    g_string_append_printf(text, "  old %016" PRIX64 " new %016" PRIX64, entry->old_psw, entry->new_psw);
}

char *trace_text(const Installation *installation, TraceSubjects subjects, unsigned most)
{
    GString *text = g_string_new(NULL);
    g_autoptr(GString) line = g_string_new(NULL);
    for (unsigned interruptions = 0, channel_entries = 0; interruptions + channel_entries < most;) {
        const Interruption *interruption =
            subjects & TRACE_INTERRUPTIONS ? cpu_recent_interruption(installation->cpu, interruptions) : NULL;
        const ChannelTrace *entry =
            subjects & TRACE_CHANNELS ? channels_recent(installation->channels, channel_entries) : NULL;
        g_string_truncate(line, 0);
        if (interruption && (!entry || interruption->time >= entry->time)) {
            append_interruption(line, interruption);
            interruptions++;
        } else if (entry) {
            append_channel_entry(line, installation, entry);
            channel_entries++;
        } else {
            break;
        }
        g_string_prepend(text, g_string_append_c(line, '\n')->str);
    }
    return g_string_free(text, false);
}
