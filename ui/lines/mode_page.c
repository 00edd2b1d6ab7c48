#include "lines/mode_page.h"

#include "base/text.h"
#include "lines/mode_row.h"

#include <glib/gi18n.h>

static const struct {
    const char *key, *title;
    Procedure procedure;
    size_t offset;
} byte_settings[] = {
    {"station-address", N_("Tributary station address (hex)"), PROCEDURE_BSC, offsetof(LineMode, station_address)},
    {"eom", N_("End-of-message identifier (hex)"), PROCEDURE_WORLD_TRADE, offsetof(LineMode, eom)},
    {"eot", N_("End-of-transmission identifier (hex)"), PROCEDURE_WORLD_TRADE, offsetof(LineMode, eot)},
};

enum { BYTE_SETTINGS = G_N_ELEMENTS(byte_settings) };

struct _ModePage {
    GtkBox parent_instance;
    GtkLabel *heading, *status;
    GtkBox *rows;
    ModeRow *option_rows[OPTION_COUNT], *clock_row, *byte_rows[BYTE_SETTINGS]; /* NULL for what the line lacks */

    char address[4]; /* empty until the rows are made */
    Procedure procedure;
    LineMode stored, in_effect, draft;
    double speed;
    bool bad_hex;
    bool filling; /* the controls are being set, not edited */
};

G_DEFINE_FINAL_TYPE(ModePage, mode_page, GTK_TYPE_BOX)

static uint8_t *byte_in(LineMode *mode, int setting)
{
    return (uint8_t *)mode + byte_settings[setting].offset;
}

static int differences(const ModePage *self, const LineMode *one, const LineMode *other)
{
    return line_mode_differences(one, other, self->procedure);
}

bool mode_page_unsaved(ModePage *page)
{
    return page->bad_hex || differences(page, &page->draft, &page->stored);
}

static void update_option(ModePage *self, LineOption option)
{
    bool on = self->in_effect.options[option];
    LineOption other = line_mode_excluded_by(&self->draft, option);
    g_autofree char *reason = NULL;
    if (other != OPTION_COUNT && !self->draft.options[option])
        reason = g_strdup_printf(_("Not with “%s”"), _(line_options[other].title));
    mode_row_set_in_effect(self->option_rows[option], on ? _("yes") : _("no"), on != self->draft.options[option]);
    mode_row_set_exclusion(self->option_rows[option], reason);
}

static void update_rows(ModePage *self)
{
    char text[32];
    for (LineOption option = 0; option < OPTION_COUNT; option++) {
        if (self->option_rows[option])
            update_option(self, option);
    }
    g_snprintf(text, sizeof text, "%g", self->speed);
    if (self->clock_row)
        mode_row_set_in_effect(self->clock_row, text, self->draft.clock != self->in_effect.clock);
    for (int i = 0; i < BYTE_SETTINGS; i++) {
        uint8_t value = *byte_in(&self->in_effect, i);
        g_snprintf(text, sizeof text, "%02X", value);
        if (self->byte_rows[i])
            mode_row_set_in_effect(self->byte_rows[i], text, value != *byte_in(&self->draft, i));
    }
}

static char *status_text(ModePage *self, const GError *error)
{
    int unsaved = differences(self, &self->draft, &self->stored);
    int waiting = differences(self, &self->stored, &self->in_effect);
    if (self->bad_hex)
        return g_strdup(_("Give two hexadecimal digits."));
    if (error)
        return g_strdup_printf(_("This cannot be saved: %s."), error->message);
    if (unsaved)
        return g_strdup_printf(ngettext("%d change is not saved.", "%d changes are not saved.", unsaved), unsaved);
    if (waiting)
        return g_strdup_printf(ngettext("%d stored setting takes effect at the next IMPL, or when you apply it.",
                                        "%d stored settings take effect at the next IMPL, or when you apply them.",
                                        waiting),
                               waiting);
    return g_strdup(_("The stored modes are in effect. A program may set others."));
}

static void update(ModePage *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    g_autoptr(GError) error = NULL;
    bool valid = line_mode_check(&self->draft, &error) && !self->bad_hex;
    bool unsaved = mode_page_unsaved(self);
    bool pending = unsaved || differences(self, &self->draft, &self->in_effect);
    g_autofree char *status = status_text(self, error);
    update_rows(self);
    gtk_label_set_text(self->status, status);
    gtk_widget_set_css_classes(GTK_WIDGET(self->status), (const char *[]){pending ? "caution" : "advice", NULL});
    gtk_widget_action_set_enabled(widget, "modes.revert", unsaved);
    gtk_widget_action_set_enabled(widget, "modes.save", unsaved && valid);
    gtk_widget_action_set_enabled(widget, "modes.apply", pending && valid);
}

static void edited(ModePage *self)
{
    if (self->filling)
        return;
    for (LineOption option = 0; option < OPTION_COUNT; option++) {
        if (self->option_rows[option])
            self->draft.options[option] = gtk_switch_get_active(mode_row_control(self->option_rows[option]));
    }
    if (self->clock_row)
        self->draft.clock = gtk_drop_down_get_selected(mode_row_control(self->clock_row));
    self->bad_hex = false;
    for (int i = 0; i < BYTE_SETTINGS; i++) {
        uint64_t value = *byte_in(&self->draft, i);
        if (self->byte_rows[i])
            self->bad_hex |=
                !text_to_hex(gtk_editable_get_text(mode_row_control(self->byte_rows[i])), 0xFF, &value, NULL);
        *byte_in(&self->draft, i) = value;
    }
    update(self);
}

