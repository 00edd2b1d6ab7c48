#include "media/paper.h"

#include "base/bytes.h"
#include "base/text.h"
#include "media/paper_pdf.h"

/* The bytes of an entry in Paper.sheets. */
enum { ENTRY_END = 0, ENTRY_LINES = 4, ENTRY_PITCH = 5, ENTRY_BEGINS_RUN = 6, ENTRY_SIZE = 8 };

const Field paper_fields[] = {
    FIELD_LOG(Paper, text),
    FIELD_LOG(Paper, sheets),
    FIELD_TIME(Paper, torn_off),
    FIELD_NUMBER(Paper, lines, 1, CARRIAGE_MOST_LINES),
    FIELD_NUMBER(Paper, lines_per_inch, 6, 8),
    FIELD_NUMBER(Paper, line, 1, CARRIAGE_MOST_LINES),
    FIELD_BOOL(Paper, struck),
    FIELD_BOOL(Paper, begins_run),
    FIELD_BOOL(Paper, plain),
    FIELD_END,
};

void paper_init(Paper *paper, int lines, int lines_per_inch)
{
    *paper = (Paper){.lines = lines, .lines_per_inch = lines_per_inch, .line = 1};
}

void paper_clear(Paper *paper)
{
    byte_log_clear(&paper->text);
    byte_log_clear(&paper->sheets);
}

void paper_copy(Paper *to, const Paper *from)
{
    *to = *from;
    to->text = byte_log_share(&from->text);
    to->sheets = byte_log_share(&from->sheets);
}

/* How a line ends is known only when the next thing happens, so that is when its end is written. */
void paper_print(Paper *paper, const char *text)
{
    if (!*text)
        return;
    if (paper->struck)
        byte_log_append(&paper->text, "\r", 1);
    byte_log_append(&paper->text, text, strlen(text));
    paper->struck = true;
}

static void end_line(Paper *paper)
{
    byte_log_append(&paper->text, "\n", 1);
    paper->struck = false;
}

static void end_page(Paper *paper)
{
    if (paper->struck)
        end_line(paper);
    byte_log_append(&paper->text, "\f", 1);
    uint8_t sheet[ENTRY_SIZE] = {
        [ENTRY_LINES] = paper->lines, [ENTRY_PITCH] = paper->lines_per_inch, [ENTRY_BEGINS_RUN] = paper->begins_run};
    store_be32(sheet + ENTRY_END, byte_log_length(&paper->text));
    byte_log_append(&paper->sheets, sheet, sizeof sheet);
    paper->line = 1;
    paper->begins_run = false;
}

void paper_advance(Paper *paper, int lines, bool skip)
{
    while (skip && paper->line + lines > paper->lines) {
        lines -= paper->lines - paper->line + 1;
        end_page(paper);
    }
    for (; lines > 0; lines--) {
        end_line(paper);
        if (paper->line < paper->lines)
            paper->line++;
        else
            end_page(paper);
    }
}

void paper_change_forms(Paper *paper, int lines, int lines_per_inch)
{
    if (paper->line > 1 || paper->struck)
        end_page(paper);
    paper->lines = lines;
    paper->lines_per_inch = lines_per_inch;
}

void paper_tear_off(Paper *paper)
{
    size_t start = paper_page(paper, paper_page_count(paper) - 1).start;
    g_autofree char *rest = byte_log_text_from(&paper->text, start);
    paper_clear(paper);
    byte_log_append(&paper->text, rest, strlen(rest));
    paper->torn_off += (int64_t)start;
}

unsigned paper_page_count(const Paper *paper)
{
    return byte_log_length(&paper->sheets) / ENTRY_SIZE + 1;
}

unsigned paper_printed_pages(const Paper *paper)
{
    unsigned count = paper_page_count(paper);
    PaperPage last = paper_page(paper, count - 1);
    return count - (last.end - last.start < (size_t)paper->line);
}

/* Saved state may be damaged, so nothing read from the sheets is trusted. */
PaperPage paper_page(const Paper *paper, unsigned index)
{
    PaperPage page = {0, byte_log_length(&paper->text), paper->lines, paper->lines_per_inch, paper->begins_run};
    uint8_t sheet[ENTRY_SIZE];
    if (byte_log_read(&paper->sheets, (size_t)index * ENTRY_SIZE, sheet, ENTRY_SIZE) == ENTRY_SIZE) {
        page.end = MIN(page.end, load_be32(sheet + ENTRY_END) - 1U);
        page.lines = CLAMP(sheet[ENTRY_LINES], 1, CARRIAGE_MOST_LINES);
        page.lines_per_inch = CLAMP(sheet[ENTRY_PITCH], 6, 8);
        page.begins_run = sheet[ENTRY_BEGINS_RUN];
    }
    if (index && byte_log_read(&paper->sheets, (size_t)(index - 1) * ENTRY_SIZE, sheet, ENTRY_SIZE) == ENTRY_SIZE)
        page.start = MIN(page.end, load_be32(sheet + ENTRY_END));
    return page;
}

char *paper_page_text(const Paper *paper, unsigned index)
{
    PaperPage page = paper_page(paper, index);
    g_autofree char *text = g_malloc(page.end - page.start + 1);
    size_t length = byte_log_read(&paper->text, page.start, text, page.end - page.start);
    return g_utf8_make_valid(text, (gssize)length);
}

bool paper_next_impression(const char *page_text, Impression *impression)
{
    const char *end = impression->line ? impression->text + impression->length : NULL;
    if (end && !*end)
        return false;
    impression->line += !end || *end == '\n';
    impression->text = end ? end + 1 : page_text;
    impression->length = strcspn(impression->text, "\r\n");
    return true;
}

bool paper_write(const Paper *paper, const char *path, GError **error)
{
    if (paper_names_pdf(path))
        return paper_write_pdf(paper, path, error);
    g_autofree char *text = byte_log_text_from(&paper->text, 0);
    return file_replace(path, text, byte_log_length(&paper->text), error);
}

/* A page that has run to its last line is not ended again by the FF that follows. */
static void print_file_text(Paper *paper, char *text)
{
    bool at_fold = false;
    for (char *next = text; *next;) {
        size_t length = strcspn(next, "\r\n\f");
        char ending = next[length];
        next[length] = '\0';
        paper_print(paper, next);
        if (ending == '\n')
            paper_advance(paper, 1, false);
        else if (ending == '\f' && (length || !at_fold))
            end_page(paper);
        at_fold = ending == '\n' && paper->line == 1;
        next += length + (ending != '\0');
    }
}

/* Not text_read, to which CR is a line end. */
bool paper_read(Paper *paper, const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = file_read(path, PAPER_MOST_BYTES, error);
    if (!bytes)
        return false;
    size_t length = 0;
    const char *data = g_bytes_get_data(bytes, &length);
    bool own = length && g_utf8_validate_len(data, length, NULL) && !g_strstr_len(data, MIN(length, 3), "\uFEFF");
    g_autofree char *text = own ? g_strndup(data, length) : text_decode(data, length, error);
    if (!text)
        return fail_within(error, "%s: ", path);
    print_file_text(paper, text);
    return true;
}
