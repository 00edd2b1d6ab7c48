/* The PSW field by field, the general, control and floating-point registers, and the timers. */
#pragma once

#include "inspector/panel.h"

G_DECLARE_FINAL_TYPE(RegisterPanel, register_panel, UI, REGISTER_PANEL, GtkBox)

void register_panel_refresh(RegisterPanel *panel, const Sight *sight);
