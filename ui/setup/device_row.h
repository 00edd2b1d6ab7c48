/* One device in the machine editor. Signals: "changed" and "removed". */
#pragma once

#include "setup/draft.h"

#include <gtk/gtk.h>

G_DECLARE_FINAL_TYPE(DeviceRow, device_row, UI, DEVICE_ROW, GtkBox)

/* From an entry of a draft, whose type is in the catalogue. Paths are relative to the folder. */
GtkWidget *device_row_new(JsonObject *entry, const char *folder);
/* A unit that is being added: its address follows its type until the user types one. `taken` is copied. */
GtkWidget *device_row_new_blank(const GArray *taken, const char *folder);
/* Its entry for the machine file, on one line. */
char *device_row_text(DeviceRow *row);
unsigned device_row_address(DeviceRow *row);
