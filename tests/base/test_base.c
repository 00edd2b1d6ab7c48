#include "base/bulk.h"
#include "base/files.h"
#include "base/state.h"
#include "base/text.h"
#include "support/rig.h"

#include <zlib.h>

typedef struct {
    Event event;
    MachineTime due;
    int order;
    GPtrArray *fired;
} Alarm;

static void ring(void *owner)
{
    Alarm *alarm = owner;
    assert_int_equal(alarm->event.scheduler->now, alarm->due);
    g_ptr_array_add(alarm->fired, alarm);
}

/* With few alarms the queue is often empty, and with many it is deep. */
static void ring_alarms(GRand *random, int count)
{
    g_autoptr(GPtrArray) fired = g_ptr_array_new();
    Scheduler scheduler;
    scheduler_init(&scheduler);
    g_autofree Alarm *alarms = g_new0(Alarm, count);
    for (int i = 0; i < count; i++) {
        alarms[i].fired = fired;
        event_init(&alarms[i].event, &scheduler, ring, &alarms[i]);
    }
    for (int order = 0; order < 10 * count; order++) {
        Alarm *alarm = &alarms[g_rand_int_range(random, 0, count)];
        alarm->order = order;
        alarm->due = g_rand_int_range(random, 0, MIN(count + 1, 30));
        if (alarm->due)
            event_schedule(&alarm->event, alarm->due);
        else
            event_cancel(&alarm->event);
        /* Loading a session puts events back in another order. */
        Event *other = &alarms[g_rand_int_range(random, 0, count)].event;
        if (event_pending(other) && g_rand_boolean(random))
            event_restore(other, other->when, other->serial);
    }
    scheduler.now = 30;
    scheduler_fire(&scheduler);

    unsigned expected = 0;
    for (int i = 0; i < count; i++)
        expected += alarms[i].due != 0;
    assert_int_equal(fired->len, expected);
    for (unsigned i = 1; i < fired->len; i++) {
        const Alarm *before = fired->pdata[i - 1], *after = fired->pdata[i];
        assert_true(before->due < after->due || (before->due == after->due && before->order < after->order));
    }
    scheduler_clear(&scheduler);
}

static void events_fire_by_time_and_then_in_order(void **state)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(115);
    ring_alarms(random, 200);
    for (int round = 0; round < 2000; round++)
        ring_alarms(random, 1 + round % 6);
}

typedef struct {
    int8_t small;
    uint16_t word[2];
    char *name;
    ByteLog log;
} Sample;

static const Field sample_fields[] = {
    FIELD_NUMBER(Sample, small, -5, 5),
    FIELD_HEXES(Sample, word),
    FIELD_STRING(Sample, name),
    FIELD_LOG(Sample, log),
    FIELD_END,
};

static void fields_come_back_through_json(void **state)
{
    Sample sample = {-5, {0xBEEF, 1}, NULL};
    for (int i = 0; i < 10000; i++)
        byte_log_append(&sample.log, &i, sizeof i);
    g_autoptr(GVariant) saved = g_variant_ref_sink(fields_save(sample_fields, &sample));
    g_autoptr(JsonNode) json = state_to_json(saved);
    g_autofree char *text = json_to_string(json, false);
    assert_contains(text,
                    "{\"small\":-5,\"word\":[\"BEEF\",\"0001\"],\"name\":false,\"log\":[{\"length\":16384,\"zlib\":");

    Sample copy = {.name = g_strdup("old")};
    g_autoptr(GVariant) loaded = state_from_json(json, NULL);
    assert_true(fields_load(sample_fields, &copy, loaded, NULL));
    int across_chunks[2];
    assert_int_equal(byte_log_read(&copy.log, BYTE_LOG_CHUNK - 4, across_chunks, sizeof across_chunks), 8);
    assert_int_equal(across_chunks[1], BYTE_LOG_CHUNK / 4);
    assert_int_equal(copy.small, -5);
    assert_int_equal(copy.word[0], 0xBEEF);
    assert_null(copy.name);
    byte_log_clear(&sample.log);
    byte_log_clear(&copy.log);
}

