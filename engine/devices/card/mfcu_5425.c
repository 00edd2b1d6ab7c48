/* The 5425 Multi-Function Card Unit (Figure 92). Punching, printing and stacker selection are set up for the card in
 * a wait station, and done by the command that feeds it. */
#include "devices/card/card_unit_private.h"

enum { PRINT_LINES = 4, PRINT_COLUMNS = 32, PRINT_BUFFER = PRINT_LINES * PRINT_COLUMNS, TIER = 32, STACKERS = 4 };
enum { SECONDARY = 0x80, IPL_MODE = 0x20, WRITE_NO_FEED = 0x04, CONTROL_FEED = 0x04, STACKER_BITS = 0x70 };
enum { COMMAND_RESET_ERP_MODE = 0x0B, COMMAND_SET_ERP_MODE = 0x0F };

enum { SENSE_NO_CARD_AVAILABLE = 0x02, SENSE_BYTES = 11, FIRST_STRING_BYTE = 6, STRINGS = 5 };
enum { SENSE2_PRIMARY_WAIT = 0x20, SENSE2_SECONDARY_WAIT = 0x10, SENSE2_NPRO_ALLOWED = 0x08 };

/* A command string, as sense bytes 6 to 10 show it. */
enum {
    STRING_SECONDARY = 0x80,
    STRING_FOUR_LINES = 0x40,
    STRING_STACKER = 0x30,
    STRING_PUNCH = 0x08,
    STRING_FED = 0x04,
    STRING_PRINT = 0x02,
    STRING_READ = 0x01,
};

#define BUFFER_TIME MICROSECONDS(1500)
#define CONTROL_TIME MICROSECONDS(100)

typedef struct {
    CardUnit unit;
    uint8_t punch_buffer[SMALL_CARD_COLUMNS];
    uint8_t print_buffers[2][PRINT_BUFFER];
    bool print_buffer; /* the one that the next card is printed from */
    uint8_t strings[STRINGS];
    bool string_open; /* the first of them has yet to feed */
    bool erp_mode;
} Mfcu;

static const Field fields[] = {
    FIELD_STRUCT(Mfcu, unit, card_unit_fields),
    FIELD_STRUCTS(CardUnit, path, card_station_fields),
    FIELD_BYTES(Mfcu, punch_buffer),
    FIELD_BYTES(Mfcu, print_buffers),
    FIELD_BOOL(Mfcu, print_buffer),
    FIELD_BYTES(Mfcu, strings),
    FIELD_BOOL(Mfcu, string_open),
    FIELD_BOOL(Mfcu, erp_mode),
    FIELD_END,
};

#define FIGURES(speed)                                                                                     \
    {                                                                                                      \
        SMALL_CARD_COLUMNS, .feeds = 2, .stackers = STACKERS, .punches = true, .print_lines = PRINT_LINES, \
                            .print_columns = PRINT_COLUMNS, .cards_per_minute = speed,                     \
                            .stations = {"primary wait", "secondary wait"},                                \
    }

static const CardFigures models[] = {FIGURES(250), FIGURES(500)};

/* Command strings */

static int feed_of(uint8_t command)
{
    return (command & SECONDARY) != 0;
}

/* Stacker 4 is 0 in the two bits. */
static void open_string(Mfcu *mfcu, uint8_t command)
{
    if (mfcu->string_open)
        return;
    memmove(mfcu->strings + 1, mfcu->strings, STRINGS - 1);
    mfcu->strings[0] = feed_of(command) ? STRING_SECONDARY : 1 << 4;
    mfcu->string_open = true;
}

static void cancel_string(Mfcu *mfcu)
{
    if (!mfcu->string_open)
        return;
    memmove(mfcu->strings, mfcu->strings + 1, STRINGS - 1);
    mfcu->strings[STRINGS - 1] = 0;
    mfcu->string_open = false;
}

/* Holes are added in the card's own code, which is not that in which a Card keeps them. */
static void punch_card(Card *card, const uint8_t *buffer)
{
    uint8_t codes[SMALL_CARD_COLUMNS];
    card_read_codes(card, codes, SMALL_CARD_COLUMNS);
    for (int i = 0; i < SMALL_CARD_COLUMNS; i++)
        card->holes[i] = card_holes(small_card_code(small_card_holes(codes[i]) | small_card_holes(buffer[i])));
}

/* A card that is punched or printed goes at 60 or 120 a minute, and one with a fourth line slower still. */
static MachineTime cycle_time(const Mfcu *mfcu, uint8_t string)
{
    MachineTime plain = card_unit_cycle_time(&mfcu->unit);
    if (!(string & (STRING_PUNCH | STRING_PRINT)))
        return plain;
    return plain * (string & STRING_FOUR_LINES ? 30 : 25) / 6;
}

