#include "media/disk_type.h"

enum {
    STANDARD_R0_LENGTH = 8,
    SPARE_CYLINDERS = 1, /* SimH's images have one more than the pack */
};

/* The 2314's tolerance is the one by which OS fills tracks. The 2137/2048 of the hardware manual is a little
 * stricter, and would refuse some of those tracks. */
/* clang-format off */
const DiskType disk_types[DISK_TYPE_COUNT] = {
    /*              name   code  heads  slot  capacity  overhead  last  key  tolerance */
    [DISK_2311] = {"2311", 0x11,  10,   4096,   3625,      61,      0,   20,   537},
    [DISK_2314] = {"2314", 0x14,  20,   7680,   7294,     101,      0,   45,   534},
    [DISK_3330] = {"3330", 0x30,  19,  13312,  13165,     135,    135,   56,   512},
    [DISK_3340] = {"3340", 0x40,  12,   8704,   8535,     167,    167,   75,   512},
    [DISK_3350] = {"3350", 0x50,  30,  19456,  19254,     185,    185,   82,   512},
};

const DiskModel disk_models[] = {
    {"2311",    &disk_types[DISK_2311], 200, 3},
    {"2314",    &disk_types[DISK_2314], 200, 3},
    {"3330-1",  &disk_types[DISK_3330], 404, 7},
    {"3330-11", &disk_types[DISK_3330], 808, 7},
    {"3340-35", &disk_types[DISK_3340], 348, 1},
    {"3340-70", &disk_types[DISK_3340], 696, 2},
    {"3350",    &disk_types[DISK_3350], 555, 5},
    {NULL},
};
/* clang-format on */

const DiskType *disk_type_from_code(uint8_t code)
{
    for (size_t i = 0; i < DISK_TYPE_COUNT; i++)
        if (disk_types[i].code == code)
            return &disk_types[i];
    return NULL;
}

const DiskModel *disk_model_find(const char *name, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (const DiskModel *model = disk_models; model->name; model++) {
        if (g_str_equal(name, model->name) || g_str_equal(name, model->type->name))
            return model;
        g_string_append_printf(names, "%s%s", names->len ? ", " : "", model->name);
    }
    return fail_null(error, "\"%s\" is not one of: %s", name, names->str);
}

const DiskModel *disk_model_for(const DiskType *type, unsigned cylinders)
{
    const DiskModel *found = NULL;
    for (const DiskModel *model = disk_models; model->name; model++)
        if (model->type == type && (!found || cylinders > found->cylinders + found->alternates + SPARE_CYLINDERS))
            found = model;
    return found;
}

unsigned disk_record_cost(const DiskType *type, unsigned key_length, unsigned data_length, bool last)
{
    unsigned length = key_length + data_length;
    unsigned key_gap = key_length ? type->key_overhead : 0;
    return key_gap + (last ? type->last_overhead + length : type->overhead + length * type->tolerance / 512);
}

unsigned disk_track_room(const DiskType *type)
{
    return type->capacity + disk_record_cost(type, 0, STANDARD_R0_LENGTH, false);
}
