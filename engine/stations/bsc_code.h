/* Binary synchronous communication, character by character: character phase, text and transparent mode, and block
 * checks. The line attachment, the stations and the line monitor all follow a transmission with a BscCoder. */
#pragma once

#include "base/fields.h"

#include <stdint.h>

enum { BSC_PAD = 0xFF, BSC_CLOCK_PAD = 0x55, BSC_MOST_ENCODED = 4 };

/* The control characters as they are in storage. From `ack0` on they follow DLE. */
typedef struct {
    uint8_t soh, stx, etx, etb, itb, eot, enq, nak, syn, dle;
    uint8_t ack0, ack1, wack, rvi;
} BscControls;

typedef struct {
    bool ascii;
    bool transparency; /* DLE STX is recognised; and ASCII is checked by CRC-16, not by parity and LRC */
} BscFormat;

typedef enum {
    BSC_HUNTING,
    BSC_FIRST_SYN,
    BSC_CONTROL, /* this and those after it are in character phase */
    BSC_CONTROL_DLE,
    BSC_TEXT,
    BSC_TEXT_DLE,
    BSC_TRANSPARENT,
    BSC_TRANSPARENT_DLE,
    BSC_FIRST_CHECK,
    BSC_LAST_CHECK,
} BscState;

/* All zeros is hunting for character phase. */
typedef struct {
    BscState state;
    uint16_t check;
    bool intermediate; /* the check that is due follows ITB */
} BscCoder;

typedef enum {
    BSC_GOES_ON,
    BSC_ENDS_INTERMEDIATE, /* ITB and its check */
    BSC_ENDS_BLOCK,        /* ETB or ETX and its check */
    BSC_ENDS_ABORTED,      /* ENQ in text */
    BSC_ENDS_ENQ,
    BSC_ENDS_EOT,
    BSC_ENDS_NAK,
    BSC_ENDS_SEQUENCE, /* DLE and a second character: ACK0, ACK1, WACK, RVI, DLE EOT */
} BscEnding;

/* What one character on the line amounts to. */
typedef struct {
    uint8_t bytes[2]; /* as a read stores them: no SYN, pad, check, parity bit or doubled DLE */
    uint8_t length;
    BscEnding ending;
    bool sync; /* SYN, or DLE SYN in transparent text */
    bool bad;  /* wrong parity, a wrong check, or a DLE sequence that means nothing */
} BscStep;

extern const Field bsc_coder_fields[];

const BscControls *bsc_controls(BscFormat format);
/* A storage character as it goes on the line outside transparent text. */
uint8_t bsc_line_character(BscFormat format, uint8_t character);
uint16_t bsc_crc16(uint16_t crc, uint8_t byte);

BscStep bsc_decode(BscCoder *coder, BscFormat format, uint8_t character);
/* Gives the line characters for a storage character, with the block check if one falls due, and says in `ending` what
 * they end. In transparent text a DLE is doubled unless it is an `escape`. The coder must be in character phase. */
size_t bsc_encode(BscCoder *coder, BscFormat format, uint8_t character, bool escape,
                  uint8_t line[static BSC_MOST_ENCODED], BscEnding *ending);

static inline bool bsc_in_phase(const BscCoder *coder)
{
    return coder->state >= BSC_CONTROL;
}

static inline bool bsc_in_text(const BscCoder *coder)
{
    return coder->state >= BSC_TEXT;
}

static inline bool bsc_in_transparent_text(const BscCoder *coder)
{
    return coder->state == BSC_TRANSPARENT || coder->state == BSC_TRANSPARENT_DLE;
}
