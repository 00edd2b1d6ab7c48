/* Storage in hexadecimal and as characters, sixteen bytes to a line with the key of their block. It holds only the
 * lines on show. Typing alters the byte at the cursor. CSS name: storageview. */
#pragma once

#include "inspector/panel.h"

enum { STORAGE_LINE_BYTES = 16 };

G_DECLARE_FINAL_TYPE(StorageView, storage_view, UI, STORAGE_VIEW, GtkWidget)

void storage_view_refresh(StorageView *view, const Sight *sight, bool virtual);
/* In lines, for a scroll bar. */
GtkAdjustment *storage_view_adjustment(StorageView *view);
uint32_t storage_view_cursor(StorageView *view);
/* Moves the cursor, and scrolls to it if it is out of sight. */
void storage_view_go_to(StorageView *view, uint32_t address);
/* The line that has this address, as it is on show; "" if it is not. */
const char *storage_view_line(StorageView *view, uint32_t address);
/* The middle of a byte's digits, in the widget's coordinates. */
graphene_point_t storage_view_byte_centre(StorageView *view, uint32_t address);
