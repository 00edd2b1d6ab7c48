/* The console keyboard (Figures 38 to 43), and the control panel's keys by name. */
#include "console/console_private.h"

static Surface *current_surface(Console *console)
{
    return console->manual.picture ? &console->manual.surface : &console->surface;
}

bool keyboard_locked(const Console *console)
{
    if (console->power != POWER_ON)
        return true;
    return console->manual.picture ? console->operation == OPERATION_COPY : console->locked;
}

static bool proceeds(const Terminal *terminal)
{
    const Console *console = terminal->owner;
    return !keyboard_locked(console) && !console->inhibited;
}

static void press_enter(Console *console)
{
    if (!proceeds(&console->terminal))
        return;
    if (console->manual.picture)
        manual_enter(console);
    else
        console_command_set(console)->attend(console, AID_ENTER);
}

static void press_cancel(Console *console)
{
    console->inhibited = false;
    if (console->manual.picture)
        manual_leave(console);
    else
        console_command_set(console)->attend(console, AID_CANCEL);
}

static void press_request(Console *console)
{
    if (!console->manual.picture)
        console_command_set(console)->attend(console, AID_REQUEST);
}

static void take_screen(Console *console, const Picture *picture)
{
    if (console->operation == OPERATION_INQUIRY)
        console_command_set(console)->attend(console, AID_CANCEL);
    else
        console_interrupt_printing(console);
    manual_show(console, picture);
}

static void press_mode_select(Console *console)
{
    const Picture *picture = console->manual.picture;
    take_screen(console, picture && picture->parent ? picture->parent : &selection_picture);
}

static void press_in_line_test(Console *console)
{
    if (!console->manual.picture)
        take_screen(console, &inline_tests_picture);
}

static void press_copy(Console *console)
{
    const Picture *picture = console->manual.picture;
    if (!picture || picture->maintenance || console->operation != OPERATION_NONE || console->inhibited ||
        !console->printer.installed || console->printer.cover_open)
        return;
    Screen screen;
    console_view(&console->terminal, &screen);
    for (int row = 0; row < CONSOLE_PROGRAM_ROWS; row++) {
        const gunichar *cells = &screen.cells[surface_cell(row, 0)];
        int length = CONSOLE_COLUMNS;
        while (length > 0 && cells[length - 1] == ' ')
            length--;
        for (int column = 0; column < length; column++)
            console_printer_add(console, &(uint8_t){(uint8_t)characters_encode(console, cells[column])}, 1);
        console_printer_add_new_line(console);
    }
    console->operation = OPERATION_COPY;
    event_schedule(&console->operation_end, console_printer_start(console));
}

static void run_processor(Console *console, bool running)
{
    const Picture *picture = console->manual.picture;
    if (picture && picture->maintenance)
        return;
    if (running) {
        cpu_start(console->device.installation->cpu);
    } else {
        cpu_stop(console->device.installation->cpu);
        console_interrupt_printing(console);
    }
    if (picture && picture->started)
        picture->started(console, running);
}

static void press_start(Console *console)
{
    run_processor(console, true);
}

static void press_stop(Console *console)
{
    run_processor(console, false);
}

static void press_interrupt(Console *console)
{
    cpu_press_interrupt_key(console->device.installation->cpu);
}

static void press_keyboard_reset(Console *console)
{
    console->inhibited = false;
}

static void press_lamp_test(Console *console)
{
    console->lamp_test = !console->lamp_test;
}

static void press_clock_key(Console *console)
{
    panel_hold_clock_key(console, !cpu_switches(console->device.installation->cpu).clock_set_enabled);
}

static const struct {
    const char *name;
    void (*press)(Console *console);
    bool on_panel; /* it works without the service processor */
} keys[] = {
    {"ENTER", press_enter},
    {"CNCL", press_cancel},
    {"REQ", press_request},
    {"MODESEL", press_mode_select},
    {"ILT", press_in_line_test},
    {"COPY", press_copy},
    {"START", press_start},
    {"STOP", press_stop},
    {"INTRPT", press_interrupt},
    {"RESET", press_keyboard_reset},
    {"POWERON", panel_power_on, true},
    {"POWEROFF", panel_power_off, true},
    {"IMPL", panel_impl, true},
    {"LAMPTEST", press_lamp_test, true},
    {"TODCLOCK", press_clock_key, true},
};

static bool press(Terminal *terminal, const char *key, GError **error)
{
    Console *console = terminal->owner;
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (g_str_equal(key, keys[i].name)) {
            if (keys[i].on_panel || console->power == POWER_ON)
                keys[i].press(console);
            return true;
        }
    }
    if (surface_move(current_surface(console), key))
        return true;
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        g_string_append_printf(names, "%s ", keys[i].name);
    return fail(error, "the console has no key %s; it has %sTAB BACKTAB NEWLINE BACKSPACE UP DOWN LEFT RIGHT", key,
                names->str);
}

static bool type(Terminal *terminal, gunichar character, GError **error)
{
    Console *console = terminal->owner;
    int code = characters_encode(console, character);
    if (code < 0)
        return fail(error, "the console keyboard has no character U+%04X", character);
    if (keyboard_locked(console))
        return fail(error, "the console keyboard is locked: %s",
                    console_powered(console) ? "it takes text only while KB shows PROCEED" : "the power is off");
    Surface *surface = current_surface(console);
    int cell = surface->cursor;
    if (console->inhibited || !surface_type(surface, (uint8_t)code)) {
        console->inhibited = true;
        return fail(error, "the console keyboard is inhibited by typing at a protected position; press RESET");
    }
    if (!console->manual.picture && console_command_set(console)->typed)
        console_command_set(console)->typed(console, cell);
    return true;
}

static void point(Terminal *terminal, int row, int column)
{
    Console *console = terminal->owner;
    if (row < 0 || row >= CONSOLE_PROGRAM_ROWS || column < 0 || column >= CONSOLE_COLUMNS || keyboard_locked(console))
        return;
    int cell = surface_cell(row, column);
    console->inhibited = false;
    if (surface_is_input(current_surface(console), cell))
        current_surface(console)->cursor = cell;
    else if (console->manual.picture)
        manual_point(console, cell);
}

const TerminalClass console_terminal_class = {
    .press = press,
    .type = type,
    .point = point,
    .view = console_view,
    .proceeds = proceeds,
};
