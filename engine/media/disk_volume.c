#include "media/disk_volume.h"

#include "base/bytes.h"

/* The label's record, and offsets in its data. */
enum { LABEL_RECORD = 3, LABEL_LENGTH = 80, LABEL_SERIAL = 4, LABEL_VTOC = 11, LABEL_OWNER = 41 };
enum { NAME_LENGTH = 4, SERIAL_LENGTH = 6, OWNER_LENGTH = 10 };

/* Offsets in a data set control block, from the start of its key. */
enum {
    DSCB_KEY_LENGTH = 44,
    DSCB_DATA_LENGTH = 96,
    DSCB_FORMAT = 44,
    DSCB_NEXT = 135,
    FORMAT1_SERIAL = 45,
    FORMAT1_SEQUENCE = 51,
    FORMAT1_CREATED = 53,
    FORMAT1_EXPIRES = 56,
    FORMAT1_EXTENT_COUNT = 59,
    FORMAT1_ORGANISATION = 82,
    FORMAT1_RECORD_FORMAT = 84,
    FORMAT1_BLOCK_SIZE = 86,
    FORMAT1_RECORD_LENGTH = 88,
    FORMAT1_INDICATORS = 93,
    FORMAT1_EXTENTS = 105,
    FORMAT3_KEY_EXTENTS = 4,
    FORMAT3_DATA_EXTENTS = 45,
    FORMAT4_HIGHEST = 45,
    FORMAT4_FREE_BLOCKS = 50,
    FORMAT4_NEXT_ALTERNATE = 52,
    FORMAT4_ALTERNATES = 56,
    FORMAT4_INDICATORS = 58,
    FORMAT4_EXTENT_COUNT = 59,
    FORMAT4_SIZE = 62,
    FORMAT4_TRACK_LENGTH = 66,
    FORMAT4_OVERHEAD = 68,
    FORMAT4_KEY_OVERHEAD = 70,
    FORMAT4_FLAGS = 71,
    FORMAT4_TOLERANCE = 72,
    FORMAT4_BLOCKS_PER_TRACK = 74,
    FORMAT4_DIRECTORY_PER_TRACK = 75,
    FORMAT4_EXTENT = 105,
    FORMAT5_EXTENTS = 4,
    EXTENT_LENGTH = 10,
};

enum { FORMAT_FREE = 0, FORMAT_1 = 0xF1, FORMAT_2, FORMAT_3, FORMAT_4, FORMAT_5 };
enum { FLAG_USES_TOLERANCE = 0x01, FLAG_WIDE_OVERHEAD = 0x08, FREE_SPACE_UNKNOWN = 0x80, LAST_VOLUME = 0x80 };
enum { ORGANISATION_SEQUENTIAL = 0x4000 };

typedef struct {
    DiskImage *image;
    const CodePage *page;
    unsigned heads;
    DiskTrack track;
} Reader;

static Reader *reader_new(DiskImage *image, const CodePage *page)
{
    Reader *reader = g_new0(Reader, 1);
    reader->image = image;
    reader->page = page;
    reader->heads = disk_image_type(image)->heads;
    return reader;
}

static char *get_text(const Reader *reader, const uint8_t *codes, size_t length)
{
    return g_strstrip(code_page_text(reader->page, codes, length, ' '));
}

static void put_text(const Reader *reader, uint8_t *to, size_t length, const char *text)
{
    memset(to, EBCDIC_BLANK, length);
    for (size_t i = 0; i < length && text[i]; i++)
        to[i] = code_page_encode(reader->page, g_ascii_toupper(text[i]));
}

static bool read_track(Reader *reader, unsigned number)
{
    return disk_image_read(reader->image, number / reader->heads, number % reader->heads, &reader->track, NULL);
}

static bool write_track(Reader *reader, unsigned number, GError **error)
{
    return disk_image_write(reader->image, number / reader->heads, number % reader->heads, &reader->track, error);
}

