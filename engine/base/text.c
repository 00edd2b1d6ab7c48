#include "base/text.h"

#include "base/files.h"

#include <inttypes.h>

enum { CONTROL_Z = 0x1A };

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

static char *to_utf8(const uint8_t *bytes, size_t length, size_t *converted, GError **error)
{
    const char *wide = wide_encoding(bytes, length);
    if (wide) {
        size_t whole = length - (length % 2 && bytes[length - 1] == CONTROL_Z);
        char *text = g_convert((const char *)bytes, (gssize)whole, "UTF-8", wide, NULL, converted, NULL);
        return text ? text : fail_null(error, "it starts as %s text but does not go on as that", wide);
    }
    const uint8_t *nul = memchr(bytes, 0, length);
    if (nul)
        return fail_null(error, "it is not text: there is a zero byte at offset %td", nul - bytes);
    *converted = length;
    if (g_utf8_validate_len((const char *)bytes, length, NULL))
        return g_strndup((const char *)bytes, length);
    char *text = g_convert((const char *)bytes, (gssize)length, "UTF-8", "WINDOWS-1252", NULL, converted, NULL);
    return text ? text : g_convert((const char *)bytes, (gssize)length, "UTF-8", "ISO-8859-1", NULL, converted, error);
}

char *text_decode(const void *bytes, size_t length, GError **error)
{
    if (length == 0)
        return g_strdup("");
    size_t converted = 0;
    g_autofree char *text = to_utf8(bytes, length, &converted, error);
    if (!text)
        return NULL;
    if (strlen(text) != converted)
        return fail_null(error, "it is not text: it holds a zero character");

    char *to = text;
    for (const char *from = text + (g_str_has_prefix(text, "\uFEFF") ? 3 : 0); *from; from++) {
        if (*from == CONTROL_Z && from[strspn(from, "\x1A\r\n")] == '\0')
            break;
        /* A CRLF file that went through a second conversion has two CRs to a line. */
        if (*from == '\r' && (from[1] == '\n' || (from[1] == '\r' && from[2] == '\n')))
            continue;
        *to++ = *from == '\r' ? '\n' : *from;
    }
    *to = '\0';
    return g_steal_pointer(&text);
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
