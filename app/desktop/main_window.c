#include "main_window.h"

#include "common/notice_bar.h"
#include "common/screen_view.h"

struct _MainWindow {
    GtkApplicationWindow parent_instance;
    GtkOverlay *overlay;
    MachineLink *link;
};

G_DEFINE_FINAL_TYPE(MainWindow, main_window, GTK_TYPE_APPLICATION_WINDOW)

static const ScreenStyle console_style = {(const ScreenKey[]){{"Return", "ENTER"}, {NULL}}, "ENTER"};

MachineLink *main_window_link(MainWindow *window)
{
    return window->link;
}

static void close_machine(MainWindow *self)
{
    if (self->link)
        machine_link_close(self->link);
    g_clear_object(&self->link);
}

void main_window_show_machine(MainWindow *window, Workstation *workstation)
{
    close_machine(window);
    window->link = machine_link_new(workstation);
    ScreenView *screen = g_object_new(screen_view_get_type(), NULL);
    screen_view_attach(screen, window->link, "console", &console_style);
    gtk_overlay_set_child(window->overlay, GTK_WIDGET(screen));
}

static void main_window_dispose(GObject *object)
{
    close_machine(UI_MAIN_WINDOW(object));
    G_OBJECT_CLASS(main_window_parent_class)->dispose(object);
}

static void main_window_class_init(MainWindowClass *class)
{
    G_OBJECT_CLASS(class)->dispose = main_window_dispose;
    g_type_ensure(notice_bar_get_type());
    gtk_widget_class_set_template_from_resource(GTK_WIDGET_CLASS(class), "/org/model115/ui/main_window.ui");
    gtk_widget_class_bind_template_child(GTK_WIDGET_CLASS(class), MainWindow, overlay);
}

static void main_window_init(MainWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
