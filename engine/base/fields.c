#include "base/fields.h"

#include "base/byte_log.h"
#include "base/state.h"
#include "base/text.h"

#include <inttypes.h>

typedef struct {
    MachineTime when;
    int64_t serial;
} SavedEvent;

static const Field event_fields[] = {FIELD_TIME(SavedEvent, when), FIELD_TIME(SavedEvent, serial), FIELD_END};

static int64_t get_integer(const Field *field, const void *place)
{
    bool is_signed = field->minimum < 0;
    switch (field->size) {
    case 1:
        return is_signed ? (int64_t) * (const int8_t *)place : *(const uint8_t *)place;
    case 2:
        return is_signed ? (int64_t) * (const int16_t *)place : *(const uint16_t *)place;
    case 4:
        return is_signed ? (int64_t) * (const int32_t *)place : *(const uint32_t *)place;
    default:
        return *(const int64_t *)place;
    }
}

static void set_integer(const Field *field, void *place, uint64_t value)
{
    switch (field->size) {
    case 1:
        *(uint8_t *)place = value;
        break;
    case 2:
        *(uint16_t *)place = value;
        break;
    case 4:
        *(uint32_t *)place = value;
        break;
    default:
        *(uint64_t *)place = value;
    }
}

static GVariant *save_log(const ByteLog *log)
{
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(STATE_LIST);
    for (unsigned i = 0; log->chunks && i < log->chunks->len; i++)
        state_append(&list, state_share_bytes(g_ptr_array_index(log->chunks, i)));
    if (log->tail && log->tail->len)
        state_append(&list, state_copy_bytes(log->tail->data, log->tail->len));
    return g_variant_builder_end(&list);
}

static GVariant *save_list(const Field *field, GArray *array)
{
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(STATE_LIST);
    for (size_t i = 0; i < array->len; i++)
        state_append(&list, fields_save(field->fields, array->data + i * g_array_get_element_size(array)));
    return g_variant_builder_end(&list);
}

static GVariant *save_value(const Field *field, const void *place)
{
    switch (field->kind) {
    case FIELD_KIND_BOOL:
        return g_variant_new_boolean(*(const bool *)place);
    case FIELD_KIND_NUMBER:
        return g_variant_new_int64(get_integer(field, place));
    case FIELD_KIND_HEX:
        return g_variant_new_printf("%0*" PRIX64, (int)field->size * 2, (uint64_t)get_integer(field, place));
    case FIELD_KIND_ENUM:
        return g_variant_new_string(field->names[get_integer(field, place)]);
    case FIELD_KIND_BYTES:
        return state_copy_bytes(place, field->size);
    case FIELD_KIND_BUFFER:
        return state_copy_bytes((*(GByteArray *const *)place)->data, (*(GByteArray *const *)place)->len);
    case FIELD_KIND_BLOB:
        return *(GBytes *const *)place ? state_share_bytes(*(GBytes *const *)place) : state_nothing();
    case FIELD_KIND_STRING:
        return *(char *const *)place ? g_variant_new_take_string(g_utf8_make_valid(*(char *const *)place, -1))
                                     : state_nothing();
    case FIELD_KIND_LOG:
        return save_log(place);
    case FIELD_KIND_EVENT: {
        const Event *event = place;
        return event_pending(event) ? fields_save(event_fields, &(SavedEvent){event->when, event->serial})
                                    : state_nothing();
    }
    case FIELD_KIND_STRUCT:
        return fields_save(field->fields, place);
    case FIELD_KIND_LIST:
        return save_list(field, *(GArray *const *)place);
    default:
        return field->save(place);
    }
}

static GVariant *save_array(const Field *field, const char *place)
{
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(STATE_LIST);
    for (size_t i = 0; i < field->count; i++)
        state_append(&list, save_value(field, place + i * field->size));
    return g_variant_builder_end(&list);
}

GVariant *fields_save(const Field *fields, const void *owner)
{
    GVariantBuilder group = G_VARIANT_BUILDER_INIT(STATE_GROUP);
    for (const Field *field = fields; field->name; field++) {
        const char *place = (const char *)owner + field->offset;
        state_add(&group, field->name, field->count ? save_array(field, place) : save_value(field, place));
    }
    return g_variant_builder_end(&group);
}

static bool load_number(const Field *field, void *place, GVariant *value, GError **error)
{
    if (!state_expect(value, G_VARIANT_TYPE_INT64, error))
        return false;
    int64_t number = g_variant_get_int64(value);
    if (number < field->minimum || number > field->maximum)
        return fail(error, "%" PRId64 " is outside %" PRId64 " to %" PRId64, number, field->minimum, field->maximum);
    set_integer(field, place, number);
    return true;
}

static bool load_word(const Field *field, void *place, GVariant *value, GError **error)
{
    if (!state_expect(value, G_VARIANT_TYPE_STRING, error))
        return false;
    const char *text = g_variant_get_string(value, NULL);
    uint64_t number = 0;
    int choice = 0;
    if (field->kind == FIELD_KIND_HEX ? !text_to_hex(text, UINT64_MAX >> (64 - 8 * field->size), &number, error)
                                      : !text_to_choice(text, field->names, &choice, error))
        return false;
    set_integer(field, place, number + choice);
    return true;
}

