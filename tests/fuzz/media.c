/* Tape images, disk images and decks. */
#include "fuzz/fuzz.h"

#include "machine/recognise.h"
#include "media/deck.h"
#include "media/disk_volume.h"
#include "media/tape_map.h"

enum { CYLINDERS = 2, MOST_RECORDS = 200, MOST_TRACKS = 64 };

static const char deck_text[] = "// JOB FUZZ\r\n\tTABBED ¢¬|\n\n/*\n/&\n\x1A";

static char *make_tape(Fuzz *fuzz, const char *name)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TapeImage) image = tape_image_new();
    static const uint8_t block[301] = {0xC8, 0xC4, 0xD9, 0xF2};
    char *path = fuzz_path(fuzz, name);
    require(tape_write_labels(image, &fuzz->page, "FUZZ01", "OWNER", &error) &&
                tape_image_append(image, block, sizeof block, &error) && tape_image_append(image, block, 80, &error) &&
                tape_image_append(image, block, 0, &error) && tape_image_export(image, path, NULL, NULL, &error),
            &error);
    return path;
}

static char *make_disk(Fuzz *fuzz, const DiskType *type, const char *extension)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(DiskImage) image = disk_image_new(type, CYLINDERS);
    g_autofree char *name = g_strconcat(type->name, extension, NULL);
    char *path = fuzz_path(fuzz, name);
    require(disk_volume_initialise(image, &fuzz->page, "FUZZ01", "OWNER", &error) &&
                disk_volume_reserve(image, &fuzz->page, "DATA", (DiskExtent){type->heads, type->heads + 1}, &error) &&
                disk_image_export(image, path, NULL, NULL, &error),
            &error);
    return path;
}

void make_media(Fuzz *fuzz)
{
    if (fuzz->has_media)
        return;
    fuzz->has_media = true;
    g_free(fuzz_write(fuzz, "deck.txt", deck_text, strlen(deck_text)));
    g_free(make_tape(fuzz, "tape.aws"));
    for (int type = 0; type < DISK_TYPE_COUNT; type++)
        g_free(make_disk(fuzz, &disk_types[type], ".cckd"));
}

/* Any file may be dropped on the window, so each one is put to that test as well. */
static char *write_medium(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autoptr(GError) error = NULL;
    char *path = fuzz_write(fuzz, "input", bytes, length);
    answered(file_recognise(path, &fuzz->page, &(Recognition){0}, &error), &error);
    return path;
}

void seed_tape(Fuzz *fuzz)
{
    for (const char *const *name = WORDS("seed.aws", "seed.het", "seed.tap", "seed.e11"); *name; name++) {
        g_autofree char *path = make_tape(fuzz, *name);
        seed_file(fuzz, path);
    }
}

bool run_tape(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = write_medium(fuzz, bytes, length);
    g_autoptr(TapeImage) image = tape_image_open(path, length % 2 ? MEDIA_WRITE : MEDIA_KEEP, &error);
    if (!answered(image, &error))
        return false;
    g_autoptr(GByteArray) block = g_byte_array_new();
    size_t count = MIN(tape_image_count(image), MOST_RECORDS);
    for (size_t i = 0; i <= count; i++)
        if (tape_image_read(image, i, block, NULL) == TAPE_BLOCK)
            require(block->len == tape_image_length(image, i), NULL);
    g_free(tape_map(image, &fuzz->page));
    if (tape_image_write(image, count / 2, "DATA", 4, NULL))
        require(tape_image_read(image, count / 2, block, &error) == TAPE_BLOCK && block->len == 4, &error);
    return true;
}

void seed_disk(Fuzz *fuzz)
{
    g_autofree char *plain = make_disk(fuzz, &disk_types[DISK_2311], ".ckd");
    seed_file(fuzz, plain);
    for (int type = 0; type < DISK_TYPE_COUNT; type++) {
        g_autofree char *compressed = make_disk(fuzz, &disk_types[type], ".cckd");
        seed_file(fuzz, compressed);
    }
}

bool run_disk(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *path = write_medium(fuzz, bytes, length);
    g_autoptr(DiskImage) image = disk_image_open(path, MEDIA_KEEP, NULL, &error);
    if (!answered(image, &error))
        return false;
    g_autofree DiskTrack *track = g_new(DiskTrack, 1);
    unsigned heads = disk_image_type(image)->heads;
    for (unsigned i = 0; i < MIN(disk_image_cylinders(image) * heads, MOST_TRACKS); i++)
        if (disk_image_read(image, i / heads, i % heads, track, NULL))
            disk_image_write(image, i / heads, i % heads, track, NULL);
    disk_volume_free(disk_volume_read(image, &fuzz->page));
    g_free(disk_image_format(image));
    g_free(disk_image_warning(image));
    return true;
}

void seed_deck(Fuzz *fuzz)
{
    uint8_t cards[4 * CARD_COLUMNS];
    seed_text(fuzz, deck_text);
    seed_bytes(fuzz, "\xFF\xFE/\0*\0\r\0\n\0", 10);
    seed_bytes(fuzz, memset(cards, 0xC1, sizeof cards), sizeof cards);
    seed_bytes(fuzz, memset(cards, 0x01, sizeof cards), sizeof cards);
}

static bool read_deck(const char *path, DeckOptions options)
{
    g_autoptr(GError) error = NULL;
    g_auto(Deck) deck = {0};
    if (!answered(deck_read(&deck, path, &options, &error), &error))
        return false;
    g_autoptr(GString) file = g_string_new(NULL);
    for (options.format = DECK_TEXT; options.format < DECK_UNKNOWN; options.format++)
        deck_encode(&deck, &options, file);
    return true;
}

bool run_deck(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autofree char *path = write_medium(fuzz, bytes, length);
    for (DeckFormat format = DECK_TEXT; format < DECK_UNKNOWN; format++)
        read_deck(path, (DeckOptions){format, length % 2 ? SMALL_CARD_COLUMNS : CARD_COLUMNS, &fuzz->page, true});
    return read_deck(path, (DeckOptions){DECK_UNKNOWN, CARD_COLUMNS, &fuzz->page, false});
}
