/* The console's character set, and its national variants (Figure 99). */
#include "console/console_private.h"

#include <uchar.h>

enum { NATIONAL_CODES = 7 };

const char *const country_names[] = {"code-page",        "usa",      "germany", "france", "denmark",
                                     "norway",           "finland",  "sweden",  "italy",  "spain",
                                     "spanish-speaking", "portugal", "uk",      NULL};

static const uint8_t national_codes[NATIONAL_CODES] = {0x5B, 0x7B, 0x7C, 0x5A, 0x7F, 0x4A, 0x6A};

/* In the order of the names. A code that is left out keeps the code page's character. */
static const char32_t national_characters[][NATIONAL_CODES + 1] = {
    U"",       U"$#@!\"¢", U"ÜÄÖüäöß", U"$#@!\"¢", U"ÅÆØåæø", U"ÅÆØåæø",  U"ÅÄÖåäö",
    U"ÅÄÖåäö", U"$ìòèùà",  U"₧Ñ@!ñ¢",  U"$Ñ@!ñ¢",  U"ÇÕÃçõã", U"£#@!\"$",
};

G_STATIC_ASSERT(G_N_ELEMENTS(national_characters) == G_N_ELEMENTS(country_names) - 1);

/* The codes that Figure 99 frames as displayable. */
static bool is_framed(uint8_t code)
{
    unsigned zone = code >> 4, digit = code & 0xF;
    if (zone >= 0x4 && zone <= 0x7)
        return digit >= 0xA || code == 0x40 || code == 0x50 || code == 0x60 || code == 0x61;
    if (zone == 0xF)
        return digit <= 9;
    return zone >= 0x8 && zone != 0xB && digit <= 9 && digit >= ((zone & 3) == 2 ? 2U : 1U);
}

gunichar characters_decode(const Console *console, uint8_t code)
{
    const uint8_t *place = memchr(national_codes, code, NATIONAL_CODES);
    gunichar national = place ? national_characters[console->country][place - national_codes] : 0;
    return national ? national : code_page_graphic(&console->device.installation->code_page, code, ' ');
}

int characters_encode(const Console *console, gunichar character)
{
    if (!g_unichar_isprint(character))
        return -1;
    for (int i = 0; i < NATIONAL_CODES; i++)
        if (national_characters[console->country][i] == character)
            return national_codes[i];
    int code = code_page_encode(&console->device.installation->code_page, character);
    if (code < 0 || (console->device.installation->strict && !is_framed((uint8_t)code)))
        return -1;
    return characters_decode(console, (uint8_t)code) == character ? code : -1;
}

gunichar characters_graphic(const Console *console, uint8_t code)
{
    if (console->device.installation->strict && !is_framed(code))
        return ' ';
    gunichar character = characters_decode(console, code);
    gunichar capital = g_unichar_toupper(character);
    int capital_code = characters_encode(console, capital);
    /* Italy's accented letters exist in lower case only. */
    return capital_code >= 0 && is_framed((uint8_t)capital_code) ? capital : character;
}

void characters_transcribe(Console *console, const uint8_t *codes, size_t length)
{
    g_autoptr(GString) text = g_string_sized_new(length);
    for (size_t i = 0; i < length; i++)
        g_string_append_unichar(text, codes[i] == EBCDIC_NEW_LINE ? '\n' : characters_decode(console, codes[i]));
    terminal_write(&console->terminal, text->str);
}
