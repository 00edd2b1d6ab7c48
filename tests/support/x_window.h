/* What the X server knows of a widget. It stands apart because Xlib and the engine both define Screen. */
#pragma once

#include <gtk/gtk.h>

unsigned long x_window_id(GtkWidget *widget);
/* Where on the screen a point of the widget is. */
void x_window_locate(GtkWidget *widget, double x, double y, int *screen_x, int *screen_y);
/* What the screen shows, four bytes to a pixel: blue, green, red and one unused. */
GBytes *x_screen_read(GdkRectangle area);
