/* The drives as units: their figures, their state, and what the operator does with them. */
#include "base/files.h"
#include "base/text.h"
#include "devices/disk/drive_private.h"

#define ON_2841 (HAS_FILE_SCAN | HAS_RESERVE)
#define ON_3115 (HAS_LOG | HAS_SECTOR_COMMANDS | HAS_RESERVE)
#define ON_3830 (ON_3115 | HAS_POSITION_SENSING | HAS_READ_MULTIPLE)

/* clang-format off */
/*                                                     type                    features  emulated  skip  revolution     tracks  rate  seeks */
static const DriveFigures figures_2311          = {&disk_types[DISK_2311], ON_2841,       false, 0, MICROSECONDS(25000), 1,  156, 25, 75, 135};
static const DriveFigures figures_2314          = {&disk_types[DISK_2314], ON_2841,       false, 0, MICROSECONDS(25000), 1,  312, 25, 60, 130};
static const DriveFigures figures_3330          = {&disk_types[DISK_3330], ON_3830,       false, 0, MICROSECONDS(16680), 1,  806, 10, 30,  55};
static const DriveFigures figures_3340          = {&disk_types[DISK_3340], ON_3115,       false, 2, MICROSECONDS(20200), 2,  885, 10, 25,  50};
static const DriveFigures figures_3350          = {&disk_types[DISK_3350], ON_3830,       false, 6, MICROSECONDS(16680), 1, 1198, 10, 25,  50};
static const DriveFigures figures_2311_emulated = {&disk_types[DISK_2311], HAS_FILE_SCAN, true};
static const DriveFigures figures_2314_emulated = {&disk_types[DISK_2314], HAS_FILE_SCAN, true};
/* clang-format on */

/* State */

static const char *const area_names[] = {"unknown", "index", "home address", "count", "key", "data", NULL};
static const char *const phase_names[] = {"idle", "transfer", "ending", NULL};

static const Field chain_fields[] = {
    FIELD_HEX(Chain, file_mask),
    FIELD_BOOL(Chain, mask_set),
    FIELD_BOOL(Chain, spaced),
    FIELD_BOOL(Chain, sought),
    FIELD_NUMBER(Chain, previous, 0, AFTER_ANYTHING),
    FIELD_ENUM(Chain, area, area_names),
    FIELD_NUMBER(Chain, record, 0, TRACK_MOST_RECORDS - 1),
    FIELD_TIME(Chain, index_time),
    FIELD_NUMBER(Chain, index_points, 0, 2),
    FIELD_BOOL(Chain, began_midway),
    FIELD_END,
};

static const Field operation_fields[] = {
    FIELD_HEX(Operation, code),       FIELD_ENUM(Operation, phase, phase_names),
    FIELD_HEX(Operation, status),     FIELD_NUMBER(Operation, leaves, 0, AFTER_ANYTHING),
    FIELD_BOOL(Operation, continued), FIELD_NUMBER(Operation, comparison, -1, 1),
    FIELD_TIME(Operation, clock),     FIELD_END,
};

static const Field usage_fields[] = {FIELD_TIME(DiskUsage, bytes_read), FIELD_TIME(DiskUsage, seeks), FIELD_END};

static GVariant *save_image(const void *owner)
{
    return disk_image_save(((const Drive *)owner)->image);
}

static bool load_image(void *owner, GVariant *value, GError **error)
{
    return disk_image_load(&((Drive *)owner)->image, value, error);
}

static const Field drive_fields[] = {
    FIELD_CUSTOM("image", save_image, load_image),
    FIELD_BOOL(Drive, fixed_heads),
    FIELD_BOOL(Drive, stopped),
    FIELD_BOOL(Drive, write_inhibited),
    FIELD_BOOL(Drive, wanted),
    FIELD_NUMBER(Drive, cylinder, 0, DISK_MOST_CYLINDERS - 1),
    FIELD_NUMBER(Drive, head, 0, UINT8_MAX),
    FIELD_NUMBER(Drive, arm, 0, DISK_MOST_CYLINDERS - 1),
    FIELD_HEX(Drive, sector),
    FIELD_STRUCT(Drive, chain, chain_fields),
    FIELD_STRUCT(Drive, operation, operation_fields),
    FIELD_EVENT(Drive, event),
    FIELD_BYTES(Drive, sense),
    FIELD_STRUCT(Drive, usage, usage_fields),
    FIELD_END,
};

