#include "media/tape_map.h"

#include <string.h>

enum { LABEL_LENGTH = 80, SERIAL_AT = 4, SERIAL_LENGTH = 6, OWNER_LENGTH = 10 };

typedef struct {
    size_t blocks, bad_blocks, bytes, shortest, longest;
} Tally;

/* The block as text if it is a label, or else NULL. */
static char *read_label(TapeImage *image, size_t index, const CodePage *page)
{
    static const char *const prefixes[] = {"VOL", "HDR", "EOF", "EOV", "UHL", "UTL"};
    if (tape_image_length(image, index) != LABEL_LENGTH)
        return NULL;
    g_autoptr(GByteArray) block = g_byte_array_new();
    tape_image_read(image, index, block, NULL);
    g_autofree char *text = code_page_text(page, block->data, block->len, ' ');
    for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++)
        if (g_str_has_prefix(text, prefixes[i]) && g_ascii_isdigit(text[3]))
            return g_steal_pointer(&text);
    return NULL;
}

char *tape_volume_serial(TapeImage *image, const CodePage *page)
{
    g_autofree char *label = read_label(image, 0, page);
    if (!label || !g_str_has_prefix(label, "VOL1"))
        return NULL;
    return g_strchomp(g_utf8_substring(label, SERIAL_AT, SERIAL_AT + SERIAL_LENGTH));
}

static bool write_label(TapeImage *image, size_t index, const CodePage *page, const char *text, GError **error)
{
    uint8_t label[LABEL_LENGTH];
    memset(label, EBCDIC_BLANK, sizeof label);
    for (size_t i = 0; text[i]; i++)
        label[i] = code_page_encode(page, g_ascii_toupper(text[i]));
    return tape_image_write(image, index, label, sizeof label, error);
}

bool tape_write_labels(TapeImage *image, const CodePage *page, const char *serial, const char *owner, GError **error)
{
    owner = owner ? owner : "";
    if (!g_regex_match_simple("^[A-Za-z0-9@#$-]{1,6}\\z", serial, G_REGEX_RAW, 0))
        return fail(error, "\"%s\" is not a volume serial of 1 to %d letters and digits", serial, SERIAL_LENGTH);
    if (strlen(owner) > OWNER_LENGTH || !g_str_is_ascii(owner))
        return fail(error, "\"%s\" is not an owner's name of at most %d plain characters", owner, OWNER_LENGTH);
    g_autofree char *volume = g_strdup_printf("VOL1%-6s0%30s%s", serial, "", owner);
    g_autofree char *header = g_strdup_printf("HDR1%076d", 0);
    return write_label(image, 0, page, volume, error) && write_label(image, 1, page, header, error) &&
           tape_image_append(image, NULL, 0, error);
}

static void count_block(Tally *tally, size_t length, bool bad)
{
    tally->shortest = tally->blocks ? MIN(tally->shortest, length) : length;
    tally->longest = MAX(tally->longest, length);
    tally->bytes += length;
    tally->blocks++;
    tally->bad_blocks += bad;
}

static void describe_tally(GString *map, const Tally *tally)
{
    g_string_append_printf(map, "%zu block%s of %zu", tally->blocks, tally->blocks == 1 ? "" : "s", tally->shortest);
    if (tally->longest != tally->shortest)
        g_string_append_printf(map, " to %zu", tally->longest);
    g_string_append_printf(map, " bytes, %zu bytes in all", tally->bytes);
    if (tally->bad_blocks)
        g_string_append_printf(map, ", %zu bad", tally->bad_blocks);
    g_string_append_c(map, '\n');
}

/* Each of these describes what starts at `index`, and gives the index after it. */
static size_t describe_empty_files(GString *map, TapeImage *image, size_t index, size_t *files)
{
    size_t first = *files + 1;
    for (; tape_image_kind(image, index) == TAPE_MARK; index++)
        ++*files;
    if (*files == first)
        g_string_append_printf(map, "File %zu: empty\n", first);
    else
        g_string_append_printf(map, "Files %zu to %zu: empty\n", first, *files);
    return index;
}

static size_t describe_file(GString *map, TapeImage *image, size_t index, const CodePage *page, Tally *total)
{
    g_autoptr(GString) labels = g_string_new(NULL);
    Tally file = {0};
    bool in_labels = true;
    for (TapeRecordKind kind; (kind = tape_image_kind(image, index)) == TAPE_BLOCK || kind == TAPE_BAD_BLOCK; index++) {
        size_t length = tape_image_length(image, index);
        count_block(&file, length, kind == TAPE_BAD_BLOCK || length == 0);
        count_block(total, length, kind == TAPE_BAD_BLOCK || length == 0);
        g_autofree char *label = in_labels ? read_label(image, index, page) : NULL;
        in_labels = label;
        if (label)
            g_string_append_printf(labels, "  %s\n", g_strchomp(label));
    }
    describe_tally(map, &file);
    g_string_append(map, labels->str);
    return index + 1;
}

char *tape_map(TapeImage *image, const CodePage *page)
{
    GString *map = g_string_new(NULL);
    g_autofree char *serial = tape_volume_serial(image, page);
    g_string_append_printf(map, "%s tape, %s%s\n", tape_format_name(tape_image_format(image)),
                           serial ? "volume " : "unlabelled", serial ? serial : "");
    Tally total = {0};
    size_t files = 0;
    for (size_t index = 0; index < tape_image_count(image) && tape_image_kind(image, index) != TAPE_DAMAGE;) {
        if (tape_image_kind(image, index) == TAPE_MARK) {
            index = describe_empty_files(map, image, index, &files);
        } else {
            g_string_append_printf(map, "File %zu: ", ++files);
            index = describe_file(map, image, index, page, &total);
        }
    }
    g_string_append(map, total.blocks ? "Total: " : "No blocks are recorded.\n");
    if (total.blocks)
        describe_tally(map, &total);
    if (tape_image_damage(image))
        g_string_append_printf(map, "Unreadable from %s\n", tape_image_damage(image));
    return g_string_free(map, false);
}