static uint8_t *dscb_of(DiskRecord record)
{
    return record.key_length == DSCB_KEY_LENGTH && record.data_length == DSCB_DATA_LENGTH ? record.key : NULL;
}

static uint8_t *read_dscb(Reader *reader, DiskAddress address)
{
    if (!disk_image_read(reader->image, address.cylinder, address.head, &reader->track, NULL))
        return NULL;
    int index = disk_track_find(&reader->track, address.record);
    return index < 0 ? NULL : dscb_of(disk_track_record(&reader->track, index));
}

static const uint8_t *read_label(Reader *reader)
{
    int index = read_track(reader, 0) ? disk_track_find(&reader->track, LABEL_RECORD) : -1;
    DiskRecord record = index < 0 ? (DiskRecord){0} : disk_track_record(&reader->track, index);
    g_autofree char *name = record.data_length >= LABEL_LENGTH ? get_text(reader, record.data, NAME_LENGTH) : NULL;
    return g_strcmp0(name, "VOL1") == 0 ? record.data : NULL;
}

static uint8_t *read_format4(Reader *reader, DiskAddress *address)
{
    const uint8_t *label = read_label(reader);
    if (!label)
        return NULL;
    *address = disk_load_identifier(label + LABEL_VTOC);
    uint8_t *dscb = read_dscb(reader, *address);
    return dscb && dscb[DSCB_FORMAT] == FORMAT_4 ? dscb : NULL;
}

static DiskExtent get_extent(const Reader *reader, const uint8_t *field)
{
    return (DiskExtent){load_be16(field + 2) * reader->heads + load_be16(field + 4),
                        load_be16(field + 6) * reader->heads + load_be16(field + 8)};
}

static void put_extent(const Reader *reader, uint8_t *field, DiskExtent extent)
{
    field[0] = 1; /* holds data */
    store_be16(field + 2, extent.first / reader->heads);
    store_be16(field + 4, extent.first % reader->heads);
    store_be16(field + 6, extent.last / reader->heads);
    store_be16(field + 8, extent.last % reader->heads);
}

/* Reading */

static void add_extents(const Reader *reader, DataSet *set, const uint8_t *field, unsigned count)
{
    for (; count > 0 && set->extent_count < DATA_SET_MOST_EXTENTS; count--, field += EXTENT_LENGTH) {
        DiskExtent extent = get_extent(reader, field);
        if (field[0] && extent.first <= extent.last)
            set->extents[set->extent_count++] = extent;
    }
}

/* An indexed data set has a format 2 block between its format 1 and its format 3. */
static void add_further_extents(const Reader *reader, DataSet *set, const uint8_t *format1)
{
    DiskAddress next = disk_load_identifier(format1 + DSCB_NEXT);
    g_autofree Reader *other = next.record ? reader_new(reader->image, reader->page) : NULL;
    const uint8_t *dscb = other ? read_dscb(other, next) : NULL;
    if (dscb && dscb[DSCB_FORMAT] == FORMAT_2)
        dscb = read_dscb(other, disk_load_identifier(dscb + DSCB_NEXT));
    if (dscb && dscb[DSCB_FORMAT] == FORMAT_3) {
        add_extents(reader, set, dscb + FORMAT3_KEY_EXTENTS, 4);
        add_extents(reader, set, dscb + FORMAT3_DATA_EXTENTS, 9);
    }
}

static const char *organisation_name(uint16_t bits)
{
    static const struct {
        uint16_t bit;
        const char *name;
    } names[] = {{0x8000, "IS"}, {ORGANISATION_SEQUENTIAL, "PS"}, {0x2000, "DA"}, {0x0200, "PO"}, {0x0008, "VS"}};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        if (bits & names[i].bit)
            return names[i].name;
    return "";
}

static void name_record_format(uint8_t bits, char *name)
{
    static const char kinds[] = {0, 'V', 'F', 'U'}, options[] = "TBSAM";
    if (kinds[bits >> 6])
        *name++ = kinds[bits >> 6];
    for (unsigned i = 0; options[i]; i++)
        if (bits & 0x20 >> i)
            *name++ = options[i];
}

