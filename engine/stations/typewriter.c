/* The keyboard and the paper. */
#include "stations/printout.h"
#include "stations/typewriter_private.h"

enum { CARRIAGE_WIDTH = 130, TAB_STOP = 8, BACKSPACE_MARK = 0x2190 };

static const char *const phase_names[] = {
    "control", "selected", "receiving", "checking", "replying", "deaf", "bidding", "sending", "answered", NULL,
};

const Field typewriter_fields[] = {
    FIELD_LOG(Typewriter, terminal.transcript),
    FIELD_STRING(Typewriter, typed),
    FIELD_NUMBER(Typewriter, column, 0, CARRIAGE_WIDTH),
    FIELD_BOOL(Typewriter, returned),
    FIELD_ENUM(Typewriter, phase, phase_names),
    FIELD_BOOL(Typewriter, upper),
    FIELD_HEX(Typewriter, check),
    FIELD_BOOL(Typewriter, bad),
    FIELD_BOOL(Typewriter, eot_begun),
    FIELD_BYTES(Typewriter, heard),
    FIELD_NUMBER(Typewriter, heard_count, 0, TYPEWRITER_MOST_HEARD),
    FIELD_STRUCT(Typewriter, port, port_fields),
    FIELD_STRUCT(Typewriter, telnet, telnet_reader_fields),
    FIELD_BOOL(Typewriter, after_return),
    FIELD_END,
};

static const char *typed(const Typewriter *typewriter)
{
    return typewriter->typed ? typewriter->typed : "";
}

static void set_typed(Typewriter *typewriter, char *text)
{
    g_free(typewriter->typed);
    typewriter->typed = text;
}

/* The paper */

static void new_line(Typewriter *typewriter)
{
    terminal_write(&typewriter->terminal, "\n");
    port_send(&typewriter->port, "\r\n", 2);
    typewriter->column = 0;
    typewriter->returned = false;
}

/* The paper is text, so overprinting becomes a new line, and a backspace leaves a mark. */
static void strike(Typewriter *typewriter, gunichar character)
{
    char text[8] = "";
    if (typewriter->returned || typewriter->column == CARRIAGE_WIDTH)
        new_line(typewriter);
    g_unichar_to_utf8(character == '\b' ? BACKSPACE_MARK : character, text);
    terminal_write(&typewriter->terminal, text);
    port_send(&typewriter->port, character == '\b' ? "\b" : text, character == '\b' ? 1 : strlen(text));
    typewriter->column++;
}

void typewriter_print(Typewriter *typewriter, gunichar character)
{
    if (character == '\n' || character == CONTROL_NEW_LINE) {
        new_line(typewriter);
    } else if (character == '\r') {
        typewriter->returned = typewriter->column > 0;
    } else if (character == '\t') {
        do
            strike(typewriter, ' ');
        while (typewriter->column % TAB_STOP && typewriter->column < CARRIAGE_WIDTH);
    } else if (character == '\a') {
        port_send(&typewriter->port, "\a", 1);
    } else if (character == '\b' || g_unichar_isprint(character)) {
        strike(typewriter,
               typewriter->figures->capitals && character < 0x80 ? g_unichar_toupper(character) : character);
    }
}

/* The line */

gunichar typewriter_decode(Typewriter *typewriter, uint8_t character)
{
    LineCode code = typewriter->figures->code;
    if (character == line_code_shift(code, !typewriter->upper))
        typewriter->upper = !typewriter->upper;
    return line_code_decode(code, character, typewriter->upper);
}

void typewriter_send(Typewriter *typewriter, uint8_t character)
{
    typewriter->check ^= character;
    character |= typewriter->mark_parity;
    station_send(&typewriter->station, &character, 1);
}

void typewriter_send_text(Typewriter *typewriter, gunichar character)
{
    LineCode code = typewriter->figures->code;
    bool upper = typewriter->upper;
    int encoded = line_code_encode(code, character, &upper);
    if (encoded < 0 && character == KEY_ENTER) {
        typewriter_send(typewriter, line_code_encode(code, '\r', &upper));
        encoded = line_code_encode(code, '\n', &upper);
    }
    if (upper != typewriter->upper)
        typewriter_send(typewriter, line_code_shift(code, upper));
    typewriter->upper = upper;
    if (encoded >= 0)
        typewriter_send(typewriter, encoded);
}

