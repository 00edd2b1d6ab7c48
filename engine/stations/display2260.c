#include "stations/display2260.h"

/* The buffer holds the new-line symbol as a field mark, which a TN3270 client can show and has a key for. */
enum { SYMBOL_NEW_LINE = CODE_FIELD_MARK, CODE_COLON = 0x7A, PLATEN_WIDTH = 130 };

const Field display2260_fields[] = {
    FIELD_LOG(Display2260, terminal.transcript),
    FIELD_STRUCT(Display2260, buffer, display_buffer_fields),
    FIELD_STRUCT(Display2260, client, tn3270_fields),
    FIELD_BOOL(Display2260, entered),
    FIELD_END,
};

/* The character generator has 64 graphics and looks at six bits only, so small letters come out as capitals. */
static uint8_t stored_code(uint8_t code)
{
    return code == CODE_NEW_LINE ? SYMBOL_NEW_LINE : graphic_for_bits(code);
}

static uint8_t read_code(uint16_t cell)
{
    return cell == SYMBOL_NEW_LINE ? CODE_NEW_LINE : graphic_for_bits(cell);
}

static gunichar glyph(const CodePage *page, uint8_t cell)
{
    switch (read_code(cell)) {
    case SYMBOL_START:
        return u'▶';
    case SYMBOL_END:
        return u'▬';
    case SYMBOL_CHECK:
        return u'■';
    case CODE_NEW_LINE:
        return u'◢';
    default:
        return code_page_graphic(page, read_code(cell), ' ');
    }
}

static void show_client(Display2260 *display)
{
    mirror_update(&display->client, &display->buffer, display->entered ? 0 : WCC_RESTORE_KEYBOARD);
    buffer_settle(&display->buffer);
}

static int to_next_line(const DisplayBuffer *buffer, int address)
{
    return buffer->columns - address % buffer->columns;
}

static void move(DisplayBuffer *buffer, int cells)
{
    buffer_place_cursor(buffer, buffer_step(buffer, buffer->cursor, cells));
}

static void put(DisplayBuffer *buffer, uint8_t code)
{
    buffer_store(buffer, buffer->cursor, stored_code(code));
    move(buffer, code == CODE_NEW_LINE ? to_next_line(buffer, buffer->cursor) : 1);
}

static void blank(DisplayBuffer *buffer, int from, int count)
{
    for (int i = from; i < from + count; i++)
        buffer_store(buffer, i, EBCDIC_BLANK);
}

static int find_start(const DisplayBuffer *buffer)
{
    for (int i = 0; i < buffer_size(buffer); i++)
        if (buffer->cells[i] == SYMBOL_START)
            return i;
    return -1;
}

static void read_to_cursor(const DisplayBuffer *buffer, int from, GByteArray *text)
{
    int count = buffer_step(buffer, buffer->cursor, -from);
    for (int i = 0; i < count;) {
        int at = buffer_step(buffer, from, i);
        append_byte(text, read_code(buffer->cells[at]));
        i += buffer->cells[at] == SYMBOL_NEW_LINE ? to_next_line(buffer, at) : 1;
    }
}

void display2260_erase(Display2260 *display)
{
    blank(&display->buffer, 0, buffer_size(&display->buffer));
    buffer_place_cursor(&display->buffer, 0);
    display->entered = false;
    show_client(display);
}

void display2260_write(Display2260 *display, const uint8_t *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        put(&display->buffer, text[i]);
    display->entered = false;
    buffer_transcribe(&display->buffer, &display->terminal);
    show_client(display);
}

bool display2260_address_line(Display2260 *display, uint8_t address)
{
    if (address < FIRST_LINE_ADDRESS || address - FIRST_LINE_ADDRESS >= display->buffer.rows)
        return false;
    buffer_place_cursor(&display->buffer, (address - FIRST_LINE_ADDRESS) * display->buffer.columns);
    show_client(display);
    return true;
}

