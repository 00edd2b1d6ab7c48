/* What a device card offers for its unit, in terms of the card's actions. `terminals` are the names of the unit's. */
#pragma once

#include "room/unit.h"

#include <gio/gio.h>

typedef struct {
    const char *label; /* static; NULL for no offer */
    const char *action;
    GVariant *target; /* floating, or NULL */
} Offer;

/* The one thing most likely to be wanted now. */
Offer unit_offer(const Unit *unit, const char *const *terminals, bool program_loaded);
/* Everything. */
GMenuModel *unit_menu_new(const Unit *unit, const char *const *terminals);
