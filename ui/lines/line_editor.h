/* The editor of line modes, stations and sockets, for all the lines of a machine. */
#pragma once

#include "common/tool_window.h"

G_DECLARE_FINAL_TYPE(LineEditor, line_editor, UI, LINE_EDITOR, ToolWindow)
