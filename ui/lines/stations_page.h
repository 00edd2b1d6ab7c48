/* What is on one line: its stations, their ports, and its own socket. It belongs in a ToolWindow. */
#pragma once

#include "common/tool_window.h"
#include "ica/line.h"

G_DECLARE_FINAL_TYPE(StationsPage, stations_page, UI, STATIONS_PAGE, GtkBox)

/* With the workstation locked, and always for the same address. */
void stations_page_refresh(StationsPage *page, Machine *machine, const Device *line);
bool stations_page_unsaved(StationsPage *page);
