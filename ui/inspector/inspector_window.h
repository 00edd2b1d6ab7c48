/* The alter/display window: disassembly, registers, storage, breakpoints and the trace. They are live while the machine
 * runs, and can be altered when it is held or stopped. */
#pragma once

#include "common/tool_window.h"

G_DECLARE_FINAL_TYPE(InspectorWindow, inspector_window, UI, INSPECTOR_WINDOW, ToolWindow)
