#include "media/deck.h"

#include "base/bytes.h"
#include "base/text.h"

enum { TAB_WIDTH = 8, SAMPLE_BYTES = 65536, FILE_COLUMN_SHIFT = 4 };

const char *const deck_format_names[] = {"text", "ebcdic", "binary", NULL};

const Field deck_fields[] = {
    FIELD_STRING(Deck, name),
    FIELD_BLOB(Deck, cards, DECK_MOST_BYTES),
    FIELD_BOOL(Deck, binary),
    FIELD_NUMBER(Deck, columns, CARD_COLUMNS, SMALL_CARD_COLUMNS),
    FIELD_ENUM(Deck, code_page, code_page_names),
    FIELD_NUMBER(Deck, taken, 0, DECK_MOST_CARDS),
    FIELD_END,
};

void deck_clear(Deck *deck)
{
    g_clear_pointer(&deck->name, g_free);
    g_clear_pointer(&deck->cards, g_bytes_unref);
}

void deck_copy(Deck *to, const Deck *from)
{
    *to = *from;
    to->name = g_strdup(from->name);
    g_bytes_ref(to->cards);
}

void deck_init(Deck *deck, const char *name, GBytes *records, int columns, const CodePage *page)
{
    *deck = (Deck){.name = g_utf8_make_valid(name, -1), .cards = g_bytes_ref(records), .columns = columns};
    text_to_choice(page->name, code_page_names, &deck->code_page, NULL);
}

static size_t record_size(const Deck *deck)
{
    return (size_t)deck->columns * (deck->binary ? 2 : 1);
}

int deck_count(const Deck *deck)
{
    return deck->cards ? (int)(g_bytes_get_size(deck->cards) / record_size(deck)) : 0;
}

void deck_card(const Deck *deck, int index, Card *card)
{
    const uint8_t *record = (const uint8_t *)g_bytes_get_data(deck->cards, NULL) + index * record_size(deck);
    *card = (Card){0};
    (deck->binary ? card_punch_image : card_punch_codes)(card, record, record_size(deck));
}

/* Text */

static bool refuse_character(gunichar character, int column, const CodePage *page, GError **error)
{
    char shown[8] = "";
    if (g_unichar_isgraph(character))
        g_unichar_to_utf8(character, shown);
    return fail(error, "%d: the character %s%s(U+%04X) has no card code in code page %s", column, shown,
                *shown ? " " : "", character, page->name);
}

/* Blanks beyond the last column do no harm. An error starts with the column. */
static bool punch_line(const char *line, const char *end, uint8_t *record, int columns, const CodePage *page,
                       GError **error)
{
    int column = 0;
    for (const char *next = line; next < end; next = g_utf8_next_char(next)) {
        gunichar character = g_utf8_get_char(next);
        int code = g_unichar_iscntrl(character) ? -1 : code_page_encode(page, character);
        if (character == '\t')
            column += TAB_WIDTH - column % TAB_WIDTH;
        else if (character == ' ')
            column++;
        else if (code < 0)
            return refuse_character(character, column + 1, page, error);
        else if (column >= columns)
            return fail(error, "%d: the line is longer than a card's %d columns", column + 1, columns);
        else
            record[column++] = code;
        column = MIN(column, G_MAXINT / 2);
    }
    return true;
}

bool deck_init_text(Deck *deck, const char *name, const char *text, int columns, const CodePage *page, GError **error)
{
    if (!g_utf8_validate(text, -1, NULL))
        return fail(error, "1:1: the text is not UTF-8");
    /* Some systems store an accent apart from its letter. */
    g_autofree char *composed = strchr(text, '\xCC') ? g_utf8_normalize(text, -1, G_NORMALIZE_NFC) : NULL;
    g_autoptr(GByteArray) records = g_byte_array_new();
    int number = 0;
    for (const char *line = composed ? composed : text; *line;) {
        const char *end = strchrnul(line, '\n');
        uint8_t record[SMALL_CARD_COLUMNS];
        memset(record, EBCDIC_BLANK, sizeof record);
        if (++number > DECK_MOST_CARDS)
            return fail(error, "%d:1: a deck may have at most %d cards", number, DECK_MOST_CARDS);
        if (!punch_line(line, end, record, columns, page, error))
            return fail_within(error, "%d:", number);
        g_byte_array_append(records, record, columns);
        line = end + (*end != '\0');
    }
    g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(g_steal_pointer(&records));
    deck_init(deck, name, bytes, columns, page);
    return true;
}

/* Recognition */

/* Column binary comes in two forms: SimH's, with the twelve rows at the top of a little-endian word, and the
 * channel's, with six rows to a byte. */
