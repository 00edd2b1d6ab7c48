#include "machine/catalogue.h"

#include "devices/card/card_unit.h"
#include "devices/disk/disk.h"
#include "devices/display/displays.h"
#include "devices/printer/printer.h"
#include "devices/tape/tape.h"
#include "ica/line.h"

/* clang-format off */
const DeviceClass *const catalogue[] = {
    /* Cards */
    &reader_2501_class,
    &reader_2540_class,
    &punch_2540_class,
    &mfcm_2560_class,
    &mfcu_5425_class,

    /* Printers */
    &printer_1403_class,
    &printer_3203_class,
    &printer_5203_class,

    /* Tapes */
    &tape_2400_class,
    &tape_3410_class,
    &tape_3420_class,

    /* Disks */
    &disk_3340_class,
    &disk_2311_class,
    &disk_2314_class,
    &disk_3330_class,
    &disk_3350_class,
    &disk_2311_emulated_class,
    &disk_2314_emulated_class,

    /* Local displays */
    &display_3277_class,
    &printer_3284_class,
    &printer_3286_class,
    &display_2260_class,
    &printer_1053_class,

    /* Lines */
    &bsc_line_class,
    &start_stop_line_class,

    NULL,
};
/* clang-format on */

const DeviceClass *catalogue_find(const char *type, GError **error)
{
    g_autoptr(GString) types = g_string_new(NULL);
    for (const DeviceClass *const *class = catalogue; *class; class ++) {
        if (g_ascii_strcasecmp(type, (*class)->type) == 0)
            return *class;
        g_string_append_printf(types, "%s%s", types->len ? ", " : "", (*class)->type);
    }
    return fail_null(error, "\"%s\" is not one of: %s", type, types->str);
}
