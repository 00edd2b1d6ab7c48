#include "common/tool_registry.h"
#include "lines/line_editor.h"
#include "lines/line_monitor.h"

#include "forms/deck_window.h"
#include "forms/paper_window.h"
#include "forms/tape_editor.h"
#include "inspector/inspector_window.h"
#include "terminal/terminal_window.h"

#include <glib/gi18n.h>

enum { MOST_REOPENED = 64 };

/* A line reads: {"paper", N_("Paper"), paper_window_get_type, TOOL_FOR_UNIT, UNITS(DEVICE_PRINTER)}, */
const Tool tools[] = {
    /* The processor */
    {"inspector", N_("Alter/Display Panels"), inspector_window_get_type, TOOL_FOR_MACHINE, 0, "<Control>d"},

    /* Cards and paper */
    {"cards", N_("Cards"), deck_window_get_type, TOOL_FOR_UNIT, UNITS(DEVICE_CARD)},
    {"paper", N_("Paper"), paper_window_get_type, TOOL_FOR_UNIT, UNITS(DEVICE_PRINTER)},
    {"carriage-tapes", N_("Carriage Tapes"), tape_editor_get_type, TOOL_FOR_UNIT, UNITS(DEVICE_PRINTER)},

    /* Terminals */
    {"terminal", N_("Open"), terminal_window_get_type, TOOL_FOR_TERMINAL, UNITS(DEVICE_DISPLAY) | UNITS(DEVICE_LINE)},

    /* Lines */
    {"line-monitor", N_("Line Monitor"), line_monitor_get_type, TOOL_FOR_UNIT, UNITS(DEVICE_LINE)},
    {"lines", N_("Line Modes and Stations"), line_editor_get_type, TOOL_FOR_UNIT, UNITS(DEVICE_LINE)},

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

static int compare_strings(const void *one, const void *other)
{
    return strcmp(*(char *const *)one, *(char *const *)other);
}

GStrv tools_list_open(GtkApplication *application)
{
    g_autoptr(GPtrArray) windows = g_ptr_array_new_null_terminated(1, g_free, true);
    for (GList *item = gtk_application_get_windows(application); item; item = item->next)
        if (UI_IS_TOOL_WINDOW(item->data))
            g_ptr_array_add(windows,
                            g_strjoin(" ", tool_window_name(item->data), tool_window_argument(item->data), NULL));
    g_ptr_array_sort(windows, compare_strings); /* so that a change of focus is not a change */
    return (GStrv)g_ptr_array_free(g_steal_pointer(&windows), false);
}

void tools_reopen(GtkApplication *application, MachineLink *link, const char *const *windows)
{
    for (size_t i = 0; windows[i] && i < MOST_REOPENED; i++) {
        g_auto(GStrv) words = g_strsplit(windows[i], " ", 2);
        if (words[0] && words[1])
            tool_open(application, link, words[0], words[1]);
    }
}
