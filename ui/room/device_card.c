#include "room/device_card.h"

#include "common/dialogs.h"
#include "common/notice_bar.h"
#include "common/tool_registry.h"
#include "common/widgets.h"
#include "room/unit_menu.h"
#include "room/volumes.h"

#include <glib/gi18n.h>

enum { PROGRESS_STEPS = 200 };

struct _DeviceCard {
    GtkBox parent_instance;
    GtkLabel *address, *title, *detail;
    GtkProgressBar *progress;
    GtkWidget *lamp;
    GtkButton *button;
    GtkMenuButton *more;

    MachineLink *link;
    Unit unit;
    GStrv terminals;
    char *folder;        /* where its file chooser starts */
    bool program_loaded; /* a program load would end something */
    const char *offered; /* the label of the button */
    GStrv waiting;       /* an input that waits for the user's answer */
};

G_DEFINE_FINAL_TYPE(DeviceCard, device_card, GTK_TYPE_BOX)

const Unit *device_card_unit(DeviceCard *card)
{
    return &card->unit;
}

static void send(DeviceCard *self, const char *const *words)
{
    machine_link_send(self->link, GTK_WIDGET(self), words);
}

static void answered(GtkWidget *widget, int answer, void *data)
{
    DeviceCard *self = UI_DEVICE_CARD(widget);
    g_auto(GStrv) words = g_steal_pointer(&self->waiting);
    if (answer == 1 && words)
        send(self, (const char *const *)words);
    else if (answer == 2)
        gtk_widget_activate_action(widget, "card.export", NULL);
}

static void send_if_agreed(DeviceCard *self, const Question *question, const char *const *words)
{
    g_strfreev(self->waiting);
    self->waiting = g_strdupv((char **)words);
    ask(GTK_WIDGET(self), question, answered, NULL);
}

/* For an input that takes the medium off the unit. */
static void send_minding_changes(DeviceCard *self, const char *const *words)
{
    if (!self->unit.view.unexported) {
        send(self, words);
        return;
    }
    g_autofree char *unit = unit_describe(&self->unit);
    g_autofree char *body =
        g_strdup_printf(_("What has been written on %s is not in its file. Export it to keep it."), unit);
    send_if_agreed(self,
                   &(Question){_("Discard the changes?"), body, WORDS(_("_Cancel"), _("_Discard"), _("_Export…")), 1},
                   words);
}

static void remember_folder(DeviceCard *self, const char *path)
{
    g_free(self->folder);
    self->folder = g_path_get_dirname(path);
}

/* The mode is static, or NULL for the unit's choice. */
static void mount_file(GtkWidget *widget, const char *path, void *mode)
{
    DeviceCard *self = UI_DEVICE_CARD(widget);
    remember_folder(self, path);
    send_minding_changes(self, WORDS("mount", self->unit.name, path, mode));
}

static void mount(GtkWidget *widget, const char *action, GVariant *parameter)
{
    DeviceCard *self = UI_DEVICE_CARD(widget);
    int mode = g_variant_get_int32(parameter);
    g_autofree char *unit = unit_describe(&self->unit);
    g_autofree char *title = g_strdup_printf(_("Choose a file for %s"), unit);
    FileRequest request = {title, self->folder};
    if (unit_writes_only(self->unit.class))
        request.save_as = self->unit.class->kind == DEVICE_PRINTER ? "printout.txt" : "punched.deck";
    choose_file(widget, &request, mount_file, mode == MEDIA_DEFAULT ? NULL : (void *)media_mode_names[mode]);
}

void device_card_mount(DeviceCard *card, const char *path)
{
    mount_file(GTK_WIDGET(card), path, NULL);
}

static void blank_made(GtkWidget *widget, const char *path, const char *mode)
{
    mount_file(widget, path, (void *)mode);
}

static void mount_blank(GtkWidget *widget, const char *action, GVariant *parameter)
{
    DeviceCard *self = UI_DEVICE_CARD(widget);
    volume_make_blank(widget, self->unit.class, self->folder, blank_made);
}

