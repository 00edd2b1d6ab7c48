/* The same disks and channel programs here and with Debian's Hercules. */
#include "base/text.h"
#include "bench.h"
#include "media/disk_volume.h"
#include "programs.h"
#include "support/peers.h"

enum { CARD = 80, CARD_UNIT_STATUS = 4, CARD_CHANNEL_STATUS = 5, CARD_SENSE = 8, CASES = 37 };

/* Gives standard output, then standard error. */
static const char *run_utility(Rig *rig, const char *const *words)
{
    g_autofree char *output = NULL;
    g_autofree char *errors = NULL;
    int status = 0;
    assert_true(g_spawn_sync(rig->folder, (char **)words, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &output, &errors,
                             &status, NULL));
    g_autofree char *both = g_strconcat(output, errors, NULL);
    if (status != 0)
        fail_msg("%s failed: %s", words[0], both);
    return g_string_chunk_insert(rig->strings, both);
}

static void run_hercules(Rig *rig, const char *type)
{
    g_autofree char *devices =
        g_strdup_printf("000C 3505 commands.deck ebcdic eof\n000D 3525 theirs.deck ebcdic\n0160 %s theirs.ckd\n", type);
    rig_hercules(rig, devices);
}

/* Where the manual has a unit check alone, in the initial status, Hercules adds channel end and device end; so after a
 * unit check the counts are not comparable either. A 2311 or 2314 adds sense bits that Hercules leaves out: seek
 * check, invalid sequence, and file protected for a write (the manual's "Feature Sense Information"). */
static char *comparable(const uint8_t *card, bool short_sense)
{
    uint8_t copy[CARD];
    memcpy(copy, card, CARD);
    if (copy[CARD_UNIT_STATUS] & STATUS_UNIT_CHECK) {
        copy[CARD_UNIT_STATUS] &= ~STATUS_DONE;
        memset(copy + CARD_CHANNEL_STATUS, 0, 3);
    }
    if (short_sense && copy[CARD_SENSE] & SENSE_COMMAND_REJECT) {
        copy[CARD_SENSE] = SENSE_COMMAND_REJECT;
        copy[CARD_SENSE + 1] = 0;
    }
    return text_from_bytes(copy, CARD);
}

static void compare_results(Rig *rig, const char *type)
{
    g_autoptr(GBytes) ours = file_read(rig_path(rig, "ours.deck"), MEBIBYTES(1), NULL);
    g_autoptr(GBytes) theirs = file_read(rig_path(rig, "theirs.deck"), MEBIBYTES(1), NULL);
    assert_int_equal(g_bytes_get_size(ours), CASES * CARD);
    assert_int_equal(g_bytes_get_size(theirs), CASES * CARD);
    unsigned differences = 0;
    for (size_t i = 0; i < CASES; i++) {
        g_autofree char *here = comparable((const uint8_t *)g_bytes_get_data(ours, NULL) + i * CARD, *type == '2');
        g_autofree char *there = comparable((const uint8_t *)g_bytes_get_data(theirs, NULL) + i * CARD, *type == '2');
        if (!g_str_equal(here, there) && ++differences)
            print_error("%s case %zu:\n  here     %s\n  Hercules %s\n", type, i + 1, here, there);
    }
    assert_int_equal(differences, 0);
}

static void channel_programs_give_the_same_results(void **state)
{
    static const char *const types[] = {"3340", "2311", "2314", "3330", "3350"};
    Rig *rig = *state;
    rig_need("hercules");
    g_autofree char *source = g_build_filename(g_getenv("MODEL115_SOURCE"), "tests", "disk", "commands.asm", NULL);
    CLI(rig, "asm", source, "--deck", "commands.deck");
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        make_disk(rig, "theirs.ckd", types[i], 4);
        rig_write_text(rig, "ours.deck", "");
        /* Our machine comes from the same configuration, and its keep mode leaves the disk for Hercules to change. */
        g_autofree char *configuration = g_strdup_printf(
            "000C 3505 commands.deck ebcdic eof\n000D 3525 ours.deck ebcdic\n0160 %s theirs.ckd\n", types[i]);
        rig_write_text(rig, "ours.cnf", configuration);
        CLI(rig, "run", "ours.cnf", "-e", "load 00C", "-e", "wait halt");
        run_hercules(rig, types[i]);
        compare_results(rig, types[i]);
    }
}

