/* Short ways to drive a card machine or a printer on the rig. */
#pragma once

#include "support/rig.h"

#include "devices/card/card_unit.h"
#include "devices/printer/printer.h"

enum { READER = 0x00C, PUNCH = 0x00D, PRINTER = 0x00E, CHECKED = STATUS_DONE | STATUS_UNIT_CHECK };

/* One command, with the length excused. Gives all the unit status. */
static inline uint8_t issue(Rig *rig, uint16_t device, uint8_t command, uint16_t count)
{
    return rig_execute(rig, device, CCWS({command, RIG_DATA, CCW_SUPPRESS_LENGTH, count})).unit;
}

static inline uint8_t issue_text(Rig *rig, uint16_t device, uint8_t command, const char *text)
{
    rig_store_text(rig, RIG_DATA, text);
    return issue(rig, device, command, g_utf8_strlen(text, -1));
}

static inline uint8_t issue_hex(Rig *rig, uint16_t device, uint8_t command, const char *hex)
{
    rig_store(rig, RIG_DATA, hex);
    return issue(rig, device, command, strlen(hex) / 2);
}

static inline Device *unit_at(Rig *rig, uint16_t address)
{
    return device_at(machine_installation(rig->machine), address);
}

static inline DeviceView view_of(Rig *rig, uint16_t address)
{
    DeviceView view = {.progress = -1};
    unit_at(rig, address)->class->view(unit_at(rig, address), &view);
    return view;
}

/* The cards in a stacker, counted from 1, as lines of text. */
static inline const char *stacked(Rig *rig, uint16_t address, int number)
{
    const CardUnit *unit = card_unit_of(unit_at(rig, address));
    const Stacker *stacker = &unit->pockets[number - 1].stacker;
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < stacker_count(stacker); i++) {
        Card card;
        stacker_card(stacker, i, &card);
        deck_encode_card(&card, &(DeckOptions){DECK_TEXT, stacker->columns, &unit->page}, text);
    }
    return g_string_chunk_insert(rig->strings, text->str);
}

static inline const char *last_notice(Rig *rig)
{
    const char *notice = g_queue_peek_tail(&machine_installation(rig->machine)->notices);
    return notice ? notice : "";
}
