#include "stations/bsc_code.h"

#include "stations/station.h"

enum { CRC16_POLYNOMIAL = 0xA001, ASCII_BITS = 0x7F };

/* clang-format off */
/*                                          SOH   STX   ETX   ETB   ITB   EOT   ENQ   NAK   SYN   DLE   ACK0  ACK1  WACK  RVI */
static const BscControls ebcdic_controls = {0x01, 0x02, 0x03, 0x26, 0x1F, 0x37, 0x2D, 0x3D, 0x32, 0x10, 0x70, 0x61, 0x6B, 0x7C};
static const BscControls ascii_controls  = {0x01, 0x02, 0x03, 0x17, 0x1F, 0x04, 0x05, 0x15, 0x16, 0x10, 0x30, 0x31, 0x3B, 0x3C};
/* clang-format on */

static const char *const state_names[] = {
    "hunting",     "first-syn",       "control",     "control-dle", "text", "text-dle",
    "transparent", "transparent-dle", "first-check", "last-check",  NULL,
};

const Field bsc_coder_fields[] = {
    FIELD_ENUM(BscCoder, state, state_names),
    FIELD_HEX(BscCoder, check),
    FIELD_BOOL(BscCoder, intermediate),
    FIELD_END,
};

/* One character being decoded. */
typedef struct {
    BscCoder *coder;
    BscFormat format;
    const BscControls *controls;
    uint8_t raw;  /* as on the line */
    uint8_t code; /* without its parity bit */
    BscStep step;
} Decoding;

const BscControls *bsc_controls(BscFormat format)
{
    return format.ascii ? &ascii_controls : &ebcdic_controls;
}

uint8_t bsc_line_character(BscFormat format, uint8_t character)
{
    return format.ascii ? with_odd_parity(character) : character;
}

uint16_t bsc_crc16(uint16_t crc, uint8_t byte)
{
    crc ^= byte;
    for (int bit = 0; bit < 8; bit++)
        crc = crc & 1 ? (crc >> 1) ^ CRC16_POLYNOMIAL : crc >> 1;
    return crc;
}

static bool uses_lrc(BscFormat format)
{
    return format.ascii && !format.transparency;
}

static uint8_t check_character_due(const BscCoder *coder, BscFormat format)
{
    if (uses_lrc(format))
        return with_odd_parity(coder->check & ASCII_BITS);
    return coder->state == BSC_FIRST_CHECK ? coder->check & 0xFF : coder->check >> 8;
}

static void accumulate(Decoding *now, uint8_t raw)
{
    now->coder->check = uses_lrc(now->format) ? now->coder->check ^ raw : bsc_crc16(now->coder->check, raw);
}

static void store(Decoding *now, uint8_t byte)
{
    now->step.bytes[now->step.length++] = byte;
}

static void store_checking_parity(Decoding *now)
{
    store(now, now->code);
    now->step.bad = now->raw != bsc_line_character(now->format, now->code);
}

static bool is(const Decoding *now, uint8_t control)
{
    return now->raw == bsc_line_character(now->format, control);
}

static BscState end_with(Decoding *now, BscEnding ending)
{
    now->step.ending = ending;
    return BSC_CONTROL;
}

static BscState start_text(Decoding *now, BscState state)
{
    now->coder->check = 0;
    return state;
}

static bool ends_block(const Decoding *now)
{
    return is(now, now->controls->etx) || is(now, now->controls->etb) || is(now, now->controls->itb);
}

static BscState await_check(Decoding *now)
{
    now->coder->intermediate = is(now, now->controls->itb);
    return uses_lrc(now->format) ? BSC_LAST_CHECK : BSC_FIRST_CHECK;
}

/* Columns 6 and 7 of EBCDIC, or column 3 of ASCII. */
static bool completes_sequence(const Decoding *now)
{
    return now->format.ascii ? (now->code & 0xF0) == 0x30 && is(now, now->code) : (now->code & 0xE0) == 0x60;
}

