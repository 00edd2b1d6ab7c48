/* The starter machine: a typical Model 115 with the starter system on its disk, kept in the user's data folder. */
#pragma once

#include "host/workstation.h"

/* Makes the machine file and its media if they are missing, and gives the machine file's path. A file from an earlier
 * release is brought up to date unless the user has changed it. */
char *starter_machine_file(GError **error);
/* Opens that file, with the starter system loading. */
Workstation *starter_open(GError **error);
