/* model115-cli media, and telling files apart. */
#include "bench.h"
#include "machine/catalogue.h"
#include "machine/recognise.h"
#include "programs.h"

static void disks_are_created_and_described(void **state)
{
    Rig *rig = *state;
    CLI(rig, "media", "create", "new.cckd", "--type", "3340-70", "--serial", "work02", "--owner", "museum");
    assert_contains(CLI(rig, "media", "describe", "new.cckd"),
                    "new.cckd: 3340-70 disk, 698 cylinders of 12 tracks, compressed CKD\n"
                    "Volume WORK02, owner MUSEUM, VTOC at 0/1-0/11, 0 data sets\n");
    assert_contains(CLI_REFUSAL(rig, "media", "create", "new.cckd", "--type", "2311"), "--force");
    CLI(rig, "media", "create", "new.cckd", "--type", "2311", "--cylinders", "5", "--force");
    assert_contains(CLI(rig, "media", "describe", "new.cckd"), "5 cylinders of 10 tracks, compressed CKD\nNo volume");
    assert_contains(CLI_REFUSAL(rig, "media", "create", "x.ckd", "--type", "3390"), "3340-35");
    assert_contains(CLI_REFUSAL(rig, "media", "create", "x.ckd"), "--type");
    assert_contains(CLI_REFUSAL(rig, "media", "convert", "new.cckd", "x.aws"), ".cckd");
    assert_contains(CLI_REFUSAL(rig, "media", "polish", "new.cckd"), "describe");
}

static void a_system_disk_shows_its_data_sets(void **state)
{
    Rig *rig = *state;
    const char *listing = CLI(rig, "media", "describe", rig_shared(rig, "software/osvs1/vs1res.cckd"));
    assert_true(g_regex_match_simple("SYS1.PROCLIB +PO +FB? +80 ", listing, 0, 0));
    assert_null(strstr(listing, "damaged"));
}

static void a_deck_goes_through_every_format_and_back(void **state)
{
    static const char *const names[] = {"job.jcl", "a.deck", "b.aws", "c.het", "d.tap", "e.crd", "back.txt"};
    Rig *rig = *state;
    rig_write_text(rig, "job.jcl", "// JOB ONE\n/&\n");
    for (size_t i = 1; i < G_N_ELEMENTS(names); i++)
        CLI(rig, "media", "convert", names[i - 1], names[i]);
    assert_string_equal(rig_read_text(rig, "back.txt"), "// JOB ONE\n/&\n");
    assert_contains(CLI(rig, "media", "describe", "a.deck"), "deck of 2 cards\n  // JOB ONE\n");
    assert_contains(CLI_REFUSAL(rig, "media", "convert", "a.deck", "x.ckd"), "only a disk");
    CLI(rig, "media", "create", "blank.deck", "--cards", "3");
    assert_contains(CLI(rig, "media", "describe", "blank.deck"), "deck of 3 cards");
    CLI(rig, "media", "create", "new.aws", "--serial", "TAPE01");
    assert_contains(CLI(rig, "media", "describe", "new.aws"), "TAPE01");
}

static void a_pack_goes_into_a_module_and_comes_out_the_same(void **state)
{
    Rig *rig = *state;
    make_disk(rig, "pack.ckd", "2311", 0);
    CLI(rig, "media", "create", "module.cckd", "--type", "3340", "--serial", "MOD001");
    CLI(rig, "media", "put", "pack.ckd", "module.cckd", "--volume", "4");
    const char *listing = CLI(rig, "media", "describe", "module.cckd");
    assert_contains(listing, "1020 256/0-340/11\nEmulated 2311 volume 4, from cylinder 256");
    CLI(rig, "media", "take", "module.cckd", "out.ckd", "--type", "2311", "--volume", "4");
    assert_same_files(rig_path(rig, "pack.ckd"), rig_path(rig, "out.ckd"));

    make_disk(rig, "large.cckd", "2314", 0);
    assert_contains(CLI_REFUSAL(rig, "media", "put", "large.cckd", "module.cckd"), "VOLUME4 is in the place");
    assert_contains(CLI_REFUSAL(rig, "media", "put", "pack.ckd", "module.cckd", "-v", "5"), "room for 4");
    assert_contains(CLI_REFUSAL(rig, "media", "put", "module.cckd", "pack.ckd"), "must be a 3340");
    assert_contains(CLI_REFUSAL(rig, "media", "take", "module.cckd", "x.ckd", "-t", "2311"), "does not hold 2311");
}

static const char *description_of(Rig *rig, const char *path, const char *unit_type)
{
    CodePage page;
    Recognition found;
    code_page_init(&page, "037", NULL);
    g_autoptr(GError) error = NULL;
    if (!file_recognise(path, &page, &found, &error))
        return g_string_chunk_insert(rig->strings, error->message);
    assert_true(!unit_type || recognition_fits(&found, catalogue_find(unit_type, NULL)));
    assert_false(recognition_fits(&found, catalogue_find("1403", NULL)));
    return g_string_chunk_insert(rig->strings, found.description);
}

static void files_are_told_apart_by_content(void **state)
{
    static const struct {
        const char *text, *unit_type, *description;
    } texts[] = {
        {"// JOB LINK\n INCLUDE MAIN\n// EXEC LNKEDT\n", "2540R", "deck of 3 cards"},
        {"# Mine\r\narchmode s/370\r\n000c 3505\r\n", NULL, "Hercules configuration"},
        {"\xEF\xBB\xBF{\"version\": 1, \"format\": \"model115-machine\"}", NULL, "machine file"},
        {"{\"format\": \"model115-session\", \"machine\": {\"format\": \"model115-machine\"}}", NULL, "session"},
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        assert_string_equal(description_of(rig, rig_write_text(rig, "any", texts[i].text), texts[i].unit_type),
                            texts[i].description);
    assert_string_equal(description_of(rig, make_disk(rig, "pack.cckd", "2314", 0), "2314"), "2314 disk");
    assert_string_equal(description_of(rig, rig_write(rig, "any", "\1\0\0\0\xA0\0\xC1", 7), "3410"), "AWS tape");
    assert_contains(description_of(rig, rig_write(rig, "any", "\x89PNG\r\n\x1A\n\0\0", 10), NULL), "it is not a disk");
    assert_contains(description_of(rig, rig_write(rig, "any", "PK\3\4\24\0\0\0", 8), NULL), "packed with zip; unpack");
    assert_contains(description_of(rig, rig_path(rig, "missing"), NULL), "No such file");
}

static void period_media_are_told_apart(void **state)
{
    static const char *const files[][2] = {
        {"software/formats/apl001.530", "2314 disk"},   {"software/formats/3330.cckd64", "CKD_C064"},
        {"software/formats/hetbsf.het", "HET tape"},    {"software/diagnostics/diagnostics.tap", "SimH tape"},
        {"software/utilities/dasdi.deck", "402 cards"},
    };
    Rig *rig = *state;
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        rig_copy_shared(rig, files[i][0], "any");
        assert_contains(description_of(rig, rig_path(rig, "any"), NULL), files[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(disks_are_created_and_described),           RIG_TEST(a_system_disk_shows_its_data_sets),
        RIG_TEST(a_deck_goes_through_every_format_and_back), RIG_TEST(a_pack_goes_into_a_module_and_comes_out_the_same),
        RIG_TEST(files_are_told_apart_by_content),           RIG_TEST(period_media_are_told_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
