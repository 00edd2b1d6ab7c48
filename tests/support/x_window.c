#include "support/x_window.h"

#include <X11/Xutil.h>
#include <gdk/x11/gdkx.h>

unsigned long x_window_id(GtkWidget *widget)
{
    return gdk_x11_surface_get_xid(gtk_native_get_surface(gtk_widget_get_native(widget)));
}

void x_window_locate(GtkWidget *widget, double x, double y, int *screen_x, int *screen_y)
{
    GtkNative *native = gtk_widget_get_native(widget);
    Display *display = gdk_x11_display_get_xdisplay(gtk_widget_get_display(widget));
    int scale = gtk_widget_get_scale_factor(widget);
    double left = 0, top = 0;
    Window child = None;
    gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x, y, &x, &y);
    gtk_native_get_surface_transform(native, &left, &top);
    XTranslateCoordinates(display, x_window_id(widget), DefaultRootWindow(display), (x + left) * scale,
                          (y + top) * scale, screen_x, screen_y, &child);
}

GBytes *x_screen_read(GdkRectangle area)
{
    Display *display = gdk_x11_display_get_xdisplay(gdk_display_get_default());
    XImage *image =
        XGetImage(display, DefaultRootWindow(display), area.x, area.y, area.width, area.height, AllPlanes, ZPixmap);
    GBytes *pixels = g_bytes_new(image->data, (size_t)image->bytes_per_line * image->height);
    XDestroyImage(image);
    return pixels;
}