static BscState decode_control(Decoding *now, bool after_dle)
{
    const BscControls *controls = now->controls;
    if (now->raw == BSC_PAD)
        return BSC_HUNTING;
    if (is(now, controls->syn)) {
        now->step.sync = true;
        return BSC_CONTROL;
    }
    store_checking_parity(now);
    if (is(now, controls->stx) && after_dle && now->format.transparency)
        return start_text(now, BSC_TRANSPARENT);
    if (is(now, controls->stx) || is(now, controls->soh))
        return start_text(now, BSC_TEXT);
    if (after_dle && (completes_sequence(now) || is(now, controls->eot)))
        return end_with(now, BSC_ENDS_SEQUENCE);
    if (is(now, controls->enq))
        return end_with(now, BSC_ENDS_ENQ);
    if (is(now, controls->eot))
        return end_with(now, BSC_ENDS_EOT);
    if (is(now, controls->nak))
        return end_with(now, BSC_ENDS_NAK);
    return is(now, controls->dle) ? BSC_CONTROL_DLE : BSC_CONTROL;
}

static BscState decode_text(Decoding *now, bool after_dle)
{
    if (is(now, now->controls->syn)) {
        now->step.sync = true;
        return BSC_TEXT;
    }
    store_checking_parity(now);
    accumulate(now, now->raw);
    if (is(now, now->controls->stx) && after_dle && now->format.transparency)
        return BSC_TRANSPARENT;
    if (is(now, now->controls->enq))
        return end_with(now, BSC_ENDS_ABORTED);
    if (ends_block(now))
        return await_check(now);
    return is(now, now->controls->dle) ? BSC_TEXT_DLE : BSC_TEXT;
}

static BscState decode_transparent(Decoding *now)
{
    if (is(now, now->controls->dle))
        return BSC_TRANSPARENT_DLE;
    store(now, now->raw);
    accumulate(now, now->raw);
    return BSC_TRANSPARENT;
}

static BscState decode_escape(Decoding *now)
{
    if (is(now, now->controls->syn)) {
        now->step.sync = true;
        return BSC_TRANSPARENT;
    }
    accumulate(now, now->raw);
    store(now, now->controls->dle);
    if (is(now, now->controls->dle))
        return BSC_TRANSPARENT;
    store(now, now->code);
    if (is(now, now->controls->enq))
        return end_with(now, BSC_ENDS_ABORTED);
    if (ends_block(now))
        return await_check(now);
    now->step.bad = true;
    return BSC_TRANSPARENT;
}

static BscState decode_check(Decoding *now)
{
    now->step.bad = now->raw != check_character_due(now->coder, now->format);
    if (now->coder->state == BSC_FIRST_CHECK)
        return BSC_LAST_CHECK;
    if (!now->coder->intermediate)
        return end_with(now, BSC_ENDS_BLOCK);
    now->step.ending = BSC_ENDS_INTERMEDIATE;
    return start_text(now, BSC_TEXT);
}

static BscState next_state(Decoding *now)
{
    BscState state = now->coder->state;
    switch (state) {
    case BSC_HUNTING:
    case BSC_FIRST_SYN:
        now->step.sync = is(now, now->controls->syn);
        return now->step.sync ? state + 1 : BSC_HUNTING;
    case BSC_CONTROL:
    case BSC_CONTROL_DLE:
        return decode_control(now, state == BSC_CONTROL_DLE);
    case BSC_TEXT:
    case BSC_TEXT_DLE:
        return decode_text(now, state == BSC_TEXT_DLE);
    case BSC_TRANSPARENT:
        return decode_transparent(now);
    case BSC_TRANSPARENT_DLE:
        return decode_escape(now);
    default:
        return decode_check(now);
    }
}

BscStep bsc_decode(BscCoder *coder, BscFormat format, uint8_t character)
{
    Decoding now = {
        .coder = coder,
        .format = format,
        .controls = bsc_controls(format),
        .raw = character,
        .code = format.ascii ? character & ASCII_BITS : character,
    };
    coder->state = next_state(&now);
    return now.step;
}

size_t bsc_encode(BscCoder *coder, BscFormat format, uint8_t character, bool escape,
                  uint8_t line[static BSC_MOST_ENCODED], BscEnding *ending)
{
    uint8_t dle = bsc_line_character(format, bsc_controls(format)->dle);
    bool data = coder->state == BSC_TRANSPARENT && !escape;
    size_t length = 0;
    line[length++] = data ? character : bsc_line_character(format, character);
    if (data && character == dle)
        line[length++] = dle;
    for (size_t i = 0; i < length; i++) {
        *ending = bsc_decode(coder, format, line[i]).ending;
        if (coder->state >= BSC_FIRST_CHECK)
            line[length++] = check_character_due(coder, format);
    }
    /* A pad from storage takes the far end out of character phase, but not the sender. */
    coder->state = MAX(coder->state, BSC_CONTROL);
    return length;
}
