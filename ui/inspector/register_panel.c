#include "inspector/register_panel.h"

#include "base/bytes.h"
#include "base/clock.h"
#include "inspector/value_field.h"

#include <glib/gi18n.h>
#include <inttypes.h>
#include <math.h>

enum { MOST_PSW_FIELDS = 13, MOST_REGISTERS = 40 };

typedef struct {
    ValueField *field;
    GtkLabel *meaning; /* may be NULL */
    RegisterKind kind;
    unsigned number;
} Register;

struct _RegisterPanel {
    GtkBox parent_instance;
    GtkLabel *summary;
    GtkGrid *psw_grid, *general, *control, *floating, *timers;
    ValueField *whole_psw;

    uint64_t psw;
    GtkLabel *psw_labels[MOST_PSW_FIELDS];
    ValueField *psw_parts[MOST_PSW_FIELDS];
    const PswField *layout;
    Register registers[MOST_REGISTERS];
    unsigned register_count;
    Register interval_timer;
};

G_DEFINE_FINAL_TYPE(RegisterPanel, register_panel, GTK_TYPE_BOX)

static void set_register(void *widget, RegisterKind kind, unsigned number, uint64_t value)
{
    static const char *const names[] = {"psw", "r", "c", "f", "clock", "comparator", "timer"};
    g_autofree char *name = names[kind][1] ? g_strdup(names[kind]) : g_strdup_printf("%s%u", names[kind], number);
    g_autofree char *hex = g_strdup_printf("%" PRIX64, value);
    machine_link_send(panel_link(widget), widget, WORDS("set", name, hex));
}

static void register_entered(ValueField *field, guint64 value, const Register *shown)
{
    set_register(field, shown->kind, shown->number, value);
}

static void interval_timer_entered(ValueField *field, guint64 value)
{
    g_autofree char *address = g_strdup_printf("%X", LOW_INTERVAL_TIMER);
    g_autofree char *hex = g_strdup_printf("%08X", (unsigned)value);
    machine_link_send(panel_link(field), GTK_WIDGET(field), WORDS("alter", address, hex));
}

static void psw_part_entered(ValueField *field, guint64 value, RegisterPanel *panel)
{
    for (int i = 0; panel->layout && panel->layout[i].name; i++)
        if (panel->psw_parts[i] == field)
            set_register(field, REGISTER_PSW, 0, psw_with_field(panel->psw, &panel->layout[i], value));
}

static void lay_out_psw(RegisterPanel *panel, const PswField *layout)
{
    panel->layout = layout;
    for (int i = 0; i < MOST_PSW_FIELDS; i++) {
        gtk_widget_set_visible(GTK_WIDGET(panel->psw_labels[i]), layout->name != NULL);
        gtk_widget_set_visible(GTK_WIDGET(panel->psw_parts[i]), layout->name != NULL);
        if (!layout->name)
            continue;
        g_autofree char *name = layout->width == 1
                                    ? g_strdup_printf(_("%s: PSW bit %u"), layout->name, layout->first_bit)
                                    : g_strdup_printf(_("%s: PSW bits %u-%u"), layout->name, layout->first_bit,
                                                      layout->first_bit + layout->width - 1);
        gtk_label_set_text(panel->psw_labels[i], layout->name);
        value_field_describe(panel->psw_parts[i], name, layout->width);
        layout++;
    }
}

static void refresh_psw(RegisterPanel *panel, const Sight *sight)
{
    uint64_t former = sight_former_register(sight, REGISTER_PSW, 0);
    panel->psw = sight_register(sight, REGISTER_PSW, 0);
    if (panel->layout != psw_fields(panel->psw))
        lay_out_psw(panel, psw_fields(panel->psw));
    g_autofree char *summary = psw_summary(panel->psw);
    gtk_label_set_text(panel->summary, summary);
    for (int i = 0; panel->layout[i].name; i++)
        value_field_show(panel->psw_parts[i], psw_field_value(panel->psw, &panel->layout[i]),
                         psw_field_value(former, &panel->layout[i]), sight->at_rest);
}

static char *floating_text(uint64_t value)
{
    int exponent = (int)(value >> 56 & 0x7F) - 64;
    double magnitude = ldexp((double)(value & (UINT64_MAX >> 8)), 4 * exponent - 56);
    return g_strdup_printf("%.15g", value >> 63 ? -magnitude : magnitude);
}

static char *meaning_of(RegisterKind kind, uint64_t value)
{
    if (kind == REGISTER_FLOATING)
        return floating_text(value);
    if (kind == REGISTER_CPU_TIMER)
        return g_strdup_printf(_("%.6f s"), (double)(int64_t)value / 4096e6);
    g_autoptr(GDateTime) time = clock_date(value);
    return g_date_time_format(time, "%F %T.%f");
}

static void refresh_interval_timer(RegisterPanel *panel, const Sight *sight)
{
    uint32_t value = load_be32(sight->space.installation->storage.bytes + LOW_INTERVAL_TIMER);
    uint32_t former = sight->before ? load_be32(sight->before->storage->data + LOW_INTERVAL_TIMER) : value;
    g_autofree char *meaning = g_strdup_printf(_("%.3f s"), (int32_t)value / (300.0 * 256));
    value_field_show(panel->interval_timer.field, value, former, sight->at_rest);
    gtk_label_set_text(panel->interval_timer.meaning, meaning);
}

