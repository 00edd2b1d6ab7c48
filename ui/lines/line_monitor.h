/* One line's traffic, decoded in both directions, with the means to disturb it. */
#pragma once

#include "common/tool_window.h"

G_DECLARE_FINAL_TYPE(LineMonitor, line_monitor, UI, LINE_MONITOR, ToolWindow)
