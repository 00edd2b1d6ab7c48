/* The card codes, and decks as people have them in files. */
#include "support/rig.h"

#include "base/text.h"
#include "media/deck.h"

/* Gives the first card's bytes in hexadecimal and the number of cards, or else the error. */
static const char *read_as(Rig *rig, const void *bytes, size_t length, DeckFormat format, const char *page_name)
{
    CodePage page;
    assert_true(code_page_init(&page, page_name, NULL));
    g_auto(Deck) deck = {0};
    g_autoptr(GError) error = NULL;
    if (!deck_read(&deck, rig_write(rig, "job.jcl", bytes, length), &(DeckOptions){format, CARD_COLUMNS, &page},
                   &error))
        return g_string_chunk_insert(rig->strings, strstr(error->message, "job.jcl"));
    Card card = {0};
    uint8_t codes[CARD_COLUMNS];
    if (deck_count(&deck))
        deck_card(&deck, 0, &card);
    card_read_codes(&card, codes, CARD_COLUMNS);
    size_t used = CARD_COLUMNS;
    while (used && codes[used - 1] == EBCDIC_BLANK)
        used--;
    g_autofree char *hex = text_from_bytes(codes, used);
    g_autofree char *result = g_strdup_printf("%s x%d", hex, deck_count(&deck));
    return g_string_chunk_insert(rig->strings, result);
}

#define READ(literal) read_as(*state, literal, sizeof literal - 1, DECK_UNKNOWN, "037")

static uint16_t holes_named(const char *rows)
{
    g_auto(GStrv) names = g_strsplit(rows, "-", -1);
    uint16_t holes = 0;
    for (char **name = names; *name; name++) {
        int row = (int)g_ascii_strtoll(*name, NULL, 10);
        holes |= row == 12 ? ROW_12 : row == 11 ? ROW_11 : ROW_0 >> row;
    }
    return holes;
}

