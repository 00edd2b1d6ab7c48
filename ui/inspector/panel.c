#include "inspector/panel.h"

#include "common/notice_bar.h"
#include "common/theme.h"
#include "common/tool_window.h"

#include <glib/gi18n.h>

MachineLink *panel_link(void *widget)
{
    return tool_window_link(UI_TOOL_WINDOW(gtk_widget_get_root(widget)));
}

void panel_refuse(void *widget, const char *reason)
{
    gtk_widget_add_css_class(widget, "error");
    gtk_accessible_update_state(widget, GTK_ACCESSIBLE_STATE_INVALID, GTK_ACCESSIBLE_INVALID_TRUE, -1);
    notice_show(widget, reason);
}

void panel_accept(void *widget)
{
    if (!gtk_widget_has_css_class(widget, "error"))
        return;
    gtk_widget_remove_css_class(widget, "error");
    gtk_accessible_reset_state(widget, GTK_ACCESSIBLE_STATE_INVALID);
}

void panel_refuse_running(void *widget)
{
    notice_show(widget, _("The machine is running. Press Hold (F6) before you alter it."));
}

bool panel_read_address(GtkWidget *entry, uint32_t *address)
{
    Workstation *workstation = machine_link_lock(panel_link(entry));
    if (!workstation)
        return false;
    g_autoptr(GError) error = NULL;
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
    bool valid = space_parse_address(stepping_space(workstation), text, address, &error);
    machine_link_unlock(panel_link(entry));
    if (!valid)
        panel_refuse(entry, error->message);
    return valid;
}

static bool toggle_watch(Workstation *workstation, void *watch, GError **error)
{
    int index = stepping_find_watch(workstation, *(Watch *)watch);
    if (index < 0)
        return stepping_add_watch(workstation, *(Watch *)watch, error);
    stepping_remove_watch(workstation, (unsigned)index);
    return true;
}

void panel_toggle_watch(void *widget, Watch watch)
{
    machine_link_call(panel_link(widget), widget, toggle_watch, NULL, g_memdup2(&watch, sizeof watch), g_free);
}

CharacterSize panel_character_size(void *widget)
{
    static const char sample[] = "0123456789ABCDEF0123456789ABCDEF";
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, sample);
    int width = 0, height = 0;
    pango_layout_get_pixel_size(layout, &width, &height);
    return (CharacterSize){(double)width / (double)strlen(sample), height + 2};
}

void panel_draw_text(void *widget, GtkSnapshot *snapshot, double x, double y, const char *text,
                     PangoAttrList *attributes)
{
    g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, text);
    GdkRGBA colour = theme_colour(widget, "text_fg");
    pango_layout_set_attributes(layout, attributes);
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)x, (float)y + 1));
    gtk_snapshot_append_layout(snapshot, layout, &colour);
    gtk_snapshot_restore(snapshot);
}

void panel_fill(void *widget, GtkSnapshot *snapshot, const char *colour, graphene_rect_t area)
{
    GdkRGBA value = theme_colour(widget, colour);
    gtk_snapshot_append_color(snapshot, &value, &area);
}

static void add_controller(void *widget, void *controller, const char *signal, GCallback handler)
{
    g_signal_connect_swapped(controller, signal, handler, widget);
    gtk_widget_add_controller(widget, controller);
}

void panel_take_input(void *widget, GCallback key_pressed, GCallback pressed, GCallback scrolled)
{
    gtk_widget_set_focusable(widget, true);
    gtk_widget_set_overflow(widget, GTK_OVERFLOW_HIDDEN);
    gtk_widget_add_css_class(widget, "machine-text");
    add_controller(widget, gtk_event_controller_key_new(), "key-pressed", key_pressed);
    add_controller(widget, gtk_gesture_click_new(), "pressed", pressed);
    add_controller(widget, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL), "scroll", scrolled);
}

double panel_scrolled_lines(GtkEventControllerScroll *controller, double distance)
{
    enum { LINES_TO_A_NOTCH = 3 };
    if (gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL)
        return distance * LINES_TO_A_NOTCH;
    return distance / panel_character_size(gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(controller))).height;
}
