#include "stations/display_ascii.h"

#include "stations/stream3270.h"

enum { UPPER_TO_LOWER = 0x40 };

/* In the order of their six bits. */
static const char graphics[] = " ABCDEFGHI[.<(+!&JKLMNOPQR]$*);^-/STUVWXYZ|,%_>?0123456789:#@'=\"";

static const struct {
    uint8_t ascii, ebcdic;
} others[] = {
    {0x00, CODE_NULL},
    {0x09, ORDER_PROGRAM_TAB},
    {0x0A, CODE_NEW_LINE},
    {0x0C, CODE_FORM_FEED},
    {0x0D, CODE_CARRIER_RETURN},
    {0x11, ORDER_SET_BUFFER_ADDRESS},
    {0x12, ORDER_ERASE_UNPROTECTED},
    {0x13, ORDER_INSERT_CURSOR},
    {0x14, ORDER_REPEAT},
    {0x19, CODE_END_OF_MESSAGE},
    {0x1B, REMOTE_ESCAPE},
    {0x1C, CODE_DUPLICATE},
    {0x1D, ORDER_START_FIELD},
    {0x1E, CODE_FIELD_MARK},
    {'\\', 0xE0},
    {'`', 0x79},
    {'{', 0xC0},
    {'}', 0xD0},
    {'~', 0xA1},
};

uint8_t display_from_ascii(uint8_t ascii)
{
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        if (ascii == others[i].ascii)
            return others[i].ebcdic;
    const char *graphic = strchr(graphics, g_ascii_toupper((char)ascii));
    if (!graphic)
        return EBCDIC_BLANK;
    return graphic_for_bits(graphic - graphics) - (g_ascii_islower(ascii) ? UPPER_TO_LOWER : 0);
}

uint8_t display_to_ascii(uint8_t ebcdic)
{
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        if (ebcdic == others[i].ebcdic)
            return others[i].ascii;
    char graphic = graphics[ebcdic & 0x3F];
    if (ebcdic == graphic_for_bits(ebcdic))
        return graphic;
    return g_ascii_isalpha(graphic) && ebcdic + UPPER_TO_LOWER == graphic_for_bits(ebcdic) ? g_ascii_tolower(graphic)
                                                                                           : ' ';
}
