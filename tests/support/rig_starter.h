/* Programs run under the starter system, on the rig's own machine. */
#pragma once

#include "support/rig_asm.h"
#include "support/screens.h"

/* Builds a machine with the system disk, a reader at 00C and the further devices given, loads the starter system, and
 * enters RUN for the source. The caller frees the program. */
Program *rig_run_program(Rig *rig, const char *devices, const char *source);
/* Runs until the terminal's transcript has the text, after what the last call matched, for at most ten minutes. */
void rig_expect(Rig *rig, const char *terminal, const char *text);
/* Types a line and presses ENTER. */
void rig_enter_at(Rig *rig, const char *terminal, const char *text);