static bool fits_words(const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i += 2)
        if (bytes[i] & 0x0F)
            return false;
    return true;
}

static bool fits_six_bits(const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (bytes[i] & 0xC0)
            return false;
    return true;
}

static bool looks_binary(const uint8_t *bytes, size_t length, int columns)
{
    return length % (2 * (size_t)columns) == 0 && memchr(bytes, 0, length) &&
           (fits_words(bytes, length) || fits_six_bits(bytes, length));
}

/* Lines of ASCII with a stray zero byte are to be refused as text, not read as EBCDIC. */
static bool nearly_ascii_lines(const uint8_t *bytes, size_t length)
{
    size_t plain = 0;
    for (size_t i = 0; i < length; i++)
        plain += (g_ascii_isprint(bytes[i]) && bytes[i] != '@') || g_ascii_isspace(bytes[i]);
    return plain * 4 > length * 3 && memchr(bytes, '\n', length) && memchr(bytes, ' ', length);
}

/* Taken as text, EBCDIC is mostly "@" and accented letters, and has neither blanks nor line ends. */
static bool looks_like_text(const uint8_t *bytes, size_t length, bool whole_cards)
{
    size_t sampled = MIN(length, SAMPLE_BYTES);
    g_autofree char *text = text_glance(bytes, sampled);
    if (!text)
        return nearly_ascii_lines(bytes, sampled);
    bool unicode = g_utf8_validate_len((const char *)bytes, length, NULL) || memchr(bytes, 0, sampled);
    if (unicode && !memchr(bytes, 0, sampled) && g_str_has_suffix(text, "\n"))
        return true;
    if (whole_cards && !unicode && !strpbrk(text, " \n"))
        return false;
    int64_t balance = 0;
    for (const char *next = text; *next; next = g_utf8_next_char(next))
        balance += (g_ascii_isprint(*next) && *next != '@') || g_ascii_isspace(*next) ? 1 : -1;
    return balance >= 0 || (!whole_cards && (unicode || !strstr(text, "@@@@")));
}

DeckFormat deck_recognise(const uint8_t *bytes, size_t length, int columns)
{
    bool whole_cards = length % columns == 0;
    if (length == 0 || looks_like_text(bytes, length, whole_cards))
        return DECK_TEXT;
    if (!whole_cards)
        return DECK_UNKNOWN;
    return looks_binary(bytes, length, columns) ? DECK_BINARY : DECK_EBCDIC;
}

/* Files */

static GBytes *words_to_image(const uint8_t *bytes, size_t length)
{
    uint8_t *image = g_malloc(length);
    Card card = {0};
    for (size_t i = 0; i < length; i += 2) {
        card.holes[0] = load_le16(bytes + i) >> FILE_COLUMN_SHIFT;
        card_read_image(&card, image + i, 1);
    }
    return g_bytes_new_take(image, length);
}

static bool init_records(Deck *deck, const char *name, GBytes *file, const DeckOptions *options, GError **error)
{
    size_t length = 0;
    const uint8_t *bytes = g_bytes_get_data(file, &length);
    bool binary = options->format == DECK_BINARY;
    size_t size = (size_t)options->columns * (binary ? 2 : 1);
    if (length % size)
        return fail(error, "card %zu has only %zu of its %zu bytes", length / size + 1, length % size, size);
    if (length / size > DECK_MOST_CARDS)
        return fail(error, "it has %zu cards, and a deck may have at most %d", length / size, DECK_MOST_CARDS);
    bool words = binary && fits_words(bytes, length);
    if (binary && !words && !fits_six_bits(bytes, length))
        return fail(error, "it is not column binary: a column has bits set outside its twelve rows");
    g_autoptr(GBytes) records = words ? words_to_image(bytes, length) : g_bytes_ref(file);
    deck_init(deck, name, records, options->columns, options->page);
    deck->binary = binary;
    return true;
}

static void cut_long_lines(char *text, int columns)
{
    char *to = text;
    int column = 0;
    for (const char *from = text; *from;) {
        size_t length = g_utf8_next_char(from) - from;
        char first = *from;
        if (first == '\n' || column < columns) {
            to = (char *)memmove(to, from, length) + length;
            column = first == '\n' ? 0 : column + (first == '\t' ? TAB_WIDTH - column % TAB_WIDTH : 1);
        }
        from += length;
    }
    *to = '\0';
}

static GBytes *filled_out(GBytes *bytes, size_t columns)
{
    size_t length = g_bytes_get_size(bytes), whole = (length + columns - 1) / columns * columns;
    return g_bytes_new_take(memcpy(g_malloc0(whole), g_bytes_get_data(bytes, NULL), length), whole);
}