static gboolean dropped(DeviceCard *self, const GValue *value)
{
    g_autoptr(GSList) files = gdk_file_list_get_files(g_value_get_boxed(value));
    bool taken = files && (!files->next || unit_reads_cards(self->unit.class));
    for (GSList *item = files; item; item = item->next)
        taken = taken && g_file_peek_path(item->data);
    for (GSList *item = files; taken && item; item = item->next)
        mount_file(GTK_WIDGET(self), g_file_peek_path(item->data), NULL);
    if (!taken)
        notice_show(GTK_WIDGET(self), _("Drop one file that is on this computer. Only a reader takes several."));
    return taken;
}

typedef struct {
    char unit[4];
    char path[];
} Export;

static bool export_medium(Workstation *workstation, void *data, GError **error)
{
    const Export *export = data;
    Device *device = machine_find_device(workstation_machine(workstation), export->unit, error);
    if (device && !device->class->export)
        return fail(error, _("the unit at %s has nothing to export"), export->unit);
    return device && device->class->export(device, export->path, error);
}

static void exported(GtkWidget *widget, const GError *error, void *data)
{
    g_autofree char *done = g_strdup_printf(_("Exported to %s"), ((Export *)data)->path);
    notice_show(widget, error ? error->message : done);
}

static void export_to(GtkWidget *widget, const char *path, void *data)
{
    DeviceCard *self = UI_DEVICE_CARD(widget);
    Export *export = g_malloc(sizeof *export + strlen(path) + 1);
    strcpy(export->unit, self->unit.name);
    strcpy(export->path, path);
    remember_folder(self, path);
    notice_show(widget, _("Exporting…"));
    machine_link_call(self->link, widget, export_medium, exported, export, g_free);
}

static void export(GtkWidget *widget, const char *action, GVariant *parameter)
{
    static const char *const extensions[] = {[DEVICE_CARD] = ".deck",
                                             [DEVICE_PRINTER] = ".txt",
                                             [DEVICE_TAPE] = ".aws",
                                             [DEVICE_DISK] = ".cckd",
                                             [DEVICE_LINE] = NULL};
    DeviceCard *self = UI_DEVICE_CARD(widget);
    g_autofree char *name = g_strconcat(self->unit.name, extensions[self->unit.class->kind], NULL);
    choose_file(widget, &(FileRequest){_("Export: the extension chooses the format"), self->folder, name}, export_to,
                NULL);
}

static void press_key(GtkWidget *widget, const char *action, GVariant *parameter)
{
    DeviceCard *self = UI_DEVICE_CARD(widget);
    send(self, WORDS("unit", self->unit.name, g_variant_get_string(parameter, NULL)));
}

/* "unmount" or "detach". */
static void take_off(GtkWidget *widget, const char *action, GVariant *parameter)
{
    DeviceCard *self = UI_DEVICE_CARD(widget);
    send_minding_changes(self, WORDS(g_variant_get_string(parameter, NULL), self->unit.name));
}

static void load(GtkWidget *widget, const char *action, GVariant *parameter)
{
    DeviceCard *self = UI_DEVICE_CARD(widget);
    const char *const *words = WORDS("load", self->unit.name);
    g_autofree char *heading = g_strdup_printf(_("Load a program from %s?"), self->unit.name);
    Question question = {heading, _("This ends the program that is running now."), WORDS(_("_Cancel"), _("_Load"))};
    if (self->program_loaded)
        send_if_agreed(self, &question, words);
    else
        send(self, words);
}

static void make_menu(GtkMenuButton *button, void *data)
{
    DeviceCard *self = data;
    g_autoptr(GMenuModel) menu = unit_menu_new(&self->unit, (const char *const *)self->terminals);
    gtk_menu_button_set_menu_model(button, menu);
}

static void show_offer(DeviceCard *self)
{
    Offer offer = unit_offer(&self->unit, (const char *const *)self->terminals, self->program_loaded);
    g_autoptr(GVariant) target = offer.target ? g_variant_ref_sink(offer.target) : NULL;
    gtk_widget_set_visible(GTK_WIDGET(self->button), offer.label != NULL);
    if (!offer.label || offer.label == self->offered)
        return;
    self->offered = offer.label;
    gtk_button_set_label(self->button, offer.label);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->button), NULL);
    gtk_actionable_set_action_target_value(GTK_ACTIONABLE(self->button), target);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->button), offer.action);
}

