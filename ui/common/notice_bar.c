#include "common/notice_bar.h"

#include <stdbool.h>

#define BAR_KEY "notice-bar"

enum { SHOWING_SECONDS = 10, MOST_POSTED = 50 };

struct _NoticeBar {
    GtkBox parent_instance;
    GtkLabel *label;
    GQueue posted; /* the first is on show, unless a passing notice covers it */
    unsigned timer;
};

G_DEFINE_FINAL_TYPE(NoticeBar, notice_bar, GTK_TYPE_BOX)

static NoticeBar *find_bar(GtkWidget *widget)
{
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(widget));
    while (window && !g_object_get_data(G_OBJECT(window), BAR_KEY))
        window = gtk_window_get_transient_for(window);
    return window ? g_object_get_data(G_OBJECT(window), BAR_KEY) : NULL;
}

static void display(NoticeBar *self, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1); /* a file's name can be any bytes */
    gtk_label_set_text(self->label, valid);
    gtk_widget_set_visible(GTK_WIDGET(self), text != NULL);
}

static void dismiss(NoticeBar *self)
{
    if (!self->timer)
        g_free(g_queue_pop_head(&self->posted));
    g_clear_handle_id(&self->timer, g_source_remove);
    display(self, g_queue_peek_head(&self->posted));
}

static gboolean expire(void *data)
{
    dismiss(data);
    return G_SOURCE_REMOVE;
}

void notice_show(GtkWidget *widget, const char *text)
{
    NoticeBar *self = find_bar(widget);
    if (!self)
        return;
    g_clear_handle_id(&self->timer, g_source_remove);
    self->timer = g_timeout_add_seconds(SHOWING_SECONDS, expire, self);
    display(self, text);
}

void notice_post(GtkWidget *widget, const char *text)
{
    NoticeBar *self = find_bar(widget);
    if (!self || self->posted.length >= MOST_POSTED || g_queue_find_custom(&self->posted, text, (GCompareFunc)strcmp))
        return;
    g_queue_push_tail(&self->posted, g_strdup(text));
    if (!self->timer)
        display(self, g_queue_peek_head(&self->posted));
}

static void forget(NoticeBar *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    g_queue_clear_full(&self->posted, g_free);
}

void notice_clear(GtkWidget *widget)
{
    NoticeBar *self = find_bar(widget);
    if (!self)
        return;
    forget(self);
    display(self, NULL);
}

const char *notice_text(GtkWidget *widget)
{
    NoticeBar *self = find_bar(widget);
    return self ? gtk_label_get_text(self->label) : "";
}

static void notice_bar_root(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(notice_bar_parent_class)->root(widget);
    g_object_set_data(G_OBJECT(gtk_widget_get_root(widget)), BAR_KEY, widget);
}

static void notice_bar_unroot(GtkWidget *widget)
{
    forget(UI_NOTICE_BAR(widget));
    g_object_set_data(G_OBJECT(gtk_widget_get_root(widget)), BAR_KEY, NULL);
    GTK_WIDGET_CLASS(notice_bar_parent_class)->unroot(widget);
}

static void notice_bar_class_init(NoticeBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    widget_class->root = notice_bar_root;
    widget_class->unroot = notice_bar_unroot;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_ALERT);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/notice_bar.ui");
    gtk_widget_class_bind_template_child(widget_class, NoticeBar, label);
    gtk_widget_class_bind_template_callback(widget_class, dismiss);
}

static void notice_bar_init(NoticeBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
