/* The 2501 reader, and the two halves of the 2540. */
#include "devices/card/card_unit_private.h"

enum {
    OPERATION_BITS = 0x03,
    OPERATION_WRITE = 0x01,
    OPERATION_READ = 0x02,
    COLUMN_BINARY = 0x20,
    UNASSIGNED_BITS = 0x1C,
    STACKER_SHIFT = 6,
    NO_FEED = 3, /* in place of a stacker */
    COMMAND_FEED = 0x23,
};

/* To or from the 2540's buffer. */
#define TRANSFER_TIME MICROSECONDS(1600)

static uint8_t sense(CardUnit *unit)
{
    uint8_t byte = unit->record.sense[0] | (card_unit_ready(unit) ? 0 : SENSE_INTERVENTION_REQUIRED);
    return device_sense(&unit->record.device, &byte, 1);
}

/* A program that only asks whether the unit is ready may well do without it, so the operator is not called. */
static uint8_t no_operation(CardUnit *unit)
{
    if (card_unit_ready(unit))
        return STATUS_DONE;
    unit->record.sense[0] = SENSE_INTERVENTION_REQUIRED;
    return STATUS_UNIT_CHECK;
}

/* Programs tried on other emulators poll an emptied reader until TEST I/O finds nothing, so only strict has this. */
static uint8_t test(Device *device)
{
    CardUnit *unit = (CardUnit *)device;
    bool checks = device->installation->strict && !card_unit_ready(unit);
    return checks ? record_unit_check(&unit->record, SENSE_INTERVENTION_REQUIRED) : 0;
}

static void feed(CardUnit *unit, int stacker)
{
    Card card;
    if (hopper_take(&unit->feeds[0].hopper, &card))
        card_unit_stack(unit, MIN(stacker, unit->figures->stackers - 1), &card);
}

/* The 2501 has no buffer: every read feeds a card, and ends when the card has passed. */
static uint8_t read_card(CardUnit *unit, uint8_t command)
{
    RecordUnit *record = &unit->record;
    int stacker = command >> STACKER_SHIFT;
    Card card;
    if (!hopper_peek(&unit->feeds[0].hopper, &card))
        return card_unit_no_card(unit, &unit->feeds[0]);
    uint8_t ending =
        card_unit_read(unit, &card, command & COLUMN_BINARY) ? 0 : record_unit_check(record, SENSE_DATA_CHECK);
    if (unit->figures->buffered && stacker == NO_FEED)
        return record_unit_cycle(record, TRANSFER_TIME, 0, ending);
    feed(unit, stacker);
    if (!unit->figures->buffered)
        return record_unit_cycle(record, card_unit_cycle_time(unit), 0, ending);
    return record_unit_cycle(record, TRANSFER_TIME, card_unit_cycle_time(unit) - TRANSFER_TIME, ending);
}

static uint8_t feed_and_select(CardUnit *unit, uint8_t command)
{
    if (!unit->figures->buffered)
        return STATUS_DONE;
    feed(unit, command >> STACKER_SHIFT);
    return record_unit_move(&unit->record, card_unit_cycle_time(unit), 0);
}

static uint8_t start_reader(Device *device, uint8_t command)
{
    CardUnit *unit = (CardUnit *)device;
    if (command == COMMAND_SENSE)
        return sense(unit);
    if (command == COMMAND_NO_OPERATION)
        return no_operation(unit);
    bool reads = (command & (UNASSIGNED_BITS | OPERATION_BITS)) == OPERATION_READ;
    bool feeds = (command & ~(NO_FEED << STACKER_SHIFT)) == COMMAND_FEED && command >> STACKER_SHIFT != NO_FEED;
    if (!reads && !feeds)
        return record_unit_reject(&unit->record, SENSE_COMMAND_REJECT);
    if (!card_unit_ready(unit))
        return record_unit_reject(&unit->record, SENSE_INTERVENTION_REQUIRED);
    unit->record.sense[0] = 0;
    return reads ? read_card(unit, command) : feed_and_select(unit, command);
}

static uint8_t start_punch(Device *device, uint8_t command)
{
    CardUnit *unit = (CardUnit *)device;
    int stacker = command >> STACKER_SHIFT;
    if (command == COMMAND_SENSE)
        return sense(unit);
    if (command == COMMAND_NO_OPERATION)
        return no_operation(unit);
    if ((command & (UNASSIGNED_BITS | OPERATION_BITS)) != OPERATION_WRITE || stacker == NO_FEED)
        return record_unit_reject(&unit->record, SENSE_COMMAND_REJECT);
    if (!card_unit_ready(unit))
        return record_unit_reject(&unit->record, SENSE_INTERVENTION_REQUIRED);
    unit->record.sense[0] = 0;
    Card card = {0};
    card_unit_punch(unit, &card, command & COLUMN_BINARY);
    card_unit_stack(unit, stacker, &card);
    return record_unit_cycle(&unit->record, TRANSFER_TIME, card_unit_cycle_time(unit) - TRANSFER_TIME, 0);
}

const DeviceClass reader_2501_class = {
    .type = "2501",
    .title = "2501 reader",
    .size = sizeof(CardUnit),
    .figures = &(const CardFigures){CARD_COLUMNS, .feeds = 1, .stackers = 1, .cards_per_minute = 1000},
    .fields = card_unit_fields,
    .keys = card_reader_keys,
    .init = card_unit_init,
    .reset = record_unit_reset,
    .test = test,
    .start = start_reader,
    CARD_UNIT_METHODS,
};

const DeviceClass reader_2540_class = {
    .type = "2540R",
    .title = "2540 reader",
    .size = sizeof(CardUnit),
    .figures =
        &(const CardFigures){CARD_COLUMNS, .feeds = 1, .stackers = 3, .buffered = true, .cards_per_minute = 1000},
    .fields = card_unit_fields,
    .keys = card_reader_keys,
    .init = card_unit_init,
    .reset = record_unit_reset,
    .test = test,
    .start = start_reader,
    CARD_UNIT_METHODS,
};

const DeviceClass punch_2540_class = {
    .type = "2540P",
    .title = "2540 punch",
    .size = sizeof(CardUnit),
    .figures =
        &(const CardFigures){CARD_COLUMNS, .stackers = 3, .punches = true, .buffered = true, .cards_per_minute = 300},
    .fields = card_unit_fields,
    .keys = card_punch_keys,
    .init = card_unit_init,
    .reset = record_unit_reset,
    .test = test,
    .start = start_punch,
    CARD_UNIT_METHODS,
};
