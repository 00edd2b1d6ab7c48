/* Mode L: program load. */
#include "console/console_private.h"
#include "devices/disk/disk.h"

enum { FIELD_CHANNEL, FIELD_CONTROL_UNIT, FIELD_DEVICE, FIELD_RESET, FIELD_BUFFERS, FIELD_1052 };

static bool emulates_2311(const Installation *installation)
{
    return g_strcmp0(disk_compatibility_feature(installation), "2311") == 0;
}

static uint32_t buffer_size(const Installation *installation)
{
    return emulates_2311(installation) ? 4096 : 8192;
}

/* The choices of the last load stand until the operator changes them. */
static void shown(Console *console)
{
    const Installation *installation = console->device.installation;
    uint32_t buffers = (installation->storage.installed - installation->storage.size) / buffer_size(installation);
    buffers = buffers ? buffers : console->usual_buffers;
    if (emulates_2311(installation))
        manual_print(console, 9, 12, "2311");
    if (buffers > 0)
        manual_set_field(console, FIELD_BUFFERS, (char[]){(char)('0' + MIN(buffers, 8)), 0});
    if (console->set == COMMAND_SET_2)
        manual_set_field(console, FIELD_1052, "E");
}

static bool read_address(Console *console, uint16_t *address)
{
    for (int field = FIELD_CHANNEL; field <= FIELD_DEVICE; field++) {
        uint32_t digit = 0;
        if (!manual_hex(console, field, &digit))
            return false;
        *address = (uint16_t)(*address << 4 | digit);
    }
    return true;
}

static bool read_buffers(Console *console, uint32_t *bytes)
{
    const Installation *installation = console->device.installation;
    int count = 0;
    if (!manual_field_empty(console, FIELD_BUFFERS) && !manual_choice(console, FIELD_BUFFERS, "012345678", &count))
        return false;
    *bytes = (uint32_t)count * buffer_size(installation);
    return *bytes < installation->storage.installed || manual_refuse(console, FIELD_BUFFERS, 0, INVALID_CHARACTER);
}

static bool read_command_set(Console *console, CommandSetNumber *set)
{
    int letter = 0;
    *set = manual_field_empty(console, FIELD_1052) ? COMMAND_SET_1 : COMMAND_SET_2;
    if (*set == COMMAND_SET_1)
        return true;
    if (!manual_choice(console, FIELD_1052, "E", &letter))
        return false;
    return console->printer.installed || !console->device.installation->strict ||
           manual_refuse(console, FIELD_1052, 0, NOT_INSTALLED);
}

static void enter(Console *console)
{
    Installation *installation = console->device.installation;
    uint16_t address = 0;
    int clear = 0;
    uint32_t buffers = 0;
    CommandSetNumber set = COMMAND_SET_1;
    if (!read_address(console, &address) || !manual_choice(console, FIELD_RESET, "NC", &clear) ||
        !read_buffers(console, &buffers) || !read_command_set(console, &set))
        return;
    manual_leave(console);
    console->set = set;
    console_command_set(console)->erase(console);
    cpu_set_storage_size(installation->cpu, installation->storage.installed);
    channels_load(installation->channels, address, clear);
    cpu_set_storage_size(installation->cpu, installation->storage.installed - buffers);
}

/* This display comes up unasked, so a program that is started instead must not find the console busy. */
static void started(Console *console, bool running)
{
    if (running)
        manual_leave(console);
}

const Picture load_picture = {
    .name = "program-load",
    .lines =
        {
            "                     *PROGRAM LOAD*",
            "",
            "  CHANNEL        CONTROL UNIT        DEVICE",
            "   **_**            **_**            **_**",
            "",
            "  N NORMAL",
            "  C CLEAR",
            "   **_**",
            "",
            "  NUMBER OF 2314 EMU BUFFERS (1-8): _",
            "  ENTER E IF 1052 MODE IS DESIRED:  _",
        },
    .advice = "Type the three digits of the unit to load from, then N for a normal load, and press ENTER.",
    .enter = enter,
    .shown = shown,
    .started = started,
};

const Mode load_mode = {'L', "PROGRAM LOAD", PICTURES(&load_picture), .fast = true};

bool console_load(Console *console, uint16_t address, bool clear, GError **error)
{
    if (address > 0xFFF)
        return fail(error, "%X is not a unit address, which has three digits", address);
    char specification[8];
    g_snprintf(specification, sizeof specification, "%03X%c", address, clear ? 'C' : 'N');
    panel_make_ready(console);
    manual_show(console, &load_picture);
    manual_key_in(console, specification);
    return !console->manual.picture || fail(error, "the console answers %s", console->manual.message);
}
