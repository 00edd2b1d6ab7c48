#include "base/text.h"

#include "base/files.h"

#include <inttypes.h>

enum { CONTROL_Z = 0x1A, BYTE_ORDER_MARK = 0xFEFF };

/* UTF-16 without a mark shows itself by the zero half of nearly every character. */
static const char *wide_encoding(const uint8_t *bytes, size_t length)
{
    if (length >= 2 && bytes[0] == 0xFF && bytes[1] == 0xFE)
        return "UTF-16LE";
    if (length >= 2 && bytes[0] == 0xFE && bytes[1] == 0xFF)
        return "UTF-16BE";
    size_t sample = MIN(length, 512) / 2;
    size_t zeros[2] = {0};
    for (size_t i = 0; i < sample * 2; i++)
        zeros[i % 2] += bytes[i] == 0;
    if (zeros[0] == 0 && zeros[1] * 4 > sample * 3)
        return "UTF-16LE";
    return zeros[1] == 0 && zeros[0] * 4 > sample * 3 ? "UTF-16BE" : NULL;
}

static char *from_wide(const uint8_t *bytes, size_t length, const char *encoding, size_t *converted, GError **error)
{
    size_t whole = length - (length % 2 && bytes[length - 1] == CONTROL_Z);
    char *text = g_convert((const char *)bytes, (gssize)whole, "UTF-8", encoding, NULL, converted, NULL);
    return text ? text : fail_null(error, "it starts as %s text but does not go on as that", encoding);
}

static unsigned line_of(const char *text, const char *at)
{
    unsigned line = 1;
    for (; text < at; text++)
        line += *text == '\n' || (*text == '\r' && text[1] != '\n');
    return line;
}

/* The first character that shows a text with faults to be UTF-8 all the same, or NULL. Windows-1252 makes a valid
 * sequence now and then, as with É before a closing quotation mark, but hardly one for a Latin letter or sign. */
static const char *sign_of_utf8(const char *text, const char *end)
{
    const char *first = NULL;
    ptrdiff_t balance = 0;
    for (const char *at = text; at < end;) {
        gunichar character = g_utf8_get_char_validated(at, end - at);
        bool valid = g_unichar_validate(character);
        if (valid && character >= 0x80) {
            if (character <= 0xFF || (character >= 0x2000 && character <= 0x20FF) || character == BYTE_ORDER_MARK)
                return at;
            first = first ? first : at;
            balance++;
        }
        balance -= !valid;
        at = valid ? g_utf8_next_char(at) : at + 1;
    }
    return balance > 0 ? first : NULL;
}

static bool check_not_mixed(const char *text, const char *fault, const char *end, GError **error)
{
    const char *sign = sign_of_utf8(text, end);
    if (!sign)
        return true;
    g_autofree char *character = g_strndup(sign, g_utf8_next_char(sign) - sign);
    return fail(error,
                "line %u has the byte X'%02X', which is not UTF-8, but line %u has %s in UTF-8; mend that byte, or "
                "save the whole file in one encoding",
                line_of(text, fault), (uint8_t)*fault, line_of(text, sign),
                g_utf8_get_char(sign) == BYTE_ORDER_MARK ? "a byte-order mark" : character);
}

static char *from_narrow(const char *bytes, size_t length, bool glance, size_t *converted, GError **error)
{
    const char *nul = memchr(bytes, 0, length), *fault = NULL;
    if (nul)
        return fail_null(error, "it is not text: there is a zero byte at offset %td", nul - bytes);
    *converted = length;
    if (g_utf8_validate_len(bytes, length, &fault))
        return g_strndup(bytes, length);
    if (!glance && !check_not_mixed(bytes, fault, bytes + length, error))
        return NULL;
    size_t mark = g_strstr_len(bytes, MIN(length, 3), "\uFEFF") ? 3 : 0;
    char *text = g_convert(bytes + mark, (gssize)(length - mark), "UTF-8", "WINDOWS-1252", NULL, converted, NULL);
    return text ? text
                : g_convert(bytes + mark, (gssize)(length - mark), "UTF-8", "ISO-8859-1", NULL, converted, error);
}

