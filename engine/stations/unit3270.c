#include "stations/unit3270.h"

#include "stations/print3270.h"

const Field unit3270_fields[] = {
    FIELD_BOOL(Unit3270, powered),
    FIELD_STRUCT(Unit3270, buffer, display_buffer_fields),
    FIELD_STRUCT(Unit3270, printout, printout_fields),
    FIELD_LOG(Unit3270, display.transcript),
    FIELD_STRUCT(Unit3270, keyboard, keyboard3270_fields),
    FIELD_STRUCT(Unit3270, client, tn3270_fields),
    FIELD_HEX(Unit3270, aid),
    FIELD_BOOL(Unit3270, attention),
    FIELD_NUMBER(Unit3270, alarms, 0, UINT_MAX),
    FIELD_END,
};

static void restore_keyboard(Unit3270 *unit)
{
    unit->keyboard.lock = LOCK_NONE;
    unit->keyboard.inserting = false;
    unit->aid = unit->is_printer ? AID_NONE_PRINTER : AID_NONE;
    unit->attention = false;
}

static void show_client(Unit3270 *unit, uint8_t wcc)
{
    mirror_update(&unit->client, &unit->buffer, wcc);
    buffer_settle(&unit->buffer);
}

static void paint_client(Unit3270 *unit, uint8_t wcc)
{
    mirror_paint(&unit->client, &unit->buffer, wcc);
    buffer_settle(&unit->buffer);
}

void unit3270_restore_keyboard(Unit3270 *unit)
{
    restore_keyboard(unit);
    show_client(unit, WCC_RESTORE_KEYBOARD);
}

void unit3270_switch(Unit3270 *unit, bool on)
{
    if (unit->powered == on)
        return;
    unit->powered = on;
    restore_keyboard(unit);
    buffer_erase(&unit->buffer);
    paint_client(unit, WCC_RESTORE_KEYBOARD);
    if (on)
        unit->signal(unit->owner, unit, UNIT_READY);
}

/* What the control character asks for once the buffer is written. */
static void end_write(Unit3270 *unit, uint8_t wcc, bool erased)
{
    if (wcc & WCC_RESTORE_KEYBOARD)
        restore_keyboard(unit);
    if (wcc & WCC_ALARM)
        unit->alarms++;
    if (!unit->is_printer) {
        buffer_transcribe(&unit->buffer, &unit->display);
    } else if (wcc & WCC_START_PRINTER) {
        g_autofree char *text = print3270_text(&unit->buffer, &unit->installation->code_page, wcc);
        printout_start(&unit->printout, text);
    }
    if (erased)
        paint_client(unit, wcc);
    else
        show_client(unit, wcc);
}

bool unit3270_write(Unit3270 *unit, const uint8_t *data, size_t length, bool erase, bool chained)
{
    uint8_t wcc = length ? data[0] : 0;
    if (erase)
        buffer_erase(&unit->buffer);
    else if (!chained)
        unit->buffer.address = unit->buffer.cursor;
    if (wcc & WCC_RESET_MODIFIED)
        stream_reset_modified(&unit->buffer);
    bool valid = !length || stream_write(&unit->buffer, data + 1, length - 1);
    end_write(unit, valid ? wcc : wcc & WCC_RESET_MODIFIED, erase);
    return valid;
}

void unit3270_erase_unprotected(Unit3270 *unit)
{
    buffer_erase_input(&unit->buffer);
    unit3270_restore_keyboard(unit);
}

void unit3270_read(Unit3270 *unit, bool modified, bool chained, GByteArray *stream)
{
    if (!chained)
        unit->buffer.address = 0;
    (modified ? stream_read_modified : stream_read_buffer)(&unit->buffer, unit->aid, stream);
}

void unit3270_copy(Unit3270 *unit, const Unit3270 *from, uint8_t ccc)
{
    stream_copy(&unit->buffer, &from->buffer, ccc);
    end_write(unit, ccc & ~(CCC_PROTECTED | CCC_UNPROTECTED), true);
}

static void raise_attention(Unit3270 *unit, uint8_t aid)
{
    if (aid == AID_CLEAR)
        buffer_erase(&unit->buffer);
    unit->aid = aid;
    unit->attention = true;
    unit->keyboard.lock = LOCK_SYSTEM;
    unit->keyboard.inserting = false;
    unit->signal(unit->owner, unit, UNIT_ATTENTION);
}

static bool takes_keys(const Unit3270 *unit)
{
    return unit->powered && unit->keyboard.lock == LOCK_NONE;
}

static const char *advice(const Unit3270 *unit)
{
    if (unit->powered)
        return keyboard_advice(&unit->keyboard);
    return unit->follows_client ? "Switched off until a TN3270 client connects, or POWER ON is pressed."
                                : "Switched off. Press POWER ON.";
}

static bool press_free_key(Unit3270 *unit, const char *key)
{
    if (g_str_equal(key, "RESET")) {
        unit->keyboard.lock = LOCK_NONE;
        unit->keyboard.inserting = false;
    } else if (g_str_equal(key, "POWERON") || g_str_equal(key, "POWEROFF")) {
        unit3270_switch(unit, g_str_equal(key, "POWERON"));
    } else {
        return false;
    }
    return true;
}