gunichar typewriter_take_key(Typewriter *typewriter)
{
    gunichar key = g_utf8_get_char(typed(typewriter));
    if (key)
        set_typed(typewriter, g_strdup(g_utf8_next_char(typewriter->typed)));
    return key;
}

bool typewriter_has_message(const Typewriter *typewriter)
{
    return g_utf8_strchr(typed(typewriter), -1, KEY_ENTER);
}

void typewriter_send_message(Typewriter *typewriter)
{
    gunichar key = 0;
    for (const char *next = typed(typewriter); *next && key != KEY_ENTER; next = g_utf8_next_char(next)) {
        key = g_utf8_get_char(next);
        typewriter_send_text(typewriter, key);
    }
}

void typewriter_drop_message(Typewriter *typewriter)
{
    const char *end = g_utf8_strchr(typed(typewriter), -1, KEY_ENTER);
    if (end)
        set_typed(typewriter, g_strdup(g_utf8_next_char(end)));
}

void typewriter_hear(Typewriter *typewriter, uint8_t character)
{
    if (typewriter->heard_count < TYPEWRITER_MOST_HEARD)
        typewriter->heard[typewriter->heard_count++] = character;
}

void typewriter_offer(Station *station)
{
    Typewriter *typewriter = (Typewriter *)station;
    if (typewriter->figures->offer && station_heeded(station) && !station_sending(station))
        typewriter->figures->offer(typewriter);
}

void typewriter_connection(Station *station, bool up)
{
    Typewriter *typewriter = (Typewriter *)station;
    typewriter->phase = PHASE_CONTROL;
    typewriter->upper = typewriter->eot_begun = false;
    typewriter->heard_count = 0;
    if (!up && !station->class->multipoint && station_switched(station)) {
        set_typed(typewriter, NULL);
        port_hang_up(&typewriter->port);
    }
}

bool typewriter_awaits_person(const Station *station)
{
    const Typewriter *typewriter = (const Typewriter *)station;
    return station_connected(station) && typewriter->figures->offer && !*typewriter->address;
}

/* The keyboard */

static bool add_key(Typewriter *typewriter, gunichar key, GError **error)
{
    char text[8] = "";
    g_unichar_to_utf8(key, text);
    if (strlen(typed(typewriter)) >= TYPEWRITER_MOST_TYPED + (key == KEY_ENTER ? 8U : 0))
        return fail(error, "%s already has %d characters that the program has not read", typewriter->terminal.name,
                    TYPEWRITER_MOST_TYPED);
    set_typed(typewriter, g_strconcat(typed(typewriter), text, NULL));
    if (typewriter->figures->buffered)
        typewriter_print(typewriter, key);
    if (!station_connected(&typewriter->station))
        station_call(&typewriter->station);
    typewriter_offer(&typewriter->station);
    return true;
}

static bool type(Terminal *terminal, gunichar character, GError **error)
{
    Typewriter *typewriter = terminal->owner;
    bool upper = false;
    if (character == '\n')
        return add_key(typewriter, KEY_ENTER, error);
    character = typewriter->figures->capitals ? g_unichar_toupper(character) : character;
    if (!character || line_code_encode(typewriter->figures->code, character, &upper) < 0)
        return fail(error, "the %s has no key for U+%04X", typewriter->station.class->title, character);
    return add_key(typewriter, character, error);
}

/* A character that has not gone yet is taken back. Otherwise the program is left to act on the backspace. */
static bool backspace(Typewriter *typewriter, GError **error)
{
    const char *text = typed(typewriter);
    const char *last = g_utf8_find_prev_char(text, text + strlen(text));
    bool upper = false;
    if (last && g_utf8_get_char(last) != KEY_ENTER) {
        set_typed(typewriter, g_strndup(text, last - text));
        if (typewriter->figures->buffered)
            typewriter_print(typewriter, '\b');
    } else if (!typewriter->figures->buffered && line_code_encode(typewriter->figures->code, '\b', &upper) >= 0) {
        return add_key(typewriter, '\b', error);
    }
    return true;
}