static void show_view(DeviceCard *self)
{
    const DeviceView *view = &self->unit.view;
    show_text(self->detail, view->detail);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->detail), gtk_label_get_text(self->detail));
    gtk_widget_set_opacity(GTK_WIDGET(self->progress), view->progress >= 0);
    gtk_progress_bar_set_fraction(self->progress, CLAMP(view->progress, 0, 1));
    set_css_class(self->lamp, "ready", view->ready);
    set_css_class(GTK_WIDGET(self), "wanted", view->needs_operator);
    gtk_widget_set_tooltip_text(self->lamp, view->needs_operator ? _("The program wants this unit")
                                            : view->ready        ? _("Ready")
                                                                 : _("Not ready"));
    show_offer(self);
}

static bool look_alike(const DeviceView *one, const DeviceView *other)
{
    return g_str_equal(one->detail, other->detail) && one->ready == other->ready && one->loaded == other->loaded &&
           one->needs_operator == other->needs_operator &&
           (int)(one->progress * PROGRESS_STEPS) == (int)(other->progress * PROGRESS_STEPS);
}

void device_card_refresh(DeviceCard *card, Machine *machine, const Device *device)
{
    Unit unit = unit_of(device);
    bool program_loaded = g_strv_contains(WORDS("running", "waiting", "loading"), machine_status(machine));
    bool same = look_alike(&unit.view, &card->unit.view) && program_loaded == card->program_loaded;
    card->unit = unit;
    card->program_loaded = program_loaded;
    if (!same)
        show_view(card);
}

static void device_card_finalize(GObject *object)
{
    DeviceCard *self = UI_DEVICE_CARD(object);
    g_object_unref(self->link);
    g_strfreev(self->terminals);
    g_strfreev(self->waiting);
    g_free(self->folder);
    G_OBJECT_CLASS(device_card_parent_class)->finalize(object);
}

static void device_card_class_init(DeviceCardClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = device_card_finalize;
    gtk_widget_class_install_action(widget_class, "card.key", "s", press_key);
    gtk_widget_class_install_action(widget_class, "card.mount", "i", mount);
    gtk_widget_class_install_action(widget_class, "card.blank", NULL, mount_blank);
    gtk_widget_class_install_action(widget_class, "card.take-off", "s", take_off);
    gtk_widget_class_install_action(widget_class, "card.export", NULL, export);
    gtk_widget_class_install_action(widget_class, "card.load", NULL, load);
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/model115/ui/device_card.ui");
    gtk_widget_class_bind_template_child(widget_class, DeviceCard, address);
    gtk_widget_class_bind_template_child(widget_class, DeviceCard, title);
    gtk_widget_class_bind_template_child(widget_class, DeviceCard, detail);
    gtk_widget_class_bind_template_child(widget_class, DeviceCard, progress);
    gtk_widget_class_bind_template_child(widget_class, DeviceCard, lamp);
    gtk_widget_class_bind_template_child(widget_class, DeviceCard, button);
    gtk_widget_class_bind_template_child(widget_class, DeviceCard, more);
}

static void device_card_init(DeviceCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_menu_button_set_create_popup_func(self->more, make_menu, self, NULL);
}

static GStrv terminal_names(Device *device)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    const Terminal *terminal = NULL;
    for (unsigned i = 0; device->class->terminal && (terminal = device->class->terminal(device, i)); i++)
        g_strv_builder_add(names, terminal->name);
    return g_strv_builder_end(names);
}

/* A printer or a punch takes no drop, which would have it write on the end of the dropped file. */
static void accept_drops(DeviceCard *self)
{
    if (!unit_reads_cards(self->unit.class) && !unit_takes_volumes(self->unit.class))
        return;
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(dropped), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
}

GtkWidget *device_card_new(MachineLink *link, Machine *machine, Device *device)
{
    DeviceCard *self = g_object_new(device_card_get_type(), NULL);
    self->link = g_object_ref(link);
    self->unit = unit_of(device);
    self->terminals = terminal_names(device);
    self->folder = g_strdup(machine_folder(machine));
    g_autofree char *description = unit_describe(&self->unit);
    name_for_readers(GTK_WIDGET(self), description);
    gtk_widget_set_name(GTK_WIDGET(self), self->unit.name);
    gtk_label_set_text(self->address, self->unit.name);
    gtk_label_set_text(self->title, device->class->title);
    accept_drops(self);
    show_view(self);
    return GTK_WIDGET(self);
}
