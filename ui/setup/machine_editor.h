/* The machine editor: a machine file as a form or as text, checked at every change. It saves the file and has its
 * parent open it with the action "win.start", or changes the devices of the running machine. */
#pragma once

#include "common/machine_link.h"

G_DECLARE_FINAL_TYPE(MachineEditor, machine_editor, UI, MACHINE_EDITOR, GtkWindow)

/* For a machine that has no file yet. */
void machine_editor_open_preset(GtkWindow *parent, const char *text);
/* For the running machine, perhaps with a row added for a new device. `origin` is the file that it came from. */
void machine_editor_open_running(GtkWindow *parent, MachineLink *link, const char *origin, bool add_device);
