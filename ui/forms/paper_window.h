/* A printer's paper: reading, searching, copying, saving and tearing it off. */
#pragma once

#include "common/tool_window.h"

G_DECLARE_FINAL_TYPE(PaperWindow, paper_window, UI, PAPER_WINDOW, ToolWindow)
