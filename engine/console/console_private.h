/* The parts of the console, as they see each other. */
#pragma once

#include "console/mode_private.h"
#include "console/surface_private.h"

enum { PRINT_LINE_WIDTH = 125, LONGEST_PRINT = 1 << 16, EBCDIC_NEW_LINE = 0x15 };

typedef enum { POWER_OFF, POWER_RISING, POWER_IMPL, POWER_ON, POWER_FALLING } Power;
typedef enum { COMMAND_SET_1, COMMAND_SET_2 } CommandSetNumber;
typedef enum { CHECK_NORMAL, CHECK_HARD_STOP, CHECK_IO_STOP, CHECK_COMPATIBLE } CheckControl;

typedef enum {
    OPERATION_NONE,
    OPERATION_ENDING,  /* a command has done its work, and ends when its time is up */
    OPERATION_INQUIRY, /* read inquiry waits for the operator */
    OPERATION_COPY,
} Operation;

/* The keys that end the operator's input. Their values are the attention identifiers of command set 1. */
typedef enum { AID_NONE = 0x60, AID_REQUEST = 0x6C, AID_CANCEL = 0x6E, AID_ENTER = 0x7D } Aid;

/* The 5213. */
typedef struct {
    bool installed;
    bool cover_open;
    GByteArray *pending; /* what it is printing, in EBCDIC */
    MachineTime started;
    int column;
    ByteLog roll;
} ConsolePrinter;

typedef struct {
    const Picture *picture; /* NULL while the program has the screen */
    Surface surface;
    char *message;
    uint8_t notes[MANUAL_NOTES_SIZE];
    Event timer;
} Manual;

typedef enum { LOG_CPU, LOG_CARD_PRINT, LOG_DISK, LOG_ICA, LOG_OTHER, LOG_COUNT } LogKind;
enum { LOG_DEPTH = 8 };

typedef struct {
    LogKind log;
    uint64_t clock;
    uint16_t device;
    uint8_t command, unit_status, channel_status;
} LogEntry;

typedef struct {
    int64_t count;
    LogEntry latest[LOG_DEPTH]; /* the newest first */
} ErrorLog;

struct Console {
    Device device;
    Terminal terminal;
    int country;
    CommandSetNumber usual_set; /* what the machine file asks for */
    unsigned usual_buffers;

    Power power;
    Event power_step;
    bool lamp_test;
    MachineTime metered; /* how much of the processor's time the diskette's total includes */
    CheckControl check_control;
    bool log_waiting; /* hard stop keeps an error from being logged */
    LogEntry waiting_entry;
    bool counters_waiting;
    unsigned alarms;

    CommandSetNumber set;
    Surface surface;
    bool locked, inhibited, requested;
    uint8_t aid;
    int message_column; /* command set 2: where the next character goes in the last line of messages */

    Operation operation;
    Event operation_end;
    uint8_t ending_status, sense;
    uint8_t held_status; /* attention or device end that waits for the channel program to end */

    ConsolePrinter printer;
    Manual manual;
};

typedef struct {
    uint8_t code;
    uint8_t (*start)(Console *console);
} ConsoleCommand;

typedef struct {
    const ConsoleCommand *commands; /* besides sense and no-op; ends with code 0 */
    /* Lays out an empty screen. */
    void (*erase)(Console *console);
    /* ENTER, CNCL or REQ, while the program has the screen. */
    void (*attend)(Console *console, Aid aid);
    /* Optional: the operator has keyed into this cell. */
    void (*typed)(Console *console, int cell);
} CommandSet;

extern const CommandSet command_set_1, command_set_2;

/* console.c */
const CommandSet *console_command_set(const Console *console);
/* Ends the command with channel end, device end and this status, once the printer has printed what it was given. */
void console_end_command(Console *console, uint8_t status);
/* Status that no command asked for. */
void console_signal(Console *console, uint8_t status);
/* MODE SEL, ILT and STOP cut printing short. */
void console_interrupt_printing(Console *console);
void console_reset_system(Console *console, ResetKind kind);

/* keyboard.c */
extern const TerminalClass console_terminal_class;
bool keyboard_locked(const Console *console);

/* characters.c */
extern const char *const country_names[];
/* The code of a character, or -1 if the keyboard lacks it. */
int characters_encode(const Console *console, gunichar character);
/* The character as the program meant it; a blank for a control code. */
gunichar characters_decode(const Console *console, uint8_t code);
/* The character as the screen and the printer show it. */
gunichar characters_graphic(const Console *console, uint8_t code);
/* Adds codes to the transcript. */
void characters_transcribe(Console *console, const uint8_t *codes, size_t length);

/* console_printer.c */
extern const Field console_printer_fields[];
void console_printer_add(Console *console, const uint8_t *codes, size_t length);
void console_printer_add_new_line(Console *console);
/* Starts on what has been added, and says how long that will take. */
MachineTime console_printer_start(Console *console);
void console_printer_finish(Console *console);
/* Prints as far as it has got, and marks the place with an asterisk. */
void console_printer_break_off(Console *console);

/* display.c */
void console_view(const Terminal *terminal, Screen *screen);

/* manual.c */
extern const Field manual_fields[];
void manual_init(Console *console);
void manual_enter(Console *console);
void manual_point(Console *console, int cell);

/* error_log.c */
extern const Field log_entry_fields[];
/* A ChannelErrorLogger. */
void error_log_note(void *owner, Device *device, uint8_t command, uint8_t unit_status, uint8_t channel_status);
/* False, with an empty log, if the diskette's record is damaged. */
bool error_log_read(const Console *console, LogKind kind, ErrorLog *log);
void error_log_erase(Console *console);
void error_log_set_check_control(Console *console, CheckControl control);

/* mode_usage.c */
/* Gives the addresses of the drives whose counters it saved, each after a blank. */
char *usage_save(Console *console);
void usage_paint(const Console *console, Screen *screen);

/* inline_tests.c */
/* The line that is being tested or waits to be, or NULL. */
const Device *inline_test_under_way(const Console *console);
void inline_test_paint_status(const Console *console, Screen *screen);

/* control_panel.c */
void panel_init(Console *console);
void panel_power_on(Console *console);
void panel_power_off(Console *console);
void panel_impl(Console *console);
/* Powers on if need be, and completes the sequence at once. */
void panel_make_ready(Console *console);
void panel_hold_clock_key(Console *console, bool held);
/* Brings the meter's total up to date, and writes the diskette. */
void panel_save_totals(Console *console);
/* The console file's `mount` and `export`. */
bool panel_change_diskette(Device *device, const char *path, MediaMode mode, const char *const *options,
                           GError **error);
bool panel_copy_diskette(Device *device, const char *path, GError **error);
