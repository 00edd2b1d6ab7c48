/* One station in the line editor. It edits the station's JSON in place, and leaves alone the keys that it does not
 * show.
 *
 * Signals: edited (), and removed () when the user asks for it to go. */
#pragma once

#include <gtk/gtk.h>
#include <json-glib/json-glib.h>

G_DECLARE_FINAL_TYPE(StationRow, station_row, UI, STATION_ROW, GtkBox)

/* `place` is its place in the line's list, which is its unit unless it names one. */
StationRow *station_row_new(JsonObject *station, int place);
JsonObject *station_row_json(StationRow *row);
int station_row_unit(StationRow *row);
/* Writes the unit into the JSON, so that it no longer depends on the station's place. */
void station_row_fix_unit(StationRow *row);
