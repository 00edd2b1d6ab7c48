/* The operator's side of the main window: the screen, the line of advice, the keys, the control panel and the roll. */
#pragma once

#include "common/machine_link.h"

G_DECLARE_FINAL_TYPE(ConsolePane, console_pane, UI, CONSOLE_PANE, GtkBox)

GtkWidget *console_pane_new(MachineLink *link);
/* Keys in each line when the program asks for one. */
void console_pane_type_lines(ConsolePane *pane, const char *text);
