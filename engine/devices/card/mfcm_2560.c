/* The 2560 Multi-Function Card Machine (Figure 67). The cards in its input and preread stations count as the first
 * of their hopper. */
#include "devices/card/card_unit_private.h"

enum { PRIMARY_PREPUNCH, SECONDARY_PREPUNCH, PUNCH_STATION, PREPRINT, POSTPRINT };
enum { PRINT_HEADS = 6, PRINT_COLUMNS = 64, HEAD_1 = 0x80, ALL_HEADS = 0xFC, ALL_BUFFERS = 7 };

enum { SECONDARY = 0x80, COLUMN_BINARY = 0x20, NO_FEED = 0x04, NUMBER_SHIFT = 4, NUMBER_BITS = 0x70 };
enum { SENSE_NO_CARD_AVAILABLE = 0x02, SENSE6_MULTI_DATA_CHECK = 0x80, SENSE_BYTES = 7 };
enum {
    SENSE2_SECONDARY_SELECT = 0x80,
    SENSE2_CARD_IN_PUNCH_STATION = 0x40,
    SENSE2_PREPRINT_EXPOSED = 0x20,
    SENSE2_PRIMARY_PREPUNCH_EXPOSED = 0x10,
    SENSE2_SECONDARY_PREPUNCH_EXPOSED = 0x08,
    SENSE2_PRIMARY_PREREAD_EXPOSED = 0x04,
    SENSE2_SECONDARY_PREREAD_EXPOSED = 0x02,
    SENSE2_INPUT_EXPOSED = 0x01,
    SELECTION_SECONDARY = 0x08,
};

#define BUFFER_TIME MICROSECONDS(1200)
#define SELECT_TIME MICROSECONDS(100)
#define PRINT_COLUMN_TIME MICROSECONDS(7230)

typedef struct {
    CardUnit unit;
    uint8_t buffers[PRINT_HEADS * PRINT_COLUMNS];
    int selected[CARD_MOST_FEEDS]; /* the stacker for a card that has yet to reach the prepunch station, or 0 */
    int punch_selected;            /* the same for the next to enter the print station */
    bool secondary;
    uint8_t last_stacked;
    MachineTime printing_ends;

    int heads;
    MachineTime punch_column_time;
} Mfcm;

static const Field fields[] = {
    FIELD_STRUCT(Mfcm, unit, card_unit_fields),
    FIELD_STRUCTS(CardUnit, path, card_station_fields),
    FIELD_BYTES(Mfcm, buffers),
    FIELD_NUMBERS(Mfcm, selected, 0, CARD_MOST_STACKERS),
    FIELD_NUMBER(Mfcm, punch_selected, 0, CARD_MOST_STACKERS),
    FIELD_BOOL(Mfcm, secondary),
    FIELD_HEX(Mfcm, last_stacked),
    FIELD_TIME(Mfcm, printing_ends),
    FIELD_END,
};

#define FIGURES(pockets, speed)                                                                                  \
    {                                                                                                            \
        CARD_COLUMNS, .feeds = 2, .stackers = pockets, .punches = true, .print_lines = PRINT_HEADS,              \
                      .print_columns = PRINT_COLUMNS, .cards_per_minute = speed,                                 \
                      .stations = {"primary prepunch", "secondary prepunch", "punch", "preprint", "post-print"}, \
    }

static const CardFigures models[] = {FIGURES(5, 500), FIGURES(4, 310)};

/* The card path. Each cycle gives the time that it takes. */

/* A stacker select register: the feed, and the stacker's number. */
static uint8_t selection(const CardStation *station)
{
    return station->occupied ? station->feed * SELECTION_SECONDARY | (station->pocket + 1) : 0;
}

static void move(CardUnit *unit, int from, int to)
{
    unit->path[to] = unit->path[from];
    unit->path[from] = (CardStation){0};
    unit->changes++;
}

static void select_pocket(const Mfcm *mfcm, CardStation *station, int stacker)
{
    station->pocket = MIN(stacker, mfcm->unit.figures->stackers) - 1;
}

static void enter_print_station(Mfcm *mfcm)
{
    CardUnit *unit = &mfcm->unit;
    if (unit->path[POSTPRINT].occupied)
        mfcm->last_stacked = selection(&unit->path[POSTPRINT]);
    card_unit_stack_station(unit, &unit->path[POSTPRINT]);
    move(unit, PREPRINT, POSTPRINT);
    if (unit->path[POSTPRINT].occupied && mfcm->punch_selected) {
        select_pocket(mfcm, &unit->path[POSTPRINT], mfcm->punch_selected);
        mfcm->punch_selected = 0;
    }
}

