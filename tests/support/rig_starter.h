/* Programs run under the starter system, on the rig's own machine. */
#pragma once

#include "support/rig_asm.h"
#include "support/screens.h"

/* Builds a machine with the system disk and the further devices given, and runs it until the system is ready. */
void rig_load_starter(Rig *rig, const char *devices);
/* The same with a reader at 00C, and enters RUN for the source. The caller frees the program. */
Program *rig_run_program(Rig *rig, const char *devices, const char *source);
/* Runs until the terminal's transcript has the text, after what the last call matched, for at most ten minutes. */
void rig_expect(Rig *rig, const char *terminal, const char *text);
/* Types a line and presses ENTER. */
void rig_enter_at(Rig *rig, const char *terminal, const char *text);
