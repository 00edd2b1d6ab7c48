/* The control panel: the power keys, the check lights and the usage meter. Its keys use the action "console.key". */
#pragma once

#include "console/console.h"

#include <gtk/gtk.h>

G_DECLARE_FINAL_TYPE(ControlPanel, control_panel, UI, CONTROL_PANEL, GtkBox)

void control_panel_show(ControlPanel *panel, ConsolePanel view);
