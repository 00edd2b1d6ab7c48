#include "devices/card/card_unit_private.h"

/* A whole number of cards of either size, in any format. */
enum { FORMAT_SAMPLE_BYTES = 9600 };

static const char *const pocket_format_names[] = {"text", "ebcdic", "binary", "unknown", NULL};

static const Field feed_fields[] = {
    FIELD_STRUCT(CardFeed, hopper, hopper_fields),
    FIELD_BOOL(CardFeed, end_of_file),
    FIELD_BOOL(CardFeed, exhausted),
    FIELD_BOOL(CardFeed, under_way),
    FIELD_END,
};

const Field card_station_fields[] = {
    FIELD_BOOL(CardStation, occupied),
    FIELD_NUMBER(CardStation, feed, 0, CARD_MOST_FEEDS - 1),
    FIELD_NUMBER(CardStation, pocket, 0, CARD_MOST_STACKERS - 1),
    FIELD_STRUCT(CardStation, card, card_fields),
    FIELD_END,
};

static const Field pocket_fields[] = {
    FIELD_STRUCT(CardPocket, stacker, stacker_fields),
    FIELD_STRUCT(CardPocket, output, append_file_fields),
    FIELD_ENUM(CardPocket, format, pocket_format_names),
    FIELD_ENUM(CardPocket, code_page, code_page_names),
    FIELD_END,
};

const Field card_unit_fields[] = {
    FIELD_STRUCT(CardUnit, record, record_unit_fields),
    FIELD_STRUCTS(CardUnit, feeds, feed_fields),
    FIELD_STRUCTS(CardUnit, pockets, pocket_fields),
    FIELD_STRUCT(CardUnit, port, port_fields),
    FIELD_LOG(CardUnit, incoming),
    FIELD_TIME(CardUnit, changes),
    FIELD_END,
};

CardUnit *card_unit_of(Device *device)
{
    return device && device->class->kind == DEVICE_CARD ? (CardUnit *)device : NULL;
}

static void further_file_clear(void *file)
{
    g_free(((FurtherFile *)file)->path);
}

static void read_further_files(CardUnit *unit, Settings *settings)
{
    GPtrArray *entries = settings_list(settings, "then");
    unit->further_files = g_array_new(false, true, sizeof(FurtherFile));
    g_array_set_clear_func(unit->further_files, further_file_clear);
    for (unsigned i = 0; i < entries->len; i++) {
        Settings *entry = entries->pdata[i];
        FurtherFile file = {g_strdup(settings_path(entry, "file")),
                            (int)settings_number(entry, "hopper", 1, unit->figures->feeds, 1) - 1,
                            (int)settings_number(entry, "stacker", 1, unit->figures->stackers, 0) - 1};
        g_array_append_val(unit->further_files, file);
        if (!file.path || !unit->format_file)
            settings_refuse(settings, "then", "the reader needs a \"file\", and so does each deck that follows it");
    }
}

static void read_settings(CardUnit *unit, Settings *settings)
{
    g_autoptr(GError) error = NULL;
    const char *page = settings_string(settings, "code_page", NULL);
    unit->page = unit->record.device.installation->code_page;
    if (page && !code_page_init(&unit->page, page, &error))
        settings_refuse(settings, "code_page", "%s", error->message);
    unit->format = settings_choice(settings, "format", deck_format_names, DECK_UNKNOWN);
    if (unit->figures->feeds) {
        unit->format_file = g_strdup(settings_path(settings, "file"));
        unit->end_of_file = settings_bool(settings, "eof", true);
        unit->fit = settings_bool(settings, "fit", false);
        read_further_files(unit, settings);
    }
    card_socket_init(unit, settings);
}

void card_unit_init_as(CardUnit *unit, const CardFigures *figures, Settings *settings)
{
    unit->figures = figures;
    record_unit_init(&unit->record);
    for (int i = 0; i < CARD_MOST_FEEDS; i++)
        hopper_init(&unit->feeds[i].hopper);
    for (int i = 0; i < CARD_MOST_STACKERS; i++) {
        CardPocket *pocket = &unit->pockets[i];
        pocket->stacker = (Stacker){figures->columns, figures->print_lines * figures->print_columns};
        pocket->format = pocket->format_found = DECK_UNKNOWN;
        append_file_init(&pocket->output);
        unit->record.outputs[i] = &pocket->output;
    }
    read_settings(unit, settings);
}

void card_unit_init(Device *device, Settings *settings)
{
    card_unit_init_as((CardUnit *)device, device->class->figures, settings);
}

void card_unit_clear(Device *device)
{
    CardUnit *unit = (CardUnit *)device;
    record_unit_clear(&unit->record);
    for (int i = 0; i < CARD_MOST_FEEDS; i++)
        hopper_clear(&unit->feeds[i].hopper);
    for (int i = 0; i < CARD_MOST_STACKERS; i++) {
        stacker_empty(&unit->pockets[i].stacker);
        append_file_clear(&unit->pockets[i].output);
    }
    g_free(unit->format_file);
    g_clear_pointer(&unit->further_files, g_array_unref);
    port_clear(&unit->port);
    byte_log_clear(&unit->incoming);
}