static void loading_names_what_is_wrong(void **state)
{
    static const char *const cases[][2] = {
        {"{\"small\": 6}", "small: 6 is outside -5 to 5"},
        {"{\"small\": \"1\"}", "small: is text instead of a whole number"},
        {"{\"small\": 1}", "\"word\" is missing"},
        {"{\"small\": 1, \"word\": [\"1\"]}", "word: has 1 items instead of 2"},
        {"{\"small\": 1, \"word\": [\"1\", \"10000\"]}",
         "word: item 1: \"10000\" is not a hexadecimal number from 0 to FFFF"},
        {"{\"log\": [{\"length\": 100, \"zlib\": \"AAAA\"}]}", "log: item 0: the compressed data is damaged"},
        {"{\"log\": [{\"length\": 900000000, \"zlib\": \"AAAA\"}]}", "cannot be 900000000 bytes long"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(JsonNode) json = json_parse(cases[i][0], "case", NULL);
        g_autoptr(GVariant) tree = state_from_json(json, &error);
        assert_false(tree && fields_load(sample_fields, &(Sample){0}, tree, &error));
        assert_contains(error ? error->message : NULL, cases[i][1]);
    }
}

static void text_is_the_same_however_it_was_saved(void **state)
{
#define SAVED(literal)               \
    {                                \
        literal, sizeof(literal) - 1 \
    }
    static const struct {
        const char *bytes;
        size_t length;
    } forms[] = {
        SAVED("A\xC2\xAC\nB\n"),
        SAVED("\xEF\xBB\xBF"
              "A\xC2\xAC\r\nB\r\n"),
        SAVED("A\xAC\rB\r\x1A"),
        SAVED("\xFF\xFE"
              "A\0\xAC\0\r\0\n\0B\0\n\0"),
        SAVED("\0A\0\xAC\0\n\0B\0\n"),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autofree char *text = text_decode(forms[i].bytes, forms[i].length, NULL);
        assert_string_equal(text, "A¬\nB\n");
    }
    g_autoptr(GError) error = NULL;
    assert_null(text_decode("ABCDE\0\0\0", 8, &error));
    assert_contains(error->message, "zero byte at offset 5");
}

static void text_that_is_only_partly_utf8_is_refused(void **state)
{
    static const char *const cases[][2] = {
        {"A¬\r\nB\r\nC\xFF\r\n", "line 3 has the byte X'FF', which is not UTF-8, but line 1 has ¬ in UTF-8"},
        {"caf\xE9\r“A”", "line 1 has the byte X'E9', which is not UTF-8, but line 2 has “ in UTF-8"},
        {"\uFEFF"
         "A\n\xAC",
         "line 2 has the byte X'AC', which is not UTF-8, but line 1 has a byte-order mark"},
        {"ЭВМ\n\xD0", "line 2 has the byte X'D0', which is not UTF-8, but line 1 has Э in UTF-8"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *glance = text_glance(cases[i][0], strlen(cases[i][0]));
        assert_non_null(glance);
        assert_null(text_decode(cases[i][0], strlen(cases[i][0]), &error));
        assert_contains(error->message, cases[i][1]);
    }
    g_autofree char *by_chance = text_decode("\x93"
                                             "CAF\xC9\x94",
                                             6, NULL);
    assert_string_equal(by_chance, "“CAFÉ”");
}

static void joined_files_lose_each_byte_order_mark(void **state)
{
    static const char joined[] = "\uFEFF/*\r\n\uFEFF/&\r\n\x1A\r\n";
    g_autofree char *text = text_decode(joined, strlen(joined), NULL);
    assert_string_equal(text, "/*\n/&\n");
}

static void gzipped_files_are_expanded_within_a_limit(void **state)
{
    Rig *rig = *state;
    g_autofree char *zeros = g_malloc0(MEBIBYTES(2));
    gzFile file = gzopen(rig_path(rig, "big"), "wb");
    gzwrite(file, zeros, MEBIBYTES(2));
    gzclose(file);
    g_autoptr(GBytes) whole = file_read(rig_path(rig, "big"), MEBIBYTES(2), NULL);
    assert_int_equal(g_bytes_get_size(whole), MEBIBYTES(2));
    g_autoptr(GError) error = NULL;
    assert_null(file_read(rig_path(rig, "big"), MEBIBYTES(1), &error));
    assert_contains(error->message, "big: it holds more than the limit of 1 MB");
}

static void paths_are_made_relative_and_resolved(void **state)
{
    g_autofree char *across = file_relative("/a/b/c", "/a/d/e.aws");
    g_autofree char *from_root = file_relative("/", "/a");
    g_autofree char *turned = file_resolve("/a", "tapes\\..\\my tapes\\é.aws");
    assert_string_equal(across, "../../d/e.aws");
    assert_string_equal(from_root, "a");
    assert_string_equal(turned, "/a/my tapes/é.aws");
}

static void accents_in_paths_match_joined_or_apart(void **state)
{
    Rig *rig = *state;
    const char *joined = rig_write_text(rig, "é1", ""), *apart = rig_write_text(rig, "e\u03012", "");
    g_autofree char *first = file_resolve(rig->folder, "e\u03011");
    g_autofree char *second = file_resolve(rig->folder, "é2");
    assert_string_equal(first, joined);
    assert_string_equal(second, apart);
}

static void code_pages_differ_where_ibm_has_them_differ(void **state)
{
    CodePage page;
    assert_true(code_page_init(&page, "037", NULL));
    assert_int_equal(code_page_encode(&page, '|'), 0x4F);
    assert_int_equal(code_page_encode(&page, 0xAC), 0x5F);
    assert_int_equal(code_page_encode(&page, 0x20AC), -1);
    assert_true(code_page_init(&page, "1047", NULL));
    assert_int_equal(code_page_encode(&page, '['), 0xAD);
}

/* Copies of every size up to beyond the slabs' largest replace one another, and none disturbs the rest. */
static void bulk_copies_keep_their_bytes(void **state)
{
    enum { KEPT = 100, LONGEST = 24000 };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree uint8_t *source = g_malloc(2 * LONGEST);
    for (int i = 0; i < 2 * LONGEST; i++)
        source[i] = g_rand_int(random);
    GBytes *copies[KEPT] = {0}, *originals[KEPT] = {0};
    for (int turn = 0; turn < 40 * KEPT; turn++) {
        int slot = turn % KEPT;
        assert_true(!copies[slot] || g_bytes_equal(copies[slot], originals[slot]));
        g_clear_pointer(&copies[slot], g_bytes_unref);
        g_clear_pointer(&originals[slot], g_bytes_unref);
        if (turn < 39 * KEPT) {
            const uint8_t *from = source + g_rand_int_range(random, 0, LONGEST);
            size_t length = g_rand_int_range(random, 0, LONGEST);
            copies[slot] = bulk_copy(from, length);
            originals[slot] = g_bytes_new_static(from, length);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(events_fire_by_time_and_then_in_order),
        cmocka_unit_test(fields_come_back_through_json),
        cmocka_unit_test(loading_names_what_is_wrong),
        cmocka_unit_test(text_is_the_same_however_it_was_saved),
        cmocka_unit_test(text_that_is_only_partly_utf8_is_refused),
        RIG_TEST(accents_in_paths_match_joined_or_apart),
        cmocka_unit_test(joined_files_lose_each_byte_order_mark),
        RIG_TEST(gzipped_files_are_expanded_within_a_limit),
        cmocka_unit_test(paths_are_made_relative_and_resolved),
        cmocka_unit_test(code_pages_differ_where_ibm_has_them_differ),
        cmocka_unit_test(bulk_copies_keep_their_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
