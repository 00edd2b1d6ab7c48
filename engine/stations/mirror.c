#include "stations/mirror.h"

#include "base/code_page.h"

enum { CLIENT_COLUMNS = 80, CLIENT_CELLS = 1920, OUTSIDE = -1, ADDRESS_LENGTH = 2, ORDER_LENGTH = 3 };

static int to_client(const DisplayBuffer *buffer, int address)
{
    return address / buffer->columns * CLIENT_COLUMNS + address % buffer->columns;
}

static int from_client(const DisplayBuffer *buffer, int place)
{
    place = (place + CLIENT_CELLS) % CLIENT_CELLS;
    int row = place / CLIENT_COLUMNS, column = place % CLIENT_COLUMNS;
    return row < buffer->rows && column < buffer->columns ? row * buffer->columns + column : OUTSIDE;
}

/* A client would take other control codes for the orders of later displays. */
static uint16_t for_client(uint16_t cell)
{
    bool known = cell >= EBCDIC_BLANK || cell == CODE_NULL || cell == CODE_DUPLICATE || cell == CODE_FIELD_MARK;
    return known ? cell : EBCDIC_BLANK;
}

/* Whether a cell may have come under another attribute. */
static bool field_touched(const DisplayBuffer *buffer, int address)
{
    for (int back = 0; back < buffer_size(buffer); back++) {
        int at = buffer_step(buffer, address, -back);
        if (buffer->touched[at] || buffer_holds_attribute(buffer, at))
            return buffer->touched[at];
    }
    return false;
}

/* What belongs at a place on the client's screen, and whether it has changed. A skip attribute ends each line of a
 * small buffer, and a copy of the governing attribute comes before the next. */
static bool client_cell(const DisplayBuffer *buffer, int place, uint16_t *cell)
{
    int address = from_client(buffer, place), next = from_client(buffer, place + 1);
    if (address != OUTSIDE) {
        *cell = for_client(buffer->cells[address]);
        return buffer->touched[address];
    }
    if (next != OUTSIDE) {
        bool continues = !buffer_holds_attribute(buffer, next);
        *cell = CELL_HOLDS_ATTRIBUTE | (continues ? buffer_attribute(buffer, next) : ATTRIBUTE_SKIP);
        return field_touched(buffer, next);
    }
    *cell = from_client(buffer, place - 1) != OUTSIDE ? CELL_HOLDS_ATTRIBUTE | ATTRIBUTE_SKIP : CODE_NULL;
    return false;
}

static void set_address(GByteArray *record, int place)
{
    append_byte(record, ORDER_SET_BUFFER_ADDRESS);
    append_buffer_address(record, place);
}

static void send_cells(Tn3270 *client, const DisplayBuffer *buffer, uint8_t wcc, bool whole)
{
    if (!client->ready)
        return;
    g_autoptr(GByteArray) record = g_byte_array_new();
    append_byte(record, whole ? REMOTE_ERASE_WRITE : REMOTE_WRITE);
    append_byte(record, graphic_for_bits(wcc & (WCC_ALARM | WCC_RESTORE_KEYBOARD | WCC_RESET_MODIFIED)));
    for (int place = 0, reached = OUTSIDE; place < CLIENT_CELLS; place++) {
        uint16_t cell = CODE_NULL;
        bool changed = client_cell(buffer, place, &cell);
        if (whole ? cell == CODE_NULL : !changed)
            continue;
        if (place != reached)
            set_address(record, place);
        if (cell & CELL_HOLDS_ATTRIBUTE)
            append_byte(record, ORDER_START_FIELD);
        append_byte(record, cell & CELL_HOLDS_ATTRIBUTE ? graphic_for_bits(cell) : cell);
        reached = place + 1;
    }
    if (whole || buffer->cursor_placed) {
        set_address(record, to_client(buffer, buffer->cursor));
        append_byte(record, ORDER_INSERT_CURSOR);
    }
    tn3270_send(client, record);
}

void mirror_paint(Tn3270 *client, const DisplayBuffer *buffer, uint8_t wcc)
{
    send_cells(client, buffer, wcc & ~WCC_RESET_MODIFIED, true);
}

void mirror_update(Tn3270 *client, const DisplayBuffer *buffer, uint8_t wcc)
{
    send_cells(client, buffer, wcc, false);
}

