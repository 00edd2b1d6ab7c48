#include "setup/tour.h"

#include "common/preferences.h"
#include "common/widgets.h"

#include <glib/gi18n.h>

/* The style sheet outlines the part while the window has its class. */
static const struct {
    const char *css_class, *title, *text;
} steps[] = {
    {"touring-screen", N_("Welcome to the Model 115"),
     N_("This is the operator's screen. Type here and press Enter. The line below it always says what the machine is "
        "waiting for.")},
    {"touring-keys", N_("The console's keys"),
     N_("MODE SEL calls up manual operations, such as loading a program or altering storage. CNCL gives the screen "
        "back to the program.")},
    {"touring-room", N_("The machine room"),
     N_("Each card is a unit. Drop a deck, a tape or a disk on it. The printer's card opens its paper.")},
    {"touring-timeline", N_("Nothing is lost"),
     N_("Drag the timeline to go back to any moment. The machine is saved by itself, and can be resumed next time.")},
};

struct _Tour {
    GtkBox parent_instance;
    GtkLabel *title, *text, *place;
    GtkWidget *next;
    size_t step;
};

G_DEFINE_FINAL_TYPE(Tour, tour, GTK_TYPE_BOX)

static void outline(Tour *self, bool wanted)
{
    GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(self)));
    for (size_t i = 0; window && i < G_N_ELEMENTS(steps); i++)
        set_css_class(window, steps[i].css_class, wanted && i == self->step);
}

static void show_step(Tour *self, size_t step)
{
    g_autofree char *place = g_strdup_printf(_("%zu of %zu"), step + 1, G_N_ELEMENTS(steps));
    self->step = step;
    gtk_label_set_text(self->title, _(steps[step].title));
    gtk_label_set_text(self->text, _(steps[step].text));
    gtk_label_set_text(self->place, place);
    gtk_widget_set_visible(self->next, step + 1 < G_N_ELEMENTS(steps));
    outline(self, true);
}

static void go_on(Tour *self)
{
    show_step(self, self->step + 1);
}

static void dismiss(Tour *self)
{
    g_object_set(preferences_get(), "toured", true, NULL);
}

static void tour_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(tour_parent_class)->map(widget);
    show_step(UI_TOUR(widget), 0);
}

static void tour_unmap(GtkWidget *widget)
{
    outline(UI_TOUR(widget), false);
    GTK_WIDGET_CLASS(tour_parent_class)->unmap(widget);
}

static void tour_class_init(TourClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->map = tour_map;
    widget_class->unmap = tour_unmap;
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/tour.ui");
    gtk_widget_class_bind_template_child(widget_class, Tour, title);
    gtk_widget_class_bind_template_child(widget_class, Tour, text);
    gtk_widget_class_bind_template_child(widget_class, Tour, place);
    gtk_widget_class_bind_template_child(widget_class, Tour, next);
    gtk_widget_class_bind_template_callback(widget_class, go_on);
    gtk_widget_class_bind_template_callback(widget_class, dismiss);
}

static void tour_init(Tour *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_object_bind_property(preferences_get(), "toured", self, "visible",
                           G_BINDING_SYNC_CREATE | G_BINDING_INVERT_BOOLEAN);
}
