/* The time-of-day clock's value as a date. It counts microseconds from 1900 in bit 51. */
#pragma once

#include <glib.h>
#include <stdint.h>

#define CLOCK_EPOCH_MICROSECONDS (INT64_C(2208988800) * G_USEC_PER_SEC) /* from 1900 to 1970 */

static inline GDateTime *clock_date(uint64_t clock)
{
    g_autoptr(GDateTime) unix_epoch = g_date_time_new_from_unix_utc(0);
    return g_date_time_add(unix_epoch, (int64_t)(clock >> 12) - CLOCK_EPOCH_MICROSECONDS);
}
