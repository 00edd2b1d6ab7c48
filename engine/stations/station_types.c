#include "stations/station.h"

#include "stations/batch2780.h"
#include "stations/clusters.h"
#include "stations/computer1130.h"
#include "stations/typewriter.h"

/* clang-format off */
const StationClass *const station_types[] = {
    /* Displays */
    &station_3271,
    &station_3275,
    &station_2848,

    /* Typewriters */
    &station_2741,
    &station_2740,
    &station_1050,
    &station_1060,
    &station_1030,
    &station_tty33,
    &station_twx,
    &station_83b3,
    &station_115a,
    &station_world_trade,

    /* Batch terminals and processors */
    &station_2780,
    &station_1130,

    NULL,
};
/* clang-format on */

const StationClass *station_type_find(const char *type, GError **error)
{
    g_autoptr(GString) types = g_string_new(NULL);
    for (const StationClass *const *each = station_types; *each; each++) {
        if (g_ascii_strcasecmp(type, (*each)->type) == 0)
            return *each;
        g_string_append_printf(types, "%s%s", types->len ? ", " : "", (*each)->type);
    }
    return fail_null(error, "\"%s\" is not one of: %s", type, types->str);
}
