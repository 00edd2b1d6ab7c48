#include "common/widgets.h"

#define MENU_KEY "context-menu"
/* Of the view's size. With none, a text view's top margin pushes the last line half out of sight. */
#define SCROLL_MARGIN 0.05

GtkWidget *styled_label_new(const char *text, const char *css_class)
{
    GtkWidget *label = gtk_label_new(text);
    gtk_widget_add_css_class(label, css_class);
    return label;
}

void show_text(GtkLabel *label, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    if (!g_str_equal(gtk_label_get_text(label), valid))
        gtk_label_set_text(label, valid);
}

void set_css_class(GtkWidget *widget, const char *css_class, bool wanted)
{
    if (wanted && !gtk_widget_has_css_class(widget, css_class))
        gtk_widget_add_css_class(widget, css_class);
    else if (!wanted && gtk_widget_has_css_class(widget, css_class))
        gtk_widget_remove_css_class(widget, css_class);
}

void name_for_readers(GtkWidget *widget, const char *name)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static void allocate_with_ancestors(GtkWidget *view)
{
    for (GtkWidget *widget = view; widget; widget = gtk_widget_get_parent(widget))
        gtk_widget_queue_allocate(widget);
}

static void follow_frames(GtkWidget *view)
{
    g_signal_connect_object(gtk_widget_get_frame_clock(view), "before-paint", G_CALLBACK(allocate_with_ancestors), view,
                            G_CONNECT_SWAPPED);
}

void prepare_log_view(GtkTextView *view)
{
    g_signal_connect(view, "realize", G_CALLBACK(follow_frames), NULL);
}

static gboolean scroll_when_placed(GtkWidget *view, GdkFrameClock *clock, void *mark)
{
    if (gtk_widget_get_height(view) == 0)
        return G_SOURCE_CONTINUE;
    gtk_text_view_scroll_to_mark(GTK_TEXT_VIEW(view), mark, SCROLL_MARGIN, false, 0, 0);
    return G_SOURCE_REMOVE;
}

void show_mark(GtkTextView *view, GtkTextMark *mark)
{
    if (scroll_when_placed(GTK_WIDGET(view), NULL, mark) == G_SOURCE_CONTINUE)
        gtk_widget_add_tick_callback(GTK_WIDGET(view), scroll_when_placed, mark, NULL);
}

static void open_context_menu(GtkWidget *widget, int presses, double x, double y)
{
    GtkPopover *popover = g_object_get_data(G_OBJECT(widget), MENU_KEY);
    gtk_popover_set_pointing_to(popover, &(GdkRectangle){x, y, 1, 1});
    gtk_popover_popup(popover);
}

void add_context_menu(GtkWidget *widget, const char *const *items)
{
    g_autoptr(GMenu) menu = g_menu_new();
    for (size_t i = 0; items[i]; i += 2)
        g_menu_append(menu, items[i], items[i + 1]);
    GtkWidget *popover =
        g_object_new(GTK_TYPE_POPOVER_MENU, "menu-model", menu, "has-arrow", false, "halign", GTK_ALIGN_START, NULL);
    gtk_widget_set_parent(popover, widget);
    g_object_set_data(G_OBJECT(widget), MENU_KEY, popover);
    g_signal_connect_object(widget, "destroy", G_CALLBACK(gtk_widget_unparent), popover, G_CONNECT_SWAPPED);

    GtkGesture *click = gtk_gesture_click_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), GDK_BUTTON_SECONDARY);
    gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(click), GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(open_context_menu), widget);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(click));
}

void menu_append(GMenu *menu, const char *label, const char *action, GVariant *target)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
    g_menu_item_set_action_and_target_value(item, action, target);
    g_menu_append_item(menu, item);
}

GMenu *menu_add_section(GMenu *menu, const char *heading)
{
    g_autoptr(GMenu) section = g_menu_new();
    g_menu_append_section(menu, heading, G_MENU_MODEL(section));
    return section;
}

char *menu_literal(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *doubled = g_string_new(valid);
    g_string_replace(doubled, "_", "__", 0);
    return g_string_free(doubled, false);
}

GtkWidget *key_button_new(const char *legend, const char *shortcut, const char *colour)
{
    GtkBox *face =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_box_append(face, styled_label_new(legend, "legend"));
    gtk_box_append(face, styled_label_new(shortcut, "shortcut"));
    GtkWidget *key = g_object_new(GTK_TYPE_BUTTON, "child", face, "focus-on-click", false, "hexpand", true, NULL);
    gtk_widget_add_css_class(key, colour);
    name_for_readers(key, legend);
    return key;
}
