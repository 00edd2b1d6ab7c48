/* What the operator does to a card machine: mounts, keys, and handling the decks in it. */
#include "base/text.h"
#include "devices/card/card_unit_private.h"

const char *const card_reader_keys[] = {"start", "stop", "end-of-file", "run-out", NULL};
const char *const card_punch_keys[] = {"start", "stop", NULL};

/* An operand counts from 1, and the index that it gives from 0. */
static bool to_index(const char *word, const char *what, int count, int *index, GError **error)
{
    int64_t number = 0;
    if (count == 0)
        return fail(error, "there is no %s", what);
    if (!text_to_number(word, 1, count, &number, error))
        return fail_within(error, "%s ", what);
    *index = (int)number - 1;
    return true;
}

static bool to_feed(const CardUnit *unit, const char *word, int *feed, GError **error)
{
    return to_index(word ? word : "1", "hopper", unit->figures->feeds, feed, error);
}

/* Mounts */

typedef struct {
    DeckFormat format;
    CodePage page;
    int feed;
    int pocket; /* -1 for a deck to be read */
} Mount;

static bool take_option(const CardUnit *unit, const char *option, Mount *mount, GError **error)
{
    static const char *const keys[] = {"format", "code_page", "hopper", "stacker", NULL};
    enum { FORMAT, CODE_PAGE, HOPPER };
    g_auto(GStrv) parts = g_strsplit(option, "=", 2);
    int key = 0;
    if (!text_to_choice(*parts ? *parts : "", keys, &key, error))
        return false;
    const char *value = parts[1] ? parts[1] : "";
    switch (key) {
    case FORMAT:
        return text_to_choice(value, deck_format_names, (int *)&mount->format, error);
    case CODE_PAGE:
        return code_page_init(&mount->page, value, error);
    case HOPPER:
        return to_feed(unit, value, &mount->feed, error);
    default:
        return to_index(value, "stacker", unit->figures->stackers, &mount->pocket, error);
    }
}

static bool mount_output(CardUnit *unit, const char *path, MediaMode mode, const Mount *mount, GError **error)
{
    CardPocket *pocket = &unit->pockets[mount->pocket];
    bool was_ready = card_unit_ready(unit);
    if (!record_unit_open_output(&unit->record, &pocket->output, path, mode, error))
        return false;
    pocket->format = mount->format;
    pocket->format_found = DECK_UNKNOWN;
    pocket->warned = false;
    text_to_choice(mount->page.name, code_page_names, &pocket->code_page, NULL);
    card_unit_restart(unit, was_ready);
    return true;
}

static const FurtherFile *file_at(const CardUnit *unit, const FurtherFile *first, unsigned index)
{
    return index ? &g_array_index(unit->further_files, FurtherFile, index - 1) : first;
}

/* The machine file's deck brings with it the files that it names to follow. All decks are read before any goes in. */
static bool mount_deck(CardUnit *unit, const char *path, const Mount *mount, GError **error)
{
    if (mount->format == DECK_UNKNOWN && card_unit_takes_as_source(unit, mount->feed, path))
        return card_unit_load_source(unit, mount->feed, path, &mount->page, error);
    DeckOptions options = {mount->format, unit->figures->columns, &mount->page, unit->fit};
    FurtherFile first = {(char *)path, mount->feed, -1};
    unsigned count = 1 + (g_strcmp0(path, unit->format_file) == 0 ? unit->further_files->len : 0);
    g_autoptr(GArray) decks = g_array_new(false, true, sizeof(Deck));
    g_array_set_clear_func(g_array_set_size(decks, count), (GDestroyNotify)deck_clear);
    for (unsigned i = 0; i < count; i++) {
        const FurtherFile *file = file_at(unit, &first, i);
        if (file->pocket < 0 && !deck_read(&g_array_index(decks, Deck, i), file->path, &options, error))
            return false;
    }
    for (unsigned i = 0; i < count; i++) {
        const FurtherFile *file = file_at(unit, &first, i);
        Mount output = {mount->format, mount->page, .pocket = file->pocket};
        if (file->pocket < 0 ? !card_unit_load_deck(unit, file->feed, &g_array_index(decks, Deck, i), error)
                             : !mount_output(unit, file->path, MEDIA_DEFAULT, &output, error))
            return false;
    }
    return true;
}

bool card_unit_mount(Device *device, const char *path, MediaMode mode, const char *const *options, GError **error)
{
    CardUnit *unit = (CardUnit *)device;
    bool format_applies = !unit->format_file || g_str_equal(path, unit->format_file);
    Mount mount = {format_applies ? unit->format : DECK_UNKNOWN, unit->page, .pocket = unit->figures->feeds ? -1 : 0};
    for (; options && *options; options++)
        if (!take_option(unit, *options, &mount, error))
            return fail_within(error, "%s: ", *options);
    return mount.pocket < 0 ? mount_deck(unit, path, &mount, error) : mount_output(unit, path, mode, &mount, error);
}