static MachineTime eject_cycle(Mfcm *mfcm)
{
    enter_print_station(mfcm);
    move(&mfcm->unit, PUNCH_STATION, PREPRINT);
    return card_unit_cycle_time(&mfcm->unit);
}

/* A card that a punch command for the other feed has left in the punch station must go first. */
static MachineTime clear_punch_station(Mfcm *mfcm, int feed)
{
    const CardStation *station = &mfcm->unit.path[PUNCH_STATION];
    return station->occupied && station->feed != feed ? eject_cycle(mfcm) : 0;
}

static MachineTime feed_cycle(Mfcm *mfcm, int feed)
{
    CardUnit *unit = &mfcm->unit;
    MachineTime time = clear_punch_station(mfcm, feed);
    if (unit->path[feed].occupied)
        move(unit, feed, PUNCH_STATION);
    time += eject_cycle(mfcm);
    card_unit_fill_station(unit, &unit->path[feed], feed);
    unit->feeds[feed].under_way = true;
    mfcm->selected[feed] = 0;
    return time;
}

static MachineTime printing_left(const Mfcm *mfcm)
{
    return CLAMP(mfcm->printing_ends - mfcm->unit.record.device.installation->scheduler.now, 0, SECONDS(1));
}

static bool feed_ready(const CardUnit *unit, int feed)
{
    return !hopper_empty(&unit->feeds[feed].hopper) || unit->feeds[feed].end_of_file || unit->feeds[feed].exhausted;
}

/* Commands */

static int number_in(uint8_t command)
{
    return (command & NUMBER_BITS) >> NUMBER_SHIFT;
}

/* A column with no code reads as a blank, and is a data check only if the count reaches it. */
static uint8_t transfer_card(CardUnit *unit, const Card *card, bool column_binary)
{
    RecordUnit *record = &unit->record;
    card_unit_read(unit, card, column_binary);
    for (int i = 0; i < CARD_COLUMNS && !column_binary; i++)
        if (card_code(card->holes[i]) < 0)
            record->input->data[i] = EBCDIC_BLANK;
    size_t taken = device_put(&record->device, record->input->data, record->input->len);
    g_byte_array_set_size(record->input, 0);
    for (size_t i = 0; i < taken && !column_binary; i++)
        if (card_code(card->holes[i]) < 0)
            record->sense[6] |= record->sense[6] ? SENSE6_MULTI_DATA_CHECK : i + 1;
    return record->sense[6] ? record_unit_check(record, SENSE_DATA_CHECK) : 0;
}

/* The read of the last card has unit exception. Those after it only move cards on. */
static uint8_t read_and_feed(Mfcm *mfcm, uint8_t command)
{
    CardUnit *unit = &mfcm->unit;
    int side = mfcm->secondary;
    CardFeed *feed = &unit->feeds[side];
    if (!feed_ready(unit, side))
        return record_unit_reject(&unit->record, SENSE_INTERVENTION_REQUIRED);
    MachineTime time = printing_left(mfcm) + feed_cycle(mfcm, side);
    uint8_t ending = 0;
    if (unit->path[side].occupied)
        ending = transfer_card(unit, &unit->path[side].card, command & COLUMN_BINARY);
    else
        device_excuse_length(&unit->record.device);
    if (hopper_empty(&feed->hopper) && feed->end_of_file) {
        feed->end_of_file = false;
        feed->exhausted = true;
        ending |= STATUS_UNIT_EXCEPTION;
    }
    MachineTime motion = card_unit_cycle_time(unit) / 4;
    return record_unit_cycle(&unit->record, time - motion, motion, ending);
}

static MachineTime bring_to_punch(Mfcm *mfcm, int feed)
{
    CardUnit *unit = &mfcm->unit;
    int selected = mfcm->selected[feed];
    MachineTime time = unit->path[feed].occupied ? clear_punch_station(mfcm, feed) : feed_cycle(mfcm, feed);
    move(unit, feed, PUNCH_STATION);
    if (selected)
        select_pocket(mfcm, &unit->path[PUNCH_STATION], selected);
    return time;
}

static uint8_t punch(Mfcm *mfcm, uint8_t command)
{
    CardUnit *unit = &mfcm->unit;
    int feed = mfcm->secondary;
    if (!unit->path[feed].occupied && hopper_empty(&unit->feeds[feed].hopper))
        return record_unit_reject(&unit->record,
                                  SENSE_NO_CARD_AVAILABLE | (feed_ready(unit, feed) ? 0 : SENSE_INTERVENTION_REQUIRED));
    MachineTime time = bring_to_punch(mfcm, feed);
    int columns = card_unit_punch(unit, &unit->path[PUNCH_STATION].card, command & COLUMN_BINARY);
    time += (columns + 1) * mfcm->punch_column_time;
    if (!(command & NO_FEED))
        time = MAX(time, printing_left(mfcm)) + feed_cycle(mfcm, feed);
    return record_unit_cycle(&unit->record, BUFFER_TIME, time, 0);
}