static bool check_type(const Drive *drive, const DiskImage *image, GError **error)
{
    return (disk_image_type(image) == drive->figures->type && !drive->figures->emulated) ||
           fail(error, "%s: it is a %s image, and %03X is a %s", disk_image_file(image, 0)->file_path,
                disk_image_type(image)->name, drive->device.address, drive->device.class->type);
}

static bool restored(Device *device, GError **error)
{
    Drive *drive = (Drive *)device;
    const Command *command = drive_command(drive, drive->operation.code);
    drive->track_loaded = false;
    if (drive->image && !check_type(drive, drive->image, error))
        return false;
    if (drive->operation.phase != PHASE_TRANSFER)
        return true;
    if (!command || !command->transfer)
        return fail(error, "command %02X has nothing to transfer", drive->operation.code);
    bool on_home = command->transfer == read_home_address || command->transfer == search_home_address;
    if (!on_home && drive->chain.area != AREA_UNKNOWN && drive->chain.area < AREA_COUNT)
        return fail(error, "command %02X is not at a record", drive->operation.code);
    return true;
}

/* The machine file */

static const char *const module_names[] = {"standard", "70F", NULL};

static void init(Device *device, Settings *settings)
{
    Drive *drive = (Drive *)device;
    drive->figures = device->class->figures;
    drive->track = g_new0(DiskTrack, 1);
    event_init(&drive->event, &device->installation->scheduler, drive_continue, drive);
    if (drive->figures->emulated) {
        compatibility_check(drive, settings);
        return;
    }
    drive->configured_path = g_strdup(settings_path(settings, "file"));
    drive->configured_shadows = g_strdup(settings_path(settings, "shadow"));
    if (drive->configured_shadows && !drive->configured_path)
        settings_refuse(settings, "shadow", "shadow files need a \"file\" beneath them");
    if (device->class == &disk_3340_class)
        drive->configured_fixed_heads = settings_choice(settings, "module", module_names, 0);
}

static void clear(Device *device)
{
    Drive *drive = (Drive *)device;
    event_cancel(&drive->event);
    g_clear_pointer(&drive->image, disk_image_free);
    g_free(drive->track);
    g_free(drive->configured_path);
    g_free(drive->configured_shadows);
    g_free(drive->last_notice);
}

static void chain_ended(Device *device)
{
    Drive *drive = (Drive *)device;
    drive->chain = (Chain){0};
    if (drive->operation.phase == PHASE_TRANSFER) /* CLEAR I/O has taken the channel away */
        drive->operation.phase = PHASE_ENDING;
}

static void reset(Device *device)
{
    Drive *drive = (Drive *)device;
    event_cancel(&drive->event);
    drive->operation = (Operation){0};
    drive->wanted = false;
    chain_ended(device);
    drive_reset_sense(drive);
}

/* The operator */

static void become_ready(Drive *drive)
{
    drive->stopped = drive->wanted = false;
    if (!device_busy(&drive->device))
        device_present(&drive->device, STATUS_DEVICE_END);
    if (drive->device.class == &disk_3340_class)
        compatibility_announce(drive);
}

static void change_image(Drive *drive, DiskImage *image, bool fixed_heads)
{
    g_clear_pointer(&drive->image, disk_image_free);
    drive->image = image;
    drive->fixed_heads = fixed_heads;
    drive->version++;
    drive->cylinder = drive->head = drive->arm = 0;
    drive->chain.area = AREA_UNKNOWN;
    drive->chain.previous = drive->operation.leaves = 0;
}

typedef struct {
    char *shadows;
    int fixed_heads;
} MountOptions;