bool card_unit_restored(Device *device, GError **error)
{
    CardUnit *unit = (CardUnit *)device;
    for (int i = 0; i < CARD_MOST_FEEDS; i++)
        if (!hopper_check(&unit->feeds[i].hopper, unit->figures->columns, error))
            return false;
    for (int i = 0; i < CARD_MOST_STACKERS; i++)
        unit->pockets[i].format_found = DECK_UNKNOWN;
    return true;
}

/* Readiness */

const char *card_unit_hindrance(const CardUnit *unit)
{
    for (int i = 0; i < unit->figures->stackers; i++) {
        if (append_file_behind(&unit->pockets[i].output))
            return "its file cannot be written; make room and press start";
        if (stacker_count(&unit->pockets[i].stacker) >= STACKER_MOST_CARDS)
            return "a stacker is full; empty it";
    }
    return unit->record.stopped ? "stopped; press start" : NULL;
}

static int cards_left(const CardUnit *unit)
{
    return hopper_cards_left(&unit->feeds[0].hopper) + hopper_cards_left(&unit->feeds[1].hopper);
}

bool card_unit_ready(const CardUnit *unit)
{
    bool supplied = unit->figures->feeds == 0;
    for (int i = 0; i < unit->figures->feeds; i++)
        supplied |= !hopper_empty(&unit->feeds[i].hopper) || unit->feeds[i].end_of_file;
    return supplied && !card_unit_hindrance(unit);
}

void card_unit_restart(CardUnit *unit, bool was_ready)
{
    unit->record.stopped = false;
    unit->changes++;
    if ((!was_ready || unit->record.wanted) && card_unit_ready(unit))
        record_unit_became_ready(&unit->record);
}

bool card_unit_load_deck(CardUnit *unit, int feed, Deck *deck, GError **error)
{
    Hopper *hopper = &unit->feeds[feed].hopper;
    bool was_ready = card_unit_ready(unit) && !hopper_empty(hopper);
    if (!hopper_insert(hopper, hopper->decks->len, deck, error))
        return false;
    unit->feeds[feed].exhausted = false;
    unit->feeds[feed].end_of_file |= unit->end_of_file;
    card_unit_restart(unit, was_ready);
    return true;
}

/* The parts of an operation */

MachineTime card_unit_cycle_time(const CardUnit *unit)
{
    return SECONDS(60) / unit->figures->cards_per_minute;
}

bool card_unit_read(CardUnit *unit, const Card *card, bool column_binary)
{
    int columns = unit->figures->columns;
    uint8_t *data = g_byte_array_set_size(unit->record.input, columns * (column_binary ? 2 : 1))->data;
    if (!column_binary)
        return card_read_codes(card, data, columns);
    card_read_image(card, data, columns);
    return true;
}

int card_unit_punch(CardUnit *unit, Card *card, bool column_binary)
{
    uint8_t data[2 * SMALL_CARD_COLUMNS];
    size_t width = column_binary ? 2 : 1;
    size_t length = device_get(&unit->record.device, data, unit->figures->columns * width);
    (column_binary ? card_punch_image : card_punch_codes)(card, data, length);
    return (int)(length / width);
}

uint8_t card_unit_no_card(CardUnit *unit, CardFeed *feed)
{
    if (!feed->end_of_file)
        return record_unit_reject(&unit->record, SENSE_INTERVENTION_REQUIRED);
    feed->end_of_file = false;
    device_excuse_length(&unit->record.device);
    return record_unit_cycle(&unit->record, MICROSECONDS(100), 0, STATUS_UNIT_EXCEPTION);
}

/* Stackers and their files */

/* A file goes on as it began. An empty one takes the plainest format that holds its first card. */
static DeckFormat find_format(const CardPocket *pocket, const Card *card)
{
    g_autoptr(GBytes) sample = append_file_sample(&pocket->output, FORMAT_SAMPLE_BYTES, false);
    size_t length = 0;
    const uint8_t *bytes = g_bytes_get_data(sample, &length);
    DeckOptions options = {DECK_TEXT, pocket->stacker.columns, &pocket->page};
    if (length)
        return MIN(deck_recognise(bytes, length, options.columns), DECK_BINARY);
    g_autoptr(GString) trial = g_string_new(NULL);
    while (!deck_encode_card(card, &options, trial))
        options.format++;
    return options.format;
}

