#include "machine/recognise.h"

#include "base/text.h"
#include "machine/hercules.h"
#include "media/deck.h"
#include "media/disk_volume.h"
#include "media/tape_map.h"

#include <zlib.h>

enum { START_LENGTH = 1 << 16 };

/* The file's first bytes, after any gzip has been undone, and a NUL. */
static char *read_start(const char *path, size_t *length, GError **error)
{
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return fail_null(error, "%s: it is not an ordinary file", path);
    gzFile file = gzopen(path, "rbe");
    if (!file) {
        file_fail(path, error);
        return NULL;
    }
    char *start = g_malloc0(START_LENGTH + 1);
    int count = gzread(file, start, START_LENGTH);
    gzclose(file);
    *length = MAX(count, 0);
    return start;
}

G_GNUC_PRINTF(3, 4) static bool conclude(Recognition *found, FileKind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(found->description, sizeof found->description, format, arguments);
    va_end(arguments);
    g_strchomp(found->description);
    found->kind = kind;
    return true;
}

static bool recognise_disk(const char *path, const CodePage *page, Recognition *found, GError **error)
{
    g_autoptr(DiskImage) image = disk_image_open(path, MEDIA_READ_ONLY, NULL, error);
    if (!image)
        return false;
    g_autoptr(DiskVolume) volume = disk_volume_read(image, page);
    found->unit_type = disk_image_type(image)->name;
    return conclude(found, FILE_DISK, "%s disk %s", disk_image_model(image)->name,
                    volume->serial ? volume->serial : "");
}

static bool recognise_document(const char *text, Recognition *found)
{
    if (g_regex_match_simple("^\\s*\\{.*\"model115-machine\"", text, G_REGEX_DOTALL | G_REGEX_CASELESS, 0) &&
        !strstr(text, "\"model115-session\""))
        return conclude(found, FILE_MACHINE, "machine file");
    if (g_regex_match_simple("^\\s*\\{.*\"model115-session\"", text, G_REGEX_DOTALL, 0))
        return conclude(found, FILE_SESSION, "session");
    return hercules_recognise(text) && conclude(found, FILE_HERCULES, "Hercules configuration");
}

static bool describe_tape(TapeImage *tape, const CodePage *page, Recognition *found)
{
    g_autofree char *serial = tape_volume_serial(tape, page);
    return conclude(found, FILE_TAPE, "%s tape %s", tape_format_name(tape_image_format(tape)), serial ? serial : "");
}

static bool recognise_deck(const char *path, const CodePage *page, Recognition *found, GError **error)
{
    g_auto(Deck) deck = {0};
    if (!deck_read(&deck, path, &(DeckOptions){DECK_UNKNOWN, CARD_COLUMNS, page}, error))
        return false;
    return conclude(found, FILE_DECK, "deck of %d card%s", deck_count(&deck), deck_count(&deck) == 1 ? "" : "s");
}

/* Neither tapes nor decks have a magic number. A file that is a tape from end to end is no accident, but a deck
 * may begin like one. An empty file goes by its name. */
static bool recognise_tape_or_deck(const char *path, bool empty, bool is_text, const CodePage *page, Recognition *found,
                                   GError **error)
{
    g_autoptr(GError) tape_fault = NULL;
    g_autoptr(TapeImage) tape = tape_image_open(path, MEDIA_READ_ONLY, &tape_fault);
    bool named_as_tape = tape_format_of_path(path, &(TapeFormat){0}, NULL);
    if (tape && (named_as_tape || (!empty && !tape_image_damage(tape))))
        return describe_tape(tape, page, found);
    if (recognise_deck(path, page, found, is_text ? error : NULL))
        return true;
    if (is_text)
        return false;
    if (tape)
        return describe_tape(tape, page, found);
    return named_as_tape ? fail(error, "%s", tape_fault->message)
                         : fail(error, "%s: it is not a disk, a tape, a deck or a machine that we know", path);
}

/* Systems are handed round in these. */
static const char *archive_kind(const char *start)
{
    static const struct {
        const char *magic, *name;
    } archives[] = {
        {"PK\3\4", "zip"},
        {"BZh9", "bzip2"},
        {"\3757zXZ", "xz"},
        {"7z\274\257", "7-Zip"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(archives); i++)
        if (g_str_has_prefix(start, archives[i].magic))
            return archives[i].name;
    return NULL;
}

bool file_recognise(const char *path, const CodePage *page, Recognition *found, GError **error)
{
    size_t length = 0;
    g_autofree char *start = read_start(path, &length, error);
    *found = (Recognition){0};
    if (!start)
        return false;
    if (g_regex_match_simple("^(CKD|FBA)_[PCS](370|064)", start, G_REGEX_RAW, 0))
        return recognise_disk(path, page, found, error);
    g_autofree char *text = text_glance(start, length);
    const char *archive = text ? NULL : archive_kind(start);
    if (archive)
        return fail(error, "%s: it is packed with %s; unpack it first", path, archive);
    return (text && recognise_document(text, found)) ||
           recognise_tape_or_deck(path, length == 0, text != NULL, page, found, error);
}

bool recognition_fits(const Recognition *found, const DeviceClass *class)
{
    switch (found->kind) {
    case FILE_DISK:
        return g_str_equal(class->type, found->unit_type);
    case FILE_TAPE:
        return class->kind == DEVICE_TAPE;
    case FILE_DECK:
        return class->kind == DEVICE_CARD && !g_str_equal(class->type, "2540P");
    default:
        return false;
    }
}
