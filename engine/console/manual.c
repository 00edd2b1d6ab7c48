/* The screen during manual operations: drawing a picture, and reading and checking its fields. */
#include "base/state.h"
#include "console/console_private.h"

static GVariant *save_picture(const void *owner)
{
    const Manual *manual = owner;
    return g_variant_new_string(manual->picture ? manual->picture->name : "");
}

static bool load_picture_name(void *owner, GVariant *value, GError **error)
{
    Manual *manual = owner;
    if (!state_expect(value, G_VARIANT_TYPE_STRING, error))
        return false;
    const char *name = g_variant_get_string(value, NULL);
    manual->picture = picture_named(name);
    return manual->picture || !*name || fail(error, "the console has no display \"%s\"", name);
}

const Field manual_fields[] = {
    FIELD_CUSTOM("picture", save_picture, load_picture_name),
    FIELD_STRUCT(Manual, surface, surface_fields),
    FIELD_STRING(Manual, message),
    FIELD_BYTES(Manual, notes),
    FIELD_EVENT(Manual, timer),
    FIELD_END,
};

static void time_out(void *owner)
{
    Console *console = owner;
    if (console->manual.picture && console->manual.picture->timed_out)
        console->manual.picture->timed_out(console);
}

void manual_init(Console *console)
{
    event_init(&console->manual.timer, &console->device.installation->scheduler, time_out, console);
}

void manual_set_timer(Console *console, MachineTime delay)
{
    if (delay)
        event_schedule(&console->manual.timer, delay);
    else
        event_cancel(&console->manual.timer);
}

uint8_t *manual_notes(const Console *console)
{
    return (uint8_t *)console->manual.notes;
}

static void change_picture(Console *console, const Picture *picture)
{
    console->manual.picture = picture;
    console->manual.surface = (Surface){0};
    console->inhibited = false;
    g_clear_pointer(&console->manual.message, g_free);
    manual_set_timer(console, 0);
    device_hold_control_unit(&console->device, picture != NULL);
}

void manual_show(Console *console, const Picture *picture)
{
    change_picture(console, picture);
    for (int row = 0; row < CONSOLE_PROGRAM_ROWS; row++)
        if (picture->lines[row])
            manual_print(console, row, 0, "%s", picture->lines[row]);
    manual_put_cursor(console, 0, 0);
    if (picture->shown)
        picture->shown(console);
}

void manual_leave(Console *console)
{
    change_picture(console, NULL);
}

void manual_enter(Console *console)
{
    g_clear_pointer(&console->manual.message, g_free);
    if (console->manual.picture->enter)
        console->manual.picture->enter(console);
}

void manual_message(Console *console, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_free(console->manual.message);
    console->manual.message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
}

static uint8_t encode(const Console *console, char character)
{
    int code = characters_encode(console, (guchar)character);
    return code < 0 ? EBCDIC_BLANK : (uint8_t)code;
}

void manual_print(Console *console, int row, int column, const char *format, ...)
{
    char text[CONSOLE_COLUMNS + 1];
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (row < 0 || row >= CONSOLE_PROGRAM_ROWS || column < 0)
        return;
    for (int i = 0; text[i] && column + i < CONSOLE_COLUMNS; i++) {
        int cell = surface_cell(row, column + i);
        console->manual.surface.codes[cell] = text[i] == '_' ? 0 : encode(console, text[i]);
        console->manual.surface.roles[cell] = text[i] == '_' ? ROLE_INPUT : ROLE_PROTECTED;
    }
}

static char character_at(const Console *console, int cell)
{
    gunichar character = characters_graphic(console, console->manual.surface.codes[cell]);
    return (char)(character < 0x80 ? character : '?');
}

static int field_length(const Console *console, int field)
{
    return surface_field_length(&console->manual.surface, surface_field_start(&console->manual.surface, field));
}

char *manual_field(const Console *console, int field)
{
    int start = surface_field_start(&console->manual.surface, field), length = field_length(console, field);
    char *text = g_malloc0((size_t)length + 1);
    for (int i = 0; i < length; i++)
        text[i] = character_at(console, start + i);
    return g_strchomp(text);
}

bool manual_field_empty(const Console *console, int field)
{
    g_autofree char *text = manual_field(console, field);
    return !*text;
}

void manual_set_field(Console *console, int field, const char *text)
{
    int start = surface_field_start(&console->manual.surface, field), length = field_length(console, field);
    for (int i = 0; i < length; i++)
        console->manual.surface.codes[start + i] = *text ? encode(console, *text++) : 0;
}

void manual_put_cursor(Console *console, int field, int offset)
{
    int start = surface_field_start(&console->manual.surface, field), length = field_length(console, field);
    if (length > 0)
        console->manual.surface.cursor = start + CLAMP(offset, 0, length - 1);
}

void manual_key_in(Console *console, const char *text)
{
    for (int field = 0; *text; field++) {
        size_t length = (size_t)field_length(console, field);
        if (length == 0) {
            manual_refuse(console, field - 1, INT_MAX, INVALID_CHARACTER);
            return;
        }
        manual_set_field(console, field, text);
        text += MIN(length, strlen(text));
    }
    manual_enter(console);
}

bool manual_refuse(Console *console, int field, int offset, const char *message)
{
    manual_message(console, "%s", message);
    manual_put_cursor(console, field, offset);
    return false;
}

bool manual_choice(Console *console, int field, const char *choices, int *index)
{
    g_autofree char *text = manual_field(console, field);
    if (!*text)
        return manual_refuse(console, field, 0, INCOMPLETE_ENTRY);
    const char *found = strchr(choices, text[0]);
    if (!found || text[1])
        return manual_refuse(console, field, found ? 1 : 0, INVALID_CHARACTER);
    *index = (int)(found - choices);
    return true;
}

bool manual_hex(Console *console, int field, uint32_t *value)
{
    g_autofree char *text = manual_field(console, field);
    int digits = (int)strspn(text, "0123456789ABCDEF");
    if (digits < field_length(console, field))
        return manual_refuse(console, field, digits, text[digits] > ' ' ? INVALID_CHARACTER : INCOMPLETE_ENTRY);
    *value = (uint32_t)g_ascii_strtoull(text, NULL, 16);
    return true;
}

/* The selector of the "X NAME" that covers a cell, or 0. Two blanks part one item from the next. */
static char selector_at(const Console *console, int cell)
{
    char line[CONSOLE_COLUMNS + 5] = {' ', ' '};
    int column = cell % CONSOLE_COLUMNS;
    for (int i = 0; i < CONSOLE_COLUMNS; i++)
        line[2 + i] = character_at(console, cell - column + i);
    const char *item = line + 2 + column;
    if (item[0] == ' ' && item[1] == ' ')
        return 0;
    while (item[-1] != ' ' || item[-2] != ' ')
        item--;
    return (char)(g_ascii_isalpha(item[0]) && item[1] == ' ' && item[2] != ' ' ? item[0] : 0);
}

void manual_point(Console *console, int cell)
{
    char selector[2] = {0};
    if (console->manual.picture->menu)
        selector[0] = selector_at(console, cell);
    if (selector[0])
        manual_key_in(console, selector);
    else if (surface_is_input(&console->manual.surface, cell + CONSOLE_COLUMNS))
        console->manual.surface.cursor = cell + CONSOLE_COLUMNS; /* new data is keyed under the old */
}
