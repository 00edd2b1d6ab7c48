#include "tape/bench.h"

#include "media/tape_map.h"

#include <zlib.h>

static const char *write_hex(Rig *rig, const char *name, const char *hex)
{
    g_auto(GStrv) parts = g_strsplit(hex, " ", -1);
    g_autofree char *digits = g_strjoinv("", parts);
    g_autoptr(GBytes) bytes = text_to_bytes(digits, NULL);
    return rig_write(rig, name, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

/* Each block in hexadecimal, with * for a tape mark, ! after a bad block and ? for damage. */
static void assert_records(TapeImage *image, const char *expected)
{
    static const char *const signs[] = {
        [TAPE_BLOCK] = "", [TAPE_MARK] = "*", [TAPE_BAD_BLOCK] = "!", [TAPE_DAMAGE] = "?"};
    g_autoptr(GString) records = g_string_new(NULL);
    g_autoptr(GByteArray) block = g_byte_array_new();
    assert_non_null(image);
    for (size_t i = 0; i < tape_image_count(image); i++) {
        TapeRecordKind kind = tape_image_read(image, i, block, NULL);
        g_autofree char *hex = text_from_bytes(block->data, block->len);
        g_string_append_printf(records, "%s%s%s", i ? " " : "", hex, signs[kind]);
    }
    assert_string_equal(records->str, expected);
}

static void assert_reads(const char *path, TapeFormat format, const char *expected)
{
    g_autoptr(TapeImage) image = tape_image_open(path, MEDIA_READ_ONLY, NULL);
    assert_records(image, expected);
    assert_int_equal(tape_image_format(image), format);
}

static void assert_refused(const char *path, MediaMode mode, const char *cause)
{
    g_autoptr(GError) error = NULL;
    assert_null(tape_image_open(path, mode, &error));
    assert_contains(error->message, path);
    assert_contains(error->message, cause);
}

static void formats_are_recognised_by_content(void **state)
{
    Rig *rig = *state;
    assert_reads(write_hex(rig, "a.tap", "03000000A000 C1C2C3 000003004000"), TAPE_AWS, "C1C2C3 *");
    assert_reads(write_hex(rig, "b.aws", "03000000 C1C2C300 03000000 00000000"), TAPE_SIMH, "C1C2C3 *");
    assert_reads(write_hex(rig, "c.tap", "03000000 C1C2C3 03000000 00000000"), TAPE_SIMH_UNPADDED, "C1C2C3 *");
    assert_reads(write_hex(rig, "d", "000000004000 000000004000"), TAPE_AWS, "* *");
    assert_reads(write_hex(rig, "e", "00000000 00000000"), TAPE_SIMH, "* *");
}

static void chunks_gaps_and_error_flags_are_understood(void **state)
{
    Rig *rig = *state;
    assert_reads(write_hex(rig, "a", "010000008000 C1 010001000000 C2 010001002000 C3"), TAPE_AWS, "C1C2C3");
    assert_reads(write_hex(rig, "b", "FEFFFFFF 02000080 C1C2 02000080 FFFFFFFF 1234"), TAPE_SIMH, "C1C2!");
    assert_reads(write_hex(rig, "c", "09000000A080 789C3B080000C200C2"), TAPE_HET, "C1");
}

static void a_gzipped_tape_is_read_but_not_written_in_place(void **state)
{
    const char *path = rig_path(*state, "a.aws.gz");
    gzFile file = gzopen(path, "wb");
    gzwrite(file, "\x01\0\0\0\xA0\0\xC1", 7);
    gzclose(file);
    assert_reads(path, TAPE_AWS, "C1");
    assert_refused(path, MEDIA_WRITE, "gzipped");
}

static void damage_ends_a_tape_and_is_refused_at_its_start(void **state)
{
    Rig *rig = *state;
    g_autoptr(TapeImage) image =
        tape_image_open(write_hex(rig, "a", "01000000A000 C1 50000100A000 C2"), MEDIA_KEEP, NULL);
    assert_records(image, "C1 ?");
    assert_string_equal(tape_image_damage(image), "offset 7: the file ends inside a record");
    assert_reads(write_hex(rig, "b", "02000000A100 1234 01000200A000 C1"), TAPE_HET, "? C1");
    assert_refused(write_hex(rig, "c.aws", "50000000A000 C1"), MEDIA_KEEP, "offset 0");
    assert_refused(rig_write_text(rig, "d.aws", "This is a letter.\n"), MEDIA_WRITE, "not an AWS, HET or SimH tape");
    assert_refused(rig_path(rig, "missing.aws"), MEDIA_KEEP, "No such file");
    assert_refused(rig->folder, MEDIA_KEEP, "not an ordinary file");
}

static void any_changed_byte_leaves_a_readable_tape_or_an_error(void **state)
{
    Rig *rig = *state;
    static const char *const names[] = {"a.aws", "a.het", "a.tap"};
    g_autoptr(TapeImage) original = tape_image_new();
    CodePage page;
    code_page_init(&page, "037", NULL);
    assert_true(tape_write_labels(original, &page, "A1", NULL, NULL));
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        assert_true(tape_image_export(original, rig_path(rig, names[i]), NULL, NULL, NULL));
        g_autoptr(GByteArray) bytes = g_bytes_unref_to_array(file_read(rig_path(rig, names[i]), 1000, NULL));
        for (size_t at = 0; at < bytes->len; at += 3) {
            bytes->data[at] ^= 0xA1;
            g_autoptr(GError) error = NULL;
            g_autoptr(TapeImage) image =
                tape_image_open(rig_write(rig, "b", bytes->data, bytes->len), MEDIA_KEEP, &error);
            g_autofree char *outcome = image ? tape_map(image, &page) : g_strdup(error->message);
            assert_contains(outcome, image ? "File 1" : "offset");
            bytes->data[at] ^= 0xA1;
        }
    }
}

static void writing_in_place_ends_the_file_there_and_locks_it(void **state)
{
    const char *path = rig_path(*state, "new.aws");
    g_autoptr(TapeImage) image = tape_image_open(path, MEDIA_WRITE, NULL);
    assert_true(tape_image_append(image, "\xC1\xC2", 2, NULL) && tape_image_append(image, "\xC3\xC4\xC5", 3, NULL));
    assert_true(tape_image_write(image, 1, NULL, 0, NULL));
    assert_file(path, "02000000A000C1C2000002004000");
    assert_refused(path, MEDIA_READ_ONLY, "already mounted");
    assert_false(tape_image_export(image, path, NULL, NULL, NULL));
    assert_true(tape_image_export(image, rig_path(*state, "copy.TAP"), NULL, NULL, NULL));
    assert_file(rig_path(*state, "copy.TAP"), "02000000C1C20200000000000000");
    assert_false(tape_image_export(image, rig_path(*state, "copy.txt"), NULL, NULL, NULL));
}

static void keep_mode_leaves_the_file_alone(void **state)
{
    const char *path = write_hex(*state, "a.aws", "01000000A000C1 01000100A000C2");
    g_autoptr(TapeImage) image = tape_image_open(path, MEDIA_KEEP, NULL);
    assert_true(tape_image_write(image, 1, "\xD1", 1, NULL) && tape_image_append(image, "\xD2", 1, NULL));
    assert_true(tape_image_write(image, 2, NULL, 0, NULL));
    assert_records(image, "C1 D1 *");
    assert_reads(path, TAPE_AWS, "C1 C2");
}

static void long_blocks_survive_every_format(void **state)
{
    enum { LENGTH = 150001 };
    g_autoptr(GRand) random = g_rand_new_with_seed(115);
    g_autofree uint8_t *bytes = g_malloc(LENGTH);
    for (size_t i = 0; i < LENGTH; i++)
        bytes[i] = g_rand_int_range(random, 0, 64);
    g_autoptr(TapeImage) original = tape_image_new();
    for (size_t i = 0; i < 3; i++)
        assert_true(tape_image_write(original, MIN(i, 1U), bytes, LENGTH, NULL));
    static const char *const names[] = {"a.aws", "a.het", "a.tap", "a.e11"};
    for (TapeFormat format = 0; format < TAPE_FORMATS; format++) {
        assert_true(tape_image_export(original, rig_path(*state, names[format]), NULL, NULL, NULL));
        g_autoptr(TapeImage) copy = tape_image_open(rig_path(*state, names[format]), MEDIA_KEEP, NULL);
        g_autoptr(GByteArray) block = g_byte_array_new();
        assert_int_equal(tape_image_format(copy), format);
        assert_int_equal(tape_image_count(copy), 2);
        assert_int_equal(tape_image_length(copy, 1), LENGTH);
        tape_image_read(copy, 1, block, NULL);
        assert_memory_equal(block->data, bytes, LENGTH);
    }
}

static void the_map_shows_labels_and_files(void **state)
{
    CodePage page;
    code_page_init(&page, "037", NULL);
    g_autoptr(TapeImage) image = tape_image_new();
    assert_false(tape_write_labels(image, &page, "TOOLONG", NULL, NULL));
    assert_true(tape_write_labels(image, &page, "pay001", "Accounts", NULL) && tape_image_append(image, NULL, 0, NULL));
    g_autofree char *map = tape_map(image, &page);
    assert_contains(map, "volume PAY001\nFile 1: 2 blocks of 80 bytes, 160 bytes in all\n  VOL1PAY0010");
    assert_contains(map, "File 2: empty\n");
}

/* Holds our totals for a tape to those in hetmap's summary. */
static void assert_agrees_with_hetmap(const char *path)
{
    g_autofree char *output = NULL;
    if (!g_spawn_sync(NULL, (char **)WORDS("hetmap", "-f", path), NULL,
                      G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, &output, NULL, NULL, NULL)) {
        print_message("hetmap is not installed\n");
        skip();
    }
    g_autoptr(TapeImage) image = tape_image_open(path, MEDIA_READ_ONLY, NULL);
    size_t marks = 0;
    size_t bytes = 0;
    for (size_t i = 0; i < tape_image_count(image); i++) {
        marks += tape_image_kind(image, i) == TAPE_MARK;
        bytes += tape_image_length(image, i);
    }
    g_autofree char *summary =
        g_strdup_printf("Files               : %zu\nBlocks              : %zu\nUncompressed bytes  : %zu\n", marks,
                        tape_image_count(image) - marks, bytes);
    assert_contains(output, summary);
}

static void hetmap_agrees_on_other_peoples_tapes_and_on_our_copies(void **state)
{
    Rig *rig = *state;
    static const char *const names[] = {"tape.aws", "awsbsf.aws", "hetbsf.het", "hetbsf-bzip2.het", "j90009.het"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = g_build_filename(rig_shared(rig, "software/formats"), names[i], NULL);
        g_autoptr(TapeImage) image = tape_image_open(path, MEDIA_READ_ONLY, NULL);
        assert_true(tape_image_export(image, rig_path(rig, "a.aws"), NULL, NULL, NULL));
        assert_true(tape_image_export(image, rig_path(rig, "a.het"), NULL, NULL, NULL));
        assert_agrees_with_hetmap(path);
        assert_agrees_with_hetmap(rig_path(rig, "a.aws"));
        assert_agrees_with_hetmap(rig_path(rig, "a.het"));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(formats_are_recognised_by_content),
        RIG_TEST(chunks_gaps_and_error_flags_are_understood),
        RIG_TEST(a_gzipped_tape_is_read_but_not_written_in_place),
        RIG_TEST(damage_ends_a_tape_and_is_refused_at_its_start),
        RIG_TEST(any_changed_byte_leaves_a_readable_tape_or_an_error),
        RIG_TEST(writing_in_place_ends_the_file_there_and_locks_it),
        RIG_TEST(keep_mode_leaves_the_file_alone),
        RIG_TEST(long_blocks_survive_every_format),
        RIG_TEST(the_map_shows_labels_and_files),
        RIG_TEST(hetmap_agrees_on_other_peoples_tapes_and_on_our_copies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
