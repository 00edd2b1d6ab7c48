/* Tape images, disk images, decks and printers' files. */
#include "fuzz/fuzz.h"

#include "base/bytes.h"
#include "machine/recognise.h"
#include "media/deck.h"
#include "media/disk_file_private.h"
#include "media/disk_mapping.h"
#include "media/disk_volume.h"
#include "media/paper_search.h"
#include "media/tape_map.h"

#include <glib/gstdio.h>

enum { CYLINDERS = 2, MOST_RECORDS = 200, MOST_TRACKS = 64, MOST_FILES = 4, MOST_PAGES = 20 };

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
    char *path = fuzz_write(fuzz, "input_1", bytes, length);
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

static GByteArray *disk_bytes(Fuzz *fuzz, const char *extension)
{
    g_autofree char *path = make_disk(fuzz, &disk_types[DISK_2311], extension);
    return g_bytes_unref_to_array(contents_of(path));
}

static void seed_split_disk(Fuzz *fuzz)
{
    g_autoptr(GByteArray) whole = disk_bytes(fuzz, ".ckd");
    size_t cylinder = (whole->len - PLAIN_HEADER_LENGTH) / CYLINDERS;
    g_autoptr(GByteArray) parts = g_byte_array_new();
    g_byte_array_append(parts, whole->data, whole->len);
    parts->data[HEADER_SEQUENCE] = 1;
    store_le16(parts->data + HEADER_HIGH_CYLINDER, CYLINDERS - 1);
    whole->data[HEADER_SEQUENCE] = 2;
    g_byte_array_append(parts, whole->data, PLAIN_HEADER_LENGTH + cylinder);
    seed_bytes(fuzz, parts->data, parts->len);
}

/* The first shadow file has every track, and the second leaves all but one to it. */
static void seed_shadowed_disk(Fuzz *fuzz)
{
    g_autoptr(GByteArray) files = disk_bytes(fuzz, ".cckd");
    g_autoptr(GByteArray) shadow = disk_bytes(fuzz, ".cckd");
    memcpy(shadow->data, SHADOW_MAGIC, MAGIC_LENGTH);
    g_byte_array_append(files, shadow->data, shadow->len);
    uint8_t *table = shadow->data + load_le32(shadow->data + COMPRESSED_HEADER_LENGTH);
    memset(table + LEVEL2_ENTRY_LENGTH, 0xFF, (size_t)(LEVEL2_ENTRIES - 1) * LEVEL2_ENTRY_LENGTH);
    g_byte_array_append(files, shadow->data, shadow->len);
    seed_bytes(fuzz, files->data, files->len);
}

void seed_disk(Fuzz *fuzz)
{
    g_autofree char *plain = make_disk(fuzz, &disk_types[DISK_2311], ".ckd");
    seed_file(fuzz, plain);
    for (int type = 0; type < DISK_TYPE_COUNT; type++) {
        g_autofree char *compressed = make_disk(fuzz, &disk_types[type], ".cckd");
        seed_file(fuzz, compressed);
    }
    seed_split_disk(fuzz);
    seed_shadowed_disk(fuzz);
}

static size_t first_file_length(const uint8_t *bytes, size_t length)
{
    const uint8_t *next = length ? memmem(bytes + 1, length - 1, "CKD_", strlen("CKD_")) : NULL;
    return next ? (size_t)(next - bytes) : length;
}

/* Plain files after the first are the parts of a split image, and any others are shadow files. */
static void write_further_files(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    for (int i = 1; i < MOST_FILES; i++) {
        size_t size = first_file_length(bytes, length);
        bool plain = size >= MAGIC_LENGTH && memcmp(bytes, PLAIN_MAGIC, MAGIC_LENGTH) == 0;
        g_autofree char *part = g_strdup_printf("%s/input_%d", fuzz->folder, i + 1);
        g_autofree char *shadow = g_strdup_printf("%s/shadow_%d", fuzz->folder, i);
        g_remove(part);
        g_remove(shadow);
        if (size)
            g_free(fuzz_write(fuzz, strrchr(plain ? part : shadow, '/') + 1, bytes, size));
        bytes += size;
        length -= size;
    }
}

static void use_disk(Fuzz *fuzz, DiskImage *image)
{
    g_autofree DiskTrack *track = g_new(DiskTrack, 1);
    unsigned heads = disk_image_type(image)->heads, tracks = disk_image_cylinders(image) * heads;
    disk_volume_free(disk_volume_read(image, &fuzz->page));
    disk_mapping_read(image, (DiskMapping){&disk_types[DISK_2314]}, 0, 0, track, NULL);
    for (unsigned i = 0; i < MIN(tracks, MOST_TRACKS); i++)
        if (disk_image_read(image, i / heads, i % heads, track, NULL))
            disk_image_write(image, i / heads, i % heads, track, NULL);
    g_free(disk_image_format(image));
    g_free(disk_image_warning(image));
}

bool run_disk(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autoptr(GError) error = NULL;
    size_t first = first_file_length(bytes, length);
    write_further_files(fuzz, bytes + first, length - first);
    g_autofree char *path = write_medium(fuzz, bytes, first);
    g_autofree char *shadows = fuzz_path(fuzz, "shadow_*");
    g_autoptr(DiskImage) image = disk_image_open(path, MEDIA_WRITE, shadows, NULL);
    if (!image)
        image = disk_image_open(path, MEDIA_KEEP, shadows, &error);
    if (image)
        use_disk(fuzz, image);
    return answered(image, &error);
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

static void read_paper(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_auto(Paper) paper = {0};
    paper_init(&paper, 10, 6);
    if (!answered(paper_read(&paper, path, &error), &error))
        return;
    PaperPlace found = {0}, job = {0};
    for (unsigned i = 0; i < MIN(paper_page_count(&paper), MOST_PAGES); i++)
        g_free(paper_page_text(&paper, i));
    paper_find(&paper, "/&", false, &found);
    paper_find_job(&paper, false, &job);
    g_free(paper_extract(&paper, (PaperPlace){0, 1, 0}, found));
}

bool run_deck(Fuzz *fuzz, const uint8_t *bytes, size_t length)
{
    g_autofree char *path = write_medium(fuzz, bytes, length);
    read_paper(path);
    for (DeckFormat format = DECK_TEXT; format < DECK_UNKNOWN; format++)
        read_deck(path, (DeckOptions){format, length % 2 ? SMALL_CARD_COLUMNS : CARD_COLUMNS, &fuzz->page, true});
    return read_deck(path, (DeckOptions){DECK_UNKNOWN, CARD_COLUMNS, &fuzz->page, false});
}
