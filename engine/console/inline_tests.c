/* The ILT key's display. Of the in-line tests, those of the ICA have something to find: a fault put on a line. */
#include "console/console_private.h"
#include "ica/line.h"

enum { FIELD_TEST, FIELD_LINE };

static bool is_line(const Device *device)
{
    return device && device->class->kind == DEVICE_LINE;
}

static void paint_state(const Device *line, Screen *screen, int row)
{
    static const char *const states[] = {[INLINE_NONE] = "",
                                         [INLINE_WAITING] = "BUSY",
                                         [INLINE_RUNNING] = "RUNNING",
                                         [INLINE_PASSED] = "PASSED",
                                         [INLINE_FAILED] = "FAILED"};
    LineView view = line_view(line);
    g_autofree char *title = g_ascii_strup(view.test_title, -1);
    if (view.test_state != INLINE_NONE)
        screen_print(screen, row, 2, "LINE %02X %s: %s", line->address, title, states[view.test_state]);
}

const Device *inline_test_under_way(const Console *console)
{
    GPtrArray *devices = device_list(console->device.installation);
    for (unsigned i = 0; i < devices->len; i++) {
        InlineState state = is_line(devices->pdata[i]) ? line_view(devices->pdata[i]).test_state : INLINE_NONE;
        if (state == INLINE_WAITING || state == INLINE_RUNNING)
            return devices->pdata[i];
    }
    return NULL;
}

void inline_test_paint_status(const Console *console, Screen *screen)
{
    const Device *line = inline_test_under_way(console);
    if (line)
        paint_state(line, screen, CONSOLE_ROWS - 1);
}

/* The result is that of the line whose address is in the field. */
static void paint(const Console *console, Screen *screen)
{
    g_autofree char *digits = manual_field(console, FIELD_LINE);
    const Device *line = device_at(console->device.installation, (uint16_t)g_ascii_strtoull(digits, NULL, 16));
    if (is_line(line))
        paint_state(line, screen, 9);
}

static void enter(Console *console)
{
    int test = 0;
    uint32_t address = 0;
    if (!manual_choice(console, FIELD_TEST, "AML", &test) || !manual_hex(console, FIELD_LINE, &address))
        return;
    Device *line = device_at(console->device.installation, (uint16_t)address);
    manual_put_cursor(console, FIELD_TEST, 0);
    if (!is_line(line))
        manual_refuse(console, FIELD_LINE, 0, "INVALID LINE NUMBER");
    else if (!line->class->control(line, (const char *const[]){"test", inline_test_names[test], NULL}, NULL))
        manual_message(console, "BUSY");
}

const Picture inline_tests_picture = {
    .name = "in-line-tests",
    .lines =
        {
            "                    *IN-LINE TESTS*",
            "",
            "  A ICA ATTACHMENT WRAP",
            "  M ICA MODEM WRAP",
            "  L ICA LINE WRAP",
            "",
            "  TEST: _     LINE ADDRESS: ___",
        },
    .advice = "Type a test's letter and a line's three-digit address, and press ENTER. CNCL gives the screen back.",
    .enter = enter,
    .paint = paint,
    .menu = true,
};