static bool card_to_print(const Mfcm *mfcm)
{
    return (mfcm->unit.path[PREPRINT].occupied || mfcm->unit.path[PUNCH_STATION].occupied) && !printing_left(mfcm);
}

static uint8_t load_print_head_buffer(Mfcm *mfcm, uint8_t command)
{
    RecordUnit *record = &mfcm->unit.record;
    int number = number_in(command);
    if (number == 0 || !mfcm->heads || (number > mfcm->heads && number != ALL_BUFFERS))
        return record_unit_reject(record, SENSE_COMMAND_REJECT);
    if (!card_to_print(mfcm))
        return record_unit_reject(record, SENSE_NO_CARD_AVAILABLE);
    if (number == ALL_BUFFERS) {
        memset(mfcm->buffers, EBCDIC_BLANK, sizeof mfcm->buffers);
        device_get(&record->device, mfcm->buffers, (size_t)mfcm->heads * PRINT_COLUMNS);
    } else {
        device_get(&record->device, mfcm->buffers + (number - 1) * PRINT_COLUMNS, PRINT_COLUMNS);
    }
    return record_unit_cycle(record, BUFFER_TIME, 0, 0);
}

static void print_card(const Mfcm *mfcm, Card *card, uint8_t heads, size_t columns)
{
    for (int head = 0; head < mfcm->heads; head++)
        if (heads & HEAD_1 >> head)
            memcpy(card->printed + head * PRINT_COLUMNS, mfcm->buffers + head * PRINT_COLUMNS, columns);
}

/* The first byte selects the heads, and the count says how many columns they print. Device end comes as printing
 * starts, so that punching can overlap it. */
static uint8_t write_card(Mfcm *mfcm, uint8_t command)
{
    CardUnit *unit = &mfcm->unit;
    RecordUnit *record = &unit->record;
    uint8_t data[PRINT_COLUMNS] = {0};
    if (!mfcm->heads)
        return record_unit_reject(record, SENSE_COMMAND_REJECT);
    if (!card_to_print(mfcm))
        return record_unit_reject(record, SENSE_NO_CARD_AVAILABLE);
    size_t columns = device_get(&record->device, data, PRINT_COLUMNS);
    if (!(data[0] & ALL_HEADS))
        return record_unit_cycle(record, SELECT_TIME, 0, record_unit_check(record, SENSE_COMMAND_REJECT));
    MachineTime time = SELECT_TIME + (unit->path[PREPRINT].occupied ? 0 : eject_cycle(mfcm));
    enter_print_station(mfcm);
    print_card(mfcm, &unit->path[POSTPRINT].card, data[0], columns);
    mfcm->printing_ends = record->device.installation->scheduler.now + time + (MachineTime)columns * PRINT_COLUMN_TIME;
    return record_unit_cycle(record, time, 0, 0);
}

/* Before a feed's first cycle there is no register to take the number. */
static uint8_t select_stacker(Mfcm *mfcm, uint8_t command)
{
    CardUnit *unit = &mfcm->unit;
    int feed = mfcm->secondary;
    if (unit->path[feed].occupied)
        select_pocket(mfcm, &unit->path[feed], number_in(command));
    else if (!feed_ready(unit, feed))
        return record_unit_reject(&unit->record, SENSE_INTERVENTION_REQUIRED);
    else if (unit->feeds[feed].under_way)
        mfcm->selected[feed] = number_in(command);
    return record_unit_move(&unit->record, SELECT_TIME, 0);
}

static uint8_t select_punch_stacker(Mfcm *mfcm, uint8_t command)
{
    CardUnit *unit = &mfcm->unit;
    CardStation *station = &unit->path[unit->path[PUNCH_STATION].occupied ? PUNCH_STATION : PREPRINT];
    if (station->occupied)
        select_pocket(mfcm, station, number_in(command));
    else
        mfcm->punch_selected = number_in(command);
    return record_unit_move(&unit->record, SELECT_TIME, 0);
}

