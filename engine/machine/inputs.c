/* The inputs that machine.h lists. */
#include "machine/machine_private.h"

#include "base/text.h"

static bool press_keys(Machine *machine, const char *const *words, GError **error)
{
    Terminal *terminal = machine_find_terminal(machine, words[0], error);
    for (size_t i = 1; terminal && words[i]; i++) {
        g_autofree char *key = g_ascii_strup(words[i], -1);
        if (!terminal->class->press(terminal, key, error))
            return false;
    }
    return terminal != NULL;
}

static bool type_text(Machine *machine, const char *const *words, GError **error)
{
    if (!g_utf8_validate(words[1], -1, NULL))
        return fail(error, "the text is not UTF-8");
    Terminal *terminal = machine_find_terminal(machine, words[0], error);
    for (const char *at = words[1]; terminal && *at; at = g_utf8_next_char(at))
        if (!terminal->class->type(terminal, g_utf8_get_char(at), error))
            return false;
    return terminal != NULL;
}

static bool point(Machine *machine, const char *const *words, GError **error)
{
    Terminal *terminal = machine_find_terminal(machine, words[0], error);
    if (!terminal)
        return false;
    g_autofree Screen *screen = g_new0(Screen, 1);
    terminal->class->view(terminal, screen);
    int64_t row = 0;
    int64_t column = 0;
    if (!text_to_number(words[1], 0, screen->rows - 1, &row, error) ||
        !text_to_number(words[2], 0, screen->columns - 1, &column, error))
        return false;
    if (terminal->class->point)
        terminal->class->point(terminal, (int)row, (int)column);
    return true;
}

static bool load(Machine *machine, const char *const *words, GError **error)
{
    uint64_t address = 0;
    int choice = 0;
    return text_to_hex(words[0], 0xFFF, &address, error) &&
           (!words[1] || text_to_choice(words[1], WORDS("normal", "clear"), &choice, error)) &&
           console_load(machine->console, address, choice == 1, error);
}

static bool refuse_unit(const Device *device, const char *cause, GError **error)
{
    return fail(error, "the %s at %03X %s", device->class->title, device->address, cause);
}

static bool control_unit(Machine *machine, const char *const *words, GError **error)
{
    Device *device = machine_find_device(machine, words[0], error);
    if (device && !device->class->control)
        return refuse_unit(device, "has no keys or controls", error);
    return device && device->class->control(device, words + 1, error);
}

static bool use_port(Machine *machine, const char *const *words, GError **error)
{
    g_autoptr(GPtrArray) ports = machine_ports(machine);
    for (unsigned i = 0; i < ports->len; i++)
        if (g_ascii_strcasecmp(((Port *)ports->pdata[i])->name, words[0]) == 0)
            return port_input(ports->pdata[i], words + 1, error);
    return fail(error, "there is no port \"%s\"", words[0]);
}

static bool mount(Machine *machine, const char *const *words, GError **error)
{
    Device *device = machine_find_device(machine, words[0], error);
    if (device && !device->class->mount)
        return refuse_unit(device, "takes no file", error);
    int mode = MEDIA_DEFAULT;
    bool has_mode = words[2] && !strchr(words[2], '=');
    return device && (!has_mode || text_to_choice(words[2], media_mode_names, &mode, error)) &&
           device->class->mount(device, words[1], mode, words + 2 + has_mode, error);
}

/* Nobody loses `keep`-mode changes without being told. */
static void warn_of_loss(Device *device)
{
    DeviceView view = {.progress = -1};
    device->class->view(device, &view);
    if (view.unexported)
        installation_notify(device->installation, "%03X: the changes to what was unmounted had not been exported (%s)",
                            device->address, view.detail);
}

static bool unmount(Machine *machine, const char *const *words, GError **error)
{
    Device *device = machine_find_device(machine, words[0], error);
    if (!device || !device->class->unmount)
        return device && refuse_unit(device, "holds nothing to unmount", error);
    warn_of_loss(device);
    device->class->unmount(device);
    return true;
}

