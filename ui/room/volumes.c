#include "room/volumes.h"

#include "common/notice_bar.h"
#include "media/disk_image.h"
#include "media/tape_image.h"

#include <glib/gi18n.h>

typedef struct {
    char *path;
    Recognition file;
    const DeviceClass *class;
    BlankMade made;
    Recognised recognised;
} Errand;

static void errand_free(void *data)
{
    g_free(((Errand *)data)->path);
    g_free(data);
}

static void errand_done(GObject *source, GAsyncResult *result, void *data)
{
    GtkWidget *origin = GTK_WIDGET(source);
    const Errand *errand = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    bool succeeded = g_task_propagate_boolean(G_TASK(result), &error);
    if (!gtk_widget_get_root(origin))
        return;
    if (!succeeded)
        notice_show(origin, error->message);
    else if (errand->recognised)
        errand->recognised(origin, errand->path, &errand->file);
    else /* a compressed disk cannot be written in place */
        errand->made(origin, errand->path, g_str_has_suffix(errand->path, ".cckd") ? "keep" : "write");
}

/* A drive that emulates another's volumes has a type such as "2311/3340". */
static const DiskModel *model_for(const DeviceClass *class)
{
    g_autofree char *name = g_strndup(class->type, strcspn(class->type, "/"));
    return disk_model_find(name, NULL);
}

static bool write_blank(const DeviceClass *class, const char *path, GError **error)
{
    if (class->kind == DEVICE_TAPE) {
        g_autoptr(TapeImage) tape = tape_image_new();
        return tape_image_export(tape, path, NULL, NULL, error);
    }
    const DiskModel *model = model_for(class);
    g_autoptr(DiskImage) disk = disk_image_new(model->type, model->cylinders + model->alternates);
    return disk_image_export(disk, path, NULL, NULL, error);
}

static bool recognise(Errand *errand, GError **error)
{
    CodePage page;
    return code_page_init(&page, code_page_names[0], error) &&
           file_recognise(errand->path, &page, &errand->file, error);
}

static void run_errand(GTask *task, void *origin, void *data, GCancellable *cancellable)
{
    Errand *errand = data;
    GError *error = NULL;
    if (errand->recognised ? recognise(errand, &error) : write_blank(errand->class, errand->path, &error))
        g_task_return_boolean(task, true);
    else
        g_task_return_error(task, error);
}

static void start_errand(GtkWidget *origin, const char *path, Errand errand)
{
    errand.path = g_strdup(path);
    g_autoptr(GTask) task = g_task_new(origin, NULL, errand_done, NULL);
    g_task_set_task_data(task, g_memdup2(&errand, sizeof errand), errand_free);
    g_task_run_in_thread(task, run_errand);
}

static void place_chosen(GtkWidget *origin, const char *path, void *errand)
{
    start_errand(origin, path, *(Errand *)errand);
}

void volume_make_blank(GtkWidget *origin, const DeviceClass *class, const char *folder, BlankMade made)
{
    Errand *errand = g_memdup2(&(Errand){.class = class, .made = made}, sizeof(Errand));
    g_object_set_data_full(G_OBJECT(origin), "blank-volume", errand, g_free);
    FileRequest tape = {_("New Blank Tape"), folder, "blank.aws"}, disk = {_("New Blank Disk"), folder, "blank.ckd"};
    choose_file(origin, class->kind == DEVICE_TAPE ? &tape : &disk, place_chosen, errand);
}

void volume_recognise(GtkWidget *origin, const char *path, Recognised recognised)
{
    start_errand(origin, path, (Errand){.recognised = recognised});
}