static bool read_option(const Drive *drive, const char *path, const char *word, MountOptions *options, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(word, "=", 2);
    if (g_strv_length(parts) == 2 && g_ascii_strcasecmp(parts[0], "shadow") == 0) {
        g_autofree char *folder = g_path_get_dirname(path);
        g_free(options->shadows);
        options->shadows = file_resolve(folder, parts[1]);
        return true;
    }
    bool is_3340 = drive->device.class == &disk_3340_class;
    if (g_strv_length(parts) == 2 && g_ascii_strcasecmp(parts[0], "module") == 0 && is_3340)
        return text_to_choice(parts[1], module_names, &options->fixed_heads, error);
    return fail(error, "\"%s\" is not an option of this drive, which takes shadow=FILE%s", word,
                is_3340 ? " and module=70F" : "");
}

static bool check_module(const Drive *drive, const DiskImage *image, bool fixed_heads, GError **error)
{
    return !fixed_heads || disk_image_model(image) == disk_model_find("3340-70", NULL) ||
           fail(error, "%s: it is a 35-megabyte module, and only the 70-megabyte one comes with fixed heads",
                disk_image_file(image, 0)->file_path);
}

/* The disk that is coming out does not keep its own file from going in again in another mode. */
static DiskImage *open_image(Drive *drive, const char *path, MediaMode mode, const MountOptions *options,
                             GError **error)
{
    if (drive->image)
        disk_image_set_locked(drive->image, false);
    g_autoptr(DiskImage) image = disk_image_open(path, mode, options->shadows, error);
    if (image && check_type(drive, image, error) && check_module(drive, image, options->fixed_heads, error))
        return g_steal_pointer(&image);
    g_clear_pointer(&image, disk_image_free);
    if (drive->image)
        disk_image_set_locked(drive->image, true);
    return NULL;
}

static bool mount(Device *device, const char *path, MediaMode mode, const char *const *words, GError **error)
{
    Drive *drive = (Drive *)device;
    MountOptions options = {0};
    if (g_strcmp0(path, drive->configured_path) == 0)
        options = (MountOptions){g_strdup(drive->configured_shadows), drive->configured_fixed_heads};
    bool understood = true;
    for (; understood && words && *words; words++)
        understood = read_option(drive, path, *words, &options, error);
    g_autoptr(DiskImage) image = understood ? open_image(drive, path, mode, &options, error) : NULL;
    g_free(options.shadows);
    if (!image)
        return false;

    g_autofree char *warning = disk_image_warning(image);
    if (warning)
        installation_notify(device->installation, "%s", warning);
    change_image(drive, g_steal_pointer(&image), options.fixed_heads);
    become_ready(drive);
    return true;
}

void disk_add_mount_options(const Device *device, GStrvBuilder *words)
{
    const Drive *drive = (const Drive *)device;
    const MediaFile *shadow = drive->image ? disk_image_lowest_shadow(drive->image) : NULL;
    g_autofree char *option = shadow ? g_strconcat("shadow=", media_file_name(shadow), NULL) : NULL;
    if (option)
        g_strv_builder_add(words, option);
    if (drive->fixed_heads)
        g_strv_builder_add(words, "module=70F");
}

static void unmount(Device *device)
{
    change_image((Drive *)device, NULL, false);
}

static bool export(Device *device, const char *path, GError **error)
{
    Drive *drive = (Drive *)device;
    const Drive *holder = drive_holder(drive);
    if (!holder || !holder->image)
        return fail(error, "%03X has no disk to export", device->address);
    if (!drive->figures->emulated)
        return disk_image_export(drive->image, path, NULL, NULL, error);
    g_autoptr(DiskImage) pack = disk_mapping_take(holder->image, compatibility_mapping(drive), NULL, NULL, error);
    return pack && disk_image_export(pack, path, NULL, NULL, error);
}

typedef enum { KEY_START, KEY_STOP, KEY_ATTENTION, KEY_READ_ONLY, KEY_READ_WRITE } Key;
static const char *const keys[] = {"start", "stop", "attention", "read-only", "read-write", NULL};

