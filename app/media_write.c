/* The actions of model115-cli media that write a file. Each replaces it whole or not at all. */
#include "base/text.h"
#include "media.h"
#include "media/disk_mapping.h"
#include "media/disk_volume.h"
#include "media/tape_map.h"

#include <stdio.h>

bool media_recognise(const MediaRequest *request, const char *path, Recognition *found, GError **error)
{
    *found = (Recognition){FILE_DECK};
    return request->format || file_recognise(path, &request->page, found, error);
}

bool media_read_deck(const MediaRequest *request, const char *path, Deck *deck, GError **error)
{
    int format = DECK_UNKNOWN;
    return (!request->format || text_to_choice(request->format, deck_format_names, &format, error)) &&
           deck_read(deck, path, &(DeckOptions){format, CARD_COLUMNS, &request->page}, error);
}

static bool write_disk(DiskImage *image, const char *path, GError **error)
{
    return disk_image_export(image, path, meter_advance, &(Meter){"Writing", path}, error);
}

static bool write_tape(TapeImage *tape, const char *path, GError **error)
{
    return tape_image_export(tape, path, meter_advance, &(Meter){"Writing", path}, error);
}

static bool write_cards(const MediaRequest *request, GBytes *cards, const char *path, GError **error)
{
    g_auto(Deck) deck = {0};
    deck_init(&deck, path, cards, CARD_COLUMNS, &request->page);
    return deck_write(&deck, 1, path, &request->page, error);
}

static bool names_tape(const char *path)
{
    return tape_format_of_path(path, &(TapeFormat){0}, NULL);
}

/* create */

static bool create_disk(const MediaRequest *request, const char *path, GError **error)
{
    const DiskModel *model = disk_model_find(request->type, error);
    if (!model)
        return fail_within(error, "--type ");
    int most = (int)(model->cylinders + model->alternates);
    if (request->cylinders < 0 || request->cylinders > most)
        return fail(error, "--cylinders: a %s has from 1 to %d", model->name, most);
    g_autoptr(DiskImage) image = disk_image_new(model->type, request->cylinders ? request->cylinders : most);
    return (!request->serial ||
            disk_volume_initialise(image, &request->page, request->serial, request->owner, error)) &&
           write_disk(image, path, error);
}

static bool create_tape(const MediaRequest *request, const char *path, GError **error)
{
    g_autoptr(TapeImage) tape = tape_image_new();
    return (!request->serial || tape_write_labels(tape, &request->page, request->serial, request->owner, error)) &&
           write_tape(tape, path, error);
}

static bool create_deck(const MediaRequest *request, const char *path, GError **error)
{
    if (request->cards < 1 || request->cards > DECK_MOST_CARDS)
        return fail(error, "--cards: a deck has from 1 to %d", DECK_MOST_CARDS);
    size_t length = (size_t)request->cards * CARD_COLUMNS;
    g_autoptr(GBytes) cards = g_bytes_new_take(g_strnfill(length, EBCDIC_BLANK), length);
    return write_cards(request, cards, path, error);
}

bool media_create(const MediaRequest *request, GError **error)
{
    const char *path = request->words[1];
    if (request->owner && !request->serial)
        return fail(error, "--owner goes in the label, so it needs --serial");
    if (request->type)
        return create_disk(request, path, error);
    if (request->cards)
        return create_deck(request, path, error);
    if (names_tape(path))
        return create_tape(request, path, error);
    return fail(error, "%s: give --type for a disk, --cards for a deck, or a name in .aws, .het or .tap for a tape",
                path);
}

/* convert */

static bool convert_disk(const MediaRequest *request, const char *from, const char *to, GError **error)
{
    g_autoptr(DiskImage) image = media_open_disk(request, from, error);
    if (!image || !write_disk(image, to, error))
        return false;
    g_autoptr(GString) damage = g_string_new(NULL);
    unsigned count = media_report_damage(image, damage);
    if (count)
        fprintf(stderr, "%s%s: %u damaged track%s in the copy too\n", damage->str, to, count,
                count == 1 ? " gives a data check" : "s give data checks");
    return true;
}

/* The tape's first file, which must be of card images. */
static bool tape_to_deck(const MediaRequest *request, TapeImage *tape, const char *to, GError **error)
{
    g_autoptr(GByteArray) block = g_byte_array_new();
    g_autoptr(GByteArray) cards = g_byte_array_new();
    size_t index = 0;
    for (; tape_image_read(tape, index, block, NULL) == TAPE_BLOCK; index++) {
        if (block->len % CARD_COLUMNS || (cards->len + block->len) / CARD_COLUMNS > DECK_MOST_CARDS)
            return fail(error, "%s: block %zu does not fit a deck; for a tape, end the new name in .aws, .het or .tap",
                        request->words[1], index + 1);
        g_byte_array_append(cards, block->data, block->len);
    }
    for (size_t later = index; later < tape_image_count(tape); later++)
        if (tape_image_kind(tape, later) != TAPE_MARK)
            return fail(error, "%s: it has more than one readable file, and a deck can hold only one",
                        request->words[1]);
    g_autoptr(GBytes) bytes = g_bytes_new(cards->data, cards->len);
    return write_cards(request, bytes, to, error);
}

