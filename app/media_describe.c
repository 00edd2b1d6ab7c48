/* model115-cli media describe. */
#include "media.h"
#include "media/disk_mapping.h"
#include "media/disk_volume.h"
#include "media/tape_map.h"

#include <stdio.h>

enum { CARDS_SHOWN = 5 };

static void append_extent(GString *text, DiskExtent extent, unsigned heads)
{
    g_string_append_printf(text, "%u/%u-%u/%u", extent.first / heads, extent.first % heads, extent.last / heads,
                           extent.last % heads);
}

static void append_data_set(GString *text, const DataSet *set, unsigned heads)
{
    unsigned tracks = 0;
    for (unsigned i = 0; i < set->extent_count; i++)
        tracks += set->extents[i].last - set->extents[i].first + 1;
    g_autofree char *created = set->year ? g_strdup_printf("%u.%03u", set->year, set->day) : g_strdup("");
    g_string_append_printf(text, "  %-44s %-3s %-5s %5u %7u %-8s %6u", set->name, set->organisation, set->record_format,
                           set->record_length, set->block_size, created, tracks);
    for (unsigned i = 0; i < set->extent_count; i++)
        append_extent(g_string_append_c(text, ' '), set->extents[i], heads);
    g_string_append_c(text, '\n');
}

static void append_volume(GString *text, const DiskVolume *volume, unsigned heads)
{
    if (!volume->serial) {
        g_string_append(text, "No volume label\n");
        return;
    }
    g_string_append_printf(text, "Volume %s%s%s, ", volume->serial, *volume->owner ? ", owner " : "", volume->owner);
    if (!volume->has_vtoc) {
        g_string_append(text, "no VTOC\n");
        return;
    }
    append_extent(g_string_append(text, "VTOC at "), volume->vtoc, heads);
    unsigned count = volume->data_sets->len;
    g_string_append_printf(text, ", %u data set%s\n", count, count == 1 ? "" : "s");
    if (count)
        g_string_append_printf(text, "  %-44s Org Recfm Lrecl Blksize Created  Tracks Extents (cylinder/head)\n",
                               "Name");
    for (unsigned i = 0; i < count; i++)
        append_data_set(text, &g_array_index(volume->data_sets, DataSet, i), heads);
}

static void append_emulated_volumes(GString *text, DiskImage *module)
{
    for (DiskTypeId id = DISK_2311; id <= DISK_2314; id++) {
        for (unsigned volume = 0; volume < disk_mapping_volumes(&disk_types[id], disk_image_cylinders(module));
             volume++) {
            DiskMapping mapping = {&disk_types[id], volume};
            if (disk_mapping_formatted(module, mapping))
                g_string_append_printf(text, "Emulated %s volume %u, from cylinder %u\n", mapping.type->name,
                                       volume + 1, disk_mapping_locate(mapping, 0, 0).cylinder);
        }
    }
}

static bool describe_disk(const MediaRequest *request, const char *path, GString *text, GError **error)
{
    g_autoptr(DiskImage) image = media_open_disk(request, path, error);
    if (!image)
        return false;
    const DiskType *type = disk_image_type(image);
    g_autofree char *format = disk_image_format(image);
    g_autoptr(DiskVolume) volume = disk_volume_read(image, &request->page);
    g_string_append_printf(text, "%s disk, %u cylinders of %u tracks, %s\n", disk_image_model(image)->name,
                           disk_image_cylinders(image), type->heads, format);
    append_volume(text, volume, type->heads);
    if (type == &disk_types[DISK_3340])
        append_emulated_volumes(text, image);
    unsigned damaged = media_report_damage(image, text);
    if (damaged)
        g_string_append_printf(text, "%u damaged track%s\n", damaged, damaged == 1 ? "" : "s");
    return true;
}

static bool describe_tape(const MediaRequest *request, const char *path, GString *text, GError **error)
{
    g_autoptr(TapeImage) tape = tape_image_open(path, MEDIA_READ_ONLY, error);
    g_autofree char *map = tape ? tape_map(tape, &request->page) : NULL;
    return map && g_string_append(text, map);
}

static bool describe_deck(const MediaRequest *request, const char *path, GString *text, GError **error)
{
    g_auto(Deck) deck = {0};
    if (!media_read_deck(request, path, &deck, error))
        return false;
    int count = deck_count(&deck);
    g_string_append_printf(text, "deck of %d card%s%s\n", count, count == 1 ? "" : "s",
                           deck.binary ? ", column binary" : "");
    for (int i = 0; i < MIN(count, CARDS_SHOWN); i++) {
        Card card;
        deck_card(&deck, i, &card);
        card_append_text(&card, deck.columns, &request->page, '.', g_string_append(text, "  "));
        g_string_append_c(text, '\n');
    }
    if (count > CARDS_SHOWN)
        g_string_append(text, "  ...\n");
    return true;
}

static bool describe(const MediaRequest *request, const char *path, GString *text, GError **error)
{
    Recognition found;
    if (!media_recognise(request, path, &found, error))
        return false;
    switch (found.kind) {
    case FILE_DISK:
        return describe_disk(request, path, text, error);
    case FILE_TAPE:
        return describe_tape(request, path, text, error);
    case FILE_DECK:
        return describe_deck(request, path, text, error);
    default:
        g_string_append_printf(text, "%s\n", found.description);
        return true;
    }
}

bool media_describe(const MediaRequest *request, GError **error)
{
    for (char **path = request->words + 1; *path; path++) {
        g_autoptr(GString) text = g_string_new(NULL);
        if (!describe(request, *path, text, error))
            return false;
        printf("%s%s: %s", path > request->words + 1 ? "\n" : "", *path, text->str);
    }
    return true;
}
