/* Machines that run the 1401 and Model 20 control programs, and an operator for them. */
#pragma once

#include "host/workstation.h"

typedef enum { COMPATIBILITY_1401, COMPATIBILITY_MODEL_20 } Compatibility;

/* Puts the control program's tape and the sample deck into a folder, and a machine file unless one is there. Gives that
 * file's path. */
char *compatibility_prepare(Compatibility kind, const char *folder, GError **error);
/* The same in the user's data folder. */
char *compatibility_machine_file(Compatibility kind, GError **error);
/* Opens that file, with the control program loading and the sample in the reader. */
Workstation *compatibility_open(Compatibility kind, GError **error);

/* A prepared folder's machine, with its reader empty and the control program waiting. */
Machine *compatibility_start(Compatibility kind, const char *folder, GError **error);
/* Runs until the control program waits for the operator (true), or for about a million instructions. */
bool compatibility_advance(Machine *machine);
/* Presses REQ and enters a command, without running it. */
bool compatibility_enter(Machine *machine, const char *command, GError **error);