static void take_stored(ModePage *self)
{
    self->draft = self->stored;
    self->bad_hex = false;
    self->filling = true;
    for (LineOption option = 0; option < OPTION_COUNT; option++) {
        if (self->option_rows[option])
            gtk_switch_set_active(mode_row_control(self->option_rows[option]), self->draft.options[option]);
    }
    if (self->clock_row)
        gtk_drop_down_set_selected(mode_row_control(self->clock_row), self->draft.clock);
    for (int i = 0; i < BYTE_SETTINGS; i++) {
        g_autofree char *digits = g_strdup_printf("%02X", *byte_in(&self->draft, i));
        if (self->byte_rows[i])
            gtk_editable_set_text(mode_row_control(self->byte_rows[i]), digits);
    }
    self->filling = false;
}

static ModeRow *add_row(ModePage *self, const char *name, const char *title, GtkWidget *control, const char *signal)
{
    ModeRow *row = mode_row_new(title, control);
    gtk_widget_set_name(control, name);
    g_signal_connect_swapped(control, signal, G_CALLBACK(edited), self);
    gtk_box_append(self->rows, GTK_WIDGET(row));
    return row;
}

static void make_rows(ModePage *self, const Device *line, const LineView *view)
{
    for (GtkWidget *row = NULL; (row = gtk_widget_get_first_child(GTK_WIDGET(self->rows)));)
        gtk_box_remove(self->rows, row);
    g_snprintf(self->address, sizeof self->address, "%03X", line->address);
    self->procedure = view->procedure;
    g_autofree char *heading = g_strdup_printf("%s · %s", self->address, view->title);
    gtk_label_set_text(self->heading, heading);
    for (LineOption option = 0; option < OPTION_COUNT; option++) {
        const LineOptionInfo *info = &line_options[option];
        self->option_rows[option] = line_option_applies(option, view->procedure)
                                        ? add_row(self, info->key, _(info->title), gtk_switch_new(), "notify::active")
                                        : NULL;
    }
    const char *const *clocks = WORDS(_("Modem’s speed"), _("Half speed"), _("600 bit/s"), _("1200 bit/s"));
    self->clock_row =
        view->procedure == PROCEDURE_BSC
            ? add_row(self, "clock", _("Speed"), gtk_drop_down_new_from_strings(clocks), "notify::selected")
            : NULL;
    for (int i = 0; i < BYTE_SETTINGS; i++) {
        self->byte_rows[i] = NULL;
        if (byte_settings[i].procedure != view->procedure)
            continue;
        GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "max-length", 2, "width-chars", 3, "max-width-chars", 3, NULL);
        self->byte_rows[i] = add_row(self, byte_settings[i].key, _(byte_settings[i].title), entry, "changed");
    }
}

void mode_page_refresh(ModePage *page, const Device *line)
{
    LineView view = line_view(line);
    bool fresh = !*page->address || view.procedure != page->procedure;
    bool restored = differences(page, &view.stored, &page->stored) && !mode_page_unsaved(page);
    if (!fresh && !differences(page, &view.stored, &page->stored) &&
        !differences(page, &view.in_effect, &page->in_effect) && view.speed == page->speed)
        return;
    if (fresh)
        make_rows(page, line, &view);
    page->stored = view.stored;
    page->in_effect = view.in_effect;
    page->speed = view.speed;
    if (fresh || restored)
        take_stored(page);
    update(page);
}

static ToolWindow *window_of(GtkWidget *widget)
{
    return UI_TOOL_WINDOW(gtk_widget_get_root(widget));
}

static void save(GtkWidget *widget, const char *action, GVariant *parameter)
{
    ModePage *self = UI_MODE_PAGE(widget);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "unit", self->address, "store", NULL);
    line_mode_to_words(&self->draft, self->procedure, builder);
    g_auto(GStrv) words = g_strv_builder_end(builder);
    tool_window_send(window_of(widget), (const char *const *)words);
}

static void apply(GtkWidget *widget, const char *action, GVariant *parameter)
{
    ModePage *self = UI_MODE_PAGE(widget);
    if (mode_page_unsaved(self))
        save(widget, action, parameter);
    tool_window_send(window_of(widget), WORDS("unit", self->address, "apply"));
}

static void revert(GtkWidget *widget, const char *action, GVariant *parameter)
{
    take_stored(UI_MODE_PAGE(widget));
    update(UI_MODE_PAGE(widget));
}

static void mode_page_class_init(ModePageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/mode_page.ui");
    gtk_widget_class_bind_template_child(widget_class, ModePage, heading);
    gtk_widget_class_bind_template_child(widget_class, ModePage, status);
    gtk_widget_class_bind_template_child(widget_class, ModePage, rows);
    gtk_widget_class_install_action(widget_class, "modes.revert", NULL, revert);
    gtk_widget_class_install_action(widget_class, "modes.save", NULL, save);
    gtk_widget_class_install_action(widget_class, "modes.apply", NULL, apply);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_s, GDK_CONTROL_MASK, "modes.save", NULL);
}

static void mode_page_init(ModePage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
