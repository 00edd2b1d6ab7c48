#include "media/paper.h"

#include "base/bytes.h"

enum { SHEET_END = 0, SHEET_LINES = 4, SHEET_PITCH = 5, SHEET_BEGINS_RUN = 6, SHEET_SIZE = 8 };

const Field paper_fields[] = {
    FIELD_LOG(Paper, text),
    FIELD_LOG(Paper, sheets),
    FIELD_TIME(Paper, torn_off),
    FIELD_NUMBER(Paper, lines, 1, CARRIAGE_MOST_LINES),
    FIELD_NUMBER(Paper, lines_per_inch, 6, 8),
    FIELD_NUMBER(Paper, line, 1, CARRIAGE_MOST_LINES),
    FIELD_BOOL(Paper, struck),
    FIELD_BOOL(Paper, begins_run),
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

static ByteLog share_log(const ByteLog *from)
{
    ByteLog log = {0};
    for (unsigned i = 0; from->chunks && i < from->chunks->len; i++)
        byte_log_append_bytes(&log, g_ptr_array_index(from->chunks, i));
    if (from->tail)
        byte_log_append(&log, from->tail->data, from->tail->len);
    return log;
}

void paper_copy(Paper *to, const Paper *from)
{
    *to = *from;
    to->text = share_log(&from->text);
    to->sheets = share_log(&from->sheets);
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
    uint8_t sheet[SHEET_SIZE] = {
        [SHEET_LINES] = paper->lines, [SHEET_PITCH] = paper->lines_per_inch, [SHEET_BEGINS_RUN] = paper->begins_run};
    store_be32(sheet + SHEET_END, byte_log_length(&paper->text));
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
    return byte_log_length(&paper->sheets) / SHEET_SIZE + 1;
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
    uint8_t sheet[SHEET_SIZE];
    if (byte_log_read(&paper->sheets, (size_t)index * SHEET_SIZE, sheet, SHEET_SIZE) == SHEET_SIZE) {
        page.end = MIN(page.end, load_be32(sheet + SHEET_END) - 1U);
        page.lines = CLAMP(sheet[SHEET_LINES], 1, CARRIAGE_MOST_LINES);
        page.lines_per_inch = CLAMP(sheet[SHEET_PITCH], 6, 8);
        page.begins_run = sheet[SHEET_BEGINS_RUN];
    }
    if (index && byte_log_read(&paper->sheets, (size_t)(index - 1) * SHEET_SIZE, sheet, SHEET_SIZE) == SHEET_SIZE)
        page.start = MIN(page.end, load_be32(sheet + SHEET_END));
    return page;
}

char *paper_page_text(const Paper *paper, unsigned index)
{
    PaperPage page = paper_page(paper, index);
    g_autofree char *text = g_malloc(page.end - page.start + 1);
    size_t length = byte_log_read(&paper->text, page.start, text, page.end - page.start);
    return g_utf8_make_valid(text, (gssize)length);
}

bool paper_write_text(const Paper *paper, const char *path, GError **error)
{
    g_autofree char *text = byte_log_text_from(&paper->text, 0);
    return file_replace(path, text, byte_log_length(&paper->text), error);
}