/* Figure 95, with all its exceptions. */
static void codes_have_the_manuals_holes(void **state)
{
    static const struct {
        uint8_t code;
        const char *rows;
    } codes[] = {
        {0x00, "12-0-9-8-1"}, {0x10, "12-11-9-8-1"}, {0x20, "11-0-9-8-1"}, {0x30, "12-11-0-9-8-1"}, {0x40, ""},
        {0x50, "12"},         {0x60, "11"},          {0x70, "12-11-0"},    {0xC0, "12-0"},          {0xD0, "11-0"},
        {0xE0, "0-8-2"},      {0xF0, "0"},           {0x61, "0-1"},        {0xE1, "11-0-9-1"},      {0x6A, "12-11"},
        {0x02, "12-9-2"},     {0x4A, "12-8-2"},      {0x4F, "12-8-7"},     {0x5F, "11-8-7"},        {0x81, "12-0-1"},
        {0xC9, "12-9"},       {0xE9, "0-9"},         {0x7D, "8-5"},        {0xFF, "12-11-0-9-8-7"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(codes); i++)
        assert_int_equal(card_holes(codes[i].code), holes_named(codes[i].rows));
    assert_int_equal(card_code(holes_named("12-1-2")), -1);
}

static void both_codes_are_one_to_one(void **state)
{
    for (int code = 0; code < 256; code++) {
        assert_int_equal(card_code(card_holes(code)), code);
        assert_int_equal(small_card_code(small_card_holes(code)), code);
    }
    assert_int_equal(small_card_holes(0xC1), 0x31); /* A is B-A-1 */
    assert_int_equal(small_card_holes(0x4B), 0x3B); /* the period is B-A-8-2-1 */
    assert_int_equal(small_card_holes(0xF0), 0x10);
}

static void text_is_the_same_however_it_was_saved(void **state)
{
    static const char expected[] = "C14A5F4F x2";
    assert_string_equal(READ("A¢¬|\nB\n"), expected);
    assert_string_equal(READ("A¢¬|\nB"), expected);
    assert_string_equal(READ("\uFEFFA¢¬|   \r\nB\t\r\n\x1A"), expected);
    assert_string_equal(READ("A\xA2\xAC|\rB\r"), expected);
    assert_string_equal(READ("\xFF\xFE"
                             "A\0\xA2\0\xAC\0|\0\n\0B\0\n\0"),
                        expected);
    assert_string_equal(READ("\0A\0\xA2\0\xAC\0|\0\n\0B"), expected);
    assert_string_equal(READ("A\tB\n"), "C140404040404040C2 x1");
    assert_string_equal(READ("e\u0301\n\n"), "51 x2");
    assert_string_equal(READ(""), " x0");
    assert_string_equal(read_as(*state, "[!\n", 3, DECK_UNKNOWN, "500"), "4A4F x1");
}

/* Files whose size happens to be a whole number of cards. */
static void text_and_ebcdic_are_told_apart(void **state)
{
    char bytes[160];
    memset(bytes, 'A', 80);
    assert_true(g_str_has_prefix(read_as(*state, bytes, 80, DECK_UNKNOWN, "037"), "C1C1"));
    assert_true(g_str_has_prefix(read_as(*state, bytes, 80, DECK_EBCDIC, "037"), "4141"));
    memset(bytes, '@', sizeof bytes);
    assert_string_equal(read_as(*state, bytes, 160, DECK_UNKNOWN, "037"), " x2");
    bytes[0] = 0x61;
    bytes[1] = 0x5C;
    assert_string_equal(read_as(*state, bytes, 80, DECK_UNKNOWN, "037"), "615C x1");
    bytes[79] = '\n';
    assert_true(g_str_has_prefix(read_as(*state, bytes, 80, DECK_UNKNOWN, "037"), "81E07C7C"));
    memset(bytes, 0x5C, 79);
    bytes[79] = (char)0xF1;
    assert_true(g_str_has_prefix(read_as(*state, bytes, 80, DECK_UNKNOWN, "037"), "5C5C"));
}

static void both_forms_of_column_binary_are_read(void **state)
{
    assert_string_equal(read_as(*state, (uint8_t[160]){0x00, 0x90, 0x10, 0x20}, 160, DECK_UNKNOWN, "037"), "C1E9 x1");
    assert_string_equal(read_as(*state, (uint8_t[160]){0x24, 0x00, 0x08, 0x01}, 160, DECK_UNKNOWN, "037"), "C1E9 x1");
}

static void what_cannot_be_punched_is_refused_with_its_place(void **state)
{
    g_autofree char *full = g_strdup_printf("A\n%080d   \n", 0);
    g_autofree char *over = g_strdup_printf("A\n%081d\n", 0);
    assert_string_equal(read_as(*state, full, strlen(full), DECK_UNKNOWN, "037"), "C1 x2");
    assert_contains(read_as(*state, over, strlen(over), DECK_UNKNOWN, "037"), "job.jcl:2:81: the line is longer");
    assert_contains(READ("A\nB\n¢¢€\n"), "job.jcl:3:3: the character € (U+20AC) has no card code");
    assert_contains(READ("AB\x1B\n"), "job.jcl:1:3: the character (U+001B)");
    assert_contains(READ("// JOB A\0\n"), "zero byte at offset 8");
    assert_contains(READ("\x02\0\0\xC1\xC2"), "5 bytes do not make whole cards");
    assert_contains(read_as(*state, over, 81, DECK_EBCDIC, "037"), "card 2 has only 1 of its 80 bytes");
}

static void a_file_takes_the_format_of_its_name(void **state)
{
    Rig *rig = *state;
    CodePage page;
    assert_true(code_page_init(&page, "037", NULL));
    g_auto(Deck) deck = {0};
    g_autoptr(GBytes) records = g_bytes_new((uint8_t[80]){0x02, 0xC5, 0xE2, 0xC4}, 80);
    deck_init(&deck, "object", records, CARD_COLUMNS, &page);
    g_autoptr(GError) error = NULL;
    assert_false(deck_write(&deck, 1, rig_path(rig, "out.txt"), &page, &error));
    assert_contains(error->message, "card 1 of object");
    static const struct {
        const char *name;
        size_t size;
    } files[] = {{"out.deck", 80}, {"out.other", 80}, {"out.crd", 160}};
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        assert_true(deck_write(&deck, 1, rig_path(rig, files[i].name), &page, NULL));
        g_autoptr(GBytes) file = file_read(rig_path(rig, files[i].name), 1000, NULL);
        assert_int_equal(g_bytes_get_size(file), files[i].size);
        assert_contains(read_as(rig, g_bytes_get_data(file, NULL), files[i].size, DECK_UNKNOWN, "037"), "02C5E2C40000");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(codes_have_the_manuals_holes),  cmocka_unit_test(both_codes_are_one_to_one),
        RIG_TEST(text_is_the_same_however_it_was_saved), RIG_TEST(text_and_ebcdic_are_told_apart),
        RIG_TEST(both_forms_of_column_binary_are_read),  RIG_TEST(what_cannot_be_punched_is_refused_with_its_place),
        RIG_TEST(a_file_takes_the_format_of_its_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
