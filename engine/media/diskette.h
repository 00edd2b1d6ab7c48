/* The console diskette: named records that outlast a run. Each record's owner describes it with a field table. */
#pragma once

#include "media/media_file.h"

typedef enum {
    DISKETTE_SETTINGS, /* line modes, carriage tapes, the UCS image: what the operator stores */
    DISKETTE_SERVICE,  /* logs, counters and the meter: these grow from run to run, so the digest leaves them out */
} DisketteArea;

typedef struct {
    MediaFile file;
    GVariant *areas[2];
    unsigned changes; /* counts writes, so that a view knows when to look again */
    bool unsaved;
} Diskette;

extern const Field diskette_fields[];

/* A blank diskette with no file. */
void diskette_init(Diskette *diskette);
void diskette_clear(Diskette *diskette);
/* A file that does not exist yet is a blank diskette. It is made by the first flush that has something to save. */
bool diskette_open(Diskette *diskette, const char *path, GError **error);
bool diskette_flush(Diskette *diskette, GError **error);

bool diskette_has(const Diskette *diskette, DisketteArea area, const char *name);
/* Leaves the record as it is if the diskette has none of that name. */
bool diskette_read(const Diskette *diskette, DisketteArea area, const char *name, const Field *fields, void *record,
                   GError **error);
void diskette_write(Diskette *diskette, DisketteArea area, const char *name, const Field *fields, const void *record);
void diskette_erase(Diskette *diskette, DisketteArea area, const char *name);
