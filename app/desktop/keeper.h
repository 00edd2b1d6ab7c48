/* Opens, saves, records and closes the main window's machine, and sees that nothing is lost unasked. It adds these
 * actions to the window: open, open-path, start (without resuming), starter, compatibility, close-machine, save,
 * save-as, save-whole, autosave, record, and quit-unasked. */
#pragma once

#include "main_window.h"

Keeper *keeper_new(MainWindow *window);
void keeper_free(Keeper *keeper);
/* The file that the machine was opened from or last saved to, or NULL. */
const char *keeper_origin(const Keeper *keeper);
/* Saves the machine and then destroys the window, unless the user is asked and thinks better of it. */
void keeper_quit(Keeper *keeper);
