/* Builds a machine from its machine file. */
#include "machine/machine_private.h"

#include "base/clock.h"
#include "base/text.h"
#include "machine/catalogue.h"

enum { MACHINE_FILE_VERSION = 1, CONSOLE_ADDRESS = 0x01F, SMALLEST_STORAGE = 8 * 1024 };

const char *const speed_names[] = {"1974", "max", NULL};
static const char *const model_names[] = {"3115-0", "3115-2", NULL};

static void read_heading(Settings *settings)
{
    const char *format = settings_string(settings, "format", "");
    if (g_ascii_strcasecmp(format, "model115-machine") != 0)
        settings_refuse(settings, "format", "a machine file needs \"format\": \"model115-machine\"");
    int64_t version = settings_number(settings, "version", 1, INT32_MAX, 0);
    if (version == 0)
        settings_refuse(settings, "version", "a machine file needs \"version\": %d", MACHINE_FILE_VERSION);
    if (version > MACHINE_FILE_VERSION)
        settings_refuse(settings, "version", "this release reads up to version %d; use a newer release",
                        MACHINE_FILE_VERSION);
}

static bool is_offered(Model model, uint64_t kilobytes)
{
    return kilobytes == 64 || kilobytes == 96 || kilobytes == 128 || kilobytes == 160 || kilobytes == 192 ||
           (model == MODEL_3115_2 && kilobytes == 256);
}

static uint32_t read_storage(Settings *settings, const Installation *installation)
{
    const char *text = settings_string(settings, "storage", "256K");
    char *unit = NULL;
    uint64_t count = g_ascii_strtoull(text, &unit, 10);
    unit += strspn(unit, " ");
    char letter = g_ascii_toupper(*unit);
    bool known = (letter == 'K' || letter == 'M') && (!unit[1] || g_ascii_strcasecmp(unit + 1, "B") == 0);
    uint64_t size = known && count <= ADDRESS_SPACE ? count << (letter == 'K' ? 10 : 20) : 0;
    if (size < SMALLEST_STORAGE || size > ADDRESS_SPACE || size % BLOCK_SIZE) {
        settings_refuse(settings, "storage", "\"%s\" is not a size from 8K to 16M in steps of 2K, such as \"256K\"",
                        text);
        return SMALLEST_STORAGE;
    }
    if (installation->strict && !is_offered(installation->model, size >> 10))
        settings_refuse(settings, "storage", "under \"strict\" it is 64K, 96K, 128K, 160K, 192K or, on a 3115-2, 256K");
    return size;
}

static int64_t add_years(int64_t time, int years)
{
    g_autoptr(GDateTime) before = g_date_time_new_from_unix_utc(time / G_USEC_PER_SEC);
    g_autoptr(GDateTime) after = before ? g_date_time_add_years(before, years) : NULL;
    return after ? time + g_date_time_difference(after, before) : time;
}

static uint64_t read_clock(Settings *settings, int64_t host_time)
{
    const char *text = settings_string(settings, "clock", NULL);
    if (text) {
        g_autoptr(GTimeZone) zone = g_time_zone_new_utc();
        g_autofree char *whole = g_ascii_strup(text, -1);
        g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(whole, zone);
        if (time && g_date_time_get_year(time) >= 1900 && g_date_time_get_year(time) <= 2041)
            host_time = g_date_time_to_unix(time) * G_USEC_PER_SEC;
        else
            settings_refuse(settings, "clock",
                            "\"%s\" is not a time from 1900 to 2041, such as \"1975-09-07T08:00:00\"", text);
    }
    host_time = add_years(host_time, (int)settings_number(settings, "year_offset", -400, 400, 0));
    return (uint64_t)(host_time + CLOCK_EPOCH_MICROSECONDS) << 12;
}

/* Figures 62 and 64. Whatever else had a control unit of its own went on the multiplexer channel, from 040 up. */
static const char *strict_address_rule(const DeviceClass *class, unsigned address)
{
    bool external = address >= 0x040 && address <= 0x0FF;
    switch (class->kind) {
    case DEVICE_CONSOLE:
        return address == 0x01E || address == 0x01F ? NULL : "the console is at 01E or 01F";
    case DEVICE_CARD:
    case DEVICE_PRINTER:
        return address <= 0x00E || external ? NULL : "card machines and printers are at 000 to 00E, or 040 to 0FF";
    case DEVICE_TAPE:
        return address >> 8 == 2 || external ? NULL : "tapes are on channel 2, or at 040 to 0FF";
    case DEVICE_DISK:
        return address >> 8 == 1 ? NULL : "disks are on channel 1";
    case DEVICE_LINE:
        return (address >= 0x020 && address <= 0x034) || address == 0x036 || address == 0x038
                   ? NULL
                   : "lines are at 020 to 02F, 030 to 034, 036 or 038";
    default:
        return external ? NULL : "local displays are at 040 to 0FF";
    }
}