static DataSet get_data_set(const Reader *reader, const uint8_t *dscb)
{
    unsigned day = load_be16(dscb + FORMAT1_CREATED + 1);
    DataSet set = {
        .name = get_text(reader, dscb, DSCB_KEY_LENGTH),
        .organisation = organisation_name(load_be16(dscb + FORMAT1_ORGANISATION)),
        .record_length = load_be16(dscb + FORMAT1_RECORD_LENGTH),
        .block_size = load_be16(dscb + FORMAT1_BLOCK_SIZE),
        .year = day ? 1900 + dscb[FORMAT1_CREATED] : 0,
        .day = day,
    };
    name_record_format(dscb[FORMAT1_RECORD_FORMAT], set.record_format);
    add_extents(reader, &set, dscb + FORMAT1_EXTENTS, 3);
    add_further_extents(reader, &set, dscb);
    return set;
}

static void read_data_sets(Reader *reader, DiskVolume *volume)
{
    unsigned tracks = disk_image_cylinders(reader->image) * reader->heads;
    for (unsigned number = volume->vtoc.first; number <= volume->vtoc.last && number < tracks; number++) {
        unsigned records = read_track(reader, number) ? reader->track.records : 0;
        for (unsigned i = 1; i < records; i++) {
            const uint8_t *dscb = dscb_of(disk_track_record(&reader->track, i));
            if (dscb && dscb[DSCB_FORMAT] == FORMAT_1) {
                DataSet set = get_data_set(reader, dscb);
                g_array_append_val(volume->data_sets, set);
            }
        }
    }
}

DiskVolume *disk_volume_read(DiskImage *image, const CodePage *page)
{
    g_autofree Reader *reader = reader_new(image, page);
    DiskVolume *volume = g_new0(DiskVolume, 1);
    volume->data_sets = g_array_new(false, false, sizeof(DataSet));
    const uint8_t *label = read_label(reader);
    if (!label)
        return volume;
    volume->serial = get_text(reader, label + LABEL_SERIAL, SERIAL_LENGTH);
    volume->owner = get_text(reader, label + LABEL_OWNER, OWNER_LENGTH);
    const uint8_t *format4 = read_format4(reader, &(DiskAddress){0});
    if (format4) {
        volume->has_vtoc = true;
        volume->vtoc = get_extent(reader, format4 + FORMAT4_EXTENT);
        read_data_sets(reader, volume);
    }
    return volume;
}

void disk_volume_free(DiskVolume *volume)
{
    for (unsigned i = 0; i < volume->data_sets->len; i++)
        g_free(g_array_index(volume->data_sets, DataSet, i).name);
    g_array_unref(volume->data_sets);
    g_free(volume->serial);
    g_free(volume->owner);
    g_free(volume);
}

/* Writing */

static DiskRecord add_named_record(Reader *reader, unsigned number, const char *name, unsigned length)
{
    DiskRecord record = disk_track_add(&reader->track, (DiskAddress){0, 0, number}, NAME_LENGTH, length);
    put_text(reader, record.key, NAME_LENGTH, name);
    return record;
}

static void make_label_track(Reader *reader, const char *serial, const char *owner)
{
    /* A load from this volume ends at once, in a wait. */
    static const uint8_t psw_and_ccw[] = {0, 6, 0, 0, 0, 0, 0, 0x0F, 3, 0, 0, 0, 0, 0, 0, 1};
    disk_track_format(&reader->track, 0, 0);
    memcpy(add_named_record(reader, 1, "IPL1", 24).data, psw_and_ccw, sizeof psw_and_ccw);
    add_named_record(reader, 2, "IPL2", 144);
    uint8_t *label = add_named_record(reader, LABEL_RECORD, "VOL1", LABEL_LENGTH).data;
    put_text(reader, label, LABEL_LENGTH, "VOL1      0");
    put_text(reader, label + LABEL_SERIAL, SERIAL_LENGTH, serial);
    put_text(reader, label + LABEL_OWNER, OWNER_LENGTH, owner);
    disk_store_identifier(label + LABEL_VTOC, (DiskAddress){0, 1, 1});
}

