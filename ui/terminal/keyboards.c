#include "terminal/keyboards.h"

/* clang-format off */
#define CURSOR_KEYS \
    {"Return|KP_Enter", "ENTER"}, {"<Shift>Return", "NEWLINE"}, {"Tab", "TAB"}, {"Home|KP_Home", "HOME"}, \
    {"Up|KP_Up", "UP"}, {"Down|KP_Down", "DOWN"}, {"Left|KP_Left", "LEFT"}, {"Right|KP_Right", "RIGHT"}, \
    {"BackSpace", "RUBOUT"}, {"Escape|<Control>r", "RESET"}, {"Pause|<Alt>c", "CLEAR"}

static const ScreenKey keys_3270[] = {
    CURSOR_KEYS,
    {"<Shift>Tab|<Shift>ISO_Left_Tab", "BACKTAB"},
    {"Insert|KP_Insert", "TOGGLEINSERT"}, {"Delete|KP_Delete", "DELETE"},
    {"End|KP_End", "ERASEEOF"},           {"<Control>End", "ERASEINPUT"},
    {"Page_Up", "PF7"},                   {"Page_Down", "PF8"},
    {"<Alt>1", "PA1"},                    {"<Alt>2", "PA2"},
    {"<Alt>3", "PA3"},                    {"<Alt>t", "TESTREQ"},
    {"<Alt>d", "DUP"},                    {"<Alt>f", "FIELDMARK"},
    {"<Alt>s", "SELECT"},
    {"F1", "PF1"}, {"<Shift>F1", "PF13"},
    {"F2", "PF2"}, {"<Shift>F2", "PF14"},
    {"F3", "PF3"}, {"<Shift>F3", "PF15"},
    {"F4", "PF4"}, {"<Shift>F4", "PF16"},
    {"F5", "PF5"}, {"<Shift>F5", "PF17"},
    {"F6", "PF6"}, {"<Shift>F6", "PF18"},
    {"F7", "PF7"}, {"<Shift>F7", "PF19"},
    {"F8", "PF8"}, {"<Shift>F8", "PF20"},
    {"F9", "PF9"}, {"<Shift>F9", "PF21"},
    {"F10", "PF10"}, {"<Shift>F10", "PF22"},
    {"F11", "PF11"}, {"<Shift>F11", "PF23"},
    {"F12", "PF12"}, {"<Shift>F12", "PF24"},
    {NULL},
};

static const ScreenKey keys_2260[] = {
    CURSOR_KEYS,
    {"F1|Insert", "START"}, {"End|KP_End", "ERASEEOL"}, {"<Control>End", "ERASEEOS"}, {"F2", "PRINT"},
    {NULL},
};

#define TYPEWRITER_KEYS \
    {"Return|KP_Enter", "ENTER"}, {"BackSpace", "BACKSPACE"}, {"Escape|Pause", "ATTN"}, {"F2", "DIAL"}, {"F3", "HANGUP"}
#define TYPEWRITER_BUTTONS(attention) \
    {"DIAL", "DIAL", "F2"}, {"HANGUP", "HANG UP", "F3"}, {"ATTN", attention, "Esc"}, {"ENTER", "ENTER", "Enter"}

static const ScreenKey keys_selective[] = {TYPEWRITER_KEYS, {NULL}};
static const ScreenKey keys_selectric[] = {TYPEWRITER_KEYS, {"Tab", "TAB"}, {NULL}};
static const ScreenKey keys_teleprinter[] = {
    TYPEWRITER_KEYS,
    {"<Shift>Return", "RETURN"}, {"<Control>j", "LINEFEED"}, {"<Control>e", "WRU"}, {"<Control>d", "EOT"},
    {"F4", "HEREIS"}, {"<Control>q", "XON"}, {"<Control>s", "XOFF"}, {"Delete", "RUBOUT"},
    {NULL},
};
static const ScreenKey keys_1130[] = {
    {"Return|KP_Enter", "ENTER"}, {"BackSpace", "BACKSPACE"}, {"Escape", "CNCL"}, {NULL},
};
static const ScreenKey keys_2780[] = {{"F5", "START"}, {NULL}};