static void write_card(CardUnit *unit, CardPocket *pocket, const Card *card)
{
    if (pocket->page.name != code_page_names[pocket->code_page] &&
        !code_page_init(&pocket->page, code_page_names[pocket->code_page], NULL))
        pocket->page = unit->page;
    if (pocket->format_found == DECK_UNKNOWN)
        pocket->format_found = pocket->format == DECK_UNKNOWN ? find_format(pocket, card) : pocket->format;
    g_autoptr(GString) record = g_string_new(NULL);
    DeckOptions options = {pocket->format_found, unit->figures->columns, &pocket->page};
    if (!deck_encode_card(card, &options, record) && !pocket->warned) {
        pocket->warned = true;
        installation_notify(unit->record.device.installation,
                            "%s: a card has holes that the format \"%s\" cannot hold. The stacker of %03X has it "
                            "whole: export that, or give the file another format",
                            pocket->output.file.file_path, deck_format_names[options.format],
                            unit->record.device.address);
    }
    record_unit_write(&unit->record, &pocket->output, record->str, record->len);
}

/* A punch's one file takes the cards of every stacker that has none of its own. A stacker whose cards are all in some
 * file is emptied before it fills. */
void card_unit_stack(CardUnit *unit, int pocket, const Card *card)
{
    Stacker *stacker = &unit->pockets[pocket].stacker;
    bool shares = unit->figures->feeds == 0 && !unit->pockets[pocket].output.file.file_path;
    CardPocket *filed = &unit->pockets[shares ? 0 : pocket];
    bool has_file = filed->output.file.file_path != NULL;
    if ((has_file || !unit->figures->punches) && stacker_count(stacker) + 1 >= STACKER_MOST_CARDS)
        stacker_empty(stacker);
    stacker_add(stacker, card);
    unit->changes++;
    if (has_file && !unit->record.device.installation->replaying)
        write_card(unit, filed, card);
}

void card_unit_stack_station(CardUnit *unit, CardStation *station)
{
    if (station->occupied)
        card_unit_stack(unit, MIN(station->pocket, unit->figures->stackers - 1), &station->card);
    *station = (CardStation){0};
}

/* Unless the program selects another, the primary feed has the first stacker and the secondary the last. */
void card_unit_fill_station(CardUnit *unit, CardStation *station, int feed)
{
    *station = (CardStation){.feed = feed, .pocket = feed ? unit->figures->stackers - 1 : 0};
    station->occupied = hopper_take(&unit->feeds[feed].hopper, &station->card);
    unit->changes++;
}

/* The device card */

static int cards_in_path(const CardUnit *unit)
{
    int cards = 0;
    for (int i = 0; i < CARD_MOST_STATIONS; i++)
        cards += unit->path[i].occupied;
    return cards;
}

static int cards_stacked(const CardUnit *unit)
{
    int cards = 0;
    for (int i = 0; i < unit->figures->stackers; i++)
        cards += stacker_count(&unit->pockets[i].stacker);
    return cards;
}

static void describe_hopper(const Hopper *hopper, GString *text, DeviceView *view)
{
    const Deck *deck = hopper_deck(hopper, 0);
    int left = deck_count(deck) - deck->taken;
    g_string_printf(text, "%s · %d of %d cards left", deck->name, left, deck_count(deck));
    if (hopper->decks->len > 1)
        g_string_append_printf(text, " · %u more deck%s", hopper->decks->len - 1, hopper->decks->len > 2 ? "s" : "");
    view->progress = (double)left / deck_count(deck);
}

static void describe(const CardUnit *unit, GString *text, DeviceView *view)
{
    const char *file = media_file_name(&unit->pockets[0].output.file);
    int stacked = cards_stacked(unit);
    if (unit->figures->feeds == 0)
        g_string_printf(text, "%s%s%d card%s punched", file, *file ? " · " : "", stacked, stacked == 1 ? "" : "s");
    else if (unit->figures->feeds == 2 && (cards_left(unit) || cards_in_path(unit) || stacked))
        g_string_printf(text, "primary %d · secondary %d · %d in the path · %d stacked",
                        hopper_cards_left(&unit->feeds[0].hopper), hopper_cards_left(&unit->feeds[1].hopper),
                        cards_in_path(unit), stacked);
    else if (cards_left(unit))
        describe_hopper(&unit->feeds[0].hopper, text, view);
    else
        g_string_assign(text, view->ready ? "Hopper empty · end of file next" : "Hopper empty");
}

void card_unit_view(const Device *device, DeviceView *view)
{
    const CardUnit *unit = (const CardUnit *)device;
    const char *hindrance = card_unit_hindrance(unit);
    view->ready = card_unit_ready(unit);
    view->needs_operator = unit->record.wanted;
    view->loaded = cards_left(unit) || cards_in_path(unit);
    for (int i = 0; i < unit->figures->stackers; i++)
        view->loaded |= unit->pockets[i].output.file.file_path != NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    describe(unit, text, view);
    if (hindrance)
        g_string_printf(text, "Not ready: %s", hindrance);
    g_strlcpy(view->detail, text->str, sizeof view->detail);
    const char *end = NULL;
    g_utf8_validate(view->detail, -1, &end);
    view->detail[end - view->detail] = '\0';
}
