#include "devices/record_unit.h"

const Field record_unit_fields[] = {
    FIELD_EVENT(RecordUnit, event),
    FIELD_BOOL(RecordUnit, transferring),
    FIELD_BUFFER(RecordUnit, input, RECORD_MOST_INPUT),
    FIELD_NUMBER(RecordUnit, motion, 0, SECONDS(600)),
    FIELD_HEX(RecordUnit, ending),
    FIELD_BYTES(RecordUnit, sense),
    FIELD_BOOL(RecordUnit, stopped),
    FIELD_BOOL(RecordUnit, wanted),
    FIELD_END,
};

static void step(void *owner)
{
    RecordUnit *unit = owner;
    uint8_t status = 0;
    if (unit->transferring) {
        if (unit->input->len)
            device_put(&unit->device, unit->input->data, unit->input->len);
        g_byte_array_set_size(unit->input, 0);
        status = STATUS_CHANNEL_END;
    }
    if (unit->transferring && unit->motion)
        event_schedule(&unit->event, unit->motion);
    else
        status |= STATUS_DEVICE_END | unit->ending;
    unit->transferring = false;
    device_present(&unit->device, status);
}

void record_unit_init(RecordUnit *unit)
{
    event_init(&unit->event, &unit->device.installation->scheduler, step, unit);
    unit->input = g_byte_array_new();
}

void record_unit_clear(RecordUnit *unit)
{
    event_cancel(&unit->event);
    g_byte_array_unref(unit->input);
}

void record_unit_reset(Device *device)
{
    RecordUnit *unit = (RecordUnit *)device;
    event_cancel(&unit->event);
    g_byte_array_set_size(unit->input, 0);
    memset(unit->sense, 0, sizeof unit->sense);
    unit->transferring = false;
    unit->wanted = false;
}

uint8_t record_unit_cycle(RecordUnit *unit, MachineTime transfer, MachineTime motion, uint8_t ending)
{
    unit->transferring = true;
    unit->motion = motion;
    unit->ending = ending;
    event_schedule(&unit->event, transfer);
    return 0;
}

uint8_t record_unit_move(RecordUnit *unit, MachineTime motion, uint8_t ending)
{
    unit->ending = ending;
    event_schedule(&unit->event, motion);
    return STATUS_CHANNEL_END;
}

uint8_t record_unit_check(RecordUnit *unit, uint8_t sense)
{
    unit->sense[0] |= sense;
    unit->wanted |= (sense & SENSE_INTERVENTION_REQUIRED) != 0;
    return STATUS_UNIT_CHECK;
}

uint8_t record_unit_reject(RecordUnit *unit, uint8_t sense)
{
    memset(unit->sense, 0, sizeof unit->sense);
    return record_unit_check(unit, sense);
}

void record_unit_became_ready(RecordUnit *unit)
{
    unit->wanted = false;
    unit->sense[0] &= ~SENSE_INTERVENTION_REQUIRED;
    if (!device_busy(&unit->device))
        device_present(&unit->device, STATUS_DEVICE_END);
}

/* A run that met a full disk would not meet it again, so it cannot be replayed. */
void record_unit_write(RecordUnit *unit, AppendFile *output, const void *bytes, size_t length)
{
    Installation *installation = unit->device.installation;
    g_autoptr(GError) error = NULL;
    bool was_behind = append_file_behind(output);
    if (installation->replaying || append_file_write(output, bytes, length, &error) || was_behind)
        return;
    installation_mark_irreversible(installation, &output->file);
    installation_notify(installation,
                        "%s. %03X is not ready, and nothing is lost: make room and press its start key, or mount "
                        "another file",
                        error->message, unit->device.address);
}

bool record_unit_catch_up(RecordUnit *unit, AppendFile *output, GError **error)
{
    if (!append_file_behind(output))
        return true;
    if (!unit->device.installation->replaying)
        return append_file_write(output, "", 0, error);
    g_byte_array_set_size(output->unwritten, 0);
    return true;
}

bool record_unit_open_output(RecordUnit *unit, AppendFile *output, const char *path, MediaMode mode, GError **error)
{
    if (mode == MEDIA_KEEP || mode == MEDIA_READ_ONLY)
        return fail(error, "%s: the output of a %s is added to its file, so the mode cannot be \"%s\"", path,
                    unit->device.class->title, media_mode_names[mode]);
    if (!append_file_open(output, path, error))
        return false;
    record_unit_catch_up(unit, output, NULL);
    return true;
}

bool record_units_spare(const Installation *installation, const char *path, GError **error)
{
    GPtrArray *devices = device_list(installation);
    for (unsigned i = 0; i < devices->len; i++) {
        const RecordUnit *unit = devices->pdata[i];
        DeviceKind kind = ((const Device *)devices->pdata[i])->class->kind;
        for (int j = 0; (kind == DEVICE_CARD || kind == DEVICE_PRINTER) && j < RECORD_MOST_OUTPUTS; j++)
            if (unit->outputs[j] && g_strcmp0(path, unit->outputs[j]->file.file_path) == 0)
                return fail(error, "%s: it holds the output of %03X, and is only ever added to; choose another name",
                            path, unit->device.address);
    }
    return true;
}

static bool operands_fit(const char *pattern, unsigned count)
{
    g_auto(GStrv) names = g_strsplit(pattern, " ", -1);
    unsigned least = 0;
    while (names[least] && names[least][0] != '[')
        least++;
    return count >= least && (count <= g_strv_length(names) || g_str_has_suffix(pattern, "..."));
}

bool record_unit_control(Device *device, const UnitCommand *commands, const char *const *words, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (const UnitCommand *command = commands; command->name; command++) {
        g_string_append_printf(names, "%s%s", names->len ? ", " : "", command->name);
        if (g_ascii_strcasecmp(words[0], command->name) != 0)
            continue;
        if (!operands_fit(command->operands, g_strv_length((char **)words + 1)))
            return fail(error, "\"%s\" takes %s", command->name,
                        *command->operands ? command->operands : "no operands");
        return command->run(device, words + 1, error);
    }
    return fail(error, "a %s has no \"%s\"; it has: %s", device->class->title, words[0], names->str);
}
