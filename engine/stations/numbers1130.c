#include "stations/numbers1130.h"

#include "base/bytes.h"
#include "base/text.h"

#include <math.h>

/* A real is a two's complement fraction and a binary exponent. A standard one has the exponent in its last byte, an
 * extended one in its second. */
enum { EXPONENT_BIAS = 128, STANDARD_BITS = 23, EXTENDED_BITS = 31, LARGEST_ELEMENT = 6 };

const char *const element1130_names[] = {"integers", "reals", "extended", NULL};

size_t element1130_size(Element1130 element)
{
    return 2 * ((size_t)element + 1);
}

static bool encode_real(Element1130 element, const char *text, uint8_t *bytes, GError **error)
{
    char *end = NULL;
    int exponent = 0;
    double value = g_ascii_strtod(text, &end), fraction = isfinite(value) ? frexp(value, &exponent) : 0;
    if (end == text || *end || !isfinite(value) || exponent >= EXPONENT_BIAS)
        return fail(error, "\"%s\" is not a number that an 1130 can hold, which is one below 1.7E38", text);
    if (fraction == 0 || exponent < -EXPONENT_BIAS)
        return true;
    uint32_t bits = (int32_t)ldexp(fraction, element == ELEMENT_REAL ? STANDARD_BITS : EXTENDED_BITS);
    if (element == ELEMENT_REAL) {
        store_be32(bytes, bits << 8 | (exponent + EXPONENT_BIAS));
    } else {
        store_be16(bytes, exponent + EXPONENT_BIAS);
        store_be32(bytes + 2, bits);
    }
    return true;
}

static bool encode(Element1130 element, const char *text, uint8_t *bytes, GError **error)
{
    if (element != ELEMENT_INTEGER)
        return encode_real(element, text, bytes, error);
    int64_t value = 0;
    if (!text_to_number(text, INT16_MIN, INT16_MAX, &value, error))
        return false;
    store_be16(bytes, (uint16_t)value);
    return true;
}

bool array1130_from_words(Element1130 element, const char *const *values, GByteArray *array, GError **error)
{
    for (size_t i = g_strv_length((char **)values); i > 0; i--) {
        uint8_t bytes[LARGEST_ELEMENT] = {0};
        if (!encode(element, values[i - 1], bytes, error))
            return false;
        g_byte_array_append(array, bytes, element1130_size(element));
    }
    return true;
}

static double decode(Element1130 element, const uint8_t *bytes)
{
    if (element == ELEMENT_INTEGER)
        return (int16_t)load_be16(bytes);
    int32_t fraction = (int32_t)(element == ELEMENT_REAL ? load_be32(bytes) & ~0xFFU : load_be32(bytes + 2));
    return ldexp(fraction, bytes[element == ELEMENT_REAL ? 3 : 1] - EXPONENT_BIAS - EXTENDED_BITS);
}

char *array1130_text(Element1130 element, const uint8_t *array, size_t length)
{
    GString *text = g_string_new(NULL);
    size_t size = element1130_size(element);
    for (size_t i = length / size; i > 0; i--) {
        char digits[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_formatd(digits, sizeof digits, element == ELEMENT_EXTENDED ? "%.9G" : "%.6G",
                        decode(element, array + (i - 1) * size));
        g_string_append_printf(text, " %s", digits);
    }
    return g_string_free(text, false);
}
