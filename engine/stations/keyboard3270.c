#include "stations/keyboard3270.h"

#include "base/code_page.h"
#include "stations/stream3270.h"

enum {
    CODE_PERIOD = 0x4B,
    CODE_AMPERSAND = 0x50,
    CODE_MINUS = 0x60,
    CODE_GREATER = 0x6E,
    CODE_QUESTION = 0x6F,
    CODE_ZERO = 0xF0,
    CODE_NINE = 0xF9,
};

static const char *const lock_names[] = {"none", "system", "protected", "overflow", "numeric", "undetectable", NULL};

const Field keyboard3270_fields[] = {
    FIELD_ENUM(Keyboard3270, lock, lock_names),
    FIELD_BOOL(Keyboard3270, inserting),
    FIELD_END,
};

const char *keyboard_advice(const Keyboard3270 *keyboard)
{
    static const char *const advice[] = {
        [LOCK_NONE] = "",
        [LOCK_SYSTEM] = "Waiting for the program to answer. RESET frees the keyboard.",
        [LOCK_PROTECTED] = "That place is protected. Press RESET, then TAB to reach an input field.",
        [LOCK_OVERFLOW] = "The field is full. Press RESET, and delete something to make room.",
        [LOCK_NUMERIC] = "This field takes only digits, a point or a minus sign. Press RESET.",
        [LOCK_UNDETECTABLE] = "This field cannot be selected. Press RESET.",
    };
    return advice[keyboard->lock];
}

/* Locks the keyboard if the cursor is where nothing can be entered. */
static bool may_alter(Keyboard3270 *keyboard, const DisplayBuffer *buffer)
{
    if (buffer_holds_attribute(buffer, buffer->cursor) ||
        buffer_attribute(buffer, buffer->cursor) & ATTRIBUTE_PROTECTED)
        keyboard->lock = LOCK_PROTECTED;
    return keyboard->lock == LOCK_NONE;
}

/* The cells from the cursor to the end of its field; without fields, to the end of its line. */
static int cells_left(const DisplayBuffer *buffer)
{
    if (buffer_field(buffer, buffer->cursor) == NO_FIELD)
        return buffer->columns - buffer->cursor % buffer->columns;
    int count = 0;
    while (!buffer_holds_attribute(buffer, buffer_step(buffer, buffer->cursor, count)))
        count++;
    return count;
}

static uint16_t cell_ahead(const DisplayBuffer *buffer, int cells)
{
    return buffer->cells[buffer_step(buffer, buffer->cursor, cells)];
}

static void store_ahead(DisplayBuffer *buffer, int cells, uint16_t cell)
{
    buffer_store(buffer, buffer_step(buffer, buffer->cursor, cells), cell);
}

/* Moves characters up into the first null of the field. */
static bool make_room(DisplayBuffer *buffer)
{
    int left = cells_left(buffer), null = 0;
    while (null < left && cell_ahead(buffer, null) != CODE_NULL)
        null++;
    if (null == left)
        return false;
    for (; null > 0; null--)
        store_ahead(buffer, null, cell_ahead(buffer, null - 1));
    return true;
}

static bool is_numeric(uint8_t code)
{
    return (code >= CODE_ZERO && code <= CODE_NINE) || code == CODE_PERIOD || code == CODE_MINUS ||
           code == CODE_DUPLICATE;
}

static bool store_at_cursor(Keyboard3270 *keyboard, DisplayBuffer *buffer, uint8_t code)
{
    if (!may_alter(keyboard, buffer))
        return false;
    if (keyboard->numeric_lock && buffer_attribute(buffer, buffer->cursor) & ATTRIBUTE_NUMERIC && !is_numeric(code))
        keyboard->lock = LOCK_NUMERIC;
    else if (keyboard->inserting && !make_room(buffer))
        keyboard->lock = LOCK_OVERFLOW;
    if (keyboard->lock != LOCK_NONE)
        return false;
    store_ahead(buffer, 0, code);
    buffer_mark_modified(buffer, buffer->cursor, true);
    return true;
}

void keyboard_enter_character(Keyboard3270 *keyboard, DisplayBuffer *buffer, uint8_t code)
{
    if (!store_at_cursor(keyboard, buffer, code))
        return;
    int next = buffer_step(buffer, buffer->cursor, 1);
    while (buffer_holds_attribute(buffer, next)) {
        bool skips = (buffer->cells[next] & ATTRIBUTE_SKIP) == ATTRIBUTE_SKIP;
        next = skips ? buffer_next_input(buffer, next) : buffer_step(buffer, next, 1);
    }
    buffer_place_cursor(buffer, next);
}

static void move(DisplayBuffer *buffer, int cells)
{
    buffer_place_cursor(buffer, buffer_step(buffer, buffer->cursor, cells));
}