static bool control(Device *device, const char *const *words, GError **error)
{
    Drive *drive = (Drive *)device;
    int key = 0;
    if (!text_to_choice(words[0], keys, &key, error))
        return false;
    if (words[1])
        return fail(error, "\"%s\" takes nothing after it", keys[key]);
    if (key == KEY_READ_ONLY || key == KEY_READ_WRITE)
        drive->write_inhibited = key == KEY_READ_ONLY;
    else if (key == KEY_STOP)
        drive->stopped = true;
    else if (!drive->image)
        return fail(error, "%03X has no disk; mount one first", device->address);
    else if (drive->stopped == (key == KEY_START))
        become_ready(drive);
    return true;
}

static const char *condition(const Drive *drive)
{
    if (drive->stopped)
        return "stopped";
    if (drive_protected(drive))
        return "read-only";
    return disk_image_unexported(drive->image) ? "changed" : media_mode_names[disk_image_mode(drive->image)];
}

static void view(const Device *device, DeviceView *view)
{
    const Drive *drive = (const Drive *)device;
    view->ready = drive_ready(drive);
    view->loaded = drive->image != NULL;
    view->needs_operator = drive->wanted && !view->ready;
    view->unexported = drive->image && disk_image_unexported(drive->image);
    if (!drive->image) {
        g_strlcpy(view->detail, "No disk", sizeof view->detail);
        return;
    }
    const char *whole = media_file_name(disk_image_file(drive->image, 0));
    g_autofree char *name = g_utf8_make_valid(whole, MIN(strlen(whole), sizeof view->detail - 40));
    g_snprintf(view->detail, sizeof view->detail, "%s · cylinder %u · %s", name, drive->cylinder, condition(drive));
}

static void view_emulated(const Device *device, DeviceView *view)
{
    const Drive *drive = (const Drive *)device;
    uint16_t holder;
    DiskMapping mapping;
    compatibility_place(drive, &holder, &mapping);
    bool mapped = drive_ready(drive);
    view->ready = mapped && compatibility_operational(device);
    view->needs_operator = drive->wanted && !view->ready;
    g_autofree char *state = view->ready ? g_strdup_printf("cylinder %u", drive->cylinder)
                                         : g_strdup(mapped ? "no buffer assigned at program load" : "not there");
    g_snprintf(view->detail, sizeof view->detail, "Volume %u on %03X · %s", mapping.volume + 1, holder, state);
}

bool disk_take_usage(Device *device, DiskUsage *usage)
{
    Drive *drive = (Drive *)device;
    if (device->class->kind != DEVICE_DISK || drive->figures->emulated)
        return false;
    *usage = drive->usage;
    drive->usage = (DiskUsage){0};
    return true;
}

#define ANY_DRIVE                                                                                             \
    .kind = DEVICE_DISK, .size = sizeof(Drive), .fields = drive_fields, .init = init, .clear = clear,         \
    .start = drive_start, .reset = reset, .chain_ended = chain_ended, .restored = restored, .export = export, \
    .operational = compatibility_operational
#define REAL_DRIVE ANY_DRIVE, .keys = keys, .view = view, .mount = mount, .unmount = unmount, .control = control
#define EMULATED_DRIVE ANY_DRIVE, .view = view_emulated

const DeviceClass disk_2311_class = {"2311", "2311 disk", REAL_DRIVE, .figures = &figures_2311};
const DeviceClass disk_2314_class = {"2314", "2314 disk", REAL_DRIVE, .figures = &figures_2314};
const DeviceClass disk_3330_class = {"3330", "3330 disk", REAL_DRIVE, .figures = &figures_3330};
const DeviceClass disk_3340_class = {"3340", "3340 disk", REAL_DRIVE, .figures = &figures_3340};
const DeviceClass disk_3350_class = {"3350", "3350 disk", REAL_DRIVE, .figures = &figures_3350};
const DeviceClass disk_2311_emulated_class = {"2311/3340", "2311 on a 3340", EMULATED_DRIVE,
                                              .figures = &figures_2311_emulated};
const DeviceClass disk_2314_emulated_class = {"2314/3340", "2314 on a 3340", EMULATED_DRIVE,
                                              .figures = &figures_2314_emulated};
