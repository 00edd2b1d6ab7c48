/* The main window: the start page, or the console and the machine room of one machine. */
#pragma once

#include "common/machine_link.h"

G_DECLARE_FINAL_TYPE(MainWindow, main_window, UI, MAIN_WINDOW, GtkApplicationWindow)

typedef struct Keeper Keeper;

Keeper *main_window_keeper(MainWindow *window);
/* NULL while no machine is open. */
MachineLink *main_window_link(MainWindow *window);
/* Takes the workstation, in place of any before it. NULL shows the start page. */
void main_window_show_machine(MainWindow *window, Workstation *workstation);
/* Says that a file is being opened, until the next main_window_show_machine. */
void main_window_show_opening(MainWindow *window);