static bool convert_tape(const MediaRequest *request, const char *from, const char *to, GError **error)
{
    g_autoptr(TapeImage) tape = tape_image_open(from, MEDIA_READ_ONLY, error);
    if (!tape || !(names_tape(to) ? write_tape(tape, to, error) : tape_to_deck(request, tape, to, error)))
        return false;
    if (tape_image_damage(tape))
        fprintf(stderr, "%s: the copy ends where the tape is damaged, at %s\n", from, tape_image_damage(tape));
    return true;
}

/* A block to a card, and two tape marks. */
static bool deck_to_tape(const Deck *deck, const char *to, GError **error)
{
    g_autoptr(TapeImage) tape = tape_image_new();
    int count = deck_count(deck);
    size_t length = count ? g_bytes_get_size(deck->cards) / count : 0;
    for (int i = 0; i < count + 2; i++) {
        const uint8_t *card = i < count ? (const uint8_t *)g_bytes_get_data(deck->cards, NULL) + i * length : NULL;
        if (!tape_image_append(tape, card, card ? length : 0, error))
            return false;
    }
    return write_tape(tape, to, error);
}

static bool convert_deck(const MediaRequest *request, const char *from, const char *to, GError **error)
{
    g_auto(Deck) deck = {0};
    return media_read_deck(request, from, &deck, error) &&
           (names_tape(to) ? deck_to_tape(&deck, to, error) : deck_write(&deck, 1, to, &request->page, error));
}

bool media_convert(const MediaRequest *request, GError **error)
{
    const char *from = request->words[1], *to = request->words[2];
    Recognition found;
    if (!media_recognise(request, from, &found, error))
        return false;
    if (found.kind != FILE_DISK && g_regex_match_simple("\\.c?ckd$", to, G_REGEX_CASELESS | G_REGEX_RAW, 0))
        return fail(error, "%s: only a disk can be written as a disk, and this is a %s", from, found.description);
    switch (found.kind) {
    case FILE_DISK:
        return convert_disk(request, from, to, error);
    case FILE_TAPE:
        return convert_tape(request, from, to, error);
    case FILE_DECK:
        return convert_deck(request, from, to, error);
    default:
        return fail(error, "%s: it is a %s, not a disk, a tape or a deck", from, found.description);
    }
}

/* put and take */

static bool overlap(DiskExtent one, DiskExtent other)
{
    return one.first <= other.last && other.first <= one.last;
}

/* The name of the first thing that the module has on those tracks, or NULL. */
static const char *occupant(const DiskVolume *volume, DiskExtent place)
{
    if (volume->has_vtoc && overlap(volume->vtoc, place))
        return "the VTOC";
    for (unsigned i = 0; i < volume->data_sets->len; i++) {
        const DataSet *set = &g_array_index(volume->data_sets, DataSet, i);
        for (unsigned j = 0; j < set->extent_count; j++)
            if (overlap(set->extents[j], place))
                return set->name;
    }
    return NULL;
}

static bool put_pack(const MediaRequest *request, DiskImage *pack, DiskImage *module, GError **error)
{
    DiskMapping mapping = {disk_image_type(pack), request->volume - 1};
    if (!disk_mapping_check(module, mapping, error))
        return false;
    DiskExtent place = {0};
    disk_mapping_tracks(mapping, &place.first, &place.last);
    g_autoptr(DiskVolume) volume = disk_volume_read(module, &request->page);
    const char *in_the_way = occupant(volume, place);
    if (!request->force && (in_the_way || disk_mapping_formatted(module, mapping)))
        return fail(error, "%s is in the place of volume %d; give --force to write over it",
                    in_the_way ? in_the_way : "another pack", request->volume);

    g_autofree char *name = g_strdup_printf("EMULATED.IBM%s.VOLUME%d", mapping.type->name, request->volume);
    return (!volume->has_vtoc || in_the_way || disk_volume_reserve(module, &request->page, name, place, error)) &&
           disk_mapping_put(module, mapping.volume, pack, meter_advance, &(Meter){"Reading", request->words[1]}, error);
}

bool media_put(const MediaRequest *request, GError **error)
{
    const char *path = request->words[2];
    g_autoptr(DiskImage) pack = media_open_disk(request, request->words[1], error);
    g_autoptr(DiskImage) module = pack ? disk_image_open(path, MEDIA_KEEP, NULL, error) : NULL;
    if (!module)
        return false;
    return (put_pack(request, pack, module, error) || fail_within(error, "%s: ", path)) &&
           write_disk(module, path, error);
}

bool media_take(const MediaRequest *request, GError **error)
{
    const char *path = request->words[1];
    if (!request->type)
        return fail(error, "take needs --type 2311 or --type 2314");
    const DiskModel *model = disk_model_find(request->type, error);
    g_autoptr(DiskImage) module = model ? media_open_disk(request, path, error) : NULL;
    if (!module)
        return false;
    g_autoptr(DiskImage) pack = disk_mapping_take(module, (DiskMapping){model->type, request->volume - 1},
                                                  meter_advance, &(Meter){"Reading", path}, error);
    return pack ? write_disk(pack, request->words[2], error) : fail_within(error, "%s: ", path);
}
