/* Other people's programs and files, for the tests that compare with them or run them. */
#pragma once

#include "support/rig.h"

/* Skips the test, saying so, unless the program is installed. */
void rig_need(const char *program);
/* Runs Hercules in the rig's folder, with these device statements and commands, until it has logged each text. */
void rig_hercules_until(Rig *rig, const char *devices, const char *commands, const char *const *awaited);
/* The same, to load from 00C and run to a disabled wait. */
void rig_hercules(Rig *rig, const char *devices);
/* Copies a file under ../shared into the rig's folder, under a name of its own. */
void rig_copy_shared(Rig *rig, const char *from, const char *name);
/* The same for every file of a folder. */
void rig_copy_shared_folder(Rig *rig, const char *folder);
/* A file of the project's own, by its path from the root. */
const char *rig_source(Rig *rig, const char *path);
