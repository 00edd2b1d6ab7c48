/* Edits a deck as text, under a column ruler, and says as you type what cannot be punched. Its buttons are the
 * actions "deck.apply" and "deck.cancel" of the window that it is in. */
#pragma once

#include "forms/pile.h"

#include <gtk/gtk.h>

G_DECLARE_FINAL_TYPE(DeckEditor, deck_editor, UI, DECK_EDITOR, GtkBox)

/* Fails, with the reason, for a deck that is not text or is too long. */
bool deck_editor_open(DeckEditor *editor, const Pile *pile, const CodePage *page, GError **error);
/* The deck as it was when editing began. */
const Pile *deck_editor_pile(DeckEditor *editor);
char *deck_editor_text(DeckEditor *editor);
bool deck_editor_modified(DeckEditor *editor);
