/* A tape unit as its owner and its operator see it: models, reels, keys and saved state. */
#include "devices/tape/tape_private.h"

#include "base/text.h"

/* clang-format off */
static const TapeModel models[] = {
    /* family, model, inches a second, seconds to rewind, 1600 bpi, identification, attaches to the tape adapter */
    {TAPE_2400, 1,  37.5, 180, false},
    {TAPE_2400, 2,  75,    84, false},
    {TAPE_2400, 3, 112.5,  60, false},
    {TAPE_2400, 4,  37.5, 180, true},
    {TAPE_2400, 5,  75,    84, true},
    {TAPE_2400, 6, 112.5,  60, true},
    {TAPE_3410, 1,  12.5, 180, true, 0, true},
    {TAPE_3410, 2,  25,   180, true, 1, true},
    {TAPE_3410, 3,  50,   120, true, 2, true},
    {TAPE_3420, 3,  75,    60, true, 3, true},
    {TAPE_3420, 5, 125,    60, true, 4, true},
    {TAPE_3420, 7, 200,    45, true, 5, false},
};
/* clang-format on */

typedef struct {
    TapeFamily family;
    unsigned usual_model;
    const char *const *model_names;
} TapeType;

static const char *const phase_names[] = {"idle",   "reading",      "writing", "spacing-file", "starting-rewind",
                                          "ending", "disconnected", NULL};

static const Field unit_fields[] = {
    FIELD_STRUCT(TapeUnit, file, media_file_fields),
    FIELD_STRUCT(TapeUnit, changes, tape_changes_fields),
    FIELD_BOOL(TapeUnit, threaded),
    FIELD_BOOL(TapeUnit, ring),
    FIELD_NUMBER(TapeUnit, end_marker, 0, FURTHEST_DISTANCE),
    FIELD_NUMBER(TapeUnit, position, 0, TAPE_RECORD_LIMIT),
    FIELD_NUMBER(TapeUnit, distance, 0, FURTHEST_DISTANCE),
    FIELD_BOOL(TapeUnit, write_status),
    FIELD_BOOL(TapeUnit, backward),
    FIELD_BOOL(TapeUnit, nrzi),
    FIELD_BOOL(TapeUnit, wanted),
    FIELD_HEX(TapeUnit, mode_1),
    FIELD_BOOL(TapeUnit, mode_2_nrzi),
    FIELD_HEX(TapeUnit, command),
    FIELD_BOOL(TapeUnit, diagnostic_mode),
    FIELD_BOOL(TapeUnit, channel_freed),
    FIELD_ENUM(TapeUnit, phase, phase_names),
    FIELD_EVENT(TapeUnit, event),
    FIELD_BUFFER(TapeUnit, block, TAPE_BLOCK_LIMIT),
    FIELD_NUMBER(TapeUnit, transferred, 0, TAPE_BLOCK_LIMIT),
    FIELD_NUMBER(TapeUnit, piece, 0, TAPE_BLOCK_LIMIT),
    FIELD_HEX(TapeUnit, status),
    FIELD_HEX(TapeUnit, faults),
    FIELD_END,
};

static const TapeModel *read_model(const TapeType *type, Settings *settings)
{
    int choice = settings_choice(settings, "model", type->model_names, -1);
    unsigned number = choice < 0 ? type->usual_model : (unsigned)g_ascii_digit_value(*type->model_names[choice]);
    const TapeModel *model = models;
    while (model->family != type->family || model->number != number)
        model++;
    return model;
}