static bool alter(Machine *machine, const char *const *words, GError **error)
{
    g_autoptr(GBytes) bytes = text_to_bytes(words[1], error);
    uint32_t address = 0;
    if (!bytes || !machine_find_storage(machine, words[0], g_bytes_get_size(bytes), &address, error))
        return false;
    storage_write(&machine->installation.storage, address, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    return true;
}

static bool set_key(Machine *machine, const char *const *words, GError **error)
{
    uint32_t address = 0;
    uint64_t key = 0;
    if (!machine_find_storage(machine, words[0], 1, &address, error) || !text_to_hex(words[1], 0xFF, &key, error))
        return false;
    cpu_set_storage_key(machine->installation.cpu, address, key);
    return true;
}

static bool set_register(Machine *machine, const char *const *words, GError **error)
{
    static const struct {
        const char *name;
        RegisterKind kind;
        int last; /* the highest number that may follow the name */
        uint64_t largest;
    } registers[] = {
        {"psw", REGISTER_PSW, 0, UINT64_MAX},
        {"clock", REGISTER_CLOCK, 0, UINT64_MAX},
        {"comparator", REGISTER_COMPARATOR, 0, UINT64_MAX},
        {"timer", REGISTER_CPU_TIMER, 0, UINT64_MAX},
        {"r", REGISTER_GENERAL, 15, UINT32_MAX},
        {"c", REGISTER_CONTROL, 15, UINT32_MAX},
        {"f", REGISTER_FLOATING, 6, UINT64_MAX},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(registers); i++) {
        size_t length = strlen(registers[i].name);
        int64_t number = 0;
        uint64_t value = 0;
        if (g_ascii_strncasecmp(words[0], registers[i].name, length) != 0 ||
            (registers[i].last ? !text_to_number(words[0] + length, 0, registers[i].last, &number, NULL)
                               : words[0][length] != '\0') ||
            (registers[i].kind == REGISTER_FLOATING && number % 2))
            continue;
        if (!text_to_hex(words[1], registers[i].largest, &value, error))
            return false;
        cpu_set_register(machine->installation.cpu, registers[i].kind, number, value);
        return true;
    }
    return fail(error, "\"%s\" is not psw, r0 to r15, c0 to c15, f0, f2, f4, f6, clock, comparator or timer", words[0]);
}

static JsonNode *member_in_any_case(JsonObject *object, const char *key)
{
    g_autoptr(GList) names = json_object_get_members(object);
    GList *found = g_list_find_custom(names, key, (GCompareFunc)g_ascii_strcasecmp);
    return found ? json_object_get_member(object, found->data) : NULL;
}

static JsonArray *configured_devices(Machine *machine)
{
    JsonNode *list = member_in_any_case(machine->configuration, "devices");
    if (list && JSON_NODE_HOLDS_ARRAY(list))
        return json_node_get_array(list);
    JsonArray *array = json_array_new();
    json_object_set_array_member(machine->configuration, "devices", array);
    return array;
}

static bool attach(Machine *machine, const char *const *words, GError **error)
{
    g_autoptr(Settings) entry = settings_parse(words[0], "the new device", machine->folder, error);
    if (!entry)
        return false;
    Device *device = machine_attach(machine, entry);
    if (settings_finish(entry, NULL))
        machine_mount_configured(device, entry);
    if (!settings_finish(entry, error)) {
        if (device)
            channels_detach(machine->installation.channels, device);
        return false;
    }
    if (device->class->microprogram_loaded)
        device->class->microprogram_loaded(device);
    json_array_add_object_element(configured_devices(machine), json_object_ref(settings_json(entry)));
    return true;
}

/* The entry has been read once, so its address is either text or a number whose digits are meant as hexadecimal. */
static bool is_entry_for(JsonObject *entry, const Device *device)
{
    g_autofree char *text = json_to_string(member_in_any_case(entry, "address"), false);
    return g_ascii_strtoull(text + (*text == '"'), NULL, 16) == device->address;
}

JsonObject *machine_unit_configuration(Machine *machine, const Device *device)
{
    JsonArray *entries = configured_devices(machine);
    for (unsigned i = 0; i < json_array_get_length(entries); i++)
        if (is_entry_for(json_array_get_object_element(entries, i), device))
            return json_array_get_object_element(entries, i);
    return NULL;
}

static bool refit(Machine *machine, const char *const *words, GError **error)
{
    g_autoptr(Settings) entry = settings_parse(words[0], "the changed device", machine->folder, error);
    Device *device = entry ? machine_find_device(machine, settings_string(entry, "address", ""), error) : NULL;
    if (!device)
        return false;
    const DeviceClass *class = device->class;
    if (!class->refit || g_ascii_strcasecmp(settings_string(entry, "type", ""), class->type) != 0)
        return refuse_unit(device, "cannot be changed in that way; detach it and attach another", error);
    settings_has(entry, "file"); /* what is mounted stays */
    settings_has(entry, "mode");
    g_autofree Device *model = g_malloc0(class->size);
    *model = (Device){class, device->installation, device->address, NULL};
    class->init(model, entry);
    bool refitted = settings_finish(entry, error) && class->refit(device, model, error);
    class->clear(model);
    JsonArray *entries = configured_devices(machine);
    for (unsigned i = 0; refitted && i < json_array_get_length(entries); i++)
        if (is_entry_for(json_array_get_object_element(entries, i), device))
            json_node_set_object(json_array_get_element(entries, i), settings_json(entry));
    return refitted;
}

static bool detach(Machine *machine, const char *const *words, GError **error)
{
    Device *device = machine_find_device(machine, words[0], error);
    if (!device)
        return false;
    if (device->class == &console_class)
        return refuse_unit(device, "cannot be removed", error);
    if (device_busy(device) && device->class->kind != DEVICE_LINE)
        return refuse_unit(device, "is in the middle of an operation; try again when it has ended", error);
    JsonArray *entries = configured_devices(machine);
    for (unsigned i = json_array_get_length(entries); i-- > 0;)
        if (is_entry_for(json_array_get_object_element(entries, i), device))
            json_array_remove_element(entries, i);
    warn_of_loss(device);
    channels_detach(machine->installation.channels, device);
    return true;
}

enum { ANY = G_MAXINT };

static const struct {
    const char *verb, *operands;
    unsigned fewest, most;
    bool (*apply)(Machine *machine, const char *const *words, GError **error);
} inputs[] = {
    {"key", "TERMINAL NAME...", 2, ANY, press_keys},
    {"type", "TERMINAL TEXT", 2, 2, type_text},
    {"point", "TERMINAL ROW COLUMN", 3, 3, point},
    {"load", "ADDRESS [clear]", 1, 2, load},
    {"unit", "ADDRESS WORD...", 2, ANY, control_unit},
    {"port", "NAME WORD...", 2, 3, use_port},
    {"mount", "ADDRESS FILE [MODE] [KEY=VALUE]...", 2, ANY, mount},
    {"unmount", "ADDRESS", 1, 1, unmount},
    {"alter", "ADDRESS HEX", 2, 2, alter},
    {"set", "REGISTER HEX", 2, 2, set_register},
    {"setkey", "ADDRESS HEX", 2, 2, set_key},
    {"attach", "JSON", 1, 1, attach},
    {"refit", "JSON", 1, 1, refit},
    {"detach", "ADDRESS", 1, 1, detach},
};

bool machine_input(Machine *machine, const char *const *words, GError **error)
{
    for (size_t i = 0; words[0] && i < G_N_ELEMENTS(inputs); i++) {
        if (g_ascii_strcasecmp(words[0], inputs[i].verb) != 0)
            continue;
        unsigned count = g_strv_length((char **)words + 1);
        if (count < inputs[i].fewest || count > inputs[i].most)
            return fail(error, "the form is: %s %s", inputs[i].verb, inputs[i].operands);
        return inputs[i].apply(machine, words + 1, error);
    }
    return fail(error, "\"%s\" is not an input", words[0] ? words[0] : "");
}

static bool verb_is_among(const char *const *words, const char *const *verbs)
{
    int choice = 0;
    return words[0] && text_to_choice(words[0], verbs, &choice, NULL);
}

bool machine_input_configures(const char *const *words)
{
    return verb_is_among(words, WORDS("attach", "refit"));
}

bool machine_input_uses_files(const char *const *words)
{
    return machine_input_configures(words) || verb_is_among(words, WORDS("mount", "unmount", "unit", "detach"));
}
