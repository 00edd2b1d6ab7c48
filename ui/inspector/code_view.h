/* Disassembly that follows the instruction address. A click in the margin, or F9 on the selected line, sets or clears
 * a breakpoint. CSS name: codeview. */
#pragma once

#include "inspector/panel.h"

G_DECLARE_FINAL_TYPE(CodeView, code_view, UI, CODE_VIEW, GtkWidget)

void code_view_refresh(CodeView *view, const Sight *sight);
/* Shows and selects another address, until the instruction address next moves. */
void code_view_go_to(CodeView *view, uint32_t address);
void code_view_toggle_breakpoint(CodeView *view);
/* The line at this address, as it is on show; "" if it is not. */
const char *code_view_line(CodeView *view, uint32_t address);
/* The middle of that line's margin, in the widget's coordinates. */
graphene_point_t code_view_margin_centre(CodeView *view, uint32_t address);