static const KeyButton buttons_typewriter[] = {TYPEWRITER_BUTTONS("ATTN"), {NULL}};
static const KeyButton buttons_teleprinter[] = {
    {"HEREIS", "HERE IS", "F4"}, {"WRU", "WRU", "Ctrl+E"}, {"EOT", "EOT", "Ctrl+D"},
    {"LINEFEED", "LINE FEED", "Ctrl+J"}, {"RETURN", "RETURN", "Shift+Enter"},
    TYPEWRITER_BUTTONS("BREAK"),
    {NULL},
};
static const KeyButton buttons_1130[] = {{"CNCL", "ERASE FIELD", "Esc"}, {"ENTER", "ENTER", "Enter"}, {NULL}};
static const KeyButton buttons_2780[] = {{"START", "START", "F5"}, {NULL}};
/* clang-format on */

static const KeyButton program_functions[] = {
    {"PF1", "PF1", "F1"},
    {"PF2", "PF2", "F2"},
    {"PF3", "PF3", "F3"},
    {"PF4", "PF4", "F4"},
    {"PF5", "PF5", "F5"},
    {"PF6", "PF6", "F6"},
    {"PF7", "PF7", "F7"},
    {"PF8", "PF8", "F8"},
    {"PF9", "PF9", "F9"},
    {"PF10", "PF10", "F10"},
    {"PF11", "PF11", "F11"},
    {"PF12", "PF12", "F12"},
    {NULL},
};

static const KeyButton buttons_3270[] = {
    {"RESET", "RESET", "Esc"},
    {"CLEAR", "CLEAR", "Alt+C"},
    {"PA1", "PA1", "Alt+1"},
    {"PA2", "PA2", "Alt+2"},
    {"PA3", "PA3", "Alt+3"},
    {"ERASEEOF", "ERASE EOF", "End"},
    {"ERASEINPUT", "ERASE INP", "Ctrl+End"},
    {"TOGGLEINSERT", "INS MODE", "Insert"},
    {"DUP", "DUP", "Alt+D"},
    {"FIELDMARK", "FLD MARK", "Alt+F"},
    {"TESTREQ", "TEST REQ", "Alt+T"},
    {"ENTER", "ENTER", "Enter"},
    {NULL},
};

static const KeyButton buttons_2260[] = {
    {"RESET", "RESET", "Esc"},
    {"ERASE", "ERASE", "Alt+C"},
    {"ERASEEOL", "ERASE EOL", "End"},
    {"ERASEEOS", "ERASE EOS", "Ctrl+End"},
    {"PRINT", "PRINT", "F2"},
    {"START", "START", "F1"},
    {"NEWLINE", "NEW LINE", "Shift+Enter"},
    {"ENTER", "ENTER", "Enter"},
    {NULL},
};

static const ScreenKey no_keys[] = {{NULL}};

static const Keyboard keyboard_3270 = {{keys_3270, "NEWLINE"}, {program_functions, buttons_3270}, true, true};
static const Keyboard keyboard_2260 = {{keys_2260, "NEWLINE"}, {buttons_2260}};
static const Keyboard keyboard_selective = {{keys_selective, "ENTER"}, {buttons_typewriter}};
static const Keyboard keyboard_selectric = {{keys_selectric, "ENTER"}, {buttons_typewriter}};
static const Keyboard keyboard_teleprinter = {{keys_teleprinter, "ENTER"}, {buttons_teleprinter}};
static const Keyboard keyboard_1130 = {{keys_1130, "ENTER"}, {buttons_1130}};
static const Keyboard keyboard_2780 = {{keys_2780, "START"}, {buttons_2780}};
static const Keyboard no_keyboard = {{no_keys, "ENTER"}};

const Keyboard *keyboard_for(const Terminal *terminal)
{
    static const struct {
        const char *model;
        const Keyboard *keyboard;
    } keyboards[] = {
        {"3277", &keyboard_3270},
        {"3275", &keyboard_3270},
        {"2260", &keyboard_2260},
        {"2741", &keyboard_selectric},
        {"2740", &keyboard_selectric},
        {"1050", &keyboard_selectric},
        {"1060", &keyboard_selectric},
        {"1030", &keyboard_selectric},
        {"83B3", &keyboard_selective},
        {"115A", &keyboard_selective},
        {"Teletype 33", &keyboard_teleprinter},
        {"TWX", &keyboard_teleprinter},
        {"World Trade", &keyboard_teleprinter},
        {"1130", &keyboard_1130},
        {"2780", &keyboard_2780},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(keyboards); i++)
        if (g_str_equal(terminal->model, keyboards[i].model))
            return keyboards[i].keyboard;
    return &no_keyboard;
}