static MachineTime feed_cycle(Mfcu *mfcu)
{
    CardUnit *unit = &mfcu->unit;
    uint8_t string = mfcu->strings[0] |= STRING_FED;
    CardStation *wait = &unit->path[feed_of(string)];
    if (string & STRING_PUNCH)
        punch_card(&wait->card, mfcu->punch_buffer);
    if (string & STRING_PRINT) {
        memcpy(wait->card.printed, mfcu->print_buffers[mfcu->print_buffer], PRINT_BUFFER);
        mfcu->print_buffer = !mfcu->print_buffer;
    }
    wait->pocket = (((string & STRING_STACKER) >> 4) + STACKERS - 1) % STACKERS;
    card_unit_stack_station(unit, wait);
    card_unit_fill_station(unit, wait, feed_of(string));
    mfcu->string_open = false;
    return cycle_time(mfcu, string);
}

/* Commands */

/* The third tier's rows 8, 4, 2 and 1 stand in for rows D and C of the first two. */
static void convert_for_ipl(uint8_t *codes)
{
    for (int i = 0; i < TIER; i++) {
        uint8_t third = small_card_holes(codes[2 * TIER + i]);
        codes[i] = small_card_code(small_card_holes(codes[i]) | (third & 0x0C) << 4);
        codes[TIER + i] = small_card_code(small_card_holes(codes[TIER + i]) | (third & 0x03) << 6);
    }
}

static uint8_t read_and_feed(Mfcu *mfcu, uint8_t command)
{
    CardUnit *unit = &mfcu->unit;
    mfcu->strings[0] |= STRING_READ;
    MachineTime time = feed_cycle(mfcu);
    card_unit_read(unit, &unit->path[feed_of(command)].card, false);
    if (command & IPL_MODE)
        convert_for_ipl(unit->record.input->data);
    MachineTime reading = card_unit_cycle_time(unit) * 3 / 4;
    return record_unit_cycle(&unit->record, reading, time - reading, 0);
}

/* In ERP mode a buffer keeps what it has, so that it can be tried again. */
static size_t fill_buffer(Mfcu *mfcu, uint8_t *buffer, size_t size)
{
    Device *device = &mfcu->unit.record.device;
    if (mfcu->erp_mode) {
        device_excuse_length(device);
        return SMALL_CARD_COLUMNS;
    }
    memset(buffer, EBCDIC_BLANK, size);
    size_t length = device_get(device, buffer, SMALL_CARD_COLUMNS);
    if (size > SMALL_CARD_COLUMNS && device_has_count(device))
        length += device_get(device, buffer + SMALL_CARD_COLUMNS, size - SMALL_CARD_COLUMNS);
    return length;
}

static uint8_t end_write(Mfcu *mfcu, uint8_t command)
{
    return record_unit_cycle(&mfcu->unit.record, BUFFER_TIME, command & WRITE_NO_FEED ? 0 : feed_cycle(mfcu), 0);
}

static uint8_t write_punch(Mfcu *mfcu, uint8_t command)
{
    fill_buffer(mfcu, mfcu->punch_buffer, SMALL_CARD_COLUMNS);
    mfcu->strings[0] |= STRING_PUNCH;
    return end_write(mfcu, command);
}

static uint8_t write_print(Mfcu *mfcu, uint8_t command)
{
    uint8_t *buffer = mfcu->print_buffers[mfcu->print_buffer];
    size_t length = fill_buffer(mfcu, buffer, PRINT_BUFFER);
    mfcu->strings[0] &= ~STRING_FOUR_LINES;
    mfcu->strings[0] |= STRING_PRINT | (length > SMALL_CARD_COLUMNS ? STRING_FOUR_LINES : 0);
    return end_write(mfcu, command);
}

static uint8_t control(Mfcu *mfcu, uint8_t command)
{
    if (command & STACKER_BITS)
        mfcu->strings[0] = (mfcu->strings[0] & ~STRING_STACKER) | (command & STRING_STACKER);
    return record_unit_move(&mfcu->unit.record, command & CONTROL_FEED ? feed_cycle(mfcu) : CONTROL_TIME, 0);
}

static uint8_t change_erp_mode(Mfcu *mfcu, bool set)
{
    if (set) {
        cancel_string(mfcu);
        mfcu->print_buffer = !mfcu->print_buffer;
    }
    mfcu->erp_mode = set;
    mfcu->unit.record.sense[0] = 0;
    return record_unit_move(&mfcu->unit.record, CONTROL_TIME, 0);
}

