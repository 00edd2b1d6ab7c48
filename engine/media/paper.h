/* Fanfold paper. Its text is UTF-8 as the printer's file has it: a line ends in LF, an overprinted line in CR, and a
 * page in FF. It only grows until it is torn off, so a view can read just what is new. */
#pragma once

#include "base/byte_log.h"
#include "base/files.h"
#include "media/carriage_tape.h"

enum { PAPER_COLUMNS = 132 };
#define PAPER_MOST_BYTES MEBIBYTES(128)

typedef struct {
    ByteLog text;
    ByteLog sheets;   /* for each finished page, where it ends and its size */
    int64_t torn_off; /* bytes of text that have gone; with the text's length, it tells a view what has changed */
    int lines, lines_per_inch; /* of the page in the printer */
    int line;                  /* under the hammers, counted from 1 */
    bool struck;               /* that line has print on it */
    bool begins_run;           /* the page has the first print since a program load */
    bool plain;                /* without green bars */
} Paper;

typedef struct {
    size_t start, end; /* in the text, without the FF */
    int lines, lines_per_inch;
    bool begins_run;
} PaperPage;

extern const Field paper_fields[];

void paper_init(Paper *paper, int lines, int lines_per_inch);
void paper_clear(Paper *paper);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Paper, paper_clear)
/* Cheap, as the two share their text: a view can take a copy under the lock, and work on it at leisure. */
void paper_copy(Paper *to, const Paper *from);

void paper_print(Paper *paper, const char *text);
/* Line by line, or as a skip, which leaves no trail of empty lines on a page that it passes out of. */
void paper_advance(Paper *paper, int lines, bool skip);
/* Goes to the top of a page of that size. A page that has not been begun is used as it is. */
void paper_change_forms(Paper *paper, int lines, int lines_per_inch);
/* Takes away the finished pages. */
void paper_tear_off(Paper *paper);

/* The page in the printer counts, as the last. */
unsigned paper_page_count(const Paper *paper);
/* The same, but for a last page on which nothing has been printed. */
unsigned paper_printed_pages(const Paper *paper);
PaperPage paper_page(const Paper *paper, unsigned index);
/* Valid UTF-8, with LF and CR. */
char *paper_page_text(const Paper *paper, unsigned index);
/* As a PDF if the name ends in .pdf, and otherwise as text. */
bool paper_write(const Paper *paper, const char *path, GError **error);
/* Prints a printer's text file on the paper. */
bool paper_read(Paper *paper, const char *path, GError **error);

/* One pass of the hammers. Those on the same line are printed over each other. */
typedef struct {
    int line; /* counted from 1; 0 before the first */
    const char *text;
    size_t length;
} Impression;

/* Steps through a page's text: for (Impression each = {0}; paper_next_impression(text, &each);) */
bool paper_next_impression(const char *page_text, Impression *impression);

/* A sheet's measures, in points. A green bar is half an inch high. */
#define SHEET_WIDTH 1071.0
#define SHEET_TRACTOR 36.0
#define SHEET_MARGIN 60.3
#define SHEET_COLUMN 7.2
#define SHEET_BAR 36.0
#define SHEET_HOLE_RADIUS 5.6
#define POINTS_PER_INCH 72.0
