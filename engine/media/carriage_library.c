#include "media/carriage_library.h"

static const char record_name[] = "carriage tapes";

typedef struct {
    GArray *tapes;
} Library;

static const Field library_fields[] = {
    FIELD_LIST(Library, tapes, carriage_tape_fields, CARRIAGE_LIBRARY_TAPES),
    FIELD_END,
};

static bool read_library(const Diskette *diskette, GArray *tapes, GError **error)
{
    CarriageTape tape;
    while (carriage_tape_standard(&tape, tapes->len))
        g_array_append_val(tapes, tape);
    if (diskette_read(diskette, DISKETTE_SETTINGS, record_name, library_fields, &(Library){tapes}, error))
        return true;
    g_array_set_size(tapes, 0);
    return false;
}

static GArray *new_tapes(void)
{
    return g_array_new(false, true, sizeof(CarriageTape));
}

GArray *carriage_library_tapes(const Diskette *diskette)
{
    GArray *tapes = new_tapes();
    read_library(diskette, tapes, NULL);
    return tapes;
}

static bool find_place(GArray *tapes, const char *name, unsigned *place, GError **error)
{
    for (*place = 0; *place < tapes->len; ++*place)
        if (g_ascii_strcasecmp(g_array_index(tapes, CarriageTape, *place).name, name) == 0)
            return true;
    return fail(error, "the diskette has no carriage tape named \"%s\"", name);
}

bool carriage_library_find(const Diskette *diskette, const char *name, CarriageTape *tape, GError **error)
{
    g_autoptr(GArray) tapes = new_tapes();
    unsigned place = 0;
    if (!read_library(diskette, tapes, error) || !find_place(tapes, name, &place, error))
        return false;
    *tape = g_array_index(tapes, CarriageTape, place);
    return true;
}

bool carriage_library_takes(const CarriageTape *tape, GError **error)
{
    if (carriage_tape_hole_count(tape) > CARRIAGE_LIBRARY_HOLES)
        return fail(error, "the tape has %d holes, and an image on the diskette holds %d",
                    carriage_tape_hole_count(tape), CARRIAGE_LIBRARY_HOLES);
    return *tape->name || fail(error, "a tape on the diskette needs a name of one or two characters");
}

/* A library that cannot be read is not written over. */
bool carriage_library_store(Diskette *diskette, const CarriageTape *tape, GError **error)
{
    g_autoptr(GArray) tapes = new_tapes();
    unsigned place = 0;
    if (!carriage_library_takes(tape, error) || !read_library(diskette, tapes, error))
        return false;
    if (!find_place(tapes, tape->name, &place, NULL)) {
        if (tapes->len == CARRIAGE_LIBRARY_TAPES)
            return fail(error, "the diskette already has its %d carriage tapes; delete one", CARRIAGE_LIBRARY_TAPES);
        g_array_set_size(tapes, place + 1);
    }
    g_array_index(tapes, CarriageTape, place) = *tape;
    diskette_write(diskette, DISKETTE_SETTINGS, record_name, library_fields, &(Library){tapes});
    return true;
}

bool carriage_library_delete(Diskette *diskette, const char *name, GError **error)
{
    g_autoptr(GArray) tapes = new_tapes();
    unsigned place = 0;
    if (!read_library(diskette, tapes, error) || !find_place(tapes, name, &place, error))
        return false;
    g_array_remove_index(tapes, place);
    diskette_write(diskette, DISKETTE_SETTINGS, record_name, library_fields, &(Library){tapes});
    return true;
}