void register_panel_refresh(RegisterPanel *panel, const Sight *sight)
{
    refresh_psw(panel, sight);
    refresh_interval_timer(panel, sight);
    for (const Register *shown = panel->registers; shown < panel->registers + panel->register_count; shown++) {
        uint64_t value = sight_register(sight, shown->kind, shown->number);
        value_field_show(shown->field, value, sight_former_register(sight, shown->kind, shown->number), sight->at_rest);
        g_autofree char *meaning = shown->meaning ? meaning_of(shown->kind, value) : NULL;
        if (meaning)
            gtk_label_set_text(shown->meaning, meaning);
    }
}

static GtkLabel *attach_label(GtkGrid *grid, const char *text, int column, int row, float alignment)
{
    GtkWidget *label = gtk_label_new(text);
    gtk_label_set_xalign(GTK_LABEL(label), alignment);
    gtk_widget_add_css_class(label, "dim");
    gtk_grid_attach(grid, label, column, row, 1, 1);
    return GTK_LABEL(label);
}

static ValueField *attach_field(GtkGrid *grid, const char *name, unsigned bits, int column, int row)
{
    ValueField *field = g_object_new(value_field_get_type(), "halign", GTK_ALIGN_START, NULL);
    value_field_describe(field, name, bits);
    gtk_grid_attach(grid, GTK_WIDGET(field), column, row, 1, 1);
    return field;
}

static void follow(RegisterPanel *panel, Register shown)
{
    panel->registers[panel->register_count] = shown;
    g_signal_connect(shown.field, "entered", G_CALLBACK(register_entered), &panel->registers[panel->register_count++]);
}

static void add_sixteen(RegisterPanel *panel, GtkGrid *grid, RegisterKind kind)
{
    for (int number = 0; number < 16; number++) {
        g_autofree char *label = g_strdup_printf("%d", number);
        g_autofree char *name =
            g_strdup_printf(kind == REGISTER_GENERAL ? _("General register %d") : _("Control register %d"), number);
        gtk_widget_set_hexpand(GTK_WIDGET(attach_label(grid, label, number % 4 * 2, number / 4, 1)), true);
        follow(panel, (Register){attach_field(grid, name, 32, number % 4 * 2 + 1, number / 4), NULL, kind, number});
    }
}

static Register add_row(GtkGrid *grid, int row, const char *name, unsigned bits, RegisterKind kind, unsigned number)
{
    g_autofree char *field_name = g_strdup_printf(_("%s (hexadecimal)"), name);
    attach_label(grid, name, 0, row, 1);
    return (Register){attach_field(grid, field_name, bits, 1, row), attach_label(grid, "", 2, row, 0), kind, number};
}

static void add_psw(RegisterPanel *panel)
{
    value_field_describe(panel->whole_psw, _("Current PSW"), 64);
    follow(panel, (Register){panel->whole_psw, NULL, REGISTER_PSW, 0});
    for (int i = 0; i < MOST_PSW_FIELDS; i++) {
        panel->psw_labels[i] = attach_label(panel->psw_grid, "", i, 0, 0);
        panel->psw_parts[i] = attach_field(panel->psw_grid, "", 1, i, 1);
        gtk_widget_set_hexpand(GTK_WIDGET(panel->psw_labels[i]), true);
        g_signal_connect(panel->psw_parts[i], "entered", G_CALLBACK(psw_part_entered), panel);
    }
}

static void register_panel_class_init(RegisterPanelClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(value_field_get_type());
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/register_panel.ui");
    gtk_widget_class_bind_template_child(widget_class, RegisterPanel, summary);
    gtk_widget_class_bind_template_child(widget_class, RegisterPanel, whole_psw);
    gtk_widget_class_bind_template_child(widget_class, RegisterPanel, psw_grid);
    gtk_widget_class_bind_template_child(widget_class, RegisterPanel, general);
    gtk_widget_class_bind_template_child(widget_class, RegisterPanel, control);
    gtk_widget_class_bind_template_child(widget_class, RegisterPanel, floating);
    gtk_widget_class_bind_template_child(widget_class, RegisterPanel, timers);
}

static void register_panel_init(RegisterPanel *panel)
{
    gtk_widget_init_template(GTK_WIDGET(panel));
    add_psw(panel);
    add_sixteen(panel, panel->general, REGISTER_GENERAL);
    add_sixteen(panel, panel->control, REGISTER_CONTROL);
    for (int row = 0; row < 4; row++) {
        g_autofree char *name = g_strdup_printf(_("Floating-point register %d"), 2 * row);
        follow(panel, add_row(panel->floating, row, name, 64, REGISTER_FLOATING, 2 * row));
    }
    follow(panel, add_row(panel->timers, 0, _("Time-of-day clock"), 64, REGISTER_CLOCK, 0));
    follow(panel, add_row(panel->timers, 1, _("Clock comparator"), 64, REGISTER_COMPARATOR, 0));
    follow(panel, add_row(panel->timers, 2, _("CPU timer"), 64, REGISTER_CPU_TIMER, 0));
    panel->interval_timer = add_row(panel->timers, 3, _("Interval timer, at location 80"), 32, 0, 0);
    g_signal_connect(panel->interval_timer.field, "entered", G_CALLBACK(interval_timer_entered), NULL);
}
