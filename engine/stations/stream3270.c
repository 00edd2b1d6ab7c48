#include "stations/stream3270.h"

const uint8_t test_request_heading[TEST_REQUEST_HEADING] = {0x01, 0x6C, 0x61, 0x02};

static const struct {
    const char *key;
    uint8_t aid;
} attention_keys[] = {
    {"ENTER", AID_ENTER},
    {"CLEAR", AID_CLEAR},
    {"PA1", AID_PA1},
    {"PA2", AID_PA2},
    {"CNCL", AID_PA2},
    {"PA3", AID_PA3},
    {"PF1", 0xF1},
    {"PF2", 0xF2},
    {"PF3", 0xF3},
    {"PF4", 0xF4},
    {"PF5", 0xF5},
    {"PF6", 0xF6},
    {"PF7", 0xF7},
    {"PF8", 0xF8},
    {"PF9", 0xF9},
    {"PF10", 0x7A},
    {"PF11", 0x7B},
    {"PF12", 0x7C},
    {"PF13", 0xC1},
    {"PF14", 0xC2},
    {"PF15", 0xC3},
    {"PF16", 0xC4},
    {"PF17", 0xC5},
    {"PF18", 0xC6},
    {"PF19", 0xC7},
    {"PF20", 0xC8},
    {"PF21", 0xC9},
    {"PF22", 0x4A},
    {"PF23", 0x4B},
    {"PF24", 0x4C},
    {"TESTREQ", AID_TEST_REQUEST},
};

int aid_for_key(const char *key)
{
    for (size_t i = 0; i < G_N_ELEMENTS(attention_keys); i++)
        if (g_str_equal(key, attention_keys[i].key))
            return attention_keys[i].aid;
    return -1;
}

bool aid_is_valid(uint8_t aid)
{
    for (size_t i = 0; i < G_N_ELEMENTS(attention_keys); i++)
        if (aid == attention_keys[i].aid)
            return true;
    return aid == AID_SELECTOR_PEN;
}

bool aid_is_short(uint8_t aid)
{
    return aid == AID_CLEAR || aid == AID_PA1 || aid == AID_PA2 || aid == AID_PA3;
}

static void store_next(DisplayBuffer *buffer, uint16_t cell)
{
    buffer_store(buffer, buffer->address, cell);
    buffer->address = buffer_step(buffer, buffer->address, 1);
}

/* The search stops at the end of the buffer. Returns whether that cut the erasing short, so that a second tab is to
 * go on with it. */
static bool program_tab(DisplayBuffer *buffer, bool erasing)
{
    int at = buffer->address;
    if (buffer_holds_attribute(buffer, at) && !(buffer->cells[at] & ATTRIBUTE_PROTECTED)) {
        buffer->address = buffer_step(buffer, at, 1);
        return false;
    }
    int next = buffer_next_input(buffer, at);
    buffer->address = next < at ? 0 : next;
    for (; erasing && at != buffer->address && !buffer_holds_attribute(buffer, at); at = buffer_step(buffer, at, 1))
        buffer_store(buffer, at, CODE_NULL);
    return erasing && buffer->address == 0;
}

static size_t order_length(uint8_t code)
{
    switch (code) {
    case ORDER_START_FIELD:
        return 2;
    case ORDER_SET_BUFFER_ADDRESS:
    case ORDER_ERASE_UNPROTECTED:
        return 3;
    case ORDER_REPEAT:
        return 4;
    default:
        return 1;
    }
}

static bool run_addressed_order(DisplayBuffer *buffer, const uint8_t *order)
{
    int address = decode_buffer_address(order + 1);
    if (address >= buffer_size(buffer))
        return false;
    if (order[0] == ORDER_ERASE_UNPROTECTED)
        buffer_erase_unprotected(buffer, buffer->address, address);
    if (order[0] == ORDER_REPEAT)
        do
            store_next(buffer, order[3]);
        while (buffer->address != address);
    buffer->address = address;
    return true;
}

