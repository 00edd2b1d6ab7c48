/* The list of breakpoints and watchpoints, and the row that adds one. Action: "watches.remove" (an index). */
#pragma once

#include "inspector/panel.h"

G_DECLARE_FINAL_TYPE(WatchPanel, watch_panel, UI, WATCH_PANEL, GtkBox)

void watch_panel_refresh(WatchPanel *panel, const Sight *sight);
