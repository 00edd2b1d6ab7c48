#include "console/control_panel.h"

#include "common/widgets.h"

#include <glib/gi18n.h>

static const struct {
    Lamp lamp;
    const char *legend, *meaning;
} check_lights[] = {
    {LAMP_POWER_CHECK, "PWR", N_("Power check")},
    {LAMP_THERMAL, "TH", N_("Thermal check")},
    {LAMP_CONSOLE_FILE, "CONS FILE", N_("Console diskette check")},
    {LAMP_SVP, "SVP", N_("Service processor check")},
};

struct _ControlPanel {
    GtkBox parent_instance;
    GtkWidget *power_on, *clock_key;
    GtkBox *light_row;
    GtkLabel *meter;
    GtkWidget *lights[G_N_ELEMENTS(check_lights)];
};

G_DEFINE_FINAL_TYPE(ControlPanel, control_panel, GTK_TYPE_BOX)

void control_panel_show(ControlPanel *panel, ConsolePanel view)
{
    g_autofree char *hours = g_strdup_printf("%07.2f h", view.meter_hours);
    show_text(panel->meter, hours);
    set_css_class(panel->power_on, "lit", view.lamps & LAMP_POWER_ON);
    set_css_class(panel->power_on, "sequencing", view.lamps & LAMP_POWER_SEQUENCE);
    set_css_class(panel->clock_key, "held", view.clock_key_held);
    for (size_t i = 0; i < G_N_ELEMENTS(check_lights); i++)
        set_css_class(panel->lights[i], "lit", view.lamps & check_lights[i].lamp);
}

static void control_panel_class_init(ControlPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/control_panel.ui");
    gtk_widget_class_bind_template_child(widget_class, ControlPanel, power_on);
    gtk_widget_class_bind_template_child(widget_class, ControlPanel, clock_key);
    gtk_widget_class_bind_template_child(widget_class, ControlPanel, light_row);
    gtk_widget_class_bind_template_child(widget_class, ControlPanel, meter);
}

static void control_panel_init(ControlPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (size_t i = 0; i < G_N_ELEMENTS(check_lights); i++) {
        GtkBox *light = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 3,
                                     "tooltip-text", _(check_lights[i].meaning), NULL);
        gtk_box_append(light, g_object_new(GTK_TYPE_BOX, "css-name", "lamp", "halign", GTK_ALIGN_CENTER, NULL));
        gtk_box_append(light, gtk_label_new(check_lights[i].legend));
        self->lights[i] = GTK_WIDGET(light);
        gtk_box_append(self->light_row, self->lights[i]);
    }
}
