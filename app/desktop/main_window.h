/* The main window: the console and the machine room of one machine. */
#pragma once

#include "common/machine_link.h"

G_DECLARE_FINAL_TYPE(MainWindow, main_window, UI, MAIN_WINDOW, GtkApplicationWindow)

/* NULL while no machine is open. */
MachineLink *main_window_link(MainWindow *window);
/* Takes the workstation, in place of any before it. */
void main_window_show_machine(MainWindow *window, Workstation *workstation);