static void clear_path(CardUnit *unit)
{
    for (int i = CARD_MOST_STATIONS - 1; i >= 0; i--)
        card_unit_stack_station(unit, &unit->path[i]);
    for (int i = 0; i < unit->figures->feeds; i++) {
        CardFeed *feed = &unit->feeds[i];
        feed->end_of_file &= !hopper_empty(&feed->hopper);
        feed->exhausted = feed->under_way = false;
    }
    unit->changes++;
}

void card_unit_unmount(Device *device)
{
    CardUnit *unit = (CardUnit *)device;
    bool was_ready = card_unit_ready(unit);
    for (int i = 0; i < unit->figures->feeds; i++)
        g_array_set_size(unit->feeds[i].hopper.decks, 0);
    clear_path(unit);
    for (int i = 0; i < unit->figures->stackers; i++)
        append_file_close(&unit->pockets[i].output);
    if (!was_ready && card_unit_ready(unit))
        record_unit_became_ready(&unit->record);
}

static void take_stacker(const CardUnit *unit, int pocket, Deck *deck)
{
    g_autofree char *name = g_strdup_printf("stacker %d", pocket + 1);
    stacker_to_deck(&unit->pockets[pocket].stacker, name, &unit->page, deck);
}

/* A reader gives the cards that it has yet to read, and any other unit those in its stackers. */
bool card_unit_export(Device *device, const char *path, GError **error)
{
    CardUnit *unit = (CardUnit *)device;
    const GArray *unread = unit->feeds[0].hopper.decks;
    if (!record_units_spare(device->installation, path, error))
        return false;
    if (!unit->figures->punches)
        return deck_write((const Deck *)unread->data, unread->len, path, &unit->page, error);
    Deck decks[CARD_MOST_STACKERS];
    for (int i = 0; i < unit->figures->stackers; i++)
        take_stacker(unit, i, &decks[i]);
    bool written = deck_write(decks, unit->figures->stackers, path, &unit->page, error);
    for (int i = 0; i < unit->figures->stackers; i++)
        deck_clear(&decks[i]);
    return written;
}

/* Keys */

static bool press_start(Device *device, const char *const *operands, GError **error)
{
    CardUnit *unit = (CardUnit *)device;
    bool was_ready = card_unit_ready(unit);
    for (int i = 0; i < unit->figures->stackers; i++)
        if (!record_unit_catch_up(&unit->record, &unit->pockets[i].output, error))
            return false;
    card_unit_restart(unit, was_ready);
    return true;
}

static bool press_stop(Device *device, const char *const *operands, GError **error)
{
    ((RecordUnit *)device)->stopped = true;
    return true;
}

static bool press_end_of_file(Device *device, const char *const *operands, GError **error)
{
    CardUnit *unit = (CardUnit *)device;
    bool was_ready = card_unit_ready(unit);
    if (!g_strv_contains(device->class->keys, "end-of-file"))
        return fail(error, "a %s has no end-of-file key: end the deck with a /* card", device->class->title);
    for (int i = 0; i < unit->figures->feeds; i++)
        unit->feeds[i].end_of_file = true;
    card_unit_restart(unit, was_ready);
    return true;
}

/* A card path is cleared into the stackers. A plain reader has none, and passes its whole hopper unread. */
static bool press_run_out(Device *device, const char *const *operands, GError **error)
{
    CardUnit *unit = (CardUnit *)device;
    Card card;
    while (!unit->figures->stations[0] && hopper_take(&unit->feeds[0].hopper, &card))
        card_unit_stack(unit, 0, &card);
    clear_path(unit);
    return true;
}

/* Decks */

static bool add_text(Device *device, const char *const *operands, GError **error)
{
    CardUnit *unit = (CardUnit *)device;
    g_auto(Deck) deck = {0};
    int feed = 0;
    if (!to_feed(unit, operands[0], &feed, error))
        return false;
    g_autofree char *text = g_strjoinv("\n", (char **)operands + 1);
    if (!deck_init_text(&deck, "typed cards", text, unit->figures->columns, &unit->page, error))
        return fail_within(error, "card ");
    return card_unit_load_deck(unit, feed, &deck, error);
}

static bool add_blanks(Device *device, const char *const *operands, GError **error)
{
    CardUnit *unit = (CardUnit *)device;
    g_auto(Deck) deck = {0};
    int feed = 0;
    int64_t count = 0;
    if (!to_feed(unit, operands[0], &feed, error) || !text_to_number(operands[1], 1, STACKER_MOST_CARDS, &count, error))
        return false;
    size_t length = count * unit->figures->columns;
    g_autoptr(GBytes) records = g_bytes_new_take(g_strnfill(length, EBCDIC_BLANK), length);
    deck_init(&deck, "blank cards", records, unit->figures->columns, &unit->page);
    return card_unit_load_deck(unit, feed, &deck, error);
}

