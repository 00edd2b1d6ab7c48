/* One card of 80 or 96 columns, drawn with its holes and what has been printed on it. */
#pragma once

#include "devices/card/card_unit.h"

#include <gtk/gtk.h>

G_DECLARE_FINAL_TYPE(CardView, card_view, UI, CARD_VIEW, GtkWidget)

/* With no card, its outline is drawn. */
void card_view_show(CardView *view, const Card *card, const CardFigures *figures, const CodePage *page);
/* What is on show, or NULL. */
const Card *card_view_card(CardView *view);