static bool press(Terminal *terminal, const char *key, GError **error)
{
    Unit3270 *unit = terminal->owner;
    if (press_free_key(unit, key))
        return true;
    int aid = aid_for_key(key);
    EditingKey edit = keyboard_editing_key(key);
    bool selects = g_str_equal(key, "SELECT");
    if (aid < 0 && !edit && !selects)
        return fail(error,
                    "a %s has no key %s; it has ENTER CLEAR PA1-PA3 PF1-PF24 TESTREQ RESET TAB BACKTAB NEWLINE HOME UP "
                    "DOWN LEFT RIGHT INSERT DELETE RUBOUT ERASEEOF ERASEINPUT DUP FIELDMARK SELECT POWERON POWEROFF",
                    terminal->model, key);
    if (!takes_keys(unit))
        return true;
    if (edit)
        edit(&unit->keyboard, &unit->buffer);
    if (selects)
        aid = keyboard_select(&unit->keyboard, &unit->buffer);
    if (aid > 0)
        raise_attention(unit, aid);
    show_client(unit, 0);
    return true;
}

static bool type(Terminal *terminal, gunichar character, GError **error)
{
    Unit3270 *unit = terminal->owner;
    int code = code_page_encode(&unit->installation->code_page, character);
    if (code < EBCDIC_BLANK || !g_unichar_isprint(character))
        return fail(error, "a %s has no key for U+%04X", terminal->model, character);
    if (takes_keys(unit)) {
        keyboard_enter_character(&unit->keyboard, &unit->buffer, code);
        show_client(unit, 0);
    }
    return takes_keys(unit) || fail(error, "the keyboard of %s is locked. %s", terminal->name, advice(unit));
}

static void point(Terminal *terminal, int row, int column)
{
    Unit3270 *unit = terminal->owner;
    if (!takes_keys(unit) || row < 0 || row >= unit->buffer.rows || column < 0 || column >= unit->buffer.columns)
        return;
    buffer_place_cursor(&unit->buffer, row * unit->buffer.columns + column);
    show_client(unit, 0);
}

static void view(const Terminal *terminal, Screen *screen)
{
    const Unit3270 *unit = terminal->owner;
    buffer_view(&unit->buffer, &unit->installation->code_page, glyph3270, screen);
    screen->cursor = unit->powered ? screen->cursor : -1;
    screen->locked = !takes_keys(unit);
    screen->inserting = unit->keyboard.inserting;
    screen->alarms = unit->alarms;
    g_strlcpy(screen->indicator, advice(unit), sizeof screen->indicator);
}

static bool proceeds(const Terminal *terminal)
{
    return takes_keys(terminal->owner);
}

/* A newcomer is not kept waiting for an answer to what the last client sent. */
static void client_connection(void *owner, bool up)
{
    Unit3270 *unit = owner;
    bool was_powered = unit->powered;
    if (up || unit->follows_client)
        unit3270_switch(unit, up);
    if (up && was_powered)
        paint_client(unit, WCC_RESTORE_KEYBOARD);
}

static void client_record(void *owner, const uint8_t *bytes, size_t length)
{
    Unit3270 *unit = owner;
    uint8_t aid = 0;
    if (!unit->powered || !mirror_absorb(&unit->buffer, bytes, length, &aid)) {
        paint_client(unit, WCC_RESTORE_KEYBOARD | WCC_ALARM);
        return;
    }
    raise_attention(unit, aid);
    /* The client has cleared its own screen, and with it the fence round a small one. */
    if (aid == AID_CLEAR && buffer_size(&unit->buffer) < SCREEN_MOST_CELLS)
        paint_client(unit, 0);
    buffer_settle(&unit->buffer);
}

static void printed(void *owner)
{
    Unit3270 *unit = owner;
    unit->signal(unit->owner, unit, UNIT_PRINTED);
}

void unit3270_init(Unit3270 *unit, Installation *installation, const char *name, const char *type_name,
                   Settings *settings, UnitSignalHandler signal, void *owner)
{
    enum { ON, OFF, CLIENT };
    static const char *const powers[] = {"on", "off", "client", NULL};
    static const TerminalClass terminal_class = {press, type, point, view, proceeds};
    static const Tn3270Class client_class = {client_connection, client_record};

    bool is_printer = g_str_has_prefix(type_name, "328");
    bool small = settings_number(settings, "model", 1, 2, 2) == 1;
    int power = is_printer ? ON : settings_choice(settings, "power", powers, ON);
    *unit = (Unit3270){
        .installation = installation,
        .signal = signal,
        .owner = owner,
        .is_printer = is_printer,
        .follows_client = power == CLIENT,
        .powered = power == ON,
        .buffer = {.rows = small ? 12 : 24, .columns = small ? 40 : 80},
        .display = {.class = &terminal_class, .owner = unit, .model = type_name},
        .keyboard = {.numeric_lock = !is_printer && settings_bool(settings, "numeric_lock", false)},
    };
    g_strlcpy(unit->display.name, name, sizeof unit->display.name);
    restore_keyboard(unit);
    printout_init(&unit->printout, &installation->scheduler, name, type_name, printed, unit);
    tn3270_init(&unit->client, &client_class, unit, name, is_printer ? NULL : settings);
}

void unit3270_clear(Unit3270 *unit)
{
    tn3270_clear(&unit->client);
    printout_clear(&unit->printout);
    byte_log_clear(&unit->display.transcript);
}

Terminal *unit3270_terminal(Unit3270 *unit)
{
    return unit->is_printer ? &unit->printout.terminal : &unit->display;
}

Port *unit3270_port(Unit3270 *unit)
{
    return unit->is_printer ? NULL : &unit->client.port;
}