static unsigned records_per_track(const DiskType *type, unsigned key_length, unsigned data_length)
{
    return 1 + (type->capacity - disk_record_cost(type, key_length, data_length, true)) /
                   disk_record_cost(type, key_length, data_length, false);
}

static void put_device_constants(const DiskType *type, uint8_t *format4)
{
    unsigned overhead = type->overhead + type->key_overhead;
    bool wide = overhead > UINT8_MAX;
    store_be16(format4 + FORMAT4_TRACK_LENGTH, type->capacity);
    store_be16(format4 + FORMAT4_OVERHEAD,
               wide ? overhead : overhead << 8 | (type->last_overhead + type->key_overhead));
    format4[FORMAT4_KEY_OVERHEAD] = type->key_overhead;
    format4[FORMAT4_FLAGS] = (wide ? FLAG_WIDE_OVERHEAD : 0) | FLAG_USES_TOLERANCE;
    store_be16(format4 + FORMAT4_TOLERANCE, type->tolerance);
    format4[FORMAT4_BLOCKS_PER_TRACK] = records_per_track(type, DSCB_KEY_LENGTH, DSCB_DATA_LENGTH);
    format4[FORMAT4_DIRECTORY_PER_TRACK] = records_per_track(type, 8, 256);
}

static void make_first_blocks(Reader *reader)
{
    unsigned cylinders = disk_image_cylinders(reader->image);
    unsigned primary = MIN(cylinders, disk_image_model(reader->image)->cylinders);
    uint8_t *format4 = memset(disk_track_record(&reader->track, 1).key, 0x04, DSCB_KEY_LENGTH);
    format4[DSCB_FORMAT] = FORMAT_4;
    put_device_constants(disk_image_type(reader->image), format4);
    disk_store_identifier(format4 + FORMAT4_HIGHEST, (DiskAddress){0, 1, 2});
    store_be16(format4 + FORMAT4_FREE_BLOCKS, (reader->heads - 1) * format4[FORMAT4_BLOCKS_PER_TRACK] - 2);
    store_be16(format4 + FORMAT4_NEXT_ALTERNATE, primary);
    store_be16(format4 + FORMAT4_ALTERNATES, (cylinders - primary) * reader->heads);
    format4[FORMAT4_EXTENT_COUNT] = 1;
    store_be16(format4 + FORMAT4_SIZE, cylinders);
    store_be16(format4 + FORMAT4_SIZE + 2, reader->heads);
    put_extent(reader, format4 + FORMAT4_EXTENT, (DiskExtent){1, reader->heads - 1});

    /* The free space: its first track, and then its whole cylinders. */
    uint8_t *format5 = memset(disk_track_record(&reader->track, 2).key, 0x05, FORMAT5_EXTENTS);
    format5[DSCB_FORMAT] = FORMAT_5;
    store_be16(format5 + FORMAT5_EXTENTS, primary > 1 ? reader->heads : 0);
    store_be16(format5 + FORMAT5_EXTENTS + 2, primary - 1);
}