/* How many of the buffer's cells make up the client's field that starts at a place. */
static int field_length(const DisplayBuffer *buffer, int place)
{
    int count = 0;
    while (count < CLIENT_CELLS && from_client(buffer, place + count) != OUTSIDE &&
           !buffer_holds_attribute(buffer, from_client(buffer, place + count)))
        count++;
    return count;
}

/* A client leaves out nulls, so where its text stood is not known. Text that agrees with the buffer stays where it is,
 * and the rest follows it. */
static void absorb_text(DisplayBuffer *buffer, int place, const uint8_t *text, size_t length)
{
    int cells = field_length(buffer, place), kept = 0;
    size_t agreed = 0;
    for (int i = 0; i < cells && agreed < length; i++) {
        uint16_t cell = buffer->cells[from_client(buffer, place + i)];
        if (cell == CODE_NULL)
            continue;
        if (for_client(cell) != text[agreed] || length - agreed > (size_t)(cells - i))
            break;
        agreed++;
        kept = i + 1;
    }
    for (int i = kept; i < cells; i++)
        buffer->cells[from_client(buffer, place + i)] = agreed < length ? text[agreed++] : CODE_NULL;
}

static void absorb_field(DisplayBuffer *buffer, int place, const uint8_t *text, size_t length, bool with_text)
{
    int attribute = from_client(buffer, place - 1), first = from_client(buffer, place);
    bool starts_field = attribute == OUTSIDE ? first != OUTSIDE : buffer_holds_attribute(buffer, attribute);
    if (!starts_field)
        return;
    int address = attribute == OUTSIDE ? first : attribute;
    buffer_mark_modified(buffer, address, true);
    /* A client is trusted no further than a keyboard. */
    if (with_text && !(buffer_attribute(buffer, address) & ATTRIBUTE_PROTECTED))
        absorb_text(buffer, place, text, length);
}

static size_t text_length(const uint8_t *text, size_t most)
{
    const uint8_t *order = memchr(text, ORDER_SET_BUFFER_ADDRESS, most);
    return order ? (size_t)(order - text) : most;
}

static bool fields_are_whole(const uint8_t *fields, size_t length)
{
    for (size_t i = text_length(fields, length); i < length; i += text_length(fields + i, length - i)) {
        if (length - i < ORDER_LENGTH || decode_buffer_address(fields + i + 1) >= CLIENT_CELLS)
            return false;
        i += ORDER_LENGTH;
    }
    return true;
}

static void absorb_fields(DisplayBuffer *buffer, const uint8_t *fields, size_t length, bool with_text)
{
    size_t i = text_length(fields, length);
    if (with_text && buffer_size(buffer) == CLIENT_CELLS && buffer_field(buffer, 0) == NO_FIELD)
        absorb_text(buffer, 0, fields, i);
    stream_reset_modified(buffer);
    while (i < length) {
        int place = decode_buffer_address(fields + i + 1);
        i += ORDER_LENGTH;
        size_t count = text_length(fields + i, length - i);
        absorb_field(buffer, place, fields + i, count, with_text);
        i += count;
    }
}

bool mirror_absorb(DisplayBuffer *buffer, const uint8_t *record, size_t length, uint8_t *aid)
{
    bool test_request =
        length >= TEST_REQUEST_HEADING && memcmp(record, test_request_heading, TEST_REQUEST_HEADING) == 0;
    size_t heading = test_request ? TEST_REQUEST_HEADING : 1 + ADDRESS_LENGTH;
    *aid = test_request ? AID_TEST_REQUEST : record[0];
    if (aid_is_short(*aid))
        return true;
    if (!aid_is_valid(*aid) || length < heading || !fields_are_whole(record + heading, length - heading))
        return false;
    if (!test_request) {
        int place = decode_buffer_address(record + 1);
        if (place >= CLIENT_CELLS)
            return false;
        buffer->cursor = MIN(place / CLIENT_COLUMNS, buffer->rows - 1) * buffer->columns +
                         MIN(place % CLIENT_COLUMNS, buffer->columns - 1);
    }
    absorb_fields(buffer, record + heading, length - heading, *aid != AID_SELECTOR_PEN);
    buffer_settle(buffer);
    return true;
}
