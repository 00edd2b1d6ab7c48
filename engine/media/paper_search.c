#include "media/paper_search.h"

#include <string.h>

int paper_place_compare(PaperPlace a, PaperPlace b)
{
    if (a.page != b.page)
        return a.page < b.page ? -1 : 1;
    return a.line != b.line ? a.line - b.line : a.column - b.column;
}

static PaperPlace place_of(unsigned page, const char *text, const char *found)
{
    Impression each = {0};
    while (paper_next_impression(text, &each) && found >= each.text + each.length)
        continue;
    return (PaperPlace){page, each.line, (int)g_utf8_pointer_to_offset(each.text, found)};
}

/* The nearest match in that direction that is beyond the bound, if there is one. */
static bool find_on_page(const Paper *paper, unsigned page, GRegex *pattern, int direction, const PaperPlace *bound,
                         PaperPlace *found)
{
    g_autofree char *text = paper_page_text(paper, page);
    g_autoptr(GMatchInfo) match = NULL;
    bool any = false;
    for (g_regex_match(pattern, text, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        int start = 0;
        g_match_info_fetch_pos(match, 0, &start, NULL);
        PaperPlace place = place_of(page, text, text + start);
        if ((!bound || paper_place_compare(place, *bound) * direction > 0) &&
            (!any || paper_place_compare(place, *found) * direction < 0)) {
            *found = place;
            any = true;
        }
    }
    return any;
}

bool paper_find(const Paper *paper, const char *text, bool backward, PaperPlace *place)
{
    g_autofree char *literal = g_regex_escape_string(text, -1);
    g_autoptr(GRegex) pattern = *text ? g_regex_new(literal, G_REGEX_CASELESS | G_REGEX_OPTIMIZE, 0, NULL) : NULL;
    unsigned count = paper_page_count(paper);
    PaperPlace start = *place;
    start.page = MIN(start.page, count - 1);
    for (unsigned step = 0; pattern && step <= count; step++) {
        unsigned page = (start.page + (backward ? count - step : step)) % count;
        if (find_on_page(paper, page, pattern, backward ? -1 : 1, step ? NULL : &start, place))
            return true;
    }
    return false;
}

bool paper_find_job(const Paper *paper, bool backward, PaperPlace *place)
{
    g_autoptr(GRegex) statement = g_regex_new("//\\S* +JOB\\b", G_REGEX_OPTIMIZE, 0, NULL);
    unsigned step = backward ? -1U : 1;
    for (unsigned page = place->page + step; page < paper_page_count(paper); page += step) {
        PaperPlace found;
        if (paper_page(paper, page).begins_run || find_on_page(paper, page, statement, 1, NULL, &found)) {
            *place = (PaperPlace){page, 1, 0};
            return true;
        }
    }
    return false;
}

static void merge(const Impression *impression, gunichar *cells)
{
    const char *next = impression->text;
    for (int column = 0; column < PAPER_COLUMNS && next < impression->text + impression->length; column++) {
        if (cells[column] <= ' ')
            cells[column] = g_utf8_get_char(next);
        next = g_utf8_next_char(next);
    }
}

static void extract_page(const Paper *paper, unsigned page, PaperPlace from, PaperPlace to, GString *extract)
{
    g_autofree char *text = paper_page_text(paper, page);
    gunichar cells[PAPER_COLUMNS] = {0};
    for (Impression each = {0}; paper_next_impression(text, &each);) {
        merge(&each, cells);
        if (each.text[each.length] == '\r')
            continue;
        PaperPlace place = {page, each.line, 0};
        for (; place.column < PAPER_COLUMNS && cells[place.column]; place.column++)
            if (paper_place_compare(place, from) >= 0 && paper_place_compare(place, to) < 0)
                g_string_append_unichar(extract, cells[place.column]);
        place.column = PAPER_COLUMNS;
        if ((each.length || each.text[0]) && paper_place_compare(place, from) >= 0 &&
            paper_place_compare(place, to) < 0)
            g_string_append_c(extract, '\n');
        memset(cells, 0, sizeof cells);
    }
}

char *paper_extract(const Paper *paper, PaperPlace from, PaperPlace to)
{
    GString *extract = g_string_new(NULL);
    for (unsigned page = from.page; page <= to.page && page < paper_page_count(paper); page++)
        extract_page(paper, page, from, to, extract);
    return g_string_free(extract, false);
}
