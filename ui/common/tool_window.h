/* The base of every window that shows one part of a running machine.
 *
 *   G_DECLARE_FINAL_TYPE(PaperWindow, paper_window, UI, PAPER_WINDOW, ToolWindow)
 *   G_DEFINE_FINAL_TYPE(PaperWindow, paper_window, tool_window_get_type())
 *   <template class="PaperWindow" parent="ToolWindow">, in resources/ui and listed in model115.gresource.xml
 *
 * Set `refresh` in class_init, and add a line to common/tool_registry.c. The base adds a notice bar over the window's
 * child, closes on Ctrl+W and with the machine, and is kept in sessions. It is a GtkApplicationWindow, so it can have
 * "win." actions. The link and the argument are there from `constructed` on, not yet in `init`. */
#pragma once

#include "common/machine_link.h"

G_DECLARE_DERIVABLE_TYPE(ToolWindow, tool_window, UI, TOOL_WINDOW, GtkApplicationWindow)

struct _ToolWindowClass {
    GtkApplicationWindowClass parent_class;
    /* Called with the workstation locked, on opening and at every change. Keep no pointer into the machine: rewinding
     * replaces it, and units can be detached. False closes the window, for when its unit is gone. */
    bool (*refresh)(ToolWindow *window, Workstation *workstation);
    /* Refreshed at "screens-changed", so that typing shows at once. */
    bool shows_screen;
};

MachineLink *tool_window_link(ToolWindow *window);
/* Its name in the registry. */
const char *tool_window_name(ToolWindow *window);
/* A unit's address ("00E"), a terminal's name ("030.0.1"), or "". */
const char *tool_window_argument(ToolWindow *window);
/* The unit that the argument names, or NULL. */
Device *tool_window_device(ToolWindow *window, Workstation *workstation);
/* Sends an input, and shows a refusal in this window. */
void tool_window_send(ToolWindow *window, const char *const *words);