bool deck_init_bytes(Deck *deck, const char *path, GBytes *bytes, const DeckOptions *options, GError **error)
{
    size_t length = 0;
    const uint8_t *data = g_bytes_get_data(bytes, &length);
    g_autofree char *name = g_path_get_basename(path);
    DeckOptions chosen = *options;
    if (chosen.format == DECK_UNKNOWN)
        chosen.format = deck_recognise(data, length, chosen.columns);
    if (chosen.fit && length % chosen.columns && (chosen.format == DECK_UNKNOWN || chosen.format == DECK_EBCDIC)) {
        g_autoptr(GBytes) whole = filled_out(bytes, chosen.columns);
        chosen.format = DECK_EBCDIC;
        return deck_init_bytes(deck, path, whole, &chosen, error);
    }
    if (chosen.format == DECK_UNKNOWN)
        return fail(error, "%s: it is not a deck: it is not text, and its %zu bytes do not make whole cards of %d",
                    path, length, chosen.columns);
    if (chosen.format != DECK_TEXT)
        return init_records(deck, name, bytes, &chosen, error) || fail_within(error, "%s: ", path);
    g_autofree char *text = text_decode(data, length, error);
    if (!text)
        return fail_within(error, "%s: ", path);
    if (chosen.fit)
        cut_long_lines(text, chosen.columns);
    return deck_init_text(deck, name, text, chosen.columns, chosen.page, error) || fail_within(error, "%s:", path);
}

bool deck_read(Deck *deck, const char *path, const DeckOptions *options, GError **error)
{
    g_autoptr(GBytes) bytes = file_read(path, DECK_MOST_BYTES, error);
    return bytes && deck_init_bytes(deck, path, bytes, options, error);
}

bool deck_encode_card(const Card *card, const DeckOptions *options, GString *file)
{
    uint8_t record[2 * SMALL_CARD_COLUMNS];
    bool exact = true;
    if (options->format == DECK_TEXT) {
        exact = card_append_text(card, options->columns, options->page, ' ', file);
        g_string_append_c(file, '\n');
    } else if (options->format == DECK_EBCDIC) {
        exact = card_read_codes(card, record, options->columns);
        g_string_append_len(file, (const char *)record, options->columns);
    } else {
        for (int i = 0; i < options->columns; i++)
            store_le16(record + 2 * i, card->holes[i] << FILE_COLUMN_SHIFT);
        g_string_append_len(file, (const char *)record, 2 * options->columns);
    }
    return exact;
}

int deck_encode(const Deck *deck, const DeckOptions *options, GString *file)
{
    for (int i = deck->taken; i < deck_count(deck); i++) {
        Card card;
        deck_card(deck, i, &card);
        if (!deck_encode_card(&card, options, file))
            return i;
    }
    return -1;
}

static DeckFormat format_of_name(const char *path)
{
    static const char *const extensions[][6] = {
        [DECK_TEXT] = {"txt", "text", "jcl", "asm"},
        [DECK_EBCDIC] = {"deck", "ebc", "ebcdic", "obj", "bin"},
        [DECK_BINARY] = {"crd", "binary"},
    };
    const char *dot = strrchr(path, '.');
    int index = 0;
    for (DeckFormat format = DECK_TEXT; dot && format < DECK_UNKNOWN; format++)
        if (text_to_choice(dot + 1, extensions[format], &index, NULL))
            return format;
    return DECK_UNKNOWN;
}

static bool encode_decks(const Deck *decks, size_t count, DeckFormat format, const CodePage *page, GString *file,
                         GError **error)
{
    g_string_truncate(file, 0);
    for (size_t i = 0; i < count; i++) {
        int misfit = deck_encode(&decks[i], &(DeckOptions){format, decks[i].columns, page}, file);
        if (misfit >= 0)
            return fail(error, "card %d of %s has holes that %s file cannot hold; use a name that ends in %s",
                        misfit + 1, decks[i].name, format == DECK_TEXT ? "a text" : "an EBCDIC",
                        format == DECK_TEXT ? ".deck" : ".crd");
    }
    return true;
}

bool deck_write(const Deck *decks, size_t count, const char *path, const CodePage *page, GError **error)
{
    g_autoptr(GString) file = g_string_new(NULL);
    DeckFormat format = format_of_name(path);
    if (format == DECK_UNKNOWN) {
        for (format = DECK_TEXT; !encode_decks(decks, count, format, page, file, NULL);)
            format++;
    } else if (!encode_decks(decks, count, format, page, file, error)) {
        return fail_within(error, "%s: ", path);
    }
    return file_replace(path, file->str, file->len, error);
}
