/* A label with the machine's time and how fast it is running. */
#pragma once

#include "common/machine_link.h"

G_DECLARE_FINAL_TYPE(RateMeter, rate_meter, UI, RATE_METER, GtkBox)

void rate_meter_attach(RateMeter *meter, MachineLink *link);
/* "12.3 s", "4 min 12 s" or "3 h 07 min". */
char *duration_text(MachineTime time);