bool stream_write(DisplayBuffer *buffer, const uint8_t *orders, size_t length)
{
    bool tab_erases = false;
    for (size_t i = 0; i < length; i += order_length(orders[i])) {
        const uint8_t *order = orders + i;
        bool erasing = tab_erases;
        tab_erases = false;
        if (order_length(*order) > length - i)
            return false;
        switch (*order) {
        case ORDER_START_FIELD:
            store_next(buffer, CELL_HOLDS_ATTRIBUTE | (order[1] & 0x3F));
            break;
        case ORDER_INSERT_CURSOR:
            buffer_place_cursor(buffer, buffer->address);
            break;
        case ORDER_PROGRAM_TAB:
            tab_erases = program_tab(buffer, erasing);
            break;
        case ORDER_SET_BUFFER_ADDRESS:
        case ORDER_ERASE_UNPROTECTED:
        case ORDER_REPEAT:
            if (!run_addressed_order(buffer, order))
                return false;
            break;
        default:
            store_next(buffer, *order);
            tab_erases = *order == CODE_NULL || *order >= EBCDIC_BLANK; /* format controls count as orders */
        }
    }
    return true;
}

void stream_reset_modified(DisplayBuffer *buffer)
{
    for (int i = 0; i < buffer_size(buffer); i++)
        if (buffer_holds_attribute(buffer, i))
            buffer->cells[i] &= ~ATTRIBUTE_MODIFIED;
}

void stream_read_buffer(DisplayBuffer *buffer, uint8_t aid, GByteArray *stream)
{
    append_byte(stream, aid);
    append_buffer_address(stream, buffer->cursor);
    for (int i = buffer->address; i < buffer_size(buffer); i++) {
        if (buffer_holds_attribute(buffer, i))
            append_byte(stream, ORDER_START_FIELD);
        append_byte(stream, buffer_holds_attribute(buffer, i) ? graphic_for_bits(buffer->cells[i]) : buffer->cells[i]);
    }
    buffer->address = 0;
}

/* Up to the next attribute, without nulls. */
static void append_characters(const DisplayBuffer *buffer, int from, int most, GByteArray *stream)
{
    for (int at = from; most > 0 && !buffer_holds_attribute(buffer, at); most--, at = buffer_step(buffer, at, 1))
        if (buffer->cells[at] != CODE_NULL)
            append_byte(stream, buffer->cells[at]);
}

static void append_modified_fields(const DisplayBuffer *buffer, bool with_text, GByteArray *stream)
{
    for (int i = buffer->address; i < buffer_size(buffer); i++) {
        if (!buffer_holds_attribute(buffer, i) || !(buffer->cells[i] & ATTRIBUTE_MODIFIED))
            continue;
        append_byte(stream, ORDER_SET_BUFFER_ADDRESS);
        append_buffer_address(stream, buffer_step(buffer, i, 1));
        append_characters(buffer, buffer_step(buffer, i, 1), with_text ? buffer_size(buffer) : 0, stream);
    }
}

void stream_read_modified(DisplayBuffer *buffer, uint8_t aid, GByteArray *stream)
{
    if (aid == AID_TEST_REQUEST)
        g_byte_array_append(stream, test_request_heading, TEST_REQUEST_HEADING);
    else
        append_byte(stream, aid);
    if (aid_is_short(aid))
        return;
    if (aid != AID_TEST_REQUEST)
        append_buffer_address(stream, buffer->cursor);
    if (buffer_field(buffer, 0) != NO_FIELD)
        append_modified_fields(buffer, aid != AID_SELECTOR_PEN, stream);
    else if (aid != AID_SELECTOR_PEN)
        append_characters(buffer, buffer->address, buffer_size(buffer) - buffer->address, stream);
    buffer->address = 0;
}

bool stream_copy_is_locked(const DisplayBuffer *from)
{
    return buffer_holds_attribute(from, 0) && (from->cells[0] & ATTRIBUTE_SKIP) == ATTRIBUTE_PROTECTED;
}

void stream_copy(DisplayBuffer *to, const DisplayBuffer *from, uint8_t ccc)
{
    uint8_t attribute = buffer_attribute(from, 0);
    for (int i = 0; i < buffer_size(to); i++) {
        uint16_t cell = i < buffer_size(from) ? from->cells[i] : CODE_NULL;
        if (cell & CELL_HOLDS_ATTRIBUTE)
            attribute = cell;
        else if (!(ccc & (attribute & ATTRIBUTE_PROTECTED ? CCC_PROTECTED : CCC_UNPROTECTED)))
            cell = CODE_NULL;
        buffer_store(to, i, cell);
    }
    buffer_place_cursor(to, from->cursor);
    to->address = 0;
}