/* The first two operands are a hopper and a deck in it. */
static Hopper *find_deck(CardUnit *unit, const char *const *operands, int *place, GError **error)
{
    int feed = 0;
    if (!to_feed(unit, operands[0], &feed, error))
        return NULL;
    Hopper *hopper = &unit->feeds[feed].hopper;
    return to_index(operands[1], "deck", (int)hopper->decks->len, place, error) ? hopper : NULL;
}

static bool move_deck(Device *device, const char *const *operands, GError **error)
{
    CardUnit *unit = (CardUnit *)device;
    int from = 0;
    int to = 0;
    Hopper *hopper = find_deck(unit, operands, &from, error);
    if (!hopper || !to_index(operands[2], "place", (int)hopper->decks->len, &to, error))
        return false;
    hopper_move(hopper, from, to);
    unit->changes++;
    return true;
}

static bool remove_deck(Device *device, const char *const *operands, GError **error)
{
    CardUnit *unit = (CardUnit *)device;
    int place = 0;
    Hopper *hopper = find_deck(unit, operands, &place, error);
    if (!hopper)
        return false;
    g_array_remove_index(hopper->decks, place);
    unit->changes++;
    return true;
}

static bool replace_deck(Device *device, const char *const *operands, GError **error)
{
    CardUnit *unit = (CardUnit *)device;
    int place = 0;
    Hopper *hopper = find_deck(unit, operands, &place, error);
    CodePage page;
    if (!hopper || !code_page_init(&page, code_page_names[hopper_deck(hopper, place)->code_page], error))
        return false;
    const char *name = hopper_deck(hopper, place)->name;
    g_auto(Deck) deck = {0};
    g_autofree char *text = g_strjoinv("\n", (char **)operands + 2);
    if (!deck_init_text(&deck, name, text, unit->figures->columns, &page, error))
        return fail_within(error, "%s:", name);
    g_array_remove_index(hopper->decks, place);
    unit->changes++;
    return hopper_insert(hopper, place, &deck, error);
}

static bool empty_stacker(Device *device, const char *const *operands, GError **error)
{
    CardUnit *unit = (CardUnit *)device;
    int pocket = 0;
    bool was_ready = card_unit_ready(unit);
    if (!to_index(operands[0], "stacker", unit->figures->stackers, &pocket, error))
        return false;
    stacker_empty(&unit->pockets[pocket].stacker);
    unit->changes++;
    if (!was_ready && card_unit_ready(unit))
        record_unit_became_ready(&unit->record);
    return true;
}

static bool refeed_stacker(Device *device, const char *const *operands, GError **error)
{
    CardUnit *unit = (CardUnit *)device;
    int pocket = 0;
    int feed = 0;
    uint64_t address = 0;
    if (!to_index(operands[0], "stacker", unit->figures->stackers, &pocket, error) ||
        !text_to_hex(operands[1], 0xFFF, &address, error))
        return false;
    CardUnit *target = card_unit_of(device_at(device->installation, address));
    if (!target || target->figures->columns != unit->figures->columns)
        return fail(error, "%s is not a unit for %d-column cards", operands[1], unit->figures->columns);
    if (!to_feed(target, operands[2], &feed, error))
        return fail_within(error, "%s: ", operands[1]);
    g_auto(Deck) deck = {0};
    take_stacker(unit, pocket, &deck);
    return card_unit_load_deck(target, feed, &deck, error) && empty_stacker(device, operands, error);
}

/* A punch has only the last four. */
static const UnitCommand commands[] = {
    {"end-of-file", "", press_end_of_file},
    {"run-out", "", press_run_out},
    {"cards", "HOPPER TEXT...", add_text},
    {"blanks", "HOPPER COUNT", add_blanks},
    {"move", "HOPPER DECK PLACE", move_deck},
    {"remove", "HOPPER DECK", remove_deck},
    {"replace", "HOPPER DECK TEXT...", replace_deck},
    {"start", "", press_start},
    {"stop", "", press_stop},
    {"empty", "STACKER", empty_stacker},
    {"refeed", "STACKER ADDRESS [HOPPER]", refeed_stacker},
    {NULL},
};

bool card_unit_control(Device *device, const char *const *words, GError **error)
{
    const UnitCommand *first = commands;
    while (((CardUnit *)device)->figures->feeds == 0 && first->run != press_start)
        first++;
    return record_unit_control(device, first, words, error);
}
