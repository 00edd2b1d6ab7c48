/* What the actions of model115-cli media share. */
#pragma once

#include "machine/recognise.h"
#include "media/deck.h"
#include "media/disk_image.h"

typedef struct {
    GStrv words; /* the action, and then its files */
    char *type, *serial, *owner, *shadow, *format, *code_page;
    int cylinders, cards, volume;
    gboolean force;
    CodePage page;
} MediaRequest;

bool media_create(const MediaRequest *request, GError **error);
bool media_describe(const MediaRequest *request, GError **error);
bool media_convert(const MediaRequest *request, GError **error);
bool media_put(const MediaRequest *request, GError **error);
bool media_take(const MediaRequest *request, GError **error);

/* How far a step has got. Shown on standard error once the step has taken long enough to wonder about. */
typedef struct {
    const char *verb, *path;
    int64_t began, shown;
} Meter;

/* A Progress, whose data is a Meter. */
void meter_advance(double fraction, void *data);

/* These two go by --format, if it is given. */
bool media_recognise(const MediaRequest *request, const char *path, Recognition *found, GError **error);
bool media_read_deck(const MediaRequest *request, const char *path, Deck *deck, GError **error);
/* With the request's shadow files, and with any warning printed. */
DiskImage *media_open_disk(const MediaRequest *request, const char *path, GError **error);
/* Says why each track that cannot be read cannot, up to a screenful, and gives their number. */
unsigned media_report_damage(DiskImage *image, GString *report);