void display2260_read_message(const Display2260 *display, GByteArray *text)
{
    int start = find_start(&display->buffer);
    if (start >= 0 && start != display->buffer.cursor)
        read_to_cursor(&display->buffer, buffer_step(&display->buffer, start, 1), text);
}

void display2260_read_buffer(const Display2260 *display, GByteArray *text)
{
    for (int i = 0; i < buffer_size(&display->buffer); i++)
        append_byte(text, read_code(display->buffer.cells[i]));
}

void display2260_release(Display2260 *display, bool keep_start)
{
    int start = find_start(&display->buffer);
    if (start >= 0 && !keep_start)
        blank(&display->buffer, start, 1);
    display->entered = false;
    show_client(display);
}

void print1053(Printout *printout, const CodePage *page, const uint8_t *text, size_t length)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    int column = 0;
    for (size_t i = 0; i < length && text[i] != SYMBOL_END; i++) {
        if (text[i] == CODE_NEW_LINE || column == PLATEN_WIDTH) {
            g_string_append_c(lines, '\n');
            column = 0;
        }
        if (text[i] != CODE_NEW_LINE) {
            g_string_append_unichar(lines, code_page_graphic(page, graphic_for_bits(text[i]), ' '));
            column++;
        }
    }
    if (column)
        g_string_append_c(lines, '\n');
    printout_start(printout, lines->str);
}

static void enter(Display2260 *display)
{
    display->entered = true;
    if (display->class->entered)
        display->class->entered(display->owner);
}

static void start(Display2260 *display)
{
    put(&display->buffer, SYMBOL_START);
}

static void new_line(Display2260 *display)
{
    put(&display->buffer, CODE_NEW_LINE);
}

static void up(Display2260 *display)
{
    move(&display->buffer, -display->buffer.columns);
}

static void down(Display2260 *display)
{
    move(&display->buffer, display->buffer.columns);
}

static void left(Display2260 *display)
{
    move(&display->buffer, -1);
}

static void right(Display2260 *display)
{
    move(&display->buffer, 1);
}

static void home(Display2260 *display)
{
    buffer_place_cursor(&display->buffer, 0);
}

/* A colon is the tab stop. */
static void tab(Display2260 *display)
{
    DisplayBuffer *buffer = &display->buffer;
    do
        move(buffer, 1);
    while (buffer->cursor && buffer->cells[buffer->cursor - 1] != CODE_COLON);
}

static void rub_out(Display2260 *display)
{
    left(display);
    blank(&display->buffer, display->buffer.cursor, 1);
}

static void erase_to_end_of_line(Display2260 *display)
{
    blank(&display->buffer, display->buffer.cursor, to_next_line(&display->buffer, display->buffer.cursor));
}

static void erase_to_end_of_screen(Display2260 *display)
{
    blank(&display->buffer, display->buffer.cursor, buffer_size(&display->buffer) - display->buffer.cursor);
}

static void print(Display2260 *display)
{
    Printout *printer = display->class->printer(display->owner);
    if (!printer || printout_busy(printer))
        return;
    g_autoptr(GByteArray) text = g_byte_array_new();
    read_to_cursor(&display->buffer, 0, text);
    print1053(printer, &display->installation->code_page, text->data, text->len);
}

static void reset(Display2260 *display)
{
    display->entered = false;
}

static bool press(Terminal *terminal, const char *key, GError **error)
{
    static const struct {
        const char *name;
        void (*press)(Display2260 *display);
    } keys[] = {
        {"ENTER", enter},
        {"START", start},
        {"NEWLINE", new_line},
        {"UP", up},
        {"DOWN", down},
        {"LEFT", left},
        {"BACKSPACE", left},
        {"RIGHT", right},
        {"HOME", home},
        {"TAB", tab},
        {"RUBOUT", rub_out},
        {"ERASE", display2260_erase},
        {"CLEAR", display2260_erase},
        {"ERASEEOL", erase_to_end_of_line},
        {"ERASEEOS", erase_to_end_of_screen},
        {"PRINT", print},
        {"RESET", reset},
    };
    Display2260 *display = terminal->owner;
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        g_string_append_printf(names, " %s", keys[i].name);
        if (!g_str_equal(key, keys[i].name))
            continue;
        if (!display->entered || keys[i].press == reset)
            keys[i].press(display);
        show_client(display);
        return true;
    }
    return fail(error, "a 2260 has no key %s; it has%s", key, names->str);
}

