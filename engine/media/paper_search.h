/* Finding things on paper, and taking text from it. */
#pragma once

#include "media/paper.h"

typedef struct {
    unsigned page; /* counted from 0, as is the column */
    int line;
    int column;
} PaperPlace;

int paper_place_compare(PaperPlace a, PaperPlace b);
/* Moves the place to the next match after it, or the last before it, going round the ends. Either case matches. */
bool paper_find(const Paper *paper, const char *text, bool backward, PaperPlace *place);
/* Likewise for a page on which a job starts, but without going round: one with a JOB statement of job control on it,
 * or with the first print after a program load. */
bool paper_find_job(const Paper *paper, bool backward, PaperPlace *place);
/* From one place up to another, a line to a line. Of characters printed over each other, the first is taken. */
char *paper_extract(const Paper *paper, PaperPlace from, PaperPlace to);