static uint8_t sense(Mfcu *mfcu)
{
    CardUnit *unit = &mfcu->unit;
    uint8_t bytes[SENSE_BYTES] = {
        [0] = unit->record.sense[0] | (card_unit_hindrance(unit) ? SENSE_INTERVENTION_REQUIRED : 0),
        [2] = (unit->path[0].occupied ? SENSE2_PRIMARY_WAIT : 0) |
              (unit->path[1].occupied ? SENSE2_SECONDARY_WAIT : 0) | SENSE2_NPRO_ALLOWED,
    };
    memcpy(bytes + FIRST_STRING_BYTE, mfcu->strings, STRINGS);
    return device_sense(&unit->record.device, bytes, sizeof bytes);
}

typedef struct {
    uint8_t code, modifiers;
    bool feeds, writes;
    uint8_t (*start)(Mfcu *mfcu, uint8_t command);
} Command;

static const Command commands[] = {
    {0x02, IPL_MODE, true, false, read_and_feed}, {0x01, 0, true, true, write_punch},
    {0x05, 0, false, true, write_punch},          {0x41, 0, true, true, write_print},
    {0x45, 0, false, true, write_print},          {0x03, STACKER_BITS, false, false, control},
    {0x07, STACKER_BITS, true, false, control},
};

static const Command *find_command(const Mfcu *mfcu, uint8_t code)
{
    if (code == (SECONDARY | COMMAND_NO_OPERATION) || (mfcu->string_open && feed_of(code) != feed_of(mfcu->strings[0])))
        return NULL;
    for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands); command++)
        if ((code & ~(SECONDARY | command->modifiers)) == command->code)
            return command->start == control && (code & STACKER_BITS) >> 4 > STACKERS ? NULL : command;
    return NULL;
}

/* A real feed with an empty hopper is not ready, so decks ended in blank cards. Unless strict, the card in its wait
 * station can still be finished. */
static uint8_t obstacle(const Mfcu *mfcu, const Command *command, int feed)
{
    const CardUnit *unit = &mfcu->unit;
    bool waiting = unit->path[feed].occupied;
    bool finishes = waiting && command->start != read_and_feed && !unit->record.device.installation->strict;
    if (card_unit_hindrance(unit) || (command->feeds && hopper_empty(&unit->feeds[feed].hopper) && !finishes))
        return SENSE_INTERVENTION_REQUIRED;
    return command->writes && !waiting ? SENSE_NO_CARD_AVAILABLE : 0;
}

static uint8_t start(Device *device, uint8_t code)
{
    Mfcu *mfcu = (Mfcu *)device;
    RecordUnit *record = &mfcu->unit.record;
    if (code == COMMAND_SENSE)
        return sense(mfcu);
    if (code == COMMAND_NO_OPERATION)
        return card_unit_hindrance(&mfcu->unit) ? record_unit_reject(record, SENSE_INTERVENTION_REQUIRED) : STATUS_DONE;
    if (code == COMMAND_SET_ERP_MODE || code == COMMAND_RESET_ERP_MODE)
        return change_erp_mode(mfcu, code == COMMAND_SET_ERP_MODE);
    const Command *command = find_command(mfcu, code);
    uint8_t refusal = command ? obstacle(mfcu, command, feed_of(code)) : SENSE_COMMAND_REJECT;
    if (refusal)
        return record_unit_reject(record, refusal);
    record->sense[0] = 0;
    open_string(mfcu, code);
    return command->start(mfcu, code);
}

static void reset(Device *device)
{
    Mfcu *mfcu = (Mfcu *)device;
    record_unit_reset(device);
    cancel_string(mfcu);
    mfcu->erp_mode = false;
}

/* It has no END OF FILE key: a deck ends with a card punched for the purpose. */
static void init(Device *device, Settings *settings)
{
    static const char *const model_names[] = {"A1", "A2", NULL};
    Mfcu *mfcu = (Mfcu *)device;
    card_unit_init_as(&mfcu->unit, &models[settings_choice(settings, "model", model_names, 1)], settings);
    mfcu->unit.end_of_file = false;
    memset(mfcu->punch_buffer, EBCDIC_BLANK, sizeof mfcu->punch_buffer);
}

const DeviceClass mfcu_5425_class = {
    .type = "5425",
    .title = "5425 card unit",
    .size = sizeof(Mfcu),
    .fields = fields,
    .keys = (const char *const[]){"start", "stop", "run-out", NULL},
    .init = init,
    .reset = reset,
    .start = start,
    CARD_UNIT_METHODS,
};