static bool load_bytes(const Field *field, void *place, GVariant *value, GError **error)
{
    if (!state_expect(value, STATE_BYTES, error))
        return false;
    size_t length = g_variant_get_size(value);
    if (field->kind == FIELD_KIND_BYTES && length != field->size)
        return fail(error, "has %zu bytes instead of %zu", length, field->size);
    if (field->kind != FIELD_KIND_BYTES && length > (size_t)field->maximum)
        return fail(error, "has %zu bytes, and at most %" PRId64 " fit", length, field->maximum);

    if (field->kind == FIELD_KIND_BYTES)
        memcpy(place, g_variant_get_data(value), length);
    else if (field->kind == FIELD_KIND_BLOB)
        *(GBytes **)place = g_variant_get_data_as_bytes(value);
    else
        g_byte_array_append(g_byte_array_set_size(*(GByteArray **)place, 0), g_variant_get_data(value), length);
    return true;
}

static bool load_log(ByteLog *log, GVariant *list, GError **error)
{
    if (!state_expect(list, STATE_LIST, error))
        return false;
    byte_log_clear(log);
    for (size_t i = 0; i < g_variant_n_children(list); i++) {
        g_autoptr(GVariant) chunk = state_item(list, i);
        if (!state_expect(chunk, STATE_BYTES, error))
            return false;
        g_autoptr(GBytes) bytes = g_variant_get_data_as_bytes(chunk);
        byte_log_append_bytes(log, bytes);
    }
    return true;
}

static bool load_event(Event *event, GVariant *value, GError **error)
{
    SavedEvent saved = {0};
    event_cancel(event);
    if (state_is_nothing(value))
        return true;
    if (!fields_load(event_fields, &saved, value, error))
        return false;
    if (saved.when < event->scheduler->now)
        return fail(error, "is due before the machine's present time");
    event_restore(event, saved.when, saved.serial);
    return true;
}

static bool load_list(const Field *field, GArray *array, GVariant *list, GError **error)
{
    if (!state_expect(list, STATE_LIST, error))
        return false;
    size_t count = g_variant_n_children(list);
    size_t size = g_array_get_element_size(array);
    if (count > (size_t)field->maximum)
        return fail(error, "has %zu items, and at most %" PRId64 " fit", count, field->maximum);
    g_array_set_size(array, 0);
    for (size_t i = 0; i < count; i++) {
        g_autoptr(GVariant) item = state_item(list, i);
        g_array_set_size(array, i + 1);
        memset(array->data + i * size, 0, size);
        if (!fields_load(field->fields, array->data + i * size, item, error))
            return fail_within(error, "item %zu: ", i);
    }
    return true;
}

static bool load_value(const Field *field, void *place, GVariant *value, GError **error)
{
    switch (field->kind) {
    case FIELD_KIND_BOOL:
        if (!state_expect(value, G_VARIANT_TYPE_BOOLEAN, error))
            return false;
        *(bool *)place = g_variant_get_boolean(value);
        return true;
    case FIELD_KIND_NUMBER:
        return load_number(field, place, value, error);
    case FIELD_KIND_HEX:
    case FIELD_KIND_ENUM:
        return load_word(field, place, value, error);
    case FIELD_KIND_BYTES:
    case FIELD_KIND_BUFFER:
        return load_bytes(field, place, value, error);
    case FIELD_KIND_BLOB:
        g_clear_pointer((GBytes **)place, g_bytes_unref);
        return state_is_nothing(value) || load_bytes(field, place, value, error);
    case FIELD_KIND_STRING:
        g_clear_pointer((char **)place, g_free);
        if (g_variant_is_of_type(value, G_VARIANT_TYPE_STRING))
            *(char **)place = g_variant_dup_string(value, NULL);
        return state_is_nothing(value) || state_expect(value, G_VARIANT_TYPE_STRING, error);
    case FIELD_KIND_LOG:
        return load_log(place, value, error);
    case FIELD_KIND_EVENT:
        return load_event(place, value, error);
    case FIELD_KIND_STRUCT:
        return fields_load(field->fields, place, value, error);
    case FIELD_KIND_LIST:
        return load_list(field, *(GArray **)place, value, error);
    default:
        return field->load(place, value, error);
    }
}

static bool load_array(const Field *field, char *place, GVariant *list, GError **error)
{
    if (!state_expect(list, STATE_LIST, error))
        return false;
    if (g_variant_n_children(list) != field->count)
        return fail(error, "has %zu items instead of %zu", g_variant_n_children(list), field->count);
    for (size_t i = 0; i < field->count; i++) {
        g_autoptr(GVariant) item = state_item(list, i);
        if (!load_value(field, place + i * field->size, item, error))
            return fail_within(error, "item %zu: ", i);
    }
    return true;
}

bool fields_load(const Field *fields, void *owner, GVariant *state, GError **error)
{
    for (const Field *field = fields; field->name; field++) {
        char *place = (char *)owner + field->offset;
        g_autoptr(GVariant) value = state_member(state, field->name, NULL, error);
        if (!value)
            return false;
        if (!(field->count ? load_array(field, place, value, error) : load_value(field, place, value, error)))
            return fail_within(error, "%s: ", field->name);
    }
    return true;
}

GVariant *fields_save_each(const Field *fields, const void *owners, size_t size, size_t count)
{
    return save_array(&(Field){.kind = FIELD_KIND_STRUCT, .size = size, .count = count, .fields = fields}, owners);
}

bool fields_load_each(const Field *fields, void *owners, size_t size, size_t count, GVariant *list, GError **error)
{
    Field each = {.kind = FIELD_KIND_STRUCT, .size = size, .count = count, .fields = fields};
    return load_array(&each, owners, list, error);
}