static void unit_init(Device *device, Settings *settings)
{
    TapeUnit *unit = (TapeUnit *)device;
    unit->block = g_byte_array_sized_new(1);
    event_init(&unit->event, &device->installation->scheduler, tape_continue, unit);
    unit->mode_1 = SEVEN_TRACK_RESET_MODE;
    unit->model = read_model(device->class->figures, settings);
    unit->seven_track = settings_choice(settings, "tracks", (const char *const[]){"9", "7", NULL}, 0) == 1;
    bool may_be_dual = unit->model->phase_encoding && !unit->seven_track;
    unit->dual_density = settings_bool(settings, "dual_density", may_be_dual);
    unit->reel_feet = settings_number(settings, "feet", 1, LONGEST_REEL_FEET, REEL_FEET);
    if (unit->dual_density && !may_be_dual)
        settings_refuse(settings, "dual_density", "only a nine-track unit that records at 1600 bpi can have it");
    if (device->installation->strict && unit->model->family == TAPE_3420 && !unit->model->on_model_115)
        settings_refuse(settings, "model", "a Model 115 takes only Models 3 and 5 of the 3420; turn \"strict\" off");
}

static void close_image(TapeUnit *unit)
{
    g_clear_pointer(&unit->image, tape_image_free);
    media_file_clear(&unit->opened);
}

static void remove_reel(TapeUnit *unit)
{
    close_image(unit);
    media_file_clear(&unit->file);
    tape_changes_clear(&unit->changes);
    unit->threaded = unit->ring = unit->unexported = false;
    tape_wind_back(unit);
}

static void unit_clear(Device *device)
{
    TapeUnit *unit = (TapeUnit *)device;
    event_cancel(&unit->event);
    remove_reel(unit);
    g_byte_array_unref(unit->block);
}

static void unit_reset(Device *device)
{
    TapeUnit *unit = (TapeUnit *)device;
    bool rewinding = unit->phase == PHASE_STARTING_REWIND;
    tape_abandon(unit);
    unit->faults = 0;
    unit->diagnostic_mode = unit->mode_2_nrzi = unit->wanted = false;
    if (unit->model->family != TAPE_3420)
        unit->mode_1 = SEVEN_TRACK_RESET_MODE;
    if (rewinding || unit->distance == 0)
        tape_wind_back(unit);
}

static void unit_halt(Device *device)
{
    TapeUnit *unit = (TapeUnit *)device;
    if (unit->model->family != TAPE_2400)
        unit->status |= STATUS_CONTROL_UNIT_END;
}

static void unit_chain_ended(Device *device)
{
    ((TapeUnit *)device)->diagnostic_mode = false;
}

/* Closing the file lets another unit mount it. */
void tape_unload(TapeUnit *unit)
{
    unit->threaded = false;
    tape_wind_back(unit);
    if (!unit->changes.written)
        close_image(unit);
}

static bool attach_image(TapeUnit *unit, TapeImage *image, GError **error)
{
    close_image(unit);
    unit->image = image;
    media_file_set(&unit->opened, unit->file.file_path, unit->file.mode);
    return tape_image_use_changes(image, &unit->changes, error);
}

static bool reopen_image(TapeUnit *unit, GError **error)
{
    if (unit->image && g_str_equal(unit->opened.file_path, unit->file.file_path) &&
        (unit->opened.mode == MEDIA_WRITE) == (unit->file.mode == MEDIA_WRITE))
        return tape_image_use_changes(unit->image, &unit->changes, error);
    close_image(unit);
    TapeImage *image = tape_image_open(unit->file.file_path, unit->file.mode, error);
    return image && attach_image(unit, image, error);
}

/* An image that would not fit on the reel gets as many reels' length as it needs. */
static TapeDistance reel_length(const TapeUnit *unit)
{
    TapeDistance recorded = (TapeDistance)tape_image_count(unit->image) * tape_gap(unit) +
                            (TapeDistance)tape_image_stored_size(unit->image) * tape_character_length(unit);
    TapeDistance reel = FEET(unit->reel_feet);
    return recorded > reel + FEET(REEL_FEET) / 100 ? (recorded / reel + 2) * reel : reel;
}