static uint8_t card_positions(const Mfcm *mfcm)
{
    const CardStation *path = mfcm->unit.path;
    int primary = hopper_cards_left(&mfcm->unit.feeds[0].hopper);
    return (mfcm->secondary ? SENSE2_SECONDARY_SELECT : 0) |
           (path[PUNCH_STATION].occupied ? SENSE2_CARD_IN_PUNCH_STATION : 0) |
           (path[PREPRINT].occupied ? 0 : SENSE2_PREPRINT_EXPOSED) |
           (path[PRIMARY_PREPUNCH].occupied ? 0 : SENSE2_PRIMARY_PREPUNCH_EXPOSED) |
           (path[SECONDARY_PREPUNCH].occupied ? 0 : SENSE2_SECONDARY_PREPUNCH_EXPOSED) |
           (primary > 0 ? 0 : SENSE2_PRIMARY_PREREAD_EXPOSED) |
           (hopper_empty(&mfcm->unit.feeds[1].hopper) ? SENSE2_SECONDARY_PREREAD_EXPOSED : 0) |
           (primary > 1 ? 0 : SENSE2_INPUT_EXPOSED);
}

static uint8_t sense(Mfcm *mfcm)
{
    CardUnit *unit = &mfcm->unit;
    const CardStation *path = unit->path;
    uint8_t bytes[SENSE_BYTES] = {
        [0] = unit->record.sense[0] | (card_unit_hindrance(unit) ? SENSE_INTERVENTION_REQUIRED : 0),
        [2] = card_positions(mfcm),
        [3] = selection(&path[PRIMARY_PREPUNCH]) << 4 | SELECTION_SECONDARY | selection(&path[SECONDARY_PREPUNCH]),
        [4] = selection(&path[path[PUNCH_STATION].occupied ? PUNCH_STATION : PREPRINT]) << 4 |
              selection(&path[POSTPRINT]),
        [5] = mfcm->last_stacked << 4 | mfcm->last_stacked,
        [6] = unit->record.sense[6],
    };
    return device_sense(&unit->record.device, bytes, sizeof bytes);
}

typedef struct {
    uint8_t code, modifiers;
    bool names_feed, names_stacker;
    uint8_t (*start)(Mfcm *mfcm, uint8_t command);
} Command;

static const Command commands[] = {
    {0x02, SECONDARY | COLUMN_BINARY, true, false, read_and_feed},
    {0x01, SECONDARY | COLUMN_BINARY | NO_FEED, true, false, punch},
    {0x45, 0, false, false, write_card},
    {0x07, NUMBER_BITS, false, false, load_print_head_buffer},
    {0x03, SECONDARY | NUMBER_BITS, true, true, select_stacker},
    {0x0B, SECONDARY | NUMBER_BITS, false, true, select_punch_stacker},
};

static const Command *find_command(uint8_t code)
{
    for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands); command++)
        if ((code & ~command->modifiers) == command->code)
            return command->names_stacker && number_in(code) > CARD_MOST_STACKERS ? NULL : command;
    return NULL;
}

static uint8_t start(Device *device, uint8_t code)
{
    Mfcm *mfcm = (Mfcm *)device;
    RecordUnit *record = &mfcm->unit.record;
    const Command *command = find_command(code);
    if (code == COMMAND_SENSE)
        return sense(mfcm);
    if (!command)
        return record_unit_reject(record, SENSE_COMMAND_REJECT);
    if (card_unit_hindrance(&mfcm->unit))
        return record_unit_reject(record, SENSE_INTERVENTION_REQUIRED);
    if (command->names_stacker && number_in(code) == 0)
        return STATUS_DONE;
    memset(record->sense, 0, sizeof record->sense);
    if (command->names_feed)
        mfcm->secondary = code & SECONDARY;
    return command->start(mfcm, code);
}

static void blank_buffers(Device *device)
{
    memset(((Mfcm *)device)->buffers, EBCDIC_BLANK, PRINT_HEADS * PRINT_COLUMNS);
}

static void init(Device *device, Settings *settings)
{
    static const char *const model_names[] = {"A1", "A2", NULL};
    static const char *const head_counts[] = {"0", "2", "4", "6", NULL};
    Mfcm *mfcm = (Mfcm *)device;
    int model = settings_choice(settings, "model", model_names, 0);
    mfcm->heads = model ? 0 : 2 * settings_choice(settings, "print_heads", head_counts, 3);
    mfcm->punch_column_time = SECONDS(1) / (model ? 120 : 160);
    card_unit_init_as(&mfcm->unit, &models[model], settings);
    blank_buffers(device);
}

const DeviceClass mfcm_2560_class = {
    .type = "2560",
    .title = "2560 card machine",
    .size = sizeof(Mfcm),
    .fields = fields,
    .keys = card_reader_keys,
    .init = init,
    .reset = record_unit_reset,
    .microprogram_loaded = blank_buffers,
    .start = start,
    CARD_UNIT_METHODS,
};
