/* The 5213 console printer's paper, to scroll, select and copy. */
#pragma once

#include "base/byte_log.h"

#include <gtk/gtk.h>

G_DECLARE_FINAL_TYPE(PrinterRoll, printer_roll, UI, PRINTER_ROLL, GtkBox)

/* Adds what is new on the paper, or starts again if it has been rewound. */
void printer_roll_follow(PrinterRoll *roll, const ByteLog *paper);
