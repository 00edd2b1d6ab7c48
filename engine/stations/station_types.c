#include "stations/station.h"

#include "stations/clusters.h"

/* clang-format off */
const StationClass *const station_types[] = {
    /* Displays */
    &station_3271,
    &station_3275,
    &station_2848,

    /* Typewriters */

    /* Batch terminals and processors */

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