/* A 2741 that has the line ends its message. Anything else sends a break. */
static bool attention(Typewriter *typewriter, GError **error)
{
    if (typewriter->station.class == &station_2741 && typewriter->figures->keyboard_free(typewriter))
        return add_key(typewriter, KEY_END, error);
    station_send_break(&typewriter->station);
    return true;
}

static bool press_own_key(Typewriter *typewriter, const char *name, GError **error)
{
    g_autoptr(GString) names = g_string_new("ENTER BACKSPACE ATTN BREAK DIAL HANGUP");
    for (const TypewriterKey *key = typewriter->figures->keys; key && key->name; key++) {
        if (g_str_equal(name, key->name))
            return add_key(typewriter, key->character, error);
        g_string_append_printf(names, " %s", key->name);
    }
    return fail(error, "the %s has no key %s; it has %s", typewriter->station.class->title, name, names->str);
}

static bool press(Terminal *terminal, const char *key, GError **error)
{
    Typewriter *typewriter = terminal->owner;
    if (g_str_equal(key, "ENTER"))
        return add_key(typewriter, KEY_ENTER, error);
    if (g_str_equal(key, "BACKSPACE"))
        return backspace(typewriter, error);
    if (g_str_equal(key, "ATTN") || g_str_equal(key, "BREAK"))
        return attention(typewriter, error);
    if (g_str_equal(key, "DIAL"))
        station_call(&typewriter->station);
    else if (g_str_equal(key, "HANGUP"))
        station_hang_up(&typewriter->station);
    else
        return press_own_key(typewriter, key, error);
    return true;
}

static bool proceeds(const Terminal *terminal)
{
    const Typewriter *typewriter = terminal->owner;
    return station_connected(&typewriter->station) && !*typed(typewriter) &&
           (typewriter->figures->buffered || typewriter->figures->keyboard_free(typewriter));
}

static const char *indicator(const Typewriter *typewriter)
{
    const Station *station = &typewriter->station;
    if (!station_connected(station) && station_switched(station) && station_wanted(station))
        return "On hook. Type, or press DIAL, to call the machine.";
    if (!station_connected(station))
        return "The program has not enabled the line. What you type is kept until it does.";
    if (typewriter->figures->buffered)
        return typewriter_has_message(typewriter) ? "Waiting for the program to take the message." : "";
    return typewriter->figures->keyboard_free(typewriter)
               ? ""
               : "The program is not reading. What you type is kept until it does; ATTN interrupts it.";
}

static void view(const Terminal *terminal, Screen *screen)
{
    printout_show_paper(terminal, screen);
    g_strlcpy(screen->indicator, indicator(terminal->owner), sizeof screen->indicator);
}

void typewriter_read_letters(Settings *settings, const char *key, const char *fallback, char letters[static 3])
{
    g_autofree char *text = g_ascii_strup(settings_string(settings, key, fallback), -1);
    if (strlen(text) == strlen(fallback) && strspn(text, G_CSET_A_2_Z) == strlen(text))
        g_strlcpy(letters, text, 3);
    else
        settings_refuse(settings, key, "expected \"%s\" to be %s", key, fallback[1] ? "two letters" : "one letter");
}

void typewriter_init(Station *station, Settings *settings)
{
    static const TerminalClass class = {.press = press, .type = type, .view = view, .proceeds = proceeds};
    Typewriter *typewriter = (Typewriter *)station;
    typewriter->figures = station->class->figures;
    typewriter->terminal =
        (Terminal){.class = &class, .owner = typewriter, .model = typewriter->figures->model, .typewriter = true};
    station_name_device(station, 0, typewriter->terminal.name);
    port_init(&typewriter->port, &typewriter_port_class, typewriter, typewriter->terminal.name, settings);
}

void typewriter_clear(Station *station)
{
    Typewriter *typewriter = (Typewriter *)station;
    byte_log_clear(&typewriter->terminal.transcript);
    port_clear(&typewriter->port);
    g_free(typewriter->typed);
}

Terminal *typewriter_terminal(Station *station, unsigned index)
{
    return index == 0 ? &((Typewriter *)station)->terminal : NULL;
}

Port *typewriter_port(Station *station, unsigned index)
{
    return index == 0 ? &((Typewriter *)station)->port : NULL;
}
