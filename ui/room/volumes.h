/* Files that are to be mounted: making blank ones, and telling what a dropped one is. Both happen off the main thread.
 */
#pragma once

#include "common/dialogs.h"
#include "machine/recognise.h"
#include "room/unit.h"

/* `mode` is how the file should be mounted. */
typedef void (*BlankMade)(GtkWidget *origin, const char *path, const char *mode);

/* Asks where, and writes an empty tape or a newly formatted disk for such a unit. */
void volume_make_blank(GtkWidget *origin, const DeviceClass *class, const char *folder, BlankMade made);

/* The path and the recognition are good only during the call. */
typedef void (*Recognised)(GtkWidget *origin, const char *path, const Recognition *file);

/* A file that cannot be recognised is reported in the origin's window. */
void volume_recognise(GtkWidget *origin, const char *path, Recognised recognised);