static void up(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    move(buffer, -buffer->columns);
}

static void down(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    move(buffer, buffer->columns);
}

static void left(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    move(buffer, -1);
}

static void right(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    move(buffer, 1);
}

static void tab(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    buffer_place_cursor(buffer, buffer_next_input(buffer, buffer->cursor));
}

static void back_tab(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    for (int back = 1; back <= buffer_size(buffer); back++) {
        int first = buffer_step(buffer, buffer->cursor, -back), before = buffer_step(buffer, first, -1);
        if (buffer_holds_attribute(buffer, before) && !(buffer->cells[before] & ATTRIBUTE_PROTECTED) &&
            !buffer_holds_attribute(buffer, first)) {
            buffer_place_cursor(buffer, first);
            return;
        }
    }
    buffer_place_cursor(buffer, 0);
}

static void home(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    buffer_place_cursor(buffer, buffer_next_input(buffer, buffer_size(buffer) - 1));
}

static void new_line(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    move(buffer, buffer->columns - buffer->cursor % buffer->columns);
    if (buffer_holds_attribute(buffer, buffer->cursor) ||
        buffer_attribute(buffer, buffer->cursor) & ATTRIBUTE_PROTECTED)
        tab(keyboard, buffer);
}

static void insert_mode(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    keyboard->inserting = true;
}

static void toggle_insert_mode(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    keyboard->inserting = !keyboard->inserting;
}

static void delete_character(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    if (!may_alter(keyboard, buffer))
        return;
    int count = cells_left(buffer);
    for (int i = 0; i < count; i++)
        store_ahead(buffer, i, i + 1 < count ? cell_ahead(buffer, i + 1) : CODE_NULL);
    buffer_mark_modified(buffer, buffer->cursor, true);
}

/* No 3270 key, but what Backspace does on a PC: it takes out the character before the cursor. */
static void rub_out(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    if (!may_alter(keyboard, buffer) || buffer_holds_attribute(buffer, buffer_step(buffer, buffer->cursor, -1)))
        return;
    move(buffer, -1);
    delete_character(keyboard, buffer);
}

static void erase_to_end_of_field(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    if (!may_alter(keyboard, buffer))
        return;
    bool formatted = buffer_field(buffer, buffer->cursor) != NO_FIELD;
    int count = formatted ? cells_left(buffer) : buffer_size(buffer) - buffer->cursor;
    for (int i = 0; i < count; i++)
        store_ahead(buffer, i, CODE_NULL);
    buffer_mark_modified(buffer, buffer->cursor, true);
}

static void erase_input(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    buffer_erase_input(buffer);
}

static void duplicate(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    if (store_at_cursor(keyboard, buffer, CODE_DUPLICATE))
        tab(keyboard, buffer);
}

static void field_mark(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    keyboard_enter_character(keyboard, buffer, CODE_FIELD_MARK);
}

EditingKey keyboard_editing_key(const char *name)
{
    static const struct {
        const char *name;
        EditingKey press;
    } keys[] = {
        {"UP", up},
        {"DOWN", down},
        {"LEFT", left},
        {"BACKSPACE", left},
        {"RIGHT", right},
        {"TAB", tab},
        {"BACKTAB", back_tab},
        {"HOME", home},
        {"NEWLINE", new_line},
        {"INSERT", insert_mode},
        {"TOGGLEINSERT", toggle_insert_mode},
        {"DELETE", delete_character},
        {"RUBOUT", rub_out},
        {"ERASEEOF", erase_to_end_of_field},
        {"ERASEINPUT", erase_input},
        {"DUP", duplicate},
        {"FIELDMARK", field_mark},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        if (g_str_equal(name, keys[i].name))
            return keys[i].press;
    return NULL;
}

uint8_t keyboard_select(Keyboard3270 *keyboard, DisplayBuffer *buffer)
{
    uint8_t display = buffer_attribute(buffer, buffer->cursor) & ATTRIBUTE_DISPLAY;
    int designator = buffer_step(buffer, buffer_field(buffer, buffer->cursor), 1);
    uint16_t code = buffer->cells[designator];
    bool selects = code == CODE_QUESTION || code == CODE_GREATER;
    bool attends = code == CODE_NULL || code == EBCDIC_BLANK || code == CODE_AMPERSAND;
    if ((display != ATTRIBUTE_DETECTABLE && display != ATTRIBUTE_BRIGHT) || !(selects || attends)) {
        keyboard->lock = LOCK_UNDETECTABLE;
        return 0;
    }
    buffer_mark_modified(buffer, designator, code != CODE_GREATER);
    if (attends)
        return code == CODE_AMPERSAND ? AID_ENTER : AID_SELECTOR_PEN;
    buffer_store(buffer, designator, code == CODE_QUESTION ? CODE_GREATER : CODE_QUESTION);
    return 0;
}
