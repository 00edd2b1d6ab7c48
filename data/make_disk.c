/* Run by the build: assembles the starter system and writes the 3340 that it loads from. */
#include "asm/assembler.h"
#include "base/bytes.h"
#include "media/deck.h"
#include "media/disk_image.h"

typedef struct {
    DiskImage *image;
    DiskTrack track;
} Disk;

static Program *assemble_built_in(const char *path, GError **error)
{
    g_autoptr(Program) program = assemble(built_in_source(path), path, NULL);
    return program_check(program, error) ? g_steal_pointer(&program) : NULL;
}

static unsigned value_of(const Program *program, const char *name)
{
    return program_symbol(program, name)->value;
}

/* Adds a record after those that its track has. `bytes` holds its key and data. */
static bool add_record(Disk *disk, DiskAddress address, unsigned key_length, unsigned data_length, const uint8_t *bytes,
                       GError **error)
{
    if (!disk_image_read(disk->image, address.cylinder, address.head, &disk->track, error))
        return false;
    if (!disk_track_has_room(&disk->track, disk_image_type(disk->image), key_length, data_length))
        return fail(error, "cylinder %u head %u has no room for record %u", address.cylinder, address.head,
                    address.record);
    memcpy(disk_track_add(&disk->track, address, key_length, data_length).key, bytes, key_length + data_length);
    return disk_image_write(disk->image, address.cylinder, address.head, &disk->track, error);
}

static bool add_volume(Disk *disk, const Program *volume, GError **error)
{
    g_autoptr(GBytes) image = program_image(volume);
    const uint8_t *at = g_bytes_get_data(image, NULL);
    for (const uint8_t *end = at + g_bytes_get_size(image); at < end;) {
        unsigned key_length = at[IDENTIFIER_LENGTH];
        unsigned data_length = load_be16(at + IDENTIFIER_LENGTH + 1);
        if (!add_record(disk, disk_load_identifier(at), key_length, data_length, at + COUNT_LENGTH, error))
            return false;
        at += COUNT_LENGTH + key_length + data_length;
    }
    return true;
}

static bool add_monitor(Disk *disk, const Program *monitor, GError **error)
{
    unsigned block = value_of(monitor, "SYSBLOCK");
    unsigned heads = value_of(monitor, "SYSHEADS");
    if (monitor->end > block * heads)
        return fail(error, "the monitor has %u bytes, and layout.cpy allows it %u", monitor->end, block * heads);
    g_autoptr(GBytes) image = program_image(monitor);
    g_autofree uint8_t *padded = memcpy(g_malloc0_n(block, heads), g_bytes_get_data(image, NULL), monitor->end);
    for (unsigned i = 0; i < heads; i++) {
        if (!add_record(disk, (DiskAddress){0, 1 + i, 1}, 0, block, padded + (size_t)i * block, error))
            return false;
    }
    return true;
}

/* In blocks, and then an empty record for the end of the file. */
static bool add_cards(Disk *disk, const Program *volume, GError **error)
{
    CodePage page;
    g_auto(Deck) deck = {0};
    if (!code_page_init(&page, "037", error) ||
        !deck_init_text(&deck, "sales", built_in_source("samples/sales.txt"), CARD_COLUMNS, &page, error))
        return false;
    size_t left = 0;
    const uint8_t *cards = g_bytes_get_data(deck.cards, &left);
    DiskAddress address = {value_of(volume, "CARDSCYL"), 0, 0};
    for (unsigned length = 1; length; cards += length, left -= length) {
        length = MIN(left, value_of(volume, "CARDBLK"));
        address.record++;
        if (!add_record(disk, address, 0, length, cards, error))
            return false;
    }
    return true;
}

static bool make_disk(const char *path, GError **error)
{
    g_autoptr(Program) monitor = assemble_built_in("starter/starter.asm", error);
    g_autoptr(Program) volume = monitor ? assemble_built_in("starter/volume.asm", error) : NULL;
    const DiskModel *model = volume ? disk_model_find("3340", error) : NULL;
    if (!model)
        return false;
    g_autoptr(DiskImage) image = disk_image_new(model->type, model->cylinders + model->alternates);
    g_autofree Disk *disk = g_new0(Disk, 1);
    disk->image = image;
    return add_volume(disk, volume, error) && add_monitor(disk, monitor, error) && add_cards(disk, volume, error) &&
           disk_image_export(image, path, NULL, NULL, error);
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    if (argc == 2 ? make_disk(argv[1], &error) : fail(&error, "usage: %s FILE.cckd", argv[0]))
        return 0;
    g_printerr("%s\n", error->message);
    return 1;
}
