/* Every kind of ToolWindow, by name. Menus, device cards and sessions are all built from this one table. */
#pragma once

#include "common/tool_window.h"

typedef enum {
    TOOL_FOR_MACHINE,  /* in the Machine menu; the argument is "" */
    TOOL_FOR_UNIT,     /* on the card of each unit that suits; the argument is its address */
    TOOL_FOR_TERMINAL, /* on the card of each unit that suits, once for each terminal; the argument is its name */
} ToolSubject;

#define UNITS(kind) (1u << (kind))

typedef struct {
    const char *name;
    const char *label; /* for menus and buttons, untranslated */
    GType (*get_type)(void);
    ToolSubject subject;
    /* The kinds of unit that suit. A tool for the machine needs one of them to be there, unless this is 0. */
    unsigned units;
    const char *accelerator; /* in the main window, for a tool for the machine; may be NULL */
} Tool;

/* Ends with a NULL name. The first that suits a unit is the button on its card. */
extern const Tool tools[];

const Tool *tool_find(const char *name);
/* Raises the window, and makes it first if it is not open. NULL for an unknown name. A widget does the same with
 * gtk_widget_activate_action(widget, "app.tool", "(ss)", name, argument). */
ToolWindow *tool_open(GtkApplication *application, MachineLink *link, const char *name, const char *argument);
/* For sessions: "NAME ARGUMENT" for each open window, and opening those again. Unknown names are passed over. */
GStrv tools_list_open(GtkApplication *application);
void tools_reopen(GtkApplication *application, MachineLink *link, const char *const *windows);
/* The window, if it is open. */
ToolWindow *tool_opened(GtkApplication *application, const char *name, const char *argument);
