#include "stations/line_code.h"

#include <uchar.h>

typedef struct {
    const char32_t *lower, *upper; /* by the value of the data bits; ~ where there is nothing */
    int downshift, upshift;
} CodeTable;

/* clang-format off */
static const CodeTable tables[] = {
    [CODE_PTTC] = {
        U" 1234567890#~~~~"  U"@/stuvwxyz~,~\n~~" U"-jklmnopqr~$~\205\b~" U"&abcdefghi~.~\t~~",
        U" =<;:%'>*()\"~~~~" U"¢?STUVWXYZ~|~\n~~" U"_JKLMNOPQR~!~\205\b~" U"+ABCDEFGHI~¬~\t~~",
        PTTC_DOWNSHIFT, PTTC_UPSHIFT,
    },
    [CODE_PTTC_UNSHIFTED] = {
        U" 1234567890#~~~~"  U"@/STUVWXYZ~,~\n~~" U"-JKLMNOPQR~$*\205~~"  U"&ABCDEFGHI~.~\t~~",
        NULL, -1, -1,
    },
    [CODE_BAUDOT] = {
        U"~T\rO HNM\nLRGIPCV" U"EZDBSYFXAWJ~UQK~",
        U"~5\r9 ~⅞.\n¾4&80⅛⅜" U"3\"$⅝\a6¼/-2,~71½~",
        BAUDOT_LTRS, BAUDOT_FIGS,
    },
    [CODE_ITA2] = {
        U"~T\rO HNM\nLRGIPCV" U"EZDBSYFXAWJ~UQK~",
        U"~5\r9 ~,.\n)4~80:=" U"3+\5?'6~/-2\a~71(~",
        BAUDOT_LTRS, BAUDOT_FIGS,
    },
    [CODE_TWX] = {NULL, NULL, -1, -1},
    [CODE_ASCII] = {NULL, NULL, -1, -1},
};
/* clang-format on */

LineCode line_code_of(Procedure procedure)
{
    static const LineCode codes[PROCEDURE_COUNT] = {
        [PROCEDURE_BSC] = CODE_ASCII,
        [PROCEDURE_IBM_1] = CODE_PTTC,
        [PROCEDURE_IBM_2] = CODE_PTTC_UNSHIFTED,
        [PROCEDURE_TELEGRAPH_1] = CODE_BAUDOT,
        [PROCEDURE_TELEGRAPH_2] = CODE_TWX,
        [PROCEDURE_WORLD_TRADE] = CODE_ITA2,
        [PROCEDURE_2848] = CODE_ASCII,
    };
    return codes[procedure];
}

int line_code_shift(LineCode code, bool upper)
{
    return upper ? tables[code].upshift : tables[code].downshift;
}

static uint8_t reversed(uint8_t byte)
{
    uint8_t result = 0;
    for (int bit = 0; bit < 8; bit++)
        result |= (byte >> bit & 1) << (7 - bit);
    return result;
}

static bool is_pttc(LineCode code)
{
    return code == CODE_PTTC || code == CODE_PTTC_UNSHIFTED;
}

gunichar line_code_decode(LineCode code, uint8_t character, bool upper)
{
    const CodeTable *table = &tables[code];
    if (!table->lower)
        return (code == CODE_TWX ? reversed(character) : character) & 0x7F;
    unsigned value = is_pttc(code) ? character >> 1 & 0x3F : character & 0x1F;
    gunichar found = (upper && table->upper ? table->upper : table->lower)[value];
    return found == '~' ? 0 : found;
}

static int find(LineCode code, const char32_t *row, gunichar character)
{
    for (int value = 0; row && row[value] && character != '~'; value++) {
        if (row[value] == character)
            return is_pttc(code) ? pttc_with_parity(value << 1) : value;
    }
    return -1;
}

int line_code_encode(LineCode code, gunichar character, bool *upper)
{
    const CodeTable *table = &tables[code];
    if (!table->lower && character > CONTROL_DELETE)
        return -1;
    if (!table->lower)
        return code == CODE_TWX ? reversed(with_even_parity(character)) : with_even_parity(character);
    int same = find(code, *upper ? table->upper : table->lower, character);
    int other = find(code, *upper ? table->lower : table->upper, character);
    if (same < 0 && other >= 0)
        *upper = !*upper;
    return same >= 0 ? same : other;
}
