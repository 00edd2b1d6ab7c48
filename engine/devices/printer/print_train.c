#include "devices/printer/print_train.h"

#include <string.h>

enum { FOLDED_BITS = 0x3F, CAPITAL_BIT = 0x40, DUALED_SET = 48 };

const char *const train_names[] = {"any", "AN", "HN", "PN", NULL};

const Field ucs_buffer_fields[] = {
    FIELD_BOOL(UcsBuffer, loaded),
    FIELD_BOOL(UcsBuffer, folding),
    FIELD_BYTES(UcsBuffer, codes),
    FIELD_END,
};

/* One set of each train's slugs, which repeats to fill 240 places, and the codes of its standard image. */
static const struct {
    const char *slugs;
    const char *codes;
} trains[] = {
    [TRAIN_AN] = {"1234567890#@/STUVWXYZ&,%JKLMNOPQR-$*ABCDEFGHI+.¤",
                  "\xF1\xF2\xF3\xF4\xF5\xF6\xF7\xF8\xF9\xF0\x7B\x7C\x61\xE2\xE3\xE4\xE5\xE6\xE7\xE8\xE9\x50\x6B\x6C"
                  "\xD1\xD2\xD3\xD4\xD5\xD6\xD7\xD8\xD9\x60\x5B\x5C\xC1\xC2\xC3\xC4\xC5\xC6\xC7\xC8\xC9\x4E\x4B\x4C"},
    [TRAIN_HN] = {"1234567890='/STUVWXYZ&,(JKLMNOPQR-$*ABCDEFGHI+.)",
                  "\xF1\xF2\xF3\xF4\xF5\xF6\xF7\xF8\xF9\xF0\x7E\x7D\x61\xE2\xE3\xE4\xE5\xE6\xE7\xE8\xE9\x50\x6B\x4D"
                  "\xD1\xD2\xD3\xD4\xD5\xD6\xD7\xD8\xD9\x60\x5B\x5C\xC1\xC2\xC3\xC4\xC5\xC6\xC7\xC8\xC9\x4E\x4B\x5D"},
    [TRAIN_PN] = {"1234567890XY/STUVW|:_\",=JKLMNOPQR-Z(ABCDEFGHI+.)%$*#&@<;¬'?>",
                  "\xF1\xF2\xF3\xF4\xF5\xF6\xF7\xF8\xF9\xF0\xE7\xE8\x61\xE2\xE3\xE4\xE5\xE6\x4F\x7A\x6D\x7F\x6B\x7E"
                  "\xD1\xD2\xD3\xD4\xD5\xD6\xD7\xD8\xD9\x60\xE9\x4D\xC1\xC2\xC3\xC4\xC5\xC6\xC7\xC8\xC9\x4E\x4B\x5D"
                  "\x6C\x5B\x5C\x7B\x50\x7C\x4C\x5E\x5F\x7D\x6F\x6E"},
};

/* Figure 86: the AN and HN trains differ in four places, and either code of a pair strikes the slug there. */
static const uint8_t duals[][2] = {{0x4C, 0x5D}, {0x6C, 0x4D}, {0x7C, 0x7D}, {0x7B, 0x7E}};

static void assign(gunichar *graphics, uint8_t code, gunichar graphic, bool folding)
{
    int step = folding ? FOLDED_BITS + 1 : 256;
    for (int each = code % step; each < 256; each += step)
        if (!graphics[each])
            graphics[each] = graphic;
}

static void add_duals(gunichar *graphics)
{
    for (size_t i = 0; i < G_N_ELEMENTS(duals); i++) {
        assign(graphics, duals[i][0], graphics[duals[i][1]], false);
        assign(graphics, duals[i][1], graphics[duals[i][0]], false);
    }
}

static void add_lower_case(gunichar *graphics)
{
    for (int code = 0xC0; code < 256; code++)
        if (g_unichar_isalpha(graphics[code]))
            assign(graphics, code & ~CAPITAL_BIT, graphics[code], false);
}

static void map_train(Train train, const UcsBuffer *buffer, gunichar *graphics)
{
    size_t count = strlen(trains[train].codes);
    for (size_t place = 0; place < UCS_LENGTH; place++) {
        gunichar slug = g_utf8_get_char(g_utf8_offset_to_pointer(trains[train].slugs, (glong)(place % count)));
        assign(graphics, buffer->loaded ? buffer->codes[place] : trains[train].codes[place % count], slug,
               buffer->folding);
    }
    if (count == DUALED_SET)
        add_duals(graphics);
}

void train_graphics(Train train, const UcsBuffer *buffer, bool has_ucs, const CodePage *page, gunichar graphics[256])
{
    memset(graphics, 0, 256 * sizeof *graphics);
    graphics[0] = graphics[EBCDIC_BLANK] = ' ';
    if (train != TRAIN_ANY) {
        map_train(train, buffer, graphics);
        if (!has_ucs)
            add_lower_case(graphics);
    } else if (buffer->loaded) {
        for (int place = 0; place < UCS_LENGTH; place++)
            assign(graphics, buffer->codes[place], code_page_graphic(page, buffer->codes[place], ' '), buffer->folding);
    } else {
        for (int code = 0; code < 256; code++)
            graphics[code] = code_page_graphic(page, code, ' ');
    }
}
