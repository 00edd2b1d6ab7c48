/* What the parts of the Hercules import share. */
#pragma once

#include "channel/channel.h"
#include "machine/hercules.h"
#include "media/deck.h"

#include <json-glib/json-glib.h>

typedef struct {
    char *place; /* "FILE:LINE" */
    char *text;  /* as written, less its comment */
    char **words;
    GPtrArray *notes;
} Statement;

typedef struct {
    const HerculesSource *source;
    GPtrArray *statements; /* in order, those of included files among them */
    GHashTable *symbols;
    GPtrArray *bases;  /* the folders that Hercules may have been started in, the likeliest first */
    size_t characters; /* read so far, from all the files */
    bool ignore_missing_includes;

    JsonObject *machine;
    JsonArray *devices;
    GHashTable *new_tapes;
    const char *terminal_port;
    bool architecture_stated, has_console, taken[DEVICE_ADDRESSES];
    unsigned taken_count;
    int epoch, year_offset;
} Import;

/* hercules_text.c */
/* Reads the file and those that it includes, defining and substituting symbols. */
bool import_read(Import *import, const char *path, GError **error);
void hercules_statement_free(Statement *statement);
/* Records, once, something in the statement that is not honoured. */
void hercules_note(Statement *statement, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A device statement's words for one of its addresses, which $(CUU) and its like stand for. */
char **hercules_words_at(const Statement *statement, unsigned address);
/* The addresses, as unsigned, of "0200", "0200-0203", "0200.4" or a list of these. NULL if the word is none. */
GArray *hercules_addresses(const char *word, unsigned *channel_set);

/* hercules_paths.c */
void import_find_bases(Import *import);
/* Puts first the folder in which most of the devices' files are. */
void import_choose_base(Import *import);
/* The absolute path that a configuration means, whether or not there is such a file. */
char *import_locate(const Import *import, const char *name);
/* The same for the name that stands for a disk's shadow files. */
char *import_locate_shadows(const Import *import, const char *pattern);

/* hercules_checks.c: whether a machine would take each. An error gives the cause alone. */
bool import_check_unit(const Import *import, JsonObject *entry, GError **error);
bool import_check_deck(const Import *import, const char *path, DeckFormat format, bool fit, GError **error);
bool import_check_output(const char *path, GError **error);
/* One that does not exist is claimed for the drive. */
bool import_check_tape(Import *import, const char *path, GError **error);

/* hercules_system.c */
bool hercules_is_keyword(const char *word);
bool import_system_statement(Import *import, Statement *statement, GError **error);

/* hercules_devices.c */
bool import_device_statement(Import *import, Statement *statement, GError **error);
