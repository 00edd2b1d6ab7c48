#include "common/tool_registry.h"

#include <glib/gi18n.h>

/* A line reads: {"paper", N_("Paper"), paper_window_get_type, TOOL_FOR_UNIT, UNITS(DEVICE_PRINTER)}, */
const Tool tools[] = {
    /* The processor */

    /* Cards and paper */

    /* Terminals */

    /* Lines */

    {NULL},
};

const Tool *tool_find(const char *name)
{
    for (const Tool *tool = tools; tool->name; tool++)
        if (g_str_equal(tool->name, name))
            return tool;
    return NULL;
}

ToolWindow *tool_opened(GtkApplication *application, const char *name, const char *argument)
{
    for (GList *item = gtk_application_get_windows(application); item; item = item->next)
        if (UI_IS_TOOL_WINDOW(item->data) && g_str_equal(tool_window_name(item->data), name) &&
            g_str_equal(tool_window_argument(item->data), argument))
            return item->data;
    return NULL;
}

ToolWindow *tool_open(GtkApplication *application, MachineLink *link, const char *name, const char *argument)
{
    const Tool *tool = tool_find(name);
    if (!tool)
        return NULL;
    ToolWindow *window = tool_opened(application, name, argument);
    if (!window)
        window = g_object_new(tool->get_type(), "application", application, "link", link, "tool", name, "argument",
                              argument, NULL);
    gtk_window_present(GTK_WINDOW(window));
    return window;
}
