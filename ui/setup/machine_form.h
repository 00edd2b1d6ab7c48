/* The machine editor's form: the processor, the console and a row for each device. It keeps the members of a machine
 * file that it has no field for. Signal: "changed". */
#pragma once

#include "setup/draft.h"

#include <gtk/gtk.h>

G_DECLARE_FINAL_TYPE(MachineForm, machine_form, UI, MACHINE_FORM, GtkBox)

/* The draft is that of a machine that can be built. */
void machine_form_load(MachineForm *form, JsonObject *draft, const char *folder);
/* The machine file, with each field and each device on a line of its own. */
char *machine_form_text(MachineForm *form);
/* Marks the field that gave that line of the latest text as faulty, or none for 0. */
void machine_form_mark(MachineForm *form, int line);
void machine_form_add_device(MachineForm *form);
