#include "devices/display/displays.h"

#include "base/files.h"

void display_describe(const Terminal *terminal, const Port *port, DeviceView *view)
{
    Screen screen;
    terminal->class->view(terminal, &screen);
    g_autoptr(GString) detail = g_string_new(NULL);
    if (terminal->typewriter)
        g_string_append(detail, *screen.indicator ? "printing" : "idle");
    else
        g_string_printf(detail, "%d × %d", screen.rows, screen.columns);
    if (!view->ready)
        g_string_append(detail, " · switched off");
    if (port && port->number)
        g_string_append_printf(detail, port->connected ? " · client on port %d" : " · TN3270 on port %d", port->number);
    g_strlcpy(view->detail, detail->str, sizeof view->detail);
}

bool display_export(Device *device, const char *path, GError **error)
{
    g_autofree char *text = byte_log_text_from(&device->class->terminal(device, 0)->transcript, 0);
    return file_replace(path, text, strlen(text), error);
}
