/* A StorageView with what steers it: real or virtual, go-to, search, and the key and watching of the byte at the
 * cursor. Actions: "storage.watch" and "storage.last-write". */
#pragma once

#include "inspector/panel.h"

G_DECLARE_FINAL_TYPE(StoragePanel, storage_panel, UI, STORAGE_PANEL, GtkBox)

void storage_panel_refresh(StoragePanel *panel, const Sight *sight);
void storage_panel_focus_address(StoragePanel *panel);
void storage_panel_focus_search(StoragePanel *panel);
