/* One line's modes: those on the diskette, which can be edited, beside those in effect. It belongs in a ToolWindow. */
#pragma once

#include "common/tool_window.h"
#include "ica/line.h"

G_DECLARE_FINAL_TYPE(ModePage, mode_page, UI, MODE_PAGE, GtkBox)

/* With the workstation locked, and always for the same address. */
void mode_page_refresh(ModePage *page, const Device *line);
bool mode_page_unsaved(ModePage *page);