bool disk_volume_initialise(DiskImage *image, const CodePage *page, const char *serial, const char *owner,
                            GError **error)
{
    if (!g_regex_match_simple("^[A-Za-z0-9@#$-]{1,6}$", serial, G_REGEX_RAW, 0))
        return fail(error, "\"%s\" is not a volume serial number, which is 1 to 6 letters and digits", serial);
    if (owner && !g_regex_match_simple("^[ -~]{0,10}$", owner, G_REGEX_RAW, 0))
        return fail(error, "\"%s\" does not fit a label, which takes 10 plain characters for the owner", owner);
    g_autofree Reader *reader = reader_new(image, page);
    make_label_track(reader, serial, owner ? owner : "");
    bool written = write_track(reader, 0, error);
    unsigned blocks = records_per_track(disk_image_type(image), DSCB_KEY_LENGTH, DSCB_DATA_LENGTH);
    for (unsigned head = 1; written && head < reader->heads; head++) {
        disk_track_format(&reader->track, 0, head);
        for (unsigned number = 1; number <= blocks; number++)
            disk_track_add(&reader->track, (DiskAddress){0, head, number}, DSCB_KEY_LENGTH, DSCB_DATA_LENGTH);
        if (head == 1)
            make_first_blocks(reader);
        written = write_track(reader, head, error);
    }
    return written;
}

static uint8_t *find_free_block(Reader *reader, DiskExtent vtoc, DiskAddress *address)
{
    for (unsigned number = vtoc.first; number <= vtoc.last && read_track(reader, number); number++) {
        for (unsigned i = 1; i < reader->track.records; i++) {
            DiskRecord record = disk_track_record(&reader->track, i);
            *address = (DiskAddress){number / reader->heads, number % reader->heads,
                                     disk_load_identifier(record.count).record};
            if (dscb_of(record) && record.key[DSCB_FORMAT] == FORMAT_FREE)
                return record.key;
        }
    }
    return NULL;
}

static void make_format1(const Reader *reader, uint8_t *dscb, const char *name, const char *serial, DiskExtent extent)
{
    static const uint8_t never[] = {99, 365 >> 8, 365 & 0xFF};
    put_text(reader, dscb, DSCB_KEY_LENGTH, name);
    dscb[DSCB_FORMAT] = FORMAT_1;
    put_text(reader, dscb + FORMAT1_SERIAL, SERIAL_LENGTH, serial);
    store_be16(dscb + FORMAT1_SEQUENCE, 1);
    memcpy(dscb + FORMAT1_EXPIRES, never, sizeof never);
    dscb[FORMAT1_EXTENT_COUNT] = 1;
    store_be16(dscb + FORMAT1_ORGANISATION, ORGANISATION_SEQUENTIAL);
    dscb[FORMAT1_INDICATORS] = LAST_VOLUME;
    put_extent(reader, dscb + FORMAT1_EXTENTS, extent);
}

/* As DOS does, this leaves the free space to be worked out again by the next OS that allocates any. */
static void note_new_block(uint8_t *format4, DiskAddress address)
{
    uint8_t identifier[IDENTIFIER_LENGTH];
    disk_store_identifier(identifier, address);
    if (memcmp(identifier, format4 + FORMAT4_HIGHEST, sizeof identifier) > 0)
        memcpy(format4 + FORMAT4_HIGHEST, identifier, sizeof identifier);
    store_be16(format4 + FORMAT4_FREE_BLOCKS, MAX(load_be16(format4 + FORMAT4_FREE_BLOCKS), 1) - 1);
    format4[FORMAT4_INDICATORS] |= FREE_SPACE_UNKNOWN;
}

bool disk_volume_reserve(DiskImage *image, const CodePage *page, const char *name, DiskExtent extent, GError **error)
{
    g_autoptr(DiskVolume) volume = disk_volume_read(image, page);
    g_autofree Reader *reader = reader_new(image, page);
    DiskAddress block, first;
    uint8_t *dscb = volume->has_vtoc ? find_free_block(reader, volume->vtoc, &block) : NULL;
    if (!dscb)
        return fail(error, "its table of contents has no room for %s", name);
    make_format1(reader, dscb, name, volume->serial, extent);
    if (!disk_image_write(image, block.cylinder, block.head, &reader->track, error))
        return false;
    uint8_t *format4 = read_format4(reader, &first);
    if (!format4)
        return fail(error, "its table of contents is damaged");
    note_new_block(format4, block);
    return disk_image_write(image, first.cylinder, first.head, &reader->track, error);
}
