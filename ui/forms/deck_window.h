/* The cards in a card machine: its hoppers, card path and stackers. */
#pragma once

#include "common/tool_window.h"

G_DECLARE_FINAL_TYPE(DeckWindow, deck_window, UI, DECK_WINDOW, ToolWindow)