static const char waiting[] = "Waiting for the program to read the message. RESET frees the keyboard.";

static bool type(Terminal *terminal, gunichar character, GError **error)
{
    Display2260 *display = terminal->owner;
    int code = code_page_encode(&display->installation->code_page, g_unichar_toupper(character));
    if (code < 0 || code != graphic_for_bits(code) || code == SYMBOL_END || code == SYMBOL_CHECK)
        return fail(error, "a 2260 has no key for U+%04X", character);
    if (display->entered)
        return fail(error, "the keyboard of %s is locked. %s", terminal->name, waiting);
    put(&display->buffer, code);
    show_client(display);
    return true;
}

static void point(Terminal *terminal, int row, int column)
{
    Display2260 *display = terminal->owner;
    if (display->entered || row < 0 || row >= display->buffer.rows || column < 0 || column >= display->buffer.columns)
        return;
    buffer_place_cursor(&display->buffer, row * display->buffer.columns + column);
    show_client(display);
}

static void view(const Terminal *terminal, Screen *screen)
{
    const Display2260 *display = terminal->owner;
    buffer_view(&display->buffer, &display->installation->code_page, glyph, screen);
    screen->locked = display->entered;
    if (display->entered) {
        screen->cells[screen->cursor] = glyph(NULL, SYMBOL_END);
        g_strlcpy(screen->indicator, waiting, sizeof screen->indicator);
    } else if (find_start(&display->buffer) < 0) {
        g_strlcpy(screen->indicator, "Press START before the message: ENTER sends what lies between it and the cursor.",
                  sizeof screen->indicator);
    }
}

static bool proceeds(const Terminal *terminal)
{
    const Display2260 *display = terminal->owner;
    return !display->entered;
}

static void client_connection(void *owner, bool up)
{
    Display2260 *display = owner;
    mirror_paint(&display->client, &display->buffer, WCC_RESTORE_KEYBOARD);
}

/* CLEAR erases. ENTER enters, as does a PF key. Anything else only has the screen sent again. */
static void client_record(void *owner, const uint8_t *bytes, size_t length)
{
    Display2260 *display = owner;
    uint8_t aid = 0;
    bool valid = mirror_absorb(&display->buffer, bytes, length, &aid);
    if (valid && !aid_is_short(aid)) {
        enter(display);
        return;
    }
    if (valid && aid == AID_CLEAR)
        display2260_erase(display);
    client_connection(display, true);
}

void display2260_init(Display2260 *display, const Display2260Class *class, void *owner, Installation *installation,
                      const char *name, Settings *settings)
{
    static const TerminalClass terminal_class = {press, type, point, view, proceeds};
    static const Tn3270Class client_class = {client_connection, client_record};
    int64_t model = settings_number(settings, "model", 1, 3, 3);
    *display = (Display2260){
        .class = class,
        .owner = owner,
        .installation = installation,
        .terminal = {.class = &terminal_class, .owner = display, .model = "2260"},
        .buffer = {.rows = model == 1 ? 6 : 12, .columns = model == 3 ? 80 : 40},
    };
    g_strlcpy(display->terminal.name, name, sizeof display->terminal.name);
    tn3270_init(&display->client, &client_class, display, name, settings);
    display2260_erase(display);
}

void display2260_clear(Display2260 *display)
{
    tn3270_clear(&display->client);
    byte_log_clear(&display->terminal.transcript);
}