static void dasdls_lists_what_we_do(Rig *rig, const char *path)
{
    CodePage page;
    code_page_init(&page, "037", NULL);
    g_autoptr(DiskImage) image = NULL;
    assert_ok(image = disk_image_open(path, MEDIA_KEEP, NULL, &error));
    g_autoptr(DiskVolume) volume = disk_volume_read(image, &page);
    g_autoptr(GString) ours = g_string_new(NULL);
    g_string_append_printf(ours, "VOLSER=%s\n", volume->serial);
    for (unsigned i = 0; i < volume->data_sets->len; i++)
        g_string_append_printf(ours, "%s\n", g_array_index(volume->data_sets, DataSet, i).name);

    g_autoptr(GRegex) padding = g_regex_new(" +$", G_REGEX_MULTILINE, 0, NULL);
    const char *listing = run_utility(rig, WORDS("dasdls", path));
    g_autofree char *theirs = g_regex_replace_literal(padding, listing, -1, 0, "", 0, NULL);
    assert_contains(theirs, ours->str);
    assert_true(g_str_has_prefix(strstr(theirs, ours->str) + ours->len, "Hercules"));
}

static void other_peoples_disks_read_alike(void **state)
{
    static const char *const disks[] = {"software/formats/work01.151", "software/formats/apl001.530",
                                        "software/osvs1/vs1res.cckd"};
    Rig *rig = *state;
    rig_need("hercules");
    for (size_t i = 0; i < G_N_ELEMENTS(disks); i++) {
        rig_copy_shared(rig, disks[i], "disk.cckd");
        dasdls_lists_what_we_do(rig, rig_path(rig, "disk.cckd"));
    }
}

static void hercules_reads_what_we_write(void **state)
{
    Rig *rig = *state;
    rig_need("hercules");
    CLI(rig, "media", "create", "pack.ckd", "--type", "2311", "--serial", "PACK01");
    CLI(rig, "media", "create", "module.cckd", "--type", "3340", "--serial", "MOD001");
    CLI(rig, "media", "put", "pack.ckd", "module.cckd");
    dasdls_lists_what_we_do(rig, rig_path(rig, "pack.ckd"));
    dasdls_lists_what_we_do(rig, rig_path(rig, "module.cckd"));
    assert_null(strstr(run_utility(rig, WORDS("cckdcdsk", "-3", "-ro", "module.cckd")), "HHCCU"));

    /* Compressed by each, and expanded by the other. */
    CLI(rig, "media", "convert", "pack.ckd", "ours.cckd");
    run_utility(rig, WORDS("dasdcopy", "-q", "-a", "-o", "CKD", "ours.cckd", "by_them.ckd"));
    run_utility(rig, WORDS("dasdcopy", "-q", "-a", "-bz2", "-o", "CCKD", "by_them.ckd", "theirs.cckd"));
    CLI(rig, "media", "convert", "theirs.cckd", "by_us.ckd");
    assert_same_files(rig_path(rig, "pack.ckd"), rig_path(rig, "by_us.ckd"));

    run_utility(rig, WORDS("cckdswap", "theirs.cckd"));
    CLI(rig, "media", "convert", "theirs.cckd", "big_endian.ckd");
    assert_same_files(rig_path(rig, "pack.ckd"), rig_path(rig, "big_endian.ckd"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(channel_programs_give_the_same_results),
        RIG_TEST(other_peoples_disks_read_alike),
        RIG_TEST(hercules_reads_what_we_write),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