static void make_ready(TapeUnit *unit)
{
    bool silent = unit->device.installation->strict && unit->model->family == TAPE_3420 && !unit->wanted;
    unit->threaded = true;
    unit->backward = unit->wanted = false;
    tape_wind_back(unit);
    if (!silent)
        device_present(&unit->device, STATUS_DEVICE_END);
}

static void unit_unmount(Device *device)
{
    tape_interrupt((TapeUnit *)device);
    remove_reel((TapeUnit *)device);
}

/* The new reel may be the file that is mounted now, whose lock must not stand in the way. */
static TapeImage *open_in_place_of(TapeImage *present, const char *path, MediaMode mode, GError **error)
{
    if (present)
        tape_image_unlock(present);
    TapeImage *image = tape_image_open(path, mode, error);
    if (present && !image)
        tape_image_lock(present, NULL);
    return image;
}

static bool unit_mount(Device *device, const char *path, MediaMode mode, const char *const *options, GError **error)
{
    TapeUnit *unit = (TapeUnit *)device;
    if (options && *options)
        return fail(error, "\"%s\": a tape takes no options; its format is recognised by its content", *options);
    bool exists = g_file_test(path, G_FILE_TEST_EXISTS);
    if (mode == MEDIA_DEFAULT)
        mode = exists ? MEDIA_READ_ONLY : MEDIA_WRITE;
    TapeImage *image = open_in_place_of(unit->image, path, mode, error);
    if (!image)
        return false;

    unit_unmount(device);
    media_file_set(&unit->file, path, mode);
    attach_image(unit, image, NULL);
    unit->ring = mode != MEDIA_READ_ONLY;
    unit->end_marker = reel_length(unit);
    if (!exists) {
        installation_mark_irreversible(device->installation, &unit->file);
        installation_notify(device->installation, "Tape %03X: %s is a new, blank tape", device->address, path);
    }
    if (tape_image_damage(image))
        installation_notify(device->installation, "Tape %03X: %s can be read only up to %s", device->address, path,
                            tape_image_damage(image));
    make_ready(unit);
    return true;
}

static bool check_reel(const TapeUnit *unit, GError **error)
{
    return unit->file.file_path || fail(error, "there is no tape on %03X", unit->device.address);
}

static bool unit_export(Device *device, const char *path, GError **error)
{
    TapeUnit *unit = (TapeUnit *)device;
    if (!check_reel(unit, error))
        return false;
    g_autoptr(TapeImage) unloaded = unit->image ? NULL : tape_image_open(unit->file.file_path, MEDIA_READ_ONLY, error);
    TapeImage *image = unit->image ? unit->image : unloaded;
    if (!image || !tape_image_export(image, path, NULL, NULL, error))
        return false;
    unit->unexported = false;
    return true;
}

/* LOAD REWIND and START, which also thread a reel that has been unloaded. */
static bool press_rewind(TapeUnit *unit, GError **error)
{
    if (!unit->image && !reopen_image(unit, error))
        return false;
    tape_interrupt(unit);
    make_ready(unit);
    return true;
}

/* A ring in a read-only reel makes it `keep`: the file is written only by someone who asked for `write`. */
static bool change_ring(TapeUnit *unit, const char *word, GError **error)
{
    int ring = !unit->ring;
    if (word && !text_to_choice(word, (const char *const[]){"off", "on", NULL}, &ring, error))
        return false;
    if (unit->phase != PHASE_IDLE)
        return fail(error, "the tape on %03X is moving", unit->device.address);
    unit->ring = ring;
    if (ring && unit->file.mode == MEDIA_READ_ONLY)
        unit->file.mode = MEDIA_KEEP;
    return true;
}

enum { KEY_REWIND, KEY_UNLOAD, KEY_RING };
static const char *const unit_keys[] = {"rewind", "unload", "ring", NULL};

