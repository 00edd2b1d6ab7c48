/* Line printers: the 1403 with its carriage tape, and the 3203 and 5203 with a forms control buffer. This is what a
 * view may read. */
#pragma once

#include "devices/printer/print_train.h"
#include "devices/record_unit.h"
#include "media/paper.h"

typedef struct {
    int buffer_lines; /* of the forms control buffer; 0 for a carriage tape */
    int lines_per_minute;
    MachineTime first_line, further_line; /* of a movement of the forms */
    bool identifies;                      /* it has sense I/O, and the carriage control feature: the 3203 */
} PrinterFigures;

/* What outlasts a run, on the diskette. */
typedef struct {
    CarriageTape tape;
    bool from_operator; /* not loaded by a program; on a 3203, the carriage control feature is active */
    UcsBuffer ucs;
} PrinterSetup;

typedef struct {
    RecordUnit record;
    Paper paper;
    AppendFile output;
    PrinterSetup setup;
    Train train;
    bool data_checks_blocked;
    bool settled; /* nothing has been printed since the carriage moved, so a skip to where it stands does nothing */
    bool after_reset;
    int sheets_left; /* -1 for an endless box */
    bool ran_away;
    /* For the page in the printer and the last one with print on it: each command's code, its text and a NUL. */
    GByteArray *commands, *earlier_commands;
    Diskette other_diskette; /* that mode F copies tapes to and from */

    /* From the machine file. */
    PrinterFigures figures;
    int columns;
    bool has_ucs;
    char *first_tape;

    /* Not machine state. */
    gunichar graphics[256];
    bool new_file; /* it may end in the middle of an earlier run's line */
} Printer;

extern const DeviceClass printer_1403_class, printer_3203_class, printer_5203_class;

/* NULL for any other kind of unit. */
Printer *printer_of(Device *device);
typedef enum { TAPE_FITS, TAPE_NO_CHANNEL_1, TAPE_TOO_LONG, TAPE_SHARED_LINE, TAPE_HOLE_AT_END } TapeMisfit;
/* Gives the line that is at fault, or 0. */
TapeMisfit printer_tape_misfit(const PrinterFigures *figures, const CarriageTape *tape, int *line);
/* Says why a printer with these figures cannot use the tape. */
bool printer_takes_tape(const PrinterFigures *figures, const CarriageTape *tape, GError **error);
/* As the operator loads it, at the top of a new form. Like any change to a machine, it must come from an input. */
bool printer_load_tape(Printer *printer, const CarriageTape *tape, GError **error);
bool printer_ready(const Printer *printer);
/* For the console's storage dump: prints a line and spaces, or skips from channel 12 to 1. Gives the time taken. */
MachineTime printer_print_text(Printer *printer, const char *text);
/* A new reference to the commands that made the last page with print on it. */
GBytes *printer_last_page(const Printer *printer);
/* Carries such commands out on fresh paper, under another tape. Gives a bit for each channel skipped to in vain. */
uint16_t printer_preview(GBytes *commands, const CarriageTape *tape, Paper *paper);
