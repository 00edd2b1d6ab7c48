/* The operator console: the service processor with its screen, keyboard, printer and control panel. It is a unit on
 * channel 0, made from the machine file's "console" object, and its terminal is named "console". */
#pragma once

#include "channel/channel.h"

enum { CONSOLE_ROWS = 16, CONSOLE_COLUMNS = 56, CONSOLE_PROGRAM_ROWS = 12 };

typedef struct Console Console; /* starts with a Device */

typedef enum {
    LAMP_POWER_ON = 1, /* the POWER ON key is white */
    LAMP_POWER_CHECK = 2,
    LAMP_THERMAL = 4,
    LAMP_CONSOLE_FILE = 8,
    LAMP_SVP = 16,
    LAMP_POWER_SEQUENCE = 32, /* the POWER ON key is red */
} Lamp;

typedef struct {
    Lamp lamps;
    bool clock_key_held;
    bool manual; /* the service processor has the screen, not the program */
    double meter_hours;
} ConsolePanel;

/* Besides the keyboard's, its terminal has the keys POWERON, POWEROFF and IMPL, and LAMPTEST and TODCLOCK, which go
 * down at one press and up at the next. Its own inputs are `lamp-test on|off`, `tod-clock on|off`, `open-cover`,
 * `close-cover` and `save-totals`. */
extern const DeviceClass console_class;

/* How a new machine opens: powered on, with the program load display up. */
void console_open(Console *console);
bool console_powered(const Console *console);
Terminal *console_terminal(Console *console);
/* The 5213's paper, as UTF-8 lines. */
const ByteLog *console_roll(const Console *console);
ConsolePanel console_panel(const Console *console);
/* Keys a program load as an operator does. */
bool console_load(Console *console, uint16_t address, bool clear, GError **error);
/* It is part way through output or a manual function that will end by itself. */
bool console_working(const Console *console);
/* What the console wants of the operator, in plain words; NULL when the state of the processor says more. */
const char *console_advice(const Console *console);