/* Files that have been joined have a byte-order mark where each began. */
static void tidy(char *text)
{
    if (!strpbrk(text, "\x1A\r\xEF"))
        return;
    char *to = text;
    const char *closing = text + strlen(text);
    while (closing > text && strchr("\x1A\r\n", closing[-1]))
        closing--;
    for (const char *from = text; *from && !(*from == CONTROL_Z && from >= closing); from++) {
        if ((to == text || to[-1] == '\n') && strncmp(from, "\uFEFF", strlen("\uFEFF")) == 0)
            from += strlen("\uFEFF") - 1;
        /* A CRLF file that went through a second conversion has two CRs to a line. */
        else if (*from != '\r' || !(from[1] == '\n' || (from[1] == '\r' && from[2] == '\n')))
            *to++ = *from == '\r' ? '\n' : *from;
    }
    *to = '\0';
}

static char *decode(const void *bytes, size_t length, bool glance, GError **error)
{
    if (length == 0)
        return g_strdup("");
    size_t converted = 0;
    const char *wide = wide_encoding(bytes, length);
    g_autofree char *text = wide ? from_wide(bytes, length, wide, &converted, error)
                                 : from_narrow(bytes, length, glance, &converted, error);
    if (!text)
        return NULL;
    if (strlen(text) != converted)
        return fail_null(error, "it is not text: it holds a zero character");
    tidy(text);
    return g_steal_pointer(&text);
}

char *text_decode(const void *bytes, size_t length, GError **error)
{
    return decode(bytes, length, false, error);
}

char *text_glance(const void *bytes, size_t length)
{
    return decode(bytes, length, true, NULL);
}

char *text_read(const char *path, size_t limit, GError **error)
{
    g_autoptr(GBytes) bytes = file_read(path, limit, error);
    if (!bytes)
        return NULL;
    char *text = text_decode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
    if (!text)
        g_prefix_error(error, "%s: ", path);
    return text;
}

bool text_to_hex(const char *text, uint64_t maximum, uint64_t *value, GError **error)
{
    guint64 found = 0;
    if (!g_ascii_string_to_unsigned(text, 16, 0, maximum, &found, NULL))
        return fail(error, "\"%s\" is not a hexadecimal number from 0 to %" PRIX64, text, maximum);
    *value = found;
    return true;
}

bool text_to_number(const char *text, int64_t minimum, int64_t maximum, int64_t *value, GError **error)
{
    gint64 found = 0;
    if (!g_ascii_string_to_signed(text, 10, minimum, maximum, &found, NULL))
        return fail(error, "\"%s\" is not a whole number from %" PRId64 " to %" PRId64, text, minimum, maximum);
    *value = found;
    return true;
}

bool text_to_choice(const char *text, const char *const *choices, int *index, GError **error)
{
    for (int i = 0; choices[i]; i++) {
        if (g_ascii_strcasecmp(text, choices[i]) == 0) {
            *index = i;
            return true;
        }
    }
    g_autofree char *all = g_strjoinv(", ", (char **)choices);
    return fail(error, "\"%s\" is not one of: %s", text, all);
}

GBytes *text_to_bytes(const char *hex, GError **error)
{
    size_t digits = strspn(hex, "0123456789ABCDEFabcdef");
    if (hex[digits])
        return fail_null(error, "character %zu of \"%.40s\" is not a hexadecimal digit", digits + 1, hex);
    if (digits % 2)
        return fail_null(error, "\"%.40s\" has an odd number of digits; a byte takes two", hex);
    uint8_t *bytes = g_malloc(digits / 2);
    for (size_t i = 0; i < digits / 2; i++)
        bytes[i] = g_ascii_xdigit_value(hex[2 * i]) * 16 + g_ascii_xdigit_value(hex[2 * i + 1]);
    return g_bytes_new_take(bytes, digits / 2);
}

char *text_from_bytes(const void *bytes, size_t length)
{
    static const char digits[] = "0123456789ABCDEF";
    char *hex = g_malloc0(2 * length + 1);
    for (size_t i = 0; i < length; i++) {
        hex[2 * i] = digits[((const uint8_t *)bytes)[i] >> 4];
        hex[2 * i + 1] = digits[((const uint8_t *)bytes)[i] & 15];
    }
    return hex;
}