static bool unit_control(Device *device, const char *const *words, GError **error)
{
    TapeUnit *unit = (TapeUnit *)device;
    int key = 0;
    if (!text_to_choice(words[0], unit_keys, &key, error) || !check_reel(unit, error))
        return false;
    const char *extra = key == KEY_RING && words[1] ? words[2] : words[1];
    if (extra)
        return fail(error, "\"%s\" is not expected after %s", extra, unit_keys[key]);
    if (key == KEY_RING)
        return change_ring(unit, words[1], error);
    if (key == KEY_REWIND)
        return press_rewind(unit, error);
    tape_interrupt(unit);
    tape_unload(unit);
    return true;
}

static bool unit_restored(Device *device, GError **error)
{
    TapeUnit *unit = (TapeUnit *)device;
    bool needs_image = unit->threaded || unit->changes.written;
    bool on_tape = unit->phase != PHASE_IDLE && unit->phase < PHASE_ENDING;
    if ((needs_image && !unit->file.file_path) || unit->file.mode > MEDIA_WRITE || (on_tape && !unit->threaded) ||
        unit->transferred + unit->piece > unit->block->len ||
        (unit->phase != PHASE_IDLE) != event_pending(&unit->event))
        return fail(error, "the tape unit's state contradicts itself");
    unit->unexported = unit->changes.written;
    if (!needs_image) {
        close_image(unit);
        return true;
    }
    if (!reopen_image(unit, error))
        return false;
    return unit->position <= tape_image_count(unit->image) ||
           fail(error, "%s: it is shorter than when the machine was saved", unit->file.file_path);
}

static char *describe_place(const TapeUnit *unit)
{
    if (!unit->threaded)
        return g_strdup("unloaded");
    if (tape_at_load_point(unit))
        return g_strdup(unit->phase == PHASE_DISCONNECTED ? "rewinding" : "at load point");
    return g_strdup_printf("record %u of %zu%s", unit->position, tape_image_count(unit->image),
                           tape_indicate(unit) ? ", end of tape" : "");
}

static void unit_view(const Device *device, DeviceView *view)
{
    const TapeUnit *unit = (const TapeUnit *)device;
    view->ready = unit->threaded;
    view->needs_operator = unit->wanted && !unit->threaded;
    view->loaded = unit->file.file_path;
    view->unexported = unit->unexported;
    if (unit->threaded)
        view->progress = unit->position / (double)MAX(tape_image_count(unit->image), 1U);
    if (!view->loaded) {
        g_strlcpy(view->detail, "No tape", sizeof view->detail);
        return;
    }
    g_autofree char *name = g_filename_display_name(media_file_name(&unit->file));
    g_autofree char *short_name = g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), 24));
    g_autofree char *place = describe_place(unit);
    g_snprintf(view->detail, sizeof view->detail, "%s · %s · %s", strlen(name) <= 96 ? name : short_name, place,
               unit->ring ? media_mode_names[unit->file.mode] : "no ring");
}

#define TAPE_CLASS(number, usual_model, ...)                                                                   \
    {                                                                                                          \
        .type = #number, .title = #number " tape", .kind = DEVICE_TAPE, .size = sizeof(TapeUnit),              \
        .figures = &(const TapeType){TAPE_##number, usual_model, (const char *const[]){__VA_ARGS__, NULL}},    \
        .fields = unit_fields, .keys = unit_keys, .init = unit_init, .clear = unit_clear, .start = tape_start, \
        .reset = unit_reset, .view = unit_view, .halt = unit_halt, .chain_ended = unit_chain_ended,            \
        .restored = unit_restored, .mount = unit_mount, .unmount = unit_unmount, .export = unit_export,        \
        .control = unit_control,                                                                               \
    }

const DeviceClass tape_2400_class = TAPE_CLASS(2400, 6, "1", "2", "3", "4", "5", "6");
const DeviceClass tape_3410_class = TAPE_CLASS(3410, 3, "1", "2", "3");
const DeviceClass tape_3420_class = TAPE_CLASS(3420, 5, "3", "5", "7");
