/* The carriage-tape editor, for one printer: its present tape, and the diskette's library that mode F shares. */
#pragma once

#include "common/tool_window.h"

G_DECLARE_FINAL_TYPE(TapeEditor, tape_editor, UI, TAPE_EDITOR, ToolWindow)
