/* Stepping and watching as the panels and scripts offer them, whatever has brought the machine to rest. */
#pragma once

#include "host/workstation.h"
#include "machine/inspection.h"

/* It is held, or the processor is not operating: registers and storage can be altered. */
bool stepping_at_rest(Workstation *workstation);
/* These two press START first if the processor has been stopped from the console. */
bool stepping_step(Workstation *workstation, int64_t count, GError **error);
bool stepping_resume(Workstation *workstation, GError **error);
/* Where the program's instructions are, with the names of those that have been assembled for it. */
Space stepping_space(Workstation *workstation);

/* Refuses an odd breakpoint, and a range that is empty or passes FFFFFF. One that is there already is not repeated. */
bool stepping_add_watch(Workstation *workstation, Watch watch, GError **error);
/* The index of an equal watch, or -1. */
int stepping_find_watch(Workstation *workstation, Watch watch);
void stepping_remove_watch(Workstation *workstation, unsigned index);
