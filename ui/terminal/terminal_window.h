/* The window of one display, typewriter or terminal printer. */
#pragma once

#include "common/tool_window.h"

G_DECLARE_FINAL_TYPE(TerminalWindow, terminal_window, UI, TERMINAL_WINDOW, ToolWindow)
