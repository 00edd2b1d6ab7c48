#include "console/rate_meter.h"

#include "common/widgets.h"

#include <glib/gi18n.h>

enum { SAMPLE_MILLISECONDS = 1000 };

struct _RateMeter {
    GtkBox parent_instance;
    GtkLabel *label;
    MachineTime time;
    int64_t instructions;
    int64_t sampled_instructions, sampled_at;
    double mips;
    bool held;
    unsigned timer; /* only while instructions are being run */
};

G_DEFINE_FINAL_TYPE(RateMeter, rate_meter, GTK_TYPE_BOX)

char *duration_text(MachineTime time)
{
    int seconds = (int)(time / SECONDS(1));
    if (seconds < 60)
        return g_strdup_printf(_("%.1f s"), (double)time / SECONDS(1));
    if (seconds < 3600)
        return g_strdup_printf(_("%d min %02d s"), seconds / 60, seconds % 60);
    return g_strdup_printf(_("%d h %02d min"), seconds / 3600, seconds / 60 % 60);
}

static void show(RateMeter *self)
{
    g_autofree char *time = duration_text(self->time);
    g_autofree char *text =
        self->held ? g_strdup(time) : g_strdup_printf(_("%s · %.*f MIPS"), time, self->mips < 10 ? 2 : 0, self->mips);
    show_text(self->label, text);
}

static gboolean sample(void *data)
{
    RateMeter *self = data;
    int64_t now = g_get_monotonic_time(), count = MAX(self->instructions - self->sampled_instructions, 0);
    self->mips = (double)count / (double)(now - self->sampled_at);
    self->sampled_instructions = self->instructions;
    self->sampled_at = now;
    show(self);
    if (count == 0)
        self->timer = 0;
    return count > 0;
}

/* While it runs, the label changes once a second, which is as fast as anyone can read it. */
static void machine_changed(RateMeter *self, Workstation *workstation)
{
    Machine *machine = workstation_machine(workstation);
    self->time = machine_time(machine);
    self->instructions = cpu_instructions(machine_installation(machine)->cpu);
    bool was_held = self->held;
    self->held = workstation_held(workstation);
    if (self->sampled_at == 0 || self->held)
        self->sampled_instructions = self->instructions;
    if (!self->timer) {
        self->sampled_at = g_get_monotonic_time();
        self->timer = g_timeout_add(SAMPLE_MILLISECONDS, sample, self);
        show(self);
    } else if (self->held || was_held) {
        show(self);
    }
}

void rate_meter_attach(RateMeter *meter, MachineLink *link)
{
    g_signal_connect_object(link, "changed", G_CALLBACK(machine_changed), meter, G_CONNECT_SWAPPED);
}

static void rate_meter_dispose(GObject *object)
{
    g_clear_handle_id(&UI_RATE_METER(object)->timer, g_source_remove);
    G_OBJECT_CLASS(rate_meter_parent_class)->dispose(object);
}

static void rate_meter_class_init(RateMeterClass *class)
{
    G_OBJECT_CLASS(class)->dispose = rate_meter_dispose;
}

static void rate_meter_init(RateMeter *self)
{
    self->label = GTK_LABEL(styled_label_new("", "dim"));
    g_object_set(self->label, "width-chars", 27, "xalign", 1.0, "tooltip-text",
                 _("Machine time, and millions of instructions a second"), NULL);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->label));
}
