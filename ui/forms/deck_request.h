/* An input about one deck in a hopper. The reader may have moved on since the window last looked, so the deck is
 * found again on the machine's thread, and the request refused if it is no longer what the user saw. */
#pragma once

#include "common/tool_window.h"
#include "forms/pile.h"

/* By one place, toward the front (-1) or the back (1). */
void deck_request_move(ToolWindow *window, const Pile *pile, int step);
void deck_request_remove(ToolWindow *window, const Pile *pile);
void deck_request_replace(ToolWindow *window, const Pile *pile, const char *text, LinkDone done);
