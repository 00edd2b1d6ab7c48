/* Paper: its pages, searching, copying, and the PDF. */
#include "support/pdf_words.h"

#include "media/paper_search.h"

/* Fontconfig keeps its caches by offsets, which LeakSanitizer cannot follow. */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libfontconfig\nleak:libexpat\n";
}

static void load(Rig *rig, Paper *paper, const char *text)
{
    paper_init(paper, 3, 6);
    assert_true(paper_read(paper, rig_write_text(rig, "listing.txt", text), NULL));
}

static void assert_place(PaperPlace place, unsigned page, int line, int column)
{
    assert_int_equal(paper_place_compare(place, (PaperPlace){page, line, column}), 0);
}

static void a_file_falls_into_the_pages_that_it_came_from(void **state)
{
    static const char text[] = "A\r_\nB\nC\n\f\fD\n\f";
    g_auto(Paper) paper = {0};
    load(*state, &paper, text);
    assert_int_equal(paper_printed_pages(&paper), 3);
    assert_true(paper_write(&paper, rig_path(*state, "copy.txt"), NULL));
    assert_string_equal(rig_read_text(*state, "copy.txt"), text);

    g_auto(Paper) copy = {0};
    paper_copy(&copy, &paper);
    paper_tear_off(&paper);
    assert_int_equal(paper_printed_pages(&paper), 0);
    assert_int_equal(paper.torn_off, strlen(text));
    g_autofree char *page = paper_page_text(&copy, 2);
    assert_string_equal(page, "D\n");
}

static void search_goes_both_ways_and_round_the_ends(void **state)
{
    g_auto(Paper) paper = {0};
    load(*state, &paper, "¢ A(1) A(1)\n\f\nX\r   a(1)\n");
    PaperPlace place = {0};
    assert_true(paper_find(&paper, "a(1", false, &place));
    assert_place(place, 0, 1, 2);
    paper_find(&paper, "a(1", false, &place);
    assert_place(place, 0, 1, 7);
    paper_find(&paper, "a(1", false, &place);
    assert_place(place, 1, 2, 3);
    paper_find(&paper, "a(1", false, &place);
    assert_place(place, 0, 1, 2);
    paper_find(&paper, "a(1", true, &place);
    paper_find(&paper, "a(1", true, &place);
    assert_place(place, 0, 1, 7);
    assert_false(paper_find(&paper, "A.1", false, &place));
}

static void jobs_are_found_by_their_statements(void **state)
{
    g_auto(Paper) paper = {0};
    load(*state, &paper, "// JOB ONE\n\fNO JOB\n\f  1  //TWO JOB (1)\n\f// JOBS\n");
    PaperPlace place = {0};
    assert_true(paper_find_job(&paper, false, &place));
    assert_int_equal(place.page, 2);
    assert_false(paper_find_job(&paper, false, &place));
    assert_true(paper_find_job(&paper, true, &place));
    assert_int_equal(place.page, 0);
    assert_false(paper_find_job(&paper, true, &place));
}

static void copied_text_has_overprints_merged(void **state)
{
    g_auto(Paper) paper = {0};
    load(*state, &paper, "ONE  TWO\r___-\n\nTHREE\n\fFOUR\n");
    g_autofree char *text = paper_extract(&paper, (PaperPlace){0, 1, 1}, (PaperPlace){1, 1, 2});
    assert_string_equal(text, "NE- TWO\n\nTHREE\nFO");
}

static void a_pdf_has_each_word_in_its_place_and_is_always_the_same(void **state)
{
    Rig *rig = *state;
    g_auto(Paper) paper = {0};
    g_autofree char *text = g_strdup_printf("<b>&\n\n  fifl|¬¢\n\f\nA%128sEND\r    OVER\n", "");
    load(rig, &paper, text);
    assert_true(paper_write(&paper, rig_path(rig, "one.PDF"), NULL));
    assert_true(paper_write(&paper, rig_path(rig, "two.pdf"), NULL));
    g_autoptr(GBytes) one = file_read(rig_path(rig, "one.PDF"), MEBIBYTES(1), NULL);
    g_autoptr(GBytes) two = file_read(rig_path(rig, "two.pdf"), MEBIBYTES(1), NULL);
    assert_true(g_bytes_equal(one, two));
    assert_null(memmem(g_bytes_get_data(one, NULL), g_bytes_get_size(one), "CreationDate", strlen("CreationDate")));
    assert_string_equal(pdf_place_of(rig, "two.pdf", "<b>&"), "1:1:1");
    assert_string_equal(pdf_place_of(rig, "two.pdf", "fifl|¬¢"), "1:3:3");
    assert_string_equal(pdf_place_of(rig, "two.pdf", "END"), "2:2:130");
    assert_string_equal(pdf_place_of(rig, "two.pdf", "OVER"), "2:2:5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(a_file_falls_into_the_pages_that_it_came_from),
        RIG_TEST(search_goes_both_ways_and_round_the_ends),
        RIG_TEST(jobs_are_found_by_their_statements),
        RIG_TEST(copied_text_has_overprints_merged),
        RIG_TEST(a_pdf_has_each_word_in_its_place_and_is_always_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
