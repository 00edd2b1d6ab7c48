/* Fanfold paper in a scrolled window. Only what is in sight is drawn, so its length does not matter. It follows the
 * print line while it is scrolled to the end, and text can be selected with the mouse. */
#pragma once

#include "media/paper_search.h"

#include <gtk/gtk.h>

G_DECLARE_FINAL_TYPE(PaperView, paper_view, UI, PAPER_VIEW, GtkWidget)

/* Takes a copy, if it differs from what is on show. */
void paper_view_update(PaperView *view, const Paper *paper);
const Paper *paper_view_paper(PaperView *view);
/* The page at the top of the view, or the one last asked for if the paper is too short to bring it there. */
unsigned paper_view_page(PaperView *view);
void paper_view_show_page(PaperView *view, unsigned page);
/* Brings a page that is yet to be printed to the top of the view, and then stays there. */
void paper_view_await_page(PaperView *view, unsigned page);
/* Multiplies the scale, which starts as that at which the paper fits the width. 0 goes back to that. */
void paper_view_zoom(PaperView *view, double factor);

/* Selects that many characters, and brings them into sight. */
void paper_view_select(PaperView *view, PaperPlace place, int length);
/* False if nothing is selected; the places are then the start and end of the page in sight. */
bool paper_view_selection(PaperView *view, PaperPlace *from, PaperPlace *to);
/* The left edge of a place, half way down its line, in the widget's coordinates. */
graphene_point_t paper_view_point(PaperView *view, PaperPlace place);
