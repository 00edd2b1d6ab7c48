/* The paper of the 5213 console printer or of a terminal, to scroll, select and copy. */
#pragma once

#include "base/byte_log.h"

#include <vte/vte.h>

G_DECLARE_FINAL_TYPE(PrinterRoll, printer_roll, UI, PRINTER_ROLL, GtkBox)

/* Adds what is new on the paper, or starts again if it has been rewound. */
void printer_roll_follow(PrinterRoll *roll, const ByteLog *paper);
/* For a terminal: no caption, a mark where the next character will print, and the keyboard left to its parent. */
VteTerminal *printer_roll_make_typewriter(PrinterRoll *roll);
