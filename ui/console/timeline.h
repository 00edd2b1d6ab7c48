/* The strip under the console: the run so far with its marks, to drag back and forth; a way on from there; the rate. */
#pragma once

#include "common/machine_link.h"

G_DECLARE_FINAL_TYPE(Timeline, timeline, UI, TIMELINE, GtkBox)

GtkWidget *timeline_new(MachineLink *link);