static Device *attach(Machine *machine, const DeviceClass *class, Settings *entry, unsigned address)
{
    Installation *installation = &machine->installation;
    const Device *other = device_at(installation, address);
    if (other)
        settings_refuse(entry, "address", "%03X is taken already, by the %s", address, other->class->title);
    const char *rule = installation->strict ? strict_address_rule(class, address) : NULL;
    if (rule)
        settings_refuse(entry, "address", "under \"strict\" %s", rule);
    return settings_failed(entry) ? NULL : channels_attach(installation->channels, class, address, entry);
}

Device *machine_attach(Machine *machine, Settings *entry)
{
    if (!settings_has(entry, "address") || !settings_has(entry, "type"))
        settings_refuse(entry, NULL, "a device needs an \"address\" and a \"type\"");
    unsigned address = settings_hex(entry, "address", DEVICE_ADDRESSES - 1, 0);
    g_autoptr(GError) cause = NULL;
    const DeviceClass *class = catalogue_find(settings_string(entry, "type", ""), &cause);
    if (!class) {
        settings_refuse(entry, "type", "%s", cause->message);
        return NULL;
    }
    if (class->mount) {
        settings_path(entry, "file");
        settings_choice(entry, "mode", media_mode_names, MEDIA_DEFAULT);
    }
    return attach(machine, class, entry, address);
}

void machine_mount_configured(Device *device, Settings *entry)
{
    const char *path = device->class->mount ? settings_path(entry, "file") : NULL;
    g_autoptr(GError) cause = NULL;
    if (path && !device->class->mount(device, path, settings_choice(entry, "mode", media_mode_names, MEDIA_DEFAULT),
                                      WORDS(NULL), &cause))
        settings_refuse(entry, "file", "%s", cause->message);
}

static void build_processor(Machine *machine, Settings *settings)
{
    Installation *installation = &machine->installation;
    installation->model = settings_choice(settings, "model", model_names, MODEL_3115_2);
    installation->strict = settings_bool(settings, "strict", false);
    g_autoptr(GError) cause = NULL;
    if (!code_page_init(&installation->code_page, settings_string(settings, "code_page", "037"), &cause))
        settings_refuse(settings, "code_page", "%s", cause->message);
    scheduler_init(&installation->scheduler);
    diskette_init(&installation->diskette);
    installation->symbols = symbols_new();
    storage_init(&installation->storage, read_storage(settings, installation));
    installation->cpu =
        cpu_new(&installation->scheduler, &installation->storage, installation->model, installation->strict);
    cpu_set_compiling(installation->cpu,
                      settings_choice(settings, "compile", WORDS("hot", "never", "always"), COMPILE_WHEN_HOT));
    installation->channels = channels_new(installation);
}

static void open_media(Machine *machine, Settings *console, const char *diskette, GPtrArray *entries,
                       GPtrArray *devices)
{
    g_autoptr(GError) cause = NULL;
    if (diskette && !diskette_open(&machine->installation.diskette, diskette, &cause))
        settings_refuse(console, "diskette", "%s", cause->message);
    for (unsigned i = 0; i < entries->len && !settings_failed(console); i++)
        machine_mount_configured(devices->pdata[i], entries->pdata[i]);
}

Machine *machine_new(const MachineSource *source, GError **error)
{
    g_autoptr(Settings) settings = settings_parse(source->text, source->name, source->folder, error);
    if (!settings)
        return NULL;
    g_autoptr(Machine) machine = g_new0(Machine, 1);
    read_heading(settings);
    machine->configuration = json_object_ref(settings_json(settings));
    machine->folder = g_strdup(source->folder);
    machine->name = g_strdup(settings_string(settings, "name", "Model 115"));
    machine->speed = settings_choice(settings, "speed", speed_names, SPEED_MAX);
    build_processor(machine, settings);
    uint64_t clock = read_clock(settings, source->host_time);

    Settings *console = settings_object(settings, "console");
    const char *diskette = settings_path(console, "diskette");
    machine->console = (Console *)attach(machine, &console_class, console,
                                         settings_hex(console, "address", DEVICE_ADDRESSES - 1, CONSOLE_ADDRESS));
    GPtrArray *entries = settings_list(settings, "devices");
    g_autoptr(GPtrArray) devices = g_ptr_array_new();
    for (unsigned i = 0; i < entries->len; i++)
        g_ptr_array_add(devices, machine_attach(machine, entries->pdata[i]));

    /* No file is opened, let alone made, for a machine file with a fault in it. */
    if (!settings_finish(settings, error))
        return NULL;
    if (!source->without_media)
        open_media(machine, console, diskette ? diskette : source->diskette, entries, devices);
    if (!settings_finish(settings, error))
        return NULL;

    channels_reset(machine->installation.channels, RESET_POWER_ON);
    channels_load_microprogram(machine->installation.channels);
    console_open(machine->console);
    cpu_set_register(machine->installation.cpu, REGISTER_CLOCK, 0, clock);
    return g_steal_pointer(&machine);
}
