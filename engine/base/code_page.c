#include "base/code_page.h"

#include "base/text.h"

const char *const code_page_names[] = {"037", "273", "277", "278", "280",  "284",
                                       "285", "297", "500", "871", "1047", NULL};

bool code_page_init(CodePage *page, const char *name, GError **error)
{
    int index = 0;
    if (!text_to_choice(g_str_equal(name, "37") ? "037" : name, code_page_names, &index, error))
        return fail_within(error, "code page ");
    char codes[256];
    for (int code = 0; code < 256; code++)
        codes[code] = (char)code;
    g_autofree char *converter = g_strconcat("IBM", code_page_names[index], NULL);
    size_t length = 0;
    g_autofree char *wide = g_convert(codes, sizeof codes, "WCHAR_T", converter, NULL, &length, NULL);
    if (!wide || length != sizeof page->to_unicode)
        return fail(error, "the C library has no converter for %s; install its gconv modules", converter);

    page->name = code_page_names[index];
    memcpy(page->to_unicode, wide, length);
    memset(page->from_latin1, 0xFF, sizeof page->from_latin1);
    for (int code = 0; code < 256; code++)
        if (page->to_unicode[code] < 256)
            page->from_latin1[page->to_unicode[code]] = (int16_t)code;
    return true;
}

int code_page_encode(const CodePage *page, gunichar character)
{
    if (character < 256)
        return page->from_latin1[character];
    for (int code = 0; code < 256; code++)
        if (page->to_unicode[code] == character)
            return code;
    return -1;
}

gunichar code_page_graphic(const CodePage *page, uint8_t code, gunichar otherwise)
{
    return g_unichar_isprint(page->to_unicode[code]) ? page->to_unicode[code] : otherwise;
}

char *code_page_text(const CodePage *page, const uint8_t *codes, size_t length, gunichar otherwise)
{
    GString *text = g_string_sized_new(length);
    for (size_t i = 0; i < length; i++)
        g_string_append_unichar(text, code_page_graphic(page, codes[i], otherwise));
    return g_string_free(text, false);
}
